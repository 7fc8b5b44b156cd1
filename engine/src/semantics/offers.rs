//! The steps that a remaining program offers, and when it is final, with picked variables left open.
//! Neither depends on the state, so both are worked out once for each term.

use super::{Args, Id, Kind, Node, NodeId, Query, Rules, Term, TermId, Value, World};
use crate::model::ir::OpId;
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
#[derive(Clone, Default)]
pub struct Shape {
    pub calls: Vec<OfferedCall>,
    /// The set of the operators of which any further calls may join.
    pub any: Id,
    /// Where each `any` and `nop` in it stands.
    pub fillers: Vec<Span>,
    /// The tests on the way to it.
    pub guards: Vec<Rc<Query>>,
    query: OnceCell<Query>,
}

#[derive(Clone)]
pub struct Offer {
    pub shape: Rc<Shape>,
    pub rest: TermId,
}

/// What a term asks for before it is through.
#[derive(Clone, Copy, PartialEq)]
enum Demand {
    /// That it is final now.
    Final,
    /// That its calls and tests each succeed at some time.
    Eventually,
}

impl Shape {
    fn guarded(self: &Rc<Self>, guards: &[Rc<Query>]) -> Rc<Self> {
        if guards.is_empty() {
            return self.clone();
        }
        let guards = guards.iter().chain(&self.guards).cloned().collect();
        Rc::new(Self {
            guards,
            query: OnceCell::new(),
            calls: self.calls.clone(),
            fillers: self.fillers.clone(),
            ..**self
        })
    }

    fn joined(&self, other: &Self, world: &World) -> Self {
        Self {
            calls: [&self.calls[..], &other.calls].concat(),
            any: world.op_set(world.ops(self.any).iter().chain(world.ops(other.any)).copied()),
            fillers: [&self.fillers[..], &other.fillers].concat(),
            guards: [&self.guards[..], &other.guards].concat(),
            query: OnceCell::new(),
        }
    }

    /// The guards together with each call's hopeful precondition.
    pub fn query(&self, rules: &Rules) -> &Query {
        self.query.get_or_init(|| {
            rules.world.meter.allocate(400 * (self.calls.len() + self.guards.len()));
            let calls = self.calls.iter().map(|call| rules.hopeful_instance(call.op, &call.args));
            Query::all(self.guards.iter().map(|guard| Query::clone(guard)).chain(calls))
        })
    }
}

impl Rules {
    /// A term's offers, remembered. They are incomplete if the meter has halted.
    pub fn offers(&self, term: TermId) -> Rc<[Offer]> {
        self.offers.get(term).unwrap_or_else(|| {
            let mut offers = Vec::new();
            self.derive_offers(term, &mut offers);
            self.world.meter.allocate(64 + 16 * offers.len());
            let offers: Rc<[Offer]> = offers.into();
            if self.world.meter.check().is_ok() {
                self.offers.set(term, offers.clone());
            }
            offers
        })
    }

    /// Appends a term's offers, remembering only those of single nodes: recipes have too many other terms.
    pub fn push_offers(&self, term: TermId, offers: &mut Vec<Offer>) {
        match self.world.term(term) {
            Term::At(..) => offers.extend_from_slice(&self.offers(term)),
            _ => self.derive_offers(term, offers),
        }
    }

    fn derive_offers(&self, term: TermId, offers: &mut Vec<Offer>) {
        let world = &*self.world;
        if world.meter.tick(2) {
            return;
        }
        match world.term(term) {
            Term::Done => {}
            Term::At(node, values) => self.node_offers(term, node, values, offers),
            Term::Then(..) => self.sequence_offers(term, offers),
            Term::Choice(parts) => parts.iter().for_each(|part| self.push_offers(part.0, offers)),
            Term::Interleave(parts) => {
                for (moving, part) in
                    parts.iter().enumerate().filter(|&(at, part)| at == 0 || parts[at - 1] != *part)
                {
                    let start = offers.len();
                    self.push_offers(part.0, offers);
                    for offer in &mut offers[start..] {
                        let rests = parts
                            .iter()
                            .enumerate()
                            .map(|(at, part)| if at == moving { offer.rest } else { part.0 });
                        offer.rest = world.interleave(rests);
                    }
                }
            }
            Term::Together(parts) => self.lockstep_offers(parts, offers),
        }
    }

    fn node_offers(&self, term: TermId, node: NodeId, values: &[Value], offers: &mut Vec<Offer>) {
        let world = &*self.world;
        let scope = world.scope(node, values);
        let info = world.programs.get(node);
        let mut offer = |shape| {
            world.meter.allocate(300);
            offers.push(Offer { shape: Rc::new(shape), rest: World::DONE });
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
            Node::Pick(variables, _) if self.compiler().has_empty_sort(variables) => {}
            Node::Pick(_, body) => self.push_offers(world.close(*body, &scope), offers),
            Node::Star(body) => {
                let start = offers.len();
                self.push_offers(world.close(*body, &scope), offers);
                offers[start..].iter_mut().for_each(|offer| offer.rest = world.then(offer.rest, term));
            }
            Node::Then(..) | Node::Interleave(_) | Node::Together(_) => {
                self.push_offers(world.unfold(term), offers)
            }
        }
    }

    /// A loop, since a sequence may be very long.
    fn sequence_offers(&self, mut term: TermId, offers: &mut Vec<Offer>) {
        let world = &*self.world;
        let mut guards = Vec::new();
        loop {
            let (first, rest) = match world.term(term) {
                Term::Then(first, rest) => (first, Some(rest)),
                _ => (term, None),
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
            term = world.unfold(rest);
        }
    }

    fn lockstep_offers(&self, parts: &[Value], offers: &mut Vec<Offer>) {
        let world = &*self.world;
        let mut joined = vec![(Shape::default(), Vec::new())];
        for part in parts {
            let own = self.offers(part.0);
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
        let offer = |(shape, rests): (Shape, Vec<TermId>)| Offer {
            shape: Rc::new(shape),
            rest: world.together(rests.into_iter()),
        };
        offers.extend(joined.into_iter().map(offer));
    }

    /// True where the term is final.
    pub fn finality(&self, term: TermId) -> Rc<Query> {
        if term != World::DONE && self.world.least_steps(term) > 0 {
            return self.finality.get_or(self.world.choice(std::iter::empty()), || Rc::new(Query::any([])));
        }
        self.finality.get_or(term, || {
            self.world.meter.allocate(200);
            Rc::new(self.demand(term, Demand::Final))
        })
    }

    /// What has to succeed at some time for the term to become final, in whatever order.
    pub fn needs(&self, term: TermId) -> Query {
        self.demand(term, Demand::Eventually)
    }

    fn demand(&self, term: TermId, demand: Demand) -> Query {
        let parts = self.world.parts(term).iter().map(|part| self.demand(part.0, demand));
        match self.world.term(term) {
            Term::At(node, values) => self.node_demand(node, &self.world.scope(node, values), demand),
            Term::Choice(_) => Query::any(parts),
            _ => Query::all(parts),
        }
    }

    fn node_demand(&self, node: NodeId, scope: &dyn Fn(u32) -> Value, demand: Demand) -> Query {
        let programs = &self.world.programs;
        let span = programs.get(node).span;
        if demand == Demand::Final && programs.get(node).least_steps > 0 {
            return Query::bool(false, span);
        }
        let of = |&part: &NodeId| self.node_demand(part, scope, demand);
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
            Node::Interleave(parts) | Node::Together(parts) => Query::all(parts.iter().map(of)),
            Node::Pick(variables, body) => self.compiler().exists(variables, of(body), span),
        }
    }
}
