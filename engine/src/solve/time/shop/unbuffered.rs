//! Schedules in which a job keeps its machine until it starts its next operation, and no jobs swap machines.
//!
//! This is a guess at why a model does not follow the plain shop's schedules, so it gives no lower bound. Each pair
//! on a machine is a choice between two arcs of an alternative graph (Mascis and Pacciarelli 2002). The search takes
//! a few jobs out of the schedule at a time, and puts them back by a short branch and bound.

use super::super::dense::Time;
use super::dice::Dice;
use super::{OperationId, Schedule, Shop, Slot, makespan};
use crate::ids::IdVec;
use crate::meter::{Halting, Meter};

/// The graph's size is the square of this.
const MOST_OPERATIONS: usize = 160;
const MOST_FREED_JOBS: usize = 4;
/// In one branch and bound.
const MOST_DEAD_ENDS: usize = 12;
/// Attempts without a gain, after which two jobs are put back at random.
const PATIENCE: usize = 25;

/// The first has left its machine when the second comes to it.
type Pair = (OperationId, OperationId);

/// The longest path between any two starts. The last two vertices are the schedule's start and its end.
#[derive(Clone)]
struct Graph {
    size: usize,
    paths: Vec<Option<Time>>,
}

#[derive(Clone, Copy)]
struct Arc {
    from: usize,
    to: usize,
    length: Time,
}

impl Graph {
    fn path(&self, from: usize, to: usize) -> Option<Time> {
        self.paths[from * self.size + to]
    }

    fn head(&self, vertex: usize) -> Time {
        self.path(self.size - 2, vertex).unwrap_or(0)
    }

    /// The longest path through an arc. `None` if it would close a cycle, which is a deadlock.
    fn through(&self, Arc { from, to, length }: Arc) -> Option<Time> {
        self.path(to, from)
            .is_none()
            .then(|| self.head(from) + length + self.path(to, self.size - 1).unwrap_or(0))
    }

    fn add(&mut self, Arc { from, to, length }: Arc, meter: &Meter) {
        let onward = self.paths[to * self.size..][..self.size].to_vec();
        let mut rows = 2;
        for row in self.paths.chunks_exact_mut(self.size) {
            if let Some(reach) = row[from].map(|path| path + length).filter(|&reach| Some(reach) > row[to]) {
                row.iter_mut().zip(&onward).for_each(|(own, on)| *own = (*own).max(on.map(|on| reach + on)));
                rows += 1;
            }
        }
        meter.tick(1 + rows * self.size as u64 / 50);
    }
}

pub struct Unbuffered {
    /// With only the order of the text.
    bare: Graph,
    /// Each operation's job, by its first operation.
    jobs: IdVec<OperationId, OperationId>,
    /// The schedule that is being changed, and an order in which its operations can start.
    current: (Schedule, Vec<OperationId>),
    pub best: (Schedule, Vec<OperationId>),
    failures: usize,
    dice: Dice,
}

impl Unbuffered {
    /// Takes the machines from a schedule. `None` unless the shop is a small one of plain sequences.
    pub fn new(shop: &Shop, schedule: &Schedule, meter: &Meter) -> Option<Self> {
        let (count, size) = (schedule.len(), schedule.len() + 2);
        if count > MOST_OPERATIONS
            || shop.operations.iter().any(|own| own.before.len() > 1 || own.after.len() > 1)
        {
            return None;
        }
        let paths = (0..size * size).map(|at| (at / size == at % size).then_some(0)).collect();
        let (mut bare, mut jobs, mut serial) = (Graph { size, paths }, IdVec::new(), Schedule::new());
        for (id, own) in shop.operations.iter_enumerated() {
            let length = schedule[id].end - schedule[id].start;
            bare.add(Arc { from: count, to: id.index(), length: 0 }, meter);
            bare.add(
                Arc {
                    from: id.index(),
                    to: own.after.first().map_or(count + 1, |next| next.index()),
                    length,
                },
                meter,
            );
            jobs.push(own.before.first().map_or(id, |&last| jobs[last]));
            let start = makespan(&serial);
            serial.push(Slot { start, end: start + length, ..schedule[id] });
        }
        let current = (serial, schedule.keys().collect());
        Some(Self { bare, jobs, best: Clone::clone(&current), current, failures: 0, dice: Dice::default() })
    }

    pub fn run(&mut self, shop: &Shop, meter: &Meter, deadline: u64) -> Halting<()> {
        let mut jobs = self.jobs.raw.clone();
        jobs.dedup();
        while meter.work() < deadline {
            let is_blind = self.failures >= PATIENCE;
            let length = makespan(&self.current.0);
            if is_blind && 20 * length > 21 * makespan(&self.best.0) {
                self.current = self.best.clone();
            }
            let count = if is_blind { 2 } else { 1 + self.dice.below(MOST_FREED_JOBS) }.min(jobs.len());
            for at in 0..count {
                let other = at + self.dice.below(jobs.len() - at);
                jobs.swap(at, other);
            }
            self.put_back(shop, meter, &jobs[..count], (!is_blind).then_some(length));
            self.failures =
                if is_blind || makespan(&self.current.0) < length { 0 } else { self.failures + 1 };
            if makespan(&self.current.0) < makespan(&self.best.0) {
                self.best = self.current.clone();
            }
            meter.tick(self.jobs.len() as u64);
            meter.check()?;
        }
        Ok(())
    }

