//! The ST block: finds which line is which, then reads them.

use super::{
    family::{self, CODE_HELP, family_of_code},
    header_order::{Field, STANDARD, TEKLA},
    length,
    line::Line,
    row::{DecimalMark, Row, lone_number},
};
use crate::{
    ReadOptions, codes,
    log::{Log, quoted},
    ranges::{size_fault, slant_fault},
};
use std::borrow::Cow;
use steelkern_part::Part;

/// The free text lines that end a standard header.
pub(super) const TEXT_LINES: usize = 4;
/// The lines before the profile code.
const IDENTITY_LINES: usize = 7;
/// With more wrong lines than this, the order is wrong rather than the lines.
const MOST_TYPING_ERRORS: usize = 2;

const ORDER_HELP: &str = "if the exporter rearranges the header, name its lines with --header-order";

/// Header lines, each paired with the field of the same index. Those left over are free text.
struct Layout<'a, 'l> {
    order: &'l [Field],
    lines: Cow<'l, [Line<'a>]>,
}

/// Fills in `part`. `None` if the header is not recognised.
pub(super) fn read(
    start: Line<'_>,
    lines: &[Line<'_>],
    options: &ReadOptions,
    part: &mut Part,
    log: &mut Log,
) -> Option<DecimalMark> {
    let layout = recognise(start, lines, options, log)?;
    let mark = layout.decimal_mark();
    let errors = log.errors();
    for (&field, &line) in layout.order.iter().zip(layout.lines.iter()) {
        read_field(field, line, mark, part, log);
    }
    layout.report_blanks(log);
    for line in &layout.lines[layout.order.len()..] {
        read_text(*line, part, log);
    }
    if log.errors() == errors && !layout.order.contains(&Field::Code) {
        part.stock.family = match options.family {
            Some(family) => family,
            None => {
                let (family, remark) = log.keep(family::infer(&part.stock))?;
                log.push(remark);
                family
            }
        };
    }
    Some(mark)
}

fn recognise<'a: 'l, 'l>(
    start: Line<'a>,
    lines: &'l [Line<'a>],
    options: &'l ReadOptions,
    log: &mut Log,
) -> Option<Layout<'a, 'l>> {
    let stated = options.header_order.as_ref().map(|order| [&order.0[..]]);
    let orders: &[&[Field]] = stated.as_ref().map_or(&[&STANDARD, &TEKLA], |stated| stated);
    if let Some(layout) = orders.iter().find_map(|order| fit(order, Cow::Borrowed(lines), log)) {
        return Some(layout);
    }
    if stated.is_none()
        && let Some((lines, code_line)) = anchored_on_code(lines)
        && let Some(layout) = fit(&STANDARD, Cow::Owned(lines), log)
    {
        let message =
            format!("the profile code should be the 8th line of the header, but is line {code_line} of it");
        let help = "sizes are read from the code on; check the order, drawing, mark and grade";
        log.push(layout.lines[IDENTITY_LINES].warning(codes::HEADER_REARRANGED, message).with_help(help));
        return Some(layout);
    }
    let nearest = orders
        .iter()
        .map(|order| Layout { order, lines: Cow::Borrowed(lines) })
        .min_by_key(Layout::misfits)?;
    let is_short = lines.len() < nearest.order.len();
    if nearest.misfits() > if is_short { 0 } else { MOST_TYPING_ERRORS } {
        let (field, line) = nearest.pairs().find(|&(field, line)| !suits(field, line))?;
        let found = if line.text.is_empty() { "an empty line".into() } else { quoted(line.text) };
        let message = format!(
            "the header is not in a known order: {found} stands where the {} belongs",
            field.description()
        );
        log.push(line.error(codes::INVALID_HEADER, message).with_help(ORDER_HELP));
        None
    } else if let Some(missing) = nearest.order.get(lines.len()) {
        let message =
            format!("the header ends before its {}, after {} lines", missing.description(), lines.len());
        let help = format!("the file may be cut short or lack a line; {ORDER_HELP}");
        log.push(lines.last().unwrap_or(&start).error(codes::INVALID_HEADER, message).with_help(help));
        None
    } else {
        Some(nearest)
    }
}

