//! The chart of a play, with the reasons for its waits in the model's words.

use super::Controller;
use super::names::Scene;
use super::table::{self, Move, Table};
use super::timekeeper::{Predecessor, Timed};
use super::walk::Way;
use crate::report::{Bar, Call, Chart, ChartStep, ExactAmount, Load, Turn, Wait};
use crate::schedule::{Arg, Facts, Mark, Subject};
use std::cmp::Reverse;
use std::collections::BTreeMap;

impl Controller {
    /// The chart of the first `turns` turns that [`simulate`](Self::simulate) plays, if plays have schedules.
    pub fn chart(&self, seed: u64, turns: usize) -> Option<Chart> {
        let mut simulation = self.simulate(seed);
        let mut requests = 0;
        let moves = std::iter::from_fn(|| simulation.next_move()).map(|(taken, _)| (taken, 0));
        self.chart_of(moves.take_while(|&(taken, _)| {
            requests += usize::from(!self.table.is_plants(taken));
            requests <= turns
        }))
    }

    pub(crate) fn chart_along(&self, ways: &[Way]) -> Option<Chart> {
        self.chart_of(self.moves(ways))
    }

    fn chart_of(&self, moves: impl Iterator<Item = (Move, usize)>) -> Option<Chart> {
        let table = &self.table;
        let idle = |name: &String| Load { name: name.clone(), busy: ExactAmount::default() };
        let chart = Chart {
            recipe: table.recipe.clone(),
            resources: table.resources.iter().map(idle).collect(),
            ..Chart::default()
        };
        let fluents = &table.timetable.as_ref()?.fluents;
        let mut writer = Writer { table, fluents, chart, parts: BTreeMap::new(), request: None };
        self.walk(moves, |turn, taken, scene, steps| writer.turn(turn, taken, scene, steps));
        Some(concluded(writer.chart))
    }
}

struct Writer<'a> {
    table: &'a Table,
    fluents: &'a [String],
    chart: Chart,
    parts: BTreeMap<String, usize>,
    /// Of the turn that is under way, with the number of its first step.
    request: Option<(Move, u64)>,
}

