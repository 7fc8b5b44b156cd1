//! Finds the few conditions of a step that never hold together, and puts them into words.

use super::conjunction::{Conjunct, Conjunction, Source};
use super::regression::Unchanged;
use super::{Finding, quoted};
use crate::describe::{Namer, Printer, list};
use crate::model::ir::{OpId, VarId};
use crate::report::CauseKind;
use crate::semantics::{Eval, FactId, Kind, Query, Renaming, Rules, State, Table, Value};
use crate::source::Span;

/// How many actions back a failed condition is traced.
const DEEPEST: usize = 4;

/// A state, or a summary of many: the facts that may hold, and those that are sure to.
pub struct FactBounds {
    pub state: State,
    pub may: Vec<FactId>,
    pub must: Vec<FactId>,
}

impl FactBounds {
    pub fn exactly(rules: &Rules, state: State) -> Self {
        let facts = rules.world.facts(state.facts);
        Self { state, may: facts.to_vec(), must: facts.to_vec() }
    }

    pub fn eval<'a>(&'a self, rules: &'a Rules) -> Eval<'a> {
        Eval::new(rules, &self.state).between(&self.must, &self.may)
    }
}

/// The question why something holds in none of some cases.
pub struct Inquiry<'a> {
    pub rules: &'a Rules,
    pub namer: &'a Namer<'a>,
    pub cases: &'a [FactBounds],
    /// The actions that the facility may use to change things, or `None` in the recipe's turn.
    pub allowed: Option<&'a [OpId]>,
}

impl Inquiry<'_> {
    fn can_hold(&self, parts: &[Conjunct]) -> bool {
        self.cases.iter().any(|case| {
            case.eval(self.rules).solve_all(&mut parts.iter().map(|part| &part.query), &mut |_| true)
        })
    }

    /// Whether the tests alone can pass, so that the branch is one that the program would take.
    pub fn passes_tests(&self, all: &Conjunction) -> bool {
        self.can_hold(
            &all.parts.iter().filter(|part| matches!(part.source, Source::Test)).cloned().collect::<Vec<_>>(),
        )
    }

    /// A minimal unsatisfiable core, found by deletion: a part is dropped if the rest still hold in no
    /// case. The most telling part comes last. What resources offer is taken for granted, and so comes
    /// first, unless it is itself what fails.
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
        for case in self.cases {
            case.eval(self.rules).solve_all(&mut parts.iter().map(|part| &part.query), &mut |eval| {
                for variable in parts.iter().flat_map(|part| &part.query.free).map(|&id| Value::variable(id))
                {
                    let value = Some(eval.value(variable)).filter(|&value| value != Value::WILDCARD);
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

    /// Why a conjunction holds in no case, or `None` if it holds in one.
    pub(super) fn why_not(&self, all: &Conjunction) -> Option<Finding> {
        self.descend(all, &[])
    }

    /// `above` has the conditions that led here, so that none is traced twice.
    pub(super) fn descend(&self, all: &Conjunction, above: &[Span]) -> Option<Finding> {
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
        let fails = failure(&printer, &last.query, last.query.free.iter().copied().filter(is_open));
        let since = if given.is_empty() { String::new() } else { format!(", given {}", listed(&given)) };
        let mut finding =
            Finding::new(world, CauseKind::Condition, format!("{needs}, {fails}{since}"), last.query.span);
        let above = [above, &[last.query.span]].concat();
        if let Some(unchanged) = self.why_unchanged(&last.query, &forced, &above) {
            let deeper;
            (finding.gist, deeper) = match unchanged {
                Unchanged::NoAction(deeper) => (format!("{needs}, {fails}, and {}", deeper.gist), deeper),
                Unchanged::ActionBlocked(deeper) => (chain(&needs, &deeper.gist), deeper),
            };
            finding.causes.extend(deeper.causes);
        }
        Some(finding)
    }
}

/// How a condition fails by itself. `open` are its variables that have no one value.
fn failure(printer: &Printer, query: &Query, open: impl Iterator<Item = VarId>) -> String {
    let open = open.map(|id| printer.value(Value::variable(id)));
    let open: Vec<_> = open.filter(|name| name != "_").map(quoted).collect();
    match &query.kind {
        Kind::Does { .. } => "which the mapping does not allow".to_owned(),
        _ if !open.is_empty() => format!("which holds for no {}", list(&open, "or")),
        Kind::Not(body) if matches!(body.kind, Kind::Fact { .. }) => {
            format!("but {} is true", quoted(printer.query(body)))
        }
        _ => "which does not hold".to_owned(),
    }
}

/// Joins a need to the reason why it cannot be met. The middle of a long chain is left to the list of causes.
fn chain(needs: &str, reason: &str) -> String {
    const LONG: &str = ", which comes down to this: ";
    const SHORT: &str = ", and for that ";
    match [LONG, SHORT].into_iter().find_map(|link| reason.split_once(link)) {
        Some((_, root)) => format!("{needs}{LONG}{root}"),
        None => format!("{needs}{SHORT}{reason}"),
    }
}
