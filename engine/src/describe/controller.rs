//! A strategy as the plain data of a controller.

use crate::arena::symmetries;
use crate::controller::table::{
    Argument, Awaited, Call, Happening, Move, Object, Operator, Reply, Sort, State, Table, Timetable, Timing,
    Work,
};
use crate::model::fingerprint;
use crate::model::ir::{self, ResourceId};
use crate::report::{ExactAmount, FaultsAllowed};
use crate::schedule::{Event, Passage, TurnTiming};
use crate::semantics::{CallId, Phase, Rules, Value, World};
use crate::solve::Strategy;
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::sync::Arc;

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

/// The parts of a timetable.
struct Timings {
    events: Numbered<Arc<Event>, Event>,
    passages: Numbered<Arc<[Passage]>, Vec<Passage>>,
    timings: Numbered<Timing, Timing>,
}

impl Timings {
    fn place(&mut self, turn: &TurnTiming) -> u32 {
        let mut event = |event: &Arc<Event>| self.events.place(event.clone(), || Event::clone(event));
        let timing = Timing {
            passages: self.passages.place(turn.passages.clone(), || turn.passages.to_vec()),
            steps: turn.steps.iter().map(&mut event).collect(),
            hand_back: event(&turn.hand_back),
            order: turn.order.to_vec(),
        };
        self.timings.place(timing.clone(), || timing)
    }
}

pub fn faults_allowed(world: &World) -> Option<FaultsAllowed> {
    let ir::Allowance { count, per_task } = world.model.faults.unwrap_or_default();
    world.plant.exists().then_some(FaultsAllowed { count, per_task })
}

/// It has a timetable if the strategy has.
pub fn table(rules: &Rules, strategy: &Strategy) -> Table {
    let world = &*rules.world;
    let model = &*world.model;
    let (mut requests, mut steps, mut replies, mut renamings) =
        (Numbered::new(), Numbered::new(), Numbered::new(), Numbered::new());
    let mut times = Timings { events: Numbered::new(), passages: Numbered::new(), timings: Numbered::new() };
    let work = |&(resource, made): &(ResourceId, CallId)| Work {
        resource: resource.number(),
        action: call(world, made),
    };
    let mut timed_steps = Numbered::new();
    let mut states = Vec::with_capacity(strategy.len());
    for point in strategy.points() {
        let moves = strategy.choices(point).iter().enumerate().map(|(index, choice)| Move {
            request: requests.place(choice.request, || {
                let mut tasks = world.calls(choice.request).to_vec();
                tasks.sort_by_key(|&task| world.call_parts(task));
                tasks.into_iter().map(|task| call(world, task)).collect()
            }),
            reply: {
                let (reply, timed) = (strategy.reply(choice), strategy.timed((point, index)));
                let timing = timed.map(|timed| times.place(&timed.timing));
                let crews = timed.map(|timed| {
                    let crews = timed.crews.iter();
                    crews
                        .map(|crew| timed_steps.place(crew.clone(), || crew.iter().map(work).collect()))
                        .collect::<Vec<_>>()
                });
                replies.place((choice.reply, timing, crews.clone()), || {
                    let untimed = reply.states().zip(&reply.moves).map(|(before, taken)| {
                        // Which resource may act can depend on the facts, if its program has tests.
                        let facts =
                            (!rules.facility_program(before.facility).unguarded).then_some(before.facts);
                        steps.place((taken.step, before.facility, taken.next.facility, facts), || {
                            rules
                                .crew(&before, taken)
                                .iter()
                                .map(|part| work(&(part.resource, part.call)))
                                .collect()
                        })
                    });
                    Reply::new(
                        crews.unwrap_or_else(|| untimed.collect()),
                        ExactAmount::scaled(reply.cost),
                        timing,
                    )
                })
            },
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
        let awaits = match strategy.states[point].phase {
            Phase::React(_) => Some(Awaited::Outcomes),
            Phase::Await(_) => Some(Awaited::Event),
            _ => None,
        };
        states.push(State { is_final: strategy.is_final[point], awaits, symmetries, moves: moves.collect() });
    }
    let operator = |declared: &ir::Operator| Operator {
        name: match declared.happening {
            Some(ir::Happening::Outcome(of) | ir::Happening::Fault(of)) => {
                format!("{}: {}", model.operators[of].name, declared.name)
            }
            Some(ir::Happening::Event) => format!("event {}", declared.name),
            None => declared.name.clone(),
        },
        happening: declared.happening.map(|happening| match (happening, declared.name.clone()) {
            (ir::Happening::Outcome(of), name) => Happening::Outcome { name, of: of.number() },
            (ir::Happening::Fault(of), name) => Happening::Fault { name, of: of.number() },
            (ir::Happening::Event, name) => Happening::Event { name },
        }),
        is_task: declared.is_task,
        sorts: declared.params.iter().map(|&param| world.sort_of(param).number()).collect(),
    };
    let is_timed = world.is_timed.get() && replies.items.iter().all(|reply| reply.timing.is_some());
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
        steps: if is_timed { timed_steps.items } else { steps.items },
        replies: replies.items,
        renamings: renamings.items,
        states,
        faults: faults_allowed(world),
        timetable: is_timed.then(|| Timetable {
            fluents: model.predicates.iter().map(|predicate| predicate.name.clone()).collect(),
            events: times.events.items,
            passages: times.passages.items,
            timings: times.timings.items,
        }),
    }
}
