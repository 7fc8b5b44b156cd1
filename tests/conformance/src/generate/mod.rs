//! Seeded random models, as `.cw` text with one declaration on each line.

mod crews;
mod dispatching;
mod formulas;
mod free;
mod plants;
mod programs;
mod properties;
mod puzzles;
mod shops;
mod steps;
mod values;
mod writer;

use crate::naive::{Arena, Guarantee, Rules, USUAL_ALLOWANCE, read};
use cellwright_engine::report::Objective;
use writer::{Uses, Writer};

const MOST_DRAWS: u64 = 16;

/// A kind of random model. The free ones mix all constructs; the others aim at the engine's shortcuts.
#[derive(Clone, Copy)]
pub struct Flavour {
    pub name: &'static str,
    write: fn(&mut Writer),
}

pub const FLAVOURS: [Flavour; 21] = [
    Flavour { name: "switches", write: free::switches },
    Flavour { name: "closed", write: free::closed },
    Flavour { name: "open", write: free::open },
    Flavour { name: "steps", write: steps::steps },
    Flavour { name: "line", write: shops::line },
    Flavour { name: "crowd", write: shops::crowd },
    Flavour { name: "trap", write: puzzles::trap },
    Flavour { name: "batch", write: shops::batch },
    Flavour { name: "rework", write: puzzles::rework },
    Flavour { name: "partners", write: puzzles::partners },
    Flavour { name: "values", write: values },
    Flavour { name: "tags", write: tags },
    Flavour { name: "counters", write: plants::counters },
    Flavour { name: "fresh", write: plants::fresh },
    Flavour { name: "independent", write: plants::independent },
    Flavour { name: "dispatch", write: dispatching::tangle },
    Flavour { name: "jobs", write: jobs },
    Flavour { name: "queue", write: dispatching::queue },
    Flavour { name: "plant", write: plants::plant },
    Flavour { name: "mixed", write: mixed },
    Flavour { name: "crew", write: crews::crew },
];

fn values(w: &mut Writer) {
    w.uses.values = true;
    free::closed(w);
}

fn tags(w: &mut Writer) {
    w.uses.values = true;
    free::open(w);
}

/// The puzzles whose guarantees and optima depend on the order, with that order left to the controller.
fn jobs(w: &mut Writer) {
    w.uses.dispatch = true;
    if w.chance(60) { puzzles::rework(w) } else { puzzles::trap(w) }
}

fn mixed(w: &mut Writer) {
    w.uses = Uses { values: true, batches: true, dispatch: true };
    w.maybe_line(70, "steps independent");
    if w.chance(50) { free::closed(w) } else { free::open(w) }
}

impl Flavour {
    /// Most draws of a free model leave the facility nothing to do, so nine seeds in ten draw again.
    pub fn model(self, seed: u64) -> String {
        let mut draws =
            (0..MOST_DRAWS).map(|draw| self.draw(seed.wrapping_mul(MOST_DRAWS).wrapping_add(draw)));
        let first = draws.next().expect("there is a first draw");
        if seed.is_multiple_of(10) || has_work(&first) {
            return first;
        }
        draws.find(|text| has_work(text)).unwrap_or(first)
    }

    fn draw(self, seed: u64) -> String {
        let mut writer = Writer::new(seed);
        (self.write)(&mut writer);
        writer.properties();
        writer.finish()
    }
}

/// Whether the arena has some size, and cannot be won by doing nothing.
fn has_work(text: &str) -> bool {
    let model = read(text).unwrap_or_else(|error| panic!("{error:#}\n{text}"));
    Arena::build(&Rules::new(&model, USUAL_ALLOWANCE)).is_ok_and(|Arena { game, .. }| {
        game.nodes.len() >= 12
            && (!game.wins(Guarantee::Realizable) || game.optimum(Objective::Steps) != Some(0))
    })
}
