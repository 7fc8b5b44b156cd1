//! A cost that no reply can beat: Helmert and Domshlak's LM-cut, on the relaxation's and/or graph.
//!
//! Each round prices the vertices by h-max, and follows the goal's dearest needs backwards until it meets
//! actions that still have a charge. Every reply does one of those, so they are a *landmark*. Their least
//! charge is added to the bound and taken off each of them, so that no cost counts twice.

use super::relaxed_task::{Label, Place, RelaxedTask};
use crate::ids::{IdVec, ids};
use crate::semantics::{CallId, State, Value, World};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

ids! {
    /// The vertices that one real action may stand for, and that therefore share a charge.
    AccountId;
}

/// What the actions of a task cost.
pub struct Charges {
    accounts: IdVec<Place, Option<AccountId>>,
    members: IdVec<AccountId, Vec<Place>>,
    /// In units, rounded down, which keeps the sums small.
    amounts: IdVec<AccountId, u64>,
    unit: u128,
}

fn greatest_common_divisor(one: u128, other: u128) -> u128 {
    if other == 0 { one } else { greatest_common_divisor(other, one % other) }
}

impl Charges {
    fn new(task: &RelaxedTask, world: &World, price: &mut dyn FnMut(CallId) -> u128) -> Self {
        let calls = || {
            task.labels.iter_enumerated().filter_map(|(place, label)| match *label {
                Label::Action(call) | Label::Partner(call) => Some((place, call)),
                _ => None,
            })
        };
        // Calls that differ only where some call has a wildcard may be one and the same.
        let mut is_open = FxHashSet::default();
        for (op, args) in calls().map(|(_, call)| world.call_parts(call)) {
            is_open.extend((0..args.len()).filter(|&at| args[at] == Value::WILDCARD).map(|at| (op, at)));
        }
        let mut accounts: IdVec<Place, _> = vec![None; task.labels.len()].into();
        let (mut members, mut prices) = (IdVec::<AccountId, Vec<_>>::new(), IdVec::<AccountId, u128>::new());
        let mut by_call = FxHashMap::default();
        for (place, call) in calls() {
            let (op, args) = world.call_parts(call);
            let shared = (0..args.len())
                .map(|at| if is_open.contains(&(op, at)) { Value::WILDCARD } else { args[at] });
            let own = price(call);
            let account = *by_call.entry(world.call(op, shared)).or_insert_with(|| {
                prices.push(own);
                members.push_and_get_key(Vec::new())
            });
            prices[account] = prices[account].min(own);
            members[account].push(place);
            accounts[place] = Some(account);
        }
        let dearest = prices.iter().copied().max().unwrap_or(0);
        let unit = prices.iter().copied().fold(0, greatest_common_divisor).max(1 + (dearest >> 32));
        Self { accounts, members, amounts: prices.iter().map(|price| (price / unit) as u64).collect(), unit }
    }
}

/// h-max in one state, kept up to date while charges fall.
struct Pricing<'a> {
    task: &'a RelaxedTask,
    charges: &'a Charges,
    left: IdVec<AccountId, u64>,
    /// A vertex that still waits is out of reach, and has no price.
    waiting: IdVec<Place, u32>,
    prices: IdVec<Place, u64>,
    /// For a vertex that needs all its children, the dearest. Without any, the vertex itself.
    dearest: IdVec<Place, Place>,
    /// The vertices whose parents have yet to hear of their prices. Those as cheap as the last skip the heap.
    ready: Vec<Place>,
    later: BinaryHeap<Reverse<(u64, Place)>>,
    work: u64,
}

impl<'a> Pricing<'a> {
    fn new(task: &'a RelaxedTask, charges: &'a Charges, waiting: IdVec<Place, u32>) -> Self {
        let mut pricing = Self {
            task,
            charges,
            left: charges.amounts.clone(),
            prices: vec![0; waiting.len()].into(),
            dearest: waiting.keys().collect(),
            ready: waiting.keys().filter(|&vertex| waiting[vertex] == 0).collect(),
            waiting,
            later: BinaryHeap::new(),
            work: 0,
        };
        while let Some(vertex) = pricing.settle() {
            let price = pricing.prices[vertex];
            for &parent in task.parents.of(vertex) {
                if pricing.waiting[parent] == 0 {
                    continue;
                }
                pricing.waiting[parent] -= 1;
                if pricing.waiting[parent] == 0 {
                    pricing.dearest[parent] = vertex;
                    pricing.set(parent, price + pricing.charge(parent), price);
                }
            }
        }
        pricing
    }

    fn charge(&self, vertex: Place) -> u64 {
        self.charges.accounts[vertex].map_or(0, |account| self.left[account])
    }

