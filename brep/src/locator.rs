//! Where points and rays lie with respect to a solid.

use crate::plain_shapes::{PrismEnd, is_small_and_convex, prism_ends};
use crate::trim::{Place, Trim};
use crate::{BoxIndex, EdgeId, FaceId, Solid};
use std::sync::OnceLock;
use steelkern_kernel::intersect::{Contact, CurveSurface, try_curve_surface};
use steelkern_kernel::tolerance::{COINCIDENT, MAX_GAP};
use steelkern_kernel::{Bounds, Curve, Point3, Surface, Vector3};

/// A solid, prepared for queries.
#[derive(Debug)]
pub struct Locator<'a> {
    solid: &'a Solid,
    bounds: Bounds,
    faces: BoxIndex,
    edge_bounds: Vec<Bounds>,
    is_small_and_convex: bool,
    /// If it is a right prism, its two ends.
    ends: Option<[PrismEnd; 2]>,
    /// Each is worked out when its face is first asked about.
    trims: Vec<OnceLock<Trim>>,
}

/// Where a ray meets a face.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// How far along the ray.
    pub distance: f64,
    /// The face.
    pub face: FaceId,
    /// Whether the ray only touches the face, meets it on an edge, or runs too close beside it to tell.
    pub grazing: bool,
}

