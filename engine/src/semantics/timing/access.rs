//! The facts that tasks and actions read, change and have effects on.

use super::residue::{Detail, Expander, Residue, has_filling, in_fewest_patterns};
use crate::ids::IdVec;
use crate::model::ir::{OpId, PredicateKind};
use crate::schedule::{Arg, Facts, Mark, Subject};
use crate::semantics::operator::{Effect, with_args};
use crate::semantics::{
    Args, CallId, Eval, Kind, Node, NodeId, Query, Remainder, RemainderId, Rules, State, StepId, Theory,
    Value,
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Of a request or a step.
#[derive(Clone, Default)]
pub struct Access {
    pub reads: Vec<Facts>,
    pub changes: Vec<Facts>,
    pub effects: Vec<Facts>,
}

impl Access {
    /// The marks of rule 2: those waited for, and those left.
    pub fn marks(&self) -> (Vec<Mark>, Vec<Mark>) {
        let marks = |reads: fn(Facts) -> Mark, changes: fn(Facts) -> Mark| {
            let effects = self.effects.iter().cloned().map(Mark::Affected);
            self.reads
                .iter()
                .cloned()
                .map(reads)
                .chain(self.changes.iter().cloned().map(changes))
                .chain(effects)
                .collect()
        };
        (marks(Mark::Changed, Mark::Read), marks(Mark::Read, Mark::Changed))
    }
}

/// An operator as it is written, without what compiling adds for speed.
struct Written {
    /// Its `pre`s, and the conditions of its effects.
    conditions: Vec<Query>,
    effects: Vec<Effect>,
    /// Whether some formula says `does` of it.
    is_watched: bool,
}

pub struct Accesses {
    rules: Rc<Rules>,
    operators: IdVec<OpId, Written>,
    /// The constraints, invariants and promises.
    rules_of_state: Vec<Query>,
    /// For calls whose readings are the same in every state.
    reads: FxHashMap<CallId, Rc<[Facts]>>,
    /// By rule, and the unnamed objects told apart.
    residues: FxHashMap<(usize, Args), Residue>,
    mates: FxHashMap<Facts, Rc<[Facts]>>,
    tested: FxHashMap<RemainderId, Rc<[Facts]>>,
}

/// What a formula reads in `eval`'s state, and whether that depends on the state. Its free variables are bound.
pub fn read(eval: &mut Eval, query: &Query, found: &mut Vec<Facts>) -> bool {
    if has_filling(eval, query) {
        Expander::new(eval, Detail::AtomsInState).residue(eval, query, true).facts(found);
        return true;
    }
    // Nothing but the formula's own objects can be told from the others.
    let values: Args = query.free.iter().map(|&variable| eval.value(Value::variable(variable))).collect();
    read_anywhere(eval.rules, query, &values, found);
    false
}

fn read_anywhere(rules: &Rules, query: &Query, values: &[Value], found: &mut Vec<Facts>) {
    let mut eval = Eval::stateless(rules);
    eval.admit(values.iter().copied());
    query.visit(&mut |part| match &part.kind {
        Kind::Fact { args, .. } | Kind::Does { args, .. } => eval.admit(args.iter().copied()),
        Kind::Same(one, other) => eval.admit([*one, *other].into_iter()),
        Kind::Count { counts, .. } => {
            eval.admit(counts.iter().flat_map(|(_, counted)| counted.args.iter().copied()))
        }
        _ => {}
    });
    eval.with(&query.free, values, |eval| Expander::new(eval, Detail::Atoms).residue(eval, query, true))
        .facts(found);
}

impl Accesses {
    pub fn new(rules: &Rc<Rules>) -> Self {
        let (compiler, model) = (rules.compiler(), &*rules.world.model);
        let written = |(op, declared): (OpId, &crate::model::ir::Operator)| {
            let kept = declared.effects.iter().filter(|effect| !compiler.has_empty_sort(&effect.variables));
            let effects: Vec<_> = kept.map(|effect| with_args(&compiler, effect, &effect.args)).collect();
            let when =
                |effect: &Effect| Query::exists(&effect.variables, effect.condition.clone(), effect.span);
            let conditions =
                [rules.operator(op).stated.clone()].into_iter().chain(effects.iter().map(when)).collect();
            Written { conditions, effects, is_watched: false }
        };
        let mut operators: IdVec<OpId, _> = model.operators.iter_enumerated().map(written).collect();
        let mut watched = Vec::new();
        let conditions = operators.iter().flat_map(|operator| &operator.conditions);
        (conditions.chain(&rules.constraints).chain(rules.axioms.iter().map(|axiom| &axiom.holds)))
            .for_each(|query| query.partners(true, &mut watched));
        watched.into_iter().for_each(|op| operators[op].is_watched = true);
        Self {
            rules: rules.clone(),
            operators,
            rules_of_state: rules
                .constraints
                .iter()
                .chain(rules.duties.iter().map(|duty| &duty.kept))
                .cloned()
                .collect(),
            reads: FxHashMap::default(),
            residues: FxHashMap::default(),
            mates: FxHashMap::default(),
            tested: FxHashMap::default(),
        }
    }

    /// Of a set of tasks or actions, apart from the programs' tests. By rule 3, whoever changes a fact also
    /// counts as reading those that share a clause with it.
    pub fn of(&mut self, theory: Theory, before: &State, step: StepId, after: &State) -> Access {
        let rules = self.rules.clone();
        let world = &*rules.world;
        let mut eval = Eval::for_step(&rules, before, step);
        let expander = Expander::new(&eval, Detail::Atoms);
        let mut access = Access::default();
        let mut changes: Vec<(Subject, &[Value])> = Vec::new();
        // A step counts as doing all that it would in any way that it may turn out.
        let cases = rules.ways_to_turn_out(step, before.faults.left).into_iter().flatten().map(|case| case.1);
        for call in world
            .calls(world.step(&world.calls(step).iter().copied().chain(cases).collect::<Vec<_>>()))
            .iter()
            .copied()
        {
            let (op, args) = world.call_parts(call);
            eval.with(&world.operator(op).params, args, |eval| {
                self.read_call(eval, call, &mut access.reads);
                for effect in &self.operators[op].effects {
                    let mut note = |eval: &mut Eval| {
                        access.effects.push(expander.facts(
                            eval,
                            Subject::Fluent(effect.predicate.number()),
                            &effect.args,
                        ));
                        false
                    };
                    eval.with(&effect.variables, &[], |eval| eval.solve(&effect.condition, &mut note));
                }
            });
            changes.extend(self.operators[op].is_watched.then_some((Subject::Does(op.number()), args)));
        }
        let is_own = |predicate| {
            (world.predicate(predicate).kind == PredicateKind::Recipe) == (theory == Theory::Recipe)
        };
        for axiom in rules.axioms.iter().filter(|axiom| is_own(axiom.predicate)) {
            let subject = Subject::Fluent(axiom.predicate.number());
            access.effects.push(Facts { subject, args: vec![Arg::Any; axiom.params.len()] });
            if theory == Theory::Recipe {
                read(
                    &mut eval,
                    &Query::exists(&axiom.params, axiom.holds.clone(), axiom.span),
                    &mut access.reads,
                );
            }
        }
        let sets = |state: &State| {
            world.facts(if theory == Theory::Recipe { state.recipe_facts } else { state.facts })
        };
        let results = world.results(after);
        for (one, other) in
            results.iter().flat_map(|after| [(sets(before), sets(after)), (sets(after), sets(before))])
        {
            let changed = one.iter().filter(|fact| !other.contains(fact)).map(|&fact| world.fact_parts(fact));
            changes.extend(changed.map(|(predicate, args)| (Subject::Fluent(predicate.number()), args)));
        }
        for (subject, args) in changes {
            let fact = expander.facts(&eval, subject, args);
            access.reads.extend_from_slice(&self.mates(&fact, args));
            access.changes.push(fact);
        }
        Access {
            reads: in_fewest_patterns(access.reads),
            effects: in_fewest_patterns(access.effects),
            ..access
        }
    }

    fn read_call(&mut self, eval: &mut Eval, call: CallId, found: &mut Vec<Facts>) {
        if let Some(known) = self.reads.get(&call) {
            return found.extend_from_slice(known);
        }
        let (mut own, mut varies) = (Vec::new(), false);
        for condition in &self.operators[eval.world.call_parts(call).0].conditions {
            varies |= read(eval, condition, &mut own);
        }
        let own = in_fewest_patterns(own);
        found.extend_from_slice(&own);
        if !varies && eval.world.meter.check().is_ok() {
            eval.world.meter.allocate(64 + 120 * own.len());
            self.reads.insert(call, own.into());
        }
    }

    fn mates(&mut self, fact: &Facts, args: &[Value]) -> Rc<[Facts]> {
        if let Some(known) = self.mates.get(fact) {
            return known.clone();
        }
        let meter = &self.rules.world.meter;
        let speaks_of_it = |query: &Query| {
            let mut facts = Vec::new();
            query.visit(&mut |part| match &part.kind {
                Kind::Fact { predicate, .. } => facts.push(Subject::Fluent(predicate.number())),
                Kind::Count { counts, .. } => {
                    facts.extend(counts.iter().map(|(_, own)| Subject::Fluent(own.predicate.number())))
                }
                Kind::Does { op, .. } => facts.push(Subject::Does(op.number())),
                _ => {}
            });
            facts.contains(&fact.subject)
        };
        let objects: Args = args.iter().copied().filter(|arg| arg.is_object()).collect();
        let mut found = Vec::new();
        for (at, query) in self.rules_of_state.iter().enumerate().filter(|(_, query)| speaks_of_it(query)) {
            let residue = self.residues.entry((at, objects.clone())).or_insert_with(|| {
                let (mut eval, before) = (Eval::stateless(&self.rules), meter.work());
                eval.admit(objects.iter().copied());
                let residue = Expander::new(&eval, Detail::Clauses).residue(&mut eval, query, true);
                meter.allocate(16 * (meter.work() - before) as usize);
                residue
            });
            residue.mates(fact, &mut found);
        }
        meter.tick(8 + found.len() as u64);
        let found: Rc<[Facts]> = in_fewest_patterns(found).into();
        if meter.check().is_ok() {
            meter.allocate(200 + 120 * found.len());
            self.mates.insert(fact.clone(), found.clone());
        } else {
            self.residues.clear();
        }
        found
    }

    /// The facts that the tests in a remaining program speak of.
    pub fn tested(&mut self, remainder: RemainderId) -> Rc<[Facts]> {
        if let Some(known) = self.tested.get(&remainder) {
            return known.clone();
        }
        let rules = self.rules.clone();
        let world = &*rules.world;
        let mut found: Vec<_> =
            world.parts(remainder).iter().flat_map(|&part| self.tested(part).to_vec()).collect();
        if let Remainder::At(root, values) = world.remainder(remainder) {
            let scope = world.scope(root, values);
            let mut open: Vec<NodeId> = vec![root];
            while let Some(node) = open.pop() {
                let info = world.programs.get(node);
                if let Node::Test(formula, holds) = &info.node {
                    let test = rules.compiler().within(&scope).query(formula, *holds);
                    read_anywhere(
                        &rules,
                        &Query::exists(&test.free.clone(), test, info.span),
                        &[],
                        &mut found,
                    );
                }
                open.extend(info.node.children());
            }
        }
        let found: Rc<[Facts]> = in_fewest_patterns(found).into();
        if world.meter.check().is_ok() {
            self.tested.insert(remainder, found.clone());
        }
        found
    }
}
