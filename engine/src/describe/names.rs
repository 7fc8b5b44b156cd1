//! Names for objects, and plays and states in those names.

use super::Printer;
use crate::arena::{Graph, Hop, HopKind, Route, StateId};
use crate::model::ir::{ResourceId, SortId};
use crate::report::{ArenaEdge, ArenaState, Call, ExactAmount, Play, Player, Turn};
use crate::semantics::{CallId, FactId, Move, Rules, StepId, Value, World};
use crate::solve::Region;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// What a stored state calls an unnamed object.
pub fn arena_name(world: &World, object: Value) -> String {
    format!("{}#{}", world.sort(object.sort()).name, object.index() + 1)
}

/// Gives each unnamed object of a play a name when it first shows, which it keeps while it is live.
pub struct Namer<'a> {
    pub world: &'a World,
    /// `None` for the names of a stored state.
    given: Option<RefCell<Given>>,
}

#[derive(Default)]
struct Given {
    names: BTreeMap<Value, String>,
    /// By sort, the last number used.
    counts: BTreeMap<SortId, u32>,
}

impl Given {
    fn next_name(&mut self, world: &World, object: Value) -> String {
        let count = self.counts.entry(object.sort()).or_default();
        loop {
            *count += 1;
            let name = format!("{}#{count}", world.sort(object.sort()).name);
            if !self.names.values().any(|taken| *taken == name) {
                return name;
            }
        }
    }
}

impl<'a> Namer<'a> {
    pub fn for_play(world: &'a World) -> Self {
        Self { world, given: Some(RefCell::default()) }
    }

    pub fn for_arena(world: &'a World) -> Self {
        Self { world, given: None }
    }

    /// The names at the end of a play.
    pub fn after(rules: &'a Rules, route: &Route) -> Self {
        let namer = Self::for_play(&rules.world);
        for hop in &route.hops[..route.hops.len().saturating_sub(1)] {
            namer.pass(hop);
        }
        // What the last move mentions keeps its name, live or not, so that it can be spoken of.
        match route.hops.last() {
            Some(Hop { kind: HopKind::Request(step) | HopKind::Step(step), renaming, .. })
                if renaming.is_identity() =>
            {
                drop(namer.step(*step))
            }
            last => last.into_iter().for_each(|hop| namer.pass(hop)),
        }
        namer
    }

    pub fn names_an_object(&self, name: &str) -> bool {
        let model = &self.world.model;
        let mut named = model.sorts.iter().filter(|sort| !sort.numeric).flat_map(|sort| &sort.members);
        named.any(|&member| model.constants[member].name == name)
            || self.given.iter().any(|given| given.borrow().names.values().any(|taken| taken == name))
    }

    /// The name of a constant or an object. A variable gets its name from a `Printer`.
    pub fn value(&self, value: Value) -> String {
        if let Some(constant) = value.as_constant() {
            return self.world.model.constants[constant].name.clone();
        }
        match &self.given {
            _ if !value.is_object() => "_".to_owned(),
            None => arena_name(self.world, value),
            Some(given) => {
                let mut given = given.borrow_mut();
                let name =
                    given.names.get(&value).cloned().unwrap_or_else(|| given.next_name(self.world, value));
                given.names.insert(value, name.clone());
                name
            }
        }
    }

    /// A play's names so far.
    #[cfg(feature = "playground")]
    pub fn given(&self) -> BTreeMap<Value, String> {
        self.given.as_ref().map(|given| given.borrow().names.clone()).unwrap_or_default()
    }

    #[cfg(feature = "playground")]
    pub fn give(&self, object: Value, name: String) {
        self.given.iter().for_each(|given| drop(given.borrow_mut().names.insert(object, name.clone())));
    }

    /// A namer that goes its own way from here.
    #[cfg(feature = "playground")]
    pub fn fork(&self) -> Self {
        let copy = |given: &RefCell<Given>| Given {
            names: given.borrow().names.clone(),
            counts: given.borrow().counts.clone(),
        };
        Self { world: self.world, given: self.given.as_ref().map(|given| RefCell::new(copy(given))) }
    }

    pub fn call(&self, call: CallId) -> Call {
        let (op, args) = self.world.call_parts(call);
        Call::new(&self.world.operator(op).name, args.iter().map(|&arg| self.value(arg)))
    }

