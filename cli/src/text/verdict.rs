//! The answers of `solve`, `verify` and `arena`.

use super::{BAD, DOUBTFUL, GOOD, PLAIN, Text, count, faults, padded, play, snippet, width};
use cellwright_engine::Source;
use cellwright_engine::report::{
    Amount, ArenaReport, Cause, ExactAmount, Explanation, LimitReached, Objective, Optimum, SolveReport,
    Verdict, VerifyReport,
};

pub fn solve(text: &mut Text, report: &SolveReport, sources: &[Source]) {
    let recipe = &report.recipe;
    let (style, word, meaning) = match report.verdict {
        Verdict::Realizable => (GOOD, "realizable", format!(": the facility can make `{recipe}`")),
        Verdict::Unrealizable => (BAD, "unrealizable", format!(": the facility cannot make `{recipe}`")),
        Verdict::Unknown => {
            (DOUBTFUL, "unknown", format!(": the search for `{recipe}` stopped before an answer"))
        }
    };
    text.styled(&[(style, word), (PLAIN, &meaning)]);
    if report.verdict == Verdict::Realizable {
        text.blank();
        text.indented(2, |text| figures(text, report));
    }
    if let Some(why) = &report.explanation {
        explanation(text, why, report.verdict, sources);
    }
    let summary = report.explanation.as_ref().map_or("", |why| &why.summary);
    report.limit.iter().for_each(|reached| limit(text, reached, summary));
}

fn figures(text: &mut Text, report: &SolveReport) {
    let mut row = |label: &str, value: &str| text.line(format!("{label:<20}{value}"));
    let answer = |holds| match holds {
        Some(true) => "yes",
        Some(false) => "no",
        None => "unknown",
    };
    if let Some(optimum) = &report.optimum {
        let value = match optimum.exact_worst_case() {
            Some(amount) if optimum.optimal => format!("{amount} (proved least)"),
            Some(amount) => format!("{amount} (an upper bound, not proved least)"),
            None if optimum.optimal => "unbounded: the customer can drive it past any limit".to_owned(),
            None => "unbounded for the best controller found, not proved for all".to_owned(),
        };
        row(&format!("Optimum {}", objective_name(optimum.objective)), &value);
        if let Some(lower) = optimum.exact_lower_bound().filter(|_| !optimum.optimal) {
            let gain = optimum.exact_worst_case().filter(|&upper| upper > lower);
            let gain =
                gain.map(|upper| format!(" (no controller is more than {}% better)", gap(lower, upper)));
            row("Lower bound", &format!("{lower}{}", gain.unwrap_or_default()));
        }
    }
    if let Some(allowed) = report.controller.as_ref().and_then(|controller| controller.faults) {
        row("Proved for", &faults(allowed));
    }
    row("Never stuck", answer(report.stuck_free));
    row("Can always finish", answer(report.can_finish));
    if let Some(controller) = &report.controller {
        let worst = |objective| cost(controller.exact_worst_case(objective));
        row("Worst play", &format!("{}, {}", steps(controller.steps), worst(Objective::Cost)));
        row("Worst task", &format!("{}, {}", steps(Some(controller.task_steps)), worst(Objective::TaskCost)));
        if controller.time.is_some() {
            let time = controller.exact_worst_case(Objective::Time);
            row("Worst time", &time.map_or("unbounded".to_owned(), |time| time.to_string()));
        }
        if let Some(round) = &controller.round {
            let turns = count(round.turns.len() as u64, "turn");
            row("Steady round", &format!("time {} for each round of {turns}", round.exact_time()));
        }
        let (states, replies) =
            (count(controller.states as u64, "state"), count(controller.replies as u64, "reply"));
        row("Controller", &format!("{states}, {replies}"));
    }
}

/// How far a lower bound is below an upper one, in percent of that, rounded up to a tenth.
pub fn gap(lower: ExactAmount, upper: ExactAmount) -> f64 {
    let [Amount(lower), Amount(upper)] = [lower, upper].map(Amount::from);
    if lower < upper { (1000.0 * (upper - lower) / upper).ceil() / 10.0 } else { 0.0 }
}

