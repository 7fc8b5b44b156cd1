//! A play as frames: what each move changes, and where the programs stand.

use super::atlas::Atlas;
use super::{Event, Frame, Trace};
use crate::arena::{Hop, HopKind, canonical_names};
use crate::describe::{Namer, arena_name};
use crate::model::check_watches;
use crate::report::{Call, ExactAmount, Player};
use crate::semantics::{Eval, Id, Lens, Move, Query, Rules, State, World};
use crate::source::Span;
use crate::{Budget, Limits, Location};
use std::rc::Rc;
use std::sync::Arc;

/// Watch formulas bring their own variables, so they are read in a world of their own.
struct Watches {
    rules: Rc<Rules>,
    queries: Vec<Result<Query, String>>,
}

impl Watches {
    fn new(world: &World, texts: &[String]) -> Self {
        let (model, formulas) = check_watches(&world.model, texts);
        // The least limit there is keeps a formula over huge sorts from holding up the page.
        let budget = Budget::new(Limits { max_states: 0, ..Limits::default() });
        let rules = Rules::new(World::new(Arc::new(model), budget), Lens::default());
        let queries =
            formulas.into_iter().map(|formula| Ok(rules.compiler().query(&formula?, true))).collect();
        Self { rules, queries }
    }

    fn values(&self, rules: &Rules, state: &State) -> Vec<Option<bool>> {
        let (world, own) = (&*rules.world, &*self.rules.world);
        let copy =
            |set| {
                let facts = world.facts(set).iter().map(|&fact| world.fact_parts(fact));
                own.facts(own.fact_set(
                    facts.map(|(predicate, args)| own.fact(predicate, args.iter().copied())).collect(),
                ))
            };
        let Ok(judge) = rules.judge(state, true) else { return vec![None; self.queries.len()] };
        let mut eval = Eval::over(&self.rules, copy(state.facts), copy(state.recipe_facts), judge.live);
        (eval.recipe_turn, eval.recipe_final, eval.facility_final) =
            (judge.recipe_turn, judge.recipe_final, judge.facility_final);
        let value = |query: &Result<Query, String>| {
            Some(eval.holds(query.as_ref().ok()?)).filter(|_| own.meter.check().is_ok())
        };
        self.queries.iter().map(value).collect()
    }
}

pub struct Film<'a> {
    pub rules: &'a Rules,
    pub namer: Namer<'a>,
    /// The state after the last frame.
    pub state: State,
    atlas: &'a mut Atlas,
    watches: Option<Watches>,
    frames: Vec<Frame>,
    cost: u128,
}

impl<'a> Film<'a> {
    pub fn new(rules: &'a Rules, atlas: &'a mut Atlas, watches: &[String]) -> Self {
        let world = &*rules.world;
        let state = world.start();
        let watches = (!watches.is_empty()).then(|| Watches::new(world, watches));
        let mut film =
            Self { rules, namer: Namer::for_play(world), state, atlas, watches, frames: Vec::new(), cost: 0 };
        let frame = film.frame(Event::Start, &State { facts: 0, recipe_facts: 0, ..state }, &state);
        film.frames.push(frame);
        film
    }

    fn locate(&self, spans: impl IntoIterator<Item = Span>) -> Vec<Location> {
        let mut spans: Vec<_> = spans.into_iter().collect();
        spans.sort_unstable();
        spans.dedup();
        spans.into_iter().map(|span| self.rules.world.model.sources.locate(span)).collect()
    }

    fn only_in(&self, set: Id, other: Id) -> Vec<Call> {
        let world = &*self.rules.world;
        let facts =
            world.facts(set).iter().filter(|&&fact| world.place_of(world.facts(other), fact).is_err());
        facts.map(|&fact| self.namer.fact(fact)).collect()
    }

