//! All that the naive solver says of a model.

use super::OBJECTIVES;
use crate::naive::ast::UNIT;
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
    /// In the order of `OBJECTIVES`, in thousandths. Empty unless the recipe is realizable.
    pub optima: Vec<Option<i64>>,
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
            optima: objectives.map(|&(_, objective)| arena.game.optimum(objective)).collect(),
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
        for ((name, _), optimum) in OBJECTIVES.iter().zip(&self.optima) {
            all[name] = json!(optimum.map(|thousandths| Amount(thousandths as f64 / UNIT as f64)));
        }
        if !self.properties.is_empty() {
            all["properties"] = self.properties.iter().cloned().collect();
        }
        all
    }
}