impl Writer<'_> {
    fn turn(&mut self, named: Turn, taken: Move, scene: &Scene, steps: Vec<Timed>) {
        let table = self.table;
        if !table.is_plants(taken) {
            self.request = Some((taken, self.chart.steps.len() as u64 + 1));
            self.chart.turns.push(named.tasks);
        }
        let Some(((request, first_number), tasks)) = self.request.zip(self.chart.turns.last().cloned())
        else {
            return;
        };
        let turn = self.chart.turns.len() - 1;
        let task = (&table.requests[request.request as usize][0], &tasks[0]);
        let stored =
            table.replies[taken.reply as usize].steps.iter().map(|&step| &table.steps[step as usize]);
        for ((crew, actions), Timed { start, end, mut waits, .. }) in stored.zip(&named.steps).zip(steps) {
            let step = self.chart.steps.len();
            for (work, action) in crew.iter().zip(actions) {
                let resource = work.resource as usize;
                match self.chart.bars.last_mut().filter(|bar| (bar.step, bar.resource) == (step, resource)) {
                    Some(bar) => bar.label += &format!(" ||| {action}"),
                    None => {
                        let (part, label) = (self.part(task, (&work.action, action)), action.to_string());
                        self.chart.bars.push(Bar {
                            resource,
                            part,
                            label,
                            start,
                            end,
                            turn,
                            step,
                            is_critical: false,
                        });
                    }
                }
            }
            waits.sort_by_key(|earlier| Reverse((earlier.step.end, earlier.step.number)));
            let wait = |earlier: &Predecessor| Wait {
                step: earlier.step.number as usize - 1,
                reason: self.reason(earlier, earlier.step.number >= first_number, task.1, scene),
            };
            let waits = waits.iter().map(wait).collect();
            self.chart.steps.push(ChartStep { turn, start, end, waits });
        }
        self.chart.goes_on = !table.states[taken.next as usize].moves.is_empty();
    }

    /// A task works on its first argument of an open sort, or else on its first that is no number. An action
    /// works on its own argument of that sort, or else of an open one, or else on what its task does.
    fn part(&mut self, task: (&table::Call, &Call), action: (&table::Call, &Call)) -> usize {
        let table = self.table;
        let first = |(stored, named): (&table::Call, &Call), wanted: &dyn Fn(u32) -> bool| {
            let sorts = table.operators[stored.operator as usize].sorts.iter().copied();
            sorts.zip(&named.args).find(|&(sort, _)| wanted(sort)).map(|(sort, name)| (sort, name.clone()))
        };
        let is_open = |sort: u32| table.sorts[sort as usize].open;
        let of_task =
            first(task, &is_open).or_else(|| first(task, &|sort| !table.sorts[sort as usize].numeric));
        let alike = first(action, &|sort| of_task.as_ref().is_some_and(|(own, _)| *own == sort));
        let name = alike.or_else(|| first(action, &is_open)).or(of_task);
        let name = name.map_or_else(|| task.1.name.clone(), |(_, name)| name);
        *self.parts.entry(name).or_insert_with_key(|name| {
            self.chart.parts.push(name.clone());
            self.chart.parts.len() - 1
        })
    }

    fn reason(&self, earlier: &Predecessor, is_in_this_turn: bool, task: &Call, scene: &Scene) -> String {
        let (it, this) = if earlier.is_by_task { ("its task", "this task") } else { ("it", "this") };
        let facts = |facts| self.facts(facts, scene);
        match &earlier.tie {
            Some(Mark::Resource(resource)) => {
                format!("both need `{}`", self.table.resources[*resource as usize])
            }
            Some(Mark::Changed(changed)) => {
                format!("{it} changes `{}`, which {this} depends on", facts(changed))
            }
            Some(Mark::Read(read)) => format!("{it} depends on `{}`, which {this} changes", facts(read)),
            Some(Mark::Affected(affected)) => {
                format!("{it} has an effect on `{}`, as {this} has", facts(affected))
            }
            Some(Mark::Known) => "nothing starts before it is known what the plant has made of it".to_owned(),
            _ if is_in_this_turn => format!("it comes first in the mapping of `{task}`"),
            _ => format!("the recipe puts `{task}` after it"),
        }
    }

    fn facts(&self, facts: &Facts, scene: &Scene) -> String {
        let args = facts.args.iter().map(|arg| match arg {
            Arg::Constant(constant) => &self.table.constants[*constant as usize],
            Arg::Object(object) => scene.known(*object).unwrap_or("_"),
            _ => "_",
        });
        match facts.subject {
            Subject::Fluent(fluent) => Call::new(&self.fluents[fluent as usize], args).to_string(),
            Subject::Does(operator) => {
                format!("does {}", Call::new(&self.table.operators[operator as usize].name, args))
            }
        }
    }
}

/// Adds what follows from the steps and the bars.
fn concluded(mut chart: Chart) -> Chart {
    let last = (0..chart.steps.len()).max_by_key(|&step| chart.steps[step].end);
    chart.time = last.map(|step| chart.steps[step].end).unwrap_or_default();
    let backwards =
        std::iter::successors(last, |&step| chart.steps[step].waits.first().map(|wait| wait.step));
    chart.critical_path = backwards.collect();
    chart.critical_path.reverse();
    for bar in &mut chart.bars {
        bar.is_critical = chart.critical_path.binary_search(&bar.step).is_ok();
        let load = &mut chart.resources[bar.resource];
        load.busy = load.busy + ExactAmount::scaled(bar.end.as_scaled() - bar.start.as_scaled());
    }
    let busy = chart.resources.iter().enumerate().filter(|(_, load)| load.busy > ExactAmount::default());
    chart.bottleneck = busy.min_by_key(|(_, load)| Reverse(load.busy)).map(|(resource, _)| resource);
    chart
}
