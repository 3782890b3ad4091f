//! Marks, tolerances and camber.

use crate::*;
use approx::assert_relative_eq;
use steelkern_kernel::{Point2, Point3, Vector3};
use steelkern_part::{Bend, Camber, Inscription, LengthTolerance, Mark, Trace, TraceKind};

#[test]
fn text_lies_on_the_surface_that_its_view_shows() {
    let mut part = bar(Family::I);
    for view in [View::Front, View::Rear, View::Top] {
        let mut text = Inscription::default();
        (text.view, text.at, text.angle) = (view, Point2::new(100.0, 80.0), 90.0);
        part.inscriptions.push(text);
    }
    let expected = [
        ([100.0, 80.0, 53.0], Vector3::y(), Vector3::z()),
        ([100.0, 80.0, 47.0], Vector3::y(), -Vector3::z()),
        ([100.0, 200.0, 80.0], Vector3::z(), Vector3::y()),
    ];
    let found = built(&part).marks(&part).into_iter().map(|mark| match mark {
        Mark::Text { at, .. } => (at.origin.into(), at.x, at.z),
        other => panic!("{other:?}"),
    });
    assert_eq!(found.collect::<Vec<([f64; 3], _, _)>>(), expected);
}

#[test]
fn a_powder_line_follows_a_bend() {
    let mut part = plate(Vec::new());
    part.bends.push(Bend::new([Point2::new(120.0, 0.0), Point2::new(120.0, 100.0)], 90.0, Some(15.0)));
    part.traces.push(Trace::new(View::Front, TraceKind::Powder, corners(&[(10.0, 50.0), (190.0, 50.0)])));
    part.tolerance = Some(LengthTolerance { max: 1.0, min: -2.0 });
    let [Mark::Line { path, .. }, Mark::Tolerance { between, .. }] = &built(&part).marks(&part)[..] else {
        panic!("other marks")
    };
    let last = path[path.len() - 1];
    assert_relative_eq!(last.origin, Point3::new(135.0 - 5.0 * PI, 50.0, 95.0 - 5.0 * PI), epsilon = 1e-9);
    assert_relative_eq!(last.z, -Vector3::x(), epsilon = 1e-12);
    assert_relative_eq!(between[1].x - between[0].x, 145.0 - 5.0 * PI, epsilon = 1e-9);
}

#[test]
fn a_point_of_an_unrolled_view_lies_on_the_tube() {
    let tube = Part::new(Stock::profile(Family::RoundTube, 500.0, [100.0, 100.0, 5.0, 5.0, 0.0]));
    let placed = built(&tube).place(View::Front, &[Point2::new(7.0, 50.0 * PI)]).unwrap();
    assert_relative_eq!(placed[0].origin, Point3::new(7.0, 50.0, 100.0), epsilon = 1e-9);
}

#[test]
fn camber_bows_the_mesh_into_a_parabola_only_on_request() {
    let mut part = plate(Vec::new());
    part.cambers.push(Camber::new(View::Front, vec![Point2::new(100.0, 8.0)]));
    let built = assert_volume(&part, PLATE);
    assert_eq!(built.mesh(0.05, false).unwrap().triangles().len(), 12);
    let mesh = built.mesh(0.05, true).unwrap();
    let corners = mesh
        .triangles()
        .iter()
        .map(|triangle| triangle.map(|corner| mesh.positions()[corner as usize].coords));
    assert_relative_eq!(
        corners.clone().map(|[a, b, c]| a.dot(&b.cross(&c)) / 6.0).sum::<f64>(),
        PLATE,
        max_relative = 1e-3
    );
    let bow = |x: f64| 8.0 * (1.0 - (x / 100.0 - 1.0).powi(2));
    for [a, b, c] in corners.filter(|[a, b, c]| [a, b, c].iter().all(|p| (p.y - bow(p.x)).abs() < 1e-9)) {
        let middle = (a + b + c) / 3.0;
        assert!((middle.y - bow(middle.x)).abs() <= 0.05);
    }
    assert_relative_eq!(mesh.positions().iter().map(|p| p.y).fold(0.0, f64::max), 108.0, epsilon = 1e-9);
}
