//! The modal µ-calculus, by fixpoint iteration over sets of states.
//!
//! On part of an arena a formula has two bounds, as in Bruns and Godefroid's three-valued model checking
//! of partial state spaces (1999). It truly holds in all of the lower and nowhere outside the upper, since
//! negation swaps them and a state that is not closed may have any further move.

use crate::arena::{Graph, Route, StateId};
use crate::meter::{Halt, Halting};
use crate::model::ir::{Formula, FormulaKind};
use crate::semantics::{Query, Rules};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use std::rc::Rc;

const FIRST_WORK: u64 = 500_000;
/// One state may take this share of all the work. Its narrow steps can still show what is possible.
const STATES_SHARE: u64 = 50;

/// A property's value if it is known, with a play that shows it where there is one.
pub type Answer = (Option<bool>, Option<Route>);

/// A formula by its address: each stays where it is while it is checked.
type Key = *const Formula;

/// A first-order part, and the states among the first `checked` in which it holds.
struct Sentence {
    query: Query,
    holds: FixedBitSet,
    checked: usize,
}

/// A bound on the states in which a formula holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holds {
    Surely,
    Possibly,
}

impl Holds {
    /// The bound whose complement is this bound of the negation.
    fn dual(self) -> Self {
        match self {
            Self::Surely => Self::Possibly,
            Self::Possibly => Self::Surely,
        }
    }
}

struct Checker<'a> {
    graph: &'a Graph,
    sentences: &'a mut FxHashMap<Key, Sentence>,
    /// The values of parts with no free fixpoint variable, by the bound asked for.
    closed: FxHashMap<(Key, Holds), FixedBitSet>,
    /// The bound variables, innermost last. A variable is positive, so it is read with its binder's bound.
    variables: Vec<(u32, FixedBitSet)>,
}

fn is_modal(formula: &Formula) -> bool {
    let mut modal = false;
    formula.visit(&mut |part| {
        use FormulaKind::*;
        modal |= matches!(part.kind, SomeMove(_) | EveryMove(_) | Mu(..) | Nu(..) | FixpointVariable(_));
    });
    modal
}

fn is_closed(formula: &Formula) -> bool {
    let (mut bound, mut closed) = (Vec::new(), true);
    formula.visit(&mut |part| match part.kind {
        FormulaKind::Mu(variable, _) | FormulaKind::Nu(variable, _) => bound.push(variable),
        FormulaKind::FixpointVariable(variable) => closed &= bound.contains(&variable),
        _ => {}
    });
    closed
}

fn complement(mut set: FixedBitSet) -> FixedBitSet {
    set.toggle_range(..);
    set
}

