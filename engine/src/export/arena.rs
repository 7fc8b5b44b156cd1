//! The finite arena as JSON, DOT and SVG.

use super::drawing::{self, Drawing, Edge, MOST_NODES, Node};
use crate::budget::Hook;
use crate::meter::Halt;
use crate::report::{ArenaEdge, ArenaState, Call, LimitKind, LimitReached};
use crate::{Arena, Budget, Flow, Limits, Progress};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// A node shows this many facts. Its tooltip has them all.
const MOST_FACTS: usize = 6;

/// As much of an arena as can be saved or drawn within a budget, once. [`Arena::within`] makes it.
pub struct ArenaExcerpt<'a> {
    arena: &'a Arena,
    hook: Rc<RefCell<Hook>>,
    most_megabytes: usize,
    halt: Cell<Option<Halt>>,
    shown: Cell<usize>,
}

impl Arena {
    /// The arena in Graphviz's DOT language. A large one is cut, and the drawing says by how much.
    pub fn to_dot(&self) -> String {
        self.whole().to_dot()
    }

    /// The arena as an SVG picture. A large one is cut, and the picture says by how much.
    pub fn to_svg(&self) -> String {
        self.whole().to_svg()
    }

    /// The arena for saving or drawing, cut where the budget's hook says so or its JSON would outgrow the
    /// budget's memory. It always has the first state.
    pub fn within(&self, budget: Budget) -> ArenaExcerpt<'_> {
        let hook = Rc::new(RefCell::new(budget.hook.unwrap_or_else(|| Box::new(|_| Flow::Continue))));
        let shared = Rc::clone(&hook);
        let halt = Cell::new(self.decide(move |progress| shared.borrow_mut()(progress)).err());
        ArenaExcerpt {
            arena: self,
            hook,
            most_megabytes: budget.limits.max_memory_mb,
            halt,
            shown: Cell::new(0),
        }
    }

    fn whole(&self) -> ArenaExcerpt<'_> {
        self.within(Budget::new(Limits { max_memory_mb: usize::MAX, ..Limits::default() }))
    }
}

/// The versioned JSON form. States are made one at a time, so a writer can stream a large arena.
impl Serialize for Arena {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.whole().serialize(serializer)
    }
}

/// The same form. What says that it was cut comes last, since that is when it is known.
impl Serialize for ArenaExcerpt<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("format", "cellwright-arena")?;
        fields.serialize_entry("version", &1)?;
        fields.serialize_entry("states", &States(self))?;
        let (report, cut) = (self.arena.report(), self.limit());
        fields.serialize_entry("complete", &(report.complete && cut.is_none()))?;
        if let Some(limit) = report.limit.as_ref().or(cut.as_ref()) {
            fields.serialize_entry("limit", limit)?;
        }
        if cut.is_some() {
            fields.serialize_entry("omitted_states", &(report.states - self.shown()))?;
        }
        fields.end()
    }
}

struct States<'a>(&'a ArenaExcerpt<'a>);

impl Serialize for States<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.states())
    }
}

/// About the length of a state's JSON.
fn bytes(state: &ArenaState) -> u64 {
    let call = |call: &Call| 22 + call.name.len() + call.args.iter().map(|arg| 3 + arg.len()).sum::<usize>();
    let pair = |(one, other): &(String, String)| 8 + one.len() + other.len();
    let edge = |edge: &ArenaEdge| {
        38 + edge.step.iter().flatten().map(call).chain(edge.renaming.iter().map(pair)).sum::<usize>()
    };
    let facts = state.recipe_facts.iter().chain(&state.facility_facts).map(call);
    let programs = state.pending.iter().chain([&state.recipe]).map(String::len);
    let parts =
        facts.chain(programs).chain(state.resources.iter().map(pair)).chain(state.edges.iter().map(edge));
    180 + parts.sum::<usize>() as u64
}

impl ArenaExcerpt<'_> {
    /// As [`Arena::to_dot`].
    pub fn to_dot(&self) -> String {
        self.drawing().to_dot()
    }

    /// As [`Arena::to_svg`].
    pub fn to_svg(&self) -> String {
        self.drawing().to_svg()
    }

    /// How many states have been saved or drawn.
    pub fn shown(&self) -> usize {
        self.shown.get()
    }

    /// The limit that cut them short, if one did.
    pub fn limit(&self) -> Option<LimitReached> {
        let (kind, flag, message) = match self.halt.get()? {
            Halt::Timeout => (LimitKind::Timeout, Some("--timeout"), "ran out of time".to_owned()),
            Halt::Memory => {
                let message = format!("reached its limit of {} MB", self.most_megabytes);
                (LimitKind::Memory, Some("--max-memory"), message)
            }
            _ => (LimitKind::Cancelled, None, "was stopped".to_owned()),
        };
        Some(LimitReached { kind, message: format!("The output {message}."), flag: flag.map(str::to_owned) })
    }

    fn states(&self) -> impl Iterator<Item = ArenaState> {
        let mut room = (self.most_megabytes as u64).saturating_mul(1 << 20);
        (0..).map_while(move |id| {
            let state = self.arena.state_as_known(id)?;
            room = room.saturating_sub(bytes(&state));
            let halt = match self.hook.borrow_mut()(Progress { states: id.into(), ..Progress::default() }) {
                Flow::Cancel => Some(Halt::Cancelled),
                Flow::Timeout => Some(Halt::Timeout),
                Flow::Continue => (room == 0).then_some(Halt::Memory),
            };
            if id > 0 && halt.is_some() {
                self.halt.set(self.halt.get().or(halt));
                return None;
            }
            self.shown.set(id as usize + 1);
            Some(state)
        })
    }

    fn drawing(&self) -> Drawing {
        let report = self.arena.report();
        let states: Vec<ArenaState> = self.states().take(MOST_NODES).collect();
        let edges = states.iter().flat_map(|state| state.edges.iter().map(|taken| edge(state, taken)));
        let mut drawing = Drawing::of_arena(states.iter().map(node).collect(), edges, report.complete);
        drawing.count("States", drawing.nodes.len(), report.states);
        drawing.count("Edges", drawing.edges.len(), report.edges);
        drawing.notes.extend(self.limit().map(|limit| limit.message));
        drawing
    }
}

fn node(state: &ArenaState) -> Node {
    let facts: Vec<String> =
        state.recipe_facts.iter().chain(&state.facility_facts).map(Call::to_string).collect();
    let mut label = vec![drawing::heading(state.id, state.won, state.rank)];
    label.extend(facts.iter().take(MOST_FACTS).cloned());
    if facts.len() > MOST_FACTS {
        label.push(format!("… and {} more", facts.len() - MOST_FACTS));
    }
    let mut tooltip = vec![format!("recipe: {}", state.recipe)];
    tooltip.extend(state.pending.iter().map(|pending| format!("pending: {pending}")));
    tooltip.extend(state.resources.iter().map(|(resource, program)| format!("{resource}: {program}")));
    tooltip.extend(facts);
    let (label, tooltip) = (drawing::label(label), tooltip.join("\n"));
    Node { label, tooltip, turn: state.turn, won: state.won, is_final: false, has_more: !state.expanded }
}

fn edge(from: &ArenaState, edge: &ArenaEdge) -> Edge {
    let step = match edge.step.as_deref() {
        None => vec!["hand back".to_owned()],
        Some([]) => vec!["wait".to_owned()],
        Some(calls) => calls.iter().map(Call::to_string).collect(),
    };
    let label = drawing::label(step.into_iter().chain(drawing::renaming_lines(&edge.renaming)));
    Edge { from: from.id as usize, to: edge.to as usize, label, is_bold: false }
}
