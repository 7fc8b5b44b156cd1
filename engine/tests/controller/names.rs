//! In a printed formula or program, a name stands for one thing.

use crate::model;
use cellwright_engine::Budget;

const LINKS: &str = "static link(Resource, Resource)  initially link(saw, saw)  task t  recipe once { t }
    define has_exit(from: Resource) = exists r. link(from, r) and r != from
    resource saw, belt { sweep* }";

fn refusal(declarations: &str) -> String {
    let solution = model(&format!("{LINKS} {declarations}")).solve(None, Budget::default()).unwrap();
    solution.report().explanation.as_ref().unwrap().summary.clone()
}

/// What remains of the mapping at the start of the facility's turn.
fn printed(program: &str) -> String {
    let text = format!(
        "{LINKS} action sweep  action move(a: Resource, b: Resource)  resource arm {{ move(_, _)* }}
         proc leave(from: Resource) {{ pick r {{ move(from, r) }} }}  proc stay(at: Resource) {{ move(at, at) }}
         define dead_end(at: Resource) = not link(at, at)  define reaches(to: Resource) = exists saw. link(saw, to)
         map t {{ {program} }}"
    );
    model(&text).arena(Budget::default()).unwrap().state(1).unwrap().pending.unwrap()
}

#[test]
fn a_refusal_tells_a_defines_variable_from_the_callers() {
    let summary = refusal("action sweep { pre exists r. has_exit(r) }  map t { sweep }");
    assert!(summary.contains("`link(r, r2)`") && summary.contains("`r2 != r`"), "{summary}");
    let summary = refusal("action sweep { pre has_exit(_) }  map t { sweep }");
    assert!(!summary.contains('_') && !summary.contains("link(r, r)"), "{summary}");
}

#[test]
fn a_wildcard_in_a_call_is_named_after_its_parameter() {
    let summary = refusal(
        "action sweep  action go(to: Resource, b: Resource) { pre link(to, b) and to != b }
         resource arm { go(_, _)* }  map t { go(_, _) }",
    );
    assert!(summary.contains("`link(to, b)`"), "{summary}");
}

#[test]
fn a_program_gives_each_variable_a_name_of_its_own() {
    for (program, text) in [
        ("test exists r. has_exit(r)", "test exists r. exists r2. link(r, r2) and r2 != r"),
        ("pick r { leave(r) }", "pick r { pick r2 { move(r, r2) } }"),
        ("test reaches(saw)", "test exists saw2. link(saw2, saw)"),
        ("stay(_)", "pick r { move(r, r) }"),
        ("test dead_end(_)", "test exists r. not link(r, r)"),
        ("move(_, _); test not link(_, _)", "move(_, _); test not link(_, _)"),
    ] {
        assert_eq!(printed(program), text);
    }
}
