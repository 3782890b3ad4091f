//! Checking that a boundary really bounds a solid.

use crate::chart::monotone_breaks;
use crate::mass::Accuracy;
use crate::shell::DisjointSets;
use crate::{BoxIndex, Coedge, Edge, Face, FaceId, Fault, FaultKind, Locator, Loop, Shell, Solid, VertexId};
use smallvec::SmallVec;
use std::cell::OnceCell;
use std::f64::consts::PI;
use steelkern_kernel::numeric::angle_near;
use steelkern_kernel::tolerance::{COINCIDENT, MAX_GAP, ROUND_OFF};
use steelkern_kernel::{Bounds, Curve, Point3, Surface};

/// Where an edge is looked at: off centre, where symmetry puts nothing special.
const OFF_CENTRE: f64 = 0.43;

impl Solid {
    /// Checks that the boundary is closed and oriented, that vertices lie on their edges and edges
    /// on their faces, that no face is collapsed or inverted, and that each shell has a possible Euler
    /// characteristic and is a cavity just if it lies in material.
    pub fn validate(&self) -> Result<(), Fault> {
        self.check_closed()?;
        let sides = self.edge_faces();
        self.edges.iter().zip(&sides).try_for_each(|(edge, &faces)| self.check_gaps(edge, faces))?;
        let mut shells = self.connected_faces(&sides);
        self.check_euler(&sides, &mut shells)?;
        self.check_orientation(&mut shells)
    }

    /// Validates a solid that was valid with just its first `edges`, and has only gained faces and loops
    /// since. Counting is cheap and covers it all; only what has changed is measured again.
    pub(crate) fn validate_after(&self, edges: usize) -> Result<(), Fault> {
        self.check_closed()?;
        let sides = self.edge_faces();
        let mut is_changed = vec![false; self.faces.len()];
        for (edge, &faces) in self.edges.iter().zip(&sides).skip(edges) {
            self.check_gaps(edge, faces)?;
            faces.iter().for_each(|face| is_changed[face.index()] = true);
        }
        self.check_euler(&sides, &mut self.connected_faces(&sides))?;
        let mut changed = self.faces.iter().zip(is_changed).filter(|&(_, is_changed)| is_changed);
        changed.try_for_each(|(face, _)| self.check_face(face, self.vertices[0]).map(drop))
    }

    fn fault_on(&self, kind: FaultKind, face: &Face) -> Fault {
        let position = face.coedges().next().map(|coedge| self[self.ends(coedge)[0]]);
        Fault::new(kind, position.unwrap_or_default(), face.source)
    }

    fn check_closed(&self) -> Result<(), Fault> {
        let mut uses = vec![[0_u8; 2]; self.edges.len()];
        for face in &self.faces {
            if face.loops.is_empty() || face.loops.iter().any(|chain| chain.0.is_empty()) {
                return Err(self.fault_on(FaultKind::Open, face));
            }
            for chain in &face.loops {
                let mut at = self.ends(chain.0[chain.0.len() - 1])[1];
                for &coedge in &chain.0 {
                    let [start, end] = self.ends(coedge);
                    if start != at {
                        return Err(Fault::new(FaultKind::Open, self[at], face.source));
                    }
                    at = end;
                    let count = &mut uses[coedge.edge.index()][usize::from(coedge.forward)];
                    *count = count.saturating_add(1);
                }
            }
        }
        let Some(open) = uses.iter().position(|counts| *counts != [1, 1]) else { return Ok(()) };
        let user = self.faces.iter().rfind(|face| face.coedges().any(|coedge| coedge.edge.index() == open));
        let source = user.map(|face| face.source).unwrap_or_default();
        Err(Fault::new(FaultKind::Open, self[self.edges[open].ends[0]], source))
    }

