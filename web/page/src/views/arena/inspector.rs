//! The selected state or move, in full.

use super::{Explorer, Selection};
use crate::views::parts::{
    all, button, call, effect, icon_button, list, live, note, nothing, section, span, when,
};
use crate::views::{icons, words};
use crate::worker::{Failure, Tickets};
use cellwright_engine::report::{ArenaEdge, ArenaState, Call, Player};
use cellwright_protocol::Request;
use leptos::prelude::*;
use leptos::task::spawn_local;

const MOST_LISTED: usize = 80;

pub fn inspector(explorer: Explorer) -> AnyView {
    let fetched = RwSignal::new(None::<(Selection, Result<ArenaState, Failure>)>);
    let tickets = Tickets::new();
    effect(move || {
        // Opening a state can tell more of its moves.
        explorer.counts.track();
        let (solving, ticket) = (&explorer.app.solving, tickets.take());
        let Some((selection, answer)) = explorer.selected.get().zip(solving.current()) else {
            return fetched.set(None);
        };
        spawn_local(async move {
            let state =
                solving.solver.ask(Request::State { job: answer.job.clone(), id: selection.state }).await;
            if ticket.is_valid() {
                fetched.set(Some((selection, state)));
            }
        });
    });
    let content = move || match &*fetched.read() {
        None => {
            note("Select a state for its facts, programs and moves, or a move for its step and renaming.")
        }
        Some((_, Err(failure))) => note(failure.to_string()),
        Some((Selection { towards: Some(to), .. }, Ok(state))) => between(explorer, state, *to),
        Some((_, Ok(state))) => in_full(explorer, state),
    };
    view! { <section class="inspector scrolls" aria-label="Selection" tabindex="0">{live(content)}</section> }
        .into_any()
}

fn head(explorer: Explorer, title: String) -> AnyView {
    view! {
        <div class="dialog-head">
            <h2>{title}</h2>
            {icon_button(icons::CROSS, "Clear the selection", move || explorer.selected.set(None))}
        </div>
    }
    .into_any()
}

fn between(explorer: Explorer, state: &ArenaState, to: u32) -> AnyView {
    let edges: Vec<_> = state.edges.iter().filter(|edge| edge.to == to).collect();
    let unchanged = edges.iter().all(|edge| edge.renaming.is_empty());
    all([
        head(explorer, format!("Move from state {} to {to}", state.id)),
        counted("moves-list", "move", edges.len(), edges.iter().map(|edge| one_move(explorer, edge))),
        if unchanged { note("No object is renamed.") } else { nothing() },
    ])
}

fn in_full(explorer: Explorer, state: &ArenaState) -> AnyView {
    let turn = match state.turn {
        Player::Recipe => span("badge customer", "Customer's turn"),
        Player::Facility => span("badge facility", "Facility's turn"),
    };
    let numbered =
        |word: &str, round: Option<u32>| round.map(|round| format!(", {word} {round}")).unwrap_or_default();
    let standing = match state.won {
        Some(true) => span("badge good", format!("Won{}", numbered("rank", state.rank))),
        Some(false) => span("badge bad", format!("Lost{}", numbered("round", state.lost_in_round))),
        None => span("badge", "Not known"),
    };
    let program =
        |who: &str, rest: &str| view! { {span("who", who)}<code>{rest.to_owned()}</code> }.into_any();
    let mut programs = vec![program("recipe", &state.recipe)];
    programs.extend(state.pending.iter().map(|pending| program("mapping", pending)));
    programs.extend(state.resources.iter().map(|(resource, rest)| program(resource, rest)));
    let id = state.id;
    let can_open = move || {
        let is_among = |states: RwSignal<Vec<u32>>| states.read().contains(&id);
        !explorer.whole.get() && !is_among(explorer.opened) && !is_among(explorer.exhausted)
    };
    let moves = state.edges.iter().map(|edge| one_move(explorer, edge));
    let unexplored =
        if state.expanded { nothing() } else { note("It has further moves that were not explored.") };
    view! {
        {head(explorer, format!("State {id}"))}
        <p class="actions">
            {turn}
            {standing}
            {when(can_open, move || button("button small", Some(icons::PLUS), "Show its neighbours", move || explorer.open(id)))}
        </p>
        {section("", "Facility facts", facts(&state.facility_facts))}
        {section("", "Recipe facts", facts(&state.recipe_facts))}
        {section("", "Remaining programs", list("programs", programs))}
        {section("", "Moves", all([counted("moves-list", "move", state.edges.len(), moves), unexplored]))}
    }
    .into_any()
}

fn facts(facts: &[Call]) -> AnyView {
    counted("facts", "fact", facts.len(), facts.iter().map(call))
}

fn counted(class: &'static str, noun: &str, total: usize, items: impl Iterator<Item = AnyView>) -> AnyView {
    match total {
        0 => note("None."),
        1..=MOST_LISTED => list(class, items),
        _ => all([list(class, items.take(MOST_LISTED)), note(words::shown_of(MOST_LISTED, total, noun))]),
    }
}

fn one_move(explorer: Explorer, edge: &ArenaEdge) -> AnyView {
    let step = match edge.step.as_deref() {
        None => span("", "hand back"),
        Some([]) => span("", "wait"),
        Some(calls) => all(calls.iter().map(call)),
    };
    let to = edge.to;
    let follow = move || {
        explorer.select(to);
        crate::glue::focus_later(".inspector");
    };
    view! {
        <div>{step}{span("note", words::renaming(&edge.renaming))}</div>
        {button("place", None, format!("to {to}"), follow)}
    }
    .into_any()
}
