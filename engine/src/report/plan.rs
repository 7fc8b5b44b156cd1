use super::Turn;
use serde::{Deserialize, Serialize};

/// A controller as a process plan: runs of tasks, joined where the customer chooses or plays meet.
///
/// Where plays meet, a section goes on with the names and the schedule of the first branch that leads to it.
/// So its times are those of one play, and in a loop those of the first round. A turn shows the plant taking
/// each first outcome and making no fault, and has its `recoveries` from one thing else.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// The plan starts with the first.
    pub sections: Vec<PlanSection>,
    /// How many of the controller's replies the plan shows.
    pub shown: usize,
    /// How many it has.
    pub total: usize,
}

/// Tasks that follow one another with no choice between them, and then what the customer may do.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlanSection {
    pub turns: Vec<Turn>,
    /// Whether the recipe may end after these turns.
    pub may_finish: bool,
    /// The ways to go on. With none, the recipe is finished or stuck.
    pub branches: Vec<PlanBranch>,
    /// How many more ways there are, which the plan leaves out.
    pub omitted: usize,
    /// Whether a branch also stands for the same request on other objects that are alike.
    #[serde(default)]
    pub interchangeable: bool,
}

/// One way to go on from a section.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlanBranch {
    pub turn: Turn,
    /// The index of the section that follows, or `None` if the plan leaves it out.
    pub next: Option<usize>,
    /// Objects that the next section knows by another name, with that name.
    pub renaming: Vec<(String, String)>,
}
