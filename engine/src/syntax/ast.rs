//! The tree of a model as written. Names are not resolved yet.

use crate::number::Number;
use crate::source::Span;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    /// In NFC.
    pub text: Rc<str>,
    pub span: Span,
}

impl std::fmt::Display for Name {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.text)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Numeral {
    pub value: Number,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Declaration {
    pub span: Span,
    /// It has a syntax error, so whatever else seems wrong with it may only follow from that.
    pub damaged: bool,
    pub kind: DeclarationKind,
}

#[derive(Debug)]
pub(crate) enum DeclarationKind {
    Sort { name: Name, members: Members },
    Objects { names: Vec<Name>, sort: Name },
    Predicate { kind: PredicateKind, head: Head, value: Option<ValueSort>, next: Option<Formula> },
    Define { head: Head, body: Formula },
    Initially(Vec<Fact>),
    Operator { is_task: bool, head: Head, clauses: Vec<Clause> },
    Constraint(Formula),
    Proc { for_recipes: bool, head: Head, body: Program },
    Resources { strict: bool, names: Vec<Name>, body: Program },
    Recipe { name: Name, body: Program },
    TaskMap { patterns: Vec<Atom>, body: Program },
    FluentMap { pattern: Atom, body: Formula },
    Invariant(Formula),
    Property { name: Name, formula: Formula },
    IndependentSteps,
}

#[derive(Debug)]
pub(crate) enum Members {
    Open,
    Listed(Vec<Term>),
    Range(Numeral, Numeral),
    Number,
}

/// What stands after a function's `:`.
#[derive(Debug)]
pub(crate) enum ValueSort {
    Named(Name),
    Number(Span),
}

/// A declared name with its parameters.
#[derive(Debug)]
pub(crate) struct Head {
    pub name: Name,
    pub params: Vec<Param>,
}

#[derive(Debug)]
pub(crate) struct Param {
    pub name: Option<Name>,
    pub sort: Name,
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub name: Name,
    pub sort: Option<Name>,
}

#[derive(Debug)]
pub(crate) struct Fact {
    pub span: Span,
    pub name: Name,
    /// The values of each argument.
    pub args: Vec<Vec<Term>>,
    /// What stands after its `=`.
    pub value: Option<Term>,
}

#[derive(Debug)]
pub(crate) enum Clause {
    Pre(Formula),
    Effect(Effect),
    /// The span is that of the whole clause.
    Amount(Span, Measure, Amount),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Cost,
    Duration,
}

impl std::fmt::Display for Measure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Measure::Cost => "cost",
            Measure::Duration => "duration",
        })
    }
}

#[derive(Debug)]
pub(crate) struct Amount {
    pub span: Span,
    /// The factors of each product, which is subtracted where marked `true`.
    pub products: Vec<(bool, Vec<Term>)>,
}

#[derive(Debug)]
pub(crate) struct Effect {
    pub variables: Vec<Variable>,
    /// Where its `add`, `del` or `set` is.
    pub keyword: Span,
    pub change: Change,
    pub condition: Option<Formula>,
}

#[derive(Debug)]
pub(crate) enum Change {
    Add(Vec<Atom>),
    Del(Vec<Atom>),
    Set(Atom, Sum),
}

#[derive(Debug)]
pub(crate) struct Atom {
    pub span: Span,
    pub name: Name,
    pub args: Vec<Term>,
}

#[derive(Debug)]
pub(crate) enum Term {
    Name(Name),
    Numeral(Numeral),
    Wildcard(Span),
    SelfResource(Span),
    /// A name with arguments: a function's value, or a `count`.
    Applied(Box<Atom>),
}

impl Term {
    pub fn span(&self) -> Span {
        match self {
            Term::Name(Name { span, .. })
            | Term::Numeral(Numeral { span, .. })
            | Term::Wildcard(span)
            | Term::SelfResource(span) => *span,
            Term::Applied(atom) => atom.span,
        }
    }
}

impl From<Atom> for Term {
    fn from(atom: Atom) -> Self {
        if atom.args.is_empty() { Term::Name(atom.name) } else { Term::Applied(Box::new(atom)) }
    }
}

/// Terms, subtracted where marked `true`.
pub(crate) type Sum = Vec<(bool, Term)>;

#[derive(Debug)]
pub(crate) struct Formula {
    pub span: Span,
    pub kind: FormulaKind,
}

#[derive(Debug)]
pub(crate) enum FormulaKind {
    /// In the place of a formula with a syntax error.
    Gap,
    Bool(bool),
    Atom(Atom),
    Does(Atom),
    Compare(Sum, Relation, Sum),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Iff(Box<Formula>, Box<Formula>),
    Quantified {
        universal: bool,
        variables: Vec<Variable>,
        body: Box<Formula>,
    },
    Modal {
        every: bool,
        body: Box<Formula>,
    },
    Fixpoint {
        greatest: bool,
        name: Name,
        body: Box<Formula>,
    },
}

#[derive(Debug)]
pub(crate) struct Program {
    pub span: Span,
    pub kind: ProgramKind,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Combinator {
    Sequence,
    Choice,
    Interleave,
    Together,
}

#[derive(Debug)]
pub(crate) enum ProgramKind {
    /// Also in the place of a program with a syntax error.
    Skip,
    Nop,
    Call(Atom),
    Any(Vec<Name>),
    Test(Box<Formula>),
    Combined(Combinator, Vec<Program>),
    Pick(Vec<Variable>, Box<Program>),
    /// The span is that of `new`.
    PickNew(Span, Vec<Variable>, Box<Program>),
    Copies(u32, Box<Program>),
    /// Where the word is, and its branches, each with the number of its copies.
    Dispatch(Span, Vec<(u32, Program)>),
    Star(Box<Program>),
    If(Box<Formula>, Box<Program>, Option<Box<Program>>),
    While(Box<Formula>, Box<Program>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PredicateKind {
    Static,
    Facility,
    Recipe,
    Observed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}
