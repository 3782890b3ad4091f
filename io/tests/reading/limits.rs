//! Large files that must pass, and larger ones that must not.

use crate::*;
use steelkern_io::{limits::*, xnc};

fn drilled(holes: usize) -> String {
    plate(&format!("BO{}", "\n v 10.00u 10.00 2.00".repeat(holes)))
}

#[test]
fn a_hundred_thousand_holes_pass_in_both_formats() {
    let xml = xnc::write(&part(drilled(100_000))).unwrap().bytes;
    assert_eq!(part(xml).holes.len(), 100_000);
}

#[test]
fn too_much_is_refused() {
    assert!(errors(drilled(MAX_FEATURES + 1))[0].message.contains("more than 250000"));
    assert_says(&errors(vec![b' '; MAX_FILE_BYTES + 1]), 0, "larger than the limit");
    assert_says(&errors(plate(&"\n".repeat(MAX_LINES))), 0, "2000000 lines");
    assert_says(&errors(format!("<NC-DATA>{}", "<a>".repeat(100_000))), 1, "nested more than");
    assert_eq!(errors(plate(&format!("BO{}", "\n ?".repeat(1000)))).len(), MAX_DIAGNOSTICS + 1);
}

#[test]
fn entities_are_never_expanded() {
    let declared =
        edited(BEAM_XML, "<NC-DATA", r#"<!DOCTYPE NC-DATA [<!ENTITY job SYSTEM "job.txt">]><NC-DATA"#);
    assert_says(&errors(declared), 2, "entities are not allowed");
    assert_says(&errors(edited(BEAM_XML, "2417", "&job;")), 3, "not well-formed");
}
