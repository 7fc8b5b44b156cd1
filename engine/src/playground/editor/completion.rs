//! What may be written at the cursor.

use super::context::{Context, Mode};
use super::document::{Document, class_of};
use super::keywords::{self, Contextual};
use super::{Completion, TokenClass};
use crate::model::ir::{PredicateKind, RESOURCE_SORT, SortId};
use crate::model::place::Place;
use crate::model::symbols::{Meaning, Namespace, Symbol, Target};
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
    let context =
        Context::after(document, &document.tokens[..document.tokens.iter().take_while(is_before).count()]);
    let mut offer = Offer { document, context: &context, completions: Vec::new() };
    offer.all();
    offer.completions
}

/// What a term may be.
#[derive(Clone, Copy)]
enum Wanted {
    Anything,
    Sort(SortId),
    /// Of any numeric sort.
    Number,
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
        let ends_something =
            matches!(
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
            ) && !matches!(context.previous_keyword, Some(Contextual::Set | Contextual::Duration))
                && (context.previous, context.mode) != (Star, Mode::Amount);
        let argument = innermost.and_then(|bracket| Some((bracket.owner?, bracket.argument)));
        match (context.previous, context.mode, argument) {
            (Kind::Colon, ..) => self.sorts(),
            (Kind::Pick, ..) if context.place != Place::Resource => self.contextual(Contextual::New),
            (_, Mode::Binder, _) => {}
            (_, Mode::Head, Some(_)) if context.keyword == Kind::Map => {}
            (_, Mode::Head, Some(_)) => self.sorts(),
            (_, _, Some((owner, _))) if owner.kind == Kind::Any => {
                self.symbols(Namespace::Actions, is_operator)
            }
            (_, _, Some((owner, _))) if self.is_count(owner) => self.countable(),
            (_, _, Some((owner, position))) => self.arguments(self.argument_sort(owner, position)),
            _ if matches!(
                context.previous_keyword,
                Some(Contextual::Outcome | Contextual::Fault | Contextual::Event | Contextual::Faults)
            ) => {}
            _ if context.previous_keyword == Some(Contextual::PerTask) => {
                self.keywords(|kind| kind == Kind::Task)
            }
            (Kind::Task, ..) if context.opening == Some(Contextual::Faults) => self.continuations(),
            (Numeral, Mode::Program, _) => self.contextual(Contextual::Of),
            _ if ends_something => self.continuations(),
            (Kind::Does, ..) => self.step_members(),
            (_, Mode::Head, _) => self.head(),
            (_, Mode::Clauses, _) => self.clauses(),
            (_, Mode::Effects { adds }, _) => self.changeable(|is_function| !(adds && is_function)),
            (_, Mode::Entry, _) => self.changeable(|is_function| is_function),
            (_, Mode::Value, _) => self.summands(self.compared_sort()),
            (_, Mode::Amount, _) => self.summands(Wanted::Number),
            (Kind::Equal, Mode::Facts, _) => self.terms(self.compared_sort()),
            (_, Mode::Facts, _) => self.symbols(Namespace::Relations, has_facts),
            (_, Mode::Formula, _) => self.formula(),
            (_, Mode::Program, _) => self.program(),
        }
    }

    fn contextual(&mut self, keyword: Contextual) {
        let (label, detail) = (keyword.spelling().to_owned(), keyword.explain().0.to_owned());
        self.completions.push(Completion { label, class: TokenClass::Keyword, detail });
    }

    fn sorts(&mut self) {
        let context = self.context;
        self.symbols(Namespace::Sorts, |_| true);
        self.keywords(|kind| {
            kind == Kind::Number && context.keyword == Kind::Static && context.brackets.is_empty()
        });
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
            Kind::When => matches!(context.mode, Mode::Effects { .. } | Mode::Value),
            Kind::Else => !is_outside && context.previous == Kind::CloseBrace,
            Kind::Next => {
                context.mode == Mode::Head
                    && !context.has_value_sort
                    && matches!(context.place, Place::FacilityNext | Place::RecipeNext)
            }
            _ => is_outside && kind.starts_declaration(),
        });
        if context.opening == Some(Contextual::Faults) && context.previous == Kind::Numeral {
            self.contextual(Contextual::PerTask);
        }
        if is_outside {
            [Contextual::IndependentSteps, Contextual::Event, Contextual::Faults]
                .into_iter()
                .for_each(|own| self.contextual(own));
        }
        let is_in_block = context.brackets.last().is_some_and(|bracket| bracket.is_block);
        if is_in_block && matches!(context.place, Place::Action | Place::Task) {
            self.clauses();
        }
    }

    fn clauses(&mut self) {
        let context = self.context;
        // An outcome or a fault has only effects.
        let is_case = context.brackets.len() > 1;
        let is_action = context.place == Place::Action && context.opening.is_none() && !is_case;
        self.keywords(|kind| {
            matches!(kind, Kind::Add | Kind::Del | Kind::Forall)
                || (!is_case && kind == Kind::Pre)
                || (is_action && kind == Kind::Cost)
        });
        self.contextual(Contextual::Set);
        if is_action {
            [Contextual::Duration, Contextual::Outcome, Contextual::Fault]
                .into_iter()
                .for_each(|own| self.contextual(own));
        }
    }

    /// `wanted` is told whether a fluent is a function.
    fn changeable(&mut self, wanted: impl Fn(bool) -> bool) {
        let document = self.document;
        let own =
            if self.context.place == Place::Task { PredicateKind::Recipe } else { PredicateKind::Facility };
        self.symbols(Namespace::Relations, |symbol| {
            matches!(symbol.meaning, Meaning::Predicate(_, kind) if kind == own)
                && wanted(document.value_sort(symbol).is_some())
        });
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
        // `=` also opens the body of a define, so it allows both.
        if matches!(context.previous, NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Plus | Minus)
            || (context.previous == Equal && !context.brackets.is_empty())
        {
            return self.summands(self.compared_sort());
        }
        self.terms(Wanted::Anything);
        context.fixpoints.iter().rev().for_each(|&binder| self.variable(binder));
        self.symbols(Namespace::Relations, |symbol| match symbol.meaning {
            Meaning::Predicate(_, kind) => place.reads(kind),
            Meaning::Builtin(_) => place.side().is_none(),
            _ => true,
        });
        let starts_effect = context.previous == Kind::Dot && matches!(place, Place::Action | Place::Task);
        self.keywords(|kind| match kind {
            Kind::Does => place.allows_does(),
            Kind::Mu | Kind::Nu => place == Place::Property,
            Kind::Add | Kind::Del => starts_effect,
            _ => matches!(kind, Kind::Not | Kind::Exists | Kind::Forall | Kind::True | Kind::False),
        });
        self.count();
        if starts_effect {
            self.contextual(Contextual::Set);
        }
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
        if side == Namespace::Tasks {
            self.contextual(Contextual::Dispatch);
        }
    }

    fn argument_sort(&self, owner: Token, position: usize) -> Wanted {
        let name = normalize(self.document.slice(owner.start, owner.end));
        let steps = self.context.place.side().unwrap_or(Namespace::Actions);
        let order = if self.context.mode == Mode::Program {
            [steps, Namespace::Relations]
        } else {
            [Namespace::Relations, steps]
        };
        let named = |namespace| self.document.symbols.within(namespace).find(|symbol| symbol.name == name);
        let sort = order.into_iter().find_map(named).and_then(|symbol| symbol.sorts.as_ref()?.get(position));
        sort.map_or(Wanted::Anything, |&sort| Wanted::Sort(sort))
    }

    /// What may follow the sign before the cursor.
    fn compared_sort(&self) -> Wanted {
        let (document, context) = (self.document, self.context);
        if !matches!(context.previous, Kind::Equal | Kind::NotEqual) {
            return Wanted::Number;
        }
        let function = context.last_name.and_then(|name| match document.target(name)? {
            Target::Symbol(index) => document.value_sort(&document.symbols.all[index]),
            Target::Variable(_) => None,
        });
        match function {
            Some(sort) if document.model.sorts.get(sort).is_some_and(|sort| sort.numeric) => Wanted::Number,
            Some(sort) => Wanted::Sort(sort),
            None => Wanted::Anything,
        }
    }

    fn has_own_count(&self) -> bool {
        self.document.symbols.get(Namespace::Relations, "count").is_some()
    }

    fn is_count(&self, name: Token) -> bool {
        self.document.slice(name.start, name.end) == "count"
            && self.context.mode != Mode::Program
            && !self.has_own_count()
    }

    fn count(&mut self) {
        if !self.has_own_count() {
            self.contextual(Contextual::Count);
        }
    }

    fn countable(&mut self) {
        let context = self.context;
        self.symbols(Namespace::Relations, |symbol| has_facts(symbol) && is_readable(context, symbol));
    }

    /// The terms of a sum: what may be an argument, and `count`.
    fn summands(&mut self, wanted: Wanted) {
        self.arguments(wanted);
        if !matches!(wanted, Wanted::Sort(_)) {
            self.count();
        }
    }

    /// Terms, and functions whose values fit.
    fn arguments(&mut self, wanted: Wanted) {
        let (document, context) = (self.document, self.context);
        self.terms(wanted);
        self.symbols(Namespace::Relations, |symbol| {
            is_readable(context, symbol)
                && document.value_sort(symbol).is_some_and(|sort| wanted.allows(document, Some(sort)))
        });
    }

    /// Variables and objects.
    fn terms(&mut self, wanted: Wanted) {
        let (document, context) = (self.document, self.context);
        let fits = |sort| wanted.allows(document, sort);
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

impl Wanted {
    /// A sort that an error has left unknown fits.
    fn allows(self, document: &Document, sort: Option<SortId>) -> bool {
        let sorts = &document.model.sorts;
        let Some((id, sort)) = sort.and_then(|id| Some((id, sorts.get(id)?))) else { return true };
        match self {
            Wanted::Anything => true,
            Wanted::Sort(wanted) => wanted == id || sorts.get(wanted).is_none(),
            Wanted::Number => sort.numeric,
        }
    }
}

fn has_facts(symbol: &Symbol) -> bool {
    matches!(symbol.meaning, Meaning::Predicate(_, kind) if kind != PredicateKind::Observed)
}

fn is_readable(context: &Context, symbol: &Symbol) -> bool {
    match (symbol.meaning, context.mode) {
        (_, Mode::Facts) => false,
        (Meaning::Predicate(_, kind), Mode::Amount) => kind == PredicateKind::Static,
        (Meaning::Predicate(_, kind), _) => context.place.reads(kind),
        _ => false,
    }
}

fn is_operator(symbol: &Symbol) -> bool {
    matches!(symbol.meaning, Meaning::Operator(_))
}
