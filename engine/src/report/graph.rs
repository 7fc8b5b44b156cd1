use super::Call;
use serde::{Deserialize, Serialize};

/// Whose turn it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Player {
    Recipe,
    Facility,
}

/// One state of the finite arena, in full.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ArenaState {
    /// The first state is 0.
    pub id: u32,
    pub turn: Player,
    /// Whether the facility wins from here, or `None` if the explored part does not tell.
    pub won: Option<bool>,
    /// For a won state, the round of the inner fixpoint in which it enters.
    pub rank: Option<u32>,
    /// For a lost state, the round of the outer fixpoint in which it drops out.
    pub lost_in_round: Option<u32>,
    /// Whether `edges` holds all its moves.
    pub expanded: bool,
    pub recipe_facts: Vec<Call>,
    pub facility_facts: Vec<Call>,
    /// What remains of the recipe, as text.
    pub recipe: String,
    /// What remains of the mapping, in the facility's turn.
    pub pending: Option<String>,
    /// Each resource that is not at the start of its program, with what remains of it.
    pub resources: Vec<(String, String)>,
    pub edges: Vec<ArenaEdge>,
}

/// A move of the finite arena.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ArenaEdge {
    pub to: u32,
    /// The tasks or actions, or `None` for a hand-back.
    pub step: Option<Vec<Call>>,
    /// Each unnamed object that the stored successor knows by another name, with that name.
    pub renaming: Vec<(String, String)>,
}
