//! What a call may read and change, as patterns. Each pattern errs towards covering more.

use super::{Args, CallId, Kind, Pattern, Query, Rules, Table, Value};
use crate::model::ir::{PredId, VarId};
use std::rc::Rc;

/// The facility facts that fit a pattern. Some arguments may be `Value::WILDCARD`.
#[derive(Clone, PartialEq)]
pub struct Facts {
    pub predicate: PredId,
    pub args: Args,
}

impl Facts {
    pub fn overlap(&self, other: &Self) -> bool {
        self.predicate == other.predicate && overlap(&self.args, &other.args)
    }
}

/// Whether some arguments fit both patterns.
pub fn overlap(one: &[Value], other: &[Value]) -> bool {
    one.iter()
        .zip(other)
        .all(|(&one, &other)| one == other || one == Value::WILDCARD || other == Value::WILDCARD)
}

#[derive(Clone, Default)]
pub struct Footprint {
    /// Each with the value that it is wanted to have. One that must stay as it is stands here with both.
    pub reads: Vec<(Facts, bool)>,
    /// Each with the value that it is given.
    pub writes: Vec<(Facts, bool)>,
    /// The calls that cannot be taken out of its step without making a difference to it.
    pub company: Vec<Pattern>,
}

/// How a query's value counts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    MustHold,
    MustStay,
}

impl Footprint {
    pub(super) fn read(&mut self, query: &Query, reading: Reading, scope: &dyn Fn(VarId) -> Value) {
        let values =
            |args: &Args| args.iter().map(|&arg| arg.as_variable().map_or(arg, scope)).collect::<Args>();
        let mut note = |predicate, args: &Args, wanted: Option<bool>| {
            for value in
                [true, false].into_iter().filter(|&value| wanted.is_none_or(|wanted| wanted == value))
            {
                let read = (Facts { predicate, args: values(args) }, value);
                if !self.reads.contains(&read) {
                    self.reads.push(read);
                }
            }
        };
        match &query.kind {
            Kind::Fact { table: Table::Facility, predicate, args, polarity } => {
                note(*predicate, args, (reading == Reading::MustHold).then_some(polarity.is_positive()));
            }
            Kind::Count { counts, .. } => counts
                .iter()
                .filter(|(_, counted)| counted.table == Table::Facility)
                .for_each(|(_, counted)| note(counted.predicate, &counted.args, None)),
            Kind::Does { op, args, polarity } if polarity.is_positive() || reading == Reading::MustStay => {
                self.company.push((*op, values(args)));
            }
            Kind::Iff { sides, .. } => {
                sides.iter().for_each(|side| self.read(side, Reading::MustStay, scope))
            }
            kind => kind.parts().iter().for_each(|part| self.read(part, reading, scope)),
        }
    }
}

impl Rules {
    /// The call may have wildcards. A constraint counts as read by each action that it speaks of.
    pub fn footprint(&self, call: CallId) -> Rc<Footprint> {
        self.footprints.get_or(call, || {
            let world = &*self.world;
            let (op, args) = world.call_parts(call);
            let (operator, params) = (self.operator(op), &world.operator(op).params);
            let scope = |variable| {
                params.iter().position(|&param| param == variable).map_or(Value::WILDCARD, |at| args[at])
            };
            let mut footprint = Footprint::default();
            // Who are partners depends on all that a `pre` reads.
            let decides_partners = world.model.independent_steps && operator.reads_step;
            let reading = if decides_partners { Reading::MustStay } else { Reading::MustHold };
            footprint.read(&operator.precondition, reading, &scope);
            for effect in &operator.effects {
                footprint.read(&effect.condition, Reading::MustStay, &scope);
                let args = effect.args.iter().map(|&arg| arg.as_variable().map_or(arg, scope)).collect();
                footprint.writes.push((Facts { predicate: effect.predicate, args }, effect.add));
            }
            for constraint in &self.constraints {
                let (mut spoken_of, mut asked_for) = (Vec::new(), Vec::new());
                constraint.partners(true, &mut spoken_of);
                constraint.partners(false, &mut asked_for);
                if spoken_of.contains(&op) {
                    let reading = if asked_for.is_empty() { Reading::MustHold } else { Reading::MustStay };
                    footprint.read(constraint, reading, &|_| Value::WILDCARD);
                }
            }
            world.meter.allocate(
                120 + 48 * (footprint.reads.len() + footprint.writes.len() + footprint.company.len()),
            );
            Rc::new(footprint)
        })
    }
}
