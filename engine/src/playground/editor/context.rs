//! Where the cursor stands. It is read off the tokens, since text that is being typed seldom parses.

use super::document::Document;
use super::keywords::Contextual;
use crate::model::place::Place;
use crate::syntax::token::{Kind, Token};

/// What the innermost construct around the cursor is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// A declaration's own name and parameters, or a `map`'s patterns.
    Head,
    /// The variables after a quantifier or a `pick`.
    Binder,
    Clauses,
    /// The atoms after `add` or `del`.
    Effects {
        adds: bool,
    },
    /// The left side of a `set`.
    Entry,
    /// The right side of a `set`.
    Value,
    /// A `cost` or a `duration`.
    Amount,
    Facts,
    Formula,
    Program,
}

#[derive(Clone, Copy)]
pub(super) struct Bracket {
    /// The name or `any` whose arguments it holds.
    pub owner: Option<Token>,
    pub argument: usize,
    /// Whether it holds clauses or a program, and not arguments.
    pub is_block: bool,
    outer_mode: Mode,
    /// How many variables are in scope right inside it, and how many once it has closed.
    visible_inside: usize,
    visible_after: usize,
}

pub(super) struct Context {
    /// The first keyword of the declaration, or `Kind::End` before the first.
    pub keyword: Kind,
    /// Its first word, if that is a keyword that is not reserved.
    pub opening: Option<Contextual>,
    pub place: Place,
    pub mode: Mode,
    pub previous: Kind,
    /// What the previous token is, if it is a keyword that is not reserved.
    pub previous_keyword: Option<Contextual>,
    /// The name of the last term or atom that is complete.
    pub last_name: Option<Token>,
    /// Whether the declaration has had a `:` outside all brackets.
    pub has_value_sort: bool,
    pub brackets: Vec<Bracket>,
    /// The tokens that bind the variables in scope.
    pub variables: Vec<Token>,
    pub fixpoints: Vec<Token>,
    /// Where the variables of the `pick` whose block comes next begin.
    picked_from: Option<usize>,
}

impl Context {
    /// `tokens` are those before the cursor.
    pub fn after(document: &Document, tokens: &[Token]) -> Self {
        let starts_declaration = |&index: &usize| {
            let token = tokens[index];
            let follows_per =
                index > 0 && document.contextual(tokens[index - 1]) == Some(Contextual::PerTask);
            (token.kind.starts_declaration() && !follows_per)
                || matches!(
                    document.contextual(token),
                    Some(Contextual::IndependentSteps | Contextual::Event | Contextual::Faults)
                )
        };
        let mut start = (0..tokens.len()).rfind(starts_declaration).unwrap_or(tokens.len());
        if start > 0
            && start < tokens.len()
            && matches!(tokens[start - 1].kind, Kind::Recipe | Kind::Observed | Kind::Strict)
        {
            start -= 1;
        }
        let tokens = &tokens[start..];
        // An event is written as an action is.
        let is_event = |token: Token| document.contextual(token) == Some(Contextual::Event);
        let kind = |index: usize| {
            tokens
                .get(index)
                .map_or(Kind::End, |&token| if is_event(token) { Kind::Action } else { token.kind })
        };
        let mut context = Self {
            keyword: kind(0),
            opening: tokens.first().and_then(|&token| document.contextual(token)),
            place: place(kind(0), kind(1)),
            mode: Mode::Head,
            previous: Kind::End,
            previous_keyword: None,
            last_name: None,
            has_value_sort: false,
            brackets: Vec::new(),
            variables: Vec::new(),
            fixpoints: Vec::new(),
            picked_from: None,
        };
        for (index, &token) in tokens.iter().enumerate() {
            let keyword = document.contextual(token);
            match keyword {
                Some(Contextual::Set) => context.start_effect(Mode::Entry),
                Some(Contextual::Duration) => context.start_part(Mode::Amount),
                Some(Contextual::Outcome | Contextual::Fault) => context.start_part(Mode::Clauses),
                Some(_) => {}
                None => context.take(token, tokens[index.saturating_sub(1)], kind(index + 1)),
            }
            if token.kind == Kind::Name {
                context.last_name = Some(token);
            }
            (context.previous, context.previous_keyword) = (token.kind, keyword);
        }
        context
    }

