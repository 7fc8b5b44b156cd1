//! A play as concrete states and moves, before its objects get names for people.

use super::{Edge, Graph, StateId};
use crate::meter::Halting;
use crate::semantics::{Move, Phase, Renaming, Scope, State, StepId, Value, Which, World};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HopKind {
    Request(StepId),
    Step(StepId),
    /// Outcomes and faults, an event, or nothing.
    Plant(StepId),
    HandBack,
}

#[derive(Clone, Debug)]
pub struct Hop {
    pub kind: HopKind,
    pub before: State,
    pub after: State,
    /// Takes `after` to the next hop's `before`.
    pub renaming: Renaming,
}

/// A play from the first state.
#[derive(Clone, Debug, Default)]
pub struct Route {
    pub hops: Vec<Hop>,
    /// The turn to which its end leads back.
    pub repeats_from: Option<usize>,
}

impl Route {
    pub fn end(&self, world: &World) -> State {
        self.hops.last().map_or_else(|| world.start(), |hop| world.rename(&hop.after, &hop.renaming))
    }

    pub fn turns(&self) -> usize {
        self.hops.iter().filter(|hop| matches!(hop.kind, HopKind::Request(_))).count()
    }

    pub fn last_request(&self) -> Option<StepId> {
        self.hops
            .iter()
            .rev()
            .find_map(|hop| if let HopKind::Request(tasks) = hop.kind { Some(tasks) } else { None })
    }

    /// Appends a request or a step, whichever the state calls for.
    pub fn take(&mut self, before: State, taken: &Move) {
        let kind = match before.phase {
            Phase::Request => HopKind::Request(taken.step),
            Phase::Act(_) => HopKind::Step(taken.step),
            Phase::React(_) | Phase::Await(_) => HopKind::Plant(taken.step),
        };
        self.hops.push(Hop { kind, before, after: taken.next, renaming: Renaming::default() });
    }

    /// Appends steps from `entry`, and returns the state after them.
    pub fn take_all(&mut self, entry: State, moves: &[Move]) -> State {
        moves.iter().fold(entry, |before, taken| {
            self.take(before, taken);
            taken.next
        })
    }

    /// Ends a reply: by the hand-back, unless the plant chooses next.
    pub fn hand_back(&mut self, before: State, renaming: Renaming) {
        match self.hops.last_mut().filter(|_| before.is_plants()) {
            Some(last) => last.renaming = renaming,
            None => {
                self.hops.push(Hop { kind: HopKind::HandBack, before, after: before.handed_back(), renaming })
            }
        }
    }
}

impl Graph {
    /// Follows an edge on concrete objects. `names` takes the edge's source to the concrete state
    /// and is left taking the edge's target to the new one. New objects avoid those in `used`.
    pub fn follow(
        &self,
        edge: &Edge,
        names: &mut Renaming,
        used: &mut Vec<Value>,
    ) -> (Option<StepId>, State) {
        let world = &*self.rules.world;
        let renaming = world.renaming(edge.renaming);
        let in_step = world.objects_in_calls(world.calls(edge.step));
        for object in in_step.chain(renaming.pairs().iter().map(|pair| pair.0)) {
            if names.get(object).is_none() {
                let fresh =
                    Value::fresh(object.sort(), |other| used.contains(&other) || names.reaches(other));
                used.push(fresh);
                names.insert(object, fresh);
            }
        }
        let step = self.step(edge).map(|step| world.rename_step(step, names));
        *names = renaming.pairs().iter().map(|&(old, new)| (new, names.apply(old))).collect();
        (step, world.rename(&self.states.get(edge.to), names))
    }

    /// The play along a path from the first state.
    pub fn route(&self, path: &[Edge]) -> Route {
        let mut route = Route::default();
        let (mut state, mut names) = (self.rules.world.start(), Renaming::default());
        for edge in path {
            let (step, next) = self.follow(edge, &mut names, &mut Vec::new());
            match step {
                Some(step) => route.take(state, &Move { step, next }),
                None => route.hand_back(state, Renaming::default()),
            }
            state = next;
        }
        route
    }

    /// The same in a whole arena, where an edge also stands for what the plant makes of the move.
    pub fn whole_route(&self, path: &[Edge]) -> Halting<Option<Route>> {
        let world = &*self.rules.world;
        if !world.plant.exists() {
            return Ok(Some(self.route(path)));
        }
        let (mut route, mut from) = (Route::default(), StateId::FIRST);
        for edge in path {
            let state = self.states.get(std::mem::replace(&mut from, edge.to));
            let renaming: Renaming = world.renaming(edge.renaming).pairs().iter().copied().collect();
            if self.step(edge).is_none() {
                route.hand_back(state, renaming);
                continue;
            }
            let Some(moves) = self.moves_of(&state, edge, &renaming)? else { return Ok(None) };
            route.take_all(state, &moves);
            if let Some(last) = route.hops.last_mut() {
                last.renaming = renaming;
            }
        }
        Ok(Some(route))
    }

    /// The request or step of such an edge, and then the fewest moves of the plant's that lead to its target.
    fn moves_of(&self, state: &State, edge: &Edge, renaming: &Renaming) -> Halting<Option<Vec<Move>>> {
        let (rules, world) = (&*self.rules, &*self.rules.world);
        let is_target = |end: &State| {
            world.objects(world.live(end)).iter().all(|&object| renaming.get(object).is_some())
                && world.rename(end, renaming) == self.states.get(edge.to)
        };
        // The first list is short, but may name a picked object otherwise than the edge does.
        for which in [Which::Only(edge.step), Which::Steps(Scope::ALL)] {
            let mut first = Vec::new();
            rules.successors(state, which, &mut first)?;
            let first = first.into_iter().filter(|taken| taken.step == edge.step);
            let mut open: VecDeque<_> = first.map(|taken| (Vec::new(), taken)).collect();
            let mut seen = FxHashSet::default();
            while let Some((mut moves, taken)) = open.pop_front() {
                moves.push(taken);
                if !seen.insert(taken.next) {
                } else if taken.next.is_plants() {
                    let results = rules.requests(&taken.next, &[])?.moves;
                    open.extend(results.into_iter().map(|result| (moves.clone(), result)));
                } else if is_target(&taken.next) {
                    return Ok(Some(moves));
                }
            }
        }
        Ok(None)
    }
}
