//! `simulate`. Each turn is printed and forgotten, so a play of any length takes the same memory.

use super::schedule::UNTIMED;
use super::solve;
use crate::args::{Shared, Simulate};
use crate::context::{Context, Outcome};
use crate::text::{PLAIN, STRONG, Text, count, gantt, play};
use crate::{Status, interrupt, save};
use cellwright_engine::End;
use cellwright_engine::report::{ExactAmount, Turn};

/// A longer play gets no chart in the terminal, since a chart holds all of it.
const MOST_TURNS_CHARTED: u64 = 1000;

pub fn simulate(context: &mut Context, flags: &Shared, arguments: &Simulate) -> Outcome {
    let charted = &arguments.charted;
    charted.check_target(context)?;
    let controller = solve::controller(context, flags, &arguments.played)?;
    let mut simulation = controller.simulate(arguments.seed);
    let is_json = context.is_json;
    let console = context.answer_by_hand();
    if is_json {
        console.literal(r#"{"verdict":"realizable","turns":["#);
    }
    let mut totals = Totals::default();
    interrupt::polled(|| {
        while totals.turns < arguments.turns as u64
            && !console.is_closed()
            && !interrupt::was_pressed()
            && let Some(turn) = simulation.next()
        {
            totals.add(&turn);
            if is_json {
                console.literal(if totals.turns > 1 { "," } else { "" });
                console.json(&turn);
            } else {
                let mut text = Text::default();
                play::turn(&mut text, &format!("{:>3}. ", totals.turns), &turn);
                console.print(&text);
            }
        }
    });
    let is_chart_shown = !is_json && totals.turns <= MOST_TURNS_CHARTED;
    let is_wanted = (is_chart_shown || charted.schedule.is_some()) && !interrupt::was_pressed();
    let chart = is_wanted.then(|| controller.chart(arguments.seed, totals.turns as usize)).flatten();
    let saved = charted.save(context, chart.as_ref());
    if !controller.is_timed() {
        charted.excuse(context, UNTIMED);
    }
    let diagnostics = context.diagnostics().to_vec();
    let console = context.answer_by_hand();
    if is_json {
        console.literal(r#"],"end":"#);
        console.json(&simulation.end());
        if let Some(time) = simulation.time() {
            let twin = if time.is_long() { format!(r#","exact_time":"{time}""#) } else { String::new() };
            console.literal(&format!(r#","time":{time}{twin}"#));
        }
        console.literal(r#","diagnostics":"#);
        console.json(&diagnostics);
        console.literal("}\n");
    } else {
        let mut text = Text::default();
        if let Some(chart) = chart.filter(|_| is_chart_shown) {
            gantt::chart(&mut text, "Schedule", &chart, charted.lanes.into());
        }
        totals.summary(&mut text, simulation.end(), simulation.time());
        saved.iter().flatten().for_each(|path| text.line(save::saved_line("schedule", path)));
        console.print(&text);
    }
    saved.map(|_| Status::Yes)
}

#[derive(Default)]
struct Totals {
    turns: u64,
    steps: u64,
    cost: ExactAmount,
}

impl Totals {
    fn add(&mut self, turn: &Turn) {
        self.turns += 1;
        self.steps += turn.steps.len() as u64;
        self.cost = self.cost + turn.exact_cost();
    }

    fn summary(&self, text: &mut Text, end: End, time: Option<ExactAmount>) {
        let (word, meaning) = match end {
            End::Finished => ("finished", ""),
            End::Stuck => ("stuck", " The recipe is unfinished, and none of its tasks is possible."),
            _ => ("cut", " The customer could go on; --turns N plays more."),
        };
        let (turns, steps, cost) = (count(self.turns, "turn"), count(self.steps, "step"), self.cost);
        let time = time.map(|time| format!(", time {time}")).unwrap_or_default();
        text.blank();
        text.styled(&[
            (STRONG, word),
            (PLAIN, &format!(" after {turns}: {steps}, cost {cost}{time}.{meaning}")),
        ]);
    }
}
