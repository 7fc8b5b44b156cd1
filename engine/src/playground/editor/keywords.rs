//! A line on each keyword and program operator.

use crate::model::ir::Builtin;
use crate::model::symbols::Meaning;
use crate::syntax::token::Kind;

/// A keyword that is not reserved: elsewhere it is a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Contextual {
    IndependentSteps,
    Set,
    Duration,
    Count,
    New,
    Of,
    Dispatch,
    Outcome,
    Fault,
    Event,
    Faults,
    PerTask,
}

impl Contextual {
    const SPELLINGS: [(&str, Self); 12] = [
        ("steps independent", Self::IndependentSteps),
        ("set", Self::Set),
        ("duration", Self::Duration),
        ("count", Self::Count),
        ("new", Self::New),
        ("of", Self::Of),
        ("dispatch", Self::Dispatch),
        ("outcome", Self::Outcome),
        ("fault", Self::Fault),
        ("event", Self::Event),
        ("faults", Self::Faults),
        ("per", Self::PerTask),
    ];

    pub fn with_word(word: &str) -> Option<Self> {
        let mut all = Self::SPELLINGS.into_iter();
        all.find(|(spelling, _)| spelling.split(' ').any(|own| own == word)).map(|(_, keyword)| keyword)
    }

    pub fn spelling(self) -> &'static str {
        Self::SPELLINGS[self as usize].0
    }

    /// How it is written, and what it means.
    pub fn explain(self) -> (&'static str, &'static str) {
        match self {
            Self::IndependentSteps => (
                "steps independent",
                "Actions share a step only if none makes another's `pre` false, partners aside.",
            ),
            Self::Set => (
                "set function(x) = value",
                "Replaces the entry's value. A value outside the function's sort makes the step impossible.",
            ),
            Self::Duration => (
                "duration amount",
                "How long the action takes, from its parameters and static functions. Without it, 1.",
            ),
            Self::Count => ("count(fluent(_, x))", "The number of facts that match."),
            Self::New => {
                ("pick new x { program }", "Runs the program for an unnamed object that is not in use.")
            }
            Self::Of => ("3 of { program }", "So many copies of the program, joined by `||`."),
            Self::Dispatch => (
                "dispatch { program || program }",
                "Like `||`, but the controller sets the order among the branches, and not the customer.",
            ),
            Self::Outcome => (
                "outcome name { effects }",
                "One way for the action to turn out. The plant picks one each time.",
            ),
            Self::Fault => (
                "fault name { effects }",
                "May happen in place of the action's effects. The step can then be taken again.",
            ),
            Self::Event => (
                "event name(x: Sort) { pre … effects }",
                "A change that the plant may make after a request or a step. It counts as a fault.",
            ),
            Self::Faults => {
                ("faults 2", "How many faults and events the controller must survive. Without it, 1.")
            }
            Self::PerTask => {
                ("faults 1 per task", "So many in each of the facility's turns, and not in the whole play.")
            }
        }
    }
}

