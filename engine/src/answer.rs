//! Puts the solvers' results together into the answer of `solve`.

use crate::Diagnostic;
use crate::arena::Route;
use crate::describe::play;
use crate::explanation::{Explained, double_use_warning, refusal, unknown, warnings};
use crate::meter::Halt;
use crate::report::{ControllerSummary, ExactAmount, Objective, Optimum, SolveReport, Verdict};
use crate::semantics::{Rules, Timing};
use crate::solve::{
    Decision, Guarantee, Hurry, Portfolio, Refutation, Strategy, Taken, WorstCase, WorstTime, anticipate,
    optimize, quicken,
};
use std::rc::Rc;

/// What putting a result into words may take once a limit has been reached.
const TELLING_WORK: u64 = 30_000_000;
/// What working out a controller's schedules may take, even once a limit has been reached.
const SCHEDULING_WORK: u64 = 100_000_000;
/// What a controller without a double use may take, beyond as much as the first one took.
const SPARING_WORK: u64 = 3_000_000;
/// The stronger guarantees get this share of the work limit, since the verdict is waiting.
const GUARANTEE_SHARE: u64 = 4;

/// A report with what stands behind it.
pub struct Answer {
    pub report: SolveReport,
    pub strategy: Option<Strategy>,
    pub refutation: Option<Refutation>,
    /// The explanation's plays, or else each warning's and then the worst case's.
    pub routes: Vec<Route>,
    /// If plays have schedules: one that takes longest.
    pub slowest: Vec<Taken>,
}

type Faulting<T> = Result<T, Box<Diagnostic>>;

pub fn answer(rules: &Rc<Rules>, objective: Option<Objective>, first_effort: u64) -> Faulting<Answer> {
    let meter = &rules.world.meter;
    rules.world.is_timed.set(rules.world.model.has_durations || objective == Some(Objective::Time));
    let mut portfolio = Portfolio::new(rules.clone(), first_effort);
    let decision = portfolio.decide(Guarantee::Realizable, u64::MAX);
    let mut answer = Answer {
        report: SolveReport {
            verdict: Verdict::Unknown,
            recipe: rules.world.model.recipe.name.clone(),
            stuck_free: None,
            can_finish: None,
            optimum: None,
            controller: None,
            explanation: None,
            warnings: Vec::new(),
            limit: None,
            searched: meter.progress(),
        },
        strategy: None,
        refutation: None,
        routes: Vec::new(),
        slowest: Vec::new(),
    };
    match decision {
        Ok(Decision::Won(strategy)) => answer.accept(rules, portfolio, strategy, objective, first_effort)?,
        Ok(Decision::Lost(refutation)) => {
            let refutation = refutation.shortened();
            answer.report.verdict = Verdict::Unrealizable;
            let explained = refusal(rules, &refutation, |halt| {
                // The verdict stands, even if the search for a play that shows it meets a fault.
                answer.report.limit = halt.and_then(|halt| meter.explain(halt).ok());
                meter.grant(TELLING_WORK);
            });
            answer.explain(explained);
            answer.refutation = Some(refutation);
        }
        Err(halt) => {
            let limit = meter.explain(halt)?;
            meter.grant(TELLING_WORK);
            let sample = portfolio.sample();
            let route = if rules.truncated { Route::default() } else { portfolio.growth() };
            answer.explain(unknown(rules, &limit, route, &sample));
            answer.report.limit = Some(limit);
        }
    }
    Ok(answer)
}

impl Answer {
    fn explain(&mut self, explained: Explained) {
        self.report.explanation = Some(explained.explanation);
        self.routes = explained.routes;
    }

    fn note(&mut self, rules: &Rules, halt: Halt) -> Faulting<()> {
        self.report.limit = Some(rules.world.meter.explain(halt)?);
        Ok(())
    }

    /// Replaces the strategy by the strongest there is, and records which guarantees can be had.
    fn strengthen(
        &mut self,
        rules: &Rules,
        portfolio: &mut Portfolio,
        strategy: &mut Strategy,
    ) -> Faulting<()> {
        for guarantee in [Guarantee::StuckFree, Guarantee::CanFinish] {
            let has_it = match guarantee {
                Guarantee::CanFinish => strategy.always_can_finish(),
                _ => !strategy.points().any(|point| strategy.is_stuck(point)),
            };
            if !has_it {
                match portfolio.decide(guarantee, rules.world.meter.work_allowed() / GUARANTEE_SHARE) {
                    Ok(Decision::Won(stronger)) => *strategy = stronger,
                    Ok(Decision::Lost(_)) => {
                        self.report.stuck_free.get_or_insert(false);
                        self.report.can_finish = Some(false);
                        return Ok(());
                    }
                    Err(halt) => return self.note(rules, halt),
                }
            }
            self.report.stuck_free = Some(true);
        }
        self.report.can_finish = Some(true);
        Ok(())
    }

