//! How soon a play can end, by the actions that the remaining programs name.
//!
//! Two bounds hold whatever the facts are. Each thread needs its longest chain of named steps. And each group
//! of resources needs time for the actions that only its members can do, after the soonest of those can start
//! and before the least that must follow one.

use super::dense::{Marks, Time, Times};
use crate::ids::{IdVec, ids};
use crate::model::ir::{OpId, ResourceId};
use crate::semantics::{Args, Node, Remainder, RemainderId, Rules, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::rc::Rc;

ids! {
    /// A set of resources.
    GroupId;
}

#[derive(Clone, Copy)]
struct Load {
    group: GroupId,
    total: Time,
    /// The least that comes before any of it, and after.
    head: Time,
    tail: Time,
}

#[derive(Clone, Default)]
struct Work {
    chain: Time,
    loads: SmallVec<[Load; 4]>,
}

impl Work {
    /// Takes in other work, which starts after `head` and is followed by `tail`.
    fn add(&mut self, other: &Self, head: Time, tail: Time) {
        self.chain = self.chain.max(head.saturating_add(other.chain).saturating_add(tail));
        for load in &other.loads {
            let load =
                Load { head: load.head.saturating_add(head), tail: load.tail.saturating_add(tail), ..*load };
            match self.loads.iter_mut().find(|own| own.group == load.group) {
                Some(own) => own.merge(load),
                None => self.loads.push(load),
            }
        }
    }

    fn then(&self, rest: &Self) -> Self {
        let mut both = Self::default();
        both.add(self, 0, rest.chain);
        both.add(rest, self.chain, 0);
        both
    }

    /// What is needed whichever is done.
    fn or(&self, other: &Self) -> Self {
        let least = |own: &Load| {
            let Load { total, head, tail, group } =
                *other.loads.iter().find(|load| load.group == own.group)?;
            Some(Load {
                group,
                total: total.min(own.total),
                head: head.min(own.head),
                tail: tail.min(own.tail),
            })
        };
        Self { chain: self.chain.min(other.chain), loads: self.loads.iter().filter_map(least).collect() }
    }
}

impl Load {
    fn merge(&mut self, other: Self) {
        self.total = self.total.saturating_add(other.total);
        (self.head, self.tail) = (self.head.min(other.head), self.tail.min(other.tail));
    }
}

/// What `Workload` makes of a clock. The less, the better, comparing the fields in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outlook {
    /// The bound, if nothing were to start before the present.
    guess: Time,
    /// The resources' time that is spent or spoken for, which grows only by idling and by unnamed steps.
    used: u128,
    /// No play ends sooner.
    pub bound: Time,
}

/// A turn that is under way.
#[derive(Clone, Copy)]
pub struct Underway<'a> {
    pub pending: RemainderId,
    /// The threads that follow it.
    pub own: &'a [u32],
}

pub struct Workload {
    rules: Rc<Rules>,
    /// Whether some play has to finish the recipe.
    counts_the_recipe: bool,
    works: FxHashMap<RemainderId, Rc<Work>>,
    groups: IdVec<GroupId, Vec<ResourceId>>,
    /// For each group, those that are part of it, itself included.
    within: IdVec<GroupId, Vec<GroupId>>,
}

impl Workload {
    pub fn new(rules: Rc<Rules>, counts_the_recipe: bool) -> Self {
        Self {
            rules,
            counts_the_recipe,
            works: FxHashMap::default(),
            groups: IdVec::new(),
            within: IdVec::new(),
        }
    }

    /// `now` is when the latest turn's named steps began. A good play takes its turns in about that order.
    pub fn outlook(&mut self, marks: &Marks, recipe: RemainderId, times: &Times, now: Time) -> Outlook {
        let work = self.ahead(marks, recipe, None, times);
        let resources = self.rules.world.model.resources.keys();
        let ready =
            resources.map(|resource| u128::from(times.get(Marks::resource(resource.number())).max(now)));
        let used = ready.chain(work.loads.iter().map(|load| u128::from(load.total))).sum();
        Outlook { guess: self.finish(&work, times, now), used, bound: self.finish(&work, times, 0) }
    }

