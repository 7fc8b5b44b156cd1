//! The files that the bid table is made from.

use crate::glue;
use crate::state::AppRef;
use crate::state::bids::{Facility, Input, Shelf};
use crate::views::icons;
use crate::views::parts::{all, button, drop_zone, icon_button, list, live, note, nothing, section, span};
use leptos::prelude::*;
use leptos::task::spawn_local;

pub fn inputs(app: AppRef) -> AnyView {
    live(move || {
        let inputs = app.bids.inputs.read();
        let shared = shelf(app, Shelf::Shared, nothing(), &inputs.shared, "Add task files");
        let recipes = shelf(app, Shelf::Recipes, nothing(), &inputs.recipes, "Add recipe files");
        let facilities = inputs.facilities.iter().enumerate().map(|(index, own)| facility(app, index, own));
        let new = shelf(app, Shelf::NewFacility, nothing(), &[], "Add a facility");
        view! {
            <div class="shelves">
                {section("", "Shared tasks", all([note("The vocabulary that all recipes and facilities use."), shared]))}
                {section("", "Facilities", all([note("Each with its own resources and mappings."), all(facilities), new]))}
                {section("", "Recipes", all([note("Any number of files, with a row for each recipe."), recipes]))}
            </div>
        }
        .into_any()
    })
}

fn facility(app: AppRef, index: usize, facility: &Facility) -> AnyView {
    let rename = move |event| {
        let name = event_target_value(&event);
        app.change_bids(|inputs| {
            inputs.facilities.get_mut(index)?.name = name;
            None
        });
    };
    let remove = move || app.change_bids(|inputs| remove(&mut inputs.facilities, index, |own| own.name));
    let head = view! {
        <div class="actions">
            <input aria-label="Facility's name" value=facility.name.clone() on:change=rename />
            {icon_button(icons::TRASH, format!("Remove {}", facility.name), remove)}
        </div>
    };
    shelf(app, Shelf::Facility(index), head.into_any(), &facility.files, "Add files")
}

/// Says what it has removed.
fn remove<T>(items: &mut Vec<T>, index: usize, name: fn(T) -> String) -> Option<String> {
    (index < items.len()).then(|| format!("Removed {}.", name(items.remove(index))))
}

fn shelf(app: AppRef, shelf: Shelf, head: AnyView, files: &[Input], invitation: &'static str) -> AnyView {
    let file = |(index, file): (usize, &Input)| {
        let take_out = move || app.change_bids(|inputs| remove(inputs.shelf(shelf)?, index, |own| own.name));
        let name = match file.unreadable {
            Some(_) => span("bad", format!("{} (unreadable)", file.name)),
            None => span("", &file.name),
        };
        all([name, icon_button(icons::CROSS, format!("Remove {}", file.name), take_out)])
    };
    let take = move |files| spawn_local(app.add_bid_files(shelf, files));
    let pick = move || glue::pick_files(take);
    let body = view! {
        {head}
        {list("chips", files.iter().enumerate().map(file))}
        <p class="actions">{button("button small", Some(icons::PLUS), invitation, pick)}{span("note", "or drop them here")}</p>
    };
    drop_zone("shelf", body.into_any(), take)
}
