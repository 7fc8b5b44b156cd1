//! The branches of `||` and `dispatch`, in a normal form: it does not matter which of two like branches is
//! how far, and copies that are equally far are kept as one, so that a batch's size costs nothing.

use super::remainder::Parts;
use super::{Remainder, RemainderId, World};
use smallvec::SmallVec;
use std::rc::Rc;

impl World {
    pub(super) fn copies(&self, count: u32, branch: RemainderId) -> RemainderId {
        match count {
            0 => RemainderId::DONE,
            _ if count == 1 || branch == RemainderId::DONE => branch,
            _ => self.store(Remainder::Copies(count, &branch)),
        }
    }

    /// The branch that a part of `||` or `dispatch` stands for, and how many times.
    pub fn counted(&self, part: RemainderId) -> (u32, RemainderId) {
        if let Remainder::Copies(count, &branch) = self.remainder(part) { (count, branch) } else { (1, part) }
    }

    pub fn interleave(&self, parts: impl Iterator<Item = RemainderId>) -> RemainderId {
        let parts = self.in_normal_form(parts);
        self.sole_branch(&parts).unwrap_or_else(|| self.store(Remainder::Interleave(&parts)))
    }

    pub fn dispatch(&self, parts: impl Iterator<Item = RemainderId>) -> RemainderId {
        let parts = self.in_normal_form(parts);
        self.sole_branch(&parts).unwrap_or_else(|| self.store(Remainder::Dispatch(&parts)))
    }

    fn sole_branch(&self, parts: &[RemainderId]) -> Option<RemainderId> {
        match *parts {
            [] => Some(RemainderId::DONE),
            [only] if self.counted(only).0 == 1 => Some(only),
            _ => None,
        }
    }

    fn in_normal_form(&self, parts: impl Iterator<Item = RemainderId>) -> Parts {
        let parts = parts.filter(|&part| part != RemainderId::DONE);
        if !self.programs.has_twins {
            return parts.collect();
        }
        let mut counted: SmallVec<[_; 12]> = parts.map(|part| self.counted(part)).collect();
        counted.sort_by(|&(_, one), &(_, other)| {
            self.outline(one).cmp(&self.outline(other)).then_with(|| self.held(one).cmp(&self.held(other)))
        });
        let runs = counted.chunk_by(|one, other| self.programs.has_copies && one.1 == other.1);
        runs.map(|equal| self.copies(equal.iter().map(|own| own.0).sum(), equal[0].1)).collect()
    }

    /// The branches of `||` or `dispatch` that differ, each with its place among the parts.
    pub fn branches(&self, whole: RemainderId) -> impl Iterator<Item = (usize, RemainderId)> {
        let parts = self.parts(whole);
        (0..parts.len())
            .filter(|&at| at == 0 || parts[at - 1] != parts[at])
            .map(|at| (at, self.counted(parts[at]).1))
    }

    /// What remains of `||` or `dispatch` once one branch, of the part at this place, has come to `rest`.
    pub fn with_branch(&self, whole: RemainderId, at: usize, rest: RemainderId) -> RemainderId {
        let parts = self.parts(whole);
        let (count, branch) = self.counted(parts[at]);
        let own = [self.copies(count - 1, branch), rest];
        let parts = parts[..at].iter().chain(&own).chain(&parts[at + 1..]).copied();
        match self.remainder(whole) {
            Remainder::Dispatch(_) => self.dispatch(parts),
            _ => self.interleave(parts),
        }
    }

    /// A remainder's program counters, constants and numbers of copies: an order that no renaming changes.
    pub fn outline(&self, remainder: RemainderId) -> Rc<[u32]> {
        self.outlines.get_or(remainder, || {
            let mut outline = Vec::new();
            self.parts(remainder).iter().for_each(|&part| outline.extend_from_slice(&self.outline(part)));
            match self.remainder(remainder) {
                Remainder::At(node, values) => {
                    outline.push(node.number());
                    outline
                        .extend(values.iter().filter(|value| value.is_constant()).map(|value| value.bits()));
                }
                Remainder::Copies(count, _) => outline.push(count),
                _ => {}
            }
            self.meter.allocate(48 + 4 * outline.len());
            outline.into()
        })
    }
}
