//! "Order of the text" and "Ties": when a happening starts, after all that came earlier in the play.

use super::happenings::{Happening, Place, Role, Timing};
use super::objects::{as_on_strangers, with_newcomers, with_only};
use crate::naive::ast::{Facts, Ground, Objects};
use std::collections::BTreeMap;

/// Something about a happening, for which a later one may have to wait.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Mark {
    /// Any happening at all.
    Any,
    /// It stands before whatever the recipe has at or inside this place.
    Before(Place),
    /// The open turn's request or one of its named steps.
    Named,
    /// A test of the pending program waited for it.
    Awaited,
    Resource(usize),
    Fact(Use, Ground),
    Uncertain,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Use {
    Read,
    Change,
    Effect,
}

/// For each mark, the latest end of a happening that has it, where that is not 0.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Clock {
    known: Objects,
    ends: BTreeMap<Mark, i64>,
}

impl Clock {
    /// The time of the play so far.
    pub fn time(&self) -> i64 {
        self.end_of(&Mark::Any)
    }

    /// Whether nothing can start later after this one than after the other.
    pub fn is_no_later_than(&self, other: &Self) -> bool {
        self.ends.iter().all(|(mark, &end)| end <= other.end_of(mark))
    }

    /// When the happening starts, and the clock after it.
    pub fn after(&self, timing: &Timing, happening: &Happening, duration: i64) -> (i64, Self) {
        let mut clock = self.clone().knowing(&happening.known);
        let in_text = clock.pass_tests(&happening.role);
        let start = in_text.max(clock.latest(|mark| is_tied(timing, mark, happening)));
        clock.record(happening, start + duration);
        (start, clock)
    }

    /// The same clock where just these objects are known.
    pub fn knowing(self, known: &Objects) -> Self {
        if self.known == *known {
            return self;
        }
        let mut clock = Self { known: known.clone(), ends: BTreeMap::new() };
        for (mark, end) in self.ends {
            let Mark::Fact(how, fact) = mark else {
                clock.raise(mark, end);
                continue;
            };
            for fact in with_newcomers(&fact, known.difference(&self.known)) {
                clock.raise(Mark::Fact(how, with_only(&fact, known)), end);
            }
        }
        clock
    }

    fn end_of(&self, mark: &Mark) -> i64 {
        self.ends.get(mark).copied().unwrap_or(0)
    }

    fn latest(&self, counts: impl Fn(&Mark) -> bool) -> i64 {
        self.ends
            .iter()
            .fold(0, |latest, (mark, &end)| if end > latest && counts(mark) { end } else { latest })
    }

    fn raise(&mut self, mark: Mark, end: i64) {
        if end > self.end_of(&mark) {
            self.ends.insert(mark, end);
        }
    }

    fn last_change(&self, read: &Facts) -> i64 {
        self.latest(
            |mark| matches!(mark, Mark::Fact(Use::Change, fact) if read.contains(&as_on_strangers(fact))),
        )
    }

    /// Gives the earliest start that the order of the text allows.
    fn pass_tests(&mut self, role: &Role) -> i64 {
        match role {
            Role::Request { places, passed } => {
                for (place, read) in passed {
                    let is_inside = |mark: &Mark| matches!(mark, Mark::Before(it) if it.starts_with(place));
                    let end = self.latest(is_inside).max(self.last_change(read));
                    self.ends.retain(|mark, _| !is_inside(mark));
                    self.raise(Mark::Before(place.clone()), end);
                }
                self.latest(
                    |mark| matches!(mark, Mark::Before(it) if places.iter().any(|own| own.starts_with(it))),
                )
            }
            Role::Step { is_named: false, tested } => {
                self.raise(Mark::Awaited, self.last_change(tested));
                self.end_of(&Mark::Awaited)
            }
            Role::Step { is_named: true, tested } | Role::HandBack { tested, .. } => {
                self.raise(Mark::Awaited, self.last_change(tested));
                self.end_of(&Mark::Awaited).max(self.end_of(&Mark::Named))
            }
        }
    }

    fn record(&mut self, happening: &Happening, end: i64) {
        let mut marks = vec![Mark::Any];
        match &happening.role {
            Role::Step { is_named: false, .. } => {}
            Role::Step { is_named: true, .. } | Role::Request { .. } => marks.push(Mark::Named),
            Role::HandBack { places, .. } => {
                self.ends.retain(|mark, _| !matches!(mark, Mark::Named | Mark::Awaited));
                marks.extend(places.iter().cloned().map(Mark::Before));
            }
        }
        marks.extend(happening.resources.iter().copied().map(Mark::Resource));
        marks.extend(happening.is_uncertain.then_some(Mark::Uncertain));
        let own = &happening.footprint;
        for (how, facts) in
            [(Use::Read, &own.reads), (Use::Change, &own.changes), (Use::Effect, &own.effects)]
        {
            marks.extend(facts.iter().map(|fact| Mark::Fact(how, fact.clone())));
        }
        marks.into_iter().for_each(|mark| self.raise(mark, end));
    }
}

/// Rules 1 to 4.
fn is_tied(timing: &Timing, earlier: &Mark, later: &Happening) -> bool {
    let own = &later.footprint;
    match earlier {
        Mark::Resource(resource) => later.resources.contains(resource),
        Mark::Fact(Use::Read, fact) => own.changes.contains(fact),
        Mark::Fact(Use::Effect, fact) => own.effects.contains(&as_on_strangers(fact)),
        Mark::Fact(Use::Change, fact) => {
            own.reads.contains(&as_on_strangers(fact))
                || own.changes.iter().any(|it| timing.share_a_clause(fact, it))
        }
        Mark::Uncertain => true,
        Mark::Any | Mark::Before(_) | Mark::Named | Mark::Awaited => false,
    }
}
