//! Triangulating any face by a constrained Delaunay triangulation, refined until it is near enough.

use super::MOST_POINTS;
use super::face::Node;
use rustc_hash::FxHashMap;
use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{ConstrainedDelaunayTriangulation, Triangulation};
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::{Bounds, Point2, Point3, Surface, Vector2};

/// The fraction of the tolerance allowed on a patch, where the worst point may lie between those tried.
const PATCH_MARGIN: f64 = 0.75;

type Cdt = ConstrainedDelaunayTriangulation<spade::Point2<f64>>;

/// A constrained Delaunay triangulation of a face, in stretched parameters.
pub(super) struct FaceTriangulation<'a> {
    surface: &'a Surface,
    tolerance: f64,
    scale: Vector2,
    cdt: Cdt,
    /// The mesh point at each vertex.
    points: Vec<u32>,
    /// Each side of a ring, and the mesh point that it starts from.
    sides: Vec<([FixedVertexHandle; 2], u32)>,
}

impl<'a> FaceTriangulation<'a> {
    pub(super) fn new(surface: &'a Surface, rings: &[Vec<Node>], tolerance: f64) -> Option<Self> {
        let scale = stretch(surface, rings.first()?, tolerance);
        // The points of a round hole lie on one circle, where every Delaunay test needs exact arithmetic.
        // A slight shear avoids that. Only planes get it, since no point of theirs is mapped back.
        let shear = if matches!(surface, Surface::Plane(_)) { 1.0 / 32.0 } else { 0.0 };
        let (mut vertices, mut points, mut sides) = (Vec::new(), Vec::new(), Vec::new());
        // Where a face touches itself, two mesh points share a place.
        let mut places: FxHashMap<[u64; 2], usize> = FxHashMap::default();
        for ring in rings {
            let mut place = |&(at, point): &Node| {
                let at = scaled(at, scale, shear);
                *places.entry([at.x + 0.0, at.y + 0.0].map(f64::to_bits)).or_insert_with(|| {
                    vertices.push(at);
                    points.push(point);
                    points.len() - 1
                })
            };
            let handles: Vec<_> =
                ring.iter().map(|node| FixedVertexHandle::from_index(place(node))).collect();
            sides.extend((0..ring.len()).map(|i| ([handles[i], handles[(i + 1) % ring.len()]], ring[i].1)));
        }
        if sides.iter().any(|([from, to], _)| from == to) {
            return None;
        }
        let (mut cdt, mut handles) = (
            Cdt::with_capacity(vertices.len(), 3 * vertices.len(), 2 * vertices.len()),
            vec![None; vertices.len()],
        );
        let order = insertion_order(&vertices);
        for &i in &order {
            handles[i] = Some(cdt.insert(vertices[i]).ok()?);
        }
        for (ends, _) in &mut sides {
            *ends = [handles[ends[0].index()]?, handles[ends[1].index()]?];
            if cdt.try_add_constraint(ends[0], ends[1]).is_empty() {
                return None;
            }
        }
        Some(Self {
            surface,
            tolerance,
            scale,
            cdt,
            points: order.into_iter().map(|i| points[i]).collect(),
            sides,
        })
    }

    /// The triangles on the left of the rings, each with one of its edges. `None` if they leak out.
    fn inside(&self) -> Option<Vec<(FixedDirectedEdgeHandle, [u32; 3])>> {
        let mut corners: Vec<Option<u32>> = vec![None; self.cdt.num_directed_edges()];
        let mut is_side = vec![false; corners.len()];
        let mut pending = Vec::with_capacity(self.sides.len());
        for &([from, to], point) in &self.sides {
            let side = self.cdt.get_edge_from_neighbors(from, to)?;
            is_side[side.index()] = true;
            pending.push(side);
            // All triangles in the corner that this side starts get its own mesh point.
            let mut spoke = side;
            while self.points[from.index()] != point && (spoke == side || !spoke.is_constraint_edge()) {
                corners[spoke.index()] = Some(point);
                spoke = spoke.ccw();
            }
        }
        let mut seen = vec![false; self.cdt.num_all_faces()];
        let mut triangles = Vec::with_capacity(self.sides.len());
        while let Some(edge) = pending.pop() {
            let triangle = edge.face().as_inner()?;
            if std::mem::replace(&mut seen[triangle.index()], true) {
                continue;
            }
            let edges = triangle.adjacent_edges();
            for edge in edges.into_iter().filter(|edge| !is_side[edge.index()]) {
                if edge.is_constraint_edge() {
                    return None;
                }
                pending.push(edge.rev());
            }
            triangles.push((
                edge.fix(),
                edges.map(|edge| corners[edge.index()].unwrap_or(self.points[edge.from().index()])),
            ));
        }
        Some(triangles)
    }

