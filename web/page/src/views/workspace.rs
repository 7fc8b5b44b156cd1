//! The open model: its text on one side, its verdict and views on the other.

use super::parts::{all, button, effect, flag, keyed, live, nothing, select, span, text, toggle, when};
use super::splitter::splitter;
use super::unsaved::unsaved;
use super::{arena, editor, factory, icons, lesson, schedule, share, verdict};
use crate::glue;
use crate::route::Place;
use crate::state::AppRef;
use crate::state::workspace::Pane;
use cellwright_engine::report::Objective;
use cellwright_protocol::Tab;
use leptos::prelude::*;

const TABS: [(Tab, &str); 4] = [
    (Tab::Verdict, "Verdict"),
    (Tab::Schedule, "Schedule"),
    (Tab::Factory, "Factory"),
    (Tab::Arena, "Arena"),
];

const OBJECTIVES: [(Option<Objective>, &str); 6] = [
    (None, "Any controller"),
    (Some(Objective::Cost), "Least cost"),
    (Some(Objective::Steps), "Fewest steps"),
    (Some(Objective::TaskCost), "Least cost per task"),
    (Some(Objective::TaskSteps), "Fewest steps per task"),
    (Some(Objective::Time), "Least time"),
];

pub fn workspace(app: AppRef) -> AnyView {
    let (lesson_width, model_width) = (RwSignal::new(27), RwSignal::new(43));
    let is_lesson = Memo::new(move |_| app.tutorial.lesson.read().is_some());
    let has_lesson = move || is_lesson.get();
    effect(move || model_width.set(if has_lesson() { 50 } else { 43 }));
    let lesson_pane = move || {
        view! {
            <div class="lesson-pane" style:--share=move || format!("{}%", lesson_width.get())>
                {lesson::lesson(app)}
            </div>
            {splitter("Width of the lesson", lesson_width)}
        }
        .into_any()
    };
    let pane = move || match app.workspace.pane.get() {
        Pane::Lesson => "lesson",
        Pane::Model => "model",
        Pane::Result => "result",
    };
    let switch = move |label, pane| {
        toggle(label, move || app.workspace.pane.get() == pane, move || app.workspace.pane.set(pane))
    };
    view! {
        <div class="workspace" data-pane=pane>
            {title_bar(app)}
            <div class="segments pane-switch" role="group" aria-label="Pane">
                {when(has_lesson, move || switch("Lesson", Pane::Lesson))}
                {switch("Model", Pane::Model)}
                {switch("Result", Pane::Result)}
            </div>
            <div class="panes">
                {when(has_lesson, lesson_pane)}
                <div class="model-and-result" style:--share=move || format!("{}%", model_width.get())>
                    {editor::editor(app)}
                    {splitter("Width of the editor", model_width)}
                    {verdict::banner(app)}
                    {results(app)}
                </div>
            </div>
        </div>
    }
    .into_any()
}

fn title_bar(app: AppRef) -> AnyView {
    let workspace = &app.workspace;
    let look_at = move || match &*workspace.origin.read() {
        Some(Place::Example(name)) => {
            let entry = app.catalog.examples.iter().find(|entry| entry.name == *name);
            entry.map(|entry| entry.look_at.clone()).unwrap_or_default()
        }
        _ => String::new(),
    };
    let is_unsaved =
        move || workspace.draft.read().as_ref().is_some_and(|draft| app.is_draft_unsaved(&draft.id));
    let saved = move |is_unsaved| {
        if is_unsaved { unsaved(app, "Draft not saved") } else { span("badge", "Draft saved") }
    };
    let has_original = move || !matches!(*workspace.origin.read_untracked(), Some(Place::Draft(_)));
    let draft = move |(is_draft, _opening)| match is_draft {
        true => view! {
            {keyed(is_unsaved, saved)}
            {has_original().then(|| button("button", Some(icons::RESET), "Reset", move || app.reset()))}
        }
        .into_any(),
        false => earlier_draft(app),
    };
    view! {
        <div class="title-bar">
            <h1>{text(move || workspace.title.get())}</h1>
            <p title=look_at>{text(look_at)}</p>
            {keyed(move || (workspace.draft.read().is_some(), workspace.opening.get()), draft)}
            {keyed(
                move || app.navigation.embedded.get(),
                move |embedded| if embedded { share::way_out(app) } else { share::share(app) },
            )}
        </div>
    }
    .into_any()
}

