//! The answers that the engine must give for a model, with the keys of an `// expect:` line.

use crate::report::{Objective, SolveReport, Verdict};
use crate::{Budget, Diagnostic, Model};
use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, Deserialize)]
pub(super) struct Expected {
    verdict: Option<Verdict>,
    stuck_free: Option<bool>,
    can_finish: Option<bool>,
    #[serde(default)]
    pub properties: BTreeMap<String, bool>,
    /// Every other key. `None` is unbounded.
    #[serde(flatten)]
    optima: BTreeMap<ObjectiveName, Option<f64>>,
}

/// The name of an objective, as `--optimize` spells it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
struct ObjectiveName(String);

impl ObjectiveName {
    fn objective(&self) -> Result<Objective, Error> {
        Objective::deserialize(StrDeserializer::new(&self.0))
    }
}

impl TryFrom<String> for ObjectiveName {
    type Error = Error;

    fn try_from(name: String) -> Result<Self, Error> {
        let name = Self(name);
        name.objective().map(|_| name)
    }
}

/// How a model falls short. The texts are whole sentences.
pub(super) enum Shortfall {
    Differs(String),
    Unknown(String),
    Fault(Box<Diagnostic>),
}

impl From<Box<Diagnostic>> for Shortfall {
    fn from(fault: Box<Diagnostic>) -> Self {
        Self::Fault(fault)
    }
}

impl Expected {
    pub fn is_empty(&self) -> bool {
        !self.asks_for_verdict() && self.properties.is_empty() && self.optima.is_empty()
    }

    fn asks_for_verdict(&self) -> bool {
        self.verdict.is_some() || self.stuck_free.is_some() || self.can_finish.is_some()
    }

    pub fn compare(&self, model: &Model, budget: &mut dyn FnMut() -> Budget) -> Result<(), Shortfall> {
        if self.asks_for_verdict() {
            self.compare_verdict(model.solve(None, budget())?.report())?;
        }
        for (name, &wanted) in &self.optima {
            compare_optimum(model.solve(name.objective().ok(), budget())?.report(), &name.0, wanted)?;
        }
        if !self.properties.is_empty() {
            let answers = model.verify(budget())?.answers;
            for (name, &wanted) in &self.properties {
                let Some(answer) = answers.iter().find(|answer| answer.name == *name) else {
                    return Err(Shortfall::Differs(format!("The model has no property named `{name}`.")));
                };
                compare_claim(answer.holds, wanted, &format!("the property `{name}`"), ["fails", "holds"])?;
            }
        }
        Ok(())
    }

    fn compare_verdict(&self, report: &SolveReport) -> Result<(), Shortfall> {
        if self.verdict.is_some_and(|wanted| wanted != report.verdict) {
            return Err(match report.verdict {
                Verdict::Realizable => Shortfall::Differs("The recipe is realizable.".into()),
                Verdict::Unrealizable => Shortfall::Differs("The recipe is unrealizable.".into()),
                Verdict::Unknown => Shortfall::Unknown("The verdict is unknown.".into()),
            });
        }
        let guarantees = [
            (report.stuck_free, self.stuck_free, ["can get stuck", "never gets stuck"]),
            (report.can_finish, self.can_finish, ["can be left with no way to finish", "can always finish"]),
        ];
        guarantees.into_iter().try_for_each(|(found, wanted, verbs)| {
            wanted.map_or(Ok(()), |wanted| compare_claim(found, wanted, "the recipe", verbs))
        })
    }
}

/// `verbs` say that the claim is false, and that it is true.
fn compare_claim(
    found: Option<bool>,
    wanted: bool,
    subject: &str,
    verbs: [&str; 2],
) -> Result<(), Shortfall> {
    match found {
        Some(found) if found == wanted => Ok(()),
        Some(found) => {
            let (initial, rest) = subject.split_at(1);
            Err(Shortfall::Differs(format!(
                "{}{rest} {}.",
                initial.to_uppercase(),
                verbs[usize::from(found)]
            )))
        }
        None => Err(Shortfall::Unknown(format!("It is not known whether {subject} {}.", verbs[1]))),
    }
}

fn compare_optimum(report: &SolveReport, name: &str, wanted: Option<f64>) -> Result<(), Shortfall> {
    let subject = format!("The least worst case for `{name}`");
    let Some(optimum) = report.optimum.as_ref().filter(|optimum| optimum.optimal) else {
        return Err(Shortfall::Unknown(format!("{subject} is not known.")));
    };
    let found = optimum.worst_case.map(|amount| amount.0);
    if found == wanted {
        return Ok(());
    }
    let show = |amount: Option<f64>| amount.map_or("unbounded".to_owned(), |amount| amount.to_string());
    Err(Shortfall::Differs(format!("{subject} is {}, and should be {}.", show(found), show(wanted))))
}
