//! A search that meets a limit may leave an answer open, but never give a wrong one.

use super::{Comparison, OBJECTIVES, fault, plays, same, thousandths};
use anyhow::{Context, Result, ensure};
use cellwright_engine::report::{Objective, Verdict};
use cellwright_engine::{Budget, Limits};

/// The most states and live objects.
const TIGHT: [(usize, usize); 5] = [(3, 9), (8, 9), (20, 9), (60, 2), (5000, 1)];

impl Comparison<'_> {
    pub(super) fn under_tight_limits(&self) -> Result<()> {
        for (index, (states, objects)) in TIGHT.into_iter().enumerate() {
            let mut limits = Limits::default();
            (limits.max_states, limits.max_objects) = (states, objects);
            let check = || {
                self.verify_within(limits)?;
                self.solve_within(limits, None)?;
                // Each limit takes one objective, and the size of the model shifts which.
                let turn = (index + self.rules.model.symbols.len()) % OBJECTIVES.len();
                let least = self.answers.optima.get(turn);
                least.map_or(Ok(()), |&least| self.solve_within(limits, Some((OBJECTIVES[turn].1, least))))
            };
            check().with_context(|| format!("{states} states, {objects} objects"))?;
        }
        Ok(())
    }

    fn verify_within(&self, limits: Limits) -> Result<()> {
        let report = self.model.verify(Budget::new(limits)).map_err(fault)?;
        for (answer, (name, holds)) in report.answers.iter().zip(&self.answers.properties) {
            open_or_same(name, answer.holds, *holds)?;
            ensure!(
                answer.holds.is_some() || report.limit.is_some(),
                "{name} is unknown, and no limit is named"
            );
        }
        Ok(())
    }

    fn solve_within(&self, limits: Limits, best: Option<(Objective, Option<i64>)>) -> Result<()> {
        let objective = best.map(|(objective, _)| objective);
        let solution = self.model.solve(objective, Budget::new(limits)).map_err(fault)?;
        let report = solution.report();
        if let Some(explanation) = &report.explanation {
            plays::follow(self.rules, &explanation.play).context("the explanation's play")?;
        }
        if report.verdict == Verdict::Unknown {
            ensure!(report.limit.is_some(), "the verdict is unknown, and no limit is named");
            return Ok(());
        }
        same("realizable", report.verdict == Verdict::Realizable, self.answers.realizable)?;
        open_or_same("stuck_free", report.stuck_free, self.answers.stuck_free)?;
        open_or_same("can_finish", report.can_finish, self.answers.can_finish)?;
        let Some(controller) = solution.controller() else { return Ok(()) };
        let replayed = self.replay(&controller, report)?;
        let Some((objective, least)) = best else {
            ensure!(
                replayed.can_finish || report.can_finish != Some(true),
                "the controller leaves no way to finish"
            );
            return Ok(());
        };
        let optimum = report.optimum.as_ref().context("no optimum")?;
        let claimed = optimum.worst_case.map(thousandths);
        same(&format!("the controller's {objective:?}"), claimed, replayed.worst_case(objective))?;
        open_or_same(&format!("the least {objective:?}"), optimum.optimal.then_some(claimed), least)
    }
}

fn open_or_same<T: PartialEq + std::fmt::Debug>(what: &str, engine: Option<T>, naive: T) -> Result<()> {
    engine.map_or(Ok(()), |engine| same(what, engine, naive))
}
