//! Splits a data line into numbers and the letters between them.

use super::line::Line;
use crate::{
    codes,
    limits::{MAX_BEVELS, MAX_NUMBER},
    log::quoted,
};
use smallvec::SmallVec;
use std::ops::Range;
use steelkern_part::Diagnostic;

/// A contour point with all the bevels allowed.
const MAX_NUMBERS: usize = 3 + 2 * MAX_BEVELS;

/// What a file's header writes before decimals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
    /// It has whole numbers only.
    #[default]
    Unseen,
}

#[derive(Clone, Copy)]
struct Letter {
    /// How many numbers come before it.
    place: usize,
    lower_case: u8,
    offset: usize,
}

pub(super) struct Row<'a> {
    pub line: Line<'a>,
    pub numbers: SmallVec<[f64; 9]>,
    letters: SmallVec<[Letter; 4]>,
    /// What follows the numbers: an inscription's text, or a comment.
    pub rest: &'a str,
    /// Whether a number was written with a decimal comma.
    pub has_comma: bool,
}

impl<'a> Row<'a> {
    /// Reads up to the end of the line or a comment.
    pub fn parse(line: Line<'a>, mark: DecimalMark) -> Result<Self, Diagnostic> {
        Self::scan(line, mark, None)
    }

    /// Reads `count` numbers and leaves the rest as text.
    pub fn parse_before_text(line: Line<'a>, mark: DecimalMark, count: usize) -> Result<Self, Diagnostic> {
        Self::scan(line, mark, Some(count))
    }

    fn scan(line: Line<'a>, mark: DecimalMark, text_after: Option<usize>) -> Result<Self, Diagnostic> {
        let mut row =
            Self { line, numbers: SmallVec::new(), letters: SmallVec::new(), rest: "", has_comma: false };
        let bytes = line.text.as_bytes();
        let mut at = 0;
        while at < bytes.len() && Some(row.numbers.len()) != text_after {
            match bytes[at] {
                b' ' | b'\t' | b';' => {
                    at += 1 + bytes[at + 1..].iter().take_while(|&&byte| byte == b' ').count()
                }
                b',' if !bytes.get(at + 1).is_some_and(u8::is_ascii_digit) => at += 1,
                b'*' if bytes.get(at + 1) == Some(&b'*') => break,
                letter if letter.is_ascii_alphabetic() => {
                    let place = row.numbers.len();
                    if row.letters.last().is_some_and(|last| last.place == place) {
                        return Err(not_a_number(&line, at));
                    }
                    row.letters.push(Letter { place, lower_case: letter.to_ascii_lowercase(), offset: at });
                    at += 1;
                }
                _ if let Some((value, length)) =
                    plain_number(&bytes[at..]).filter(|_| row.numbers.len() < MAX_NUMBERS) =>
                {
                    row.numbers.push(value);
                    at += length;
                }
                _ => match line.text[at..].chars().next().filter(|c| c.is_whitespace()) {
                    Some(space) => at += space.len_utf8(),
                    None => at = row.push_number(at, mark, Some(row.numbers.len() + 1) == text_after)?,
                },
            }
        }
        row.rest = &line.text[at..];
        Ok(row)
    }

    /// Reads the number at `start`, and returns where to go on.
    fn push_number(
        &mut self,
        start: usize,
        mark: DecimalMark,
        before_text: bool,
    ) -> Result<usize, Diagnostic> {
        let line = self.line;
        let bytes = line.text.as_bytes();
        let digits =
            |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let digit_at = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);