    pub fn bound(&mut self, marks: &Marks, recipe: RemainderId, turn: Underway, times: &Times) -> Time {
        let work = self.ahead(marks, recipe, Some(turn), times);
        self.finish(&work, times, 0)
    }

    /// All that is left, with heads that count from the play's start.
    fn ahead(&mut self, marks: &Marks, recipe: RemainderId, turn: Option<Underway>, times: &Times) -> Work {
        let (mut all, begun) = (Work::default(), times.get(Marks::TURN));
        let pending = self.work(marks, turn.map_or(RemainderId::DONE, |turn| turn.pending));
        all.add(&pending, begun, 0);
        let mut numbers = 0..;
        let mut ready = |marks: &Marks| {
            let number = numbers.next().unwrap_or(0);
            let follows = turn.is_some_and(|turn| turn.own.contains(&number));
            marks.thread_time(times, number as usize).max(if follows {
                begun.saturating_add(pending.chain)
            } else {
                0
            })
        };
        if self.counts_the_recipe {
            self.spread(marks, recipe, 0, &mut ready, &mut all);
        }
        self.rules.world.meter.tick(4 + 2 * u64::from(numbers.start));
        all
    }

    /// Adds a part of the recipe, and returns when it can end. `ready` is asked for each thread in order.
    fn spread(
        &mut self,
        marks: &Marks,
        part: RemainderId,
        tail: Time,
        ready: &mut dyn FnMut(&Marks) -> Time,
        all: &mut Work,
    ) -> Time {
        let rules = self.rules.clone();
        let world = &*rules.world;
        let (work, start) = match world.remainder(part) {
            Remainder::Done => return 0,
            Remainder::At(..) | Remainder::Choice(_) => (self.work(marks, part), ready(marks)),
            Remainder::Then(&[first, rest]) => {
                let work = self.work(marks, rest);
                let start = self.spread(marks, first, tail.saturating_add(work.chain), ready, all);
                (work, start.max(ready(marks)))
            }
            kind => {
                let counted = world.parts(part).iter().map(|&part| world.counted(part));
                let branches =
                    counted.flat_map(|(count, branch)| std::iter::repeat_n(branch, count as usize));
                // Tasks in one step have a rule of their own.
                let is_lockstep = matches!(kind, Remainder::Together(_));
                let mut ignored = Work::default();
                let all = if is_lockstep { &mut ignored } else { all };
                let end = branches.map(|branch| self.spread(marks, branch, tail, ready, all)).max();
                return end.filter(|_| !is_lockstep).unwrap_or(0);
            }
        };
        all.add(&work, start, tail);
        start.saturating_add(work.chain)
    }

    fn finish(&self, work: &Work, times: &Times, now: Time) -> Time {
        let of_group = |own: &Load| {
            let mut load = *own;
            let inner = work
                .loads
                .iter()
                .filter(|other| other.group != own.group && self.within[own.group].contains(&other.group));
            inner.for_each(|&other| load.merge(other));
            let ready =
                |resource: &ResourceId| times.get(Marks::resource(resource.number())).max(load.head).max(now);
            let mut ready: SmallVec<[_; 8]> = self.groups[own.group].iter().map(ready).collect();
            ready.sort_unstable();
            // Those that are free first share the load.
            let (mut sum, mut soonest) = (load.total, Time::MAX);
            for (time, sharing) in ready.into_iter().zip(1..) {
                sum = sum.saturating_add(time);
                soonest = soonest.min(sum.div_ceil(sharing));
            }
            soonest.saturating_add(load.tail)
        };
        work.loads.iter().map(of_group).fold(work.chain.max(times.get(Marks::END)), Time::max)
    }

