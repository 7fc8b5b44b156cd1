//! What surrounds every screen: the header and the notices.

use super::icons::{self, icon};
use super::parts::{all, button, effect, flag, icon_button, keyed, live, nothing, when};
use super::{pages, workspace};
use crate::state::AppRef;
use crate::state::navigation::Screen;
use crate::state::notices::Notice;
use gloo_events::{EventListener, EventListenerOptions};
use leptos::prelude::*;

pub fn page(app: AppRef) -> AnyView {
    if let Some(splash) = document().get_element_by_id("splash") {
        splash.remove();
    }
    // A file dropped beside its target would replace the page.
    for event in ["dragover", "drop"] {
        let options = EventListenerOptions::enable_prevent_default();
        let refuse = |event: &web_sys::Event| {
            if super::parts::closest(event, ".editor, input").is_none() {
                event.prevent_default();
            }
        };
        EventListener::new_with_options(&window(), event, options, refuse).forget();
    }
    effect(move || document().set_title(&title(app)));
    let navigation = &app.navigation;
    let screen = move |screen| match screen {
        Screen::Loading => nothing(),
        Screen::Workspace => workspace::workspace(app),
        Screen::Gallery => pages::gallery(app),
        Screen::Bids => pages::bids(app),
        Screen::Reference => pages::reference(app),
        Screen::Trouble(reason) => pages::trouble(reason),
    };
    view! {
        <div class="app" data-embedded=move || flag(navigation.embedded.get())>
            {when(move || !navigation.embedded.get(), move || header(app))}
            <main>{keyed(move || navigation.screen.get(), screen)}</main>
            <aside class="notices" aria-label="Notices" aria-live="polite">
                {live(move || all(app.notices.shown.get().into_iter().map(|shown| notice(app, shown))))}
            </aside>
        </div>
    }
    .into_any()
}

fn title(app: AppRef) -> String {
    let screen = match app.navigation.screen.get() {
        Screen::Workspace => app.workspace.title.get(),
        Screen::Gallery => "Examples".into(),
        Screen::Bids => "Bids".into(),
        Screen::Reference => "Language reference".into(),
        Screen::Loading | Screen::Trouble(_) => return "Cellwright".into(),
    };
    screen + " · Cellwright"
}

fn header(app: AppRef) -> AnyView {
    let links = move || {
        let screen = app.navigation.screen.get();
        let in_lesson = app.tutorial.lesson.read().is_some();
        let link = |(label, address, is_here): (&'static str, String, bool)| {
            view! { <a href=address aria-current=if is_here { "page" } else { "false" }>{label}</a> }
                .into_any()
        };
        let links = [
            (
                "Playground",
                app.navigation.playground.read().address(),
                screen == Screen::Workspace && !in_lesson,
            ),
            ("Examples", "#/examples".into(), screen == Screen::Gallery),
            ("Tutorial", "#/tutorial".into(), screen == Screen::Workspace && in_lesson),
            ("Bids", "#/bids".into(), screen == Screen::Bids),
            ("Reference", "#/reference".into(), screen == Screen::Reference),
        ];
        all(links.map(link))
    };
    view! {
        <header class="masthead">
            <a class="brand" href="#/">"Cellwright"</a>
            <p class="tagline">"Can this factory make this recipe? "<span>"Get its controller, or the reason why not."</span></p>
            <nav aria-label="Site">{links}</nav>
            {icon_button(icons::THEME, "Switch between light and dark", move || switch_theme(app))}
        </header>
    }
    .into_any()
}

/// web/glue/theme.ts reads the choice back before the next visit's first paint.
fn switch_theme(app: AppRef) {
    let Some(root) = document().document_element() else { return };
    let theme = if root.get_attribute("data-theme").as_deref() == Some("dark") { "light" } else { "dark" };
    let _ = root.set_attribute("data-theme", theme);
    app.storage.set("theme", theme);
}

fn notice(app: AppRef, Notice { id, message, actions, is_warning }: Notice) -> AnyView {
    let actions = actions.into_iter().map(|action| {
        button("button small", None, action.label, move || {
            app.notices.dismiss(id);
            (action.run)();
        })
    });
    view! {
        <div class="notice" data-warning=flag(is_warning)>
            {icon(if is_warning { icons::WARNING } else { icons::CHECK })}
            <p>{message}</p>
            {all(actions)}
            {icon_button(icons::CROSS, "Dismiss", move || app.notices.dismiss(id))}
        </div>
    }
    .into_any()
}
