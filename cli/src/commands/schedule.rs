//! `--schedule FILE`, for the commands that have a play.

use crate::args::Charted;
use crate::console::write_json;
use crate::context::{Context, Outcome};
use crate::input::has_extension;
use crate::save;
use cellwright_engine::report::Chart;
use std::path::Path;

impl Charted {
    pub fn check_target(&self, context: &mut Context) -> Outcome<()> {
        save::check_target(context, self.schedule.as_deref(), save::SCHEDULE_FORMATS)
    }

    /// The file that was written, if one was wanted and there is a chart.
    pub fn save(&self, context: &mut Context, chart: Option<&Chart>) -> Outcome<Option<&Path>> {
        let Some((path, chart)) = self.schedule.as_deref().zip(chart) else { return Ok(None) };
        save::keep(context, path, |file| match path {
            _ if has_extension(path, "svg") => file.write_all(chart.to_svg(self.lanes.into()).as_bytes()),
            _ if has_extension(path, "csv") => file.write_all(chart.to_csv().as_bytes()),
            _ => write_json(&mut *file, chart).and_then(|()| writeln!(file)),
        })?;
        Ok(Some(path))
    }

    /// Says why a file that was wanted is not there.
    pub fn excuse(&self, context: &mut Context, reason: &str) {
        if let Some(path) = &self.schedule {
            context.note(&format!("`{}` was not written: {reason}.", path.display()));
        }
    }
}

pub const UNTIMED: &str = "only a model with a `duration`, or one solved with --optimize time, has schedules";
