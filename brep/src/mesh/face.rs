//! Triangulating one face in its surface's parameters.

use super::Mesh;
use super::collars::wrap_holes;
use super::delaunay::FaceTriangulation;
use super::ladder::add_between_equal_arcs;
use super::snap::{Snapped, snap};
use crate::chart::Chart;
use crate::{FaceId, Solid};
use std::ops::Range;
use steelkern_kernel::tolerance::PARALLEL;
use steelkern_kernel::{Point2, Point3, Surface};

/// A point of a loop: its parameters and its place in the mesh.
pub(super) type Node = (Point2, u32);

/// Adds a face's triangles to the mesh. `chains` are the points inside each edge. `None` if the
/// chords of its edges cross, even after [`snap`]ping them within `snap_reach`.
pub(super) fn triangulate(
    solid: &Solid,
    id: FaceId,
    chains: &[Range<u32>],
    tolerance: f64,
    snap_reach: Option<f64>,
    mesh: &mut Mesh,
) -> Option<()> {
    let first = mesh.triangles.len();
    if add_between_equal_arcs(solid, id, chains, &mut mesh.triangles).is_none() {
        add_in_parameters(solid, id, chains, (tolerance, snap_reach), mesh)?;
        // A cone's apex is a whole side in parameters, and the triangle on that side has no area.
        mesh.triangles.extract_if(first.., |[a, b, c]| a == b || b == c || c == a).for_each(drop);
        if solid[id].reversed {
            mesh.triangles[first..].iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
    }
    mesh.faces.resize(mesh.triangles.len(), id);
    Some(())
}

/// Adds triangles that are counter-clockwise in the surface's parameters, or none at all.
pub(super) fn add_in_parameters(
    solid: &Solid,
    id: FaceId,
    chains: &[Range<u32>],
    (tolerance, snap_reach): (f64, Option<f64>),
    mesh: &mut Mesh,
) -> Option<()> {
    let (surface, rings) = (solid.surface(id), rings(solid, id, chains, &mesh.positions));
    // On a cone, a side from near the apex sags more than either chord that it lies between.
    let is_near = |strip: &[[u32; 3]]| {
        let sides = strip
            .iter()
            .flat_map(|&[a, b, c]| [[b, c], [c, a]])
            .map(|side| side.map(|end| mesh.positions[end as usize]));
        matches!(surface, Surface::Cylinder { .. })
            || sides.into_iter().all(|[a, b]| surface.touches(a + (b - a) / 2.0, tolerance))
    };
    match &rings[..] {
        [ring] if matches!(surface, Surface::Plane(_)) && is_small_and_convex(ring) => {
            mesh.triangles.extend((2..ring.len()).map(|i| [ring[0].1, ring[i - 1].1, ring[i].1]))
        }
        [ring]
            if let Some(strip) =
                surface.revolved().and_then(|_| strip(ring)).filter(|strip| is_near(strip)) =>
        {
            mesh.triangles.extend(strip)
        }
        _ if add_by_delaunay(surface, &rings, tolerance, mesh).is_some() => {}
        _ => {
            let Snapped { rings, slivers } = snap(&rings, &mesh.positions, snap_reach?);
            if !rings.is_empty() {
                add_by_delaunay(surface, &rings, tolerance, mesh)?;
            }
            mesh.triangles.extend(slivers);
        }
    }
    Some(())
}

fn add_by_delaunay(surface: &Surface, rings: &[Vec<Node>], tolerance: f64, mesh: &mut Mesh) -> Option<()> {
    let (known_points, known_triangles) = (mesh.positions.len(), mesh.triangles.len());
    let rings = wrap_holes(surface, rings, mesh);
    let rest =
        FaceTriangulation::new(surface, &rings, tolerance).and_then(|rest| rest.refine(&mut mesh.positions));
    if rest.is_none() {
        mesh.positions.truncate(known_points);
        mesh.triangles.truncate(known_triangles);
    }
    mesh.triangles.extend(rest?);
    Some(())
}

/// A face's loops as polygons that have the face on their left in parameters.
fn rings(solid: &Solid, id: FaceId, chains: &[Range<u32>], positions: &[Point3]) -> Vec<Vec<Node>> {
    let (face, surface) = (&solid[id], solid.surface(id));
    let chart = Chart::new(surface, face.coedges().map(|coedge| &solid[coedge.edge]));
    let ring = |chain: &crate::Loop| {
        let count = chain.coedges().iter().map(|coedge| 2 + chains[coedge.edge.index()].len()).sum();
        let mut ring: Vec<Node> = Vec::with_capacity(count);
        for coedge in chain.coedges() {
            let (edge, first) = (&solid[coedge.edge], ring.len());
            let end = |end: usize| {
                (chart.vertex_parameters(solid, surface, edge, end), edge.ends[end].index() as u32)
            };
            ring.push(end(0));
            ring.extend(
                chains[coedge.edge.index()]
                    .clone()
                    .map(|i| (chart.parameters(surface, positions[i as usize]), i)),
            );
            ring.push(end(1));
            if !coedge.forward {
                ring[first..].reverse();
            }
        }
        ring.dedup();
        if ring.first() == ring.last() {
            ring.pop();
        }
        if face.reversed {
            ring.reverse();
        }
        ring
    };
    face.loops().iter().map(ring).collect()
}

fn is_small_and_convex(ring: &[Node]) -> bool {
    let turns_left = |i: usize| {
        let [a, b, c] = [0, 1, 2].map(|k| ring[(i + k) % ring.len()].0);
        (b - a).perp(&(c - b)) > 0.0
    };
    ring.len() == 3 || (ring.len() == 4 && (0..4).all(turns_left))
}

/// The triangles between the two sides of a ring that runs once up and once down in u, if it does.
/// None spans more of u than a chord does, so on a cylinder they need no refining.
fn strip(ring: &[Node]) -> Option<Vec<[u32; 3]>> {
    let count = ring.len();
    let first = (0..count).min_by(|&a, &b| ring[a].0.x.total_cmp(&ring[b].0.x))?;
    let (mut lower, mut upper) = (first + count, first + count);
    if ring[(first + 1) % count].0.x < ring[(first + count - 1) % count].0.x {
        lower += 1
    } else {
        upper -= 1
    }
    let mut triangles = Vec::with_capacity(count);
    for _ in 2..count {
        let [a, b, next_lower, next_upper] = [upper, lower, lower + 1, upper - 1].map(|i| ring[i % count]);
        let takes_lower = next_lower.0.x < next_upper.0.x;
        let (c, last) = if takes_lower { (next_lower, b) } else { (next_upper, a) };
        if c.0.x < last.0.x - PARALLEL || (b.0 - a.0).perp(&(c.0 - a.0)) <= PARALLEL {
            return None;
        }
        triangles.push([a.1, b.1, c.1]);
        if takes_lower { lower += 1 } else { upper -= 1 }
    }
    Some(triangles)
}
