//! A strategy's strongly connected components, by Tarjan's algorithm (1972) without recursion.

use super::{PointId, Strategy};
use crate::ids::IdVec;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unseen,
    /// On the stack, and known to reach the point at this place there.
    Open {
        low: usize,
    },
    /// In the component of this root.
    Closed(PointId),
}

/// A point whose choices the depth-first search is going through.
struct Frame {
    point: PointId,
    /// Its place on the stack, which serves as its number.
    place: usize,
    choices_done: usize,
}

#[derive(Clone)]
pub struct Components {
    /// The points by component. A component comes after all that it leads to.
    order: Vec<PointId>,
    marks: IdVec<PointId, Mark>,
    can_finish: IdVec<PointId, bool>,
}

impl Components {
    pub fn of(strategy: &Strategy) -> Self {
        let mut found = Self {
            order: Vec::with_capacity(strategy.len()),
            marks: vec![Mark::Unseen; strategy.len()].into(),
            can_finish: strategy.is_final.clone(),
        };
        let (mut stack, mut frames) = (Vec::new(), Vec::new());
        let mut entering = strategy.points().next();
        loop {
            if let Some(point) = entering.take() {
                found.marks[point] = Mark::Open { low: stack.len() };
                frames.push(Frame { point, place: stack.len(), choices_done: 0 });
                stack.push(point);
            }
            let Some(frame) = frames.last_mut() else { return found };
            let Some(choice) = strategy.choices(frame.point).get(frame.choices_done) else {
                if found.marks[frame.point] == (Mark::Open { low: frame.place }) {
                    found.close(strategy, frame.point, &stack[frame.place..]);
                    stack.truncate(frame.place);
                }
                frames.pop();
                continue;
            };
            match (found.marks[choice.next], &mut found.marks[frame.point]) {
                (Mark::Unseen, _) => entering = Some(choice.next),
                (Mark::Open { low: reached }, Mark::Open { low }) => {
                    *low = reached.min(*low);
                    frame.choices_done += 1;
                }
                _ => frame.choices_done += 1,
            }
        }
    }

    /// Every other component that this one leads to is closed already, so `can_finish` is settled there.
    fn close(&mut self, strategy: &Strategy, root: PointId, members: &[PointId]) {
        let can_finish = members.iter().any(|&point| {
            self.can_finish[point]
                || strategy.choices(point).iter().any(|choice| self.can_finish[choice.next])
        });
        for &point in members {
            self.marks[point] = Mark::Closed(root);
            self.can_finish[point] = can_finish;
        }
        self.order.extend(members);
    }

    /// Each component's points, after those of all the components that it leads to.
    pub fn successors_first(&self) -> impl Iterator<Item = &[PointId]> {
        self.order.chunk_by(|&one, &other| self.are_together(one, other))
    }

    pub fn are_together(&self, one: PointId, other: PointId) -> bool {
        self.marks[one] == self.marks[other]
    }

    pub fn can_finish(&self, point: PointId) -> bool {
        self.can_finish[point]
    }
}
