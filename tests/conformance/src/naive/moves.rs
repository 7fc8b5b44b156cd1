//! "Mappings" and "The game": the states, and the moves between them.

use super::ast::{
    Atom, Facts, Formula, Ground, Kind, Model, Object, Objects, Partial, Program, Step, Symbol, Term, UNIT,
    objects_in,
};
use super::dispatching::Branch;
use super::programs::{Offer, picks_in_one_step};
use super::steps::{Variants, Way};
use super::terms::{collect_objects, substitute};
use super::theory::{Bindings, World, ground};
use super::{GaveUp, Price};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// Each resource's remaining program, and the facts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Facility {
    pub programs: Rc<[Rc<Program>]>,
    pub facts: Rc<Facts>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    recipe: Rc<Program>,
    recipe_facts: Rc<Facts>,
    pub(super) facility: Facility,
    /// There in the facility's turn.
    pub(super) pending: Option<Rc<Program>>,
    pub(super) faults_left: usize,
}

impl State {
    pub fn is_recipe_turn(&self) -> bool {
        self.pending.is_none()
    }

    pub fn facts(&self) -> impl Iterator<Item = &Ground> {
        self.recipe_facts.iter().chain(&*self.facility.facts)
    }

    pub fn live(&self) -> Objects {
        let mut live = objects_in(self.facts()).collect();
        for program in self.facility.programs.iter().chain([&self.recipe]).chain(&self.pending) {
            collect_objects(program, &mut live);
        }
        live
    }
}

pub struct Move {
    /// `None` for a hand-back.
    pub step: Option<Step>,
    /// All that the plant may make of it. In the first there is no fault and no event.
    pub results: Vec<Turnout>,
    /// How the recipe or the pending program offers it.
    pub(super) offer: Option<Rc<Offer>>,
    /// For a step of the facility, each resource's share.
    pub(super) shares: Vec<Rc<Offer>>,
}

impl Move {
    /// For a request, the branches that it comes from, outermost first.
    pub fn branches(&self) -> &[Branch] {
        self.offer.as_ref().map_or(&[], |offer| &offer.branches)
    }
}

/// One thing that the plant may make of a move.
#[derive(Clone)]
pub struct Turnout {
    pub to: State,
    /// For each action, its outcome or fault.
    pub variants: Variants,
    pub events: Vec<Ground>,
    /// Whether it takes a fault or an event.
    pub is_mishap: bool,
}

impl Turnout {
    fn certain(to: State) -> Vec<Self> {
        vec![Self { to, variants: Variants::new(), events: Vec::new(), is_mishap: false }]
    }
}

/// A possible step that the facility program offers.
struct JointStep {
    step: Step,
    shares: Vec<Rc<Offer>>,
    ways: Vec<(Way, Facility)>,
}

type JointSteps = Rc<Vec<JointStep>>;

/// The rules of one model's game, with an allowance of work.
pub struct Rules<'a> {
    pub model: &'a Model,
    allowance: Cell<usize>,
    /// By the pool and the faults left. The facility can do the same whatever the recipe and the pending program are.
    joint_steps: RefCell<FxHashMap<(Facility, Objects, usize), JointSteps>>,
}

impl<'a> Rules<'a> {
    /// `allowance` is about the number of joint steps that may be listed.
    pub fn new(model: &'a Model, allowance: usize) -> Self {
        Self { model, allowance: Cell::new(allowance), joint_steps: RefCell::default() }
    }

    pub fn allow(&self, allowance: usize) {
        self.allowance.set(allowance);
    }

    pub fn spend(&self, work: usize) -> Result<(), GaveUp> {
        self.allowance.set(self.allowance.get().checked_sub(work).ok_or(GaveUp::TooLarge)?);
        Ok(())
    }

