//! Names a state's unnamed objects so that states which differ by a renaming become equal.
//!
//! Colour refinement tells most objects apart. The rest fall into components, which are ordered
//! by a certificate, and inside a component one object at a time is singled out. A hash collision or
//! a spent budget can only leave two copies of a state: any renaming at all is sound.
//!
//! This is individualization and refinement, as in McKay, "Practical Graph Isomorphism" (1981).

use super::holdings::{Holdings, Twins};
use crate::semantics::{Args, FactId, Renaming, State, Value, World};
use smallvec::SmallVec;
use std::ops::Range;

/// How many objects may be singled out on trial for one state.
const MOST_TRIALS: u32 = 256;

/// Classes of blocks of objects. Permuting the blocks of a class leaves the state as it is.
pub type Classes = Vec<Vec<Vec<Value>>>;

type Group = SmallVec<[usize; 4]>;

pub(super) fn mix(one: u64, other: u64) -> u64 {
    let mixed = (one.rotate_left(23) ^ other).wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(0x632B_E59B);
    mixed ^ (mixed >> 29)
}

/// A fact that mentions unnamed objects, or a branch that holds some.
struct Tuple {
    fact: Option<FactId>,
    /// Of the fact with its unnamed objects left out.
    label: u64,
    members: Range<usize>,
}

/// Orders a state's objects, each of which it knows by its place in `objects`.
struct Labeller<'a> {
    world: &'a World,
    objects: &'a [Value],
    tuples: Vec<Tuple>,
    members: Vec<usize>,
    /// Object `i` is in the tuples `incident[starts[i]..starts[i + 1]]`.
    starts: Vec<usize>,
    incident: Vec<usize>,
    colours: Vec<u64>,
    placed: Vec<bool>,
    trials: u32,
}

impl<'a> Labeller<'a> {
    fn new(world: &'a World, state: &State, objects: &'a [Value], twins: &[(u64, Args)]) -> Self {
        let facts = world.facts(state.recipe_facts).iter().chain(world.facts(state.facts));
        let capacity = facts.clone().count();
        let (mut tuples, mut members) = (Vec::with_capacity(capacity), Vec::with_capacity(2 * capacity));
        let mut starts = vec![0; objects.len() + 1];
        let facts = facts
            .map(|&fact| (Some(fact), world.fact_parts(fact)))
            .map(|(fact, (predicate, args))| (fact, predicate.number().into(), args));
        for (fact, mut label, args) in
            facts.chain(twins.iter().map(|(label, args)| (None, *label, &args[..])))
        {
            let start = members.len();
            for &arg in args {
                label = mix(label, if arg.is_object() { u64::MAX } else { arg.bits().into() });
                if let Some(object) = place_among(objects, arg) {
                    members.push(object);
                    starts[object] += 1;
                }
            }
            if members.len() > start {
                tuples.push(Tuple { fact, label, members: start..members.len() });
            }
        }
        for object in 0..objects.len() {
            starts[object + 1] += starts[object];
        }
        let mut incident = vec![0; members.len()];
        for (index, tuple) in tuples.iter().enumerate() {
            for &object in &members[tuple.members.clone()] {
                starts[object] -= 1;
                incident[starts[object]] = index;
            }
        }
        world.meter.tick(capacity as u64);
        let colours = objects.iter().map(|object| object.sort().number().into()).collect();
        let placed = vec![false; objects.len()];
        Self { world, objects, tuples, members, starts, incident, colours, placed, trials: 0 }
    }

    /// Places these objects in this order, and returns the others.
    fn place(&mut self, held: &[Value], order: &mut Vec<usize>) -> Group {
        for object in held.iter().filter_map(|&value| place_among(self.objects, value)) {
            if !std::mem::replace(&mut self.placed[object], true) {
                order.push(object);
                self.colours[object] = mix(u64::MAX, order.len() as u64);
            }
        }
        (0..self.objects.len()).filter(|&object| !self.placed[object]).collect()
    }

