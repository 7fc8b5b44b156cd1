//! The plant's moves in a table, and fitting a report of what it did to one of them.

use super::names::Scene;
use super::options::Position;
use super::table::{Awaited, Happening, Move, Table};
use crate::report::{Call, Happened, Turn};

impl Table {
    pub(super) fn is_plants(&self, taken: Move) -> bool {
        self.happenings(taken).count() == self.requests[taken.request as usize].len()
    }

    fn happenings(&self, taken: Move) -> impl Iterator<Item = &Happening> {
        let calls = self.requests[taken.request as usize].iter();
        calls.filter_map(|call| self.operators[call.operator as usize].happening.as_ref())
    }

    /// How many faults a move uses up.
    pub(super) fn faults_in(&self, taken: Move) -> usize {
        self.happenings(taken).filter(|own| !matches!(own, Happening::Outcome { .. })).count()
    }

    /// The names of an action's outcomes, each with whether it is a fault.
    fn cases(&self, action: u32) -> impl Iterator<Item = (&str, bool)> {
        self.operators.iter().filter_map(move |operator| match &operator.happening {
            Some(Happening::Outcome { name, of }) if *of == action => Some((name.as_str(), false)),
            Some(Happening::Fault { name, of }) if *of == action => Some((name.as_str(), true)),
            _ => None,
        })
    }

    /// Of an action that has exactly one.
    pub(super) fn only_outcome(&self, action: u32) -> Option<String> {
        self.faults?;
        let mut outcomes = self.cases(action).filter(|(_, is_fault)| !is_fault);
        outcomes.next().filter(|_| outcomes.next().is_none()).map(|(name, _)| name.to_owned())
    }

    /// The move that follows if the plant chooses next, and leaves things as they are.
    pub(super) fn undisturbed_after(&self, taken: Move) -> Option<Move> {
        let state = &self.states[taken.next as usize];
        state.moves.first().copied().filter(|_| state.awaits.is_some())
    }

    /// Adds a move of the plant's to the turn that it is in. `part` has what it did as its tasks.
    pub(super) fn go_on(&self, turn: &mut Turn, taken: Move, mut part: Turn) {
        for (happening, call) in self.happenings(taken).zip(std::mem::take(&mut part.tasks)) {
            match happening {
                Happening::Outcome { name, of } | Happening::Fault { name, of } => {
                    turn.note_outcome(&Call::new(&self.operators[*of as usize].name, call.args), name);
                }
                Happening::Event { .. } => turn.note_event(call),
            }
        }
        turn.append(part);
    }
}

fn quoted(items: impl Iterator<Item = impl std::fmt::Display>) -> String {
    items.map(|item| format!("`{item}`")).collect::<Vec<_>>().join(", ")
}

/// What a report is checked against.
#[derive(Clone, Copy)]
pub(super) struct Awaiting<'a> {
    pub position: Position<'a>,
    /// The actions of the step just before. There are none after a request.
    pub last_step: &'a [Call],
    /// How many faults have happened: in the play, or if they are allowed per task, in this turn.
    pub faults: usize,
}

