//! Amounts are printed with all their digits, and "best" is said only where it is proved.

use crate::{Finished, Scratch, assert_has, cellwright, command};
use serde_json::json;

fn stamping(recipe: &str, cost: &str) -> String {
    format!("task t  recipe r {{ {recipe} }}  action a {{ cost {cost} }}  resource m {{ a* }}  map t {{ a }}")
}

#[test]
fn a_long_simulation_adds_up_exactly() {
    let played =
        Finished::of(command(&["simulate", "-", "--turns", "100000"]), stamping("t*", "0.7")).exits(0);
    assert_has(played.out.lines().last().unwrap(), &["100,000 steps, cost 70000."]);
}

#[test]
fn every_command_prints_every_digit() {
    let (one, two) = ("999999999999.000000000000001", "1999999999998.000000000000002");
    let scratch = Scratch::new();
    let (model, saved) = (scratch.write("dear.cw", stamping("t; t", one)), scratch.path("controller.json"));
    let solved = cellwright(&["solve", &model, "--optimize", "cost", "-o", &saved]).exits(0).out;
    assert_has(
        &solved,
        &[&format!("{two} (proved"), &format!("2 steps, cost {two}"), &format!("t  cost {one}")],
    );
    let json = cellwright(&["solve", &model, "--optimize", "cost", "--json"]).exits(0).out;
    assert_has(&json, &[&format!(r#""worst_case":{two},"#), &format!(r#""task_cost":{one},"#)]);
    assert_has(&cellwright(&["simulate", "--controller", &saved]).exits(0).out, &[one, two]);
    let ran = Finished::of(command(&["run", "--json", "--controller", &saved]), r#"{"option": 0}"#).exits(0);
    assert_has(&ran.out, &[&format!(r#""cost":{one},"#)]);
    assert_has(&cellwright(&["bid", &model, "--facility", &model]).exits(0).out, &[two]);
}

#[test]
fn a_bid_against_an_unproved_bound_is_only_the_best_so_far() {
    let scratch = Scratch::new();
    let recipe = scratch.write("recipe.cw", "task t  recipe r { t }");
    let small = scratch.write("small.cw", "action work { cost 5 }  resource bench { work* }  map t { work }");
    // It can finish for 4, which takes more states to see than the limit allows.
    let big = scratch.write(
        "big.cw",
        "sort N = 0..40  fluent at(N)  fluent done  initially at(0)
         action quick { add done  cost 9 }  action finish { pre at(40)  add done  cost 0 }
         action creep(n: N, m: N) { pre at(n) and m = n + 1  del at(n)  add at(m)  cost 0.1 }
         resource cell { (quick | finish | creep(_, _))* }  map t { any*; test done }",
    );
    let bid =
        |flags: &[&str]| cellwright(&[&["bid", &recipe, "-f", &big, "-f", &small], flags].concat()).exits(0);
    assert_has(&bid(&[]).out, &["cost 4, 1 step (best)"]);
    let stopped = bid(&["--max-states", "10", "-o", &scratch.path("bids.csv")]);
    assert_has(&stopped.out, &["at most cost 9", "cost 5, 1 step (best so far)"]);
    assert_has(&scratch.read("bids.csv"), &["realizable,best so far,5,"]);
    let cell = &bid(&["--max-states", "10", "--json"]).json()["cells"][0][1];
    assert_eq!((cell["best"].as_bool(), cell["best_so_far"].as_bool()), (Some(false), Some(true)));
}

#[test]
fn a_reply_that_jams_the_recipe_does_not_lower_a_bid() {
    let scratch = Scratch::new();
    let recipe = scratch.write(
        "recipe.cw",
        "observed fluent good  task start  task wait  task finish { pre good }
         recipe r { start; wait*; finish }",
    );
    let shop = |name, own| scratch.write(name, format!("{own}  map wait {{ skip }}  map finish {{ skip }}"));
    let hasty = shop(
        "a.cw",
        "fluent jammed  action hasty { add jammed  cost 1 }  action careful { cost 5 }
         resource m { (hasty | careful)* }  map start { hasty | careful }  map good = not jammed",
    );
    let steady = shop(
        "b.cw",
        "action careful { cost 3 }  resource m { careful* }  map start { careful }  map good = true",
    );
    let table = cellwright(&["bid", &recipe, "-f", &hasty, "-f", &steady, "--json"]).exits(0).json();
    for (column, cost, best) in [(0, 5, false), (1, 3, true)] {
        let bid = &table["cells"][0][column];
        assert_eq!(bid["cost"], json!({"worst_case": cost, "optimal": true}));
        assert_eq!(json!([bid["can_finish"], bid["best"], bid["best_so_far"]]), json!([true, best, false]));
    }
}
