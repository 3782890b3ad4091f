//! Measured tables against nominal ones.

use crate::{assert_near, named, planned, plate, read};
use steelkern_kernel::{Frame, Point3, Vector3};
use steelkern_part::Slot;
use steelkern_part::inspect::{Element, Kind, Method, Plan, Report, Status, compare};

fn machine() -> Frame {
    Frame::from_xy(
        Point3::new(-700.0, 1200.0, 55.0),
        Vector3::new(-3.0, 1.0, 2.0),
        Vector3::new(0.5, -4.0, 1.0),
    )
    .unwrap()
}

/// The report on a copy of `nominal` that is changed in the part's frame, and then moved.
fn judged(nominal: &Plan, method: Option<Method>, change: impl Fn(&mut Element)) -> Report {
    let mut measured = nominal.clone();
    for element in &mut measured.elements {
        change(element);
        *element = element.placed(&machine());
    }
    measured.elements.retain(|element| !element.name.is_empty());
    measured.targets.iter_mut().for_each(|target| target.at = machine().point(target.at));
    compare(nominal, &measured, method).unwrap()
}

/// What is wrong after a change to one element.
fn faults(name: &str, change: fn(&mut Element)) -> Vec<String> {
    let mut part = plate();
    part.holes[1].slot = Some(Slot { width: 20.0, height: 0.0, angle: 0.0 });
    let report = judged(&planned(&part), None, |element| {
        if element.name == name {
            change(element)
        }
    });
    let checks =
        report.outcomes.iter().flat_map(|outcome| outcome.checks.iter().map(move |check| (outcome, check)));
    let faults = checks.filter(|(_, check)| check.status() != Status::Good).map(|(outcome, check)| {
        format!("{} {} {:.1?}", outcome.nominal.name, check.quantity.name(), check.deviation)
    });
    let faults: Vec<String> = faults.collect();
    assert_eq!(report.passed(), faults.is_empty());
    faults
}

#[test]
fn each_kind_of_fault_is_found_and_no_other() {
    assert_eq!(faults("HOLE_V1", |hole| hole.origin.y += 2.0), [""; 0]);
    assert_eq!(faults("HOLE_V1", |hole| hole.vector = -hole.vector), [""; 0]);
    assert_eq!(
        faults("HOLE_V1", |hole| hole.origin += Vector3::new(2.0, 2.0, 1.0)),
        ["HOLE_V1 position Some(3.0)"]
    );
    assert_eq!(faults("HOLE_V1", |hole| hole.origin.z += 9000.0), ["HOLE_V1 position Some(9000.0)"]);
    assert_eq!(faults("HOLE_V1", |hole| hole.sizes[0] = Some(19.4)), ["HOLE_V1 diameter Some(-0.6)"]);
    assert_eq!(faults("HOLE_V1", |hole| hole.sizes[0] = None), ["HOLE_V1 diameter None"]);
    assert_eq!(
        faults("HOLE_V1", |hole| hole.name.clear()),
        ["HOLE_V1 position None", "HOLE_V1 diameter None"]
    );
    assert_eq!(
        faults("HOLE_V1", |hole| hole.vector = Vector3::new(0.6, 0.0, -0.8)),
        ["HOLE_V1 tilt Some(6.4)"]
    );
    assert_eq!(faults("HOLE_V2", |slot| slot.second = Vector3::y()), ["HOLE_V2 turn Some(31.4)"]);
    assert_eq!(faults("HOLE_V2", |slot| slot.sizes[1] = Some(41.0)), ["HOLE_V2 length Some(1.0)"]);
    assert_eq!(faults("LENGTH", |length| length.sizes[0] = Some(403.0)), ["LENGTH length Some(3.0)"]);
    // The far end, measured elsewhere on its face, and then short.
    assert_eq!(faults("STOCK_6", |end| end.origin.y += 80.0), [""; 0]);
    assert_eq!(
        faults("STOCK_6", |end| end.origin.x -= 3.0),
        ["STOCK_6 profile Some(-3.0)", "LENGTH length Some(-3.0)"]
    );
}

#[test]
fn datums_count_only_along_their_normals() {
    let slide = |point: &mut Element| {
        if point.name.starts_with("DATUM") {
            point.origin += point.vector.cross(&Vector3::new(3.0, 2.0, 1.0));
        }
    };
    for method in [Method::ThreeTwoOne, Method::Rps, Method::BestFit] {
        let motion = judged(&planned(&plate()), Some(method), slide).motion.place(&machine());
        assert_near(motion.point(Point3::new(400.0, 200.0, 10.0)).iter(), &[400.0, 200.0, 10.0]);
    }
}

#[test]
fn a_missing_datum_fails_the_part_but_leaves_the_rest_judged() {
    let report = judged(&planned(&plate()), None, |point| {
        if point.name == "DATUM_A2" {
            point.name.clear()
        }
    });
    assert_eq!((report.method, report.diagnostics.len()), (Method::BestFit, 1));
    assert_eq!(
        report.names(Status::Missing).chain(report.names(Status::Out)).collect::<Vec<_>>(),
        ["DATUM_A2"]
    );
}

#[test]
fn a_mirror_image_is_refused() {
    let nominal = planned(&plate());
    let mut measured = nominal.clone();
    let mirror = Frame { y: -machine().y, ..machine() };
    measured.elements.iter_mut().for_each(|element| *element = element.placed(&mirror));
    assert!(compare(&nominal, &measured, None).unwrap_err().message.contains("mirror image"));
}

#[test]
fn a_foreign_table_aligns_by_its_own_references() {
    let features = "TOL,T,3,0,1\nPLN,A,50,50,0,0,0,1\nLN,B,20,0,5,1,0,0\nPT,C,0,30,5,1,0,0\n\
                    CIR,H1,10,10,0,0,0,1,,5,,,,,,T\nCIR,H2,90,10,0,0,0,1,,5,,,,,,T\nCIR,H3,10,70,0,0,0,1,,5,,,,,,T\n";
    let stretched = |alignment: &str| {
        let nominal = read(&format!("{features}{alignment}")).plan;
        let report = judged(&nominal, None, |hole| {
            if hole.kind == Kind::Circle {
                hole.origin.x *= 1.01
            }
        });
        let measured: Vec<Element> =
            report.outcomes.into_iter().filter_map(|outcome| outcome.measured).collect();
        ["H1", "H2"].map(|name| named(&measured, name).origin.x)
    };
    assert_near(&stretched("ALG,R,321,3\nRFT,A\nRFT,B\nRFT,C"), &[10.1, 90.9]);
    assert_near(
        &stretched("ALG,R,RPS,6\nRFT,H1,Z\nRFT,H2,Z\nRFT,H3,Z\nRFT,H1,Y\nRFT,H2,Y\nRFT,H1,X"),
        &[10.0, 90.8],
    );
    assert_near(&stretched("ALG,R,Bestfit,2\nRFT,H1\nRFT,H2"), &[9.6, 90.4]);
}
