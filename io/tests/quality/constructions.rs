//! Each operation, on figures whose result is plain to see.

use crate::{assert_near, named, read};
use steelkern_part::inspect::Element;

/// Points of the planes x = 1, y = 2 and z = 3, and some others.
const INPUTS: &str = "\
PT,X1,1,9,3,1,0,0\nPT,X2,1,5,3,1,0,0\nPT,X3,1,5,8,1,0,0
PT,Y1,7,2,3,0,1,0\nPT,Y2,4,2,3,0,1,0\nPT,Y3,4,2,9,0,1,0
PT,Z1,4,6,3,0,0,1\nPT,Z2,8,6,3,0,0,1\nPT,Z3,8,7,3,0,0,1
PT,EVEN,1,8,3,1,0,0\nPLN,Z,50,50,3,0,0,1\nLN,SLANT,0,0,0,1,2,3\nLN,FLAT,9,2,3,1,0,0
PT,C1,6,2,3\nPT,C2,4,6,3\nPT,C3,-3,5,3\nPT,C4,1,7,3
";

fn result(keyword: &str, operation: &str) -> Element {
    named(&read(&format!("{INPUTS}OPR,R,{operation}\n{keyword},R")).plan.evaluated().0, "R").clone()
}

#[test]
fn points() {
    let corners = [
        "CUT,2,SLANT,Z",
        "CUT,2,Z,SLANT",
        "CUT,2,SLANT,FLAT",
        "CORN,3,X3,Y3,Z",
        "CORN2,2,X1,Y1",
        "CORN2,2,EVEN,Y1",
        "CORN3,3,X3,Y3,Z3",
        "CORN4,4,X1,X2,Y1,Y2",
        "CORN9,9,X1,X2,X3,Y1,Y2,Y3,Z1,Z2,Z3",
        "MOVE,4,X1,0,-7,0",
        "mov,4,y1,-6,0,0",
    ];
    let others = [
        ("SYM,2,X1,Y1", [4.0, 5.5, 3.0]),
        ("SYM1_X,1,Z1", [0.0, 6.0, 3.0]),
        ("SYM1_Y,1,Z1", [4.0, 0.0, 3.0]),
        ("SYM1_Z,1,Z1", [4.0, 6.0, 0.0]),
        ("PROJ,2,Y3,Z", [4.0, 2.0, 3.0]),
    ];
    for (operation, expected) in corners.map(|corner| (corner, [1.0, 2.0, 3.0])).into_iter().chain(others) {
        println!("{operation}");
        assert_near(result("PT-C", operation).origin.iter(), &expected);
    }
}

#[test]
fn fits_and_sizes() {
    let circle = result("CIR-C", "CIR,4,C1,C2,C3,C4");
    assert_near(circle.origin.iter().chain(&circle.sizes[0]), &[1.0, 2.0, 3.0, 10.0]);
    assert_near(&result("LN-C", "LN,2,X2,Y2").vector, &[0.5_f64.sqrt(), -0.5_f64.sqrt(), 0.0]);
    assert_near(&result("PLN-C", "PLN,3,Z1,Z2,Z3").vector, &[0.0, 0.0, 1.0]);
    assert_near(&result("DIST-C", "DIST,2,Y1,Z1").sizes[0], &[5.0]);
    assert_near(&result("DIST-C", "VWG_DIST-PT-PLN,2,Y3,Z1").sizes[0], &[6.0]);
    assert_near(&result("ANG-C", "ANG,2,SLANT,FLAT").sizes[0], &[14_f64.sqrt().recip().acos().to_degrees()]);
}

#[test]
fn what_has_no_result_says_why() {
    let faults = [
        ("CUT,2,FLAT,Z", "parallel"),
        ("PLN,3,X1,X2,EVEN", "in a row"),
        ("CORN4,4,X1,X2,Y3,Z1", "not in one plane"),
        ("SYM,2,X1,LATER", "does not come before"),
        ("SYM,1,X1", "does not take 1"),
        ("PROJ,2,X1,C1", "has no vector"),
        ("SYM,2,X1,X2", "is stated 7.681 away"),
    ];
    for (operation, words) in faults {
        let (_, warnings) = read(&format!("{INPUTS}OPR,R,{operation}\nPT-C,R,0,0,0")).plan.evaluated();
        assert!(warnings.iter().any(|warning| warning.message.contains(words)), "{operation}: {warnings:?}");
    }
}
