//! "Mappings" and "The game": the states, and the moves between them.

use super::GaveUp;
use super::ast::{
    Atom, Facts, Formula, Ground, Kind, Model, Object, Objects, Program, Step, Term, objects_in,
};
use super::dispatching::Branch;
use super::programs::picks_in_one_step;
use super::terms::{collect_objects, substitute};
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
    /// For a request, the branches that it comes from, outermost first.
    pub branches: Vec<Branch>,
}

type Steps = Rc<Vec<(Step, Side, Vec<Branch>)>>;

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

    fn world<'b>(&'b self, state: &'b State, live: &'b Objects, pool: &'b Objects) -> World<'b> {
        World {
            model: self.model,
            recipe_facts: &state.recipe.facts,
            facility_facts: &state.facility.facts,
            live,
            pool,
            step: &[],
            recipe_turn: state.is_recipe_turn(),
            recipe: &state.recipe.program,
            facility: &state.facility.program,
        }
    }

    pub fn holds(&self, state: &State, sentence: &Formula) -> bool {
        let live = state.live();
        self.world(state, &live, &live).holds(sentence, &mut Vec::new())
    }

    /// The cost of a possible step.
    pub fn cost(&self, step: &Step) -> i64 {
        // A cost reads only statics, which have no unnamed objects.
        let (facts, objects) = (&Facts::new(), &Objects::new());
        let world = World {
            model: self.model,
            recipe_facts: facts,
            facility_facts: facts,
            live: objects,
            pool: objects,
            step,
            recipe_turn: false,
            recipe: &Program::SKIP,
            facility: &Program::SKIP,
        };
        let cost = |action: &Ground| world.amount(&self.model.symbols[action.symbol].cost, action);
        step.iter().map(|action| cost(action).expect("a possible action has a cost")).sum()
    }

    pub fn recipe_final(&self, state: &State) -> bool {
        self.holds(state, &Formula::RecipeFinal)
    }

    pub fn is_ok(&self, state: &State) -> bool {
        (!self.recipe_final(state) || self.holds(state, &Formula::FacilityFinal))
            && self.model.invariants.iter().all(|invariant| self.holds(state, invariant))
    }

    /// All moves on the live objects, on `also`, and on new ones. Those are taken from the pool in
    /// order, since any others would do just the same. But a branch of a `dispatch` is left whole or not
    /// at all, so there no move is dropped.
    pub fn moves(&self, state: &State, also: &Objects) -> Result<Vec<Move>, GaveUp> {
        let live = state.live();
        let known = &live | also;
        let mut moves = match &state.pending {
            None => self.recipe_moves(state, &live, &known)?,
            Some(pending) => self.facility_moves(state, pending, &live, &known)?,
        };
        self.spend(20 + 2 * moves.len())?;
        if self.model.sorts.iter().any(|sort| sort.open) && moves.iter().all(|it| it.branches.is_empty()) {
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
                steps.push((
                    offer.calls,
                    Side { program: offer.rest, facts: Rc::new(facts) },
                    offer.branches,
                ));
            }
        }
        Ok(Rc::new(steps))
    }

    fn recipe_moves(&self, state: &State, live: &Objects, known: &Objects) -> Result<Vec<Move>, GaveUp> {
        let pool = self.pool_for(&state.recipe.program, known);
        let steps =
            self.possible_steps(self.world(state, live, &pool), &state.recipe.program, Kind::RecipeFluent)?;
        let request = |(tasks, recipe, branches): &(Step, Side, Vec<Branch>)| {
            let pending = Some(self.pending_for(tasks));
            let to = State { recipe: recipe.clone(), facility: state.facility.clone(), pending };
            Move { step: Some(tasks.clone()), to, branches: branches.clone() }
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
        live: &Objects,
        known: &Objects,
    ) -> Result<Vec<Move>, GaveUp> {
        let pool = self.pool_for(&state.facility.program, known);
        let key = (state.facility.clone(), pool.clone());
        let remembered = self.facility_steps.borrow().get(&key).cloned();
        let steps = match remembered {
            Some(steps) => steps,
            None => {
                self.possible_steps(self.world(state, live, &pool), &state.facility.program, Kind::Fluent)?
            }
        };
        self.facility_steps.borrow_mut().insert(key, steps.clone());

        let pool = self.pool_for(pending, &pool);
        let world = self.world(state, live, &pool);
        self.spend(world.count_offers(pending) * (1 + steps.len() / 50))?;
        let mut moves = Vec::new();
        for offer in world.offers(pending) {
            for (step, facility, _) in steps.iter().filter(|(step, ..)| offer.covers(step)) {
                let pending = Some(offer.rest.clone());
                let to = State { recipe: state.recipe.clone(), facility: facility.clone(), pending };
                moves.push(Move { step: Some(step.clone()), to, branches: Vec::new() });
            }
        }
        if world.is_final(pending, &mut Vec::new()) {
            moves.push(Move {
                step: None,
                to: State { pending: None, ..state.clone() },
                branches: Vec::new(),
            });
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
