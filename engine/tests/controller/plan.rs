use crate::symmetry::SHOP;
use crate::{controller, random, with_parts};
use cellwright_engine::report::{Call, Plan, PlanSection, Turn};
use cellwright_engine::{Controller, Execution};
use std::collections::BTreeMap;

fn replies(plan: &Plan) -> usize {
    plan.sections.iter().map(|section| section.turns.len() + section.branches.len()).sum()
}

/// Asks for a turn of the plan, with a real tag for each of the plan's names.
fn follow(turn: &Turn, execution: &mut Execution, tags: &mut BTreeMap<String, String>, issued: &mut usize) {
    let mut real = |call: &Call| {
        let args = call.args.iter().map(|name| {
            *issued += 1;
            tags.entry(name.clone()).or_insert_with(|| format!("tag-{issued}")).clone()
        });
        Call::new(&call.name, args)
    };
    let tasks: Vec<Call> = turn.tasks.iter().map(&mut real).collect();
    let reply = execution.request(&tasks, None).unwrap();
    assert_eq!(reply.steps.concat(), turn.steps.concat().iter().map(real).collect::<Vec<_>>());
}

/// Walks the plan as a reader would, and checks that the controller does as it says.
fn walk(controller: &Controller, seed: u64) {
    let (plan, mut execution, mut below) = (controller.plan(1000), controller.start(), random(seed));
    let (mut section, mut tags, mut issued) = (&plan.sections[0], BTreeMap::new(), 0);
    for _ in 0..40 {
        section.turns.iter().for_each(|turn| follow(turn, &mut execution, &mut tags, &mut issued));
        assert_eq!(execution.is_final(), section.may_finish);
        let branch = &section.branches[below(section.branches.len())];
        follow(&branch.turn, &mut execution, &mut tags, &mut issued);
        let renamed: Vec<_> = branch
            .renaming
            .iter()
            .filter_map(|(here, there)| Some((there.clone(), tags.remove(here)?)))
            .collect();
        tags.extend(renamed);
        // A name whose object has left may be used again for a new one.
        let options = execution.options();
        tags.retain(|_, tag| {
            options.iter().any(|option| option.tasks[0].args.contains(tag)) || is_waiting(tag, &execution)
        });
        section = &plan.sections[branch.next.unwrap()];
    }
}

/// Whether a part is in the shop though no option names it.
fn is_waiting(tag: &str, execution: &Execution) -> bool {
    let has_room = execution.options().iter().any(|option| option.tasks[0].name == "put");
    has_room && execution.clone().request(&[Call::new("put", [tag])], None).is_err()
}

#[test]
fn names_stay_right_along_every_branch() {
    let controller = controller(SHOP);
    (0..10).for_each(|seed| walk(&controller, seed));
}

#[test]
fn a_run_without_choices_is_one_section_and_branches_meet_again() {
    let plan = with_parts("recipe r { pick p { a(p); a(p); (b(p) | c(p)); a(p) } }").plan(100);
    let shape: Vec<_> =
        plan.sections.iter().map(|part| (part.turns.len(), part.branches.len(), part.may_finish)).collect();
    assert_eq!(shape, [(2, 2, false), (1, 0, true)]);
    assert!(plan.sections[0].branches.iter().all(|branch| branch.next == Some(1)));
    assert_eq!((plan.shown, plan.total), (5, 5));
}

#[test]
fn a_cut_plan_counts_what_it_leaves_out_and_still_shows_a_whole_play() {
    let controller =
        with_parts("object p, q, r, s, t: Part  recipe all { a(p) || a(q) || a(r) || a(s) || a(t) }");
    for most in 0..=81 {
        let plan = controller.plan(most);
        assert_eq!((plan.shown, replies(&plan), plan.total), (most.min(80), most.min(80), 80));
        assert_eq!(plan.sections.iter().any(|section| section.may_finish), most >= 5);
        let is_cut = |section: &PlanSection| {
            section.omitted > 0 || section.branches.iter().any(|branch| branch.next.is_none())
        };
        assert_eq!(plan.sections.iter().any(is_cut), most < 80);
    }
}
