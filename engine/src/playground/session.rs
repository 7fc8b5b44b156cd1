//! One solved model, kept so that the page can ask about it.

use super::floor::{Declarations, Floor};
use super::graphs::{ExploredArena, Naming, Played, sketch};
use super::recorder::Recorder;
use super::{
    Clock, Failure, Frame, Graph, GraphRequest, Groups, NamedState, PlayRequest, Size, Trace, plays,
};
use crate::api::verify;
use crate::arena::Route;
use crate::meter::Halt;
use crate::report::{Chart, Objective, PropertyAnswer, Verdict, VerifyReport};
use crate::{Budget, Controller, Diagnostic, Model, Solution};

/// What one play may take to show.
const PLAY_WORK: u64 = 60_000_000;

pub struct Session {
    solution: Solution,
    /// Once a play has needed it for its schedule.
    controller: Option<Controller>,
    declared: Declarations,
    arena: ExploredArena,
    /// The names in the last graph.
    naming: Naming,
    /// The frames of the verdict's usual play, which the floor is laid out by.
    usual_frames: Option<Vec<Frame>>,
    /// Once they have been checked, each property's answer and play.
    properties: Vec<(PropertyAnswer, Option<Route>)>,
}

impl Session {
    pub fn solve(
        model: &Model,
        objective: Option<Objective>,
        budget: Budget,
    ) -> Result<Self, Box<Diagnostic>> {
        model.solve(objective, budget).map(Self::of)
    }

    pub fn of(solution: Solution) -> Self {
        Self {
            declared: Declarations::of(&solution.rules.world.model),
            arena: ExploredArena::new(solution.rules.clone()),
            naming: Naming::default(),
            controller: None,
            usual_frames: None,
            properties: Vec::new(),
            solution,
        }
    }

    pub fn solution(&self) -> &Solution {
        &self.solution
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
        self.properties = report.answers.iter().cloned().zip(plays).collect();
        Ok(report)
    }

    /// The frames of a play. The error is a sentence for the visitor, such as that a tag is taken.
    pub fn play(&mut self, request: &PlayRequest, watches: &[String]) -> Result<Trace, String> {
        let (trace, _, route) = self.record(request, watches)?;
        let clock = self.chart(request, &route).and_then(|chart| Clock::new(chart, &trace.frames));
        if self.usual_frames.is_none() {
            let usual = PlayRequest::usual(self.solution.report().verdict);
            self.usual_frames = Some(match *request == usual {
                true => trace.frames.clone(),
                false => self.record(&usual, &[]).map(|(trace, ..)| trace.frames).unwrap_or_default(),
            });
        }
        let usual = self.usual_frames.as_deref().unwrap_or_default();
        let floor = Floor::infer(&self.declared, usual, &trace.frames, clock.as_ref());
        Ok(Trace { floor, clock, ..trace })
    }

    fn chart(&mut self, request: &PlayRequest, route: &Route) -> Option<Chart> {
        let Solution { rules, answer } = &self.solution;
        if !rules.world.is_timed.get() || matches!(request, PlayRequest::Property(_)) {
            return None;
        }
        self.controller = self.controller.take().or_else(|| self.solution.controller());
        rules.world.meter.grant(PLAY_WORK);
        self.controller.as_ref()?.chart_along(&answer.ways(rules, route)?)
    }

