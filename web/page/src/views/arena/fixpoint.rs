//! Replaying the fixpoint: first the rounds in which states are lost, then those in which the rest are ranked.

use super::Explorer;
use crate::views::parts::text;
use cellwright_engine::playground::GraphNode;
use cellwright_protocol::Counts;
use leptos::prelude::*;

/// A state is decided once its round, or rank, is below the bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub lost_below: u32,
    pub won_below: u32,
}

fn length(rounds: Option<(u32, u32)>) -> u32 {
    rounds.map_or(0, |(first, last)| last - first + 1)
}

fn rounds(counts: Counts) -> u32 {
    length(counts.lost_rounds) + length(counts.ranks)
}

impl Bounds {
    fn after(played: Option<u32>, counts: Counts) -> Self {
        let Some(played) = played else { return Self { lost_below: u32::MAX, won_below: u32::MAX } };
        let below = |rounds: Option<(u32, u32)>, played| match (rounds, played) {
            (Some((first, _)), 1..) => first + played,
            _ => 0,
        };
        let won = played.saturating_sub(length(counts.lost_rounds));
        Self { lost_below: below(counts.lost_rounds, played), won_below: below(counts.ranks, won) }
    }

    pub fn of(explorer: Explorer) -> Self {
        Self::after(explorer.round.get(), explorer.counts())
    }

    /// Whether a state is known to be won by now.
    pub fn won(self, node: &GraphNode) -> Option<bool> {
        node.won.filter(|&won| match won {
            true => node.rank.unwrap_or(0) < self.won_below,
            false => node.lost_in_round.unwrap_or(0) < self.lost_below,
        })
    }
}

pub fn slider(explorer: Explorer) -> AnyView {
    let last = move || rounds(explorer.counts());
    let caption = move || match (explorer.round.get(), Bounds::of(explorer)) {
        _ if explorer.counts.read().is_none() => String::new(),
        _ if last() == 0 => "Too little was explored to rank.".into(),
        (None, _) => "Every round has run.".into(),
        (Some(0), _) => "Before the first round.".into(),
        (_, Bounds { won_below: 0, lost_below }) => {
            format!("Lost states drop out: round {}.", lost_below.saturating_sub(1))
        }
        (_, Bounds { won_below, .. }) => format!("Won states enter: rank {}.", won_below - 1),
    };
    let slide = move |event| {
        explorer.round.set(event_target_value(&event).parse().ok().filter(|&round| round < untrack(last)));
    };
    view! {
        <div class="fixpoint">
            <span>"Fixpoint"</span>
            <input
                type="range"
                aria-label="Fixpoint round"
                aria-valuetext=caption
                max=move || last().to_string()
                prop:value=move || explorer.round.get().unwrap_or(last()).to_string()
                disabled=move || last() == 0
                on:input=slide
            />
            <span class="note">{text(caption)}</span>
        </div>
    }
    .into_any()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lost_rounds_come_before_ranks() {
        let counts = Counts { lost_rounds: Some((1, 2)), ranks: Some((0, 1)), ..Counts::default() };
        let after = |played| Bounds::after(Some(played), counts);
        let bounds: Vec<_> =
            (0..=rounds(counts)).map(|played| (after(played).lost_below, after(played).won_below)).collect();
        assert_eq!(bounds, [(0, 0), (2, 0), (3, 0), (4, 1), (5, 2)]);
    }
}
