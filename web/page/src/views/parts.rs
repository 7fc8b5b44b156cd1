//! Small pieces that many views share. They take boxed closures, so that each is compiled once.

use super::icons::{self, Icon, icon};
use crate::glue;
use crate::state::AppRef;
use cellwright_engine::Location;
use cellwright_engine::report::Call;
use gloo_file::File;
use leptos::either::Either;
use leptos::prelude::*;
use std::any::Any;
use std::sync::Arc;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, Element};

type Shared<T> = Arc<dyn Fn() -> T + Send + Sync>;

/// A view that is built anew whenever what it reads changes.
///
/// Left alone, Leptos would reuse the old elements, with the editors and observers attached to them.
pub fn live(build: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    fn alternate(build: Shared<AnyView>) -> AnyView {
        let mut left = false;
        let side = move || {
            left = !left;
            if left { Either::Left(build()) } else { Either::Right(build()) }
        };
        side.into_any()
    }
    alternate(Arc::new(build))
}

/// Any value that can be compared, so that one kind of memo serves every key.
trait Key: Any + Send + Sync {
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<K: PartialEq + Send + Sync + 'static> Key for K {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

/// A view that is built anew only when `key` changes, whatever else it reads.
pub fn keyed<K: Clone + PartialEq + Send + Sync + 'static>(
    key: impl Fn() -> K + Send + Sync + 'static,
    build: impl Fn(K) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    type Build = Box<dyn Fn(&dyn Any) -> AnyView + Send + Sync>;
    fn erased(key: Shared<Arc<dyn Key>>, build: Build) -> AnyView {
        let differ = |old: Option<&Arc<dyn Key>>, new: Option<&Arc<dyn Key>>| {
            old.zip(new).is_none_or(|(old, new)| !old.equals(&**new))
        };
        let key = Memo::new_with_compare(move |_| key(), differ);
        live(move || {
            let key = key.get();
            untrack(|| build(&*key))
        })
    }
    let build = move |key: &dyn Any| key.downcast_ref().cloned().map_or_else(nothing, &build);
    erased(Arc::new(move || Arc::new(key())), Box::new(build))
}

pub fn when(
    condition: impl Fn() -> bool + Send + Sync + 'static,
    build: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    fn boxed(condition: Shared<bool>, build: Shared<AnyView>) -> AnyView {
        keyed(move || condition(), move |holds| if holds { build() } else { nothing() })
    }
    boxed(Arc::new(condition), Arc::new(build))
}

/// Text that follows what it reads.
pub fn text(read: impl Fn() -> String + Send + Sync + 'static) -> AnyView {
    fn boxed(read: Shared<String>) -> AnyView {
        (move || read()).into_any()
    }
    boxed(Arc::new(read))
}

/// Runs now, and again whenever what it reads changes.
pub fn effect(run: impl Fn() + 'static) {
    fn boxed(run: Box<dyn Fn()>) {
        Effect::new(run);
    }
    boxed(Box::new(run));
}

pub fn nothing() -> AnyView {
    ().into_any()
}

pub fn all(views: impl IntoIterator<Item = AnyView>) -> AnyView {
    views.into_iter().collect::<Vec<_>>().into_any()
}

pub fn span(class: &'static str, text: impl Into<String>) -> AnyView {
    fn owned(class: &'static str, text: String) -> AnyView {
        view! { <span class=class>{text}</span> }.into_any()
    }
    owned(class, text.into())
}

pub fn note(text: impl Into<String>) -> AnyView {
    fn owned(text: String) -> AnyView {
        view! { <p class="note">{text}</p> }.into_any()
    }
    owned(text.into())
}

/// Which of the theme's colours a part has, on the floor and in the chart.
pub fn colour_of(part: &str) -> usize {
    const COLOURS: usize = 8;
    let number = part.rsplit_once('#').and_then(|(_, number)| number.parse().ok());
    number.unwrap_or_else(|| part.bytes().fold(0, |sum, byte| (sum * 7 + usize::from(byte)) % COLOURS))
        % COLOURS
}

/// The value of an ARIA state.
pub fn flag(on: bool) -> &'static str {
    if on { "true" } else { "false" }
}

pub fn button(
    class: &'static str,
    picture: Option<Icon>,
    label: impl Into<String>,
    press: impl Fn() + 'static,
) -> AnyView {
    fn boxed(class: &'static str, picture: Option<Icon>, label: String, press: Box<dyn Fn()>) -> AnyView {
        view! {
            <button type="button" class=class on:click=move |_| press()>
                {picture.map_or_else(nothing, icon)}
                <span>{label}</span>
            </button>
        }
        .into_any()
    }
    boxed(class, picture, label.into(), Box::new(press))
}

pub fn icon_button(picture: Icon, label: impl Into<String>, press: impl Fn() + 'static) -> AnyView {
    fn boxed(picture: Icon, label: String, press: Box<dyn Fn()>) -> AnyView {
        let title = label.clone();
        view! {
            <button type="button" class="icon-button" aria-label=label title=title on:click=move |_| press()>
                {icon(picture)}
            </button>
        }
        .into_any()
    }
    boxed(picture, label.into(), Box::new(press))
}

