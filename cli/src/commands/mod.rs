//! One function for each command.

mod analyse;
mod bid;
mod run;
mod schedule;
mod set_up;
mod simulate;
mod solve;

use crate::Status;
use crate::args::{Arguments, Command};
use crate::context::Context;

pub fn run(Arguments { command, shared }: Arguments) -> Status {
    let mut context = Context::new(shared.json);
    let outcome = match &command {
        Command::Check(files) => analyse::check(&mut context, &shared, files),
        Command::Solve(arguments) => solve::solve(&mut context, &shared, arguments),
        Command::Verify(files) => analyse::verify(&mut context, &shared, files),
        Command::Arena(arguments) => analyse::arena(&mut context, &shared, arguments),
        Command::Simulate(arguments) => simulate::simulate(&mut context, &shared, arguments),
        Command::Run(arguments) => run::run(&mut context, &shared, arguments),
        Command::Bid(arguments) => bid::bid(&mut context, &shared, arguments),
        Command::New { folder } => set_up::new(&mut context, folder),
        Command::Completions { shell } => set_up::completions(&mut context, *shell),
    };
    context.finish(outcome)
}

/// Leaves a large result for the system to free: the process is about to end, and that is far quicker.
fn keep_until_exit<T>(result: T) -> &'static T {
    Box::leak(Box::new(result))
}
