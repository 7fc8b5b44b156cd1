//! Remaining programs and conditions, written as the language writes them.

use super::Namer;
use super::variables::{Variables, WILDCARD};
use crate::model::ir::{Builtin, Relation, VarId};
use crate::semantics::{
    Compiler, Counted, Kind, Node, NodeId, Projection, Query, Remainder, RemainderId, Renaming, Value,
};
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
    namer: &'a Namer<'a>,
    /// Values to show in place of free variables, or other variables to name them after.
    pub values: Renaming,
    variables: RefCell<Variables>,
}

/// Text with the operator at its top, which decides whether it needs brackets.
type Piece = (String, &'static str);

fn joined(parts: impl Iterator<Item = Piece>, operator: &'static str) -> Piece {
    let mut text = String::new();
    for (part, own) in parts {
        text += if text.is_empty() { "" } else { operator };
        text += &if own.is_empty() || own == operator { part } else { format!("({part})") };
        if text.len() > LONGEST {
            break;
        }
    }
    (text, operator)
}

fn block(head: &str, (body, _): Piece) -> Piece {
    (format!("{head} {{ {body} }}"), "")
}

fn bracketed((text, operator): Piece) -> String {
    if operator.is_empty() { text } else { format!("({text})") }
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

fn cut(text: String) -> String {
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

    /// Prints a body under binders, and lists those that need saying. `atom` has its arguments if it is one.
    fn under(&self, binders: &[VarId], atom: &[Value], body: impl FnOnce() -> Piece) -> (String, Piece) {
        let bind = |&variable: &VarId| {
            self.variables.borrow_mut().bind(self.namer, variable, stands_once(variable, atom))
        };
        let names: Vec<_> = binders.iter().map(bind).filter(|name| name != WILDCARD).collect();
        let body = body();
        self.variables.borrow_mut().unbind(binders.len());
        (names.join(", "), body)
    }

    pub fn remainder(&self, id: RemainderId) -> String {
        cut(self.remainder_piece(id).0)
    }

    fn remainder_piece(&self, id: RemainderId) -> Piece {
        let world = self.namer.world;
        let parts = world.parts(id).iter().map(|part| self.remainder_piece(*part));
        match world.remainder(id) {
            Remainder::Done => ("skip".to_owned(), ""),
            Remainder::At(node, values) => self.node(node, &world.scope(node, values)),
            Remainder::Then(..) => joined(parts, "; "),
            Remainder::Interleave(_) => joined(parts, " || "),
            Remainder::Dispatch(_) => block("dispatch", joined(parts, " || ")),
            Remainder::Copies(count, _) => block(&format!("{count} of"), joined(parts, "")),
            Remainder::Together(_) => joined(parts, " ||| "),
            Remainder::Choice([]) => ("test false".to_owned(), ""),
            Remainder::Choice(_) => joined(parts, " | "),
        }
    }

    fn node(&self, node: NodeId, scope: &dyn Fn(VarId) -> Value) -> Piece {
        let world = self.namer.world;
        let all =
            |parts: &[NodeId], operator| joined(parts.iter().map(|&part| self.node(part, scope)), operator);
        let text = match &world.programs.get(node).node {
            Node::Skip => "skip".to_owned(),
            Node::Nop => "nop".to_owned(),
            Node::Call(op, args) => {
                let args: Vec<_> = args.iter().map(|&arg| arg.as_variable().map_or(arg, scope)).collect();
                self.atom(&world.operator(*op).name, &args)
            }
            Node::Any(ops) => {
                format!(
                    "any({})",
                    ops.iter().map(|&op| world.operator(op).name.as_str()).collect::<Vec<_>>().join(", ")
                )
            }
            Node::Test(formula, holds) => {
                let projection = Projection::default();
                let query =
                    Compiler::new(world, &projection).as_written().within(scope).query(formula, *holds);
                format!("test {}", cut(self.query_piece(&query).0))
            }
            Node::Then(..) => {
                let split = |node| match world.programs.get(node).node {
                    Node::Then(first, rest) => (first, Some(rest)),
                    _ => (node, None),
                };
                let items = std::iter::successors(Some(split(node)), |(_, rest)| rest.map(split));
                return joined(items.map(|(item, _)| self.node(item, scope)), "; ");
            }
            Node::Choice(parts) => return all(parts, " | "),
            Node::Interleave(parts) => return all(parts, " || "),
            Node::Dispatch(parts) => return block("dispatch", all(parts, " || ")),
            Node::Copies(count, body) => return block(&format!("{count} of"), self.node(*body, scope)),
            Node::Together(parts) => return all(parts, " ||| "),
            Node::Pick(pick, body) => {
                let call =
                    if let Node::Call(_, args) = &world.programs.get(*body).node { &args[..] } else { &[] };
                match self.under(&pick.variables, call, || self.node(*body, scope)) {
                    (binders, body) if binders.is_empty() => return body,
                    (binders, body) => {
                        return block(
                            &format!("pick {}{binders}", if pick.is_new { "new " } else { "" }),
                            body,
                        );
                    }
                }
            }
            Node::Star(body) => format!("{}*", bracketed(self.node(*body, scope))),
        };
        (text, "")
    }

    pub fn query(&self, query: &Query) -> String {
        self.introduce(&[query]);
        cut(self.query_piece(query).0)
    }

    fn query_piece(&self, query: &Query) -> Piece {
        let world = self.namer.world;
        let parts = query.kind.parts().iter().map(|part| self.query_piece(part));
        let text = match &query.kind {
            Kind::Bool(value) => value.to_string(),
            Kind::Fact { predicate, args, .. } => self.atom(
                world.model.predicates.get(*predicate).map_or("offered", |declared| &declared.name),
                args,
            ),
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
            Kind::Exists(variables, body) => {
                return match self.under(variables, lone_args(body), || self.query_piece(body)) {
                    (binders, body) if binders.is_empty() => body,
                    (binders, (body, _)) => (format!("exists {binders}. {body}"), "."),
                };
            }
        };
        (text, "")
    }

    fn comparison(&self, counts: &[(bool, Counted)], terms: &[(bool, Value)], relation: Relation) -> String {
        let side = |right: bool| {
            let count = |(_, counted): &(bool, Counted)| {
                format!(
                    "count({})",
                    self.atom(&self.namer.world.predicate(counted.predicate).name, &counted.args)
                )
            };
            let counts = counts.iter().filter(|own| own.0 == right).map(count);
            let own: Vec<_> = counts
                .chain(terms.iter().filter(|term| term.0 == right).map(|term| self.value(term.1)))
                .collect();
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
