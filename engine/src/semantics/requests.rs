//! The customer's moves: the recipe's possible steps, each with the program that the mappings make of it.

use super::dispatch::Context;
use super::ground::Allowed;
use super::{CallId, Eval, Move, Phase, Release, RemainderId, Rules, State, StepId, Symmetry, Theory, Value};
use crate::meter::Halting;
use crate::model::ir::{OpId, VarId};
use crate::source::Span;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

type Binding = (VarId, Value);

/// The customer's moves in a state.
#[derive(Clone, Default)]
pub struct Requests {
    pub moves: Vec<Move>,
    /// Which of them the controller may hold back. `None` where the recipe has no `dispatch` left.
    pub release: Option<Release>,
}

/// Collects a state's requests, each once.
pub(super) struct Lister<'a> {
    state: &'a State,
    moves: Vec<Move>,
    places: FxHashMap<(StepId, RemainderId), usize>,
}

impl Lister<'_> {
    /// Lists the possible steps of a part of the recipe, and returns their places.
    pub(super) fn list(
        &mut self,
        eval: &mut Eval,
        part: RemainderId,
        context: Context,
    ) -> Halting<Vec<usize>> {
        let (rules, world, state) = (eval.rules, eval.world, self.state);
        let (mut offers, mut grounds) = (Vec::new(), Vec::new());
        rules.push_offers(part, &mut offers);
        for offer in &offers {
            eval.ground(offer, Allowed::All, usize::MAX, &mut grounds);
        }
        let symmetry = eval.symmetry.take();
        let mut places = Vec::with_capacity(grounds.len());
        self.places.reserve(grounds.len());
        self.moves.reserve(grounds.len());
        for ground in grounds {
            let step = world.step(&ground.calls);
            eval.chosen = SmallVec::from_slice(&ground.fresh);
            eval.set_step(world.calls(step));
            if eval.fits_together(Theory::Recipe) {
                let recipe_facts = eval.progress(Theory::Recipe, state.recipe_facts);
                let next = State {
                    recipe: context(ground.rest),
                    recipe_facts,
                    phase: Phase::Act(rules.pending(step)),
                    ..*state
                };
                places.push(*self.places.entry((step, next.recipe)).or_insert_with(|| {
                    self.moves.push(Move { step, next });
                    self.moves.len() - 1
                }));
            }
            world.meter.check()?;
        }
        eval.chosen.clear();
        eval.step.clear();
        eval.symmetry = symmetry;
        world.meter.check().map(|()| places)
    }
}

impl Rules {
    /// The moves from a state in the recipe's turn. Of those that `classes` makes alike, at least one.
    pub fn requests(&self, state: &State, classes: &[Vec<Vec<Value>>]) -> Halting<Requests> {
        let mut eval = Eval::new(self, state);
        eval.symmetry = (!classes.is_empty()).then(|| Symmetry::new(classes));
        let mut lister = Lister { state, moves: Vec::new(), places: FxHashMap::default() };
        let release = if self.world.may_dispatch(state.recipe) {
            Some(lister.release(&mut eval, state.recipe, &|rest| rest)?)
        } else {
            lister.list(&mut eval, state.recipe, &|rest| rest).map(|_| None)?
        };
        self.world.meter.check().map(|()| Requests { moves: lister.moves, release })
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
    fn pending(&self, tasks: StepId) -> RemainderId {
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
                                .map_or(Value::WILDCARD, |bound| bound.1)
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
}
