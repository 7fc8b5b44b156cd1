//! Following a plant that has a say.

use crate::{controller, model, random, tasks};
use cellwright_engine::report::{Call, Objective, Turn, Verdict};
use cellwright_engine::{Budget, Controller, Execution, Input};

/// The grip may slip, the inspection may find a flaw, and either mill may break down.
const CELL: &str = "sort Part
    fluent held(Part)  fluent flawed(Part)  fluent down(Resource)
    action grip(p: Part) { add held(p)  fault slips { }  duration 2 }
    action inspect(p: Part) { pre held(p)  outcome good { }  outcome bad { add flawed(p) } }
    action polish(p: Part) { pre flawed(p)  del flawed(p) }
    action mill(p: Part, m: Resource) { pre not flawed(p) and not down(m)  del held(p) }
    event breakdown(m: Resource) { pre m != arm and not down(m)  add down(m) }
    resource arm { (grip(_) | inspect(_) | polish(_))* }
    resource left, right { mill(_, self)* }
    task make(p: Part)
    recipe one { pick new p { make(p) } }
    map make(p) { grip(p); inspect(p); any(polish)*; mill(p, _) }";

fn steps(turn: &Turn) -> String {
    turn.steps.iter().flatten().map(Call::to_string).collect::<Vec<_>>().join("; ")
}

fn report(execution: &mut Execution, outcome: &str, events: &[&str]) -> Result<String, String> {
    let events: Vec<_> = events.iter().flat_map(|event| tasks(event)).collect();
    let outcomes = Vec::from_iter((!outcome.is_empty()).then(|| Some(outcome.to_owned())));
    execution.report(&outcomes, &events).map(|turn| steps(&turn)).map_err(|error| error.to_string())
}

/// Up to the inspection of the part `A`, with nothing gone wrong.
fn inspecting(controller: &Controller) -> Execution<'_> {
    let mut execution = controller.start();
    assert_eq!(steps(&execution.request(&tasks("make(A)"), None).unwrap()), "");
    assert_eq!(report(&mut execution, "", &[]).unwrap(), "grip(A)");
    assert_eq!(report(&mut execution, "", &[]).unwrap(), "inspect(A)");
    execution
}

#[test]
fn a_reply_goes_on_as_the_plant_reports() {
    let controller = controller(CELL);
    for (broken, spare) in [("left", "right"), ("right", "left")] {
        let mut execution = inspecting(&controller);
        let rest = report(&mut execution, "bad", &[&format!("breakdown({broken})")]).unwrap();
        assert_eq!(rest, format!("polish(A); mill(A, {spare})"));
        assert!(!execution.awaits() && execution.is_final());
    }
}

#[test]
fn a_failed_step_is_taken_again_after_it() {
    let controller = controller(CELL);
    let mut execution = controller.start();
    execution.request(&tasks("make(A)"), None).unwrap();
    report(&mut execution, "", &[]).unwrap();
    let again = execution.report(&[Some("slips".to_owned())], &[]).unwrap();
    assert_eq!(steps(&again), "grip(A); inspect(A)");
    let schedule = again.schedule.unwrap();
    assert_eq!((schedule.starts[0].to_string(), &schedule.waits_for[0][..]), ("2".to_owned(), &[1][..]));
}

#[test]
fn a_report_that_is_not_allowed_changes_nothing() {
    let controller = controller(CELL);
    let mut execution = inspecting(&controller);
    for (outcome, events, reason) in [
        ("", &[][..], "say how `inspect(A)` has turned out: `good`, `bad`"),
        ("fine", &[], "has no outcome or fault `fine`"),
        ("good", &["fire"], "no event `fire`"),
        ("good", &["breakdown(arm)"], "what can is `breakdown(left)`, `breakdown(right)`"),
        ("good", &["breakdown(left)", "breakdown(right)"], "proved for 1 fault, and that would be 2"),
    ] {
        let error = report(&mut execution, outcome, events).unwrap_err();
        assert!(error.contains(reason), "{error}");
    }
    assert!(execution.request(&tasks("make(B)"), None).unwrap_err().to_string().contains("not over"));
    assert_eq!(report(&mut execution, "good", &["breakdown(left)"]).unwrap(), "mill(A, right)");
    assert!(report(&mut execution, "", &[]).unwrap_err().contains("no report is awaited"));
}

#[test]
fn a_simulated_plant_does_all_that_it_may_and_no_more() {
    let controller = controller(CELL);
    let mut seen = std::collections::BTreeSet::new();
    for seed in 0..200 {
        let happened = controller.simulate(seed).next().unwrap().happened.unwrap();
        let outcomes = happened.outcomes.into_iter().flatten().flatten();
        let all: Vec<_> = outcomes.chain(happened.events.iter().map(|own| own.event.name.clone())).collect();
        assert!(
            all.iter().filter(|name| matches!(name.as_str(), "slips" | "breakdown")).count() <= 1,
            "{all:?}"
        );
        seen.extend(all);
    }
    assert_eq!(Vec::from_iter(seen), ["bad", "breakdown", "good", "slips"]);
}

