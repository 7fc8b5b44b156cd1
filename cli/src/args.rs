//! The commands and their flags.

use crate::Status;
use crate::context::Context;
use crate::text::Text;
use cellwright_engine::bid::Ranking;
use cellwright_engine::report::{Lanes, Objective};
use cellwright_engine::{Diagnostic, Limits};
use clap::error::ErrorKind;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  cellwright new shop                     Write a small model to start from
  cellwright solve shop                   The verdict, and the process plan
  cellwright solve shop --optimize cost   The cheapest worst case
  cellwright run shop                     Be the customer

Exit codes: 0 yes, 1 no, 2 the model, a file or a flag is wrong, 3 a limit was reached.";

/// Can this facility make that recipe, how, and at what cost?
#[derive(Parser)]
#[command(name = "cellwright", bin_name = "cellwright", version, after_help = EXAMPLES, max_term_width = 110)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args)]
#[command(next_help_heading = "Shared options")]
pub struct Shared {
    /// The recipe to use, where the files hold several
    #[arg(long, global = true, value_name = "NAME")]
    pub recipe: Option<String>,
    /// How many faults and events to allow for, in place of the model's own number
    #[arg(long, global = true, value_name = "N", value_parser = faults, allow_negative_numbers = true)]
    pub faults: Option<u16>,
    /// Print one JSON object (`run` speaks JSON Lines)
    #[arg(long, global = true)]
    pub json: bool,
    /// Give up after storing this many states
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().max_states)]
    pub max_states: usize,
    /// Give up on states with more unnamed objects than this
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().max_objects)]
    pub max_objects: usize,
    #[arg(long, global = true, value_name = "MB", help = memory_help())]
    pub max_memory: Option<usize>,
    /// Give up after searching this long. The output gets as long again
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report errors and warnings, without solving
    #[command(after_help = "Examples:
  cellwright check shop
  cat shop/*.cw | cellwright check - --json")]
    Check(Files),
    /// Give the verdict, then the controller or the reason for refusing
    #[command(after_help = "Examples:
  cellwright solve shop
  cellwright solve shop --optimize cost -o controller.json
  cellwright solve shop -o controller.svg
  cellwright solve shop --optimize time --schedule gantt.svg")]
    Solve(Solve),
    /// Check each `property`
    #[command(after_help = "Examples:
  cellwright verify shop
  cellwright verify shop --json --timeout 10")]
    Verify(Files),
    /// Build the whole finite arena and print its size
    #[command(after_help = "Examples:
  cellwright arena shop
  cellwright arena shop -o arena.svg")]
    Arena(Arena),
    /// Play the controller on real objects against a random customer and plant
    #[command(after_help = "Examples:
  cellwright simulate shop --seed 7
  cellwright simulate shop --turns 10000 --json")]
    Simulate(Simulate),
    /// Play the controller against the customer's moves from standard input
    #[command(after_help = r#"Examples:
  cellwright run shop
  cellwright run --controller controller.json --json --journal play.jsonl

With --json, each line of input is a request, with your own tags for new objects:
  {"tasks": [{"name": "cut", "args": ["RFID-0042"]}]}
After a reply with "awaits": true, it is a report on the plant. {} says that nothing went wrong:
  {"outcomes": ["slips"], "events": [{"name": "breakdown", "args": ["mill"]}]}"#)]
    Run(Run),
    /// Compare what each facility bids for each recipe
    #[command(after_help = "Examples:
  cellwright bid shop/recipe.cw --facility shop
  cellwright bid orders --facility north --facility south --shared tasks.cw -o bids.csv")]
    Bid(Bid),
    /// Write a small model to start from
    #[command(after_help = "Example:
  cellwright new shop")]
    New {
        /// The folder to write to. It is made if need be
        #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
        folder: PathBuf,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Examples:
  cellwright completions bash > ~/.local/share/bash-completion/completions/cellwright
  cellwright completions fish > ~/.config/fish/completions/cellwright.fish")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Files {
    /// A .cw file, a folder of them, or - for standard input
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub files: Files,
    /// Find the controller with the least worst case
    #[arg(long, value_name = "OBJECTIVE")]
    pub optimize: Option<Measure>,
    /// Save the controller: JSON, or a drawing if the name ends in .dot or .svg
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Show at most this many replies in the process plan. With --json, add the plan
    #[arg(long, value_name = "N")]
    pub plan: Option<usize>,
    #[command(flatten)]
    pub charted: Charted,
}

/// What becomes of a play's schedule.
#[derive(Args)]
pub struct Charted {
    /// Save the schedule: JSON, a Gantt chart if the name ends in .svg, or a table if in .csv
    #[arg(long, value_name = "FILE")]
    pub schedule: Option<PathBuf>,
    /// What a Gantt chart has a lane for
    #[arg(long, value_name = "KIND", default_value = "resource")]
    pub lanes: LaneKind,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum LaneKind {
    Resource,
    Part,
}

impl From<LaneKind> for Lanes {
    fn from(kind: LaneKind) -> Self {
        match kind {
            LaneKind::Resource => Self::Resource,
            LaneKind::Part => Self::Part,
        }
    }
}

#[derive(Args)]
pub struct Arena {
    #[command(flatten)]
    pub files: Files,
    /// Save the arena: JSON, or a drawing if the name ends in .dot or .svg
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

/// Where the controller of a play comes from.
#[derive(Args)]
pub struct Played {
    /// A .cw file, a folder of them, or - for standard input
    #[arg(value_name = "PATH", required_unless_present = "controller")]
    pub paths: Vec<PathBuf>,
    /// Play a controller saved by `solve -o`, without solving again
    #[arg(long, value_name = "FILE")]
    pub controller: Option<PathBuf>,
    /// Play the controller with the least worst case
    #[arg(long, value_name = "OBJECTIVE", conflicts_with = "controller")]
    pub optimize: Option<Measure>,
}

#[derive(Args)]
pub struct Simulate {
    #[command(flatten)]
    pub played: Played,
    /// The same seed gives the same play
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Stop after this many moves of the customer
    #[arg(long, value_name = "N", default_value_t = 200)]
    pub turns: usize,
    #[command(flatten)]
    pub charted: Charted,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub played: Played,
    /// Record each accepted line in this file before answering it, and resume from the file if it holds a play
    #[arg(long, value_name = "FILE")]
    pub journal: Option<PathBuf>,
}

#[derive(Args)]
pub struct Bid {
    /// A file with one or more recipes, or a folder of such files
    #[arg(value_name = "RECIPES", required = true)]
    pub recipes: Vec<PathBuf>,
    /// A facility's file or folder. Give it once for each facility
    #[arg(short, long, value_name = "PATH", required = true)]
    pub facility: Vec<PathBuf>,
    /// A file or folder that all facilities share, such as the tasks
    #[arg(short, long, value_name = "PATH")]
    pub shared: Vec<PathBuf>,
    /// Save the table: JSON, or CSV if the name ends in .csv
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// What makes a bid the best
    #[arg(long, value_name = "FIGURE", default_value = "cost")]
    pub rank: Rank,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Rank {
    /// The least cost, then the fewest steps
    Cost,
    /// The shortest lead time, then the least cost
    Time,
}

impl From<Rank> for Ranking {
    fn from(rank: Rank) -> Self {
        match rank {
            Rank::Cost => Self::Cost,
            Rank::Time => Self::Time,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Measure {
    /// Facility steps in a whole play
    Steps,
    /// The cost of all actions in a whole play
    Cost,
    /// Facility steps for one task
    TaskSteps,
    /// The cost of the actions for one task
    TaskCost,
    /// The end of the last step, when steps overlap as far as is safe
    Time,
}

impl From<Measure> for Objective {
    fn from(measure: Measure) -> Self {
        match measure {
            Measure::Steps => Self::Steps,
            Measure::Cost => Self::Cost,
            Measure::TaskSteps => Self::TaskSteps,
            Measure::TaskCost => Self::TaskCost,
            Measure::Time => Self::Time,
        }
    }
}

fn memory_help() -> String {
    let default = Limits::default().max_memory_mb;
    format!(
        "Give up when the search holds this many megabytes. If given, it also bounds the output [default: {default}]"
    )
}

fn faults(text: &str) -> Result<u16, &'static str> {
    text.parse().ok().filter(|&count| count <= 1000).ok_or("give a whole number from 0 to 1000")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds.is_finite() && seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("give a number of seconds, such as 30 or 0.5"),
    }
}

/// The arguments, or how the command ends once help or a mistake has been printed.
pub fn parse() -> Result<Arguments, Status> {
    Arguments::try_parse().map_err(|error| {
        if matches!(error.kind(), ErrorKind::DisplayHelp | ErrorKind::DisplayVersion) {
            // Whoever closed the pipe has read enough.
            let _ = error.print();
            return Status::Yes;
        }
        let message = error.render().to_string();
        let mut text = Text::default();
        message.lines().for_each(|line| text.line(line));
        let mut flags = std::env::args_os().take_while(|argument| argument != "--");
        let mut context = Context::new(flags.any(|argument| argument == "--json"));
        context.console.warn(&text);
        let first_paragraph: Vec<&str> =
            message.lines().map(str::trim).take_while(|line| !line.is_empty()).collect();
        context.record(Diagnostic::in_file("", first_paragraph.join(" ").trim_start_matches("error: ")));
        context.finish(Err(Status::Wrong))
    })
}
