//! One play of a controller, with the customer's moves given by the caller.

use super::names::Names;
use super::options::{CustomerOption, Menu, Position};
use super::request::{Constants, Request, RequestError};
use super::table::Table;
use super::timekeeper::Timekeeper;
use super::{Controller, validate};
use crate::report::{Call, ExactAmount, Turn};

/// A controller at work on real objects. Its memory does not grow with the length of the play.
#[derive(Clone, Debug)]
pub struct Execution<'a> {
    table: &'a Table,
    constants: Constants<'a>,
    state: u32,
    names: Names,
    keeper: Timekeeper,
    menu: Menu,
}

impl Controller {
    /// Begins a play.
    pub fn start(&self) -> Execution<'_> {
        let (table, constants) = (&self.table, Constants::of(&self.table));
        let (names, keeper, menu) = Default::default();
        let mut execution = Execution { table, constants, state: 0, names, keeper, menu };
        execution.menu = execution.position().menu();
        execution
    }
}

impl Execution<'_> {
    /// What the customer may ask for now. With none, the recipe is finished or stuck.
    pub fn options(&self) -> &[CustomerOption] {
        &self.menu.options
    }

    /// Whether like objects can be combined in too many ways to list. Requests for the others work too.
    pub fn has_more_options(&self) -> bool {
        self.menu.is_cut
    }

    /// Whether the recipe may end here.
    pub fn is_final(&self) -> bool {
        self.position().state.is_final
    }

    /// The latest end of a step so far, if plays have schedules.
    pub fn time(&self) -> Option<ExactAmount> {
        self.keeper.time(self.table)
    }

    /// Asks for a set of tasks, and returns the facility's reply in the caller's names.
    ///
    /// Where an option has a new object, any tag that names nothing else will do. `option` decides
    /// between options with the same tasks. With no tasks, it asks for that option as it is listed.
    pub fn request(&mut self, tasks: &[Call], option: Option<usize>) -> Result<Turn, RequestError> {
        let candidates = self.candidates(option).map_err(RequestError::Illegal)?;
        let tasks = match (tasks, option) {
            ([], Some(_)) => &candidates[0].tasks,
            ([], None) => return Err(RequestError::Illegal("the request names no task".to_owned())),
            _ if tasks.len() > validate::MOST_TASKS => {
                return Err(RequestError::Illegal("the request has more tasks than any option".to_owned()));
            }
            _ => tasks,
        };
        let position = self.position();
        let request = Request::read(tasks, position, &self.constants).map_err(RequestError::Illegal)?;

        let mut fits: Vec<_> =
            candidates.iter().filter_map(|option| Some((option, request.fit(option)?))).collect();
        if fits.len() > 1 {
            return Err(RequestError::Ambiguous(
                fits.into_iter().map(|(option, _)| option.clone()).collect(),
            ));
        }
        let listed = fits.pop().map(|(option, tags)| (self.menu.moves[option.option].clone(), tags));
        let unlisted = || {
            let menu =
                (self.menu.is_cut && option.is_none()).then(|| position.menu_around(&request.tasks))?;
            menu.options
                .iter()
                .zip(menu.moves)
                .find_map(|(option, variant)| Some((variant, request.fit(option)?)))
        };
        let Some((variant, tags)) = listed.or_else(unlisted) else {
            return Err(RequestError::Illegal(request.refusal(candidates, option.is_some())));
        };

        let mut scene = position.scene(&variant);
        for (object, tag) in scene.new_objects().into_iter().zip(tags) {
            scene.tag(object, tag);
        }
        let turn = scene.turn();
        (self.state, self.names) = (variant.0.next, scene.after());
        self.menu = self.position().menu();
        Ok(Turn { schedule: self.keeper.schedule(self.table, variant.0), ..turn })
    }

    /// The options that a request may mean: at least one.
    fn candidates(&self, option: Option<usize>) -> Result<&[CustomerOption], String> {
        match (self.options(), option) {
            ([], _) if self.is_final() => Err("the recipe has finished".to_owned()),
            ([], _) => {
                Err("the recipe is stuck: it is unfinished, and none of its tasks is possible".to_owned())
            }
            (all, None) => Ok(all),
            (all, Some(option)) => all
                .get(option)
                .map(std::slice::from_ref)
                .ok_or_else(|| format!("there is no option {option}; the last is {}", all.len() - 1)),
        }
    }

    fn position(&self) -> Position<'_> {
        Position { table: self.table, state: &self.table.states[self.state as usize], names: &self.names }
    }
}

/// For tests, which must know when a play has come back to where it was.
#[cfg(feature = "tuning")]
#[doc(hidden)]
impl Execution<'_> {
    /// The controller's state. Together with [`ties`](Self::ties), it decides all that follows.
    pub fn state(&self) -> u32 {
        self.state
    }

    /// Each tag in use, with the name that the controller's state has for that object.
    pub fn ties(&self) -> Vec<(String, String)> {
        let stored = |object: &super::table::Object| {
            format!("{}#{}", self.table.sorts[object.0 as usize].name, object.1)
        };
        self.names.live.iter().map(|(object, tag)| (tag.clone(), stored(object))).collect()
    }
}
