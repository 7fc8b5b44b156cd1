//! What is left of a formula once its quantifiers are written out, its statics and comparisons evaluated,
//! and `true` and `false` simplified away.

use crate::model::ir::{PredId, VarId};
use crate::schedule::{Arg, Facts, Object, Subject};
use crate::semantics::{Args, Eval, Kind, Query, Table, Value};

/// In negation normal form. Whether an atom is negated makes no difference to what it ties.
#[derive(Clone)]
pub enum Residue {
    Settled(bool),
    /// A `count` speaks of many facts at once.
    Atom(Vec<Facts>),
    All(Vec<Residue>),
    Any(Vec<Residue>),
}

impl Residue {
    fn junction(is_all: bool, parts: Vec<Self>) -> Self {
        if parts.iter().any(|part| matches!(part, Self::Settled(value) if *value != is_all)) {
            return Self::Settled(!is_all);
        }
        match parts.into_iter().filter(|part| !matches!(part, Self::Settled(_))).collect::<Vec<_>>() {
            parts if parts.is_empty() => Self::Settled(is_all),
            parts if is_all => Self::All(parts),
            parts => Self::Any(parts),
        }
    }

    pub fn facts(&self, found: &mut Vec<Facts>) {
        match self {
            Self::Settled(_) => {}
            Self::Atom(facts) => found.extend_from_slice(facts),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.facts(found)),
        }
    }

    /// Appends the facts that share a clause of the conjunctive normal form with one fact, and says whether
    /// that is in any. Two atoms do just where the nearest junction above both is a disjunction.
    pub fn mates(&self, fact: &Facts, found: &mut Vec<Facts>) -> bool {
        match self {
            Self::Settled(_) => false,
            Self::Atom(facts) => {
                let has_it = facts.iter().any(|own| own.overlap(fact));
                found.extend(facts.iter().filter(|_| has_it).cloned());
                has_it
            }
            Self::All(parts) | Self::Any(parts) => {
                let holders: Vec<_> = (0..parts.len()).filter(|&at| parts[at].mates(fact, found)).collect();
                if matches!(self, Self::Any(_)) && !holders.is_empty() {
                    (0..parts.len()).filter(|&at| holders != [at]).for_each(|at| parts[at].facts(found));
                }
                !holders.is_empty()
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Only the atoms count, so a variable that nothing but fluents speak of can stay open.
    Atoms,
    /// The same, with a value inside a fluent's arguments filled in from the state.
    AtomsInState,
    Clauses,
}

/// Writes formulas out. An unnamed object that is not among `known` stands for all that are not.
pub struct Expander {
    detail: Detail,
    known: Vec<Value>,
}

fn is_fluent_atom(query: &Query) -> bool {
    match &query.kind {
        Kind::Fact { table, .. } => *table != Table::Static,
        Kind::Count { counts, .. } => counts.iter().any(|(_, counted)| counted.table != Table::Static),
        Kind::Does { .. } | Kind::Flag(_) => true,
        _ => false,
    }
}

fn has_part(query: &Query, is_wanted: impl Fn(&Query) -> bool) -> bool {
    let mut found = false;
    query.visit(&mut |part| found |= is_wanted(part));
    found
}

/// The atom that gives a variable a fluent's value, if the variable stands in another fluent's arguments.
fn filling<'q>(eval: &Eval, variable: VarId, body: &'q Query) -> Option<(PredId, &'q Args)> {
    let (function, _) = eval.world.model.variables[variable].value_of.as_ref()?;
    let own = Value::variable(variable);
    let atom = body.conjuncts().iter().find(|part| {
        matches!(&part.kind, Kind::Fact { table, predicate, args, .. }
            if *table != Table::Static && predicate == function && args.last() == Some(&own))
    })?;
    let is_use =
        |part: &Query| !std::ptr::eq(part, atom) && is_fluent_atom(part) && part.free.contains(&variable);
    let Kind::Fact { args, .. } = &atom.kind else { return None };
    has_part(body, is_use).then_some((*function, args))
}

/// Whether what a formula reads depends on the state.
pub fn has_filling(eval: &Eval, query: &Query) -> bool {
    has_part(
        query,
        |part| matches!(&part.kind, Kind::Exists(variables, body) if variables.iter().any(|&own| filling(eval, own, body).is_some())),
    )
}

impl Expander {
    pub fn new(eval: &Eval, detail: Detail) -> Self {
        let mut known: Vec<_> = eval.live.iter().chain(&eval.chosen).copied().collect();
        known.sort_unstable();
        Self { detail, known }
    }

    pub fn facts(&self, eval: &Eval, subject: Subject, args: &[Value]) -> Facts {
        let arg = |&arg: &Value| match eval.value(arg) {
            Value::WILDCARD => Arg::Any,
            value if self.known.contains(&value) => Arg::Object(value.into()),
            value => value.as_constant().map_or_else(
                || {
                    Arg::UnnamedBut(
                        self.known
                            .iter()
                            .filter(|own| own.sort() == value.sort())
                            .map(|&own| Object::from(own))
                            .collect(),
                    )
                },
                |constant| Arg::Constant(constant.number()),
            ),
        };
        Facts { subject, args: args.iter().map(arg).collect() }
    }

    /// Of the query having this value.
    pub fn residue(&self, eval: &mut Eval, query: &Query, value: bool) -> Residue {
        if eval.world.meter.tick(3) {
            return Residue::Settled(true);
        }
        match &query.kind {
            Kind::Not(body) => self.residue(eval, body, !value),
            Kind::And(parts) | Kind::Or(parts) => {
                let parts = parts.iter().map(|part| self.residue(eval, part, value)).collect();
                Residue::junction(matches!(query.kind, Kind::And(_)) == value, parts)
            }
            Kind::Exists(variables, body) => {
                let mut cases = Vec::new();
                eval.with(variables, &[], |eval| self.cases(eval, variables, body, value, &mut cases));
                Residue::junction(!value, cases)
            }
            Kind::Iff { sides, .. } => {
                match [&sides[0], &sides[1]].map(|side| self.residue(eval, side, true)) {
                    [Residue::Settled(one), Residue::Settled(other)] => {
                        Residue::Settled((one == other) == value)
                    }
                    sides => {
                        let mut facts = Vec::new();
                        sides.iter().for_each(|side| side.facts(&mut facts));
                        Residue::Atom(facts)
                    }
                }
            }
            _ if !is_fluent_atom(query) => Residue::Settled(eval.holds(query) == value),
            Kind::Fact { predicate, args, .. } => {
                Residue::Atom(vec![self.facts(eval, Subject::Fluent(predicate.number()), args)])
            }
            Kind::Does { op, args, .. } => {
                Residue::Atom(vec![self.facts(eval, Subject::Does(op.number()), args)])
            }
            Kind::Count { counts, .. } => {
                let fluents = counts
                    .iter()
                    .map(|(_, counted)| counted)
                    .filter(|counted| counted.table != Table::Static);
                Residue::Atom(
                    fluents
                        .map(|own| self.facts(eval, Subject::Fluent(own.predicate.number()), &own.args))
                        .collect(),
                )
            }
            _ => Residue::Atom(Vec::new()),
        }
    }

    /// Appends the residue of a quantifier's body for each value of its variables.
    fn cases(
        &self,
        eval: &mut Eval,
        variables: &[VarId],
        body: &Query,
        value: bool,
        cases: &mut Vec<Residue>,
    ) {
        let fills = |&variable: &VarId| {
            (self.detail == Detail::AtomsInState).then(|| filling(eval, variable, body)).flatten()
        };
        let mut filled: Vec<_> = variables.iter().filter_map(|own| Some((*own, fills(own)?))).collect();
        let is_filled = |variable: &VarId| filled.iter().any(|(own, _)| own == variable);
        let matters = |variable: &&VarId| {
            let own = Value::variable(**variable);
            let needs_it = |part: &Query| match &part.kind {
                Kind::Exists(inner, body) => inner
                    .iter()
                    .any(|&inner| filling(eval, inner, body).is_some_and(|(_, args)| args.contains(&own))),
                Kind::Fact { args, .. } | Kind::Does { args, .. } if is_fluent_atom(part) => {
                    args.iter().filter(|&&arg| arg == own).count() > 1
                }
                kind => kind.parts().is_empty() && !is_fluent_atom(part) && part.free.contains(variable),
            };
            !is_filled(variable)
                && (self.detail == Detail::Clauses
                    || filled.iter().any(|(_, (_, args))| args.contains(&own))
                    || has_part(body, needs_it))
        };
        let unknowns: Args =
            variables.iter().filter(matters).map(|&variable| Value::variable(variable)).collect();
        // Values that a static rules out would only come to `false`.
        let is_filter = |part: &&Query| !has_part(part, is_fluent_atom) && !part.free.iter().any(is_filled);
        let filters: Vec<_> = body.conjuncts().iter().filter(is_filter).collect();
        // An inner value is filled in before the one in whose arguments it stands.
        let depth = |variable: VarId| {
            let inner = |&own: &VarId| {
                let (_, (_, args)) = filled.iter().find(|(other, _)| *other == own)?;
                args[..args.len() - 1].iter().filter_map(|arg| arg.as_variable()).filter(is_filled).max()
            };
            std::iter::successors(Some(variable), inner).take(variables.len() + 1).count()
        };
        let depths: Vec<_> = filled.iter().map(|&(variable, _)| depth(variable)).collect();
        let mut in_order: Vec<_> = depths.into_iter().zip(std::mem::take(&mut filled)).collect();
        in_order.sort_by_key(|(depth, _)| *depth);
        let filled: Vec<_> = in_order.into_iter().map(|(_, own)| own).collect();

        let mut seen = rustc_hash::FxHashSet::default();
        eval.solve_all(&mut filters.into_iter(), &mut |eval| {
            eval.complete(&unknowns, &mut |eval| {
                let values = eval.values(&unknowns);
                let stands_for_many = values.iter().any(|own| own.is_object() && !self.known.contains(own));
                if seen.insert(values) {
                    let case = self.filled_in(eval, &filled, body, value);
                    // Two of those many are two cases, which may share a clause.
                    cases.extend((stands_for_many && self.detail == Detail::Clauses).then(|| case.clone()));
                    cases.push(case);
                }
                eval.world.meter.would_exceed(cases.len(), 200)
            })
        });
    }

    fn filled_in(
        &self,
        eval: &mut Eval,
        filled: &[(VarId, (PredId, &Args))],
        body: &Query,
        value: bool,
    ) -> Residue {
        let Some((&(variable, (function, args)), rest)) = filled.split_first() else {
            return self.residue(eval, body, value);
        };
        let (world, entry) = (eval.world, eval.values(args));
        let mut facts = vec![self.facts(eval, Subject::Fluent(function.number()), args)];
        let holding = eval.facts.iter().chain(eval.recipe_facts).map(|&fact| world.fact_parts(fact));
        let mut values = holding.filter(|&(predicate, own)| {
            predicate == function && own[..own.len() - 1] == entry[..own.len() - 1]
        });
        if let Some(current) = values.next().and_then(|(_, own)| own.last().copied()) {
            eval.with(&[variable], &[current], |eval| self.filled_in(eval, rest, body, value))
                .facts(&mut facts);
        }
        Residue::Atom(facts)
    }
}

/// Sorts patterns, and lets "every object but this one" take in the pattern for that one.
pub fn in_fewest_patterns(mut facts: Vec<Facts>) -> Vec<Facts> {
    facts.sort_unstable();
    facts.dedup();
    let mut taken_in = Vec::new();
    for at in 0..facts.len() {
        let mut open = facts[at].args.iter().enumerate().filter(|(_, arg)| matches!(arg, Arg::UnnamedBut(_)));
        let (Some((column, Arg::UnnamedBut(left_out))), None) = (open.next(), open.next()) else { continue };
        let mut left_out = left_out.clone();
        left_out.retain(|&object| {
            let mut single = facts[at].clone();
            single.args[column] = Arg::Object(object);
            let is_there = facts.contains(&single);
            taken_in.extend(is_there.then_some(single));
            !is_there
        });
        facts[at].args[column] = Arg::UnnamedBut(left_out);
    }
    facts.retain(|own| !taken_in.contains(own));
    facts
}
