//! "Programs": the table of when each is final and which steps it offers. A `pick` substitutes.

use super::ast::{Model, Object, Program, SortId, Step, SymbolId, Value, Variable};
use super::dispatching::Branch;
use super::terms::substitute;
use super::theory::{Bindings, World, ground, new_stranger};
use std::cell::Cell;
use std::rc::Rc;

/// The steps that hold all of `calls`, and otherwise only actions named in `any`.
#[derive(Clone)]
pub struct Offer {
    pub calls: Step,
    any: Vec<SymbolId>,
    pub rest: Rc<Program>,
    /// The objects that its picks chose, and those among them that `pick new` did.
    chosen: Vec<Object>,
    new: Vec<Object>,
    /// Outermost first.
    pub branches: Vec<Branch>,
    pub route: Rc<Route>,
}

/// How a program comes to a step.
pub enum Route {
    Call,
    Nop,
    Any,
    /// Past a program that is final and stands before a `;`.
    Past(Rc<Program>, Rc<Route>),
    /// Into one operand of `||` or `dispatch`.
    Into(usize, Rc<Route>),
    /// Into both of `|||`.
    Both(Rc<Route>, Rc<Route>),
}

impl Offer {
    fn new(calls: Step, any: Vec<SymbolId>, rest: Rc<Program>, route: Route) -> Self {
        let (chosen, new, branches) = Default::default();
        Self { calls, any, rest, chosen, new, branches, route: Rc::new(route) }
    }

    fn past(self, program: &Rc<Program>) -> Self {
        Self { route: Rc::new(Route::Past(program.clone(), self.route)), ..self }
    }

    fn in_operand(self, index: usize) -> Self {
        Self { route: Rc::new(Route::Into(index, self.route)), ..self }
    }

    pub fn covers(&self, step: &Step) -> bool {
        self.calls.iter().all(|call| step.contains(call))
            && step.iter().all(|member| self.calls.contains(member) || self.any.contains(&member.symbol))
    }

    fn leaving(self, rest: impl FnOnce(Rc<Program>) -> Rc<Program>) -> Self {
        Self { rest: rest(self.rest), ..self }
    }
}

fn sequence(first: Rc<Program>, second: &Rc<Program>) -> Rc<Program> {
    if *first == Program::SKIP { second.clone() } else { Rc::new(Program::Sequence(first, second.clone())) }
}

