//! A controller as plain data, and running it on real objects. Nothing here knows the model.

pub(crate) mod table;

/// A strategy for the facility that needs neither the model nor the solver.
#[derive(Clone, Debug)]
pub struct Controller {
    pub(crate) table: table::Table,
}
