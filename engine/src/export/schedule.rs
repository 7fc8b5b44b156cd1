//! A schedule as a table.

use super::csv::{header, text, yes_or_no};
use crate::report::{Call, Chart};

impl Chart {
    /// The schedule as CSV, with a line for each bar. No field can start a formula in a spreadsheet.
    pub fn to_csv(&self) -> String {
        let mut csv = header("step,turn,task,part,resource,action,start,end,critical,waits_for");
        for bar in &self.bars {
            let tasks = self.tasks(bar.turn);
            let names = [&tasks, &self.parts[bar.part], &self.resources[bar.resource].name, &bar.label];
            let waits = self.steps[bar.step].waits.iter().map(|wait| (wait.step + 1).to_string());
            csv += &format!(
                "{},{},{},{},{},{},{}\r\n",
                bar.step + 1,
                bar.turn + 1,
                names.map(|name| text(name)).join(","),
                bar.start,
                bar.end,
                yes_or_no(bar.is_critical),
                waits.collect::<Vec<_>>().join(" and "),
            );
        }
        csv
    }

    pub(super) fn tasks(&self, turn: usize) -> String {
        self.turns[turn].iter().map(Call::to_string).collect::<Vec<_>>().join(" ||| ")
    }
}
