//! Running a controller on real tags against every move that the naive semantics allows the customer.
//!
//! The outcome is a game in which the facility has only the controller's replies. Its choices stand for
//! what the text of a move leaves open: which of several options with the same tasks is meant, in which
//! order its tasks are given, which branch a program took, and which release of a `dispatch` the options stand
//! for. The controller is right if the facility still wins.

mod plant;

use super::trail::{Tagged, Tags, Trail, show, show_turn, tagged_call};
use super::{OBJECTIVES, thousandths};
use crate::naive::ast::{Object, UNIT};
use crate::naive::{Edge, Game, GaveUp, Guarantee, Move, Node, Price, Release, Rules, State, releases};
use anyhow::{Result, ensure};
use cellwright_engine::report::{Call, Objective, Turn};
use cellwright_engine::{Controller, Execution, RequestError};
use indexmap::IndexMap;
use std::collections::{BTreeMap, BTreeSet};

/// Both sides' states, and the controller's name for each tagged object, if it still has one.
type Position = (State, u32, Vec<(Object, Option<String>)>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Customer(Position),
    /// Where the readings of a reply lead.
    Facility(Vec<Edge>),
}

/// How a controller takes one legal request.
struct Asked {
    tasks: Vec<Call>,
    refusal: Option<RequestError>,
    /// For each option that fits, where its reply leads.
    replies: BTreeMap<usize, Vec<Edge>>,
}

/// What a controller that is right achieves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Replayed {
    pub stuck_free: bool,
    pub can_finish: bool,
    /// In the order of `OBJECTIVES`.
    pub worst_cases: [Option<i64>; 4],
    pub has_bounded_time: bool,
}

impl Replayed {
    pub fn worst_case(&self, objective: Objective) -> Option<i64> {
        self.worst_cases[OBJECTIVES.iter().position(|(_, it)| *it == objective)?]
    }
}

pub fn run(rules: &Rules, controller: &Controller) -> Result<Replayed> {
    let plays = against(rules, controller)?;
    // What the plant may do is known only from the model.
    let alone = (!rules.model.has_plant()).then(|| by_itself(controller)).transpose()?;
    let alone = alone.as_ref().unwrap_or(&plays);
    Ok(Replayed {
        stuck_free: plays.wins(Guarantee::StuckFree),
        can_finish: plays.wins(Guarantee::CanFinish),
        worst_cases: OBJECTIVES.map(|(_, objective)| alone.optimum(objective)),
        has_bounded_time: alone.optimum(Objective::Time).is_some(),
    })
}

fn against(rules: &Rules, controller: &Controller) -> Result<Game> {
    let mut replay = Replay { rules, nodes: IndexMap::new(), faults: Vec::new() };
    replay.index_of(Tagged { state: rules.first_state(), tags: Tags::new() }, &controller.start());
    let mut nodes = Vec::new();
    while let Some(entry) = replay.nodes.get_index(nodes.len()) {
        nodes.push(match entry {
            (Key::Facility(edges), _) => Node::facility(edges.clone()),
            (Key::Customer(_), first) => {
                let (here, execution) = first.clone().expect("a position is kept with a play to it");
                replay.customer_node(&here, &execution)?
            }
        });
    }
    let game = Game { nodes };
    replay.faults.truncate(3);
    ensure!(game.wins(Guarantee::Realizable), "{}", replay.faults.join("; or "));
    Ok(game)
}

/// The controller's plays as its own options give them, for its worst cases.
fn by_itself(controller: &Controller) -> Result<Game> {
    let mut executions = IndexMap::from([(controller.start().state(), controller.start())]);
    let (mut nodes, mut requests) = (Vec::new(), Vec::new());
    while let Some((_, execution)) = executions.get_index(nodes.len()) {
        let (execution, mut edges) = (execution.clone(), Vec::new());
        for option in 0..execution.options().len() {
            let mut next = execution.clone();
            let turn = next.request(&[], Some(option))?;
            let entry = executions.entry(next.state());
            edges.push(Edge::free(requests.len()));
            requests.push(vec![reply_edge(entry.index(), &turn)]);
            entry.or_insert(next);
        }
        nodes.push(Node::customer(execution.is_final(), edges));
    }
    Ok(joined(nodes, requests))
}

