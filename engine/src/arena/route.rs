//! A play as concrete states and moves, before its objects get names for people.

use super::{Edge, Graph};
use crate::semantics::{Move, Phase, Renaming, State, StepId, Value, World};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HopKind {
    Request(StepId),
    Step(StepId),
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

    /// Appends a request or a step, whichever the state calls for.
    pub fn take(&mut self, before: State, taken: &Move) {
        let kind = match before.phase {
            Phase::Request => HopKind::Request(taken.step),
            Phase::Act(_) => HopKind::Step(taken.step),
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

    pub fn hand_back(&mut self, before: State, renaming: Renaming) {
        self.hops.push(Hop { kind: HopKind::HandBack, before, after: before.handed_back(), renaming });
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
}
