//! The customer's winning strategy, played against every move of the facility.

use super::trail::{Tagged, Trail, naive_shape, shape, show};
use crate::naive::{Edge, Game, Guarantee, Node, Rules};
use anyhow::{Context, Result, anyhow, bail, ensure};
use cellwright_engine::playground::{Event, Frame, PlayRequest, Session, Trace};
use cellwright_engine::report::Call;
use std::collections::{BTreeMap, BTreeSet};

/// Each move replays the play and lists the options after it, so the search stops after this many frames and
/// options in all. That covers small models whole, and the opening of the others.
const MOST_WORK: usize = 10_000;

/// Where the facility is to move, or where the play has ended.
struct Position {
    moves: Vec<usize>,
    trace: Trace,
    trail: Trail,
}

/// The facility loses if it can neither reach a good ending nor hand back again and again.
pub fn check(rules: &Rules, session: &mut Session) -> Result<()> {
    let mut play = |moves: Vec<usize>, before: Option<&Position>| -> Result<Position> {
        let trace =
            session.play(&PlayRequest::Facility { moves: moves.clone() }, &[]).map_err(|it| anyhow!(it))?;
        let (seen, trail) =
            before.map_or((1, Trail::start(rules)), |it| (it.trace.frames.len(), it.trail.clone()));
        let frames = trace.frames.get(seen..).context("frames are missing")?;
        let trail = frames.iter().try_fold(trail, |trail, frame| follow(rules, &trail, frame))?;
        check_options(rules, &trace, &trail)?;
        Ok(Position { moves, trace, trail })
    };
    let state = |position: &Position| position.trace.frames.last().map(|frame| frame.state);

    let mut positions = vec![play(Vec::new(), None)?];
    let mut indices = BTreeMap::from([(state(&positions[0]), 0)]);
    let (mut edges, mut work) = (Vec::new(), 0);
    while edges.len() < positions.len() {
        let (from, mut leaving) = (edges.len(), Vec::new());
        for option in 0..positions[from].trace.options.len() {
            if work > MOST_WORK {
                break;
            }
            let moves = [&positions[from].moves[..], &[option]].concat();
            let next =
                play(moves.clone(), Some(&positions[from])).with_context(|| format!("after {moves:?}"))?;
            work += next.trace.frames.len() + next.trace.options.len();
            let to = *indices.entry(state(&next)).or_insert(positions.len());
            leaving.push((to, positions[from].trace.options[option].step.is_none()));
            if to == positions.len() {
                positions.push(next);
            }
        }
        edges.push(leaving);
    }
    ensure!(!as_game(&edges).wins(Guarantee::Realizable), "the facility can hand back for ever");
    Ok(())
}

/// `edges` holds each move's target and whether it is a hand-back, which passes a node of the customer's.
fn as_game(edges: &[Vec<(usize, bool)>]) -> Game {
    let edge = |&(to, hands_back): &(usize, bool)| Edge::free(if hands_back { edges.len() + to } else { to });
    let facility = edges.iter().map(|leaving| Node::facility(leaving.iter().map(edge).collect()));
    Game {
        nodes: facility
            .chain((0..edges.len()).map(|to| Node::customer(false, vec![Edge::free(to)])))
            .collect(),
    }
}

fn follow(rules: &Rules, trail: &Trail, frame: &Frame) -> Result<Trail> {
    let trail = match &frame.event {
        Event::Start => bail!("the play starts twice"),
        Event::Request(tasks) => trail.then(rules, Some(tasks))?,
        Event::Step(work) => {
            trail.then(rules, Some(&work.iter().map(|(_, call)| call.clone()).collect::<Vec<_>>()))?
        }
        Event::Plant => bail!("the plant acts in a model that has no events"),
        Event::HandBack => trail.then(rules, None)?,
    };
    Ok(trail.forgetting(|_| false))
}

/// A play stops in the customer's turn only where a rule is broken. In the facility's, no move is left out.
fn check_options(rules: &Rules, trace: &Trace, trail: &Trail) -> Result<()> {
    let offered: BTreeSet<_> = trace
        .options
        .iter()
        .map(|option| option.step.as_ref().map(|step| shape(rules.model, step)))
        .collect();
    let mut complaint = String::new();
    for here in &trail.0 {
        complaint = if here.state.is_recipe_turn() {
            if !rules.is_ok(&here.state) && offered.is_empty() {
                return Ok(());
            }
            "the customer stops where no rule is broken".into()
        } else {
            match legal_shapes(rules, here)?.difference(&offered).next().filter(|_| !trace.more_options) {
                None => return Ok(()),
                Some(step) => format!(
                    "{} is not among the options",
                    step.as_deref().map_or("handing back".into(), show)
                ),
            }
        };
    }
    bail!(complaint)
}

fn legal_shapes(rules: &Rules, here: &Tagged) -> Result<BTreeSet<Option<Vec<Call>>>> {
    Ok(here
        .moves(rules)?
        .iter()
        .map(|next| next.step.as_ref().map(|step| naive_shape(rules.model, step)))
        .collect())
}
