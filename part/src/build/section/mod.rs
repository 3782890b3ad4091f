//! The stock's cross-section, in (Y, Z), and the walls that it is made of.

mod lip;
mod regions;
mod rolled;
mod shapes;

use super::OVERRUN;
use crate::{Diagnostic, Feature, SourceLine, Stock, View};
use steelkern_brep::{Csg, Facet, Fault, Level, Solid, Source};
use steelkern_kernel::tolerance::COINCIDENT;
use steelkern_kernel::{Bounds, Contour, Frame, Point2, Point3, Vector3};

/// Lays a section's (Y, Z) out along X.
pub(crate) const ALONG_X: Frame = Frame {
    origin: Point3::new(0.0, 0.0, 0.0),
    x: Vector3::new(0.0, 1.0, 0.0),
    y: Vector3::new(0.0, 0.0, 1.0),
    z: Vector3::new(1.0, 0.0, 0.0),
};

/// How a section's features find their place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Plate { thickness: f64 },
    Walled,
    Round { radius: f64, wall: f64 },
    Special,
}

/// One plate of a section: a slab across the whole of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wall {
    /// The section's axis that the slab is thin along: 0 for Y, 1 for Z.
    pub axis: usize,
    /// Its two surfaces; a tapered flange's at its listed thickness.
    pub span: [f64; 2],
    /// The same as the header has them. Bevels are measured from these.
    pub drawn: [f64; 2],
    /// The same where it is thickest: at a tapered flange's root.
    pub thickest: [f64; 2],
    /// The views that show it, the preferred one first.
    pub views: &'static [View],
    /// How far beside the slab its taper, fillets and lips reach.
    pub skirt: f64,
}

impl Wall {
    /// A flange's span, with its inner surface moved so far into the section.
    fn grown_inward(&self, by: f64) -> [f64; 2] {
        let [low, high] = self.span;
        if low > 0.0 { [low - by, high] } else { [low, high + by] }
    }
}

/// The steel in the corner between two walls.
pub(super) struct Fillet {
    /// Its walls: the one that is thin along Y, then the one that is thin along Z.
    pub walls: [usize; 2],
    /// For each of them, the stretch across it that the other wall and the fillet take up.
    pub junction_strips: [[f64; 2]; 2],
    /// A region that holds the fillet, and no other steel.
    pub region: Contour,
}

#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub shape: Shape,
    /// Counter-clockwise, then any hollows clockwise.
    pub contours: Vec<Contour>,
    /// Whether the contours overhang `bounds`, because a fillet runs out past a toe.
    overhangs: bool,
    /// In x and y, for Y and Z.
    pub bounds: Bounds,
    pub walls: Vec<Wall>,
    /// How far a fillet reaches from the corner between two walls: its radius, if they are square.
    pub fillet: f64,
    /// How far from a wall its junction with another reaches: the header's radius.
    junction_reach: f64,
    /// How much a flange thickens for each millimetre toward the web.
    pub flange_slope: f64,
    /// The header's flange width, which outlines follow.
    pub drawn_width: f64,
    /// Where a C's lips and their fillets start, in Z.
    pub lips_from: Option<f64>,
    line: SourceLine,
}

impl Section {
    pub fn new(stock: &Stock, notes: &mut Vec<Diagnostic>) -> Result<Self, Diagnostic> {
        shapes::of_stock(stock, notes)
    }

    /// The catalogue's section if that is `wanted` and can be used, or else the header's.
    pub fn with_catalogue(
        stock: &Stock,
        wanted: bool,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        if !wanted {
            notes.extend(rolled::taper_note(stock));
            return Self::new(stock, notes);
        }
        rolled::of_stock(stock, notes).map_or_else(|| Self::new(stock, notes), Ok)
    }

    pub fn round(radius: f64, wall: f64, line: SourceLine) -> Self {
        let centre = Point2::new(radius, radius);
        let bore = (wall < radius).then(|| Contour::circle(centre, radius - wall).reversed());
        Self::of(
            Shape::Round { radius, wall },
            [Contour::circle(centre, radius)].into_iter().chain(bore).collect(),
            line,
        )
    }

    fn of(shape: Shape, contours: Vec<Contour>, line: SourceLine) -> Self {
        let bounds = contours[0].bounds();
        Self {
            shape,
            contours,
            overhangs: false,
            bounds,
            walls: Vec::new(),
            fillet: 0.0,
            junction_reach: 0.0,
            flange_slope: 0.0,
            drawn_width: bounds.max.y,
            lips_from: None,
            line,
        }
    }

