//! Random first-order formulas. Each compound one has its own brackets, which the shrinker works on.

use super::writer::{Scope, Word, Writer, call, quantified};
use crate::naive::ast::Kind;

/// What a formula may read, by where it stands.
#[derive(Clone, Copy)]
pub struct Place {
    pub reads: &'static [Kind],
    does: Option<Kind>,
}

impl Place {
    pub const RECIPE: Self = Self { reads: &[Kind::Static, Kind::RecipeFluent, Kind::Observed], does: None };
    pub const TASK: Self = Self { does: Some(Kind::Task), ..Self::RECIPE };
    pub const FACILITY: Self = Self { reads: &[Kind::Static, Kind::Fluent], does: None };
    pub const ACTION: Self = Self { does: Some(Kind::Action), ..Self::FACILITY };
    pub const ALL: Self =
        Self { reads: &[Kind::Static, Kind::Fluent, Kind::RecipeFluent, Kind::Observed], does: None };
}

impl Writer {
    /// A variable in scope or a named member of the sort, if there is either.
    pub fn term(&mut self, sort: &str, scope: &Scope) -> Option<String> {
        let variables: Vec<_> = scope.iter().filter(|(_, its)| its == sort).map(|it| it.0.clone()).collect();
        let members = self.sort(sort).members.clone();
        let (variable, member) = (self.any(&variables), self.any(&members));
        if self.chance(80) { variable.or(member) } else { member.or(variable) }
    }

    /// An atom in which this share of the arguments, and those that nothing fits, are `_`.
    pub fn atom(&mut self, word: &Word, scope: &Scope, blanks: u32) -> String {
        let argument = |(_, sort): &(String, String)| {
            self.term(sort, scope).filter(|_| !self.chance(blanks)).unwrap_or_else(|| "_".into())
        };
        call(&word.name, word.parameters.iter().map(argument))
    }

    pub fn literal(&mut self, place: Place, scope: &Scope) -> String {
        let word = self.any(&self.words_of(place.reads));
        let atom = word.map_or_else(|| "true".into(), |word| self.atom(&word, scope, 15));
        if self.chance(50) { format!("(not {atom})") } else { atom }
    }

    pub fn does(&mut self, kind: Kind, scope: &Scope) -> String {
        let word = self.any(&self.symbols_of(kind));
        word.map_or_else(|| "false".into(), |word| format!("(does {})", self.atom(&word, scope, 30)))
    }

    pub fn formula(&mut self, place: Place, scope: &Scope, depth: u32) -> String {
        if depth == 0 || self.chance(25) {
            return self.simple_formula(place, scope);
        }
        match self.between(0, 9) {
            0 => format!("(not {})", self.formula(place, scope, depth - 1)),
            1..=3 if !self.sorts.is_empty() => {
                let variable = self.variable_of_any_sort();
                let body = self.formula(place, &[scope.clone(), variable.clone()].concat(), depth - 1);
                quantified(&self.one_of(&["exists", "forall"]), &variable, &body)
            }
            _ => {
                let connective = self.one_of(&["and", "and", "or", "or", "or", "->", "<->"]);
                let left = self.formula(place, scope, depth - 1);
                format!("({left} {connective} {})", self.formula(place, scope, depth - 1))
            }
        }
    }

    pub fn variable_of_any_sort(&mut self) -> Scope {
        let sorts: Vec<_> = self.sorts.iter().map(|sort| sort.name.clone()).collect();
        vec![(self.new_variable("v"), self.one_of(&sorts))]
    }

    fn simple_formula(&mut self, place: Place, scope: &Scope) -> String {
        if self.uses.values && self.chance(30) {
            return self.comparison_of_values(place, scope);
        }
        let scope = &self.with_values(place, scope);
        match (self.between(0, 19), place.does) {
            (0..=2, Some(kind)) => self.does(kind, scope),
            (3..=5, Some(kind)) => format!("(not {})", self.does(kind, scope)),
            (6..=9, _) if !scope.is_empty() => self.comparison(scope),
            (10, _) if self.chance(30) => self.one_of(&["true", "false"]),
            _ => self.literal(place, scope),
        }
    }

    pub fn is_numeric(&self, sort: &str) -> bool {
        self.sort(sort).members.first().is_some_and(|member| member.parse::<f64>().is_ok())
    }

    fn comparison(&mut self, scope: &Scope) -> String {
        let (left, sort) = self.any(scope).expect("there is a variable to compare");
        let others: Scope = scope.iter().filter(|(name, _)| *name != left).cloned().collect();
        if !self.is_numeric(&sort) {
            let right = self.term(&sort, &others).unwrap_or_else(|| left.clone());
            return format!("({left} {} {right})", self.one_of(&["=", "!=", "!="]));
        }
        let mut numbers: Vec<_> = ["0", "1", "1", "2", ".5"].map(String::from).into();
        for (name, _) in others.iter().filter(|(_, sort)| self.is_numeric(sort)) {
            numbers.extend([name.clone(), name.clone(), name.clone()]);
        }
        let offset = format!(" {} {}", self.one_of(&["+", "-"]), self.one_of(&numbers));
        let (offset, relation) =
            (self.maybe(50, offset), self.one_of(&["=", "=", "!=", "<", "<=", ">", ">="]));
        format!("({left}{offset} {relation} {})", self.one_of(&numbers))
    }
}
