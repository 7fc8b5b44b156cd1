//! The events of each of a strategy's turns.

use crate::meter::{Halt, Halting};
use crate::model::ir::ResourceId;
use crate::schedule::TurnTiming;
use crate::semantics::{CallId, Rules, TimedStep, Timing, Twins};
use crate::solve::Strategy;
use std::rc::Rc;

pub struct TimedTurn {
    pub timing: TurnTiming,
    /// For each step, who makes each call.
    pub crews: Vec<Rc<[(ResourceId, CallId)]>>,
}

/// Every move has a way, so only a halt leaves none.
fn first<T: Clone>(ways: &[T]) -> Halting<T> {
    ways.first().cloned().ok_or(Halt::Work)
}

impl Strategy {
    /// Gives it a timetable, unless it has one. Where the controller has several ways, it takes the first.
    pub fn time(&mut self, rules: &Rules, timing: &mut Timing) -> Halting<()> {
        if !self.timetable.is_empty() {
            return Ok(());
        }
        let mut timetable = Vec::with_capacity(self.all_choices().len());
        for point in self.points() {
            let state = self.states[point];
            for (choice, request) in self.choices(point).iter().zip(self.requests(rules, point)?) {
                let moves = self.reply(choice).moves_from(rules, request.next)?;
                let mut steps = Vec::new();
                for (before, taken) in request.next.along(&moves).zip(&moves) {
                    steps.push(first(&timing.steps(&before, taken)?)?);
                }
                let (steps, crews) = steps.into_iter().map(|TimedStep { event, crew }| (event, crew)).unzip();
                let timing = TurnTiming {
                    passages: first(&timing.passages(&state, &request, Twins::First)?)?,
                    steps,
                    hand_back: first(&timing.hand_backs(&state, &request, &request.next.after(&moves))?)?,
                    order: timing.order(request.next.recipe, &rules.world.renaming(choice.renaming)),
                };
                rules.world.meter.allocate(200 + 24 * moves.len());
                timetable.push(Rc::new(TimedTurn { timing, crews }));
            }
        }
        self.timetable = timetable;
        Ok(())
    }
}
