//! Finding the boxes that meet a box.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering};
use steelkern_kernel::{Bounds, Point3, Vector3};

/// Up to this many boxes, each is simply looked at.
const MOST_PLAIN: usize = 10;
/// Up to this many, a grid of bit masks is quicker to build and to search than a tree. A coped beam
/// has under 500 of anything; a plate with 1,000 holes needs the tree.
const MOST_GRIDDED: usize = 640;
const SLABS: usize = 64;
const BLOCK: usize = u64::BITS as usize;
/// The tree computes with areas and centres, so it must not see infinities.
const FAR: f64 = 1e30;

type Entry = GeomWithData<Rectangle<[f64; 3]>, usize>;

/// For each axis and each slab across it, a bit for each box of a block.
#[derive(Debug)]
struct Masks {
    /// Those that start in the slab or before it.
    started: [[u64; SLABS]; 3],
    /// Those that end in it or after it.
    unfinished: [[u64; SLABS]; 3],
}

#[derive(Debug)]
struct Grid {
    origin: Point3,
    slabs_per_mm: Vector3,
    blocks: Vec<Masks>,
}

#[derive(Debug)]
enum Search {
    Grid(Grid),
    Tree(RTree<Entry>),
}

/// A fixed list of boxes, searchable by overlap.
#[derive(Debug)]
pub struct BoxIndex {
    boxes: Vec<Bounds>,
    /// Made once it pays. Many lists see few searches, or none.
    search: OnceLock<Search>,
    /// How many searches there have been without it.
    scans: AtomicU8,
}

impl Grid {
    fn new(boxes: &[Bounds]) -> Self {
        let all = boxes.iter().fold(Bounds::EMPTY, |all, one| all.union(one));
        let slabs_per_mm = all.size().map(|size| if size > 0.0 { (SLABS - 1) as f64 / size } else { 0.0 });
        let mut blocks = Vec::new();
        blocks.resize_with(boxes.len().div_ceil(BLOCK), || Masks {
            started: [[0; SLABS]; 3],
            unfinished: [[0; SLABS]; 3],
        });
        let mut grid = Self { origin: all.min, slabs_per_mm, blocks };
        for (i, bounds) in boxes.iter().enumerate().filter(|(_, bounds)| !bounds.is_empty()) {
            let (low, high) = (grid.slabs(&bounds.min), grid.slabs(&bounds.max));
            let masks = &mut grid.blocks[i / BLOCK];
            for axis in 0..3 {
                masks.started[axis][low[axis]] |= 1 << (i % BLOCK);
                masks.unfinished[axis][high[axis]] |= 1 << (i % BLOCK);
            }
        }
        let gather = |earlier: u64, mask: &mut u64| {
            *mask |= earlier;
            *mask
        };
        for masks in &mut grid.blocks {
            for axis in 0..3 {
                masks.started[axis].iter_mut().fold(0, gather);
                masks.unfinished[axis].iter_mut().rfold(0, gather);
            }
        }
        grid
    }

    /// This keeps order, so the grid can only let in too many boxes, never too few.
    #[inline]
    fn slabs(&self, point: &Point3) -> [usize; 3] {
        /// Adding this leaves a small number, rounded, in the lowest bits: far quicker than a cast.
        const ROUNDER: f64 = (1_u64 << 52) as f64;
        const LAST: f64 = (SLABS - 1) as f64;
        let slab = |offset: f64, scale: f64| {
            let from_first = if offset * scale > 0.0 { offset * scale } else { 0.0 };
            (if from_first < LAST { from_first } else { LAST } + ROUNDER).to_bits() as usize % SLABS
        };
        let (offset, scale) = (point - self.origin, self.slabs_per_mm);
        [slab(offset.x, scale.x), slab(offset.y, scale.y), slab(offset.z, scale.z)]
    }
}

fn envelope(bounds: &Bounds) -> AABB<[f64; 3]> {
    let [min, max] = [bounds.min, bounds.max].map(|corner| corner.map(|c| c.clamp(-FAR, FAR)).into());
    AABB::from_corners(min, max)
}

impl Search {
    fn new(boxes: &[Bounds]) -> Self {
        if boxes.len() <= MOST_GRIDDED {
            return Self::Grid(Grid::new(boxes));
        }
        let filled = boxes.iter().enumerate().filter(|(_, bounds)| !bounds.is_empty());
        Self::Tree(RTree::bulk_load(
            filled.map(|(i, bounds)| Entry::new(envelope(bounds).into(), i)).collect(),
        ))
    }
}

impl BoxIndex {
    /// Indexes `boxes`. [`Bounds::EMPTY`] is never found.
    pub fn new(boxes: Vec<Bounds>) -> Self {
        Self { boxes, search: OnceLock::new(), scans: AtomicU8::new(0) }
    }

    /// The boxes, as given.
    #[inline]
    pub fn boxes(&self) -> &[Bounds] {
        &self.boxes
    }

    /// Calls `visit` with the place of each box that overlaps `region`, in the same order every run.
    #[inline]
    pub fn overlapping(&self, region: &Bounds, visit: impl FnMut(usize)) {
        self.overlapping_among(region, |_| true, visit);
    }

    /// The same for the boxes that are `wanted`, which should be quicker to tell than an overlap.
    #[inline]
    pub(crate) fn overlapping_among(
        &self,
        region: &Bounds,
        wanted: impl Fn(usize) -> bool,
        mut visit: impl FnMut(usize),
    ) {
        let is_found = |i: usize| wanted(i) && self.boxes[i].overlaps(region);
        if self.boxes.len() <= MOST_PLAIN || (self.search.get().is_none() && self.is_worth_scanning()) {
            return (0..self.boxes.len()).filter(|&i| is_found(i)).for_each(visit);
        }
        match self.search.get_or_init(|| Search::new(&self.boxes)) {
            Search::Grid(grid) => {
                let (low, high) = (grid.slabs(&region.min), grid.slabs(&region.max));
                for (block, masks) in grid.blocks.iter().enumerate() {
                    let along =
                        |axis: usize| masks.started[axis][high[axis]] & masks.unfinished[axis][low[axis]];
                    let mut hits = along(0) & along(1) & along(2);
                    while hits != 0 {
                        let i = block * BLOCK + hits.trailing_zeros() as usize;
                        hits &= hits - 1;
                        if is_found(i) {
                            visit(i);
                        }
                    }
                }
            }
            Search::Tree(_) if region.is_empty() => {}
            Search::Tree(tree) => {
                let found = tree.locate_in_envelope_intersecting(envelope(region)).map(|entry| entry.data);
                found.filter(|&i| is_found(i)).for_each(visit)
            }
        }
    }

    /// Whether one more look at every box is still cheaper than making the grid, which finds them
    /// in the same order.
    fn is_worth_scanning(&self) -> bool {
        /// Making a grid costs about as much as looking at this many boxes, and a few times at its own.
        const GRID_COST: usize = 400;
        let (scans, count) = (self.scans.load(Ordering::Relaxed), self.boxes.len());
        self.scans.store(scans.saturating_add(1), Ordering::Relaxed);
        count <= MOST_GRIDDED && usize::from(scans) * count < GRID_COST + 4 * count
    }

    /// Whether `test` holds for any box that overlaps `region`.
    pub fn any(&self, region: &Bounds, mut test: impl FnMut(usize) -> bool) -> bool {
        let mut found = false;
        self.overlapping(region, |i| found = found || test(i));
        found
    }
}
