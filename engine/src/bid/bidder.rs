//! One facility's bid, while its figures are being narrowed down.

use super::contest::FIRST_EFFORT;
use super::{Bid, Figure, Outcome, Ranking};
use crate::report::{Objective, SolveReport, Verdict};
use crate::{Budget, Flow, Model, Source, check};
use std::cell::Cell;
use std::rc::Rc;

/// A search cannot be taken up again, so each gets this many times the effort of the one before it.
const GROWTH: u64 = 4;

/// The files of one facility and one recipe, ready to [compete](super::BidTable::compete).
pub struct Bidder {
    /// `None` if there is an error.
    model: Option<Model>,
    pub(super) bid: Bid,
    /// One for each figure, once there is a yes.
    searches: Vec<Search>,
    /// The effort that it takes to come to a first controller.
    lead_in: Option<u64>,
    pub(super) was_cancelled: bool,
}

/// Effort is counted in calls of the hook, and so is the same everywhere.
struct Search {
    objective: Objective,
    figure: Figure,
    /// The effort for the next attempt. `None` once the figure is proved, or a limit is in the way.
    effort: Option<u64>,
    is_tried: bool,
}

/// How one attempt went.
#[derive(Clone, Copy, Default)]
struct Spending {
    calls: u64,
    lead_in: Option<u64>,
    is_used_up: bool,
    was_cancelled: bool,
}

impl From<Bid> for Bidder {
    /// One whose bid is settled, such as a [failed](Bid::failed) one.
    fn from(bid: Bid) -> Self {
        Self { model: None, bid, searches: Vec::new(), lead_in: None, was_cancelled: false }
    }
}

impl Bidder {
    /// Checks the files.
    pub fn new(sources: &[Source], recipe: Option<&str>) -> Self {
        let checked = check(sources, recipe);
        Self { model: checked.model, ..Bid::failed(checked.diagnostics).into() }
    }

    /// The same bidder with so many faults allowed, as in [`Model::with_faults`].
    #[must_use]
    pub fn with_faults(self, allowed: usize) -> Self {
        Self { model: self.model.map(|model| model.with_faults(allowed)), ..self }
    }

    /// The bid with each figure as far proved as its budget allows.
    pub(super) fn bid(mut self, budget: &mut dyn FnMut() -> Budget) -> Bid {
        self.open(Ranking::default(), u64::MAX, budget);
        self.bid
    }

    /// Finds the verdict and gives each figure one attempt, with the faults allowed and without.
    pub(super) fn open(&mut self, ranking: Ranking, effort: u64, budget: &mut dyn FnMut() -> Budget) {
        let Some(model) = self.model.as_ref().filter(|model| model.can_fail()) else {
            return self.open_as_given(ranking, effort, budget);
        };
        let mut calm = Self { model: Some(model.with_faults(0)), ..Bid::bare(Outcome::Unknown).into() };
        // Searches may share a timeout. So a short one comes first, and the rest get only what the bid itself leaves.
        calm.open_as_given(ranking, effort.min(FIRST_EFFORT), budget);
        self.open_as_given(ranking, effort, budget);
        while !(self.was_cancelled || calm.was_cancelled)
            && let Some((_, objective)) = calm.next_attempt(ranking).filter(|_| effort > FIRST_EFFORT)
        {
            calm.refine(objective, budget);
        }
        self.was_cancelled |= calm.was_cancelled;
        self.bid.without_faults = (self.bid.verdict != Outcome::Error).then(|| Box::new(calm.bid));
    }

    fn open_as_given(&mut self, ranking: Ranking, effort: u64, budget: &mut dyn FnMut() -> Budget) {
        // The search for the least cost always shows bounds, and so tells where the lead-in ends.
        let first = Objective::Cost;
        let Some((report, is_used_up)) = self.attempt(first, effort, budget()) else { return };
        let diagnostics = std::mem::take(&mut self.bid.diagnostics);
        let Some(summary) = &report.controller else {
            let is_refused = report.verdict == Verdict::Unrealizable;
            let verdict = if is_refused { Outcome::Unrealizable } else { Outcome::Unknown };
            self.bid =
                Bid { reason: report.explanation.map(|why| why.summary), diagnostics, ..Bid::bare(verdict) };
            return;
        };
        self.bid = Bid {
            faults: summary.faults,
            stuck_free: report.stuck_free,
            can_finish: report.can_finish,
            warnings: report.warnings.iter().map(|warning| warning.diagnostic.message.clone()).collect(),
            diagnostics,
            ..Bid::bare(Outcome::Realizable)
        };
        let is_timed = ranking == Ranking::Time || summary.time.is_some();
        let objectives = Ranking::Time.objectives().iter().filter(|&&own| is_timed || own != Objective::Time);
        let untried = |&objective| Search {
            objective,
            figure: Figure::at_most(None),
            effort: Some(effort),
            is_tried: false,
        };
        self.searches = objectives.map(untried).collect();
        self.learn(first, &report, is_used_up);
        for objective in self.searches.iter().map(|search| search.objective).collect::<Vec<_>>() {
            if self.search(objective).is_some_and(|search| !search.is_tried) {
                self.refine(objective, budget);
            }
        }
    }