    fn record(
        &mut self,
        request: &PlayRequest,
        watches: &[String],
    ) -> Result<(Trace, Played, Route), String> {
        let Solution { rules, answer } = &self.solution;
        let missing = || "This model has no such play.".to_owned();
        let property = |name: &String| self.properties.iter().find(|(property, _)| property.name == *name);
        rules.world.meter.grant(PLAY_WORK);
        let witness = match request {
            PlayRequest::Property(name) => property(name).and_then(|(_, route)| route.as_ref()),
            _ => None,
        };
        let witness =
            witness.map(|route| self.arena.with_plants_moves(route).unwrap_or_else(|| route.clone()));
        let mut recorder = Recorder::new(rules, &mut self.arena, watches);
        let mut follow = |route: Option<&Route>| {
            let route = route.ok_or_else(missing)?;
            route.hops.iter().for_each(|hop| recorder.push(hop));
            let repeats = |turn| format!("From here the play can go back to task {}, for ever.", turn + 1);
            Ok::<_, String>(Trace { ending: route.repeats_from.map(repeats), ..Trace::default() })
        };
        let explained =
            |index: usize| answer.routes.get(index).filter(|_| answer.report.explanation.is_some());
        let trace = match request {
            PlayRequest::Customer { choices, finish, plant } => {
                let strategy = answer.strategy.as_ref().ok_or_else(missing)?;
                plays::as_customer(&mut recorder, strategy, choices, *finish, plant)?
            }
            PlayRequest::Facility { moves } => plays::as_facility(
                &mut recorder,
                rules,
                answer.refutation.as_ref().ok_or_else(missing)?,
                moves,
            )?,
            PlayRequest::Explanation => follow(explained(0))?,
            PlayRequest::Alternative(index) => follow(explained(index.saturating_add(1)))?,
            PlayRequest::Warning(index) => {
                follow(answer.routes.get(*index).filter(|_| *index < answer.report.warnings.len()))?
            }
            PlayRequest::Worst => follow(answer.routes.last().filter(|_| answer.report.optimum.is_some()))?,
            PlayRequest::Property(_) => follow(witness.as_ref())?,
        };
        let route = std::mem::take(&mut recorder.route);
        let (mut trace, mut played) = recorder.finish(trace);
        played.follows_strategy = !matches!(request, PlayRequest::Property(_));
        self.conclude(request, &mut trace);
        Ok((trace, played, route))
    }

    /// Says how a play of the report ends, and what has then gone wrong.
    fn conclude(&self, request: &PlayRequest, trace: &mut Trace) {
        let report = self.solution.report();
        let explained = match (request, &report.explanation) {
            (PlayRequest::Explanation, Some(why)) => Some((&why.summary, &why.causes)),
            (PlayRequest::Alternative(index), Some(why)) => {
                why.alternatives.get(*index).map(|other| (&other.summary, &other.causes))
            }
            _ => None,
        };
        if let Some((summary, causes)) = explained {
            trace.ending = Some(summary.clone());
            trace.failure =
                (report.verdict == Verdict::Unrealizable).then(|| Failure::refusal(causes, &trace.frames));
        }
        let mut properties = self.properties.iter().map(|(property, _)| property);
        if let PlayRequest::Property(name) = request
            && let Some(property) = properties.find(|property| property.name == *name)
        {
            let fails = property.holds == Some(false);
            trace.ending =
                Some(format!("This state shows that `{name}` {}.", if fails { "fails" } else { "holds" }));
            trace.failure = fails.then(|| Failure::property(property, &trace.frames));
        }
    }

    /// A part of the arena that holds the given play, with objects named as they are in it.
    pub fn graph(&mut self, request: &GraphRequest, play: &PlayRequest, budget: Budget) -> Graph {
        let mut played = self.record(play, &[]).map(|(_, played, _)| played).unwrap_or_default();
        self.start(budget);
        let graph = sketch(&mut self.arena, &self.solution.answer, &mut played, request);
        self.naming = played.naming;
        graph
    }

    /// The states of one of this session's graphs by where the recipe stands, laid out for a canvas.
    pub fn groups(&self, graph: &Graph, room: Size) -> Groups {
        Groups::of(&self.arena, graph, room)
    }

    /// A state in full, by the id that frames and graphs give it.
    pub fn state(&mut self, id: u32) -> Option<NamedState> {
        self.solution.rules.world.meter.grant(PLAY_WORK);
        let stored = self.arena.state(&self.solution.answer, id)?;
        Some(self.naming.describe(&self.arena, stored))
    }
}
