//! All that an execution is told, as data that can be stored.

use super::{Execution, RequestError};
use crate::report::{Call, Turn};
use serde::{Deserialize, Serialize};

/// A request of the customer's, or a report on the plant.
///
/// An execution depends on nothing but its controller and the inputs that it has accepted. So to survive a crash,
/// store each of those before you act on its answer, and give them to a new execution in the same order.
/// That one has the same tags and times.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Input {
    /// The arguments of [`Execution::request`].
    Request { tasks: Vec<Call>, option: Option<usize> },
    /// The arguments of [`Execution::report`].
    Report { outcomes: Vec<Option<String>>, events: Vec<Call> },
}

impl Execution<'_> {
    /// Makes a request or a report.
    pub fn answer(&mut self, input: &Input) -> Result<Turn, RequestError> {
        match input {
            Input::Request { tasks, option } => self.request(tasks, *option),
            Input::Report { outcomes, events } => self.report(outcomes, events),
        }
    }
}
