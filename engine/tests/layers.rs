//! Holds the engine's sources to the layering in `docs/architecture.md`.
//!
//! An import is any path that starts with `crate` or `super`, in a `use` or in code. Unit tests are exempt.

use proc_macro2::{TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each module, and the modules or single items that it may import. A row names only rows above it.
#[rustfmt::skip]
const LAYERS: &[(&str, &str)] = &[
    ("ids",         ""),
    ("components",  "ids"),
    ("number",      ""),
    ("limits",      "number"),
    ("source",      "limits"),
    ("diagnostic",  "limits source"),
    ("encoding",    "source diagnostic"),
    ("spelling",    "diagnostic"),
    ("amount",      "number limits"),
    ("budget",      "amount"),
    ("schedule",    "amount"),
    ("report",      "number limits source diagnostic amount budget"),
    ("meter",       "diagnostic budget report"),
    ("syntax",      "number limits source diagnostic spelling"),
    ("model",       "ids number limits source diagnostic spelling syntax"),
    ("semantics",   "ids components source diagnostic amount budget schedule meter model::ir"),
    ("arena",       "ids meter semantics"),
    ("solve",       "ids components budget schedule report meter model::ir semantics arena"),
    ("controller",  "components number encoding schedule report"),
    ("describe",    "schedule report model::ir model::fingerprint semantics arena solve::Strategy solve::Region \
                     controller"),
    ("explanation", "source diagnostic report meter model::ir semantics arena describe \
                     solve::Strategy solve::PointId solve::Refutation solve::Defence"),
    ("answer",      "diagnostic report meter semantics arena solve controller describe explanation"),
    ("api",         "limits source diagnostic budget report meter model semantics arena solve controller describe answer"),
    ("export",      "budget report meter::Halt controller api::Arena"),
    ("bid",         "source diagnostic budget report api::Model api::check export::csv"),
    ("playground",  "ids limits source diagnostic budget report meter syntax model semantics arena solve describe \
                     controller explanation export answer api bid"),
];

/// A path from the crate's root, such as `["model", "ir", "Term"]`.
type ItemPath = Vec<String>;

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

fn after_separator(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    match tokens {
        [first, second, rest @ ..] if is_mark(first, ':') && is_mark(second, ':') => Some(rest),
        _ => None,
    }
}

fn listed(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

/// The paths that the use tree at the start of `tokens` spells, read from the module `base`.
fn expand(mut base: ItemPath, tokens: &[TokenTree]) -> Vec<ItemPath> {
    match tokens.first() {
        Some(TokenTree::Group(group)) => {
            let inner = listed(group.stream());
            let branches = inner.split(|token| is_mark(token, ',')).filter(|branch| !branch.is_empty());
            return branches.flat_map(|branch| expand(base.clone(), branch)).collect();
        }
        Some(TokenTree::Ident(name)) if name == "crate" => base.clear(),
        Some(TokenTree::Ident(name)) if name == "super" => drop(base.pop()),
        Some(TokenTree::Ident(name)) if name == "self" => {}
        Some(TokenTree::Ident(name)) => base.push(name.to_string()),
        _ => return vec![base],
    }
    match after_separator(&tokens[1..]) {
        Some(rest) => expand(base, rest),
        None => vec![base],
    }
}

fn imports_in(module: &[String], tokens: &[TokenTree]) -> Vec<ItemPath> {
    let mut paths = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match (&tokens[..at], token) {
            ([.., keyword, name], TokenTree::Group(_))
                if is_word(keyword, "mod") && is_word(name, "tests") => {}
            ([.., keyword, name], TokenTree::Group(body)) if is_word(keyword, "mod") => {
                paths.extend(imports_in(&[module, &[name.to_string()]].concat(), &listed(body.stream())));
            }
            (_, TokenTree::Group(group)) => paths.extend(imports_in(module, &listed(group.stream()))),
            // The second `super` of `super::super` starts no path.
            ([.., first, second], _) if is_mark(first, ':') && is_mark(second, ':') => {}
            _ if (is_word(token, "crate") || is_word(token, "super"))
                && after_separator(&tokens[at + 1..]).is_some() =>
            {
                paths.extend(expand(module.to_vec(), &tokens[at..]));
            }
            _ => {}
        }
    }
    paths
}

fn read_modules(folder: &Path, parent: &[String], modules: &mut BTreeMap<ItemPath, Vec<TokenTree>>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.to_vec();
        module.extend((name != "mod" && name != "lib").then(|| name.to_owned()));
        if path.is_dir() {
            read_modules(&path, &module, modules);
        } else if name != "tests" && path.extension().is_some_and(|extension| extension == "rs") {
            modules.insert(module, listed(fs::read_to_string(&path).unwrap().parse().unwrap()));
        }
    }
}

