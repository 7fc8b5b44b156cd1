//! Conditions, written as the language writes them.

use super::Namer;
use super::variables::{Variables, WILDCARD};
use crate::model::ir::{Builtin, PredId, Relation, VarId};
use crate::semantics::{Counted, Kind, Query, Renaming, Value};
use std::cell::RefCell;

/// Longer programs are cut, since a recipe may run to thousands of tasks.
const LONGEST: usize = 240;

/// `a`, `a and b`, `a, b and c`; more than five are counted.
pub fn list(items: &[String], word: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > 5 => format!("{} {word} {} more", items[..4].join(", "), items.len() - 4),
        [most @ .., last] => format!("{} {word} {last}", most.join(", ")),
    }
}

/// Prints what is read together: in all of it, a name stands for one variable or one object.
pub struct Printer<'a> {
    pub(super) namer: &'a Namer<'a>,
    /// Values to show in place of free variables, or other variables to name them after.
    pub values: Renaming,
    pub(super) variables: RefCell<Variables>,
}

/// Text with the operator at its top, which decides whether it needs brackets.
pub(super) type Piece = (String, &'static str);

/// Marks an `N of` that is a `||` of its own. Only as a branch of a `dispatch` does it need brackets.
pub(super) const COPIES: &str = " of ";

pub(super) fn joined(parts: impl Iterator<Item = Piece>, operator: &'static str) -> Piece {
    let mut text = String::new();
    for (part, own) in parts {
        text += if text.is_empty() { "" } else { operator };
        text += &if own == operator { part } else { bracketed((part, own)) };
        if text.len() > LONGEST {
            break;
        }
    }
    (text, operator)
}

pub(super) fn bracketed((text, operator): Piece) -> String {
    if operator.is_empty() || operator == COPIES { text } else { format!("({text})") }
}

/// Whether a variable stands just once among an atom's arguments.
fn stands_once(variable: VarId, args: &[Value]) -> bool {
    args.iter().filter(|&&arg| arg == Value::variable(variable)).count() == 1
}

/// The arguments of a query that is a single atom.
fn lone_args(query: &Query) -> &[Value] {
    match &query.kind {
        Kind::Fact { args, .. } | Kind::Does { args, .. } | Kind::Performs { args, .. } => args,
        _ => &[],
    }
}

pub(super) fn cut(text: String) -> String {
    if text.chars().count() <= LONGEST { text } else { text.chars().take(LONGEST).chain(['…']).collect() }
}

impl<'a> Printer<'a> {
    pub fn new(namer: &'a Namer<'a>) -> Self {
        Self { namer, values: Renaming::default(), variables: RefCell::default() }
    }

    /// One that leaves variables as they are written, for text that is compared and not shown.
    #[cfg(feature = "playground")]
    pub fn as_written(namer: &'a Namer<'a>) -> Self {
        let printer = Self::new(namer);
        printer.variables.borrow_mut().keeps_clashes = true;
        printer
    }

    pub fn value(&self, value: Value) -> String {
        self.name(value, true)
    }

    fn name(&self, value: Value, is_lone: bool) -> String {
        let Some(variable) = value.as_variable() else { return self.namer.value(self.values.apply(value)) };
        let mut variables = self.variables.borrow_mut();
        let shown = self.values.apply(value);
        match (variables.bound_name(variable), shown.as_variable()) {
            (Some(name), _) => name.to_owned(),
            (None, Some(written)) => variables.free_name(self.namer, variable, written, is_lone),
            (None, None) => self.namer.value(shown),
        }
    }

    /// Names the free variables of queries that are about to be printed. The first keep their own names.
    pub fn introduce(&self, queries: &[&Query]) {
        for query in queries {
            for &variable in &query.free {
                let is_shared = queries.iter().filter(|other| other.free.contains(&variable)).count() > 1;
                // An object gets its number when it is shown, not before.
                if self.values.apply(Value::variable(variable)).as_variable().is_some() {
                    self.name(
                        Value::variable(variable),
                        !is_shared && stands_once(variable, lone_args(query)),
                    );
                }
            }
        }
    }

    pub fn atom(&self, name: &str, args: &[Value]) -> String {
        crate::report::Call::new(name, args.iter().map(|&arg| self.value(arg))).to_string()
    }

    /// A function's fact reads `at(p) = r`, unless it has a `_`, which cannot stand in that form.
    fn fact(&self, predicate: PredId, args: &[Value]) -> String {
        let Some(declared) = self.namer.world.model.predicates.get(predicate) else {
            return self.atom("offered", args);
        };
        let mut names: Vec<_> = args.iter().map(|&arg| self.value(arg)).collect();
        let is_equation = declared.is_function
            && names.len() == declared.sorts.len()
            && names.iter().all(|name| name != WILDCARD);
        let value = names.pop_if(|_| is_equation);
        let atom = crate::report::Call::new(&declared.name, names);
        value.map_or_else(|| atom.to_string(), |value| format!("{atom} = {value}"))
    }

    /// Prints a body under binders, and lists those that need saying. `atom` has its arguments if it is one.
    pub(super) fn under(
        &self,
        binders: &[VarId],
        atom: &[Value],
        body: impl FnOnce() -> Piece,
    ) -> (String, Piece) {
        let bind = |&variable: &VarId| {
            self.variables.borrow_mut().bind(self.namer, variable, stands_once(variable, atom))
        };
        let names: Vec<_> = binders.iter().map(bind).filter(|name| name != WILDCARD).collect();
        let body = body();
        self.variables.borrow_mut().unbind(binders.len());
        (names.join(", "), body)
    }

    pub fn query(&self, query: &Query) -> String {
        self.introduce(&[query]);
        cut(self.query_piece(query).0)
    }

    pub(super) fn query_piece(&self, query: &Query) -> Piece {
        let world = self.namer.world;
        let parts = query.kind.parts().iter().map(|part| self.query_piece(part));
        let text = match &query.kind {
            Kind::Bool(value) => value.to_string(),
            Kind::Fact { predicate, args, .. } => self.fact(*predicate, args),
            Kind::Does { op, args, .. } | Kind::Performs { op, args } => {
                format!("does {}", self.atom(&world.operator(*op).name, args))
            }
            Kind::Flag(Builtin::RecipeTurn) => "recipe_turn".to_owned(),
            Kind::Flag(Builtin::FacilityTurn) => "facility_turn".to_owned(),
            Kind::Flag(Builtin::RecipeFinal) => "recipe_final".to_owned(),
            Kind::Flag(Builtin::FacilityFinal) => "facility_final".to_owned(),
            Kind::Same(left, right) => format!("{} = {}", self.value(*left), self.value(*right)),
            Kind::Compare(terms, relation) => self.comparison(&[], terms, *relation),
            Kind::Count { counts, terms, relation, .. } => self.comparison(counts, terms, *relation),
            Kind::New(object) => format!("new {}", self.value(*object)),
            Kind::Not(body) => match &body.kind {
                Kind::Same(left, right) => format!("{} != {}", self.value(*left), self.value(*right)),
                Kind::Compare(terms, Relation::Equal) => self.comparison(&[], terms, Relation::NotEqual),
                _ => format!("not {}", bracketed(self.query_piece(body))),
            },
            Kind::And(_) => return joined(parts, " and "),
            Kind::Or(_) => return joined(parts, " or "),
            Kind::Iff { .. } => return joined(parts.map(|part| (bracketed(part), "")), " <-> "),
            Kind::Exists(variables, body) => return self.exists(variables, body),
        };
        (text, "")
    }

    fn exists(&self, variables: &[VarId], body: &Query) -> Piece {
        let definitions = self.definitions(variables, body.conjuncts());
        let binders: Vec<_> = variables.iter().copied().filter(|&own| !definitions.has(own)).collect();
        let body = self.under(&binders, lone_args(body), || {
            self.with_values(&definitions, || {
                let mut parts = self.existence(&definitions);
                match definitions.others[..] {
                    [] if parts.len() == 1 => parts.remove(0),
                    [only] if parts.is_empty() => self.query_piece(only),
                    _ => {
                        let others = definitions.others.iter().map(|part| self.query_piece(part));
                        joined(parts.into_iter().chain(others), " and ")
                    }
                }
            })
        });
        match body {
            (binders, body) if binders.is_empty() => body,
            (binders, (body, _)) => (format!("exists {binders}. {body}"), "."),
        }
    }

    fn comparison(&self, counts: &[(bool, Counted)], terms: &[(bool, Value)], relation: Relation) -> String {
        let count = |(minus, counted): &(bool, Counted)| {
            let name = &self.namer.world.predicate(counted.predicate).name;
            (*minus, format!("count({})", self.atom(name, &counted.args)))
        };
        let signed = |terms: &[(bool, Value)]| -> Vec<_> {
            counts
                .iter()
                .map(count)
                .chain(terms.iter().map(|&(minus, term)| (minus, self.value(term))))
                .collect()
        };
        if let ([(false, new), rest @ ..], Relation::Equal) = (terms, relation)
            && new.as_variable().is_some_and(|own| self.namer.world.model.variables[own].is_new_value())
        {
            // A `set` reads as it was written. Its terms have changed sides.
            let sum: String = signed(rest)
                .iter()
                .map(|(added, text)| format!(" {} {text}", if *added { '+' } else { '-' }))
                .collect();
            let sum = sum.strip_prefix(" + ").map_or_else(|| format!("0{sum}"), str::to_owned);
            return format!("{} = {sum}", self.value(*new));
        }
        let signed = signed(terms);
        let side = |right: bool| {
            let own: Vec<_> = signed.iter().filter(|own| own.0 == right).map(|own| own.1.as_str()).collect();
            if own.is_empty() { "0".to_owned() } else { own.join(" + ") }
        };
        let sign = match relation {
            Relation::Equal => "=",
            Relation::NotEqual => "!=",
            Relation::Less => "<",
            Relation::LessOrEqual => "<=",
            Relation::Greater => ">",
            Relation::GreaterOrEqual => ">=",
        };
        format!("{} {sign} {}", side(false), side(true))
    }
}