/// A way back to the newest draft of the model that has just been opened afresh.
fn earlier_draft(app: AppRef) -> AnyView {
    let origin = app.workspace.origin.get().map(|origin| origin.path());
    let draft = app.drafts().into_iter().find(|(_, draft)| Some(&draft.origin) == origin.as_ref());
    let Some((id, _)) = draft.filter(|_| !app.navigation.embedded.get()) else { return nothing() };
    view! { <a class="button" href=Place::Draft(id).address()>"Open your draft"</a> }.into_any()
}

fn results(app: AppRef) -> AnyView {
    let solving = &app.solving;
    let shows_best = move || app.tab() == Tab::Schedule && solving.best_chart.read().is_some();
    let is_stale = move || solving.answer.read().is_some() && !solving.is_current() && !shows_best();
    let view = move |tab| match tab {
        Some(Tab::Verdict) => verdict::details(app),
        Some(Tab::Schedule) => schedule::schedule(app),
        Some(Tab::Factory) => factory::factory(app),
        Some(Tab::Arena) => arena::arena(app),
        None => span("empty", "The plan, the factory and the arena appear here once the model is solved."),
    };
    view! {
        <section class="results" aria-label="Results" data-stale=move || flag(is_stale())>
            <div class="bar">
                {keyed(move || app.is_timed(), move |is_timed| tabs(app, is_timed))}
                {when(is_stale, || span("badge stale", "Out of date"))}
                <div class="settings">{recipe_choice(app)}{keyed(move || app.is_timed(), move |is_timed| objective_choice(app, is_timed))}</div>
            </div>
            <div class="view" id="view" role="tabpanel" aria-label="View">
                {keyed(move || (solving.answer.with(Option::is_some) || shows_best()).then(|| app.tab()), view)}
            </div>
        </section>
    }
    .into_any()
}

fn tabs(app: AppRef, is_timed: bool) -> AnyView {
    let tabs: Vec<_> = TABS.into_iter().filter(|&(tab, _)| is_timed || tab != Tab::Schedule).collect();
    let tab = |(index, &(tab, label)): (usize, &(Tab, &'static str))| {
        let [next, previous] = [1, tabs.len() - 1].map(|ahead| tabs[(index + ahead) % tabs.len()].0);
        let press = move |event: web_sys::KeyboardEvent| {
            app.workspace.show_tab(match event.key().as_str() {
                "ArrowRight" => next,
                "ArrowLeft" => previous,
                _ => return,
            });
            glue::focus_later("[role=tab][aria-selected=true]");
        };
        view! {
            <button
                type="button"
                role="tab"
                aria-controls="view"
                aria-selected=move || flag(app.tab() == tab)
                tabindex=move || if app.tab() == tab { "0" } else { "-1" }
                on:click=move |_| app.workspace.show_tab(tab)
                on:keydown=press
            >
                {label}
            </button>
        }
        .into_any()
    };
    view! { <div class="tabs" role="tablist" aria-label="Views">{all(tabs.iter().enumerate().map(tab))}</div> }
        .into_any()
}

fn recipe_choice(app: AppRef) -> AnyView {
    let (recipes, chosen) = (Memo::new(move |_| app.solving.recipes.get()), app.workspace.recipe);
    live(move || {
        if recipes.read().len() < 2 {
            return nothing();
        }
        let index = move || recipes.read().iter().position(|name| Some(name) == chosen.read().as_ref());
        select(
            "Recipe",
            recipes.get(),
            move || index().unwrap_or(0),
            move |index| {
                chosen.set(recipes.read_untracked().get(index).cloned());
                app.playback.request.set(None);
                app.playback.seek(0);
                app.settings_changed();
            },
        )
    })
}

fn objective_choice(app: AppRef, is_timed: bool) -> AnyView {
    let chosen = app.workspace.objective;
    let index = move || OBJECTIVES.iter().position(|(objective, _)| *objective == chosen.get()).unwrap_or(0);
    // Time comes last, so the others keep their places without it.
    let offered = OBJECTIVES.iter().filter(|(objective, _)| is_timed || *objective != Some(Objective::Time));
    select("Objective", offered.map(|&(_, name)| name.into()).collect(), index, move |index| {
        chosen.set(OBJECTIVES.get(index).and_then(|(objective, _)| *objective));
        if chosen.get_untracked() == Some(Objective::Time) {
            app.workspace.show_tab(Tab::Schedule);
        }
        app.settings_changed();
    })
}
