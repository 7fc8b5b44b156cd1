//! A strategy as the plain data of a controller.

use crate::arena::symmetries;
use crate::controller::table::{Argument, Call, Move, Object, Operator, Reply, Sort, State, Table, Work};
use crate::model::fingerprint;
use crate::report::ExactAmount;
use crate::semantics::{CallId, Rules, Value, World};
use crate::solve::Strategy;
use rustc_hash::FxHashMap;
use std::hash::Hash;

fn object(value: Value) -> Object {
    Object(value.sort().number(), value.index())
}

fn call(world: &World, call: CallId) -> Call {
    let (operator, args) = world.call_parts(call);
    let argument = |&arg: &Value| match arg.as_constant() {
        Some(constant) => Argument::Constant(constant.number()),
        None => Argument::Object(object(arg)),
    };
    Call { operator: operator.number(), args: args.iter().map(argument).collect() }
}

/// A list in which each key's item is made once.
struct Numbered<K, T> {
    places: FxHashMap<K, u32>,
    items: Vec<T>,
}

impl<K: Hash + Eq, T> Numbered<K, T> {
    fn new() -> Self {
        Self { places: FxHashMap::default(), items: Vec::new() }
    }

    fn place(&mut self, key: K, make: impl FnOnce() -> T) -> u32 {
        *self.places.entry(key).or_insert_with(|| {
            self.items.push(make());
            self.items.len() as u32 - 1
        })
    }
}

pub fn table(rules: &Rules, strategy: &Strategy) -> Table {
    let world = &*rules.world;
    let model = &*world.model;
    let (mut requests, mut steps, mut replies, mut renamings) =
        (Numbered::new(), Numbered::new(), Numbered::new(), Numbered::new());
    let mut states = Vec::with_capacity(strategy.len());
    for point in strategy.points() {
        let moves = strategy.choices(point).iter().map(|choice| Move {
            request: requests.place(choice.request, || {
                let mut tasks = world.calls(choice.request).to_vec();
                tasks.sort_by_key(|&task| world.call_parts(task));
                tasks.into_iter().map(|task| call(world, task)).collect()
            }),
            reply: replies.place(choice.reply, || {
                let reply = strategy.reply(choice);
                let steps = reply.states().zip(&reply.moves).map(|(before, taken)| {
                    // Which resource may act can depend on the facts, if its program has tests.
                    let facts = (!rules.facility_program(before.facility).unguarded).then_some(before.facts);
                    steps.place((taken.step, before.facility, taken.next.facility, facts), || {
                        let crew = rules.crew(&before, taken).into_iter();
                        crew.map(|part| Work {
                            resource: part.resource.number(),
                            action: call(world, part.call),
                        })
                        .collect()
                    })
                });
                Reply::new(steps.collect(), ExactAmount::scaled(reply.cost))
            }),
            renaming: renamings.place(choice.renaming, || {
                world
                    .store
                    .renamings
                    .get(choice.renaming)
                    .iter()
                    .map(|&(old, new)| (object(old), object(new)))
                    .collect()
            }),
            next: choice.next.number(),
        });
        let blocks = |class: Vec<Vec<Value>>| {
            class.into_iter().map(|block| block.into_iter().map(object).collect()).collect()
        };
        let symmetries = symmetries(world, &strategy.states[point]).into_iter().map(blocks).collect();
        states.push(State { is_final: strategy.is_final[point], symmetries, moves: moves.collect() });
    }
    let operator = |declared: &crate::model::ir::Operator| Operator {
        name: declared.name.clone(),
        is_task: declared.is_task,
        sorts: declared.params.iter().map(|&param| world.sort_of(param).number()).collect(),
    };
    Table {
        recipe: model.recipe.name.clone(),
        fingerprint: Some(fingerprint(model)),
        sorts: model
            .sorts
            .iter()
            .map(|sort| Sort { name: sort.name.clone(), open: sort.open, numeric: sort.numeric })
            .collect(),
        constants: model.constants.iter().map(|constant| constant.name.clone()).collect(),
        resources: model
            .resources
            .iter()
            .map(|resource| model.constants[resource.constant].name.clone())
            .collect(),
        operators: model.operators.iter().map(operator).collect(),
        requests: requests.items,
        steps: steps.items,
        replies: replies.items,
        renamings: renamings.items,
        states,
    }
}