    pub fn first_state(&self) -> State {
        let facts = |kind| {
            let facts = self.model.initially.iter().filter(|it| self.model.symbols[it.symbol].kind == kind);
            Rc::new(facts.cloned().collect())
        };
        State {
            recipe: self.model.recipe.clone().expect("the reader demands a recipe"),
            recipe_facts: facts(Kind::RecipeFluent),
            facility: Facility { programs: self.model.resources[..].into(), facts: facts(Kind::Fluent) },
            pending: None,
            faults_left: self.model.faults_allowed,
        }
    }

    /// The facility at its start, free to take any steps.
    pub fn unbound_facility(&self) -> State {
        let any = Rc::new(Program::Any((0..self.model.symbols.len()).collect()));
        State { pending: Some(Rc::new(Program::Star(any))), ..self.first_state() }
    }

    pub(super) fn world<'b>(&'b self, state: &'b State, live: &'b Objects, pool: &'b Objects) -> World<'b> {
        World {
            model: self.model,
            recipe_facts: &state.recipe_facts,
            facility_facts: &state.facility.facts,
            live,
            pool,
            step: &[],
            recipe_turn: state.is_recipe_turn(),
            recipe: &state.recipe,
            resources: &state.facility.programs,
        }
    }

    /// For what reads no fact but statics.
    pub(super) fn empty_world<'b>(&'b self, pool: &'b Objects) -> World<'b> {
        const NO_FACTS: &Facts = &Facts::new();
        World {
            model: self.model,
            recipe_facts: NO_FACTS,
            facility_facts: NO_FACTS,
            live: pool,
            pool,
            step: &[],
            recipe_turn: false,
            recipe: &Program::SKIP,
            resources: &[],
        }
    }

    pub fn holds(&self, state: &State, sentence: &Formula) -> bool {
        let live = state.live();
        self.world(state, &live, &live).holds(sentence, &mut Vec::new())
    }

    pub fn price(&self, step: &Step) -> Price {
        Price { steps: UNIT, cost: self.cost(step), duration: self.duration(step) }
    }

    /// The cost of a possible step.
    pub fn cost(&self, step: &Step) -> i64 {
        step.iter().map(|action| self.amount(action, |it| &it.cost)).sum()
    }

    /// How long a possible step lasts.
    pub fn duration(&self, step: &Step) -> i64 {
        step.iter().map(|action| self.amount(action, |it| &it.duration)).max().unwrap_or(0)
    }

    fn amount(&self, action: &Ground, which: fn(&Symbol) -> &Partial) -> i64 {
        let amount =
            self.empty_world(&Objects::new()).amount(which(&self.model.symbols[action.symbol]), action);
        amount.expect("a possible action has its amounts")
    }

    pub fn recipe_final(&self, state: &State) -> bool {
        self.holds(state, &Formula::RecipeFinal)
    }

    pub fn is_ok(&self, state: &State) -> bool {
        (!self.recipe_final(state) || self.holds(state, &Formula::FacilityFinal))
            && self.model.invariants.iter().all(|invariant| self.holds(state, invariant))
    }

    /// All moves on the live objects, on `also`, and on new ones.
    pub fn moves(&self, state: &State, also: &Objects) -> Result<Vec<Move>, GaveUp> {
        self.moves_without(state, also, &Objects::new())
    }