fn reply_edge(to: usize, turn: &Turn) -> Edge {
    let bars = turn.schedule.iter().flat_map(|it| it.starts.iter().zip(&it.ends));
    let duration = bars.map(|(&start, &end)| thousandths(end) - thousandths(start)).sum();
    let price = Price { steps: turn.steps.len() as i64 * UNIT, cost: thousandths(turn.cost), duration };
    Edge { price, ..Edge::free(to) }
}

/// Puts a node for each request after the customer's nodes, whose edges are indices into `requests`.
fn joined(mut nodes: Vec<Node>, requests: Vec<Vec<Edge>>) -> Game {
    let offset = nodes.len();
    for node in &mut nodes {
        let edges = node.edges.iter_mut().chain(node.releases.iter_mut().flatten());
        edges.flat_map(|edge| &mut edge.to).for_each(|target| target.node += offset);
    }
    nodes.extend(requests.into_iter().map(Node::facility));
    Game { nodes }
}

struct Replay<'a> {
    rules: &'a Rules<'a>,
    nodes: IndexMap<Key, Option<(Tagged, Execution<'a>)>>,
    /// What went wrong anywhere. That matters only if no other reading of the moves avoids it.
    faults: Vec<String>,
}

impl<'a> Replay<'a> {
    fn index_of(&mut self, here: Tagged, execution: &Execution<'a>) -> usize {
        let ties = execution.ties();
        let stored =
            |tag: &String| ties.iter().find(|(tied, _)| tied == tag).map(|(_, stored)| stored.clone());
        let names = here.tags.iter().map(|(&object, tag)| (object, stored(tag))).collect();
        let entry = self.nodes.entry(Key::Customer((here.state.clone(), execution.state(), names)));
        let index = entry.index();
        entry.or_insert_with(|| Some((here, execution.clone())));
        index
    }

    fn facility_node(&mut self, edges: Vec<Edge>) -> usize {
        self.nodes.insert_full(Key::Facility(edges), None).0
    }

    fn customer_node(&mut self, here: &Tagged, execution: &Execution<'a>) -> Result<Node> {
        let moves = here.moves(self.rules)?;
        let allowed = releases(self.rules, &moves)?;
        let asked = moves.into_iter().map(|it| self.ask(here, it, execution)).collect::<Result<Vec<_>>>()?;
        let options = execution.options().len();
        let releases: Vec<_> = allowed.iter().filter_map(|it| self.as_options(it, &asked, options)).collect();

        let recipe_final = self.rules.recipe_final(&here.state);
        let fault = if !self.rules.is_ok(&here.state) {
            Some("a reply ends in a state that is not ok".to_owned())
        } else if recipe_final != execution.is_final() {
            Some(format!("is_final should be {recipe_final}"))
        } else {
            releases.is_empty().then(|| why_no_release(&allowed, &asked, execution))
        };
        let ok = fault.is_none();
        self.faults.extend(fault);
        Ok(Node { recipe_turn: true, ok, recipe_final, edges: releases.concat(), releases })
    }

