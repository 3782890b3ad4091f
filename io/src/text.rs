//! Bytes to text: the one place that knows of encodings and line endings.

use crate::codes;
use crate::log::{Log, quoted};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use std::{borrow::Cow, cell::RefCell, str::FromStr};
use steelkern_part::SourceLine;

/// More than this of a file's non-ASCII lines no longer changes the guess, and only takes time.
const DETECTION_SAMPLE_BYTES: usize = 16 << 10;

/// A character encoding, parsed from a name such as `windows-1251`, `latin1` or `utf-16le`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

/// The name given is not that of an encoding.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0} is not a known encoding; use a name such as utf-8, windows-1252 or windows-1251")]
pub struct UnknownEncoding(String);

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
            .map(Self)
            .ok_or_else(|| UnknownEncoding(quoted(name)))
    }
}

/// The text of a file, with `\n` between its lines.
///
/// A byte-order mark decides the encoding; else `stated`, an XML declaration, or the bytes themselves.
pub(crate) fn decode(bytes: &[u8], stated: Option<Encoding>, log: &mut Log) -> String {
    let text = characters(bytes, stated, log);
    // DOS ends a file with Ctrl-Z, and some transfer programs pad it with NULs.
    let end = text.trim_end_matches(['\0', '\u{1a}', '\r', '\n', ' ']).len();
    let end = text[end..].find(['\0', '\u{1a}']).map_or(text.len(), |padding| end + padding);
    unify_line_endings(text[..end].trim_start_matches('\u{feff}'))
}

/// The lines of a decoded text, as `str::lines` gives them. That is slow to start on each short line.
pub(crate) fn lines(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let end = memchr::memchr(b'\n', text.as_bytes()).or((!text.is_empty()).then_some(text.len()))?;
        let line = &text[..end];
        text = text.get(end + 1..).unwrap_or_default();
        Some(line)
    })
}

fn characters<'a>(bytes: &'a [u8], stated: Option<Encoding>, log: &mut Log) -> Cow<'a, str> {
    match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => return utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => return utf32(rest, u32::from_be_bytes),
        _ => {}
    }
    let marked = encoding_rs::Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or(stated.map(|stated| stated.0)).or_else(|| unmarked_utf16(bytes)) {
        return in_encoding(bytes, encoding, log);
    }
    let utf8 = std::str::from_utf8(bytes).ok();
    if let Some(text) = utf8.filter(|text| text.is_ascii()) {
        return Cow::Borrowed(text);
    }
    let line = line_of(bytes, encoding_rs::Encoding::ascii_valid_up_to(bytes));
    if let Some(text) = as_declared(bytes, utf8.is_some(), line, log) {
        return text;
    }
    if let Some(text) = utf8 {
        return Cow::Borrowed(text);
    }
    if is_damaged_utf8(bytes) {
        return in_encoding(bytes, UTF_8, log);
    }
    let encoding = guess(bytes);
    let message = format!("the file does not state its encoding; read as {}", encoding.name());
    log.push(
        codes::ENCODING_GUESSED
            .note(line, message)
            .with_help("if this text looks wrong, name the code page with --encoding"),
    );
    encoding.decode_without_bom_handling(bytes).0
}

fn in_encoding<'a>(bytes: &'a [u8], encoding: &'static encoding_rs::Encoding, log: &mut Log) -> Cow<'a, str> {
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    if damaged {
        let line = line_of(text.as_bytes(), text.find('\u{fffd}').unwrap_or(0));
        let message = format!("some bytes are not valid {}, and were replaced", encoding.name());
        log.push(
            codes::ENCODING_MISMATCH
                .warning(line, message)
                .with_help("check the text, or save the file as UTF-8"),
        );
    }
    text
}

/// The only lines that say anything of the encoding, each with its ending.
fn non_ascii_lines(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let is_ending = |byte: &u8| b"\r\n".contains(byte);
    std::iter::from_fn(move || {
        let first =
            Some(encoding_rs::Encoding::ascii_valid_up_to(bytes)).filter(|&first| first < bytes.len())?;
        let start = bytes[..first].iter().rposition(is_ending).map_or(0, |ending| ending + 1);
        let end = bytes[first..].iter().position(is_ending).map_or(bytes.len(), |ending| first + ending + 1);
        bytes.split_off(..end).map(|taken| &taken[start..])
    })
}

/// Text in a code page is valid UTF-8 only here and there, by chance.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in non_ascii_lines(bytes).flat_map(<[u8]>::utf8_chunks) {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid >= 2 * invalid
}

/// The text in the encoding of its XML declaration, if it has one that fits the bytes.
fn as_declared<'a>(bytes: &'a [u8], is_utf8: bool, line: SourceLine, log: &mut Log) -> Option<Cow<'a, str>> {
    let label = declared_label(bytes)?;
    let text = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|encoding| encoding.is_ascii_compatible())
        .and_then(|encoding| {
            Some((encoding, encoding.decode_without_bom_handling_and_without_replacement(bytes)?))
        });
    let doubt = match text {
        None => Some("but cannot be read as that"),
        Some((encoding, _)) if is_utf8 && encoding != UTF_8 => Some("and is read so, but looks like UTF-8"),
        Some(_) => None,
    };
    if let Some(doubt) = doubt {
        let message = format!("the file declares the encoding {} {doubt}", quoted(label));
        log.push(
            codes::ENCODING_MISMATCH
                .warning(line, message)
                .with_help("correct the declaration, or use --encoding"),
        );
    }
    text.map(|(_, text)| text)
}

fn declared_label(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    value.split(['"', '\'']).nth(1)
}

/// Both formats start with ASCII, whose high byte in UTF-16 is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    bytes.as_chunks().0.iter().map(|&chunk| char::from_u32(unit(chunk)).unwrap_or('\u{fffd}')).collect()
}

fn guess(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    thread_local! {
        /// The files of a job mostly differ in no such line, and a guess takes longer than reading the rest.
        static LATEST: RefCell<(Vec<u8>, &'static encoding_rs::Encoding)> = const { RefCell::new((Vec::new(), UTF_8)) };
    }
    let sample: Vec<u8> = non_ascii_lines(bytes).flatten().copied().take(DETECTION_SAMPLE_BYTES).collect();
    LATEST.with_borrow_mut(|latest| {
        if latest.0 != sample {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(&sample, false);
            *latest = (sample, detector.guess(None, Utf8Detection::Deny));
        }
        latest.1
    })
}

fn line_of(bytes: &[u8], offset: usize) -> SourceLine {
    let count = |ending| bytes[..offset].iter().filter(|&&byte| byte == ending).count();
    let feeds = count(b'\n');
    SourceLine(1 + if feeds > 0 { feeds } else { count(b'\r') } as u32)
}

/// CR CR LF, which a second text-mode transfer makes of CR LF, is one line ending too.
fn unify_line_endings(text: &str) -> String {
    let mut unified = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = memchr::memchr(b'\r', rest.as_bytes()) {
        unified.push_str(&rest[..at]);
        let after = rest[at..].trim_start_matches('\r');
        if !after.starts_with('\n') {
            unified.extend(std::iter::repeat_n('\n', rest.len() - at - after.len()));
        }
        rest = after;
    }
    unified.push_str(rest);
    unified
}
