//! Synchronized concurrency: the ways in which the resources' programs can make one step together.
//!
//! It is a backtracking search that gives each resource one of its options, or lets it rest. A partial step is
//! dropped only if it would be impossible even with every call that later resources could add, so no step is missed.

use super::eval::StepIs;
use super::ground::{Allowed, Ground};
use super::{
    CallId, Eval, FacilityId, Listed, Move, OpSetId, RemainderId, Renaming, Rules, State, StepId, Theory,
    Value,
};
use crate::model::ir::ResourceId;
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// Past this many ways for one resource to act, listing all steps is given up.
pub(super) const MOST_OPTIONS: usize = 1 << 20;

const WORK_PER_STEP: u64 = 8;
const MOST_VERDICTS: usize = 4096;

/// An action of a step, a resource that does it, and where the call stands in that resource's program.
#[derive(Clone, Copy)]
pub struct Assignment {
    pub resource: ResourceId,
    pub call: CallId,
    pub span: Span,
}

/// Where a search through the joint steps stops short.
#[derive(Clone, Copy, Default)]
pub(super) struct Cutoff {
    /// How many resources may act without being made to.
    pub width: Option<usize>,
    /// The meter's work at which to give up.
    pub deadline: Option<u64>,
}

impl Cutoff {
    pub fn is_overdue(self, work: u64) -> bool {
        self.deadline.is_some_and(|deadline| work > deadline)
    }
}

/// What one resource can contribute to a step, other than staying as it is.
struct Contribution {
    resource: ResourceId,
    may_rest: bool,
    options: Vec<Ground>,
    /// For each option, the index of its offer.
    offers: Vec<usize>,
}

/// A search through the ways to let each resource take one option.
pub(super) struct Combiner<'c> {
    facility: FacilityId,
    contributions: &'c [Contribution],
    /// Each call that the step must hold, with the last contribution that can make it.
    required: SmallVec<[(CallId, usize); 4]>,
    /// The contributions from this index on may all rest.
    restful_from: usize,
    /// Every call of every option, and where each contribution's start. Empty if no use for pruning.
    all_calls: &'c [CallId],
    call_starts: &'c [usize],
    /// Whether the step is given, and known to be possible.
    exact: bool,
    taken: Vec<Taken>,
    /// Partial steps met before, kept only where two resources can make the same call.
    seen: Option<FxHashSet<(usize, StepId, FacilityId)>>,
    /// What `could_fit` has said, by the calls that bear on it.
    verdicts: FxHashMap<(SmallVec<[CallId; 4]>, Option<usize>), bool>,
    fresh_from: usize,
    cutoff: Cutoff,
    listed: Listed,
}

struct Taken {
    contribution: usize,
    option: usize,
    rest: RemainderId,
}

type Found<'f, 'c> = &'f mut dyn FnMut(&mut Eval<'c>, &Combiner<'c>) -> bool;

impl<'c> Combiner<'c> {
    fn extend(&mut self, eval: &mut Eval<'c>, from: usize, width: usize, found: Found<'_, 'c>) -> bool {
        let world = eval.world;
        if world.meter.tick(3) || self.cutoff.is_overdue(world.meter.work()) {
            self.listed = Listed::Some;
            return true;
        }
        if self.seen.is_some() {
            let key = (from, world.step(&eval.step), self.facility_after(eval));
            if self.seen.as_mut().is_some_and(|seen| !seen.insert(key)) {
                return false;
            }
        }
        let covered = self.required.iter().all(|(call, _)| eval.step.contains(call));
        if from >= self.restful_from && covered && (self.exact || self.could_fit(eval, None)) {
            if (self.exact || eval.is_free_of_conflict(Theory::Facility)) && found(eval, self) {
                return true;
            }
        } else if !self.all_calls.is_empty()
            && from + 1 < self.contributions.len()
            && !self.could_fit(eval, Some(from))
        {
            return false;
        }
        for (index, contribution) in self.contributions.iter().enumerate().skip(from) {
            for (option, ground) in contribution.options.iter().enumerate() {
                let is_required = |call: &CallId| self.required.iter().any(|(required, _)| required == call);
                let voluntary = contribution.may_rest && !ground.calls.iter().any(is_required);
                let Some(width) = width.checked_sub(usize::from(voluntary)) else {
                    self.listed = Listed::Some;
                    continue;
                };
                if self.identify(eval, (index, option), &mut Renaming::default(), width, found) {
                    return true;
                }
            }
            let last_chance =
                self.required.iter().any(|(call, last)| *last == index && !eval.step.contains(call));
            if last_chance || !contribution.may_rest {
                break;
            }
        }
        false
    }

