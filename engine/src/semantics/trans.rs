//! Trans and Final: the steps that a remaining program offers, and when it may stop.
//!
//! They follow ConGolog's rules case by case (De Giacomo, Lespérance and Levesque 2000), but symbolically:
//! a picked variable is left open, and a test is kept as a guard. So neither depends on the state, and
//! both are worked out once for each remainder. `ground` then says what an offer comes to in a state.

use super::programs::Picked;
use super::{Args, Kind, Node, NodeId, OpSetId, Query, Remainder, RemainderId, Rules, Value, World};
use crate::model::ir::{OpId, VarId};
use crate::source::Span;
use std::cell::OnceCell;
use std::rc::Rc;

#[derive(Clone)]
pub struct OfferedCall {
    pub op: OpId,
    pub args: Args,
    pub span: Span,
}

/// A step, apart from the program that remains after it.
#[derive(Clone)]
pub struct Shape {
    pub calls: Vec<OfferedCall>,
    /// The set of the operators of which any further calls may join.
    pub any: OpSetId,
    /// Where each `any` and `nop` in it stands.
    pub fillers: Vec<Span>,
    /// The tests on the way to it.
    pub guards: Vec<Rc<Query>>,
    /// In a model with `pick new`: the variables picked on the way, in order, and whether each is new.
    picks: Vec<(VarId, bool)>,
    query: OnceCell<Query>,
}

/// One way for a program to take a step.
#[derive(Clone)]
pub struct Offer {
    pub shape: Rc<Shape>,
    pub rest: RemainderId,
}

/// What a remainder asks for before it is through.
#[derive(Clone, Copy, PartialEq)]
enum Demand {
    /// That it is final now.
    Final,
    /// That its calls and tests each succeed at some time.
    Eventually,
}

impl Default for Shape {
    fn default() -> Self {
        Self {
            calls: Vec::new(),
            any: OpSetId::EMPTY,
            fillers: Vec::new(),
            guards: Vec::new(),
            picks: Vec::new(),
            query: OnceCell::new(),
        }
    }
}

impl Shape {
    fn guarded(self: &Rc<Self>, guards: &[Rc<Query>]) -> Rc<Self> {
        if guards.is_empty() {
            return self.clone();
        }
        let guards = guards.iter().chain(&self.guards).cloned().collect();
        Rc::new(Self { guards, query: OnceCell::new(), ..Self::clone(self) })
    }

    fn under_pick(&self, pick: &Picked, world: &World, span: Span) -> Self {
        let own: Vec<_> = pick.variables.iter().map(|&variable| (variable, pick.is_new)).collect();
        let mut guards: Vec<_> = newness(world, &[], pick, span)
            .into_iter()
            .chain(apart(world, &own, &self.picks, span))
            .map(Rc::new)
            .collect();
        guards.extend_from_slice(&self.guards);
        Self { guards, picks: [own, self.picks.clone()].concat(), query: OnceCell::new(), ..self.clone() }
    }

    fn joined(&self, other: &Self, world: &World) -> Self {
        Self {
            calls: [&self.calls[..], &other.calls].concat(),
            any: world.op_set(world.ops(self.any).iter().chain(world.ops(other.any)).copied()),
            fillers: [&self.fillers[..], &other.fillers].concat(),
            guards: (self.guards.iter().chain(&other.guards).cloned())
                .chain(
                    apart(
                        world,
                        &self.picks,
                        &other.picks,
                        other.calls.first().map_or(Span::default(), |call| call.span),
                    )
                    .into_iter()
                    .map(Rc::new),
                )
                .collect(),
            picks: [&self.picks[..], &other.picks].concat(),
            query: OnceCell::new(),
        }
    }

    /// The guards together with each call's `Operator::necessary`.
    pub fn query(&self, rules: &Rules) -> &Query {
        self.query.get_or_init(|| {
            rules.world.meter.allocate(400 * (self.calls.len() + self.guards.len()));
            let calls = self.calls.iter().map(|call| rules.necessary_instance(call.op, &call.args));
            Query::all(self.guards.iter().map(|guard| Query::clone(guard)).chain(calls))
        })
    }
}

/// That each new one of the later picks differs from all the earlier ones.
fn apart(world: &World, earlier: &[(VarId, bool)], later: &[(VarId, bool)], span: Span) -> Vec<Query> {
    let pairs = later
        .iter()
        .filter(|(_, is_new)| *is_new)
        .flat_map(|&(new, _)| earlier.iter().map(move |&(old, _)| (new, old)));
    let differ =
        |(new, old)| Query::new(Kind::Same(Value::variable(new), Value::variable(old)), span).negated();
    pairs.filter(|&(new, old)| world.sort_of(new) == world.sort_of(old)).map(differ).collect()
}

