//! The event of each request, step and hand-back, for each way of making it.

use super::access::{Access, Accesses};
use super::threads::{Source, Tree, Twins};
use super::ways::{Share, Way, Ways};
use crate::amount::ExactAmount;
use crate::meter::Halting;
use crate::model::ir::{PredicateKind, ResourceId};
use crate::schedule::{Event, Facts, Mark, Passage, Thread};
use crate::semantics::{CallId, Eval, Move, ObjectSetId, RemainderId, Renaming, Rules, State, Theory};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

/// One way to make a step.
#[derive(Clone)]
pub struct TimedStep {
    pub event: Arc<Event>,
    /// Who makes each call, in the order of the resources.
    pub crew: Rc<[(ResourceId, CallId)]>,
}

pub struct Timing {
    rules: Rc<Rules>,
    accesses: Accesses,
    ways: Ways,
    /// Many turns share their steps. The key is all that a step's events depend on.
    steps: FxHashMap<(State, ObjectSetId, Move), Rc<[TimedStep]>>,
    /// Whether all resources act in every step.
    is_lockstep: bool,
}

/// An event with the marks of its access, which also reads `tested`.
fn event(access: &Access, tested: impl Iterator<Item = Facts>, waits: &[Mark], leaves: &[Mark]) -> Event {
    let reads = access.reads.iter().cloned().chain(tested).collect();
    let (mut all_waits, mut all_leaves) = Access { reads, ..access.clone() }.marks();
    for (all, more) in [(&mut all_waits, waits), (&mut all_leaves, leaves)] {
        all.extend_from_slice(more);
        all.sort_unstable();
        all.dedup();
    }
    Event { waits: all_waits, leaves: all_leaves, ..Event::default() }
}

impl Timing {
    pub fn new(rules: &Rc<Rules>) -> Self {
        let world = &*rules.world;
        let is_lockstep = world.model.resources.iter().any(|resource| resource.strict)
            || rules
                .axioms
                .iter()
                .any(|axiom| world.predicate(axiom.predicate).kind == PredicateKind::Facility);
        Self {
            rules: rules.clone(),
            accesses: Accesses::new(rules),
            ways: Ways::default(),
            steps: FxHashMap::default(),
            is_lockstep,
        }
    }

    /// Whether some ways have been left out, since there were too many.
    pub fn is_cut(&self) -> bool {
        self.ways.is_cut.get()
    }

