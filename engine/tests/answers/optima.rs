//! What an objective gives beyond its value.

use super::*;
use cellwright_engine::Limits;

#[test]
fn an_optimum_leaves_the_recipe_its_way_to_finish() {
    let report = solve(&case("rework-loop-must-end"), Some(Objective::TaskCost));
    assert_eq!(report.can_finish, Some(true));
    assert_eq!(report.optimum.unwrap().worst_case.unwrap().0, 9.0);
    assert!(report.warnings.is_empty());
}

#[test]
fn a_stopped_objective_is_never_worse_than_none() {
    let model = files(&["tests/models/limited/two-parts-optimum.cw"]);
    for max_states in [500, 5_000] {
        let controller = |objective| {
            let mut limits = Limits::default();
            limits.max_states = max_states;
            model.solve(objective, Budget::new(limits)).unwrap().report().controller.clone().unwrap()
        };
        let plain = controller(None);
        assert!(controller(Some(Objective::Steps)).steps.unwrap().0 <= plain.steps.unwrap().0);
        assert!(controller(Some(Objective::Cost)).cost.unwrap().0 <= plain.cost.unwrap().0);
        assert!(controller(Some(Objective::TaskSteps)).task_steps.0 <= plain.task_steps.0);
    }
}
