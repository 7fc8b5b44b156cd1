//! Solves a small model, saves its controller, and runs that on a plant's own tags.
//!
//! Run it with `cargo run -p cellwright-engine --example mill`.

use cellwright_engine::report::{Call, Objective};
use cellwright_engine::{Budget, Controller, Source, check};
use std::error::Error;

const MODEL: &str = "
    sort Part
    recipe fluent ordered(Part)
    task make(p: Part) { pre not ordered(p)  add ordered(p) }
    task ship(p: Part) { pre ordered(p)  del ordered(p) }
    recipe forever { (pick p { make(p); ship(p) })* }

    fluent holds(Resource, Part)
    action cut(p: Part, r: Resource)   { pre not holds(r, _)  add holds(r, p)  cost 3 }
    action eject(p: Part, r: Resource) { pre holds(r, p)  del holds(r, p) }
    resource mill { (cut(_, self) | eject(_, self))* }

    map make(p) { cut(p, _) }
    map ship(p) { eject(p, _) }
";

fn main() -> Result<(), Box<dyn Error>> {
    let checked = check(&[Source::new("mill.cw", MODEL)], None);
    for diagnostic in &checked.diagnostics {
        eprintln!("line {}: {}", diagnostic.location.line, diagnostic.message);
    }
    let model = checked.model.ok_or("the model has errors")?;

    let solution =
        model.solve(Some(Objective::TaskCost), Budget::default()).map_err(|error| error.message)?;
    println!("verdict: {:?}", solution.report().verdict);
    let saved = solution.controller().ok_or("there is no controller")?.to_json();

    // From here on, neither the model nor the solver is needed.
    let controller = Controller::from_json(&saved)?;
    let mut execution = controller.start();
    for (task, tag) in [("make", "E200-01"), ("ship", "E200-02"), ("ship", "E200-01"), ("make", "E200-02")] {
        let task = Call::new(task, [tag]);
        match execution.request(std::slice::from_ref(&task), None) {
            Ok(turn) => turn.steps.concat().iter().for_each(|action| println!("{task}: {action}")),
            Err(refusal) => println!("refused: {refusal}"),
        }
    }
    Ok(())
}
