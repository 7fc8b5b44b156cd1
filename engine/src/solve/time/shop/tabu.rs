//! Tabu search on a critical path. A move takes one of its operations to an end of its block or from an end into
//! it (Balas and Vazacopoulos 1998), or to another machine (Mastrolilli and Gambardella 2000). Moves are rated
//! by the longest path through what they shift, from the heads and tails before the move.

use super::super::dense::Time;
use super::dice::Dice;
use super::{OperationId, Operations, Schedule, Shop, Slot, by_start, makespan};
use crate::ids::IdVec;
use crate::meter::{Halting, Meter};
use crate::model::ir::ResourceId;

/// The memory of recent moves is a hash table without keys. A collision only forbids one move too many.
const MEMORY_BITS: u32 = 15;
/// Moves without a gain, after which the search starts anew from near the best schedule.
const PATIENCE: u64 = 2_500;
/// Keeps the work of one move within bounds on very long blocks.
const FARTHEST_SHIFT: usize = 24;

#[derive(Clone, Copy)]
struct Placed {
    machine: ResourceId,
    /// Among the machine's operations.
    place: usize,
    duration: Time,
    /// The longest paths to its start and from its end.
    head: Time,
    tail: Time,
    /// The same, but only those that come or go by the order of the text.
    ready: Time,
    rest: Time,
    /// In a topological order.
    rank: usize,
}

/// `place` is where the operation stands afterwards.
#[derive(Clone, Copy)]
struct Shift {
    operation: OperationId,
    machine: ResourceId,
    duration: Time,
    place: usize,
}

/// What a move may not undo for a while.
enum Trait {
    Precedes(OperationId, OperationId),
    IsOn(OperationId, ResourceId),
}

impl Trait {
    fn slot(&self) -> usize {
        let (one, other) = match *self {
            Self::Precedes(one, other) => (one.number(), 2 * other.number()),
            Self::IsOn(one, machine) => (one.number(), 2 * machine.number() + 1),
        };
        ((u64::from(one) << 32 | u64::from(other)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - MEMORY_BITS))
            as usize
    }
}

pub struct Tabu {
    placed: IdVec<OperationId, Placed>,
    queues: IdVec<ResourceId, Vec<OperationId>>,
    makespan: Time,
    /// Until which move each trait is forbidden.
    memory: Vec<u64>,
    moves: u64,
    /// The least makespan since the search last started anew, and the move that found it.
    record: (Time, u64),
    dice: Dice,
    /// Kept only for their memory.
    order: Vec<OperationId>,
    waiting: IdVec<OperationId, usize>,
    shifts: Vec<Shift>,
}

impl Tabu {
    pub fn new(shop: &Shop, schedule: &Schedule, meter: &Meter) -> Self {
        meter.allocate(8 << MEMORY_BITS);
        let mut tabu = Self {
            placed: IdVec::new(),
            queues: vec![Vec::new(); shop.machines].into(),
            makespan: 0,
            memory: vec![0; 1 << MEMORY_BITS],
            moves: 0,
            record: (Time::MAX, 0),
            dice: Dice::default(),
            order: Vec::new(),
            waiting: vec![0; schedule.len()].into(),
            shifts: Vec::new(),
        };
        tabu.start_from(shop, schedule);
        tabu
    }

    /// Stops at the deadline, or once `best` has come down to `lower`.
    pub fn run(
        &mut self,
        shop: &Shop,
        meter: &Meter,
        deadline: u64,
        lower: Time,
        best: &mut Schedule,
    ) -> Halting<()> {
        let mut upper = makespan(best);
        while upper > lower && meter.work() < deadline {
            if self.moves - self.record.1 > PATIENCE {
                self.start_from(shop, best);
                for _ in 0..2 + self.dice.below(self.placed.len().min(200) / 4 + 1) {
                    self.step(shop, meter, true);
                }
                self.record = (Time::MAX, self.moves);
            }
            self.step(shop, meter, false);
            if self.makespan < self.record.0 {
                self.record = (self.makespan, self.moves);
                // Taking equals too lets the search drift across a plateau.
                if self.makespan <= upper {
                    let slot = |own: &Placed| Slot {
                        machine: own.machine,
                        start: own.head,
                        end: own.head + own.duration,
                    };
                    (*best, upper) = (self.placed.iter().map(slot).collect(), self.makespan);
                }
            }
            meter.check()?;
        }
        Ok(())
    }

    fn start_from(&mut self, shop: &Shop, schedule: &Schedule) {
        let placed = |&Slot { machine, start, end }: &Slot| Placed {
            machine,
            place: 0,
            duration: end - start,
            head: 0,
            tail: 0,
            ready: 0,
            rest: 0,
            rank: 0,
        };
        self.placed = schedule.iter().map(placed).collect();
        self.queues.iter_mut().for_each(Vec::clear);
        for id in by_start(schedule) {
            let queue = &mut self.queues[schedule[id].machine];
            self.placed[id].place = queue.len();
            queue.push(id);
        }
        self.measure(shop);
    }

    fn end(&self, id: OperationId) -> Time {
        self.placed[id].head + self.placed[id].duration
    }

