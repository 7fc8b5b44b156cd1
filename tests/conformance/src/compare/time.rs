//! The engine's schedules, and its bounds on the least time.

use super::plays::show_play;
use super::schedules::Scheduled;
use super::{Comparison, MOST_MOVES, budget, fault, same, thousandths};
use anyhow::{Context, Result, ensure};
use cellwright_engine::report::{Objective, SolveReport};
use cellwright_engine::{Budget, Controller, Flow, Limits};
use std::cell::RefCell;
use std::rc::Rc;

/// Of one controller, so many turns are played in all, and so many in one play.
const MOST_TURNS: usize = 60;
const LONGEST_PLAY: usize = 10;
/// Where the search is stopped: at so many states, or at this call of the hook.
const STOPS: [(usize, usize); 4] = [(12, usize::MAX), (50, usize::MAX), (usize::MAX, 1), (usize::MAX, 3)];

impl Comparison<'_> {
    pub(super) fn optimize_time(&self, effort: Option<u64>) -> Result<()> {
        let report = self.bound_time(budget(effort), usize::MAX)?;
        self.verdict(&report)?;
        let optimum = report.optimum.context("no optimum")?;
        self.leaves_time_open.set(self.leaves_time_open.get() || !optimum.optimal);
        Ok(())
    }

    pub(super) fn stop_optimizing_time(&self) -> Result<()> {
        for (states, calls) in STOPS.into_iter().filter(|_| self.answers.time.is_some()) {
            let mut limits = Limits::default();
            limits.max_states = limits.max_states.min(states);
            self.bound_time(Budget::new(limits), calls)
                .with_context(|| format!("{states} states, {calls} calls"))?;
        }
        Ok(())
    }

    /// Checks every bound that the search gives, while it runs and when it ends.
    fn bound_time(&self, budget: Budget, most_calls: usize) -> Result<SolveReport> {
        let heard = Rc::new(RefCell::new(Vec::new()));
        let hear = heard.clone();
        let budget = budget.with_hook(move |progress| {
            hear.borrow_mut().push(progress.bounds);
            if hear.borrow().len() >= most_calls || progress.moves > MOST_MOVES {
                Flow::Cancel
            } else {
                Flow::Continue
            }
        });
        let solution = self.model.solve(Some(Objective::Time), budget).map_err(fault)?;
        let report = solution.report().clone();
        let (Some(optimum), Some(controller)) = (&report.optimum, solution.controller()) else {
            return Ok(report);
        };
        let replayed = self.replay(&controller, &report)?;
        ensure!(
            replayed.can_finish || report.can_finish != Some(true),
            "the optimum takes away the way to finish"
        );

        let worst = optimum.worst_case.map(thousandths);
        if let Some(own) = report.controller.as_ref().and_then(|it| it.time) {
            same("the controller's own time", own.map(thousandths), worst)?;
        }
        let mut scheduled = Scheduled::start();
        for turn in &optimum.worst_play.turns {
            scheduled.then_turn(&self.timing, turn).context("the worst play")?;
        }
        if worst.is_some() {
            let what = format!("the time of the worst play {}", show_play(&optimum.worst_play));
            same(&what, [worst, optimum.worst_play.time.map(thousandths)], [Some(scheduled.time()); 2])?;
        }

        let Some(least) = self.answers.time else { return Ok(report) };
        if optimum.optimal {
            same("the least time", worst, least)?;
            same("the lower bound of a proved optimum", optimum.lower_bound.map(thousandths), least)?;
        }
        // A controller that keeps a weaker guarantee may be faster.
        let is_rival =
            (replayed.stuck_free, replayed.can_finish) == (self.answers.stuck_free, self.answers.can_finish);
        let heard =
            heard.take().into_iter().flatten().map(|it| (thousandths(it.lower), it.upper.map(thousandths)));
        let least = least.unwrap_or(i64::MAX);
        for (lower, upper) in heard.chain([(optimum.lower_bound.map_or(0, thousandths), worst)]) {
            ensure!(lower <= least, "the lower bound {lower} is above the least time {least}");
            ensure!(
                !is_rival || upper.is_none_or(|it| it >= least),
                "the time {upper:?} is below the least, {least}"
            );
        }
        Ok(report)
    }

    /// Plays a controller and its saved copy depth first, and checks each schedule and the longest.
    pub(super) fn schedules(&self, both: [&Controller; 2], report: &SolveReport) -> Result<()> {
        let Some(claimed) = report.controller.as_ref().and_then(|it| it.time) else { return Ok(()) };
        let claimed = claimed.map_or(i64::MAX, thousandths);
        if self.rules.model.has_plant() {
            return self.simulated_schedules(both, claimed);
        }
        let mut open = vec![(both.map(Controller::start), Scheduled::start(), 0)];
        let (mut turns, mut longest, mut is_complete) = (0, 0, true);
        while let Some((executions, scheduled, length)) = open.pop() {
            same("the time so far", executions[0].time().map(thousandths), Some(scheduled.time()))?;
            longest = longest.max(scheduled.time());
            let options = executions[0].options().len();
            if options == 0 || length == LONGEST_PLAY || turns > MOST_TURNS {
                is_complete &= options == 0;
                if turns <= MOST_TURNS {
                    scheduled.check_reordered(self.rules)?;
                }
                continue;
            }
            for option in 0..options {
                let (mut executions, mut scheduled) = (executions.clone(), scheduled.clone());
                let [turn, loaded] = executions.each_mut().map(|it| it.request(&[], Some(option)));
                let turn = turn?;
                ensure!(turn == loaded?, "saving and loading changes the turn {turn:?}");
                scheduled.then_turn(&self.timing, &turn)?;
                open.push((executions, scheduled, length + 1));
                turns += 1;
            }
        }
        ensure!(
            longest == claimed || (longest < claimed && !is_complete),
            "the controller's time is given as {claimed}, and its longest play takes {longest}"
        );
        Ok(())
    }

    fn simulated_schedules(&self, both: [&Controller; 2], claimed: i64) -> Result<()> {
        for seed in 0..(MOST_TURNS / LONGEST_PLAY) as u64 {
            let [turns, loaded] = both.map(|it| Vec::from_iter(it.simulate(seed).take(LONGEST_PLAY)));
            ensure!(turns == loaded, "saving and loading changes the play of seed {seed}");
            let mut scheduled = Scheduled::start();
            turns.iter().try_for_each(|turn| scheduled.then_turn(&self.timing, turn))?;
            ensure!(
                scheduled.time() <= claimed,
                "a play takes {}, and the worst case is {claimed}",
                scheduled.time()
            );
        }
        Ok(())
    }
}