        let sign = line.text[start..].chars().next().filter(|c| matches!(c, '+' | '-' | '−'));
        let unsigned = start + sign.map_or(0, char::len_utf8);
        let whole_end = digits(unsigned);
        let comma = bytes.get(whole_end) == Some(&b',') && digit_at(whole_end + 1);
        let mut end =
            if comma || bytes.get(whole_end) == Some(&b'.') { digits(whole_end + 1) } else { whole_end };
        let groups_thousands = comma && mark != DecimalMark::Comma && end - whole_end == 4;
        if !before_text && matches!(bytes.get(end), Some(b'e' | b'E')) {
            let exponent = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
            if digit_at(exponent) {
                end = digits(exponent);
            }
        }
        let separator = bytes.get(end) == Some(&b',') && digit_at(end + 1);
        if groups_thousands || (separator && (comma || mark == DecimalMark::Comma)) {
            let word = word_at(line.text, start);
            let message = format!("the comma in {} is ambiguous", quoted(&line.text[word.clone()]));
            let help = "write a decimal point, no thousands separator, and spaces between numbers";
            return Err(line.mark(line.error(codes::AMBIGUOUS_NUMBER, message).with_help(help), word));
        }
        let written = &line.text[unsigned..end];
        let value = if comma { written.replace(',', ".").parse() } else { written.parse::<f64>() };
        let Some(value) = value.ok().filter(|_| before_text || bytes.get(end) != Some(&b'.')) else {
            return Err(not_a_number(&line, start));
        };
        if value > MAX_NUMBER {
            let message = format!("{} is too large", quoted(&line.text[start..end]));
            let help = "lengths are in millimetres; look for a lost decimal point";
            return Err(
                line.mark(line.error(codes::NUMBER_OUT_OF_RANGE, message).with_help(help), start..end)
            );
        }
        if self.numbers.len() == MAX_NUMBERS {
            return Err(
                line.error(codes::LIMIT_EXCEEDED, format!("more than {MAX_NUMBERS} numbers on one line"))
            );
        }
        self.has_comma |= comma;
        // Subtracting from zero keeps `-0.00` from becoming a negative zero.
        self.numbers.push(if matches!(sign, None | Some('+')) { value } else { 0.0 - value });
        Ok(end + usize::from(separator && !before_text))
    }

    /// The number at `index`; those left off the end of a line are 0.
    pub fn number(&self, index: usize) -> f64 {
        self.numbers.get(index).copied().unwrap_or(0.0)
    }

    /// The letter, in lower case, that follows `place` numbers.
    pub fn letter(&self, place: usize) -> Option<u8> {
        self.letters.iter().find(|letter| letter.place == place).map(|letter| letter.lower_case)
    }

    /// Demands `least` numbers, and after `i` numbers no letter but those of `letters[i]`.
    pub fn expect(&self, least: usize, letters: &[&str], form: &str) -> Result<(), Diagnostic> {
        let allowed = |letter: &Letter| {
            letters.get(letter.place).is_some_and(|allowed| allowed.as_bytes().contains(&letter.lower_case))
        };
        let help = || format!("the line should read: {form}");
        if let Some(&Letter { offset, .. }) = self.letters.iter().find(|letter| !allowed(letter)) {
            let message = format!("the letter `{}` has no meaning here", &self.line.text[offset..=offset]);
            return Err(self
                .line
                .mark(self.line.error(codes::SYNTAX_ERROR, message).with_help(help()), offset..offset + 1));
        }
        if self.numbers.len() < least {
            let message = format!("this line needs {least} numbers but has {}", self.numbers.len());
            return Err(self.line.error(codes::SYNTAX_ERROR, message).with_help(help()));
        }
        Ok(())
    }
}

/// The value and length of a number in the form that nearly all have, such as `-1250.50`. Its digits and
/// its power of ten are both exact as doubles, so their quotient is rounded as a parser would round it.
#[inline]
fn plain_number(bytes: &[u8]) -> Option<(f64, usize)> {
    const POWERS: [f64; 7] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];
    const MOST_WHOLE_DIGITS: usize = 8;
    // Over half of all are this.
    if let [b'0', b'.', b'0', b'0'] | [b'0', b'.', b'0', b'0', b' ', ..] = bytes {
        return Some((0.0, 4));
    }
    let mut digits = 0_i64;
    let mut take = |from: usize, most: usize| {
        let run =
            bytes.get(from..).unwrap_or_default().iter().take(most).take_while(|byte| byte.is_ascii_digit());
        run.fold(from, |end, digit| {
            digits = 10 * digits + i64::from(digit - b'0');
            end + 1
        })
    };
    let start = usize::from(bytes.first() == Some(&b'-'));
    let point = take(start, MOST_WHOLE_DIGITS);
    if point == start || bytes.get(point) != Some(&b'.') {
        return None;
    }
    let end = take(point + 1, POWERS.len() - 1);
    let goes_on = matches!(bytes.get(end), Some(b'0'..=b'9' | b'.' | b',' | b'e' | b'E'));
    (!goes_on).then(|| ((if start == 1 { -digits } else { digits }) as f64 / POWERS[end - point - 1], end))
}

/// The line's value, if it is one number and nothing else.
pub(super) fn lone_number(line: Line<'_>, mark: DecimalMark) -> Result<f64, Diagnostic> {
    if let Some((value, _)) =
        plain_number(line.text.as_bytes()).filter(|&(_, length)| length == line.text.len())
    {
        return Ok(value);
    }
    let row = Row::parse(line, mark)?;
    match row.numbers[..] {
        [value] if row.letters.is_empty() => Ok(value),
        _ => Err(line.error(codes::INVALID_NUMBER, format!("{} is not a number", quoted(line.text)))),
    }
}

/// A number that stands alone, as in an XML attribute. A fault has no line yet.
pub(crate) fn parse_number(text: &str, decimal_commas: bool) -> Result<f64, Diagnostic> {
    lone_number(
        Line { text, ..Line::default() },
        if decimal_commas { DecimalMark::Comma } else { DecimalMark::Unseen },
    )
}

fn word_at(text: &str, at: usize) -> Range<usize> {
    let start = text[..at].trim_end_matches(|c: char| !c.is_whitespace()).len();
    start..text[at..].find(char::is_whitespace).map_or(text.len(), |length| at + length)
}

fn not_a_number(line: &Line<'_>, at: usize) -> Diagnostic {
    let word = word_at(line.text, at);
    let written = &line.text[word.clone()];
    let lower_case = written.to_ascii_lowercase();
    let help = if ["nan", "inf", "#ind"].iter().any(|name| lower_case.contains(name)) {
        "the exporter failed to compute this value; repair the part in the model and export it again"
    } else {
        "write numbers like 1250.50, without a unit"
    };
    line.mark(
        line.error(codes::INVALID_NUMBER, format!("{} is not a number", quoted(written))).with_help(help),
        word,
    )
}
