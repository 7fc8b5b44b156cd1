//! Which calls the resources' programs hold anywhere, whatever point they are at. It is a table to
//! join on, so that arguments which a program fixes are never enumerated.

use super::programs::{Site, free_variables};
use super::{Args, Compiler, FactId, Kind, Node, NodeId, Polarity, Query, Table, Value, World};
use crate::ids::IdVec;
use crate::model::ir::{Formula, FormulaKind, PredId, PredicateKind, ResourceId, VarId};
use crate::source::Span;
use std::collections::BTreeMap;

/// Calls that fix the same arguments, and stand behind the same tests.
struct Group {
    /// The static table of the fixed arguments.
    table: PredId,
    columns: Vec<usize>,
    /// The arguments as the program has them.
    written: Args,
    /// Tests of statics about the arguments, each with the value that it must have.
    tests: Vec<(Formula, bool)>,
}

/// The calls of one action.
#[derive(Default)]
pub struct Repertoire {
    /// Each resource that has one, with its arguments: wildcards where the program leaves them open.
    pub calls: Vec<(ResourceId, Args)>,
    groups: BTreeMap<(Vec<usize>, Option<NodeId>), Group>,
}

/// Each operator's repertoire. Its tables are appended to `statics`.
pub fn repertoires(world: &World, statics: &mut IdVec<PredId, Vec<FactId>>) -> Vec<Repertoire> {
    let mut all: Vec<_> = world.model.operators.iter().map(|_| Repertoire::default()).collect();
    let (mut sites, mut last_root) = (Vec::new(), None);
    for ((index, resource), &root) in world.model.resources.iter_enumerated().zip(&world.programs.resources) {
        if last_root.replace(root) != Some(root) {
            sites = world
                .programs
                .sites(root)
                .into_iter()
                .map(|site| (static_tests(world, &site), site))
                .collect();
        }
        for (tests, site) in &sites {
            let fix = |&arg: &Value| match arg.as_variable() {
                Some(variable) if variable == resource.self_variable => Value::constant(resource.constant),
                Some(_) => Value::WILDCARD,
                None => arg,
            };
            let args: Args = site.args.iter().map(fix).collect();
            let columns: Vec<_> = (0..args.len()).filter(|&column| args[column].is_constant()).collect();
            let own = &mut all[site.op.index()];
            let group = own
                .groups
                .entry((columns.clone(), (!tests.is_empty()).then_some(site.node)))
                .or_insert_with(|| Group {
                    table: statics.push_and_get_key(Vec::new()),
                    columns,
                    written: site.args.clone(),
                    tests: tests.clone(),
                });
            statics[group.table]
                .push(world.fact(group.table, args.iter().copied().filter(|arg| arg.is_constant())));
            own.calls.push((index, args));
            world.meter.allocate(48);
        }
        if world.meter.tick(1) {
            break;
        }
    }
    all
}

/// Of the tests before a call, the parts that read only statics and the call's own arguments.
fn static_tests(world: &World, site: &Site) -> Vec<(Formula, bool)> {
    let is_usable = |formula: &&Formula| {
        let mut is_static = true;
        formula.visit(&mut |part| {
            is_static &= part.predicates().all(|id| world.predicate(id).kind == PredicateKind::Static);
        });
        is_static
            && free_variables(formula).iter().all(|&variable| site.args.contains(&Value::variable(variable)))
    };
    let mut tests = Vec::new();
    for &test in &site.tests {
        if let Node::Test(formula, holds) = &world.programs.get(test).node {
            let parts = match &formula.kind {
                FormulaKind::And(parts) if *holds => &parts[..],
                _ => std::slice::from_ref(&**formula),
            };
            tests.extend(parts.iter().filter(is_usable).map(|part| (part.clone(), *holds)));
        }
    }
    tests
}

impl Repertoire {
    /// True of the arguments if some resource's program has such a call.
    pub fn query(&self, compiler: &Compiler, args: &[Value], span: Span) -> Query {
        let case = |group: &Group| {
            let fixed: Args = group.columns.iter().map(|&column| args[column]).collect();
            let row = (!fixed.is_empty()).then_some(Kind::Fact {
                table: Table::Static,
                predicate: group.table,
                args: fixed,
                polarity: Polarity::Positive,
            });
            let variables = group
                .written
                .iter()
                .zip(args)
                .filter_map(|(written, &arg)| Some((written.as_variable()?, arg)));
            let (variables, values): (Vec<VarId>, Args) = variables.unzip();
            let tests =
                group.tests.iter().map(|(test, holds)| compiler.instance(test, *holds, &variables, &values));
            Query::all(row.map(|row| Query::new(row, span)).into_iter().chain(tests))
        };
        Query::junction(false, self.groups.values().map(case), span)
    }
}
