//! A model with its macros and abbreviations expanded.

use smallvec::SmallVec;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::rc::Rc;

/// An index into `Model::sorts`.
pub type SortId = usize;
/// An index into `Model::symbols`.
pub type SymbolId = usize;
/// An index into `Model::variable_sorts`. No two binders share one, so substitution captures nothing.
pub type Variable = usize;

/// Numerals and costs are whole numbers of thousandths.
pub const UNIT: i64 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Object {
    pub sort: SortId,
    pub number: u32,
}

pub type Objects = BTreeSet<Object>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    /// An index into `Model::names`.
    Named(usize),
    Number(i64),
    Unnamed(Object),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Value(Value),
    Variable(Variable),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    pub symbol: SymbolId,
    pub args: Vec<Term>,
}

/// A fact, an action or a task.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ground {
    pub symbol: SymbolId,
    pub args: SmallVec<[Value; 3]>,
}

pub type Facts = BTreeSet<Ground>;
/// Sorted, without repeats.
pub type Step = Vec<Ground>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    Term(Term),
    /// The number of facts that match, where `None` matches anything.
    Count(SymbolId, Vec<Option<Term>>),
    Arithmetic(Box<Expression>, Operator, Box<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Plus,
    Minus,
    Times,
}

/// A variable that stands for a function's value: `f(t)` is the `v` of `f(t, v)`.
#[derive(Clone, Debug)]
pub struct Lookup {
    pub variable: Variable,
    pub fact: Atom,
}

/// An expression that has no value unless each of its lookups has one. Inner ones come first.
#[derive(Clone, Debug)]
pub struct Partial {
    pub lookups: Vec<Lookup>,
    pub expression: Expression,
}

impl Partial {
    pub const ONE: Self =
        Self { lookups: Vec::new(), expression: Expression::Term(Term::Value(Value::Number(UNIT))) };
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    Constant(bool),
    Holds(Atom),
    Does(Atom),
    Compare(Expression, Ordering, Expression),
    Not(Box<Formula>),
    And(Box<Formula>, Box<Formula>),
    Iff(Box<Formula>, Box<Formula>),
    Exists(Variable, Box<Formula>),
    RecipeTurn,
    RecipeFinal,
    FacilityFinal,
    Diamond(Box<Formula>),
    Fixpoint { greatest: bool, variable: Variable, body: Box<Formula> },
    Recurse(Variable),
}

impl Formula {
    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    pub fn and(self, other: Self) -> Self {
        Self::And(Box::new(self), Box::new(other))
    }

    pub fn or(self, other: Self) -> Self {
        self.negated().and(other.negated()).negated()
    }

    pub fn exists(variables: &[Variable], body: Self) -> Self {
        variables.iter().rfold(body, |body, &variable| Self::Exists(variable, Box::new(body)))
    }