    /// In the order of the declarations, since that of the ids depends on the search.
    pub fn step(&self, step: StepId) -> Vec<Call> {
        let mut calls = self.world.calls(step).to_vec();
        calls.sort_by_key(|&call| self.world.call_parts(call));
        calls.into_iter().map(|call| self.call(call)).collect()
    }

    pub fn fact(&self, fact: FactId) -> Call {
        let (predicate, args) = self.world.fact_parts(fact);
        Call::new(&self.world.predicate(predicate).name, args.iter().map(|&arg| self.value(arg)))
    }

    pub fn resource(&self, resource: ResourceId) -> String {
        self.value(Value::constant(self.world.model.resources[resource].constant))
    }

    /// Names a hop's objects, then forgets those that are gone and follows the renaming.
    pub fn pass(&self, hop: &Hop) {
        if let HopKind::Request(step) | HopKind::Step(step) = hop.kind {
            self.step(step);
        }
        let live = self.world.objects(self.world.live(&hop.after));
        if let Some(given) = &self.given {
            let names = &mut given.borrow_mut().names;
            let kept = std::mem::take(names).into_iter().filter(|(object, _)| live.contains(object));
            *names = kept.map(|(object, name)| (hop.renaming.apply(object), name)).collect();
        }
    }
}

pub fn play(rules: &Rules, route: &Route) -> Play {
    let world = &*rules.world;
    let namer = Namer::for_play(world);
    let mut turns: Vec<Turn> = Vec::new();
    let mut cost = 0u128;
    for hop in &route.hops {
        match (hop.kind, turns.last_mut()) {
            (HopKind::Request(tasks), _) => {
                turns.push(Turn { tasks: namer.step(tasks), ..Turn::default() });
                cost = 0;
            }
            (HopKind::Step(step), Some(turn)) => {
                namer.step(step);
                let crew = rules.crew(&hop.before, &Move { step, next: hop.after });
                turn.steps.push(crew.iter().map(|part| namer.call(part.call)).collect());
                turn.resources.push(crew.iter().map(|part| namer.resource(part.resource)).collect());
                cost = cost.saturating_add(world.cost(step));
                turn.set_cost(ExactAmount::scaled(cost));
            }
            _ => {}
        }
        namer.pass(hop);
    }
    let ends_mid_task = route.hops.last().is_some_and(|hop| hop.after.pending().is_some());
    Play { turns, ends_mid_task, repeats_from: route.repeats_from }
}

/// `regions` are where the facility surely wins, and where it may.
pub fn arena_state(graph: &Graph, regions: &[Region; 2], id: StateId) -> ArenaState {
    let world = &*graph.rules.world;
    let namer = Namer::for_arena(world);
    let text = |left| Printer::new(&namer).remainder(left);
    let state = graph.states.get(id);
    let named = |set| world.facts(set).iter().map(|&fact| namer.fact(fact)).collect();
    let busy = world
        .remainders(state.facility)
        .iter_enumerated()
        .filter(|&(resource, &left)| left != world.resource_start(resource));
    let edges = graph.edges(id).iter().map(|edge| {
        let moved = world.store.renamings.get(edge.renaming).iter().filter(|(old, new)| old != new);
        ArenaEdge {
            to: edge.to.number(),
            step: graph.step(edge).map(|step| namer.step(step)),
            renaming: moved.map(|&(old, new)| (namer.value(old), namer.value(new))).collect(),
        }
    });
    let (rank, lost_in_round) = (regions[0].rank(id), regions[1].lost_in_round(id));
    ArenaState {
        id: id.number(),
        turn: if state.is_recipe_turn() { Player::Recipe } else { Player::Facility },
        won: rank.map(|_| true).or(lost_in_round.map(|_| false)),
        rank,
        lost_in_round,
        expanded: graph.node(id).closed,
        recipe_facts: named(state.recipe_facts),
        facility_facts: named(state.facts),
        recipe: text(state.recipe),
        pending: state.pending().map(text),
        resources: busy.map(|(resource, &left)| (namer.resource(resource), text(left))).collect(),
        edges: edges.collect(),
    }
}
