//! A controller laid out for reading. The work is in proportion to what is shown.

use super::Controller;
use super::names::{Names, Scene};
use super::symmetry::Orbit;
use super::table::{Move, Table};
use super::timekeeper::Timekeeper;
use crate::report::{Plan, PlanBranch, PlanSection, Recovery, Turn};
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
            shown: excerpt.shown.iter().map(|(&state, &count)| count - excerpt.implied(state)).sum(),
            total: (0..)
                .zip(&self.table.states)
                .map(|(state, own)| own.moves.len() - excerpt.implied(state))
                .sum(),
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
        let (excerpt, mut shown) = (Self { table, shown: BTreeMap::new() }, BTreeMap::new());
        let mut state = 0;
        while room > 0
            && !shown.contains_key(&state)
            && let Some(first) = table.states[state as usize].moves.first()
        {
            shown.insert(state, 1);
            room -= 1;
            state = excerpt.end(*first);
        }
        let (mut queue, mut seen) = (VecDeque::from([0]), BTreeSet::from([0]));
        while room > 0
            && let Some(state) = queue.pop_front()
        {
            let moves = &table.states[state as usize].moves;
            let count = shown.entry(state).or_insert(excerpt.implied(state));
            let more = room.min(moves.len() - *count);
            *count += more;
            room -= more;
            for &stored in &moves[excerpt.implied(state)..*count] {
                // What follows a recovery in its own turn is shown only undisturbed.
                let branching =
                    excerpt.parts(stored).map(|part| part.next).filter(|_| !table.is_plants(stored));
                queue.extend(branching.chain([excerpt.end(stored)]).filter(|&next| seen.insert(next)));
            }
        }
        Self { table, shown }
    }

    /// A first move of the plant's is part of the reply that leads to it.
    fn implied(&self, state: u32) -> usize {
        usize::from(self.table.states[state as usize].awaits.is_some())
    }

    /// A move, and those that follow it undisturbed up to the hand-back.
    fn parts(&self, first: Move) -> impl Iterator<Item = Move> + use<'a> {
        let table = self.table;
        std::iter::successors(Some(first), move |&last| table.undisturbed_after(last))
    }

    fn end(&self, first: Move) -> u32 {
        self.parts(first).last().unwrap_or(first).next
    }

    /// The plant's other moves after a part of a turn.
    fn disturbances(&self, part: Move) -> &'a [Move] {
        self.moves(part.next).get(1..).filter(|_| self.implied(part.next) > 0).unwrap_or_default()
    }

    /// Where the turns shown from a state end, each with whether it has to start a section.
    fn ends(&self, state: u32) -> Vec<(u32, bool)> {
        let turns = self.moves(state).iter().map(|&stored| (self.end(stored), self.forced(state).is_none()));
        let parts = self.moves(state).iter().flat_map(|&stored| self.parts(stored));
        turns
            .chain(parts.flat_map(|part| self.disturbances(part)).map(|&other| (self.end(other), true)))
            .collect()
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
        let mut stack = vec![(0, self.ends(0).into_iter())];
        while let Some((state, moves)) = stack.last_mut() {
            // Backwards, so that the reversed order has the first branch first.
            let Some((next, is_head)) = moves.next_back() else {
                postorder.push(*state);
                stack.pop();
                continue;
            };
            if self.is_left_out(next) {
                continue;
            }
            let is_first_way_in = entered.insert(next);
            if !is_first_way_in || is_head {
                heads.insert(next);
            }
            if is_first_way_in {
                stack.push((next, self.ends(next).into_iter()));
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
            && !self.section_at.contains_key(&excerpt.end(only))
        {
            section.turns.push(self.turn(&mut names, &mut keeper, only));
            state = excerpt.end(only);
        }
        let last = &excerpt.table.states[state as usize];
        section.branches =
            excerpt.moves(state).iter().map(|&stored| self.branch(&names, keeper.clone(), stored)).collect();
        section.may_finish = last.is_final;
        section.omitted = last.moves.len() - section.branches.len();
        section.interchangeable = excerpt.is_interchangeable(state);
        section
    }

    /// From a move up to the hand-back, undisturbed. A request's turn gets its recoveries.
    fn turn(&mut self, names: &mut Names, keeper: &mut Timekeeper, first: Move) -> Turn {
        let (excerpt, table) = (self.excerpt, self.excerpt.table);
        let (mut whole, mut detours) = (None::<Turn>, Vec::new());
        for stored in excerpt.parts(first) {
            let mut scene = Scene::new(table, names, stored);
            let part = Turn { schedule: keeper.schedule(table, stored), ..scene.turn() };
            *names = scene.after_naming_all();
            match &mut whole {
                Some(turn) => table.go_on(turn, stored, part),
                None => whole = Some(part),
            }
            let after = whole.as_ref().map_or(0, |turn| turn.steps.len());
            let others = excerpt.disturbances(stored).iter().filter(|_| !table.is_plants(first));
            detours.extend(others.map(|&other| (after, other, names.clone(), keeper.clone())));
        }
        // Where plays meet, the undisturbed one sets the names and the times.
        self.arrive(excerpt.end(first), names, keeper);
        let recovery = |(after, other, names, keeper)| {
            let PlanBranch { turn: mut rest, next, renaming } = self.branch(&names, keeper, other);
            Recovery { after, happened: std::mem::take(&mut rest.tasks), rest, next, renaming }
        };
        Turn { recoveries: detours.into_iter().map(recovery).collect(), ..whole.unwrap_or_default() }
    }

    fn arrive(&mut self, state: u32, names: &Names, keeper: &Timekeeper) {
        if self.section_at.contains_key(&state) && !self.names_at.contains_key(&state) {
            self.keepers_at.insert(state, keeper.clone());
            self.names_at.insert(state, names.clone());
        }
    }

    fn branch(&mut self, names: &Names, mut keeper: Timekeeper, stored: Move) -> PlanBranch {
        let mut names = names.clone();
        let (turn, end) = (self.turn(&mut names, &mut keeper, stored), self.excerpt.end(stored));
        let next = self.section_at.get(&end).copied();
        let renaming = names.renaming_to(self.names_at.entry(end).or_insert_with(|| names.clone()));
        // Names matter only where something more happens.
        let goes_on = !self.excerpt.moves(end).is_empty();
        PlanBranch { turn, next, renaming: if goes_on { renaming } else { Vec::new() } }
    }
}
