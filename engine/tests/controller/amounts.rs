//! Costs keep all their digits, through every way out and back in.

use crate::{controller, model, random};
use cellwright_engine::report::{Amount, ExactAmount, Objective, SolveReport};
use cellwright_engine::{Budget, Controller};
use serde_json::Value;

const LONG: &str = "999999999999.000000000000001";

fn twice_at(cost: &str) -> String {
    format!("task t  recipe r {{ t; t }}  action a {{ cost {cost} }}  resource m {{ a* }}  map t {{ a }}")
}

fn cheapest(text: &str) -> SolveReport {
    model(text).solve(Some(Objective::Cost), Budget::default()).unwrap().report().clone()
}

/// As a reader sees it that keeps every number as an `f64`, such as the page.
fn through_floats(json: &str) -> String {
    serde_json::from_str::<Value>(json).unwrap().to_string()
}

#[test]
fn a_report_has_every_digit_in_its_json_and_after_reading_it_back() {
    let report = cheapest(&twice_at(LONG));
    let (json, total) = (serde_json::to_string(&report).unwrap(), "1999999999998.000000000000002");
    for (field, number) in [("worst_case", total), ("cost", total), ("task_cost", LONG), ("cost", LONG)] {
        assert!(json.contains(&format!(r#""{field}":{number},"exact_{field}":"{number}""#)), "{json}");
    }
    assert_eq!(report.optimum.as_ref().unwrap().worst_case, Some(Amount(1_999_999_999_998.0)));
    assert_eq!(serde_json::from_str::<SolveReport>(&through_floats(&json)).unwrap(), report);
}

#[test]
fn a_short_amount_is_a_plain_number() {
    let json = serde_json::to_string(&cheapest(&twice_at("0.35"))).unwrap();
    assert!(json.contains(r#""worst_case":0.7,"#) && !json.contains("exact"), "{json}");
}

#[test]
fn any_cost_survives_saving() {
    let mut below = random(4);
    for _ in 0..150 {
        let mut digits = |most: usize| (0..below(most)).map(|_| below(10).to_string()).collect::<String>();
        let cost = format!("{}.{}7", digits(13).parse::<u64>().unwrap_or(0), digits(15));
        let saved = controller(&twice_at(&cost)).to_json();
        let read = Controller::from_json(&through_floats(&saved)).unwrap();
        assert_eq!(read.simulate(0).next().unwrap().exact_cost().to_string(), cost);
    }
}

#[test]
fn a_long_sum_does_not_drift() {
    let controller = controller(&twice_at("0.7").replace("t; t", "t*"));
    let total = controller
        .simulate(0)
        .take(100_000)
        .fold(ExactAmount::default(), |sum, turn| sum + turn.exact_cost());
    assert_eq!((total.to_string().as_str(), Amount::from(total)), ("70000", Amount(70_000.0)));
}
