//! What follows for each operation if a schedule is to end before a limit: heads, tails and machines left.

use super::super::dense::Time;
use super::{OperationId, Shop};
use crate::ids::IdVec;
use crate::meter::Meter;
use crate::model::ir::ResourceId;

/// Edge finding is quadratic, and skipped on a machine with more operations.
const MOST_FOR_EDGES: usize = 200;

/// Time is the same in both directions, so each rule is written once, for a side.
const HEAD: usize = 0;
const TAIL: usize = 1;

#[derive(Clone, Copy, PartialEq)]
pub struct Window {
    /// The least time before its start, and after its end.
    margins: [Time; 2],
    /// The least among its options.
    pub duration: Time,
    /// Those left, as bits.
    pub options: u64,
}

impl Window {
    pub fn head(&self) -> Time {
        self.margins[HEAD]
    }

    pub fn end(&self) -> Time {
        self.head() + self.duration
    }

    pub fn tail(&self) -> Time {
        self.margins[TAIL]
    }

    /// The least makespan if it comes before another.
    pub fn before(&self, other: &Self) -> Time {
        self.end() + other.duration + other.tail()
    }
}

#[derive(Clone)]
pub struct Windows {
    pub of: IdVec<OperationId, Window>,
    /// The orders that have been decided.
    pub arcs: Vec<(OperationId, OperationId)>,
}

/// No schedule is left, with the machine that shows it if one does.
pub struct Clash(pub Option<ResourceId>);

impl Windows {
    pub fn new(shop: &Shop) -> Self {
        let open =
            |options: usize| Window { margins: [0; 2], duration: 0, options: u64::MAX >> (64 - options) };
        Self { of: shop.operations.iter().map(|own| open(own.options.len())).collect(), arcs: Vec::new() }
    }

    /// The options that an operation has left, each with its bit.
    pub fn options<'a>(
        &self,
        shop: &'a Shop,
        id: OperationId,
    ) -> impl Iterator<Item = (u64, ResourceId, Time)> + use<'a> {
        let left = self.of[id].options;
        let all = shop.operations[id].options.iter().enumerate();
        all.map(|(at, &(machine, duration))| (1 << at, machine, duration))
            .filter(move |option| left & option.0 != 0)
    }

    /// For each machine, the operations that have no other.
    pub fn queues(&self, shop: &Shop) -> IdVec<ResourceId, Vec<OperationId>> {
        let mut queues: IdVec<ResourceId, Vec<_>> = vec![Vec::new(); shop.machines].into();
        for (id, own) in self.of.iter_enumerated().filter(|(_, own)| own.options.is_power_of_two()) {
            queues[shop.operations[id].options[own.options.trailing_zeros() as usize].0].push(id);
        }
        queues
    }

    /// Applies the rules until nothing changes. A halt stops it sooner.
    pub fn narrow(&mut self, shop: &Shop, meter: &Meter, limit: Time) -> Result<(), Clash> {
        let mut settled = IdVec::<OperationId, Window>::new();
        while !meter.tick(3 * self.of.len() as u64 + self.arcs.len() as u64) {
            let known = self.of.clone();
            let queues = self.queues(shop);
            self.choose(shop, meter, &queues, limit)?;
            self.follow_arcs(shop);
            let ordered = self.of.clone();
            let load: Time = ordered.iter().map(|own| own.duration).sum();
            if load.div_ceil(shop.machines.max(1) as Time) >= limit
                || ordered.iter().any(|own| own.end() + own.tail() >= limit)
            {
                return Err(Clash(None));
            }
            for (machine, queue) in queues.iter_enumerated() {
                if queue.iter().any(|&id| settled.get(id) != Some(&ordered[id])) {
                    meter.tick((queue.len() * queue.len().min(MOST_FOR_EDGES)) as u64 / 2);
                    self.share(queue, limit).ok_or(Clash(Some(machine)))?;
                }
            }
            if self.of == known {
                break;
            }
            settled = known
                .iter()
                .zip(&ordered)
                .map(|(old, new)| Window { options: old.options, ..*new })
                .collect();
        }
        Ok(())
    }

    /// Drops the options that do not fit, by themselves or beside what their machine has to do.
    fn choose(
        &mut self,
        shop: &Shop,
        meter: &Meter,
        queues: &IdVec<ResourceId, Vec<OperationId>>,
        limit: Time,
    ) -> Result<(), Clash> {
        for id in self.of.keys() {
            let own = self.of[id];
            let (mut options, mut least, mut margins) = (0, Time::MAX, [Time::MAX; 2]);
            for (bit, machine, duration) in self.options(shop, id) {
                let mut there = Window { duration, ..own };
                let mut whole = there;
                if !own.options.is_power_of_two() {
                    meter.tick(1 + queues[machine].len() as u64 / 2);
                    for other in queues[machine].iter().map(|&other| &self.of[other]) {
                        if there.before(other) >= limit {
                            there.margins[HEAD] = there.head().max(other.end());
                        }
                        if other.before(&there) >= limit {
                            there.margins[TAIL] = there.tail().max(other.duration + other.tail());
                        }
                        whole.duration += other.duration;
                        whole.margins = [whole.head().min(other.head()), whole.tail().min(other.tail())];
                    }
                }
                if there.end() + there.tail() < limit && whole.end() + whole.tail() < limit {
                    (options, least) = (options | bit, least.min(duration));
                    margins = [margins[HEAD].min(there.head()), margins[TAIL].min(there.tail())];
                }
            }
            if options == 0 {
                return Err(Clash(None));
            }
            self.of[id] = Window { margins, duration: least, options };
        }
        Ok(())
    }

    /// Puts `far` beyond `near`, as seen from a side.
    fn push(&mut self, side: usize, near: OperationId, far: OperationId) {
        let margin = self.of[near].margins[side] + self.of[near].duration;
        self.of[far].margins[side] = self.of[far].margins[side].max(margin);
    }

    fn follow_arcs(&mut self, shop: &Shop) {
        for at in 0..self.arcs.len() {
            let (early, late) = self.arcs[at];
            self.push(HEAD, early, late);
            self.push(TAIL, late, early);
        }
        for (id, own) in shop.operations.iter_enumerated() {
            own.before.iter().for_each(|&other| self.push(HEAD, other, id));
        }
        for (id, own) in shop.operations.iter_enumerated().rev() {
            own.after.iter().for_each(|&other| self.push(TAIL, other, id));
        }
    }

    /// The rules of one machine. `None` if its operations do not fit.
    fn share(&mut self, queue: &[OperationId], limit: Time) -> Option<()> {
        let mut sorted = queue.to_vec();
        for side in [HEAD, TAIL] {
            sorted.sort_unstable_by_key(|&id| (self.of[id].margins[side], id));
            // Each as its margin on this side, its duration, and its margin on the other.
            let jobs: Vec<_> = (sorted.iter().map(|&id| &self.of[id]))
                .map(|own| (own.margins[side], own.duration, own.margins[1 - side]))
                .collect();
            let raised = if jobs.len() <= MOST_FOR_EDGES {
                raised_heads(&jobs, limit)?
            } else {
                only_load(&jobs, limit)?
            };
            sorted.iter().zip(raised).for_each(|(&id, margin)| self.of[id].margins[side] = margin);
        }
        Some(())
    }
}

