//! `bid`: recipes by facilities. A bad file or a limit spoils only its own cells.

use crate::args::{self, Shared};
use crate::context::{Context, Outcome};
use crate::input::{self, Fallible};
use crate::text::bids;
use crate::{Status, interrupt, save, search};
use cellwright_engine::bid::{Bid, BidTable, Bidder, Outcome as Verdict};
use cellwright_engine::{Diagnostic, Severity, Source, check};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A file that was read, or why it was not.
struct File {
    identity: PathBuf,
    source: Fallible<Source>,
    recipes: Vec<String>,
}

struct Row {
    name: String,
    file: Rc<File>,
    /// `None` if no recipe could be made out in the file.
    recipe: Option<String>,
}

pub fn bid(context: &mut Context, flags: &Shared, arguments: &args::Bid) -> Outcome {
    let output = arguments.output.as_deref();
    save::check_target(context, output, save::TABLE_FORMATS)?;
    let shared: Vec<File> = arguments.shared.iter().flat_map(|path| read_without_recipes(path)).collect();
    let facilities: Vec<Vec<File>> =
        arguments.facility.iter().map(|path| read_without_recipes(path)).collect();
    let equipment: Vec<&File> = shared.iter().chain(facilities.iter().flatten()).collect();
    let files = arguments.recipes.iter().flat_map(|path| read_recipes(context, flags, path, &equipment));
    let rows = rows(files, flags.recipe.as_deref());
    let is_misused = context.count(Severity::Error) > 0;
    if rows.is_empty() && is_misused {
        return Err(Status::Wrong);
    } else if rows.is_empty() {
        let wanted = flags.recipe.as_ref().map_or("a recipe".to_owned(), |name| format!("a recipe `{name}`"));
        return Err(context.fail(Diagnostic::in_file("", format!("none of the recipe files holds {wanted}"))));
    }

    let names = arguments.facility.iter().map(|path| input::name(path)).collect();
    let mut table = BidTable::new(rows.iter().map(|row| row.name.clone()).collect(), names)
        .ranked_by(arguments.rank.into());
    for (index, row) in rows.iter().enumerate().take_while(|_| !interrupt::was_pressed()) {
        let gather = |column: usize| gather(shared.iter().chain(&facilities[column]).chain([&*row.file]));
        let bidders = (0..facilities.len()).map(|column| bidder(gather(column), row, flags.faults)).collect();
        search::watched_apart(flags, |budget| table.compete(index, bidders, budget));
        for (column, bid) in table.cells[index].iter().enumerate() {
            context.sources = gather(column).0;
            bid.iter().for_each(|bid| report_errors(context, bid));
        }
    }

    let saved = output.map(|path| {
        let contents =
            if input::has_extension(path, "csv") { table.to_csv() } else { table.to_json() + "\n" };
        save::save(context, path, |file| file.write_all(contents.as_bytes())).map(|()| path)
    });
    context.answer(&table, |text, _| {
        bids::table(text, &table);
        if let Some(Ok(path)) = saved {
            text.blank();
            text.line(save::saved_line("table", path));
        }
    });
    saved.transpose()?;
    Ok(if is_misused { Status::Wrong } else { status(&table) })
}

fn read(path: &Path) -> Vec<File> {
    let file = |path: &Path, source: Fallible<Source>| {
        let recipes = source.as_ref().map(|source| check(std::slice::from_ref(source), None).recipes);
        File { identity: input::identity(path), recipes: recipes.unwrap_or_default(), source }
    };
    match input::files_at(path) {
        Ok(paths) => paths.iter().map(|path| file(path, input::read_source(path))).collect(),
        Err(error) => vec![file(path, Err(error))],
    }
}

/// A model's folder can serve as a facility: its own recipe files are left out, unless they are all it has.
fn read_without_recipes(path: &Path) -> Vec<File> {
    let mut files = read(path);
    if files.iter().any(|file| file.recipes.is_empty()) {
        files.retain(|file| file.recipes.is_empty());
    }
    files
}

