//! Points, frames, curves and ruled surfaces.

use super::parse::{Field, Node, Value};
use crate::limits::{MAX_COORDINATE, MAX_FEATURES};
use std::cell::Cell;
use std::f64::consts::TAU;
use steelkern_kernel::numeric::lerp;
use steelkern_kernel::tolerance::MAX_GAP;
use steelkern_kernel::{BSpline, Frame, Point3, Vector3};
use steelkern_part::Diagnostic;
use steelkern_part::edm::{Rail, Span};

/// How far a trimming point may be off its curve, in mm.
const ON_CURVE: f64 = 0.01;
/// Composite curves nest no deeper, and B-splines have no higher degree.
const MOST: usize = 25;

fn triple(node: Node) -> Result<Vector3, Diagnostic> {
    match node.at(1).each(Field::number)?[..] {
        ref numbers if numbers.iter().any(|number| number.abs() > MAX_COORDINATE) => {
            Err(node.error("is beyond a kilometre"))
        }
        [x, y] => Ok(Vector3::new(x, y, 0.0)),
        [x, y, z] => Ok(Vector3::new(x, y, z)),
        _ => Err(node.at(1).wrong("two or three numbers")),
    }
}

pub(super) fn point(field: Field) -> Result<Point3, Diagnostic> {
    triple(field.node_of("CARTESIAN_POINT")?).map(Point3::from)
}

fn direction(field: Field) -> Result<Vector3, Diagnostic> {
    let node = field.node_of("DIRECTION")?;
    triple(node)?.try_normalize(0.0).ok_or_else(|| node.error("has no length"))
}

pub(super) fn size(field: Field) -> Result<f64, Diagnostic> {
    Some(field.number()?)
        .filter(|size| *size > 0.0 && *size <= MAX_COORDINATE)
        .ok_or_else(|| field.wrong("a positive length up to a kilometre"))
}

pub(super) fn frame(field: Field) -> Result<Frame, Diagnostic> {
    let node = field.node()?;
    let (z, x) = match node.kind() {
        "AXIS2_PLACEMENT_3D" | "AXIS1_PLACEMENT" => {
            (node.at(2).optional(direction)?, node.at(3).optional(direction)?)
        }
        "AXIS2_PLACEMENT_2D" => (None, node.at(2).optional(direction)?),
        _ => return Err(field.wrong("a placement")),
    };
    let (origin, z) = (point(node.at(1))?, z.unwrap_or(Vector3::z()));
    let square = |x: Vector3| (x - z * z.dot(&x)).try_normalize(MAX_GAP);
    let x = x.map_or_else(|| square(Vector3::x()).or(square(Vector3::y())), square);
    Ok(Frame::from_zx(origin, z, x.ok_or_else(|| node.error("has two parallel axes"))?))
}

pub(super) fn is_curve(field: Field) -> bool {
    field.node().is_ok_and(|node| {
        ["CURVE", "POLYLINE", "CIRCLE", "ELLIPSE"].iter().any(|word| node.kind().contains(word))
    })
}

/// How many more points and spans may be read. Curves can share parts, and so far outgrow their file.
pub(super) struct Budget(Cell<usize>);

impl Budget {
    pub fn new() -> Self {
        Self(Cell::new(4 * MAX_FEATURES))
    }

    pub fn spend(&self, node: Node, amount: usize) -> Result<(), Diagnostic> {
        let left = self
            .0
            .get()
            .checked_sub(amount)
            .ok_or_else(|| node.error("makes the program larger than the limit"))?;
        self.0.set(left);
        Ok(())
    }

    pub fn rail(&self, field: Field) -> Result<Rail, Diagnostic> {
        self.nested(field, 0)
    }