/// The layout, if the lines suit `order` either as they stand or without their blank lines.
fn fit<'a: 'l, 'l>(order: &'l [Field], lines: Cow<'l, [Line<'a>]>, log: &mut Log) -> Option<Layout<'a, 'l>> {
    let literal = Layout { order, lines };
    let Some(&blank) = literal.lines.iter().take(order.len()).find(|line| line.text.is_empty()) else {
        return literal.fits().then_some(literal);
    };
    let mut kept = 0;
    let mut keep = |line: &Line<'_>| {
        let wanted = kept >= order.len() || !line.text.is_empty();
        kept += usize::from(wanted);
        wanted
    };
    let packed = Layout { order, lines: literal.lines.iter().copied().filter(|line| keep(line)).collect() };
    match (literal.fits(), packed.fits()) {
        (true, false) => Some(literal),
        (false, true) => Some(packed),
        (false, false) => None,
        (true, true) => {
            // Numbers stand where free text belongs: they are text, or stray lines pushed them there.
            let texts = &literal.lines[order.len()..];
            let stray = texts.len() > TEXT_LINES || texts.iter().any(|line| line.text.contains(['.', ',']));
            let (layout, reading) = if stray { (packed, "skipped") } else { (literal, "read as 0") };
            let message = format!("this empty line may be a field or a stray line; it is {reading}");
            log.push(
                blank.warning(codes::HEADER_REARRANGED, message).with_help("delete it, or write the value"),
            );
            Some(layout)
        }
    }
}

/// The header with exactly seven lines before its profile code, and which line that was.
fn anchored_on_code<'a>(lines: &[Line<'a>]) -> Option<(Vec<Line<'a>>, usize)> {
    let code = (0..lines.len().min(2 * STANDARD.len())).rfind(|&index| {
        let mut sizes = lines[index + 1..].iter().filter(|line| !line.text.is_empty()).take(6);
        family_of_code(lines[index].text).is_some()
            && sizes.clone().count() == 6
            && sizes.all(|&line| suits(Field::Length, line))
    })?;
    let mut identity = lines[..code].to_vec();
    while identity.len() > IDENTITY_LINES {
        // Exporters indent an empty field, while a stray line has nothing on it.
        let stray = identity.iter().position(|line| line.text.is_empty() && line.indent == 0);
        identity.remove(stray.or_else(|| identity.iter().position(|line| line.text.is_empty()))?);
    }
    if identity.len() == IDENTITY_LINES - 1 {
        identity.insert(2, Line::default());
    }
    (identity.len() == IDENTITY_LINES).then(|| ([&identity, &lines[code..]].concat(), code + 1))
}

/// Whether `line` has the form of `field`.
fn suits(field: Field, line: Line<'_>) -> bool {
    let numeric =
        |c: char| matches!(c, '0'..='9' | '+' | '-' | '−' | '.' | ',' | ';' | 'e' | 'E') || c.is_whitespace();
    let is_plain = || line.text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.'));
    let is_number =
        || (is_plain() || line.text.chars().all(numeric)) && line.text.contains(|c: char| c.is_ascii_digit());
    match field {
        Field::Code => family_of_code(line.text).is_some(),
        Field::Length => is_number(),
        _ => !field.is_number() || line.text.is_empty() || is_number(),
    }
}

impl<'a> Layout<'a, '_> {
    fn pairs(&self) -> impl Iterator<Item = (Field, Line<'a>)> {
        self.order.iter().copied().zip(self.lines.iter().copied())
    }

    fn misfits(&self) -> usize {
        self.pairs().filter(|&(field, line)| !suits(field, line)).count()
    }

    fn fits(&self) -> bool {
        // Without a code to hold on to, a header is known only by where its words and counts stand.
        let anchored = || {
            self.order != TEKLA
                || self.pairs().all(|(field, line)| match field {
                    Field::Profile => line.text.contains(char::is_alphabetic),
                    Field::Quantity => line.text.is_empty() || suits(Field::Length, line),
                    Field::Height => !line.text.is_empty(),
                    // A standard header that lacks a line has its code here, and one number more.
                    Field::Grade => {
                        family_of_code(line.text).is_none()
                            || !self.lines.get(TEKLA.len()).is_some_and(|&next| suits(Field::Length, next))
                    }
                    _ => true,
                })
        };
        self.lines.len() >= self.order.len() && self.misfits() == 0 && anchored()
    }

    fn decimal_mark(&self) -> DecimalMark {
        let uses = |mark| self.pairs().any(|(field, line)| field.is_number() && line.text.contains(mark));
        match (uses('.'), uses(',')) {
            (true, _) => DecimalMark::Point,
            (false, true) => DecimalMark::Comma,
            (false, false) => DecimalMark::Unseen,
        }
    }

    fn report_blanks(&self, log: &mut Log) {
        let numbers = || self.pairs().filter(|(field, _)| field.is_number());
        let Some((field, line)) = numbers().find(|(_, line)| line.text.is_empty()) else { return };
        let message = format!("the {} is empty, and is read as 0", field.description());
        // A lost line moves every later number up, and leaves the last one to an empty text line.
        log.push(if numbers().last().is_some_and(|(_, last)| last.text.is_empty()) {
            line.warning(codes::VALUE_ASSUMED, message)
                .with_help("check that no line above is missing, which would shift the sizes")
        } else {
            line.note(codes::VALUE_ASSUMED, message)
        });
    }
}

