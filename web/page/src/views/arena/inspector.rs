//! The selected state or move, in full.

use super::{Explorer, Selection};
use crate::views::parts::{
    all, button, call, effect, icon_button, list, live, message, note, nothing, section, span, when,
};
use crate::views::{icons, words};
use crate::worker::{Failure, Tickets};
use cellwright_engine::playground::{FoldedEdge, Frame, NamedMove, NamedState};
use cellwright_engine::report::{ArenaEdge, Call, Player};
use cellwright_protocol::Request;
use leptos::prelude::*;
use leptos::task::spawn_local;
use std::sync::Arc;

const MOST_LISTED: usize = 80;
const MOST_VISITS: usize = 8;

/// It takes room only while something is selected.
pub fn inspector(explorer: Explorer) -> AnyView {
    let fetched = RwSignal::new(None::<Result<NamedState, Failure>>);
    let tickets = Tickets::new();
    effect(move || {
        // A new graph can tell more of a state's moves, and may name its objects after another play.
        explorer.counts.track();
        let (solving, ticket) = (&explorer.app.solving, tickets.take());
        let Some((id, answer)) = explorer.selected_state().zip(solving.current()) else {
            explorer.successors.set(Vec::new());
            return fetched.set(None);
        };
        spawn_local(async move {
            let state =
                solving.solver.ask::<NamedState>(Request::State { job: answer.job.clone(), id }).await;
            if ticket.is_valid() {
                let edges = state.iter().flat_map(|named| &named.state.edges);
                explorer.successors.set(edges.take(MOST_LISTED).map(|edge| edge.to).collect());
                fetched.set(Some(state));
            }
        });
    });
    let content = move || match (explorer.selected.get(), &*fetched.read()) {
        (Some(Selection::Edge(edge)), _) => along(explorer, &edge),
        (_, None) => nothing(),
        (_, Some(Err(failure))) => note(failure.to_string()),
        (_, Some(Ok(named))) => in_full(explorer, named),
    };
    let panel = move || {
        view! { <section class="inspector scrolls" aria-label="Selection" tabindex="0">{live(content)}</section> }
            .into_any()
    };
    when(move || explorer.selected.read().is_some(), panel)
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

fn along(explorer: Explorer, edge: &Arc<FoldedEdge>) -> AnyView {
    let row = |(taken, to): (&NamedMove, u32)| one_move(explorer, taken, to);
    let rows = edge.moves.iter().zip(edge.states().into_iter().skip(1)).map(row);
    let (shared, renaming) = (edge.clone(), edge.renaming());
    let unfold = (!edge.inner.is_empty()).then(|| {
        let unfold = button("button small", Some(icons::PLUS), "Unfold", move || explorer.unfold(&shared));
        view! { <p class="actions">{span("badge facility", edge.tally())}{unfold}</p> }
    });
    let renamed = match renaming.is_empty() {
        true => note("None: every object keeps its name."),
        false => note(format!(
            "{}. This leads to state {} with other objects in the same roles, so it is not stored again.",
            words::renaming(&renaming),
            edge.to
        )),
    };
    view! {
        {head(explorer, format!("From state {} to {}", edge.from, edge.to))}
        {unfold}
        {counted("moves-list", "move", edge.moves.len(), rows)}
        {section("", "Renaming", renamed)}
    }
    .into_any()
}

/// The real states behind a node: in general, and those that the play passes through.
fn stands_for(explorer: Explorer, named: &NamedState) -> AnyView {
    let playback = &explorer.app.playback;
    let role = |(name, sort): &(String, String)| format!("any {sort} as `{name}`");
    let roles = words::joined(named.objects.iter().map(role), ", ");
    let rule = match named.objects.len() {
        0 => "One real state, since no unnamed object is live.".to_owned(),
        1 => format!("Infinitely many real states: {roles}, if it has no name in the model."),
        _ => format!("Infinitely many real states: {roles}, if they differ and have no name in the model."),
    };
    let visit = |(step, frame): (usize, &Frame)| {
        let tie = |(tag, name): &(String, String)| {
            if tag == name { tag.clone() } else { format!("{tag} as {name}") }
        };
        all([
            button("place", None, format!("Step {step}"), move || playback.seek(step)),
            span("note", words::joined(frame.ties.iter().map(tie), ", ")),
        ])
    };
    let shown = playback.shown.get();
    let frames = shown.iter().flat_map(|shown| shown.trace.frames.iter().enumerate());
    let visits: Vec<_> = frames
        .filter(|(_, frame)| frame.state == named.state.id || frame.via.contains(&named.state.id))
        .take(MOST_VISITS)
        .map(visit)
        .collect();
    let in_play =
        if visits.is_empty() { nothing() } else { all([note("In this play:"), list("visits", visits)]) };
    section("stands-for", "Stands for", all([message(&rule), in_play]))
}

fn in_full(explorer: Explorer, named: &NamedState) -> AnyView {
    let state = &named.state;
    let turn = match state.turn {
        Player::Recipe => span("badge customer", "Customer's turn"),
        Player::Facility if named.is_plants => span("badge warning", "The plant chooses"),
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
    let moves = state.edges.iter().map(|edge: &ArenaEdge| {
        let (step, renaming) = (edge.step.clone(), edge.renaming.clone());
        one_move(
            explorer,
            &NamedMove { step, renaming, is_plants: named.is_plants, ..NamedMove::default() },
            edge.to,
        )
    });
    let unexplored =
        if state.expanded { nothing() } else { note("It has further moves that were not explored.") };
    view! {
        {head(explorer, format!("State {id}"))}
        <p class="actions">
            {turn}
            {standing}
            {when(can_open, move || button("button small", Some(icons::PLUS), "Show its neighbours", move || explorer.open(id)))}
        </p>
        {stands_for(explorer, named)}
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

fn one_move(explorer: Explorer, taken: &NamedMove, to: u32) -> AnyView {
    let step =
        taken.in_words().map_or_else(|| all(taken.step.iter().flatten().map(call)), |words| span("", words));
    let follow = move || {
        explorer.select(to);
        crate::glue::focus_later(".inspector");
    };
    view! {
        <div>{step}{span("note", words::renaming(&taken.renaming))}</div>
        {button("place", None, format!("to {to}"), follow)}
    }
    .into_any()
}
