//! The four passes over a declaration.

use super::tokens::is_name;
use super::{Macro, MacroKind, PREDICATES, Reader};
use crate::naive::ast::{
    Atom, Formula, Ground, Kind, Mapping, Partial, Program, Sort, SortId, Symbol, Term, UNIT, Value, Variable,
};
use anyhow::{Result, bail, ensure};
use std::rc::Rc;

const RESOURCE: SortId = 0;
const SYMBOLS: [(&str, Kind); 7] = [
    ("static", Kind::Static),
    ("fluent", Kind::Fluent),
    ("recipe fluent", Kind::RecipeFluent),
    ("observed fluent", Kind::Observed),
    ("action", Kind::Action),
    ("task", Kind::Task),
    ("event", Kind::Event),
];
const MACROS: [(&str, MacroKind); 3] =
    [("define", MacroKind::Define), ("proc", MacroKind::Proc), ("recipe proc", MacroKind::RecipeProc)];

impl<'a> Reader<'a> {
    pub(super) fn new_sort(&mut self, name: &str) -> SortId {
        self.model.sorts.push(Sort { name: name.into(), ..Sort::default() });
        self.model.sorts.len() - 1
    }

    pub(super) fn sort(&mut self) -> Result<()> {
        if !self.tokens.eat("sort") {
            return Ok(());
        }
        let name = self.tokens.take()?;
        let sort = self.new_sort(name);
        if !self.tokens.eat("=") {
            self.model.sorts[sort].open = true;
        } else if self.tokens.eat("number") {
            self.model.sorts[sort].collects_numerals = true;
        } else if self.tokens.eat("{") {
            let members = self.comma_list(Self::new_member)?;
            self.model.sorts[sort].members.extend(members);
        } else {
            let low = self.number()?;
            self.tokens.expect("..")?;
            let range = (low..=self.number()?).step_by(UNIT as usize);
            self.model.sorts[sort].members.extend(range.map(Value::Number));
        }
        Ok(())
    }

    fn number(&mut self) -> Result<i64> {
        let Value::Number(number) = self.value()? else { bail!("expected a numeral") };
        Ok(number)
    }

    fn new_member(&mut self) -> Result<Value> {
        if is_name(self.tokens.peek()) {
            self.model.names.push(self.tokens.peek().into());
        }
        self.value()
    }

    pub(super) fn objects(&mut self) -> Result<()> {
        if self.tokens.eat("object") || self.tokens.eat("resource") || self.tokens.eat("strict resource") {
            let members = self.comma_list(Self::new_member)?;
            let sort = if self.tokens.eat(":") { self.sort_name()? } else { RESOURCE };
            self.model.sorts[sort].members.extend(members);
        }
        Ok(())
    }