fn read_field(field: Field, line: Line<'_>, mark: DecimalMark, part: &mut Part, log: &mut Log) {
    let (identity, stock) = (&mut part.identity, &mut part.stock);
    let mut number = || {
        if line.text.is_empty() {
            return 0.0;
        }
        let value = lone_number(line, mark).map_err(|mut fault| {
            fault.message = format!("the {}: {}", field.description(), fault.message);
            fault
        });
        let value = log.keep(value).unwrap_or(0.0);
        let fault = match field {
            Field::Weight | Field::Paint => None,
            Field::WebStart | Field::WebEnd | Field::FlangeStart | Field::FlangeEnd => {
                slant_fault("mitre", value, line.number)
            }
            // The field's description takes some making, so it is left until there is a fault.
            _ => size_fault("", value, line.number)
                .and_then(|_| size_fault(&field.description(), value, line.number)),
        };
        fault.into_iter().for_each(|fault| log.push(fault));
        value
    };
    match field {
        Field::Order => identity.order = line.text.into(),
        Field::Drawing => identity.drawing = line.text.into(),
        Field::PartNumber => identity.part_number = line.text.into(),
        Field::Position => identity.position = line.text.into(),
        Field::Grade => identity.material = line.text.into(),
        Field::Text => part.remarks.info_texts.push(line.text.into()),
        Field::Profile => (stock.name, stock.line) = (line.text.into(), line.number),
        Field::Height => stock.height = number(),
        Field::FlangeWidth => stock.flange_width = number(),
        Field::FlangeThickness => stock.flange_thickness = number(),
        Field::WebThickness => stock.web_thickness = number(),
        Field::Radius => stock.radius = number(),
        Field::Weight => stock.unit_weight = number(),
        Field::Paint => stock.unit_paint_area = number(),
        Field::WebStart => (stock.mitres[0].web, stock.mitre_line) = (number(), line.number),
        Field::WebEnd => stock.mitres[1].web = number(),
        Field::FlangeStart => stock.mitres[0].flange = number(),
        Field::FlangeEnd => stock.mitres[1].flange = number(),
        Field::Quantity => match lone_number(line, mark) {
            Ok(count) if count >= 0.0 && count.fract() == 0.0 => identity.quantity = count as u32,
            _ if line.text.is_empty() => {}
            _ => {
                let message =
                    format!("the quantity {} is not a whole number, and is read as 0", quoted(line.text));
                log.push(line.warning(codes::INVALID_NUMBER, message).with_help("write how many to make"));
            }
        },
        Field::Code => match family_of_code(line.text) {
            Some(family) => stock.family = family,
            None => log.push(
                line.error(
                    codes::UNKNOWN_PROFILE_CODE,
                    format!("{} is not a profile code", quoted(line.text)),
                )
                .with_help(CODE_HELP),
            ),
        },
        Field::Length => {
            let lengths = length::parse(line, mark).map_err(|mut fault| {
                fault.message = format!("the length: {}", fault.message);
                fault.help.get_or_insert_with(|| "write it in millimetres, like 1250.50".into());
                fault
            });
            let Some(lengths) = log.keep(lengths) else { return };
            (stock.length, stock.saw_length, stock.length_line) =
                (lengths.length, lengths.saw_length, line.number);
            let sizes = [("length", lengths.length), ("saw length", lengths.saw_length.unwrap_or(0.0))];
            let faults = sizes.into_iter().filter_map(|(name, size)| size_fault(name, size, line.number));
            faults.chain(lengths.doubt).for_each(|fault| log.push(fault));
        }
    }
}

fn read_text(line: Line<'_>, part: &mut Part, log: &mut Log) {
    let texts = &mut part.remarks.info_texts;
    let is_row = || {
        Row::parse(line, DecimalMark::Comma)
            .is_ok_and(|row| row.expect(3, &["vouh", "osu", "twglms", "", "l"], "").is_ok())
    };
    if line.text.contains(['.', ',']) && is_row() {
        let help = "a block code such as BO or AK may be missing above it, or be indented";
        log.push(if texts.len() < TEXT_LINES {
            line.warning(
                codes::CONTENT_IGNORED,
                "this looks like a hole or a contour point, but is read as header text",
            )
            .with_help(help)
        } else {
            line.error(codes::SYNTAX_ERROR, "this hole or contour point is in no block").with_help(help)
        });
    }
    if texts.len() < TEXT_LINES || !line.text.is_empty() {
        texts.push(line.text.into());
    }
}