/// The files at a path that are to give rows. `equipment` has those of the facilities and the shared ones.
fn read_recipes(context: &mut Context, flags: &Shared, path: &Path, equipment: &[&File]) -> Vec<File> {
    let mut files = read(path);
    files.retain(|file| {
        !file.recipes.is_empty() || equipment.iter().all(|other| other.identity != file.identity)
    });
    // As in `--facility a b`. Checking `b` together with `a` would only find everything declared twice.
    if files.iter().any(|file| file.recipes.is_empty() && file.declares_a_resource()) {
        let name = input::name(path);
        let message = format!("`{name}` holds a facility, but is given as recipes");
        let hint = format!("`--facility` takes one path; write `--facility {name}`");
        // `--recipe` passes over the files that do not hold that recipe.
        context.report(match flags.recipe {
            Some(_) => input::warning_in(path, message, &hint),
            None => *input::error_in(path, message, Some(&hint)),
        });
        files.retain(|file| !file.recipes.is_empty());
    }
    files
}

/// A row for each recipe, and one for each file in which none can be made out.
fn rows(files: impl Iterator<Item = File>, wanted: Option<&str>) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for file in files.map(Rc::new) {
        if rows.iter().any(|row| row.file.identity == file.identity) {
            continue;
        }
        if file.recipes.is_empty() && wanted.is_none() {
            rows.push(Row { name: file.name().to_owned(), file: Rc::clone(&file), recipe: None });
        }
        for recipe in file.recipes.iter().filter(|&recipe| wanted.is_none_or(|wanted| wanted == recipe)) {
            let is_taken = rows.iter().any(|row| row.name == *recipe);
            let name = if is_taken { format!("{recipe} ({})", file.name()) } else { recipe.clone() };
            rows.push(Row { name, file: Rc::clone(&file), recipe: Some(recipe.clone()) });
        }
    }
    rows
}

impl File {
    fn name(&self) -> &str {
        self.source.as_ref().map_or_else(|error| &error.location.file, |source| &source.name)
    }

    /// By its look, since a facility's file need not make sense on its own.
    fn declares_a_resource(&self) -> bool {
        let lines = self.source.iter().flat_map(|source| source.text.lines());
        let code = lines.map(|line| line.split("//").next().unwrap_or(line));
        code.flat_map(str::split_whitespace).any(|word| word == "resource")
    }
}

/// The sources of one cell, and the errors of its files that cannot be read.
fn gather<'a>(files: impl Iterator<Item = &'a File>) -> (Vec<Source>, Vec<Diagnostic>) {
    let (mut seen, mut sources, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for file in files {
        if !seen.contains(&&file.identity) {
            seen.push(&file.identity);
            file.source.clone().map_or_else(|error| errors.push(*error), |source| sources.push(source));
        }
    }
    (sources, errors)
}

fn bidder((sources, errors): (Vec<Source>, Vec<Diagnostic>), row: &Row, faults: Option<u16>) -> Bidder {
    match (&row.recipe, faults) {
        _ if !errors.is_empty() => Bid::failed(errors).into(),
        (Some(recipe), None) => Bidder::new(&sources, Some(recipe)),
        (Some(recipe), Some(allowed)) => Bidder::new(&sources, Some(recipe)).with_faults(allowed.into()),
        // Solving would pick a recipe of the facility's own, if it has one.
        (None, _) => Bid::failed(why_no_recipe(&sources, row.file.name())).into(),
    }
}

/// Warnings about a facility would repeat down its column, and mostly concern tasks that the row does not use.
fn report_errors(context: &mut Context, bid: &Bid) {
    for error in bid.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error) {
        if !context.diagnostics().contains(error) {
            context.report(error.clone());
        }
    }
}

fn why_no_recipe(sources: &[Source], file: &str) -> Vec<Diagnostic> {
    let mut errors = check(sources, None).diagnostics;
    errors.retain(|error| error.severity == Severity::Error && error.location.file == file);
    if errors.is_empty() {
        errors.push(Diagnostic::in_file(file, "this file holds no recipe"));
    }
    errors
}

/// Yes if every recipe has a bid. Any bad file makes it wrong, whatever the other cells say.
fn status(table: &BidTable) -> Status {
    let has = |row: &[Option<Bid>], verdict| row.iter().flatten().any(|bid| bid.verdict == verdict);
    let without_bid: Vec<_> = table.cells.iter().filter(|row| !has(row, Verdict::Realizable)).collect();
    if table.cells.iter().any(|row| has(row, Verdict::Error)) {
        Status::Wrong
    } else if without_bid.iter().any(|row| !has(row, Verdict::Unknown)) {
        Status::No
    } else if without_bid.is_empty() {
        Status::Yes
    } else {
        Status::Unknown
    }
}
