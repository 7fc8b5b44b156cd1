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

/// Every declaration starts with a reserved word that stands nowhere else.
pub fn declarations<'a>(tokens: &'a [&'a str]) -> Vec<Tokens<'a>> {
    let continues = |before: &&str, token: &&str| {
        matches!(*before, "recipe" | "observed" | "strict")
            || !DECLARING.split(' ').any(|word| word == *token)
    };
    tokens.chunk_by(continues).map(Tokens).collect()
}

/// What is left to read of one declaration.
#[derive(Clone, Copy, Default)]
pub struct Tokens<'a>(pub &'a [&'a str]);

impl<'a> Tokens<'a> {
    pub fn peek(&self) -> &'a str {
        self.0.first().unwrap_or(&"")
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
