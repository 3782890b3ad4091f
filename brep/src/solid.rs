//! The solid: arenas of vertices, edges, faces and surfaces.

use smallvec::SmallVec;
use std::ops::Index;
use std::sync::LazyLock;
use steelkern_kernel::tolerance::MAX_GAP;
use steelkern_kernel::{Bounds, Curve, Frame, PatchShape, Point3, Surface, Vector3};

/// An arc's chord that is shorter than its radius over this has no trustworthy direction.
const RADII_PER_CHORD: f64 = 100.0;

const NOWHERE: Point3 = Point3::new(f64::NAN, f64::NAN, f64::NAN);

macro_rules! typed_index {
    ($(#[$doc:meta])* $name:ident, $arena:ident, $item:ty, $nothing:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            #[inline]
            pub(crate) fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its place in the solid's list.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$name> for Solid {
            type Output = $item;

            #[inline]
            fn index(&self, id: $name) -> &$item {
                #[cold]
                #[inline(never)]
                fn nothing() -> &'static $item {
                    static NOTHING: LazyLock<$item> = LazyLock::new(|| $nothing);
                    &NOTHING
                }
                self.$arena.get(id.index()).unwrap_or_else(|| nothing())
            }
        }
    };
}

typed_index!(
    /// Names a vertex of one solid.
    VertexId, vertices, Point3, NOWHERE
);
typed_index!(
    /// Names an edge of one solid.
    EdgeId, edges, Edge,
    Edge { curve: Curve::Line { origin: NOWHERE, direction: NOWHERE.coords }, range: [f64::NAN; 2], ends: [VertexId(u32::MAX); 2] }
);
typed_index!(
    /// Names a face of one solid.
    FaceId, faces, Face,
    Face { surface: SurfaceId(u32::MAX), reversed: false, source: Source::default(), loops: SmallVec::new() }
);
typed_index!(
    /// Names a surface of one solid. The faces that one surface is split into share it.
    SurfaceId, surfaces, Surface, Surface::plane(NOWHERE, NOWHERE.coords)
);

/// What made a face. Both numbers mean whatever the maker of the body wants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Source {
    /// The feature.
    pub feature: u32,
    /// The line of the file that describes it, or 0.
    pub line: u32,
}

/// A stretch of a curve, shared by exactly two faces.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// What it lies on.
    pub curve: Curve,
    /// Its rising parameters.
    pub range: [f64; 2],
    /// The vertices at those parameters.
    pub ends: [VertexId; 2],
}

impl Edge {
    /// The point and derivative a `fraction` of the way through its range.
    #[inline]
    pub fn at(&self, fraction: f64) -> (Point3, Vector3) {
        self.curve.evaluate(steelkern_kernel::numeric::lerp(self.range, fraction))
    }

    /// Whether it is straight.
    #[inline]
    pub fn is_line(&self) -> bool {
        matches!(self.curve, Curve::Line { .. })
    }
}

/// One face's use of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coedge {
    /// The edge.
    pub edge: EdgeId,
    /// Whether the face runs along it the way its parameter rises.
    pub forward: bool,
}

impl Coedge {
    /// The use of the same edge the other way.
    #[must_use]
    pub fn flipped(self) -> Self {
        Self { forward: !self.forward, ..self }
    }
}

/// A closed chain of edges, with its face on the left as seen from outside the solid.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Loop(pub(crate) SmallVec<[Coedge; 4]>);

impl Loop {
    /// Its edges in order.
    #[inline]
    pub fn coedges(&self) -> &[Coedge] {
        &self.0
    }
}

/// A connected part of one surface. It never reaches right round a cylinder or cone.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Face {
    /// What it lies on.
    pub surface: SurfaceId,
    /// Whether the surface's normal points into the solid.
    pub reversed: bool,
    /// What made it.
    pub source: Source,
    pub(crate) loops: SmallVec<[Loop; 1]>,
}

impl Face {
    /// Its outer loop, then those of its holes.
    #[inline]
    pub fn loops(&self) -> &[Loop] {
        &self.loops
    }

    /// The edges of all its loops.
    pub fn coedges(&self) -> impl Iterator<Item = Coedge> + Clone {
        self.loops.iter().flat_map(|chain| chain.0.iter().copied())
    }
}

/// A solid of any number of pieces, as its boundary.
///
/// An id has a meaning only in the solid that gave it. One for which this solid has no item names
/// nothing: a face with no loops, or geometry whose numbers are all NaN.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solid {
    pub(crate) vertices: Vec<Point3>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) faces: Vec<Face>,
    pub(crate) surfaces: Vec<Surface>,
    pub(crate) gap: f64,
}

impl Solid {
    /// Its vertices.
    pub fn vertices(&self) -> &[Point3] {
        &self.vertices
    }

    /// Its edges.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Its faces.
    pub fn faces(&self) -> &[Face] {
        &self.faces
    }

    /// The surfaces of its faces.
    pub fn surfaces(&self) -> &[Surface] {
        &self.surfaces
    }

