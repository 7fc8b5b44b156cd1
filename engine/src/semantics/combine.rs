//! The ways in which the resources' programs can make one step together.

use super::ground::{Allowed, Ground};
use super::{CallId, Eval, Id, Move, Renaming, Rules, Scope, State, StepId, TermId, Value};
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// Past this many ways for one resource to act, listing all steps is given up.
pub(super) const MOST_OPTIONS: usize = 1 << 20;

const WORK_PER_STEP: u64 = 8;
const MOST_VERDICTS: usize = 4096;

/// Each action of a step with a resource that does it, and the call in that resource's program.
pub type Crew = Vec<(u32, CallId, Span)>;

/// What one resource can contribute to a step, other than staying as it is.
struct Contribution {
    resource: u32,
    may_rest: bool,
    options: Vec<Ground>,
    /// For each option, the index of its offer.
    offers: Vec<usize>,
}

/// A search through the ways to let each resource take one option.
pub(super) struct Combiner<'c> {
    team: Id,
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
    seen: Option<FxHashSet<(usize, StepId, Id)>>,
    /// What `could_fit` has said, by the calls that bear on it.
    verdicts: FxHashMap<(SmallVec<[CallId; 4]>, Option<usize>), bool>,
    fresh_from: usize,
    deadline: u64,
    complete: bool,
}

struct Taken {
    contribution: usize,
    option: usize,
    rest: TermId,
}

type Found<'f, 'c> = &'f mut dyn FnMut(&mut Eval<'c>, &Combiner<'c>) -> bool;

impl<'c> Combiner<'c> {
    fn extend(&mut self, eval: &mut Eval<'c>, from: usize, width: usize, found: Found<'_, 'c>) -> bool {
        let world = eval.world;
        if world.meter.tick(3) || world.meter.work() > self.deadline {
            self.complete = false;
            return true;
        }
        if self.seen.is_some() {
            let key = (from, world.step(&eval.step), self.team_after(eval));
            if self.seen.as_mut().is_some_and(|seen| !seen.insert(key)) {
                return false;
            }
        }
        let covered = self.required.iter().all(|(call, _)| eval.step.contains(call));
        if from >= self.restful_from && covered && (self.exact || self.could_fit(eval, None)) {
            if found(eval, self) {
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
                    self.complete = false;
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
        eval.may_join = from.map_or(&[], |from| &self.all_calls[self.call_starts[from]..]);
        let verdict = eval.fits_together(false);
        eval.may_join = &[];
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
            rest: world.rename_term(ground.rest, names),
        });
        let stop = self.extend(eval, at.0 + 1, width, found);
        self.taken.pop();
        eval.step.truncate(length);
        stop
    }

    pub(super) fn team_after(&self, eval: &Eval) -> Id {
        let world = eval.world;
        let before = world.team(self.team);
        let resource = |taken: &Taken| self.contributions[taken.contribution].resource as usize;
        if self.taken.iter().all(|taken| before[resource(taken)] == taken.rest) {
            return self.team;
        }
        let mut after = before.to_vec();
        self.taken.iter().for_each(|taken| after[resource(taken)] = taken.rest);
        world.store.teams.intern(&after, &world.meter)
    }
}

/// Everything that a combiner borrows.
#[derive(Default)]
struct Menu {
    contributions: Vec<Contribution>,
    all_calls: Vec<CallId>,
    call_starts: Vec<usize>,
    complete: bool,
}

