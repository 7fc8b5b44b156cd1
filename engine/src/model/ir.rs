//! A checked model: names resolved to indices, macros expanded, every rule of the language met.

use crate::ids::{IdVec, ids};
use crate::source::{SourceMap, Span};
use std::sync::Arc;

pub use crate::number::{NUMBER_SCALE, Number};
pub use crate::syntax::ast::{PredicateKind, Relation};

ids! {
    /// Index into `Model::sorts`.
    pub SortId;
    /// Index into `Model::constants`.
    pub ConstId;
    /// Index into `Model::variables`. Each binder has its own, and so has each expansion of a macro.
    pub VarId;
    /// Index into `Model::predicates`.
    pub PredId;
    /// Index into `Model::operators`.
    pub OpId;
    /// Index into `Model::resources`.
    pub ResourceId;
    /// Index into `Model::mappings`.
    pub MappingId;
}

/// The built-in sort `Resource`.
pub const RESOURCE_SORT: SortId = SortId::FIRST;

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub sources: SourceMap,
    pub sorts: IdVec<SortId, Sort>,
    pub constants: IdVec<ConstId, Constant>,
    pub variables: IdVec<VarId, Variable>,
    pub predicates: IdVec<PredId, Predicate>,
    /// Actions and tasks alike.
    pub operators: IdVec<OpId, Operator>,
    /// The facts of `initially`, statics among them, each once.
    pub initially: Vec<(PredId, Vec<ConstId>)>,
    pub constraints: Vec<Formula>,
    /// In the order of the members of `RESOURCE_SORT`.
    pub resources: IdVec<ResourceId, Resource>,
    pub recipe: Recipe,
    pub mappings: IdVec<MappingId, Mapping>,
    pub invariants: Vec<Formula>,
    pub properties: Vec<Property>,
    /// Whether it says `steps independent`.
    pub independent_steps: bool,
    /// Whether some action states a `duration`.
    pub has_durations: bool,
}

#[derive(Clone, Debug)]
pub struct Sort {
    pub name: String,
    /// Whether it has infinitely many unnamed objects beside its members.
    pub open: bool,
    pub numeric: bool,
    /// The named objects or the numerals, each once.
    pub members: Vec<ConstId>,
}

/// A named object or a numeral. Equal numerals are one constant, whatever sorts they are in.
#[derive(Clone, Debug)]
pub struct Constant {
    /// For a numeral its plainest spelling: `0.3`, `18`, `-5`.
    pub name: String,
    pub number: Option<Number>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// As written, `_` too.
    pub name: String,
    pub sort: SortId,
    /// For one that the checker puts in the place of a function's value: that function and its arguments.
    pub value_of: Option<(PredId, Vec<Term>)>,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub name: String,
    pub span: Span,
    pub kind: PredicateKind,
    pub sorts: Vec<SortId>,
    /// Whether each *entry*, a choice of all arguments but the last, has at most one value in the last.
    pub is_function: bool,
    /// The successor-state axiom.
    pub next: Option<Definition>,
    /// The right side of its `map`: an observed fluent's value, or a recipe fluent's promise.
    pub mapped: Option<Definition>,
}

/// A formula over one distinct variable for each argument of a predicate.
#[derive(Clone, Debug)]
pub struct Definition {
    pub span: Span,
    pub params: Vec<VarId>,
    pub body: Formula,
}

/// An action or a task.
#[derive(Clone, Debug)]
pub struct Operator {
    pub name: String,
    pub span: Span,
    pub is_task: bool,
    pub params: Vec<VarId>,
    pub preconditions: Vec<Formula>,
    /// What it needs beside its `pre`: that each `set` which applies has a value in its function's sort,
    /// and that each function in `cost` and `duration` has a value.
    pub implied: Vec<Formula>,
    pub effects: Vec<Effect>,
    pub cost: Expression,
    pub duration: Expression,
}

/// An amount, from an action's parameters and the statics.
#[derive(Clone, Debug)]
pub struct Expression {
    pub span: Span,
    pub kind: ExpressionKind,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Number(Number),
    /// An object, or as an operand a numeral.
    Term(Term),
    /// A static function's value. Its arguments are terms and values.
    Value(PredId, Vec<Expression>),
    /// How many facts of a static match. `None` is `_`.
    Count(PredId, Vec<Option<Expression>>),
    /// Its parts are subtracted where marked `true`.
    Sum(Vec<(bool, Expression)>),
    Product(Vec<Expression>),
}

