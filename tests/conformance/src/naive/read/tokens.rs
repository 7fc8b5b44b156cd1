//! Cutting text into tokens, and those into declarations.

use anyhow::{Context, Result, ensure};

const OPERATORS: [&str; 10] = ["|||", "<->", "||", "->", "<>", "[]", "<=", ">=", "!=", ".."];
const DECLARING: &str = "sort object static recipe fluent observed define initially action task constraint \
                         proc strict resource map invariant property";

pub fn split(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    loop {
        text = text.trim_start();
        if text.is_empty() {
            return tokens;
        } else if text.starts_with("//") {
            text = text.split_once('\n').map_or("", |(_, rest)| rest);
        } else if text.starts_with("/*") {
            text = text.split_once("*/").map_or("", |(_, rest)| rest);
        } else {
            let (token, rest) = text.split_at(token_length(text));
            tokens.push(token);
            text = rest;
        }
    }
}

fn token_length(text: &str) -> usize {
    let run = |text: &str, fits: fn(char) -> bool| text.find(|c| !fits(c)).unwrap_or(text.len());
    let whole = run(text, |c| c.is_ascii_digit());
    let fraction = text[whole..].strip_prefix('.').map_or(0, |rest| run(rest, |c| c.is_ascii_digit()));
    if let Some(operator) = OPERATORS.iter().find(|operator| text.starts_with(**operator)) {
        operator.len()
    } else if fraction > 0 {
        whole + 1 + fraction
    } else {
        run(text, |c| c.is_alphanumeric() || c == '_').max(text.chars().next().map_or(0, char::len_utf8))
    }
}

/// A declaration starts with a reserved word that stands nowhere else, or with two words that cannot be names.
pub fn declarations<'a>(tokens: &'a [&'a str]) -> Vec<Tokens<'a>> {
    let is_reserved = |token: &str| DECLARING.split(' ').any(|word| word == token);
    let is_in_braces = |index: usize| {
        let count = |brace| tokens[..index].iter().filter(|&&token| token == brace).count();
        count("{") > count("}")
    };
    let starts = |&index: &usize| match tokens[index - 1..] {
        ["recipe" | "observed" | "strict", ..] => false,
        ["per", "task", ..] if index >= 3 && tokens[index - 3] == "faults" => false,
        [_, "steps", "independent", ..] => true,
        [_, "faults", count, ..] if count.parse::<usize>().is_ok() => true,
        [before, "event", name, ..] => {
            let is_new_name = is_name(name) && !is_reserved(name) && !matches!(name, "and" | "or");
            is_new_name && !is_reserved(before) && !is_in_braces(index)
        }
        _ => is_reserved(tokens[index]),
    };
    let cuts: Vec<_> =
        [0].into_iter().chain((1..tokens.len()).filter(starts)).chain([tokens.len()]).collect();
    cuts.windows(2).map(|cut| Tokens(&tokens[cut[0]..cut[1]])).collect()
}

pub fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// What is left to read of one declaration.
#[derive(Clone, Copy, Default)]
pub struct Tokens<'a>(pub &'a [&'a str]);

impl<'a> Tokens<'a> {
    pub fn peek(&self) -> &'a str {
        self.0.first().unwrap_or(&"")
    }

    /// How many arguments the name that comes next has.
    pub fn arity(&self) -> usize {
        let (mut depth, mut arguments) = (0, 0);
        for token in self.0.iter().skip(1) {
            depth += i32::from(*token == "(") - i32::from(*token == ")");
            if depth <= 0 {
                break;
            }
            arguments += usize::from(depth == 1 && matches!(*token, "(" | ","));
        }
        arguments
    }

    pub fn take(&mut self) -> Result<&'a str> {
        let (first, rest) = self.0.split_first().context("the declaration ends early")?;
        self.0 = rest;
        Ok(first)
    }

    /// Passes over these words, separated by spaces, if they come next.
    pub fn eat(&mut self, words: &str) -> bool {
        let mut rest = *self;
        let found = words.split(' ').all(|word| rest.peek() == word && rest.take().is_ok());
        if found {
            *self = rest;
        }
        found
    }

    pub fn expect(&mut self, word: &str) -> Result<()> {
        ensure!(self.eat(word), "expected `{word}`, found `{}`", self.peek());
        Ok(())
    }
}
