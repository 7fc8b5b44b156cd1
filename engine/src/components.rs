//! Strongly connected components, by Tarjan's algorithm (1972) without recursion.

use crate::ids::{Id, IdVec};
use std::iter::Peekable;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark<I> {
    Unseen,
    /// On the stack, and known to reach the vertex at this place there.
    Open {
        low: u32,
    },
    /// In the component of this root.
    Closed(I),
}

/// A vertex whose edges the depth-first search is going through.
struct Frame<I, S: Iterator> {
    vertex: I,
    /// Its place on the stack, which serves as its number.
    place: u32,
    successors: Peekable<S>,
}

#[derive(Clone)]
pub struct Components<I> {
    /// The vertices by component. A component comes after all that it leads to.
    order: Vec<I>,
    marks: IdVec<I, Mark<I>>,
}

impl<I: Id + Eq> Components<I>
where
    usize: From<I>,
{
    pub fn of<S: Iterator<Item = I>>(vertices: usize, successors: impl Fn(I) -> S) -> Self {
        let mut order = Vec::with_capacity(vertices);
        let mut marks: IdVec<I, _> = vec![Mark::Unseen; vertices].into();
        let (mut stack, mut frames) = (Vec::new(), Vec::<Frame<I, S>>::new());
        let mut roots = (0..vertices).map(I::from);
        loop {
            let next = match frames.last_mut() {
                None => roots.next(),
                Some(frame) => frame.successors.peek().copied(),
            };
            match (next.map(|vertex| (vertex, marks[vertex])), frames.last_mut()) {
                (Some((vertex, Mark::Unseen)), _) => {
                    let place = stack.len() as u32;
                    marks[vertex] = Mark::Open { low: place };
                    frames.push(Frame { vertex, place, successors: successors(vertex).peekable() });
                    stack.push(vertex);
                }
                (Some((_, mark)), Some(frame)) => {
                    if let (Mark::Open { low: reached }, Mark::Open { low }) =
                        (mark, &mut marks[frame.vertex])
                    {
                        *low = reached.min(*low);
                    }
                    frame.successors.next();
                }
                (None, Some(frame)) => {
                    if marks[frame.vertex] == (Mark::Open { low: frame.place }) {
                        for member in stack.drain(frame.place as usize..) {
                            marks[member] = Mark::Closed(frame.vertex);
                            order.push(member);
                        }
                    }
                    frames.pop();
                }
                (Some(_), None) => {}
                (None, None) => return Self { order, marks },
            }
        }
    }

    /// Each component's vertices, after those of all the components that it leads to.
    pub fn successors_first(&self) -> impl Iterator<Item = &[I]> {
        self.order.chunk_by(|&one, &other| self.are_together(one, other))
    }

    pub fn are_together(&self, one: I, other: I) -> bool {
        self.marks[one] == self.marks[other]
    }
}
