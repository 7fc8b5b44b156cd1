//! The `cellwright` command: a thin shell around the engine.

mod allowance;
mod args;
mod commands;
mod console;
mod context;
mod input;
mod interrupt;
mod save;
mod search;
mod text;

use std::process::ExitCode;

/// Deeply nested models recurse, and the main thread's stack is small on some systems.
const STACK_BYTES: usize = 64 << 20;

/// How a command ended. The numbers are the exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Yes = 0,
    No = 1,
    Wrong = 2,
    Unknown = 3,
    Interrupted = 130,
}

fn main() -> ExitCode {
    interrupt::listen();
    let status = match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run) {
        // A bug must not pass for a verdict, so it gets Rust's usual code for a panic.
        Ok(thread) => {
            return thread.join().map_or(ExitCode::from(101), |status| ExitCode::from(status as u8));
        }
        Err(_) => run(),
    };
    ExitCode::from(status as u8)
}

fn run() -> Status {
    match args::parse() {
        Ok(arguments) => commands::run(arguments),
        Err(status) => status,
    }
}
