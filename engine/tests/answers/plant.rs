//! The page's plays and graphs where the plant has a say.

use super::floor::{every_model, usual};
use super::session::session;
use super::*;
use cellwright_engine::playground::{
    Diagram, Disturbance, Event, Frame, GraphRequest, Happening, Outline, PlayRequest, Session, Trace,
};
use cellwright_engine::report::{Player, Verdict};
use std::collections::BTreeSet;

fn solved(name: &str) -> Session {
    session(&files(&[&format!("tests/models/faults/{name}.cw")]))
}

fn with_plant() -> Vec<(String, Session)> {
    let models = every_model().into_iter().filter(|(_, model)| Outline::of(model).has_plant);
    let sessions: Vec<_> = models.map(|(name, model)| (name, session(&model))).collect();
    assert!(sessions.len() > 20);
    sessions
}

fn disturbed(moves: &[(usize, usize)]) -> PlayRequest {
    let plant = moves.iter().map(|&(chance, option)| Disturbance { chance, option }).collect();
    PlayRequest::Customer { choices: Vec::new(), finish: true, plant }
}

/// Each frame in a few words.
fn told(trace: &Trace) -> String {
    let tell = |frame: &Frame| {
        let own = match &frame.event {
            Event::Start | Event::Plant => None,
            Event::Request(tasks) => Some(format!("{}?", tasks[0])),
            Event::Step(work) => Some(work.iter().map(|(_, action)| action.to_string()).collect()),
            Event::HandBack => Some("done".to_owned()),
        };
        own.into_iter().chain(frame.happened.iter().map(Happening::to_string)).collect::<Vec<_>>().join(" ")
    };
    trace.frames[1..].iter().map(tell).collect::<Vec<_>>().join("; ")
}

/// The frames' changes add up to the arena's facts, and the graph has each of their moves.
fn check_play(name: &str, session: &mut Session, request: &PlayRequest) -> Trace {
    let trace = session.play(request, &[]).unwrap();
    let graph =
        session.graph(&GraphRequest::Strategy { most: 1500, opened: Vec::new() }, request, Budget::default());
    let id = |index: u32| graph.nodes[index as usize].id;
    let edges: BTreeSet<_> = graph.edges.iter().map(|edge| (id(edge.from), id(edge.to))).collect();
    let states: Vec<_> =
        trace.frames.iter().flat_map(|frame| frame.via.iter().chain([&frame.state])).collect();
    assert!(states.windows(2).all(|pair| edges.contains(&(*pair[0], *pair[1]))), "{name}");
    assert!(!Diagram::of(&graph, &[], (1200, 500)).nodes.is_empty());
    let mut facts = BTreeSet::new();
    for frame in &trace.frames {
        assert!(frame.removed.iter().all(|fact| facts.remove(fact)), "{name}");
        assert!(frame.added.iter().all(|fact| facts.insert(fact.clone())), "{name}");
        assert_eq!(frame.turn == Player::Recipe, matches!(frame.event, Event::Start | Event::HandBack));
        assert_eq!(facts.len(), session.state(frame.state).unwrap().state.facility_facts.len(), "{name}");
    }
    trace
}

#[test]
fn the_controller_recovers_from_whatever_the_visitor_has_the_plant_do() {
    for (name, mut session) in with_plant() {
        let request = usual(&session);
        let calm = check_play(&name, &mut session, &request);
        if session.solution().report().verdict != Verdict::Realizable {
            assert!(calm.failure.is_some() && calm.chances.is_empty(), "{name}");
            assert!(calm.frames.iter().any(|frame| !frame.happened.is_empty()), "{name}");
            continue;
        }
        assert!(!calm.frames.iter().flat_map(|frame| &frame.happened).any(Happening::is_mishap), "{name}");
        for (chance, own) in calm.chances.iter().enumerate().step_by(calm.chances.len() / 4 + 1) {
            for (option, happenings) in own.options.iter().enumerate() {
                let trace = check_play(&name, &mut session, &disturbed(&[(chance, option)]));
                let at = own.frame + usize::from(matches!(happenings[..], [Happening::Event(_)]));
                assert_eq!(trace.frames[at].happened, *happenings, "{name}");
                assert_eq!(trace.frames[..own.frame], calm.frames[..own.frame], "{name}");
                assert_eq!(trace.chances[chance].taken, Some(option));
                assert_eq!(trace.frames.last().unwrap().event, Event::HandBack, "{name}");
            }
        }
    }
}