    /// No new object is among `shunned`. They are taken from the pool in order, since any others would do
    /// just the same. But a branch of a `dispatch` is left whole or not at all, so there no move is dropped.
    pub(super) fn moves_without(
        &self,
        state: &State,
        also: &Objects,
        shunned: &Objects,
    ) -> Result<Vec<Move>, GaveUp> {
        let live = state.live();
        let known = &live | also;
        let mut moves = match &state.pending {
            None => self.recipe_moves(state, &live, &self.pool_for([&state.recipe], &known, shunned))?,
            Some(pending) => {
                let pool = self.pool_for(&*state.facility.programs, &known, shunned);
                let steps = self.joint_steps(state, &live, &pool)?;
                self.facility_moves(state, pending, &steps, &live, &self.pool_for([pending], &pool, shunned))?
            }
        };
        self.spend(20 + 2 * moves.iter().map(|it| it.results.len()).sum::<usize>())?;
        let taken = &known | shunned;
        let used_by = |next: &Move| {
            let mut used = &taken | &next.results[0].to.live();
            used.extend(objects_in(next.step.iter().flatten()));
            used
        };
        if self.model.sorts.iter().any(|sort| sort.open) && moves.iter().all(|it| it.branches().is_empty()) {
            moves.retain(|next| {
                let used = used_by(next);
                let has_no_gap =
                    |new: &Object| (0..new.number).all(|number| used.contains(&Object { number, ..*new }));
                used.difference(&taken).all(has_no_gap)
            });
        }
        if self.model.has_events() {
            for next in moves.iter_mut().filter(|it| it.step.is_some()) {
                let used = used_by(next);
                self.add_events(&mut next.results, &used)?;
            }
        }
        Ok(moves)
    }

