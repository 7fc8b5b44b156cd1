//! Finds the few conditions of a step that never hold together, and what keeps them from it.

use super::{Finding, cause, quoted};
use crate::describe::{Namer, Printer, list};
use crate::model::ir::{OpId, VarId};
use crate::report::CauseKind;
use crate::semantics::{Args, Eval, FactId, Kind, Offer, Query, Renaming, Rules, State, Table, Value};
use crate::source::Span;

const DEEPEST: usize = 4;

/// A state, or a summary of many: the facts that may hold, and those that are sure to.
pub struct Scene {
    pub state: State,
    pub may: Vec<FactId>,
    pub must: Vec<FactId>,
}

impl Scene {
    pub fn exactly(rules: &Rules, state: State) -> Self {
        let facts = rules.world.facts(state.facts);
        Self { state, may: facts.to_vec(), must: facts.to_vec() }
    }

    pub fn eval<'a>(&'a self, rules: &'a Rules) -> Eval<'a> {
        let mut eval = Eval::new(rules, &self.state);
        (eval.facts, eval.sure_facts) = (&self.may, &self.must);
        eval
    }
}

#[derive(Clone)]
enum Source {
    Test,
    Precondition(OpId),
    /// That some resource has this call, which stands at the span.
    Offered(OpId, Args, Span),
}

#[derive(Clone)]
pub struct Conjunct {
    query: Query,
    source: Source,
}

impl Conjunct {
    fn is_offer(&self) -> bool {
        matches!(self.source, Source::Offered(..))
    }
}

#[derive(Default)]
pub struct Conjunction {
    parts: Vec<Conjunct>,
    lifted: Vec<VarId>,
    /// For each `_` in a call, the parameter that it stands for, whose name says more.
    aliases: Renaming,
}

impl Conjunction {
    pub fn of_test(query: &Query) -> Self {
        let mut all = Self::default();
        all.push(query.clone(), &Source::Test);
        all
    }

    pub fn of_offer(rules: &Rules, offer: &Offer) -> Self {
        let mut all = Self::default();
        offer.shape.guards.iter().for_each(|guard| all.push(Query::clone(guard), &Source::Test));
        offer.shape.calls.iter().for_each(|call| all.push_call(rules, call.op, &call.args, call.span));
        all
    }

    fn push_call(&mut self, rules: &Rules, op: OpId, args: &[Value], span: Span) {
        let declared = rules.world.operator(op);
        for (&arg, &param) in args.iter().zip(&declared.params) {
            if arg.as_variable().is_some_and(|id| rules.world.model.variables[id as usize].name == "_") {
                self.aliases.insert(arg, Value::variable(param));
            }
        }
        for formula in &declared.preconditions {
            self.push(
                rules.compiler().hopeful().instance(formula, true, &declared.params, args),
                &Source::Precondition(op),
            );
        }
        self.parts.push(Conjunct {
            query: rules.offered_instance(op, args),
            source: Source::Offered(op, args.into(), span),
        });
    }

    /// Adds what the partners that a call cannot do without need in their turn.
    fn push_partners(&mut self, rules: &Rules, op: OpId, args: &[Value], allowed: &[OpId]) {
        let declared = rules.world.operator(op);
        let mut exact = Self::default();
        for formula in &declared.preconditions {
            exact.push(
                rules.compiler().instance(formula, true, &declared.params, args),
                &Source::Precondition(op),
            );
        }
        for part in exact.parts {
            match &part.query.kind {
                Kind::Does { op, args, .. } if allowed.contains(op) => {
                    self.push_call(rules, *op, args, part.query.span)
                }
                Kind::Does { .. } => self.parts.push(part),
                _ => {}
            }
        }
    }

    fn push(&mut self, query: Query, source: &Source) {
        match query.kind {
            Kind::And(parts) => parts.into_iter().for_each(|part| self.push(part, source)),
            Kind::Exists(variables, body)
                if variables.iter().all(|variable| !self.lifted.contains(variable)) =>
            {
                self.lifted.extend(variables);
                self.push(*body, source);
            }
            kind => self.parts.push(Conjunct { query: Query { kind, ..query }, source: source.clone() }),
        }
    }
}

pub struct Inquiry<'a> {
    pub rules: &'a Rules,
    pub namer: &'a Namer<'a>,
    pub scenes: &'a [Scene],
    /// The actions that the facility may use to change things, or `None` in the recipe's turn.
    pub allowed: Option<Vec<OpId>>,
}

