//! The ways in which a program makes a move that it is known to make, with values for all that was picked.

use super::access::read;
use super::residue::in_fewest_patterns;
use super::threads::{MOST_WAYS, Passing, Path, Source, Sources, Tree, Twins, Walk};
use crate::schedule::{Facts, Mark, Thread};
use crate::semantics::{Args, CallId, Eval, Query, RemainderId, Renaming, Value};
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::rc::Rc;

/// How many remainders' paths are kept. A recipe has too many remainders to keep them all.
const MOST_KEPT: usize = 2_000;

#[derive(Clone, PartialEq)]
pub struct Way {
    /// The calls that the program names.
    pub calls: Vec<CallId>,
    pub is_by_any: bool,
    /// What the tests on the way read.
    pub reads: Vec<Facts>,
    /// The threads that the calls stand after.
    pub after: Vec<Mark>,
    /// Which branch of each `dispatch` it is in, where the controller can see to that.
    pub branches: Vec<usize>,
    pub threads: Vec<Thread>,
}

/// How much of a step a program has to offer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Share {
    Whole,
    Part,
}

#[derive(Default)]
pub struct Ways {
    paths: FxHashMap<(RemainderId, Twins, Passing), Rc<[Path]>>,
    /// Set once some ways have been left out.
    pub is_cut: Cell<bool>,
}

fn variables_in(tests: &[Rc<Query>]) -> Args {
    tests.iter().flat_map(|test| &test.free).map(|&variable| Value::variable(variable)).collect()
}

fn reads_of<'q>(eval: &mut Eval, tests: impl Iterator<Item = &'q Rc<Query>>) -> Vec<Facts> {
    let mut reads = Vec::new();
    tests.for_each(|test| _ = read(eval, test, &mut reads));
    in_fewest_patterns(reads)
}

fn thread(eval: &mut Eval, sources: &Sources) -> Thread {
    let tests =
        sources.iter().filter_map(|source| if let Source::Test(test) = source { Some(test) } else { None });
    let changes = reads_of(eval, tests).into_iter().map(Mark::Changed);
    let threads = sources.iter().filter_map(|source| {
        if let Source::Thread(number) = source { Some(Mark::Thread(*number)) } else { None }
    });
    Thread {
        after: threads.chain(changes).collect(),
        follows_the_turn: sources.iter().any(|source| matches!(source, Source::Own)),
    }
}

/// Binds the offered calls to some of the step's, in every way.
fn match_calls<'a>(
    eval: &mut Eval<'a>,
    offered: &[(crate::model::ir::OpId, Args)],
    step: &[CallId],
    matched: &mut Vec<CallId>,
    next: &mut dyn FnMut(&mut Eval<'a>, &[CallId]) -> bool,
) -> bool {
    let Some(((op, args), rest)) = offered.split_first() else { return next(eval, matched) };
    step.iter().any(|&call| {
        let (own, values) = eval.world.call_parts(call);
        matched.push(call);
        let stop =
            own == *op && eval.unify(args, values, &mut |eval| match_calls(eval, rest, step, matched, next));
        matched.pop();
        stop
    })
}

fn variables_of(eval: &Eval, tree: &Tree, found: &mut Args) {
    let world = eval.world;
    let mut note = |remainder| {
        found.extend(
            world
                .objects(world.objects_in_remainder(remainder))
                .iter()
                .copied()
                .filter(|own| own.as_variable().is_some()),
        )
    };
    match tree {
        Tree::Leaf(remainder, _) => note(*remainder),
        Tree::Then(first, rest, _) => {
            note(*rest);
            variables_of(eval, first, found);
        }
        Tree::Fork(_, branches) => branches.iter().for_each(|(branch, _)| variables_of(eval, branch, found)),
    }
}

