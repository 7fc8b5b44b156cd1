//! A model as a set of declarations, compared by their tokens.
//!
//! Order, files, layout, comments and the spelling of operators and numerals make no difference. Each fact
//! of an `initially` is a declaration of its own, however the facts are grouped.

use crate::Source;
use crate::syntax::token::Kind;
use crate::syntax::{self, lexer, numeral};

/// Whether the files hold both a recipe and a resource, and so are meant as a model of their own.
pub fn is_whole_model(sources: &[Source]) -> bool {
    let words: Vec<_> = sources.iter().flat_map(|source| words(&source.text)).collect();
    words.iter().any(|word| word.kind == Kind::Resource)
        && words.windows(2).any(|pair| (pair[0].kind, pair[1].kind) == (Kind::Recipe, Kind::Name))
}

/// A token, with its text in its plainest form.
#[derive(Clone, Debug)]
struct Word {
    kind: Kind,
    text: String,
}

impl Word {
    fn is_value(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Numeral)
    }
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && (!self.is_value() || self.text == other.text)
    }
}

fn words(text: &str) -> Vec<Word> {
    let tokens = lexer::lex(0, text).tokens.into_iter().filter(|token| token.kind != Kind::End);
    let words = tokens.map(|token| {
        let written = &text[token.start as usize..token.end as usize];
        let value = (token.kind == Kind::Numeral).then(|| numeral::value(written)).flatten();
        Word {
            kind: token.kind,
            text: value.map_or_else(|| lexer::normalize(written).into(), numeral::spell),
        }
    });
    words.collect()
}

#[derive(Clone, Debug)]
pub(super) struct Declaration {
    /// Enough to name it in a sentence: `action drill`, or all of a fact.
    pub title: String,
    pub text: String,
    words: Vec<Word>,
}

impl PartialEq for Declaration {
    fn eq(&self, other: &Self) -> bool {
        self.telling_words().eq(other.telling_words())
    }
}

impl Declaration {
    /// The files must have passed [`check`](crate::check), which bounds how far sets multiply out.
    pub fn all_in(sources: &[Source]) -> Vec<Self> {
        let mut all = Vec::new();
        for declaration in syntax::parse(sources).declarations {
            let span = declaration.span;
            let text = &sources[span.file as usize].text[span.start as usize..span.end as usize];
            let words = words(text);
            match words.split_first() {
                Some((keyword, rest)) if keyword.kind == Kind::Initially => {
                    all.extend(facts(rest).into_iter().map(|fact| Self::fact(keyword, fact)));
                }
                _ => all.push(Self { title: title(&words), text: text.to_owned(), words }),
            }
        }
        all
    }

    /// A fact is the same whether it is written `at(p) = r` or `at(p, r)`.
    fn telling_words(&self) -> impl Iterator<Item = &Word> {
        let is_fact = self.words.first().is_some_and(|word| word.kind == Kind::Initially);
        let is_mark = |kind| matches!(kind, Kind::OpenParen | Kind::CloseParen | Kind::Comma | Kind::Equal);
        self.words.iter().filter(move |word| !(is_fact && is_mark(word.kind)))
    }

    fn fact(keyword: &Word, mut words: Vec<Word>) -> Self {
        let spelled: String = words.iter().map(|word| &*word.text).collect();
        let text = format!("{} {}", keyword.text, spelled.replace(',', ", ").replace('=', " = "));
        words.insert(0, keyword.clone());
        Self { title: text.clone(), text, words }
    }
}

fn title(words: &[Word]) -> String {
    let keywords = words.iter().take_while(|word| word.kind.is_keyword()).count();
    if let [word, Word { kind: Kind::Numeral, .. }, ..] = words {
        // `faults 2` and `faults 3` are one declaration with two values.
        return word.text.clone();
    }
    // `steps independent` and `event` have no reserved word.
    words.iter().take(keywords.max(1) + 1).map(|word| &*word.text).collect::<Vec<_>>().join(" ")
}