    fn ask(&mut self, here: &Tagged, request: Move, execution: &Execution<'a>) -> Result<Asked> {
        let mut asked = Tagged { state: request.results[0].to.clone(), tags: here.tags.clone() };
        let tasks =
            request.step.iter().flatten().map(|task| tagged_call(self.rules.model, task, &mut asked.tags));
        let tasks: Vec<_> = tasks.collect();
        let options = match execution.clone().request(&tasks, None) {
            Err(RequestError::Ambiguous(options)) => options,
            Err(refusal) => return Ok(Asked { tasks, refusal: Some(refusal), replies: BTreeMap::new() }),
            Ok(_) => execution.options().to_vec(),
        };
        let mut replies = BTreeMap::<_, Vec<_>>::new();
        for option in options.iter().filter(|it| it.tasks.iter().any(|it| it.name == tasks[0].name)) {
            for order in orders(&tasks) {
                let mut next = execution.clone();
                if let Ok(turn) = next.request(&order, Some(option.option)) {
                    self.rules.spend(200 + 20 * execution.options().len())?;
                    let outcomes = if self.rules.model.has_plant() {
                        let reply = plant::Reply { steps: &turn.steps, execution: &next, length: 0 };
                        Vec::from_iter(self.against_the_plant(&request, &[], &asked.tags, reply)?)
                    } else {
                        self.outcomes(&asked, &turn, &next)?
                    };
                    replies.entry(option.option).or_default().extend(outcomes);
                }
            }
        }
        Ok(Asked { tasks, refusal: None, replies })
    }

    /// The customer's edges, if the options can be read as just this release. Each of its requests needs an option
    /// that answers it rightly, and each option a request of which that is true.
    fn as_options(&mut self, release: &Release, asked: &[Asked], options: usize) -> Option<Vec<Edge>> {
        let released = || release.iter().map(|&request| &asked[request].replies);
        let is_used = |option| released().any(|replies| replies.contains_key(&option));
        if released().any(BTreeMap::is_empty) || !(0..options).all(is_used) {
            return None;
        }
        let by_request = released().map(|replies| replies.values().flatten().cloned().collect());
        let by_option = (0..options)
            .map(|option| released().filter_map(|it| it.get(&option)).flatten().cloned().collect());
        let nodes: BTreeSet<_> = by_request.chain(by_option).map(|it| self.facility_node(it)).collect();
        Some(nodes.into_iter().map(Edge::free).collect())
    }

    fn outcomes(&mut self, asked: &Tagged, turn: &Turn, next: &Execution<'a>) -> Result<Vec<Edge>> {
        let ends = Trail([asked.clone()].into())
            .then_steps(self.rules, turn, false)
            .and_then(|it| it.then(self.rules, None));
        match ends {
            Ok(ends) => {
                let ties = next.ties();
                let ends = ends.forgetting(|tag| ties.iter().any(|(tied, _)| tied == tag));
                Ok(ends.0.into_iter().map(|end| reply_edge(self.index_of(end, next), turn)).collect())
            }
            Err(error) if error.is::<GaveUp>() => Err(error),
            Err(error) => {
                self.faults.push(format!("in {}, {error}", show_turn(turn)));
                Ok(Vec::new())
            }
        }
    }
}

/// The tasks with those of one name in every order. Where they fit an option in several ways, the order says which.
fn orders(tasks: &[Call]) -> Vec<Vec<Call>> {
    let Some(first) = tasks.first() else { return vec![Vec::new()] };
    let starting_with = |index: usize| {
        let others = orders(&[&tasks[..index], &tasks[index + 1..]].concat());
        others.into_iter().map(move |rest| [&tasks[index..=index], &rest].concat())
    };
    (0..tasks.len()).filter(|&index| tasks[index].name == first.name).flat_map(starting_with).collect()
}

fn why_no_release(allowed: &BTreeSet<Release>, asked: &[Asked], execution: &Execution) -> String {
    for (index, request) in asked.iter().enumerate() {
        if let Some(refusal) =
            request.refusal.as_ref().filter(|_| allowed.iter().all(|it| it.contains(&index)))
        {
            return format!("the legal request {} is refused: {refusal}", show(&request.tasks));
        }
    }
    let options = execution.options();
    if let Some(option) =
        options.iter().find(|it| asked.iter().all(|its| !its.replies.contains_key(&it.option)))
    {
        return format!("{} is offered, and not legal", show(&option.tasks));
    }
    let offered: Vec<_> = options.iter().map(|option| show(&option.tasks)).collect();
    format!("the controller may not release just [{}]", offered.join(", "))
}
