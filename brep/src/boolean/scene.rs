//! The faces of all bodies in one list, with equal surfaces given one identity.

use super::formula::{Body, Formula};
use super::tolerance::SAME_POINT;
use crate::shell::DisjointSets;
use crate::trim::Place;
use crate::{BoxIndex, FaceId, Locator, Source};
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::tolerance::{MAX_GAP, NEGLIGIBLE};
use steelkern_kernel::{Bounds, Point3, Surface};

/// A face of one of the bodies.
#[derive(Clone, Copy)]
pub(super) struct SceneFace {
    pub body: usize,
    pub id: FaceId,
    /// The scene face whose surface stands for this one's and all that equal it.
    pub class: usize,
    /// Whether that surface's normal points into the body.
    pub reversed: bool,
}

pub(super) struct Scene<'a> {
    pub formula: &'a Formula,
    pub bodies: &'a [Body<'a>],
    pub tolerance: f64,
    pub faces: Vec<SceneFace>,
    surfaces: Vec<&'a Surface>,
    /// For each face, the surface of its class.
    class_surfaces: Vec<&'a Surface>,
    /// Each body's first place in `faces`.
    pub first_faces: Vec<usize>,
    /// The box of each face; empty if the face can make no difference.
    pub index: BoxIndex,
    /// Whether each face is left out only because it [lies in air](lies_in_air). Its edges may still matter.
    pub in_air: Vec<bool>,
    /// Faces of different bodies, on different surfaces, whose boxes overlap.
    pub pairs: Vec<[usize; 2]>,
}

impl<'a> Scene<'a> {
    pub fn new(formula: &'a Formula, bodies: &'a [Body<'a>], tolerance: f64) -> Self {
        let count = bodies.iter().map(|body| body.solid().faces.len()).sum();
        let (mut faces, mut first_faces, mut boxes) =
            (Vec::with_capacity(count), Vec::new(), Vec::with_capacity(count));
        let (stock, mut in_air) =
            (bodies.first().filter(|_| formula.is_within_first_body()), Vec::with_capacity(count));
        for (body, locator) in bodies.iter().enumerate() {
            let scope = formula.roles.get(body).map_or(formula.bounds(), |role| role.scope);
            first_faces.push(faces.len());
            for id in locator.solid().face_ids() {
                faces.push(SceneFace {
                    body,
                    id,
                    class: faces.len(),
                    reversed: locator.solid()[id].reversed,
                });
                let bounds = locator.face_bounds(id).inflated(MAX_GAP);
                let is_in_scope = bounds.overlaps(&scope);
                let is_in_air =
                    is_in_scope && body > 0 && stock.is_some_and(|stock| lies_in_air(stock, locator, id));
                boxes.push(if is_in_scope && !is_in_air { bounds } else { Bounds::EMPTY });
                in_air.push(is_in_air);
            }
        }
        let surfaces = faces.iter().map(|face| bodies[face.body].solid().surface(face.id)).collect();
        let index = BoxIndex::new(boxes);
        let mut scene = Self {
            formula,
            bodies,
            tolerance,
            faces,
            surfaces,
            class_surfaces: Vec::new(),
            first_faces,
            index,
            in_air,
            pairs: Vec::new(),
        };
        scene.identify_surfaces();
        scene
    }

    fn identify_surfaces(&mut self) {
        let sizes: Vec<f64> =
            self.faces.iter().map(|face| self.own_bounds(face).size().norm_squared()).collect();
        let (mut classes, mut pairs) =
            (DisjointSets::new(self.faces.len()), Vec::with_capacity(8 * self.faces.len()));
        for (i, bounds) in self.index.boxes().iter().enumerate() {
            if bounds.is_empty() {
                continue;
            }
            self.index.overlapping_among(
                bounds,
                |j| j > i,
                |j| {
                    // A small face's surface is only known well near that face.
                    let coincide = || {
                        let region = self.own_bounds(&self.faces[if sizes[i] < sizes[j] { i } else { j }]);
                        self.own_surface(i).coincides(self.own_surface(j), &region, self.tolerance)
                    };
                    let are_one = match [self.own_surface(i), self.own_surface(j)] {
                        [Surface::Plane(a), Surface::Plane(b)] => a.z.dot(&b.z) != 0.0 && coincide(),
                        [Surface::Plane(_), _] | [_, Surface::Plane(_)] => false,
                        _ => coincide() || self.is_within_patch(i, j) || self.is_within_patch(j, i),
                    };
                    if are_one {
                        classes.join(i, j);
                    } else if self.faces[i].body != self.faces[j].body && self.may_matter([i, j]) {
                        pairs.push([i, j]);
                    }
                },
            );
        }
        let mut largest: Vec<usize> = (0..self.faces.len()).collect();
        for i in 0..self.faces.len() {
            let best = &mut largest[classes.find(i)];
            // Much larger, so that rounding cannot pick between a hole's two halves.
            let is_better = match self.own_surface(i) {
                Surface::Patch(_) => i != *best && !self.is_within_patch(i, *best),
                _ => sizes[i] > 2.0 * sizes[*best],
            };
            if is_better {
                *best = i;
            }
        }
        for i in 0..self.faces.len() {
            let class = largest[classes.find(i)];
            if class != i {
                let point = self.point_of(i);
                self.faces[i].reversed ^=
                    self.own_surface(i).normal(point).dot(&self.own_surface(class).normal(point)) < 0.0;
                self.faces[i].class = class;
            }
        }
        self.class_surfaces = self.faces.iter().map(|face| self.surfaces[face.class]).collect();
        pairs.retain(|&[i, j]| self.faces[i].class != self.faces[j].class);
        self.pairs = pairs;
    }

    /// Whether the patch of one face is a part of that of another, which can then stand for both.
    fn is_within_patch(&self, inner: usize, outer: usize) -> bool {
        const FRACTIONS: [f64; 4] = [0.37, 0.0, 1.0, 0.71];
        let (Surface::Patch(patch), outer @ Surface::Patch(_)) =
            (self.own_surface(inner), self.own_surface(outer))
        else {
            return false;
        };
        let point = |u: f64, v: f64| patch.evaluate(lerp(patch.range(), u), lerp([-1.0, 1.0], v)).0;
        FRACTIONS.iter().all(|&u| FRACTIONS.iter().all(|&v| outer.touches(point(u, v), self.tolerance)))
    }

    /// Whether two faces come together anywhere that both bodies make a difference.
    fn may_matter(&self, faces: [usize; 2]) -> bool {
        let common = self.index.boxes()[faces[0]].intersection(&self.index.boxes()[faces[1]]);
        faces.iter().all(|&face| {
            self.formula.roles.get(self.faces[face].body).is_none_or(|role| role.scope.overlaps(&common))
        })
    }

    fn own_bounds(&self, face: &SceneFace) -> Bounds {
        self.bodies[face.body].face_bounds(face.id)
    }

    #[inline]
    fn own_surface(&self, face: usize) -> &'a Surface {
        self.surfaces[face]
    }

