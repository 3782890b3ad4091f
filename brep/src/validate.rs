//! Checking that a boundary really bounds a solid.

use crate::mass::Accuracy;
use crate::{Coedge, Face, Fault, FaultKind, Loop, Solid, Source};
use steelkern_kernel::tolerance::{COINCIDENT, MAX_GAP};
use steelkern_kernel::{Curve, Surface};

impl Solid {
    /// Checks that the boundary is closed and oriented, that vertices lie on their edges and edges
    /// on their faces, and that each shell has a possible Euler characteristic.
    pub fn validate(&self) -> Result<(), Fault> {
        self.check_closed()?;
        for face in &self.faces {
            self.check_gaps(face)?;
        }
        self.check_euler()?;
        self.check_orientation()
    }

    fn fault_on(&self, kind: FaultKind, face: &Face) -> Fault {
        let position = face.coedges().next().map(|coedge| self[self.ends(coedge)[0]]);
        Fault::new(kind, position.unwrap_or_default(), face.source)
    }

    fn check_closed(&self) -> Result<(), Fault> {
        let mut uses = vec![([0_u8; 2], Source::default()); self.edges.len()];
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
                    let (counts, source) = &mut uses[coedge.edge.index()];
                    counts[usize::from(coedge.forward)] =
                        counts[usize::from(coedge.forward)].saturating_add(1);
                    *source = face.source;
                }
            }
        }
        match uses.iter().zip(&self.edges).find(|((counts, _), _)| *counts != [1, 1]) {
            Some((&(_, source), edge)) => Err(Fault::new(FaultKind::Open, self[edge.ends[0]], source)),
            None => Ok(()),
        }
    }

    fn check_gaps(&self, face: &Face) -> Result<(), Fault> {
        let surface = &self[face.surface];
        for coedge in face.coedges() {
            let edge = &self[coedge.edge];
            let start = self[self.ends(coedge)[0]];
            // Each end of an edge is the start of one of its two uses.
            let meets_vertex = (edge.at(if coedge.forward { 0.0 } else { 1.0 }).0 - start).norm() <= MAX_GAP;
            let shares: &[f64] = match (edge.is_line(), surface) {
                (true, Surface::Plane(_)) => &[],
                (true, _) => &[0.5],
                (false, _) if matches!(edge.curve, Curve::Circle { .. }) => &[0.5],
                (false, _) => &[0.3, 0.7],
            };
            let on_face = surface.touches(start, MAX_GAP)
                && shares.iter().all(|&share| surface.touches(edge.at(share).0, MAX_GAP));
            if !(meets_vertex && on_face && edge.range[0] < edge.range[1]) {
                return Err(Fault::new(FaultKind::Gap, start, face.source));
            }
        }
        Ok(())
    }

    /// V − E + 2F − L is 2 less twice the number of handles.
    fn check_euler(&self) -> Result<(), Fault> {
        let mut counted = vec![false; self.vertices.len()];
        for shell in self.shells() {
            let mut characteristic = 0_i64;
            for &face in &shell.faces {
                characteristic += 2 - self[face].loops.len() as i64;
                for coedge in self[face].coedges() {
                    let fresh = !std::mem::replace(&mut counted[self.ends(coedge)[0].index()], true);
                    characteristic += i64::from(fresh) - i64::from(coedge.forward);
                }
            }
            if characteristic > 2 || characteristic % 2 != 0 {
                return Err(self.fault_on(FaultKind::Euler, &self[shell.faces[0]]));
            }
        }
        Ok(())
    }

    /// Whether a loop only runs out and back, as where a hole touches a face from behind. It has no area.
    pub(crate) fn is_slit(&self, chain: &Loop) -> bool {
        let middles: Vec<_> = chain.0.iter().map(|coedge| self[coedge.edge].at(0.5).0).collect();
        let is_retraced = |i: usize| {
            let lies_on = |other: &Coedge| {
                self[other.edge].curve.distance(middles[i], self[other.edge].range) <= COINCIDENT / 100.0
            };
            chain.0.iter().enumerate().any(|(j, other)| j != i && lies_on(other))
        };
        (0..middles.len()).all(is_retraced)
    }

    fn check_orientation(&self) -> Result<(), Fault> {
        let Some(&pivot) = self.vertices.first() else { return Ok(()) };
        let mut volume = 0.0;
        for face in &self.faces {
            for (place, chain) in face.loops.iter().enumerate() {
                let integrals = [Accuracy::Rough, Accuracy::Full]
                    .into_iter()
                    .map(|accuracy| {
                        self.integrate_loop(&self[face.surface], face.reversed, &chain.0, pivot, accuracy)
                    })
                    .find(|integrals| if place == 0 { integrals.area > 0.0 } else { integrals.area < 0.0 });
                match integrals {
                    Some(integrals) => volume += integrals.volume,
                    None if place > 0 && self.is_slit(chain) => {}
                    None => return Err(self.fault_on(FaultKind::InsideOut, face)),
                }
            }
        }
        if volume > 0.0 || self.mass_properties().volume > 0.0 {
            Ok(())
        } else {
            Err(Fault::new(
                FaultKind::InsideOut,
                pivot,
                self.faces.first().map(|face| face.source).unwrap_or_default(),
            ))
        }
    }
}