    fn take(&mut self, token: Token, before: Token, next: Kind) {
        let is_head = self.mode == Mode::Head;
        match token.kind {
            Kind::Name if matches!(before.kind, Kind::Mu | Kind::Nu) => self.fixpoints.push(token),
            Kind::Name if self.mode == Mode::Binder && before.kind != Kind::Colon => {
                self.variables.push(token)
            }
            Kind::Name
                if is_head
                    && !self.brackets.is_empty()
                    && (next == Kind::Colon || self.keyword == Kind::Map) =>
            {
                self.variables.push(token);
            }
            Kind::OpenParen | Kind::OpenBrace => self.open(token, before),
            Kind::CloseParen | Kind::CloseBrace => self.close(),
            Kind::Comma => self.brackets.last_mut().into_iter().for_each(|bracket| bracket.argument += 1),
            Kind::Initially => self.mode = Mode::Facts,
            Kind::Equal if is_head && self.keyword != Kind::Sort => self.mode = Mode::Formula,
            Kind::Equal if self.mode == Mode::Entry => self.mode = Mode::Value,
            Kind::Colon if is_head && self.brackets.is_empty() => self.has_value_sort = true,
            Kind::Pre => self.start_part(Mode::Formula),
            Kind::Cost => self.start_part(Mode::Amount),
            Kind::Add | Kind::Del => self.start_effect(Mode::Effects { adds: token.kind == Kind::Add }),
            Kind::Pick => (self.mode, self.picked_from) = (Mode::Binder, Some(self.variables.len())),
            Kind::Exists | Kind::Forall | Kind::Mu | Kind::Nu => self.mode = Mode::Binder,
            Kind::Constraint
            | Kind::Invariant
            | Kind::Next
            | Kind::When
            | Kind::Test
            | Kind::If
            | Kind::While
            | Kind::Dot => {
                self.mode = Mode::Formula;
            }
            kind if kind.is_program_operator() && !is_head => self.start_part(Mode::Program),
            _ => {}
        }
    }

    /// After `forall x.` the clause has begun already.
    fn start_effect(&mut self, mode: Mode) {
        if self.previous == Kind::Dot {
            self.mode = mode;
        } else {
            self.start_part(mode);
        }
    }

    /// A new clause or program item ends the reach of the last one's quantifiers.
    fn start_part(&mut self, mode: Mode) {
        self.mode = mode;
        if let Some(bracket) = self.brackets.last() {
            self.variables.truncate(bracket.visible_inside);
        }
    }

    fn open(&mut self, token: Token, before: Token) {
        let is_block =
            token.kind == Kind::OpenBrace && self.mode != Mode::Facts && self.keyword != Kind::Sort;
        let visible_inside = self.variables.len();
        let visible_after = self.picked_from.take().unwrap_or(visible_inside);
        let mut bracket = Bracket {
            owner: None,
            argument: 0,
            is_block,
            outer_mode: self.mode,
            visible_inside,
            visible_after,
        };
        if is_block {
            self.mode =
                if matches!(self.keyword, Kind::Action | Kind::Task) { Mode::Clauses } else { Mode::Program };
            bracket.outer_mode = self.mode;
        } else if token.kind == Kind::OpenParen && matches!(before.kind, Kind::Name | Kind::Any) {
            bracket.owner = Some(before);
        }
        self.brackets.push(bracket);
    }

    fn close(&mut self) {
        if let Some(bracket) = self.brackets.pop() {
            (self.mode, self.last_name) = (bracket.outer_mode, bracket.owner);
            if self.mode != Mode::Head {
                self.variables.truncate(bracket.visible_after);
            }
        }
    }
}

fn place(first: Kind, second: Kind) -> Place {
    match (first, second) {
        (Kind::Recipe, Kind::Fluent) => Place::RecipeNext,
        (Kind::Recipe, Kind::Proc) => Place::RecipeProc,
        (Kind::Recipe, _) => Place::Recipe,
        (Kind::Task, _) => Place::Task,
        (Kind::Action, _) => Place::Action,
        (Kind::Fluent, _) => Place::FacilityNext,
        (Kind::Constraint, _) => Place::Constraint,
        (Kind::Resource | Kind::Strict, _) => Place::Resource,
        (Kind::Proc, _) => Place::Proc,
        (Kind::Map, _) => Place::Map,
        (Kind::Invariant, _) => Place::Invariant,
        (Kind::Property, _) => Place::Property,
        _ => Place::Define,
    }
}
