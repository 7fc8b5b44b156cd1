//! Trans for a recipe with `dispatch`. It has the steps of `||`, and says which branch offers each.
//!
//! The controller decides anew for each way of coming to a `dispatch`. So on the way there, nothing is left
//! open as in `trans`: each `pick` is tried with each value, and each test is evaluated.

use super::requests::Lister;
use super::{Args, Eval, Node, NodeId, Release, Remainder, RemainderId, Value};
use crate::meter::Halting;
use crate::model::ir::VarId;

/// Makes the whole recipe's remainder of what remains of one part.
pub(super) type Context<'c> = &'c dyn Fn(RemainderId) -> RemainderId;

impl Lister<'_> {
    /// Lists the requests of a part of the recipe, and returns how they may be left.
    pub(super) fn release(
        &mut self,
        eval: &mut Eval,
        part: RemainderId,
        context: Context,
    ) -> Halting<Release> {
        let world = eval.world;
        if !world.may_dispatch(part) {
            return Ok(Release::All(
                self.list(eval, part, context)?.into_iter().map(Release::Request).collect(),
            ));
        }
        match world.remainder(part) {
            Remainder::At(node, values) => self.node_release(eval, part, node, values, context),
            Remainder::Then(_) => self.sequence_release(eval, part, context),
            Remainder::Dispatch(_) => {
                let (mut due, mut optional) = (Vec::new(), Vec::new());
                let mut branches = self.branch_releases(eval, part, context)?;
                // Finishing one job before the next is started is the order least likely to jam a plant.
                branches.sort_by_key(|(branch, _)| world.least_steps(*branch));
                for (branch, release) in branches.into_iter().filter(|(_, release)| !release.is_empty()) {
                    if eval.holds(&eval.rules.finality(branch)) { &mut optional } else { &mut due }
                        .push(release);
                }
                Ok(if due.is_empty() { Release::All(optional) } else { Release::OneOf { due, optional } })
            }
            _ => Ok(Release::All(
                self.branch_releases(eval, part, context)?.into_iter().map(|(_, own)| own).collect(),
            )),
        }
    }

    fn branch_releases(
        &mut self,
        eval: &mut Eval,
        whole: RemainderId,
        context: Context,
    ) -> Halting<Vec<(RemainderId, Release)>> {
        let world = eval.world;
        let release = |(at, branch)| {
            Ok((branch, self.release(eval, branch, &|rest| context(world.with_branch(whole, at, rest)))?))
        };
        world.branches(whole).map(release).collect()
    }

    /// A loop, since a sequence may be very long.
    fn sequence_release(
        &mut self,
        eval: &mut Eval,
        mut left: RemainderId,
        context: Context,
    ) -> Halting<Release> {
        let world = eval.world;
        let mut parts = Vec::new();
        while let Remainder::Then(&[first, rest]) = world.remainder(left) {
            parts.push(self.release(eval, first, &|own| context(world.then(own, rest)))?);
            if !eval.holds(&eval.rules.finality(first)) {
                return Ok(Release::All(parts));
            }
            left = world.unfold(rest);
        }
        parts.push(self.release(eval, left, context)?);
        Ok(Release::All(parts))
    }

    fn node_release(
        &mut self,
        eval: &mut Eval,
        own: RemainderId,
        node: NodeId,
        values: &[Value],
        context: Context,
    ) -> Halting<Release> {
        let world = eval.world;
        let scope = world.scope(node, values);
        match &world.programs.get(node).node {
            Node::Choice(parts) => {
                let parts = parts.iter().map(|&part| self.release(eval, world.close(part, &scope), context));
                parts.collect::<Halting<_>>().map(Release::All)
            }
            Node::Star(body) => {
                self.release(eval, world.close(*body, &scope), &|rest| context(world.then(rest, own)))
            }
            Node::Pick(pick, _) if eval.rules.compiler().has_empty_sort(&pick.variables) => {
                Ok(Release::All(Vec::new()))
            }
            Node::Pick(pick, body) => {
                let is_used = |variable: &VarId| world.programs.get(*body).free.contains(variable);
                let variables: Vec<_> = pick.variables.iter().copied().filter(is_used).collect();
                let mut parts = Vec::new();
                for picked in ways_to_pick(eval, &variables, pick.is_new) {
                    let value = |variable| {
                        variables
                            .iter()
                            .position(|&own| own == variable)
                            .map_or(scope(variable), |at| picked[at])
                    };
                    // What is chosen counts as live from here on, and no object is like another any more.
                    let live = world.object_set(eval.live.iter().chain(&picked).copied());
                    let mut inner =
                        Eval::over(eval.rules, eval.facts, eval.recipe_facts, world.objects(live));
                    parts.push(self.release(&mut inner, world.close(*body, &value), context)?);
                }
                world.meter.check().map(|()| Release::All(parts))
            }
            _ => self.release(eval, world.unfold(own), context),
        }
    }
}

fn ways_to_pick(eval: &mut Eval, variables: &[VarId], is_new: bool) -> Vec<Args> {
    if is_new {
        let mut objects = Args::new();
        for &variable in variables {
            objects.push(Value::fresh(eval.world.sort_of(variable), |other| {
                eval.knows(other) || objects.contains(&other)
            }));
        }
        return vec![objects];
    }
    let (mut ways, symmetry) = (Vec::new(), eval.symmetry.take());
    let unknowns: Args = variables.iter().map(|&variable| Value::variable(variable)).collect();
    eval.complete(&unknowns, &mut |eval| {
        ways.push(eval.values(&unknowns));
        eval.world.meter.would_exceed(ways.len(), 200)
    });
    eval.symmetry = symmetry;
    ways
}