impl Inquiry<'_> {
    fn can_hold(&self, parts: &[Conjunct]) -> bool {
        self.scenes.iter().any(|scene| {
            scene.eval(self.rules).solve_all(&mut parts.iter().map(|part| &part.query), &mut |_| true)
        })
    }

    /// Whether the tests alone can pass, so that the branch is one that the program would take.
    pub fn is_open(&self, all: &Conjunction) -> bool {
        self.can_hold(
            &all.parts.iter().filter(|part| matches!(part.source, Source::Test)).cloned().collect::<Vec<_>>(),
        )
    }

    /// A smallest set of parts that hold in no scene, the most telling last. What resources offer
    /// is taken for granted, and so comes first, unless it is itself what fails.
    fn core(&self, all: &Conjunction) -> Option<Vec<Conjunct>> {
        if let Some(unoffered) =
            all.parts.iter().find(|part| part.is_offer() && !self.can_hold(std::slice::from_ref(part)))
        {
            return Some(vec![unoffered.clone()]);
        }
        let mut core = Some(all.parts.clone()).filter(|parts| !self.can_hold(parts))?;
        let mut at = 0;
        while at < core.len() && self.rules.world.meter.check().is_ok() {
            let part = core.remove(at);
            if part.is_offer() || self.can_hold(&core) {
                core.insert(at, part);
                at += 1;
            }
        }
        // A static is a fact about the plant, and a fact about a part is what a step was meant to change.
        core.sort_by_key(|part| match (&part.query.kind, &part.source) {
            (_, Source::Offered(..)) => 0,
            (Kind::Same(..), _) => 1,
            (Kind::Fact { table: Table::Static, .. }, _) => 5,
            (Kind::Fact { predicate, .. }, _) => {
                let world = &self.rules.world;
                2 + u8::from(world.predicate(*predicate).sorts.iter().any(|&sort| world.sort(sort).open))
            }
            _ => 4,
        });
        Some(core)
    }

    /// The values of the variables that these parts leave only one value for.
    fn forced(&self, parts: &[Conjunct]) -> Renaming {
        let mut values: Vec<(Value, Option<Value>)> = Vec::new();
        for scene in self.scenes {
            scene.eval(self.rules).solve_all(&mut parts.iter().map(|part| &part.query), &mut |eval| {
                for variable in parts.iter().flat_map(|part| &part.query.free).map(|&id| Value::variable(id))
                {
                    let value = Some(eval.value(variable)).filter(|&value| value != Value::UNBOUND);
                    match values.iter_mut().find(|known| known.0 == variable) {
                        Some(known) => known.1 = known.1.filter(|_| known.1 == value),
                        None => values.push((variable, value)),
                    }
                }
                values.iter().all(|known| known.1.is_none())
            });
        }
        values.into_iter().filter_map(|(variable, value)| Some((variable, value?))).collect()
    }

    /// Why a conjunction holds in no scene, or `None` if it holds in one.
    pub(super) fn why_not(&self, all: &Conjunction) -> Option<Finding> {
        self.descend(all, &[])
    }

    fn descend(&self, all: &Conjunction, above: &[Span]) -> Option<Finding> {
        let world = &*self.rules.world;
        let mut given = self.core(all)?;
        let last = given.pop().filter(|last| above.len() <= DEEPEST && !above.contains(&last.query.span))?;
        let forced = self.forced(&given);
        given.retain(|part| !part.is_offer());
        let mut printer = Printer::new(self.namer);
        printer.values = all.aliases.clone();
        forced.pairs().iter().for_each(|&(variable, value)| printer.values.insert(variable, value));
        let subject = match &last.source {
            Source::Offered(op, args, span) => {
                let call = quoted(printer.atom(&world.operator(*op).name, args));
                return Some(Finding::new(
                    world,
                    CauseKind::NotOffered,
                    format!("no resource offers {call}"),
                    *span,
                ));
            }
            Source::Precondition(op) => quoted(&world.operator(*op).name),
            Source::Test if self.allowed.is_none() => "a test in the recipe".to_owned(),
            Source::Test => "a test in the mapping".to_owned(),
        };
        printer.introduce(&[&last].into_iter().chain(&given).map(|part| &part.query).collect::<Vec<_>>());
        let needs = format!("{subject} needs {}", quoted(printer.query(&last.query)));
        let listed = |parts: &[Conjunct]| {
            list(&parts.iter().map(|part| quoted(printer.query(&part.query))).collect::<Vec<_>>(), "and")
        };
        let is_open = |id: &VarId| forced.get(Value::variable(*id)).is_none();
        // Whether the others matter only by fixing variables of the last, which then fails by itself.
        let is_settled = given.iter().all(|part| {
            let mut shared = part.query.free.iter().filter(|id| last.query.free.contains(id)).peekable();
            shared.peek().is_some() && !shared.any(is_open)
        });
        if !is_settled {
            given.retain(|part| part.query.free.is_empty() || part.query.free.iter().any(is_open));
            let clause = format!("{needs}, which never holds together with {}", listed(&given));
            return Some(Finding::new(world, CauseKind::Condition, clause, last.query.span));
        }
        let open = last.query.free.iter().filter(|id| is_open(id));
        let open = open.map(|&id| printer.value(Value::variable(id)));
        let open: Vec<_> = open.filter(|name| name != "_").map(quoted).collect();
        let fails = match &last.query.kind {
            Kind::Does { .. } => "which the mapping does not allow".to_owned(),
            _ if !open.is_empty() => format!("which holds for no {}", list(&open, "or")),
            Kind::Not(body) if matches!(body.kind, Kind::Fact { .. }) => {
                format!("but {} is true", quoted(printer.query(body)))
            }
            _ => "which does not hold".to_owned(),
        };
        let since = if given.is_empty() { String::new() } else { format!(", given {}", listed(&given)) };
        let mut finding =
            Finding::new(world, CauseKind::Condition, format!("{needs}, {fails}{since}"), last.query.span);
        let above = [above, &[last.query.span]].concat();
        if let Some((deeper, is_allowed)) = self.why_unchanged(&last.query, &forced, &above) {
            let link = if is_allowed { "and for that".to_owned() } else { format!("{fails}, and") };
            // The middle of a long chain is left to the list of causes.
            let mut links = [", which comes down to this: ", ", and for that "].into_iter();
            let root = links
                .find_map(|link| deeper.gist.split_once(link))
                .filter(|_| is_allowed)
                .map(|(_, root)| root);
            finding.gist = match root {
                Some(root) => format!("{needs}, which comes down to this: {root}"),
                None => format!("{needs}, {link} {}", deeper.gist),
            };
            finding.causes.extend(deeper.causes);
        }
        Some(finding)
    }

    /// Why no action makes a literal true. The flag says whether one may be tried at all.
    fn why_unchanged(&self, literal: &Query, forced: &Renaming, above: &[Span]) -> Option<(Finding, bool)> {
        if let Kind::Or(ways) = &literal.kind {
            return ways
                .iter()
                .filter_map(|way| self.why_unchanged(way, forced, above))
                .find(|(_, is_allowed)| *is_allowed);
        }
        let (fact, add) =
            if let Kind::Not(body) = &literal.kind { (&**body, false) } else { (literal, true) };
        let fact = if let Kind::Exists(_, body) = &fact.kind { body } else { fact };
        let Kind::Fact { table: Table::Facility, predicate, ref args, .. } = fact.kind else { return None };
        let args = &args.iter().map(|&arg| forced.apply(arg)).collect::<Args>();
        let allowed = self.allowed.as_ref()?;
        let (rules, world) = (self.rules, &*self.rules.world);
        let declared = world.predicate(predicate);
        if declared.next.is_some() {
            return None;
        }
        let effects = rules.writers[predicate as usize]
            .iter()
            .map(|&(op, index)| (op, &rules.operator(op).effects[index]));
        let clash = |(&one, &other): (&Value, &Value)| {
            one != other && one.as_variable().is_none() && other.as_variable().is_none()
        };
        let effects: Vec<_> = effects
            .filter(|(_, effect)| effect.add == add && !effect.args.iter().zip(args).any(clash))
            .collect();
        let change = if add { "true" } else { "false" };
        let Some(&(op, effect)) = effects.iter().find(|(op, _)| allowed.contains(op)) else {
            let mut names: Vec<_> = effects.iter().map(|(op, _)| quoted(&world.operator(*op).name)).collect();
            names.dedup();
            let fluent = quoted(&declared.name);
            let (gist, clause, span) = match effects.first() {
                None => (
                    format!("no action makes {fluent} {change}"),
                    format!("no action makes {fluent} {change}"),
                    declared.span,
                ),
                Some((_, effect)) => (
                    format!("the mapping allows no action that makes {fluent} {change}"),
                    format!(
                        "only {} can make {fluent} {change}, and the mapping does not allow that here",
                        list(&names, "or")
                    ),
                    effect.span,
                ),
            };
            return Some((
                Finding { gist, causes: vec![cause(world, CauseKind::Condition, &clause, span)] },
                false,
            ));
        };
        let known = effect.args.iter().zip(args).filter(|(_, arg)| arg.as_variable().is_none());
        let values: Renaming = known.map(|(&own, &arg)| (own, arg)).collect();
        let params: Args =
            world.operator(op).params.iter().map(|&param| values.apply(Value::variable(param))).collect();
        let mut all = Conjunction::default();
        all.push_call(rules, op, &params, world.operator(op).span);
        all.push_partners(rules, op, &params, allowed);
        Some((self.descend(&all, above)?, true))
    }
}
