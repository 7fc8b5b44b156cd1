//! The process plan. A section that only one branch leads to is written in place; the others are numbered parts.

use super::{Text, count, grouped, play};
use crate::allowance::Cut;
use cellwright_engine::report::{Plan, PlanBranch, PlanSection};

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
    for (section, part) in plan.sections.iter().zip(&writer.parts) {
        let Some(part) = part else { continue };
        if has_parts {
            text.heading(&format!("Part {part}"));
        }
        text.indented(2, |text| writer.section(text, section));
    }
}

/// For each section, its number if it is a part.
fn number_parts(plan: &Plan) -> Vec<Option<usize>> {
    let mut ways_in = vec![0; plan.sections.len()];
    let branches = plan.sections.iter().flat_map(|section| &section.branches);
    branches.filter_map(|branch| branch.next).for_each(|next| ways_in[next] += 1);
    // The one branch into a section always comes before it, so its depth is known in time.
    let mut depth = vec![0; plan.sections.len()];
    let (mut parts, mut numbers) = (Vec::new(), 1..);
    for (index, section) in plan.sections.iter().enumerate() {
        let is_ending = section.turns.is_empty() && section.branches.is_empty();
        let is_part = index == 0 || (!is_ending && (ways_in[index] > 1 || depth[index] >= MOST_DEPTH));
        let own_depth = if is_part { 0 } else { depth[index] };
        parts.push(if is_part { numbers.next() } else { None });
        section.branches.iter().filter_map(|branch| branch.next).for_each(|next| depth[next] = own_depth + 1);
    }
    parts
}

struct Writer<'a> {
    plan: &'a Plan,
    parts: Vec<Option<usize>>,
}

impl Writer<'_> {
    fn section(&self, text: &mut Text, section: &PlanSection) {
        section.turns.iter().for_each(|turn| play::turn(text, "", turn));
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
                play::turn(text, "", &only.turn);
                self.sequel(text, only);
            }
            (branches, omitted) => {
                let verb = if section.may_finish { "may stop here, or choose" } else { "chooses" };
                text.line(format!("The customer {verb}{alike}:"));
                for (index, branch) in branches.iter().enumerate() {
                    play::turn(text, if index == 0 { "either " } else { "    or " }, &branch.turn);
                    text.indented("either ".len(), |text| self.sequel(text, branch));
                }
                if omitted > 0 {
                    text.line(format!("    or {}, not shown", count(omitted as u64, "other request")));
                }
            }
        }
    }

    fn sequel(&self, text: &mut Text, branch: &PlanBranch) {
        let Some(next) = branch.next else { return text.line("(what follows is not shown)") };
        let Some(part) = self.parts[next] else { return self.section(text, &self.plan.sections[next]) };
        let renamed: Vec<String> =
            branch.renaming.iter().map(|(here, there)| format!("{here} as {there}")).collect();
        let renamed =
            if renamed.is_empty() { String::new() } else { format!(", with {}", renamed.join(", ")) };
        let target = if next == 0 { "back to the start".to_owned() } else { format!("to part {part}") };
        text.line(format!("Go {target}{renamed}."));
    }
}
