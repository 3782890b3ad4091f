//! Finding the boxes that meet a box.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use steelkern_kernel::Bounds;

/// Up to this many boxes, looking at each is quicker than building a tree. A coped beam has under
/// 200 of anything; a plate with 1,000 holes needs the tree.
const MOST_SCANNED: usize = 256;

type Entry = GeomWithData<Rectangle<[f64; 3]>, usize>;

/// A fixed list of boxes, searchable by overlap.
#[derive(Debug)]
pub struct BoxIndex {
    boxes: Vec<Bounds>,
    tree: Option<RTree<Entry>>,
}

/// The tree computes with areas and centres, so it must not see infinities.
fn envelope(bounds: &Bounds) -> AABB<[f64; 3]> {
    const FAR: f64 = 1e30;
    let [min, max] = [bounds.min, bounds.max].map(|corner| corner.map(|c| c.clamp(-FAR, FAR)).into());
    AABB::from_corners(min, max)
}

impl BoxIndex {
    /// Indexes `boxes`. Empty ones are never found.
    pub fn new(boxes: Vec<Bounds>) -> Self {
        let tree = (boxes.len() > MOST_SCANNED).then(|| {
            let filled = boxes.iter().enumerate().filter(|(_, bounds)| !bounds.is_empty());
            RTree::bulk_load(filled.map(|(i, bounds)| Entry::new(envelope(bounds).into(), i)).collect())
        });
        Self { boxes, tree }
    }

    /// The boxes, as given.
    #[inline]
    pub fn boxes(&self) -> &[Bounds] {
        &self.boxes
    }

    /// Calls `visit` with the place of each box that overlaps `region`, in the same order every run.
    #[inline]
    pub fn overlapping(&self, region: &Bounds, mut visit: impl FnMut(usize)) {
        match &self.tree {
            Some(_) if region.is_empty() => {}
            Some(tree) => {
                tree.locate_in_envelope_intersecting(envelope(region)).for_each(|entry| visit(entry.data))
            }
            None => {
                for (i, bounds) in self.boxes.iter().enumerate() {
                    if bounds.overlaps(region) {
                        visit(i);
                    }
                }
            }
        }
    }

    /// Whether `test` holds for any box that overlaps `region`.
    pub fn any(&self, region: &Bounds, mut test: impl FnMut(usize) -> bool) -> bool {
        let mut found = false;
        self.overlapping(region, |i| found = found || test(i));
        found
    }
}
