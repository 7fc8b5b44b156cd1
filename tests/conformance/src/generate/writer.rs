//! The text so far, and the vocabulary that it declares.

use crate::naive::ast::Kind;
use fastrand::Rng;

pub const COSTS: [&str; 8] = ["0", "0", "0.1", "0.25", "2", "2.5", "3", "9"];
pub const DURATIONS: [&str; 8] = ["0", "1", "2", "2", "3", "4.5", "5", "7"];

/// A declared symbol or macro.
#[derive(Clone)]
pub struct Word {
    pub kind: Kind,
    pub name: String,
    pub parameters: Scope,
    pub is_macro: bool,
    /// Its last parameter is then the value.
    pub is_function: bool,
}

/// Variables with their sorts.
pub type Scope = Vec<(String, String)>;

pub struct Sort {
    pub name: String,
    pub open: bool,
    pub members: Vec<String>,
}

/// The constructs that a flavour has to ask for. One that is off draws no random number, so that it changes no model.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    /// Functions, `set`, `count`, and amounts from tables.
    pub values: bool,
    /// `pick new` and `N of`.
    pub batches: bool,
    pub dispatch: bool,
    /// A duration on most actions.
    pub time: bool,
    /// Outcomes and faults on some actions.
    pub faults: bool,
}

pub struct Writer {
    pub rng: Rng,
    pub uses: Uses,
    /// The static functions into `number`, without their last argument.
    pub tables: Vec<Word>,
    pub sorts: Vec<Sort>,
    pub words: Vec<Word>,
    /// The invariants and promises, as sentences.
    pub duties: Vec<String>,
    lines: Vec<String>,
    variables: usize,
}

impl Writer {
    pub fn new(seed: u64) -> Self {
        let (uses, tables, sorts, words, duties, lines) = Default::default();
        Self { rng: Rng::with_seed(seed), uses, tables, sorts, words, duties, lines, variables: 0 }
    }

    pub fn finish(self) -> String {
        self.lines.join("\n") + "\n"
    }

    pub fn line(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    pub fn has_axiom(&self, fluent: &Word) -> bool {
        self.lines
            .iter()
            .any(|line| line.starts_with(&format!("fluent {}", fluent.name)) && line.contains(" next "))
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    pub fn between(&mut self, low: u32, high: u32) -> u32 {
        self.rng.u32(low..=high)
    }

    pub fn any<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| items[self.rng.u32(..items.len() as u32) as usize].clone())
    }

    pub fn one_of(&mut self, texts: &[impl AsRef<str> + Clone]) -> String {
        self.any(texts).expect("there is something to choose from").as_ref().to_owned()
    }

    /// The text, this often, and otherwise nothing.
    pub fn maybe(&mut self, percent: u32, text: impl Into<String>) -> String {
        if self.chance(percent) { text.into() } else { String::new() }
    }

    pub fn maybe_line(&mut self, percent: u32, line: impl Into<String>) {
        if self.chance(percent) {
            self.line(line);
        }
    }

    pub fn new_variable(&mut self, stem: &str) -> String {
        self.variables += 1;
        format!("{stem}{}", self.variables)
    }

    /// Makes a sort known without declaring it.
    pub fn know_sort(&mut self, name: &str, members: &[impl ToString]) {
        let members = members.iter().map(ToString::to_string).collect();
        self.sorts.push(Sort { name: name.into(), open: false, members });
    }

    pub fn closed_sort(&mut self, name: &str, members: &[impl ToString]) {
        self.know_sort(name, members);
        self.line(format!("sort {name} = {{{}}}", self.sort(name).members.join(", ")));
    }

    pub fn range_sort(&mut self, name: &str, low: i32, high: i32) {
        self.know_sort(name, &(low..=high).collect::<Vec<_>>());
        self.line(format!("sort {name} = {low}..{high}"));
    }

    pub fn open_sort(&mut self, name: &str, named: &[&str]) {
        self.sorts.push(Sort {
            name: name.into(),
            open: true,
            members: named.iter().map(|it| it.to_string()).collect(),
        });
        self.line(format!("sort {name}"));
        if !named.is_empty() {
            self.line(format!("object {}: {name}", named.join(", ")));
        }
    }

    pub fn sort(&self, name: &str) -> &Sort {
        self.sorts.iter().find(|sort| sort.name == name).expect("the sort is declared")
    }

    pub fn words_of(&self, kinds: &[Kind]) -> Vec<Word> {
        self.words.iter().filter(|word| kinds.contains(&word.kind)).cloned().collect()
    }