    /// The widest gap that [sewing](crate::Builder::sew) found and could not close between an edge and its
    /// faces, in mm. It is 0 for a solid that the kernel made itself.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// The most by which its edges may miss its faces.
    pub(crate) fn allowed_gap(&self) -> f64 {
        /// The gap was measured at samples, and may be wider between them.
        const UNSAMPLED: f64 = 4.0;
        MAX_GAP.max(UNSAMPLED * self.gap)
    }

    /// The names of its faces, in order.
    pub fn face_ids(&self) -> impl ExactSizeIterator<Item = FaceId> + use<> {
        (0..self.faces.len()).map(FaceId::new)
    }

    /// The names of its edges, in order.
    pub fn edge_ids(&self) -> impl ExactSizeIterator<Item = EdgeId> + use<> {
        (0..self.edges.len()).map(EdgeId::new)
    }

    /// Whether nothing is left of it.
    pub fn is_empty(&self) -> bool {
        self.faces.is_empty()
    }

    /// The surface that a face lies on.
    #[inline]
    pub fn surface(&self, face: FaceId) -> &Surface {
        &self[self[face].surface]
    }

    /// The outward unit normal at a point of a face.
    pub fn normal(&self, face: FaceId, point: Point3) -> Vector3 {
        let normal = self.surface(face).normal(point);
        if self[face].reversed { -normal } else { normal }
    }

    /// The vertices that a coedge runs from and to.
    #[inline]
    pub fn ends(&self, coedge: Coedge) -> [VertexId; 2] {
        let [start, end] = self[coedge.edge].ends;
        if coedge.forward { [start, end] } else { [end, start] }
    }

    /// For each edge, the face that runs forward along it and the face that runs back.
    pub fn edge_faces(&self) -> Vec<[FaceId; 2]> {
        let mut sides = vec![[FaceId::new(0); 2]; self.edges.len()];
        for id in self.face_ids() {
            self[id]
                .coedges()
                .for_each(|coedge| sides[coedge.edge.index()][usize::from(!coedge.forward)] = id);
        }
        sides
    }

    pub(crate) fn edge_bounds(&self, edge: &Edge) -> Bounds {
        let (start, end) = (self[edge.ends[0]], self[edge.ends[1]]);
        let mut bounds = Bounds::at(start).union(&Bounds::at(end));
        match &edge.curve {
            Curve::Line { .. } => {}
            Curve::Circle { frame, radius } if (start - end).norm() > radius / RADII_PER_CHORD => {
                // The circle's extreme along an axis is on the arc if it is on the arc's side of the chord.
                let bulge = (end - start).cross(&frame.z);
                for axis in 0..3 {
                    let toward = frame.x * frame.x[axis] + frame.y * frame.y[axis];
                    let Some(arm) = toward.try_normalize(0.0).map(|unit| unit * *radius) else { continue };
                    for extreme in [frame.origin + arm, frame.origin - arm] {
                        if (extreme - start).dot(&bulge) > 0.0 {
                            bounds = bounds.union(&Bounds::at(extreme));
                        }
                    }
                }
            }
            curve => bounds = curve.bounds(edge.range),
        }
        bounds
    }

    /// The least box that holds it.
    pub fn bounds(&self) -> Bounds {
        // Every point of a ruled face lies between two points of its edges.
        let bulging = self.surfaces.iter().filter_map(|surface| match surface {
            Surface::Patch(patch) if !patch.is_ruled() && patch.shape() == PatchShape::Fitted => {
                Some(patch.bounds())
            }
            _ => None,
        });
        let curved = self.edges.iter().filter(|edge| !edge.is_line()).map(|edge| self.edge_bounds(edge));
        let edges = curved
            .chain(bulging)
            .fold(Bounds::around(self.vertices.iter().copied()), |all, one| all.union(&one));
        self.faces.iter().fold(edges, |all, face| match &self[face.surface] {
            Surface::Patch(patch) if !patch.is_ruled() && patch.shape() != PatchShape::Fitted => {
                self.with_bulges(all, face, patch)
            }
            _ => all,
        })
    }

    /// Its image under a rigid motion.
    #[must_use]
    pub fn placed(&self, frame: &Frame) -> Self {
        let edge = |edge: &Edge| Edge { curve: edge.curve.placed(frame), ..*edge };
        Self {
            vertices: self.vertices.iter().map(|&vertex| frame.point(vertex)).collect(),
            edges: self.edges.iter().map(edge).collect(),
            faces: self.faces.clone(),
            surfaces: self.surfaces.iter().map(|surface| surface.placed(frame)).collect(),
            gap: self.gap,
        }
    }

    pub(crate) fn add_vertex(&mut self, point: Point3) -> VertexId {
        self.vertices.push(point);
        VertexId::new(self.vertices.len() - 1)
    }

    /// Adds an edge, and returns its forward use.
    #[inline(always)]
    pub(crate) fn add_edge(&mut self, (curve, range): (Curve, [f64; 2]), ends: [VertexId; 2]) -> Coedge {
        self.edges.push(Edge { curve, range, ends });
        Coedge { edge: EdgeId::new(self.edges.len() - 1), forward: true }
    }

    #[inline(always)]
    pub(crate) fn add_surface(&mut self, surface: Surface) -> SurfaceId {
        self.surfaces.push(surface);
        SurfaceId::new(self.surfaces.len() - 1)
    }
}