impl Eval<'_> {
    /// The ways in which each resource can take part in a step of `required` and calls of the operators `any`.
    fn menu(&mut self, team: Id, required: &[CallId], any: Id) -> Menu {
        let (rules, world) = (self.rules, self.world);
        let info = rules.team_info(team);
        let mut resources = info.restless.clone();
        if any == 0 {
            required.iter().for_each(|&call| resources.extend_from_slice(&rules.doers(call)));
            resources.sort_unstable();
            resources.dedup();
        } else {
            resources = (0..info.members.len() as u32).collect();
        }
        let mut menu = Menu { complete: true, ..Menu::default() };
        for resource in resources {
            let member = &info.members[resource as usize];
            let term = world.team(team)[resource as usize];
            let mut own =
                Contribution { resource, may_rest: member.may_rest, options: Vec::new(), offers: Vec::new() };
            for (index, offer) in member.offers.iter().enumerate() {
                let is_allowed = |op| {
                    world.ops(any).contains(&op)
                        || required.iter().any(|&call| world.call_parts(call).0 == op)
                };
                let is_rest = member.may_rest && offer.shape.calls.is_empty() && offer.rest == term;
                if !is_rest && offer.shape.calls.iter().all(|call| is_allowed(call.op)) {
                    menu.complete &= self.ground(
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

    /// Calls `found` for each way to make a step, with the step in `Eval::step`. Says whether that was all.
    pub(super) fn combine(
        &mut self,
        team: Id,
        required: &[CallId],
        any: Id,
        scope: Scope,
        found: &mut dyn for<'c> FnMut(&mut Eval<'c>, &Combiner<'c>) -> bool,
    ) -> bool {
        let menu = self.menu(team, required, any);
        let contributions = &menu.contributions;
        let makes = |own: &Contribution, call| own.options.iter().any(|option| option.calls.contains(call));
        let last_makers = required
            .iter()
            .map(|call| Some((*call, contributions.iter().rposition(|own| makes(own, call))?)));
        let Some(required) = last_makers.collect::<Option<SmallVec<_>>>() else { return menu.complete };
        if contributions.iter().any(|own| own.options.is_empty()) {
            return menu.complete;
        }
        let has_fresh =
            contributions.iter().flat_map(|own| &own.options).any(|option| !option.fresh.is_empty());
        let mut sorted = SmallVec::<[CallId; 16]>::from_slice(&menu.all_calls);
        sorted.sort_unstable();
        let has_repeats = has_fresh || sorted.windows(2).any(|pair| pair[0] == pair[1]);
        if any != 0 && !has_repeats && scope.width == usize::MAX {
            let meter = &self.world.meter;
            let work_left = scope.deadline.saturating_sub(meter.work()).min(meter.work_allowed());
            if self.least_variants(contributions, required.len()) > work_left / WORK_PER_STEP {
                return false;
            }
        }
        let mut combiner = Combiner {
            team,
            contributions,
            required,
            restful_from: contributions.iter().rposition(|own| !own.may_rest).map_or(0, |last| last + 1),
            // A new object may turn out to be another resource's, so its calls are not known yet.
            all_calls: if any == 0 || has_fresh { &[] } else { &menu.all_calls },
            call_starts: &menu.call_starts,
            exact: any == 0,
            taken: Vec::new(),
            seen: (has_repeats && contributions.len() > 2).then(FxHashSet::default),
            verdicts: FxHashMap::default(),
            fresh_from: self.chosen.len(),
            deadline: scope.deadline,
            complete: menu.complete,
        };
        let mut eval = Eval::over(self.rules, self.facts, self.recipe_facts, self.live);
        eval.chosen = self.chosen.clone();
        combiner.extend(&mut eval, 0, scope.width, found);
        combiner.complete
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

    /// The teams that can remain after exactly this step, whether or not it is possible.
    pub fn teams_after(&mut self, team: Id, calls: &[CallId]) -> SmallVec<[Id; 2]> {
        let mut teams = SmallVec::new();
        self.combine(team, calls, 0, Scope::ALL, &mut |eval, combiner| {
            teams.push(combiner.team_after(eval));
            false
        });
        teams.sort_unstable();
        teams.dedup();
        teams
    }
}

impl Rules {
    /// Who does what in a move.
    pub fn crew(&self, state: &State, taken: &Move) -> Crew {
        let world = &*self.world;
        let calls = world.calls(taken.step);
        let mut eval = Eval::new(self, state);
        eval.admit(
            world.objects_in_calls(calls).chain(world.objects(world.live(&taken.next)).iter().copied()),
        );
        let info = self.team_info(state.team);
        let mut crew = Crew::new();
        eval.combine(state.team, calls, 0, Scope::ALL, &mut |eval, combiner| {
            if combiner.team_after(eval) != taken.next.team {
                return false;
            }
            for taken in &combiner.taken {
                let own = &combiner.contributions[taken.contribution];
                let offer = &info.members[own.resource as usize].offers[own.offers[taken.option]];
                for (&call, offered) in own.options[taken.option].calls.iter().zip(&offer.shape.calls) {
                    if crew.iter().all(|&(_, other, _)| other != call) {
                        crew.push((own.resource, call, offered.span));
                    }
                }
            }
            true
        });
        crew
    }
}