    /// Adds points until the triangles lie within tolerance of the surface.
    pub(super) fn refine(mut self, positions: &mut Vec<Point3>) -> Option<Vec<[u32; 3]>> {
        const MOST_ROUNDS: usize = 24;
        /// A whole sphere needs about 2 points for each tolerance in its diameter. Far more than this
        /// means that refining will never end.
        const MOST_POINTS_PER_TOLERANCE: f64 = 64.0;
        let size = Bounds::around(self.points.iter().map(|&point| positions[point as usize])).size().norm();
        let most = ((MOST_POINTS_PER_TOLERANCE * (size / self.tolerance + self.points.len() as f64))
            as usize)
            .min(MOST_POINTS);
        for _ in 0..MOST_ROUNDS {
            let triangles = self.inside()?;
            let mut wanted = Vec::new();
            if !matches!(self.surface, Surface::Plane(_)) {
                wanted.extend(triangles.iter().filter_map(|&(edge, _)| self.worst_place(edge, positions)));
            }
            if wanted.is_empty() {
                return Some(triangles.into_iter().map(|triangle| triangle.1).collect());
            }
            if self.points.len() + wanted.len() > most {
                return None;
            }
            for at in wanted {
                if self.cdt.insert(spade::mitigate_underflow(spade::Point2::new(at.x, at.y))).ok()?.index()
                    == self.points.len()
                {
                    self.points.push(positions.len() as u32);
                    positions.push(self.point(at.coords));
                }
            }
        }
        None
    }

    /// Where the triangle left of `edge` is farthest from the surface, if that is too far.
    fn worst_place(&self, edge: FixedDirectedEdgeHandle, positions: &[Point3]) -> Option<Point2> {
        let edge = self.cdt.directed_edge(edge);
        let edges = [edge, edge.next(), edge.prev()];
        let flat = edges.map(|edge| Vector2::new(edge.from().position().x, edge.from().position().y));
        let solid = edges.map(|edge| positions[self.points[edge.from().index()] as usize].coords);
        let middles = (0..3).filter(|&i| !edges[i].is_constraint_edge()).map(|i| {
            let next = (i + 1) % 3;
            ((flat[i] + flat[next]) / 2.0, (solid[i] + solid[next]) / 2.0)
        });
        let centre = (flat.iter().sum::<Vector2>() / 3.0, (solid[0] + solid[1] + solid[2]) / 3.0);
        let centre = matches!(self.surface, Surface::Patch(_)).then_some(centre);
        let allowed = if centre.is_some() { PATCH_MARGIN * self.tolerance } else { self.tolerance };
        let sag = |at: Vector2, point: Point3| {
            // The point with the same parameters is quicker to find on a patch, and never on a wrong fold.
            let most = centre.map_or(f64::MAX, |_| (self.point(at) - point).norm());
            if most <= allowed { most } else { self.surface.signed_distance(point).abs().min(most) }
        };
        let sags = middles.chain(centre).map(|(at, point)| (sag(at, point.into()), at));
        let (sag, at) = sags.max_by(|a, b| a.0.total_cmp(&b.0))?;
        (sag > allowed).then(|| at.into())
    }

    fn point(&self, stretched: Vector2) -> Point3 {
        self.surface.point(stretched.component_div(&self.scale).into())
    }
}

/// Coarse to fine, and each round along a space-filling curve. Every point is then found near the
/// last and changes few triangles, also in a long beam, where loading them all at once is quadratic.
fn insertion_order(vertices: &[spade::Point2<f64>]) -> Vec<usize> {
    const BITS: u32 = 24;
    let bounds = Bounds::around(vertices.iter().map(|at| Point3::new(at.x, at.y, 0.0)));
    let scale = f64::from((1 << BITS) - 1) / bounds.size().max();
    let z_order = |&i: &usize| {
        let [x, y] = [vertices[i].x - bounds.min.x, vertices[i].y - bounds.min.y].map(|c| (c * scale) as u64);
        spread_bits(x) | spread_bits(y) << 1
    };
    let mut order: Vec<usize> = (0..vertices.len()).collect();
    order.sort_by_cached_key(z_order);
    let mut ranked: Vec<(usize, usize)> = order.into_iter().enumerate().collect();
    ranked.sort_by_key(|(rank, _)| std::cmp::Reverse(rank.trailing_zeros() / 2));
    ranked.into_iter().map(|(_, i)| i).collect()
}

/// Moves each bit of a number below 2³² to twice its place.
fn spread_bits(number: u64) -> u64 {
    let steps = [
        (16, 0x0000_FFFF_0000_FFFF),
        (8, 0x00FF_00FF_00FF_00FF),
        (4, 0x0F0F_0F0F_0F0F_0F0F),
        (2, 0x3333_3333_3333_3333),
        (1, 0x5555_5555_5555_5555),
    ];
    steps.into_iter().fold(number, |bits, (shift, mask)| (bits | bits << shift) & mask)
}

fn scaled(at: Point2, scale: Vector2, shear: f64) -> spade::Point2<f64> {
    spade::mitigate_underflow(spade::Point2::new(at.x * scale.x + at.y * shear, at.y * scale.y))
}

/// Scales for u and v under which round triangles sag least: on a cylinder or cone, those that
/// run along the rulings, so the whole height counts for no more than one chord.
fn stretch(surface: &Surface, outer: &[Node], tolerance: f64) -> Vector2 {
    match (surface, surface.revolved()) {
        (Surface::Patch(patch), _) => {
            let (_, along_u, along_v) = patch.evaluate(lerp(patch.range(), 0.5), 0.0);
            Vector2::new(along_u.norm(), along_v.norm())
        }
        (_, Some((_, radius, _))) => {
            let height = Bounds::around(outer.iter().map(|node| Point3::new(0.0, node.0.y, 0.0))).size().y;
            Vector2::new(1.0, (tolerance / radius.max(tolerance)).sqrt() / height)
        }
        _ => Vector2::new(1.0, 1.0),
    }
}
