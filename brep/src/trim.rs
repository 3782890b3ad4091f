//! Whether a point of a face's surface is within the face, or on its boundary.

use crate::chart::{Chart, is_coaxial};
use crate::region::Region;
use crate::{BoxIndex, EdgeId, FaceId, Solid};
use smallvec::SmallVec;
use std::f64::consts::PI;
use steelkern_kernel::tolerance::{MAX_GAP, PARALLEL, ROUND_OFF};
use steelkern_kernel::{Bounds, Curve, Point3, Surface, Vector3};

const MOST_HALF_SPACES: usize = 4;

/// A plane through one edge of a face, with the whole face on one side.
#[derive(Debug)]
pub(crate) struct HalfSpace {
    edge: EdgeId,
    inward: Vector3,
    offset: f64,
}

/// A face, prepared for those questions.
#[derive(Debug)]
pub(crate) enum Trim {
    /// Most faces are all of their surface that lies within a few planes.
    Convex(SmallVec<[HalfSpace; MOST_HALF_SPACES]>),
    General(Box<General>),
}

#[derive(Debug)]
pub(crate) struct General {
    region: Region,
    edges: Vec<EdgeId>,
    edge_index: BoxIndex,
}

/// Where a point of a face's surface is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Inside,
    OnBoundary,
    Outside,
}

impl HalfSpace {
    #[inline]
    fn depth(&self, point: Point3) -> f64 {
        self.inward.dot(&point.coords) - self.offset
    }
}

/// Those of a convex polygon, or of at most half a turn of a cylinder between two circles.
fn half_spaces(solid: &Solid, face: FaceId) -> Option<SmallVec<[HalfSpace; MOST_HALF_SPACES]>> {
    let [chain] = solid[face].loops() else { return None };
    let (coedges, surface) = (chain.coedges(), solid.surface(face));
    if coedges.len() > MOST_HALF_SPACES {
        return None;
    }
    let mut half_spaces = SmallVec::<[HalfSpace; MOST_HALF_SPACES]>::new();
    for (i, coedge) in coedges.iter().enumerate() {
        let (edge, next) = (&solid[coedge.edge], &solid[coedges[(i + 1) % coedges.len()].edge]);
        let (start, alternates) = (solid[edge.ends[0]], edge.is_line() != next.is_line());
        let left = match (surface, &edge.curve) {
            (Surface::Plane(plane), Curve::Line { direction, .. }) => plane.z.cross(direction),
            (Surface::Cylinder { .. }, Curve::Line { direction, .. }) if alternates => {
                surface.normal(start).cross(direction)
            }
            (Surface::Cylinder { frame: axis, .. }, Curve::Circle { frame, .. })
                if alternates
                    && is_coaxial(frame, axis)
                    && edge.range[1] - edge.range[0] <= PI + PARALLEL =>
            {
                frame.z
            }
            _ => return None,
        };
        let inward = if coedge.forward == solid[face].reversed { -left } else { left };
        half_spaces.push(HalfSpace { edge: coedge.edge, inward, offset: inward.dot(&start.coords) });
    }
    let is_within =
        |corner: Point3| half_spaces.iter().all(|half_space| half_space.depth(corner) >= -ROUND_OFF);
    coedges.iter().all(|&coedge| is_within(solid[solid.ends(coedge)[0]])).then_some(half_spaces)
}

impl Trim {
    /// `bounds` is the face's box, and `edge_bounds` has that of each edge of the solid.
    pub fn new(solid: &Solid, face: FaceId, bounds: &Bounds, edge_bounds: &[Bounds]) -> Self {
        half_spaces(solid, face).map(Self::Convex).unwrap_or_else(|| {
            let mut edges = Vec::with_capacity(solid[face].loops().iter().map(|chain| chain.0.len()).sum());
            solid[face].coedges().for_each(|coedge| edges.push(coedge.edge));
            let surface = solid.surface(face);
            let chart = Chart::of_half_cylinder(surface, bounds)
                .unwrap_or_else(|| Chart::new(surface, edges.iter().map(|&edge| &solid[edge])));
            let region = Region::in_chart(solid, surface, chart, edges.iter().copied());
            let edge_index = BoxIndex::new(edges.iter().map(|edge| edge_bounds[edge.index()]).collect());
            Self::General(Box::new(General { region, edges, edge_index }))
        })
    }

    /// A point on an edge may go either way.
    #[inline]
    pub fn contains(&self, solid: &Solid, face: FaceId, point: Point3) -> bool {
        match self {
            Self::Convex(half_spaces) => half_spaces.iter().all(|half_space| half_space.depth(point) > 0.0),
            Self::General(general) => general.region.contains(solid, solid.surface(face), point),
        }
    }

    /// What [`Self::on_boundary`] and then [`Self::contains`] would tell.
    #[inline]
    pub fn place(&self, solid: &Solid, face: FaceId, point: Point3, tolerance: f64) -> Place {
        let inside_if = |is_inside: bool| if is_inside { Place::Inside } else { Place::Outside };
        let mut is_inside = None;
        if let Self::Convex(half_spaces) = self {
            let depths = half_spaces.iter().map(|half_space| half_space.depth(point));
            let least = depths.fold(f64::INFINITY, |least, depth| if depth < least { depth } else { least });
            if least > tolerance + MAX_GAP {
                return Place::Inside;
            }
            is_inside = Some(least > 0.0);
        }
        match self.on_boundary(solid, point, tolerance) {
            true => Place::OnBoundary,
            false => inside_if(is_inside.unwrap_or_else(|| self.contains(solid, face, point))),
        }
    }

    #[inline]
    pub fn on_boundary(&self, solid: &Solid, point: Point3, tolerance: f64) -> bool {
        let is_near = |edge: EdgeId| solid[edge].curve.distance(point, solid[edge].range) <= tolerance;
        match self {
            // The plane is drawn through a vertex, which may be just off the edge.
            Self::Convex(half_spaces) => half_spaces.iter().any(|half_space| {
                half_space.depth(point).abs() <= tolerance + MAX_GAP && is_near(half_space.edge)
            }),
            Self::General(general) => {
                general.edge_index.any(&Bounds::at(point).inflated(tolerance), |i| is_near(general.edges[i]))
            }
        }
    }
}
