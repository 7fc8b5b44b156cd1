//! Trans once more, for what `trans` forgets: which tasks stand before which, and which tests were passed.
//!
//! A remainder is in a normal form, in which a finished branch leaves no trace. Here it is opened into a
//! `Tree`, each of whose parts lists what it comes after. A step takes the tree to another, and matching that
//! with the remainder after the step says where each of that one's threads comes from.

use crate::model::ir::OpId;
use crate::semantics::{
    Args, Node, NodeId, OpSetId, Query, Remainder, RemainderId, Renaming, Rules, Value, World,
};
use std::cell::Cell;
use std::rc::Rc;

/// Of the ways to pass tests, and so of the choices that `|` between tests multiplies.
pub const MOST_WAYS: usize = 64;

#[derive(Clone)]
pub enum Source {
    /// A thread from before the step.
    Thread(u32),
    Test(Rc<Query>),
    /// The step itself.
    Own,
}

pub type Sources = smallvec::SmallVec<[Source; 2]>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fork {
    Interleave,
    Dispatch,
    Together,
}

pub enum Tree {
    Leaf(RemainderId, Sources),
    /// The rest comes after all of the first part, and after these.
    Then(Rc<Tree>, RemainderId, Sources),
    /// Each branch, with the remainder that it was opened from.
    Fork(Fork, Vec<(Rc<Tree>, RemainderId)>),
}

/// Which of several equal branches of a `dispatch` may move.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Twins {
    /// The one that has been there longest.
    First,
    All,
}

/// What becomes of a `pick` that is passed without a step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Passing {
    /// Its variables are left to be bound, which fails if the same `pick` then needs other values.
    WithValues,
    /// Its tests are read for all values.
    Wholly,
}

/// One way for a tree to take a step. A picked variable stands for itself.
#[derive(Clone)]
pub struct Path {
    pub calls: Vec<(OpId, Args)>,
    pub any: OpSetId,
    pub tests: Vec<Rc<Query>>,
    /// What the calls stand after.
    pub after: Sources,
    /// The branch taken in each `dispatch` on the way: its place, and what it was.
    pub branches: Vec<(usize, RemainderId)>,
    pub rest: Rc<Tree>,
}

/// A tree without its forks and its finished parts.
enum Strand {
    Leaf(RemainderId, Sources),
    Then(Vec<Strand>, RemainderId, Sources),
}

impl Tree {
    /// `sources` is asked once for each thread, in the order of their numbers.
    fn open(world: &World, remainder: RemainderId, sources: &mut dyn FnMut() -> Sources) -> Rc<Self> {
        let fork = match world.remainder(remainder) {
            Remainder::Done => return Rc::new(Self::Leaf(remainder, Sources::new())),
            Remainder::Then(&[first, rest]) => {
                return Rc::new(Self::Then(Self::open(world, first, sources), rest, sources()));
            }
            Remainder::Interleave(_) | Remainder::Copies(..) => Fork::Interleave,
            Remainder::Dispatch(_) => Fork::Dispatch,
            Remainder::Together(_) => Fork::Together,
            Remainder::At(..) | Remainder::Choice(_) => return Rc::new(Self::Leaf(remainder, sources())),
        };
        let counted = world.parts(remainder).iter().map(|&part| world.counted(part));
        let branches = counted.flat_map(|(count, branch)| std::iter::repeat_n(branch, count as usize));
        let branches: Vec<_> = branches.map(|branch| (Self::open(world, branch, sources), branch)).collect();
        world.meter.tick(2 * branches.len() as u64);
        Rc::new(Self::Fork(fork, branches))
    }

    /// With each thread as its own source.
    pub fn of(world: &World, remainder: RemainderId) -> Rc<Self> {
        let mut numbers = 0..;
        Self::open(world, remainder, &mut || numbers.next().map(Source::Thread).into_iter().collect())
    }

    fn after(world: &World, remainder: RemainderId, sources: &Sources) -> Rc<Self> {
        match remainder {
            RemainderId::DONE => Rc::new(Self::Leaf(remainder, sources.clone())),
            _ => Self::open(world, remainder, &mut || sources.clone()),
        }
    }

