use crate::saved::VERSION_1;
use crate::{PARTS, model, with_parts};
use cellwright_engine::{Budget, Controller};
use serde_json::{Value, json};

const MARKUP: &str = "</text><script>\"&amp;\\\u{1b}";

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let allowed = ["svg", "title", "defs", "marker", "path", "rect", "g", "text"];
    assert!(
        document
            .descendants()
            .filter(|node| node.is_element())
            .all(|node| allowed.contains(&node.tag_name().name()))
    );
    document
        .descendants()
        .filter(|node| node.is_text())
        .filter_map(|node| node.text())
        .map(str::to_owned)
        .collect()
}

fn assert_markup_is_text(svg: &str, dot: &str) {
    assert!(texts(svg).iter().any(|text| text.contains("</text><script>\"&amp;\\\u{fffd}")));
    assert!(dot.contains("</text><script>\\\"&amp;amp;\\\\\u{fffd}"), "{dot}");
    assert!(!dot.contains(MARKUP));
}

#[test]
fn markup_in_any_name_of_a_controller_stays_text() {
    let original: Value = serde_json::from_str(VERSION_1).unwrap();
    let part = original["sorts"].as_array().unwrap().iter().position(|sort| sort["open"] == true).unwrap();
    for name in ["/recipe", &format!("/sorts/{part}/name"), "/resources/0", "/operators/0/name"] {
        let mut saved = original.clone();
        *saved.pointer_mut(name).unwrap() = json!(MARKUP);
        let controller = Controller::from_json(&saved.to_string()).unwrap();
        assert_markup_is_text(&controller.to_svg(), &controller.to_dot());
    }
}

const NINE_ORDERS: &str = "object p, q, r, s, t, u, v, w, x: Part
    recipe all { a(p) || a(q) || a(r) || a(s) || a(t) || a(u) || a(v) || a(w) || a(x) }";

#[test]
fn a_large_controller_is_cut_and_says_so() {
    let controller = with_parts(NINE_ORDERS);
    assert!(texts(&controller.to_svg()).contains(&"Replies: 300 of 2,304 shown".to_owned()));
    assert_eq!(controller.to_dot().matches(" -> ").count(), 300);
    assert!(!with_parts("recipe r { a(_) }").to_svg().contains("shown"));
}

#[test]
fn a_large_arena_is_cut_in_drawings_and_whole_in_json() {
    let arena = model(&format!("{PARTS} {NINE_ORDERS}")).arena(Budget::default()).unwrap();
    assert!(texts(&arena.to_svg()).iter().any(|text| text.starts_with("States: 300 of ")));
    assert_eq!(arena.to_dot().matches("fillcolor").count(), 300);

    let saved = serde_json::to_value(&arena).unwrap();
    assert_eq!((&saved["format"], &saved["version"]), (&json!("cellwright-arena"), &json!(1)));
    let states = saved["states"].as_array().unwrap();
    let edges: usize = states.iter().map(|state| state["edges"].as_array().unwrap().len()).sum();
    assert_eq!((states.len(), edges), (arena.report().states, arena.report().edges));
}

#[cfg(feature = "playground")]
mod page {
    use super::{MARKUP, assert_markup_is_text, texts};
    use cellwright_engine::playground::{Diagram, Graph, GraphEdge, GraphNode, graph_to_dot, graph_to_svg};
    use cellwright_engine::report::Player;
    use std::collections::BTreeSet;

    /// A binary tree, with an edge from each node to a random one.
    fn graph(size: u32) -> Graph {
        let mut below = crate::random(2);
        let node = |id| GraphNode {
            is_plants: false,
            id,
            turn: Player::Recipe,
            won: None,
            rank: None,
            lost_in_round: None,
            has_more: false,
            is_final: false,
            objects: 0,
        };
        let ends = (1..size).flat_map(|id| [((id - 1) / 2, id), (id, below(id as usize) as u32)]);
        let edges =
            ends.map(|(from, to)| GraphEdge { from, to, label: MARKUP.to_owned(), ..GraphEdge::default() });
        Graph { nodes: (0..size).map(node).collect(), edges: edges.collect(), ..Graph::default() }
    }

    #[test]
    fn every_node_of_a_large_graph_gets_a_place_of_its_own() {
        let chart = Diagram::of(&graph(2_000), &[], (1200, 700)).chart;
        let places: BTreeSet<_> =
            chart.nodes.iter().chain(&chart.labels).map(|rect| (rect.x, rect.y)).collect();
        assert_eq!(places.len(), 2_000 + 2 * 1_999);
    }

    #[test]
    fn drawings_of_a_graph_keep_markup_as_text_and_count_what_is_cut() {
        let large = graph(4_800);
        assert_markup_is_text(&graph_to_svg(&large), &graph_to_dot(&large));
        assert!(texts(&graph_to_svg(&large)).contains(&"States: 300 of 4,800 shown".to_owned()));
        assert!(texts(&graph_to_svg(&Graph::default())).iter().any(|text| text.contains("arena")));
    }
}
