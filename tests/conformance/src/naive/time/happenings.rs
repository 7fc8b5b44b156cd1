//! The moves of the game, with all that their place in a schedule depends on.

use super::footprint::{Ending, Footprint};
use super::written::Values;
use crate::naive::ast::{Facts, Ground, Kind, Objects, Program, Step, objects_in};
use crate::naive::moves::product;
use crate::naive::programs::{Offer, Route};
use crate::naive::steps::Way;
use crate::naive::terms::collect_objects;
use crate::naive::theory::World;
use crate::naive::{GaveUp, Move, Rules, State};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

/// Where a call stands in the remaining recipe: its operand of each `||`, `|||` and `dispatch`, outermost first.
pub type Place = Vec<usize>;

/// A request, a step or a hand-back, on one way through the tests.
#[derive(PartialEq, Eq, Hash)]
pub struct Happening {
    /// The objects that its facts name. All others are strangers to it.
    pub(super) known: Objects,
    pub(super) role: Role,
    pub(super) footprint: Footprint,
    pub resources: BTreeSet<usize>,
    pub(super) is_uncertain: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// `passed` has each part of the recipe that it leaves behind, with what the tests there read.
    Request {
        places: Vec<Place>,
        passed: Vec<(Place, Facts)>,
    },
    /// `tested` is what the pending program's tests read.
    Step {
        is_named: bool,
        tested: Facts,
    },
    HandBack {
        places: Vec<Place>,
        tested: Facts,
    },
}

/// What a hand-back has in common with its request.
#[derive(PartialEq, Eq, Hash)]
struct OpenTurn {
    known: Objects,
    footprint: Footprint,
    places: Vec<Place>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Situation {
    state: State,
    turn: Option<Rc<OpenTurn>>,
}

impl Situation {
    fn known(&self) -> Objects {
        let mut known = self.state.live();
        known.extend(self.turn.iter().flat_map(|turn| &turn.known));
        known
    }
}

/// A state with its open turn, by the number that a [`Timing`] gave it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position(usize);

pub struct TimedMove {
    /// Whoever moves chooses one.
    pub happenings: Vec<Happening>,
    pub duration: i64,
    /// In the order of the move's results, each with the objects that are known there.
    pub to: Vec<(Position, Objects)>,
}

/// The moves of a position, and the same with their times.
type Moves = Rc<(Vec<Move>, Vec<TimedMove>)>;

pub struct Timing<'a> {
    pub rules: &'a Rules<'a>,
    situations: RefCell<IndexSet<Situation, FxBuildHasher>>,
    moves: RefCell<FxHashMap<Position, Moves>>,
    share_a_clause: RefCell<FxHashMap<[Ground; 2], bool>>,
}

/// A route, taken apart.
#[derive(Default)]
struct Walk {
    passed: Vec<(Place, Rc<Program>)>,
    calls: Vec<Place>,
    has_any: bool,
}

impl Walk {
    fn of(offer: &Offer) -> Self {
        let mut walk = Self::default();
        walk.take(&offer.route, &[]);
        walk
    }

    fn take(&mut self, route: &Route, place: &[usize]) {
        match route {
            Route::Call => self.calls.push(place.to_vec()),
            Route::Nop => {}
            Route::Any => self.has_any = true,
            Route::Past(program, rest) => {
                self.passed.push((place.to_vec(), program.clone()));
                self.take(rest, place);
            }
            Route::Into(operand, rest) => self.take(rest, &[place, &[*operand]].concat()),
            Route::Both(left, right) => {
                self.take(left, &[place, &[0]].concat());
                self.take(right, &[place, &[1]].concat());
            }
        }
    }
}

impl<'a> Timing<'a> {
    pub const START: Position = Position(0);

    pub fn new(rules: &'a Rules<'a>) -> Self {
        let situations = IndexSet::from_iter([Situation { state: rules.first_state(), turn: None }]).into();
        Self { rules, situations, moves: RefCell::default(), share_a_clause: RefCell::default() }
    }

    pub fn state(&self, position: Position) -> State {
        self.situations.borrow()[position.0].state.clone()
    }

    pub fn moves(&self, position: Position) -> Result<Moves, GaveUp> {
        if let Some(moves) = self.moves.borrow().get(&position) {
            return Ok(moves.clone());
        }
        let here = self.situations.borrow()[position.0].clone();
        // An object that is no longer live is never the same as a later one.
        let moves = self.rules.moves_without(&here.state, &Objects::new(), &here.known())?;
        let timed = moves.iter().map(|next| self.timed(&here, next)).collect::<Result<_, _>>()?;
        Ok(self.moves.borrow_mut().entry(position).or_insert(Rc::new((moves, timed))).clone())
    }

    /// Whether one clause of a constraint, an invariant or a promise speaks of both facts.
    pub(super) fn share_a_clause(&self, one: &Ground, other: &Ground) -> bool {
        let model = self.rules.model;
        let sentences = || model.constraints.iter().chain(&model.invariants);
        sentences().next().is_some()
            && *self.share_a_clause.borrow_mut().entry([one.clone(), other.clone()]).or_insert_with(|| {
                let pool = objects_in([one, other]).collect();
                sentences().any(|sentence| {
                    let written = self.rules.empty_world(&pool).written_out(
                        sentence,
                        &mut Vec::new(),
                        Values::WrittenOut,
                    );
                    written.clauses(true, [one, other]).contains(&[true, true])
                })
            })
    }

