//! Remaining programs, written as the language writes them.

use super::text::{COPIES, Piece, Printer, bracketed, cut, joined};
use crate::model::ir::{Formula, VarId};
use crate::semantics::{Compiler, Node, NodeId, Projection, Query, Remainder, RemainderId, Value};

fn block(head: &str, (body, _): Piece) -> Piece {
    (format!("{head} {{ {body} }}"), "")
}

fn interleaved(count: usize, parts: impl Iterator<Item = Piece>) -> Piece {
    let (text, operator) = joined(parts, " || ");
    (text, if count == 1 { COPIES } else { operator })
}

/// Brackets keep a branch's own `||` or `N of` from reading as several branches.
fn dispatched(branches: impl Iterator<Item = Piece>) -> Piece {
    let branch = |(text, operator): Piece| (if operator.is_empty() { text } else { format!("({text})") }, "");
    block("dispatch", joined(branches.map(branch), " || "))
}

impl Printer<'_> {
    pub fn remainder(&self, id: RemainderId) -> String {
        cut(self.remainder_piece(id).0)
    }

    fn remainder_piece(&self, id: RemainderId) -> Piece {
        let world = self.namer.world;
        let mut parts = world.parts(id).iter().map(|part| self.remainder_piece(*part));
        match world.remainder(id) {
            Remainder::Done => ("skip".to_owned(), ""),
            Remainder::At(node, values) => self.node(node, &world.scope(node, values)),
            Remainder::Then(..) => joined(parts, "; "),
            Remainder::Interleave(all) => interleaved(all.len(), parts),
            Remainder::Dispatch(_) => dispatched(parts),
            Remainder::Copies(count, _) => block(&format!("{count} of"), parts.next().unwrap_or_default()),
            Remainder::Together(_) => joined(parts, " ||| "),
            Remainder::Choice([]) => ("test false".to_owned(), ""),
            Remainder::Choice(_) => joined(parts, " | "),
        }
    }

    fn node(&self, node: NodeId, scope: &dyn Fn(VarId) -> Value) -> Piece {
        let world = self.namer.world;
        let part = |&part: &NodeId| self.node(part, scope);
        let all = |parts: &[NodeId], operator| joined(parts.iter().map(part), operator);
        let text = match &world.programs.get(node).node {
            Node::Skip => "skip".to_owned(),
            Node::Nop => "nop".to_owned(),
            Node::Call(op, args) => {
                let args: Vec<_> = args.iter().map(|&arg| arg.as_variable().map_or(arg, scope)).collect();
                self.atom(&world.operator(*op).name, &args)
            }
            Node::Any(ops) => {
                format!(
                    "any({})",
                    ops.iter().map(|&op| world.operator(op).name.as_str()).collect::<Vec<_>>().join(", ")
                )
            }
            Node::Test(formula, holds) => {
                format!("test {}", cut(self.query_piece(&self.test(formula, *holds, scope)).0))
            }
            Node::Then(..) => {
                let split = |node| match world.programs.get(node).node {
                    Node::Then(first, rest) => (first, Some(rest)),
                    _ => (node, None),
                };
                let items = std::iter::successors(Some(split(node)), |(_, rest)| rest.map(split));
                return joined(items.map(|(item, _)| self.node(item, scope)), "; ");
            }
            Node::Choice(parts) => return all(parts, " | "),
            Node::Interleave(parts) => return interleaved(parts.len(), parts.iter().map(part)),
            Node::Dispatch(parts) => return dispatched(parts.iter().map(part)),
            Node::Copies(count, body) => return block(&format!("{count} of"), self.node(*body, scope)),
            Node::Together(parts) => return all(parts, " ||| "),
            Node::Pick(pick, body) => {
                if let Some(call) = self.call_with_values(&pick.variables, *body, scope) {
                    return call;
                }
                let call =
                    if let Node::Call(_, args) = &world.programs.get(*body).node { &args[..] } else { &[] };
                match self.under(&pick.variables, call, || self.node(*body, scope)) {
                    (binders, body) if binders.is_empty() => return body,
                    (binders, body) => {
                        return block(
                            &format!("pick {}{binders}", if pick.is_new { "new " } else { "" }),
                            body,
                        );
                    }
                }
            }
            Node::Star(body) => format!("{}*", bracketed(self.node(*body, scope))),
        };
        (text, "")
    }

    fn test(&self, formula: &Formula, holds: bool, scope: &dyn Fn(VarId) -> Value) -> Query {
        let projection = Projection::default();
        Compiler::new(self.namer.world, &projection).as_written().within(scope).query(formula, holds)
    }

    /// The body of a `pick` as one call with values in it, if that is what the `pick` stands for.
    fn call_with_values(
        &self,
        variables: &[VarId],
        body: NodeId,
        scope: &dyn Fn(VarId) -> Value,
    ) -> Option<Piece> {
        let node = |id| &self.namer.world.programs.get(id).node;
        let &Node::Then(first, rest) = node(body) else { return None };
        let call = if let Node::Pick(_, inner) = node(rest) { *inner } else { rest };
        let (Node::Test(formula, true), Node::Call(_, args)) = (node(first), node(call)) else { return None };
        let test = self.test(formula, true, scope);
        let definitions = self.definitions(variables, test.conjuncts());
        let is_used = |variable| args.contains(&Value::variable(variable)) || definitions.needs(variable);
        (definitions.others.is_empty() && variables.iter().all(|&own| definitions.has(own) && is_used(own)))
            .then(|| self.with_values(&definitions, || self.node(rest, scope)))
    }
}