impl World<'_> {
    pub fn is_final(&self, program: &Program, bindings: &mut Bindings) -> bool {
        match program {
            Program::Call(_) | Program::Nop | Program::Any(_) => false,
            Program::Test(formula) => self.holds(formula, bindings),
            Program::Sequence(p, q) | Program::Interleave(p, q) | Program::Together(p, q) => {
                self.is_final(p, bindings) && self.is_final(q, bindings)
            }
            Program::Choice(p, q) => self.is_final(p, bindings) || self.is_final(q, bindings),
            Program::Pick(x, p) => self.some(&[*x], bindings, &mut |bindings| self.is_final(p, bindings)),
            Program::PickNew(x, p) => self
                .is_final(p, &mut [&bindings[..], &[(*x, new_stranger(self.model, *x, bindings))]].concat()),
            Program::Star(_) => true,
            Program::Dispatch(branches) => branches.iter().all(|p| self.is_final(p, bindings)),
        }
    }

    /// At least the length of `offers`, to give up before listing too many.
    pub fn count_offers(&self, program: &Program) -> usize {
        let count = |program| self.count_offers(program);
        match program {
            Program::Call(_) | Program::Nop | Program::Any(_) => 1,
            Program::Test(_) => 0,
            Program::Sequence(p, q) | Program::Choice(p, q) | Program::Interleave(p, q) => {
                count(p) + count(q)
            }
            Program::Pick(x, p) | Program::PickNew(x, p) => self.values(*x).count() * count(p),
            Program::Dispatch(branches) => branches.iter().map(|p| count(p)).sum(),
            Program::Star(p) => count(p),
            Program::Together(p, q) => (count(p) * count(q)).min(1 << 30),
        }
    }

    /// The pool must have as many unused objects as `picks_in_one_step` says.
    pub fn offers(&self, program: &Rc<Program>) -> Vec<Offer> {
        self.offers_from(program, &Cell::new(0))
    }

    /// `occasions` counts the ways in which a `dispatch` has been come to.
    fn offers_from(&self, program: &Rc<Program>, occasions: &Cell<usize>) -> Vec<Offer> {
        let only = |calls, any, route| vec![Offer::new(calls, any, Rc::new(Program::SKIP), route)];
        let offers = |program| self.offers_from(program, occasions).into_iter();
        match &**program {
            Program::Call(atom) => only(vec![ground(atom, &Vec::new())], Vec::new(), Route::Call),
            Program::Nop => only(Vec::new(), Vec::new(), Route::Nop),
            Program::Any(actions) => only(Vec::new(), actions.clone(), Route::Any),
            Program::Test(_) => Vec::new(),
            Program::Sequence(p, q) => {
                let mut all: Vec<_> = offers(p).map(|it| it.leaving(|rest| sequence(rest, q))).collect();
                if self.is_final(p, &mut Vec::new()) {
                    all.extend(offers(q).map(|it| it.past(p)));
                }
                all
            }
            Program::Choice(p, q) => offers(p).chain(offers(q)).collect(),
            Program::Pick(x, p) => {
                self.values(*x).flat_map(|it| self.picking(*x, it, p, occasions)).collect()
            }
            Program::PickNew(x, p) => {
                let mut all = Vec::new();
                for &object in self.pool.difference(self.live).filter(|it| it.sort == self.model.sort_of(*x))
                {
                    for mut offer in self.picking(*x, Value::Unnamed(object), p, occasions) {
                        offer.new.push(object);
                        all.push(offer);
                    }
                }
                all
            }
            Program::Star(p) => offers(p).map(|it| it.leaving(|rest| sequence(rest, program))).collect(),
            Program::Interleave(p, q) => {
                let left = offers(p).map(|it| it.leaving(|rest| Program::Interleave(rest, q.clone()).into()));
                let right =
                    offers(q).map(|it| it.leaving(|rest| Program::Interleave(p.clone(), rest).into()));
                left.map(|it| it.in_operand(0)).chain(right.map(|it| it.in_operand(1))).collect()
            }
            Program::Together(p, q) => {
                let (left, right) = (offers(p), offers(q).collect::<Vec<_>>());
                left.flat_map(|a| right.iter().filter_map(move |b| union(&a, b))).collect()
            }
            Program::Dispatch(branches) => {
                let (occasion, mut all) = (occasions.replace(occasions.get() + 1), Vec::new());
                for (index, p) in branches.iter().enumerate() {
                    let branch = Branch { occasion, index, is_final: self.is_final(p, &mut Vec::new()) };
                    for mut offer in offers(p) {
                        offer.branches.insert(0, branch);
                        all.push(offer.in_operand(index).leaving(|rest| {
                            Program::Dispatch([&branches[..index], &[rest], &branches[index + 1..]].concat())
                                .into()
                        }));
                    }
                }
                all
            }
        }
    }

    /// The offers of a pick's body for one value, which no `pick new` inside may take again.
    fn picking(&self, x: Variable, value: Value, body: &Rc<Program>, occasions: &Cell<usize>) -> Vec<Offer> {
        let mut offers = self.offers_from(&substitute(body, x, value), occasions);
        if let Value::Unnamed(object) = value {
            offers.retain(|offer| !offer.new.contains(&object));
            offers.iter_mut().for_each(|offer| offer.chosen.push(object));
        }
        offers
    }
}

/// The left side of `|||` chooses first.
fn union(a: &Offer, b: &Offer) -> Option<Offer> {
    if b.new.iter().any(|object| a.chosen.contains(object)) {
        return None;
    }
    let mut calls = [&a.calls[..], &b.calls].concat();
    calls.sort();
    calls.dedup();
    let rest = Rc::new(Program::Together(a.rest.clone(), b.rest.clone()));
    let (chosen, new) = ([&a.chosen[..], &b.chosen].concat(), [&a.new[..], &b.new].concat());
    let route = Route::Both(a.route.clone(), b.route.clone());
    Some(Offer { chosen, new, ..Offer::new(calls, [&a.any[..], &b.any].concat(), rest, route) })
}

/// The most variables of a sort that one step can bind.
pub fn picks_in_one_step(model: &Model, program: &Program, sort: SortId) -> usize {
    let picks = |program| picks_in_one_step(model, program, sort);
    match program {
        Program::Call(_) | Program::Nop | Program::Any(_) | Program::Test(_) => 0,
        Program::Sequence(p, q) | Program::Choice(p, q) | Program::Interleave(p, q) => picks(p).max(picks(q)),
        Program::Together(p, q) => picks(p) + picks(q),
        Program::Dispatch(branches) => branches.iter().map(|p| picks(p)).max().unwrap_or(0),
        Program::Pick(x, p) | Program::PickNew(x, p) => usize::from(model.sort_of(*x) == sort) + picks(p),
        Program::Star(p) => picks(p),
    }
}
