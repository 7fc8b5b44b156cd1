//! What an event leaves behind, and what it waits for.

use serde::{Deserialize, Serialize};

/// An unnamed object, as one state and the replies from it know it: its sort, and a number.
/// One that is not live in the state is new: it differs from every live one and every other new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Object(pub u32, pub u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Arg {
    Any,
    Constant(u32),
    Object(Object),
    /// Every unnamed object, past or to come, but these. They are sorted.
    UnnamedBut(Vec<Object>),
    /// Some object that is no longer live.
    Gone,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    /// A predicate, by its number.
    Fluent(u32),
    /// That a task or an action is done, by its number.
    Does(u32),
}

/// The facts that fit a pattern.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Facts {
    pub subject: Subject,
    pub args: Vec<Arg>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mark {
    /// Left by every step, so it holds the play's time.
    End,
    /// Left by the turn's request and its named steps.
    Turn,
    /// What the tests that the pending program has passed were waiting for.
    Gate,
    /// When one part of the remaining recipe may go on. See `Passage`.
    Thread(u32),
    Resource(u32),
    Read(Facts),
    Changed(Facts),
    /// They had an effect on them, even one that changed nothing.
    Affected(Facts),
    /// Left by whatever the plant has a say in. Nothing starts before it is known how that has turned out.
    Known,
    /// While the plant interrupts a turn: what its hand-back will wait for, and what it will leave.
    WillWait(Box<Mark>),
    WillLeave(Box<Mark>),
}

impl Arg {
    fn overlaps(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Any, _) | (_, Self::Any) => true,
            (Self::UnnamedBut(left_out), other) | (other, Self::UnnamedBut(left_out)) => match other {
                Self::Constant(_) => false,
                Self::Object(object) => !left_out.contains(object),
                _ => true,
            },
            (Self::Gone, _) => false,
            _ => self == other,
        }
    }

    fn renamed(&self, name: &impl Fn(Object) -> Option<Object>) -> Self {
        match self {
            Self::Object(object) => name(*object).map_or(Self::Gone, Self::Object),
            Self::UnnamedBut(left_out) => {
                let mut left_out: Vec<_> = left_out.iter().filter_map(|&object| name(object)).collect();
                left_out.sort_unstable();
                Self::UnnamedBut(left_out)
            }
            other => other.clone(),
        }
    }
}

impl Facts {
    pub fn overlap(&self, other: &Self) -> bool {
        self.subject == other.subject
            && self.args.iter().zip(&other.args).all(|(one, other)| one.overlaps(other))
    }
}

impl Mark {
    pub fn facts(&self) -> Option<&Facts> {
        match self {
            Self::Read(facts) | Self::Changed(facts) | Self::Affected(facts) => Some(facts),
            _ => None,
        }
    }

    fn with_args(&self, args: impl FnOnce(&[Arg]) -> Vec<Arg>) -> Self {
        let facts = |own: &Facts| Facts { subject: own.subject, args: args(&own.args) };
        match self {
            Self::Read(own) => Self::Read(facts(own)),
            Self::Changed(own) => Self::Changed(facts(own)),
            Self::Affected(own) => Self::Affected(facts(own)),
            other => other.clone(),
        }
    }

    /// Equal for all marks that can meet, and in the order of marks the first of them.
    pub fn family(&self) -> Self {
        self.with_args(|_| Vec::new())
    }

    /// Whether an event that waits for this mark has to wait for another of its family.
    pub fn meets(&self, other: &Self) -> bool {
        self.facts().zip(other.facts()).is_none_or(|(one, other)| one.overlap(other))
    }

    pub fn is_owed(&self) -> bool {
        matches!(self, Self::WillWait(_) | Self::WillLeave(_))
    }

    /// Whether it ends with the hand-back.
    pub fn is_the_turns(&self) -> bool {
        matches!(self, Self::Turn | Self::Gate) || self.is_owed()
    }

    /// What it is in the next state, given the names of the objects that stay live and the threads' new
    /// numbers. `None` if nothing can meet it.
    pub fn carried_over(&self, name: &impl Fn(Object) -> Option<Object>, order: &[u32]) -> Option<Self> {
        match self.with_args(|args| args.iter().map(|arg| arg.renamed(name)).collect()) {
            Self::Thread(number) => order.get(number as usize).copied().map(Self::Thread),
            Self::WillWait(mark) => mark.carried_over(name, order).map(Box::new).map(Self::WillWait),
            Self::WillLeave(mark) => mark.carried_over(name, order).map(Box::new).map(Self::WillLeave),
            // Only a change waits for a reading, and no fact about such an object changes again.
            Self::Read(facts) if facts.args.contains(&Arg::Gone) => None,
            mark => Some(mark),
        }
    }
}
