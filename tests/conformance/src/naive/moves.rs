//! "Mappings" and "The game": the states, and the moves between them.

use super::GaveUp;
use super::ast::{
    Atom, Facts, Formula, Ground, Kind, Model, Object, Objects, Program, Step, Term, objects_in,
};
use super::programs::{collect_objects, picks_in_one_step, substitute};
use super::theory::{Bindings, World, ground};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// One side's remaining program and facts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Side {
    program: Rc<Program>,
    facts: Rc<Facts>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    recipe: Side,
    facility: Side,
    /// There in the facility's turn.
    pending: Option<Rc<Program>>,
}

impl State {
    pub fn is_recipe_turn(&self) -> bool {
        self.pending.is_none()
    }

    pub fn facts(&self) -> impl Iterator<Item = &Ground> {
        self.recipe.facts.iter().chain(&*self.facility.facts)
    }

    pub fn live(&self) -> Objects {
        let mut live = objects_in(self.facts()).collect();
        for program in [&self.recipe.program, &self.facility.program].into_iter().chain(&self.pending) {
            collect_objects(program, &mut live);
        }
        live
    }
}

pub struct Move {
    /// `None` for a hand-back.
    pub step: Option<Step>,
    pub to: State,
}

type Steps = Rc<Vec<(Step, Side)>>;

/// The rules of one model's game, with an allowance of work.
pub struct Rules<'a> {
    pub model: &'a Model,
    allowance: Cell<usize>,
    /// The facility can do the same whatever the recipe and the pending program are.
    facility_steps: RefCell<FxHashMap<(Side, Objects), Steps>>,
}

impl<'a> Rules<'a> {
    /// `allowance` is about the number of joint steps that may be listed.
    pub fn new(model: &'a Model, allowance: usize) -> Self {
        Self { model, allowance: Cell::new(allowance), facility_steps: RefCell::default() }
    }

    pub fn allow(&self, allowance: usize) {
        self.allowance.set(allowance);
    }

    pub fn spend(&self, work: usize) -> Result<(), GaveUp> {
        self.allowance.set(self.allowance.get().checked_sub(work).ok_or(GaveUp::TooLarge)?);
        Ok(())
    }

    pub fn first_state(&self) -> State {
        let side = |program: Option<Rc<Program>>, kind| {
            let facts =
                self.model.initially.iter().filter(|fact| self.model.symbols[fact.symbol].kind == kind);
            let program = program.unwrap_or_else(|| Rc::new(Program::Star(Rc::new(Program::Nop))));
            Side { program, facts: Rc::new(facts.cloned().collect()) }
        };
        let facility = self.model.resources.iter().cloned().reduce(|p, q| Rc::new(Program::Together(p, q)));
        State {
            recipe: side(self.model.recipe.clone(), Kind::RecipeFluent),
            facility: side(facility, Kind::Fluent),
            pending: None,
        }
    }

    fn world<'b>(&'b self, state: &'b State, pool: &'b Objects) -> World<'b> {
        World {
            model: self.model,
            recipe_facts: &state.recipe.facts,
            facility_facts: &state.facility.facts,
            pool,
            step: &[],
            recipe_turn: state.is_recipe_turn(),
            recipe: &state.recipe.program,
            facility: &state.facility.program,
        }
    }

    pub fn holds(&self, state: &State, sentence: &Formula) -> bool {
        self.world(state, &state.live()).holds(sentence, &mut Vec::new())
    }

    pub fn recipe_final(&self, state: &State) -> bool {
        self.holds(state, &Formula::RecipeFinal)
    }

    pub fn is_ok(&self, state: &State) -> bool {
        (!self.recipe_final(state) || self.holds(state, &Formula::FacilityFinal))
            && self.model.invariants.iter().all(|invariant| self.holds(state, invariant))
    }

    /// All moves on the live objects, on `also`, and on new ones. Those are taken from the pool in
    /// order, since any others would do just the same.
    pub fn moves(&self, state: &State, also: &Objects) -> Result<Vec<Move>, GaveUp> {
        let known = &state.live() | also;
        let mut moves = match &state.pending {
            None => self.recipe_moves(state, &known)?,
            Some(pending) => self.facility_moves(state, pending, &known)?,
        };
        self.spend(20 + 2 * moves.len())?;
        if self.model.sorts.iter().any(|sort| sort.open) {
            moves.retain(|next| {
                let mut used = &known | &next.to.live();
                used.extend(objects_in(next.step.iter().flatten()));
                let has_no_gap =
                    |new: &Object| (0..new.number).all(|number| used.contains(&Object { number, ..*new }));
                used.difference(&known).all(has_no_gap)
            });
        }
        Ok(moves)
    }

    /// `objects`, and a new one for each variable that a step of `program` can pick.
    fn pool_for(&self, program: &Program, objects: &Objects) -> Objects {
        let mut pool = objects.clone();
        for sort in (0..self.model.sorts.len()).filter(|&sort| self.model.sorts[sort].open) {
            let unused = (0..).map(|number| Object { sort, number }).filter(|it| !objects.contains(it));
            pool.extend(unused.take(picks_in_one_step(self.model, program, sort)));
        }
        pool
    }

    fn possible_steps(&self, world: World, program: &Rc<Program>, fluents: Kind) -> Result<Steps, GaveUp> {
        self.spend(world.count_offers(program))?;
        let mut steps = Vec::new();
        for offer in world.offers(program) {
            if let Some(facts) = world.after(&offer.calls, fluents)? {
                self.spend(2)?;
                steps.push((offer.calls, Side { program: offer.rest, facts: Rc::new(facts) }));
            }
        }
        Ok(Rc::new(steps))
    }

    fn recipe_moves(&self, state: &State, known: &Objects) -> Result<Vec<Move>, GaveUp> {
        let pool = self.pool_for(&state.recipe.program, known);
        let steps =
            self.possible_steps(self.world(state, &pool), &state.recipe.program, Kind::RecipeFluent)?;
        let request = |(tasks, recipe): &(Step, Side)| {
            let pending = Some(self.pending_for(tasks));
            let to = State { recipe: recipe.clone(), facility: state.facility.clone(), pending };
            Move { step: Some(tasks.clone()), to }
        };
        Ok(steps.iter().map(request).collect())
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

    fn facility_moves(
        &self,
        state: &State,
        pending: &Rc<Program>,
        known: &Objects,
    ) -> Result<Vec<Move>, GaveUp> {
        let pool = self.pool_for(&state.facility.program, known);
        let key = (state.facility.clone(), pool.clone());
        let remembered = self.facility_steps.borrow().get(&key).cloned();
        let steps = match remembered {
            Some(steps) => steps,
            None => self.possible_steps(self.world(state, &pool), &state.facility.program, Kind::Fluent)?,
        };
        self.facility_steps.borrow_mut().insert(key, steps.clone());

        let pool = self.pool_for(pending, &pool);
        let world = self.world(state, &pool);
        self.spend(world.count_offers(pending) * (1 + steps.len() / 50))?;
        let mut moves = Vec::new();
        for offer in world.offers(pending) {
            for (step, facility) in steps.iter().filter(|(step, _)| offer.covers(step)) {
                let pending = Some(offer.rest.clone());
                let to = State { recipe: state.recipe.clone(), facility: facility.clone(), pending };
                moves.push(Move { step: Some(step.clone()), to });
            }
        }
        if world.is_final(pending, &mut Vec::new()) {
            moves.push(Move { step: None, to: State { pending: None, ..state.clone() } });
        }
        Ok(moves)
    }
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
