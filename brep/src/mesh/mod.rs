//! Watertight triangle meshes within a chord tolerance.

mod collars;
mod delaunay;
mod face;
mod ladder;
mod slice;
mod snap;

use crate::{Edge, FaceId, Fault, FaultKind, Solid, Source};
use std::f64::consts::PI;
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::tolerance::{MAX_GAP, PARALLEL};
use steelkern_kernel::{Bounds, Curve, Point3, Surface};

/// The most that one chord may turn through, however coarse the tolerance.
const WIDEST_ANGLE: f64 = PI / 6.0;
/// How much of the tolerance edges may use. The triangles between two edges sag a little more.
const EDGE_FRACTION: f64 = 0.9;
/// The least sag asked of a chord: well below any gap that a valid solid has.
const FINEST_SAG: f64 = MAX_GAP / 1000.0;
/// Enough for half a circle a kilometre across, within the finest tolerance of a mesh.
const MOST_CHORDS: usize = 100_000;
/// A bound on memory: some 5 GB of points and triangles.
const MOST_POINTS: usize = 50_000_000;

/// Triangles that share their corners, counter-clockwise as seen from outside.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub(crate) positions: Vec<Point3>,
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) faces: Vec<FaceId>,
}

impl Mesh {
    /// The corners.
    pub fn positions(&self) -> &[Point3] {
        &self.positions
    }

    /// The corners, to be moved.
    pub fn positions_mut(&mut self) -> &mut [Point3] {
        &mut self.positions
    }

    /// Places in [`Self::positions`].
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The face that each triangle stands for.
    pub fn faces(&self) -> &[FaceId] {
        &self.faces
    }
}

impl Edge {
    /// Parameters, both ends included, whose chords stay within `tolerance` of the edge, or as near
    /// as a limit on their number allows; [`Self::try_chord_parameters`] tells.
    pub fn chord_parameters(&self, tolerance: f64) -> Vec<f64> {
        self.chords(tolerance).0
    }

    /// Parameters, both ends included, whose chords stay within `tolerance` of the edge, unless it
    /// is too fine.
    pub fn try_chord_parameters(&self, tolerance: f64) -> Result<Vec<f64>, Fault> {
        match self.chords(tolerance) {
            (parameters, true) => Ok(parameters),
            _ => Err(Fault::new(FaultKind::Tolerance, self.at(0.0).0, Source::default())),
        }
    }

    /// The parameters, and whether they keep the tolerance.
    fn chords(&self, tolerance: f64) -> (Vec<f64>, bool) {
        let mut is_kept = tolerance >= FINEST_SAG;
        let tolerance = tolerance.max(FINEST_SAG);
        let mut parameters = vec![self.range[0]];
        let breaks = self.curve.breaks(self.range, f64::INFINITY);
        for range in breaks.windows(2).map(|pair| [pair[0], pair[1]]) {
            let count = match (&self.curve, self.curve.conic()) {
                (Curve::Line { .. }, _) => 1.0,
                (_, Some((_, radius, _))) => {
                    (range[1] - range[0]) / (8.0 * tolerance / radius).sqrt().min(WIDEST_ANGLE)
                }
                _ => {
                    // Sag grows with the square of the step. Take the worst of four quarters.
                    let at = |fraction: f64| self.curve.point(lerp(range, fraction)).coords;
                    let sag =
                        |i: f64| ((at(i / 4.0) + at((i + 1.0) / 4.0)) / 2.0 - at((i + 0.5) / 4.0)).norm();
                    4.4 * ([0.0, 1.0, 2.0, 3.0].map(sag).into_iter().fold(0.0, f64::max) / tolerance).sqrt()
                }
            };
            // Two chords at least, or a face between a curve and a line would have no area.
            let least = if self.is_line() || breaks.len() > 2 { 1 } else { 2 };
            is_kept &= count <= MOST_CHORDS as f64;
            let count = (count.ceil() as usize).clamp(least, MOST_CHORDS);
            parameters.extend((1..=count).map(|i| lerp(range, i as f64 / count as f64)));
        }
        (parameters, is_kept)
    }
}

