//! The table stores one move for many like objects. These tests keep their own account of the real ones.

use crate::{controller, random, tasks, with_parts};
use cellwright_engine::report::Call;
use cellwright_engine::{Controller, Execution};
use std::collections::BTreeSet;

pub const SHOP: &str = "
    sort Part  sort Count = 0..4
    recipe fluent loose(Part)  recipe fluent paired(Part, Part)  recipe fluent count(Count)
    initially count(0)
    task put(p: Part) {
      pre not loose(p) and not paired(p, _) and not paired(_, p) and not count(4)
      add loose(p)  del count(_)  forall n, m. add count(m) when count(n) and m = n + 1
    }
    task pair(p: Part, q: Part) { pre p != q and loose(p) and loose(q)  del loose(p), loose(q)  add paired(p, q) }
    task ship(p: Part, q: Part) {
      pre paired(p, q)
      del paired(p, q), count(_)  forall n, m. add count(m) when count(n) and m = n - 2
    }
    recipe shop { (put(_) | pair(_, _) | ship(_, _))* }
    action stow(p: Part)  action join(p: Part, q: Part) { cost 2.5 }  action send(p: Part, q: Part)
    resource crane { (stow(_) | join(_, _) | send(_, _))* }
    map put(p) { stow(p) }  map pair(p, q) { join(p, q) }  map ship(p, q) { send(p, q) }";

#[derive(Default)]
struct Shop {
    loose: Vec<String>,
    paired: Vec<Vec<String>>,
}

impl Shop {
    /// The legal tasks, with `new` for any new part.
    fn legal(&self, new: &str) -> BTreeSet<Call> {
        let put = (self.loose.len() + 2 * self.paired.len() < 4).then(|| Call::new("put", [new]));
        let pairs =
            self.loose.iter().flat_map(|p| self.loose.iter().filter(move |&q| p != q).map(move |q| [p, q]));
        let ships = self.paired.iter().map(|pair| Call::new("ship", pair));
        put.into_iter().chain(pairs.map(|pair| Call::new("pair", pair))).chain(ships).collect()
    }

    fn take(&mut self, task: &Call) {
        match task.name.as_str() {
            "put" => self.loose.push(task.args[0].clone()),
            "pair" => {
                self.loose.retain(|part| !task.args.contains(part));
                self.paired.push(task.args.clone());
            }
            _ => self.paired.retain(|pair| *pair != task.args),
        }
    }
}

fn offered(execution: &Execution, new: &str) -> Vec<Call> {
    let options = execution.options().iter();
    let mut tasks: Vec<Call> =
        options
            .map(|option| {
                if option.new_objects.is_empty() { option.tasks[0].clone() } else { Call::new("put", [new]) }
            })
            .collect();
    tasks.sort();
    tasks
}

pub fn plays_the_shop_exactly(controller: &Controller) {
    let (mut execution, mut shop, mut below) = (controller.start(), Shop::default(), random(3));
    for turn in 0..300 {
        let new = format!("tag-{turn}");
        let legal: Vec<Call> = shop.legal(&new).into_iter().collect();
        assert_eq!(offered(&execution, &new), legal);

        let parts: Vec<&String> =
            shop.loose.iter().chain(shop.paired.iter().flatten()).chain([&new]).collect();
        let guess =
            Call::new(["pair", "ship"][below(2)], [parts[below(parts.len())], parts[below(parts.len())]]);
        assert_eq!(
            execution.clone().request(std::slice::from_ref(&guess), None).is_ok(),
            legal.contains(&guess)
        );

        let task = &legal[below(legal.len())];
        let reply = execution.request(std::slice::from_ref(task), None).unwrap();
        assert_eq!(reply.steps.concat()[0].args, task.args);
        shop.take(task);
    }
}

#[test]
fn the_options_are_exactly_the_legal_moves() {
    plays_the_shop_exactly(&controller(SHOP));
}

#[test]
fn the_random_customer_is_legal_and_reaches_every_option() {
    let controller = controller(SHOP);
    let mut shop = Shop::default();
    let mut places_paired = BTreeSet::new();
    for turn in controller.simulate(0).take(5000) {
        let task = &turn.tasks[0];
        assert!(shop.legal(&task.args[0]).contains(task), "{task}");
        if task.name == "pair" && shop.loose.len() == 4 {
            let place = |part| shop.loose.iter().position(|loose| loose == part);
            places_paired.insert(task.args.iter().map(place).collect::<Vec<_>>());
        }
        shop.take(task);
    }
    assert_eq!(places_paired.len(), 4 * 3);
}

const THREE_INSIDE: &str =
    "recipe fluent inside(Part)  task put(p: Part) { pre not inside(p)  add inside(p) }
    task bell  map put(p) {}  recipe proc three { put(_); put(_); put(_) }";

fn with_three_inside(controller: &Controller) -> Execution<'_> {
    let mut execution = controller.start();
    for request in ["put(x)", "put(y)", "put(z)"] {
        execution.request(&tasks(request), None).unwrap();
    }
    execution
}

#[test]
fn a_pick_that_no_task_shows_can_still_choose_any_like_object() {
    let recipe = "map bell {}  recipe r { three; pick p { test inside(p); bell; c(p) } }";
    let controller = with_parts(&format!("{THREE_INSIDE} {recipe}"));
    let execution = with_three_inside(&controller);
    let sequel = |option| {
        let mut execution = execution.clone();
        execution.request(&tasks("bell"), Some(option)).unwrap();
        execution.options()[0].tasks[0].args[0].clone()
    };
    let mut sequels: Vec<String> = (0..execution.options().len()).map(sequel).collect();
    sequels.sort();
    assert_eq!(sequels, ["x", "y", "z"]);
}

#[test]
fn the_facilitys_choice_among_like_objects_is_no_option() {
    let controller = with_parts(
        "fluent stored(Part)  fluent chosen(Part)  action stow(p: Part) { add stored(p) }
         action choose(p: Part) { pre stored(p)  add chosen(p) }  resource m { (stow(_) | choose(_))* }
         recipe fluent inside(Part)  task put(p: Part) { pre not inside(p)  add inside(p) }  task bell
         map put(p) { stow(p) }  map bell { choose(_) }
         recipe r { put(_); put(_); put(_); ((bell; a(_)) | b(_)) }",
    );
    with_three_inside(&controller).request(&tasks("bell"), None).unwrap();
}

#[test]
fn requests_work_beyond_the_listed_options() {
    let controller = with_parts(&format!(
        "recipe fluent inside(Part)  task put(p: Part) {{ pre not inside(p)  add inside(p) }}  map put(p) {{}}
         task row(p: Part, q: Part, r: Part, s: Part) {{ pre inside(p) and inside(q) and inside(r) and inside(s) }}
         map row(p, q, r, s) {{}}  recipe r {{ {} row(_, _, _, _) }}",
        "put(_); ".repeat(17)
    ));
    let mut execution = controller.start();
    for part in 0..17 {
        execution.request(&tasks(&format!("put(t{part})")), None).unwrap();
    }
    assert!(execution.has_more_options());
    let mut rows = (0..17).map(|first| {
        tasks(&format!("row(t{first}, t{}, t{}, t{})", (first + 1) % 17, (first + 2) % 17, (first + 3) % 17))
    });
    let unlisted = rows.find(|row| execution.options().iter().all(|option| option.tasks != *row)).unwrap();
    assert_eq!(execution.request(&unlisted, None).unwrap().tasks, unlisted);
}
