//! One run of the beam: is there a controller whose plays all end before a limit?
//!
//! As long as only the controller chooses, the search goes forwards a turn at a time, and of two clocks
//! in one state drops the one that is nowhere earlier. That is a *stretch*. It ends where the customer
//! chooses: there each request that is left needs a stretch of its own.
//!
//! If a controller within the limit exists and is not found, one of its states was dropped from the beam.
//! So the least bound among those dropped is a bound on the optimum.

use super::TimedTurn;
use super::beam::Reach;
use super::dense::{Time, Times};
use super::game::Game;
use super::replies::Breadth;
use super::shop::Cue;
use super::turns::{Arrival, Entry, Fronts, Layer, Played, Terms, rank};
use crate::arena::StateId;
use crate::ids::{IdVec, ids};
use crate::meter::{Halt, Halting};
use crate::schedule::TurnTiming;
use crate::semantics::{Move, State, Twins, Value};
use crate::solve::strategy::{Choice, Reply};
use crate::solve::{PointId, Strategy};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Of the customer's choices in one play. Each takes a few frames of the stack.
const DEEPEST: usize = 300;

ids! {
    /// A point of the controller in the making.
    DraftId;
    /// A turn that a stretch has kept.
    TrailId;
}

struct Draft {
    state: StateId,
    choices: Vec<(Rc<Played>, DraftId)>,
}

/// A controller from some point on.
#[derive(Clone, Copy)]
struct Win {
    draft: DraftId,
    /// Whether it leads back to a choice that is still being decided, and so holds only if that is won.
    is_provisional: bool,
}

/// A clock, and the controller that wins with it, if one does.
type Decided = (Rc<Times>, Option<DraftId>);

/// A state in the recipe's turn, with a clock.
struct Node {
    state: StateId,
    times: Rc<Times>,
    now: Time,
    bound: Time,
    trail: Option<TrailId>,
}

pub struct Attempt {
    pub strategy: Option<Strategy>,
    pub lower: u128,
    pub has_dropped: bool,
    /// Whether the limit on parts under way was felt.
    pub has_held_back: bool,
    pub is_late: bool,
    /// Whether every move was tried from each state that was kept.
    pub is_exact: bool,
}

pub struct Search<'a> {
    game: &'a mut Game,
    terms: Terms,
    reach: Reach<'a>,
    has_held_back: bool,
    twins: Twins,
    drafts: IdVec<DraftId, Draft>,
    /// The customer's choices that are being decided, outermost first.
    deciding: Vec<(StateId, Rc<Times>, DraftId)>,
    /// Those decided, by state and set of requests. A win holds for earlier clocks, and a loss for later.
    decided: FxHashMap<(StateId, usize), Vec<Decided>>,
    /// How often a way was given up for what is being decided. Such a loss says nothing of other ways there.
    turned_back: u64,
    least_dropped: Option<Time>,
    is_exact: bool,
    is_late: bool,
}

impl<'a> Search<'a> {
    pub fn run(game: &'a mut Game, reach: Reach<'a>, upper: u128, deadline: u64) -> Halting<Attempt> {
        let (world, unit) = (game.rules.world.clone(), game.marks.unit);
        let Reach { breadth, script, .. } = reach;
        let twins = if breadth == Breadth::All || script.is_some() { Twins::All } else { Twins::First };
        let (state, _) = game.states.intern(&world, &world.start())?;
        let bound = game.first_bound();
        let terms = Terms { breadth, limit: upper.div_ceil(unit) as Time, deadline };
        let mut search = Self {
            game,
            terms,
            reach,
            has_held_back: false,
            twins,
            drafts: IdVec::new(),
            deciding: Vec::new(),
            decided: FxHashMap::default(),
            least_dropped: None,
            turned_back: 0,
            is_exact: script.is_none() && (twins == Twins::All || !world.programs.has_twins),
            is_late: false,
        };
        let start = Node { state, times: Rc::default(), now: 0, bound, trail: None };
        let found = if bound < terms.limit { search.stretch(vec![start], Vec::new())? } else { None };
        let strategy = found.map(|(turns, win)| {
            let first = search.chain(&turns, win.draft);
            search.strategy(first)
        });
        let is_proof = strategy.is_none() && search.is_exact && !search.is_late && search.game.is_whole();
        let proved = if is_proof { search.least_dropped.unwrap_or(terms.limit) } else { 0 };
        Ok(Attempt {
            strategy,
            lower: u128::from(bound.max(proved)).saturating_mul(unit),
            has_dropped: search.least_dropped.is_some(),
            has_held_back: search.has_held_back,
            is_late: search.is_late,
            is_exact: search.is_exact,
        })
    }

