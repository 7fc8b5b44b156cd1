//! Following the engine's plays with the naive clock.

use super::told::Told;
use super::trail::{Tagged, Tags, Trail, show, show_turn, tagged_call};
use super::{same, thousandths};
use crate::naive::Rules;
use crate::naive::time::{Clock, Position, Timing};
use anyhow::{Context, Result, ensure};
use cellwright_engine::report::{Call, Turn};
use indexmap::IndexSet;
use std::collections::BTreeSet;

/// A play so far, whose schedule is right for some ways through the programs.
#[derive(Clone)]
pub struct Scheduled {
    readings: IndexSet<Reading>,
    steps: Vec<Bar>,
    turns: Vec<String>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Reading {
    position: Position,
    tags: Tags,
    /// By the model's durations, and by the stretched ones.
    clocks: [Clock; 2],
}

/// A step's start and end, as the engine gives them and as they follow from its `waits_for` if every step takes
/// some other time. The second shows a wait that is wrong even where the model's durations hide that.
#[derive(Clone)]
struct Bar {
    actions: Vec<Call>,
    starts: [i64; 2],
    ends: [i64; 2],
}

impl Scheduled {
    pub fn start() -> Self {
        let reading = Reading { position: Timing::START, tags: Tags::new(), clocks: Default::default() };
        Self { readings: [reading].into(), steps: Vec::new(), turns: Vec::new() }
    }

    pub fn time(&self) -> i64 {
        self.steps.iter().map(|bar| bar.ends[0]).max().unwrap_or(0)
    }

    pub fn then_turn(&mut self, timing: &Timing, turn: &Turn) -> Result<()> {
        let starts = turn.schedule.iter().flat_map(|it| &it.starts).map(ToString::to_string);
        self.turns.push(format!("{} at {}", show_turn(turn), starts.collect::<Vec<_>>().join(", ")));
        self.take_turn(timing, turn).with_context(|| self.show())
    }

    fn show(&self) -> String {
        format!("the play [{}]", self.turns.join(" / "))
    }

    fn take_turn(&mut self, timing: &Timing, turn: &Turn) -> Result<()> {
        let schedule = turn.schedule.as_ref().context("a turn has no schedule")?;
        let lengths =
            [schedule.starts.len(), schedule.ends.len(), schedule.numbers.len(), schedule.waits_for.len()];
        same("the lengths of a schedule", lengths, [turn.steps.len(); 4])?;
        self.take(timing, &Told::request(turn), None)?;
        for (index, actions) in turn.steps.iter().enumerate() {
            same("a step's number", schedule.numbers[index], self.steps.len() as u64 + 1)?;
            let mut stretched = 0;
            for &number in &schedule.waits_for[index] {
                let earlier = self
                    .steps
                    .get((number as usize).wrapping_sub(1))
                    .context("a step waits for a later one")?;
                stretched = stretched.max(earlier.ends[1]);
            }
            // A step with no action cannot run late.
            let length = if actions.is_empty() {
                0
            } else {
                fastrand::Rng::with_seed(self.steps.len() as u64).i64(1..10_000)
            };
            let bar = Bar {
                actions: actions.clone(),
                starts: [thousandths(schedule.starts[index]), stretched],
                ends: [thousandths(schedule.ends[index]), stretched + length],
            };
            self.take(timing, &Told::step(turn, index), Some(&bar)).with_context(|| {
                format!("step {}, which waits for {:?}", schedule.numbers[index], schedule.waits_for[index])
            })?;
            self.steps.push(bar);
        }
        self.take(timing, &Told::default(), None)
    }

    fn take(&mut self, timing: &Timing, told: &Told, bar: Option<&Bar>) -> Result<()> {
        let (mut after, mut possible) = (IndexSet::new(), BTreeSet::new());
        let lengths = [0, 1].map(|which| bar.map_or(0, |bar| bar.ends[which] - bar.starts[which]));
        for here in &self.readings {
            let moves = timing.moves(here.position)?;
            for (next, timed) in moves.0.iter().zip(&moves.1) {
                for (result, mut tags) in told.readings(timing.rules.model, next, &here.tags) {
                    same(&format!("the duration of {told}"), lengths[0], timed.duration)?;
                    let ((position, known), live) = (&timed.to[result], next.results[result].to.live());
                    tags.retain(|object, _| live.contains(object));
                    for happening in &timed.happenings {
                        timing.rules.spend(16)?;
                        let both =
                            [0, 1].map(|which| here.clocks[which].after(timing, happening, lengths[which]));
                        let starts = [both[0].0, both[1].0];
                        possible.insert(starts);
                        if bar.is_none_or(|bar| bar.starts == starts) {
                            let clocks = both.map(|(_, clock)| clock.knowing(known));
                            after.insert(Reading { position: *position, tags: tags.clone(), clocks });
                        }
                    }
                }
            }
        }
        ensure!(!possible.is_empty(), "{told} is not legal");
        let given = bar.map(|bar| bar.starts).unwrap_or_default();
        ensure!(
            !after.is_empty(),
            "{told} starts at {given:?}, plain and stretched; the rules give {possible:?}"
        );
        self.readings = after;
        Ok(())
    }

    /// In the order of their starts, or of their ends, the facility can take the steps too, to the same facts.
    pub fn check_reordered(&self, rules: &Rules) -> Result<()> {
        let played: Vec<_> = (0..self.steps.len()).collect();
        let by = |key: fn(&Bar) -> i64| {
            let mut order = played.clone();
            order.sort_by_key(|&index| key(&self.steps[index]));
            order
        };
        let mut orders = BTreeSet::from([by(|it| it.starts[0]), by(|it| it.ends[0]), by(|it| it.starts[1])]);
        orders.remove(&played);
        for order in orders {
            let check =
                || same("the facts", self.facts_after(rules, &order)?, self.facts_after(rules, &played)?);
            check().with_context(|| format!("{}, in the order {order:?}", self.show()))?;
        }
        Ok(())
    }

    fn facts_after(&self, rules: &Rules, order: &[usize]) -> Result<BTreeSet<String>> {
        let mut trail = Trail([Tagged { state: rules.unbound_facility(), tags: Tags::new() }].into());
        for (taken, &index) in order.iter().enumerate() {
            let later = || order[taken + 1..].iter().flat_map(|&index| &self.steps[index].actions);
            let is_used_later = |tag: &str| later().flat_map(|action| &action.args).any(|arg| arg == tag);
            trail = trail.then(rules, Some(&self.steps[index].actions))?.forgetting(is_used_later);
        }
        let facts = |Tagged { state, mut tags }| {
            let facts: BTreeSet<_> =
                state.facts().map(|fact| tagged_call(rules.model, fact, &mut tags)).collect();
            show(&Vec::from_iter(facts))
        };
        Ok(trail.0.into_iter().map(facts).collect())
    }
}
