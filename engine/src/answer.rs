//! Puts the solvers' results together into the answer of `solve`.

use crate::Diagnostic;
use crate::arena::Route;
use crate::describe::play;
use crate::explanation::{Explained, double_use_warning, refusal, unknown, warnings};
use crate::meter::Halt;
use crate::report::{ControllerSummary, ExactAmount, Objective, Optimum, SolveReport, Verdict};
use crate::semantics::Rules;
use crate::solve::{Decision, Guarantee, Portfolio, Refutation, Strategy, WorstCase, anticipate, optimize};
use std::rc::Rc;

/// What putting a result into words may take once a limit has been reached.
const TELLING_WORK: u64 = 30_000_000;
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
}

type Faulting<T> = Result<T, Box<Diagnostic>>;

pub fn answer(rules: &Rc<Rules>, objective: Option<Objective>, first_effort: u64) -> Faulting<Answer> {
    let meter = &rules.world.meter;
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
            answer.explain(unknown(
                rules,
                &limit,
                if rules.truncated { Route::default() } else { portfolio.growth() },
            ));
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
        rules: &Rules,
        mut portfolio: Portfolio,
        mut strategy: Strategy,
        objective: Option<Objective>,
        first_effort: u64,
    ) -> Faulting<()> {
        self.report.verdict = Verdict::Realizable;
        self.strengthen(rules, &mut portfolio, &mut strategy)?;
        self.avoid_double_use(rules, &mut strategy, first_effort);
        // An objective starts from the controller that there would be without it, so it never does worse.
        let unprepared = objective.map(|objective| (objective, strategy.clone()));
        if anticipate(rules, &mut strategy) == Err(Halt::Fault) {
            self.note(rules, Halt::Fault)?;
        }
        // The optimum ranges over the controllers with the strongest guarantee, so that must be known.
        let mut optimal = self.report.can_finish.is_some();
        if let Some((objective, unprepared)) = unprepared {
            // Preparing ahead makes the turn before dearer, which an objective may not want.
            strategy = std::cmp::min_by_key(unprepared, strategy, |strategy| {
                WorstCase::new(strategy, objective).value.unwrap_or(u128::MAX)
            });
            let optimized =
                optimize(portfolio.into_graph(), &strategy, self.strongest_guarantee(), objective);
            strategy = optimized.strategy.unwrap_or(strategy);
            if let Some(halt) = optimized.halt {
                optimal = false;
                self.note(rules, halt)?;
            }
        }
        self.report.searched = rules.world.meter.progress();
        self.summarize(rules, &strategy);
        if let Some(objective) = objective {
            let worst = WorstCase::new(&strategy, objective);
            let route = worst.route(rules);
            rules.world.meter.grant(TELLING_WORK);
            let least = worst.value.map(ExactAmount::scaled);
            self.report.optimum = Some(Optimum::new(objective, least, optimal, play(rules, &route)));
            self.routes.push(route);
        }
        self.strategy = Some(strategy);
        Ok(())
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
        self.report.controller =
            Some(ControllerSummary::new(strategy.len(), strategy.all_choices().len(), amount));
    }
}
