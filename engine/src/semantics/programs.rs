//! The model's programs as numbered nodes: the program counters.

use super::alike::are_alike;
use super::compile::term_value;
use super::{Args, Value};
use crate::ids::{IdVec, ids};
use crate::model::ir::{self, Formula, FormulaKind, MappingId, OpId, ProgramKind, ResourceId, VarId};
use crate::source::Span;
use std::rc::Rc;
use std::sync::Arc;

const MOST_TESTS_KEPT: usize = 4;
const MOST_BLIND_PICKS: usize = 1_000;

ids! {
    /// A program counter.
    pub NodeId;
}

/// `if` and `while` are spelled out, and a sequence is nested to the right.
pub enum Node {
    Skip,
    Call(OpId, Args),
    Nop,
    Any(Vec<OpId>),
    /// The formula, and whether it must hold or fail.
    Test(Rc<Formula>, bool),
    Then(NodeId, NodeId),
    Choice(Vec<NodeId>),
    Interleave(Vec<NodeId>),
    Dispatch(Vec<NodeId>),
    /// So many branches of the `Interleave` or `Dispatch` that this is a part of.
    Copies(u32, NodeId),
    Together(Vec<NodeId>),
    Pick(Picked, NodeId),
    Star(NodeId),
}

pub struct Picked {
    pub variables: Vec<VarId>,
    pub is_new: bool,
}

pub struct NodeInfo {
    pub node: Node,
    pub span: Span,
    /// Sorted.
    pub free: Vec<VarId>,
    /// The fewest steps after which it could be final.
    pub least_steps: u32,
    /// Every operator in it, sorted.
    pub ops: Rc<[OpId]>,
    /// Whether it has a loop, an `any` or a wide pick, and so more ways to run than are worth trying blindly.
    pub open_ended: bool,
    pub has_dispatch: bool,
}

/// A call in a program.
pub struct Site<'a> {
    pub node: NodeId,
    pub op: OpId,
    pub args: &'a Args,
    /// The nearest of the tests that every way to it passes.
    pub tests: Vec<NodeId>,
}

pub struct Programs {
    nodes: IdVec<NodeId, NodeInfo>,
    pub recipe: NodeId,
    pub resources: IdVec<ResourceId, NodeId>,
    pub mappings: IdVec<MappingId, NodeId>,
    /// Whether some `||` has two branches that are one node.
    pub has_twins: bool,
    /// Whether branches that are equal are kept as one, with their number.
    pub has_copies: bool,
    pub has_pick_new: bool,
}

impl Programs {
    pub fn new(model: &ir::Model) -> Self {
        let mut programs = Self {
            nodes: IdVec::new(),
            recipe: NodeId::FIRST,
            resources: IdVec::new(),
            mappings: IdVec::new(),
            has_twins: false,
            has_copies: false,
            has_pick_new: false,
        };
        programs.recipe = programs.lower(&model.recipe.program, model);
        // Resources that are declared together share their nodes.
        for alike in model.resources.raw.chunk_by(|one, other| Arc::ptr_eq(&one.program, &other.program)) {
            let root = programs.lower(&alike[0].program, model);
            programs.resources.extend(alike.iter().map(|_| root));
        }
        programs.mappings =
            model.mappings.iter().map(|mapping| programs.lower(&mapping.body, model)).collect();
        programs
    }

    pub fn get(&self, id: NodeId) -> &NodeInfo {
        &self.nodes[id]
    }

