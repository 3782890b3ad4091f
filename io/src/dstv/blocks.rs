//! Divides a file into its header and its blocks.

use super::{
    body::Body,
    header::{self, TEXT_LINES},
    header_order::{STANDARD, TEKLA},
    line::{Block, Code, Line},
};
use crate::{ReadOptions, codes, log::Log, nc::Declarations, ranges, text};
use steelkern_part::Part;

/// The lines of a standard header up to its profile code. Marks such as `B1` or `P2` stand here.
const NAME_LINES: usize = 8;

fn is_start(raw: &str) -> bool {
    raw.trim().eq_ignore_ascii_case("ST")
}

pub(crate) fn has_start(text: &str) -> bool {
    text.lines().any(is_start)
}

/// The part, if its header can be read and no value is absurd. Its features are whole only if `log` has no errors.
pub(crate) fn read(text: &str, options: &ReadOptions, log: &mut Log) -> Option<(Part, Declarations)> {
    let mut lines = text::lines(text).enumerate().map(|(index, raw)| Line::new(index, raw));
    let mut body = Body::new(log);
    let start = loop {
        let line = lines.next().filter(|_| !body.log.stopped())?;
        if is_start(line.text) {
            break line;
        }
        body.outside_text(line);
    };
    let double_spaced = lines.clone().step_by(2).all(|line| line.text.is_empty());
    let (first, stride) = if double_spaced { (1, 2) } else { (0, 1) };
    let mut lines = lines.skip(first).step_by(stride).peekable();

    let mut fields: Vec<Line<'_>> = Vec::with_capacity(STANDARD.len() + TEXT_LINES);
    let field_count = options.header_order.as_ref().map_or(STANDARD.len(), |order| order.0.len());
    while let Some(line) = lines.next_if(|line| !ends_header(line, start, &fields, field_count)) {
        match line.text.strip_prefix("**") {
            Some(comment) => body.comment(line, comment),
            None => {
                body.log.count_feature(line.number);
                fields.push(line);
            }
        }
        if body.log.stopped() {
            return None;
        }
    }
    let errors = body.log.errors();
    let mark = header::read(start, &fields, options, &mut body.part, body.log);
    let stock_is_known = body.log.errors() == errors;
    body.end_header(mark);

    let mut last = fields.last().copied().unwrap_or(start);
    let mut ended = false;
    for line in lines.filter(|line| !line.text.is_empty()) {
        // Where any text may stand, only a line as far left as ST opens a block.
        let at_margin = line.indent <= start.indent;
        let code = Code::parse(line.text)
            .filter(|code| at_margin || (code.block != Block::Unknown && !body.takes_text()));
        match (code, line.text.strip_prefix("**")) {
            (Some(code), _) => {
                if body.block() == Block::End
                    && !matches!(code.block, Block::End | Block::Start | Block::Unknown)
                {
                    let help = "EN belongs on the last line only";
                    body.log.push(
                        line.warning(
                            codes::NONSTANDARD_FORM,
                            "this block comes after EN, and is read all the same",
                        )
                        .with_help(help),
                    );
                }
                ended |= code.block == Block::End;
                body.open(code, line);
            }
            (None, Some(comment)) => body.comment(line, comment),
            (None, None) => body.data(line),
        }
        if body.log.stopped() {
            return None;
        }
        last = line;
    }
    if !ended && stock_is_known {
        report_missing_end(last, body.block(), text.ends_with('\n'), body.log);
    }
    let (part, declarations) = body.finish();
    (ranges::check_features(&part, log) && stock_is_known).then_some((part, declarations))
}

/// Whether `line` opens the first block, rather than being a field that looks like a code.
fn ends_header(line: &Line<'_>, start: Line<'_>, fields: &[Line<'_>], field_count: usize) -> bool {
    let Some(code) = Code::parse(line.text).filter(|_| fields.len() >= NAME_LINES.min(field_count)) else {
        return false;
    };
    let at_margin = line.indent <= start.indent;
    let is_indented = || fields.iter().filter(|field| field.indent > start.indent).count() > NAME_LINES;
    let texts_are_full = fields.len() >= field_count + TEXT_LINES;
    let needs_plane = code.plane.is_some() && code.block != Block::Plane;
    match code.block {
        // Blank lines may have pushed `RO` or `SO` down to here.
        Block::Unknown if fields.len() < field_count.min(TEKLA.len()) => false,
        Block::Unknown => at_margin && (texts_are_full || is_indented()),
        _ if needs_plane => texts_are_full || (at_margin && is_indented()),
        _ => at_margin || texts_are_full,
    }
}

fn report_missing_end(last: Line<'_>, block: Block, has_line_end: bool, log: &mut Log) {
    let decimals = |word: &str| {
        word.split_once(['.', ',']).map_or(0, |(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count())
    };
    let mut numbers = last.text.split_whitespace().filter(|word| word.contains(|c: char| c.is_ascii_digit()));
    let stops_in_number = numbers.next().map(decimals) > numbers.next_back().map(decimals);
    // A contour that is cut short shows by being open; in these blocks nothing else would tell.
    let one_line_features = matches!(block, Block::Holes | Block::Bends | Block::SawCuts | Block::Plane);
    log.push(if !has_line_end && one_line_features && !last.text.starts_with("**") && stops_in_number {
        last.error(
            codes::FILE_CUT_SHORT,
            "the file looks cut short: it has no EN, and stops in the middle of a number",
        )
        .with_help("copy or export it again; if it is whole, add a last line `EN`")
    } else {
        last.warning(codes::FILE_CUT_SHORT, "the file ends without EN, so it may have been cut short")
            .with_help("check that nothing is missing, and add a last line `EN`")
    });
}
