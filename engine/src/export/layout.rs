//! Layered graph layout: layers first, then the order within each, then positions.
//! Each pass is linear but for sorting, and iterates in index order, so a graph always looks the same.

use std::collections::VecDeque;

const SWEEPS: usize = 4;
const STRAIGHTENING_ROUNDS: usize = 12;

/// Each node's neighbours, in one flat array.
struct Adjacency {
    starts: Vec<usize>,
    neighbours: Vec<usize>,
}

impl Adjacency {
    fn new(nodes: usize, edges: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let mut starts = vec![0; nodes + 1];
        edges.clone().for_each(|(from, _)| starts[from + 1] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let (mut next_free, mut neighbours) = (starts.clone(), vec![0; starts[nodes]]);
        for (from, to) in edges {
            neighbours[next_free[from]] = to;
            next_free[from] += 1;
        }
        Self { starts, neighbours }
    }

    fn of(&self, node: usize) -> &[usize] {
        &self.neighbours[self.starts[node]..self.starts[node + 1]]
    }
}

/// Each node's distance from the first. A node that it cannot reach starts afresh at 0.
pub(crate) fn layers_by_distance(nodes: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let successors = Adjacency::new(nodes, edges.iter().copied());
    let mut layer = vec![usize::MAX; nodes];
    let mut queue = VecDeque::new();
    for root in 0..nodes {
        if layer[root] == usize::MAX {
            layer[root] = 0;
            queue.push_back(root);
        }
        while let Some(node) = queue.pop_front() {
            for &next in successors.of(node) {
                if layer[next] == usize::MAX {
                    layer[next] = layer[node] + 1;
                    queue.push_back(next);
                }
            }
        }
    }
    layer
}

/// Layers in which every edge leads down, but for those that close a loop.
pub(crate) fn layers_by_longest_path(nodes: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let successors = Adjacency::new(nodes, edges.iter().copied());
    let (mut seen, mut postorder) = (vec![false; nodes], Vec::new());
    for root in 0..nodes {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut stack = vec![(root, successors.of(root).iter())];
        while let Some((node, rest)) = stack.last_mut() {
            match rest.next() {
                Some(&next) if !std::mem::replace(&mut seen[next], true) => {
                    stack.push((next, successors.of(next).iter()));
                }
                Some(_) => {}
                None => {
                    postorder.push(*node);
                    stack.pop();
                }
            }
        }
    }
    let (mut layer, mut placed) = (vec![0; nodes], vec![false; nodes]);
    for &node in postorder.iter().rev() {
        placed[node] = true;
        for &next in successors.of(node).iter().filter(|&&next| !placed[next]) {
            layer[next] = layer[next].max(layer[node] + 1);
        }
    }
    layer
}

/// Nodes in layers, each layer in an order with few crossings.
pub(crate) struct Layers {
    pub rows: Vec<Vec<usize>>,
    above: Adjacency,
    below: Adjacency,
}

impl Layers {
    pub fn new(layer: &[usize], edges: &[(usize, usize)]) -> Self {
        let mut rows = vec![Vec::new(); layer.iter().max().map_or(0, |last| last + 1)];
        layer.iter().enumerate().for_each(|(node, &layer)| rows[layer].push(node));
        let both_ways = edges.iter().flat_map(|&(from, to)| [(from, to), (to, from)]);
        let downward = both_ways.filter(|&(upper, lower)| layer[upper] + 1 == layer[lower]);
        let above = Adjacency::new(layer.len(), downward.clone().map(|(upper, lower)| (lower, upper)));
        let mut layers = Self { rows, above, below: Adjacency::new(layer.len(), downward) };
        layers.reduce_crossings();
        layers
    }

    /// Each node's place in its layer, in units of one node, around 0.
    pub fn places(&self) -> Vec<f32> {
        let mut place = vec![0.0; self.above.starts.len() - 1];
        self.rows.iter().for_each(|row| centre(row, &mut place));
        place
    }

