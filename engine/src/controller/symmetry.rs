//! From the one stored move to all the moves that interchangeable objects make of it.

use super::table::{self, Move, Object, State, Table};
use std::collections::BTreeMap;

/// For an object of a stored move, the live object that stands in for it.
#[derive(Clone, Debug, Default)]
pub(super) struct Permutation(BTreeMap<Object, Object>);

impl Permutation {
    pub fn apply(&self, object: Object) -> Object {
        self.0.get(&object).copied().unwrap_or(object)
    }
}

/// The blocks of one class that a move chooses, and those that it could choose instead.
struct Choice<'a> {
    blocks: &'a [Vec<Object>],
    chosen: Vec<usize>,
    candidates: Vec<usize>,
}

/// The variants of a move. Each is a number with one digit for each chosen block.
pub(super) struct Orbit<'a> {
    choices: Vec<Choice<'a>>,
}

impl<'a> Orbit<'a> {
    pub fn of(table: &Table, state: &'a State, stored: Move) -> Self {
        let objects = || table.requests[stored.request as usize].iter().flat_map(table::Call::objects);
        let choices = state.symmetries.iter().filter_map(|blocks| {
            let mut chosen = Vec::new();
            for object in objects() {
                let block = blocks.iter().position(|block| block.contains(&object));
                chosen.extend(block.filter(|block| !chosen.contains(block)));
            }
            (!chosen.is_empty()).then(|| Choice { blocks, chosen, candidates: (0..blocks.len()).collect() })
        });
        Self { choices: choices.collect() }
    }

    /// Keeps the variants that choose only blocks with a `wanted` object.
    pub fn narrowed(mut self, wanted: impl Fn(Object) -> bool) -> Self {
        for Choice { blocks, candidates, .. } in &mut self.choices {
            candidates.retain(|&block| blocks[block].iter().any(|&object| wanted(object)));
        }
        self
    }

    pub fn has_variants(&self) -> bool {
        self.radices().any(|radix| radix > 1)
    }

    fn radices(&self) -> impl Iterator<Item = usize> + '_ {
        self.choices.iter().flat_map(|choice| {
            (0..choice.chosen.len()).map(|already| choice.candidates.len().saturating_sub(already))
        })
    }

    /// The variant whose digits `digit` gives, each below the radix that it is passed.
    pub fn variant(&self, mut digit: impl FnMut(usize) -> usize) -> Permutation {
        let mut images = BTreeMap::new();
        for Choice { blocks, chosen, candidates } in &self.choices {
            let mut free = candidates.clone();
            let targets: Vec<usize> = chosen.iter().map(|_| free.remove(digit(free.len()))).collect();
            // The blocks that are pushed out take the places that the chosen ones left.
            let pushed_out = targets.iter().filter(|block| !chosen.contains(block));
            let left = chosen.iter().filter(|block| !targets.contains(block));
            for (&from, &to) in chosen.iter().zip(&targets).chain(pushed_out.zip(left)) {
                images.extend(blocks[from].iter().copied().zip(blocks[to].iter().copied()));
            }
        }
        Permutation(images)
    }

    pub fn variants(&self) -> impl Iterator<Item = Permutation> + '_ {
        let radices: Vec<usize> = self.radices().collect();
        let first = (!radices.contains(&0)).then(|| vec![0; radices.len()]);
        let numbers = std::iter::successors(first, move |digits| {
            let place = (0..digits.len()).rfind(|&place| digits[place] + 1 < radices[place])?;
            let mut next = digits.clone();
            next[place] += 1;
            next[place + 1..].fill(0);
            Some(next)
        });
        numbers.map(|digits| {
            let mut digits = digits.into_iter();
            self.variant(|_| digits.next().unwrap_or(0))
        })
    }
}

/// Puts the interchangeable blocks of a state in order, so that namings that mean the same are equal.
pub(super) fn normalise(state: &State, names: &mut BTreeMap<Object, String>) {
    for blocks in &state.symmetries {
        let mut named: Vec<Vec<Option<String>>> =
            blocks.iter().map(|block| block.iter().map(|object| names.remove(object)).collect()).collect();
        named.sort();
        for (&object, name) in blocks.iter().flatten().zip(named.into_iter().flatten()) {
            names.extend(name.map(|name| (object, name)));
        }
    }
}
