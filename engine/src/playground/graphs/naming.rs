//! Names for the objects of the arena's states that agree with the play on the factory floor.
//!
//! A stored state numbers its objects by their facts, so one part may be `Part#1` now and `Part#2` a step
//! later. Here a state's objects are named as on the way by which it is first reached, the play's way
//! before all others. A renaming is then left only where the abstraction does some work: on a move that
//! comes to a known state with other objects.

use super::{ExploredArena, NamedMove, NamedState, Transition};
use crate::report::{ArenaEdge, ArenaState, Call};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Parts an unnamed object's sort from its number. No name in a model has it.
const MARK: char = '#';

#[derive(Clone, Default)]
struct Names {
    /// By the stored name.
    shown: BTreeMap<String, String>,
    /// By sort, the last number used on the way here.
    counts: BTreeMap<String, u32>,
}

fn sort_of(object: &str) -> &str {
    object.split(MARK).next().unwrap_or_default()
}

/// A call with each unnamed object as just its sort.
pub fn without_numbers(call: &Call) -> Call {
    Call::new(&call.name, call.args.iter().map(|arg| sort_of(arg)))
}

impl Names {
    /// Gives an object the wanted name if that is free, and otherwise its sort's next number.
    fn give(&mut self, object: &str, wanted: Option<&String>) {
        if self.shown.contains_key(object) {
            return;
        }
        let is_free = |name: &String| !self.shown.values().any(|taken| taken == name);
        let count = self.counts.entry(sort_of(object).to_owned()).or_default();
        let numbered = (*count..u32::MAX).map(|last| format!("{}{MARK}{}", sort_of(object), last + 1));
        let name = wanted.cloned().into_iter().chain(numbered).find(is_free).unwrap_or_default();
        let number = name.rsplit_once(MARK).and_then(|(_, number)| number.parse::<u16>().ok());
        *count = u32::max(*count, number.map_or(0, u32::from));
        self.shown.insert(object.to_owned(), name);
    }

    fn of(&self, object: &str) -> String {
        self.shown.get(object).map_or(object, String::as_str).to_owned()
    }

    fn call(&self, call: &Call) -> Call {
        Call::new(&call.name, call.args.iter().map(|arg| self.of(arg)))
    }

    /// A program's text, in which objects stand only as arguments or beside spaces.
    fn text(&self, text: &str) -> String {
        let ends_word = |letter: char| " ,();".contains(letter);
        let word = |piece: &str| {
            let word = piece.trim_end_matches(ends_word);
            self.of(word) + &piece[word.len()..]
        };
        text.split_inclusive(ends_word).map(word).collect()
    }
}

#[derive(Clone, Default)]
pub struct Naming {
    states: FxHashMap<u32, Names>,
}

impl Naming {
    /// What a state's object is called, by its stored name.
    pub fn name(&self, state: u32, object: &str) -> String {
        self.states.get(&state).map_or_else(|| object.to_owned(), |names| names.of(object))
    }

    /// Names a move, and its target if that has no names yet. `tags` are wished for the target's objects.
    pub fn follow(&mut self, taken: &Transition, tags: &BTreeMap<String, String>) -> NamedMove {
        let mut names = self.states.entry(taken.from).or_default().clone();
        let wishes = self.states.get(&taken.to).map_or(tags, |target| &target.shown);
        let in_step =
            taken.step.iter().flatten().flat_map(|call| &call.args).filter(|arg| arg.contains(MARK));
        for object in in_step.chain(taken.objects.iter().map(|(object, _)| object)) {
            let later = taken.objects.iter().find(|(own, _)| own == object);
            names.give(object, later.and_then(|(_, later)| wishes.get(later)));
        }
        let target = self.states.entry(taken.to).or_insert_with(|| {
            let mut target = Names { counts: names.counts.clone(), ..Names::default() };
            tags.iter().for_each(|(object, tag)| target.give(object, Some(tag)));
            taken.objects.iter().for_each(|(old, new)| target.give(new, names.shown.get(old)));
            target
        });
        let pairs = taken.objects.iter().map(|(old, new)| (names.of(old), target.of(new)));
        let mut renaming: Vec<_> = pairs.filter(|(old, new)| old != new).collect();
        renaming.sort();
        let step = taken.step.as_ref().map(|calls| calls.iter().map(|call| names.call(call)).collect());
        NamedMove { step, is_plants: taken.is_plants, cost: taken.cost, renaming }
    }

    pub fn describe(&mut self, arena: &ExploredArena, stored: ArenaState) -> NamedState {
        let (id, no_tags) = (stored.id, BTreeMap::new());
        if !self.states.contains_key(&id) {
            arena.path_to(id).iter().for_each(|taken| _ = self.follow(taken, &no_tags));
        }
        let edge = |taken: Transition| {
            let NamedMove { step, renaming, .. } = self.follow(&taken, &no_tags);
            ArenaEdge { to: taken.to, step, renaming }
        };
        let edges = arena.moves(id).map(edge).collect();
        let names = &*self.states.entry(id).or_default();
        let facts = |facts: &[Call]| facts.iter().map(|fact| names.call(fact)).collect();
        let state = ArenaState {
            recipe_facts: facts(&stored.recipe_facts),
            facility_facts: facts(&stored.facility_facts),
            recipe: names.text(&stored.recipe),
            pending: stored.pending.as_deref().map(|pending| names.text(pending)),
            resources: stored.resources.iter().map(|(own, rest)| (own.clone(), names.text(rest))).collect(),
            edges,
            ..stored
        };
        let mut objects: Vec<_> =
            names.shown.iter().map(|(object, name)| (name.clone(), sort_of(object).to_owned())).collect();
        objects.sort_by_key(|(name, _)| (name.len(), name.clone()));
        NamedState { state, is_plants: arena.is_plants(id), objects }
    }
}
