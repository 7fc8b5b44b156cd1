//! The engine against the naive solver, on seeded random models.
//!
//! `CELLWRIGHT_SEEDS=2000` or `=500..600` chooses the seeds of each flavour, and `CELLWRIGHT_MODEL=FILE`
//! compares on one model of your own instead.

use anyhow::{Context, Result, anyhow, ensure};
use cellwright_conformance::compare::{Agreement, Answers, compare};
use cellwright_conformance::generate::{FLAVOURS, Flavour};
use cellwright_conformance::naive::{self, GaveUp, Rules, USUAL_ALLOWANCE};
use cellwright_conformance::shrink::shrink;
use libtest_mimic::{Arguments, Trial};
use std::ops::Range;
use std::process::ExitCode;
use std::{env, fs};

fn main() -> Result<ExitCode> {
    let trial = |name: &str, check: Box<dyn FnOnce() -> Result<()> + Send>| {
        Trial::test(name, || check().map_err(|error| format!("{error:#}").into()))
    };
    let seeds = seeds().context("CELLWRIGHT_SEEDS is a count or a range, such as 2000 or 500..600")?;
    let trials = match env::var("CELLWRIGHT_MODEL") {
        Ok(path) => vec![trial("one model", Box::new(move || check_file(&path)))],
        Err(_) => Vec::from(FLAVOURS.map(|flavour| {
            let seeds = seeds.clone().unwrap_or(0..flavour.usual_seeds);
            trial(flavour.name, Box::new(move || check_flavour(flavour, seeds)))
        })),
    };
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

fn seeds() -> Result<Option<Range<u64>>> {
    let Ok(text) = env::var("CELLWRIGHT_SEEDS") else { return Ok(None) };
    let (start, end) = text.split_once("..").unwrap_or(("0", &text));
    let seeds = start.parse()?..end.parse()?;
    ensure!(!seeds.is_empty(), "`{text}` holds no seed");
    Ok(Some(seeds))
}

fn check_file(path: &str) -> Result<()> {
    let text =
        fs::read_to_string(path).with_context(|| format!("cannot read {path}; give an absolute path"))?;
    let allowance = 100 * USUAL_ALLOWANCE;
    let Agreement { answers, .. } =
        compare(&text, allowance).map_err(|error| explained(&text, allowance, error))?;
    println!("// expect: {}", answers.to_json());
    Ok(())
}

fn check_flavour(flavour: Flavour, seeds: Range<u64>) -> Result<()> {
    let (mut realizable, mut unrealizable, mut skipped) = (0, 0, 0);
    let (mut timed, mut unproved) = (0, Vec::new());
    for seed in seeds {
        let text = flavour.model(seed);
        match compare(&text, USUAL_ALLOWANCE) {
            Ok(Agreement { answers, leaves_time_open }) => {
                timed += u64::from(answers.time.is_some());
                unproved.extend(leaves_time_open.then_some(seed));
                check_formulas(&answers).with_context(|| format!("seed {seed}:\n{text}"))?;
                *if answers.realizable { &mut realizable } else { &mut unrealizable } += 1;
            }
            Err(error) if error.is::<GaveUp>() => skipped += 1,
            Err(error) => {
                let error = explained(&text, USUAL_ALLOWANCE, error);
                return Err(anyhow!("seed {seed}:\n{text}\n{error:#}"));
            }
        }
    }
    let total = realizable + unrealizable + skipped;
    let tally = format!("{realizable} realizable, {unrealizable} unrealizable, {skipped} too large");
    println!("{}: {tally}; {timed} with a least time; the engine proves none for {unproved:?}", flavour.name);
    // A generator that drifts to one verdict would pass while testing little, unless its point is the schedules.
    let balanced =
        (realizable.min(unrealizable) * 12 >= total || timed * 2 >= total) && skipped * 10 <= total;
    ensure!(balanced || total < flavour.usual_seeds, "the models are out of balance: {tally}");
    Ok(())
}

/// Each random model states the winning conditions as its first properties. The engine's `verify` and
/// `solve` have both agreed with these answers, so this ties the two to each other. A property cannot
/// hold back a step, so under a `dispatch` it may fail where the game is won. Nor does it tell the
/// plant's choices from the facility's.
fn check_formulas(answers: &Answers) -> Result<()> {
    if answers.has_plant {
        return Ok(());
    }
    let by_formula: Vec<_> = answers.properties.iter().take(3).map(|(_, holds)| *holds).collect();
    let by_game = [answers.realizable, answers.stuck_free, answers.can_finish];
    let agree = |(&formula, &game): (&bool, &bool)| formula == game || (game && answers.dispatches);
    ensure!(
        by_formula.iter().zip(&by_game).filter(|&pair| agree(pair)).count() == by_game.len(),
        "the formulas give {by_formula:?}, the game {by_game:?}"
    );
    Ok(())
}

/// Adds the smallest model that fails on the same question, with the naive solver's answers for it.
fn explained(text: &str, allowance: usize, error: anyhow::Error) -> anyhow::Error {
    let failure = |text: &str| {
        compare(text, allowance)
            .err()
            .filter(|other| !other.is::<GaveUp>() && other.to_string() == error.to_string())
    };
    if ["check", "the naive reader"].contains(&error.to_string().as_str()) || error.is::<GaveUp>() {
        return error;
    }
    let small = shrink(text, |text| failure(text).is_some());
    let answers = naive::read(&small).ok().and_then(|model| Answers::of(&Rules::new(&model, allowance)).ok());
    let expected = answers.map(|answers| answers.to_json()).unwrap_or_default();
    let on_small = failure(&small).map(|error| format!("{error:#}")).unwrap_or_default();
    anyhow!(
        "{error:#}\n\nThe smallest model that fails alike:\n// {on_small}\n// expect: {expected}\n{small}"
    )
}