    pub fn symbols_of(&self, kind: Kind) -> Vec<Word> {
        self.words.iter().filter(|word| word.kind == kind && !word.is_macro).cloned().collect()
    }

    /// Makes a header such as `at(p: Part, r: Resource)` known without declaring it.
    pub fn know(&mut self, kind: Kind, header: &str) -> Word {
        let (name, list) = header.trim_end_matches(')').split_once('(').unwrap_or((header, ""));
        let parameters = list.split(", ").filter_map(|it| it.split_once(": "));
        let parameters = parameters.map(|(name, sort)| (name.to_owned(), sort.to_owned())).collect();
        let word = Word { kind, name: name.into(), parameters, is_macro: false, is_function: false };
        self.words.push(word.clone());
        word
    }

    pub fn declare(&mut self, kind: Kind, header: &str) -> Word {
        self.line(format!("{} {header}", keyword(kind)));
        self.know(kind, header)
    }

    pub fn fluents(&mut self, headers: &[&str]) {
        for header in headers {
            self.declare(Kind::Fluent, header);
        }
    }

    pub fn task(&mut self, header: &str, clauses: &str) {
        self.know(Kind::Task, header);
        self.line(format!("task {header} {{ {clauses} }}"));
    }

    /// Declares an action with a random cost, and now and then one more precondition.
    pub fn action(&mut self, header: &str, clauses: &str) {
        let word = self.know(Kind::Action, header);
        let extra = self.formula(super::formulas::Place::ACTION, &word.parameters, 1);
        let (extra, cost) = (self.maybe(6, format!(" pre {extra}")), self.cost(&word.parameters));
        self.line(format!("action {header} {{ {clauses}{extra}{cost} }}"));
    }

    /// The clauses that say what an action takes, and how it may turn out.
    pub fn cost(&mut self, parameters: &Scope) -> String {
        self.prices(parameters) + &self.variants(parameters)
    }

    fn prices(&mut self, parameters: &Scope) -> String {
        if self.uses.time {
            let duration = self.one_of(&DURATIONS);
            return self.maybe(92, format!(" duration {duration}"));
        }
        if self.uses.values && self.chance(60) {
            return self.amounts(parameters);
        }
        let cost = self.one_of(&COSTS);
        self.maybe(60, format!(" cost {cost}"))
    }

    pub fn invariant(&mut self, sentence: &str) {
        self.line(format!("invariant {sentence}"));
        self.duties.push(format!("({sentence})"));
    }

    pub fn promise(&mut self, fluent: &Word, formula: &str) {
        self.line(format!("map {} = {formula}", fluent.pattern()));
        let agree = format!("({} <-> ({formula}))", fluent.pattern());
        self.duties.push(quantified("forall", &fluent.parameters, &agree));
    }
}

impl Word {
    pub fn header(&self) -> String {
        call(&self.name, self.parameters.iter().map(|(name, sort)| format!("{name}: {sort}")))
    }

    pub fn pattern(&self) -> String {
        call(&self.name, self.parameters.iter().map(|(name, _)| name.clone()))
    }

    /// The atom with `self` for each resource, if wanted, and `_` for every other argument.
    pub fn blank(&self, with_self: bool) -> String {
        let blank = |sort: &str| if with_self && sort == "Resource" { "self" } else { "_" };
        call(&self.name, self.parameters.iter().map(|(_, sort)| blank(sort).to_owned()))
    }
}

pub fn keyword(kind: Kind) -> &'static str {
    match kind {
        Kind::Static => "static",
        Kind::Fluent => "fluent",
        Kind::RecipeFluent => "recipe fluent",
        Kind::Observed => "observed fluent",
        Kind::Action => "action",
        Kind::Task => "task",
        Kind::Event => "event",
    }
}

pub fn call(name: &str, args: impl IntoIterator<Item = String>) -> String {
    let args: Vec<_> = args.into_iter().collect();
    if args.is_empty() { name.to_owned() } else { format!("{name}({})", args.join(", ")) }
}

pub fn typed(variables: &Scope) -> String {
    variables.iter().map(|(name, sort)| format!("{name}: {sort}")).collect::<Vec<_>>().join(", ")
}

pub fn quantified(quantifier: &str, variables: &Scope, body: &str) -> String {
    if variables.is_empty() {
        body.to_owned()
    } else {
        format!("({quantifier} {}. {body})", typed(variables))
    }
}

pub fn numbered(stem: &str, count: u32) -> Vec<String> {
    (0..count).map(|index| format!("{stem}{index}")).collect()
}
