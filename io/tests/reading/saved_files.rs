//! The same part, as editors, Windows and people save it.

use crate::*;
use encoding_rs::{WINDOWS_1251, WINDOWS_1252};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn encodings_and_line_endings_make_no_difference() {
    for clean in [BEAM, BEAM_XML] {
        let marked = format!("\u{feff}{clean}");
        let variants = [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(clean, u16::to_le_bytes),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            WINDOWS_1252.encode(clean).0.into(),
            WINDOWS_1252.encode(&clean.replace("UTF-8", "ISO-8859-1")).0.into(),
            clean.replace('\n', "\r").into(),
            clean.replace('\n', "\r\n").into(),
            clean.replace('\n', "\r\r\n").into(),
            format!("{clean}\u{1a}").into(),
            format!("\n\n{}", clean.trim_end()).into(),
        ];
        for (index, variant) in variants.iter().enumerate() {
            assert_eq!(part(variant), part(BEAM), "variant {index}");
        }
    }
}

#[test]
fn a_code_page_is_detected_said_and_can_be_overridden() {
    let russian = edited(&plate(""), "  J\n", "  Склад готовой продукции\n");
    let bytes = WINDOWS_1251.encode(&russian).0;
    let parsed = parsed(&bytes);
    assert_eq!(parsed.part.identity.order, "Склад готовой продукции");
    assert_says(&parsed.diagnostics, 2, "windows-1251");

    let mut options = ReadOptions::default();
    options.encoding = Some("latin1".parse().unwrap());
    assert!(steelkern_io::read(&bytes, &options).unwrap().part.identity.order.starts_with("Ñêëàä"));
}

#[test]
fn each_file_has_its_own_code_page_whatever_was_read_before() {
    let (russian, german) =
        (("Склад готовой продукции", WINDOWS_1251), ("Träger für große Brücken", WINDOWS_1252));
    for (order, encoding) in [russian, russian, german, russian] {
        let file = edited(&plate(""), "  J\n", &format!("  {order}\n"));
        assert_eq!(parsed(encoding.encode(&file).0).part.identity.order, order);
    }
}

#[test]
fn one_stray_byte_does_not_turn_utf8_into_a_code_page() {
    let parsed = parsed([b"** \xe9\n", BEAM.as_bytes()].concat());
    assert_eq!(parsed.part.remarks.info_texts, part(BEAM).remarks.info_texts);
    assert_says(&parsed.diagnostics, 1, "not valid UTF-8");
}

#[test]
fn layout_makes_no_difference() {
    let each_line =
        |change: fn(&str) -> String| BEAM.lines().map(|line| change(line) + "\n").collect::<String>();
    let variants = [
        each_line(|line| line.trim().into()),
        each_line(|line| format!("    {line}  ")),
        each_line(|line| line.replace("  ", "\t")),
        each_line(|line| line.replace("  ", "\u{a0}")),
        each_line(|line| format!("{line}\n")),
        each_line(|line| {
            if line.len() == 2 && line != "  " { format!("\n{}\n", line.to_lowercase()) } else { line.into() }
        }),
        BEAM.replace("  v ", "  V ").replace("0u", "0U").replace("0l", "0L").replace("  I\n", "  i\n"),
        BEAM.replace('.', ","),
        edited(BEAM, "     120.00\n", "\n     120.00\n"),
        edited(BEAM, "\nEN\n", "\n"),
    ];
    for (index, variant) in variants.iter().enumerate() {
        assert_eq!(part(variant), part(BEAM), "variant {index}");
    }
}

#[test]
fn text_above_the_start_and_unknown_blocks_are_kept() {
    let parsed = parsed(format!("For the saw line\n{}", edited(BEAM, "\nBO\n", "\nZZ\n  1 2 3\n  BO\nBO\n")));
    assert_eq!(parsed.part.holes, part(BEAM).holes);
    assert_eq!(parsed.part.remarks.comments[0], "For the saw line");
    assert_eq!(parsed.part.remarks.unknown_blocks[0].lines, ["1 2 3", "BO"]);
    assert_says(&parsed.diagnostics, 40, "`ZZ` is not a DSTV block");
}

#[test]
fn other_files_are_named_for_what_they_are() {
    assert_says(&errors(""), 0, "empty");
    assert_says(&errors(b"PK\x03\x04\x14\0\0\0"), 0, "binary");
    assert_says(&errors("<svg/>"), 1, "not XNC");
    assert_says(&errors("G21\nG90\n"), 1, "not a DSTV file");
}
