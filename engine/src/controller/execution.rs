//! One play of a controller, with the customer's moves given by the caller.

use super::names::{Names, Scene};
use super::options::{CustomerOption, Menu, Position};
use super::plant::Awaiting;
use super::request::{Constants, Request, RequestError};
use super::symmetry::Permutation;
use super::table::{Awaited, Move, Table};
use super::timekeeper::Timekeeper;
use super::{Controller, Input, validate};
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
    /// The actions of the last step of this turn.
    last_step: Vec<Call>,
    /// Those that count towards the faults allowed.
    faults: usize,
}

impl Controller {
    /// Begins a play.
    pub fn start(&self) -> Execution<'_> {
        let (table, constants) = (&self.table, Constants::of(&self.table));
        let (names, keeper, menu) = Default::default();
        let mut execution =
            Execution { table, constants, state: 0, names, keeper, menu, last_step: Vec::new(), faults: 0 };
        execution.menu = execution.position().menu();
        execution
    }
}

impl Execution<'_> {
    /// What the customer may ask for now. With none, the recipe is finished or stuck, or a report is awaited.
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

    /// Whether the reply has stopped where the plant may act. Then only [`report`](Self::report) goes on.
    pub fn awaits(&self) -> bool {
        self.position().state.awaits.is_some()
    }

    /// Says what the plant has done since the last step, and returns how the reply goes on.
    ///
    /// `outcomes` has the name of an outcome or a fault for each action of that step. It may be `None`, or the
    /// list empty, where nothing went wrong and an action has at most one outcome. `events` came after that, in order.
    pub fn report(&mut self, outcomes: &[Option<String>], events: &[Call]) -> Result<Turn, RequestError> {
        let mut after = self.clone();
        let turn = after.follow(outcomes, events).map_err(RequestError::Illegal)?;
        *self = after;
        Ok(turn)
    }

    /// Each report that may be made now and has at most one event. In the first, nothing has gone wrong.
    pub fn possible_reports(&self) -> Vec<Input> {
        let state = self.position().state;
        let ways = match state.awaits {
            None => Vec::new(),
            Some(Awaited::Event) => vec![None],
            Some(Awaited::Outcomes) => state.moves.iter().copied().map(Some).collect(),
        };
        let mut reports = Vec::new();
        for way in ways {
            let outcomes = way.map(|stored| self.awaiting().outcomes_in(stored)).unwrap_or_default();
            let mut after = self.clone();
            let is_same_moment = way.is_none_or(|stored| {
                after.take((stored, Permutation::default()), Vec::new()).steps.is_empty()
            });
            let events = after.awaiting().event_moves(is_same_moment);
            let events = events.map(|stored| Scene::new(self.table, &after.names, stored).tasks());
            let report = |events| Input::Report { outcomes: outcomes.clone(), events };
            reports.extend([Vec::new()].into_iter().chain(events).map(report));
        }
        reports
    }

    fn follow(&mut self, outcomes: &[Option<String>], events: &[Call]) -> Result<Turn, String> {
        if !self.awaits() {
            return Err(self.awaiting().unawaited(outcomes, events));
        }
        let table = self.table;
        let mut turn = None::<Turn>;
        let mut take = |this: &mut Self, stored: Move, tags| {
            let part = this.take((stored, Permutation::default()), tags);
            let blank = || Turn {
                happened: Some(Default::default()),
                schedule: part.schedule.as_ref().map(|_| Default::default()),
                ..Turn::default()
            };
            let turn = turn.get_or_insert_with(blank);
            table.go_on(turn, stored, part);
            turn.steps.is_empty()
        };
        let mut is_same_moment = true;
        if let Some(stored) = self.awaiting().outcomes(outcomes)? {
            is_same_moment = take(self, stored, Vec::new());
        }
        for event in events {
            let event = self.constants.respell(event, &self.names);
            let (stored, tags) = self.awaiting().event(&event, is_same_moment)?;
            is_same_moment = take(self, stored, tags);
        }
        let state = self.position().state;
        if let Some(&stored) =
            state.moves.first().filter(|_| is_same_moment && state.awaits == Some(Awaited::Event))
        {
            take(self, stored, Vec::new());
        }
        Ok(turn.unwrap_or_default())
    }

    fn awaiting(&self) -> Awaiting<'_> {
        Awaiting { position: self.position(), last_step: &self.last_step, faults: self.faults }
    }

    /// Asks for a set of tasks, and returns the facility's reply in the caller's names, up to where it
    /// [`awaits`](Self::awaits) the plant.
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

        self.last_step.clear();
        if self.table.faults.is_some_and(|allowed| allowed.per_task) {
            self.faults = 0;
        }
        Ok(self.take(variant, tags))
    }

    /// `tags` are for the objects that the move brings in.
    fn take(&mut self, variant: (Move, Permutation), tags: Vec<String>) -> Turn {
        let mut scene = self.position().scene(&variant);
        for (object, tag) in scene.new_objects().into_iter().zip(tags) {
            scene.tag(object, tag);
        }
        let turn = scene.turn();
        (self.state, self.names) = (variant.0.next, scene.after());
        self.menu = if self.awaits() { Menu::default() } else { self.position().menu() };
        self.faults += self.table.faults_in(variant.0);
        turn.steps.last().into_iter().for_each(|step| self.last_step.clone_from(step));
        Turn { schedule: self.keeper.schedule(self.table, variant.0), ..turn }
    }

    /// The options that a request may mean: at least one.
    fn candidates(&self, option: Option<usize>) -> Result<&[CustomerOption], String> {
        match (self.options(), option) {
            _ if self.awaits() => Err("the reply is not over: first say what the plant has done".to_owned()),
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
