//! XNC: its elements, the standard's misprints, and what is refused.

use crate::*;
use steelkern_io::{dstv, xnc};
use steelkern_part::{HoleQuality, Process, TraceKind, View};

/// A plate whose `content` starts on line 2.
fn document(content: &str) -> String {
    format!(
        r#"<NC-DATA><workpiece><plate thickness="10" width="200" length="400">{}{content}</plate></workpiece></NC-DATA>"#,
        '\n'
    )
}

fn outline(segment: &str) -> String {
    let rest = r#"<vertex x="400" y="0"/><vertex x="0" y="200"/><vertex x="0" y="0"/>"#;
    document(&format!(
        r#"<ol level="f"><cojob location="outer"><vertex x="0" y="0"/><segment>{segment}</segment>{rest}</cojob></ol>"#
    ))
}

#[test]
fn gives_the_same_part_as_ascii() {
    let parsed = parsed(BEAM_XML);
    assert_eq!(parsed.diagnostics, []);
    assert_eq!(parsed.part, part(BEAM));
    assert_eq!(parsed.part.holes[0].line.0, 21);
}

#[test]
fn the_namespace_may_be_absent_or_prefixed() {
    let prefixed = BEAM_XML
        .replace('<', "<n:")
        .replace("<n:/", "</n:")
        .replace("<n:?", "<?")
        .replace("xmlns=", "xmlns:n=");
    assert_eq!(part(prefixed), part(BEAM));
    assert_eq!(part(edited(BEAM_XML, r#" xmlns="urn:dstv:nc""#, "")), part(BEAM));
}

#[test]
fn the_declared_encoding_is_honoured() {
    let file = format!(
        r#"<?xml version="1.0" encoding="ISO-8859-2"?>{}"#,
        edited(&document(""), "<workpiece", r#"<workpiece order="Łódź""#)
    );
    let parsed = parsed(encoding_rs::ISO_8859_2.encode(&file).0);
    assert_eq!((&*parsed.part.identity.order, parsed.diagnostics.len()), ("Łódź", 0));
}

#[test]
fn the_standards_own_spellings_are_accepted_with_a_note() {
    let line = r#"<vertex x="50" y="0"/><vertex x="50" y="200"/>"#;
    let parsed = parsed(document(&format!(
        r#"<global><ca><cajob a="45" w="12">{line}</cajob></ca></global>
        <hl level="h"><hljob diameter="9" quality="-puch"><vertex x="20" y="20"/></hljob></hl>
        <pm level="f"><pmjob type="pm" reference="t"><cojob>{line}</cojob></pmjob></pm>"#
    )));
    let part = &parsed.part;
    assert_eq!((part.bends[0].radius, part.traces[0].kind), (Some(12.0), TraceKind::Punch));
    assert_eq!(
        (part.holes[0].view, part.holes[0].quality),
        (View::Rear, Some(HoleQuality::Forbidden(Process::Punch)))
    );
    for (line, words) in [(2, "`w`"), (3, "`h`"), (3, "`-puch`"), (4, "`pmjob`")] {
        assert_says(&parsed.diagnostics, line, words);
    }
}

#[test]
fn level_h_in_place_of_b_is_the_bottom() {
    let parsed =
        parsed(edited(&edited(BEAM_XML, r#"hl level="b""#, r#"hl level="h""#), "location", "loaction"));
    assert_eq!(parsed.part, part(BEAM));
    assert_says(&parsed.diagnostics, 16, "the bottom");
    assert_says(&parsed.diagnostics, 32, "`loaction`");
}

#[test]
fn what_ascii_cannot_say_is_an_error_that_names_it() {
    let varying = r#"<interpol p="0"><chamfer y="1" phi="0"/></interpol><interpol p="100"><chamfer y="2" phi="40"/></interpol>"#;
    let flame_cut =
        r#"<pm level="f"><cojob type="fc"><vertex x="0" y="9"/><vertex x="90" y="9"/></cojob></pm>"#;
    assert_eq!(part(outline(varying)).outlines[0].corners[0].stations[1].bevels[0].angle, 40.0);
    for (file, name) in [(outline(varying), "`interpol`"), (document(flame_cut), "`fc`")] {
        let original = part(file);
        assert_says(&[dstv::write(&original).unwrap_err()], 2, name);
        assert_eq!(part(xnc::write(&original).unwrap().bytes), original);
    }
}

#[test]
fn every_fault_is_reported_with_its_line() {
    let errors = errors(document(
        r#"<hl level="f"><hljob><vertex x="1" y="1"/></hljob>
        <hljob diameter="NaN"><vertex x="1" y="1"/></hljob>
        <holejob diameter="9"/></hl>
        <hl level="7"/>
        <ol level="f"><cojob location="outer"><vertex x="0" y="0"/><vertex x="9" y="0"/><vertex x="9" y="9"/></cojob></ol>"#,
    ));
    let expected =
        [(2, "lacks its `diameter`"), (3, "not a number"), (4, "`holejob`"), (5, "not defined"), (6, "open")];
    expected.into_iter().for_each(|(line, words)| assert_says(&errors, line, words));
    assert_eq!(errors.len(), expected.len());
    assert_says(&crate::errors(outline(r#"<interpol p="0"/>"#)), 2, "not enough");
}

#[test]
fn what_is_not_understood_is_kept_as_a_comment() {
    let parsed = parsed(document(r#"<paint  colour="red"/><hl level="f" tool="7"/>"#));
    assert_eq!(parsed.part.remarks.comments, [r#"<paint colour="red"/>"#, r#"hl tool="7""#]);
    assert_says(&parsed.diagnostics, 2, "`paint`");
    assert_says(&parsed.diagnostics, 2, "`tool`");
}

#[test]
fn a_file_cut_short_is_always_refused() {
    for end in 0..BEAM_XML.trim_end().len() {
        assert!(!errors(&BEAM_XML.as_bytes()[..end]).is_empty());
    }
}