    fn frame(&mut self, event: Event, before: &State, after: &State) -> Frame {
        let (rules, world) = (self.rules, &*self.rules.world);
        let recipe_at = match after.pending {
            None => self.locate(rules.request_spans(after, None)),
            Some(_) => self.frames.last().map(|frame| frame.recipe_at.clone()).unwrap_or_default(),
        };
        let (added, recipe_added) =
            (self.only_in(after.facts, before.facts), self.only_in(after.recipe_facts, before.recipe_facts));
        let given = self.namer.given();
        let stored = canonical_names(world, after);
        let tie = |&(object, name)| {
            (
                given.get(&object).cloned().unwrap_or_else(|| "(not yet shown)".to_owned()),
                arena_name(world, name),
            )
        };
        Frame {
            event,
            turn: if after.pending.is_none() { Player::Recipe } else { Player::Facility },
            added,
            removed: self.only_in(before.facts, after.facts),
            recipe_added,
            recipe_removed: self.only_in(before.recipe_facts, after.recipe_facts),
            cost: ExactAmount::scaled(self.cost),
            recipe_final: rules.is_final(after, after.recipe).unwrap_or(false),
            recipe_at,
            mapping_at: Vec::new(),
            resources_at: Vec::new(),
            ties: stored.pairs().iter().map(tie).collect(),
            watches: self.watches.as_ref().map(|watches| watches.values(rules, after)).unwrap_or_default(),
            state: self.atlas.id_of(after).unwrap_or(0),
        }
    }

    /// Where the mapping offers a step, or without one, its first steps.
    fn mapping_spans(&self, state: &State, taken: Option<&Move>) -> Vec<Span> {
        let (rules, world) = (self.rules, &*self.rules.world);
        let pending = state.pending.unwrap_or_default();
        let offers = rules.offers(pending);
        let used = taken.and_then(|taken| {
            let mut eval = Eval::new(rules, state);
            eval.admit(
                world
                    .objects_in_calls(world.calls(taken.step))
                    .chain(world.objects(world.live(&taken.next)).iter().copied()),
            );
            let ways = rules.pending_after(&mut eval, pending, world.calls(taken.step));
            ways.into_iter()
                .find(|(_, ground)| Some(ground.rest) == taken.next.pending)
                .map(|(index, _)| index)
        });
        let shapes = offers
            .iter()
            .enumerate()
            .filter(|(index, _)| used.is_none_or(|used| used == *index))
            .map(|(_, offer)| &offer.shape);
        shapes
            .flat_map(|shape| shape.calls.iter().map(|call| call.span).chain(shape.fillers.iter().copied()))
            .collect()
    }

    pub fn push(&mut self, hop: &Hop) {
        let (rules, world) = (self.rules, &*self.rules.world);
        let frame = match hop.kind {
            HopKind::Request(step) => Frame {
                recipe_at: self
                    .locate(rules.request_spans(&hop.before, Some(&Move { step, next: hop.after }))),
                mapping_at: self.locate(self.mapping_spans(&hop.after, None)),
                ..self.frame(Event::Request(self.namer.step(step)), &hop.before, &hop.after)
            },
            HopKind::Step(step) => {
                let taken = Move { step, next: hop.after };
                self.namer.step(step);
                self.cost = self.cost.saturating_add(world.cost(step));
                let crew = rules.crew(&hop.before, &taken);
                let actions = crew
                    .iter()
                    .map(|&(resource, call, _)| (resource as usize, self.namer.call(call)))
                    .collect();
                Frame {
                    mapping_at: self.locate(self.mapping_spans(&hop.before, Some(&taken))),
                    resources_at: crew
                        .iter()
                        .map(|&(resource, _, span)| (resource as usize, world.model.sources.locate(span)))
                        .collect(),
                    ..self.frame(Event::Step(actions), &hop.before, &hop.after)
                }
            }
            HopKind::HandBack => self.frame(Event::HandBack, &hop.before, &hop.after),
        };
        self.frames.push(frame);
        self.namer.pass(hop);
        self.state = world.rename(&hop.after, &hop.renaming);
    }

    pub fn finish(self) -> Trace {
        let queries = self.watches.into_iter().flat_map(|watches| watches.queries);
        Trace { frames: self.frames, watch_errors: queries.map(Result::err).collect(), ..Trace::default() }
    }
}
