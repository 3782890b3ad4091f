//! The figures of the design codes.

use super::finding::SLACK;
use super::{Code, Shop};

/// A least value, and where it comes from.
pub(super) struct Least {
    pub value: f64,
    /// In a form that follows "needs 26 mm".
    pub basis: &'static str,
}

const SHOP: &str = "in this shop";
const INCH: f64 = 25.4;

/// AISC's metric bolts: the standard hole, the bolt and its least edge distance.
const METRIC_BOLTS: [[f64; 3]; 8] = [
    [14.0, 12.0, 18.0],
    [18.0, 16.0, 22.0],
    [22.0, 20.0, 26.0],
    [24.0, 22.0, 28.0],
    [27.0, 24.0, 30.0],
    [30.0, 27.0, 34.0],
    [33.0, 30.0, 38.0],
    [39.0, 36.0, 46.0],
];

/// The same for inch bolts, in sixteenths. From 1 inch on, the hole was widened by one in 2016.
const INCH_BOLTS: [[f64; 3]; 10] = [
    [9.0, 8.0, 12.0],
    [11.0, 10.0, 14.0],
    [13.0, 12.0, 16.0],
    [15.0, 14.0, 18.0],
    [17.0, 16.0, 20.0],
    [18.0, 16.0, 20.0],
    [19.0, 18.0, 24.0],
    [20.0, 18.0, 24.0],
    [21.0, 20.0, 26.0],
    [22.0, 20.0, 26.0],
];

/// The bolt that AISC puts in a hole, with its edge distance.
fn aisc_bolt(hole: f64) -> (f64, Least) {
    const TABLE: &str = "under AISC 360-22 J3.5";
    let inch = INCH_BOLTS.iter().map(|row| row.map(|sixteenths| sixteenths * INCH / 16.0));
    if let Some([_, bolt, value]) = inch.into_iter().find(|row| (row[0] - hole).abs() <= 2.0 * SLACK) {
        return (bolt, Least { value, basis: "by AISC practice for inch bolts" });
    }
    let [smallest, ..] = METRIC_BOLTS;
    match METRIC_BOLTS.into_iter().find(|row| hole <= row[0] + SLACK) {
        Some(_) if hole < smallest[1] => {
            let scale = hole / smallest[0];
            (
                smallest[1] * scale,
                Least { value: smallest[2] * scale, basis: "in proportion to AISC's smallest bolt" },
            )
        }
        Some([_, bolt, value]) => (bolt, Least { value, basis: TABLE }),
        None => (hole - 3.0, Least { value: 1.25 * (hole - 3.0), basis: TABLE }),
    }
}

/// From an edge to a hole's centre, or to the nearest point of a slot's axis.
pub(super) fn edge_distance(shop: &Shop, hole: f64, slot_length: f64, points_at_edge: bool) -> Least {
    let is_slot = slot_length > SLACK;
    match (shop.limits.edge_distance_ratio, shop.code) {
        (Some(ratio), _) => Least { value: ratio * hole, basis: SHOP },
        (None, Code::En) => {
            Least { value: if is_slot { 1.5 } else { 1.2 } * hole, basis: "under EN 1993-1-8 Table 3.3" }
        }
        (None, Code::Aisc) => {
            let (bolt, least) = aisc_bolt(hole);
            if !(is_slot && points_at_edge) {
                return least;
            }
            // No short slot is more than 10 mm longer than its bolt.
            let increment = match hole + slot_length - bolt {
                excess if excess > 10.0 + SLACK => 0.75 * bolt,
                _ if bolt <= 24.0 => 3.0,
                _ => 5.0,
            };
            // The code measures from the slot's middle.
            Least { value: least.value + increment - slot_length / 2.0, ..least }
        }
    }
}