impl Checker<'_> {
    fn set(&self, member: impl Fn(StateId) -> bool) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.graph.len());
        set.extend(self.graph.ids().filter(|&id| member(id)).map(StateId::index));
        set
    }

    fn states(&mut self, formula: &Formula, bound: Holds) -> Halting<FixedBitSet> {
        // On a complete arena the two bounds are one.
        let key = (formula as Key, if self.graph.is_complete() { Holds::Possibly } else { bound });
        if let Some(set) = self.closed.get(&key) {
            return Ok(set.clone());
        }
        let set = if is_modal(formula) { self.modal(formula, bound)? } else { self.sentence(formula)? };
        if is_closed(formula) {
            self.closed.insert(key, set.clone());
        }
        let meter = &self.graph.rules.world.meter;
        meter.tick(8 + self.graph.len() as u64 / 256);
        meter.check().map(|()| set)
    }

    fn modal(&mut self, formula: &Formula, bound: Holds) -> Halting<FixedBitSet> {
        let graph = self.graph;
        Ok(match &formula.kind {
            FormulaKind::Not(body) => complement(self.states(body, bound.dual())?),
            FormulaKind::And(parts) => parts
                .iter()
                .try_fold(self.set(|_| true), |set, part| Ok(&set & &self.states(part, bound)?))?,
            FormulaKind::Or(parts) => parts
                .iter()
                .try_fold(self.set(|_| false), |set, part| Ok(&set | &self.states(part, bound)?))?,
            FormulaKind::Implies(left, right) => {
                &complement(self.states(left, bound.dual())?) | &self.states(right, bound)?
            }
            FormulaKind::Iff(left, right) => {
                let both = &self.states(left, bound)? & &self.states(right, bound)?;
                &both | &complement(&self.states(left, bound.dual())? | &self.states(right, bound.dual())?)
            }
            FormulaKind::SomeMove(body) | FormulaKind::EveryMove(body) => {
                let targets = self.states(body, bound)?;
                graph.rules.world.meter.tick((graph.len() + graph.edge_count()) as u64 / 16);
                let may = bound == Holds::Possibly;
                let hits = |id| graph.edges(id).iter().map(|edge| targets.contains(edge.to.index()));
                match formula.kind {
                    FormulaKind::SomeMove(_) => {
                        self.set(|id| (may && !graph.node(id).closed) || hits(id).any(|hit| hit))
                    }
                    _ => self.set(|id| (may || graph.node(id).closed) && hits(id).all(|hit| hit)),
                }
            }
            FormulaKind::Mu(variable, body) | FormulaKind::Nu(variable, body) => {
                let mut set = self.set(|_| matches!(formula.kind, FormulaKind::Nu(..)));
                loop {
                    self.variables.push((*variable, set));
                    let next = self.states(body, bound);
                    let previous = self.variables.pop().map(|(_, set)| set);
                    set = next?;
                    if previous.as_ref() == Some(&set) {
                        break set;
                    }
                }
            }
            FormulaKind::FixpointVariable(variable) => {
                let binding = self.variables.iter().rev().find(|(own, _)| own == variable);
                binding.map_or_else(|| self.set(|_| false), |(_, set)| set.clone())
            }
            _ => self.set(|_| false),
        })
    }

    fn sentence(&mut self, formula: &Formula) -> Halting<FixedBitSet> {
        let (graph, rules) = (self.graph, &*self.graph.rules);
        let sentence = self.sentences.entry(formula).or_insert_with(|| Sentence {
            query: rules.compiler().query(formula, true),
            holds: FixedBitSet::new(),
            checked: 0,
        });
        sentence.holds.grow(graph.len());
        while sentence.checked < graph.len() {
            let holds = rules.sentence(&graph.states.get(sentence.checked.into()), &sentence.query)?;
            sentence.holds.set(sentence.checked, holds);
            sentence.checked += 1;
        }
        Ok(sentence.holds.clone())
    }

    fn answer(&mut self, formula: &Formula) -> Halting<Answer> {
        let holds = if self.states(formula, Holds::Surely)?.contains(StateId::FIRST.index()) {
            true
        } else if !self.states(formula, Holds::Possibly)?.contains(StateId::FIRST.index()) {
            false
        } else {
            return Ok((None, None));
        };
        Ok((Some(holds), self.witness(formula, holds)?))
    }

    /// A play to a state that breaks `nu X. φ and [] X`, or that meets `mu X. φ or <> X`.
    fn witness(&mut self, formula: &Formula, holds: bool) -> Halting<Option<Route>> {
        use FormulaKind::*;
        let (variable, body) = match &formula.kind {
            Not(body) => return self.witness(body, !holds),
            Nu(variable, body) if !holds => (variable, body),
            Mu(variable, body) if holds => (variable, body),
            _ => return Ok(None),
        };
        let parts = match &body.kind {
            And(parts) if !holds => parts,
            Or(parts) if holds => parts,
            _ => return Ok(None),
        };
        let is_recursion = |part: &&Formula| match (&part.kind, holds) {
            (EveryMove(next), false) | (SomeMove(next), true) => {
                matches!(next.kind, FixpointVariable(own) if own == *variable)
            }
            _ => false,
        };
        let mut targets = self.set(|_| false);
        for part in parts.iter().filter(|part| !is_recursion(part)) {
            if !is_closed(part) {
                return Ok(None);
            }
            targets |= if holds {
                self.states(part, Holds::Surely)?
            } else {
                complement(self.states(part, Holds::Possibly)?)
            };
        }
        let path = self.graph.path_to(|id| targets.contains(id.index()));
        path.map_or(Ok(None), |path| self.graph.whole_route(&path))
    }
}

/// Explores until every formula's value at the first state is known, or something halts that.
pub fn check_properties(rules: &Rc<Rules>, formulas: &[&Formula]) -> (Vec<Answer>, Option<Halt>) {
    let graph = &mut Graph::whole(rules.clone());
    graph.work_per_state = Some(rules.world.meter.work_allowed() / STATES_SHARE);
    let mut answers: Vec<Answer> = vec![(None, None); formulas.len()];
    let mut sentences = FxHashMap::default();
    let mut work = FIRST_WORK;
    let mut check = || {
        while answers.iter().any(|answer| answer.0.is_none()) {
            let explored = graph.explore(work);
            if explored != Err(Halt::States) {
                explored?;
            }
            let mut checker = Checker {
                graph,
                sentences: &mut sentences,
                closed: FxHashMap::default(),
                variables: Vec::new(),
            };
            for (answer, formula) in answers.iter_mut().zip(formulas).filter(|(answer, _)| answer.0.is_none())
            {
                *answer = checker.answer(formula)?;
            }
            if answers.iter().any(|answer| answer.0.is_none()) {
                explored?;
                if graph.is_exhausted() {
                    return Err(graph.cut.unwrap_or(Halt::States));
                }
            }
            work = work.saturating_mul(4);
        }
        Ok(())
    };
    let halt = check().err();
    (answers, halt)
}
