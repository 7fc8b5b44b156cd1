//! A controller laid out for reading. The work is in proportion to what is shown.

use super::Controller;
use super::names::{Names, Scene};
use super::symmetry::Orbit;
use super::table::{Move, Table};
use super::timekeeper::Timekeeper;
use crate::report::{Plan, PlanBranch, PlanSection, Turn};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

impl Controller {
    /// The controller as a process plan with at most `most_replies` replies.
    ///
    /// A plan that is cut shows one play as far as it can, and then the choices nearest the start.
    pub fn plan(&self, most_replies: usize) -> Plan {
        let excerpt = Excerpt::choose(&self.table, most_replies);
        let heads = excerpt.section_heads();
        let mut writer = Writer {
            excerpt: &excerpt,
            section_at: heads.iter().enumerate().map(|(section, &state)| (state, section)).collect(),
            names_at: BTreeMap::from([(0, Names::default())]),
            keepers_at: BTreeMap::new(),
        };
        Plan {
            sections: heads.iter().map(|&head| writer.section(head)).collect(),
            shown: excerpt.shown.values().sum(),
            total: self.table.states.iter().map(|state| state.moves.len()).sum(),
        }
    }
}

/// The part of a table that a plan shows.
struct Excerpt<'a> {
    table: &'a Table,
    /// For each state, how many of its first moves.
    shown: BTreeMap<u32, usize>,
}

impl<'a> Excerpt<'a> {
    fn choose(table: &'a Table, mut room: usize) -> Self {
        let mut shown = BTreeMap::new();
        let mut state = 0;
        while room > 0
            && !shown.contains_key(&state)
            && let Some(first) = table.states[state as usize].moves.first()
        {
            shown.insert(state, 1);
            room -= 1;
            state = first.next;
        }
        let (mut queue, mut seen) = (VecDeque::from([0]), BTreeSet::from([0]));
        while room > 0
            && let Some(state) = queue.pop_front()
        {
            let moves = &table.states[state as usize].moves;
            let count = shown.entry(state).or_insert(0);
            let more = room.min(moves.len() - *count);
            *count += more;
            room -= more;
            queue.extend(moves[..*count].iter().map(|stored| stored.next).filter(|&next| seen.insert(next)));
        }
        Self { table, shown }
    }

    fn moves(&self, state: u32) -> &'a [Move] {
        &self.table.states[state as usize].moves[..self.shown.get(&state).copied().unwrap_or(0)]
    }

    fn is_left_out(&self, state: u32) -> bool {
        self.moves(state).is_empty() && !self.table.states[state as usize].moves.is_empty()
    }

    fn is_interchangeable(&self, state: u32) -> bool {
        let stored = &self.table.states[state as usize];
        self.moves(state).iter().any(|&shown| Orbit::of(self.table, stored, shown).has_variants())
    }

    /// The move of a state in which the customer has no choice at all.
    fn forced(&self, state: u32) -> Option<Move> {
        let stored = &self.table.states[state as usize];
        let is_forced = stored.moves.len() == 1 && !stored.is_final && !self.is_interchangeable(state);
        self.moves(state).first().copied().filter(|_| is_forced)
    }

    /// The states where sections start, in an order in which only loops lead backwards.
    fn section_heads(&self) -> Vec<u32> {
        let (mut entered, mut heads) = (BTreeSet::from([0]), BTreeSet::from([0]));
        let mut postorder = Vec::new();
        let mut stack = vec![(0, self.moves(0).iter())];
        while let Some((state, moves)) = stack.last_mut() {
            // Backwards, so that the reversed order has the first branch first.
            let Some(stored) = moves.next_back() else {
                postorder.push(*state);
                stack.pop();
                continue;
            };
            if self.is_left_out(stored.next) {
                continue;
            }
            let is_first_way_in = entered.insert(stored.next);
            if !is_first_way_in || self.forced(*state).is_none() {
                heads.insert(stored.next);
            }
            if is_first_way_in {
                stack.push((stored.next, self.moves(stored.next).iter()));
            }
        }
        postorder.into_iter().rev().filter(|state| heads.contains(state)).collect()
    }
}

struct Writer<'a> {
    excerpt: &'a Excerpt<'a>,
    section_at: BTreeMap<u32, usize>,
    /// A section keeps the names of the first branch that leads to it.
    names_at: BTreeMap<u32, Names>,
    /// And its schedule, until it is written.
    keepers_at: BTreeMap<u32, Timekeeper>,
}

impl Writer<'_> {
    fn section(&mut self, head: u32) -> PlanSection {
        let excerpt = self.excerpt;
        let mut section = PlanSection::default();
        let (mut state, mut names) = (head, self.names_at.get(&head).cloned().unwrap_or_default());
        let mut keeper = self.keepers_at.remove(&head).unwrap_or_default();
        while let Some(only) = excerpt.forced(state)
            && !self.section_at.contains_key(&only.next)
        {
            let mut scene = Scene::new(excerpt.table, &names, only);
            section.turns.push(Turn { schedule: keeper.schedule(excerpt.table, only), ..scene.turn() });
            (state, names) = (only.next, scene.after_naming_all());
        }
        let last = &excerpt.table.states[state as usize];
        section.branches =
            excerpt.moves(state).iter().map(|&stored| self.branch(&names, keeper.clone(), stored)).collect();
        section.may_finish = last.is_final;
        section.omitted = last.moves.len() - section.branches.len();
        section.interchangeable = excerpt.is_interchangeable(state);
        section
    }

    fn branch(&mut self, names: &Names, mut keeper: Timekeeper, stored: Move) -> PlanBranch {
        let mut scene = Scene::new(self.excerpt.table, names, stored);
        let turn = Turn { schedule: keeper.schedule(self.excerpt.table, stored), ..scene.turn() };
        if !self.names_at.contains_key(&stored.next) {
            self.keepers_at.insert(stored.next, keeper);
        }
        let names = scene.after_naming_all();
        let next = self.section_at.get(&stored.next).copied();
        let renaming = names.renaming_to(self.names_at.entry(stored.next).or_insert_with(|| names.clone()));
        // Names matter only where something more happens.
        let goes_on = !self.excerpt.moves(stored.next).is_empty();
        PlanBranch { turn, next, renaming: if goes_on { renaming } else { Vec::new() } }
    }
}