    /// A point of a face that is no vertex.
    fn point_of(&self, face: usize) -> Point3 {
        let solid = self.bodies[self.faces[face].body].solid();
        solid[self.faces[face].id]
            .coedges()
            .next()
            .map(|coedge| solid[coedge.edge].at(0.5).0)
            .unwrap_or_default()
    }

    /// The surface that stands for a face's own.
    #[inline]
    pub fn surface(&self, face: usize) -> &'a Surface {
        self.class_surfaces[face]
    }

    /// Whether a face can make no difference.
    #[inline]
    pub fn is_left_out(&self, face: usize) -> bool {
        self.index.boxes()[face].min.x == Bounds::EMPTY.min.x
    }

    pub fn source(&self, face: usize) -> Source {
        self.bodies[self.faces[face].body].solid()[self.faces[face].id].source
    }

    /// Whether a body is no part of the formula, and is there only to imprint edges.
    pub fn is_divider(&self, body: usize) -> bool {
        body >= self.formula.roles.len()
    }

    /// Whether a point of a face's surface is in the face, with no allowance either way.
    pub fn encloses(&self, face: usize, point: Point3) -> bool {
        self.bodies[self.faces[face].body].face_contains(self.faces[face].id, point)
    }

    /// Whether `point` is within `margin` of a face's edges.
    pub fn on_boundary(&self, face: usize, point: Point3, margin: f64) -> bool {
        self.bodies[self.faces[face].body].on_boundary(self.faces[face].id, point, margin)
    }

    /// Whether a point of a face's surface is in the face or on its edges.
    pub fn covers(&self, face: usize, point: Point3) -> bool {
        self.index.boxes()[face].contains(point)
            && self.place(face, point, SAME_POINT * self.tolerance) != Place::Outside
    }

    /// Whether a point of a face's surface is in the face, and more than `margin` from its edges.
    pub fn encloses_clear_of_edges(&self, face: usize, point: Point3, margin: f64) -> bool {
        self.place(face, point, margin) == Place::Inside
    }

    fn place(&self, face: usize, point: Point3, margin: f64) -> Place {
        self.bodies[self.faces[face].body].place_on_face(self.faces[face].id, point, margin)
    }
}

/// Whether a face is flat, square to an axis, and touches nothing of the `stock` but with its own edges. Whatever
/// crosses it does so outside the result.
fn lies_in_air(stock: &Locator, body: &Locator, face: FaceId) -> bool {
    let Surface::Plane(plane) = body.solid().surface(face) else { return false };
    let Some(across) = (0..3).find(|&axis| plane.z[axis].abs() == 1.0) else { return false };
    let mut inside = body.face_bounds(face).inflated(-NEGLIGIBLE);
    (inside.min[across], inside.max[across]) = (inside.min[across] - MAX_GAP, inside.max[across] + MAX_GAP);
    stock.is_prism_beside(&inside)
}
