//! Branch and bound, depth first, for a schedule shorter than the best known. It gives each operation a machine,
//! and then orders two that overlap where all start at their heads. Where none do, that is a schedule.

use super::super::dense::Time;
use super::windows::{Clash, Windows};
use super::{OperationId, Schedule, Shop, Slot, makespan};
use crate::ids::IdVec;
use crate::meter::{Halting, Meter};
use crate::model::ir::ResourceId;

/// For the first bound. Without it, a very large shop would wait long for its first schedule.
const FIRST_BOUND_WORK: u64 = 150_000;

pub struct Proof {
    /// No schedule is shorter.
    pub lower: Time,
    /// Every shorter schedule lies in one of these.
    open: Vec<Windows>,
    /// How often each machine has ended a branch. Those are ordered first (Boussemart and others 2004).
    clashes: IdVec<ResourceId, u64>,
}

impl Proof {
    /// Its first bound is the greatest limit that the rules refute by themselves, found by bisection.
    pub fn new(shop: &Shop, meter: &Meter, upper: Time) -> Self {
        let (mut lower, mut unrefuted, deadline) = (0, upper + 1, meter.work() + FIRST_BOUND_WORK);
        while lower + 1 < unrefuted && meter.work() < deadline && meter.check().is_ok() {
            let limit = Time::midpoint(lower, unrefuted);
            match Windows::new(shop).narrow(shop, meter, limit) {
                Ok(()) => unrefuted = limit,
                Err(_) => lower = limit,
            }
        }
        Self { lower, open: vec![Windows::new(shop)], clashes: vec![1; shop.machines].into() }
    }

    pub fn run(&mut self, shop: &Shop, meter: &Meter, deadline: u64, best: &mut Schedule) -> Halting<()> {
        while meter.work() < deadline && self.lower < makespan(best) {
            let Some(mut windows) = self.open.pop() else {
                self.lower = makespan(best);
                break;
            };
            match windows.narrow(shop, meter, makespan(best)) {
                _ if meter.would_exceed(
                    self.open.len(),
                    32 * best.len() as u64 + 8 * windows.arcs.len() as u64,
                ) =>
                {
                    self.open.push(windows)
                }
                Err(Clash(machine)) => machine.into_iter().for_each(|machine| self.clashes[machine] += 1),
                Ok(()) => match self
                    .assign(shop, &windows)
                    .or_else(|| self.order(shop, meter, &windows, makespan(best)))
                {
                    Some([first, second]) => self.open.extend([second, first]),
                    None => {
                        for (machine, queue) in windows.queues(shop).into_iter_enumerated() {
                            for id in queue {
                                best[id] =
                                    Slot { machine, start: windows.of[id].head(), end: windows.of[id].end() };
                            }
                        }
                        self.open.push(windows);
                    }
                },
            }
            meter.check()?;
        }
        Ok(())
    }

    /// Splits on the quickest machine of the longest operation, for the options that it has.
    fn assign(&self, shop: &Shop, windows: &Windows) -> Option<[Windows; 2]> {
        let open = windows.of.iter_enumerated().filter(|(_, own)| !own.options.is_power_of_two());
        let (id, _) = open.max_by_key(|(_, own)| 16 * own.duration / u64::from(own.options.count_ones()))?;
        let (bit, ..) = windows.options(shop, id).min_by_key(|option| option.2)?;
        let [mut with, mut without] = [windows.clone(), windows.clone()];
        with.of[id].options = bit;
        without.of[id].options &= !bit;
        Some([with, without])
    }

    /// Splits on the pair with the least room, the looser order first.
    fn order(&self, shop: &Shop, meter: &Meter, windows: &Windows, limit: Time) -> Option<[Windows; 2]> {
        let mut tightest: Option<(u128, OperationId, OperationId)> = None;
        for (machine, queue) in windows.queues(shop).iter_enumerated() {
            meter.tick((queue.len() * queue.len()) as u64 / 8);
            for (at, &one) in queue.iter().enumerate() {
                for &other in &queue[..at] {
                    let (own, theirs) = (&windows.of[one], &windows.of[other]);
                    if own.head() < theirs.end() && theirs.head() < own.end() {
                        let room = [own.before(theirs), theirs.before(own)]
                            .map(|length| limit.saturating_sub(length));
                        let weight =
                            u128::from(self.clashes[machine]) * u128::from(own.duration + theirs.duration);
                        let rating = (u128::from(room[0] + room[1]) << 40) / weight;
                        let (early, late) = if room[0] < room[1] { (other, one) } else { (one, other) };
                        tightest = tightest.into_iter().chain([(rating, early, late)]).min();
                    }
                }
            }
        }
        let (_, early, late) = tightest?;
        Some([(early, late), (late, early)].map(|arc| {
            let mut narrower = windows.clone();
            narrower.arcs.push(arc);
            narrower
        }))
    }
}