    fn sources(&self, found: &mut Sources) {
        match self {
            Self::Leaf(_, own) => unite(found, own),
            Self::Then(first, _, own) => {
                first.sources(found);
                unite(found, own);
            }
            Self::Fork(_, branches) => branches.iter().for_each(|(branch, _)| branch.sources(found)),
        }
    }

    /// What finished parts came after goes to `finished`, for whatever follows this tree.
    fn strands(&self, world: &World, names: &Renaming, strands: &mut Vec<Strand>, finished: &mut Sources) {
        match self {
            Self::Leaf(RemainderId::DONE, own) => unite(finished, own),
            Self::Leaf(remainder, own) => {
                strands.push(Strand::Leaf(world.rename_remainder(*remainder, names), own.clone()))
            }
            Self::Fork(_, branches) => {
                branches.iter().for_each(|(branch, _)| branch.strands(world, names, strands, finished))
            }
            Self::Then(first, rest, own) => {
                let (mut inner, mut own) = (Vec::new(), own.clone());
                first.strands(world, names, &mut inner, &mut own);
                if inner.is_empty() {
                    Self::after(world, world.unfold(*rest), &own).strands(world, names, strands, finished);
                } else {
                    strands.push(Strand::Then(inner, world.rename_remainder(*rest, names), own));
                }
            }
        }
    }

    /// If the tree is this remainder, once `names` are put in: the sources of each of that one's threads.
    pub fn threads_as(
        &self,
        world: &World,
        names: &Renaming,
        remainder: RemainderId,
    ) -> Option<Vec<Sources>> {
        let (mut own, mut theirs) = (Vec::new(), Vec::new());
        self.strands(world, names, &mut own, &mut Sources::new());
        Self::of(world, remainder).strands(world, &Renaming::default(), &mut theirs, &mut Sources::new());
        let mut threads = Vec::new();
        are_paired(&own, &theirs, &mut threads).then_some(threads)
    }
}

fn unite(sources: &mut Sources, more: &[Source]) {
    let are_same = |one: &Source, other: &Source| match (one, other) {
        (Source::Thread(one), Source::Thread(other)) => one == other,
        (Source::Test(one), Source::Test(other)) => Rc::ptr_eq(one, other),
        (Source::Own, Source::Own) => true,
        _ => false,
    };
    for source in more {
        if !sources.iter().any(|known| are_same(known, source)) {
            sources.push(source.clone());
        }
    }
}

impl Strand {
    fn has_moved(&self) -> bool {
        let (inner, sources): (&[Self], _) = match self {
            Self::Leaf(_, sources) => (&[], sources),
            Self::Then(inner, _, sources) => (inner, sources),
        };
        sources.iter().any(|source| matches!(source, Source::Own)) || inner.iter().any(Self::has_moved)
    }
}

/// Pairs equal strands, and appends the sources of the first list's in the order of the second's threads.
fn are_paired(own: &[Strand], theirs: &[Strand], threads: &mut Vec<Sources>) -> bool {
    let mut unpaired: Vec<_> = own.iter().collect();
    // Among equal branches, the one that has just moved joins the end of the queue.
    unpaired.sort_by_cached_key(|strand| strand.has_moved());
    own.len() == theirs.len()
        && theirs.iter().all(|wanted| {
            let known = threads.len();
            let place = unpaired.iter().position(|strand| {
                threads.truncate(known);
                let sources = match (strand, wanted) {
                    (Strand::Leaf(one, sources), Strand::Leaf(other, _)) if one == other => sources,
                    (Strand::Then(inner, one, sources), Strand::Then(wanted, other, _))
                        if one == other && are_paired(inner, wanted, threads) =>
                    {
                        sources
                    }
                    _ => return false,
                };
                threads.push(sources.clone());
                true
            });
            place.map(|place| unpaired.remove(place)).is_some()
        })
}

pub type Tests = Vec<Rc<Query>>;

pub struct Walk<'a> {
    pub rules: &'a Rules,
    pub twins: Twins,
    pub passing: Passing,
    /// Set if some ways were left out.
    pub is_cut: &'a Cell<bool>,
}

