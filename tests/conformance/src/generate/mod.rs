//! Seeded random models, as `.cw` text with one declaration on each line.

mod crews;
mod dispatching;
mod faults;
mod formulas;
mod free;
mod plants;
mod programs;
mod properties;
mod puzzles;
mod shops;
mod steps;
mod timing;
mod values;
mod writer;

use crate::naive::{Arena, Guarantee, Rules, USUAL_ALLOWANCE, read};
use cellwright_engine::report::Objective;
use writer::{Uses, Writer};

const MOST_DRAWS: u64 = 16;
/// So many come first in `FLAVOURS`.
const PLAIN_FLAVOURS: usize = 21;

/// A kind of random model. The free ones mix all constructs; the others aim at the engine's shortcuts.
#[derive(Clone, Copy)]
pub struct Flavour {
    pub name: &'static str,
    /// How many seeds a plain run of the tests takes: fewer where the models are slow to draw or to compare.
    pub usual_seeds: u64,
    write: fn(&mut Writer),
}

pub const FLAVOURS: [Flavour; 28] = [
    Flavour { name: "switches", usual_seeds: 100, write: free::switches },
    Flavour { name: "closed", usual_seeds: 100, write: free::closed },
    Flavour { name: "open", usual_seeds: 100, write: free::open },
    Flavour { name: "steps", usual_seeds: 100, write: steps::steps },
    Flavour { name: "line", usual_seeds: 100, write: shops::line },
    Flavour { name: "crowd", usual_seeds: 100, write: shops::crowd },
    Flavour { name: "trap", usual_seeds: 100, write: puzzles::trap },
    Flavour { name: "batch", usual_seeds: 100, write: shops::batch },
    Flavour { name: "rework", usual_seeds: 100, write: puzzles::rework },
    Flavour { name: "partners", usual_seeds: 100, write: puzzles::partners },
    Flavour { name: "values", usual_seeds: 30, write: values },
    Flavour { name: "tags", usual_seeds: 30, write: tags },
    Flavour { name: "counters", usual_seeds: 100, write: plants::counters },
    Flavour { name: "fresh", usual_seeds: 100, write: plants::fresh },
    Flavour { name: "independent", usual_seeds: 30, write: plants::independent },
    Flavour { name: "dispatch", usual_seeds: 100, write: dispatching::tangle },
    Flavour { name: "jobs", usual_seeds: 30, write: jobs },
    Flavour { name: "queue", usual_seeds: 100, write: dispatching::queue },
    Flavour { name: "plant", usual_seeds: 100, write: plants::plant },
    Flavour { name: "mixed", usual_seeds: 30, write: mixed },
    Flavour { name: "crew", usual_seeds: 100, write: crews::crew },
    Flavour { name: "shop", usual_seeds: 25, write: timing::shop },
    Flavour { name: "ties", usual_seeds: 25, write: timing::ties },
    Flavour { name: "flow", usual_seeds: 25, write: timing::flow },
    Flavour { name: "timed", usual_seeds: 25, write: timed },
    Flavour { name: "repairs", usual_seeds: 25, write: faults::repairs },
    Flavour { name: "faulty", usual_seeds: 25, write: faulty },
    Flavour { name: "delays", usual_seeds: 25, write: delays },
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
    w.uses = Uses { values: true, batches: true, dispatch: true, ..w.uses };
    w.maybe_line(70, "steps independent");
    if w.chance(50) { free::closed(w) } else { free::open(w) }
}

/// Any of the flavours that know nothing of time, with durations.
fn timed(w: &mut Writer) {
    (w.uses.time, w.uses.dispatch) = (true, w.chance(50));
    let flavour = w.any(&FLAVOURS[..PLAIN_FLAVOURS]).expect("there are flavours");
    (flavour.write)(w);
}

/// The same with a plant, and no durations but their own.
fn faulty(w: &mut Writer) {
    (w.uses.faults, w.uses.dispatch) = (true, w.chance(50));
    let flavour = w.any(&FLAVOURS[..PLAIN_FLAVOURS]).expect("there are flavours");
    (flavour.write)(w);
    w.events();
}

fn delays(w: &mut Writer) {
    w.uses.faults = true;
    if w.chance(75) {
        timing::ties(w)
    } else {
        timing::flow(w)
    }
    w.events();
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
