//! The arena as the page draws it.

use super::floor::{every_model, usual};
use super::session::{session, tagged};
use super::*;
use cellwright_engine::Limits;
use cellwright_engine::playground::floor::Moment;
use cellwright_engine::playground::{Diagram, Graph, GraphRequest, PlayRequest, Rect, Session, Size};
use cellwright_engine::report::Player;
use std::collections::BTreeSet;

const DESKTOP: Size = (1360, 480);
const PHONE: Size = (340, 440);

fn strategy(session: &mut Session, play: &PlayRequest, opened: &[u32]) -> Graph {
    let mut limits = Limits::default();
    limits.max_states = 600;
    session.graph(&GraphRequest::Strategy { most: 1500, opened: opened.to_vec() }, play, Budget::new(limits))
}

fn opening(model: &Model) -> (Session, Graph) {
    let mut session = session(model);
    let play = usual(&session);
    let graph = strategy(&mut session, &play, &[]);
    (session, graph)
}

#[test]
fn the_cell_opens_whole_on_the_recipes_turns_and_unfolds() {
    let (_, graph) = opening(&cell("examples/cell/recipe.cw"));
    assert!(
        graph.nodes.iter().all(|node| node.won == Some(true)) && graph.edges.iter().all(|edge| edge.chosen)
    );
    let folded = Diagram::of(&graph, &[], DESKTOP);
    assert!(folded.nodes.iter().all(|node| node.turn == Player::Recipe));
    assert!(folded.chart.size.0 <= DESKTOP.0 && folded.chart.size.1 <= DESKTOP.1, "{:?}", folded.chart.size);
    let along: BTreeSet<_> = folded.edges.iter().flat_map(|edge| edge.states()).collect();
    assert_eq!(along.len(), graph.nodes.len());
    let label: Vec<_> = folded.edges[0].lines.iter().map(|(_, line)| line.trim()).collect();
    assert!(label.join(" ").starts_with("load(f, steel, 18, 810, 756, 345) 2 steps, cost"), "{label:?}");

    let inner: Vec<_> = folded.edges[0].inner.iter().map(|node| node.id).collect();
    assert_eq!(Diagram::of(&graph, &inner, DESKTOP).nodes.len(), folded.nodes.len() + inner.len());
}

#[test]
fn an_opened_state_shows_the_moves_that_the_controller_does_not_take() {
    let (mut session, graph) = opening(&cell("examples/cell/recipe.cw"));
    let play = usual(&session);
    assert!(strategy(&mut session, &play, &[graph.nodes[1].id]).edges.iter().any(|edge| !edge.chosen));
}

#[test]
fn an_opened_state_shows_the_requests_that_the_controller_holds_back() {
    let (mut session, graph) = opening(&files(&["examples/fms/plant.cw", "examples/fms/two.cw"]));
    let first = |graph: &Graph| -> Vec<_> {
        graph.edges.iter().filter(|edge| edge.from == 0).map(|edge| edge.chosen).collect()
    };
    assert_eq!((first(&graph), graph.nodes[0].has_more), (vec![true], true));
    let play = usual(&session);
    let opened = strategy(&mut session, &play, &[0]);
    assert_eq!((first(&opened), opened.nodes[0].has_more), (vec![true, false], false));
}

fn overlap(one: &Rect, other: &Rect) -> bool {
    2 * (one.x - other.x).abs() < one.width + other.width
        && 2 * (one.y - other.y).abs() < one.height + other.height
}

#[test]
fn every_graph_holds_its_play_in_the_plays_own_names_and_nothing_in_it_overlaps() {
    for (name, model) in every_model() {
        let (mut session, graph) = opening(&model);
        let frames = session.play(&usual(&session), &[]).unwrap().frames;
        let (mut moment, mut visited) = (Moment::default(), BTreeSet::new());
        for frame in frames.iter().take(20) {
            moment.advance(frame);
            assert!(graph.nodes.iter().any(|node| node.id == frame.state), "{name}");
            if visited.insert(frame.state) {
                let facts = session.state(frame.state).unwrap().state.facility_facts;
                assert_eq!(moment.facts, facts.into_iter().collect(), "{name}");
            }
        }
        let all: Vec<_> = graph.nodes.iter().map(|node| node.id).collect();
        for (unfolded, room) in [(&[][..], DESKTOP), (&[], PHONE), (&all, DESKTOP)] {
            let chart = Diagram::of(&graph, unfolded, room).chart;
            let echoes = chart.echoes.iter().map(|echo| &echo.rect);
            let rects: Vec<_> = chart.nodes.iter().chain(&chart.labels).chain(echoes).collect();
            for (at, rect) in rects.iter().enumerate() {
                assert!(rects[..at].iter().all(|other| !overlap(rect, other)), "{name}: {rect:?}");
                assert!((1..chart.size.0).contains(&rect.x) && (1..chart.size.1).contains(&rect.y), "{name}");
            }
        }
    }
}

const TWO_AT_ONCE: &str = "
    sort Part
    recipe fluent waiting(Part)
    task enter(p: Part) { pre not waiting(p)  add waiting(p) }
    task swap(old: Part, new: Part) { pre waiting(old) and not waiting(new)  del waiting(old)  add waiting(new) }
    recipe stream { enter(_); swap(_, _)* }
    action work  resource m { work* }
    map enter(_) { work }  map swap(_, _) { work }";

#[test]
fn an_edge_that_comes_back_with_another_part_shows_the_renaming() {
    let mut session = session(&model(TWO_AT_ONCE));
    let play = tagged(&["A", "B", "C"]);
    let frames = session.play(&play, &[]).unwrap().frames;
    assert_eq!(frames.last().unwrap().ties[0].0, "C");
    assert_ne!(frames.last().unwrap().ties[0].1, "C");
    let edges = Diagram::of(&strategy(&mut session, &play, &[]), &[], DESKTOP).edges;
    assert_eq!((edges[0].lines[0].1.as_str(), edges[0].renaming()), ("enter(A)", Vec::new()));
    let back = edges.iter().find(|edge| edge.to == edge.from).unwrap();
    let swap = &back.moves[0].step.as_ref().unwrap()[0];
    assert_eq!(back.renaming(), [(swap.args[1].clone(), swap.args[0].clone())]);
}

#[test]
fn the_whole_arena_is_grouped_by_where_the_recipe_stands_and_counts_what_it_leaves_out() {
    let mut session = session(&cell("examples/cell/recipe.cw"));
    let graph = session.graph(&GraphRequest::Overview { most: 500 }, &usual(&session), Budget::default());
    assert_eq!(graph.nodes.len(), 500);
    assert!(graph.known_states >= 500 && !graph.complete);
    let groups = session.groups(&graph, DESKTOP).groups;
    assert_eq!(groups.iter().map(|group| group.members.len()).sum::<usize>(), 500);
    assert!(groups[1].title[0].starts_with("load(f, steel"));
    let mut remainders = BTreeSet::new();
    for group in groups {
        let ends = [group.members[0], group.members[group.members.len() - 1]];
        let [first, last] = ends.map(|member| session.state(graph.nodes[member].id).unwrap().state.recipe);
        assert_eq!(first, last);
        assert!(remainders.insert(first));
    }
}
