//! Cuts a model down to what a failure needs. It knows only tokens and brackets: most cuts leave no model,
//! and the caller's test rejects those.

use crate::naive::split;
use std::ops::Range;

const LONGEST_RUN: usize = 8;

/// A text for which `still_fails`, and for no single cut of it.
pub fn shrink(text: &str, mut still_fails: impl FnMut(&str) -> bool) -> String {
    let mut text = text.to_owned();
    loop {
        let before = text.len();
        for cuts in [line_cuts, token_cuts] {
            // Going on from the last success, rather than from the start, keeps this about linear.
            let mut tried = 0;
            while let Some((index, smaller)) = cuts(&text)
                .into_iter()
                .map(|(range, kept)| [&text[..range.start], kept, &text[range.end..]].concat())
                .enumerate()
                .skip(tried)
                .find(|(_, smaller)| smaller.len() < text.len() && still_fails(smaller))
            {
                (tried, text) = (index, smaller);
            }
        }
        if text.len() == before {
            let tidy = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n";
            return text.lines().map(tidy).collect();
        }
    }
}

/// A stretch of text, and what takes its place.
type Cut<'a> = (Range<usize>, &'a str);

fn range_of(part: &str, text: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

fn line_cuts(text: &str) -> Vec<Cut<'_>> {
    text.split_inclusive('\n').rev().map(|line| (range_of(line, text), "")).collect()
}

fn token_cuts(text: &str) -> Vec<Cut<'_>> {
    let tokens = split(text);
    let mut cuts = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let (start, ends) = (range_of(token, text).start, balanced_ends(&tokens[index..], text));
        cuts.extend(ends.iter().rev().map(|&end| (start..end, "")));
        if let ("(" | "{", Some(&end)) = (*token, ends.first()) {
            cuts.extend(
                ["true", "false", "skip", "{}", &text[start + 1..end - 1]].map(|kept| (start..end, kept)),
            );
        }
    }
    cuts
}

/// Where the first few runs from the first token end that close every bracket they open.
fn balanced_ends(tokens: &[&str], text: &str) -> Vec<usize> {
    let depths = tokens.iter().scan(0, |depth, token| {
        *depth += i32::from(matches!(*token, "(" | "{")) - i32::from(matches!(*token, ")" | "}"));
        (*depth >= 0).then_some((*depth, token))
    });
    depths
        .filter(|(depth, _)| *depth == 0)
        .map(|(_, token)| range_of(token, text).end)
        .take(LONGEST_RUN)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::shrink;
    use crate::naive::read;

    #[test]
    fn only_what_the_failure_needs_is_left() {
        let text = "task a\ntask b\ntask c\nrecipe r { (a; (b | (c*))); a }\n";
        let fails = |text: &str| read(text).is_ok() && text.contains("c*");
        assert_eq!(shrink(text, fails).replace(' ', ""), "taskc\nreciper{c*}\n");
    }
}
