//! A saved controller knows the version of the model that it was made for.

use crate::saved::VERSION_1;
use crate::symmetry::SHOP;
use crate::{controller, model};
use cellwright_engine::{Controller, Source, check};
use serde_json::Value;

/// One declaration a line.
const MODEL: &str = "sort Part
    sort Depth = {0.5, -2}
    recipe fluent brossé(Part)
    define is_raw(p: Part) = not brossé(p) and 1 <= 2
    task brush(p: Part) { pre is_raw(p) add brossé(p) }
    recipe proc one { brush(_) }
    recipe r { one || one }
    action rub(p: Part) { cost 2.5 }
    strict resource m { rub(_)* }
    map brush(p) { rub(p) }
    invariant true";

fn fits(files: &[&str]) -> Option<bool> {
    let sources: Vec<_> =
        (0..).zip(files).map(|(at, text): (u8, _)| Source::new(format!("{at}.cw"), *text)).collect();
    let checked = check(&sources, Some("r"));
    let saved = Controller::from_json(&controller(MODEL).to_json()).unwrap();
    checked.model.unwrap_or_else(|| panic!("{:#?}", checked.diagnostics)).is_source_of(&saved)
}

/// Controllers that users have saved hold such values, so this one must never change.
#[test]
fn a_model_keeps_its_fingerprint_in_every_release() {
    let saved: Value = serde_json::from_str(&controller(MODEL).to_json()).unwrap();
    assert_eq!(saved["fingerprint"], "efbf551bd9f5d52a");
}

#[test]
fn what_does_not_change_the_game_does_not_count() {
    for same in [
        MODEL.replace('\n', " // a remark\r\n\n\t").replace('(', " /* ( */ ( "),
        MODEL.replace("not", "¬").replace("<=", "≤").replace("||", "∥").replace("-2", "−2"),
        MODEL.replace("0.5", ".50").replace("2.5", "02.500").replace('é', "e\u{301}"),
        format!("{MODEL} recipe proc two {{ one; one }} recipe other {{ two }}"),
        format!("{MODEL} define done = brossé(_) property p = done"),
    ] {
        assert_eq!(fits(&[&same]), Some(true), "{same}");
    }
    assert_eq!(fits(&MODEL.lines().rev().collect::<Vec<_>>()), Some(true));
}

#[test]
fn a_change_to_any_kind_of_declaration_counts() {
    for (old, new) in [
        ("-2", "2"),
        ("1 <= 2", "1 < 2"),
        (" add brossé(p)", ""),
        ("{ brush(_) }", "{ brush(_); brush(_) }"),
        ("||", ";"),
        ("2.5", "25"),
        ("strict ", ""),
        ("{ rub(p) }", "{ rub(p); rub(p) }"),
        ("invariant true", ""),
        ("sort Part", "sort Part object spare: Part"),
    ] {
        assert_eq!(fits(&[&MODEL.replace(old, new)]), Some(false), "{old} to {new}");
    }
}

#[test]
fn a_file_without_a_fingerprint_says_nothing() {
    assert_eq!(model(SHOP).is_source_of(&Controller::from_json(VERSION_1).unwrap()), None);
}
