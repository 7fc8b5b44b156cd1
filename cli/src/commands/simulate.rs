//! `simulate`. Each turn is printed and forgotten, so a play of any length takes the same memory.

use super::solve;
use crate::args::{Shared, Simulate};
use crate::context::{Context, Outcome};
use crate::text::{PLAIN, STRONG, Text, count, play};
use crate::{Status, interrupt};
use cellwright_engine::End;
use cellwright_engine::report::{ExactAmount, Turn};

pub fn simulate(context: &mut Context, flags: &Shared, arguments: &Simulate) -> Outcome {
    let mut simulation = solve::controller(context, flags, &arguments.played)?.simulate(arguments.seed);
    let (is_json, diagnostics) = (context.is_json, context.diagnostics().to_vec());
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
    if is_json {
        console.literal(r#"],"end":"#);
        console.json(&simulation.end());
        console.literal(r#","diagnostics":"#);
        console.json(&diagnostics);
        console.literal("}\n");
    } else {
        console.print(&totals.summary(simulation.end()));
    }
    Ok(Status::Yes)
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

    fn summary(&self, end: End) -> Text {
        let (word, meaning) = match end {
            End::Finished => ("finished", ""),
            End::Stuck => ("stuck", " The recipe is unfinished, and none of its tasks is possible."),
            _ => ("cut", " The customer could go on; --turns N plays more."),
        };
        let (turns, steps, cost) = (count(self.turns, "turn"), count(self.steps, "step"), self.cost);
        let mut text = Text::default();
        text.blank();
        text.styled(&[(STRONG, word), (PLAIN, &format!(" after {turns}: {steps}, cost {cost}.{meaning}"))]);
        text
    }
}
