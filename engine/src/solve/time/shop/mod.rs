//! A solver on plain arrays, for a recipe that is a fixed partial order of single actions: a flexible job shop.
//!
//! Every play that finishes the recipe is a schedule of the shop, and takes at least as long. So the shop's lower
//! bounds hold for the model. The model may have rules that the shop lacks, so a schedule of the shop is only a
//! script, which the caller has to follow through the real game.

mod proof;
mod reading;
mod tabu;
mod windows;

use super::dense::{Marks, Time};
use crate::ids::{IdSlice, IdVec, ids};
use crate::meter::{Halting, Meter};
use crate::model::ir::ResourceId;
use crate::semantics::{Pattern, Rules};
use proof::Proof;
use smallvec::SmallVec;
use tabu::Tabu;

ids! {
    /// An operation comes after all that must precede it.
    OperationId;
}

type Operations = SmallVec<[OperationId; 2]>;

struct Operation {
    task: Pattern,
    /// The machines that can do it, each with its duration. There is at least one, and at most `MOST_OPTIONS`.
    options: Vec<(ResourceId, Time)>,
    /// Its neighbours in the order of the text.
    before: Operations,
    after: Operations,
}

/// So that a set of options is one word.
const MOST_OPTIONS: usize = u64::BITS as usize;

struct Shop {
    operations: IdVec<OperationId, Operation>,
    machines: usize,
}

#[derive(Clone, Copy)]
struct Slot {
    machine: ResourceId,
    start: Time,
    end: Time,
}

type Schedule = IdVec<OperationId, Slot>;

fn makespan(schedule: &IdSlice<OperationId, Slot>) -> Time {
    schedule.iter().map(|slot| slot.end).max().unwrap_or(0)
}

/// An order that keeps to both the text and the machines, even among operations that take no time.
fn by_start(schedule: &Schedule) -> Vec<OperationId> {
    let mut order: Vec<_> = schedule.keys().collect();
    order.sort_by_key(|&id| (schedule[id].start, schedule[id].end));
    order
}

/// One turn of a script.
pub struct Cue {
    pub task: Pattern,
    pub machine: ResourceId,
    pub start: Time,
}

pub struct ShopSolver {
    shop: Shop,
    /// The greatest common divisor of the durations. The shop counts in these.
    grain: Time,
    tabu: Tabu,
    proof: Proof,
    best: Schedule,
}

impl ShopSolver {
    /// `None` if the model is no shop.
    pub fn new(rules: &Rules, marks: &Marks) -> Option<Self> {
        let mut shop = reading::shop(rules, marks)?;
        let durations = shop.operations.iter().flat_map(|own| &own.options).map(|option| option.1);
        let grain = durations.fold(0, common_divisor).max(1);
        shop.operations.iter_mut().flat_map(|own| &mut own.options).for_each(|option| option.1 /= grain);
        let (best, meter) = (shop.first_schedule(), &rules.world.meter);
        meter.allocate(600 * best.len());
        let proof = Proof::new(&shop, meter, makespan(&best));
        Some(Self { tabu: Tabu::new(&shop, &best, meter), proof, shop, grain, best })
    }

    pub fn lower(&self) -> Time {
        self.proof.lower * self.grain
    }

    pub fn upper(&self) -> Time {
        makespan(&self.best) * self.grain
    }

    /// Looks for a shorter schedule.
    pub fn improve(&mut self, meter: &Meter, work: u64) -> Halting<()> {
        self.tabu.run(&self.shop, meter, meter.work() + work, self.proof.lower, &mut self.best)
    }

    /// Goes on with the proof that there is none, which may find one instead.
    pub fn prove(&mut self, meter: &Meter, work: u64) -> Halting<()> {
        self.proof.run(&self.shop, meter, meter.work() + work, &mut self.best)
    }

    pub fn script(&self) -> Vec<Cue> {
        let cue = |id: OperationId| Cue {
            task: self.shop.operations[id].task.clone(),
            machine: self.best[id].machine,
            start: self.best[id].start * self.grain,
        };
        by_start(&self.best).into_iter().map(cue).collect()
    }
}

fn common_divisor(one: Time, other: Time) -> Time {
    if other == 0 { one } else { common_divisor(other, one % other) }
}

impl Shop {
    /// Takes the operations with the most work after them first, each to the machine that ends it soonest.
    fn first_schedule(&self) -> Schedule {
        let mut left: IdVec<OperationId, Time> = vec![0; self.operations.len()].into();
        for (id, own) in self.operations.iter_enumerated().rev() {
            let least = own.options.iter().map(|option| option.1).min().unwrap_or(0);
            left[id] = least + own.after.iter().map(|&next| left[next]).max().unwrap_or(0);
        }
        let mut order: Vec<_> = left.keys().collect();
        order.sort_by_key(|&id| std::cmp::Reverse(left[id]));
        let mut free: IdVec<ResourceId, Time> = vec![0; self.machines].into();
        let mut schedule: Schedule =
            vec![Slot { machine: ResourceId::FIRST, start: 0, end: 0 }; left.len()].into();
        for id in order {
            let own = &self.operations[id];
            let ready = own.before.iter().map(|&other| schedule[other].end).max().unwrap_or(0);
            let slots = own.options.iter().map(|&(machine, duration)| {
                let start = ready.max(free[machine]);
                Slot { machine, start, end: start + duration }
            });
            if let Some(slot) = slots.min_by_key(|slot| slot.end) {
                (schedule[id], free[slot.machine]) = (slot, slot.end);
            }
        }
        schedule
    }
}

#[cfg(test)]
mod tests;
