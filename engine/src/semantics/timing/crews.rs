//! Which resources act in a step. Where several could make a call, the controller chooses.

use super::threads::Twins;
use super::ways::{Share, Way, Ways};
use crate::model::ir::ResourceId;
use crate::semantics::{CallId, Eval, FacilityId, Rules, StepId};

/// The resources that act, each with its way.
pub type Crew = Vec<(ResourceId, Way)>;

/// What one resource could do in the step.
struct Candidate {
    resource: ResourceId,
    must_act: bool,
    ways: Vec<Way>,
}

impl Ways {
    /// Those in which no resource acts without need.
    pub fn crews(
        &mut self,
        eval: &mut Eval,
        before: FacilityId,
        step: &[CallId],
        after: FacilityId,
    ) -> Vec<Crew> {
        let (rules, world) = (eval.rules, eval.world);
        let mut candidates = Vec::new();
        let doers: Vec<_> = step.iter().flat_map(|&call| rules.doers(call).to_vec()).collect();
        for (resource, (&from, &to)) in
            world.remainders(before).keys().zip(world.remainders(before).iter().zip(world.remainders(after)))
        {
            let must_act = from != to || world.model.resources[resource].strict;
            if must_act || doers.contains(&resource) {
                let ways = self.between(eval, (from, to), step, Share::Part, Twins::First);
                candidates.push(Candidate { resource, must_act, ways });
            }
        }
        let mut crews = Vec::new();
        self.complete(eval, &candidates, step, &mut Crew::new(), &mut crews);
        crews
    }

    /// Says whether to stop. It recurses once for each resource that has a choice.
    fn complete(
        &self,
        eval: &Eval,
        candidates: &[Candidate],
        step: &[CallId],
        crew: &mut Crew,
        crews: &mut Vec<Crew>,
    ) -> bool {
        let size = crew.len();
        let stop = loop {
            let is_idle = |own: &&Candidate| crew.iter().all(|(resource, _)| *resource != own.resource);
            let unmade = step.iter().find(|call| crew.iter().all(|(_, way)| !way.calls.contains(call)));
            let options =
                |own: &Candidate| own.ways.iter().map(|way| (own.resource, way.clone())).collect::<Vec<_>>();
            let mut next = match (candidates.iter().filter(is_idle).find(|own| own.must_act), unmade) {
                (Some(bound), _) => options(bound),
                (None, Some(call)) => candidates
                    .iter()
                    .filter(is_idle)
                    .flat_map(options)
                    .filter(|(_, way)| way.calls.contains(call))
                    .collect(),
                (None, None) => {
                    crews.push(crew.clone());
                    break self.is_full(crews.len());
                }
            };
            if eval.world.meter.tick(4 + candidates.len() as u64) {
                break true;
            } else if next.len() == 1 {
                crew.append(&mut next);
                continue;
            }
            break next.into_iter().any(|member| {
                crew.push(member);
                let stop = self.complete(eval, candidates, step, crew, crews);
                crew.pop();
                stop
            });
        };
        crew.truncate(size);
        stop
    }
}

impl Rules {
    /// For each crew of a step, who makes which call.
    pub(in crate::semantics) fn makers(
        &self,
        eval: &mut Eval,
        before: FacilityId,
        step: StepId,
        after: FacilityId,
    ) -> Vec<Vec<(ResourceId, CallId)>> {
        let mut ways = self.ways.borrow_mut();
        let crews = ways.crews(eval, before, self.world.calls(step), after);
        if ways.is_cut.get() {
            // A move that is left out could be the one that wins.
            self.world.meter.stop(crate::meter::Halt::Work);
        }
        let calls =
            |(resource, way): (ResourceId, Way)| way.calls.into_iter().map(move |call| (resource, call));
        crews.into_iter().map(|crew| crew.into_iter().flat_map(calls).collect()).collect()
    }
}