impl<'a> Locator<'a> {
    /// Prepares `solid`.
    pub fn new(solid: &'a Solid) -> Self {
        let edge_bounds: Vec<Bounds> = solid.edges.iter().map(|edge| solid.edge_bounds(edge)).collect();
        let face_bounds = solid.faces.iter().map(|face| {
            let bulge = match &solid[face.surface] {
                Surface::Patch(patch) if !patch.is_ruled() => patch.bounds(),
                _ => Bounds::EMPTY,
            };
            face.coedges().fold(bulge, |all, coedge| all.union(&edge_bounds[coedge.edge.index()]))
        });
        let faces = BoxIndex::new(face_bounds.collect());
        let bounds = faces.boxes().iter().fold(Bounds::EMPTY, |all, one| all.union(one));
        Self {
            solid,
            bounds,
            faces,
            edge_bounds,
            is_small_and_convex: is_small_and_convex(solid),
            ends: prism_ends(solid),
            trims: solid.faces.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// The solid.
    #[inline]
    pub fn solid(&self) -> &'a Solid {
        self.solid
    }

    /// The least box round the solid.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The least box round a face.
    #[inline]
    pub fn face_bounds(&self, face: FaceId) -> Bounds {
        self.faces.boxes().get(face.index()).copied().unwrap_or(Bounds::EMPTY)
    }

    /// The least box round an edge.
    #[inline]
    pub fn edge_bounds(&self, edge: EdgeId) -> Bounds {
        self.edge_bounds.get(edge.index()).copied().unwrap_or(Bounds::EMPTY)
    }

    /// Calls `visit` with each face whose box overlaps `region`.
    #[inline]
    pub fn faces_near(&self, region: &Bounds, mut visit: impl FnMut(FaceId)) {
        self.faces.overlapping(region, |i| visit(FaceId::new(i)));
    }

    #[inline]
    fn trim(&self, face: FaceId) -> Option<&Trim> {
        Some(
            self.trims
                .get(face.index())?
                .get_or_init(|| Trim::new(self.solid, face, &self.face_bounds(face), &self.edge_bounds)),
        )
    }

    /// Whether a point of a face's surface lies within the face. One on an edge may go either way.
    pub fn face_contains(&self, face: FaceId, point: Point3) -> bool {
        self.face_bounds(face).inflated(MAX_GAP).contains(point)
            && self.trim(face).is_some_and(|trim| trim.contains(self.solid, face, point))
    }

    /// Whether `point` is within `tolerance` of one of a face's edges.
    pub fn on_boundary(&self, face: FaceId, point: Point3, tolerance: f64) -> bool {
        self.face_bounds(face).inflated(tolerance).contains(point)
            && self.trim(face).is_some_and(|trim| trim.on_boundary(self.solid, point, tolerance))
    }

    /// Where a point of a face's surface is. Within `tolerance` of an edge, it is on the boundary.
    pub(crate) fn place_on_face(&self, face: FaceId, point: Point3, tolerance: f64) -> Place {
        let is_near = self.face_bounds(face).inflated(tolerance.max(MAX_GAP)).contains(point);
        let trim = if is_near { self.trim(face) } else { None };
        trim.map_or(Place::Outside, |trim| trim.place(self.solid, face, point, tolerance))
    }

    /// The earlier name of [`Self::on_boundary`].
    pub fn on_rim(&self, face: FaceId, point: Point3, tolerance: f64) -> bool {
        self.on_boundary(face, point, tolerance)
    }

    fn for_each_hit(&self, origin: Point3, direction: Vector3, length: f64, mut visit: impl FnMut(Hit)) {
        let ray = Curve::Line { origin, direction };
        self.faces_near(&Bounds::around([origin, ray.point(length)]).inflated(COINCIDENT), |face| {
            let contacts = match try_curve_surface(&ray, [0.0, length], self.solid.surface(face), COINCIDENT)
            {
                Ok(CurveSurface::Contacts(contacts)) => contacts,
                // A ray that lies in a surface meets the face's neighbours, on their edges.
                Ok(CurveSurface::Contained) => return,
                Err(limit) => {
                    return visit(Hit { distance: (limit.position - origin).norm(), face, grazing: true });
                }
            };
            for &contact in &contacts {
                let distance = contact.parameter();
                let point = ray.point(distance);
                let place = self.place_on_face(face, point, COINCIDENT);
                if place != Place::Outside {
                    visit(Hit {
                        distance,
                        face,
                        grazing: place == Place::OnBoundary || matches!(contact, Contact::Tangent(_)),
                    });
                }
            }
        });
    }

    /// Every meeting with the whole line, at signed distances from `origin`.
    pub(crate) fn for_each_hit_of_line(
        &self,
        origin: Point3,
        direction: Vector3,
        mut visit: impl FnMut(Hit),
    ) {
        let (region, mut range) = (self.bounds.inflated(1.0), [f64::NEG_INFINITY, f64::INFINITY]);
        for axis in 0..3 {
            let [a, b] =
                [region.min, region.max].map(|corner| (corner[axis] - origin[axis]) / direction[axis]);
            range = [range[0].max(a.min(b)), range[1].min(a.max(b))];
        }
        if range[0] < range[1] && !self.bounds.is_empty() {
            self.for_each_hit(origin + direction * range[0], direction, range[1] - range[0], |hit| {
                visit(Hit { distance: hit.distance + range[0], ..hit })
            });
        }
    }

    /// Every meeting of the solid's faces with the ray along the unit `direction`, nearest first.
    pub fn cast(&self, origin: Point3, direction: Vector3) -> Vec<Hit> {
        let length = (self.bounds.centre() - origin).dot(&direction) + self.bounds.reach(direction) + 1.0;
        let mut hits = Vec::new();
        if length > 0.0 {
            self.for_each_hit(origin, direction, length, |hit| hits.push(hit));
        }
        hits.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        hits
    }

    /// Whether `point` is inside the solid. One on a face may go either way.
    pub fn contains(&self, point: Point3) -> bool {
        if !self.bounds.contains(point) {
            return false;
        }
        if self.is_small_and_convex {
            let is_behind =
                |face: &crate::Face| (self.solid[face.surface].signed_distance(point) < 0.0) != face.reversed;
            return self.solid.faces.iter().all(is_behind);
        }
        if let Some([low, high]) = &self.ends {
            let height = high.height_of(point);
            let is_over_end =
                |trim: &Trim| trim.contains(self.solid, high.face, point - high.outward * height);
            return low.height_of(point) < 0.0
                && height < 0.0
                && self.trim(high.face).is_some_and(is_over_end);
        }
        self.encloses(point)
    }

    /// Whether the solid is a prism along one of the axes, and a box lies wholly beside its section.
    pub(crate) fn is_prism_beside(&self, region: &Bounds) -> bool {
        /// More than a rolled section has. Each is looked at.
        const MOST_SIDES: usize = 32;
        let Some([low, high]) = &self.ends else { return false };
        let Some(along) = (0..3).find(|&axis| high.outward[axis].abs() == 1.0) else { return false };
        let mut region = *region;
        (region.min[along], region.max[along]) = (self.bounds.min[along], self.bounds.max[along]);
        let sides = &self.faces.boxes()[..low.face.index()];
        sides.len() <= MOST_SIDES
            && !region.is_empty()
            && !sides.iter().any(|side| side.overlaps(&region))
            && !self.contains(region.centre())
    }

    /// Whether a ray from `point` passes through an odd number of faces, whichever way they face.
    pub(crate) fn encloses(&self, point: Point3) -> bool {
        /// Small leans with no simple ratio, so that a ray's box is thin and yet follows no edge.
        const LEANS: [[f64; 2]; 6] = [
            [0.0137, 0.0291],
            [-0.0419, 0.0173],
            [0.0877, -0.1131],
            [-0.2113, -0.1709],
            [0.331, 0.457],
            [-0.613, 0.379],
        ];
        if !self.bounds.contains(point) {
            return false;
        }
        let exits = (0..3).flat_map(|axis| {
            [
                (self.bounds.max[axis] - point[axis], axis, 1.0),
                (point[axis] - self.bounds.min[axis], axis, -1.0),
            ]
        });
        let (depth, axis, sign) = exits.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        let mut inside = false;
        for lean in LEANS {
            let mut direction = Vector3::zeros();
            (direction[axis], direction[(axis + 1) % 3], direction[(axis + 2) % 3]) =
                (sign, lean[0], lean[1]);
            let (stretch, mut grazed) = (direction.norm(), false);
            inside = false;
            self.for_each_hit(point, direction / stretch, (depth + 1.0) * stretch, |hit| {
                inside = !inside;
                grazed |= hit.grazing;
            });
            if !grazed {
                break;
            }
        }
        inside
    }
}
