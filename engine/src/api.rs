//! Checking a model, and the questions that can then be asked of it.

use crate::answer::{Answer, answer};
use crate::arena::{Graph, Route, StateId};
use crate::describe::{arena_state, play};
use crate::meter::{Halt, Halting, UNLIMITED};
use crate::model::{self, ir};
use crate::report::{ArenaReport, ArenaState, Chart, Objective, PropertyAnswer, SolveReport, VerifyReport};
use crate::semantics::{Projection, Rules, World};
use crate::solve::{Region, check_properties};
use crate::{Budget, Controller, Diagnostic, Flow, Limits, Progress, Source};
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

/// What [`check`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// Errors and warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// The names of all recipes in the files.
    pub recipes: Vec<String>,
    /// The model, unless there is an error.
    pub model: Option<Model>,
}

/// Reads and checks a model. `recipe` chooses one where the files hold several.
pub fn check(sources: &[Source], recipe: Option<&str>) -> Checked {
    let model::Outcome { diagnostics, recipes, model } = model::check(sources, recipe);
    Checked { diagnostics, recipes, model: model.map(|ir| Model { ir: Arc::new(ir) }) }
}

/// A model without errors, with one recipe chosen. [`check`] makes it.
///
/// Its methods fail only for a fault of the model that nothing but a search can meet: a step that
/// would make infinitely many facts true. A limit is no failure, and is named in the report.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) ir: Arc<ir::Model>,
}

impl Model {
    fn rules(&self, budget: Budget) -> Rc<Rules> {
        Rules::new(World::new(self.ir.clone(), budget), Projection::default())
    }

    /// The same model with so many faults allowed, up to 1,000. If it says `per task`, that stays.
    #[must_use]
    pub fn with_faults(&self, allowed: usize) -> Self {
        let count = u16::try_from(allowed).unwrap_or(u16::MAX).min(crate::limits::FAULTS);
        let faults = Some(ir::Allowance { count, ..self.ir.faults.unwrap_or_default() });
        Self { ir: Arc::new(ir::Model { faults, ..ir::Model::clone(&self.ir) }) }
    }

    /// Whether it has a fault or an event, and allows for one.
    pub(crate) fn can_fail(&self) -> bool {
        let mut happenings = self.ir.operators.iter().filter_map(|operator| operator.happening);
        self.ir.faults.unwrap_or_default().count > 0
            && happenings.any(|happening| !matches!(happening, ir::Happening::Outcome(_)))
    }

    /// Decides whether the recipe is realizable, and with an objective, finds the least worst case.
    pub fn solve(&self, objective: Option<Objective>, budget: Budget) -> Result<Solution, Box<Diagnostic>> {
        let first_effort = budget.first_effort;
        let rules = self.rules(budget);
        Ok(Solution { answer: answer(&rules, objective, first_effort, None)?, rules })
    }

    /// [`solve`](Self::solve), for a caller that cannot stop it and still get a result.
    ///
    /// With an objective, `on_better` is shown the first controller and then each better one, in the middle of the
    /// search. Each is a whole solution, with its report, controller and chart, that is not `optimal` and has the
    /// `lower_bound` of that moment. Between them, the hook's `Progress::bounds` tells how that rises.
    /// What `on_better` does is not charged to the budget.
    #[cfg(feature = "playground")]
    #[doc(hidden)]
    pub fn solve_watched(
        &self,
        objective: Option<Objective>,
        budget: Budget,
        on_better: impl Fn(&Solution) + 'static,
    ) -> Result<Solution, Box<Diagnostic>> {
        let first_effort = budget.first_effort;
        let rules = self.rules(budget);
        let shared = rules.clone();
        let listener = Rc::new(move |answer| on_better(&Solution { rules: shared.clone(), answer }));
        Ok(Solution { answer: answer(&rules, objective, first_effort, Some(listener))?, rules })
    }

    /// Whether a controller was made for this version of the model, or `None` if its file does not say.
    ///
    /// Comments, layout, the order of declarations, other recipes and properties make no difference.
    pub fn is_source_of(&self, controller: &Controller) -> Option<bool> {
        controller.table.fingerprint.as_ref().map(|saved| *saved == model::fingerprint(&self.ir))
    }

    /// Checks each `property`.
    pub fn verify(&self, budget: Budget) -> Result<VerifyReport, Box<Diagnostic>> {
        Ok(verify(&self.rules(budget))?.0)
    }

