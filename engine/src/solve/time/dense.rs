//! `schedule::Clock` for a search, which keeps very many: marks are numbered, and times are small integers.

use crate::ids::{IdVec, ids};
use crate::schedule::{Event, Mark, Object, Passage};
use crate::semantics::{RenamingId, World};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

ids! { pub MarkId; }

/// In `Marks::unit`s.
pub type Time = u64;

/// Sorted by mark. One that is missing was last left at the start.
#[derive(Clone, Default, PartialEq)]
pub struct Times(Vec<(MarkId, Time)>);

impl Times {
    pub fn get(&self, mark: MarkId) -> Time {
        self.0.binary_search_by_key(&mark, |entry| entry.0).map_or(0, |at| self.0[at].1)
    }

    fn leave(&mut self, mark: MarkId, time: Time) {
        match self.0.binary_search_by_key(&mark, |entry| entry.0) {
            Ok(at) => self.0[at].1 = self.0[at].1.max(time),
            Err(at) if time > 0 => self.0.insert(at, (mark, time)),
            Err(_) => {}
        }
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Smaller for a clock that is nowhere later than another, and not the same.
    pub fn total(&self) -> u128 {
        self.0.iter().map(|entry| u128::from(entry.1)).sum()
    }

    /// Then whatever follows ends no later after this clock than after the other.
    pub fn is_nowhere_later(&self, other: &Self) -> bool {
        let mut others = other.0.iter();
        self.0.len() <= other.0.len()
            && self.0.iter().all(|&(mark, time)| {
                others.find(|entry| entry.0 >= mark).is_some_and(|entry| entry.0 == mark && time <= entry.1)
            })
    }
}

pub struct DenseEvent {
    pub duration: Time,
    gate: Box<[MarkId]>,
    waits: Box<[MarkId]>,
    pub leaves: Box<[MarkId]>,
    is_deferred: bool,
}

pub struct DensePassage {
    pub request: DenseEvent,
    threads: Box<[SmallVec<[MarkId; 2]>]>,
}

pub struct Marks {
    /// A power of ten, in scaled amounts.
    pub unit: u128,

    marks: IdVec<MarkId, Mark>,
    ids: FxHashMap<Mark, MarkId>,
    families: FxHashMap<Mark, Vec<MarkId>>,
    /// For each mark, those that whoever waits for it has to wait for.
    meets: IdVec<MarkId, SmallVec<[MarkId; 4]>>,
    threads: Vec<MarkId>,
    carried: FxHashMap<(MarkId, RenamingId), Option<MarkId>>,
}

impl Marks {
    pub const END: MarkId = MarkId::new(0);
    pub const TURN: MarkId = MarkId::new(1);
    const GATE: MarkId = MarkId::new(2);

    /// For times up to `longest`, with room to add very many of them.
    pub fn new(longest: u128, resources: usize) -> Self {
        let mut units = std::iter::successors(Some(1_u128), |unit| unit.checked_mul(10));
        let mut marks = Self {
            unit: units.find(|unit| longest / unit < 1 << 48).unwrap_or(u128::MAX),
            marks: IdVec::new(),
            ids: FxHashMap::default(),
            families: FxHashMap::default(),
            meets: IdVec::new(),
            threads: Vec::new(),
            carried: FxHashMap::default(),
        };
        let fixed =
            [Mark::End, Mark::Turn, Mark::Gate].into_iter().chain((0..resources as u32).map(Mark::Resource));
        fixed.for_each(|mark| _ = marks.id(&mark));
        marks
    }

    pub fn resource(number: u32) -> MarkId {
        MarkId::new(Self::GATE.number() + 1 + number)
    }

    /// Rounded down, so that a bound stays one. Whatever is beyond the longest time of interest stays beyond it.
    pub fn time(&self, amount: u128) -> Time {
        (amount / self.unit).min(1 << 49) as Time
    }

    fn id(&mut self, mark: &Mark) -> MarkId {
        if let Some(&id) = self.ids.get(mark) {
            return id;
        }
        let id = self.marks.push_and_get_key(mark.clone());
        self.ids.insert(mark.clone(), id);
        self.meets.push(SmallVec::new());
        let family = self.families.entry(mark.family()).or_default();
        family.push(id);
        for &other in family.iter().filter(|&&other| mark.meets(&self.marks[other])) {
            self.meets[id].push(other);
            self.meets[other].extend((other != id).then_some(id));
        }
        id
    }

    fn thread(&mut self, number: usize) -> MarkId {
        while self.threads.len() <= number {
            let id = self.id(&Mark::Thread(self.threads.len() as u32));
            self.threads.push(id);
        }
        self.threads[number]
    }

    pub fn thread_time(&self, times: &Times, number: usize) -> Time {
        self.threads.get(number).map_or(0, |&mark| times.get(mark))
    }

    pub fn event(&mut self, event: &Event) -> DenseEvent {
        let [gate, waits, leaves] = [&event.gate, &event.waits, &event.leaves]
            .map(|marks| marks.iter().map(|mark| self.id(mark)).collect());
        DenseEvent {
            duration: self.time(event.duration.as_scaled()),
            gate,
            waits,
            leaves,
            is_deferred: event.is_deferred,
        }
    }