    fn accept(
        &mut self,
        rules: &Rc<Rules>,
        mut portfolio: Portfolio,
        mut strategy: Strategy,
        objective: Option<Objective>,
        first_effort: u64,
    ) -> Faulting<()> {
        self.report.verdict = Verdict::Realizable;
        self.strengthen(rules, &mut portfolio, &mut strategy)?;
        drop(portfolio);
        self.avoid_double_use(rules, &mut strategy, first_effort);
        let plain = objective.map(|_| strategy.clone());
        if objective != Some(Objective::Time) {
            self.polish(rules, &mut strategy, first_effort)?;
        }
        let mut bounds = None;
        if let Some((objective, plain)) = objective.zip(plain) {
            // An objective starts from the controller that there would be without it, so it never does worse.
            // But polishing may make a turn dearer, which an objective may not want.
            strategy = std::cmp::min_by_key(plain, strategy, |strategy| {
                WorstCase::new(strategy, objective).value.unwrap_or(u128::MAX)
            });
            bounds = Some(self.optimize(rules, &mut strategy, objective, first_effort)?);
        }
        self.report.searched = rules.world.meter.progress();
        let time = self.schedule(rules, &mut strategy)?;
        self.summarize(rules, &strategy, time);
        if let Some((objective, (lower_bound, optimal))) = objective.zip(bounds) {
            let worst = WorstCase::new(&strategy, objective);
            let (least, route) = match time.flatten().filter(|_| objective == Objective::Time) {
                Some(time) => (
                    Some(time),
                    strategy.route(rules, &self.slowest.iter().map(|taken| taken.0).collect::<Vec<_>>()),
                ),
                None => (worst.value.map(ExactAmount::scaled), worst.route(rules)),
            };
            rules.world.meter.grant(TELLING_WORK);
            self.report.optimum =
                Some(Optimum::new(objective, least, lower_bound, optimal, play(rules, &route)));
            self.routes.push(route);
        }
        self.strategy = Some(strategy);
        Ok(())
    }

    /// Puts idle resources to work. A limit leaves the strategy as good as it has become by then.
    fn polish(&mut self, rules: &Rc<Rules>, strategy: &mut Strategy, first_effort: u64) -> Faulting<()> {
        let halt = if rules.world.model.has_durations {
            let quickened =
                quicken(rules, strategy, self.strongest_guarantee(), Hurry::Briefly, first_effort);
            quickened.strategy.into_iter().for_each(|quicker| *strategy = quicker);
            quickened.halt
        } else {
            anticipate(rules, strategy).err()
        };
        if halt == Some(Halt::Fault) { self.note(rules, Halt::Fault) } else { Ok(()) }
    }

    /// Returns the lower bound, and whether the strategy is now proved to meet it.
    fn optimize(
        &mut self,
        rules: &Rc<Rules>,
        strategy: &mut Strategy,
        objective: Objective,
        first_effort: u64,
    ) -> Faulting<(Option<ExactAmount>, bool)> {
        let guarantee = self.strongest_guarantee();
        let optimized = match objective {
            Objective::Time => quicken(rules, strategy, guarantee, Hurry::UntilProved, first_effort),
            _ => optimize(rules, strategy, guarantee, objective, first_effort),
        };
        optimized.halt.into_iter().try_for_each(|halt| self.note(rules, halt))?;
        if let Some(better) = optimized.strategy {
            *strategy = better;
            if objective != Objective::Time {
                rules.world.meter.grant(TELLING_WORK);
                strategy.tidy(rules);
            }
        }
        // The optimum ranges over the controllers with the strongest guarantee, so that must be known.
        let is_proved = optimized.halt.is_none() && self.report.can_finish.is_some();
        Ok((optimized.lower_bound.map(ExactAmount::scaled), is_proved))
    }

    /// If plays have schedules: the strategy's worst time, which may be unbounded.
    fn schedule(
        &mut self,
        rules: &Rc<Rules>,
        strategy: &mut Strategy,
    ) -> Faulting<Option<Option<ExactAmount>>> {
        if !rules.world.is_timed.get() {
            return Ok(None);
        }
        rules.world.meter.grant(SCHEDULING_WORK);
        match strategy.time(rules, &mut Timing::new(rules)).and_then(|()| WorstTime::of(rules, strategy)) {
            Ok(WorstTime { value, play }) => {
                self.slowest = play;
                Ok(Some(value.map(ExactAmount::scaled)))
            }
            Err(halt) => self.note(rules, halt).map(|()| None),
        }
    }

    /// Replaces a strategy that makes two parts of one by one that does not, if that is soon found.
    fn avoid_double_use(&self, rules: &Rules, strategy: &mut Strategy, first_effort: u64) {
        if strategy.replies_with_double_use(rules).is_empty() {
            return;
        }
        let meter = &rules.world.meter;
        let mut portfolio = Portfolio::new(Rules::sparing(rules.world.clone()), first_effort);
        if let Ok(Decision::Won(sparing)) =
            portfolio.decide(self.strongest_guarantee(), meter.work().saturating_add(SPARING_WORK))
        {
            *strategy = sparing;
        }
        // The verdict does not rest on this search.
        meter.take_fault();
    }

    fn strongest_guarantee(&self) -> Guarantee {
        match (self.report.stuck_free, self.report.can_finish) {
            (_, Some(true)) => Guarantee::CanFinish,
            (Some(true), _) => Guarantee::StuckFree,
            _ => Guarantee::Realizable,
        }
    }

    /// Reports the controller's warnings, size and worst cases.
    fn summarize(&mut self, rules: &Rules, strategy: &Strategy, time: Option<Option<ExactAmount>>) {
        rules.world.meter.grant(TELLING_WORK);
        (self.report.warnings, self.routes) =
            warnings(rules, strategy, self.report.stuck_free, self.report.can_finish)
                .into_iter()
                .chain(double_use_warning(rules, strategy))
                .unzip();
        let amount = |objective| WorstCase::new(strategy, objective).value.map(ExactAmount::scaled);
        self.report.controller =
            Some(ControllerSummary::new(strategy.len(), strategy.all_choices().len(), time, amount));
    }
}