fn only_load(jobs: &[(Time, Time, Time)], limit: Time) -> Option<Vec<Time>> {
    let end = jobs.iter().fold(0, |end, &(head, duration, _)| head.max(end) + duration);
    let tail = jobs.iter().map(|job| job.2).min().unwrap_or(0);
    (end + tail < limit).then(|| jobs.iter().map(|job| job.0).collect())
}

/// Edge finding (Carlier and Pinson 1994, in Nuijten's form) and detectable precedences (Vilím 2004), for jobs in
/// the order of their heads. It fails exactly if Jackson's pre-emptive schedule does not end before the limit.
fn raised_heads(jobs: &[(Time, Time, Time)], limit: Time) -> Option<Vec<Time>> {
    let mut heads: Vec<_> = jobs.iter().map(|job| job.0).collect();
    // When the members of the set from each place on can have ended.
    let mut ends = vec![0; jobs.len()];
    for (own, &(own_head, own_duration, least_tail)) in jobs.iter().enumerate() {
        // The set is the jobs with at least this tail.
        let (mut load, mut end) = (0, 0);
        for (at, &(head, duration, tail)) in jobs.iter().enumerate().rev() {
            if tail >= least_tail {
                load += duration;
                end = end.max(head + load);
            }
            ends[at] = end;
        }
        if end + least_tail >= limit {
            return None;
        }
        let (mut earlier, mut forerunners) = (0, 0);
        for (at, &(head, duration, tail)) in jobs.iter().enumerate() {
            if tail >= least_tail {
                earlier = earlier.max(head + load);
                load -= duration;
            } else if earlier + duration + least_tail >= limit {
                heads[at] = heads[at].max(end);
            } else if head + load + duration + least_tail >= limit {
                heads[at] = heads[at].max(ends[at]);
            }
            if at != own && own_head + own_duration + duration + tail >= limit {
                forerunners = head.max(forerunners) + duration;
            }
        }
        heads[own] = heads[own].max(forerunners);
    }
    Some(heads)
}
