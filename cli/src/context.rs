//! What every command shares: the files read so far, the diagnostics, and the one JSON object.

use crate::args::Shared;
use crate::console::Console;
use crate::text::{Text, snippet};
use crate::{Status, input, interrupt};
use cellwright_engine::{Diagnostic, Model, Severity, Source, check};
use serde::Serialize;
use std::path::PathBuf;

/// `Err` ends a command early, its reasons already reported.
pub type Outcome<T = Status> = Result<T, Status>;

pub struct Context {
    pub console: Console,
    pub is_json: bool,
    pub sources: Vec<Source>,
    diagnostics: Vec<Diagnostic>,
    has_answered: bool,
}

#[derive(Serialize)]
struct Answer<'a, T> {
    #[serde(flatten)]
    body: T,
    diagnostics: &'a [Diagnostic],
}

impl Context {
    pub fn new(is_json: bool) -> Self {
        Self {
            console: Console::new(),
            is_json,
            sources: Vec::new(),
            diagnostics: Vec::new(),
            has_answered: false,
        }
    }

    /// Keeps a diagnostic for the JSON object.
    pub fn record(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Shows a diagnostic on standard error, and keeps it.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let mut text = Text::default();
        snippet::diagnostic(&mut text, &diagnostic, &self.sources);
        text.blank();
        self.console.warn(&text);
        self.record(diagnostic);
    }

    /// Reports an error that ends the command.
    pub fn fail(&mut self, error: Diagnostic) -> Status {
        self.report(error);
        Status::Wrong
    }

    /// Says something on standard error that is neither a result nor a diagnostic.
    pub fn note(&mut self, note: &str) {
        let mut text = Text::default();
        text.line(note);
        self.console.warn(&text);
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Reads and checks a model, and reports what is wrong with it.
    pub fn load(&mut self, paths: &[PathBuf], recipe: Option<&str>) -> Outcome<Model> {
        self.sources = input::read_model(paths).map_err(|errors| {
            errors.into_iter().for_each(|error| self.report(error));
            Status::Wrong
        })?;
        let checked = check(&self.sources, recipe);
        checked.diagnostics.into_iter().for_each(|diagnostic| self.report(diagnostic));
        checked.model.ok_or(Status::Wrong)
    }

    /// The model that a command is to solve.
    pub fn load_with(&mut self, paths: &[PathBuf], flags: &Shared) -> Outcome<Model> {
        let model = self.load(paths, flags.recipe.as_deref())?;
        Ok(match flags.faults {
            Some(allowed) => model.with_faults(allowed.into()),
            None => model,
        })
    }

    /// Prints the command's result: `body` with the diagnostics if JSON is wanted, or else what `write` writes.
    pub fn answer(&mut self, body: impl Serialize, write: impl FnOnce(&mut Text, &[Source])) {
        self.has_answered = true;
        if self.is_json {
            self.console.json_line(&Answer { body, diagnostics: &self.diagnostics });
        } else {
            let mut text = Text::default();
            write(&mut text, &self.sources);
            self.console.print(&text);
        }
    }

    /// For a command that prints its answer piece by piece.
    pub fn answer_by_hand(&mut self) -> &mut Console {
        self.has_answered = true;
        &mut self.console
    }

    pub fn finish(mut self, outcome: Outcome) -> Status {
        if !self.has_answered {
            self.answer(serde_json::Map::new(), |_, _| {});
        }
        self.console.flush();
        if let Some(error) = self.console.failure() {
            let message = format!("cannot write to standard output: {}", input::describe(error));
            return self.fail(Diagnostic::in_file("", message));
        }
        match outcome {
            _ if interrupt::was_pressed() => Status::Interrupted,
            Ok(status) | Err(status) => status,
        }
    }
}
