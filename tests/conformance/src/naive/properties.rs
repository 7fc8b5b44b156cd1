//! The modal µ-calculus, by its definition: each fixpoint starts afresh whenever it is met.

use super::ast::{Formula, Variable};
use super::game::{Set, fixpoint};
use super::{Arena, Edge, Rules};
use rustc_hash::FxHashMap;

impl Arena {
    pub fn satisfies(&self, rules: &Rules, property: &Formula) -> bool {
        Checker { arena: self, rules, sentences: FxHashMap::default(), fixpoints: FxHashMap::default() }
            .states_where(property)[0]
    }
}

struct Checker<'a> {
    arena: &'a Arena,
    rules: &'a Rules<'a>,
    sentences: FxHashMap<&'a Formula, Set>,
    fixpoints: FxHashMap<Variable, Set>,
}

impl<'a> Checker<'a> {
    fn states_where(&mut self, formula: &'a Formula) -> Set {
        let (Arena { states, game }, rules) = (self.arena, self.rules);
        match formula {
            Formula::Not(inner) => self.states_where(inner).iter().map(|holds| !holds).collect(),
            Formula::And(left, right) => self.combine(left, right, |a, b| a && b),
            Formula::Iff(left, right) => self.combine(left, right, |a, b| a == b),
            Formula::Diamond(inner) => {
                let targets = self.states_where(inner);
                let leads_there = |edge: &Edge| edge.to.iter().any(|it| targets[it.node]);
                game.nodes.iter().map(|node| node.edges.iter().any(leads_there)).collect()
            }
            Formula::Fixpoint { greatest, variable, body } => {
                fixpoint(vec![*greatest; states.len()], |set| {
                    self.fixpoints.insert(*variable, set.clone());
                    self.states_where(body)
                })
            }
            Formula::Recurse(variable) => self.fixpoints[variable].clone(),
            sentence => {
                let holds = |state| rules.holds(state, sentence);
                self.sentences.entry(sentence).or_insert_with(|| states.iter().map(holds).collect()).clone()
            }
        }
    }

    fn combine(&mut self, left: &'a Formula, right: &'a Formula, connective: fn(bool, bool) -> bool) -> Set {
        let (left, right) = (self.states_where(left), self.states_where(right));
        left.into_iter().zip(right).map(|(a, b)| connective(a, b)).collect()
    }
}
