//! Outlines that may be cut right through the section, and those that then cut nothing more.
//!
//! A cope's outline on the web usually says all that the flanges' outlines do. One prism then stands
//! for three regions and three outlines, which spares the boolean most of its work.

use super::outlined::{OutlinedWall, bounds};
use super::placement::seen;
use super::section::{Section, Wall};
use super::wall::BevelledContour;
use crate::View;
use steelkern_kernel::planar::lift;
use steelkern_kernel::tolerance::COINCIDENT;
use steelkern_kernel::{Bounds, Point2};

/// An edge along a rectangle's border is not inside it.
const INSET: f64 = COINCIDENT / 2.0;

/// A wall's outline, if it is one loop.
#[derive(Clone, Copy)]
struct SingleOutline<'a> {
    view: View,
    boundary: &'a BevelledContour,
}

impl<'a> SingleOutline<'a> {
    fn of(outlined: &'a Option<OutlinedWall>) -> Option<Self> {
        let (view, _, loops) = outlined.as_ref()?;
        if let [boundary] = &loops[..] { Some(Self { view: *view, boundary }) } else { None }
    }

    /// The inside of a rectangle of its view, made right-handed.
    fn within(&self, along: [f64; 2], across: [f64; 2]) -> Bounds {
        let corner =
            |end: usize| lift(seen(self.view, Point2::new(along[end], across[end])), [-1.0, 1.0][end]);
        Bounds::around([0, 1].map(corner)).inflated(-INSET)
    }

    fn edges_in(&self, region: Bounds) -> impl Iterator<Item = Bounds> {
        self.boundary
            .edges
            .iter()
            .map(|edge| edge.segment.bounds())
            .filter(move |edge| edge.overlaps(&region))
    }

    fn covers(&self, along: [f64; 2], across: [f64; 2]) -> bool {
        let region = self.within(along, across);
        !region.is_empty()
            && self.edges_in(region).next().is_none()
            && self.boundary.contour().contains(region.centre().xy())
    }

    /// No less than what it keeps of X, in a strip along the part.
    fn extent(&self, across: [f64; 2]) -> [f64; 2] {
        let all = self
            .edges_in(self.within([f64::MIN, f64::MAX], across))
            .fold(Bounds::EMPTY, |all, one| all.union(&one));
        [all.min.x, all.max.x]
    }
}

/// A wall whose square outline, seen through the whole section, takes nothing that the other walls keep.
pub(super) fn wall(section: &Section, outlined: &[Option<OutlinedWall>]) -> Option<usize> {
    let lone: Vec<SingleOutline> = outlined.iter().map(SingleOutline::of).collect::<Option<_>>()?;
    let leads = |&place: &usize| {
        let spares = |(other, theirs): (&Wall, &SingleOutline)| {
            let flat = bounds([theirs.boundary]);
            other.axis != section.walls[place].axis
                // Within a plain wall a slant only takes steel away.
                && (section.has_plain_walls() || theirs.boundary.edges.iter().all(|edge| edge.slant.is_none()))
                && lone[place].covers([flat.min.x, flat.max.x], other.thickest)
        };
        let mut others = section.walls.iter().zip(&lone).enumerate().filter(|other| other.0 != place);
        lone[place].boundary.is_square() && others.all(|other| spares(other.1))
    };
    (0..lone.len()).find(leads).filter(|_| section.lips_from.is_none())
}

/// Whether the outline of wall `other` keeps all that the wall cut `through` does of its slab, and of its
/// fillets if it `cuts_fillets`.
pub(super) fn makes_redundant(
    section: &Section,
    outlined: &[Option<OutlinedWall>],
    through: usize,
    other: usize,
    cuts_fillets: bool,
) -> bool {
    let (Some(lead), Some(own)) =
        (SingleOutline::of(&outlined[through]), SingleOutline::of(&outlined[other]))
    else {
        return false;
    };
    let Wall { axis, span, skirt, .. } = section.walls[other];
    let skirt = if cuts_fillets { skirt } else { 0.0 };
    let kept = lead.extent([span[0] - skirt, span[1] + skirt]);
    own.boundary.is_square()
        && kept[0] < kept[1]
        && own.covers(kept, [section.bounds.min[1 - axis], section.bounds.max[1 - axis]])
}