/// How it is written, and what it means.
pub(super) fn explain(kind: Kind) -> Option<(&'static str, &'static str)> {
    Some(match kind {
        Kind::Sort => {
            ("sort Name = {a, b}", "A kind of object. Without `=` it is open: there are infinitely many.")
        }
        Kind::Number => (
            "sort Name = number",
            "A sort of the numerals that the model uses as its arguments. After a static's `:`, any numeral.",
        ),
        Kind::Object => ("object a, b: Sort", "Names objects of a sort."),
        Kind::Static => (
            "static name(Sort)",
            "Facts that never change. `initially` lists them. With `: Sort`, a table of values.",
        ),
        Kind::Fluent => (
            "fluent name(Sort)",
            "Facts that steps make true and false. With `: Sort`, a function that `set` changes.",
        ),
        Kind::Recipe => (
            "recipe name { program }",
            "The customer's program of tasks. Before `fluent` or `proc`: one for recipes.",
        ),
        Kind::Observed => {
            ("observed fluent name(Sort)", "A fact that the recipe reads off the facility, through a `map`.")
        }
        Kind::Define => ("define name(x: Sort) = formula", "A name for a formula."),
        Kind::Initially => ("initially fact, fact", "The facts of the first state. All others are false."),
        Kind::Action => ("action name(x: Sort) { clauses }", "Something that the facility can do in a step."),
        Kind::Task => {
            ("task name(x: Sort) { clauses }", "Something that a recipe can ask for, in any facility.")
        }
        Kind::Constraint => ("constraint formula", "Must hold for every step of the facility."),
        Kind::Proc => ("proc name(x: Sort) { program }", "A name for a program."),
        Kind::Strict => {
            ("strict resource name { program }", "A resource that idles only where its program offers `nop`.")
        }
        Kind::Resource => (
            "resource name { program }",
            "A machine or a person, and all that it can do. It may idle at any time.",
        ),
        Kind::Map => (
            "map task(x) { program }",
            "How the facility does a task. With `=`: what a fluent means in the facility.",
        ),
        Kind::Invariant => ("invariant formula", "Must hold whenever it is the recipe's turn."),
        Kind::Property => {
            ("property name = formula", "A µ-calculus question about all plays, whatever the controller.")
        }
        Kind::Next => (
            "fluent name next formula",
            "Says when the fluent holds after a step, in the place of `add` and `del`.",
        ),
        Kind::Pre => ("pre formula", "Must hold for the step to be possible."),
        Kind::Add => ("add fact, fact", "Makes facts true. It wins over a `del` in the same step."),
        Kind::Del => ("del fact, fact", "Makes facts false. `_` stands for every object."),
        Kind::When => {
            ("add fact when formula", "The effect happens only if the formula held before the step.")
        }
        Kind::Cost => {
            ("cost amount", "What the action costs, from its parameters and static functions. Without it, 1.")
        }
        Kind::SelfResource => ("self", "The resource whose block this is."),
        Kind::Or => ("formula or formula", "At least one holds."),
        Kind::And => ("formula and formula", "Both hold."),
        Kind::Not => ("not formula", "The formula does not hold."),
        Kind::Implies => ("formula -> formula", "If the left holds, so does the right."),
        Kind::Iff => ("formula <-> formula", "Both hold, or neither does."),
        Kind::Exists => ("exists x. formula", "Holds for some object. It reaches as far right as it can."),
        Kind::Forall => ("forall x. formula", "Holds for every object. It reaches as far right as it can."),
        Kind::True => ("true", "Always holds."),
        Kind::False => ("false", "Never holds."),
        Kind::Does => ("does action(x)", "The action, or the task, is part of the same step."),
        Kind::Mu => ("mu X. formula", "The least fixpoint: something that comes about in the end."),
        Kind::Nu => ("nu X. formula", "The greatest fixpoint: something that may go on for ever."),
        Kind::Diamond => ("<> formula", "Holds after some move."),
        Kind::Box => ("[] formula", "Holds after every move."),
        Kind::Nop => ("nop", "A step in which nothing is done."),
        Kind::Skip => ("skip", "Done at once, with no step."),
        Kind::Test => ("test formula", "Goes on only if the formula holds. It takes no step."),
        Kind::Any => {
            ("any(action, action)", "One step of any number of these actions, chosen by the controller.")
        }
        Kind::Pick => (
            "pick x { program }",
            "Runs the program for some object: the customer's choice in a recipe, else the controller's.",
        ),
        Kind::While => ("while formula { program }", "Repeats the program as long as the formula holds."),
        Kind::If | Kind::Else => {
            ("if formula { program } else { program }", "Runs one program or the other.")
        }
        Kind::Wildcard => ("_", "Some object. In a `del`, every object."),
        Kind::Semicolon => ("program; program", "One after the other."),
        Kind::Bar => (
            "program | program",
            "One or the other: the customer's choice in a recipe, else the controller's.",
        ),
        Kind::TwoBars => ("program || program", "Both, with their steps interleaved in any order."),
        Kind::ThreeBars => ("program ||| program", "Both in lockstep: each step joins a step of each."),
        Kind::Star => ("program*", "Any number of times, or not at all."),
        _ => return None,
    })
}

pub(super) fn explain_built_in(meaning: Meaning) -> &'static str {
    match meaning {
        Meaning::Builtin(Builtin::RecipeTurn) => "It is the recipe's turn.",
        Meaning::Builtin(Builtin::FacilityTurn) => "It is the facility's turn.",
        Meaning::Builtin(Builtin::RecipeFinal) => "The recipe may end here.",
        Meaning::Builtin(Builtin::FacilityFinal) => "Every resource may stop here.",
        _ => "The declared resources.",
    }
}
