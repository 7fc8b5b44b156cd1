//! Plays the customer's winning strategy against the facility's best replies, and says how it ends.

use super::breach::breach;
use super::stall::stall;
use super::{Explained, Finding, cause, sentence, step_text};
use crate::arena::{HopKind, Route};
use crate::describe::{Namer, play};
use crate::meter::{Halt, Halting};
use crate::report::{Alternative, Call, CauseKind, Explanation};
use crate::semantics::{Move, Renaming, Rules, Scope, State, Which};
use crate::solve::{Defence, Refutation};
use std::rc::Rc;

const ALTERNATIVES_WORK: u64 = 3_000_000;
const MOST_ALTERNATIVES: usize = 3;

/// A play to its end, and what is to be said of that.
struct Defeat {
    route: Route,
    tasks: Vec<Call>,
    opening: String,
    finding: Finding,
}

/// How the facility loses a play.
#[derive(Clone, Copy)]
enum Ending {
    /// It cannot get through a request's mapping.
    Stall,
    /// It hands back in a state that is not allowed.
    Breach,
}

/// One request of a play.
struct Asked {
    text: String,
    /// Whether the customer could have done something else.
    is_choice: bool,
    /// Whether something else might have let the facility win.
    is_decisive: bool,
}

/// What came before the request that fails, as the start of a sentence.
fn circumstances(earlier: &[Asked]) -> String {
    match (earlier, earlier.iter().rposition(|asked| asked.is_decisive)) {
        ([], _) => String::new(),
        (_, Some(at)) if at + 1 == earlier.len() => {
            format!("after the choice of {}, ", earlier[at].text)
        }
        (_, Some(at)) => {
            format!("after the choice of {}, as task {} ", earlier[at].text, earlier.len() + 1)
        }
        ([only], None) => format!("after {}, ", only.text),
        ([.., previous], None) => {
            format!("after {} tasks, the last of them {}, ", earlier.len(), previous.text)
        }
    }
}

/// Both sides of a lost game: `refutation` picks the requests, and `defence` the replies.
struct LostGame<'a> {
    rules: &'a Rc<Rules>,
    refutation: &'a Refutation,
    defence: Defence<'a>,
}

