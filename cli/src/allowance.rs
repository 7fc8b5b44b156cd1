//! What the output may take. It has an allowance of its own, since a search that was stopped has used up its.

use crate::args::Shared;
use cellwright_engine::report::{Call, LimitKind, Plan, Turn};
use cellwright_engine::{Budget, Controller, Flow, Limits};
use serde::Serialize;
use std::time::{Duration, Instant};

const LEAST_TIME: Duration = Duration::from_secs(1);
const LEAST_MEGABYTES: usize = 16;
/// A plan of this many replies is always laid out.
const LEAST_REPLIES: usize = 300;
/// Laying a plan out and printing it takes about this many times as long as laying it out.
const PRINTING: u32 = 5;
/// What a call and each of its arguments take in memory beside their text, in a plan and again in its lines.
const BYTES_PER_CALL: usize = 500;
const BYTES_PER_ARGUMENT: usize = 60;

/// Only a limit that the user has set binds the output.
#[derive(Clone, Copy)]
pub struct Allowance {
    started: Instant,
    time: Duration,
    megabytes: usize,
}

/// A limit that cut a plan, in the form of the engine's `LimitReached`.
#[derive(Serialize)]
pub struct Cut {
    kind: LimitKind,
    pub message: String,
    pub flag: &'static str,
}

impl Allowance {
    /// Its time starts now.
    pub fn new(flags: &Shared) -> Self {
        Self {
            started: Instant::now(),
            time: flags.timeout.map_or(Duration::MAX, |timeout| timeout.max(LEAST_TIME)),
            megabytes: flags.max_memory.map_or(usize::MAX, |megabytes| megabytes.max(LEAST_MEGABYTES)),
        }
    }

    pub fn budget(self) -> Budget {
        let mut limits = Limits::default();
        limits.max_memory_mb = self.megabytes;
        let flow = move |_| if self.started.elapsed() > self.time { Flow::Timeout } else { Flow::Continue };
        Budget::new(limits).with_hook(flow)
    }

    /// A plan of up to `wanted` replies. It is doubled for as long as the next is expected to fit.
    pub fn plan(self, controller: &Controller, wanted: usize) -> (Plan, Option<Cut>) {
        let is_bound = self.time < Duration::MAX || self.megabytes < usize::MAX;
        let mut replies = if is_bound { wanted.min(LEAST_REPLIES) } else { wanted };
        loop {
            let begun = Instant::now();
            let plan = controller.plan(replies);
            let more = wanted.min(plan.total).min(replies.saturating_mul(2));
            if more <= replies {
                return (plan, None);
            }
            let factor = more as f64 / replies as f64;
            let (kind, flag, what) = if bytes(&plan) as f64 * factor > self.megabytes as f64 * 1_048_576.0 {
                (LimitKind::Memory, "--max-memory", format!("reached its limit of {} MB", self.megabytes))
            } else if self.started.elapsed() + begun.elapsed().mul_f64(factor) * PRINTING > self.time {
                (LimitKind::Timeout, "--timeout", "ran out of time".to_owned())
            } else {
                replies = more;
                continue;
            };
            return (plan, Some(Cut { kind, message: format!("The output {what}."), flag }));
        }
    }
}

fn bytes(plan: &Plan) -> usize {
    let call = |call: &Call| {
        let arguments = call.args.iter().map(|argument| BYTES_PER_ARGUMENT + 2 * argument.len());
        BYTES_PER_CALL + 2 * call.name.len() + arguments.sum::<usize>()
    };
    let turn = |turn: &Turn| {
        let waits = turn.steps.iter().filter(|step| step.is_empty()).count();
        turn.tasks.iter().chain(turn.steps.iter().flatten()).map(call).sum::<usize>() + waits * BYTES_PER_CALL
    };
    let turns = plan
        .sections
        .iter()
        .flat_map(|section| section.turns.iter().chain(section.branches.iter().map(|branch| &branch.turn)));
    turns.map(turn).sum()
}
