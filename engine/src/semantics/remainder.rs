//! Remaining programs, the δ of a configuration: program counters with values for the variables that
//! they still use. Without recursion there are finitely many counters, which keeps the arena finite.

use super::store::BYTES_PER_ITEM;
use super::{Args, Index, Node, NodeId, ObjectSetId, Renaming, State, Value, World};
use crate::ids::ids;
use crate::meter::Meter;
use crate::model::ir::{OpId, VarId};
use elsa::FrozenVec;
use smallvec::SmallVec;
use std::cell::RefCell;

ids! { pub RemainderId; }

impl RemainderId {
    pub const DONE: Self = Self::FIRST;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Remainder<'a> {
    Done,
    /// A node, and a value for each of its free variables.
    At(NodeId, &'a [Value]),
    Then(&'a [RemainderId; 2]),
    Interleave(&'a [RemainderId]),
    Dispatch(&'a [RemainderId]),
    /// So many equal branches of the `Interleave` or `Dispatch` that this is a part of. They are at least two.
    Copies(u32, &'a RemainderId),
    Together(&'a [RemainderId]),
    /// The bodies of the rules that match a request.
    Choice(&'a [RemainderId]),
}

/// A `Remainder` that owns its parts.
enum Stored {
    Done,
    At(NodeId, Box<[Value]>),
    Then([RemainderId; 2]),
    Interleave(Box<[RemainderId]>),
    Dispatch(Box<[RemainderId]>),
    Copies(u32, RemainderId),
    Together(Box<[RemainderId]>),
    Choice(Box<[RemainderId]>),
}

pub struct Remainders {
    items: FrozenVec<Box<Stored>>,
    index: RefCell<Index<RemainderId>>,
}

impl Default for Remainders {
    fn default() -> Self {
        Self { items: vec![Box::new(Stored::Done)].into(), index: RefCell::default() }
    }
}

impl Remainders {
    fn get(&self, id: RemainderId) -> Remainder<'_> {
        match &self.items[id.index()] {
            Stored::Done => Remainder::Done,
            Stored::At(node, values) => Remainder::At(*node, values),
            Stored::Then(parts) => Remainder::Then(parts),
            Stored::Interleave(parts) => Remainder::Interleave(parts),
            Stored::Dispatch(parts) => Remainder::Dispatch(parts),
            Stored::Copies(count, part) => Remainder::Copies(*count, part),
            Stored::Together(parts) => Remainder::Together(parts),
            Stored::Choice(parts) => Remainder::Choice(parts),
        }
    }

    fn intern(&self, remainder: Remainder, meter: &Meter) -> RemainderId {
        let hash = Index::<RemainderId>::hash(remainder);
        let mut index = self.index.borrow_mut();
        if let Some(id) = index.find(hash, |id| self.get(id) == remainder) {
            return id;
        }
        let (stored, words) = match remainder {
            Remainder::Done => return RemainderId::DONE,
            Remainder::At(node, values) => (Stored::At(node, values.into()), 1 + values.len()),
            Remainder::Then(parts) => (Stored::Then(*parts), parts.len()),
            Remainder::Interleave(parts) => (Stored::Interleave(parts.into()), parts.len()),
            Remainder::Dispatch(parts) => (Stored::Dispatch(parts.into()), parts.len()),
            Remainder::Copies(count, part) => (Stored::Copies(count, *part), 2),
            Remainder::Together(parts) => (Stored::Together(parts.into()), parts.len()),
            Remainder::Choice(parts) => (Stored::Choice(parts.into()), parts.len()),
        };
        let id = self.items.len().into();
        self.items.push(Box::new(stored));
        index.insert(hash, id);
        meter.allocate(4 * (1 + words) + BYTES_PER_ITEM);
        id
    }
}

pub(super) type Parts = SmallVec<[RemainderId; 24]>;

impl World {
    pub fn remainder(&self, id: RemainderId) -> Remainder<'_> {
        self.store.remainders.get(id)
    }

    pub(super) fn store(&self, remainder: Remainder) -> RemainderId {
        self.store.remainders.intern(remainder, &self.meter)
    }

    /// The remainders that a compound one is made of.
    pub fn parts(&self, id: RemainderId) -> &[RemainderId] {
        match self.remainder(id) {
            Remainder::Done | Remainder::At(..) => &[],
            Remainder::Then(parts) => parts,
            Remainder::Copies(_, part) => std::slice::from_ref(part),
            Remainder::Interleave(parts)
            | Remainder::Dispatch(parts)
            | Remainder::Together(parts)
            | Remainder::Choice(parts) => parts,
        }
    }

    /// The values of a node's free variables. A variable that is picked inside it stands for itself.
    pub fn scope<'a>(&'a self, node: NodeId, values: &'a [Value]) -> impl Fn(VarId) -> Value + 'a {
        let free = &self.programs.get(node).free;
        move |variable| free.binary_search(&variable).map_or(Value::variable(variable), |at| values[at])
    }

    /// The remainder for a node that is about to run. Its head is unfolded, so that a loop which
    /// comes round to where it started is the same remainder again.
    pub fn close(&self, node: NodeId, scope: &dyn Fn(VarId) -> Value) -> RemainderId {
        let mut node = node;
        loop {
            return match &self.programs.get(node).node {
                Node::Skip => RemainderId::DONE,
                Node::Then(first, rest) => match self.close(*first, scope) {
                    RemainderId::DONE => {
                        node = *rest;
                        continue;
                    }
                    first => self.then(first, self.folded(*rest, scope)),
                },
                Node::Interleave(parts) => self.interleave(parts.iter().map(|&part| self.close(part, scope))),
                Node::Dispatch(parts) => self.dispatch(parts.iter().map(|&part| self.close(part, scope))),
                Node::Copies(count, body) => self.copies(*count, self.close(*body, scope)),
                Node::Together(parts) => self.together(parts.iter().map(|&part| self.close(part, scope))),
                _ => self.folded(node, scope),
            };
        }
    }

    fn folded(&self, node: NodeId, scope: &dyn Fn(VarId) -> Value) -> RemainderId {
        let values: Args = self.programs.get(node).free.iter().map(|&variable| scope(variable)).collect();
        self.store(Remainder::At(node, &values))
    }

    /// The second part of a `Then`, ready to run.
    pub fn unfold(&self, remainder: RemainderId) -> RemainderId {
        match self.remainder(remainder) {
            Remainder::At(node, values) => self.close(node, &self.scope(node, values)),
            _ => remainder,
        }
    }

    pub fn then(&self, first: RemainderId, rest: RemainderId) -> RemainderId {
        if first == RemainderId::DONE {
            self.unfold(rest)
        } else {
            self.store(Remainder::Then(&[first, rest]))
        }
    }

    pub fn together(&self, parts: impl Iterator<Item = RemainderId>) -> RemainderId {
        let parts: Parts = parts.collect();
        match parts[..] {
            [only] => only,
            _ if parts.iter().all(|&part| part == RemainderId::DONE) => RemainderId::DONE,
            _ => self.store(Remainder::Together(&parts)),
        }
    }

    pub fn choice(&self, parts: impl Iterator<Item = RemainderId>) -> RemainderId {
        let parts: Parts = parts.collect();
        if let [only] = parts[..] { only } else { self.store(Remainder::Choice(&parts)) }
    }

    /// The set of the unnamed objects and unbound variables in a remainder.
    pub fn objects_in_remainder(&self, remainder: RemainderId) -> ObjectSetId {
        self.remainder_objects.get_or(remainder, || match self.remainder(remainder) {
            Remainder::At(_, values) => self.object_set(values.iter().copied()),
            _ => self
                .parts(remainder)
                .iter()
                .fold(ObjectSetId::EMPTY, |set, part| self.unite(set, self.objects_in_remainder(*part))),
        })
    }

    /// A remainder's unnamed objects from left to right.
    pub fn held(&self, remainder: RemainderId) -> Args {
        match self.remainder(remainder) {
            _ if self.objects_in_remainder(remainder).is_empty() => Args::new(),
            Remainder::At(_, values) => values.iter().copied().filter(|value| value.is_object()).collect(),
            _ => self.parts(remainder).iter().flat_map(|part| self.held(*part)).collect(),
        }
    }

    pub fn rename_remainder(&self, remainder: RemainderId, renaming: &Renaming) -> RemainderId {
        if self
            .objects(self.objects_in_remainder(remainder))
            .iter()
            .all(|&value| renaming.apply(value) == value)
        {
            return remainder;
        }
        let parts: Parts =
            self.parts(remainder).iter().map(|&part| self.rename_remainder(part, renaming)).collect();
        match self.remainder(remainder) {
            Remainder::Done => remainder,
            Remainder::At(node, values) => self.store(Remainder::At(
                node,
                &values.iter().map(|&value| renaming.apply(value)).collect::<Args>(),
            )),
            Remainder::Then(_) => self.then(parts[0], parts[1]),
            // New values may change the order of the branches.
            Remainder::Interleave(_) => self.interleave(parts.into_iter()),
            Remainder::Dispatch(_) => self.dispatch(parts.into_iter()),
            Remainder::Copies(count, _) => self.copies(count, parts[0]),
            Remainder::Together(_) => self.store(Remainder::Together(&parts)),
            Remainder::Choice(_) => self.store(Remainder::Choice(&parts)),
        }
    }

    /// The fewest steps after which a remainder could be final.
    pub fn least_steps(&self, remainder: RemainderId) -> u32 {
        let steps = self.parts(remainder).iter().map(|part| self.least_steps(*part));
        match self.remainder(remainder) {
            Remainder::At(node, _) => self.programs.get(node).least_steps,
            Remainder::Done | Remainder::Then(..) | Remainder::Interleave(_) | Remainder::Dispatch(_) => {
                steps.fold(0, u32::saturating_add)
            }
            Remainder::Copies(count, _) => steps.fold(count, u32::saturating_mul),
            Remainder::Together(_) => steps.max().unwrap_or(0),
            Remainder::Choice(_) => steps.min().unwrap_or(0),
        }
    }

    /// Whether the pending program has more ways to run than are worth trying blindly.
    pub fn is_open_ended(&self, state: &State) -> bool {
        state.pending().is_some_and(|pending| self.has_open_end(pending))
    }

    fn has_open_end(&self, remainder: RemainderId) -> bool {
        match self.remainder(remainder) {
            Remainder::At(node, _) => self.programs.get(node).open_ended,
            _ => self.parts(remainder).iter().any(|part| self.has_open_end(*part)),
        }
    }

    /// Whether a remainder has a `dispatch` anywhere.
    pub fn may_dispatch(&self, remainder: RemainderId) -> bool {
        match self.remainder(remainder) {
            Remainder::Dispatch(_) => true,
            Remainder::At(node, _) => self.programs.get(node).has_dispatch,
            _ => self.parts(remainder).iter().any(|part| self.may_dispatch(*part)),
        }
    }

    /// Every operator that a remainder may still call, perhaps with repeats.
    pub fn ops_in_remainder(&self, remainder: RemainderId) -> Vec<OpId> {
        match self.remainder(remainder) {
            Remainder::At(node, _) => self.programs.get(node).ops.to_vec(),
            _ => self.parts(remainder).iter().flat_map(|part| self.ops_in_remainder(*part)).collect(),
        }
    }
}