/// What each file's module imports. An item that `lib.rs` re-exports is traced to its own module.
fn imports() -> BTreeMap<ItemPath, Vec<ItemPath>> {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut modules);
    let root = modules.remove(&ItemPath::new()).unwrap();
    let uses = (0..root.len()).filter(|&at| is_word(&root[at], "use"));
    let exports: Vec<_> = uses.flat_map(|at| expand(Vec::new(), &root[at + 1..])).collect();
    let trace =
        |path: ItemPath| exports.iter().find(|export| export.last() == path.first()).cloned().unwrap_or(path);
    let traced = |module, tokens| imports_in(module, tokens).into_iter().map(trace).collect();
    modules.iter().map(|(module, tokens)| (module.clone(), traced(module, tokens))).collect()
}

fn entries(layer: &str) -> Vec<&'static str> {
    LAYERS.iter().filter(|row| row.0 == layer).flat_map(|row| row.1.split_whitespace()).collect()
}

fn covers(entry: &str, path: &[String]) -> bool {
    format!("{}::", path.join("::")).starts_with(&format!("{entry}::"))
}

#[test]
fn each_module_imports_only_what_its_layer_may() {
    let imports = imports();
    let layers: BTreeSet<_> = imports.keys().map(|module| module[0].as_str()).collect();
    assert_eq!(layers, LAYERS.iter().map(|row| row.0).collect(), "each module has a row in LAYERS");

    let mut breaches = BTreeSet::new();
    for (module, paths) in &imports {
        let layer = module[0].as_str();
        let allowed = [vec![layer], entries(layer)].concat();
        for path in paths.iter().filter(|path| !allowed.iter().any(|entry| covers(entry, path))) {
            breaches.insert(format!("{} imports {}", module.join("::"), path.join("::")));
        }
    }
    assert!(breaches.is_empty(), "LAYERS does not allow these: {breaches:#?}");
}

#[test]
fn the_layers_run_one_way() {
    for (at, (layer, allowed)) in LAYERS.iter().enumerate() {
        for entry in allowed.split_whitespace() {
            let is_above = LAYERS[..at].iter().any(|row| entry.split("::").next() == Some(row.0));
            assert!(is_above, "{layer} may import {entry}, which is not above it in LAYERS");
        }
    }
}

#[test]
fn the_files_of_the_front_end_import_one_another_in_no_circle() {
    let imports = imports();
    for folder in ["syntax", "model"] {
        let files: Vec<_> = imports.keys().filter(|module| module[0] == folder).collect();
        let home = |path: &ItemPath| files.iter().copied().rfind(|file| path.starts_with(file));
        // A module depends on its children too, so a file may not import from its `mod.rs`.
        let depends = |file: &ItemPath, other: &ItemPath| {
            file != other
                && (other.starts_with(file) || imports[file].iter().any(|path| home(path) == Some(other)))
        };
        // Peel off files at either end of the order. Only circles, and what lies between them, remain.
        let mut left = files.clone();
        while let Some(at) = left.iter().position(|file| {
            !left.iter().any(|other| depends(file, other)) || !left.iter().any(|other| depends(other, file))
        }) {
            left.remove(at);
        }
        let circle: Vec<_> = left.iter().map(|file| file.join("::")).collect();
        assert!(circle.is_empty(), "these import one another in a circle: {circle:?}");
    }
}
