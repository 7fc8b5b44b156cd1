//! The gallery's models are sound, and do what their descriptions say.

use cellwright_engine::report::{Objective, Verdict};
use cellwright_engine::{Budget, Model, Source, check};
use serde_json::Value;

fn read(path: &str) -> Source {
    Source::new(
        path,
        std::fs::read_to_string(format!("{}/../examples/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap(),
    )
}

fn model(sources: &[Source]) -> Model {
    let checked = check(sources, None);
    assert_eq!(checked.diagnostics, []);
    checked.model.unwrap()
}

/// `None` for a refusal.
fn bid(recipe: &str, facility: &str, objective: Objective) -> Option<f64> {
    let files =
        [recipe, "cell/tasks.cw", &format!("{facility}/facility.cw"), &format!("{facility}/mappings.cw")];
    let solution = model(&files.map(read)).solve(Some(objective), Budget::default()).unwrap();
    assert_ne!(solution.report().verdict, Verdict::Unknown);
    serde_json::to_value(solution.report()).unwrap()["worst_case"].as_f64()
}

#[test]
fn no_entry_has_even_a_warning() {
    let gallery: Vec<Value> = serde_json::from_str(&read("gallery.json").text).unwrap();
    assert_eq!(gallery[0]["name"], "cell");
    for entry in gallery {
        let files = entry["files"].as_array().unwrap();
        let sources: Vec<_> = files.iter().map(|file| read(file.as_str().unwrap())).collect();
        let recipes = check(&sources, None).recipes;
        assert!(!recipes.is_empty(), "{entry}");
        for recipe in recipes {
            let checked = check(&sources, Some(&recipe));
            assert_eq!(checked.diagnostics, [], "{recipe}");
            let solution = checked.model.unwrap().solve(None, Budget::default()).unwrap();
            assert_eq!(solution.report().warnings, [], "{recipe}");
        }
    }
}

#[test]
fn the_cell_and_the_workshop_each_win_some_recipes() {
    let bids = |recipe, objective| ["cell", "cell-workshop"].map(|facility| bid(recipe, facility, objective));
    assert_eq!(bids("cell/recipe.cw", Objective::Cost), [Some(45.0), Some(49.0)]);
    assert_eq!(bids("cell-recipes/endless.cw", Objective::TaskCost), [Some(10.0), Some(12.0)]);
    assert_eq!(bids("cell-recipes/no-bit.cw", Objective::Cost), [None, Some(22.0)]);
    assert_eq!(bids("cell-recipes/rivet-first.cw", Objective::Cost), [None, Some(32.0)]);
}

#[test]
fn the_batch_plant_lacks_only_the_pipe() {
    let plant =
        [read("batch-plant/batch-plant.cw"), Source::new("pipe.cw", "initially piped(skid, moulder)")];
    assert_eq!(model(&plant).solve(None, Budget::default()).unwrap().report().verdict, Verdict::Realizable);
}
