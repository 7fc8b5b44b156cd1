//! Choosing what the graph shows, exporting it, and saying how much it leaves out.

use super::{Explorer, Selection};
use crate::glue;
use crate::views::parts::{all, button, keyed, nothing, select, text, toggle, when};
use crate::views::{icons, verdict, words};
use cellwright_engine::report::Verdict;
use cellwright_protocol::{Format, Request};
use leptos::prelude::*;
use leptos::task::spawn_local;
use std::sync::Arc;

const MOST_GROUPS_LISTED: usize = 200;

pub fn toolbar(explorer: Explorer, verdict: Verdict, is_wide: RwSignal<bool>) -> AnyView {
    let part = move |label, whole| {
        toggle(label, move || explorer.whole.get() == whole, move || explorer.whole.set(whole))
    };
    let strategy = match verdict {
        Verdict::Realizable => "Controller",
        Verdict::Unrealizable => "Losing plays",
        Verdict::Unknown => "From the start",
    };
    let export = |(label, format, name, media_type): (&'static str, _, _, _)| {
        button("button small", Some(icons::DOWNLOAD), label, move || {
            export(explorer, format, name, media_type)
        })
    };
    let exports = [
        ("SVG", Format::Svg, "arena.svg", "image/svg+xml"),
        ("DOT", Format::Dot, "arena.dot", "text/vnd.graphviz"),
        ("JSON", Format::Json, "arena.json", "application/json"),
    ];
    let tools = move |whole| if whole { group_choice(explorer) } else { folding(explorer) };
    let width = move |wide: bool| {
        let (picture, label) =
            if wide { (icons::FORWARD, "Show the model") } else { (icons::BACK, "Hide the model") };
        button("button small width", Some(picture), label, move || {
            is_wide.set(!wide);
            glue::focus_later(".arena-tools .width");
        })
    };
    view! {
        <div class="arena-tools">
            {keyed(move || is_wide.get(), width)}
            <div class="segments" role="group" aria-label="Part of the arena">
                {part(strategy, false)}
                {part("Whole arena", true)}
            </div>
            {keyed(move || explorer.whole.get(), tools)}
            <div class="actions" role="group" aria-label="Export">
                {all(exports.map(export))}
                {when(move || verdict == Verdict::Realizable, move || verdict::download_controller(explorer.app))}
            </div>
        </div>
    }
    .into_any()
}

fn folding(explorer: Explorer) -> AnyView {
    all([
        button("button small", None, "Unfold all", move || {
            explorer.selected.set(None);
            explorer.unfolded.write().extend(explorer.folded.get_untracked());
        }),
        button("button small", None, "Fold all", move || {
            explorer.selected.set(None);
            explorer.opened.set(Vec::new());
            explorer.unfolded.set(Vec::new());
        }),
    ])
}

/// The way to the canvas's groups for a keyboard or a screen reader.
fn group_choice(explorer: Explorer) -> AnyView {
    let choice = move |groups: Vec<(String, u32)>| {
        if groups.is_empty() {
            return nothing();
        }
        let numbered = |(index, (title, _)): (usize, &(String, u32))| format!("{}. {title}", index + 1);
        let titles = ["Choose one".to_owned()].into_iter().chain(groups.iter().enumerate().map(numbered));
        let firsts: Arc<[_]> =
            [None].into_iter().chain(groups.iter().map(|&(_, first)| Some(first))).collect();
        let listed = firsts.clone();
        let chosen = move || listed.iter().position(|&first| first == explorer.selected_state()).unwrap_or(0);
        let choose =
            move |index| explorer.selected.set(firsts.get(index).copied().flatten().map(Selection::State));
        select("Group", titles.collect(), chosen, choose)
    };
    keyed(move || explorer.groups.read().iter().take(MOST_GROUPS_LISTED).cloned().collect(), choice)
}

fn export(explorer: Explorer, format: Format, name: &'static str, media_type: &'static str) {
    let (app, Some(view)) = (explorer.app, untrack(|| explorer.view())) else { return };
    spawn_local(async move {
        match app.solving.solver.ask::<String>(Request::Export { view, format }).await {
            Ok(text) => glue::download(name, media_type, &text),
            Err(failure) => app.notices.warn(&failure.to_string(), Vec::new()),
        }
    });
}

pub fn extent(explorer: Explorer) -> AnyView {
    let sentence = move || {
        let counts = match explorer.counts.get() {
            None if explorer.app.solving.is_current() => return "Building the graph…".into(),
            None => return "The graph is built once the model is solved.".into(),
            Some(Err(failure)) => return failure.to_string(),
            Some(Ok(counts)) => counts,
        };
        let states = words::shown_of(counts.states, counts.known_states, "state");
        let how = match (explorer.whole.get(), explorer.folded.read().len()) {
            (true, _) => {
                format!(
                    ", in {} by where the recipe stands",
                    words::count(explorer.groups.read().len(), "group")
                )
            }
            (false, 0) => String::new(),
            (false, folded) => format!(", {} of them folded into edges", words::grouped(folded as u64)),
        };
        format!(
            "{states}{how}.{}",
            if counts.complete { "" } else { " The arena goes on beyond those explored." }
        )
    };
    view! { <p class="note extent">{text(sentence)}</p> }.into_any()
}