fn objective_name(objective: Objective) -> &'static str {
    match objective {
        Objective::Steps => "steps",
        Objective::TaskSteps => "task steps",
        Objective::TaskCost => "task cost",
        Objective::Time => "time",
        _ => "cost",
    }
}

fn steps(amount: Option<Amount>) -> String {
    amount.map_or("unbounded steps".to_owned(), |amount| count(amount.0 as u64, "step"))
}

fn cost(amount: Option<ExactAmount>) -> String {
    amount.map_or("unbounded cost".to_owned(), |amount| format!("cost {amount}"))
}

pub fn worst_play(text: &mut Text, optimum: &Optimum) {
    if !optimum.worst_play.turns.is_empty() {
        text.heading("The worst case");
        play::play(text, &optimum.worst_play);
    }
}

fn explanation(text: &mut Text, why: &Explanation, verdict: Verdict, sources: &[Source]) {
    text.blank();
    text.line(&why.summary);
    if !why.play.turns.is_empty() {
        text.heading(if verdict == Verdict::Unknown {
            "A play that the search followed"
        } else {
            "A play that shows it"
        });
        play::play(text, &why.play);
    }
    if !why.causes.is_empty() {
        text.heading("Why");
        causes(text, &why.causes, sources);
    }
    for alternative in &why.alternatives {
        text.heading(&format!("If the facility answers turn {} differently", alternative.turn + 1));
        text.indented(2, |text| text.line(&alternative.summary));
        play::play_from(text, &alternative.play, alternative.turn);
        causes(text, &alternative.causes, sources);
    }
}

fn causes(text: &mut Text, causes: &[Cause], sources: &[Source]) {
    text.indented(2, |text| {
        for cause in causes {
            text.line(format!("- {}", cause.message));
            snippet::excerpt(text, &cause.location, sources, BAD);
        }
    });
}

/// Names the limit and its flag, as far as what was `said` has not.
fn limit(text: &mut Text, reached: &LimitReached, said: &str) {
    let is_said = |words: &str| said.contains(words) || reached.message.contains(words);
    let message = (!said.contains(&reached.message)).then(|| reached.message.clone());
    let advice = reached
        .flag
        .iter()
        .filter(|flag| !is_said(flag))
        .map(|flag| format!("Raise {flag} to search further."));
    let sentences: Vec<String> = message.into_iter().chain(advice).collect();
    if !sentences.is_empty() {
        text.blank();
        text.line(sentences.join(" "));
    }
}

pub fn verify(text: &mut Text, report: &VerifyReport) {
    if report.answers.is_empty() {
        text.line("The model has no properties. Add one with `property name = formula`.");
    }
    let columns = report.answers.iter().map(|answer| width(&answer.name)).max().unwrap_or(0);
    for answer in &report.answers {
        let (style, word) = match answer.holds {
            Some(true) => (GOOD, "holds"),
            Some(false) => (BAD, "fails"),
            None => (DOUBTFUL, "unknown"),
        };
        text.styled(&[(PLAIN, &padded(&answer.name, columns + 2)), (style, word)]);
    }
    for answer in &report.answers {
        let Some(shown) = &answer.play else { continue };
        let verb = if answer.holds == Some(true) { "shows" } else { "breaks" };
        let (name, place) = (&answer.name, &answer.location);
        text.heading(&format!("A play that {verb} `{name}` ({}:{})", place.file, place.line));
        play::play(text, shown);
    }
    report.limit.iter().for_each(|reached| limit(text, reached, ""));
}

pub fn arena(text: &mut Text, report: &ArenaReport) {
    let size = format!(": {}, {}", count(report.states as u64, "state"), count(report.edges as u64, "edge"));
    let (style, word) = if report.complete { (GOOD, "complete") } else { (DOUBTFUL, "incomplete") };
    text.styled(&[(style, word), (PLAIN, &size)]);
    report.limit.iter().for_each(|reached| limit(text, reached, ""));
}
