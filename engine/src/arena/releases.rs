//! The requests that the controller leaves, as a choice among a state's edges. Without `dispatch` it leaves all.

use super::{Edge, Graph, StateId};

impl Graph {
    /// The highest rating among the requests left, if the controller keeps that low. `None` if there are none.
    pub fn worst_request<T: Ord>(&self, id: StateId, rate: impl Fn(&Edge) -> T) -> Option<T> {
        let edges = self.edges(id);
        match self.release(id) {
            Some(release) => release.worst(&|request| rate(&edges[request])),
            None => edges.iter().map(rate).max(),
        }
    }

    /// For each edge, `worst_request` if that one has to be left. `None` where none can be held back.
    pub fn worst_with_each_request<T: Ord + Copy>(
        &self,
        id: StateId,
        rate: impl Fn(&Edge) -> T,
    ) -> Option<Vec<Option<T>>> {
        let edges = self.edges(id);
        Some(self.release(id)?.worst_with_each(edges.len(), &|request| rate(&edges[request])))
    }

    /// The places of the edges to leave for the least `worst_request`, with `including` among them.
    pub fn requests_to_leave<T: Ord + Copy>(
        &self,
        id: StateId,
        including: Option<usize>,
        rate: impl Fn(&Edge) -> T,
    ) -> Vec<usize> {
        let edges = self.edges(id);
        match self.release(id) {
            Some(release) => release.choose(including, &|request| rate(&edges[request])),
            None => (0..edges.len()).collect(),
        }
    }
}
