//! "Programs": the table of when each is final and which steps it offers. A `pick` substitutes.

use super::ast::{
    Atom, Formula, Model, Objects, Program, SortId, Step, Sum, SymbolId, Term, Value, Variable,
};
use super::theory::{Bindings, World, ground};
use std::rc::Rc;

/// The steps that hold all of `calls`, and otherwise only actions named in `any`.
#[derive(Clone)]
pub struct Offer {
    pub calls: Step,
    any: Vec<SymbolId>,
    pub rest: Rc<Program>,
}

impl Offer {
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
            Program::Star(_) => true,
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
            Program::Pick(x, p) => self.values(*x).count() * count(p),
            Program::Star(p) => count(p),
            Program::Together(p, q) => (count(p) * count(q)).min(1 << 30),
        }
    }

    /// The pool must have as many unused objects as `picks_in_one_step` says.
    pub fn offers(&self, program: &Rc<Program>) -> Vec<Offer> {
        let only = |calls, any| vec![Offer { calls, any, rest: Rc::new(Program::SKIP) }];
        let offers = |program| self.offers(program).into_iter();
        match &**program {
            Program::Call(atom) => only(vec![ground(atom, &Vec::new())], Vec::new()),
            Program::Nop => only(Vec::new(), Vec::new()),
            Program::Any(actions) => only(Vec::new(), actions.clone()),
            Program::Test(_) => Vec::new(),
            Program::Sequence(p, q) => {
                let mut all: Vec<_> = offers(p).map(|it| it.leaving(|rest| sequence(rest, q))).collect();
                if self.is_final(p, &mut Vec::new()) {
                    all.extend(offers(q));
                }
                all
            }
            Program::Choice(p, q) => offers(p).chain(offers(q)).collect(),
            Program::Pick(x, p) => {
                self.values(*x).flat_map(|value| self.offers(&substitute(p, *x, value))).collect()
            }
            Program::Star(p) => offers(p).map(|it| it.leaving(|rest| sequence(rest, program))).collect(),
            Program::Interleave(p, q) => {
                let left = offers(p).map(|it| it.leaving(|rest| Program::Interleave(rest, q.clone()).into()));
                let right =
                    offers(q).map(|it| it.leaving(|rest| Program::Interleave(p.clone(), rest).into()));
                left.chain(right).collect()
            }
            Program::Together(p, q) => {
                let (left, right) = (self.offers(p), self.offers(q));
                left.iter().flat_map(|a| right.iter().map(move |b| union(a, b))).collect()
            }
        }
    }
}

fn union(a: &Offer, b: &Offer) -> Offer {
    let mut calls = [&a.calls[..], &b.calls].concat();
    calls.sort();
    calls.dedup();
    let rest = Rc::new(Program::Together(a.rest.clone(), b.rest.clone()));
    Offer { calls, any: [&a.any[..], &b.any].concat(), rest }
}

/// The most variables of a sort that one step can bind.
pub fn picks_in_one_step(model: &Model, program: &Program, sort: SortId) -> usize {
    let picks = |program| picks_in_one_step(model, program, sort);
    match program {
        Program::Call(_) | Program::Nop | Program::Any(_) | Program::Test(_) => 0,
        Program::Sequence(p, q) | Program::Choice(p, q) | Program::Interleave(p, q) => picks(p).max(picks(q)),
        Program::Together(p, q) => picks(p) + picks(q),
        Program::Pick(x, p) => usize::from(model.sort_of(*x) == sort) + picks(p),
        Program::Star(p) => picks(p),
    }
}

pub fn substitute(program: &Rc<Program>, variable: Variable, value: Value) -> Rc<Program> {
    map_terms(program, &|term| if term == Term::Variable(variable) { Term::Value(value) } else { term })
}

fn map_terms(program: &Rc<Program>, change: &impl Fn(Term) -> Term) -> Rc<Program> {
    let map = |program| map_terms(program, change);
    Rc::new(match &**program {
        Program::Nop | Program::Any(_) => return program.clone(),
        Program::Call(atom) => Program::Call(map_atom(atom, change)),
        Program::Test(formula) => Program::Test(map_formula(formula, change)),
        Program::Sequence(p, q) => Program::Sequence(map(p), map(q)),
        Program::Choice(p, q) => Program::Choice(map(p), map(q)),
        Program::Pick(x, p) => Program::Pick(*x, map(p)),
        Program::Star(p) => Program::Star(map(p)),
        Program::Interleave(p, q) => Program::Interleave(map(p), map(q)),
        Program::Together(p, q) => Program::Together(map(p), map(q)),
    })
}

fn map_atom(atom: &Atom, change: &impl Fn(Term) -> Term) -> Atom {
    Atom { symbol: atom.symbol, args: atom.args.iter().copied().map(change).collect() }
}

fn map_formula(formula: &Formula, change: &impl Fn(Term) -> Term) -> Formula {
    let map = |formula| Box::new(map_formula(formula, change));
    let map_sum = |sum: &Sum| sum.iter().map(|&(sign, term)| (sign, change(term))).collect();
    match formula {
        Formula::Holds(atom) => Formula::Holds(map_atom(atom, change)),
        Formula::Compare(left, ordering, right) => Formula::Compare(map_sum(left), *ordering, map_sum(right)),
        Formula::Not(inner) => Formula::Not(map(inner)),
        Formula::And(left, right) => Formula::And(map(left), map(right)),
        Formula::Iff(left, right) => Formula::Iff(map(left), map(right)),
        Formula::Exists(variable, body) => Formula::Exists(*variable, map(body)),
        other => other.clone(),
    }
}

/// Adds the unnamed objects that a remaining program mentions.
pub fn collect_objects(program: &Program, objects: &mut Objects) {
    match program {
        Program::Nop | Program::Any(_) => {}
        Program::Call(atom) => collect_from_terms(&atom.args, objects),
        Program::Test(formula) => collect_from_formula(formula, objects),
        Program::Pick(_, p) | Program::Star(p) => collect_objects(p, objects),
        Program::Sequence(p, q)
        | Program::Choice(p, q)
        | Program::Interleave(p, q)
        | Program::Together(p, q) => {
            collect_objects(p, objects);
            collect_objects(q, objects);
        }
    }
}

fn collect_from_formula(formula: &Formula, objects: &mut Objects) {
    match formula {
        Formula::Holds(atom) => collect_from_terms(&atom.args, objects),
        Formula::Compare(left, _, right) => {
            collect_from_terms(left.iter().chain(right).map(|(_, term)| term), objects);
        }
        Formula::Not(inner) | Formula::Exists(_, inner) => collect_from_formula(inner, objects),
        Formula::And(left, right) | Formula::Iff(left, right) => {
            collect_from_formula(left, objects);
            collect_from_formula(right, objects);
        }
        _ => {}
    }
}

fn collect_from_terms<'a>(terms: impl IntoIterator<Item = &'a Term>, objects: &mut Objects) {
    for term in terms {
        if let Term::Value(Value::Unnamed(object)) = term {
            objects.insert(*object);
        }
    }
}
