//! Remaining programs and conditions, written as the language writes them.

use super::Namer;
use crate::model::ir::{Builtin, Relation, VarId};
use crate::semantics::{Compiler, Kind, Lens, Node, NodeId, Query, Renaming, Term, TermId, Value};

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

pub struct Printer<'a> {
    namer: &'a Namer<'a>,
    /// Values to show in place of variables.
    pub values: Renaming,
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

fn bracketed((text, operator): Piece) -> String {
    if operator.is_empty() { text } else { format!("({text})") }
}

fn cut(text: String) -> String {
    if text.chars().count() <= LONGEST { text } else { text.chars().take(LONGEST).chain(['…']).collect() }
}

impl<'a> Printer<'a> {
    pub fn new(namer: &'a Namer<'a>) -> Self {
        Self { namer, values: Renaming::default() }
    }

    fn value(&self, value: Value) -> String {
        self.namer.value(self.values.apply(value))
    }

    pub fn atom(&self, name: &str, args: &[Value]) -> String {
        crate::report::Call::new(name, args.iter().map(|&arg| self.value(arg))).to_string()
    }

    /// The variables that have names of their own.
    fn binders(&self, variables: &[VarId]) -> String {
        let names = variables.iter().map(|&variable| self.namer.value(Value::variable(variable)));
        names.filter(|name| name != "_").collect::<Vec<_>>().join(", ")
    }

    pub fn term(&self, term: TermId) -> String {
        cut(self.term_piece(term).0)
    }

    fn term_piece(&self, term: TermId) -> Piece {
        let world = self.namer.world;
        let parts = world.parts(term).iter().map(|part| self.term_piece(part.0));
        match world.term(term) {
            Term::Done => ("skip".to_owned(), ""),
            Term::At(node, values) => self.node(node, &world.scope(node, values)),
            Term::Then(..) => joined(parts, "; "),
            Term::Interleave(_) => joined(parts, " || "),
            Term::Together(_) => joined(parts, " ||| "),
            Term::Choice([]) => ("test false".to_owned(), ""),
            Term::Choice(_) => joined(parts, " | "),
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
                let lens = Lens::default();
                format!(
                    "test {}",
                    self.query(
                        &Compiler::new(world, &lens).as_written().within(scope).query(formula, *holds)
                    )
                )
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
            Node::Together(parts) => return all(parts, " ||| "),
            Node::Pick(variables, body) => match self.binders(variables).as_str() {
                "" => return self.node(*body, scope),
                binders => format!("pick {binders} {{ {} }}", self.node(*body, scope).0),
            },
            Node::Star(body) => format!("{}*", bracketed(self.node(*body, scope))),
        };
        (text, "")
    }

    pub fn query(&self, query: &Query) -> String {
        cut(self.query_piece(query).0)
    }

    fn query_piece(&self, query: &Query) -> Piece {
        let world = self.namer.world;
        let parts = query.kind.parts().iter().map(|part| self.query_piece(part));
        let text = match &query.kind {
            Kind::Bool(value) => value.to_string(),
            Kind::Fact { predicate, args, .. } => self.atom(
                world.model.predicates.get(*predicate as usize).map_or("offered", |declared| &declared.name),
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
            Kind::Compare(terms, relation) => self.comparison(terms, *relation),
            Kind::Not(body) => match &body.kind {
                Kind::Same(left, right) => format!("{} != {}", self.value(*left), self.value(*right)),
                Kind::Compare(terms, Relation::Equal) => self.comparison(terms, Relation::NotEqual),
                _ => format!("not {}", bracketed(self.query_piece(body))),
            },
            Kind::And(_) => return joined(parts, " and "),
            Kind::Or(_) => return joined(parts, " or "),
            Kind::Iff { .. } => return joined(parts.map(|part| (bracketed(part), "")), " <-> "),
            Kind::Exists(variables, body) => match self.binders(variables).as_str() {
                "" => return self.query_piece(body),
                binders => return (format!("exists {binders}. {}", self.query_piece(body).0), "."),
            },
        };
        (text, "")
    }

    fn comparison(&self, terms: &[(bool, Value)], relation: Relation) -> String {
        let side = |right: bool| {
            let own: Vec<_> =
                terms.iter().filter(|term| term.0 == right).map(|term| self.value(term.1)).collect();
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
