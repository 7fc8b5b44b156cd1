//! Random functions, and the terms, effects and amounts that use them.

use super::formulas::Place;
use super::writer::{COSTS, Scope, Word, Writer, call, keyword, typed};
use crate::naive::ast::Kind;

const RELATIONS: [&str; 7] = ["=", "=", "!=", "<", "<=", ">", ">="];

impl Word {
    /// A function without its last parameter, and the sort of that.
    fn entry(&self) -> (Word, String) {
        let mut entry = self.clone();
        let (_, sort) = entry.parameters.pop().expect("a function has a value");
        (entry, sort)
    }
}

impl Writer {
    /// Declares a function from a header that has its value as the last parameter.
    pub fn function(&mut self, kind: Kind, header: &str) -> Word {
        let function = Word { is_function: true, ..self.know(kind, header) };
        self.words.pop();
        self.words.push(function.clone());
        let (entry, sort) = function.entry();
        self.line(format!("{} {}: {sort}", keyword(kind), entry.header()));
        function
    }

    /// Declares a static function into `number`, with this share of its entries filled in.
    pub fn table(&mut self, header: &str, percent: u32) {
        let table = self.know(Kind::Static, header);
        self.words.pop();
        self.line(format!("static {header}: number"));
        self.fill(&table, &COSTS.map(String::from), percent);
        self.tables.push(table);
    }

    fn fill(&mut self, entry: &Word, values: &[String], percent: u32) {
        let mut rows = vec![Vec::new()];
        for (_, sort) in &entry.parameters {
            let members = &self.sort(sort).members;
            let longer = |row: &[String], member: &String| [row, std::slice::from_ref(member)].concat();
            rows = rows.iter().flat_map(|row| members.iter().map(|member| longer(row, member))).collect();
        }
        for row in rows {
            let Some(value) = self.any(values).filter(|_| self.chance(percent)) else { continue };
            let fact = if self.chance(80) {
                format!("{} = {value}", call(&entry.name, row))
            } else {
                call(&entry.name, row.into_iter().chain([value]))
            };
            self.line(format!("initially {fact}"));
        }
    }

    /// Some functions of each kind and some tables, where the flavour uses values.
    pub fn maybe_functions(&mut self, sorts: &[&str]) {
        if !self.uses.values {
            return;
        }
        for (kind, name, percent) in [
            (Kind::Fluent, "slot0", 100),
            (Kind::Fluent, "slot1", 35),
            (Kind::Static, "usual", 50),
            (Kind::RecipeFluent, "memo", 40),
        ] {
            if self.chance(percent) {
                let names: &[&str] =
                    if kind == Kind::Static || self.chance(50) { &["a", "b"] } else { &["b"] };
                let parameters: Vec<_> =
                    names.iter().map(|it| format!("{it}: {}", self.one_of(sorts))).collect();
                let (entry, sort) = self.function(kind, &call(name, parameters)).entry();
                self.fill(&entry, &self.sort(&sort).members.clone(), 75);
            }
        }
        if self.chance(70) {
            let sort = self.one_of(sorts);
            self.table(&format!("rate(a: {sort})"), 85);
        }
    }

    /// An atom without `_`, if there is a term for each argument.
    fn full_atom(&mut self, word: &Word, scope: &Scope) -> Option<String> {
        let args: Option<Vec<_>> = word.parameters.iter().map(|(_, sort)| self.term(sort, scope)).collect();
        Some(call(&word.name, args?))
    }

    fn functions(&self, kinds: &[Kind]) -> Vec<Word> {
        self.words_of(kinds).into_iter().filter(|word| word.is_function).collect()
    }

    /// A function's value, with its sort.
    fn some_value(&mut self, kinds: &[Kind], scope: &Scope) -> Option<(String, String)> {
        let (entry, sort) = self.any(&self.functions(kinds))?.entry();
        Some((self.full_atom(&entry, scope)?, sort))
    }

    /// The scope, now and then with values among its variables, the later ones perhaps of the earlier.
    pub fn with_values(&mut self, place: Place, scope: &Scope) -> Scope {
        let mut scope = scope.clone();
        while self.uses.values && self.chance(30) {
            let value = self.some_value(place.reads, &scope);
            scope.extend(value);
        }
        scope
    }

    fn table_value(&mut self, scope: &Scope) -> Option<String> {
        let table = self.any(&self.tables.clone())?;
        self.full_atom(&table, scope)
    }

    fn count(&mut self, place: Place, scope: &Scope) -> Option<String> {
        let mut words = self.words_of(place.reads);
        words.retain(|word| !word.is_macro && word.kind != Kind::Observed);
        let word = self.any(&words)?;
        Some(format!("count({})", self.atom(&word, scope, 60)))
    }

    fn numeric_variable(&mut self, scope: &Scope) -> Option<String> {
        let numeric: Scope = scope.iter().filter(|(_, sort)| self.is_numeric(sort)).cloned().collect();
        self.any(&numeric).map(|(name, _)| name)
    }

    fn number(&mut self, place: Place, scope: &Scope) -> String {
        let found = match self.between(0, 5) {
            0 => self.count(place, scope),
            1 => self.table_value(scope),
            2..=3 => self.numeric_variable(scope),
            _ => None,
        };
        found.unwrap_or_else(|| self.one_of(&["0", "1", "1", "2"]))
    }

