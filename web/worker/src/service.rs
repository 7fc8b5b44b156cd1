//! What a worker keeps between requests.

use crate::budgets::for_job;
use cellwright_engine::playground::{Outline, Session};
use cellwright_engine::{Diagnostic, Model, Solution, check};
use cellwright_protocol::Job;
use serde::Serialize;

/// JSON, or a sentence for the visitor.
pub type Reply = Result<String, String>;

/// The last job solved. It is solved again if a request names it after the worker was replaced.
pub struct Kept {
    job: Job,
    pub session: Session,
    pub outline: Outline,
    pub verified: bool,
}

#[derive(Default)]
pub struct Service {
    kept: Option<Kept>,
    pub numbers: Vec<i32>,
}

impl Service {
    pub fn solved(&mut self, job: &Job) -> Result<&mut Kept, Box<Diagnostic>> {
        self.solved_by(job, |model| model.solve(job.objective, for_job(job, || {})))
    }

    pub fn solved_by(
        &mut self,
        job: &Job,
        solve: impl FnOnce(&Model) -> Result<Solution, Box<Diagnostic>>,
    ) -> Result<&mut Kept, Box<Diagnostic>> {
        // The old session is freed before the new one grows.
        let kept = match self.kept.take().filter(|kept| kept.job == *job) {
            Some(kept) => kept,
            None => {
                let model = model(job)?;
                let session = Session::of(solve(&model)?);
                Kept { job: job.clone(), session, outline: Outline::of(&model), verified: false }
            }
        };
        Ok(self.kept.insert(kept))
    }

    pub fn session(&mut self, job: &Job) -> Result<&mut Session, String> {
        self.solved(job).map(|kept| &mut kept.session).map_err(sentence)
    }
}

pub fn model(job: &Job) -> Result<Model, Box<Diagnostic>> {
    let model = check(&job.files, job.recipe.as_deref()).model;
    model.ok_or_else(|| Box::new(Diagnostic::in_file("", "the model has errors")))
}

pub fn json(value: &impl Serialize) -> Reply {
    serde_json::to_string(value).map_err(|error| error.to_string())
}

pub fn sentence(diagnostic: impl AsRef<Diagnostic>) -> String {
    let Diagnostic { message, hint, .. } = diagnostic.as_ref();
    hint.as_ref().map_or_else(|| message.clone(), |hint| format!("{message}; {hint}"))
}