    fn arc(&self, shop: &Shop, (first, second): Pair) -> Arc {
        let Slot { start, end, .. } = self.current.0[first];
        match shop.operations[first].after.first() {
            Some(next) => Arc { from: next.index(), to: second.index(), length: 0 },
            None => Arc { from: first.index(), to: second.index(), length: end - start },
        }
    }

    /// The graph with the other jobs in their present order, and the choices that are left.
    fn without(&self, shop: &Shop, meter: &Meter, freed: &[OperationId]) -> (Graph, Vec<[Arc; 2]>) {
        let (mut graph, mut choices) = (self.bare.clone(), Vec::new());
        let (schedule, order) = &self.current;
        let is_kept = |id: OperationId| !freed.contains(&self.jobs[id]);
        let mut queues = vec![Vec::new(); shop.machines];
        for &id in order.iter().filter(|&&id| !shop.operations[id].is_instant()) {
            let queue: &mut Vec<OperationId> = &mut queues[schedule[id].machine.index()];
            let last = queue.iter().rfind(|&&other| is_kept(other));
            if let Some(&last) = last.filter(|&&last| is_kept(id) && self.jobs[last] != self.jobs[id]) {
                graph.add(self.arc(shop, (last, id)), meter);
            }
            let rivals = queue
                .iter()
                .filter(|&&other| self.jobs[other] != self.jobs[id] && !(is_kept(other) && is_kept(id)));
            choices.extend(rivals.map(|&other| [(other, id), (id, other)].map(|pair| self.arc(shop, pair))));
            queue.push(id);
        }
        (graph, choices)
    }

    /// Makes `current` the shortest that it finds below the limit, or without one, any.
    fn put_back(&mut self, shop: &Shop, meter: &Meter, freed: &[OperationId], mut limit: Option<Time>) {
        let (mut open, mut dead_ends) = (vec![self.without(shop, meter, freed)], 0);
        while let Some((mut graph, mut choices)) = open.pop() {
            if dead_ends == MOST_DEAD_ENDS || meter.would_exceed(open.len(), 16 * graph.paths.len() as u64) {
                return;
            } else if force(&mut graph, &mut choices, meter, limit.unwrap_or(Time::MAX)).is_none() {
                dead_ends += 1;
                continue;
            }
            // The choice that could do most harm is made first, the other way.
            let worst = (0..choices.len())
                .max_by_key(|&at| choices[at].map(|arc| graph.through(arc)).into_iter().max());
            let Some(worst) = worst else {
                self.adopt(&graph);
                limit = limit.map(|_| makespan(&self.current.0));
                open.retain(|_| limit.is_some());
                continue;
            };
            let mut arcs = choices.swap_remove(worst);
            let is_swapped = match limit {
                Some(_) => graph.through(arcs[0]) < graph.through(arcs[1]),
                None => self.dice.below(2) == 0,
            };
            arcs.rotate_left(usize::from(is_swapped));
            meter.tick(graph.paths.len() as u64 / 60);
            for (arc, mut graph) in arcs.into_iter().zip([graph.clone(), graph]) {
                graph.add(arc, meter);
                open.push((graph, choices.clone()));
            }
        }
    }

    fn adopt(&mut self, graph: &Graph) {
        let (schedule, order) = &mut self.current;
        for (vertex, slot) in schedule.iter_mut().enumerate() {
            let start = graph.head(vertex);
            *slot = Slot { start, end: start + slot.end - slot.start, ..*slot };
        }
        let ancestors = |id: OperationId| {
            (0..graph.size).filter(|&other| graph.path(other, id.index()).is_some()).count()
        };
        order.sort_by_cached_key(|&id| (schedule[id].start, ancestors(id)));
    }
}

/// Makes each choice that has only one way left. `None` if one has none.
fn force(graph: &mut Graph, choices: &mut Vec<[Arc; 2]>, meter: &Meter, limit: Time) -> Option<()> {
    loop {
        let (count, mut at) = (choices.len(), 0);
        meter.tick(1 + count as u64 / 4);
        while let Some(&arcs) = choices.get(at) {
            match arcs.map(|arc| graph.through(arc).is_some_and(|length| length < limit)) {
                [true, true] => at += 1,
                [false, false] => return None,
                [_, is_second] => graph.add(choices.swap_remove(at)[usize::from(is_second)], meter),
            }
        }
        if choices.len() == count {
            return (graph.head(graph.size - 1) < limit).then_some(());
        }
    }
}
