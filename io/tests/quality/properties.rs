//! What holds for the table of any part.

use crate::built;
use proptest::prelude::*;
use steelkern_brep::{FaceId, Locator};
use steelkern_io::caq;
use steelkern_kernel::strategies::{frame, seeded};
use steelkern_kernel::{Frame, Point3, Surface, Vector2};
use steelkern_part::inspect::{self, Element, Kind, Method, Plan, Status, face_names};
use steelkern_part::{Built, Feature, Part, strategies};

/// A few times the rounding of a table's positions.
const NEAR: f64 = 3e-4;

fn table(part: &Part, built: &Built) -> Plan {
    let (plan, _) = inspect::plan(part, built, &inspect::Options::default());
    caq::read(&caq::write(part, &plan).bytes, None).unwrap().plan
}

fn is_hole(element: &Element) -> bool {
    matches!(element.kind, Kind::Circle | Kind::Slot | Kind::Cylinder | Kind::Cone)
}

/// How far a point is from the side of the hole that an element describes.
fn gap(hole: &Element, point: Point3) -> f64 {
    let frame = match hole.kind {
        Kind::Slot => Frame::from_zx(hole.origin, hole.vector, hole.second),
        _ => Frame::about(hole.origin, hole.vector),
    };
    let (local, size) = (frame.local_point(point), hole.sizes[0].unwrap());
    let (core, radius) = match hole.kind {
        Kind::Slot => {
            let radius = hole.corner_radius.unwrap_or(size / 2.0);
            (Vector2::new(hole.sizes[1].unwrap() / 2.0 - radius, size / 2.0 - radius), radius)
        }
        // Above the wall, a countersink clears a fillet at its full diameter.
        Kind::Cone => {
            (Vector2::zeros(), (hole.apex.unwrap() - local.z.max(0.0)) * (size / 2.0).to_radians().tan())
        }
        _ => (Vector2::zeros(), size / 2.0),
    };
    ((local.xy().coords.abs() - core).sup(&Vector2::zeros()).norm() - radius).abs()
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn every_feature_lies_on_the_solid(part in strategies::part()) {
        let built = built(&part);
        let (solid, plan, locator) = (&built.solid, table(&part, &built), Locator::new(&built.solid));
        let names: Vec<String> = face_names(&part, &built).iter().map(ToString::to_string).collect();
        let holds = |face: FaceId, point: Point3| {
            solid.surface(face).touches(point, NEAR) && (locator.face_contains(face, point) || locator.on_rim(face, point, NEAR))
        };
        for element in plan.elements.iter().filter(|element| element.construction.is_none()) {
            let name = if element.face.is_empty() { &element.name } else { &element.face };
            let mut faces = solid.face_ids().filter(|face| &names[face.index()] == name || element.kind == Kind::Line);
            if !is_hole(element) {
                let inward = |face: FaceId| -solid.normal(face, element.origin).dot(&element.vector);
                let least = match element.kind {
                    Kind::Line => -NEAR,
                    _ if element.name.starts_with("LENGTH") => -1.0,
                    Kind::EdgePoint => 0.0,
                    _ => 1.0 - NEAR,
                };
                prop_assert!(faces.any(|face| holds(face, element.origin) && inward(face) >= least), "{element:?}");
                continue;
            }
            prop_assert!(solid.surfaces().iter().any(|surface| surface.touches(element.origin, NEAR)), "{element:?}");
            // A hole that runs into a flange ends there in flats. A slot's arcs fix its shape.
            let is_side = |face: &FaceId| !matches!(solid.surface(*face), Surface::Plane(_));
            let rim: Vec<Point3> = faces.filter(is_side).flat_map(|face| solid[face].coedges()).map(|coedge| solid[coedge.edge].at(0.3).0).collect();
            prop_assert!(rim.iter().any(|point| (point - element.origin).dot(&element.vector) > NEAR), "{element:?}");
            // One that a bend deforms has a tolerance on its position alone.
            let is_deformed = element.tolerance == "T_POSITION" && !part.bends.is_empty();
            prop_assert!(is_deformed || rim.iter().all(|&point| gap(element, point) < NEAR), "{element:?}");
        }
        for face in solid.face_ids().filter(|&face| matches!(Feature::of(solid[face].source), Feature::Hole(_))) {
            prop_assert!(plan.elements.iter().any(|element| element.name == names[face.index()]), "{}", names[face.index()]);
        }
        let length = crate::named(&plan.elements, "LENGTH").sizes[0].unwrap();
        prop_assert!((length - solid.bounds().size().x).abs() < NEAR);
        prop_assert_eq!((plan.targets.len(), plan.evaluated().1), (6, vec![]));
    }

    #[test]
    fn in_any_frame_a_displaced_hole_fails_alone(
        part in strategies::part(),
        which in any::<prop::sample::Index>(),
        machine in frame(5000.0),
        shift in frame(0.0),
    ) {
        let nominal = table(&part, &built(&part));
        let mut measured = nominal.clone();
        let mut holes: Vec<&mut Element> = measured.elements.iter_mut().filter(|element| is_hole(element)).collect();
        let mut displaced = Vec::new();
        if !holes.is_empty() {
            let hole = which.get_mut(&mut holes);
            hole.origin += shift.z * 3.0;
            displaced.push(hole.name.clone());
        }
        measured.elements.iter_mut().for_each(|element| *element = element.placed(&machine));
        let measured = caq::read(&caq::Table::from(&measured).to_bytes(), None).unwrap().plan;
        for method in [Method::ThreeTwoOne, Method::Rps, Method::BestFit] {
            let report = inspect::compare(&nominal, &measured, Some(method)).unwrap();
            prop_assert_eq!(report.names(Status::Out).chain(report.names(Status::Missing)).collect::<Vec<_>>(), displaced.clone());
            prop_assert_eq!(report.method, method);
        }
    }
}