    fn nested(&self, field: Field, depth: usize) -> Result<Rail, Diagnostic> {
        let node = field.node()?;
        self.spend(node, 1)?;
        let spans = match node.kind() {
            "COMPOSITE_CURVE" if depth > MOST => {
                return Err(node.error("is nested too deeply, or holds itself"));
            }
            "COMPOSITE_CURVE" => {
                let parts = node.at(1).each(|segment| {
                    let segment = segment.node_of("COMPOSITE_CURVE_SEGMENT")?;
                    let rail = self.nested(segment.back(1), depth + 1)?;
                    Ok(if segment.back(2).is("F") {
                        rail.iter().rev().map(|(span, line)| (span.reversed(), *line)).collect()
                    } else {
                        rail
                    })
                });
                return Ok(parts?.concat());
            }
            "POLYLINE" => {
                node.at(1).each(point)?.windows(2).map(|pair| Span::Line([pair[0], pair[1]])).collect()
            }
            "CIRCLE" => vec![Span::Arc { frame: frame(node.at(1))?, radius: size(node.at(2))?, sweep: TAU }],
            "TRIMMED_CURVE" => vec![self.trimmed(node)?],
            "B_SPLINE_CURVE_WITH_KNOTS" => {
                let curve = self.spline(node)?;
                if curve.degree() == 1 {
                    curve.controls().windows(2).map(|pair| Span::Line([pair[0].0, pair[1].0])).collect()
                } else {
                    at_corners(&curve)
                }
            }
            _ => {
                return Err(node
                    .error("is not a curve that can be read")
                    .with_help("use polylines, circles, B-splines, and trimmed or composite curves"));
            }
        };
        self.spend(node, spans.len())?;
        Ok(spans.into_iter().map(|span| (span, node.line())).collect())
    }

    fn trimmed(&self, node: Node) -> Result<Span, Diagnostic> {
        let (basis, is_forward) = (node.at(1).node()?, !node.at(4).is("F"));
        // Each end's parameter, from its point if it has one.
        let ends = |parameter: &dyn Fn(Point3) -> f64, place: &dyn Fn(f64) -> Point3, unit: f64| {
            let end = |trim: Field| match trim.items().find(|item| matches!(item.value, Value::Reference(_)))
            {
                Some(item) => {
                    let (at, t) = point(item).map(|at| (at, parameter(at)))?;
                    let miss = (place(t) - at).norm();
                    if miss <= ON_CURVE {
                        Ok(t)
                    } else {
                        Err(node.error(format!("ends {miss:.3} mm off its curve")))
                    }
                }
                None => {
                    Ok(trim.items().next().ok_or_else(|| trim.wrong("a point or a parameter"))?.number()?
                        * unit)
                }
            };
            Ok::<_, Diagnostic>([end(node.at(2))?, end(node.at(3))?])
        };
        match basis.kind() {
            "CIRCLE" => {
                let (own, radius) = (frame(basis.at(1))?, size(basis.at(2))?);
                let angle = |at: Point3| own.local_point(at).y.atan2(own.local_point(at).x);
                let [from, to] =
                    ends(&angle, &|t| own.origin + own.radial(t).0 * radius, 1_f64.to_radians())?;
                let way = if is_forward { 1.0 } else { -1.0 };
                let sweep = Some(((to - from) * way).rem_euclid(TAU))
                    .filter(|sweep| sweep * radius > MAX_GAP / 100.0);
                Ok(Span::Arc {
                    frame: Frame::from_zx(own.origin, own.z * way, own.radial(from).0),
                    radius,
                    sweep: sweep.unwrap_or(TAU),
                })
            }
            "LINE" => {
                let (origin, vector) = (point(basis.at(1))?, basis.at(2).node_of("VECTOR")?);
                let along = direction(vector.at(1))?;
                let place = |t: f64| origin + along * t;
                Ok(Span::Line(
                    ends(&|at| (at - origin).dot(&along), &place, vector.at(2).number()?)?.map(place),
                ))
            }
            "B_SPLINE_CURVE_WITH_KNOTS" => {
                let curve = self.spline(basis)?;
                let [from, to] = ends(&|at| nearest(&curve, at), &|t| curve.evaluate(t).0, 1.0)?;
                let (range, whole) = ([from.min(to), from.max(to)], curve.range());
                if range[0] < whole[0] - MAX_GAP
                    || range[1] > whole[1] + MAX_GAP
                    || from == to
                    || (from < to) != is_forward
                {
                    return Err(node.error("runs past the ends of its B-spline"));
                }
                let span = Span::Spline { curve, range };
                Ok(if is_forward { span } else { span.reversed() })
            }
            _ => Err(node.at(1).wrong("a circle, a line or a B-spline")),
        }
    }

    fn spline(&self, node: Node) -> Result<BSpline, Diagnostic> {
        let weights = node.at(9).each(Field::number)?;
        self.assemble(node, [1, 6, 7], node.at(2).each(point)?, &weights)
    }

