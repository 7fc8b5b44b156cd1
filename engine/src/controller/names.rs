//! The bijection between the objects of a stored state and real ones.

use super::symmetry::Permutation;
use super::table::{self, Argument, Move, Object, Table};
use crate::report::{Call, Happened, Turn};
use std::collections::BTreeMap;

/// The real names of a state's objects.
///
/// A live object that nothing has shown yet has no entry. To the customer it is as good as new.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    pub(super) live: BTreeMap<Object, String>,
    /// For each sort, the highest `n` of any `Sort#n` in the play so far.
    issued: BTreeMap<u32, u64>,
}

/// The names of everything in one move.
pub(crate) struct Scene<'a> {
    table: &'a Table,
    before: &'a Names,
    taken: Move,
    permutation: Permutation,
    introduced: BTreeMap<Object, String>,
    issued: BTreeMap<u32, u64>,
}

impl<'a> Scene<'a> {
    /// The move as it is stored.
    pub fn new(table: &'a Table, before: &'a Names, taken: Move) -> Self {
        let (permutation, introduced) = Default::default();
        Self { table, before, taken, permutation, introduced, issued: before.issued.clone() }
    }

    /// The same move on other objects that are alike.
    pub(super) fn permuted(self, permutation: Permutation) -> Self {
        Self { permutation, ..self }
    }

    pub(super) fn known(&self, object: Object) -> Option<&str> {
        let live = self.before.live.get(&self.permutation.apply(object));
        live.or_else(|| self.introduced.get(&object)).map(String::as_str)
    }

    /// The objects that the tasks show for the first time, in order.
    pub(super) fn new_objects(&self) -> Vec<Object> {
        let mut found = Vec::new();
        for object in self.table.requests[self.taken.request as usize].iter().flat_map(table::Call::objects) {
            if !self.before.live.contains_key(&self.permutation.apply(object)) && !found.contains(&object) {
                found.push(object);
            }
        }
        found
    }

    /// Gives a new object the caller's tag.
    pub(super) fn tag(&mut self, object: Object, tag: String) {
        // A tag that looks like one of ours uses up its number. Huge numbers are never reached.
        if let Some((sort_name, number)) = tag.rsplit_once('#')
            && let Ok(number) = number.parse::<u32>()
            && let Some(sort) = self.table.sorts.iter().position(|sort| sort.name == sort_name)
        {
            let issued = self.issued.entry(sort as u32).or_default();
            *issued = (*issued).max(number.into());
        }
        self.introduced.insert(object, tag);
    }

    pub(super) fn name(&mut self, object: Object) -> String {
        if let Some(name) = self.known(object) {
            return name.to_owned();
        }
        let issued = self.issued.entry(object.0).or_default();
        let name = loop {
            *issued += 1;
            let name = format!("{}#{issued}", self.table.sorts[object.0 as usize].name);
            if !self.before.live.values().chain(self.introduced.values()).any(|other| *other == name) {
                break name;
            }
        };
        self.introduced.insert(object, name.clone());
        name
    }

    fn call(&mut self, call: &table::Call) -> Call {
        let table = self.table;
        let args = call.args.iter().map(|argument| match *argument {
            Argument::Constant(constant) => table.constants[constant as usize].clone(),
            Argument::Object(object) => self.name(object),
        });
        Call::new(table.operators[call.operator as usize].given_name(), args)
    }

    pub(super) fn tasks(&mut self) -> Vec<Call> {
        self.table.requests[self.taken.request as usize].iter().map(|task| self.call(task)).collect()
    }

    pub fn turn(&mut self) -> Turn {
        let table = self.table;
        let reply = &table.replies[self.taken.reply as usize];
        let mut turn = Turn { tasks: self.tasks(), ..Turn::default() };
        turn.happened = table.faults.map(|_| Happened::default());
        turn.set_cost(reply.exact_cost.exact(reply.cost));
        for step in reply.steps.iter().map(|&step| &table.steps[step as usize]) {
            turn.steps.push(step.iter().map(|work| self.call(&work.action)).collect());
            let resources = step.iter().map(|work| table.resources[work.resource as usize].clone());
            turn.resources.push(resources.collect());
            let outcomes = step.iter().map(|work| table.only_outcome(work.action.operator));
            turn.happened.iter_mut().for_each(|happened| happened.outcomes.push(outcomes.clone().collect()));
        }
        turn
    }

    /// The names in the next state. What is no longer live is forgotten, so a play's memory is bounded.
    pub(super) fn after(&self) -> Names {
        let renaming = &self.table.renamings[self.taken.renaming as usize];
        let live = renaming.iter().filter_map(|&(here, there)| Some((there, self.known(here)?.to_owned())));
        Names { live: live.collect(), issued: self.issued.clone() }
    }

    /// Like `after`, but names what was picked and not shown too: where plays meet, all must be named.
    pub fn after_naming_all(&mut self) -> Names {
        for &(object, _) in &self.table.renamings[self.taken.renaming as usize] {
            self.name(object);
        }
        self.after()
    }
}

impl Names {
    /// The objects that `other`, another way into the same state, knows by another name.
    pub fn renaming_to(&self, other: &Names) -> Vec<(String, String)> {
        let pairs = self.live.iter().filter_map(|(object, name)| Some((name, other.live.get(object)?)));
        pairs
            .filter(|(here, there)| here != there)
            .map(|(here, there)| (here.clone(), there.clone()))
            .collect()
    }
}