/// What a pick asks of its objects, after these picks in the same step.
fn newness(world: &World, earlier: &[(VarId, bool)], pick: &Picked, span: Span) -> Vec<Query> {
    let (mut earlier, mut tests) = (earlier.to_vec(), Vec::new());
    for &variable in pick.variables.iter().filter(|_| pick.is_new) {
        tests.push(Query::new(Kind::New(Value::variable(variable)), span));
        tests.extend(apart(world, &earlier, &[(variable, true)], span));
        earlier.push((variable, true));
    }
    tests
}

impl Rules {
    /// Trans: a remainder's offers, remembered. They are incomplete if the meter has halted.
    pub fn offers(&self, remainder: RemainderId) -> Rc<[Offer]> {
        self.offers.get(remainder).unwrap_or_else(|| {
            let mut offers = Vec::new();
            self.derive_offers(remainder, &mut offers);
            self.world.meter.allocate(64 + 16 * offers.len());
            let offers: Rc<[Offer]> = offers.into();
            if self.world.meter.check().is_ok() {
                self.offers.set(remainder, offers.clone());
            }
            offers
        })
    }

    /// Appends a remainder's offers, remembering only those of single nodes: recipes have too many other remainders.
    pub fn push_offers(&self, remainder: RemainderId, offers: &mut Vec<Offer>) {
        match self.world.remainder(remainder) {
            Remainder::At(..) => offers.extend_from_slice(&self.offers(remainder)),
            _ => self.derive_offers(remainder, offers),
        }
    }

    fn derive_offers(&self, remainder: RemainderId, offers: &mut Vec<Offer>) {
        let world = &*self.world;
        if world.meter.tick(2) {
            return;
        }
        match world.remainder(remainder) {
            // Copies are only ever parts, which `branches` looks into.
            Remainder::Done | Remainder::Copies(..) => {}
            Remainder::At(node, values) => self.node_offers(remainder, node, values, offers),
            Remainder::Then(..) => self.sequence_offers(remainder, offers),
            Remainder::Choice(parts) => parts.iter().for_each(|part| self.push_offers(*part, offers)),
            Remainder::Interleave(_) | Remainder::Dispatch(_) => {
                for (at, branch) in world.branches(remainder) {
                    let start = offers.len();
                    self.push_offers(branch, offers);
                    offers[start..]
                        .iter_mut()
                        .for_each(|offer| offer.rest = world.with_branch(remainder, at, offer.rest));
                }
            }
            Remainder::Together(parts) => self.lockstep_offers(parts, offers),
        }
    }

    fn node_offers(&self, remainder: RemainderId, node: NodeId, values: &[Value], offers: &mut Vec<Offer>) {
        let world = &*self.world;
        let scope = world.scope(node, values);
        let info = world.programs.get(node);
        let mut offer = |shape| {
            world.meter.allocate(300);
            offers.push(Offer { shape: Rc::new(shape), rest: RemainderId::DONE });
        };
        match &info.node {
            Node::Skip | Node::Test(..) => {}
            Node::Call(op, args) => {
                let args = args.iter().map(|&arg| arg.as_variable().map_or(arg, &scope)).collect();
                offer(Shape {
                    calls: vec![OfferedCall { op: *op, args, span: info.span }],
                    ..Shape::default()
                });
            }
            Node::Nop => offer(Shape { fillers: vec![info.span], ..Shape::default() }),
            Node::Any(ops) => {
                offer(Shape {
                    any: world.op_set(ops.iter().copied()),
                    fillers: vec![info.span],
                    ..Shape::default()
                });
            }
            Node::Choice(parts) => {
                parts.iter().for_each(|&part| self.push_offers(world.close(part, &scope), offers))
            }
            Node::Pick(pick, _) if self.compiler().has_empty_sort(&pick.variables) => {}
            Node::Pick(pick, body) => {
                let start = offers.len();
                self.push_offers(world.close(*body, &scope), offers);
                for offer in offers[start..].iter_mut().filter(|_| world.programs.has_pick_new) {
                    offer.shape = Rc::new(offer.shape.under_pick(pick, world, info.span));
                }
            }
            Node::Star(body) => {
                let start = offers.len();
                self.push_offers(world.close(*body, &scope), offers);
                offers[start..].iter_mut().for_each(|offer| offer.rest = world.then(offer.rest, remainder));
            }
            Node::Then(..)
            | Node::Interleave(_)
            | Node::Dispatch(_)
            | Node::Copies(..)
            | Node::Together(_) => self.push_offers(world.unfold(remainder), offers),
        }
    }