    /// Whether the step so far is possible, or could become so with calls of the contributions from `from` on.
    fn could_fit(&mut self, eval: &mut Eval<'c>, from: Option<usize>) -> bool {
        let is_social = |&call: &CallId| !eval.rules.operator(eval.world.call_parts(call).0).solitary;
        let key = (eval.step.iter().copied().filter(is_social).collect(), from);
        if let Some(&verdict) = self.verdicts.get(&key) {
            return verdict;
        }
        eval.step_is =
            from.map_or(StepIs::Whole, |from| StepIs::Growing(&self.all_calls[self.call_starts[from]..]));
        let verdict = eval.meets_conditions_on_the_step(Theory::Facility);
        eval.step_is = StepIs::Whole;
        if self.verdicts.len() < MOST_VERDICTS {
            self.verdicts.insert(key, verdict);
        }
        verdict
    }

    /// Takes an option, trying for each of its new objects those that other resources brought in, and one more.
    fn identify(
        &mut self,
        eval: &mut Eval<'c>,
        at: (usize, usize),
        names: &mut Renaming,
        width: usize,
        found: Found<'_, 'c>,
    ) -> bool {
        let world = eval.world;
        let ground = &self.contributions[at.0].options[at.1];
        if let Some(&object) = ground.fresh.get(names.pairs().len()) {
            let in_use = eval.chosen.len();
            let mut candidates: Vec<_> = eval.chosen[self.fresh_from..].to_vec();
            candidates.retain(|&other| other.sort() == object.sort() && !names.reaches(other));
            candidates.push(Value::fresh(object.sort(), |other| eval.knows(other)));
            return candidates.into_iter().any(|candidate| {
                let mut names = names.clone();
                names.insert(object, candidate);
                eval.admit([candidate].into_iter());
                let stop = self.identify(eval, at, &mut names, width, found);
                eval.chosen.truncate(in_use);
                stop
            });
        }
        let length = eval.step.len();
        for &call in &ground.calls {
            let call = if ground.fresh.is_empty() { call } else { world.rename_call(call, names) };
            if !eval.step.contains(&call) {
                eval.step.push(call);
            }
        }
        self.taken.push(Taken {
            contribution: at.0,
            option: at.1,
            rest: world.rename_remainder(ground.rest, names),
        });
        let stop = self.extend(eval, at.0 + 1, width, found);
        self.taken.pop();
        eval.step.truncate(length);
        stop
    }

    pub(super) fn facility_after(&self, eval: &Eval) -> FacilityId {
        let world = eval.world;
        let before = world.remainders(self.facility);
        let resource = |taken: &Taken| self.contributions[taken.contribution].resource;
        if self.taken.iter().all(|taken| before[resource(taken)] == taken.rest) {
            return self.facility;
        }
        let mut after = before.to_owned();
        self.taken.iter().for_each(|taken| after[resource(taken)] = taken.rest);
        world.store.facilities.intern(&after.raw, &world.meter)
    }
}

/// Everything that a combiner borrows.
struct Menu {
    contributions: Vec<Contribution>,
    all_calls: Vec<CallId>,
    call_starts: Vec<usize>,
    listed: Listed,
}

