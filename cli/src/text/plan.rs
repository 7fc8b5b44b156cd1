//! The process plan. A section that only one branch leads to is written in place; the others are numbered parts.

use super::{FAINT, PLAIN, Text, count, grouped, play};
use crate::allowance::Cut;
use cellwright_engine::report::{Plan, PlanSection, Recovery, Turn};
use std::collections::BTreeMap;

/// Choices nested deeper than this become parts of their own, so that lines stay on the screen.
const MOST_DEPTH: usize = 3;

pub fn plan(text: &mut Text, plan: &Plan, cut: Option<&Cut>) {
    let writer = Writer { plan, parts: number_parts(plan) };
    if plan.shown < plan.total {
        let (shown, total) = (grouped(plan.shown as u64), count(plan.total as u64, "reply"));
        let more =
            cut.map_or("--plan N shows more".to_owned(), |cut| format!("raise {} to show more", cut.flag));
        text.heading(&format!("Process plan: {shown} of {total} shown ({more})"));
        cut.iter().for_each(|cut| text.line(&cut.message));
    } else {
        text.heading("Process plan");
    }
    let has_parts = writer.parts.iter().flatten().count() > 1;
    let branches = || plan.sections.iter().flat_map(|section| &section.branches);
    let plays_meet = has_parts || branches().any(|branch| branch.next == Some(0));
    if plays_meet && branches().any(|branch| branch.turn.schedule.is_some()) {
        text.line("  Where plays meet, the times are those of the first that leads there.");
    }
    if plan.sections.iter().flat_map(recoveries).next().is_some() {
        text.line("  The steps are for a plant that works. Each `if` says how to go on when it does something else.");
    }
    let parts = writer.parts.iter().zip(&plan.sections).filter_map(|(part, own)| Some(((*part)?, own)));
    for (part, section) in parts.collect::<BTreeMap<_, _>>() {
        if has_parts {
            text.heading(&format!("Part {part}"));
        }
        text.indented(2, |text| writer.section(text, section));
    }
}

fn recoveries(section: &PlanSection) -> impl Iterator<Item = &Recovery> {
    let turns = section.turns.iter().chain(section.branches.iter().map(|branch| &branch.turn));
    turns.flat_map(|turn| &turn.recoveries)
}

fn is_ending(section: &PlanSection) -> bool {
    section.turns.is_empty() && section.branches.is_empty()
}

/// For each section, whether a play can reach it without a recovery.
fn undisturbed(plan: &Plan) -> Vec<bool> {
    let mut is_reached = vec![false; plan.sections.len()];
    let mut open = Vec::from_iter((!plan.sections.is_empty()).then_some(0));
    while let Some(index) = open.pop() {
        if !std::mem::replace(&mut is_reached[index], true) {
            open.extend(plan.sections[index].branches.iter().filter_map(|branch| branch.next));
        }
    }
    is_reached
}

/// For each section, its number if it is a part. Those that only recoveries lead to come last.
fn number_parts(plan: &Plan) -> Vec<Option<usize>> {
    let mut ways_in = vec![0; plan.sections.len()];
    let branches = plan.sections.iter().flat_map(|section| &section.branches);
    branches.filter_map(|branch| branch.next).for_each(|next| ways_in[next] += 1);
    // A recovery stays short: what follows it is never written in place.
    plan.sections.iter().flat_map(recoveries).filter_map(|own| own.next).for_each(|next| ways_in[next] += 2);
    // The one branch into a section always comes before it, so its depth is known in time.
    let mut depth = vec![0; plan.sections.len()];
    let mut heads = Vec::new();
    for (index, section) in plan.sections.iter().enumerate() {
        let is_part =
            index == 0 || (!is_ending(section) && (ways_in[index] > 1 || depth[index] >= MOST_DEPTH));
        let own_depth = if is_part { 0 } else { depth[index] };
        heads.extend(is_part.then_some(index));
        section.branches.iter().filter_map(|branch| branch.next).for_each(|next| depth[next] = own_depth + 1);
    }
    let (undisturbed, mut parts) = (undisturbed(plan), vec![None; plan.sections.len()]);
    heads.sort_by_key(|&index| !undisturbed[index]);
    heads.into_iter().zip(1..).for_each(|(index, number)| parts[index] = Some(number));
    parts
}

