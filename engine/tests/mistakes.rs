//! Runs the cases in `tests/mistakes`.
//!
//! A line `// ---` starts a case, which is checked together with `vocabulary.cw`; `// --- alone` starts one that is
//! not. `//~ error COLUMN: message` beside a line expects that diagnostic there, and no others may turn up.
//! Warnings count only in `warnings.cw`.

use cellwright_engine::{Diagnostic, Fix, Severity, Source, check};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/mistakes");

struct Case {
    file: String,
    alone: bool,
    text: String,
    expected: Vec<String>,
}

fn read(name: &str) -> String {
    std::fs::read_to_string(format!("{FOLDER}/{name}.cw")).unwrap()
}

fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    let mut paths: Vec<_> = std::fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    for file in paths.iter().map(|path| path.file_stem().unwrap().to_str().unwrap()) {
        for section in read(file).split("\n// ---").skip(1) {
            let (mark, lines) = section.split_once('\n').unwrap();
            let mut case = Case {
                file: file.into(),
                alone: mark.trim() == "alone",
                text: String::new(),
                expected: Vec::new(),
            };
            for (index, line) in lines.lines().enumerate() {
                let mut parts = line.split("  //~ ");
                case.text += &format!("{}\n", parts.next().unwrap());
                case.expected.extend(parts.map(|expected| format!("case.cw:{} {expected}", index + 1)));
            }
            cases.push(case);
        }
    }
    cases
}

impl Case {
    fn diagnostics(&self, text: &str) -> Vec<Diagnostic> {
        let mut sources = vec![Source::new("case.cw", text)];
        if !self.alone {
            sources.insert(0, Source::new("vocabulary.cw", read("vocabulary")));
        }
        let checked = check(&sources, None);
        let is_error = |diagnostic: &Diagnostic| diagnostic.severity == Severity::Error;
        assert_eq!(checked.model.is_none(), checked.diagnostics.iter().any(is_error), "{text}");
        checked
            .diagnostics
            .into_iter()
            .filter(|diagnostic| self.file == "warnings" || is_error(diagnostic))
            .collect()
    }
}

fn apply(fix: &Fix, text: &str) -> String {
    let offset = |line: u32, column: u32| {
        let start: usize = text.split_inclusive('\n').take(line as usize - 1).map(str::len).sum();
        start + text[start..].chars().take(column as usize - 1).map(char::len_utf8).sum::<usize>()
    };
    let place = &fix.location;
    let (start, end) = (offset(place.line, place.column), offset(place.end_line, place.end_column));
    format!("{}{}{}", &text[..start], fix.replacement, &text[end..])
}

#[test]
fn each_case_gives_just_the_diagnostics_beside_its_lines() {
    let cases = cases();
    assert!(cases.len() > 200);
    for case in cases {
        let show = |Diagnostic { severity, location, message, .. }: Diagnostic| {
            let severity = format!("{severity:?}").to_lowercase();
            format!("{}:{} {severity} {}: {message}", location.file, location.line, location.column)
        };
        let found: Vec<_> = case.diagnostics(&case.text).into_iter().map(show).collect();
        assert_eq!(found, case.expected, "in {}.cw:\n{}", case.file, case.text);
    }
}

#[test]
fn each_fix_mends_its_mistake() {
    let mut fixes = 0;
    for case in cases() {
        for diagnostic in case.diagnostics(&case.text) {
            for fix in &diagnostic.fixes {
                let mended = apply(fix, &case.text);
                // A misspelled name is reported once, so mending it can bring its next use to light.
                let is_left = |other: &Diagnostic| other.location.line == diagnostic.location.line;
                let left: Vec<_> = case.diagnostics(&mended).into_iter().filter(is_left).collect();
                assert_eq!(left, [], "after \"{}\":\n{mended}", fix.label);
                fixes += 1;
            }
        }
    }
    assert!(fixes > 30);
}

#[test]
fn an_error_from_a_macro_names_both_places() {
    let text = "fluent hot\ndefine warm = hot\ntask t { pre warm }\nrecipe r { t }";
    let error = &check(&[Source::new("a.cw", text)], None).diagnostics[0];
    assert_eq!(error.location.line, 3);
    assert!(error.hint.as_ref().unwrap().starts_with("`warm` brings this in from a.cw:2"));
}

#[test]
fn a_recipe_is_chosen_by_name_and_the_others_are_still_checked() {
    let sources = [Source::new("a.cw", "task t  map t { }  recipe first { t }  recipe second { t }")];
    assert_eq!(check(&sources, None).recipes, ["first", "second"]);
    assert_eq!(check(&sources, Some("second")).diagnostics, []);
    assert_eq!(
        check(&sources, Some("secnd")).diagnostics[0].message,
        "there is no recipe named `secnd`; did you mean `second`?"
    );
    let broken = [sources[0].clone(), Source::new("b.cw", "recipe third { u }")];
    assert_eq!(check(&broken, Some("first")).diagnostics[0].message, "there is no task named `u`");
}