    fn set(&mut self, vertex: Place, price: u64, now: u64) {
        self.prices[vertex] = price;
        if price == now { self.ready.push(vertex) } else { self.later.push(Reverse((price, vertex))) }
    }

    fn settle(&mut self) -> Option<Place> {
        let vertex = loop {
            if let Some(vertex) = self.ready.pop() {
                break vertex;
            }
            let Reverse((price, vertex)) = self.later.pop()?;
            if price == self.prices[vertex] {
                break vertex;
            }
        };
        self.work += 1 + self.task.parents.of(vertex).len() as u64;
        Some(vertex)
    }

    fn reached_children(&self, vertex: Place) -> impl Iterator<Item = Place> {
        self.task.children.of(vertex).iter().copied().filter(|&child| self.waiting[child] == 0)
    }

    /// Makes some accounts cheaper, and with them all that rests on them.
    fn reduce(&mut self, accounts: &[AccountId], by: u64) {
        let (task, charges) = (self.task, self.charges);
        for &account in accounts {
            self.left[account] -= by;
            for &action in charges.members[account].iter().filter(|&&action| self.waiting[action] == 0) {
                self.prices[action] -= by;
                self.later.push(Reverse((self.prices[action], action)));
            }
        }
        while let Some(vertex) = self.settle() {
            let now = self.prices[vertex];
            for &parent in task.parents.of(vertex) {
                if self.waiting[parent] > 0 || self.prices[parent] <= now {
                    continue;
                }
                let price = match task.labels[parent] {
                    Label::Any | Label::Literal(..) => now,
                    Label::AtLeast(needed) => {
                        let mut prices: Vec<_> =
                            self.reached_children(parent).map(|child| self.prices[child]).collect();
                        *prices.select_nth_unstable(needed as usize - 1).1
                    }
                    _ if self.dearest[parent] != vertex => continue,
                    _ => {
                        let children = task.children.of(parent).iter().copied();
                        self.dearest[parent] =
                            children.max_by_key(|&child| self.prices[child]).unwrap_or(vertex);
                        self.prices[self.dearest[parent]] + self.charge(parent)
                    }
                };
                if price < self.prices[parent] {
                    self.set(parent, price, now);
                }
            }
        }
    }

    /// The accounts of the actions by which a reply can first come into the goal's *zone*: the vertices
    /// from which the goal follows for nothing, if each needed only its dearest child.
    fn landmark(&mut self, goal: Place, zone: &mut IdVec<Place, u32>, round: u32) -> Vec<AccountId> {
        let (mut open, mut actions) = (vec![goal], Vec::new());
        while let Some(vertex) = open.pop() {
            self.work += 1;
            if self.charge(vertex) > 0 {
                actions.push(vertex);
            } else if std::mem::replace(&mut zone[vertex], round) != round {
                match self.task.labels[vertex] {
                    // The cheaper children of an `AtLeast` are too few by themselves.
                    Label::Any | Label::Literal(..) | Label::AtLeast(_) => {
                        open.extend(
                            self.reached_children(vertex)
                                .filter(|&child| self.prices[child] >= self.prices[vertex]),
                        );
                    }
                    _ => open.push(self.dearest[vertex]),
                }
            }
        }
        let from_outside = actions.into_iter().filter(|&action| zone[self.dearest[action]] != round);
        let mut accounts: Vec<_> = from_outside.filter_map(|action| self.charges.accounts[action]).collect();
        accounts.sort_unstable();
        accounts.dedup();
        accounts
    }
}

impl RelaxedTask {
    /// `None` if the goal is out of reach. `price` is asked only the first time.
    pub fn least_cost(
        &self,
        world: &World,
        state: &State,
        price: &mut dyn FnMut(CallId) -> u128,
    ) -> Option<u128> {
        let goal = *self.roots.first()?;
        let charges = self.charges.get_or_init(|| Charges::new(self, world, price));
        let mut pricing = Pricing::new(self, charges, self.waiting_in(world, state));
        let mut zone: IdVec<Place, _> = vec![0; self.labels.len()].into();
        let (mut total, mut round) = (0, 1);
        while !world.meter.tick(std::mem::take(&mut pricing.work) / 4) && pricing.prices[goal] > 0 {
            let landmark = pricing.landmark(goal, &mut zone, round);
            let Some(least) = landmark.iter().map(|&account| pricing.left[account]).min() else { break };
            pricing.reduce(&landmark, least);
            (total, round) = (total + u128::from(least), round + 1);
        }
        (pricing.waiting[goal] == 0).then_some(total.saturating_mul(charges.unit))
    }
}
