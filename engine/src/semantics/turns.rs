//! The recipe's moves, and what must hold whenever it is the recipe's turn.

use super::ground::Allowed;
use super::{CallId, Eval, Move, Query, Rules, State, StepId, Symmetry, TermId, Value};
use crate::meter::Halting;
use crate::model::ir::{OpId, VarId};
use crate::source::Span;
use smallvec::SmallVec;

type Binding = (VarId, Value);

/// Why a state in the recipe's turn is not ok.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    /// The recipe is final, and this resource's program is not.
    CannotStop(usize),
    /// An index into `Rules::duties`.
    Duty(usize),
}

impl Rules {
    /// The moves from a state in the recipe's turn. Of those that `classes` makes alike, at least one.
    pub fn requests(&self, state: &State, classes: &[Vec<Vec<Value>>]) -> Halting<Vec<Move>> {
        let world = &*self.world;
        let mut eval = Eval::new(self, state);
        let (mut offers, mut grounds) = (Vec::new(), Vec::new());
        self.push_offers(state.recipe, &mut offers);
        eval.symmetry = (!classes.is_empty()).then(|| Symmetry::new(classes));
        for offer in &offers {
            eval.ground(offer, Allowed::All, usize::MAX, &mut grounds);
        }
        eval.symmetry = None;
        let mut moves = Vec::with_capacity(grounds.len());
        for ground in grounds {
            let step = world.step(&ground.calls);
            eval.chosen = SmallVec::from_slice(&ground.fresh);
            eval.step = SmallVec::from_slice(world.calls(step));
            if eval.fits_together(true) {
                let recipe_facts = eval.progress(true, state.recipe_facts);
                let next =
                    State { recipe: ground.rest, recipe_facts, pending: Some(self.pending(step)), ..*state };
                moves.push(Move { step, next });
            }
            world.meter.check()?;
        }
        if moves.len() > 1 {
            let mut seen = rustc_hash::FxHashSet::with_capacity_and_hasher(moves.len(), Default::default());
            moves.retain(|request| seen.insert((request.step, request.next.recipe)));
        }
        world.meter.check().map(|()| moves)
    }

    /// Where the recipe asks for a request's tasks, or without one, for all that it could ask for next.
    pub fn request_spans(&self, state: &State, request: Option<&Move>) -> Vec<Span> {
        let mut eval = Eval::new(self, state);
        let calls = request.map(|request| self.world.calls(request.step));
        if let Some(request) = request {
            let live = self.world.objects(self.world.live(&request.next)).iter().copied();
            eval.admit(self.world.objects_in_calls(self.world.calls(request.step)).chain(live));
        }
        let mut spans = Vec::new();
        for offer in self.offers(state.recipe).iter() {
            let mut grounds = Vec::new();
            match calls {
                Some(calls) => eval.ground(offer, Allowed::Only(calls, &[]), 1 << 12, &mut grounds),
                None => eval.ground(offer, Allowed::All, 1, &mut grounds),
            };
            if grounds.iter().any(|ground| request.is_none_or(|request| ground.rest == request.next.recipe)) {
                spans.extend(offer.shape.calls.iter().map(|call| call.span));
                if request.is_some() {
                    break;
                }
            }
        }
        spans
    }

    /// The choice among the bodies of the rules that match a set of tasks.
    fn pending(&self, tasks: StepId) -> TermId {
        let world = &*self.world;
        self.pendings.get(tasks).unwrap_or_else(|| {
            let mut bodies = Vec::new();
            for (mapping, &body) in world.model.mappings.iter().zip(&world.programs.mappings) {
                self.match_patterns(
                    &mapping.patterns,
                    world.calls(tasks),
                    &mut Vec::new(),
                    &mut Vec::new(),
                    &mut |values| {
                        let value = |variable| {
                            values
                                .iter()
                                .find(|bound| bound.0 == variable)
                                .map_or(Value::UNBOUND, |bound| bound.1)
                        };
                        let body = world.close(body, &value);
                        if !bodies.contains(&body) {
                            bodies.push(body);
                        }
                    },
                );
            }
            let pending = world.choice(bodies.into_iter());
            if world.meter.check().is_ok() {
                self.pendings.set(tasks, pending);
            }
            pending
        })
    }

    fn match_patterns(
        &self,
        patterns: &[(OpId, Vec<VarId>)],
        tasks: &[CallId],
        matched: &mut Vec<CallId>,
        values: &mut Vec<Binding>,
        found: &mut dyn FnMut(&[Binding]),
    ) {
        let unmatched = tasks.iter().filter(|task| !matched.contains(task)).count();
        if unmatched > patterns.len() || self.world.meter.tick(1) {
            return;
        }
        let Some(((op, variables), rest)) = patterns.split_first() else { return found(values) };
        for &task in tasks {
            let (task_op, args) = self.world.call_parts(task);
            let length = values.len();
            let fits = task_op == *op
                && variables.iter().zip(args).all(|(&variable, &arg)| {
                    let earlier = values.iter().find(|bound| bound.0 == variable).copied();
                    values.push((variable, arg));
                    earlier.is_none_or(|bound| bound.1 == arg)
                });
            if fits {
                matched.push(task);
                self.match_patterns(rest, tasks, matched, values, found);
                matched.pop();
            }
            values.truncate(length);
        }
    }

    pub fn is_final(&self, state: &State, term: TermId) -> Halting<bool> {
        if self.world.least_steps(term) > 0 {
            return Ok(false);
        }
        let finality = self.finality(term);
        let holds = finality.is(true) || Eval::new(self, state).holds(&finality);
        self.world.meter.check().map(|()| holds)
    }

    pub fn may_hand_back(&self, state: &State) -> Halting<bool> {
        state.pending.map_or(Ok(false), |pending| self.is_final(state, pending))
    }

    /// The first resource whose program is not final.
    pub fn unfinished_resource(&self, state: &State) -> Halting<Option<usize>> {
        for (resource, &term) in self.world.team(state.team).iter().enumerate() {
            if !self.is_final(state, term)? {
                return Ok(Some(resource));
            }
        }
        Ok(None)
    }

    /// The value of a sentence that may read the turn and whether the programs are final.
    pub fn sentence(&self, state: &State, query: &Query) -> Halting<bool> {
        let holds = self.judge(state, true)?.holds(query);
        self.world.meter.check().map(|()| holds)
    }

    /// An evaluator that knows whose turn it is and, if asked, whether the programs are final.
    pub fn judge(&self, state: &State, finality: bool) -> Halting<Eval<'_>> {
        let mut eval = Eval::new(self, state);
        eval.recipe_turn = state.pending.is_none();
        eval.recipe_final = finality && self.is_final(state, state.recipe)?;
        eval.facility_final = finality && self.unfinished_resource(state)?.is_none();
        Ok(eval)
    }

    /// What keeps a state in the recipe's turn from being ok, if anything.
    pub fn breach(&self, state: &State) -> Halting<Option<Breach>> {
        let mut broken = None;
        if !self.duties.is_empty() {
            let mut eval = self.judge(state, self.duties_read_finality)?;
            broken = self.duties.iter().position(|duty| !eval.holds(&duty.kept)).map(Breach::Duty);
        }
        if broken.is_none() && self.is_final(state, state.recipe)? {
            broken = self.unfinished_resource(state)?.map(Breach::CannotStop);
        }
        self.world.meter.check().map(|()| broken)
    }
}
