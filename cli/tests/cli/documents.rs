//! Runs the `cellwright` commands in the `console` fences of the README and the manual.
//!
//! A page's commands run in order, in a folder with a copy of the examples. The lines under a command must be
//! its output, where a line `...` stands for any lines. With none, it must exit with 0. A `python` fence is
//! there as `driver.py`.

use crate::output::SMALL;
use crate::{Scratch, assert_has, cellwright, root};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

struct Shown {
    command: String,
    output: Vec<String>,
}

fn commands(page: &str) -> Vec<Shown> {
    let (mut shown, mut in_fence) = (Vec::<Shown>::new(), false);
    for line in page.lines() {
        if line.starts_with("```") {
            in_fence = line == "```console";
        } else if in_fence {
            match (line.strip_prefix("$ "), shown.last_mut()) {
                (Some(command), _) => shown.push(Shown { command: command.to_owned(), output: Vec::new() }),
                (None, Some(last)) if last.command.ends_with('\\') => last.command += &format!("\n{line}"),
                (None, Some(last)) => last.output.push(line.trim_end().to_owned()),
                (None, None) => {}
            }
        }
    }
    // Commands that build or install are tested where they are implemented.
    shown.retain(|shown| {
        ["cellwright ", "python3 driver.py"].iter().any(|start| shown.command.starts_with(start))
            || shown.command.contains("| cellwright ")
    });
    shown
}

fn is_gap(line: &str) -> bool {
    matches!(line.trim(), "..." | "…")
}

fn is_as_shown(expected: &[String], printed: &str, succeeded: bool) -> bool {
    if expected.iter().all(|line| is_gap(line) || line.is_empty()) {
        return succeeded;
    }
    fits(expected, &printed.lines().map(str::trim_end).collect::<Vec<_>>())
}

fn fits(expected: &[String], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.iter().all(|line| line.is_empty()),
        Some((gap, rest)) if is_gap(gap) => (0..=actual.len()).any(|skip| fits(rest, &actual[skip..])),
        Some((line, rest)) => actual.first() == Some(&line.as_str()) && fits(rest, &actual[1..]),
    }
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy(&entry.path(), &target);
        } else {
            fs::copy(entry.path(), target).unwrap();
        }
    }
}

fn run_page(page: &Path) -> usize {
    let scratch = Scratch::new();
    for folder in ["examples", "tests/models"] {
        copy(&root().join(folder), Path::new(&scratch.path(folder)));
    }
    let binaries = Path::new(env!("CARGO_BIN_EXE_cellwright")).parent().unwrap().to_owned();
    let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap())))
        .unwrap();
    let text = fs::read_to_string(page).unwrap();
    if let Some((_, rest)) = text.split_once("```python\n") {
        scratch.write("driver.py", rest.split("```").next().unwrap());
    }
    let commands = commands(&text);
    for Shown { command, output: expected } in &commands {
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &format!("exec 2>&1\n{command}")])
            .current_dir(scratch.path(""))
            .stdin(Stdio::null());
        let output = shell.env("PATH", &path).env_remove("CLICOLOR_FORCE").output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert!(
            is_as_shown(expected, &printed, output.status.success()),
            "{}: `{command}` printed:\n{printed}",
            page.display()
        );
    }
    commands.len()
}

#[test]
fn the_commands_in_the_documents_print_what_is_shown() {
    let manual = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages: Vec<PathBuf> =
        manual.chain([root().join("README.md"), root().join("cli/README.md")]).collect();
    let pages = pages
        .iter()
        .filter(|page| page.is_file() && page.extension().is_some_and(|extension| extension == "md"));
    assert!(pages.map(|page| run_page(page)).sum::<usize>() >= 10);
}

#[test]
fn a_command_whose_output_is_not_shown_must_succeed() {
    for shown in [vec![], vec!["...".to_owned()]] {
        assert!(is_as_shown(&shown, "realizable", true));
        assert!(!is_as_shown(&shown, "unknown", false));
    }
}

#[test]
fn the_limit_on_text_is_the_one_that_each_page_gives() {
    let scratch = Scratch::new();
    for (page, row) in
        [("language", "| Text, in all files together |"), ("command-line", "| A model's text |")]
    {
        let page = fs::read_to_string(root().join(format!("docs/{page}.md"))).unwrap();
        let figure = page.lines().find_map(|line| line.strip_prefix(row)).unwrap();
        let mebibytes: usize = figure.split_once("MiB").unwrap().0.trim().parse().unwrap();
        let check = |bytes: usize| {
            let padded = SMALL.to_owned() + &" ".repeat(bytes - SMALL.len());
            cellwright(&["check", &scratch.write("long.cw", padded)])
        };
        check(mebibytes << 20).exits(0);
        assert_has(&check((mebibytes << 20) + 1).exits(2).err, &[&format!("limit of {mebibytes} MiB")]);
    }
}