/// Between the centres of two holes: the least, and what is better.
pub(super) fn spacing(shop: &Shop, holes: [f64; 2]) -> [Least; 2] {
    let mean = (holes[0] + holes[1]) / 2.0;
    let both = match (shop.limits.hole_spacing_ratio, shop.code) {
        (Some(ratio), _) => [(ratio * mean, SHOP); 2],
        (None, Code::En) => [
            (2.2 * mean, "under EN 1993-1-8 Table 3.3"),
            (2.4 * mean, "across the load under EN 1993-1-8 Table 3.3"),
        ],
        (None, Code::Aisc) => {
            let bolt = (aisc_bolt(holes[0]).0 + aisc_bolt(holes[1]).0) / 2.0;
            [
                (bolt * 8.0 / 3.0, "by AISC practice"),
                (3.0 * bolt, "for the spacing that AISC 360-22 J3.4 prefers"),
            ]
        }
    };
    both.map(|(value, basis)| Least { value, basis })
}

/// No spacing is more than this many hole diameters.
pub(super) fn widest_spacing(shop: &Shop) -> f64 {
    shop.limits.hole_spacing_ratio.unwrap_or(if shop.code == Code::En { 2.4 } else { 3.0 })
}

pub(super) fn corner_radius(shop: &Shop) -> f64 {
    shop.limits.corner_radius.unwrap_or(if shop.code == Code::En { 5.0 } else { 10.0 })
}

pub(super) fn ligament(shop: &Shop, thickness: f64) -> f64 {
    shop.limits.ligament.max(shop.limits.ligament_ratio * thickness)
}

/// The greatest thickness of each column, then the least inner radius for each class of steel.
const BEND_RADII: [[f64; 4]; 11] = [
    [3.0, 3.0, 4.0, 5.0],
    [4.0, 5.0, 5.0, 6.0],
    [5.0, 6.0, 8.0, 8.0],
    [6.0, 8.0, 10.0, 10.0],
    [8.0, 12.0, 16.0, 16.0],
    [10.0, 16.0, 20.0, 20.0],
    [12.0, 20.0, 25.0, 25.0],
    [14.0, 25.0, 28.0, 32.0],
    [16.0, 28.0, 32.0, 36.0],
    [18.0, 36.0, 40.0, 45.0],
    [20.0, 40.0, 45.0, 50.0],
];

/// The least inner radius of a cold bend.
pub(super) fn bend_radius(shop: &Shop, grade: &str, thickness: f64, degrees: f64) -> f64 {
    if let Some(ratio) = shop.limits.bend_radius_ratio {
        return ratio * thickness;
    }
    let ([first, .., last], class) = (BEND_RADII, strength_class(grade));
    let column =
        BEND_RADII.iter().position(|row| thickness <= row[0] + SLACK).unwrap_or(BEND_RADII.len() - 1);
    let radius = match BEND_RADII.get(column + usize::from(degrees.abs() > 120.0 + SLACK)) {
        Some(row) => row[class],
        // The table's last steps are of about an eighth.
        None => last[class] * 1.125,
    };
    radius * (thickness / thickness.clamp(first[0], last[0]))
}

/// 1 for a tensile strength up to 390 N/mm², 2 up to 490, and 3 above. An unknown grade is given 1.
fn strength_class(grade: &str) -> usize {
    let grade: String = grade.to_uppercase().chars().filter(char::is_ascii_alphanumeric).collect();
    let names = [("ST44", 2), ("A36", 2), ("ST52", 3), ("A572", 3), ("A992", 3), ("A588", 3), ("A514", 3)];
    if let Some(&(_, class)) = names.iter().find(|(name, _)| grade.contains(name)) {
        return class;
    }
    // Most names hold the yield strength: S355J2, Q235B, C345, 350W.
    let number = grade.split(|c: char| !c.is_ascii_digit()).find(|digits| digits.len() == 3);
    match number.and_then(|digits| digits.parse().ok()).unwrap_or(0) {
        ..250 => 1,
        250..=320 => 2,
        _ => 3,
    }
}
