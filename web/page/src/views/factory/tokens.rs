//! Parts as tokens, and facts as readings.

use super::stage::Stage;
use crate::views::parts::{all, colour_of, flag, keyed, span};
use cellwright_engine::playground::floor::{Part, Reading, Scene};
use leptos::prelude::*;

/// Where more parts than this can gather, each shows only its number.
const MOST_NAMED: usize = 2;
const LEAST_IN_A_ROW: usize = 3;
const MOST_EMPTY_SLOTS: usize = 100;

#[derive(Clone, PartialEq)]
pub struct Token {
    name: String,
    carrier: Option<String>,
    is_blamed: bool,
}

impl Token {
    pub fn of(stage: &Stage, part: &Part) -> Self {
        Self { name: part.name.clone(), carrier: part.carrier.clone(), is_blamed: stage.blames(part) }
    }

    /// One on the floor glides after its namesake.
    pub fn view(self, is_on_floor: bool, is_short: bool) -> AnyView {
        let number = self.name.rfind('#').map(|at| &self.name[at..]);
        let label = number.filter(|_| is_short).unwrap_or(&self.name).to_owned();
        let title =
            self.carrier.as_ref().map_or(self.name.clone(), |own| format!("{}, with {own}", self.name));
        view! {
            <span
                class=if self.carrier.is_some() { "token part rider" } else { "token part" }
                data-token=is_on_floor.then(|| self.name.clone())
                data-colour=colour_of(&self.name).to_string()
                data-failed=flag(self.is_blamed)
                title=title
            >
                {label}
            </span>
        }
        .into_any()
    }
}

/// The most rows that the room for this many parts takes in a station.
pub fn rows(room: usize) -> usize {
    if room > MOST_NAMED { room.div_ceil(LEAST_IN_A_ROW) } else { room }
}

/// Room for `room` parts, with all those that are there now. `home` tells it from every other such room.
pub fn slots(
    stage: Memo<Stage>,
    home: String,
    room: usize,
    parts: impl Fn(&Scene) -> Vec<usize> + Send + Sync + 'static,
) -> AnyView {
    let is_dense = room > MOST_NAMED;
    let tokens = move || {
        let stage = stage.read();
        parts(&stage.scene).into_iter().map(|part| Token::of(&stage, &stage.scene.parts[part])).collect()
    };
    let fill = move |tokens: Vec<Token>| {
        let empty = (tokens.len()..room.min(MOST_EMPTY_SLOTS)).map(|_| span("slot", ""));
        all(tokens.into_iter().map(|token| token.view(true, is_dense)).chain(empty))
    };
    view! { <div class="slots" data-home=home data-dense=flag(is_dense)>{keyed(tokens, fill)}</div> }
        .into_any()
}

pub fn reading(reading: &Reading, is_new: bool) -> AnyView {
    let gauge = reading.level.map(|level| {
        view! { <span class="gauge" style:--level=format!("{:.0}%", level * 100.0)></span> }
    });
    let class = if reading.value.is_empty() { "reading flag" } else { "reading" };
    view! {
        <span class=class data-new=flag(is_new) title=reading.fact.to_string()>
            {span("", reading.fact.name.clone())}
            " "
            {gauge}
            <b>{reading.value.clone()}</b>
        </span>
    }
    .into_any()
}