impl LostGame<'_> {
    fn reply(route: &mut Route, entry: State, path: &[Move]) {
        let end = route.take_all(entry, path);
        route.hand_back(end, Renaming::default());
    }

    /// Plays on from the recipe's turn until the facility has lost.
    fn play_out(&mut self, mut route: Route) -> Halting<Defeat> {
        let (rules, world) = (self.rules, &*self.rules.world);
        loop {
            let state = route.end(world);
            if let Some(broken) = rules.breach(&state)? {
                let finding = breach(rules, &Namer::after(rules, &route), &state, broken)?;
                return self.defeat(route, finding, Ending::Breach);
            }
            let Some(request) = self.refutation.challenge(rules, &state)? else {
                return self.defeat(route, Finding::default(), Ending::Breach);
            };
            route.take(state, &request);
            match self.defence.best_reply(request.next)? {
                Some(path) => Self::reply(&mut route, request.next, &path),
                None => {
                    let finding = stall(rules, &mut route, request.step)?;
                    return self.defeat(route, finding, Ending::Stall);
                }
            }
        }
    }

    fn defeat(&self, route: Route, mut finding: Finding, ending: Ending) -> Halting<Defeat> {
        let (rules, world) = (&**self.rules, &*self.rules.world);
        let namer = Namer::for_play(world);
        let mut requests = Vec::new();
        let (mut tasks, mut span) = (Vec::new(), None);
        let last_request = route.hops.iter().rposition(|hop| matches!(hop.kind, HopKind::Request(_)));
        for (at, hop) in route.hops.iter().enumerate() {
            if let HopKind::Request(step) = hop.kind {
                let others = rules.moves(&hop.before, Which::All(Scope::ALL))?;
                requests.push(Asked {
                    text: step_text(&namer, step),
                    is_choice: others.len() > 1 || rules.is_final(&hop.before, hop.before.recipe)?,
                    is_decisive: others.iter().any(|other| self.refutation.endurance(&other.next).is_none()),
                });
                if Some(at) == last_request {
                    tasks = namer.step(step);
                    span = rules
                        .request_spans(&hop.before, Some(&Move { step, next: hop.after }))
                        .first()
                        .copied();
                }
            }
            namer.pass(hop);
        }
        let Some((last, earlier)) = requests.split_last() else {
            let opening = "The facility fails before the first task.".to_owned();
            return Ok(Defeat { route, tasks, opening, finding });
        };
        let asks = if last.is_choice { "the customer may ask for" } else { "the recipe asks for" };
        let span = span.unwrap_or(world.model.recipe.span);
        finding.causes.insert(0, cause(world, CauseKind::Task, &format!("here {asks} {}", last.text), span));
        let outcome = match ending {
            Ending::Stall => "which the facility cannot do",
            Ending::Breach => "but the facility is then left in a state that is not allowed",
        };
        let opening = sentence(&format!("{}{asks} {}, {outcome}", circumstances(earlier), last.text));
        Ok(Defeat { route, tasks, opening, finding })
    }

    /// Plays in which the facility replies otherwise to one request, and that end otherwise.
    fn alternatives(&mut self, main: &Defeat, found: &mut Vec<(usize, Defeat)>) -> Halting<()> {
        let meter = &self.rules.world.meter;
        let deadline = meter.work() + ALTERNATIVES_WORK;
        let hops = &main.route.hops;
        let requests: Vec<_> =
            (0..hops.len()).filter(|&at| matches!(hops[at].kind, HopKind::Request(_))).collect();
        for (turn, &at) in requests.iter().enumerate().rev() {
            for path in self.defence.replies(hops[at].after)? {
                if found.len() >= MOST_ALTERNATIVES || meter.work() > deadline {
                    return Ok(());
                }
                let mut route = Route { hops: hops[..=at].to_vec(), repeats_from: None };
                Self::reply(&mut route, hops[at].after, &path);
                let defeat = self.play_out(route)?;
                let places = |defeat: &Defeat| {
                    defeat.finding.causes.iter().map(|cause| cause.location.clone()).collect::<Vec<_>>()
                };
                if found
                    .iter()
                    .map(|(_, other)| other)
                    .chain([main])
                    .all(|other| places(other) != places(&defeat))
                {
                    found.push((turn, defeat));
                }
            }
        }
        Ok(())
    }
}

impl Defeat {
    fn summary(&self) -> String {
        if self.finding.gist.is_empty() {
            self.opening.clone()
        } else {
            format!("{} {}", self.opening, sentence(&self.finding.gist))
        }
    }
}

/// `resume` is told the halt that cut the search for plays short, if one did. It gives the meter a new
/// allowance, so that what has been found can still be told.
pub fn refusal(rules: &Rc<Rules>, refutation: &Refutation, resume: impl FnOnce(Option<Halt>)) -> Explained {
    let mut game = LostGame { rules, refutation, defence: Defence::new(rules, refutation) };
    let mut others = Vec::new();
    let main = game.play_out(Route::default());
    let halt = main.as_ref().err().copied();
    let main = main.unwrap_or_else(|_| Defeat {
        route: Route::default(),
        tasks: Vec::new(),
        opening: "The customer can always ask for something that the facility cannot do. A limit was reached before a play that shows it was found.".to_owned(),
        finding: Finding::default(),
    });
    // The alternatives found before a halt still stand.
    resume(halt.or(game.alternatives(&main, &mut others).err()));
    let alternative = |(turn, defeat): &(usize, Defeat)| Alternative {
        turn: *turn,
        summary: defeat.summary(),
        play: play(rules, &defeat.route),
        causes: defeat.finding.causes.clone(),
    };
    let (own_play, mut summary) = (play(rules, &main.route), main.summary());
    if let Some(turn) = others.first().and_then(|(turn, _)| own_play.turns.get(*turn)) {
        let tasks: Vec<_> = turn.tasks.iter().map(super::quoted).collect();
        summary.pop();
        summary += &format!("; doing {} another way fails too.", crate::describe::list(&tasks, "and"));
    }
    let explanation = Explanation {
        summary,
        play: own_play,
        tasks: main.tasks.clone(),
        causes: main.finding.causes.clone(),
        alternatives: others.iter().map(alternative).collect(),
        growing: Vec::new(),
    };
    Explained {
        explanation,
        routes: [main]
            .into_iter()
            .chain(others.into_iter().map(|(_, defeat)| defeat))
            .map(|defeat| defeat.route)
            .collect(),
    }
}