    /// Builds the whole finite arena, or as much as the budget allows.
    pub fn arena(&self, budget: Budget) -> Result<Arena, Box<Diagnostic>> {
        let mut graph = Graph::whole(self.rules(budget));
        let halt: Option<Halt> = graph.explore(u64::MAX).err().or(graph.cut);
        let limit = halt.map(|halt| graph.rules.world.meter.explain(halt)).transpose()?;
        let report = ArenaReport {
            states: graph.len(),
            edges: graph.edge_count(),
            complete: graph.is_complete(),
            limit,
        };
        Ok(Arena { report, graph, regions: OnceCell::new() })
    }
}

/// The answers, and each one's play.
pub(crate) fn verify(rules: &Rc<Rules>) -> Result<(VerifyReport, Vec<Option<Route>>), Box<Diagnostic>> {
    let (model, meter) = (&rules.world.model, &rules.world.meter);
    let formulas: Vec<_> = model.properties.iter().map(|property| &property.formula).collect();
    let (answers, halt) = check_properties(rules, &formulas);
    let limit = halt.map(|halt| meter.explain(halt)).transpose()?;
    meter.grant(UNLIMITED);
    let named = model.properties.iter().zip(&answers).map(|(property, (holds, route))| PropertyAnswer {
        name: property.name.clone(),
        location: model.sources.locate(property.span),
        holds: *holds,
        play: route.as_ref().map(|route| play(rules, route)),
    });
    let report = VerifyReport { answers: named.collect(), limit, searched: meter.progress() };
    Ok((report, answers.into_iter().map(|(_, route)| route).collect()))
}

/// A verdict, with the strategy that proves it.
pub struct Solution {
    pub(crate) rules: Rc<Rules>,
    pub(crate) answer: Answer,
}

impl Solution {
    /// The verdict and all that goes with it.
    pub fn report(&self) -> &SolveReport {
        &self.answer.report
    }

    /// The controller, if the recipe is realizable.
    pub fn controller(&self) -> Option<Controller> {
        self.answer.controller(&self.rules)
    }

    /// If plays have schedules, that of the controller's slowest play, or of a few rounds of an endless one.
    pub fn chart(&self) -> Option<Chart> {
        self.answer.chart(&self.rules)
    }
}

/// The explored part of a model's finite arena.
pub struct Arena {
    report: ArenaReport,
    graph: Graph,
    regions: OnceCell<[Region; 2]>,
}

impl Arena {
    /// Its size.
    pub fn report(&self) -> &ArenaReport {
        &self.report
    }

    /// The state with this id. Ids count up from 0, the first state, breadth first.
    pub fn state(&self, id: u32) -> Option<ArenaState> {
        self.graph.rules.world.meter.grant(UNLIMITED);
        self.regions.get_or_init(|| self.winners());
        self.state_as_known(id)
    }

    /// The same, but without who wins unless that has been worked out.
    pub(crate) fn state_as_known(&self, id: u32) -> Option<ArenaState> {
        self.graph.rules.world.meter.grant(UNLIMITED);
        let unknown = Default::default();
        let regions = self.regions.get().unwrap_or(&unknown);
        let id = StateId::new(id);
        self.graph.contains(id).then(|| arena_state(&self.graph, regions, id))
    }

    /// An edge does not say which of its results the plant picks, so the game is solved on the unfolded arena.
    fn winners(&self) -> [Region; 2] {
        let world = &self.graph.rules.world;
        if world.plant.is_still_from(&world.start()) {
            return Region::bounds(&self.graph);
        }
        self.graph.unfold().map(|unfolded| Region::bounds(&unfolded)).unwrap_or_default()
    }

    /// Works out who wins each state, unless the hook stops that.
    pub(crate) fn decide(&self, hook: impl FnMut(Progress) -> Flow + 'static) -> Halting<()> {
        if self.regions.get().is_none() {
            let meter = &self.graph.rules.world.meter;
            let limits = Limits { max_states: usize::MAX, max_memory_mb: usize::MAX, ..meter.limits() };
            meter.start(Budget::new(limits).with_hook(hook));
            let regions = self.winners();
            meter.check()?;
            self.regions.get_or_init(|| regions);
        }
        Ok(())
    }
}