    /// `objects`, and a new one for each variable that a joint step of `programs` can pick.
    fn pool_for<'b>(
        &self,
        programs: impl IntoIterator<Item = &'b Rc<Program>> + Copy,
        objects: &Objects,
        shunned: &Objects,
    ) -> Objects {
        let mut pool = objects.clone();
        for sort in (0..self.model.sorts.len()).filter(|&sort| self.model.sorts[sort].open) {
            let all = (0..).map(|number| Object { sort, number });
            let picks = programs.into_iter().map(|program| picks_in_one_step(self.model, program, sort));
            pool.extend(all.filter(|it| !objects.contains(it) && !shunned.contains(it)).take(picks.sum()));
        }
        pool
    }

    fn recipe_moves(&self, state: &State, live: &Objects, pool: &Objects) -> Result<Vec<Move>, GaveUp> {
        let world = self.world(state, live, pool);
        self.spend(world.count_offers(&state.recipe))?;
        let mut moves = Vec::new();
        for offer in world.offers(&state.recipe) {
            for way in world.after(&offer.calls, Kind::RecipeFluent, 0)?.into_iter().flatten() {
                self.spend(2)?;
                let pending = Some(self.pending_for(&offer.calls));
                let to =
                    State { recipe: offer.rest.clone(), recipe_facts: way.facts, pending, ..state.clone() };
                let (step, offer) = (Some(offer.calls.clone()), Some(Rc::new(offer.clone())));
                moves.push(Move { step, results: Turnout::certain(to), offer, shares: Vec::new() });
            }
        }
        Ok(moves)
    }

    /// The choice among the bodies of the matching rules.
    fn pending_for(&self, tasks: &Step) -> Rc<Program> {
        let mut bodies = Vec::new();
        for mapping in &self.model.mappings {
            for bindings in assignments(&mapping.patterns, tasks) {
                let mut matched: Step = mapping.patterns.iter().map(|it| ground(it, &bindings)).collect();
                matched.sort();
                matched.dedup();
                if matched == *tasks {
                    let bind = |body, &(variable, value)| substitute(&body, variable, value);
                    bodies.push(bindings.iter().fold(mapping.body.clone(), bind));
                }
            }
        }
        let choice = bodies.into_iter().reduce(|p, q| Rc::new(Program::Choice(p, q)));
        choice.unwrap_or_else(|| Rc::new(Program::Test(Formula::Constant(false))))
    }

    fn joint_steps(&self, state: &State, live: &Objects, pool: &Objects) -> Result<JointSteps, GaveUp> {
        let key = (state.facility.clone(), pool.clone(), state.faults_left);
        if let Some(steps) = self.joint_steps.borrow().get(&key) {
            return Ok(steps.clone());
        }
        let (world, programs) = (self.world(state, live, pool), &state.facility.programs);
        self.spend(programs.iter().map(|it| world.count_offers(it)).fold(1, usize::saturating_mul))?;
        let offers: Vec<_> =
            programs.iter().map(|it| world.offers(it).into_iter().map(Rc::new).collect()).collect();
        let mut steps = Vec::new();
        for shares in product::<Rc<Offer>>(&offers) {
            let mut step: Step = shares.iter().flat_map(|share| &share.calls).cloned().collect();
            step.sort();
            step.dedup();
            let Some(ways) = world.after(&step, Kind::Fluent, state.faults_left)? else { continue };
            self.spend(2 * ways.len())?;
            let with_programs = |way: Way| {
                let rest = |(program, share): (&Rc<Program>, &Rc<Offer>)| {
                    let has_failed = share.calls.iter().any(|call| way.failed.contains(call));
                    if has_failed { program.clone() } else { share.rest.clone() }
                };
                let programs = programs.iter().zip(&shares).map(rest).collect();
                let facility = Facility { programs, facts: way.facts.clone() };
                (way, facility)
            };
            let ways = ways.into_iter().map(with_programs).collect();
            steps.push(JointStep { step, shares, ways });
        }
        let steps = Rc::new(steps);
        self.joint_steps.borrow_mut().insert(key, steps.clone());
        Ok(steps)
    }

    fn facility_moves(
        &self,
        state: &State,
        pending: &Rc<Program>,
        steps: &[JointStep],
        live: &Objects,
        pool: &Objects,
    ) -> Result<Vec<Move>, GaveUp> {
        let world = self.world(state, live, pool);
        self.spend(world.count_offers(pending) * (1 + steps.len() / 50))?;
        let mut moves = Vec::new();
        for offer in world.offers(pending).into_iter().map(Rc::new) {
            let result = |(way, facility): &(Way, Facility)| {
                let is_mishap = !way.failed.is_empty();
                let to = State {
                    facility: facility.clone(),
                    pending: Some(if is_mishap { pending } else { &offer.rest }.clone()),
                    faults_left: state.faults_left - way.failed.len(),
                    ..state.clone()
                };
                Turnout { to, variants: way.variants.clone(), events: Vec::new(), is_mishap }
            };
            moves.extend(steps.iter().filter(|it| offer.covers(&it.step)).map(|it| Move {
                step: Some(it.step.clone()),
                results: it.ways.iter().map(result).collect(),
                offer: Some(offer.clone()),
                shares: it.shares.clone(),
            }));
        }
        if world.is_final(pending, &mut Vec::new()) {
            let faults_left =
                if self.model.faults_are_per_task { self.model.faults_allowed } else { state.faults_left };
            let results = Turnout::certain(State { pending: None, faults_left, ..state.clone() });
            moves.push(Move { step: None, results, offer: None, shares: Vec::new() });
        }
        Ok(moves)
    }
}

/// Every way to take one item from each list.
pub(super) fn product<T: Clone>(lists: &[Vec<T>]) -> Vec<Vec<T>> {
    lists.iter().fold(vec![Vec::new()], |rows, list| {
        let longer = |row: &[T], item| [row, std::slice::from_ref(item)].concat();
        rows.iter().flat_map(|row| list.iter().map(move |item| longer(row, item))).collect()
    })
}

/// Every way to give the patterns' variables values out of the tasks' arguments.
fn assignments(patterns: &[Atom], tasks: &Step) -> Vec<Bindings> {
    let mut values: Vec<_> = tasks.iter().flat_map(|task| task.args.iter().copied()).collect();
    values.sort();
    values.dedup();
    let mut all = vec![Bindings::new()];
    for term in patterns.iter().flat_map(|pattern| &pattern.args) {
        let &Term::Variable(variable) = term else { continue };
        if all.iter().flatten().all(|(bound, _)| *bound != variable) {
            let extended = |bindings: &Bindings, value| [bindings, &[(variable, value)][..]].concat();
            all = all.iter().flat_map(|it| values.iter().map(move |&value| extended(it, value))).collect();
        }
    }
    all
}
