//! The longest that the customer can make one strategy take, and the play that does it.
//!
//! Each time in a clock is the greatest of earlier ones, plus a duration. So it distributes over the greatest
//! of several clocks: where plays meet, their clocks can be merged mark by mark, and one pass forwards
//! covers all plays at once.

use crate::ids::{IdVec, ids};
use crate::meter::Halting;
use crate::report::Objective;
use crate::schedule::{Clock, Mark, Object, Stamp};
use crate::semantics::{Rules, World};
use crate::solve::strategy::Turn;
use crate::solve::{PointId, Strategy, WorstCase};
use rustc_hash::FxHashMap;

ids! {
    /// A play from the start.
    HistoryId;
}

/// A time, and a play that has it. That is `None` if any play does, or there is no turn yet.
#[derive(Clone, Copy, Default)]
struct Witness {
    time: u128,
    history: Option<HistoryId>,
}

impl Stamp for Witness {
    fn wait_for(&mut self, other: &Self, _: &Mark) {
        if other.time > self.time {
            *self = *other;
        }
    }
}

/// A turn, and the passage that the customer takes to its request.
pub type Taken = (Turn, usize);

pub struct WorstTime {
    /// `None` if it is unbounded.
    pub value: Option<u128>,
    /// A play that takes that long. Empty if it is unbounded.
    pub play: Vec<Taken>,
}

struct Pass<'a> {
    world: &'a World,
    strategy: &'a Strategy,
    /// Each play's last turn, and the play before that.
    histories: IdVec<HistoryId, (Taken, Option<HistoryId>)>,
    /// For each point reached, the merged clocks, and some play to it.
    reached: FxHashMap<PointId, (Clock<Witness>, Option<HistoryId>)>,
}

impl Strategy {
    /// Moves a clock through a turn. `step` is given each step's duration and start, and returns its end.
    fn pass<S: Stamp>(
        &self,
        world: &World,
        clock: &mut Clock<S>,
        (turn, passage): Taken,
        mut step: impl FnMut(u128, S) -> S,
    ) {
        let Some(timing) = self.timed(turn).map(|timed| &timed.timing) else { return };
        let renaming = world.store.renamings.get(self.choices(turn.0)[turn.1].renaming);
        let name =
            |object| renaming.iter().find(|pair| Object::from(pair.0) == object).map(|pair| pair.1.into());
        clock.turn(timing, passage, name, |place, start| {
            step(timing.steps[place].duration.as_scaled(), start)
        });
    }
}

impl Pass<'_> {
    /// Carries a point's clock over one turn, and says whether that made the next point's any later.
    fn carry(&mut self, taken: Taken) -> bool {
        let ((point, index), _) = taken;
        let Some((mut clock, any_play)) = self.reached.get(&point).cloned() else { return false };
        self.strategy.pass(self.world, &mut clock, taken, |duration, start| Witness {
            time: start.time.saturating_add(duration),
            ..start
        });
        self.world.meter.tick(40 + 12 * clock.entries().count() as u64);
        let mut longer = FxHashMap::default();
        let mut extend = |before: Option<HistoryId>| {
            let before = before.or(any_play);
            Some(*longer.entry(before).or_insert_with(|| self.histories.push_and_get_key((taken, before))))
        };
        clock.stamps_mut().for_each(|stamp| stamp.history = extend(stamp.history));
        let (next, any_play) = (self.strategy.choices(point)[index].next, extend(None));
        self.world.meter.allocate(32 * longer.len());
        let mut is_later = !self.reached.contains_key(&next);
        let (merged, _) = self.reached.entry(next).or_insert_with(|| (Clock::default(), any_play));
        for (mark, stamp) in clock.entries() {
            if stamp.time > merged.get(mark).map_or(0, |known| known.time) {
                merged.leave(mark, stamp);
                is_later = true;
            }
        }
        is_later
    }
}

impl WorstTime {
    /// The strategy must have its timetable.
    pub fn of(rules: &Rules, strategy: &Strategy) -> Halting<Self> {
        if WorstCase::new(strategy, Objective::Time).value.is_none() {
            return Ok(Self { value: None, play: Vec::new() });
        }
        let world = &*rules.world;
        let reached = FxHashMap::from_iter([(PointId::FIRST, (Clock::default(), None))]);
        let mut pass = Pass { world, strategy, histories: IdVec::new(), reached };
        let mut latest = Witness::default();
        let components: Vec<_> = strategy.components().successors_first().collect();
        for &members in components.iter().rev() {
            // No step on a cycle takes time, so the clocks settle.
            let mut is_unsettled = true;
            while std::mem::take(&mut is_unsettled) {
                for &point in members {
                    for (index, choice) in strategy.choices(point).iter().enumerate() {
                        for passage in
                            0..strategy.timed((point, index)).map_or(0, |timed| timed.timing.passages.len())
                        {
                            is_unsettled |= pass.carry(((point, index), passage))
                                && strategy.is_on_a_cycle(point, choice);
                        }
                    }
                    world.meter.check()?;
                }
            }
            for (clock, _) in members.iter().filter_map(|point| pass.reached.remove(point)) {
                latest.wait_for(&clock.end(), &Mark::End);
            }
        }
        let backwards = std::iter::successors(latest.history, |&id| pass.histories[id].1);
        let mut play: Vec<_> = backwards.map(|id| pass.histories[id].0).collect();
        play.reverse();
        let last =
            play.last().map_or(PointId::FIRST, |&((point, index), _)| strategy.choices(point)[index].next);
        let to_the_end = strategy.path(last, |_, _| true, |point| strategy.is_final[point]);
        play.extend(to_the_end.into_iter().flat_map(|(turns, _)| turns).map(|turn| (turn, 0)));
        Ok(Self { value: Some(latest.time), play })
    }
}