    pub(super) fn one_of<T: Clone>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(words, _)| self.tokens.eat(words)).map(|(_, found)| found.clone())
    }

    fn parameters(&mut self) -> Result<Vec<(&'a str, SortId)>> {
        self.bracketed(|reader| {
            let name = if let [name, ":", ..] = reader.tokens.0 { *name } else { "_" };
            reader.tokens.eat(&format!("{name} :"));
            Ok((name, reader.sort_name()?))
        })
    }

    fn bind_parameters(&mut self) -> Result<Vec<Variable>> {
        Ok(self.parameters()?.into_iter().map(|(name, sort)| self.bind(name, Some(sort))).collect())
    }

    /// A function's sort, if one follows. Each `number` is a sort of its own, which holds that table's numerals.
    fn value_sort(&mut self) -> Result<Option<SortId>> {
        if self.tokens.eat(": number") {
            let sort = self.new_sort("number");
            self.model.sorts[sort].collects_numerals = true;
            return Ok(Some(sort));
        }
        self.tokens.eat(":").then(|| self.sort_name()).transpose()
    }

    pub(super) fn signature(&mut self) -> Result<()> {
        if let Some(kind) = self.one_of(&SYMBOLS) {
            let name = self.tokens.take()?.into();
            let (parameters, value_sort) = (self.parameters()?, self.value_sort()?);
            self.model.symbols.push(Symbol {
                name,
                kind,
                sorts: parameters.into_iter().map(|(_, sort)| sort).chain(value_sort).collect(),
                is_function: value_sort.is_some(),
                parameters: Vec::new(),
                definition: None,
                preconditions: Vec::new(),
                effects: Vec::new(),
                variants: Vec::new(),
                cost: Partial::ONE,
                duration: Partial::ONE,
            });
        } else if let Some(kind) = self.one_of(&MACROS) {
            let (name, parameters) = (self.tokens.take()?, self.parameters()?);
            self.tokens.eat("=");
            self.macros.push(Macro { kind, name, parameters, body: self.tokens });
        }
        Ok(())
    }

    pub(super) fn body(&mut self) -> Result<()> {
        self.in_recipe_theory = matches!(self.tokens.peek(), "recipe" | "task");
        if let Some(kind) = self.one_of(&SYMBOLS) {
            self.symbol_body(kind)?;
        } else if let Some(kind) = self.one_of(&MACROS) {
            return self.uncalled_macro(kind);
        } else {
            match self.tokens.take()? {
                "sort" | "object" => return Ok(()),
                "initially" => drop(self.comma_list(Self::initial_facts)?),
                "constraint" => self.formula().map(|formula| self.model.constraints.push(formula))?,
                "invariant" => self.formula().map(|formula| self.model.invariants.push(formula))?,
                "steps" => self.tokens.expect("independent").map(|()| self.model.independent_steps = true)?,
                "faults" => {
                    self.model.faults_allowed = self.tokens.take()?.parse()?;
                    self.model.faults_are_per_task = self.tokens.eat("per task");
                }
                "property" => self.property()?,
                "resource" => self.resources(false)?,
                "strict" => self.tokens.expect("resource").and_then(|()| self.resources(true))?,
                "recipe" => self.recipe()?,
                "map" if self.tokens.0.contains(&"{") => self.task_mapping()?,
                "map" => self.fluent_mapping()?,
                other => bail!("no declaration starts with `{other}`"),
            }
        }
        ensure!(self.tokens.0.is_empty(), "unexpected `{}`", self.tokens.peek());
        Ok(())
    }

    /// Its numerals join their sorts even if nothing calls it.
    fn uncalled_macro(&mut self, kind: MacroKind) -> Result<()> {
        self.tokens.take()?;
        self.bind_parameters()?;
        if kind != MacroKind::Define {
            return self.block().map(drop);
        }
        self.tokens.expect("=")?;
        self.in_recipe_theory = self
            .tokens
            .0
            .windows(2)
            .any(|pair| pair[0] == "does" && self.model.symbol(pair[1], &[Kind::Action]).is_none());
        self.formula().map(drop)
    }

    fn symbol_body(&mut self, kind: Kind) -> Result<()> {
        let symbol = self.symbol(&[kind])?;
        let parameters = self.bind_parameters()?;
        // An observed fluent's parameters are those of its rule.
        if kind != Kind::Observed {
            self.model.symbols[symbol].parameters = parameters;
        }
        if self.tokens.eat(":") {
            self.tokens.take()?;
        } else if self.tokens.eat("next") {
            self.model.symbols[symbol].definition = Some(self.formula()?);
        } else if self.tokens.eat("{") {
            while !self.tokens.eat("}") {
                self.clause(symbol)?;
            }
        }
        Ok(())
    }

    fn initial_facts(&mut self) -> Result<()> {
        let symbol = self.symbol(PREDICATES)?;
        let mut columns = self.bracketed(|reader| {
            if !reader.tokens.eat("{") {
                return Ok(vec![reader.value()?]);
            }
            let values = reader.comma_list(Self::value)?;
            reader.tokens.expect("}").map(|()| values)
        })?;
        if self.tokens.eat("=") {
            columns.push(vec![self.value()?]);
        }
        let mut rows = vec![Vec::new()];
        for (column, sort) in columns.iter().zip(self.model.symbols[symbol].sorts.clone()) {
            column.iter().for_each(|&value| self.stands_as(Term::Value(value), sort));
            rows = rows
                .iter()
                .flat_map(|row| column.iter().map(move |&value| [row, &[value][..]].concat()))
                .collect();
        }
        self.model.initially.extend(rows.into_iter().map(|row| Ground { symbol, args: row.into() }));
        Ok(())
    }

    fn property(&mut self) -> Result<()> {
        let name = self.tokens.take()?.into();
        self.tokens.expect("=")?;
        let formula = self.formula()?;
        self.model.properties.push((name, formula));
        Ok(())
    }

    fn resources(&mut self, strict: bool) -> Result<()> {
        let resources = self.comma_list(Self::value)?;
        let block = self.tokens;
        self.model.has_strict_resource |= strict;
        for resource in resources {
            (self.tokens, self.scope) = (block, vec![("self", Term::Value(resource))]);
            let program = self.block()?;
            let idling = Rc::new(Program::Star(Rc::new(Program::Nop)));
            self.model.resources.push(if strict {
                program
            } else {
                Rc::new(Program::Interleave(program, idling))
            });
        }
        Ok(())
    }

    fn recipe(&mut self) -> Result<()> {
        ensure!(self.model.recipe.is_none(), "the naive solver reads models with one recipe");
        self.tokens.take()?;
        self.model.recipe = Some(self.block()?);
        Ok(())
    }

    fn pattern(&mut self, kinds: &[Kind]) -> Result<(Atom, Vec<Variable>)> {
        let symbol = self.symbol(kinds)?;
        let mut sorts = self.model.symbols[symbol].sorts.clone().into_iter();
        let variables = self.bracketed(|reader| {
            let (name, sort) = (reader.tokens.take()?, sorts.next());
            Ok(match reader.scope.iter().find(|(bound, _)| *bound == name && name != "_") {
                Some(&(_, Term::Variable(variable))) => variable,
                _ => reader.bind(name, sort),
            })
        })?;
        Ok((Atom { symbol, args: variables.iter().copied().map(Term::Variable).collect() }, variables))
    }

    fn task_mapping(&mut self) -> Result<()> {
        let mut patterns = vec![self.pattern(&[Kind::Task])?.0];
        while self.tokens.eat("|||") {
            patterns.push(self.pattern(&[Kind::Task])?.0);
        }
        let body = self.block()?;
        self.model.mappings.push(Mapping { patterns, body });
        Ok(())
    }

    fn fluent_mapping(&mut self) -> Result<()> {
        let (atom, variables) = self.pattern(&[Kind::Observed, Kind::RecipeFluent])?;
        self.tokens.expect("=")?;
        let formula = self.formula()?;
        let fluent = &mut self.model.symbols[atom.symbol];
        if fluent.kind == Kind::Observed {
            (fluent.parameters, fluent.definition) = (variables, Some(formula));
        } else {
            let agree = Formula::Iff(Box::new(Formula::Holds(atom)), Box::new(formula));
            self.model.invariants.push(Formula::forall(&variables, agree));
        }
        Ok(())
    }
}
