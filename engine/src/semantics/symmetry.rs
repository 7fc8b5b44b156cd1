//! Lets a pick skip objects that are interchangeable with one that it tries.

use super::{Args, Value};
use crate::model::ir::VarId;
use smallvec::SmallVec;

/// Blocks of objects that may be permuted without changing a state. Of the blocks of a class that
/// no task's argument has touched, such an argument tries only the first. A pick that the step does
/// not show tries all, since a running controller can tell the cases apart by nothing else.
#[derive(Clone, Default)]
pub struct Symmetry {
    /// Each object with its class and block, sorted.
    places: Vec<(Value, usize, usize)>,
    touched: Vec<usize>,
    /// The arguments of the tasks being bound.
    pub shown: Args,
}

impl Symmetry {
    pub fn new(classes: &[Vec<Vec<Value>>]) -> Self {
        let mut places = Vec::new();
        for (class, blocks) in classes.iter().enumerate() {
            for (block, objects) in blocks.iter().enumerate() {
                places.extend(objects.iter().map(|&object| (object, class, block)));
            }
        }
        places.sort_unstable();
        Self { places, touched: vec![0; classes.len()], shown: Args::new() }
    }

    /// Whether a variable is to try this value. Notes each class of which that touches a further block.
    pub(super) fn touch(
        &mut self,
        variable: VarId,
        value: Value,
        touched: &mut SmallVec<[usize; 2]>,
    ) -> bool {
        let Ok(at) = self.places.binary_search_by_key(&value, |place| place.0) else { return true };
        let (_, class, block) = self.places[at];
        if !self.shown.contains(&Value::variable(variable)) || block < self.touched[class] {
            return true;
        }
        let is_next = block == self.touched[class];
        if is_next {
            self.touched[class] += 1;
            touched.push(class);
        }
        is_next
    }

    pub(super) fn release(&mut self, touched: &[usize]) {
        touched.iter().for_each(|&class| self.touched[class] -= 1);
    }
}