    /// The bar from one X to another, with its ends put down to `ends`.
    pub fn bar(&self, range: [f64; 2], ends: Option<Source>) -> Result<Csg<'static>, Fault> {
        let source = Feature::Stock.at(self.line);
        let of = |facet| if matches!(facet, Facet::Side { .. }) { source } else { ends.unwrap_or(source) };
        let bar = Csg::from(Solid::from_levels(
            &ALONG_X,
            &range.map(|height| Level { height, contours: &self.contours }),
            of,
        )?);
        if !self.overhangs {
            return Ok(bar);
        }
        let limits = Contour::rectangle(self.bounds.min.xy(), self.bounds.max.xy());
        Ok(bar.intersect(Solid::prism(
            &ALONG_X,
            &[limits],
            [range[0] - OVERRUN, range[1] + OVERRUN],
            source,
        )?))
    }

    /// The bar between two planes, each a point and a normal, if it needs no boolean.
    pub fn mitred_bar(&self, planes: [(Point3, Vector3); 2], ends: [Option<Source>; 2]) -> Option<Solid> {
        let stock = Feature::Stock.at(self.line);
        let source = |facet| match facet {
            Facet::Bottom => ends[0].unwrap_or(stock),
            Facet::Top => ends[1].unwrap_or(stock),
            Facet::Side { .. } => stock,
        };
        (!self.overhangs).then(|| Solid::truncated_prism(&ALONG_X, &self.contours, planes, source).ok())?
    }

    /// The least and greatest value of `lean`·(Y, Z) over the section.
    pub fn extremes(&self, lean: [f64; 2]) -> [f64; 2] {
        let direction = Vector3::new(lean[0], lean[1], 0.0);
        let points = self.contours[0].segments.iter().flat_map(|segment| {
            let (curve, range) = segment.lifted(&Frame::WORLD, 0.0);
            curve.turning_points(range, direction).into_iter().chain([range[0]]).map(move |t| curve.point(t))
        });
        let values =
            points.map(|point| point.sup(&self.bounds.min).inf(&self.bounds.max).coords.dot(&direction));
        values.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)])
    }

    pub fn wall_of(&self, view: View) -> Option<usize> {
        self.walls.iter().position(|wall| wall.views.contains(&view))
    }

    /// The walls that run through this one.
    pub fn crossing(&self, wall: &Wall) -> impl Iterator<Item = &Wall> + Clone {
        let axis = wall.axis;
        self.walls.iter().filter(move |other| other.axis != axis)
    }

    /// Whether a wall thins toward its toes.
    pub fn tapers(&self, wall: &Wall) -> bool {
        wall.axis == 0 && self.flange_slope > 0.0
    }

    /// A wall's two surfaces at one place across it, without the radii.
    pub fn span_at(&self, wall: &Wall, across: f64) -> [f64; 2] {
        let Some(web) = self.crossing(wall).next().filter(|_| self.tapers(wall)) else { return wall.span };
        let across = across.clamp(self.bounds.min.y, self.bounds.max.y);
        let from_web = (web.span[0] - across).max(across - web.span[1]).max(0.0);
        Wall { span: wall.thickest, ..*wall }.grown_inward(-self.flange_slope * from_web)
    }

    /// The fillets between its walls.
    pub(super) fn fillets(&self) -> Vec<Fillet> {
        // Each surface of a wall that faces into the section, as the wall and the way it faces.
        let inner_surfaces = |axis: usize| {
            let walls = self.walls.iter().enumerate().filter(move |(_, wall)| wall.axis == axis);
            let surfaces = walls
                .flat_map(|(place, wall)| [(place, wall.thickest[0], -1.0), (place, wall.thickest[1], 1.0)]);
            let inside = self.bounds.min[axis] + COINCIDENT..self.bounds.max[axis] - COINCIDENT;
            surfaces.filter(move |(_, level, _)| self.fillet > 0.0 && inside.contains(level))
        };
        let junction_strip = |wall: usize, facing: f64| {
            let ([low, high], reach) = (self.walls[wall].thickest, self.junction_reach);
            if facing > 0.0 { [low, high + reach] } else { [low - reach, high] }
        };
        let mut fillets = Vec::new();
        for (flange, y, facing_y) in inner_surfaces(0) {
            for (web, z, facing_z) in inner_surfaces(1) {
                let (toe_y, toe_z) = (y + facing_y * self.fillet, z + facing_z * self.fillet);
                let region =
                    Contour::polygon(&[(y, z), (toe_y, z), (y, toe_z)].map(|(y, z)| Point2::new(y, z)));
                fillets.push(Fillet {
                    walls: [flange, web],
                    junction_strips: [junction_strip(web, facing_z), junction_strip(flange, facing_y)],
                    region: if facing_y == facing_z { region } else { region.reversed() },
                });
            }
        }
        fillets
    }

    /// How far a tool for `wall` may run on below and above its slab to pass `skirt` more steel,
    /// without nearing the wall opposite.
    pub fn reach(&self, wall: &Wall, skirt: f64) -> [f64; 2] {
        let limits = [wall.span[0] - self.bounds.min[wall.axis], self.bounds.max[wall.axis] - wall.span[1]];
        let opposite = self.walls.iter().find(|other| other.axis == wall.axis && other.span != wall.span);
        let gap = opposite
            .map_or(f64::MAX, |other| (other.span[0] - wall.span[1]).max(wall.span[0] - other.span[1]));
        limits.map(|room| if room <= COINCIDENT { OVERRUN } else { (skirt + OVERRUN).min(gap / 2.0) })
    }

    /// Whether a stretch across `wall` keeps clear of every other wall, fillet and lip.
    pub fn is_clear(&self, wall: &Wall, [low, high]: [f64; 2]) -> bool {
        self.crossing(wall)
            .all(|other| high < other.thickest[0] - self.fillet || other.thickest[1] + self.fillet < low)
            && (wall.axis == 1 || self.lips_from.is_none_or(|from| high < from))
    }

    /// Whether each wall is a plain slab as the header has it, with nothing but fillets beside it.
    pub fn has_plain_walls(&self) -> bool {
        self.lips_from.is_none()
            && self.flange_slope == 0.0
            && self.junction_reach >= self.fillet
            && self.walls.iter().all(|wall| wall.drawn == wall.span && wall.thickest == wall.span)
    }
}
