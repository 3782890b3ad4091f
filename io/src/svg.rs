//! Tool paths as SVG drawings, seen from +Z at full size.

use std::fmt::Write;
use steelkern_brep::Solid;
use steelkern_kernel::{Bounds, Frame, Point3, Segment};
use steelkern_part::toolpath::{Milling, Outlines, WirePath, Zone};

/// How closely the part's curved edges are drawn, in mm.
const CHORD: f64 = 0.01;

/// A part with its own contours.
pub fn outlines(solid: &Solid, outlines: &Outlines) -> Vec<u8> {
    let contours = outlines.contours.iter().map(|(contour, _)| ("path", contour.segments.clone()));
    draw(solid, &Frame::WORLD, contours.collect(), &outlines.zones, 0.0)
}

/// A part with the path of an end mill's centre, and the band that the tool sweeps.
pub fn milling(solid: &Solid, milling: &Milling) -> Vec<u8> {
    let rounds = |class| {
        milling.rounds.iter().map(move |round| {
            let plunge = Segment::line(round.entry, round.entry);
            (class, if round.moves.is_empty() { vec![plunge] } else { round.moves.clone() })
        })
    };
    draw(
        solid,
        &Frame::WORLD,
        rounds("swept").chain(rounds("path")).collect(),
        &milling.zones,
        milling.diameter,
    )
}

/// A part with the wire's path on the upper plane, and dashed on the lower. Passes in another
/// frame than the first are left out.
pub fn wire(solid: &Solid, path: &WirePath) -> Vec<u8> {
    let frame = path.passes.first().map_or(Frame::WORLD, |pass| pass.frame);
    let passes = path.passes.iter().filter(|pass| pass.frame == frame);
    let rails = passes.flat_map(|pass| {
        [("lower", 0), ("path", 1)]
            .map(|(class, level)| (class, pass.moves.iter().map(|step| step.rails[level]).collect()))
    });
    draw(solid, &frame, rails.collect(), &path.zones, 0.0)
}

fn draw(
    solid: &Solid,
    frame: &Frame,
    paths: Vec<(&str, Vec<Segment>)>,
    zones: &[Zone],
    tool: f64,
) -> Vec<u8> {
    let solid = solid.placed(&frame.inverse());
    let bounds = paths
        .iter()
        .flat_map(|path| &path.1)
        .fold(solid.bounds(), |all: Bounds, segment| all.union(&segment.bounds()));
    let pen = bounds.size().xy().norm() / 800.0;
    let bounds = bounds.inflated(tool / 2.0 + 20.0 * pen);
    let (width, height) = (bounds.size().x, bounds.size().y);
    // SVG's y runs down.
    let at = |point: Point3| format!("{:.3} {:.3}", point.x, -point.y + 0.0);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.3}mm\" height=\"{height:.3}mm\" viewBox=\"{:.3} {:.3} {width:.3} {height:.3}\" \
         fill=\"none\" stroke-width=\"{pen:.4}\" stroke-linecap=\"round\" stroke-linejoin=\"round\" style=\"background:#fff\">\n",
        bounds.min.x, -bounds.max.y
    );
    svg += "<path class=\"part\" stroke=\"#222\" d=\"";
    for edge in solid.edges() {
        for (i, t) in edge.chord_parameters(CHORD).into_iter().enumerate() {
            let _ = write!(svg, "{}{}", if i == 0 { "\nM" } else { "L" }, at(edge.curve.point(t)));
        }
    }
    svg += "\"/>\n";
    for (class, segments) in paths.iter().filter(|path| !path.1.is_empty()) {
        let style = match *class {
            "swept" => format!("stroke-opacity=\"0.15\" stroke-width=\"{tool}\""),
            "lower" => format!("stroke-dasharray=\"{:.4}\"", 4.0 * pen),
            _ => String::new(),
        };
        let _ = write!(
            svg,
            "<path class=\"{class}\" stroke=\"#0b62c4\" {style} d=\"M{}",
            at(Frame::WORLD.lift(segments[0].start, 0.0))
        );
        for segment in segments {
            let (end, radius, sweep) =
                (at(Frame::WORLD.lift(segment.end, 0.0)), segment.radius(), segment.sweep());
            let [is_long, is_clockwise] = [sweep.abs() > std::f64::consts::PI, sweep < 0.0].map(u8::from);
            let _ = if sweep == 0.0 {
                write!(svg, "\nL{end}")
            } else {
                write!(svg, "\nA{radius:.4} {radius:.4} 0 {is_long} {is_clockwise} {end}")
            };
        }
        svg += "\"/>\n";
    }
    for zone in zones {
        let (centre, title) = (frame.local_point(zone.position), quick_xml::escape::escape(&zone.message));
        let _ = writeln!(
            svg,
            "<circle class=\"zone\" cx=\"{:.3}\" cy=\"{:.3}\" r=\"{:.3}\" stroke=\"#d1242f\" fill=\"#d1242f\" fill-opacity=\"0.15\"><title>{title}</title></circle>",
            centre.x,
            -centre.y,
            8.0 * pen
        );
    }
    (svg + "</svg>\n").into_bytes()
}