    fn length_from(&self, id: OperationId) -> Time {
        self.placed[id].duration + self.placed[id].tail
    }

    fn previous(&self, id: OperationId) -> Option<OperationId> {
        self.placed[id].place.checked_sub(1).map(|place| self.queues[self.placed[id].machine][place])
    }

    fn next(&self, id: OperationId) -> Option<OperationId> {
        self.queues[self.placed[id].machine].get(self.placed[id].place + 1).copied()
    }

    /// Works out all heads and tails.
    fn measure(&mut self, shop: &Shop) {
        self.order.clear();
        for (id, own) in shop.operations.iter_enumerated() {
            self.waiting[id] = own.before.len() + usize::from(self.placed[id].place > 0);
            if self.waiting[id] == 0 {
                self.order.push(id);
            }
        }
        self.makespan = 0;
        for rank in 0..self.placed.len() {
            let id = self.order[rank];
            let operation = &shop.operations[id];
            let ready = operation.before.iter().fold(0, |ready, &other| self.end(other).max(ready));
            let head = ready.max(self.previous(id).map_or(0, |other| self.end(other)));
            self.placed[id] = Placed { ready, head, rank, ..self.placed[id] };
            self.makespan = self.makespan.max(self.end(id));
            for &other in operation.after.iter().chain(&self.next(id)) {
                self.waiting[other] -= 1;
                if self.waiting[other] == 0 {
                    self.order.push(other);
                }
            }
        }
        for &id in self.order.iter().rev() {
            let rest =
                shop.operations[id].after.iter().fold(0, |rest, &other| self.length_from(other).max(rest));
            let tail = rest.max(self.next(id).map_or(0, |other| self.length_from(other)));
            (self.placed[id].rest, self.placed[id].tail) = (rest, tail);
        }
    }

    /// False only if there is no path.
    fn may_lead(&self, from: OperationId, to: OperationId) -> bool {
        let (early, late) = (&self.placed[from], &self.placed[to]);
        from == to
            || (early.rank < late.rank && self.end(from) <= late.head && early.tail >= self.length_from(to))
    }

    /// Whether an operation can be put after another, and so after all before that one, without making a cycle.
    fn may_follow(&self, shop: &Shop, id: OperationId, other: OperationId) -> bool {
        !shop.operations[id].after.iter().any(|&next| self.may_lead(next, other))
    }

    fn may_precede(&self, shop: &Shop, id: OperationId, other: OperationId) -> bool {
        !shop.operations[id].before.iter().any(|&last| self.may_lead(other, last))
    }

    fn any_of(&mut self, ids: impl Iterator<Item = OperationId>) -> Option<OperationId> {
        ids.enumerate()
            .filter(|(seen, _)| *seen == 0 || self.dice.below(seen + 1) == 0)
            .last()
            .map(|own| own.1)
    }

    /// Lists the moves on some critical path, a block at a time from its end.
    fn list_shifts(&mut self, shop: &Shop, shifts: &mut Vec<Shift>) {
        let is_last = |&id: &OperationId| self.end(id) == self.makespan;
        let lasts: Operations =
            self.queues.iter().filter_map(|queue| queue.last().copied()).filter(is_last).collect();
        let mut current = self.any_of(lasts.into_iter());
        let mut block_end = current;
        while let Some((id, last)) = current.zip(block_end) {
            self.list_transfers(shop, id, shifts);
            let earlier = shop.operations[id].before.iter().copied().chain(self.previous(id));
            let tight: Operations =
                earlier.filter(|&other| self.end(other) == self.placed[id].head).collect();
            current = self.any_of(tight.into_iter());
            if current.is_none() || current != self.previous(id) {
                self.list_within(shop, id, last, shifts);
                block_end = current;
            }
        }
    }

    fn list_within(&self, shop: &Shop, first: OperationId, last: OperationId, shifts: &mut Vec<Shift>) {
        let (machine, low, high) =
            (self.placed[first].machine, self.placed[first].place, self.placed[last].place);
        let queue = &self.queues[machine];
        let mut list = |from: usize, place: usize| {
            let (operation, other) = (queue[from], queue[place]);
            let is_safe = if from < place {
                self.may_follow(shop, operation, other)
            } else {
                self.may_precede(shop, operation, other)
            };
            if is_safe && from.abs_diff(place) <= FARTHEST_SHIFT {
                shifts.push(Shift { operation, machine, duration: self.placed[operation].duration, place });
            }
        };
        // Nothing is gained before a block that starts the schedule, or after one that ends it.
        let (opens, closes) = (self.placed[first].head == 0, self.placed[last].tail == 0);
        for place in low..=high {
            if place > low && !opens {
                list(place, low);
                if place > low + 1 {
                    list(low, place);
                }
            }
            if place < high && !closes && (place > low || opens) {
                list(place, high);
                if place + 1 < high {
                    list(high, place);
                }
            }
        }
    }