impl Ways {
    /// From one remainder to another, by the step. `eval` must know all objects of the step and of `to`.
    pub fn between(
        &mut self,
        eval: &mut Eval,
        (from, to): (RemainderId, RemainderId),
        step: &[CallId],
        share: Share,
        twins: Twins,
    ) -> Vec<Way> {
        let mut ways = Vec::new();
        for passing in [Passing::WithValues, Passing::Wholly] {
            if ways.is_empty() {
                self.paths(eval, from, twins, passing)
                    .iter()
                    .for_each(|path| self.ground(eval, path, to, step, share, &mut ways));
            }
        }
        ways
    }

    fn paths(&mut self, eval: &Eval, remainder: RemainderId, twins: Twins, passing: Passing) -> Rc<[Path]> {
        if let Some(known) = self.paths.get(&(remainder, twins, passing)) {
            return known.clone();
        }
        let walk = Walk { rules: eval.rules, twins, passing, is_cut: &self.is_cut };
        let paths: Rc<[Path]> = walk.paths(&Tree::of(eval.world, remainder)).into();
        if self.paths.len() >= MOST_KEPT {
            self.paths.clear();
        }
        if eval.world.meter.check().is_ok() {
            self.paths.insert((remainder, twins, passing), paths.clone());
        }
        paths
    }

    fn ground(
        &self,
        eval: &mut Eval,
        path: &Path,
        to: RemainderId,
        step: &[CallId],
        share: Share,
        ways: &mut Vec<Way>,
    ) {
        let (world, start) = (eval.world, ways.len());
        world.meter.tick(1);
        match_calls(eval, &path.calls, step, &mut Vec::new(), &mut |eval, calls| {
            let is_offered = |call: &CallId| {
                calls.contains(call) || world.ops(path.any).contains(&world.call_parts(*call).0)
            };
            if share == Share::Whole && !step.iter().all(is_offered) {
                return false;
            }
            let mut unknowns = variables_in(&path.tests);
            variables_of(eval, &path.rest, &mut unknowns);
            eval.solve_all(&mut path.tests.iter().map(|test| &**test), &mut |eval| {
                eval.complete(&unknowns, &mut |eval| {
                    let names: Renaming =
                        unknowns.iter().map(|&unknown| (unknown, eval.value(unknown))).collect();
                    if let Some(threads) = path.rest.threads_as(world, &names, to) {
                        let mut is_due = |branch| !eval.solve(&eval.rules.finality(branch), &mut |_| true);
                        let branches = path
                            .branches
                            .iter()
                            .filter(|(_, branch)| is_due(*branch))
                            .map(|(place, _)| *place)
                            .collect();
                        let way = Way {
                            calls: calls.to_vec(),
                            is_by_any: path.calls.is_empty() && !path.any.is_empty(),
                            reads: reads_of(eval, path.tests.iter()),
                            after: thread(eval, &path.after).after,
                            branches,
                            threads: threads.iter().map(|sources| thread(eval, sources)).collect(),
                        };
                        if !ways[start..].contains(&way) {
                            ways.push(way);
                        }
                    }
                    self.is_full(ways.len() - start) || world.meter.tick(8)
                })
            })
        });
    }

    pub fn is_full(&self, ways: usize) -> bool {
        self.is_cut.set(self.is_cut.get() || ways >= MOST_WAYS);
        ways >= MOST_WAYS
    }

    /// For each way in which a remainder is final, what its tests read.
    pub fn to_the_end(&self, eval: &mut Eval, remainder: RemainderId) -> Vec<Vec<Facts>> {
        let mut ways = Vec::new();
        for passing in [Passing::WithValues, Passing::Wholly] {
            let walk = Walk { rules: eval.rules, twins: Twins::First, passing, is_cut: &self.is_cut };
            for tests in walk.endings(&Tree::of(eval.world, remainder)) {
                eval.solve_all(&mut tests.iter().map(|test| &**test), &mut |eval| {
                    eval.complete(&variables_in(&tests), &mut |eval| {
                        let reads = reads_of(eval, tests.iter());
                        if !ways.contains(&reads) {
                            ways.push(reads);
                        }
                        self.is_full(ways.len()) || eval.world.meter.tick(8)
                    })
                });
            }
            if !ways.is_empty() {
                break;
            }
        }
        ways
    }
}