    /// Sorts each layer by the mean place of its neighbours, down and up in turn, and down last.
    fn reduce_crossings(&mut self) {
        let mut place = self.places();
        let count = self.rows.len();
        for downward in (0..=SWEEPS).map(|sweep| sweep % 2 == 0) {
            let neighbours = if downward { &self.above } else { &self.below };
            for index in 0..count {
                let row = &mut self.rows[if downward { index } else { count - 1 - index }];
                for &node in row.iter() {
                    place[node] = mean(neighbours.of(node).iter(), &place).unwrap_or(place[node]);
                }
                row.sort_by(|&left, &right| place[left].total_cmp(&place[right]));
                centre(row, &mut place);
            }
        }
    }

    /// The middle of each node, as near to its neighbours' as the order and the widths allow.
    pub fn positions(&self, widths: &[f32]) -> Vec<f32> {
        let mut middle = vec![0.0; widths.len()];
        for _ in 0..STRAIGHTENING_ROUNDS {
            for row in self.rows.iter().chain(self.rows.iter().rev()) {
                let neighbours = |node| self.above.of(node).iter().chain(self.below.of(node));
                let wishes = row.iter().map(|&node| mean(neighbours(node), &middle).unwrap_or(middle[node]));
                pack(row, wishes.collect(), widths, &mut middle);
            }
        }
        middle
    }
}

fn centre(row: &[usize], place: &mut [f32]) {
    for (index, &node) in row.iter().enumerate() {
        place[node] = index as f32 - (row.len() - 1) as f32 / 2.0;
    }
}

fn mean<'a>(nodes: impl Iterator<Item = &'a usize>, values: &[f32]) -> Option<f32> {
    let (sum, count) = nodes.fold((0.0, 0.0), |(sum, count), &node| (sum + values[node], count + 1.0));
    (count > 0.0).then(|| sum / count)
}

/// Grants the wishes with the least squared error: nodes that would overlap move as one block.
fn pack(row: &[usize], wishes: Vec<f32>, widths: &[f32], middle: &mut [f32]) {
    // Measured from where it stands in a tight row, a node may be shifted no less than the one before.
    let mut edge = 0.0;
    let mut blocks: Vec<(f32, usize)> = Vec::new();
    for (&node, wish) in row.iter().zip(wishes) {
        middle[node] = edge + widths[node] / 2.0;
        edge += widths[node];
        let (mut shift, mut size) = (wish - middle[node], 1);
        while let Some((earlier_shift, earlier_size)) = blocks.pop_if(|earlier| earlier.0 > shift) {
            shift =
                (shift * size as f32 + earlier_shift * earlier_size as f32) / (size + earlier_size) as f32;
            size += earlier_size;
        }
        blocks.push((shift, size));
    }
    let shifts = blocks.into_iter().flat_map(|(shift, size)| std::iter::repeat_n(shift, size));
    row.iter().zip(shifts).for_each(|(&node, shift)| middle[node] += shift);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_join_lies_below_its_longest_branch_and_loops_are_ignored() {
        let edges = [(0, 1), (1, 2), (0, 2), (2, 0), (2, 2)];
        assert_eq!(layers_by_longest_path(4, &edges), [0, 1, 2, 0]);
        assert_eq!(layers_by_distance(4, &edges), [0, 1, 1, 0]);
    }

    #[test]
    fn crossed_edges_are_untangled_and_nodes_do_not_overlap() {
        let edges = [(0, 1), (0, 2), (1, 4), (2, 3)];
        let layers = Layers::new(&layers_by_distance(5, &edges), &edges);
        assert_eq!(layers.rows, [vec![0], vec![1, 2], vec![4, 3]]);
        let middle = layers.positions(&[10.0, 10.0, 30.0, 50.0, 50.0]);
        assert!(middle[2] - middle[1] >= 19.99 && middle[3] - middle[4] >= 49.99, "{middle:?}");
    }
}
