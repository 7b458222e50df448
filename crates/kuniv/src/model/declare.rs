//! The templates of Declare, each as a small automaton on whether a letter is its a and its b.

/// The largest count in a template's name. Each occurrence is a state.
pub(crate) const LARGEST_COUNT: u32 = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Template {
    /// a occurs at least so many times.
    Existence(u32),
    /// a occurs fewer times than this.
    Absence(u32),
    Exactly(u32),
    Init,
    End,
    Choice,
    ExclusiveChoice,
    CoExistence,
    NotCoExistence,
    RespondedExistence,
    Response(Gap),
    Precedence(Gap),
    Succession(Gap),
    NotSuccession,
    NotChainSuccession,
}

/// What may stand between a letter and the one that answers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gap {
    Any,
    /// Anything but another letter that needs an answer.
    Alternate,
    /// Nothing.
    Chain,
}

/// The templates without a count. Saved results know a template by its place, here and in
/// `COUNTED`, so a new one goes last.
pub(crate) const TEMPLATES: [(&str, Template); 23] = [
    ("Init", Template::Init),
    ("End", Template::End),
    ("Choice", Template::Choice),
    ("Exclusive Choice", Template::ExclusiveChoice),
    ("Co-Existence", Template::CoExistence),
    ("Not Co-Existence", Template::NotCoExistence),
    ("Responded Existence", Template::RespondedExistence),
    ("Response", Template::Response(Gap::Any)),
    ("Alternate Response", Template::Response(Gap::Alternate)),
    ("Chain Response", Template::Response(Gap::Chain)),
    ("Precedence", Template::Precedence(Gap::Any)),
    ("Alternate Precedence", Template::Precedence(Gap::Alternate)),
    ("Chain Precedence", Template::Precedence(Gap::Chain)),
    ("Succession", Template::Succession(Gap::Any)),
    ("Alternate Succession", Template::Succession(Gap::Alternate)),
    ("Chain Succession", Template::Succession(Gap::Chain)),
    ("Not Succession", Template::NotSuccession),
    ("Not Chain Succession", Template::NotChainSuccession),
    ("Not Responded Existence", Template::NotCoExistence),
    ("Not Response", Template::NotSuccession),
    ("Not Precedence", Template::NotSuccession),
    ("Not Chain Response", Template::NotChainSuccession),
    ("Not Chain Precedence", Template::NotChainSuccession),
];

type Counted = fn(u32) -> Template;

/// The templates whose name may end in a count.
pub(crate) const COUNTED: [(&str, Counted); 5] = [
    ("Existence", Template::Existence),
    ("Absence", Template::Absence),
    ("Exactly", Template::Exactly),
    ("AtLeast", Template::Existence),
    ("AtMost", |count| Template::Absence(count + 1)),
];

/// Which of a rule's two letters a letter is. It is both if the rule names one letter twice.
#[derive(Clone, Copy)]
pub(crate) struct Role {
    pub(crate) a: bool,
    pub(crate) b: bool,
}

/// The bits of a state of the templates on what occurs.
const SEEN_A: u32 = 1;
const SEEN_B: u32 = 2;
const SEEN_BOTH: u32 = SEEN_A | SEEN_B;

/// The bits of a state of the templates on order: an a waits for its b, and a b may come.
const WAITING: u32 = 1;
const READY: u32 = 2;

impl Template {
    /// The number of letters that a rule names.
    pub(crate) fn arity(self) -> usize {
        match self {
            Self::Existence(_) | Self::Absence(_) | Self::Exactly(_) | Self::Init | Self::End => 1,
            _ => 2,
        }
    }

    /// The states are the numbers below this, and 0 starts.
    pub(crate) fn states(self) -> u32 {
        match self {
            Self::Existence(count) | Self::Absence(count) | Self::Exactly(count) => count + 1,
            _ => 4,
        }
    }

    /// The state after a letter, unless that breaks the rule for good.
    pub(crate) fn step(self, state: u32, Role { a, b }: Role) -> Option<u32> {
        let count = state + u32::from(a);
        let seen = state | if a { SEEN_A } else { 0 } | if b { SEEN_B } else { 0 };
        match self {
            Self::Existence(least) => Some(count.min(least)),
            Self::Absence(too_many) => (count < too_many).then_some(count),
            Self::Exactly(most) => (count <= most).then_some(count),
            Self::Init => (count > 0).then_some(1),
            Self::End => Some(u32::from(a)),
            Self::Choice => Some(u32::from(seen != 0)),
            Self::ExclusiveChoice | Self::NotCoExistence => (seen != SEEN_BOTH).then_some(seen),
            Self::CoExistence => Some(seen),
            Self::RespondedExistence => Some(if seen & SEEN_B != 0 { SEEN_B } else { seen }),
            Self::Response(gap) => gap.respond(state, a, b),
            Self::Precedence(gap) => gap.precede(state, a, b),
            Self::Succession(gap) => Some(gap.respond(state, a, b)? | gap.precede(state, a, b)?),
            Self::NotSuccession => (state == 0 || !b).then_some(count.min(1)),
            Self::NotChainSuccession => (state == 0 || !b).then_some(u32::from(a)),
        }
    }

    /// Whether a word may end in a state.
    pub(crate) fn accepts(self, state: u32) -> bool {
        match self {
            Self::Existence(count) | Self::Exactly(count) => state == count,
            Self::Absence(too_many) => state < too_many,
            Self::Init | Self::End | Self::Choice | Self::ExclusiveChoice => state != 0,
            Self::CoExistence => state == 0 || state == SEEN_BOTH,
            Self::RespondedExistence => state != SEEN_A,
            Self::Response(_) | Self::Succession(_) => state & WAITING == 0,
            Self::NotCoExistence
            | Self::Precedence(_)
            | Self::NotSuccession
            | Self::NotChainSuccession => true,
        }
    }
}

impl Gap {
    fn respond(self, state: u32, a: bool, b: bool) -> Option<u32> {
        let is_waiting = state & WAITING != 0;
        let is_too_late = match self {
            Self::Any => false,
            Self::Alternate => a,
            Self::Chain => !b,
        };
        (!(is_waiting && is_too_late)).then_some(if a || is_waiting && !b { WAITING } else { 0 })
    }

    fn precede(self, state: u32, a: bool, b: bool) -> Option<u32> {
        let is_ready = state & READY != 0;
        let stays_ready = match self {
            Self::Any => true,
            Self::Alternate => !b,
            Self::Chain => false,
        };
        (is_ready || !b).then_some(if a || is_ready && stays_ready { READY } else { 0 })
    }
}