    fn search(&self, objective: Objective) -> Option<&Search> {
        let is_shown = self.bid.figure(objective).is_some();
        self.searches.iter().find(|search| is_shown && search.objective == objective)
    }

    /// The first figure in the ranking that is not proved, and the effort for it, unless a limit is in the way.
    pub(super) fn next_attempt(&self, ranking: Ranking) -> Option<(u64, Objective)> {
        let mut searches = ranking.objectives().iter().filter_map(|&objective| self.search(objective));
        let open = searches.find(|search| !search.figure.optimal)?;
        Some((open.effort?, open.objective))
    }

    pub(super) fn refine(&mut self, objective: Objective, budget: &mut dyn FnMut() -> Budget) {
        let effort = self.search(objective).and_then(|search| search.effort).filter(|_| !self.was_cancelled);
        if let Some((report, is_used_up)) =
            effort.and_then(|effort| self.attempt(objective, effort, budget()))
        {
            self.learn(objective, &report, is_used_up);
        }
    }

    /// A report, and whether more effort could improve it. `None` if the model is at fault.
    fn attempt(
        &mut self,
        objective: Objective,
        effort: u64,
        mut budget: Budget,
    ) -> Option<(SolveReport, bool)> {
        let spending = Rc::new(Cell::new(Spending { lead_in: self.lead_in, ..Spending::default() }));
        let (shared, mut hook) = (spending.clone(), budget.hook.take());
        let solved = self.model.as_ref()?.solve(
            Some(objective),
            budget.with_hook(move |progress| {
                let flow = hook.as_mut().map_or(Flow::Continue, |hook| hook(progress));
                let Spending { calls, lead_in, was_cancelled, .. } = shared.get();
                let lead_in = lead_in.or(progress.bounds.map(|_| calls));
                let is_used_up = flow == Flow::Continue
                    && lead_in.is_some_and(|before| calls > effort.saturating_add(before));
                let was_cancelled = was_cancelled || flow == Flow::Cancel;
                shared.set(Spending { calls: calls + 1, lead_in, is_used_up, was_cancelled });
                if is_used_up { Flow::Cancel } else { flow }
            }),
        );
        let Spending { calls, lead_in, is_used_up, was_cancelled } = spending.get();
        (self.lead_in, self.was_cancelled) = (lead_in.or(Some(calls)), was_cancelled);
        match solved {
            Ok(solution) => Some((solution.report().clone(), is_used_up)),
            Err(error) => {
                self.bid.diagnostics.push(*error);
                *self = Bid::failed(std::mem::take(&mut self.bid.diagnostics)).into();
                None
            }
        }
    }

    /// A controller bounds every figure from above, whichever it was sought for.
    fn learn(&mut self, objective: Objective, report: &SolveReport, is_used_up: bool) {
        let is_as_safe = (report.stuck_free, report.can_finish) == (self.bid.stuck_free, self.bid.can_finish);
        for search in self.searches.iter_mut().filter(|search| !search.figure.optimal) {
            let found = report.controller.as_ref().filter(|_| is_as_safe);
            let found = found.and_then(|summary| summary.exact_worst_case(search.objective));
            let upper = [search.figure.exact_worst_case(), found].into_iter().flatten().min();
            let optimum =
                report.optimum.as_ref().filter(|own| is_as_safe && own.objective == search.objective);
            let lower =
                search.figure.exact_lower_bound().max(optimum.and_then(|own| own.exact_lower_bound()));
            let bounds_meet = lower == upper && self.bid.can_finish.is_some();
            let optimal =
                bounds_meet || optimum.is_some_and(|own| own.optimal && own.exact_worst_case() == upper);
            search.figure = Figure::new(upper, lower.filter(|_| !optimal), optimal);
            if search.objective == objective {
                search.is_tried = true;
                search.effort =
                    search.effort.filter(|_| is_used_up).map(|effort| effort.saturating_mul(GROWTH));
            }
            search.effort = search.effort.filter(|_| !optimal);
        }
        let figure =
            |objective| self.searches.iter().find(|own| own.objective == objective).map(|own| own.figure);
        let for_a_task =
            |total, task| figure(task).filter(|_| figure(total).is_some_and(|own| own.worst_case.is_none()));
        let bid = &mut self.bid;
        [bid.cost, bid.steps, bid.time] = [Objective::Cost, Objective::Steps, Objective::Time].map(figure);
        bid.task_cost = for_a_task(Objective::Cost, Objective::TaskCost);
        bid.task_steps = for_a_task(Objective::Steps, Objective::TaskSteps);
    }
}
