//! A play against the clock, on which its steps overlap.

use super::{Event, Frame};
use crate::report::{Call, Chart, ExactAmount};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// A play's schedule, tied to its frames.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Clock {
    /// In the names that the frames use.
    pub chart: Chart,
    /// The times at which something starts or ends, in order from 0.
    pub instants: Vec<ExactAmount>,
    /// The frame of each of the chart's steps.
    pub frames: Vec<usize>,
    /// For each frame, the instants at which it starts and at which its changes show. A request lasts for its turn.
    spans: Vec<(usize, usize)>,
}

impl Clock {
    /// `None` unless the chart has just the steps of these frames.
    pub(super) fn new(mut chart: Chart, play: &[Frame]) -> Option<Self> {
        let is_step = |&at: &usize| matches!(play[at].event, Event::Step(_));
        let frames: Vec<_> = (0..play.len()).filter(is_step).collect();
        if frames.len() != chart.steps.len() {
            return None;
        }
        adopt_names(&mut chart, &frames, play);
        let times = chart.steps.iter().flat_map(|step| [step.start, step.end]);
        let instants = times.chain([ExactAmount::default()]).collect::<BTreeSet<_>>().into_iter().collect();
        let mut clock = Self { chart, instants, frames, spans: Vec::new() };
        clock.spans = clock.spans_of(play);
        Some(clock)
    }

    fn spans_of(&self, play: &[Frame]) -> Vec<(usize, usize)> {
        let mut steps =
            self.chart.steps.iter().map(|step| (self.instant(step.start), self.instant(step.end)));
        let (mut spans, mut request) = (Vec::<(usize, usize)>::new(), 0);
        // A chart has no time for the moves between steps, but changes to one fact must keep their order.
        let mut changed: BTreeMap<&Call, usize> = BTreeMap::new();
        for (index, frame) in play.iter().enumerate() {
            let turn = spans.get(request).copied().unwrap_or_default();
            let (start, end) = match frame.event {
                Event::Step(_) => steps.next().unwrap_or_default(),
                Event::Request(_) => {
                    request = index;
                    let next = play[index + 1..].iter().find(|later| later.event != Event::Plant);
                    let has_steps = next.is_some_and(|next| matches!(next.event, Event::Step(_)));
                    let start = steps.clone().next().filter(|_| has_steps).map_or(turn.1, |step| step.0);
                    (start, start)
                }
                _ => (turn.1, turn.1),
            };
            let facts = [&frame.added, &frame.removed, &frame.recipe_added, &frame.recipe_removed];
            let facts = || facts.into_iter().flatten();
            let end = facts().filter_map(|fact| changed.get(fact).copied()).fold(end, usize::max);
            changed.extend(facts().map(|fact| (fact, end)));
            spans.push((start, end));
            if request > 0 {
                spans[request].1 = spans[request].1.max(end);
            }
        }
        spans
    }

    /// The last instant that is not after this time.
    pub fn instant(&self, time: ExactAmount) -> usize {
        self.instants.partition_point(|&instant| instant <= time).saturating_sub(1)
    }

    pub fn start_of(&self, frame: usize) -> ExactAmount {
        self.spans.get(frame).map(|&(start, _)| self.instants[start]).unwrap_or_default()
    }

    /// The instant from which a frame's changes show.
    pub fn end_of(&self, frame: usize) -> usize {
        self.spans.get(frame).map_or(0, |&(_, end)| end)
    }

    /// The frames whose changes show at an instant, each with the instant from which they do, in that order.
    pub fn done(&self, instant: usize) -> Vec<(usize, usize)> {
        let ends = self.spans.iter().enumerate().map(|(frame, &(_, end))| (end, frame));
        let mut done: Vec<_> = ends.filter(|&(end, _)| end <= instant).collect();
        done.sort_unstable();
        done
    }

    /// The steps and requests that have started at an instant, and not ended.
    pub fn under_way(&self, instant: usize) -> impl Iterator<Item = usize> {
        let spans = self.spans.iter().enumerate();
        spans.filter(move |&(_, &(start, end))| (start..end).contains(&instant)).map(|(frame, _)| frame)
    }

    /// The last frame up to which the whole play is done at an instant.
    pub fn reached(&self, instant: usize) -> usize {
        self.spans.iter().take_while(|&&(_, end)| end <= instant).count().saturating_sub(1)
    }
}

/// A controller numbers unnamed objects by itself, and knows nothing of the visitor's tags.
fn adopt_names(chart: &mut Chart, frames: &[usize], play: &[Frame]) {
    let is_gap = |letter| "(), |`".contains(letter);
    let mut names = BTreeMap::new();
    let requests = play.iter().filter_map(|frame| match &frame.event {
        Event::Request(tasks) => Some(tasks),
        _ => None,
    });
    for (own, tasks) in chart.turns.iter_mut().zip(requests) {
        let args = |calls: &[Call]| calls.iter().flat_map(|call| call.args.clone()).collect::<Vec<_>>();
        names.extend(args(own).into_iter().zip(args(tasks)));
        own.clone_from(tasks);
    }
    for bar in &mut chart.bars {
        let Event::Step(work) = &play[frames[bar.step]].event else { continue };
        let actions = || work.iter().filter(|(by, _)| *by == bar.resource).map(|(_, action)| action);
        let words = actions().flat_map(|action| std::iter::once(&action.name).chain(&action.args));
        for (old, new) in bar.label.split(is_gap).filter(|word| !word.is_empty()).zip(words) {
            names.entry(old.to_owned()).or_insert_with(|| new.clone());
        }
        bar.label = actions().map(Call::to_string).collect::<Vec<_>>().join(" ||| ");
    }
    names.retain(|old, new| old != new && old.contains('#'));
    let reasons = chart.steps.iter_mut().flat_map(|step| &mut step.waits).map(|wait| &mut wait.reason);
    for text in reasons.chain(&mut chart.parts).filter(|_| !names.is_empty()) {
        let renamed = |piece: &str| {
            let word = piece.trim_end_matches(is_gap);
            format!("{}{}", names.get(word).map_or(word, String::as_str), &piece[word.len()..])
        };
        *text = text.split_inclusive(is_gap).map(renamed).collect();
    }
}
