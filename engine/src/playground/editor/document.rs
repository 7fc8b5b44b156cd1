//! One file's tokens, beside what the whole model says about its names.

use super::{TokenClass, keywords};
use crate::Source;
use crate::model::symbols::{Meaning, Namespace, Symbol, Symbols, Target};
use crate::model::{self, ir};
use crate::source::Span;
use crate::syntax::ast::{DeclarationKind, Head};
use crate::syntax::token::{Kind, Token};
use crate::syntax::{self, Syntax, lexer};
use rustc_hash::FxHashMap;

pub(super) struct Document<'a> {
    file: u32,
    text: &'a str,
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    syntax: &'a Syntax,
    pub symbols: Symbols<'a>,
    /// For names that the checker did not reach: the first symbol of each spelling.
    by_spelling: FxHashMap<&'a str, usize>,
    pub model: ir::Model,
}

/// Answers a question about `sources[file]`, or gives nothing if there is no such file or too much text.
pub(super) fn with<T: Default>(sources: &[Source], file: usize, question: impl FnOnce(&Document) -> T) -> T {
    let Some(source) = sources.get(file).filter(|_| model::file_past_the_limit(sources).is_none()) else {
        return T::default();
    };
    let syntax = syntax::parse(sources);
    let (symbols, model) = model::resolve(&syntax, sources);
    let by_spelling =
        symbols.all.iter().enumerate().rev().map(|(index, symbol)| (symbol.name, index)).collect();
    let (file, text) = (file as u32, source.text.as_str());
    let lexer::Lexed { tokens, comments, .. } = lexer::lex(file, text);
    question(&Document { file, text, tokens, comments, syntax: &syntax, symbols, by_spelling, model })
}

pub(super) fn class_of(symbol: &Symbol) -> TokenClass {
    match symbol.namespace {
        Namespace::Sorts => TokenClass::Sort,
        Namespace::Objects => TokenClass::Object,
        Namespace::Relations | Namespace::Properties => TokenClass::Fluent,
        Namespace::Tasks | Namespace::Actions | Namespace::Recipes => TokenClass::Action,
    }
}

impl<'a> Document<'a> {
    pub fn span(&self, token: Token) -> Span {
        Span { file: self.file, start: token.start, end: token.end }
    }

