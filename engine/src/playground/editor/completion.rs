//! What may be written at the cursor.

use super::context::{Context, Mode};
use super::document::{Document, class_of};
use super::{Completion, TokenClass, keywords};
use crate::model::ir::{PredicateKind, RESOURCE_SORT, SortId};
use crate::model::place::Place;
use crate::model::symbols::{Meaning, Namespace, Symbol};
use crate::syntax::lexer::normalize;
use crate::syntax::token::{KEYWORDS, Kind, Token};

pub(super) fn at(document: &Document, byte: u32) -> Vec<Completion> {
    let in_comment = document.comments.iter().any(|comment| {
        let is_closed = document.slice(comment.start, comment.end).ends_with("*/");
        comment.start < byte && (byte < comment.end || (byte == comment.end && !is_closed))
    });
    if in_comment {
        return Vec::new();
    }
    // The word being typed is not yet what it looks like.
    let is_before = |token: &&Token| {
        let is_word = token.kind == Kind::Name || token.kind.is_keyword();
        token.kind != Kind::End && (token.end < byte || (token.end == byte && !is_word))
    };
    let context = Context::after(&document.tokens[..document.tokens.iter().take_while(is_before).count()]);
    let mut offer = Offer { document, context: &context, completions: Vec::new() };
    offer.all();
    offer.completions
}

struct Offer<'d, 'a> {
    document: &'d Document<'a>,
    context: &'d Context,
    completions: Vec<Completion>,
}

impl Offer<'_, '_> {
    fn all(&mut self) {
        use Kind::{
            CloseBrace, CloseParen, End, False, Name, Nop, Number, Numeral, SelfResource, Skip, Star, True,
        };
        let context = self.context;
        let innermost = context
            .brackets
            .iter()
            .rev()
            .find(|bracket| bracket.owner.is_some() || context.mode != Mode::Facts);
        let ends_something = matches!(
            context.previous,
            Name | Numeral
                | Number
                | SelfResource
                | True
                | False
                | Nop
                | Skip
                | Star
                | CloseParen
                | CloseBrace
                | End
        );
        match (context.previous, context.mode, innermost.and_then(|bracket| Some((bracket.owner?, bracket.argument)))) {
            (Kind::Colon, ..) => self.symbols(Namespace::Sorts, |_| true),
            (_, Mode::Binder, _) => {}
            (_, Mode::Head, Some(_)) if context.keyword == Kind::Map => {}
            (_, Mode::Head, Some(_)) => self.symbols(Namespace::Sorts, |_| true),
            (_, _, Some((owner, _))) if owner.kind == Kind::Any => self.symbols(Namespace::Actions, is_operator),
            (_, _, Some((owner, position))) => self.terms(self.argument_sort(owner, position)),
            _ if ends_something => self.continuations(),
            (Kind::Does, ..) => self.step_members(),
            (_, Mode::Head, _) => self.head(),
            (Kind::Cost, ..) => {}
            (_, Mode::Clauses, _) => self.clauses(),
            (_, Mode::Effects, _) => self.changeable(),
            (_, Mode::Facts, _) => self.symbols(Namespace::Relations, |symbol| {
                matches!(symbol.meaning, Meaning::Predicate(_, kind) if kind != PredicateKind::Observed)
            }),
            (_, Mode::Formula, _) => self.formula(),
            (_, Mode::Program, _) => self.program(),
        }
    }

    fn keywords(&mut self, wanted: impl Fn(Kind) -> bool) {
        for &(word, kind) in KEYWORDS.iter().filter(|(_, kind)| wanted(*kind)) {
            let detail = keywords::explain(kind).map_or(word, |(form, _)| form).to_owned();
            self.completions.push(Completion { label: word.to_owned(), class: TokenClass::Keyword, detail });
        }
    }

    fn symbols(&mut self, namespace: Namespace, wanted: impl Fn(&Symbol) -> bool) {
        for symbol in self.document.symbols.within(namespace).filter(|symbol| wanted(symbol)) {
            let detail = self.document.signature(symbol);
            self.completions.push(Completion {
                label: symbol.name.to_owned(),
                class: class_of(symbol),
                detail,
            });
        }
    }

    fn variable(&mut self, binder: Token) {
        let label = self.document.slice(binder.start, binder.end).to_owned();
        if self.completions.iter().all(|other| other.label != label) {
            let detail = self.document.variable_signature(self.document.span(binder));
            self.completions.push(Completion { label, class: TokenClass::Variable, detail });
        }
    }

    fn head(&mut self) {
        match self.context.previous {
            Kind::Recipe => self.keywords(|kind| matches!(kind, Kind::Fluent | Kind::Proc)),
            Kind::Observed => self.keywords(|kind| kind == Kind::Fluent),
            Kind::Strict => self.keywords(|kind| kind == Kind::Resource),
            Kind::Equal => self.keywords(|kind| kind == Kind::Number),
            Kind::ThreeBars => self.symbols(Namespace::Tasks, is_operator),
            Kind::Map => {
                self.symbols(Namespace::Tasks, is_operator);
                self.symbols(Namespace::Relations, |symbol| {
                    matches!(
                        symbol.meaning,
                        Meaning::Predicate(_, PredicateKind::Recipe | PredicateKind::Observed)
                    )
                });
            }
            _ => {}
        }
    }

