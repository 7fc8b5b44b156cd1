//! At any moment of an optimization, its bounds hold the optimum between them.

use super::{Comparison, fault, same, thousandths};
use anyhow::{Context, Result, ensure};
use cellwright_engine::report::{Amount, Objective};
use cellwright_engine::{Bounds, Budget, Flow, Solution};
use std::cell::RefCell;
use std::rc::Rc;

/// Small, so that the optimizer goes many rounds, and its hook is called often.
const FIRST_EFFORT: u64 = 40;
/// How many moments of each run it is stopped at.
const STOPS: usize = 3;

/// `None` stands for unbounded throughout.
fn check_bracket(lower: Option<Amount>, least: Option<i64>, upper: Option<Amount>) -> Result<()> {
    let amounts = [lower.map(thousandths), least, upper.map(thousandths)];
    ensure!(amounts.map(|it| it.unwrap_or(i64::MAX)).is_sorted(), "lower, least and upper are {amounts:?}");
    Ok(())
}

impl Comparison<'_> {
    pub(super) fn bounds(&self, objective: Objective, least: Option<i64>) -> Result<()> {
        let (whole, shown) = self.stopped_at(objective, usize::MAX)?;
        for bounds in &shown {
            check_bracket(Some(bounds.lower.into()), least, bounds.upper.map(Amount::from))
                .context("on the way")?;
        }
        let optimum = whole.report().optimum.as_ref().context("no optimum")?;
        let found = [optimum.lower_bound, optimum.worst_case].map(|it| it.map(thousandths));
        same("the bounds at the end", (found, optimum.optimal), ([least; 2], true))?;
        (0..STOPS.min(shown.len())).try_for_each(|stop| {
            let moment = shown.len() * (2 * stop + 1) / (2 * STOPS);
            self.check_stopped(objective, least, moment).with_context(|| format!("stopped at {moment}"))
        })
    }

    fn check_stopped(&self, objective: Objective, least: Option<i64>, moment: usize) -> Result<()> {
        let (solution, shown) = self.stopped_at(objective, moment)?;
        let report = solution.report();
        let optimum = report.optimum.as_ref().context("no optimum")?;
        check_bracket(optimum.lower_bound, least, optimum.worst_case)?;
        let claimed = optimum.worst_case.map(thousandths);
        let last_shown = shown.last().and_then(|bounds| bounds.upper).map(Amount::from);
        check_bracket(optimum.lower_bound, claimed, last_shown).context("the best so far is lost")?;
        ensure!(!optimum.optimal || claimed == least, "{claimed:?} is called optimal");
        let replayed = self.replay(&solution.controller().context("no controller")?, report)?;
        ensure!(replayed.can_finish || !self.answers.can_finish, "the way to finish is taken away");
        same("the controller's own worst case", replayed.worst_case(objective), claimed)
    }

    /// Lets the hook see bounds this many times before it cancels. Gives those as well.
    fn stopped_at(&self, objective: Objective, moment: usize) -> Result<(Solution, Vec<Bounds>)> {
        let shown = Rc::new(RefCell::new(Vec::new()));
        let own = shown.clone();
        let budget = Budget::default().with_first_effort(FIRST_EFFORT).with_hook(move |progress| {
            own.borrow_mut().extend(progress.bounds);
            let is_over = own.borrow().len() > moment || progress.moves > super::MOST_MOVES;
            if is_over { Flow::Cancel } else { Flow::Continue }
        });
        let solution = self.model.solve(Some(objective), budget).map_err(fault)?;
        Ok((solution, shown.take()))
    }
}