    /// A loop, since a sequence may be very long.
    fn work(&mut self, marks: &Marks, mut remainder: RemainderId) -> Rc<Work> {
        let rules = self.rules.clone();
        let world = &*rules.world;
        let mut heads = Vec::new();
        let mut work = loop {
            if let Some(known) = self.works.get(&remainder) {
                break known.clone();
            }
            let unfolded = world.unfold(remainder);
            if let Remainder::Then(&[first, rest]) = world.remainder(unfolded) {
                heads.push((remainder, first));
                remainder = rest;
            } else {
                let work = self.without_sequence(marks, unfolded);
                break self.remember(remainder, work);
            }
        };
        for (sequence, first) in heads.into_iter().rev() {
            let both = self.work(marks, first).then(&work);
            work = self.remember(sequence, both);
        }
        work
    }

    fn remember(&mut self, remainder: RemainderId, work: Work) -> Rc<Work> {
        self.rules.world.meter.allocate(200 + 32 * work.loads.len());
        self.works.entry(remainder).or_insert(Rc::new(work)).clone()
    }

    fn cheapest(&mut self, marks: &Marks, parts: Vec<RemainderId>) -> Work {
        let works = parts.into_iter().map(|part| Work::clone(&self.work(marks, part)));
        works.reduce(|one, other| one.or(&other)).unwrap_or_default()
    }

    fn without_sequence(&mut self, marks: &Marks, remainder: RemainderId) -> Work {
        let rules = self.rules.clone();
        let world = &*rules.world;
        match world.remainder(remainder) {
            Remainder::At(node, values) => {
                let scope = world.scope(node, values);
                match &world.programs.get(node).node {
                    Node::Call(op, args) => {
                        let value = |&arg: &Value| arg.as_variable().map_or(arg, &scope);
                        let open =
                            |arg: Value| if arg.as_variable().is_some() { Value::WILDCARD } else { arg };
                        self.of_call(marks, *op, &args.iter().map(value).map(open).collect::<Args>())
                    }
                    Node::Choice(parts) => {
                        self.cheapest(marks, parts.iter().map(|&part| world.close(part, &scope)).collect())
                    }
                    Node::Pick(_, body) => self.cheapest(marks, vec![world.close(*body, &scope)]),
                    _ => Work::default(),
                }
            }
            Remainder::Choice(parts) => self.cheapest(marks, parts.to_vec()),
            Remainder::Together(_) => Work::default(),
            _ => {
                let mut all = Work::default();
                for (count, branch) in world.parts(remainder).iter().map(|&part| world.counted(part)) {
                    let mut work = Work::clone(&self.work(marks, branch));
                    work.loads
                        .iter_mut()
                        .for_each(|load| load.total = load.total.saturating_mul(count.into()));
                    all.add(&work, 0, 0);
                }
                all
            }
        }
    }

    fn of_call(&mut self, marks: &Marks, op: OpId, args: &[Value]) -> Work {
        let rules = self.rules.clone();
        let declared = rules.world.operator(op);
        if declared.is_task {
            return self.cheapest(marks, rules.mappings_for(op, args));
        }
        let (mut doers, mut least) = (Vec::new(), None::<u128>);
        for (args, duration) in rules.world.amounts_among(op, args, &declared.duration) {
            let able = rules.resources_for(op, &args);
            least = least.into_iter().chain((!able.is_empty()).then_some(duration)).min();
            doers.extend(able);
        }
        let Some(total) = least.map(|least| marks.time(least)).filter(|&total| total > 0) else {
            return Work::default();
        };
        doers.sort_unstable();
        doers.dedup();
        Work {
            chain: total,
            loads: [Load { group: self.group(doers), total, head: 0, tail: 0 }].into_iter().collect(),
        }
    }

    fn group(&mut self, members: Vec<ResourceId>) -> GroupId {
        self.rules.world.meter.tick(self.groups.len() as u64);
        if let Some(known) = self.groups.position(|own| *own == members) {
            return known;
        }
        let id = self.groups.push_and_get_key(members);
        let is_within = |part: GroupId, whole: GroupId| {
            self.groups[part].iter().all(|own| self.groups[whole].contains(own))
        };
        self.within
            .iter_mut_enumerated()
            .for_each(|(other, within)| within.extend(is_within(id, other).then_some(id)));
        self.within.push(self.groups.keys().filter(|&other| is_within(other, id)).collect());
        id
    }
}
