//! The kinds of token, and how each is spelled.

use logos::Logos;

/// Words are not matched here: a generated automaton for Unicode identifiers would be very large.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Sort,
    Object,
    Static,
    Recipe,
    Fluent,
    Observed,
    Define,
    Initially,
    Action,
    Task,
    Constraint,
    Proc,
    Strict,
    Resource,
    Map,
    Invariant,
    Property,
    Number,
    Next,
    Pre,
    Add,
    Del,
    When,
    Cost,
    SelfResource,
    #[token("∨")]
    Or,
    #[token("∧")]
    And,
    #[token("¬")]
    Not,
    #[token("∃")]
    Exists,
    #[token("∀")]
    Forall,
    #[token("⊤")]
    True,
    #[token("⊥")]
    False,
    Does,
    Mu,
    Nu,
    Nop,
    Skip,
    Test,
    Any,
    Pick,
    While,
    If,
    Else,

    Name,
    Wildcard,
    #[regex(r"[0-9]+(\.[0-9]+)?|\.[0-9]+")]
    Numeral,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token(".")]
    Dot,
    #[token("..")]
    DotDot,
    #[token("|")]
    Bar,
    #[regex(r"\|\||∥|‖")]
    TwoBars,
    #[regex(r"\|\|\||⦀|⫴")]
    ThreeBars,
    #[regex(r"\*|∗")]
    Star,
    #[token("+")]
    Plus,
    #[regex("-|−")]
    Minus,
    #[token("=")]
    Equal,
    #[regex("!=|≠|=\u{338}")]
    NotEqual,
    #[token("<")]
    Less,
    #[regex("<=|≤|⩽")]
    LessOrEqual,
    #[token(">")]
    Greater,
    #[regex(">=|≥|⩾")]
    GreaterOrEqual,
    #[regex("->|→|⇒|⊃")]
    Implies,
    #[regex("<->|↔|⇔|≡")]
    Iff,
    #[regex("<>|◇|◊|⋄")]
    Diamond,
    #[regex(r"\[\]|□|◻")]
    Box,
    /// Only there to tell those who write `φ?` how a test is written.
    #[token("?")]
    Question,
    /// Likewise for those who write Prolog rules.
    #[token(":-")]
    Neck,
    /// Another language's spelling of an operator. The lexer reports it and passes on the operator meant.
    #[regex(r"&&?|/\\|\\/|===?|!|~|\\\+|:=|=>|<=>|=<|\\=|!==|–")]
    Foreign,
    Invalid,
    End,
}

/// In the order of `Kind`.
pub(crate) const KEYWORDS: [(&str, Kind); 43] = [
    ("sort", Kind::Sort),
    ("object", Kind::Object),
    ("static", Kind::Static),
    ("recipe", Kind::Recipe),
    ("fluent", Kind::Fluent),
    ("observed", Kind::Observed),
    ("define", Kind::Define),
    ("initially", Kind::Initially),
    ("action", Kind::Action),
    ("task", Kind::Task),
    ("constraint", Kind::Constraint),
    ("proc", Kind::Proc),
    ("strict", Kind::Strict),
    ("resource", Kind::Resource),
    ("map", Kind::Map),
    ("invariant", Kind::Invariant),
    ("property", Kind::Property),
    ("number", Kind::Number),
    ("next", Kind::Next),
    ("pre", Kind::Pre),
    ("add", Kind::Add),
    ("del", Kind::Del),
    ("when", Kind::When),
    ("cost", Kind::Cost),
    ("self", Kind::SelfResource),
    ("or", Kind::Or),
    ("and", Kind::And),
    ("not", Kind::Not),
    ("exists", Kind::Exists),
    ("forall", Kind::Forall),
    ("true", Kind::True),
    ("false", Kind::False),
    ("does", Kind::Does),
    ("mu", Kind::Mu),
    ("nu", Kind::Nu),
    ("nop", Kind::Nop),
    ("skip", Kind::Skip),
    ("test", Kind::Test),
    ("any", Kind::Any),
    ("pick", Kind::Pick),
    ("while", Kind::While),
    ("if", Kind::If),
    ("else", Kind::Else),
];

impl Kind {
    pub fn keyword(word: &str) -> Option<Kind> {
        KEYWORDS.iter().find(|(spelling, _)| *spelling == word).map(|&(_, kind)| kind)
    }

    pub fn is_keyword(self) -> bool {
        self as u8 <= Kind::Else as u8
    }

    /// Its place in a set of keywords.
    pub fn keyword_bit(self) -> u64 {
        if self.is_keyword() { 1 << self as u8 } else { 0 }
    }

    pub fn starts_declaration(self) -> bool {
        self as u8 <= Kind::Property as u8
    }

    pub fn is_program_operator(self) -> bool {
        matches!(self, Kind::Semicolon | Kind::Bar | Kind::TwoBars | Kind::ThreeBars)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
    /// Tokens with no line end between them have the same number. Only error recovery looks at it.
    pub line: u32,
}