    fn tuples_of(&self, object: usize) -> impl Iterator<Item = &Tuple> {
        self.incident[self.starts[object]..self.starts[object + 1]].iter().map(|&tuple| &self.tuples[tuple])
    }

    /// Splits the group's colours until they are stable, and sorts it by them.
    fn refine(&mut self, group: &mut Group) {
        let mut classes = 0;
        let mut next = SmallVec::<[(u64, usize); 32]>::new();
        loop {
            next.clear();
            next.extend(group.iter().map(|&object| {
                let seen_from = |tuple: &Tuple| {
                    let colour = |&member: &usize| if member == object { 1 } else { self.colours[member] };
                    self.members[tuple.members.clone()].iter().map(colour).fold(tuple.label, mix)
                };
                (
                    mix(
                        self.colours[object],
                        self.tuples_of(object).map(seen_from).fold(0, u64::wrapping_add),
                    ),
                    object,
                )
            }));
            next.sort_unstable();
            for (slot, &(colour, object)) in group.iter_mut().zip(&next) {
                self.colours[object] = colour;
                *slot = object;
            }
            let count = next.chunk_by(|one, other| one.0 == other.0).count();
            if count <= classes || self.world.meter.tick(group.len() as u64) {
                return;
            }
            classes = count;
        }
    }

    /// Appends the group in canonical order and returns its certificate. `blocks` gets each component's.
    fn arrange(&mut self, mut group: Group, order: &mut Vec<usize>, blocks: &mut Vec<(u64, Group)>) -> u64 {
        self.refine(&mut group);
        let mut certificate = 0;
        let start = order.len();
        for class in group.chunk_by(|&one, &other| self.colours[one] == self.colours[other]) {
            if let [unique] = *class {
                order.push(unique);
                self.placed[unique] = true;
                certificate = mix(certificate, self.colours[unique]);
            }
        }
        let components = self.components(&group);
        if order.len() == start && components.len() == 1 {
            return self.single_out(&group, order);
        }
        for component in components {
            if let [only] = component[..] {
                self.placed[only] = true;
                blocks.push((self.colours[only], component));
            } else {
                let mut own = Vec::with_capacity(component.len());
                let certificate = self.arrange(component, &mut own, &mut Vec::new());
                blocks.push((certificate, Group::from_slice(&own)));
            }
        }
        blocks.sort_by_key(|block| block.0);
        order.extend(blocks.iter().flat_map(|block| &block.1));
        blocks.iter().fold(certificate, |certificate, block| mix(certificate, block.0))
    }

    /// The group's unplaced objects, split where no tuple connects them.
    fn components(&mut self, group: &[usize]) -> Vec<Group> {
        let mut components = Vec::with_capacity(group.len());
        for &first in group {
            if std::mem::replace(&mut self.placed[first], true) {
                continue;
            }
            let mut component = Group::from_slice(&[first]);
            let mut at = 0;
            while let Some(&object) = component.get(at) {
                for &tuple in &self.incident[self.starts[object]..self.starts[object + 1]] {
                    for &member in &self.members[self.tuples[tuple].members.clone()] {
                        if !std::mem::replace(&mut self.placed[member], true) {
                            component.push(member);
                        }
                    }
                }
                at += 1;
            }
            components.push(component);
        }
        components.iter().flatten().for_each(|&object| self.placed[object] = false);
        components
    }

    /// Tries each object of the smallest colour class as the first, and keeps the least certificate.
    fn single_out(&mut self, group: &Group, order: &mut Vec<usize>) -> u64 {
        let colours: Vec<_> = group.iter().map(|&object| self.colours[object]).collect();
        let classes = group.chunk_by(|&one, &other| self.colours[one] == self.colours[other]);
        let smallest = classes.min_by_key(|class| class.len()).unwrap_or(&[]);
        let mut best: Option<(u64, Vec<usize>)> = None;
        for &chosen in smallest {
            for (&object, &colour) in group.iter().zip(&colours) {
                self.colours[object] = if object == chosen { mix(colour, 2) } else { colour };
                self.placed[object] = object == chosen;
            }
            let mut own = vec![chosen];
            let rest = group.iter().copied().filter(|&object| object != chosen).collect();
            let certificate = mix(self.colours[chosen], self.arrange(rest, &mut own, &mut Vec::new()));
            best = best.into_iter().chain([(certificate, own)]).min_by_key(|trial| trial.0);
            self.trials += 1;
            if self.trials > MOST_TRIALS {
                break;
            }
        }
        let (certificate, own) = best.unwrap_or_default();
        order.extend(own);
        certificate
    }