    /// What can follow a finished formula, clause, program or declaration.
    fn continuations(&mut self) {
        let context = self.context;
        let is_outside = context.brackets.is_empty();
        self.keywords(|kind| match kind {
            Kind::And | Kind::Or => context.mode == Mode::Formula,
            Kind::When => context.mode == Mode::Effects,
            Kind::Else => !is_outside && context.previous == Kind::CloseBrace,
            Kind::Next => {
                context.mode == Mode::Head && matches!(context.place, Place::FacilityNext | Place::RecipeNext)
            }
            _ => is_outside && kind.starts_declaration(),
        });
        if context.brackets.len() == 1 && matches!(context.place, Place::Action | Place::Task) {
            self.clauses();
        }
    }

    fn clauses(&mut self) {
        let is_action = self.context.place == Place::Action;
        self.keywords(|kind| {
            matches!(kind, Kind::Pre | Kind::Add | Kind::Del | Kind::Forall)
                || (is_action && kind == Kind::Cost)
        });
    }

    fn changeable(&mut self) {
        let own =
            if self.context.place == Place::Task { PredicateKind::Recipe } else { PredicateKind::Facility };
        self.symbols(
            Namespace::Relations,
            |symbol| matches!(symbol.meaning, Meaning::Predicate(_, kind) if kind == own),
        );
    }

    fn step_members(&mut self) {
        for namespace in [Namespace::Actions, Namespace::Tasks] {
            if self.context.place.side().is_none_or(|side| side == namespace) {
                self.symbols(namespace, is_operator);
            }
        }
    }

    fn formula(&mut self) {
        use Kind::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, Minus, NotEqual, Plus};
        let context = self.context;
        let place = context.place;
        self.terms(None);
        // `=` also opens the body of a define, so it allows both.
        if matches!(context.previous, NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Plus | Minus)
            || (context.previous == Equal && !context.brackets.is_empty())
        {
            return;
        }
        context.fixpoints.iter().rev().for_each(|&binder| self.variable(binder));
        self.symbols(Namespace::Relations, |symbol| match symbol.meaning {
            Meaning::Predicate(_, kind) => place.reads(kind),
            Meaning::Builtin(_) => place.side().is_none(),
            _ => true,
        });
        self.keywords(|kind| match kind {
            Kind::Does => place.allows_does(),
            Kind::Mu | Kind::Nu => place == Place::Property,
            Kind::Add | Kind::Del => {
                context.previous == Kind::Dot && matches!(place, Place::Action | Place::Task)
            }
            _ => matches!(kind, Kind::Not | Kind::Exists | Kind::Forall | Kind::True | Kind::False),
        });
    }

    fn program(&mut self) {
        let place = self.context.place;
        let side = place.side().unwrap_or(Namespace::Actions);
        self.symbols(side, |_| true);
        self.keywords(|kind| match kind {
            Kind::Nop => side == Namespace::Actions,
            Kind::Any => matches!(place, Place::Map | Place::Proc),
            _ => matches!(kind, Kind::Skip | Kind::Test | Kind::Pick | Kind::While | Kind::If),
        });
    }

    fn argument_sort(&self, owner: Token, position: usize) -> Option<SortId> {
        let name = normalize(self.document.slice(owner.start, owner.end));
        let steps = self.context.place.side().unwrap_or(Namespace::Actions);
        let order = if self.context.mode == Mode::Program {
            [steps, Namespace::Relations]
        } else {
            [Namespace::Relations, steps]
        };
        let named = |namespace| self.document.symbols.within(namespace).find(|symbol| symbol.name == name);
        let sort = *order.into_iter().find_map(named)?.sorts.as_ref()?.get(position)?;
        (sort.index() < self.document.model.sorts.len()).then_some(sort)
    }

    /// Variables and objects, of the wanted sort where that is known.
    fn terms(&mut self, wanted: Option<SortId>) {
        let fits = |sort: Option<SortId>| wanted.zip(sort).is_none_or(|(wanted, sort)| wanted == sort);
        let (document, context) = (self.document, self.context);
        for &binder in context.variables.iter().rev().take(crate::limits::VARIABLES_IN_SCOPE) {
            if fits(document.variable_sort(document.span(binder))) {
                self.variable(binder);
            }
        }
        self.keywords(|kind| {
            kind == Kind::SelfResource && context.place == Place::Resource && fits(Some(RESOURCE_SORT))
        });
        self.symbols(
            Namespace::Objects,
            |symbol| matches!(symbol.meaning, Meaning::Object(_, sort) if fits(Some(sort))),
        );
    }
}

fn is_operator(symbol: &Symbol) -> bool {
    matches!(symbol.meaning, Meaning::Operator(_))
}