    fn entries(
        &mut self,
        node: &Node,
        place: usize,
        entries: &mut Vec<Entry<Option<TrailId>>>,
    ) -> Halting<()> {
        for opening in self.game.openings(node.state, place, self.twins)?.iter() {
            entries.push(Entry {
                opening: opening.clone(),
                before: node.times.clone(),
                now: node.now,
                origin: node.trail,
            });
        }
        Ok(())
    }

    /// From some nodes, or some requests. Returns the turns up to a point that is won, and that point.
    fn stretch(
        &mut self,
        mut nodes: Vec<Node>,
        mut entries: Vec<Entry<Option<TrailId>>>,
    ) -> Halting<Option<(Vec<Rc<Played>>, Win)>> {
        let mut trails: IdVec<TrailId, (Option<TrailId>, Rc<Played>)> = IdVec::new();
        let (mut between_turns, mut within_turns) = (Fronts::default(), Fronts::default());
        let mut cues = self.reach.script.into_iter().flatten();
        loop {
            let cue = cues.next();
            for node in nodes.drain(..) {
                if let Some(win) = self.open(&node, cue, &mut entries)? {
                    let backwards = std::iter::successors(node.trail, |&trail| trails[trail].0);
                    let mut turns: Vec<_> = backwards.map(|trail| trails[trail].1.clone()).collect();
                    turns.reverse();
                    return Ok(Some((turns, win)));
                }
            }
            if entries.is_empty() || self.is_late {
                return Ok(None);
            }
            let layer = Layer::play(self.game, self.terms, &entries, &mut within_turns)?;
            (self.is_exact, self.is_late) = (self.is_exact && layer.is_exact, layer.is_late);
            let mut arrivals = if layer.is_late { Vec::new() } else { layer.arrivals };
            entries.clear();
            arrivals.retain(|arrival| cue.is_none_or(|cue| arrival.follows(cue)));
            rank(&mut arrivals, |arrival| self.game.states.get(arrival.state).recipe);
            for Arrival { state, times, now, outlook, played, origin } in arrivals {
                if nodes.len() == self.reach.width {
                    self.drop_node(outlook.bound);
                } else if between_turns.admit(self.game, state, &times) {
                    let trail = Some(trails.push_and_get_key((origin, Rc::new(played))));
                    nodes.push(Node { state, times, now, bound: outlook.bound, trail });
                }
            }
        }
    }

    fn drop_node(&mut self, bound: Time) {
        self.least_dropped = Some(self.least_dropped.map_or(bound, |least| least.min(bound)));
    }