    fn eval<'a>(rules: &'a Rules, state: &State, taken: &Move) -> Eval<'a> {
        let mut eval = Eval::for_step(rules, state, taken.step);
        eval.admit(rules.world.objects(rules.world.live(&taken.next)).iter().copied());
        eval
    }

    /// Rule 4, for a request or a step.
    fn after_what_is_known(&self, mut event: Event, before: &State, after: &State) -> Event {
        let plant = &self.rules.world.plant;
        event.waits.extend(plant.exists().then_some(Mark::Known));
        event.leaves.extend(plant.leaves_in_doubt(before, after).then_some(Mark::Known));
        event
    }

    fn checked<T>(&self, found: T, events: usize) -> Halting<T> {
        self.rules.world.meter.allocate(800 * events);
        self.rules.world.meter.check().map(|()| found)
    }

    /// The controller chooses one of these lists, by the branch that it leaves, and the customer one passage in it.
    pub fn passages(&mut self, state: &State, request: &Move, twins: Twins) -> Halting<Vec<Arc<[Passage]>>> {
        let rules = self.rules.clone();
        if state.is_plants() {
            let threads = self.order(state.recipe, &Renaming::default());
            let kept = (0..threads.len() as u32)
                .map(|number| Thread { after: vec![Mark::Thread(number)], follows_the_turn: false });
            return Ok(vec![Arc::from([Passage { request: Event::default(), threads: kept.collect() }])]);
        }
        let access = self.accesses.of(Theory::Recipe, state, request.step, &request.next);
        let mut eval = Self::eval(&rules, state, request);
        let programs = (state.recipe, request.next.recipe);
        let ways =
            self.ways.between(&mut eval, programs, rules.world.calls(request.step), Share::Whole, twins);
        let mut groups: Vec<(Vec<usize>, Vec<Passage>)> = Vec::new();
        let size = ways.iter().map(|way| 1 + way.threads.len() / 6).sum();
        for Way { reads, after, branches, threads, .. } in ways {
            let own = event(&access, reads.into_iter(), &after, &[Mark::Turn]);
            let passage = Passage { request: self.after_what_is_known(own, state, &request.next), threads };
            match groups.iter_mut().find(|(own, _)| *own == branches) {
                Some((_, passages)) if passages.contains(&passage) => {}
                Some((_, passages)) => passages.push(passage),
                None => groups.push((branches, vec![passage])),
            }
        }
        self.checked(groups.into_iter().map(|(_, passages)| passages.into()).collect(), size)
    }

    /// The controller chooses one of these.
    pub fn steps(&mut self, state: &State, taken: &Move) -> Halting<Rc<[TimedStep]>> {
        let key = (
            state.without_recipe(),
            self.rules.world.live(state),
            Move { next: taken.next.without_recipe(), ..*taken },
        );
        if let Some(known) = self.steps.get(&key) {
            return Ok(known.clone());
        }
        let steps: Rc<[_]> = self.ways_to_step(state, taken)?.into();
        self.steps.insert(key, steps.clone());
        Ok(steps)
    }

    fn ways_to_step(&mut self, state: &State, taken: &Move) -> Halting<Vec<TimedStep>> {
        let rules = self.rules.clone();
        let (world, calls) = (&*rules.world, rules.world.calls(taken.step));
        let access = self.accesses.of(Theory::Facility, state, taken.step, &taken.next);
        let mut eval = Self::eval(&rules, state, taken);
        let programs = (state.mapping(), world.undisturbed(&taken.next).mapping());
        let offers = self.ways.between(&mut eval, programs, calls, Share::Whole, Twins::First);
        let crews = self.ways.crews(&mut eval, state.facility, calls, taken.next.facility);

        let must_do_something = |state: &State| {
            !rules.constraints.iter().all(|constraint| Eval::new(&rules, state).holds(constraint))
        };
        let all_act = self.is_lockstep
            || must_do_something(state)
            || world.results(&taken.next).iter().any(must_do_something);
        let tested = self.accesses.tested(programs.1);
        let is_tested = access.changes.iter().any(|fact| tested.iter().any(|own| own.overlap(fact)));
        let duration =
            calls.iter().filter_map(|&call| world.amounts(call)).map(|amounts| amounts.duration).max();

        let mut steps = Vec::<TimedStep>::new();
        for (offer, crew) in offers.iter().flat_map(|offer| crews.iter().map(move |crew| (offer, crew))) {
            let acts = |resource: &ResourceId| all_act || crew.iter().any(|(own, _)| own == resource);
            let mut held: Vec<_> =
                world.model.resources.keys().filter(acts).map(|own| Mark::Resource(own.number())).collect();
            held.extend((!offer.is_by_any || is_tested).then_some(Mark::Turn));
            let reads = crew.iter().flat_map(|(_, way)| &way.reads).chain(&offer.reads).cloned();
            let event = Event {
                duration: ExactAmount::scaled(duration.unwrap_or(0)),
                gate: offer.reads.iter().cloned().map(Mark::Changed).collect(),
                ..event(
                    &access,
                    reads,
                    &[&held[..], &[Mark::Gate]].concat(),
                    &[&held[..], &[Mark::End]].concat(),
                )
            };
            let event = self.after_what_is_known(event, state, &taken.next);
            let maker = |call: &CallId| {
                crew.iter().find(|(_, way)| way.calls.contains(call)).map(|(own, _)| (*own, *call))
            };
            let mut makers: Vec<_> = calls.iter().filter_map(maker).collect();
            makers.sort_unstable();
            if steps.iter().all(|known| *known.event != event) {
                steps.push(TimedStep { event: Arc::new(event), crew: makers.into() });
            }
            if self.ways.is_full(steps.len()) {
                break;
            }
        }
        let size = steps.len();
        self.checked(steps, size)
    }

    /// The controller chooses one of these, to hand back in `end` after a request in `state`.
    pub fn hand_backs(&mut self, state: &State, request: &Move, end: &State) -> Halting<Vec<Arc<Event>>> {
        if end.is_plants() {
            return Ok(vec![Arc::new(Event {
                is_deferred: true,
                ..self.hand_back(state, request, Vec::new())
            })]);
        }
        let ways = self.ways.to_the_end(&mut Eval::new(&self.rules, end), end.mapping());
        let events: Vec<_> =
            ways.into_iter().map(|tested| Arc::new(self.hand_back(state, request, tested))).collect();
        let size = events.len();
        self.checked(events, size)
    }

    /// `tested` is what the tests read that make the pending program final.
    pub fn hand_back(&mut self, state: &State, request: &Move, tested: Vec<Facts>) -> Event {
        let access = match state.is_plants() {
            true => Access::default(),
            false => self.accesses.of(Theory::Recipe, state, request.step, &request.next),
        };
        let mut event = event(&access, tested.into_iter(), &[Mark::Turn, Mark::Gate], &[]);
        event.waits.extend(self.rules.world.plant.exists().then_some(Mark::Known));
        event
    }

    /// For each thread of a remaining recipe, its number once the objects are renamed.
    pub fn order(&self, recipe: RemainderId, names: &Renaming) -> Arc<[u32]> {
        let world = &*self.rules.world;
        let threads = Tree::of(world, recipe)
            .threads_as(world, names, world.rename_remainder(recipe, names))
            .unwrap_or_default();
        let mut order = vec![0; threads.len()];
        for (sources, number) in threads.iter().zip(0..) {
            if let [Source::Thread(old)] = sources[..] {
                order[old as usize] = number;
            }
        }
        order.into()
    }
}