    pub fn slice(&self, start: u32, end: u32) -> &'a str {
        self.text.get(start as usize..end as usize).unwrap_or("")
    }

    /// The UTF-16 units between two byte offsets.
    pub fn units(&self, start: u32, end: u32) -> u32 {
        self.slice(start, end).encode_utf16().count() as u32
    }

    pub fn byte_at(&self, offset: u32) -> u32 {
        let mut units = 0;
        let found = self.text.char_indices().find(|(_, character)| {
            units += character.len_utf16() as u32;
            units > offset
        });
        found.map_or(self.text.len(), |(byte, _)| byte) as u32
    }

    pub fn target(&self, token: Token) -> Option<Target> {
        if token.kind != Kind::Name {
            return None;
        }
        let resolved = self.symbols.uses.as_ref()?.targets.get(&self.span(token)).copied();
        let name = lexer::normalize(self.slice(token.start, token.end));
        resolved.or_else(|| self.by_spelling.get(&*name).copied().map(Target::Symbol))
    }

    /// `None` for brackets and separators, which keep the text's own colour.
    pub fn class(&self, token: Token) -> Option<TokenClass> {
        use Kind::{CloseBrace, CloseParen, Colon, Comma, Dot, End, OpenBrace, OpenParen};
        Some(match token.kind {
            OpenParen | CloseParen | OpenBrace | CloseBrace | Comma | Colon | Dot | End => return None,
            Kind::Name => match self.target(token) {
                Some(Target::Symbol(index)) => class_of(&self.symbols.all[index]),
                _ => TokenClass::Variable,
            },
            Kind::Wildcard => TokenClass::Variable,
            Kind::Numeral => TokenClass::Number,
            Kind::Invalid | Kind::Question | Kind::Neck => TokenClass::Invalid,
            kind if kind.is_keyword() => TokenClass::Keyword,
            _ => TokenClass::Operator,
        })
    }

    pub fn variable_sort(&self, binder: Span) -> Option<ir::SortId> {
        let sort = *self.symbols.uses.as_ref()?.variable_sorts.get(&binder)?;
        (sort.index() < self.model.sorts.len()).then_some(sort)
    }

    pub fn variable_signature(&self, binder: Span) -> String {
        let name = self.model.sources.text(binder);
        match self.variable_sort(binder) {
            Some(sort) => format!("{name}: {}", self.model.sorts[sort].name),
            None => name.to_owned(),
        }
    }

    pub fn signature(&self, symbol: &Symbol) -> String {
        let name = symbol.name;
        let sort = |id: ir::SortId| self.model.sorts.get(id);
        let declaration = symbol.origin.map(|(index, _)| &self.syntax.declarations[index].kind);
        match (symbol.meaning, declaration) {
            (Meaning::Sort(id), _) => match sort(id).filter(|sort| !sort.open) {
                Some(sort) => format!("sort {name} = {{{}}}", self.some_members(sort)),
                None => format!("sort {name}"),
            },
            (_, Some(DeclarationKind::Resources { strict: true, .. })) => format!("strict resource {name}"),
            (_, Some(DeclarationKind::Resources { .. })) => format!("resource {name}"),
            (Meaning::Object(_, id), _) => {
                format!("object {name}: {}", sort(id).map_or("?", |sort| &sort.name))
            }
            (_, Some(DeclarationKind::Predicate { kind, head, .. })) => {
                headline(predicate_keyword(*kind), head)
            }
            (_, Some(DeclarationKind::Define { head, .. })) => headline("define", head),
            (_, Some(DeclarationKind::Operator { is_task, head, .. })) => {
                headline(if *is_task { "task" } else { "action" }, head)
            }
            (_, Some(DeclarationKind::Proc { for_recipes, head, .. })) => {
                headline(if *for_recipes { "recipe proc" } else { "proc" }, head)
            }
            (_, Some(DeclarationKind::Recipe { .. })) => format!("recipe {name}"),
            (_, Some(DeclarationKind::Property { .. })) => format!("property {name}"),
            _ => name.to_owned(),
        }
    }

    fn some_members(&self, sort: &ir::Sort) -> String {
        const SHOWN: usize = 12;
        let names = sort.members.iter().take(SHOWN).map(|&member| self.model.constants[member].name.as_str());
        names.chain((sort.members.len() > SHOWN).then_some("…")).collect::<Vec<_>>().join(", ")
    }

    /// The `//` lines right above the declaration, or else the comment that ends its line.
    pub fn documentation(&self, symbol: &Symbol) -> String {
        let Some((index, _)) = symbol.origin else {
            return keywords::explain_built_in(symbol.meaning).to_owned();
        };
        let span = self.syntax.declarations[index].span;
        let sources = &self.model.sources;
        let comment = |line: &str| {
            line.trim().strip_prefix("//").map(|text| text.trim_start_matches('/').trim().to_owned())
        };
        let mut earlier = sources.text(Span { start: 0, end: span.start, ..span }).rsplit('\n');
        let starts_its_line = earlier.next().is_some_and(|before| before.trim().is_empty());
        let mut above: Vec<_> = earlier
            .map_while(comment)
            .filter(|line| starts_its_line && !line.starts_with("expect:"))
            .collect();
        if above.is_empty() {
            let rest = sources.files[span.file as usize].text.get(span.end as usize..).unwrap_or("");
            return rest.lines().next().and_then(comment).unwrap_or_default();
        }
        above.reverse();
        above.join(" ")
    }
}

fn predicate_keyword(kind: ir::PredicateKind) -> &'static str {
    match kind {
        ir::PredicateKind::Static => "static",
        ir::PredicateKind::Facility => "fluent",
        ir::PredicateKind::Recipe => "recipe fluent",
        ir::PredicateKind::Observed => "observed fluent",
    }
}

fn headline(keyword: &str, head: &Head) -> String {
    if head.params.is_empty() {
        return format!("{keyword} {}", head.name);
    }
    let params = head.params.iter().map(|param| match &param.name {
        Some(name) => format!("{name}: {}", param.sort),
        None => param.sort.to_string(),
    });
    format!("{keyword} {}({})", head.name, params.collect::<Vec<_>>().join(", "))
}
