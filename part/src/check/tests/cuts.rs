use super::*;
use Rule::*;

/// A notch in the top right corner, rounded by `radius`.
fn notched(radius: f64) -> Part {
    let points = [
        (0.0, 0.0),
        (400.0, 0.0),
        (400.0, 100.0),
        (300.0 + radius, 100.0),
        (300.0, 100.0 + radius),
        (300.0, 200.0),
        (0.0, 200.0),
    ];
    let mut outline = contour(Front, &points);
    outline.corners[3].radius = -radius;
    plate(10.0).outlined(outline)
}

#[test]
fn inner_corner_radius() {
    straddles(InnerCornerRadius, [5.0, 4.99], notched, (Warning, 4.99, 5.0));
    let sharp = straddles(InnerCornerRadius, [5.0, 0.0], notched, (Warning, 0.0, 5.0));
    assert_eq!((sharp.position, sharp.faces.len()), (Some(Point3::new(300.0, 100.0, 5.0)), 2));
    straddles_in(
        &shop(|shop| shop.code = Code::Aisc),
        InnerCornerRadius,
        [10.0, 9.99],
        notched,
        (Warning, 9.99, 10.0),
    );
}

#[test]
fn a_slight_turn_is_no_corner() {
    let part = |degrees: f64| {
        let kink = 200.0 - 200.0 * (degrees / 2.0).to_radians().tan();
        plate(10.0).outlined(contour(
            Front,
            &[(0.0, 0.0), (400.0, 0.0), (400.0, 200.0), (200.0, kink), (0.0, 200.0)],
        ))
    };
    straddles(InnerCornerRadius, [30.0, 30.1], part, (Warning, 0.0, 5.0));
}

#[test]
fn round_openings_blind_floors_and_the_sections_own_corners_are_not_re_entrant() {
    let circle = Outline::new(Front, [96.0, 104.0].map(|x| Corner::new(x, 100.0).with_radius(4.0)).into());
    let blind = Hole { depth: 4.0, ..Hole::new(Front, 200.0, 100.0, 8.0) };
    assert_eq!(found(&plate(10.0).opened(circle).holed(blind), InnerCornerRadius), []);
    for radius in [0.0, 3.0] {
        assert_clean(&bar(Family::I, radius));
    }
    let square = Hole {
        slot: Some(Slot { width: 50.0, height: 50.0, angle: 20.0 }),
        ..Hole::new(Front, 150.0, 50.0, 0.0)
    };
    assert_eq!(found(&plate(10.0).holed(square), InnerCornerRadius).len(), 4);
}

#[test]
fn thin_ligament_between_contours() {
    let window = |y| plate(10.0).opened(rectangle(Front, [100.0, 200.0], [y, 100.0]));
    straddles(ThinLigament, [3.0, 2.99], window, (Warning, 2.99, 3.0));
    let circle = |y: f64| {
        Outline::new(Front, [60.0, 140.0].map(|x| Corner::new(x, 40.0 + y).with_radius(40.0)).into())
    };
    straddles(ThinLigament, [3.0, 2.99], |y| plate(10.0).opened(circle(y)), (Warning, 2.99, 3.0));
    straddles(ThinLigament, [3.0, 0.0], |y| plate(10.0).opened(circle(y)), (Warning, 0.0, 3.0));
    let waist = |y| {
        plate(10.0)
            .outlined(contour(Front, &[(0.0, 0.0), (400.0, 0.0), (400.0, 200.0), (200.0, y), (0.0, 200.0)]))
    };
    straddles(ThinLigament, [3.0, 2.99], waist, (Warning, 2.99, 3.0));
}

#[test]
fn a_tip_a_slit_and_a_thin_wall_are_no_ligaments() {
    let tip = [(0.0, 0.0), (395.0, 0.0), (400.0, 0.0), (400.0, 1.0), (395.0, 2.0), (0.0, 100.0)];
    assert_eq!(found(&plate(10.0).outlined(contour(Front, &tip)), ThinLigament), []);
    assert_eq!(found(&plate(10.0).opened(rectangle(Front, [100.0, 200.0], [99.0, 100.0])), ThinLigament), []);
    assert_clean(&Part::new(Stock::profile(Family::U, 500.0, [100.0, 50.0, 1.5, 1.5, 2.0])));
}

#[test]
fn bevel_angle() {
    let part = |angle| {
        let mut outline = rectangle(Front, [0.0, 400.0], [0.0, 200.0]);
        outline.corners[1].bevels.push(Bevel { angle, root: 2.0 });
        plate(10.0).outlined(outline)
    };
    assert_eq!(straddles(BevelAngle, [45.0, 45.01], part, (Warning, 45.01, 45.0)).line.0, 31);
    let stated = shop(|shop| (shop.torch.max_bevel, shop.torch.is_stated) = (50.0, true));
    straddles_in(&stated, BevelAngle, [-50.0, -50.01], part, (Error, 50.01, 50.0));
    let mitred = |angle| plate(10.0).with(|part| part.stock.mitres[0].flange = angle);
    straddles(BevelAngle, [45.0, 45.01], mitred, (Warning, 45.01, 45.0));
}

#[test]
fn saw_angle() {
    let mitred = |family| move |angle| bar(family, 15.0).with(|part| part.stock.mitres[1].web = angle);
    for family in [Family::I, Family::RoundTube] {
        straddles(SawAngle, [60.0, 60.02], mitred(family), (Warning, 60.02, 60.0));
    }
    // Two angles make one that is steeper than either.
    let compound =
        |angle| bar(Family::I, 15.0).with(|part| part.stock.mitres[0] = Mitre { web: angle, flange: 45.0 });
    let steepest = 54.8_f64.to_radians().tan().hypot(1.0).atan().to_degrees();
    straddles(SawAngle, [54.7, 54.8], compound, (Warning, steepest, 60.0));
}

#[test]
fn a_mitre_drawn_in_outlines_is_sawn_and_not_bevelled() {
    let part = |degrees: f64| {
        let end = |y: f64| 1000.0 - y * degrees.to_radians().tan();
        let flange = |view, y: f64, bevel| {
            let mut outline = rectangle(view, [0.0, end(y)], [0.0, 150.0]);
            outline.corners[1].bevels.push(bevel);
            outline
        };
        bar(Family::I, 15.0)
            .outlined(contour(Front, &[(0.0, 0.0), (1000.0, 0.0), (end(300.0), 300.0), (0.0, 300.0)]))
            .outlined(flange(Top, 290.0, Bevel { angle: degrees, root: 0.0 }))
            .outlined(flange(Bottom, 0.0, Bevel { angle: -degrees, root: 10.0 }))
    };
    assert_clean(&part(59.0));
    straddles(SawAngle, [60.0, 60.02], part, (Warning, 60.02, 60.0));
}

#[test]
fn part_splits() {
    let slit = |y| plate(10.0).opened(rectangle(Front, [300.0, 320.0], [-5.0, y]));
    let finding = straddles(PartSplits, [199.99, 200.01], slit, (Error, 2.0, 1.0));
    assert!(finding.position.unwrap().x >= 320.0 && finding.message.contains("160000 mm³"), "{finding:?}");
    assert_eq!(found(&slit(210.0), FileDoubt), []);
}