    pub fn forall(variables: &[Variable], body: Self) -> Self {
        Self::exists(variables, body.negated()).negated()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Program {
    Call(Atom),
    Nop,
    Any(Vec<SymbolId>),
    Test(Formula),
    Sequence(Rc<Program>, Rc<Program>),
    Choice(Rc<Program>, Rc<Program>),
    Pick(Variable, Rc<Program>),
    PickNew(Variable, Rc<Program>),
    Star(Rc<Program>),
    Interleave(Rc<Program>, Rc<Program>),
    Together(Rc<Program>, Rc<Program>),
    Dispatch(Vec<Rc<Program>>),
}

impl Program {
    pub const SKIP: Self = Self::Test(Formula::Constant(true));

    pub fn pick(variables: &[Variable], body: Rc<Self>) -> Rc<Self> {
        variables.iter().rfold(body, |body, &variable| Rc::new(Self::Pick(variable, body)))
    }
}

#[derive(Debug, Default)]
pub struct Sort {
    pub name: String,
    pub open: bool,
    /// Whether it holds the numerals that stand as its arguments.
    pub collects_numerals: bool,
    pub members: BTreeSet<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Static,
    Fluent,
    RecipeFluent,
    Observed,
    Action,
    Task,
    Event,
}

#[derive(Debug)]
pub struct Symbol {
    pub name: String,
    pub kind: Kind,
    /// A function's value is its last argument.
    pub sorts: Vec<SortId>,
    pub is_function: bool,
    /// The variables that the fields below use for the arguments.
    pub parameters: Vec<Variable>,
    /// A fluent's `next`, or an observed fluent's rule.
    pub definition: Option<Formula>,
    pub preconditions: Vec<Formula>,
    pub effects: Vec<Effect>,
    pub variants: Vec<Variant>,
    pub cost: Partial,
    pub duration: Partial,
}

/// An action's `outcome` or `fault`.
#[derive(Debug)]
pub struct Variant {
    pub name: String,
    pub is_fault: bool,
    pub effects: Vec<Effect>,
}

impl Symbol {
    pub fn fails_by(&self, variant: Option<usize>) -> bool {
        variant.is_some_and(|index| self.variants[index].is_fault)
    }

    /// What it does when it turns out so.
    pub fn effects_by(&self, variant: Option<usize>) -> impl Iterator<Item = &Effect> {
        let plain = self.effects.iter().filter(move |_| !self.fails_by(variant));
        plain.chain(variant.into_iter().flat_map(|index| &self.variants[index].effects))
    }
}

#[derive(Debug)]
pub struct Effect {
    pub change: Change,
    pub variables: Vec<Variable>,
    /// For a `set`, the entry: it lacks the last argument.
    pub atom: Atom,
    pub condition: Formula,
    /// The values in the atom's arguments. They are among `variables`, and `condition` binds them.
    pub lookups: Vec<Lookup>,
}

#[derive(Clone, Debug)]
pub enum Change {
    Add,
    Delete,
    Set(Partial),
}

#[derive(Debug)]
pub struct Mapping {
    pub patterns: Vec<Atom>,
    pub body: Rc<Program>,
}

#[derive(Debug, Default)]
pub struct Model {
    pub sorts: Vec<Sort>,
    pub names: Vec<String>,
    pub symbols: Vec<Symbol>,
    pub variable_sorts: Vec<Option<SortId>>,
    pub initially: Facts,
    pub constraints: Vec<Formula>,
    /// The variables that stand for a value inside a fluent's arguments.
    pub filled_in: BTreeSet<Variable>,
    pub independent_steps: bool,
    pub has_durations: bool,
    pub has_strict_resource: bool,
    pub faults_allowed: usize,
    pub faults_are_per_task: bool,
    /// Each with its idling, unless it is strict.
    pub resources: Vec<Rc<Program>>,
    pub recipe: Option<Rc<Program>>,
    pub mappings: Vec<Mapping>,
    /// The invariants, and the promises written as such.
    pub invariants: Vec<Formula>,
    pub properties: Vec<(String, Formula)>,
}

impl Model {
    pub fn has_events(&self) -> bool {
        self.symbols.iter().any(|symbol| symbol.kind == Kind::Event)
    }

    /// Whether it has an `outcome`, a `fault` or an `event`.
    pub fn has_plant(&self) -> bool {
        self.has_events() || self.symbols.iter().any(|symbol| !symbol.variants.is_empty())
    }

    pub fn sort_of(&self, variable: Variable) -> SortId {
        self.variable_sorts[variable].expect("the reader gives every first-order variable a sort")
    }

    pub fn symbol(&self, name: &str, kinds: &[Kind]) -> Option<SymbolId> {
        self.symbols.iter().position(|symbol| symbol.name == name && kinds.contains(&symbol.kind))
    }

    /// The named object or numeral that is written so.
    pub fn constant(&self, text: &str) -> Option<Value> {
        if let Some(index) = self.names.iter().position(|name| name == text) {
            return Some(Value::Named(index));
        }
        let is_numeral = text.chars().all(|c| c.is_ascii_digit() || c == '.' || c == '-');
        let number = text.parse::<f64>().ok().filter(|_| is_numeral)?;
        Some(Value::Number((number * UNIT as f64).round() as i64))
    }

    pub fn show(&self, value: Value) -> String {
        match value {
            Value::Named(index) => self.names[index].clone(),
            Value::Number(number) => (number as f64 / UNIT as f64).to_string(),
            Value::Unnamed(object) => format!("{}#{}", self.sorts[object.sort].name, object.number),
        }
    }
}

/// The unnamed objects in some facts, actions or tasks.
pub fn objects_in<'a>(grounds: impl IntoIterator<Item = &'a Ground>) -> impl Iterator<Item = Object> {
    grounds.into_iter().flat_map(|ground| &ground.args).filter_map(|value| match value {
        Value::Unnamed(object) => Some(*object),
        _ => None,
    })
}