/// The facts that follow `initially`, with their sets multiplied out.
fn facts(words: &[Word]) -> Vec<Vec<Word>> {
    let (mut done, mut open) = (Vec::new(), vec![Vec::new()]);
    let (mut words, mut depth) = (words.iter(), 0);
    while let Some(word) = words.next() {
        depth += i32::from(word.kind == Kind::OpenParen) - i32::from(word.kind == Kind::CloseParen);
        match word.kind {
            Kind::Comma if depth == 0 => done.extend(std::mem::replace(&mut open, vec![Vec::new()])),
            Kind::OpenBrace => {
                let set: Vec<_> =
                    words.by_ref().take_while(|word| word.kind != Kind::CloseBrace).cloned().collect();
                let members = || set.split(|word| word.kind == Kind::Comma);
                open = open.iter().flat_map(|fact| members().map(move |one| [fact, one].concat())).collect();
            }
            _ => open.iter_mut().for_each(|fact| fact.push(word.clone())),
        }
    }
    done.extend(open);
    done
}

/// Kinds of declaration, each given by its first words: `map`, `action clamp`, `initially stocked(_)`.
/// `_` stands for any name or numeral.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(from = "Vec<String>")]
pub(super) struct Openings(Vec<Vec<Word>>);

impl<T: AsRef<str>> From<Vec<T>> for Openings {
    fn from(openings: Vec<T>) -> Self {
        Self(openings.iter().map(|opening| words(opening.as_ref())).collect())
    }
}

impl Openings {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn cover(&self, declaration: &Declaration) -> bool {
        let fits = |(wanted, word): (&Word, &Word)| {
            wanted == word || (wanted.kind == Kind::Wildcard && word.is_value())
        };
        let words = &declaration.words;
        self.0.iter().any(|opening| opening.len() <= words.len() && opening.iter().zip(words).all(fits))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Vec<Declaration> {
        Declaration::all_in(&[Source::new("model.cw", text)])
    }

    #[test]
    fn spelling_makes_no_difference_but_values_do() {
        let plain = read("action é { pre not a  cost 0.5 }");
        assert_eq!(plain, read("action e\u{301}{pre ¬a /* half */\ncost .50}"));
        assert_ne!(plain, read("action é { pre not a  cost 5 }"));
        assert_ne!(plain, read("action é { pre not b  cost 0.5 }"));
    }

    #[test]
    fn each_fact_stands_alone() {
        let titles: Vec<_> =
            read("initially on, at({a, b}, {-1, 2})").into_iter().map(|one| one.title).collect();
        let facts = ["on", "at(a, -1)", "at(a, 2)", "at(b, -1)", "at(b, 2)"];
        assert_eq!(titles, facts.map(|fact| format!("initially {fact}")));
    }

    #[test]
    fn a_value_is_the_same_fact_in_both_forms() {
        let values = read("initially km({a, b}) = -2, here = a  steps independent");
        let titles: Vec<_> = values.iter().map(|one| one.title.as_str()).collect();
        assert_eq!(
            titles,
            ["initially km(a) = -2", "initially km(b) = -2", "initially here = a", "steps independent"]
        );
        assert_eq!(values, read("initially km(a, -2), km(b, -2), here(a)\nsteps  independent"));
        assert_ne!(values[0], read("initially km(a) = 2")[0]);
    }

    #[test]
    fn events_and_the_faults_allowed_are_declarations() {
        let all = read("fluent f  event jam { add f }  faults 2 per task  action a { fault slips { } }");
        let titles: Vec<_> = all.iter().map(|one| one.title.as_str()).collect();
        assert_eq!(titles, ["fluent f", "event jam", "faults", "action a"]);
        assert_ne!(all[2], read("faults 2")[0]);
        let openings = Openings::from(vec!["event _", "faults"]);
        assert_eq!(all.iter().map(|one| openings.cover(one)).collect::<Vec<_>>(), [false, true, true, false]);
    }

    #[test]
    fn an_opening_covers_whole_words() {
        let openings = Openings::from(vec!["recipe _", "map thread"]);
        let all = read("recipe r { } recipe fluent f  map thread { } map threaded = f");
        assert_eq!(all.iter().map(|one| openings.cover(one)).collect::<Vec<_>>(), [true, false, true, false]);
    }

    #[test]
    fn a_whole_model_has_a_recipe_and_a_resource() {
        let is_whole = |text| is_whole_model(&[Source::new("model.cw", text)]);
        assert!(is_whole("recipe r { a }  strict resource m { oops"));
        assert!(!is_whole("recipe r { a } // resource m { }"));
        assert!(!is_whole("recipe fluent f  resource m { }"));
    }
}
