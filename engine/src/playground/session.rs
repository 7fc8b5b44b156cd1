//! One solved model, kept so that the page can ask about it.

use super::atlas::Atlas;
use super::film::Film;
use super::{ArgumentKind, Graph, GraphRequest, Outline, PlayRequest, Trace, plays};
use crate::api::verify;
use crate::arena::Route;
use crate::meter::Halt;
use crate::model::ir::{PredicateKind, RESOURCE_SORT};
use crate::report::{ArenaState, Objective, VerifyReport};
use crate::{Budget, Diagnostic, Model, Solution};
use std::collections::{BTreeMap, BTreeSet};

/// What one play may take to show.
const PLAY_WORK: u64 = 60_000_000;

pub struct Session {
    solution: Solution,
    atlas: Atlas,
    property_plays: Vec<Option<Route>>,
}

impl Session {
    pub fn solve(
        model: &Model,
        objective: Option<Objective>,
        budget: Budget,
    ) -> Result<Self, Box<Diagnostic>> {
        let solution = model.solve(objective, budget)?;
        Ok(Self { atlas: Atlas::new(solution.rules.clone()), solution, property_plays: Vec::new() })
    }

    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    pub fn outline(&self) -> Outline {
        let model = &*self.solution.rules.world.model;
        let places: BTreeMap<_, _> =
            model.resources.iter().map(|resource| resource.constant).zip(0..).collect();
        let mut links = BTreeSet::new();
        for (predicate, args) in &model.initially {
            let declared = &model.predicates[*predicate as usize];
            let related: Vec<usize> = args.iter().filter_map(|arg| places.get(arg).copied()).collect();
            if let (&[one, other, ..], PredicateKind::Static) = (&related[..], declared.kind)
                && one != other
            {
                links.insert((one, other, declared.name.clone()));
            }
        }
        let kind = |&sort: &u32| match &model.sorts[sort as usize] {
            _ if sort == RESOURCE_SORT => ArgumentKind::Resource,
            declared if declared.open => ArgumentKind::Open,
            declared if declared.numeric => ArgumentKind::Number,
            _ => ArgumentKind::Closed,
        };
        let fluents = model.predicates.iter().filter(|declared| declared.kind != PredicateKind::Static);
        Outline {
            resources: model
                .resources
                .iter()
                .map(|resource| model.constants[resource.constant as usize].name.clone())
                .collect(),
            links: links.into_iter().collect(),
            fluents: fluents
                .map(|declared| (declared.name.clone(), declared.sorts.iter().map(kind).collect()))
                .collect(),
            properties: model.properties.iter().map(|property| property.name.clone()).collect(),
        }
    }

    fn start(&self, budget: Budget) {
        let rules = &self.solution.rules;
        rules.world.meter.start(budget);
        if rules.truncated {
            rules.world.meter.stop(Halt::Memory);
        }
    }

    pub fn verify(&mut self, budget: Budget) -> Result<VerifyReport, Box<Diagnostic>> {
        self.start(budget);
        let (report, plays) = verify(&self.solution.rules)?;
        self.property_plays = plays;
        Ok(report)
    }

    /// The frames of a play. The error is a sentence for the visitor, such as that a tag is taken.
    pub fn play(&mut self, request: &PlayRequest, watches: &[String]) -> Result<Trace, String> {
        let Solution { rules, answer } = &self.solution;
        let missing = || "This model has no such play.".to_owned();
        rules.world.meter.grant(PLAY_WORK);
        let mut film = Film::new(rules, &mut self.atlas, watches);
        let explained =
            |index: usize| answer.routes.get(index).filter(|_| answer.report.explanation.is_some());
        let route = match request {
            PlayRequest::Customer { choices, finish } => {
                return plays::as_customer(
                    film,
                    answer.strategy.as_ref().ok_or_else(missing)?,
                    choices,
                    *finish,
                );
            }
            PlayRequest::Facility { moves } => {
                return plays::as_facility(
                    film,
                    rules,
                    answer.refutation.as_ref().ok_or_else(missing)?,
                    moves,
                );
            }
            PlayRequest::Explanation => explained(0),
            PlayRequest::Alternative(index) => explained(index.saturating_add(1)),
            PlayRequest::Warning(index) => {
                answer.routes.get(*index).filter(|_| *index < answer.report.warnings.len())
            }
            PlayRequest::Worst => answer.routes.last().filter(|_| answer.report.optimum.is_some()),
            PlayRequest::Property(name) => {
                let mut plays = rules.world.model.properties.iter().zip(&self.property_plays);
                plays.find(|(property, _)| property.name == *name).and_then(|(_, route)| route.as_ref())
            }
        };
        let route = route.ok_or_else(missing)?;
        route.hops.iter().for_each(|hop| film.push(hop));
        let explanation = answer.report.explanation.as_ref();
        let ending = match request {
            PlayRequest::Explanation => explanation.map(|explanation| explanation.summary.clone()),
            PlayRequest::Alternative(index) => {
                explanation.map(|explanation| explanation.alternatives[*index].summary.clone())
            }
            _ => route
                .repeats_from
                .map(|turn| format!("From here the play can go back to task {}, for ever.", turn + 1)),
        };
        Ok(Trace { ending, ..film.finish() })
    }

    pub fn graph(&mut self, request: &GraphRequest, budget: Budget) -> Graph {
        self.start(budget);
        self.atlas.graph(&self.solution.answer, request)
    }

    /// A state in full, by the id that frames and graphs give it.
    pub fn state(&mut self, id: u32) -> Option<ArenaState> {
        self.solution.rules.world.meter.grant(PLAY_WORK);
        self.atlas.state(&self.solution.answer, id)
    }
}
