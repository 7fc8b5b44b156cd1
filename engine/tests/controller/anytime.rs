//! Answers that are handed over while the search goes on.

use crate::model;
use cellwright_engine::Budget;
use cellwright_engine::report::Objective;
use std::cell::RefCell;
use std::rc::Rc;

#[test]
fn each_better_answer_is_handed_over_whole() {
    let model = model(
        "task t  recipe r { t; t }  action dear { cost 9  duration 9 }  action cheap
         resource m { (dear | cheap)* }  map t { dear | (cheap; cheap) }",
    );
    let mut improvements = 0;
    for objective in [Objective::Time, Objective::Cost, Objective::Steps] {
        let seen = Rc::new(RefCell::new(Vec::new()));
        let log = seen.clone();
        let watched = model.solve_watched(Some(objective), Budget::default(), move |solution| {
            let optimum = solution.report().optimum.as_ref().unwrap();
            assert!(!optimum.optimal && solution.controller().is_some());
            assert_eq!(solution.chart().map(|chart| chart.time), optimum.worst_play.exact_time());
            log.borrow_mut().push((optimum.exact_lower_bound(), optimum.exact_worst_case()));
        });
        let (report, seen) = (watched.unwrap().report().clone(), seen.take());
        assert_eq!(&report, model.solve(Some(objective), Budget::default()).unwrap().report());
        let least = report.optimum.unwrap().exact_worst_case();
        assert!(seen.is_sorted_by(|one, next| one.1 > next.1), "{seen:?}");
        assert!(seen.iter().all(|&(lower, _)| lower <= least));
        assert_eq!(seen.last().unwrap().1, least);
        improvements += seen.len() - 1;
    }
    assert!(improvements > 0);
}
