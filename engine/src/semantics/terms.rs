//! Remaining programs: program counters with values for the variables that they still use.

use super::{Args, Id, Node, NodeId, Renaming, State, Value, World};
use crate::model::ir::{OpId, VarId};
use smallvec::SmallVec;

pub type TermId = Id;

const AT: Value = Value(0);
const THEN: Value = Value(1);
const INTERLEAVE: Value = Value(2);
const TOGETHER: Value = Value(3);
const CHOICE: Value = Value(4);

/// The parts of a compound term are term ids, wrapped as values.
#[derive(Clone, Copy)]
pub enum Term<'a> {
    Done,
    /// A node, and a value for each of its free variables.
    At(NodeId, &'a [Value]),
    Then(TermId, TermId),
    Interleave(&'a [Value]),
    Together(&'a [Value]),
    /// The bodies of the rules that match a request.
    Choice(&'a [Value]),
}

impl World {
    pub const DONE: TermId = 0;

    pub fn term(&self, id: TermId) -> Term<'_> {
        match self.store.terms.get(id) {
            [AT, node, values @ ..] => Term::At(node.0, values),
            [THEN, first, rest] => Term::Then(first.0, rest.0),
            [INTERLEAVE, parts @ ..] => Term::Interleave(parts),
            [TOGETHER, parts @ ..] => Term::Together(parts),
            [CHOICE, parts @ ..] => Term::Choice(parts),
            _ => Term::Done,
        }
    }

    /// The terms that a compound term is made of.
    pub fn parts(&self, id: TermId) -> &[Value] {
        match self.store.terms.get(id) {
            [AT, ..] | [] => &[],
            [_, parts @ ..] => parts,
        }
    }

    /// The values of a node's free variables. A variable that is picked inside it stands for itself.
    pub fn scope<'a>(&'a self, node: NodeId, values: &'a [Value]) -> impl Fn(VarId) -> Value + 'a {
        let free = &self.programs.get(node).free;
        move |variable| free.binary_search(&variable).map_or(Value::variable(variable), |at| values[at])
    }

    /// The term for a node that is about to run. Its head is unfolded, so that a loop which
    /// comes round to where it started is the same term again.
    pub fn close(&self, node: NodeId, scope: &dyn Fn(VarId) -> Value) -> TermId {
        let mut node = node;
        loop {
            return match &self.programs.get(node).node {
                Node::Skip => Self::DONE,
                Node::Then(first, rest) => match self.close(*first, scope) {
                    Self::DONE => {
                        node = *rest;
                        continue;
                    }
                    first => self.then(first, self.folded(*rest, scope)),
                },
                Node::Interleave(parts) => self.interleave(parts.iter().map(|&part| self.close(part, scope))),
                Node::Together(parts) => self.together(parts.iter().map(|&part| self.close(part, scope))),
                _ => self.folded(node, scope),
            };
        }
    }

    fn folded(&self, node: NodeId, scope: &dyn Fn(VarId) -> Value) -> TermId {
        let mut parts = Args::from_slice(&[AT, Value(node)]);
        parts.extend(self.programs.get(node).free.iter().map(|&variable| scope(variable)));
        self.store.terms.intern(&parts, &self.meter)
    }

    /// The second part of a `Then`, ready to run.
    pub fn unfold(&self, term: TermId) -> TermId {
        match self.term(term) {
            Term::At(node, values) => self.close(node, &self.scope(node, values)),
            _ => term,
        }
    }

    pub fn then(&self, first: TermId, rest: TermId) -> TermId {
        if first == Self::DONE { self.unfold(rest) } else { self.compound(THEN, [first, rest].into_iter()) }
    }

    pub fn interleave(&self, parts: impl Iterator<Item = TermId>) -> TermId {
        let parts = parts.filter(|&part| part != Self::DONE);
        if !self.programs.has_twins {
            return self.compound(INTERLEAVE, parts);
        }
        let mut parts: Vec<_> = parts.collect();
        parts.sort_by_cached_key(|&part| (self.outline(part), self.held(part)));
        self.compound(INTERLEAVE, parts.into_iter())
    }

    /// A term's program counters and constants: an order that no renaming changes.
    pub fn outline(&self, term: TermId) -> Vec<u32> {
        match self.term(term) {
            Term::At(node, values) => [node]
                .into_iter()
                .chain(values.iter().filter(|value| value.is_constant()).map(|value| value.0))
                .collect(),
            _ => self.parts(term).iter().flat_map(|part| self.outline(part.0)).collect(),
        }
    }

    pub fn together(&self, parts: impl Iterator<Item = TermId>) -> TermId {
        self.compound(TOGETHER, parts)
    }

    pub fn choice(&self, parts: impl Iterator<Item = TermId>) -> TermId {
        self.compound(CHOICE, parts)
    }

    fn compound(&self, tag: Value, parts: impl Iterator<Item = TermId>) -> TermId {
        let all: SmallVec<[Value; 24]> = std::iter::once(tag).chain(parts.map(Value)).collect();
        match &all[1..] {
            [only] => only.0,
            parts if tag != CHOICE && parts.iter().all(|part| part.0 == Self::DONE) => Self::DONE,
            _ => self.store.terms.intern(&all, &self.meter),
        }
    }

    /// The set of the unnamed objects and unbound variables in a term.
    pub fn objects_in_term(&self, term: TermId) -> Id {
        self.term_objects.get_or(term, || match self.term(term) {
            Term::At(_, values) => self.object_set(values.iter().copied()),
            _ => self.parts(term).iter().fold(0, |set, part| self.unite(set, self.objects_in_term(part.0))),
        })
    }

    /// A term's unnamed objects from left to right.
    pub fn held(&self, term: TermId) -> Args {
        match self.term(term) {
            _ if self.objects_in_term(term) == 0 => Args::new(),
            Term::At(_, values) => values.iter().copied().filter(|value| value.is_object()).collect(),
            _ => self.parts(term).iter().flat_map(|part| self.held(part.0)).collect(),
        }
    }

    pub fn rename_term(&self, term: TermId, renaming: &Renaming) -> TermId {
        if self.objects(self.objects_in_term(term)).iter().all(|&value| renaming.apply(value) == value) {
            return term;
        }
        let mut parts = Args::from_slice(self.store.terms.get(term));
        if parts[0] == AT {
            parts[2..].iter_mut().for_each(|value| *value = renaming.apply(*value));
        } else {
            parts[1..].iter_mut().for_each(|part| part.0 = self.rename_term(part.0, renaming));
            // New values may change the order of the branches.
            if parts[0] == INTERLEAVE {
                return self.interleave(parts[1..].iter().map(|part| part.0));
            }
        }
        self.store.terms.intern(&parts, &self.meter)
    }

    /// The fewest steps after which a term could be final.
    pub fn least_steps(&self, term: TermId) -> u32 {
        let steps = self.parts(term).iter().map(|part| self.least_steps(part.0));
        match self.term(term) {
            Term::At(node, _) => self.programs.get(node).least_steps,
            Term::Done | Term::Then(..) | Term::Interleave(_) => steps.sum(),
            Term::Together(_) => steps.max().unwrap_or(0),
            Term::Choice(_) => steps.min().unwrap_or(0),
        }
    }

    /// Whether the pending program has more ways to run than are worth trying blindly.
    pub fn is_open_ended(&self, state: &State) -> bool {
        state.pending.is_some_and(|pending| self.has_open_end(pending))
    }

    fn has_open_end(&self, term: TermId) -> bool {
        match self.term(term) {
            Term::At(node, _) => self.programs.get(node).open_ended,
            _ => self.parts(term).iter().any(|part| self.has_open_end(part.0)),
        }
    }

    /// Every operator that a term may still call, perhaps with repeats.
    pub fn ops_in_term(&self, term: TermId) -> Vec<OpId> {
        match self.term(term) {
            Term::At(node, _) => self.programs.get(node).ops.to_vec(),
            _ => self.parts(term).iter().flat_map(|part| self.ops_in_term(part.0)).collect(),
        }
    }
}