pub fn zoom_buttons(
    fit_label: &str,
    zoom: impl Fn(f64) + Copy + 'static,
    fit: impl Fn() + 'static,
) -> AnyView {
    const STEP: f64 = 1.4;
    view! {
        <div class="zoom">
            {icon_button(icons::PLUS, "Zoom in", move || zoom(STEP))}
            {icon_button(icons::MINUS, "Zoom out", move || zoom(1.0 / STEP))}
            {icon_button(icons::FIT, fit_label, fit)}
        </div>
    }
    .into_any()
}

/// One of a few buttons, of which one is on.
pub fn toggle(
    label: &'static str,
    is_on: impl Fn() -> bool + Send + Sync + 'static,
    press: impl Fn() + 'static,
) -> AnyView {
    fn boxed(label: &'static str, is_on: Shared<bool>, press: Box<dyn Fn()>) -> AnyView {
        view! { <button type="button" aria-pressed=move || flag(is_on()) on:click=move |_| press()>{label}</button> }
            .into_any()
    }
    boxed(label, Arc::new(is_on), Box::new(press))
}

/// A labelled drop-down list. `chosen` and `choose` deal in indices.
pub fn select(
    label: &'static str,
    options: Vec<String>,
    chosen: impl Fn() -> usize + Send + Sync + 'static,
    choose: impl Fn(usize) + 'static,
) -> AnyView {
    fn boxed(
        label: &'static str,
        options: Vec<String>,
        chosen: Shared<usize>,
        choose: Box<dyn Fn(usize)>,
    ) -> AnyView {
        let option = |(index, name): (usize, String)| {
            let chosen = chosen.clone();
            view! { <option value=index.to_string() prop:selected=move || chosen() == index>{name}</option> }
                .into_any()
        };
        let change = move |event| choose(event_target_value(&event).parse().unwrap_or(0));
        view! {
            <label class="field">
                <span>{label}</span>
                <select aria-label=label on:change=change>{all(options.into_iter().enumerate().map(option))}</select>
            </label>
        }
        .into_any()
    }
    boxed(label, options, Arc::new(chosen), Box::new(choose))
}

pub fn section(class: &'static str, title: &'static str, body: AnyView) -> AnyView {
    view! { <section class=class aria-label=title><h2 class="heading">{title}</h2>{body}</section> }
        .into_any()
}

pub fn list(class: &'static str, items: impl IntoIterator<Item = AnyView>) -> AnyView {
    fn collected(class: &'static str, items: Vec<AnyView>) -> AnyView {
        let item = |item: AnyView| view! { <li>{item}</li> }.into_any();
        view! { <ul class=class>{all(items.into_iter().map(item))}</ul> }.into_any()
    }
    collected(class, items.into_iter().collect())
}

/// A task, action or fact, with its name set off from its arguments.
pub fn call(call: &Call) -> AnyView {
    let arguments = if call.args.is_empty() { String::new() } else { format!("({})", call.args.join(", ")) };
    view! { <code class="call"><b>{call.name.clone()}</b>{arguments}</code> }.into_any()
}

/// A button that selects a place in the text.
pub fn place(app: AppRef, location: &Location) -> AnyView {
    if location.file.is_empty() {
        return nothing();
    }
    let location = location.clone();
    button("place", None, format!("{}:{}", location.file, location.line), move || {
        app.workspace.reveal(&location)
    })
}

/// The project's own Markdown.
pub fn markdown(app: AppRef, source: String) -> AnyView {
    let element = NodeRef::<leptos::html::Div>::new();
    element.on_load(move |element| glue::show_markdown(&element, &source, &app.language.engine()));
    view! { <div class="prose" node_ref=element></div> }.into_any()
}

/// The nearest element around an event's target that matches a selector.
pub fn closest(event: &web_sys::Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

/// An area that takes dropped files.
pub fn drop_zone(class: &'static str, body: AnyView, take: impl Fn(Vec<File>) + 'static) -> AnyView {
    fn boxed(class: &'static str, body: AnyView, take: Box<dyn Fn(Vec<File>)>) -> AnyView {
        let hovering = RwSignal::new(false);
        let over = move |event: DragEvent| {
            if event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0)) {
                event.prevent_default();
                hovering.set(true);
            }
        };
        let dropped = move |event: DragEvent| {
            hovering.set(false);
            let files = glue::files_of(event.data_transfer().and_then(|data| data.files()));
            if !files.is_empty() {
                event.prevent_default();
                take(files);
            }
        };
        view! {
            <div
                class=class
                data-dropping=move || flag(hovering.get())
                on:dragover=over
                on:dragleave=move |_| hovering.set(false)
                on:drop=dropped
            >
                {body}
            </div>
        }
        .into_any()
    }
    boxed(class, body, Box::new(take))
}

/// One of the engine's sentences, in which backticks set off the model's own words.
pub fn message(sentence: &str) -> AnyView {
    let sentence = super::words::sentence(&super::words::without_flags(sentence));
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => part.to_owned().into_any(),
        _ => view! { <code>{part.to_owned()}</code> }.into_any(),
    };
    view! { <span class="message">{all(sentence.split('`').enumerate().map(part))}</span> }.into_any()
}
