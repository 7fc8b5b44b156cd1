//! Ways through the explored arena: backwards for fixpoints, and forwards for a play to show.

use super::{Edge, EdgeId, Graph, StateId};
use crate::ids::IdVec;
use std::collections::VecDeque;

/// Each state's incoming edges, with their sources, in the order of those.
pub struct Reverse {
    /// Where each state's part of `sources` starts, and then where the last ends.
    starts: IdVec<StateId, u32>,
    sources: Vec<(StateId, EdgeId)>,
}

impl Reverse {
    pub fn into(&self, id: StateId) -> &[(StateId, EdgeId)] {
        &self.sources[self.starts[id] as usize..self.starts[id.next()] as usize]
    }
}

impl Graph {
    /// Sorts the edges by their targets, by counting.
    pub fn reverse(&self) -> Reverse {
        let mut starts: IdVec<StateId, u32> = vec![0; self.len() + 1].into();
        self.ids().flat_map(|id| self.edges(id)).for_each(|edge| starts[edge.to] += 1);
        for id in self.ids() {
            let before = starts[id];
            starts[id.next()] += before;
        }
        let mut sources = vec![(StateId::FIRST, EdgeId::FIRST); self.edge_count()];
        for id in self.ids().rev() {
            for edge in self.edge_ids(id).rev() {
                let start = &mut starts[self.edge(edge).to];
                *start -= 1;
                sources[*start as usize] = (id, edge);
            }
        }
        Reverse { starts, sources }
    }

    /// The edges of a shortest path from the first state to one that is wanted.
    pub fn path_to(&self, wanted: impl Fn(StateId) -> bool) -> Option<Vec<Edge>> {
        let mut came_by: IdVec<StateId, Option<(StateId, Edge)>> = vec![None; self.len()].into();
        let mut queue: VecDeque<_> = self.ids().take(1).collect();
        while let Some(id) = queue.pop_front() {
            if wanted(id) {
                let backwards = std::iter::successors(came_by[id], |&(from, _)| came_by[from]);
                let mut path: Vec<_> = backwards.map(|(_, edge)| edge).collect();
                path.reverse();
                return Some(path);
            }
            for edge in self.edges(id) {
                if edge.to != StateId::FIRST && came_by[edge.to].is_none() {
                    came_by[edge.to] = Some((id, *edge));
                    queue.push_back(edge.to);
                }
            }
        }
        None
    }
}
