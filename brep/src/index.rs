//! Finding the boxes that meet a box.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use steelkern_kernel::{Bounds, Point3};
use wide::f32x8;

/// Up to this many boxes, looking at eight at a time is quicker than building a tree. A coped beam
/// has under 400 of anything; a plate with 1,000 holes needs the tree.
const MOST_SCANNED: usize = 640;
const LANES: usize = 8;

type Entry = GeomWithData<Rectangle<[f64; 3]>, usize>;

#[derive(Debug)]
enum Search {
    /// So few that each is simply looked at.
    Plain,
    /// Each least coordinate and each negated greatest one, of eight boxes at a time.
    Lanes(Vec<[f32x8; 6]>),
    Tree(RTree<Entry>),
}

/// A fixed list of boxes, searchable by overlap.
#[derive(Debug)]
pub struct BoxIndex {
    boxes: Vec<Bounds>,
    search: Search,
}

/// Rounding keeps order, so single precision can only let in too many boxes, never too few.
#[inline]
fn limits(low: &Point3, high: &Point3) -> [f32; 6] {
    [low.x as f32, low.y as f32, low.z as f32, -high.x as f32, -high.y as f32, -high.z as f32]
}

fn lanes(boxes: &[Bounds]) -> [f32x8; 6] {
    let mut lanes = [[f32::NAN; LANES]; 6];
    for (lane, bounds) in boxes.iter().enumerate() {
        for (row, limit) in lanes.iter_mut().zip(limits(&bounds.min, &bounds.max)) {
            row[lane] = limit;
        }
    }
    lanes.map(f32x8::from)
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
        let search = if boxes.len() <= LANES {
            Search::Plain
        } else if boxes.len() <= MOST_SCANNED {
            Search::Lanes(boxes.chunks(LANES).map(lanes).collect())
        } else {
            let filled = boxes.iter().enumerate().filter(|(_, bounds)| !bounds.is_empty());
            Search::Tree(RTree::bulk_load(
                filled.map(|(i, bounds)| Entry::new(envelope(bounds).into(), i)).collect(),
            ))
        };
        Self { boxes, search }
    }

    /// The boxes, as given.
    #[inline]
    pub fn boxes(&self) -> &[Bounds] {
        &self.boxes
    }

    /// Calls `visit` with the place of each box that overlaps `region`, in the same order every run.
    #[inline]
    pub fn overlapping(&self, region: &Bounds, mut visit: impl FnMut(usize)) {
        match &self.search {
            Search::Plain => {
                (0..self.boxes.len()).filter(|&i| self.boxes[i].overlaps(region)).for_each(visit)
            }
            Search::Lanes(blocks) => {
                let [a, b, c, d, e, f] = limits(&region.max, &region.min);
                let most = [
                    f32x8::splat(a),
                    f32x8::splat(b),
                    f32x8::splat(c),
                    f32x8::splat(d),
                    f32x8::splat(e),
                    f32x8::splat(f),
                ];
                for (place, block) in blocks.iter().enumerate() {
                    let within = |row: usize| block[row].simd_le(most[row]);
                    let mut hits =
                        (within(0) & within(1) & within(2) & within(3) & within(4) & within(5)).to_bitmask();
                    while hits != 0 {
                        let i = place * LANES + hits.trailing_zeros() as usize;
                        hits &= hits - 1;
                        if self.boxes[i].overlaps(region) {
                            visit(i);
                        }
                    }
                }
            }
            Search::Tree(_) if region.is_empty() => {}
            Search::Tree(tree) => {
                tree.locate_in_envelope_intersecting(envelope(region)).for_each(|entry| visit(entry.data))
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
