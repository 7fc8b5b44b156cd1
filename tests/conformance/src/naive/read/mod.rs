//! Reads a model that is known to be right. Finding mistakes is the engine's job, not this reader's.

mod declarations;
mod effects;
mod formulas;
mod programs;
mod tokens;
mod values;

use super::ast::{Atom, Kind, Lookup, Model, SortId, SymbolId, Term, Value, Variable};
use anyhow::{Context, Result, ensure};
use tokens::Tokens;
pub use tokens::split;

const PREDICATES: &[Kind] = &[Kind::Static, Kind::Fluent, Kind::RecipeFluent, Kind::Observed];

pub fn read(text: &str) -> Result<Model> {
    let words = tokens::split(text);
    let declarations = tokens::declarations(&words);
    let mut reader = Reader::default();
    reader.new_sort("Resource");
    reader.model.faults_allowed = 1;
    // Declarations come in any order, so each pass reads what the next one refers to.
    for pass in [Reader::sort, Reader::objects, Reader::signature, Reader::body] {
        for &declaration in &declarations {
            reader.tokens = declaration;
            reader.scope.clear();
            pass(&mut reader).with_context(|| format!("in `{}`", declaration.0.join(" ")))?;
        }
    }
    ensure!(reader.model.recipe.is_some(), "there is no recipe");
    Ok(reader.model)
}

#[derive(Default)]
struct Reader<'a> {
    model: Model,
    macros: Vec<Macro<'a>>,
    tokens: Tokens<'a>,
    /// What the variables, a macro's parameters and `self` stand for. Later entries hide earlier ones.
    scope: Vec<(&'a str, Term)>,
    in_recipe_theory: bool,
    /// The functions' values in the atom, comparison, call or amount that is being read.
    lookups: Vec<Lookup>,
    /// The `x` of each `f(t) = x`, with the sort that it takes if nothing else gives it one.
    compared: Vec<(Variable, SortId)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum MacroKind {
    Define,
    Proc,
    RecipeProc,
}

/// A macro is expanded by reading its body again.
#[derive(Clone)]
struct Macro<'a> {
    kind: MacroKind,
    name: &'a str,
    parameters: Vec<(&'a str, SortId)>,
    body: Tokens<'a>,
}

impl<'a> Reader<'a> {
    fn sort_name(&mut self) -> Result<SortId> {
        let name = self.tokens.take()?;
        self.model.sorts.iter().position(|sort| sort.name == name).with_context(|| format!("no sort {name}"))
    }

    fn symbol(&mut self, kinds: &[Kind]) -> Result<SymbolId> {
        let name = self.tokens.take()?;
        self.model.symbol(name, kinds).with_context(|| format!("{name} is none of {kinds:?}"))
    }

    fn atom(&mut self, kinds: &[Kind]) -> Result<(Atom, Vec<Variable>)> {
        let symbol = self.symbol(kinds)?;
        let (args, blanks) = self.arguments(&self.model.symbols[symbol].sorts.clone())?;
        self.note_arguments(symbol, &args);
        Ok((Atom { symbol, args }, blanks))
    }

    fn operator_kind(&self) -> Kind {
        if self.in_recipe_theory { Kind::Task } else { Kind::Action }
    }

    fn new_variable(&mut self, sort: Option<SortId>) -> Variable {
        self.model.variable_sorts.push(sort);
        self.model.variable_sorts.len() - 1
    }

    fn bind(&mut self, name: &'a str, sort: Option<SortId>) -> Variable {
        let variable = self.new_variable(sort);
        self.scope.push((name, Term::Variable(variable)));
        variable
    }

    fn comma_list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.tokens.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A list in round brackets, or nothing.
    fn bracketed<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if !self.tokens.eat("(") {
            return Ok(Vec::new());
        }
        let items = self.comma_list(item)?;
        self.tokens.expect(")")?;
        Ok(items)
    }

    /// Reads `vars`, and then what is in their scope.
    fn binder<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<(Vec<Variable>, T)> {
        let outer = self.scope.len();
        let variables = self.comma_list(|reader| {
            let name = reader.tokens.take()?;
            let sort = if reader.tokens.eat(":") { Some(reader.sort_name()?) } else { None };
            Ok(reader.bind(name, sort))
        })?;
        let body = body(self)?;
        self.scope.truncate(outer);
        for &(variable, sort) in self.compared.iter().filter(|(variable, _)| variables.contains(variable)) {
            self.model.variable_sorts[variable].get_or_insert(sort);
        }
        ensure!(variables.iter().all(|&v| self.model.variable_sorts[v].is_some()), "a variable has no sort");
        Ok((variables, body))
    }

    fn value(&mut self) -> Result<Value> {
        let sign = if self.tokens.eat("-") { "-" } else { "" };
        let text = format!("{sign}{}", self.tokens.take()?);
        self.model.constant(&text).with_context(|| format!("no object {text}"))
    }

    /// Notes that a term stands where this sort is wanted.
    fn stands_as(&mut self, term: Term, sort: SortId) {
        match term {
            // A `number` that is none of this sort's fits no atom and no call.
            Term::Variable(variable) if self.lookups.iter().any(|it| it.variable == variable) => {
                self.model.variable_sorts[variable] = Some(sort);
            }
            Term::Variable(variable) => drop(self.model.variable_sorts[variable].get_or_insert(sort)),
            Term::Value(value) if self.model.sorts[sort].collects_numerals => {
                self.model.sorts[sort].members.insert(value);
            }
            Term::Value(_) => {}
        }
    }

    /// An atom's arguments, and the variables made for each `_` among them.
    fn arguments(&mut self, sorts: &[SortId]) -> Result<(Vec<Term>, Vec<Variable>)> {
        let (outer, mut blanks) = (self.scope.len(), Vec::new());
        let args = self.bracketed(|reader| {
            if !reader.tokens.eat("_") {
                return reader.term();
            }
            let blank = reader.bind("_", None);
            blanks.push(blank);
            Ok(Term::Variable(blank))
        })?;
        self.scope.truncate(outer);
        ensure!(args.len() == sorts.len(), "wrong number of arguments");
        args.iter().zip(sorts).for_each(|(&term, &sort)| self.stands_as(term, sort));
        Ok((args, blanks))
    }

    /// If a macro is called here, its expansion and the variables made for each `_`.
    fn expand<T>(
        &mut self,
        kind: MacroKind,
        body: fn(&mut Self) -> Result<T>,
    ) -> Result<Option<(T, Vec<Variable>)>> {
        let called = self.macros.iter().find(|it| it.kind == kind && it.name == self.tokens.peek());
        let Some(called) = called.cloned() else { return Ok(None) };
        self.tokens.take()?;
        let (names, sorts): (Vec<_>, Vec<_>) = called.parameters.into_iter().unzip();
        let (args, blanks) = self.arguments(&sorts)?;
        let scope = std::mem::replace(&mut self.scope, names.into_iter().zip(args).collect());
        let tokens = std::mem::replace(&mut self.tokens, called.body);
        let expansion = body(self)?;
        (self.scope, self.tokens) = (scope, tokens);
        Ok(Some((expansion, blanks)))
    }
}
