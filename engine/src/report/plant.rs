//! What the plant has done, or may do.

use super::{Call, Turn};
use serde::{Deserialize, Serialize};

/// How many faults and events a controller is proved for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FaultsAllowed {
    pub count: u16,
    /// Whether that is in each of the facility's turns, and not in the whole play.
    pub per_task: bool,
}

/// The plant's part in a turn.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Happened {
    /// The name of each action's outcome or fault, in the shape of the turn's `steps`.
    pub outcomes: Vec<Vec<Option<String>>>,
    pub events: Vec<TurnEvent>,
}

/// An event in a turn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TurnEvent {
    #[serde(flatten)]
    pub event: Call,
    /// How many of the turn's steps came before it.
    pub after: usize,
}

/// In a plan: how a turn goes on if the plant does something else than the turn shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Recovery {
    /// How many of the turn's steps come before it.
    pub after: usize,
    /// An event, or outcomes and faults of the last of those steps, each with its action's arguments.
    pub happened: Vec<Call>,
    /// The steps up to the hand-back, if nothing further happens. It has no tasks.
    pub rest: Turn,
    /// The index of the section that follows, or `None` if the plan leaves it out.
    pub next: Option<usize>,
    /// Objects that the next section knows by another name, with that name.
    pub renaming: Vec<(String, String)>,
}

impl Turn {
    /// Notes how an action of the last step has turned out.
    pub(crate) fn note_outcome(&mut self, action: &Call, name: &str) {
        let place = self.steps.last().and_then(|step| step.iter().position(|own| own == action));
        let outcomes = self.happened.as_mut().and_then(|happened| happened.outcomes.last_mut());
        if let Some(outcome) = outcomes.zip(place).and_then(|(outcomes, place)| outcomes.get_mut(place)) {
            *outcome = Some(name.to_owned());
        }
    }

    pub(crate) fn note_event(&mut self, event: Call) {
        let after = self.steps.len();
        self.happened.get_or_insert_default().events.push(TurnEvent { event, after });
    }

    /// Appends the steps of another part of the same turn.
    pub(crate) fn append(&mut self, rest: Self) {
        self.set_cost(self.exact_cost() + rest.exact_cost());
        if let Some((own, more)) = self.happened.as_mut().zip(rest.happened) {
            own.outcomes.extend(more.outcomes);
        }
        if let Some((own, more)) = self.schedule.as_mut().zip(rest.schedule) {
            own.starts.extend(more.starts);
            own.ends.extend(more.ends);
            own.numbers.extend(more.numbers);
            own.waits_for.extend(more.waits_for);
        }
        self.steps.extend(rest.steps);
        self.resources.extend(rest.resources);
    }
}
