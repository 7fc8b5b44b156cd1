//! A solver on plain arrays, for a recipe that is a fixed partial order of operations: a flexible job shop.
//!
//! Every play that finishes the recipe is a schedule of the shop, and takes at least as long. So the shop's lower
//! bounds hold for the model. The model may have rules that the shop lacks, so a schedule of the shop is only a
//! script, which the caller has to follow through the real game.

mod dice;
mod proof;
mod reading;
mod tabu;
mod unbuffered;
mod windows;

use super::dense::{Marks, Time};
use crate::ids::{IdSlice, IdVec, ids};
use crate::meter::{Halting, Meter};
use crate::model::ir::ResourceId;
use crate::semantics::{Pattern, Rules};
use proof::Proof;
use smallvec::SmallVec;
use tabu::Tabu;
use unbuffered::Unbuffered;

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

impl Operation {
    fn is_instant(&self) -> bool {
        self.options.iter().all(|option| option.1 == 0)
    }
}

/// So that a set of options is one word.
const MOST_OPTIONS: usize = u64::BITS as usize;

struct Shop {
    operations: IdVec<OperationId, Operation>,
    machines: usize,
    /// Whether some task has further actions, which take no time.
    has_handling: bool,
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
    /// Any will do for a task that takes no time.
    pub machine: Option<ResourceId>,
    pub start: Time,
}

pub struct Script {
    pub cues: Vec<Cue>,
    pub makespan: Time,
}

pub struct ShopSolver {
    shop: Shop,
    /// The greatest common divisor of the durations. The shop counts in these.
    grain: Time,
    tabu: Tabu,
    proof: Proof,
    best: Schedule,
    /// Once it is there, it does all the improving.
    unbuffered: Option<Unbuffered>,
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
        Some(Self { tabu: Tabu::new(&shop, &best, meter), proof, shop, grain, best, unbuffered: None })
    }

    pub fn lower(&self) -> Time {
        self.proof.lower * self.grain
    }

    /// Whether the model is likely to have rules that the shop lacks.
    pub fn has_handling(&self) -> bool {
        self.shop.has_handling
    }

    /// Whether all work goes into a search that ends with a proof.
    pub fn is_exact(&self) -> bool {
        self.unbuffered.is_none()
    }

    /// Turns to schedules that need no buffers, and says whether that is possible and new.
    pub fn do_without_buffers(&mut self, meter: &Meter) -> bool {
        self.is_exact() && self.has_handling() && {
            self.unbuffered = Unbuffered::new(&self.shop, &self.best, meter);
            self.unbuffered.is_some()
        }
    }

    /// Looks for a shorter schedule, and for a proof that there is none.
    pub fn run(&mut self, meter: &Meter, work: u64) -> Halting<Script> {
        let (shop, deadline) = (&self.shop, meter.work() + work);
        let (schedule, order) = if let Some(search) = &mut self.unbuffered {
            search.run(shop, meter, deadline)?;
            (&search.best.0, search.best.1.clone())
        } else {
            self.tabu.run(shop, meter, deadline - work / 4, self.proof.lower, &mut self.best)?;
            self.proof.run(shop, meter, meter.work() + work / 4, &mut self.best)?;
            (&self.best, by_start(&self.best))
        };
        let cue = |id: OperationId| Cue {
            task: shop.operations[id].task.clone(),
            machine: (!shop.operations[id].is_instant()).then_some(schedule[id].machine),
            start: schedule[id].start * self.grain,
        };
        Ok(Script { cues: order.into_iter().map(cue).collect(), makespan: makespan(schedule) * self.grain })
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