/// One atom of an `add` or `del` clause.
///
/// A `set` is two: a `del` of whatever value its entry has, and then an `add` of the new value, whose
/// condition also says what that is. So a function's entries that an action touches are those of its `del`s.
#[derive(Clone, Debug)]
pub struct Effect {
    pub span: Span,
    pub add: bool,
    /// The clause's `forall` variables, and one for each `_` in the atom.
    pub variables: Vec<VarId>,
    pub predicate: PredId,
    pub args: Vec<Term>,
    pub condition: Option<Formula>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Const(ConstId),
    Var(VarId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    Term(Term),
    /// How many facts match. `None` is `_`.
    Count(PredId, Vec<Option<Term>>),
}

/// The atoms that only invariants and properties may read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    RecipeTurn,
    FacilityTurn,
    RecipeFinal,
    FacilityFinal,
}

#[derive(Clone, Debug)]
pub struct Formula {
    /// Inside an expanded macro, a place in the macro's body.
    pub span: Span,
    pub kind: FormulaKind,
}

#[derive(Clone, Debug)]
pub enum FormulaKind {
    Bool(bool),
    /// An atom with `_` in it has an `Exists` around it, with the same span. So has an atom or a comparison
    /// with a function's value in it, around an `And` of the value's atom and itself.
    Atom(PredId, Vec<Term>),
    Does(OpId, Vec<Term>),
    Builtin(Builtin),
    /// Two sums, whose terms are subtracted where marked `true`. Objects stand alone on their side.
    Compare(Vec<(bool, Operand)>, Relation, Vec<(bool, Operand)>),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Iff(Box<Formula>, Box<Formula>),
    Exists(Vec<VarId>, Box<Formula>),
    Forall(Vec<VarId>, Box<Formula>),
    /// `<>`
    SomeMove(Box<Formula>),
    /// `[]`
    EveryMove(Box<Formula>),
    /// The number tells the binders of one property apart.
    Mu(u32, Box<Formula>),
    Nu(u32, Box<Formula>),
    FixpointVariable(u32),
}

impl Formula {
    /// Visits the formula, and then each of its parts in the same way.
    pub fn visit<'a>(&'a self, visit: &mut dyn FnMut(&'a Formula)) {
        use FormulaKind::*;
        visit(self);
        match &self.kind {
            Not(body)
            | Exists(_, body)
            | Forall(_, body)
            | SomeMove(body)
            | EveryMove(body)
            | Mu(_, body)
            | Nu(_, body) => body.visit(visit),
            And(parts) | Or(parts) => parts.iter().for_each(|part| part.visit(visit)),
            Implies(left, right) | Iff(left, right) => {
                left.visit(visit);
                right.visit(visit);
            }
            Bool(_) | Atom(..) | Does(..) | Builtin(_) | Compare(..) | FixpointVariable(_) => {}
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub span: Span,
    pub kind: ProgramKind,
}

#[derive(Clone, Debug, Default)]
pub enum ProgramKind {
    #[default]
    Skip,
    /// A call with `_` in it has a `Pick` around it, with the same span. So has one with a function's
    /// value in it, around a `Sequence` of a test of the value's atom and itself.
    Call(OpId, Vec<Term>),
    Nop,
    /// A bare `any` lists every action.
    Any(Vec<OpId>),
    Test(Formula),
    Sequence(Vec<Program>),
    Choice(Vec<Program>),
    /// `||`
    Interleave(Vec<Program>),
    /// `N of`, with N at least 1.
    Copies(u32, Box<Program>),
    /// Its branches, each with the number of its copies.
    Dispatch(Vec<(u32, Program)>),
    /// `|||`
    Together(Vec<Program>),
    Pick(Vec<VarId>, Box<Program>),
    PickNew(Vec<VarId>, Box<Program>),
    Star(Box<Program>),
    If(Formula, Box<Program>, Box<Program>),
    While(Formula, Box<Program>),
}

#[derive(Clone, Debug)]
pub struct Resource {
    pub constant: ConstId,
    /// Its name in the declaration.
    pub span: Span,
    pub strict: bool,
    /// What `self` is in `program`. Resources declared together share both.
    pub self_variable: VarId,
    pub program: Arc<Program>,
}

/// The chosen recipe.
#[derive(Clone, Debug, Default)]
pub struct Recipe {
    pub name: String,
    /// Its name in the declaration.
    pub span: Span,
    pub program: Program,
}

/// A rule from tasks to a facility program.
#[derive(Clone, Debug)]
pub struct Mapping {
    /// From `map` to the end of the last pattern.
    pub span: Span,
    /// A variable may stand several times, and each `_` is one of its own.
    pub patterns: Vec<(OpId, Vec<VarId>)>,
    pub body: Program,
}

#[derive(Clone, Debug)]
pub struct Property {
    pub name: String,
    pub span: Span,
    pub formula: Formula,
}
