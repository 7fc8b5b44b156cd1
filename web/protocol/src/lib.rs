//! What the page asks of a worker, and what it gets back, both as JSON.
//!
//! A request says everything that its answer depends on, so a worker can be replaced at any time.

use cellwright_engine::bid::{Bid, Ranking};
use cellwright_engine::playground::{Graph, GraphRequest, Outline, PlayRequest, Size};
use cellwright_engine::report::{Chart, ExactAmount, Objective, Plan, SolveReport};
use cellwright_engine::{Diagnostic, Limits, Source};
use serde::{Deserialize, Serialize};

/// How long one search for a bid or an exercise may take.
pub const SEARCH_SECONDS: u32 = 20;

/// A model, and how to solve it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub files: Vec<Source>,
    pub recipe: Option<String>,
    pub objective: Option<Objective>,
    pub limits: Limits,
    /// Where the visitor has stopped the optimiser. The search then ends at the first controller that is as good.
    pub stopped_at: Option<Gap>,
}

/// What is known of an optimum.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gap {
    pub lower: ExactAmount,
    /// `None` if it is unbounded.
    pub upper: Option<ExactAmount>,
}

/// A cell of a row whose best bid is sought.
#[derive(Serialize, Deserialize)]
pub enum Contender {
    Open(Job),
    /// More search would not change it.
    Settled(Box<Bid>),
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Decodes the bytes that come with the request.
    Read {
        name: String,
    },
    Highlight {
        files: Vec<Source>,
        file: usize,
    },
    Complete {
        files: Vec<Source>,
        file: usize,
        offset: u32,
    },
    Hover {
        files: Vec<Source>,
        file: usize,
        offset: u32,
    },
    EncodeLink {
        json: String,
    },
    DecodeLink {
        data: String,
    },
    ParseLesson {
        markdown: String,
    },
    Judge {
        exercise: String,
        start: String,
        files: Vec<Source>,
    },
    IsWholeModel(Vec<Source>),
    Check(Job),
    Solve(Job),
    /// As `Solve`, with a [`Best`] now and then before the answer.
    Optimize(Job),
    Verify(Job),
    /// Answered with the opening bid.
    Bid(Job, Ranking),
    /// Sends a column and its bid whenever that is narrowed down, or no bid when its search starts.
    Contest(Vec<Contender>, Ranking),
    Play {
        job: Job,
        play: PlayRequest,
        watches: Vec<String>,
    },
    /// Answered with the graph's [`Counts`] and a `Diagram` for a canvas of the size `room`.
    Diagram {
        view: ArenaView,
        unfolded: Vec<u32>,
        room: Size,
    },
    /// Answered with the graph's [`Counts`] and its `Groups`, whose states come as packed numbers.
    Groups {
        view: ArenaView,
        room: Size,
    },
    State {
        job: Job,
        id: u32,
    },
    Export {
        view: ArenaView,
        format: Format,
    },
    Controller(Job),
}

/// A part of a model's arena, and the play that it takes its objects' names from.
#[derive(Serialize, Deserialize)]
pub struct ArenaView {
    pub job: Job,
    pub play: PlayRequest,
    pub part: GraphRequest,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Format {
    Svg,
    Dot,
    Json,
}

/// The views on a solved model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    Verdict,
    Schedule,
    Factory,
    Arena,
}

/// What the page shows of the engine's `Lesson`, in Markdown.
#[derive(Deserialize)]
pub struct LessonText {
    pub title: String,
    pub view: Tab,
    pub text: String,
    pub exercise: String,
    pub hint: String,
}

#[derive(Serialize, Deserialize)]
pub struct Checked {
    pub diagnostics: Vec<Diagnostic>,
    pub recipes: Vec<String>,
    /// The job's recipe if the files have it, and otherwise their first.
    pub recipe: Option<String>,
    pub is_valid: bool,
    pub has_durations: bool,
}

/// It comes in a `Result`, whose error is a fault of the model that only the search can meet.
#[derive(Serialize, Deserialize)]
pub struct Solved {
    pub report: SolveReport,
    pub plan: Option<Plan>,
    pub outline: Outline,
}

/// The best controller of an optimiser that is still at work.
#[derive(Serialize, Deserialize)]
pub struct Best {
    pub report: SolveReport,
    pub outline: Outline,
    /// Of its longest play.
    pub chart: Option<Chart>,
}

/// How much of the arena a graph shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Counts {
    pub states: usize,
    pub edges: usize,
    pub known_states: usize,
    pub known_edges: usize,
    /// Whether the known states are the whole arena.
    pub complete: bool,
    /// The first and last round in which a shown state is lost.
    pub lost_rounds: Option<(u32, u32)>,
    /// The least and greatest rank of a shown state that is won.
    pub ranks: Option<(u32, u32)>,
}

impl Counts {
    pub fn of(graph: &Graph) -> Self {
        let range = |rounds: &mut dyn Iterator<Item = u32>| {
            rounds
                .map(|round| (round, round))
                .reduce(|(least, most), (round, _)| (least.min(round), most.max(round)))
        };
        Self {
            states: graph.nodes.len(),
            edges: graph.edges.len(),
            known_states: graph.known_states,
            known_edges: graph.known_edges,
            complete: graph.complete,
            lost_rounds: range(&mut graph.nodes.iter().filter_map(|node| node.lost_in_round)),
            ranks: range(&mut graph.nodes.iter().filter_map(|node| node.rank)),
        }
    }
}