struct Writer<'a> {
    plan: &'a Plan,
    parts: Vec<Option<usize>>,
}

impl Writer<'_> {
    fn section(&self, text: &mut Text, section: &PlanSection) {
        section.turns.iter().for_each(|turn| self.turn(text, "", turn));
        let alike = if section.interchangeable { " (like objects can take each other's places)" } else { "" };
        match (section.branches.as_slice(), section.omitted) {
            ([], 0) if section.may_finish => text.line("Finished."),
            ([], 0) => text.line("Stuck: the recipe is unfinished, and none of its tasks is possible."),
            ([], _) => text.line("(what follows is not shown)"),
            ([only], 0) => {
                match (section.may_finish, section.interchangeable) {
                    (true, _) => text.line(format!("The customer may stop here, or go on{alike}:")),
                    (false, true) => text.line(format!("Then{alike}:")),
                    (false, false) => {}
                }
                self.turn(text, "", &only.turn);
                self.sequel(text, only.next, &only.renaming);
            }
            (branches, omitted) => {
                let verb = if section.may_finish { "may stop here, or choose" } else { "chooses" };
                text.line(format!("The customer {verb}{alike}:"));
                for (index, branch) in branches.iter().enumerate() {
                    self.turn(text, if index == 0 { "either " } else { "    or " }, &branch.turn);
                    text.indented("either ".len(), |text| self.sequel(text, branch.next, &branch.renaming));
                }
                if omitted > 0 {
                    text.line(format!("    or {}, not shown", count(omitted as u64, "other request")));
                }
            }
        }
    }

    fn turn(&self, text: &mut Text, lead: &str, turn: &Turn) {
        play::turn_with(text, lead, turn, &|text, steps| {
            let mut groups: Vec<Vec<&Recovery>> = Vec::new();
            for own in turn.recoveries.iter().filter(|own| own.after == steps) {
                let is_alike = |other: &Recovery| {
                    other.rest.steps == own.rest.steps
                        && other.rest.resources == own.rest.resources
                        && other.rest.schedule == own.rest.schedule
                        && self.goes_on_alike(other, own)
                };
                match groups.iter_mut().find(|group| is_alike(group[0])) {
                    Some(group) => group.push(own),
                    None => groups.push(vec![own]),
                }
            }
            groups.iter().for_each(|group| self.recovery(text, group));
        });
    }

    fn goes_on_alike(&self, one: &Recovery, other: &Recovery) -> bool {
        let ending =
            |own: &Recovery| own.next.map(|next| &self.plan.sections[next]).filter(|own| is_ending(own));
        (one.next == other.next && one.renaming == other.renaming)
            || (ending(one).is_some() && ending(one) == ending(other))
    }

    /// One or more recoveries that differ only in what has happened.
    fn recovery(&self, text: &mut Text, alike: &[&Recovery]) {
        let cause =
            |own: &&Recovery| own.happened.iter().map(ToString::to_string).collect::<Vec<_>>().join(" and ");
        let causes = alike.iter().map(cause).collect::<Vec<_>>().join(", or ");
        let Recovery { after, rest, next, renaming, .. } = alike[0];
        let price =
            if rest.steps.is_empty() { String::new() } else { format!("  cost {}", rest.exact_cost()) };
        text.styled(&[(PLAIN, &format!("if {causes}:")), (FAINT, &price)]);
        text.indented(2, |text| {
            play::further_steps(text, rest, *after);
            self.sequel(text, *next, renaming);
        });
    }

    fn sequel(&self, text: &mut Text, next: Option<usize>, renaming: &[(String, String)]) {
        let Some(next) = next else { return text.line("(what follows is not shown)") };
        let Some(part) = self.parts[next] else { return self.section(text, &self.plan.sections[next]) };
        let renamed: Vec<String> =
            renaming.iter().map(|(here, there)| format!("{here} as {there}")).collect();
        let renamed =
            if renamed.is_empty() { String::new() } else { format!(", with {}", renamed.join(", ")) };
        let target = if next == 0 { "back to the start".to_owned() } else { format!("to part {part}") };
        text.line(format!("Go {target}{renamed}."));
    }
}
