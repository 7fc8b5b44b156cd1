//! The fuzzers' properties on seeded mutations of good input, and how many errors a single slip gives.
#![cfg(feature = "playground")]

#[path = "../../fuzz/properties.rs"]
mod properties;

use cellwright_engine::playground::{editor, link};
use cellwright_engine::{Budget, Severity, Source, check};

const PAINT_SHOP: &str = include_str!("../../examples/paint-shop/paint-shop.cw");
const BOARDS: &str = include_str!("../../examples/circuit-boards/circuit-boards.cw");

const SHELVES: &str = "
    // Two racks, and three parts in an order that the controller sets.
    steps independent  sort Part  sort Level = 0..3  task store(p: Part)
    static room(Resource): number  fluent at(Part): Resource  fluent used: Level
    initially room({small, large}) = 2, used = 0
    action shelve(p: Part, r: Resource) {
      pre count(at(_, r)) < room(r)  set at(p) = r  set used = used + 1  cost 2 * room(r)  duration 1
    }
    resource small, large { shelve(_, self)* }
    recipe all { dispatch { 3 of { pick new p { store(p) } } } }
    map store(p) { shelve(p, _); test room(at(p)) > 1 }
";

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn garble(&mut self, good: &[u8]) -> Vec<u8> {
        let mut bytes = good.to_vec();
        for _ in 0..=self.below(3) {
            let (at, from) = (self.below(bytes.len()), self.below(good.len()));
            let piece = &good[from..good.len().min(from + 1 + self.below(12))];
            match self.below(5) {
                0 => bytes[at] = self.below(256) as u8,
                1 => drop(bytes.splice(at..=at, piece.iter().copied())),
                2 => drop(bytes.drain(at.max(1)..bytes.len().min(at + piece.len()))),
                3 => bytes.truncate(at + 1),
                _ => bytes[at..].iter_mut().filter(|byte| byte.is_ascii_digit()).take(1).for_each(|digit| {
                    *digit = b'0' + self.below(10) as u8;
                }),
            }
        }
        bytes
    }
}

/// Some mutations must get through, or the property would only ever see refusals.
fn garbled(good: &str, rounds: usize, property: fn(&[u8]) -> bool) {
    let mut random = Random(good.len() as u64);
    let accepted = (0..rounds).filter(|_| property(&random.garble(good.as_bytes()))).count();
    assert!(0 < accepted && accepted < rounds, "{accepted} of {rounds}");
}

#[test]
fn models() {
    garbled(PAINT_SHOP, 200, properties::model);
    garbled(BOARDS, 200, properties::model);
    garbled(SHELVES, 300, properties::model);
}

#[test]
fn controllers() {
    let source = Source::new("a.cw", include_str!("../../tests/models/cases/three-streams-three-slots.cw"));
    let solution = check(&[source], None).model.unwrap().solve(None, Budget::default()).unwrap();
    garbled(&solution.controller().unwrap().to_json(), 1000, properties::controller);
}

#[test]
fn links() {
    let contents =
        serde_json::json!({"files": [{"name": "a.cw", "text": "task t  recipe r { t }  map t { }"}]});
    garbled(&link::encode(&contents), 2000, properties::link);
}

#[test]
fn a_dropped_or_misspelled_word_or_bracket_seldom_gives_more_than_one_error() {
    let mut counts = [0; 4];
    for text in [PAINT_SHOP, BOARDS] {
        assert!(text.is_ascii());
        let words = editor::highlight(&[Source::new("a.cw", text)], 0).into_iter();
        let words = words
            .filter(|word| word.class != editor::TokenClass::Comment)
            .map(|word| word.from as usize..word.to as usize);
        let marks = text.match_indices(['(', ')', '{', '}', ',', ':']).map(|(at, _)| at..at + 1);
        for range in words.chain(marks) {
            for replacement in [String::new(), format!("{}x", &text[range.clone()])] {
                let mut slipped = text.to_owned();
                slipped.replace_range(range.clone(), &replacement);
                let diagnostics = check(&[Source::new("a.cw", &slipped)], None).diagnostics;
                let errors = diagnostics.iter().filter(|found| found.severity == Severity::Error).count();
                counts[errors.min(3)] += 1;
            }
        }
    }
    let [_, one, two, more] = counts;
    assert!(two * 20 < one && more * 1000 < one, "{counts:?}");
}
