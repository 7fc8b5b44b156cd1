//! Footprints looked up backwards: from facts to the calls that read or write them, in any state.

use super::footprint::{Facts, Footprint, Reading};
use super::store::Memo;
use super::{Args, CallId, Node, NodeId, OpSetId, RemainderId, Rules, Value, World};
use crate::ids::IdVec;
use crate::model::ir::{OpId, PredId, PredicateKind};
use std::rc::Rc;

/// Where an action's footprint has some predicate or action.
#[derive(Clone)]
struct Mention {
    op: OpId,
    /// Its variables are the action's parameters.
    args: Args,
}

impl Mention {
    /// The action's calls in which these arguments may be meant, as one pattern.
    fn calls(&self, world: &World, args: &[Value]) -> Option<CallId> {
        let params = &world.operator(self.op).params;
        let mut values = Args::from_elem(Value::WILDCARD, params.len());
        for (&own, &arg) in self.args.iter().zip(args).filter(|(_, arg)| **arg != Value::WILDCARD) {
            let place = params.iter().position(|&param| Value::variable(param) == own);
            let known = place.map_or(own, |place| values[place]);
            if known != Value::WILDCARD && known != arg {
                return None;
            }
            place.into_iter().for_each(|place| values[place] = arg);
        }
        world.meter.tick(2);
        Some(world.call(self.op, values.into_iter()))
    }
}

/// By predicate, and then by the value that is wanted or given.
type Mentions = IdVec<PredId, [Vec<Mention>; 2]>;

pub(super) struct Ties {
    readers: Mentions,
    writers: Mentions,
    /// By action: those in whose company it is.
    companions: IdVec<OpId, Vec<Mention>>,
    hindered: Memo<CallId, Rc<[CallId]>>,
    /// All that the duties and the customer read between two turns.
    pub watched: Vec<(Facts, bool)>,
}

fn matching<'a>(world: &'a World, all: &'a [Mention], args: &'a [Value]) -> impl Iterator<Item = CallId> {
    all.iter().filter_map(|mention| mention.calls(world, args))
}

impl Ties {
    fn new(rules: &Rules) -> Self {
        let (world, model) = (&*rules.world, &rules.world.model);
        let mut readers: Mentions = vec![Default::default(); model.predicates.len()].into();
        let mut writers = readers.clone();
        let mut companions: IdVec<OpId, Vec<_>> = vec![Vec::new(); model.operators.len()].into();
        for (op, action) in model.operators.iter_enumerated().filter(|(_, operator)| !operator.is_task) {
            let own = rules.footprint(world.call(op, action.params.iter().map(|&it| Value::variable(it))));
            for (mentions, patterns) in [(&mut readers, &own.reads), (&mut writers, &own.writes)] {
                for (Facts { predicate, args }, value) in patterns {
                    mentions[*predicate][usize::from(*value)].push(Mention { op, args: args.clone() });
                }
            }
            for (other, args) in &own.company {
                companions[*other].push(Mention { op, args: args.clone() });
            }
        }
        let observed = model.predicates.iter().filter(|declared| declared.kind == PredicateKind::Observed);
        let observed = observed.flat_map(|declared| &declared.mapped);
        let mut watched = Footprint::default();
        for query in (observed.map(|rule| rules.compiler().query(&rule.body, true)))
            .chain(rules.duties.iter().map(|duty| duty.kept.clone()))
        {
            watched.read(&query, Reading::MustStay, &|_| Value::WILDCARD);
        }
        Self { readers, writers, companions, hindered: Memo::default(), watched: watched.reads }
    }

    /// The calls that may give one of these facts this value.
    pub fn writers<'a>(
        &'a self,
        world: &'a World,
        facts: &'a Facts,
        value: bool,
    ) -> impl Iterator<Item = CallId> {
        matching(world, &self.writers[facts.predicate][usize::from(value)], &facts.args)
    }

    /// The calls that may go otherwise after this one than before it, or cannot be parted from it.
    pub fn hindered_by(&self, rules: &Rules, call: CallId) -> Rc<[CallId]> {
        self.hindered.get_or(call, || {
            let (world, own) = (&*rules.world, rules.footprint(call));
            let (op, args) = world.call_parts(call);
            let mut calls: Vec<_> = matching(world, &self.companions[op], args).collect();
            calls.extend(own.company.iter().map(|(op, args)| world.call(*op, args.iter().copied())));
            for (facts, value) in &own.writes {
                let readers = &self.readers[facts.predicate][usize::from(!value)];
                calls.extend(matching(world, readers, &facts.args).chain(self.writers(world, facts, !value)));
            }
            calls.sort_unstable();
            calls.dedup();
            world.meter.allocate(48 + size_of_val(&calls[..]));
            calls.into()
        })
    }
}

/// The operators of the `any*` that a program opens with.
fn opening(world: &World, node: NodeId) -> &[OpId] {
    match world.programs.get(node).node {
        Node::Then(first, _) => opening(world, first),
        Node::Star(body) => match &world.programs.get(body).node {
            Node::Any(ops) => ops,
            _ => &[],
        },
        _ => &[],
    }
}

impl Rules {
    pub(super) fn ties(&self) -> &Ties {
        self.ties.get_or_init(|| Ties::new(self))
    }

    /// Whether the next turn can begin with steps of these operators, whatever the customer asks for.
    pub(super) fn may_put_off(&self, recipe: RemainderId, any: OpSetId) -> bool {
        let world = &*self.world;
        let opens = |task: OpId| {
            let rules = world.model.mappings.iter().zip(&world.programs.mappings);
            let mut own = rules.filter(|(mapping, _)| mapping.patterns.iter().any(|(op, _)| *op == task));
            own.all(|(_, &body)| world.ops(any).iter().all(|op| opening(world, body).contains(op)))
        };
        let offers = self.offers(recipe);
        world.meter.tick(offers.len() as u64);
        let mut steps = offers.iter().map(|offer| &offer.shape.calls);
        steps.all(|tasks| !tasks.is_empty() && tasks.iter().all(|task| opens(task.op)))
    }
}
