//! `cargo xtask`: the project's own commands. Each installs what it lacks.

mod bench;
mod checks;
mod package;
mod serve;
mod setup;
mod shell;
mod site;

use anyhow::{Result, bail};
use pico_args::Arguments;
use std::process::ExitCode;

const HELP: &str = "\
Usage: cargo xtask COMMAND

  serve [--port N] [--no-open]   Build the quick site and serve it on loopback
  test [rust | web]              Run every check and test, or one half of them
  package                        Only check that the packaged crates work outside the checkout
  dist [--quick]                 Write the site to dist/; the quick one is too large to publish
  bench [OPTIONS]                Measure the standard jobs against their budgets

Options of bench:
  --only TEXT        Run the jobs whose names contain TEXT
  --outside FOLDER   Also solve each model in FOLDER, against a budget of 0.3 s
  --family NAME      Run one generated model: line, no-tool, one-way, stream, orders, choices, fitted,
                     nests, robots, dials, history, spares, shop, flexible-shop or no-buffers
  --size N           Its size: for a shop, the jobs
  --machines N       A shop's machines, by default as many as its jobs
  --seed N           Its seed, by default 1
  --print            Print that model instead of solving it
  --no-browser       Leave out the browser's worker and the page
  --binary PATH      Measure this cellwright instead of building one

Missing tools are installed under CELLWRIGHT_CACHE, by default ~/.cache/cellwright.
";

fn main() -> ExitCode {
    match dispatch(Arguments::from_env()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn dispatch(mut args: Arguments) -> Result<()> {
    if args.contains(["-h", "--help"]) {
        print!("{HELP}");
        return Ok(());
    }
    match args.subcommand()?.as_deref() {
        Some("serve") => {
            let port = args.opt_value_from_str("--port")?;
            let open = !args.contains("--no-open");
            reject_rest(args)?;
            serve::serve(&site::build_quickly()?, port, open)
        }
        Some("test") => {
            let half = args.opt_free_from_str()?;
            reject_rest(args)?;
            checks::run(half)
        }
        Some("package") => {
            reject_rest(args)?;
            package::prove()
        }
        Some("dist") => {
            let build = if args.contains("--quick") { site::build_quickly } else { site::build };
            reject_rest(args)?;
            println!("The site is in {}", build()?.display());
            Ok(())
        }
        Some("bench") => {
            let options = bench::Options::parse(&mut args)?;
            reject_rest(args)?;
            bench::run(&options)
        }
        Some(other) => bail!("there is no command `{other}`\n\n{HELP}"),
        None => bail!("name a command\n\n{HELP}"),
    }
}

fn reject_rest(args: Arguments) -> Result<()> {
    match args.finish().first() {
        Some(extra) => bail!("unexpected argument `{}`\n\n{HELP}", extra.to_string_lossy()),
        None => Ok(()),
    }
}