    pub fn passage(&mut self, passage: &Passage) -> DensePassage {
        self.thread(passage.threads.len());
        let threads = passage
            .threads
            .iter()
            .map(|thread| thread.after.iter().map(|mark| self.id(mark)).collect())
            .collect();
        DensePassage { threads, request: self.event(&passage.request) }
    }

    /// Whether the later of two events has to wait for the earlier, in either order.
    pub fn are_tied(&self, one: &DenseEvent, other: &DenseEvent) -> bool {
        let waits_for = |late: &DenseEvent, early: &DenseEvent| {
            late.waits.iter().any(|&wait| self.meets[wait].iter().any(|mark| early.leaves.contains(mark)))
        };
        waits_for(one, other) || waits_for(other, one)
    }

    fn after(&self, times: &Times, waits: &[MarkId]) -> Time {
        waits.iter().flat_map(|&wait| &self.meets[wait]).map(|&mark| times.get(mark)).max().unwrap_or(0)
    }

    /// Returns the event's start.
    pub fn pass(&self, times: &mut Times, event: &DenseEvent) -> Time {
        times.leave(Self::GATE, self.after(times, &event.gate));
        let start = self.after(times, &event.waits);
        event.leaves.iter().for_each(|&mark| times.leave(mark, start.saturating_add(event.duration)));
        start
    }

    /// The clock after a request, as late as any of its passages makes it.
    pub fn request(&self, times: &Times, passages: &[DensePassage]) -> Times {
        let mut after = Times(Vec::with_capacity(times.len() + 8));
        after.0.extend(times.0.iter().filter(|entry| !matches!(self.marks[entry.0], Mark::Thread(_))));
        for passage in passages {
            let start = self.after(times, &passage.request.waits);
            passage.request.leaves.iter().for_each(|&mark| after.leave(mark, start));
            for (&thread, sources) in self.threads.iter().zip(&passage.threads) {
                after.leave(thread, self.after(times, sources));
            }
        }
        after
    }

    /// The clock for the next turn. `own` are the threads that follow this one.
    pub fn hand_back(
        &mut self,
        world: &World,
        mut times: Times,
        event: &DenseEvent,
        own: &[u32],
        renaming: RenamingId,
        order: &[u32],
    ) -> Times {
        let own = own.iter().map(|&number| self.threads[number as usize]);
        let (mut waits, mut leaves): (SmallVec<[_; 8]>, SmallVec<[_; 8]>) =
            (event.waits[..].into(), event.leaves.iter().copied().chain(own).collect());
        if event.is_deferred {
            let marks = |ids: &[MarkId]| ids.iter().map(|&id| self.marks[id].clone()).collect();
            let owed = Event { waits: marks(&waits), leaves: marks(&leaves), ..Event::default() };
            // Any time but the start will do. A clock that owes less is then nowhere later.
            owed.as_owed().for_each(|mark| times.leave(self.id(&mark), 1));
        } else {
            for &(mark, _) in times.0.iter().filter(|_| world.plant.exists()) {
                match self.marks[mark].clone() {
                    Mark::WillWait(mark) => waits.push(self.id(&mark)),
                    Mark::WillLeave(mark) => leaves.push(self.id(&mark)),
                    _ => {}
                }
            }
            let time = self.after(&times, &waits);
            leaves.into_iter().for_each(|mark| times.leave(mark, time));
        }
        times.0.retain_mut(|entry| {
            let carried = match &self.marks[entry.0] {
                mark if mark.is_the_turns() && !event.is_deferred => None,
                &Mark::Thread(number) => {
                    order.get(number as usize).map(|&number| self.threads[number as usize])
                }
                Mark::End | Mark::Resource(_) => Some(entry.0),
                Mark::WillLeave(mark) if matches!(**mark, Mark::Thread(_)) => {
                    self.marks[entry.0].carried_over(&Some, order).map(|mark| self.id(&mark))
                }
                _ => self.carried_over(world, entry.0, renaming),
            };
            carried.map(|mark| entry.0 = mark).is_some()
        });
        times.0.sort_unstable_by_key(|&(mark, time)| (mark, std::cmp::Reverse(time)));
        times.0.dedup_by_key(|entry| entry.0);
        times
    }

    fn carried_over(&mut self, world: &World, mark: MarkId, renaming: RenamingId) -> Option<MarkId> {
        if let Some(&known) = self.carried.get(&(mark, renaming)) {
            return known;
        }
        let pairs = world.store.renamings.get(renaming);
        let name =
            |object| pairs.iter().find(|pair| Object::from(pair.0) == object).map(|pair| pair.1.into());
        let carried = self.marks[mark].carried_over(&name, &[]).map(|carried| self.id(&carried));
        world.meter.allocate(32);
        world.meter.tick(8);
        self.carried.insert((mark, renaming), carried);
        carried
    }
}
