//! Running a controller's reply against all that the naive semantics allows the plant.

use super::Replay;
use crate::compare::told::{outcomes, taggings};
use crate::compare::trail::{Tagged, Tags, Trail, show, tagged_call};
use crate::naive::ast::objects_in;
use crate::naive::{Edge, GaveUp, Move, Price, Target};
use anyhow::Result;
use cellwright_engine::Execution;
use cellwright_engine::report::Call;

/// A reply with more steps is taken to go round for ever.
const LONGEST_REPLY: usize = 80;

/// What is left of a reply.
#[derive(Clone, Copy)]
pub(super) struct Reply<'a, 'b> {
    /// Those up to where it awaits the plant or hands back.
    pub steps: &'b [Vec<Call>],
    /// As it is after them.
    pub execution: &'b Execution<'a>,
    /// The number of steps before them.
    pub length: usize,
}

impl<'a> Replay<'a> {
    /// The edge for a request or a step, unless the controller fails to follow something that the plant makes of it.
    /// `actions` are the step's, as the controller gave them.
    pub(super) fn against_the_plant(
        &mut self,
        next: &Move,
        actions: &[Call],
        tags: &Tags,
        reply: Reply<'a, '_>,
    ) -> Result<Option<Edge>> {
        let model = self.rules.model;
        let awaits = reply.steps.is_empty() && reply.execution.awaits();
        if !awaits && next.results.len() > 1 {
            self.faults.push(format!("the plant may act after {}, and is not awaited", show(actions)));
            return Ok(None);
        }
        // No report can name an object that a program has picked and not yet shown.
        let live = next.results[0].to.live();
        let mut in_events = objects_in(next.results.iter().flat_map(|it| &it.events));
        if in_events.any(|object| live.contains(&object) && !tags.contains_key(&object)) {
            return Err(GaveUp::HiddenObject.into());
        }
        let mut edge = Edge { to: Default::default(), price: Price::default() };
        for result in &next.results {
            self.rules.spend(60)?;
            let outcomes = outcomes(model, next, result, actions, tags);
            let mut there = Tagged { state: result.to.clone(), tags: tags.clone() };
            let events: Vec<_> =
                result.events.iter().map(|it| tagged_call(model, it, &mut there.tags)).collect();
            let node = if awaits {
                let mut execution = reply.execution.clone();
                match execution.report(&outcomes, &events) {
                    Ok(rest) => {
                        self.go_on(there, Reply { steps: &rest.steps, execution: &execution, ..reply })?
                    }
                    Err(refusal) => {
                        let report = format!("{outcomes:?} and {} after {}", show(&events), show(actions));
                        self.faults.push(format!("the report of {report} is refused: {refusal}"));
                        return Ok(None);
                    }
                }
            } else {
                self.go_on(there, reply)?
            };
            edge.to.push(Target { node, is_mishap: result.is_mishap });
        }
        Ok(Some(edge))
    }

    /// The node for a state within a turn.
    fn go_on(&mut self, here: Tagged, reply: Reply<'a, '_>) -> Result<usize> {
        let (moves, mut edges) = (here.moves(self.rules)?, Vec::new());
        if let Some((actions, steps)) = reply.steps.split_first().filter(|_| reply.length < LONGEST_REPLY) {
            let rest = Reply { steps, length: reply.length + 1, ..reply };
            for (next, step) in moves.iter().filter_map(|it| Some((it, it.step.as_ref()?))) {
                for tags in taggings(self.rules.model, step, actions, &here.tags) {
                    let edge = self.against_the_plant(next, actions, &tags, rest)?;
                    edges.extend(edge.map(|edge| Edge { price: self.rules.price(step), ..edge }));
                }
            }
        } else if let Some(back) =
            moves.iter().find(|it| it.step.is_none() && reply.steps.is_empty() && !reply.execution.awaits())
        {
            let ties = reply.execution.ties();
            let end = Trail([Tagged { state: back.results[0].to.clone(), ..here }].into());
            let ends = end.forgetting(|tag| ties.iter().any(|(tied, _)| tied == tag));
            edges.extend(ends.0.into_iter().map(|end| Edge::free(self.index_of(end, reply.execution))));
        }
        if edges.is_empty() {
            let next = reply.steps.first().map_or("the hand-back".into(), |step| show(step));
            self.faults.push(format!("after {} steps of a reply, it cannot go on with {next}", reply.length));
        }
        Ok(self.facility_node(edges))
    }
}
