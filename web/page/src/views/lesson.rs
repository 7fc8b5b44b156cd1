//! A lesson's text and exercise.

use super::icons::{self, icon};
use super::parts::{button, effect, live, markdown, message, nothing, select, span};
use super::words;
use crate::route::Place;
use crate::state::AppRef;
use crate::state::tutorial::Lesson;
use crate::worker::Tickets;
use leptos::prelude::*;
use leptos::task::spawn_local;
use std::sync::Arc;

#[derive(Clone)]
enum Judgement {
    NotAsked,
    Checking,
    Passed,
    Failed(String),
}

pub fn lesson(app: AppRef) -> AnyView {
    live(move || app.tutorial.lesson.get().map_or_else(nothing, |lesson| untrack(|| page(app, lesson))))
}

fn page(app: AppRef, lesson: Arc<Lesson>) -> AnyView {
    let lessons = &app.catalog.lessons;
    let index = lessons.iter().position(|entry| entry.name == lesson.name).unwrap_or(0);
    let link = |index: usize, label: &'static str| {
        let address = Place::Lesson(lessons.get(index)?.name.clone()).address();
        Some(view! { <a class="button" href=address>{label}</a> }.into_any())
    };
    let onwards = || view! { <a class="button" href="#/examples">"On to the examples"</a> }.into_any();
    view! {
        <article class="lesson" aria-label="Lesson">
            {live(move || contents(app, index))}
            {markdown(app, lesson.text.text.clone())}
            {exercise(app, lesson.clone())}
            <nav aria-label="Lessons">
                {link(index.wrapping_sub(1), "Previous lesson").unwrap_or_else(|| span("", ""))}
                {link(index + 1, "Next lesson").unwrap_or_else(onwards)}
            </nav>
        </article>
        {answer(app, lesson)}
    }
    .into_any()
}

fn contents(app: AppRef, index: usize) -> AnyView {
    let (lessons, done) = (&app.catalog.lessons, app.tutorial.done.get());
    let tick = |name| if done.contains(name) { " ✓" } else { "" };
    let titles =
        (1..).zip(lessons).map(|(number, entry)| format!("{number}. {}{}", entry.title, tick(&entry.name)));
    let finished = lessons.iter().filter(|entry| done.contains(&entry.name)).count();
    let open = move |index: usize| {
        lessons.get(index).into_iter().for_each(|entry| app.go_to(&Place::Lesson(entry.name.clone())))
    };
    view! {
        <div class="lesson-contents">
            {select("Lesson", titles.collect(), move || index, open)}
            <progress max=lessons.len().to_string() value=finished.to_string() aria-label="Lessons done"></progress>
            {span("note", format!("{finished} of {} done", lessons.len()))}
        </div>
    }
    .into_any()
}

/// Stays in view, however long the lesson is.
fn answer(app: AppRef, lesson: Arc<Lesson>) -> AnyView {
    let judgement = RwSignal::new(Judgement::NotAsked);
    let tickets = Tickets::new();
    effect(move || {
        app.workspace.files.track();
        tickets.take();
        judgement.set(Judgement::NotAsked);
    });
    let check = move || {
        let (lesson, ticket) = (lesson.clone(), tickets.take());
        judgement.set(Judgement::Checking);
        spawn_local(async move {
            let outcome = app.judge(&lesson).await;
            if ticket.is_valid() {
                judgement.set(
                    outcome.map_or_else(|why| Judgement::Failed(why.to_string()), |()| Judgement::Passed),
                );
            }
        });
    };
    let outcome = move || {
        let (class, picture, said) = match judgement.get() {
            Judgement::NotAsked => return nothing(),
            Judgement::Checking => ("callout", icons::SPINNER, "Checking…".into()),
            Judgement::Passed => ("callout good", icons::CHECK, "That solves the exercise.".into()),
            Judgement::Failed(why) => {
                ("callout warning", icons::CROSS, format!("Not yet. {}", words::sentence(&why)))
            }
        };
        view! { <p class=class>{icon(picture)}{message(&said)}</p> }.into_any()
    };
    view! {
        <section class="answer" aria-label="Your answer">
            <div role="status">{live(outcome)}</div>
            {button("button primary", Some(icons::CHECK), "Check my answer", check)}
        </section>
    }
    .into_any()
}

fn exercise(app: AppRef, lesson: Arc<Lesson>) -> AnyView {
    view! {
        <section class="exercise" aria-label="Exercise">
            <h2>"Exercise"</h2>
            {markdown(app, lesson.text.exercise.clone())}
            <details>
                <summary>"Hint"</summary>
                {markdown(app, lesson.text.hint.clone())}
            </details>
            <details>
                <summary>"Solution"</summary>
                {markdown(app, format!("```\n{}\n```", lesson.solution.trim_end()))}
                {button("button", None, "Load the solution", move || app.load_solution(&lesson))}
            </details>
        </section>
    }
    .into_any()
}