    #[inline(always)]
    fn check_gaps(&self, edge: &Edge, faces: [FaceId; 2]) -> Result<(), Fault> {
        let surfaces = [self.surface(faces[0]), self.surface(faces[1])];
        let gap = |end: usize| Fault::new(FaultKind::Gap, self[edge.ends[end]], self[faces[end]].source);
        let allowed = self.allowed_gap();
        // Each end of an edge is where one of its two faces enters it.
        for end in 0..2 {
            let vertex = self[edge.ends[end]];
            let meets_vertex =
                (edge.curve.point(edge.range[end]) - vertex).norm_squared() <= allowed * allowed;
            if !(meets_vertex && surfaces[end].touches(vertex, allowed) && edge.range[0] < edge.range[1]) {
                return Err(gap(end));
            }
        }
        let fractions: &[f64] = match (&edge.curve, surfaces) {
            (Curve::Line { .. }, [Surface::Plane(_), Surface::Plane(_)]) => &[],
            (Curve::Line { .. } | Curve::Circle { .. }, _) => &[0.5],
            _ => &[0.3, 0.7],
        };
        for point in fractions.iter().map(|&fraction| edge.at(fraction).0) {
            if let Some(side) = surfaces.iter().position(|surface| !surface.touches(point, allowed)) {
                return Err(gap(side));
            }
        }
        Ok(())
    }

    /// In each shell, V − E + 2F − L is 2 less twice the number of handles.
    fn check_euler(&self, sides: &[[FaceId; 2]], shells: &mut DisjointSets) -> Result<(), Fault> {
        let mut counted = vec![false; self.vertices.len()];
        let mut characteristics = vec![0_i64; self.faces.len()];
        for (i, face) in self.faces.iter().enumerate() {
            characteristics[shells.find(i)] += 2 - face.loops.len() as i64;
        }
        for (edge, faces) in self.edges.iter().zip(sides) {
            let mut fresh = |end: VertexId| i64::from(!std::mem::replace(&mut counted[end.index()], true));
            characteristics[shells.find(faces[0].index())] += fresh(edge.ends[0]) + fresh(edge.ends[1]) - 1;
        }
        let impossible = characteristics.iter().position(|count| *count > 2 || count % 2 != 0);
        impossible.map_or(Ok(()), |first| Err(self.fault_on(FaultKind::Euler, &self.faces[first])))
    }

    /// Whether a loop only runs out and back, as where a hole touches a face from behind. It has no area.
    pub(crate) fn is_slit(&self, chain: &Loop) -> bool {
        let middles: Vec<_> = chain.0.iter().map(|coedge| self[coedge.edge].at(0.5).0).collect();
        let is_retraced = |i: usize| {
            let lies_on = |other: &Coedge| {
                self[other.edge].curve.distance(middles[i], self[other.edge].range) <= ROUND_OFF
            };
            chain.0.iter().enumerate().any(|(j, other)| j != i && lies_on(other))
        };
        (0..middles.len()).all(is_retraced)
    }

    fn check_orientation(&self, shells: &mut DisjointSets) -> Result<(), Fault> {
        let Some(&pivot) = self.vertices.first() else { return Ok(()) };
        let (mut volume, mut is_one_shell) = (0.0, true);
        for (i, face) in self.faces.iter().enumerate() {
            volume += self.check_face(face, pivot)?;
            is_one_shell &= shells.find(i) == 0;
        }
        if !(volume > 0.0 || self.mass_properties().volume > 0.0) {
            let source = self.faces.first().map(|face| face.source).unwrap_or_default();
            return Err(Fault::new(FaultKind::InsideOut, pivot, source));
        }
        if is_one_shell { Ok(()) } else { self.check_nesting() }
    }

