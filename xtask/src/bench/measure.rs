//! Timing a whole process.

use anyhow::{Context, Result};
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use wait4::Wait4;

const MOST_RUNS: usize = 7;
/// No further run starts after this long.
const PATIENCE: Duration = Duration::from_secs(8);

pub struct Measurement {
    pub time: Duration,
    /// In the program and in the kernel. Other load on the machine changes this far less than `time`.
    pub cpu_time: Duration,
    /// Peak resident memory.
    pub megabytes: f64,
    pub exit_code: Option<i32>,
    pub output: String,
}

/// The run with the median time, with the highest peak of all runs.
pub fn median(command: &mut Command) -> Result<Measurement> {
    let start = Instant::now();
    let mut runs = vec![once(command)?];
    while runs.len() < MOST_RUNS && start.elapsed() < PATIENCE {
        runs.push(once(command)?);
    }
    runs.sort_by_key(|run| run.time);
    let megabytes = runs.iter().map(|run| run.megabytes).fold(0.0, f64::max);
    Ok(Measurement { megabytes, ..runs.swap_remove(runs.len() / 2) })
}

pub fn once(command: &mut Command) -> Result<Measurement> {
    let start = Instant::now();
    let child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut child = child.with_context(|| format!("cannot start {}", command.get_program().display()))?;
    let mut output = String::new();
    child.stdout.take().context("the output is piped")?.read_to_string(&mut output)?;
    let usage = child.wait4()?;
    let megabytes = usage.rusage.maxrss as f64 / (1 << 20) as f64;
    Ok(Measurement {
        time: start.elapsed(),
        cpu_time: usage.rusage.utime + usage.rusage.stime,
        megabytes,
        exit_code: usage.status.code(),
        output,
    })
}