    /// For each other machine, the best place there.
    fn list_transfers(&self, shop: &Shop, operation: OperationId, shifts: &mut Vec<Shift>) {
        let own = &self.placed[operation];
        for &(machine, duration) in
            shop.operations[operation].options.iter().filter(|option| option.0 != own.machine)
        {
            let queue = &self.queues[machine];
            // Between these lies the best place: the others only delay the operation, or only what follows it.
            let early = queue.partition_point(|&other| self.end(other) <= own.ready);
            let late = queue.partition_point(|&other| self.length_from(other) > own.rest);
            let is_safe = |&place: &usize| {
                (place == 0 || self.may_follow(shop, operation, queue[place - 1]))
                    && queue.get(place).is_none_or(|&other| self.may_precede(shop, operation, other))
            };
            let places = (early.min(late)..=early.max(late)).take(FARTHEST_SHIFT).filter(is_safe);
            let all = places.map(|place| Shift { operation, machine, duration, place });
            shifts.extend(all.min_by_key(|shift| self.estimate(shift)));
        }
    }

    /// The operations that a move within one machine jumps over.
    fn jumped(&self, shift: &Shift) -> &[OperationId] {
        let (from, queue) = (self.placed[shift.operation].place, &self.queues[shift.machine]);
        if from < shift.place { &queue[from + 1..=shift.place] } else { &queue[shift.place..from] }
    }

    fn estimate(&self, shift: &Shift) -> Time {
        let (own, queue) = (&self.placed[shift.operation], &self.queues[shift.machine]);
        let end_before = |place: usize| place.checked_sub(1).map_or(0, |place| self.end(queue[place]));
        let length_from = |place: usize| queue.get(place).map_or(0, |&other| self.length_from(other));
        if own.machine != shift.machine {
            return own.ready.max(end_before(shift.place))
                + shift.duration
                + own.rest.max(length_from(shift.place));
        }
        let (mut end, mut longest) = (end_before(own.place.min(shift.place)), 0);
        let mut pass = |id: &OperationId| {
            let Placed { ready, duration, rest, .. } = self.placed[*id];
            end = end.max(ready) + duration;
            longest = longest.max(end + rest);
        };
        if own.place < shift.place {
            self.jumped(shift).iter().chain([&shift.operation]).for_each(&mut pass);
        } else {
            [&shift.operation].into_iter().chain(self.jumped(shift)).for_each(&mut pass);
        }
        longest.max(end + length_from(own.place.max(shift.place) + 1))
    }

    fn is_forbidden(&self, shift: &Shift) -> bool {
        let (id, own) = (shift.operation, &self.placed[shift.operation]);
        let is_recent = |made: Trait| self.memory[made.slot()] > self.moves;
        if own.machine != shift.machine {
            return is_recent(Trait::IsOn(id, shift.machine));
        }
        let made = |&other| {
            if own.place < shift.place { Trait::Precedes(other, id) } else { Trait::Precedes(id, other) }
        };
        self.jumped(shift).iter().map(made).any(is_recent)
    }

    /// Makes the best move that is allowed. If there is none, or `is_blind`, it makes any.
    fn step(&mut self, shop: &Shop, meter: &Meter, is_blind: bool) {
        let mut shifts = std::mem::take(&mut self.shifts);
        shifts.clear();
        self.list_shifts(shop, &mut shifts);
        meter.tick(8 + self.placed.len() as u64 / 2 + 2 * shifts.len() as u64);
        self.moves += 1;
        let (mut chosen, mut least, mut ties) = (None, Time::MAX, 0);
        for shift in shifts.iter().filter(|_| !is_blind) {
            let estimate = self.estimate(shift);
            // Work that is added to the shop is felt on the paths that the estimate does not see.
            let rating = (estimate + shift.duration).saturating_sub(self.placed[shift.operation].duration);
            if rating <= least
                && (estimate < self.record.0 && shift.machine == self.placed[shift.operation].machine
                    || !self.is_forbidden(shift))
            {
                (least, ties) = (rating, if rating < least { 1 } else { ties + 1 });
                chosen = if self.dice.below(ties) == 0 { Some(*shift) } else { chosen };
            }
        }
        if let Some(shift) = chosen.or_else(|| shifts.get(self.dice.below(shifts.len())).copied()) {
            let tenure = 4 + self.dice.below(6 + shifts.len() / 4);
            self.make(&shift, self.moves + tenure as u64);
            self.measure(shop);
        }
        self.shifts = shifts;
    }

    fn make(&mut self, shift: &Shift, until: u64) {
        let (id, Placed { machine, place, .. }) = (shift.operation, self.placed[shift.operation]);
        if machine == shift.machine {
            for at in 0..self.jumped(shift).len() {
                let other = self.jumped(shift)[at];
                let undone =
                    if place < shift.place { Trait::Precedes(id, other) } else { Trait::Precedes(other, id) };
                self.memory[undone.slot()] = until;
            }
        } else {
            self.memory[Trait::IsOn(id, machine).slot()] = until + (until - self.moves);
        }
        self.queues[machine].remove(place);
        self.queues[shift.machine].insert(shift.place, id);
        (self.placed[id].machine, self.placed[id].duration) = (shift.machine, shift.duration);
        for changed in [machine, shift.machine] {
            for (place, &other) in self.queues[changed].iter().enumerate() {
                self.placed[other].place = place;
            }
        }
    }
}
