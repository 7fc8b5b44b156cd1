//! Puts the solvers' results together into the answer of `solve`.

mod fewer_faults;
mod times;

use crate::Diagnostic;
use crate::arena::Route;
use crate::controller::Controller;
use crate::describe::{faults_allowed, play, table};
use crate::explanation::{Explained, double_use_warning, refusal, unknown, warnings};
use crate::meter::{Halt, UNLIMITED};
use crate::report::{Chart, ControllerSummary, ExactAmount, Objective, Optimum, SolveReport, Verdict};
use crate::semantics::{Rules, Timing};
use crate::solve::{
    Decision, Guarantee, Hurry, OnBetter, Portfolio, Refutation, Strategy, WorstCase, anticipate, optimize,
    quicken,
};
use std::borrow::Cow;
use std::rc::Rc;
use times::{Times, ways_along};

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
    /// If plays have schedules, unless a limit came first.
    times: Option<Times>,
}

/// Is given an answer for each better controller that optimizing finds, from the first on.
pub type Listener = Rc<dyn Fn(Answer)>;

type Faulting<T> = Result<T, Box<Diagnostic>>;

pub fn answer(
    rules: &Rc<Rules>,
    objective: Option<Objective>,
    first_effort: u64,
    listener: Option<Listener>,
) -> Faulting<Answer> {
    let meter = &rules.world.meter;
    rules.world.is_timed.set(rules.world.model.has_durations || objective == Some(Objective::Time));
    let mut portfolio = Portfolio::new(rules.clone(), first_effort);
    let decision = portfolio.decide(Guarantee::Realizable, u64::MAX);
    let mut answer = Answer::bare(SolveReport {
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
    });
    match decision {
        Ok(Decision::Won(strategy)) => {
            answer.accept(rules, portfolio, strategy, objective, first_effort, listener)?
        }
        Ok(Decision::Lost(refutation)) => {
            let (refutation, survived) = fewer_faults::fewest_faults(rules, refutation, first_effort);
            let refutation = refutation.shortened();
            answer.report.verdict = Verdict::Unrealizable;
            let explained = refusal(rules, &refutation, survived, |halt| {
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

fn unwatched() -> OnBetter {
    Rc::new(|_| {})
}

impl Answer {
    fn bare(report: SolveReport) -> Self {
        Self { report, strategy: None, refutation: None, routes: Vec::new(), times: None }
    }

    /// The controller, with the timetable that a limit may have left its strategy without.
    pub fn controller(&self, rules: &Rc<Rules>) -> Option<Controller> {
        rules.world.meter.grant(UNLIMITED);
        let mut strategy = Cow::Borrowed(self.strategy.as_ref()?);
        if rules.world.is_timed.get() && self.times.is_none() {
            // Only a fault of the model can halt it, and the controller is sound without a timetable.
            let _ = strategy.to_mut().time(rules, &mut Timing::new(rules));
            rules.world.meter.grant(UNLIMITED);
        }
        Some(Controller { table: table(rules, &strategy) })
    }

    pub fn chart(&self, rules: &Rc<Rules>) -> Option<Chart> {
        let ways = self.times.as_ref()?.charted();
        self.controller(rules)?.chart_along(&ways)
    }

    /// The choices in a play of the controller. Where it is the longest, they take the recipe's slowest passages.
    #[cfg(feature = "playground")]
    pub fn ways(&self, rules: &Rules, route: &Route) -> Option<Vec<crate::controller::Way>> {
        let moves = |route: &Route| route.hops.iter().map(|hop| (hop.kind, hop.after)).collect::<Vec<_>>();
        match self.times.as_ref().filter(|times| moves(&times.route) == moves(route)) {
            Some(times) => Some(times.ways.clone()),
            None => ways_along(rules, self.strategy.as_ref()?, route).ok(),
        }
    }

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
        listener: Option<Listener>,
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
            let on_better =
                listener.map_or_else(unwatched, |listener| self.relay(rules, objective, listener));
            on_better(&strategy);
            bounds = Some(self.optimize(rules, &mut strategy, objective, first_effort, &on_better)?);
        }
        self.report.searched = rules.world.meter.progress();
        self.conclude(rules, strategy, objective.zip(bounds))
    }

    /// Makes an answer of each better strategy, at no charge to the search.
    fn relay(&self, rules: &Rc<Rules>, objective: Objective, listener: Listener) -> OnBetter {
        let (rules, report) = (rules.clone(), self.report.clone());
        Rc::new(move |strategy| {
            let meter = &rules.world.meter;
            let searched = meter.progress();
            let lower = searched.bounds.map(|bounds| bounds.lower).unwrap_or_default();
            meter.aside(|| {
                let mut interim = Self::bare(SolveReport { searched, ..report.clone() });
                if interim.conclude(&rules, strategy.clone(), Some((objective, (Some(lower), false)))).is_ok()
                {
                    listener(interim);
                }
            });
        })
    }

    /// Reports on the controller, with what `optimize` has said of it.
    fn conclude(
        &mut self,
        rules: &Rc<Rules>,
        mut strategy: Strategy,
        optimized: Option<(Objective, (Option<ExactAmount>, bool))>,
    ) -> Faulting<()> {
        if rules.world.is_timed.get() {
            rules.world.meter.grant(SCHEDULING_WORK);
            match Times::of(rules, &mut strategy) {
                Ok(times) => self.times = Some(times),
                Err(halt) => self.note(rules, halt)?,
            }
        }
        self.summarize(rules, &strategy);
        if let Some((objective, (lower_bound, optimal))) = optimized {
            rules.world.meter.grant(TELLING_WORK);
            let (least, route, ways) = match &self.times {
                Some(times) if objective == Objective::Time => {
                    (times.worst, times.route.clone(), Some(times.ways.clone()))
                }
                times => {
                    let worst = WorstCase::new(&strategy, objective);
                    let route = worst.route(rules);
                    let ways = times.as_ref().and_then(|_| ways_along(rules, &strategy, &route).ok());
                    (worst.value.map(ExactAmount::scaled), route, ways)
                }
            };
            rules.world.meter.grant(TELLING_WORK);
            let worst_play = match ways {
                Some(ways) => Controller { table: table(rules, &strategy) }.play(&ways, route.repeats_from),
                None => play(rules, &route),
            };
            self.report.optimum = Some(Optimum::new(objective, least, lower_bound, optimal, worst_play));
            self.routes.push(route);
        }
        self.strategy = Some(strategy);
        Ok(())
    }

    /// Puts idle resources to work. A limit leaves the strategy as good as it has become by then.
    fn polish(&mut self, rules: &Rc<Rules>, strategy: &mut Strategy, first_effort: u64) -> Faulting<()> {
        let halt = if rules.world.model.has_durations {
            let quickened = quicken(
                rules,
                strategy,
                self.strongest_guarantee(),
                Hurry::Briefly,
                first_effort,
                &unwatched(),
            );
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
        on_better: &OnBetter,
    ) -> Faulting<(Option<ExactAmount>, bool)> {
        let guarantee = self.strongest_guarantee();
        let optimized = match objective {
            Objective::Time => {
                quicken(rules, strategy, guarantee, Hurry::UntilProved, first_effort, on_better)
            }
            _ => optimize(rules, strategy, guarantee, objective, first_effort, on_better),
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
    fn summarize(&mut self, rules: &Rules, strategy: &Strategy) {
        rules.world.meter.grant(TELLING_WORK);
        (self.report.warnings, self.routes) =
            warnings(rules, strategy, self.report.stuck_free, self.report.can_finish)
                .into_iter()
                .chain(double_use_warning(rules, strategy))
                .unzip();
        let amount = |objective| WorstCase::new(strategy, objective).value.map(ExactAmount::scaled);
        let time = self.times.as_ref().map(|times| times.worst);
        let mut summary = ControllerSummary::new(strategy.len(), strategy.all_choices().len(), time, amount);
        summary.faults = faults_allowed(&rules.world);
        summary.round = self.times.as_ref().and_then(|times| times.round(rules, strategy));
        self.report.controller = Some(summary);
    }
}
