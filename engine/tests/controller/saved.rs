use crate::symmetry::{SHOP, plays_the_shop_exactly};
use crate::{controller, random};
use cellwright_engine::report::Lanes;
use cellwright_engine::{Controller, LoadError};
use serde_json::{Value, json};

/// The shop's controller as version 0.1.0 saved it. It must stay readable, so never regenerate it.
pub const VERSION_1: &str = include_str!("shop-version-1.json");

#[test]
fn a_controller_of_version_1_still_runs() {
    plays_the_shop_exactly(&Controller::from_json(VERSION_1).unwrap());
}

#[test]
fn saving_loses_nothing() {
    let original = controller(SHOP);
    let read = Controller::from_json(&original.to_json()).unwrap();
    assert_eq!(read.to_json(), original.to_json());
    assert!(read.simulate(5).take(50).eq(original.simulate(5).take(50)));
}

#[test]
fn each_fault_has_its_own_error() {
    let error = |json: &str| Controller::from_json(json).unwrap_err();
    for other in ["", "task a", "[]", r#"{"format": "cellwright-arena", "version": 1}"#] {
        assert_eq!(error(other), LoadError::NotAController);
    }
    let newer = error(r#"{"format": "cellwright-controller", "version": 3, "states": "anything"}"#);
    assert_eq!(newer, LoadError::NewerVersion(3));
    assert!(newer.to_string().contains("update Cellwright"));
    assert!(matches!(error(&VERSION_1[..VERSION_1.len() / 2]), LoadError::Damaged(_)));

    let mut saved: Value = serde_json::from_str(VERSION_1).unwrap();
    saved["states"][1]["moves"][0][3] = json!(999);
    assert_eq!(error(&saved.to_string()), LoadError::Damaged("state 1: there is no state 999".to_owned()));
}

fn mutate(value: &mut Value, below: &mut impl FnMut(usize) -> usize) {
    match value {
        Value::Object(fields) => {
            let field = below(fields.len());
            mutate(fields.values_mut().nth(field).unwrap(), below);
        }
        Value::Array(items) if !items.is_empty() => {
            let index = below(items.len());
            match below(12) {
                0 => drop(items.remove(index)),
                1 => items.push(items[index].clone()),
                _ => mutate(&mut items[index], below),
            }
        }
        Value::Bool(flag) => *flag = !*flag,
        Value::String(text) => *text = ["", "Part#1", "<&>", "put"][below(4)].to_owned(),
        _ => *value = json!([0, 1, 2, 3, 5, u32::MAX][below(6)]),
    }
}

#[test]
fn whatever_is_accepted_can_be_used() {
    [VERSION_1, crate::schedules::TIMED_VERSION_1].into_iter().for_each(use_mutations);
}

fn use_mutations(json: &str) {
    let original: Value = serde_json::from_str(json).unwrap();
    let (mut below, mut accepted) = (random(1), 0);
    for seed in 0..600 {
        let mut saved = original.clone();
        (0..=below(3)).for_each(|_| mutate(&mut saved, &mut below));
        let Ok(controller) = Controller::from_json(&saved.to_string()) else { continue };
        accepted += 1;
        assert!(controller.plan(9).shown <= 9);
        assert!(controller.to_svg().ends_with("</svg>\n"));
        assert!(
            controller.chart(seed, 12).is_none_or(|chart| chart.to_svg(Lanes::Part).ends_with("</svg>\n"))
        );
        let mut execution = controller.start();
        for turn in controller.simulate(seed).take(12) {
            let _ = execution.request(&turn.tasks, None);
        }
    }
    assert!((50..550).contains(&accepted), "{accepted} accepted: the mutations test only one side");
}

#[test]
fn a_controller_may_be_saved_in_any_encoding() {
    let marked = format!("\u{feff}{VERSION_1}\r\n");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    for bytes in [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(VERSION_1, u16::to_le_bytes),
        marked.clone().into_bytes(),
    ] {
        plays_the_shop_exactly(&Controller::from_bytes(&bytes).unwrap());
    }
    assert_eq!(Controller::from_bytes(&[0xff, 0xd8, 0, 0, 1]).unwrap_err(), LoadError::NotAController);
}