impl Walk<'_> {
    fn product<T>(&self, one: &[T], other: &[T], join: impl Fn(&T, &T) -> T) -> Vec<T> {
        self.is_cut
            .set(self.is_cut.get() || one.len() * other.len() > MOST_WAYS.max(one.len()).max(other.len()));
        let pairs = one.iter().flat_map(|one| other.iter().map(move |other| (one, other)));
        pairs.take(MOST_WAYS.max(one.len()).max(other.len())).map(|(one, other)| join(one, other)).collect()
    }

    fn all_of(&self, parts: impl Iterator<Item = Vec<Tests>>) -> Vec<Tests> {
        let mut ways = vec![Tests::new()];
        for part in parts {
            ways = self.product(&ways, &part, |one, other| [&one[..], other].concat());
            if ways.is_empty() {
                break;
            }
        }
        ways
    }

    /// Final: the ways in which a tree may stop, each with the tests that it passes.
    pub fn endings(&self, tree: &Tree) -> Vec<Tests> {
        match tree {
            Tree::Leaf(remainder, _) => self.endings_of(*remainder),
            Tree::Then(_, rest, _) if self.rules.world.least_steps(*rest) > 0 => Vec::new(),
            Tree::Then(first, rest, _) => {
                self.all_of([self.endings(first), self.endings_of(*rest)].into_iter())
            }
            Tree::Fork(_, branches) => self.all_of(branches.iter().map(|(branch, _)| self.endings(branch))),
        }
    }

    fn endings_of(&self, remainder: RemainderId) -> Vec<Tests> {
        let world = &*self.rules.world;
        let parts = world.parts(remainder).iter().map(|&part| self.endings_of(part));
        match world.remainder(remainder) {
            _ if world.least_steps(remainder) > 0 || world.meter.tick(2) => Vec::new(),
            Remainder::At(node, values) => self.node_endings(node, &world.scope(node, values)),
            Remainder::Choice(_) => parts.flatten().collect(),
            _ => self.all_of(parts),
        }
    }

    fn node_endings(&self, mut node: NodeId, scope: &dyn Fn(crate::model::ir::VarId) -> Value) -> Vec<Tests> {
        let (world, compiler) = (&*self.rules.world, self.rules.compiler());
        let info = world.programs.get(node);
        let of = |node| self.node_endings(node, scope);
        match &info.node {
            _ if info.least_steps > 0 => Vec::new(),
            Node::Star(_) => vec![Tests::new()],
            Node::Test(formula, holds) => vec![vec![Rc::new(compiler.within(scope).query(formula, *holds))]],
            Node::Choice(parts) => parts.iter().copied().flat_map(of).collect(),
            Node::Pick(pick, _) if compiler.has_empty_sort(&pick.variables) => Vec::new(),
            Node::Pick(..) if self.passing == Passing::Wholly => {
                vec![vec![self.rules.finality(world.close(node, scope))]]
            }
            Node::Then(..) => {
                let mut items = Vec::new();
                while let Node::Then(first, rest) = world.programs.get(node).node {
                    items.push(first);
                    node = rest;
                }
                self.all_of(items.into_iter().chain([node]).map(of))
            }
            other => self.all_of(other.children().into_iter().map(of)),
        }
    }

    /// Trans.
    pub fn paths(&self, tree: &Tree) -> Vec<Path> {
        match tree {
            _ if self.rules.world.meter.tick(6) => Vec::new(),
            Tree::Leaf(remainder, sources) => self.leaf_paths(*remainder, sources),
            Tree::Then(first, rest, sources) => self.sequence_paths(first.clone(), *rest, sources.clone()),
            Tree::Fork(Fork::Together, branches) => self.lockstep_paths(branches),
            Tree::Fork(fork, branches) => {
                let is_dispatch = *fork == Fork::Dispatch;
                let is_skipped = |at: usize| {
                    is_dispatch
                        && self.twins == Twins::First
                        && at > 0
                        && branches[at - 1].1 == branches[at].1
                };
                let mut paths = Vec::new();
                for at in (0..branches.len()).filter(|&at| !is_skipped(at)) {
                    for mut path in self.paths(&branches[at].0) {
                        self.rules.world.meter.tick(branches.len() as u64 / 4);
                        let mut moved = branches.clone();
                        moved[at].0 = path.rest;
                        path.branches.extend(is_dispatch.then_some((at, branches[at].1)));
                        paths.push(Path { rest: Rc::new(Tree::Fork(*fork, moved)), ..path });
                    }
                }
                paths
            }
        }
    }

    fn leaf_paths(&self, remainder: RemainderId, sources: &Sources) -> Vec<Path> {
        let world = &*self.rules.world;
        let within = |part| self.paths(&Tree::after(world, part, sources));
        let Remainder::At(node, values) = world.remainder(remainder) else {
            return world.parts(remainder).iter().copied().flat_map(within).collect();
        };
        let scope = world.scope(node, values);
        let step = |calls, any| {
            let rest = Rc::new(Tree::Leaf(RemainderId::DONE, [Source::Own].into_iter().collect()));
            vec![Path { calls, any, tests: Vec::new(), after: sources.clone(), branches: Vec::new(), rest }]
        };
        match &world.programs.get(node).node {
            Node::Skip | Node::Test(..) => Vec::new(),
            Node::Call(op, args) => step(
                vec![(*op, args.iter().map(|&arg| arg.as_variable().map_or(arg, &scope)).collect())],
                OpSetId::EMPTY,
            ),
            Node::Nop => step(Vec::new(), OpSetId::EMPTY),
            Node::Any(ops) => step(Vec::new(), world.op_set(ops.iter().copied())),
            Node::Choice(parts) => {
                parts.iter().map(|&part| world.close(part, &scope)).flat_map(within).collect()
            }
            Node::Pick(pick, _) if self.rules.compiler().has_empty_sort(&pick.variables) => Vec::new(),
            Node::Pick(_, body) => within(world.close(*body, &scope)),
            Node::Star(body) => {
                followed(within(world.close(*body, &scope)), remainder, &Sources::new()).collect()
            }
            _ => within(world.unfold(remainder)),
        }
    }

    /// A loop, since a sequence may be very long.
    fn sequence_paths(&self, first: Rc<Tree>, rest: RemainderId, sources: Sources) -> Vec<Path> {
        let world = &*self.rules.world;
        let mut paths = Vec::new();
        let mut open = vec![(Rc::new(Tree::Then(first, rest, sources)), Tests::new())];
        while !open.is_empty() && !world.meter.tick(2) {
            self.is_cut.set(self.is_cut.get() || open.len() > MOST_WAYS);
            for (tree, passed) in std::mem::take(&mut open).into_iter().take(MOST_WAYS) {
                let after_tests = |path: Path| Path { tests: [&passed[..], &path.tests].concat(), ..path };
                let Tree::Then(first, rest, sources) = &*tree else {
                    paths.extend(self.paths(&tree).into_iter().map(after_tests));
                    continue;
                };
                paths.extend(followed(self.paths(first), *rest, sources).map(after_tests));
                for tests in self.endings(first) {
                    let mut before = Sources::new();
                    tree.sources(&mut before);
                    before.extend(tests.iter().cloned().map(Source::Test));
                    open.push((
                        Tree::after(world, world.unfold(*rest), &before),
                        [&passed[..], &tests].concat(),
                    ));
                }
            }
        }
        paths
    }

    fn lockstep_paths(&self, branches: &[(Rc<Tree>, RemainderId)]) -> Vec<Path> {
        let world = &*self.rules.world;
        let join = |one: &Path, other: &Path| Path {
            calls: [&one.calls[..], &other.calls].concat(),
            any: world.op_set(world.ops(one.any).iter().chain(world.ops(other.any)).copied()),
            tests: [&one.tests[..], &other.tests].concat(),
            after: one.after.iter().chain(&other.after).cloned().collect(),
            branches: Vec::new(),
            rest: Rc::new(Tree::Fork(
                Fork::Together,
                [one, other].map(|path| (path.rest.clone(), RemainderId::DONE)).into(),
            )),
        };
        let all_pairs = |one: Vec<Path>, other: Vec<Path>| {
            let pairs = one.iter().flat_map(|one| other.iter().map(move |other| (one, other)));
            pairs.take_while(|_| !world.meter.tick(16)).map(|(one, other)| join(one, other)).collect()
        };
        branches.iter().map(|(branch, _)| self.paths(branch)).reduce(all_pairs).unwrap_or_default()
    }
}

fn followed(paths: Vec<Path>, rest: RemainderId, sources: &Sources) -> impl Iterator<Item = Path> {
    paths
        .into_iter()
        .map(move |path| Path { rest: Rc::new(Tree::Then(path.rest.clone(), rest, sources.clone())), ..path })
}