impl Eval<'_> {
    /// The ways in which each resource can take part in a step of `required` and calls of the operators `any`.
    fn menu(&mut self, facility: FacilityId, required: &[CallId], any: OpSetId) -> Menu {
        let (rules, world) = (self.rules, self.world);
        let info = rules.facility_program(facility);
        let mut resources = info.restless.clone();
        if any.is_empty() {
            required.iter().for_each(|&call| resources.extend_from_slice(&rules.doers(call)));
            resources.sort_unstable();
            resources.dedup();
        } else {
            resources = info.resources.keys().collect();
        }
        let mut menu = Menu {
            contributions: Vec::new(),
            all_calls: Vec::new(),
            call_starts: Vec::new(),
            listed: Listed::All,
        };
        for resource in resources {
            let program = &info.resources[resource];
            let remainder = world.remainders(facility)[resource];
            let mut own = Contribution {
                resource,
                may_rest: program.may_rest,
                options: Vec::new(),
                offers: Vec::new(),
            };
            for (index, offer) in program.offers.iter().enumerate() {
                let is_allowed = |op| {
                    world.ops(any).contains(&op)
                        || required.iter().any(|&call| world.call_parts(call).0 == op)
                };
                let is_rest = program.may_rest && offer.shape.calls.is_empty() && offer.rest == remainder;
                if !is_rest && offer.shape.calls.iter().all(|call| is_allowed(call.op)) {
                    menu.listed &= self.ground(
                        offer,
                        Allowed::Only(required, world.ops(any)),
                        MOST_OPTIONS,
                        &mut own.options,
                    );
                    own.offers.resize(own.options.len(), index);
                }
            }
            if !own.options.is_empty() || !own.may_rest {
                menu.call_starts.push(menu.all_calls.len());
                menu.all_calls.extend(own.options.iter().flat_map(|option| option.calls.iter().copied()));
                menu.contributions.push(own);
            }
        }
        menu
    }

    /// Calls `found` for each way to make a step, with the step in `Eval::step`.
    pub(super) fn combine(
        &mut self,
        facility: FacilityId,
        required: &[CallId],
        any: OpSetId,
        cutoff: Cutoff,
        found: &mut dyn for<'c> FnMut(&mut Eval<'c>, &Combiner<'c>) -> bool,
    ) -> Listed {
        let menu = self.menu(facility, required, any);
        let contributions = &menu.contributions;
        let makes = |own: &Contribution, call| own.options.iter().any(|option| option.calls.contains(call));
        let last_makers = required
            .iter()
            .map(|call| Some((*call, contributions.iter().rposition(|own| makes(own, call))?)));
        let Some(required) = last_makers.collect::<Option<SmallVec<_>>>() else { return menu.listed };
        if contributions.iter().any(|own| own.options.is_empty()) {
            return menu.listed;
        }
        let has_fresh =
            contributions.iter().flat_map(|own| &own.options).any(|option| !option.fresh.is_empty());
        let mut sorted = SmallVec::<[CallId; 16]>::from_slice(&menu.all_calls);
        sorted.sort_unstable();
        let has_repeats = has_fresh || sorted.windows(2).any(|pair| pair[0] == pair[1]);
        if !any.is_empty() && !has_repeats && cutoff.width.is_none() {
            let meter = &self.world.meter;
            let work_left = cutoff.deadline.map(|deadline| deadline.saturating_sub(meter.work()));
            let work_left = work_left.into_iter().fold(meter.work_allowed(), u64::min);
            if self.least_variants(contributions, required.len()) > work_left / WORK_PER_STEP {
                return Listed::Some;
            }
        }
        let mut combiner = Combiner {
            facility,
            contributions,
            required,
            restful_from: contributions.iter().rposition(|own| !own.may_rest).map_or(0, |last| last + 1),
            // A new object may turn out to be another resource's, so its calls are not known yet.
            all_calls: if any.is_empty() || has_fresh { &[] } else { &menu.all_calls },
            call_starts: &menu.call_starts,
            exact: any.is_empty(),
            taken: Vec::new(),
            seen: (has_repeats && contributions.len() > 2).then(FxHashSet::default),
            verdicts: FxHashMap::default(),
            fresh_from: self.chosen.len(),
            cutoff,
            listed: menu.listed,
        };
        let mut eval = Eval::over(self.rules, self.facts, self.recipe_facts, self.live);
        eval.chosen = self.chosen.clone();
        combiner.extend(&mut eval, 0, cutoff.width.unwrap_or(contributions.len()), found);
        combiner.listed
    }

    /// Into how many steps any one step multiplies by what resources can do independently of all others.
    fn least_variants(&self, contributions: &[Contribution], busy: usize) -> u64 {
        let is_solitary = |&call: &CallId| self.rules.operator(self.world.call_parts(call).0).solitary;
        let ways = |own: &Contribution| {
            own.options.iter().filter(|option| option.calls.iter().all(is_solitary)).count()
                + usize::from(own.may_rest)
        };
        let mut ways: SmallVec<[_; 8]> = contributions.iter().map(|own| ways(own).max(1) as u64).collect();
        ways.sort_unstable();
        ways.into_iter().rev().skip(busy).fold(1, u64::saturating_mul)
    }

    /// The facility programs that can remain after exactly this step, whether or not it is possible.
    pub fn facilities_after(&mut self, facility: FacilityId, calls: &[CallId]) -> SmallVec<[FacilityId; 2]> {
        let mut facilities = SmallVec::new();
        self.combine(facility, calls, OpSetId::EMPTY, Cutoff::default(), &mut |eval, combiner| {
            facilities.push(combiner.facility_after(eval));
            false
        });
        facilities.sort_unstable();
        facilities.dedup();
        facilities
    }
}

impl Rules {
    /// Who does what in a move.
    pub fn crew(&self, state: &State, taken: &Move) -> Vec<Assignment> {
        let world = &*self.world;
        let calls = world.calls(taken.step);
        let mut eval = Eval::new(self, state);
        eval.admit(
            world.objects_in_calls(calls).chain(world.objects(world.live(&taken.next)).iter().copied()),
        );
        let info = self.facility_program(state.facility);
        let mut crew = Vec::<Assignment>::new();
        eval.combine(state.facility, calls, OpSetId::EMPTY, Cutoff::default(), &mut |eval, combiner| {
            if combiner.facility_after(eval) != taken.next.facility {
                return false;
            }
            for taken in &combiner.taken {
                let own = &combiner.contributions[taken.contribution];
                let offer = &info.resources[own.resource].offers[own.offers[taken.option]];
                for (&call, offered) in own.options[taken.option].calls.iter().zip(&offer.shape.calls) {
                    if crew.iter().all(|other| other.call != call) {
                        crew.push(Assignment { resource: own.resource, call, span: offered.span });
                    }
                }
            }
            true
        });
        crew
    }
}
