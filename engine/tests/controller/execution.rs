use crate::{controller, tasks, with_parts};
use cellwright_engine::{End, Execution, RequestError};
use std::collections::BTreeSet;

fn refusal(execution: &mut Execution, request: &str) -> String {
    let before = execution.options().to_vec();
    let error = execution.request(&tasks(request), None).unwrap_err();
    assert_eq!(execution.options(), before, "a refusal changes nothing");
    error.to_string()
}

#[test]
fn objects_picked_at_once_take_their_tags_when_they_show() {
    let controller = with_parts("recipe r { pick p, q { test p != q; a(p); b(q); c(p); c(q) }* }");
    let mut execution = controller.start();
    for round in 0..3 {
        let (p, q) = (format!("p{round}"), format!("q{round}"));
        execution.request(&tasks(&format!("a({p})")), None).unwrap();
        assert_eq!(execution.options()[0].new_objects, execution.options()[0].tasks[0].args);
        assert!(refusal(&mut execution, &format!("b({p})")).contains("must be a new object"));
        execution.request(&tasks(&format!("b({q})")), None).unwrap();
        assert!(refusal(&mut execution, &format!("c({q})")).contains(&format!("must be `{p}`")));
        execution.request(&tasks(&format!("c({p})")), None).unwrap();
        assert!(!execution.is_final());
        execution.request(&tasks(&format!("c({q})")), None).unwrap();
        assert!(execution.is_final());
    }
}

#[test]
fn the_same_tasks_with_different_sequels_need_an_option() {
    let controller = with_parts("recipe r { pick p { (a(p); b(p)) | (a(p); c(p)) } }");
    let mut execution = controller.start();
    let Err(RequestError::Ambiguous(fits)) = execution.request(&tasks("a(x)"), None) else { panic!() };
    assert_eq!(fits, execution.options());
    let to_c = fits.iter().find(|option| option.then.as_ref().unwrap()[0][0].name == "c").unwrap();
    assert!(execution.request(&tasks("a(x)"), Some(2)).unwrap_err().to_string().contains("no option 2"));
    execution.request(&tasks("a(x)"), Some(to_c.option)).unwrap();
    assert_eq!(execution.options()[0].tasks, tasks("c(x)"));
}

#[test]
fn generated_names_keep_clear_of_the_callers_tags() {
    let controller = controller(
        "sort Part  task a(p: Part)  recipe r { a(_)* }
         action wrap(p: Part, other: Part) { pre p != other }
         resource m { wrap(_, _)* }  map a(p) { wrap(p, _) }",
    );
    let mut execution = controller.start();
    let mut seen = BTreeSet::new();
    for tag in ["Part#2", "x", "Part#1", "Part#9", "y", "Part#99999999999999999999"] {
        seen.insert(tag.to_owned());
        let turn = execution.request(&tasks(&format!("a({tag})")), None).unwrap();
        let [given, generated] = &turn.steps[0][0].args[..] else { panic!() };
        assert_eq!(given, tag);
        assert!(seen.insert(generated.clone()), "{generated} was used before");
    }
}

#[test]
fn numerals_compare_by_value_and_names_in_nfc() {
    let controller = controller(
        "sort Part  sort Mm = number  sort Finish = {poli, brossé}
         task cut(p: Part, d: Mm, f: Finish)  map cut(p, d, f) {}  resource idle { nop* }
         recipe r { pick p { cut(p, .3, brossé); cut(p, -5, poli) } }",
    );
    let mut execution = controller.start();
    assert!(refusal(&mut execution, "cut(x, 0.31, brossé)").contains("argument 2 must be `0.3`"));
    assert!(refusal(&mut execution, "cut(x, 3e-1, brossé)").contains("not a number"));
    assert!(refusal(&mut execution, "cut(x, .3, matt)").contains("not a member of the sort Finish"));
    assert!(refusal(&mut execution, "cut(poli, .3, brossé)").contains("must be a new object"));
    assert!(refusal(&mut execution, "cut(x)").contains("takes 3 arguments, not 1"));
    assert!(refusal(&mut execution, "weld").contains("no task `weld`"));
    execution.request(&tasks("cut(e\u{301}, 0.30, brosse\u{301})"), None).unwrap();
    let turn = execution.request(&tasks("cut(\u{e9}, -05.0, poli)"), None).unwrap();
    assert_eq!(turn.tasks, tasks("cut(e\u{301}, -5, poli)"), "a tag keeps its first spelling");
    assert!(refusal(&mut execution, "cut(x, .3, poli)").contains("finished"));
}

#[test]
fn a_tag_is_one_object_of_one_sort() {
    let controller = controller(
        "sort Part  sort Box  task pack(p: Part, b: Box)  task seal(b: Box)
         map pack(p, b) {}  map seal(b) {}  resource idle { nop* }
         recipe r { pick p { pack(p, _); seal(_); pack(p, _) } }",
    );
    let mut execution = controller.start();
    assert!(refusal(&mut execution, "pack(x, x)").contains("of sort Part"));
    execution.request(&tasks("pack(x, y)"), None).unwrap();
    assert!(refusal(&mut execution, "seal(x)").contains("of sort Part"));
}

#[test]
fn tasks_are_a_set() {
    let controller = with_parts("map a(p) ||| b(q) {}  recipe r { pick p, q { (a(p) ||| b(q)); c(q) }* }");
    let mut execution = controller.start();
    for (request, sequel) in [("b(y) ||| a(x)", "c(y)"), ("a(x) ||| b(x) ||| a(x)", "c(x)")] {
        assert!(refusal(&mut execution, "a(x)").contains("not on offer"));
        execution.request(&tasks(request), None).unwrap();
        execution.request(&tasks(sequel), None).unwrap();
    }
}

#[test]
fn a_simulation_says_how_it_ends() {
    let end = |recipe: &str, turns| {
        let controller =
            with_parts(&format!("recipe fluent ready  task late {{ pre ready }}  recipe r {{ {recipe} }}"));
        let mut simulation = controller.simulate(1);
        (simulation.by_ref().take(turns).count(), simulation.end())
    };
    assert_eq!(end("a(_); b(_)", 2), (2, End::Finished));
    assert_eq!(end("a(_); b(_)", 1), (1, End::Cut));
    assert_eq!(end("a(_); late", 9), (1, End::Stuck));
    assert_eq!(end("a(_)*", 500), (500, End::Cut));
}

#[test]
fn a_seed_keeps_its_play() {
    let controller = cellwright_engine::Controller::from_json(crate::saved::VERSION_1).unwrap();
    let play =
        |seed| controller.simulate(seed).take(6).map(|turn| turn.tasks[0].to_string()).collect::<Vec<_>>();
    assert_eq!(
        play(7).join(" "),
        "put(Part#1) put(Part#2) pair(Part#2, Part#1) put(Part#3) put(Part#4) pair(Part#3, Part#4)"
    );
    assert_ne!(play(7), play(8));
}
