//! Whether a model is a shop, by the shape of its programs alone.

use super::super::dense::{Marks, Time};
use super::{MOST_OPTIONS, Operation, Operations, Shop};
use crate::model::ir::{ResourceId, VarId};
use crate::semantics::{Args, Node, Pattern, Remainder, RemainderId, Rules, Value};
use std::collections::BTreeMap;

/// With this many of the longest durations, every sum still fits a `Time`.
const MOST_OPERATIONS: usize = 4_000;
/// Of the pairs of neighbours, of which a `;` between two forks makes very many.
const MOST_ARCS: usize = 100_000;

type Options = BTreeMap<ResourceId, Time>;

struct Reader<'a> {
    rules: &'a Rules,
    marks: &'a Marks,
    shop: Shop,
    arcs: usize,
}

pub fn shop(rules: &Rules, marks: &Marks) -> Option<Shop> {
    let shop = Shop {
        operations: Vec::new().into(),
        machines: rules.world.model.resources.len(),
        has_handling: false,
    };
    let mut reader = Reader { rules, marks, shop, arcs: 0 };
    reader.recipe(rules.world.start().recipe, Operations::new())?;
    rules.world.meter.check().ok().map(|()| reader.shop)
}

/// A picked variable may be anything.
fn pattern(args: &[Value], scope: impl Fn(VarId) -> Value) -> Args {
    let values = args.iter().map(|&arg| arg.as_variable().map_or(arg, &scope));
    values.map(|arg| if arg.as_variable().is_some() { Value::WILDCARD } else { arg }).collect()
}

impl Reader<'_> {
    /// Adds a part of the recipe after some operations, and returns those that it ends with.
    fn recipe(&mut self, mut part: RemainderId, mut before: Operations) -> Option<Operations> {
        let world = &*self.rules.world;
        while let Remainder::Then(&[first, rest]) = world.remainder(part) {
            (before, part) = (self.recipe(first, before)?, world.unfold(rest));
        }
        match world.remainder(part) {
            Remainder::Done => Some(before),
            Remainder::Dispatch(branches) => {
                let mut ends = Operations::new();
                for (count, branch) in branches.iter().map(|&branch| world.counted(branch)) {
                    for _ in 0..count {
                        let known = self.shop.operations.len();
                        let own = self.recipe(branch, before.clone())?;
                        if self.shop.operations.len() == known {
                            return None;
                        }
                        ends.extend(own);
                    }
                }
                Some(ends)
            }
            Remainder::At(node, values) => {
                let scope = world.scope(node, values);
                match &world.programs.get(node).node {
                    Node::Call(task, args) => self.operation((*task, pattern(args, scope)), before),
                    Node::Pick(pick, body) if pick.is_new => self.recipe(world.close(*body, &scope), before),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn operation(&mut self, task: Pattern, before: Operations) -> Option<Operations> {
        let options = self.either(self.rules.mappings_for(task.0, &task.1).into_iter())?;
        let operations = &mut self.shop.operations;
        self.arcs += before.len();
        if !(1..=MOST_OPTIONS).contains(&options.len())
            || operations.len() == MOST_OPERATIONS
            || self.arcs > MOST_ARCS
            || self.rules.world.meter.tick(20)
        {
            return None;
        }
        let id = operations.next_key();
        before.iter().for_each(|&other| operations[other].after.push(id));
        let options = options.into_iter().collect();
        operations.push(Operation { task, options, before, after: Operations::new() });
        Some([id].into_iter().collect())
    }

    /// If at most one action of a pending program takes time: the least that it takes each resource that may do it.
    fn options(&mut self, mut body: RemainderId) -> Option<Options> {
        let (rules, world) = (self.rules, &*self.rules.world);
        let mut timed = None;
        while let Remainder::Then(&[first, rest]) = world.remainder(body) {
            (timed, body) = (Some(the_timed(timed, self.options(first)?)?), world.unfold(rest));
            self.shop.has_handling = true;
        }
        let Remainder::At(node, values) = world.remainder(body) else { return None };
        let scope = world.scope(node, values);
        let last = match &world.programs.get(node).node {
            Node::Pick(_, body) => self.options(world.close(*body, &scope))?,
            Node::Choice(parts) => self.either(parts.iter().map(|&part| world.close(part, &scope)))?,
            Node::Call(action, args) => {
                let (duration, mut options) = (&world.operator(*action).duration, Options::new());
                for (args, amount) in world.amounts_among(*action, &pattern(args, scope), duration) {
                    let time = self.marks.time(amount);
                    note(
                        &mut options,
                        rules.resources_for(*action, &args).into_iter().map(|own| (own, time)),
                    );
                }
                options
            }
            _ => return None,
        };
        the_timed(timed, last)
    }

    fn either(&mut self, bodies: impl Iterator<Item = RemainderId>) -> Option<Options> {
        let mut options = Options::new();
        for body in bodies {
            note(&mut options, self.options(body)?.into_iter());
        }
        Some(options)
    }
}

fn note(options: &mut Options, more: impl Iterator<Item = (ResourceId, Time)>) {
    for (machine, time) in more {
        options.entry(machine).and_modify(|least| *least = time.min(*least)).or_insert(time);
    }
}

/// Of two actions in a row, the one that stands for both. `None` if both take time.
fn the_timed(first: Option<Options>, second: Options) -> Option<Options> {
    let takes_time = |options: &Options| options.values().any(|&time| time > 0);
    match first.filter(takes_time) {
        Some(first) => (!takes_time(&second)).then_some(first),
        None => Some(second),
    }
}