    /// Every call in a program.
    pub fn sites(&self, root: NodeId) -> Vec<Site<'_>> {
        let mut sites = Vec::new();
        let mut open = vec![(root, Vec::new())];
        while let Some((node, mut tests)) = open.pop() {
            match &self.get(node).node {
                Node::Call(op, args) => sites.push(Site { node, op: *op, args, tests }),
                Node::Then(first, rest) if matches!(self.get(*first).node, Node::Test(..)) => {
                    tests.insert(0, *first);
                    tests.truncate(MOST_TESTS_KEPT);
                    open.push((*rest, tests));
                }
                other => open.extend(children(other).into_iter().rev().map(|child| (child, tests.clone()))),
            }
        }
        sites
    }

    fn lower(&mut self, program: &ir::Program, model: &ir::Model) -> NodeId {
        let span = program.span;
        let mut lower_all =
            |parts: &[ir::Program]| parts.iter().map(|part| self.lower(part, model)).collect::<Vec<_>>();
        let node = match &program.kind {
            ProgramKind::Skip => Node::Skip,
            ProgramKind::Call(op, args) => Node::Call(*op, args.iter().map(term_value).collect()),
            ProgramKind::Nop => Node::Nop,
            ProgramKind::Any(ops) => Node::Any(ops.clone()),
            ProgramKind::Test(formula) => Node::Test(Rc::new(formula.clone()), true),
            ProgramKind::Sequence(parts) => {
                let parts = lower_all(parts);
                let nested =
                    parts.into_iter().rev().reduce(|rest, first| self.add(Node::Then(first, rest), span));
                return nested.unwrap_or_else(|| self.add(Node::Skip, span));
            }
            ProgramKind::Choice(parts) => Node::Choice(lower_all(parts)),
            ProgramKind::Interleave(parts) => {
                Node::Interleave(self.lower_branches(parts.iter().map(|part| (1, part)), model))
            }
            ProgramKind::Copies(count, body) => {
                Node::Interleave(self.lower_branches([(*count, &**body)].into_iter(), model))
            }
            ProgramKind::Dispatch(parts) => {
                Node::Dispatch(self.lower_branches(parts.iter().map(|(count, part)| (*count, part)), model))
            }
            ProgramKind::Together(parts) => Node::Together(lower_all(parts)),
            ProgramKind::Pick(variables, body) | ProgramKind::PickNew(variables, body) => {
                let is_new = matches!(program.kind, ProgramKind::PickNew(..));
                self.has_pick_new |= is_new;
                let body = self.lower(body, model);
                let pick = self.add(Node::Pick(Picked { variables: variables.clone(), is_new }, body), span);
                let size = |&variable: &VarId| model.sorts[model.variables[variable].sort].members.len();
                self.nodes[pick].open_ended |=
                    variables.iter().map(size).fold(1, usize::saturating_mul) > MOST_BLIND_PICKS;
                return pick;
            }
            ProgramKind::Star(body) => match body.kind {
                ProgramKind::Star(_) => return self.lower(body, model),
                _ => Node::Star(self.lower(body, model)),
            },
            ProgramKind::If(condition, then, otherwise) => {
                let condition = Rc::new(condition.clone());
                let branches = [(true, then), (false, otherwise)].map(|(holds, branch)| {
                    let test = self.add(Node::Test(condition.clone(), holds), condition.span);
                    let branch = self.lower(branch, model);
                    self.add(Node::Then(test, branch), span)
                });
                Node::Choice(branches.to_vec())
            }
            ProgramKind::While(condition, body) => {
                let condition = Rc::new(condition.clone());
                let test = self.add(Node::Test(condition.clone(), true), condition.span);
                let body = self.lower(body, model);
                let round = self.add(Node::Then(test, body), span);
                let rounds = self.add(Node::Star(round), span);
                Node::Then(rounds, self.add(Node::Test(condition.clone(), false), condition.span))
            }
        };
        self.add(node, span)
    }

    /// Neighbouring branches that are alike become one node, so that it does not matter which of them
    /// is how far. They may share their variables, since only one branch steps at a time.
    fn lower_branches<'p>(
        &mut self,
        parts: impl Iterator<Item = (u32, &'p ir::Program)>,
        model: &ir::Model,
    ) -> Vec<NodeId> {
        let (mut nodes, mut last) = (Vec::new(), None);
        for (count, part) in parts {
            let twin = last.filter(|&(before, _)| are_alike(model, before, part));
            let node = twin.map_or_else(|| self.lower(part, model), |(_, node)| node);
            last = Some((part, node));
            self.has_twins |= twin.is_some() || count > 1;
            self.has_copies |= count > 1;
            nodes.push(if count > 1 { self.add(Node::Copies(count, node), part.span) } else { node });
        }
        nodes
    }

    fn add(&mut self, node: Node, span: Span) -> NodeId {
        let parts: Vec<_> = children(&node).into_iter().map(|child| self.get(child)).collect();
        let mut free: Vec<_> = parts.iter().flat_map(|part| part.free.iter().copied()).collect();
        let mut ops: Vec<_> = parts.iter().flat_map(|part| part.ops.iter().copied()).collect();
        let steps = parts.iter().map(|part| part.least_steps);
        let least_steps = match &node {
            Node::Call(..) | Node::Nop | Node::Any(_) => 1,
            Node::Skip | Node::Test(..) | Node::Star(_) => 0,
            Node::Then(..) | Node::Interleave(_) | Node::Dispatch(_) | Node::Pick(..) => {
                steps.fold(0, u32::saturating_add)
            }
            Node::Copies(count, _) => steps.fold(*count, u32::saturating_mul),
            Node::Choice(_) => steps.min().unwrap_or(0),
            Node::Together(_) => steps.max().unwrap_or(0),
        };
        match &node {
            Node::Call(op, args) => {
                ops.push(*op);
                free.extend(args.iter().filter_map(|arg| arg.as_variable()));
            }
            Node::Any(allowed) => ops.extend(allowed),
            Node::Test(formula, _) => free = free_variables(formula),
            Node::Pick(pick, _) => free.retain(|variable| !pick.variables.contains(variable)),
            _ => {}
        }
        free.sort_unstable();
        free.dedup();
        ops.sort_unstable();
        ops.dedup();
        let shared = parts.iter().find(|part| part.ops.len() == ops.len());
        let ops = shared.map_or_else(|| ops.as_slice().into(), |part| part.ops.clone());
        let open_ended =
            matches!(node, Node::Any(_) | Node::Star(_)) || parts.iter().any(|part| part.open_ended);
        let has_dispatch = matches!(node, Node::Dispatch(_)) || parts.iter().any(|part| part.has_dispatch);
        self.nodes.push_and_get_key(NodeInfo { node, span, free, least_steps, ops, open_ended, has_dispatch })
    }
}

fn children(node: &Node) -> Vec<NodeId> {
    match node {
        Node::Then(first, rest) => vec![*first, *rest],
        Node::Choice(parts) | Node::Interleave(parts) | Node::Dispatch(parts) | Node::Together(parts) => {
            parts.clone()
        }
        Node::Pick(_, body) | Node::Star(body) | Node::Copies(_, body) => vec![*body],
        Node::Skip | Node::Call(..) | Node::Nop | Node::Any(_) | Node::Test(..) => Vec::new(),
    }
}

pub fn free_variables(formula: &Formula) -> Vec<VarId> {
    let (mut used, mut bound) = (Vec::<Value>::new(), Vec::<VarId>::new());
    formula.visit(&mut |part| match &part.kind {
        FormulaKind::Exists(variables, _) | FormulaKind::Forall(variables, _) => bound.extend(variables),
        _ => used.extend(part.terms().iter().map(term_value)),
    });
    bound.sort_unstable();
    used.iter()
        .filter_map(|value| value.as_variable())
        .filter(|id| bound.binary_search(id).is_err())
        .collect()
}
