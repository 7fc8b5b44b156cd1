//! The terms of a program: filling in a variable, and finding the objects.

use super::ast::{Atom, Expression, Formula, Objects, Program, Term, Value, Variable};
use std::rc::Rc;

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
        Program::PickNew(x, p) => Program::PickNew(*x, map(p)),
        Program::Star(p) => Program::Star(map(p)),
        Program::Interleave(p, q) => Program::Interleave(map(p), map(q)),
        Program::Together(p, q) => Program::Together(map(p), map(q)),
        Program::Dispatch(branches) => Program::Dispatch(branches.iter().map(map).collect()),
    })
}

fn map_atom(atom: &Atom, change: &impl Fn(Term) -> Term) -> Atom {
    Atom { symbol: atom.symbol, args: atom.args.iter().copied().map(change).collect() }
}

fn map_expression(expression: &Expression, change: &impl Fn(Term) -> Term) -> Expression {
    let map = |operand| Box::new(map_expression(operand, change));
    match expression {
        Expression::Term(term) => Expression::Term(change(*term)),
        Expression::Count(symbol, pattern) => {
            Expression::Count(*symbol, pattern.iter().map(|term| term.map(change)).collect())
        }
        Expression::Arithmetic(left, operator, right) => {
            Expression::Arithmetic(map(left), *operator, map(right))
        }
    }
}

fn map_formula(formula: &Formula, change: &impl Fn(Term) -> Term) -> Formula {
    let map = |formula| Box::new(map_formula(formula, change));
    match formula {
        Formula::Holds(atom) => Formula::Holds(map_atom(atom, change)),
        Formula::Compare(left, ordering, right) => {
            Formula::Compare(map_expression(left, change), *ordering, map_expression(right, change))
        }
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
        Program::Pick(_, p) | Program::PickNew(_, p) | Program::Star(p) => collect_objects(p, objects),
        Program::Dispatch(branches) => branches.iter().for_each(|p| collect_objects(p, objects)),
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
            collect_from_expression(left, objects);
            collect_from_expression(right, objects);
        }
        Formula::Not(inner) | Formula::Exists(_, inner) => collect_from_formula(inner, objects),
        Formula::And(left, right) | Formula::Iff(left, right) => {
            collect_from_formula(left, objects);
            collect_from_formula(right, objects);
        }
        _ => {}
    }
}

fn collect_from_expression(expression: &Expression, objects: &mut Objects) {
    match expression {
        Expression::Term(term) => collect_from_terms([term], objects),
        Expression::Count(_, pattern) => collect_from_terms(pattern.iter().flatten(), objects),
        Expression::Arithmetic(left, _, right) => {
            collect_from_expression(left, objects);
            collect_from_expression(right, objects);
        }
    }
}

fn collect_from_terms<'a>(terms: impl IntoIterator<Item = &'a Term>, objects: &mut Objects) {
    for term in terms {
        if let Term::Value(Value::Unnamed(object)) = term {
            objects.insert(*object);
        }
    }
}