    /// The term, or now and then a sum that starts with it.
    fn sum(&mut self, first: String, percent: u32, place: Place, scope: &Scope) -> String {
        let more = format!(" {} {}", self.one_of(&["+", "-"]), self.number(place, scope));
        first + &self.maybe(percent, more)
    }

    pub fn comparison_of_values(&mut self, place: Place, scope: &Scope) -> String {
        let scope = &self.with_values(place, scope);
        let left = match self.some_value(place.reads, scope).filter(|_| self.chance(65)) {
            Some((value, sort)) if !self.is_numeric(&sort) => {
                let other = self.term(&sort, scope).unwrap_or_else(|| value.clone());
                let relation = self.one_of(&["=", "!="]);
                let (left, right) = if self.chance(75) { (value, other) } else { (other, value) };
                return format!("({left} {relation} {right})");
            }
            Some((value, _)) => value,
            None => {
                let table = self.table_value(scope).filter(|_| self.chance(25));
                table.or_else(|| self.count(place, scope)).unwrap_or_else(|| "1".into())
            }
        };
        format!(
            "({} {} {})",
            self.sum(left, 25, place, scope),
            self.one_of(&RELATIONS),
            self.number(place, scope)
        )
    }

    /// The clauses by which an action or a task sets and clears entries.
    pub fn effects_on_functions(&mut self, operator: &Word, place: Place) -> Vec<String> {
        let functions =
            self.functions(&[if operator.kind == Kind::Task { Kind::RecipeFluent } else { Kind::Fluent }]);
        if functions.is_empty() {
            return Vec::new();
        }
        let effect = |w: &mut Self| {
            let function = w.any(&functions)?;
            w.effect_on(&function, &operator.parameters, place)
        };
        (0..self.any(&[0, 1, 1, 1, 2]).unwrap_or(0)).filter_map(|_| effect(self)).collect()
    }

    fn effect_on(&mut self, function: &Word, parameters: &Scope, place: Place) -> Option<String> {
        let (entry, sort) = function.entry();
        let mut scope = self.with_values(place, parameters);
        let quantified = self.any(&function.parameters).filter(|_| self.chance(20));
        let quantified: Scope =
            quantified.map(|(_, sort)| (self.new_variable("e"), sort)).into_iter().collect();
        scope.extend(quantified.clone());
        let forall =
            if quantified.is_empty() { String::new() } else { format!("forall {}. ", typed(&quantified)) };
        let mut conditions: Vec<_> =
            self.chance(30).then(|| self.formula(place, &scope, 1)).into_iter().collect();
        let when = |all: &[String]| {
            if all.is_empty() { String::new() } else { format!(" when ({})", all.join(" and ")) }
        };
        if self.chance(25) {
            return Some(format!("{forall}del {}{}", self.atom(function, &scope, 50), when(&conditions)));
        }
        let target = self.full_atom(&entry, &scope)?;
        let value = match (self.is_numeric(&sort), self.between(0, 9)) {
            (true, 0..=3) => format!("{target} {} 1", self.one_of(&["+", "-"])),
            (true, 4) => self.count(place, &scope)?,
            (true, 5) => {
                let first = self.numeric_variable(&scope)?;
                self.sum(first, 50, place, &scope)
            }
            _ => self.term(&sort, &scope)?,
        };
        // Only finitely many entries may get a value, and few objects stay live.
        let mut bound = String::new();
        if let Some((_, open)) = entry.parameters.iter().find(|(_, sort)| self.sort(sort).open) {
            let all = function.blank(false);
            let variable = quantified.iter().filter(|(_, sort)| sort == open);
            conditions.extend(variable.map(|(name, _)| all.replacen('_', name, 1)));
            bound = self.one_of(&[format!("  del {all}"), format!("  pre count({all}) < 1")]);
        }
        Some(format!("{forall}set {target} = {value}{}{bound}", when(&conditions)))
    }

    /// A `cost`, and now and then a `duration`, either of which may have no value or be negative.
    pub fn amounts(&mut self, parameters: &Scope) -> String {
        let (cost, duration) = (self.amount(parameters), self.amount(parameters));
        self.maybe(85, format!(" cost {cost}")) + &self.maybe(25, format!(" duration {duration}"))
    }

    fn amount(&mut self, parameters: &Scope) -> String {
        let mut scope = parameters.clone();
        scope.extend(self.some_value(&[Kind::Static], parameters).filter(|_| self.chance(50)));
        let term = |w: &mut Self| {
            let (table, variable) = (w.table_value(&scope), w.numeric_variable(&scope));
            let found = if w.chance(60) { table.or(variable) } else { variable };
            found.unwrap_or_else(|| w.one_of(&COSTS))
        };
        // The naive solver has three decimals, and a table's values two.
        let (first, second, factor) = (term(self), term(self), self.one_of(&["2", "3", "0.5"]));
        self.one_of(&[
            first.clone(),
            first.clone(),
            format!("{first} + {second}"),
            format!("{factor} * {first} + 1"),
            format!("1 + {first} * {factor}"),
            format!("3 - {first} + {second}"),
            format!("{first} - {factor} * {second} + 2"),
        ])
    }
}