    /// Adds the requests by which the stretch goes on from a node, unless it is won there.
    fn open(
        &mut self,
        node: &Node,
        cue: Option<&Cue>,
        entries: &mut Vec<Entry<Option<TrailId>>>,
    ) -> Halting<Option<Win>> {
        let position = self.game.position(node.state)?;
        let world = self.game.rules.world.clone();
        let is_crowded =
            |&place: &usize| self.reach.most_parts.is_some_and(|most| position.parts[place] > most);
        let crowded: Vec<_> = position.sets.iter().map(|set| set.iter().any(is_crowded)).collect();
        let is_cued = |place: usize, Cue { task: (op, args), .. }: &Cue| {
            world.calls(position.requests[place].step).iter().all(|&call| {
                let (own, values) = world.call_parts(call);
                own == *op
                    && args.iter().zip(values).all(|(arg, value)| arg == value || *arg == Value::WILDCARD)
            })
        };
        for (at, set) in position.sets.iter().enumerate() {
            match set[..] {
                _ if self.is_late => break,
                _ if crowded[at] && crowded.contains(&false) => {
                    (self.has_held_back, self.is_exact) = (true, false)
                }
                [only] if cue.is_some_and(|cue| !is_cued(only, cue)) => {}
                [only] if !position.may_recur => self.entries(node, only, entries)?,
                _ => {
                    if let Some(win) = self.decide(node, at, set)? {
                        return Ok(Some(win));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Whether each of a set of requests can be answered in time.
    fn decide(&mut self, node: &Node, at: usize, set: &[usize]) -> Halting<Option<Win>> {
        let is_plants = |state| self.game.states.get(state).is_plants();
        // A turn that comes back to where it was may never end.
        if self.deciding.iter().rev().take_while(|own| is_plants(own.0)).any(|own| own.0 == node.state) {
            self.turned_back += 1;
            return Ok(None);
        }
        let turned_back = self.turned_back;
        let is_same =
            |(state, times, _): &&(StateId, Rc<Times>, _)| *state == node.state && *times == node.times;
        if let Some(&(_, _, draft)) = self.deciding.iter().find(is_same).filter(|_| !is_plants(node.state)) {
            return Ok(Some(Win { draft, is_provisional: true }));
        }
        let known = self.decided.get(&(node.state, at)).map_or(&[][..], Vec::as_slice);
        self.game.rules.world.meter.tick(4 + known.len() as u64);
        for (times, draft) in known {
            match *draft {
                Some(draft) if node.times.is_nowhere_later(times) => {
                    return Ok(Some(Win { draft, is_provisional: false }));
                }
                None if times.is_nowhere_later(&node.times) => return Ok(None),
                _ => {}
            }
        }
        if self.deciding.len() == DEEPEST && node.bound < self.terms.limit {
            self.game.cut = Some(Halt::Work);
            return Ok(None);
        }
        let draft = self.drafts.push_and_get_key(Draft { state: node.state, choices: Vec::new() });
        self.deciding.push((node.state, node.times.clone(), draft));
        let mut win = Some(Win { draft, is_provisional: false });
        for &place in set {
            let mut entries = Vec::new();
            self.entries(&Node { trail: None, times: node.times.clone(), ..*node }, place, &mut entries)?;
            let Some((turns, rest)) = self.stretch(Vec::new(), entries)? else {
                win = None;
                break;
            };
            let next = self.chain(&turns[1..], rest.draft);
            self.drafts[draft].choices.push((turns[0].clone(), next));
            win.iter_mut().for_each(|win| win.is_provisional |= rest.is_provisional);
        }
        self.deciding.pop();
        if win.map_or(self.turned_back == turned_back, |win| !win.is_provisional) {
            let decided = self.decided.entry((node.state, at)).or_default();
            decided.push((node.times.clone(), win.map(|win| win.draft)));
            self.game.rules.world.meter.would_exceed(self.drafts.len(), 400 + 20 * node.times.len() as u64);
        }
        Ok(win)
    }

    /// The first of the points from which these turns lead to `last`.
    fn chain(&mut self, turns: &[Rc<Played>], last: DraftId) -> DraftId {
        turns.iter().rev().fold(last, |next, played| {
            self.drafts
                .push_and_get_key(Draft { state: played.opening.from, choices: vec![(played.clone(), next)] })
        })
    }

    fn strategy(&mut self, first: DraftId) -> Strategy {
        let world = &*self.game.rules.world;
        let mut strategy = Strategy::default();
        let mut points = FxHashMap::from_iter([(first, PointId::FIRST)]);
        let mut order: IdVec<PointId, DraftId> = vec![first].into();
        while let Some(&draft) = order.get(strategy.states.next_key()) {
            let Draft { state, choices: drafted } = &self.drafts[draft];
            let mut choices = Vec::new();
            for (played, next) in drafted {
                let Played { opening, runs, closing } = &**played;
                let (entry, steps) = (opening.request.next, || runs.iter().flat_map(|run| run.iter()));
                let moves = steps().map(|timed| Move {
                    next: State { recipe: entry.recipe, ..timed.taken.next },
                    ..timed.taken
                });
                choices.push(Choice {
                    request: opening.request.step,
                    place: opening.place as u32,
                    reply: strategy.replies.push_and_get_key(Rc::new(Reply::new(
                        world,
                        entry,
                        moves.collect(),
                    ))),
                    renaming: closing.renaming,
                    next: *points.entry(*next).or_insert_with(|| order.push_and_get_key(*next)),
                });
                let timing = TurnTiming {
                    passages: opening.passages.clone(),
                    steps: steps().map(|timed| timed.way.event.clone()).collect(),
                    hand_back: closing.event.clone(),
                    order: closing.order.clone(),
                };
                let crews = steps().map(|timed| timed.way.crew.clone()).collect();
                strategy.timetable.push(Rc::new(TimedTurn { timing, crews }));
            }
            strategy.push(self.game.states.get(*state), self.game.is_final(*state), choices.into_iter());
        }
        strategy
    }
}
