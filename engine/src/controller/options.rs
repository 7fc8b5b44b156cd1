//! What the customer may ask for in one state, in real names.

use super::names::{Names, Scene};
use super::symmetry::{Orbit, Permutation, normalise};
use super::table::{Move, Object, State, Table};
use crate::report::Call;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// A task with k arguments has nᵏ variants among n like objects. Past this many, only stored moves are listed.
const MOST_VARIANTS: usize = 50_000;
const MOST_PREVIEWED: usize = 4;

/// A move that the customer may make.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CustomerOption {
    /// Its index in the list of options, from 0.
    pub option: usize,
    /// The tasks, which are asked for at once.
    pub tasks: Vec<Call>,
    /// The arguments that stand for new objects. A request may put its own tag in the place of each.
    pub new_objects: Vec<String>,
    /// Where another option has the same tasks: the first few requests that may follow this one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub then: Option<Vec<Vec<Call>>>,
}

/// The options of a state, each with the stored move that answers it.
#[derive(Clone, Debug, Default)]
pub(super) struct Menu {
    pub options: Vec<CustomerOption>,
    pub moves: Vec<(Move, Permutation)>,
    pub is_cut: bool,
}

/// A state with the real names of its objects.
#[derive(Clone, Copy)]
pub(super) struct Position<'a> {
    pub table: &'a Table,
    pub state: &'a State,
    pub names: &'a Names,
}

impl<'a> Position<'a> {
    pub fn menu(self) -> Menu {
        self.menu_of(|orbit| orbit)
    }

    /// Only the variants on objects that these tasks name, for when the whole menu is cut.
    pub fn menu_around(self, tasks: &[Call]) -> Menu {
        let is_named = |object| {
            self.names.live.get(&object).is_none_or(|name| tasks.iter().any(|task| task.args.contains(name)))
        };
        self.menu_of(|orbit| orbit.narrowed(is_named))
    }

    pub fn scene(self, (stored, permutation): &(Move, Permutation)) -> Scene<'a> {
        Scene::new(self.table, self.names, *stored).permuted(permutation.clone())
    }

    fn menu_of(self, narrow: impl Fn(Orbit<'a>) -> Orbit<'a>) -> Menu {
        let mut menu = Menu::default();
        let mut with_tasks: BTreeMap<Vec<Call>, Rivals> = BTreeMap::new();
        let mut variants_left = MOST_VARIANTS;
        for &stored in &self.state.moves {
            let orbit = narrow(Orbit::of(self.table, self.state, stored));
            for (index, permutation) in orbit.variants().enumerate() {
                if index > 0 {
                    if variants_left == 0 {
                        menu.is_cut = true;
                        break;
                    }
                    variants_left -= 1;
                }
                self.offer((stored, permutation), &mut menu, &mut with_tasks);
            }
        }
        for rivals in with_tasks.values().filter(|rivals| rivals.options.len() > 1) {
            for &option in &rivals.options {
                menu.options[option].then = Some(self.preview(&menu.moves[option]));
            }
        }
        menu
    }

    /// Adds a move to the menu, unless one with the same tasks and outcome is there.
    fn offer(
        self,
        variant: (Move, Permutation),
        menu: &mut Menu,
        with_tasks: &mut BTreeMap<Vec<Call>, Rivals>,
    ) {
        let mut scene = self.scene(&variant);
        let tasks = scene.tasks();
        let mut task_set = tasks.clone();
        task_set.sort();
        let rivals = with_tasks.entry(task_set).or_default();
        if let Some(&first) = rivals.options.first() {
            if rivals.outcomes.is_empty() {
                rivals.outcomes.insert(self.outcome(&menu.moves[first]));
            }
            if !rivals.outcomes.insert(self.outcome(&variant)) {
                return;
            }
        }
        let option = menu.options.len();
        rivals.options.push(option);
        let new_objects = scene.new_objects().into_iter().map(|object| scene.name(object)).collect();
        menu.options.push(CustomerOption { option, tasks, new_objects, then: None });
        menu.moves.push(variant);
    }

    fn outcome(self, variant: &(Move, Permutation)) -> Outcome {
        let mut scene = self.scene(variant);
        scene.tasks();
        let mut live = scene.after().live;
        normalise(&self.table.states[variant.0.next as usize], &mut live);
        (variant.0.next, live)
    }

    fn preview(self, variant: &(Move, Permutation)) -> Vec<Vec<Call>> {
        let mut scene = self.scene(variant);
        scene.turn();
        let (mut names, mut last) = (scene.after(), variant.0);
        while let Some(stored) = self.table.undisturbed_after(last) {
            let mut scene = Scene::new(self.table, &names, stored);
            scene.turn();
            (names, last) = (scene.after(), stored);
        }
        let following = self.table.states[last.next as usize].moves.iter().take(MOST_PREVIEWED);
        following.map(|&stored| Scene::new(self.table, &names, stored).tasks()).collect()
    }
}

/// The next state, and which real object is which in it.
type Outcome = (u32, BTreeMap<Object, String>);

/// Options with the same tasks. Most stand alone, so outcomes are worked out only when a second comes.
#[derive(Default)]
struct Rivals {
    options: Vec<usize>,
    outcomes: BTreeSet<Outcome>,
}
