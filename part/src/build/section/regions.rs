//! The regions of a section to which a wall's cuts are confined.

use super::{Section, Wall};
use crate::build::{OVERRUN, REGION_OVERRUN};
use steelkern_kernel::tolerance::COINCIDENT;
use steelkern_kernel::{Bounds, Contour, Point2};

impl Section {
    /// A region that holds a wall's slab and the fillets beside it, and no other steel.
    pub fn region(&self, wall: &Wall) -> Contour {
        let (across, reach) = (1 - wall.axis, self.reach(wall, wall.skirt));
        let limits = [self.bounds.min[across], self.bounds.max[across]];
        let mut spans: Vec<[f64; 2]> = self.crossing(wall).map(|other| other.thickest).collect();
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let margin = REGION_OVERRUN;
        let side = |side: usize| {
            let (surface, sign) = (wall.span[side], if side == 0 { -1.0 } else { 1.0 });
            let beyond =
                surface + sign * (reach[side] - margin).max(wall.skirt.min(reach[side])).min(reach[side]);
            let is_outer =
                (surface - [self.bounds.min, self.bounds.max][side][wall.axis]).abs() <= COINCIDENT;
            if is_outer {
                return [limits[0] - margin, limits[1] + margin]
                    .map(|q| (q, surface + sign * margin))
                    .to_vec();
            }
            let mut steps = vec![(limits[0] - margin, beyond)];
            for &[from, to] in &spans {
                if from <= limits[0] + COINCIDENT {
                    steps[0].1 = surface;
                } else {
                    steps.extend([(from, beyond), (from, surface)]);
                }
                if to < limits[1] - COINCIDENT {
                    steps.extend([(to, surface), (to, beyond)]);
                }
            }
            steps.push((limits[1] + margin, steps[steps.len() - 1].1));
            steps
        };
        let corners = side(0).into_iter().chain(side(1).into_iter().rev());
        let corners: Vec<Point2> = corners
            .map(|(q, w)| if wall.axis == 1 { Point2::new(q, w) } else { Point2::new(w, q) })
            .collect();
        if wall.axis == 1 { Contour::polygon(&corners) } else { Contour::polygon(&corners).reversed() }
    }

    /// A region that holds a wall's slab, and no other steel.
    pub fn slab_region(&self, wall: &Wall) -> Contour {
        let Bounds { mut min, mut max } = self.bounds.inflated(REGION_OVERRUN);
        if wall.span[0] > self.bounds.min[wall.axis] + COINCIDENT {
            min[wall.axis] = wall.span[0];
        }
        if wall.span[1] < self.bounds.max[wall.axis] - COINCIDENT {
            max[wall.axis] = wall.span[1];
        }
        Contour::rectangle(min.xy(), max.xy())
    }

    /// A region that starts at a wall's lower (0) or upper (1) surface, and reaches past all of [`Self::region`] there.
    pub fn region_beside(&self, wall: &Wall, side: usize) -> Contour {
        let Bounds { mut min, mut max } = self.bounds.inflated(OVERRUN);
        let ([low, high], depth) = (wall.span, wall.skirt + OVERRUN);
        [min[wall.axis], max[wall.axis]] = if side == 0 { [low - depth, low] } else { [high, high + depth] };
        Contour::rectangle(min.xy(), max.xy())
    }
}