    /// `places` are those of the degree, the multiplicities and the knots.
    fn assemble(
        &self,
        node: Node,
        places: [usize; 3],
        points: Vec<Point3>,
        weights: &[f64],
    ) -> Result<BSpline, Diagnostic> {
        self.spend(node, points.len())?;
        let (counts, values) =
            (node.at(places[1]).each(Field::number)?, node.at(places[2]).each(Field::number)?);
        let knots = values
            .iter()
            .zip(&counts)
            .flat_map(|(&knot, &count)| std::iter::repeat_n(knot, (count as usize).min(MOST + 2)));
        let is_matched =
            counts.len() == values.len() && (weights.is_empty() || weights.len() == points.len());
        let controls = points.into_iter().zip(weights.iter().copied().chain(std::iter::repeat(1.0)));
        let curve = BSpline::new(node.at(places[0]).number()? as usize, knots.collect(), controls.collect());
        curve
            .filter(|curve| is_matched && curve.degree() <= MOST)
            .ok_or_else(|| node.error("has a degree, points, knots and weights that do not agree"))
    }

    /// A ruled surface's two edges, in the order that keeps its normal.
    pub fn ruled(&self, node: Node) -> Result<[BSpline; 2], Diagnostic> {
        let (points, weights) =
            (node.at(3).each(|row| row.each(point))?, node.at(13).each(|row| row.each(Field::number))?);
        let is_grid = |lengths: Vec<usize>| {
            lengths.len() == points.len() && lengths.iter().all(|&length| length == points[0].len())
        };
        if points.is_empty()
            || !is_grid(points.iter().map(Vec::len).collect())
            || !(weights.is_empty() || is_grid(weights.iter().map(Vec::len).collect()))
        {
            return Err(node.error("has rows of different lengths"));
        }
        let rise = |a: Point3, b: Point3| (a.z - b.z).abs();
        let (along_v, along_u) = (
            node.at(2).number()? == 1.0 && points[0].len() == 2,
            node.at(1).number()? == 1.0 && points.len() == 2 && !points[0].is_empty(),
        );
        if along_v && !(along_u && rise(points[0][0], points[1][0]) > rise(points[0][0], points[0][1])) {
            let edge = |k: usize| {
                self.assemble(
                    node,
                    [1, 8, 10],
                    points.iter().map(|row| row[k]).collect(),
                    &weights.iter().map(|row| row[k]).collect::<Vec<_>>(),
                )
            };
            Ok([edge(0)?, edge(1)?])
        } else if along_u {
            let edge = |k: usize| {
                self.assemble(node, [2, 9, 11], points[k].clone(), weights.get(k).map_or(&[], Vec::as_slice))
            };
            Ok([edge(1)?, edge(0)?])
        } else {
            Err(node.error("is not ruled: it needs degree 1 and two rows of points in one direction"))
        }
    }
}

/// A B-spline in stretches, parted where it has a corner.
fn at_corners(curve: &BSpline) -> Vec<Span> {
    let [first, last] = curve.range();
    let is_corner = |knot: f64| {
        let [before, after] = [knot.next_down(), knot].map(|t| curve.evaluate(t).1.normalize());
        first < knot && knot < last && (before - after).norm() > MAX_GAP
    };
    let corners =
        curve.knots().chunk_by(|a, b| a == b).filter(|run| run.len() == curve.degree()).map(|run| run[0]);
    let ends: Vec<f64> = [first]
        .into_iter()
        .chain(corners.filter(|&knot| is_corner(knot)).take(MOST * MOST))
        .chain([last])
        .collect();
    ends.windows(2)
        .map(|pair| Span::Spline { curve: curve.clone(), range: [pair[0], pair[1].next_down()] })
        .collect()
}

fn nearest(curve: &BSpline, point: Point3) -> f64 {
    const STEPS: usize = 20;
    let (range, count) = (curve.range(), 8 * curve.controls().len());
    let apart = |t: &f64| (curve.evaluate(*t).0 - point).norm();
    let seed = (0..=count)
        .map(|i| lerp(range, i as f64 / count as f64))
        .min_by(|a, b| apart(a).total_cmp(&apart(b)));
    (0..STEPS).fold(seed.unwrap_or(range[0]), |t, _| {
        let (at, along) = curve.evaluate(t);
        (t + (point - at).dot(&along) / along.norm_squared().max(f64::MIN_POSITIVE)).clamp(range[0], range[1])
    })
}
