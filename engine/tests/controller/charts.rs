//! The chart of a schedule, and its SVG and CSV.

use crate::schedules::{JOIN, preheating};
use crate::{controller, model};
use cellwright_engine::Budget;
use cellwright_engine::report::{Chart, Lanes};

fn chart(text: &str) -> Chart {
    model(text).solve(None, Budget::default()).unwrap().chart().unwrap()
}

#[test]
fn the_critical_path_and_the_bottleneck_are_named() {
    let chart = chart(JOIN);
    let critical: Vec<_> =
        chart.critical_path.iter().map(|&step| chart.bars_of(step)[0].label.as_str()).collect();
    assert_eq!(critical, ["y", "z"]);
    let loads: Vec<_> = chart.resources.iter().map(|load| chart.percent_busy(load)).collect();
    assert_eq!((loads, chart.bottleneck, chart.goes_on), (vec![33, 83, 17], Some(1), false));
    assert_eq!(chart.steps[2].waits[0].reason, "the recipe puts `c` after it");
}

#[test]
fn a_wait_has_its_reason_in_the_models_words() {
    let chart = controller(&preheating()).chart(0, 2).unwrap();
    let take = chart.bars.iter().find(|bar| bar.label == "take(Part#1)").unwrap();
    let reasons: Vec<_> = chart.steps[take.step].waits.iter().map(|wait| wait.reason.as_str()).collect();
    assert_eq!(reasons, ["both need `oven`", "it comes first in the mapping of `feed(Part#1)`"]);
    assert_eq!(chart.parts, ["Part#1", "Part#2"]);

    let tied = JOIN
        .replace("dispatch { a || b }; c", "dispatch { a || b }")
        .replace("action x {", "fluent hot action x { add hot");
    let chart = self::chart(&tied.replace("action y {", "action y { pre hot"));
    assert_eq!(chart.steps[1].waits[0].reason, "it changes `hot`, which this depends on");
}

#[test]
fn bars_that_overlap_in_a_lane_get_rows_of_their_own() {
    let mut chart = chart(JOIN);
    chart.bars.iter_mut().for_each(|bar| bar.part = 0);
    let rows = |by| chart.lanes(by).iter().map(|lane| lane.rows.len()).collect::<Vec<_>>();
    assert_eq!((rows(Lanes::Resource), rows(Lanes::Part)), (vec![1, 1, 1], vec![2]));
}

#[test]
fn users_text_stays_text() {
    let mut chart = chart(JOIN);
    let hostile = "=1+<script>&\"";
    (chart.recipe, chart.parts[0], chart.resources[1].name) =
        (hostile.into(), hostile.into(), hostile.into());
    for by in [Lanes::Resource, Lanes::Part] {
        let svg = chart.to_svg(by);
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(document.descendants().all(|node| !node.has_tag_name("script")));
        assert!(document.descendants().any(|node| node.text() == Some(hostile)));
        assert_eq!(document.descendants().filter(|node| node.has_tag_name("g")).count(), 3);
    }
    let csv = chart.to_csv();
    assert!(csv.contains(",\"'=1+<script>&\"\"\",") && !csv.contains(",=") && !csv.contains(",\"="), "{csv}");
    assert!(csv.ends_with("3,3,c,c,mz,z,5,6,yes,2 and 1\r\n"), "{csv}");
}
