//! How the play ends, and the moves that the visitor may make in it.

use crate::glue;
use crate::state::AppRef;
use crate::state::playback::{Cue, Shown};
use crate::views::parts::{
    all, button, call, keyed, list, live, message, note, nothing, place, section, span, when,
};
use crate::views::{icons, words};
use cellwright_engine::playground::{Choice, PlayOption, PlayRequest};
use cellwright_engine::report::Verdict;
use leptos::prelude::*;
use std::sync::Arc;

/// A longer list gets a filter.
const MOST_UNFILTERED: usize = 8;
const MOST_LISTED: usize = 60;

pub fn moves(app: AppRef) -> AnyView {
    let playback = &app.playback;
    let at_end = Memo::new(move |_| playback.position().0 >= playback.position().1);
    let panel = move || {
        let Some(shown) = playback.shown.get() else { return nothing() };
        let at_end = at_end.get();
        let offer = untrack(|| {
            if shown.is_interactive() && at_end { choices(app, &shown) } else { invitation(app, &shown) }
        });
        all([if at_end { ending(app, &shown) } else { nothing() }, offer])
    };
    let refusal = move || {
        let reason = playback.refusal.get()?;
        Some(view! { <p class="callout warning" role="alert">{message(&reason)}</p> }.into_any())
    };
    view! { <div class="moves" tabindex="-1">{live(panel)}{live(move || refusal().unwrap_or_else(nothing))}</div> }
        .into_any()
}

fn ending(app: AppRef, shown: &Shown) -> AnyView {
    let Some(ending) = &shown.trace.ending else { return nothing() };
    let Some(failure) = &shown.trace.failure else {
        return view! { <p class="callout ending">{message(ending)}</p> }.into_any();
    };
    let causes = failure.causes.iter().map(|(cause, location)| all([message(cause), place(app, location)]));
    // The banner has the verdict's own summary, which the causes spell out.
    let is_in_banner = shown.answer.report.explanation.as_ref().is_some_and(|why| why.summary == *ending);
    let summary = (!is_in_banner || failure.causes.is_empty()).then(|| message(ending));
    view! { <div class="callout ending failure">{summary}{list("findings causes", causes)}</div> }.into_any()
}

fn make(app: AppRef, request: PlayRequest, cue: Cue) {
    app.play(request, cue);
    // The button that was pressed is about to go.
    glue::focus_later(".moves");
}

fn invitation(app: AppRef, shown: &Arc<Shown>) -> AnyView {
    let label = match (&shown.request, shown.answer.report.verdict) {
        _ if shown.is_interactive() => "Choose again from here",
        (PlayRequest::Customer { .. }, _) => "Be the customer from here",
        (_, Verdict::Unrealizable) => "Be the facility",
        _ => return nothing(),
    };
    let shown = shown.clone();
    button("button small", None, label, move || {
        let request = shown.taken_over_at(app.playback.step.get_untracked());
        make(app, request.unwrap_or(PlayRequest::Facility { moves: Vec::new() }), Cue::End);
    })
}

fn choices(app: AppRef, shown: &Arc<Shown>) -> AnyView {
    let is_customer = matches!(shown.request, PlayRequest::Customer { .. });
    let filter = RwSignal::new(String::new());
    let listed = shown.clone();
    let options = move |filter: String| {
        let matches = |option: &PlayOption| {
            words::together(option.step.as_deref().unwrap_or(&[])).contains(filter.trim())
        };
        let found: Vec<_> =
            listed.trace.options.iter().enumerate().filter(|(_, option)| matches(option)).collect();
        let rows =
            found.iter().take(MOST_LISTED).map(|&(index, own)| option(app, listed.clone(), index, own));
        let (count, total) = (found.len().min(MOST_LISTED), listed.trace.options.len());
        all([all(rows), if count < total { note(words::shown_of(count, total, "move")) } else { nothing() }])
    };
    let is_long = shown.trace.options.len() > MOST_UNFILTERED;
    let filter_field = move || {
        view! {
            <input type="search" aria-label="Filter the moves" placeholder="Filter" on:input=move |event| filter.set(event_target_value(&event)) />
        }
        .into_any()
    };
    let shorter = shown.extended(None);
    let undo = (shorter != shown.request).then(|| {
        button("button small", Some(icons::RESET), "Take back", move || make(app, shorter.clone(), Cue::End))
    });
    let body = view! {
        {when(move || is_long, filter_field)}
        <div class="options">{keyed(move || filter.get(), options)}</div>
        {shown.trace.more_options.then(|| note("There are more legal steps than can be listed; these are the smallest."))}
        {undo}
    };
    let title = match (shown.trace.options.is_empty(), is_customer) {
        (true, _) => "No move is left",
        (false, true) => "Your move: what do you ask for?",
        (false, false) => "Your move: what does the facility do?",
    };
    section("your-move", title, body.into_any())
}

fn option(app: AppRef, shown: Arc<Shown>, index: usize, option: &PlayOption) -> AnyView {
    let tags = StoredValue::new(vec![String::new(); option.new_objects.len()]);
    let field = |(slot, name): (usize, &String)| {
        let write = move |event| tags.write_value()[slot] = event_target_value(&event).trim().into();
        view! {
            <input aria-label=format!("Tag for {name}") placeholder=format!("Tag for {name}") spellcheck="false" on:input=write />
        }
        .into_any()
    };
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        make(app, shown.extended(Some(Choice { option: index, tags: tags.get_value() })), Cue::RunOn);
    };
    let step = match option.step.as_deref() {
        None => span("", "Hand the turn back"),
        Some([]) => span("", "Wait"),
        Some(calls) => all(calls.iter().map(call)),
    };
    let leaves = option.leaves.as_ref().map(|rest| span("note", format!("then {rest}")));
    view! {
        <form class="option" on:submit=submit>
            <button class="button">{step}{leaves}</button>
            {all(option.new_objects.iter().enumerate().map(field))}
        </form>
    }
    .into_any()
}
