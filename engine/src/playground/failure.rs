//! What to mark where a play goes wrong. It is read off the report, so it follows the explanations.

use super::{Event, Failure, Frame};
use crate::report::{Cause, Player, PropertyAnswer};

impl Failure {
    pub(super) fn refusal(causes: &[Cause], frames: &[Frame]) -> Self {
        let mut names: Vec<_> = causes.iter().flat_map(|cause| quoted_names(&cause.message)).collect();
        let is_mid_task = frames.last().is_some_and(|last| last.turn == Player::Facility);
        let mut requests = frames.iter().filter_map(|frame| match &frame.event {
            Event::Request(tasks) if is_mid_task => Some(tasks),
            _ => None,
        });
        names.extend(requests.next_back().into_iter().flatten().flat_map(|task| task.args.clone()));
        Self {
            headline: if is_mid_task { "Cannot be done" } else { "Breaks a rule" }.to_owned(),
            causes: causes.iter().map(|cause| (cause.message.clone(), cause.location.clone())).collect(),
            names,
        }
    }

    /// The play is a shortest one, so its last move is the one that breaks the property.
    pub(super) fn property(property: &PropertyAnswer, frames: &[Frame]) -> Self {
        let last = frames.last().filter(|_| frames.len() > 1);
        let changes = last.into_iter().flat_map(|frame| frame.added.iter().chain(&frame.removed));
        Self {
            headline: "Breaks a property".to_owned(),
            causes: vec![(
                format!("The property `{}` is declared here.", property.name),
                property.location.clone(),
            )],
            names: changes.flat_map(|fact| fact.args.clone()).collect(),
        }
    }

    /// The end of a play in which the visitor is the facility.
    pub(super) fn lost(ending: &str) -> Self {
        Self { headline: "Lost".to_owned(), causes: Vec::new(), names: quoted_names(ending).collect() }
    }
}

/// The words that a sentence sets in backticks, but for those that name what is called.
fn quoted_names(sentence: &str) -> impl Iterator<Item = String> {
    let pieces =
        sentence.split('`').skip(1).step_by(2).flat_map(|quote| quote.split_inclusive([' ', ',', '(', ')']));
    let names =
        pieces.filter(|piece| !piece.ends_with('(')).map(|piece| piece.trim_end_matches([' ', ',', ')']));
    names.filter(|name| !name.is_empty()).map(str::to_owned)
}