#[test]
fn the_whole_arena_agrees_with_the_verdict() {
    for (name, mut session) in with_plant() {
        let graph = session.graph(&GraphRequest::Overview { most: 400 }, &usual(&session), Budget::default());
        let is_won = session.solution().report().verdict == Verdict::Realizable;
        assert_eq!(graph.nodes[0].won, Some(is_won), "{name}");
        assert!(!graph.complete || graph.nodes[0].rank.is_some() == is_won, "{name}");
        let groups = session.groups(&graph, (1200, 500)).groups;
        assert_eq!(groups.iter().map(|group| group.states).sum::<usize>(), graph.nodes.len());
    }
}

#[test]
fn the_visitor_cannot_win_as_the_facility() {
    for (name, mut session) in with_plant() {
        if session.solution().report().verdict != Verdict::Unrealizable {
            continue;
        }
        let mut open = vec![Vec::new()];
        while let Some(moves) = open.pop() {
            let trace = session.play(&PlayRequest::Facility { moves: moves.clone() }, &[]).unwrap();
            assert!(!trace.options.is_empty() || trace.failure.is_some(), "{name}");
            open.extend(
                (0..trace.options.len()).filter(|_| moves.len() < 4).map(|at| [&moves[..], &[at]].concat()),
            );
        }
    }
}

#[test]
fn an_event_has_a_frame_and_uses_up_a_fault() {
    let mut session = solved("a-spare-machine");
    let trace = session.play(&disturbed(&[(0, 0)]), &[]).unwrap();
    assert_eq!(told(&trace), "shape?; `breakdown(fast)` happens; mill(slow); done; shape?; mill(slow); done");
    assert_eq!((trace.frames[1].faults_left, trace.frames[2].faults_left, trace.chances.len()), (1, 0, 1));
    assert!(session.play(&disturbed(&[(0, 2)]), &[]).unwrap_err().contains("cannot"));
    assert!(session.play(&disturbed(&[(0, usize::MAX)]), &[]).is_err());
}

#[test]
fn a_steps_frame_shows_only_what_came_of_it() {
    let mut session = session(&model(
        "fluent held  fluent dropped  action grip { add held  fault slips { add dropped } }
         resource arm { grip* }  task fetch  recipe r { fetch }  map fetch { grip }",
    ));
    let trace = session.play(&disturbed(&[(0, 0)]), &["held".to_owned()]).unwrap();
    assert_eq!(told(&trace), "fetch?; grip `grip` fails with `slips`; grip; done");
    let failed = &trace.frames[2];
    assert_eq!((failed.added[0].name.as_str(), failed.added.len(), failed.removed.len()), ("dropped", 1, 0));
    assert_eq!((failed.watches[0], trace.frames[3].watches[0]), (Some(false), Some(true)));
    assert_eq!((failed.mapping_at.len(), failed.resources_at.len()), (1, 1));
}

#[test]
fn a_disturbed_play_has_a_schedule_with_its_recovery() {
    let mut session = session(&model(
        "action grip { duration 2  fault slips { } }  event rattle { }  resource arm { grip* }
         task fetch  recipe r { fetch; fetch }  map fetch { grip }",
    ));
    let mut times = |moves: &[(usize, usize)]| {
        let trace = session.play(&disturbed(moves), &[]).unwrap();
        let (clock, at) =
            (trace.clock.unwrap(), trace.frames.iter().position(|own| !own.happened.is_empty()));
        (clock.chart.time.to_string(), at.map(|at| clock.instants[clock.end_of(at)].to_string()))
    };
    assert_eq!(times(&[]), ("4".to_owned(), None));
    assert_eq!(times(&[(0, 0)]), ("4".to_owned(), Some("0".to_owned())));
    assert_eq!(times(&[(1, 0)]), ("6".to_owned(), Some("2".to_owned())));
}

#[test]
fn a_propertys_play_shows_what_the_plant_does_in_it() {
    let text = read("tests/models/faults/a-spare-machine.cw");
    let mut session = session(&model(&format!("{text} property sound = nu X. not down(slow) and [] X")));
    session.verify(Budget::default()).unwrap();
    let trace = session.play(&PlayRequest::Property("sound".to_owned()), &[]).unwrap();
    assert_eq!(told(&trace), "shape?; `breakdown(slow)` happens");
}

#[test]
fn a_link_names_the_plant_only_if_the_visitor_has_moved_for_it() {
    let plain = r#"{"customer":{"choices":[],"finish":true}}"#;
    let with_fault = r#"{"customer":{"choices":[],"finish":true,"plant":[{"chance":3,"option":1}]}}"#;
    for (json, request) in [(plain, disturbed(&[])), (with_fault, disturbed(&[(3, 1)]))] {
        assert_eq!(serde_json::to_string(&request).unwrap(), json);
        assert_eq!(serde_json::from_str::<PlayRequest>(json).unwrap(), request);
    }
}
