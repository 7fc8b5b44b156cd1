//! A* through both players' turns, on the floors. It only says which state to visit next.
//!
//! A request that is cheaper than the customer's worst is credited with the difference, since it is the
//! worst that the controller pays. So all the replies of the controller that looks best come first, as in AO*.

use super::frontier::Frontier;
use crate::arena::{Edge, StateId};
use crate::meter::Halting;
use crate::semantics::Chooser;
use crate::solve::whole::Price;
use crate::solve::worst_case::STEP;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Weights are in these parts of one.
pub const WHOLE: i64 = 20;
/// Amounts are rounded to at most this many units, which is enough to put states in order.
const MOST_UNITS: u128 = 1 << 44;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To raise the lower bound. States that cannot matter to it are skipped.
    Proof,
    /// To reach an end soon: floors count this many times, and the customer's worst request comes first.
    Dive { weight: i64 },
}

/// The best way found to a state.
#[derive(Clone, Copy)]
struct Label {
    /// The state's priority, less its weighted floor.
    offset: i64,
    /// What has been paid: in all, or in this turn.
    spent: i64,
    /// The state before, and the place of the edge among that one's.
    came_by: Option<(StateId, u32)>,
    is_expanded: bool,
}

pub struct BestFirst {
    purpose: Purpose,
    unit: u128,
    /// A way that has come to this is of no use.
    upper: Option<i64>,
    labels: FxHashMap<StateId, Label>,
    /// By priority, then floor, and then the newest.
    open: BinaryHeap<Reverse<(i64, i64, Reverse<StateId>)>>,
    has_raised_floors: bool,
}

impl BestFirst {
    pub fn new(frontier: &Frontier, purpose: Purpose, start: StateId, upper: Price) -> Self {
        let scale = upper.finite().unwrap_or(STEP).max(frontier.floors[StateId::FIRST]);
        // A power of ten, so that sums which are equal stay so.
        let unit = std::iter::successors(Some(1_u128), |unit| unit.checked_mul(10))
            .find(|unit| scale / unit < MOST_UNITS >> 10);
        let mut search = Self {
            purpose,
            unit: unit.unwrap_or(u128::MAX),
            upper: None,
            labels: FxHashMap::default(),
            open: BinaryHeap::new(),
            has_raised_floors: false,
        };
        search.upper = upper.finite().map(|upper| search.units(upper));
        search.reach(frontier, start, Label { offset: 0, spent: 0, came_by: None, is_expanded: false });
        search
    }

    fn units(&self, amount: u128) -> i64 {
        (amount / self.unit).min(MOST_UNITS) as i64
    }

    fn weight(&self) -> i64 {
        match self.purpose {
            Purpose::Proof => WHOLE,
            Purpose::Dive { weight } => weight,
        }
    }

    /// A state's priority and floor. `None` if it is of no use.
    fn rank(&self, frontier: &Frontier, id: StateId, label: &Label) -> Option<(i64, i64)> {
        let floor = self.units(frontier.floor(id).finite()?);
        let is_useless = self.upper.is_some_and(|upper| label.spent.saturating_add(floor) >= upper)
            || (self.purpose == Purpose::Proof && frontier.is_solved(id));
        (!is_useless).then(|| (label.offset.saturating_add(self.weight() * floor), floor))
    }

    fn reach(&mut self, frontier: &Frontier, id: StateId, label: Label) {
        let is_better = |known: &Label| {
            label.offset < known.offset && (self.purpose == Purpose::Proof || !known.is_expanded)
        };
        if self.labels.get(&id).is_none_or(is_better)
            && let Some((priority, floor)) = self.rank(frontier, id, &label)
        {
            self.labels.insert(id, label);
            self.open.push(Reverse((priority, floor, Reverse(id))));
        }
    }

    /// Whether a floor rose enough to change the order.
    pub fn has_raised_floors(&self) -> bool {
        self.has_raised_floors
    }

    /// The state to expand next. A state is estimated only once it comes first.
    pub fn next(&mut self, frontier: &mut Frontier) -> Halting<Option<StateId>> {
        while let Some(Reverse((priority, _, Reverse(id)))) = self.open.pop() {
            frontier.graph.rules.world.meter.tick(4);
            frontier.graph.rules.world.meter.check()?;
            let label = self.labels[&id];
            if label.is_expanded {
                continue;
            }
            let before = frontier.floor(id);
            frontier.estimate(id)?;
            self.has_raised_floors |= frontier.floor(id) != before;
            match self.rank(frontier, id, &label) {
                Some((now, floor)) if now > priority => self.open.push(Reverse((now, floor, Reverse(id)))),
                Some(_) => return Ok(Some(id)),
                None => {}
            }
        }
        Ok(None)
    }

    /// Goes on from a state that `next` gave. Says whether the deadline allowed it.
    pub fn expand(&mut self, frontier: &mut Frontier, id: StateId, deadline: u64) -> Halting<bool> {
        if !frontier.visit(id, deadline)? {
            return Ok(false);
        }
        let from = self.labels[&id];
        self.labels.insert(id, Label { is_expanded: true, ..from });
        let (graph, objective) = (&frontier.graph, frontier.aim.objective);
        graph.rules.world.meter.tick(graph.edges(id).len() as u64);
        let credits = (graph.chooser(id) != Chooser::Controller).then(|| self.credits(frontier, id));
        for (place, edge) in graph.edges(id).iter().enumerate() {
            let (offset, spent) = match (&credits, graph.step(edge)) {
                (Some(credits), _) => match credits[place] {
                    Some(credit) => (credit, from.spent),
                    None => continue,
                },
                (None, Some(step)) => {
                    let price = self.units(objective.price(&graph.rules.world, step));
                    (WHOLE * price, from.spent.saturating_add(price))
                }
                (None, None) => (0, if objective.is_total() { from.spent } else { 0 }),
            };
            let came_by = Some((id, place as u32));
            self.reach(
                frontier,
                edge.to,
                Label { offset: from.offset.saturating_add(offset), spent, came_by, is_expanded: false },
            );
        }
        Ok(true)
    }

    /// What each request adds to a way's offset. `None` for one that is not worth following.
    fn credits(&self, frontier: &Frontier, id: StateId) -> Vec<Option<i64>> {
        let graph = &frontier.graph;
        let floor = |request: &Edge| frontier.floor(request.to);
        let worst = (graph.worst_with_each_request(id, floor))
            .unwrap_or_else(|| vec![graph.worst_request(id, floor); graph.edges(id).len()]);
        let credit = |(request, worst): (&Edge, Option<Price>)| {
            let slack = self.units(worst?.finite()? - floor(request).finite()?);
            match self.purpose {
                // Per task, what one turn takes has no bearing on the next.
                _ if !frontier.aim.objective.is_total() => Some(0),
                Purpose::Proof => {
                    (frontier.ceiling(request.to) > frontier.floor(id)).then_some(WHOLE * slack)
                }
                Purpose::Dive { weight } => Some(2 * weight * slack),
            }
        };
        graph.edges(id).iter().zip(worst).map(credit).collect()
    }

    /// The way to a state, last edge first: each state on it, with the place of the edge taken there.
    pub fn way_back(&self, id: StateId) -> impl Iterator<Item = (StateId, usize)> {
        std::iter::successors(self.labels[&id].came_by, |(before, _)| self.labels[before].came_by)
            .map(|(id, place)| (id, place as usize))
    }
}
