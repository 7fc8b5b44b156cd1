//! All that the naive solver says of a model.

use super::OBJECTIVES;
use crate::naive::ast::UNIT;
use crate::naive::time::Timing;
use crate::naive::{Arena, GaveUp, Guarantee, Rules};
use cellwright_engine::report::Amount;
use serde_json::{Value, json};

#[derive(Debug)]
pub struct Answers {
    pub realizable: bool,
    pub stuck_free: bool,
    pub can_finish: bool,
    /// Whether the controller may ever hold back a step.
    pub dispatches: bool,
    pub has_plant: bool,
    /// In the order of `OBJECTIVES`, in thousandths. Empty unless the recipe is realizable.
    pub optima: Vec<Option<i64>>,
    /// The optimum for time, if the recipe is realizable, the model has durations, and the allowance lasted.
    pub time: Option<Option<i64>>,
    pub properties: Vec<(String, bool)>,
}

impl Answers {
    pub fn of(rules: &Rules) -> Result<Self, GaveUp> {
        let arena = Arena::build(rules)?;
        let realizable = arena.game.wins(Guarantee::Realizable);
        let objectives = OBJECTIVES.iter().filter(|_| realizable);
        let properties = rules.model.properties.iter();
        Ok(Self {
            realizable,
            stuck_free: arena.game.wins(Guarantee::StuckFree),
            can_finish: arena.game.wins(Guarantee::CanFinish),
            dispatches: arena.game.nodes.iter().any(|node| node.releases.len() > 1),
            has_plant: rules.model.has_plant(),
            optima: objectives.map(|&(_, objective)| arena.game.optimum(objective)).collect(),
            time: (realizable && rules.model.has_durations)
                .then(|| Timing::new(rules).optimum(&arena).ok())
                .flatten(),
            properties: properties
                .map(|(name, formula)| (name.clone(), arena.satisfies(rules, formula)))
                .collect(),
        })
    }

    /// As an `// expect:` line has them.
    pub fn to_json(&self) -> Value {
        let mut all = json!({ "verdict": if self.realizable { "realizable" } else { "unrealizable" } });
        if self.realizable {
            (all["stuck_free"], all["can_finish"]) = (self.stuck_free.into(), self.can_finish.into());
        }
        let totals = OBJECTIVES.iter().map(|(name, _)| *name).zip(&self.optima);
        for (name, optimum) in totals.chain(self.time.iter().map(|time| ("time", time))) {
            all[name] = json!(optimum.map(|thousandths| Amount(thousandths as f64 / UNIT as f64)));
        }
        if !self.properties.is_empty() {
            all["properties"] = self.properties.iter().cloned().collect();
        }
        all
    }
}
