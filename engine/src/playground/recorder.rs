//! Records a play as frames: what each move changes, and where the programs stand.

use super::graphs::{ExploredArena, Played};
use super::{Event, Frame, Happening, Trace};
use crate::arena::{Hop, HopKind, Route};
use crate::describe::{Namer, arena_name};
use crate::model::check_watches;
use crate::report::{Call, ExactAmount, Player};
use crate::semantics::{Eval, FactSetId, Move, Phase, Projection, Query, Rules, State, World};
use crate::source::Span;
use crate::{Budget, Limits, Location};
use std::collections::BTreeMap;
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
        let rules = Rules::new(World::new(Arc::new(model), budget), Projection::default());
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
        let Ok(observer) = rules.observer(state) else { return vec![None; self.queries.len()] };
        let mut eval = Eval::over(&self.rules, copy(state.facts), copy(state.recipe_facts), observer.live());
        eval.turn = observer.turn;
        let value = |query: &Result<Query, String>| {
            Some(eval.holds(query.as_ref().ok()?)).filter(|_| own.meter.check().is_ok())
        };
        self.queries.iter().map(value).collect()
    }
}

pub struct Recorder<'a> {
    pub rules: &'a Rules,
    pub namer: Namer<'a>,
    /// The state after the last frame.
    pub state: State,
    /// The moves so far.
    pub route: Route,
    arena: &'a mut ExploredArena,
    watches: Option<Watches>,
    frames: Vec<Frame>,
    played: Played,
    cost: u128,
}

impl<'a> Recorder<'a> {
    pub fn new(rules: &'a Rules, arena: &'a mut ExploredArena, watches: &[String]) -> Self {
        let world = &*rules.world;
        let state = world.start();
        let watches = (!watches.is_empty()).then(|| Watches::new(world, watches));
        let mut recorder = Self {
            rules,
            namer: Namer::for_play(world),
            state,
            route: Route::default(),
            arena,
            watches,
            frames: Vec::new(),
            played: Played::default(),
            cost: 0,
        };
        let frame = recorder.frame(
            Event::Start,
            &State { facts: FactSetId::EMPTY, recipe_facts: FactSetId::EMPTY, ..state },
            &state,
        );
        recorder.frames.push(frame);
        recorder
    }

    fn locate(&self, spans: impl IntoIterator<Item = Span>) -> Vec<Location> {
        let mut spans: Vec<_> = spans.into_iter().collect();
        spans.sort_unstable();
        spans.dedup();
        spans.into_iter().map(|span| self.rules.world.model.sources.locate(span)).collect()
    }

    fn only_in(&self, set: FactSetId, other: FactSetId) -> Vec<Call> {
        let world = &*self.rules.world;
        let facts =
            world.facts(set).iter().filter(|&&fact| world.place_of(world.facts(other), fact).is_err());
        facts.map(|&fact| self.namer.fact(fact)).collect()
    }

    fn frame(&mut self, event: Event, before: &State, after: &State) -> Frame {
        let (rules, after) = (self.rules, &self.rules.world.undisturbed(after));
        let recipe_at = match after.is_recipe_turn() {
            true => self.locate(rules.request_spans(after, None)),
            false => self.frames.last().map(|frame| frame.recipe_at.clone()).unwrap_or_default(),
        };
        let (added, recipe_added) =
            (self.only_in(after.facts, before.facts), self.only_in(after.recipe_facts, before.recipe_facts));
        Frame {
            event,
            happened: Vec::new(),
            faults_left: after.faults.left,
            turn: if after.is_recipe_turn() { Player::Recipe } else { Player::Facility },
            added,
            removed: self.only_in(before.facts, after.facts),
            recipe_added,
            recipe_removed: self.only_in(before.recipe_facts, after.recipe_facts),
            cost: ExactAmount::scaled(self.cost),
            recipe_final: rules.is_final(after, after.recipe).unwrap_or(false),
            recipe_at,
            mapping_at: Vec::new(),
            resources_at: Vec::new(),
            ties: Vec::new(),
            watches: self.watches.as_ref().map(|watches| watches.values(rules, after)).unwrap_or_default(),
            state: 0,
            via: Vec::new(),
        }
    }