impl Awaiting<'_> {
    fn beyond_the_proof(self, more: usize) -> Result<(), String> {
        let Some(allowed) =
            self.position.table.faults.filter(|allowed| self.faults + more > allowed.count.into())
        else {
            return Ok(());
        };
        let (count, scope) = (allowed.count, if allowed.per_task { " in each task" } else { "" });
        let plural = if count == 1 { "" } else { "s" };
        Err(format!(
            "this controller is proved for {count} fault{plural}{scope}, and that would be {}; it has no safe way on",
            self.faults + more
        ))
    }

    /// Why a report is refused where none is awaited. Replies stop awaiting faults once those allowed are used up.
    pub fn unawaited(self, outcomes: &[Option<String>], events: &[Call]) -> String {
        let is_fault = |reported: &&String| {
            let mut happenings =
                self.position.table.operators.iter().filter_map(|own| own.happening.as_ref());
            happenings.any(|own| matches!(own, Happening::Fault { name, .. } if name == *reported))
        };
        let faults = outcomes.iter().flatten().filter(is_fault).count() + events.len();
        let too_many = self.beyond_the_proof(faults).err();
        too_many.unwrap_or_else(|| "no report is awaited now: the plant acts only within a turn".to_owned())
    }

    /// How the actions of the last step have turned out in a move.
    pub fn outcomes_in(self, stored: Move) -> Vec<Option<String>> {
        let Position { table, names, .. } = self.position;
        let happened = Happened { outcomes: vec![vec![None; self.last_step.len()]], events: Vec::new() };
        let mut turn =
            Turn { steps: vec![self.last_step.to_vec()], happened: Some(happened), ..Turn::default() };
        table.go_on(&mut turn, stored, Scene::new(table, names, stored).turn());
        turn.happened.and_then(|happened| happened.outcomes.into_iter().next()).unwrap_or_default()
    }

    /// `can_happen` says whether this is still the moment that the report is about.
    pub fn event_moves(self, can_happen: bool) -> impl Iterator<Item = Move> {
        let state = self.position.state;
        state
            .moves
            .iter()
            .copied()
            .skip(1)
            .filter(move |_| can_happen && state.awaits == Some(Awaited::Event))
    }

    /// The move for the outcomes of the last step. `None` if the plant has no say in them, and they are as they must be.
    pub fn outcomes(self, reported: &[Option<String>]) -> Result<Option<Move>, String> {
        let Position { table, state, names } = self.position;
        if reported.len() != self.last_step.len() && reported.iter().any(Option::is_some) {
            return Err(match self.last_step {
                [] => "there is no step that these outcomes could be of".to_owned(),
                actions => format!(
                    "`outcomes` needs one entry for each action of the last step: {}",
                    quoted(actions.iter())
                ),
            });
        }
        let (mut wanted, mut faults) = (Vec::new(), 0);
        for (at, action) in self.last_step.iter().enumerate() {
            let is_it = |own: &super::table::Operator| !own.is_task && own.name == action.name;
            let operator = table.operators.iter().position(is_it).unwrap_or_default() as u32;
            let cases: Vec<_> = table.cases(operator).collect();
            let listed = || quoted(cases.iter().map(|(name, _)| name));
            match reported.get(at).cloned().flatten().or_else(|| table.only_outcome(operator)) {
                None if cases.iter().all(|(_, is_fault)| *is_fault) => {}
                None => return Err(format!("say how `{action}` has turned out: {}", listed())),
                Some(name) => {
                    let Some(&(_, is_fault)) = cases.iter().find(|case| case.0 == name) else {
                        let known = if cases.is_empty() { "none".to_owned() } else { listed() };
                        return Err(format!("`{action}` has no outcome or fault `{name}`; it has {known}"));
                    };
                    faults += usize::from(is_fault);
                    wanted.push((operator, Call::new(name, &action.args)));
                }
            }
        }
        self.beyond_the_proof(faults)?;
        if state.awaits != Some(Awaited::Outcomes) {
            return Ok(None);
        }
        wanted.sort();
        let fits = |&stored: &Move| {
            let actions = table.happenings(stored).filter_map(|happening| match happening {
                Happening::Outcome { of, .. } | Happening::Fault { of, .. } => Some(*of),
                Happening::Event { .. } => None,
            });
            let mut own: Vec<_> = actions.zip(Scene::new(table, names, stored).tasks()).collect();
            own.sort();
            own == wanted
        };
        state
            .moves
            .iter()
            .copied()
            .find(fits)
            .map(Some)
            .ok_or_else(|| "the step cannot have turned out like that".to_owned())
    }

    /// The move for an event, and the tags of the objects that it brings in.
    pub fn event(self, event: &Call, can_happen: bool) -> Result<(Move, Vec<String>), String> {
        let Position { table, names, .. } = self.position;
        let is_declared = |own: &super::table::Operator| matches!(&own.happening, Some(Happening::Event { name }) if *name == event.name);
        if !table.operators.iter().any(is_declared) {
            return Err(format!("the model has no event `{}`", event.name));
        }
        self.beyond_the_proof(1)?;
        let mut possible = Vec::new();
        for stored in self.event_moves(can_happen) {
            let mut scene = Scene::new(table, names, stored);
            let new: Vec<_> = scene.new_objects().into_iter().map(|object| scene.name(object)).collect();
            let Some(own) = scene.tasks().pop() else { continue };
            let tag = |name: &String| {
                own.args.iter().position(|arg| arg == name).and_then(|at| event.args.get(at)).cloned()
            };
            let tags: Vec<_> = new.iter().filter_map(tag).collect();
            let is_free = |(at, tag): (usize, &String)| {
                !tag.is_empty()
                    && !tags[..at].contains(tag)
                    && !table.constants.contains(tag)
                    && !names.live.values().any(|live| live == tag)
            };
            let renamed = own.args.iter().map(|arg| {
                new.iter().position(|name| name == arg).and_then(|at| tags.get(at)).unwrap_or(arg)
            });
            if own.name == event.name && renamed.eq(&event.args) && tags.iter().enumerate().all(is_free) {
                return Ok((stored, tags));
            }
            possible.push(own);
        }
        Err(match possible.len() {
            0 => format!("`{event}` cannot happen now, nor can any other event"),
            _ => format!("`{event}` cannot happen now; what can is {}", quoted(possible.iter().take(6))),
        })
    }
}
