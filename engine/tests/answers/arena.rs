//! States that differ by a renaming are one state, and no others are.

use super::*;
use cellwright_engine::report::Player;

fn recipe_turn_states(model: &Model) -> usize {
    let arena = model.arena(Budget::default()).unwrap();
    assert!(arena.report().complete);
    (0..).map_while(|id| arena.state(id)).filter(|state| state.turn == Player::Recipe).count()
}

fn graphs(names: &[&str], effect: &str) -> Model {
    let params = names.iter().map(|name| format!("{name}: Node")).collect::<Vec<_>>().join(", ");
    let facts = names.iter().map(|name| format!("node({name})")).collect::<Vec<_>>().join(", ");
    let pairs = names
        .iter()
        .enumerate()
        .flat_map(|(at, one)| names[..at].iter().map(move |other| format!("pre {one} != {other} ")));
    model(&format!(
        "sort Node  recipe fluent node(Node)  recipe fluent edge(Node, Node)
         task start({params}) {{ {} add {facts} }}
         task link(a: Node, b: Node) {{ pre node(a) and node(b) and a != b  add {effect} }}
         recipe r {{ start({blanks}); link(_, _)* }}
         map start({blanks}) {{}}  map link(a, b) {{}}",
        pairs.collect::<String>(),
        blanks = vec!["_"; names.len()].join(", "),
    ))
}

/// There are 218 directed graphs on four unlabelled nodes, and 156 undirected ones on six.
#[test]
fn the_arena_counts_graphs_up_to_isomorphism() {
    assert_eq!(recipe_turn_states(&graphs(&["a", "b", "c", "d"], "edge(a, b)")), 1 + 218);
    assert_eq!(
        recipe_turn_states(&graphs(&["a", "b", "c", "d", "e", "f"], "edge(a, b), edge(b, a)")),
        1 + 156
    );
}

#[test]
fn like_streams_differ_only_in_which_slots_are_full() {
    assert_eq!(recipe_turn_states(&case("three-streams-three-slots")), 8);
}

#[test]
fn the_same_model_gives_the_same_answer() {
    let model = cell("examples/cell-recipes/endless.cw");
    let saved = || model.solve(None, Budget::default()).unwrap().controller().unwrap().to_json();
    assert_eq!(saved(), saved());
}

#[test]
fn the_plant_picks_the_outcome_that_loses() {
    for (after_a_flaw, won) in [("add flawed", false), ("", true)] {
        let arena = model(&format!(
            "fluent flawed
            action inspect {{ outcome good {{ }}  outcome bad {{ {after_a_flaw} }} }}
            action pack {{ pre not flawed }}
            resource arm {{ (inspect | pack)* }}
            task make  recipe one {{ make }}  map make {{ inspect; pack }}"
        ))
        .arena(Budget::default())
        .unwrap();
        assert_eq!(arena.state(0).unwrap().won, Some(won));
    }
}