    /// A loop, since a sequence may be very long.
    fn sequence_offers(&self, mut remainder: RemainderId, offers: &mut Vec<Offer>) {
        let world = &*self.world;
        let mut guards = Vec::new();
        loop {
            let (first, rest) = match world.remainder(remainder) {
                Remainder::Then(&[first, rest]) => (first, Some(rest)),
                _ => (remainder, None),
            };
            let start = offers.len();
            self.push_offers(first, offers);
            for offer in &mut offers[start..] {
                world.meter.allocate(if guards.is_empty() { 0 } else { 200 + 8 * guards.len() });
                offer.shape = offer.shape.guarded(&guards);
                offer.rest = rest.map_or(offer.rest, |rest| world.then(offer.rest, rest));
            }
            let finality = self.finality(first);
            let Some(rest) = rest.filter(|_| !finality.is(false) && !world.meter.tick(1)) else { return };
            if !finality.is(true) {
                guards.push(finality);
            }
            remainder = world.unfold(rest);
        }
    }

    fn lockstep_offers(&self, parts: &[RemainderId], offers: &mut Vec<Offer>) {
        let world = &*self.world;
        let mut joined = vec![(Shape::default(), Vec::new())];
        for part in parts {
            let own = self.offers(*part);
            let mut longer = Vec::new();
            for (shape, rests) in &joined {
                for offer in own.iter() {
                    world.meter.allocate(200 + 64 * rests.len());
                    if world.meter.tick(8) {
                        return;
                    }
                    longer.push((shape.joined(&offer.shape, world), [&rests[..], &[offer.rest]].concat()));
                }
            }
            joined = longer;
        }
        let offer = |(shape, rests): (Shape, Vec<RemainderId>)| Offer {
            shape: Rc::new(shape),
            rest: world.together(rests.into_iter()),
        };
        offers.extend(joined.into_iter().map(offer));
    }

    /// Final: true where the remainder may stop.
    pub fn finality(&self, remainder: RemainderId) -> Rc<Query> {
        if remainder != RemainderId::DONE && self.world.least_steps(remainder) > 0 {
            return self.finality.get_or(self.world.choice(std::iter::empty()), || Rc::new(Query::any([])));
        }
        self.finality.get_or(remainder, || {
            self.world.meter.allocate(200);
            Rc::new(self.demand(remainder, Demand::Final))
        })
    }

    /// What has to succeed at some time for the remainder to become final, in whatever order.
    pub fn needs(&self, remainder: RemainderId) -> Query {
        self.demand(remainder, Demand::Eventually)
    }

    fn demand(&self, remainder: RemainderId, demand: Demand) -> Query {
        let parts = self.world.parts(remainder).iter().map(|part| self.demand(*part, demand));
        match self.world.remainder(remainder) {
            Remainder::At(node, values) => {
                self.node_demand(node, &self.world.scope(node, values), &[], demand)
            }
            Remainder::Choice(_) => Query::any(parts),
            _ => Query::all(parts),
        }
    }

    fn node_demand(
        &self,
        node: NodeId,
        scope: &dyn Fn(VarId) -> Value,
        picks: &[(VarId, bool)],
        demand: Demand,
    ) -> Query {
        let programs = &self.world.programs;
        let span = programs.get(node).span;
        if demand == Demand::Final && programs.get(node).least_steps > 0 {
            return Query::bool(false, span);
        }
        let of = |&part: &NodeId| self.node_demand(part, scope, picks, demand);
        match &programs.get(node).node {
            Node::Skip | Node::Star(_) | Node::Nop | Node::Any(_) => Query::bool(true, span),
            Node::Call(op, args) => {
                let args = args.iter().map(|&arg| arg.as_variable().map_or(arg, scope)).collect();
                Query::new(Kind::Performs { op: *op, args }, span)
            }
            Node::Test(formula, holds) => self.compiler().within(scope).query(formula, *holds),
            Node::Then(..) => {
                let (mut items, mut rest) = (Vec::new(), node);
                while let Node::Then(first, next) = programs.get(rest).node {
                    items.push(first);
                    rest = next;
                }
                Query::all(items.iter().chain([&rest]).map(of))
            }
            Node::Choice(parts) => Query::any(parts.iter().map(of)),
            Node::Interleave(parts) | Node::Dispatch(parts) | Node::Together(parts) => {
                Query::all(parts.iter().map(of))
            }
            Node::Copies(_, body) => of(body),
            Node::Pick(pick, body) => {
                // An object that is new when it is picked need not be so at another time.
                let tests = if demand == Demand::Final {
                    newness(&self.world, picks, pick, span)
                } else {
                    Vec::new()
                };
                let picks: Vec<_> = picks
                    .iter()
                    .copied()
                    .chain(pick.variables.iter().map(|&variable| (variable, pick.is_new)))
                    .collect();
                let body = self.node_demand(*body, scope, &picks, demand);
                self.compiler().exists(&pick.variables, Query::all(tests.into_iter().chain([body])), span)
            }
        }
    }
}
