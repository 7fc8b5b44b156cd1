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

struct Reader<'a> {
    rules: &'a Rules,
    marks: &'a Marks,
    shop: Shop,
    arcs: usize,
}

pub fn shop(rules: &Rules, marks: &Marks) -> Option<Shop> {
    let shop = Shop { operations: Vec::new().into(), machines: rules.world.model.resources.len() };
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
        let mut options = BTreeMap::new();
        for body in self.rules.mappings_for(task.0, &task.1) {
            self.options(body, &mut options)?;
        }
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

    /// If a pending program is always one action: notes the least that it takes each resource that may do it.
    fn options(&self, body: RemainderId, options: &mut BTreeMap<ResourceId, Time>) -> Option<()> {
        let (rules, world) = (self.rules, &*self.rules.world);
        let Remainder::At(node, values) = world.remainder(body) else { return None };
        let scope = world.scope(node, values);
        match &world.programs.get(node).node {
            Node::Pick(_, body) => self.options(world.close(*body, &scope), options),
            Node::Choice(parts) => {
                parts.iter().try_for_each(|&part| self.options(world.close(part, &scope), options))
            }
            Node::Call(action, args) => {
                let duration = &world.operator(*action).duration;
                for (args, amount) in world.amounts_among(*action, &pattern(args, scope), duration) {
                    for machine in rules.resources_for(*action, &args) {
                        let least = options.entry(machine).or_insert(Time::MAX);
                        *least = self.marks.time(amount).min(*least);
                    }
                }
                Some(())
            }
            _ => None,
        }
    }
}
