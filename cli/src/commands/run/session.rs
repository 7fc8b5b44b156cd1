//! One play of `run`, kept in step with its journal.

use super::journal::{Journal, Reader};
use crate::args::{Played, Shared};
use crate::commands::{keep_until_exit, solve};
use crate::context::{Context, Outcome};
use crate::input::{Fallible, error_in};
use crate::text;
use cellwright_engine::report::Turn;
use cellwright_engine::{Controller, Execution, Input, RequestError};
use std::path::Path;

pub struct Session {
    pub controller: &'static Controller,
    execution: Execution<'static>,
    journal: Option<Journal>,
    /// How many inputs came from the journal, if it held a play.
    pub resumed: Option<u64>,
    /// The answer to the last input that was accepted.
    pub last_reply: Option<Turn>,
}

impl Session {
    /// Starts a play, or resumes the one in the journal.
    pub fn begin(
        context: &mut Context,
        flags: &Shared,
        played: &Played,
        journal: Option<&Path>,
    ) -> Outcome<Self> {
        let Some(path) = journal else { return solve::controller(context, flags, played).map(Self::new) };
        let mut reader = Reader::open(path).map_err(|error| context.fail(*error))?;
        let session = match reader.controller().map_err(|error| context.fail(*error))? {
            Some(recorded) => {
                if let Some(message) = mismatch(context, flags, played, &recorded)? {
                    let hint = "give what the play began with, or name a new journal for a new play";
                    return Err(context.fail(*error_in(path, message, Some(hint))));
                }
                Self::new(keep_until_exit(recorded)).resume(reader)
            }
            None => {
                let controller = solve::controller(context, flags, played)?;
                reader
                    .begin(controller)
                    .map(|journal| Self { journal: Some(journal), ..Self::new(controller) })
            }
        };
        session.map_err(|error| context.fail(*error))
    }

    fn new(controller: &'static Controller) -> Self {
        Self { controller, execution: controller.start(), journal: None, resumed: None, last_reply: None }
    }

    fn resume(mut self, mut reader: Reader) -> Fallible<Self> {
        let mut inputs = 0;
        while let Some(input) = reader.next_input()? {
            self.answer(&input)?.map_err(|refusal| reader.damaged(&refusal.to_string()))?;
            inputs += 1;
        }
        Ok(Self { journal: Some(reader.go_on()?), resumed: Some(inputs), ..self })
    }

    pub fn execution(&self) -> &Execution<'static> {
        &self.execution
    }

    /// The reply, or why the input is refused. If it cannot be recorded, the play must end without an answer.
    pub fn answer(&mut self, input: &Input) -> Fallible<Result<Turn, RequestError>> {
        let answer = self.execution.answer(input);
        if let Ok(reply) = &answer {
            self.journal.as_mut().map(|journal| journal.record(input)).transpose()?;
            self.last_reply = Some(reply.clone());
        }
        Ok(answer)
    }
}

/// Why a journal's controller is not the one that the arguments stand for.
fn mismatch(
    context: &mut Context,
    flags: &Shared,
    played: &Played,
    recorded: &Controller,
) -> Outcome<Option<String>> {
    if let Some(path) = &played.controller {
        let is_same =
            solve::saved_controller(context, flags, path, &played.paths)?.to_json() == recorded.to_json();
        return Ok((!is_same).then(|| "this journal holds the play of another controller".to_owned()));
    }
    if context.load_with(&played.paths, flags)?.is_source_of(recorded) != Some(true) {
        return Ok(Some(
            "this journal holds a play of another model, or of another version of it".to_owned(),
        ));
    }
    let other =
        recorded.faults_allowed().filter(|own| flags.faults.is_some_and(|wanted| wanted != own.count));
    Ok(other.map(|own| {
        format!("this journal's controller is proved for {}, which --faults cannot change", text::faults(own))
    }))
}
