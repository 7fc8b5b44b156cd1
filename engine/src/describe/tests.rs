//! What the checker lowers is printed as it was written.

use super::{Namer, Printer};
use crate::semantics::{Compiler, Projection, World};
use crate::{Budget, Source, check};
use std::rc::Rc;

const BASE: &str = "
    sort Part  sort Level = 0..3  object lid, base: Part  resource mill, saw { }
    fluent at(Part): Resource  fluent closed(Resource)  fluent stock: Level  fluent worn(Level)
    static room(Resource): number  static after(Resource): Resource  static link(Resource, Part, Resource)
    initially room(mill) = 2
    recipe fluent due(Part): Resource
    define open(r: Resource) = not closed(r)
    task a  task b  task make(p: Part)  task bring(p: Part, r: Resource)
    recipe proc twice(r: Resource) { bring(lid, r); bring(base, r) }
";

fn world(text: &str) -> Rc<World> {
    let checked = check(&[Source::new("base.cw", BASE), Source::new("case.cw", text)], None);
    World::new(checked.model.unwrap_or_else(|| panic!("{:#?}", checked.diagnostics)).ir, Budget::default())
}

/// All that an action with these clauses needs.
fn conditions(clauses: &str) -> String {
    let world = world(&format!("action act {{ {clauses} }}  recipe r {{ }}"));
    let (namer, projection) = (Namer::for_play(&world), Projection::default());
    let formulas = world.model.operators.last().unwrap().conditions();
    let print =
        |formula| Printer::new(&namer).query(&Compiler::new(&world, &projection).query(formula, true));
    formulas.map(print).collect::<Vec<_>>().join("; ")
}

fn recipe(program: &str) -> String {
    let world = world(&format!("recipe r {{ {program} }}"));
    Printer::new(&Namer::for_play(&world)).remainder(world.start().recipe)
}

#[test]
fn values_and_counts_read_as_written() {
    for formula in [
        "at(lid) = mill",
        "not at(lid) = mill",
        "at(lid) != mill",
        "not at(lid) != mill",
        "at(lid, _)",
        "not at(_, mill)",
        "at(lid) = at(base)",
        "closed(at(lid))",
        "not closed(after(at(lid)))",
        "link(at(lid), _, after(saw))",
        "exists p. closed(at(p))",
        "stock + 1 < room(at(lid))",
        "worn(room(mill))",
        "count(at(_, mill)) < room(mill)",
        "count(at(_, after(mill))) = 0",
    ] {
        assert_eq!(conditions(&format!("pre {formula}")), formula);
    }
}

#[test]
fn a_value_that_a_define_only_negates_is_still_shown_to_be_needed() {
    assert_eq!(conditions("pre open(at(lid))"), "at(lid, _) and not closed(at(lid))");
}

#[test]
fn what_sets_and_amounts_imply_reads_as_conditions() {
    assert_eq!(conditions("set stock = stock - 1"), "exists new_stock. new_stock = stock - 1");
    assert_eq!(conditions("set at(lid) = after(mill)  cost room(saw)"), "after(mill, _); room(saw, _)");
}

#[test]
fn programs_read_as_written() {
    for program in [
        "bring(lid, due(lid)); a",
        "bring(_, after(due(lid)))",
        "pick new p { make(p); a }",
        "3 of { a; b }; a",
        "dispatch { a || 2 of { b } }",
        "dispatch { a || (a || b) }",
        "dispatch { a || (2 of { b }) }",
    ] {
        // Under `pick` a program is not started, so its branches keep their order.
        let repeated = format!("pick q {{ make(q); {program} }}");
        assert_eq!(recipe(&repeated), repeated);
    }
}

#[test]
fn a_value_that_a_proc_holds_on_to_gets_a_name() {
    assert_eq!(recipe("twice(due(lid))"), "pick r { test due(lid) = r; bring(lid, r); bring(base, r) }");
}