/// Adds the points at all but the first and last of some [chord parameters](Edge::chord_parameters).
fn add_inner_points(curve: &Curve, parameters: &[f64], positions: &mut Vec<Point3>) {
    let inner = &parameters[1..parameters.len() - 1];
    let Curve::Circle { frame, radius } = curve else {
        return positions.extend(inner.iter().map(|&t| curve.point(t)));
    };
    // A circle's are evenly spaced, and turning by one step is far quicker than a sine.
    let step = (parameters[parameters.len() - 1] - parameters[0]) / (parameters.len() - 1) as f64;
    let ((sin, cos), (mut outward, mut around)) = (step.sin_cos(), frame.radial(parameters[0]));
    positions.extend(inner.iter().map(|_| {
        (outward, around) = (outward * cos + around * sin, around * cos - outward * sin);
        frame.origin + outward * *radius
    }));
}

impl Solid {
    /// The triangles of one face alone, within `tolerance` of it.
    pub fn face_mesh(&self, face: FaceId, tolerance: f64) -> Result<Mesh, Fault> {
        let mut mesh = self.with_faces([face]).mesh(tolerance)?;
        mesh.faces.fill(face);
        Ok(mesh)
    }

    /// A closed mesh, no point of which is more than `tolerance` from the face that it stands for.
    pub fn mesh(&self, tolerance: f64) -> Result<Mesh, Fault> {
        /// Each round quarters the sag, which ends at a few millionths of a millimetre.
        const MOST_ROUNDS: i32 = 9;
        /// Finer chords untangle most faces, and leave better triangles than snapping does.
        const FIRST_SNAPPING_ROUND: i32 = 2;
        let too_fine = Fault::new(FaultKind::Tolerance, Point3::origin(), Source::default());
        let size = Bounds::around(self.vertices.iter().copied()).size().map(|extent| extent.max(0.0)).norm();
        if tolerance.is_nan() || tolerance < MAX_GAP.max(size * PARALLEL) {
            return Err(too_fine);
        }
        // For each edge, the latest round after which one of its faces had to be tried again.
        let mut retries = vec![0; self.edges.len()];
        let mut round = 0;
        let finer_sag = |round: i32| tolerance.min(1.0) / 4_f64.powi(round);
        loop {
            let mut mesh = Mesh { positions: self.vertices.clone(), ..Mesh::default() };
            let mut chains = Vec::with_capacity(self.edges.len());
            for (edge, &retry) in self.edges.iter().zip(&retries) {
                let first = mesh.positions.len() as u32;
                if edge.is_line() {
                    let count = 1 << retry;
                    mesh.positions.extend((1..count).map(|i| edge.at(f64::from(i) / f64::from(count)).0));
                } else {
                    let sag = if retry == 0 { tolerance } else { finer_sag(retry) };
                    // Only the first round's sag is promised; later ones are finer than was asked.
                    let parameters = if retry == 0 {
                        edge.try_chord_parameters(sag * EDGE_FRACTION)?
                    } else {
                        edge.chord_parameters(sag * EDGE_FRACTION)
                    };
                    add_inner_points(&edge.curve, &parameters, &mut mesh.positions);
                }
                if mesh.positions.len() > MOST_POINTS {
                    return Err(too_fine);
                }
                chains.push(first..mesh.positions.len() as u32);
            }
            // A closed mesh has about two triangles to a point, and more where it has holes and collars.
            mesh.triangles.reserve(5 * mesh.positions.len() / 2);
            mesh.faces.reserve(5 * mesh.positions.len() / 2);
            // The chords of two edges may each sag toward the other.
            let snap_reach = (round >= FIRST_SNAPPING_ROUND).then(|| 2.0 * finer_sag(round));
            let tangled: Vec<FaceId> = self
                .face_ids()
                .filter(|&id| {
                    face::triangulate(self, id, &chains, tolerance, snap_reach, &mut mesh).is_none()
                })
                .collect();
            let Some(&first) = tangled.first() else { return Ok(mesh) };
            round += 1;
            if round == MOST_ROUNDS {
                let corner = self[first].coedges().next().map(|coedge| self[self.ends(coedge)[0]]);
                return Err(Fault::new(
                    FaultKind::Unmeshable,
                    corner.unwrap_or_default(),
                    self[first].source,
                ));
            }
            // Where a face is narrower than the tolerance, its chords can cross. In a patch's
            // parameters, a straight edge can be a curve too.
            for id in tangled {
                let is_patch = matches!(self.surface(id), Surface::Patch(_));
                for coedge in self[id].coedges().filter(|coedge| is_patch || !self[coedge.edge].is_line()) {
                    retries[coedge.edge.index()] = round;
                }
            }
        }
    }
}
