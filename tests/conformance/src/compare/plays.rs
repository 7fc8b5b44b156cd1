//! The plays that reports give as evidence.

use super::told::Told;
use super::trail::{Trail, show_turn};
use super::{same, thousandths};
use crate::naive::ast::UNIT;
use crate::naive::{Arena, Guarantee, Rules};
use anyhow::{Context, Result, bail, ensure};
use cellwright_engine::report::{Explanation, Objective, Optimum, Play, Turn};

/// Where a play can end. It is an error if a move is not legal.
pub fn follow(rules: &Rules, play: &Play) -> Result<Trail> {
    let mut trail = Trail::start(rules);
    for (index, turn) in play.turns.iter().enumerate() {
        let take = || {
            let is_cut = play.ends_mid_task && index + 1 == play.turns.len();
            let trail = trail.then_as_told(rules, &Told::request(turn))?.then_steps(rules, turn, is_cut)?;
            if is_cut { Ok(trail) } else { trail.then(rules, None) }
        };
        trail = take().with_context(|| format!("turn {index} of {}", show_play(play)))?.forgetting(|_| false);
    }
    Ok(trail)
}

pub fn show_play(play: &Play) -> String {
    format!("[{}]", play.turns.iter().map(show_turn).collect::<Vec<_>>().join(" / "))
}

/// The customer keeps to a winning strategy, so each of these plays ends where the facility has lost.
pub fn check_refusal(rules: &Rules, explanation: &Explanation) -> Result<()> {
    ensure!(!explanation.summary.is_empty() && !explanation.causes.is_empty(), "the refusal gives no cause");
    check_lost(rules, &explanation.play).context("the refusal's play")?;
    for alternative in &explanation.alternatives {
        check_lost(rules, &alternative.play).context("an alternative's play")?;
    }
    Ok(())
}

fn check_lost(rules: &Rules, play: &Play) -> Result<()> {
    for end in follow(rules, play)?.0 {
        if !Arena::build_from(rules, end.state)?.game.wins(Guarantee::Realizable) {
            return Ok(());
        }
    }
    bail!("the facility can still win after {}", show_play(play))
}

pub fn check_worst(rules: &Rules, optimum: &Optimum) -> Result<()> {
    let play = &optimum.worst_play;
    follow(rules, play)?;
    let price = |turn: &Turn| match optimum.objective {
        Objective::Steps | Objective::TaskSteps => turn.steps.len() as i64 * UNIT,
        _ => thousandths(turn.cost),
    };
    let prices = play.turns.iter().map(price);
    let Some(worst_case) = optimum.worst_case.map(thousandths) else {
        let repeats_from = play.repeats_from.context("an unbounded total needs a play that repeats")?;
        ensure!(
            prices.skip(repeats_from).sum::<i64>() > 0,
            "the part that repeats is free: {}",
            show_play(play)
        );
        return Ok(());
    };
    let shown = match optimum.objective {
        Objective::Steps | Objective::Cost => prices.sum(),
        _ => prices.max().unwrap_or(0),
    };
    same(&format!("the worst case of {}", show_play(play)), worst_case, shown)
}