#[test]
fn the_second_version_is_written_only_where_a_reply_branches() {
    let version = |model: cellwright_engine::Model| {
        let json = model.solve(None, Budget::default()).unwrap().controller().unwrap().to_json();
        assert_eq!(Controller::from_json(&json).unwrap().to_json(), json);
        serde_json::from_str::<serde_json::Value>(&json).unwrap()["version"].clone()
    };
    let certain = model(&CELL.replace("outcome good { }  outcome bad { add flawed(p) }", ""));
    assert_eq!(version(certain.with_faults(0)), 1);
    assert_eq!(version(certain), 2);
}

#[test]
fn a_saved_controller_of_the_second_version_runs() {
    let controller = Controller::from_json(include_str!("cell-version-2.json")).unwrap();
    assert_eq!(report(&mut inspecting(&controller), "good", &["breakdown(left)"]).unwrap(), "mill(A, right)");
}

#[test]
fn a_plan_is_the_undisturbed_one_with_its_recoveries() {
    let plan = controller(CELL).plan(1000);
    let first = &plan.sections[0];
    let turn = first.turns.first().unwrap_or_else(|| &first.branches[0].turn);
    assert!(steps(turn).starts_with("grip(Part#1); inspect(Part#1); mill("), "{}", steps(turn));
    let recovery = |name: &str| turn.recoveries.iter().find(|own| own.happened[0].name == name).unwrap();
    assert_eq!((recovery("slips").after, recovery("bad").after), (1, 2));
    assert!(steps(&recovery("bad").rest).starts_with("polish(Part#1); mill("));
}

#[test]
fn the_worst_play_shows_what_the_plant_did() {
    let solution = model(CELL).solve(Some(Objective::Time), Budget::default()).unwrap();
    let optimum = solution.report().optimum.as_ref().unwrap();
    assert_eq!((optimum.exact_worst_case().unwrap().to_string(), optimum.optimal), ("7".to_owned(), true));
    let outcomes = optimum.worst_play.turns[0].happened.clone().unwrap().outcomes;
    assert_eq!(outcomes.into_iter().flatten().flatten().collect::<Vec<_>>(), ["slips", "bad"]);
}

#[test]
fn a_refusal_names_the_fewest_faults_that_do_it() {
    let solution = model(CELL).with_faults(5).solve(None, Budget::default()).unwrap();
    let why = solution.report().explanation.as_ref().unwrap();
    assert_eq!((solution.report().verdict, why.faults_survived), (Verdict::Unrealizable, Some(1)));
    assert_eq!(why.play.turns[0].happened.as_ref().unwrap().events.len(), 2);
    assert!(
        why.summary.contains("`breakdown(left)` happens") && why.summary.contains("only one fault"),
        "{}",
        why.summary
    );
}

#[test]
fn a_fault_after_the_last_one_allowed_is_called_one_too_many() {
    let controller = controller(CELL);
    let mut execution = inspecting(&controller);
    report(&mut execution, "good", &["breakdown(left)"]).unwrap();
    for (outcome, events) in [("", &["breakdown(right)"][..]), ("slips", &[])] {
        assert!(report(&mut execution, outcome, events).unwrap_err().contains("proved for 1 fault"));
    }
}

#[test]
fn numerals_in_an_event_compare_by_value() {
    let controller = controller(
        "sort Volt = number  static level(Volt)  initially level(0.5)  fluent hot  event surge(n: Volt) { pre level(n)  add hot }
         action go  resource m { go* }  task t  recipe r { t }  map t { go }",
    );
    let mut execution = controller.start();
    execution.request(&tasks("t"), None).unwrap();
    assert_eq!(report(&mut execution, "", &["surge(.50)"]).unwrap(), "go");
}

#[test]
fn stored_inputs_give_the_same_play_again() {
    let (controller, mut plays) = (controller(CELL), std::collections::BTreeSet::new());
    for seed in 0..200 {
        let (mut execution, mut below) = (controller.start(), random(seed));
        let (mut inputs, mut turns) = (Vec::new(), Vec::new());
        let mut possible = vec![Input::Request { tasks: tasks("make(A)"), option: None }];
        while !possible.is_empty() {
            let input = possible.swap_remove(below(possible.len()));
            turns.push(execution.answer(&input).unwrap());
            inputs.push(input);
            possible = execution.possible_reports();
        }
        assert!(execution.is_final() && !execution.awaits());
        let (stored, mut resumed) = (serde_json::to_string(&inputs).unwrap(), controller.start());
        let inputs: Vec<Input> = serde_json::from_str(&stored).unwrap();
        assert_eq!(Vec::from_iter(inputs.iter().map(|input| resumed.answer(input).unwrap())), turns);
        assert_eq!(resumed.time(), execution.time());
        plays.insert(stored);
    }
    assert!(
        ["slips", "bad", "left", "right"].iter().all(|name| plays.iter().any(|play| play.contains(name)))
    );
}

#[test]
fn a_drawing_shows_where_a_reply_branches() {
    let controller = controller(CELL);
    for drawing in [controller.to_dot(), controller.to_svg()] {
        for label in ["outcome?", "event?", "if slips(Part#1)", "if breakdown(left)", "nothing goes wrong"] {
            assert!(drawing.contains(label), "no {label} in {drawing}");
        }
    }
}