    fn timed(&self, here: &Situation, next: &Move) -> Result<TimedMove, GaveUp> {
        let (state, live) = (&here.state, here.state.live());
        let walk = next.offer.as_deref().map(Walk::of).unwrap_or_default();
        let mut passed: Vec<_> = walk.passed.iter().map(|(_, program)| program.clone()).collect();
        passed.extend(state.pending.clone().filter(|_| next.step.is_none()));
        let own = passed.len();
        passed.extend(next.shares.iter().flat_map(|it| Walk::of(it).passed).map(|(_, program)| program));

        let mut known = &here.known() | &next.results[0].to.live();
        known.extend(objects_in(next.step.iter().flatten()));
        passed.iter().for_each(|program| collect_objects(program, &mut known));
        let endings: Vec<Vec<Ending>> =
            passed.iter().map(|it| self.rules.world(state, &live, &known).endings(it)).collect();
        self.rules.spend(endings.iter().map(Vec::len).fold(15, usize::saturating_mul))?;
        endings.iter().flatten().flatten().for_each(|test| collect_objects(test, &mut known));
        let world = self.rules.world(state, &live, &known);
        let reads: Vec<_> =
            endings.iter().map(|all| all.iter().map(|it| world.read_by_tests(it)).collect()).collect();

        let fluents = if state.is_recipe_turn() { Kind::RecipeFluent } else { Kind::Fluent };
        let (footprint, ways) = match (&next.step, &here.turn) {
            (Some(step), _) => {
                let ways = world.after(step, fluents, state.faults_left)?.expect("a move is possible");
                (world.footprint(step, &ways, fluents), ways)
            }
            (None, turn) => {
                let turn = turn.as_ref().expect("a hand-back has its request");
                (turn.footprint.with_newcomers(&(&known - &turn.known)), Vec::new())
            }
        };
        let step = next.step.as_ref().filter(|_| !state.is_recipe_turn());
        let resources = step.map(|_| acting(world, &next.shares, &ways)).unwrap_or_default();
        let is_named = step.is_none() || is_named(world, next, &walk, &footprint);
        let is_uncertain =
            ways.len() > 1 || (next.step.is_some() && self.rules.model.has_events() && state.faults_left > 0);

        let happening = |reads: Vec<Facts>| {
            let tested = reads[..own].iter().flatten().cloned().collect();
            let role = match (&here.turn, step) {
                (None, _) => {
                    let passed =
                        walk.passed.iter().map(|(place, _)| place.clone()).zip(reads.clone()).collect();
                    Role::Request { places: walk.calls.clone(), passed }
                }
                (Some(_), Some(_)) => Role::Step { is_named, tested },
                (Some(turn), None) => Role::HandBack { places: turn.places.clone(), tested },
            };
            let mut footprint = footprint.clone();
            footprint.reads.extend(reads.into_iter().flatten());
            Happening { known: known.clone(), role, footprint, resources: resources.clone(), is_uncertain }
        };
        let happenings: IndexSet<_, FxBuildHasher> = product(&reads).into_iter().map(happening).collect();

        let turn = match &here.turn {
            None => Some(Rc::new(OpenTurn { known: known.clone(), footprint, places: walk.calls })),
            Some(turn) => step.map(|_| turn.clone()),
        };
        let to = next.results.iter().map(|result| {
            let there = Situation { state: result.to.clone(), turn: turn.clone() };
            let known = there.known();
            (Position(self.situations.borrow_mut().insert_full(there).0), known)
        });
        let duration = step.map_or(0, |step: &Step| self.rules.duration(step));
        Ok(TimedMove { happenings: happenings.into_iter().collect(), duration, to: to.collect() })
    }
}

fn is_named(world: World, step: &Move, walk: &Walk, footprint: &Footprint) -> bool {
    let is_tested =
        |offer: &Rc<Offer>| !world.tested_in(&offer.rest, &mut Vec::new()).is_disjoint(&footprint.changes);
    !walk.has_any || !walk.calls.is_empty() || step.offer.iter().any(is_tested)
}

/// The resources that act in a step.
fn acting(world: World, shares: &[Rc<Offer>], ways: &[Way]) -> BTreeSet<usize> {
    let model = world.model;
    let mut before_and_after = ways.iter().map(|way| &*way.facts).chain([world.facility_facts]);
    let all_act = model.has_strict_resource
        || model.symbols.iter().any(|it| it.kind == Kind::Fluent && it.definition.is_some())
        || before_and_after.any(|facility_facts| !World { facility_facts, ..world }.meets_constraints());
    let acts =
        |&index: &usize| !shares[index].calls.is_empty() || shares[index].rest != world.resources[index];
    (0..shares.len()).filter(|index| all_act || acts(index)).collect()
}
