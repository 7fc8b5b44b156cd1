//! What an answer says of its controller's schedules.

use crate::arena::{HopKind, Route};
use crate::controller::{Controller, Way};
use crate::describe::table;
use crate::meter::Halting;
use crate::report::{ExactAmount, Objective, Round};
use crate::semantics::{Rules, Timing};
use crate::solve::{PointId, Strategy, WorstCase, WorstTime};
use std::rc::Rc;

/// So many rounds of an endless play are charted, if it then has no more turns than the most.
const CHARTED_ROUNDS: usize = 4;
const MOST_CHARTED_TURNS: usize = 400;

pub struct Times {
    /// `None` if it is unbounded.
    pub worst: Option<ExactAmount>,
    /// A play that takes that long, or else one that repeats.
    pub route: Route,
    pub ways: Vec<Way>,
}

impl Times {
    /// Gives the strategy its timetable too.
    pub fn of(rules: &Rc<Rules>, strategy: &mut Strategy) -> Halting<Self> {
        strategy.time(rules, &mut Timing::new(rules))?;
        let WorstTime { value, play } = WorstTime::of(rules, strategy)?;
        let (route, ways) = if value.is_some() {
            let turns: Vec<_> = play.iter().map(|&(turn, _)| turn).collect();
            let ways = play.iter().map(|&((_, choice), passage)| Way { choice, passage });
            (strategy.route(rules, &turns), ways.collect())
        } else {
            let route = WorstCase::new(strategy, Objective::Time).route(rules);
            let ways = ways_along(rules, strategy, &route)?;
            (route, ways)
        };
        rules.world.meter.check()?;
        Ok(Self { worst: value.map(ExactAmount::scaled), route, ways })
    }

    pub fn round(&self, rules: &Rules, strategy: &Strategy) -> Option<Round> {
        let repeats_from = self.route.repeats_from?;
        Controller { table: table(rules, strategy) }.round(&self.ways, repeats_from)
    }

    /// Its play, with a few rounds if that repeats.
    pub fn charted(&self) -> Vec<Way> {
        let moves =
            self.route.hops.iter().filter(|hop| matches!(hop.kind, HopKind::Request(_) | HopKind::Plant(_)));
        let mut requests = moves.enumerate().filter(|(_, hop)| hop.before.is_recipe_turn()).map(|(at, _)| at);
        let round =
            self.route.repeats_from.and_then(|turn| self.ways.get(requests.nth(turn)?..)).unwrap_or_default();
        let room = MOST_CHARTED_TURNS.saturating_sub(self.ways.len()) / round.len().max(1);
        [self.ways.clone(), round.repeat(room.min(CHARTED_ROUNDS - 1))].concat()
    }
}

/// The opponents' choices in a route that the strategy has given, each by its first passage.
pub fn ways_along(rules: &Rules, strategy: &Strategy, route: &Route) -> Halting<Vec<Way>> {
    let (mut point, mut ways) = (PointId::FIRST, Vec::new());
    for hop in &route.hops {
        let (HopKind::Request(tasks) | HopKind::Plant(tasks)) = hop.kind else { continue };
        let requests = strategy.requests(rules, point)?;
        let Some(choice) = requests.iter().position(|own| (own.step, own.next) == (tasks, hop.after)) else {
            break;
        };
        ways.push(Way { choice, passage: 0 });
        point = strategy.choices(point)[choice].next;
    }
    Ok(ways)
}