    /// Where the mapping offers a step, or without one, its first steps.
    fn mapping_spans(&self, state: &State, taken: Option<&Move>) -> Vec<Span> {
        let (rules, world) = (self.rules, &*self.rules.world);
        let pending = state.mapping();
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
                .find(|(_, ground)| Some(ground.rest) == taken.next.pending())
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

    /// The index of the last frame.
    pub fn position(&self) -> usize {
        self.frames.len() - 1
    }

    /// An event has a frame of its own. How a step turns out, or that no event comes, is part of the last frame.
    fn plants_frame(&mut self, hop: &Hop, happened: Vec<Happening>) -> Frame {
        let is_event = matches!(hop.before.phase, Phase::Await(_)) && !happened.is_empty();
        let own = Frame { happened, ..self.frame(Event::Plant, &hop.before, &hop.after) };
        let Some(mut last) = self.frames.pop_if(|_| !is_event) else { return own };
        let then = |first: &[Call], undone: &[Call], second: &[Call], restored: &[Call]| {
            let lasting = first.iter().filter(|fact| !undone.contains(fact));
            lasting.chain(second.iter().filter(|fact| !restored.contains(fact))).cloned().collect()
        };
        last.happened.extend(own.happened);
        last.via.push(last.state);
        Frame {
            added: then(&last.added, &own.removed, &own.added, &last.removed),
            removed: then(&last.removed, &own.added, &own.removed, &last.added),
            faults_left: own.faults_left,
            watches: own.watches,
            ties: own.ties,
            ..last
        }
    }

    pub fn push(&mut self, hop: &Hop) {
        let (rules, world) = (self.rules, &*self.rules.world);
        let undisturbed = world.undisturbed(&hop.after);
        let mut frame = match hop.kind {
            HopKind::Request(step) => Frame {
                recipe_at: self
                    .locate(rules.request_spans(&hop.before, Some(&Move { step, next: hop.after }))),
                mapping_at: self.locate(self.mapping_spans(&undisturbed, None)),
                ..self.frame(Event::Request(self.namer.step(step)), &hop.before, &hop.after)
            },
            HopKind::Step(step) => {
                let taken = Move { step, next: undisturbed };
                self.namer.step(step);
                self.cost = self.cost.saturating_add(world.cost(step));
                let crew = rules.crew(&hop.before, &taken);
                let actions =
                    crew.iter().map(|part| (part.resource.index(), self.namer.call(part.call))).collect();
                Frame {
                    mapping_at: self.locate(self.mapping_spans(&hop.before, Some(&taken))),
                    resources_at: crew
                        .iter()
                        .map(|part| (part.resource.index(), world.model.sources.locate(part.span)))
                        .collect(),
                    ..self.frame(Event::Step(actions), &hop.before, &hop.after)
                }
            }
            HopKind::Plant(step) => self.plants_frame(hop, Happening::all_in(world, &self.namer, step)),
            HopKind::HandBack => self.frame(Event::HandBack, &hop.before, &hop.after),
        };
        self.find_in_arena(hop, &mut frame);
        self.frames.push(frame);
        self.route.hops.push(hop.clone());
        self.namer.pass(hop);
        self.state = world.rename(&hop.after, &hop.renaming);
    }

    /// Past a limit on the arena, the frame keeps the first state's id, and its objects their own names.
    fn find_in_arena(&mut self, hop: &Hop, frame: &mut Frame) {
        let world = &*self.rules.world;
        let (live, mut given) = (world.objects(world.live(&hop.after)), self.namer.given());
        given.retain(|object, _| live.contains(object));
        let Ok((taken, stored)) = self.arena.take(hop) else {
            return frame.ties.extend(given.into_values().map(|tag| (tag.clone(), tag)));
        };
        let tags: BTreeMap<_, _> =
            given.into_iter().map(|(object, tag)| (arena_name(world, stored.apply(object)), tag)).collect();
        let naming = &mut self.played.naming;
        naming.follow(&taken, &tags);
        frame.ties = tags.into_iter().map(|(object, tag)| (tag, naming.name(taken.to, &object))).collect();
        frame.ties.sort_by_key(|(tag, _)| (tag.len(), tag.clone()));
        frame.state = taken.to;
        self.played.moves.push(taken);
    }

    /// Puts the frames into a trace, and gives the play as the arena has it.
    pub fn finish(self, trace: Trace) -> (Trace, Played) {
        let queries = self.watches.into_iter().flat_map(|watches| watches.queries);
        (
            Trace { frames: self.frames, watch_errors: queries.map(Result::err).collect(), ..trace },
            self.played,
        )
    }
}