    /// Returns the face's part of the volume, roughly.
    fn check_face(&self, face: &Face, pivot: Point3) -> Result<f64, Fault> {
        let surface = &self[face.surface];
        if surface.revolved().is_some()
            && face.loops.iter().any(|chain| self.winds_round_axis(surface, chain))
        {
            return Err(self.fault_on(FaultKind::Collapsed, face));
        }
        let mut kind = FaultKind::InsideOut;
        'accuracies: for accuracy in [Accuracy::Rough, Accuracy::Full] {
            let (mut area, mut volume) = (0.0, 0.0);
            for (place, chain) in face.loops.iter().enumerate() {
                let own = self.integrate_loop(surface, face.reversed, &chain.0, pivot, accuracy);
                let is_right_way =
                    if place == 0 { own.area > 0.0 } else { own.area < 0.0 || self.is_slit(chain) };
                if !is_right_way {
                    kind = if self.is_slit(chain) { FaultKind::Collapsed } else { FaultKind::InsideOut };
                    continue 'accuracies;
                }
                (area, volume) = (area + own.area, volume + own.volume);
            }
            // Only a small face is worth the search for an outline that runs back along itself.
            if area > MAX_GAP || (area > 0.0 && !self.is_collapsed(face)) {
                return Ok(volume);
            }
            kind = if area < -MAX_GAP { FaultKind::InsideOut } else { FaultKind::Collapsed };
        }
        Err(self.fault_on(kind, face))
    }

    /// Whether each edge of a face lies along its other edges, so that it has no width.
    fn is_collapsed(&self, face: &Face) -> bool {
        self.is_slit(&Loop(face.coedges().collect()))
    }

    /// Whether a loop goes round the axis of its cylinder or cone. It then encloses nothing.
    fn winds_round_axis(&self, surface: &Surface, chain: &Loop) -> bool {
        let Some((axis, ..)) = surface.revolved() else { return false };
        let is_apex =
            |vertex: VertexId| surface.apex().is_some_and(|apex| (apex - self[vertex]).norm() <= MAX_GAP);
        // A spline's pieces are short wherever it turns quickly.
        let breaks = |curve: &Curve, range: [f64; 2]| {
            if curve.conic().is_some() {
                monotone_breaks(surface, curve, range)
            } else {
                curve.breaks(range, PI)
            }
        };
        let turn = |coedge: &Coedge| {
            let edge = &self[coedge.edge];
            let angle = match &edge.curve {
                Curve::Line { .. } => 0.0,
                Curve::Circle { frame, .. } => (edge.range[1] - edge.range[0]).copysign(frame.z.dot(&axis.z)),
                curve => {
                    let angles: SmallVec<[f64; 8]> = breaks(curve, edge.range)
                        .iter()
                        .map(|&t| surface.parameters(curve.point(t)).x)
                        .collect();
                    angles.windows(2).map(|pair| angle_near(pair[1] - pair[0], 0.0)).sum()
                }
            };
            if coedge.forward { angle } else { -angle }
        };
        chain.0.iter().map(turn).sum::<f64>().abs() > PI
            && !chain.0.iter().any(|&coedge| is_apex(self.ends(coedge)[0]))
    }

    /// A cavity must lie in material, and a piece outside all other material.
    fn check_nesting(&self) -> Result<(), Fault> {
        let shells = self.shells();
        let bounds = |shell: &Shell| {
            let edges = shell.faces.iter().flat_map(|&face| self[face].coedges());
            edges.fold(Bounds::EMPTY, |all, coedge| all.union(&self.edge_bounds(&self[coedge.edge])))
        };
        let index = BoxIndex::new(shells.iter().map(bounds).collect());
        let volumes: Vec<f64> = shells.iter().map(|shell| self.shell_volume(shell)).collect();
        let pieces: Vec<OnceCell<Solid>> = shells.iter().map(|_| OnceCell::new()).collect();
        let locators: Vec<OnceCell<Locator>> = shells.iter().map(|_| OnceCell::new()).collect();
        for (i, shell) in shells.iter().enumerate() {
            let (own, mut winding) = (index.boxes()[i], 0);
            // The volume of a speck is lost in the gaps of its faces.
            if volumes[i].abs() <= COINCIDENT * own.size().norm_squared() {
                continue;
            }
            index.overlapping(&own, |j| {
                if j == i || volumes[j].abs() < volumes[i].abs() {
                    return;
                }
                let other = locators[j]
                    .get_or_init(|| Locator::new(pieces[j].get_or_init(|| self.with_shells([&shells[j]]))));
                // Shells may touch, so the point must be clear of the other.
                let edges = shell.faces.iter().flat_map(|&face| self[face].coedges());
                let mut points = edges.map(|coedge| self[coedge.edge].at(OFF_CENTRE).0);
                let clear = points.find(|&point| {
                    other.nearest_to_point(point).is_some_and(|nearest| nearest.distance > COINCIDENT)
                });
                if clear.is_some_and(|point| other.encloses(point)) {
                    winding += if volumes[j] > 0.0 { 1 } else { -1 };
                }
            });
            if winding != i32::from(volumes[i] < 0.0) {
                return Err(self.fault_on(FaultKind::InsideOut, &self[shell.faces[0]]));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Csg, Source};
    use steelkern_kernel::{Contour, Frame, Point2, Segment};

    fn prism(contour: Contour, heights: [f64; 2]) -> Solid {
        Solid::prism(&Frame::WORLD, &[contour], heights, Source::default()).unwrap()
    }

    fn cube(low: f64, high: f64) -> Solid {
        prism(Contour::rectangle(Point2::new(low, low), Point2::new(high, high)), [low, high])
    }

    fn invert(solid: &mut Solid, shell: usize) {
        for face in &solid.shells()[shell].faces {
            let face = &mut solid.faces[face.index()];
            face.reversed ^= true;
            for chain in &mut face.loops {
                chain.0 = chain.0.iter().rev().map(|coedge| coedge.flipped()).collect();
            }
        }
    }

    #[test]
    fn a_shell_that_faces_the_wrong_way_is_refused_though_the_volume_is_positive() {
        let apart = Csg::union([cube(0.0, 10.0), cube(20.0, 22.0)]);
        for csg in [apart, Csg::from(cube(0.0, 10.0)).minus(cube(2.0, 4.0))] {
            let mut solid = csg.evaluate().unwrap();
            invert(&mut solid, 1);
            assert!(solid.mass_properties().volume > 0.0);
            assert_eq!(solid.validate().unwrap_err().kind, FaultKind::InsideOut);
        }
    }

    #[test]
    fn a_fault_in_what_was_added_is_found() {
        let mut block = cube(0.0, 10.0);
        let edges = block.edges.len();
        let contour = Contour::circle(Point2::new(5.0, 5.0), 2.0);
        let bore =
            crate::Bore { frame: Frame::WORLD, contour, heights: [0.0, 10.0], source: Source::default() };
        assert_eq!(block.pierce_and_validate(&[bore]), Ok(Vec::new()));

        let mut moved = block.clone();
        moved.vertices.last_mut().unwrap().z += 1.0;
        assert_eq!(moved.validate_after(edges).unwrap_err().kind, FaultKind::Gap);
        block.faces.last_mut().unwrap().reversed ^= true;
        assert_eq!(block.validate_after(edges).unwrap_err().kind, FaultKind::InsideOut);
    }

    #[test]
    fn a_face_between_two_copies_of_an_edge_is_refused() {
        let (a, b) = (Point2::origin(), Point2::new(10.0, 0.0));
        let mut lens = prism(
            Contour { segments: vec![Segment::with_radius(a, b, 20.0, 0.0).unwrap(), Segment::line(b, a)] },
            [0.0, 1.0],
        );
        let top = lens.faces.len() - 1;
        assert!(!lens.is_collapsed(&lens.faces[top]));
        for edge in &mut lens.edges {
            (edge.curve, edge.range) =
                Curve::line_between(lens.vertices[edge.ends[0].index()], lens.vertices[edge.ends[1].index()]);
        }
        assert_eq!(
            lens.check_face(&lens.faces[top], Point3::origin()).unwrap_err().kind,
            FaultKind::Collapsed
        );
    }

    #[test]
    fn a_rod_whose_side_is_only_its_two_circles_is_refused() {
        // Each end is closed by a face of no height. The ends alone give a third of the volume.
        let mut rod = prism(Contour::circle(Point2::origin(), 5.0), [0.0, 10.0]);
        for (side, end) in [(0, 2), (1, 3)] {
            rod.faces[side].loops[0].0 =
                rod.faces[end].loops[0].0.iter().rev().map(|coedge| coedge.flipped()).collect();
        }
        assert_eq!(rod.with_faces(rod.face_ids()).validate().unwrap_err().kind, FaultKind::Collapsed);
    }
}