    /// Certificates are hashes, so a symmetry is only used once it has been tried.
    fn can_swap(&self, state: &State, one: &[usize], other: &[usize]) -> bool {
        let world = self.world;
        let pairs = one.iter().zip(other).map(|(&one, &other)| (self.objects[one], self.objects[other]));
        let swap: Renaming = pairs.clone().flat_map(|(one, other)| [(one, other), (other, one)]).collect();
        let stays = |tuple: &Tuple| {
            let Some(swapped) = tuple.fact.map(|fact| world.rename_fact(fact, &swap)) else { return false };
            [state.recipe_facts, state.facts]
                .iter()
                .any(|&set| world.place_of(world.facts(set), swapped).is_ok())
        };
        one.len() == other.len()
            && pairs.clone().all(|(one, other)| one.sort() == other.sort())
            && one.iter().chain(other).all(|&object| self.tuples_of(object).all(stays))
    }
}

fn place_among(objects: &[Value], value: Value) -> Option<usize> {
    if !value.is_object() {
        return None;
    }
    let guess = value.index() as usize;
    if objects.get(guess) == Some(&value) { Some(guess) } else { objects.binary_search(&value).ok() }
}

fn are_all_of_different_sorts(objects: &[Value]) -> bool {
    objects.windows(2).all(|pair| pair[0].sort() != pair[1].sort())
}

/// Each live object with its canonical name. A sort's objects are numbered from 0.
pub fn canonical_names(world: &World, state: &State) -> Renaming {
    let objects = world.objects(world.live(state));
    if are_all_of_different_sorts(objects) {
        return objects.iter().map(|&object| (object, Value::object(object.sort(), 0))).collect();
    }
    let twins = if world.programs.has_twins { Twins::Interchangeable } else { Twins::InOrder };
    let holdings = Holdings::of(world, state, twins);
    let mut labeller = Labeller::new(world, state, objects, &holdings.twins);
    let mut order = Vec::with_capacity(objects.len());
    let rest = labeller.place(&holdings.in_order, &mut order);
    labeller.arrange(rest, &mut order, &mut Vec::new());
    order.sort_by_key(|&object| objects[object].sort());
    let mut names = objects.to_vec();
    for of_sort in order.chunk_by(|&one, &other| objects[one].sort() == objects[other].sort()) {
        for (index, &object) in (0..).zip(of_sort) {
            names[object] = Value::object(objects[object].sort(), index);
        }
    }
    objects.iter().copied().zip(names).collect()
}

/// Some of a state's symmetries: those that trade whole components, of objects that no program holds.
pub fn symmetries(world: &World, state: &State) -> Classes {
    let objects = world.objects(world.live(state));
    if are_all_of_different_sorts(objects) {
        return Classes::new();
    }
    let mut labeller = Labeller::new(world, state, objects, &[]);
    let rest = labeller.place(&Holdings::of(world, state, Twins::InOrder).in_order, &mut Vec::new());
    let mut blocks = Vec::new();
    labeller.arrange(rest, &mut Vec::new(), &mut blocks);
    let values = |block: &(u64, Group)| block.1.iter().map(|&object| objects[object]).collect();
    (blocks.chunk_by(|one, other| one.0 == other.0))
        .filter(|class| {
            class.len() > 1 && class[1..].iter().all(|block| labeller.can_swap(state, &class[0].1, &block.1))
        })
        .map(|class| class.iter().map(values).collect())
        .collect()
}
