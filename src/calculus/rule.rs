//! A paper's rules as `:rule` shows them.

use serde::Serialize;

use crate::text::{Derivation, Text};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RuleKind {
    /// Contracts a redex.
    Reduction,
    /// A reduction that only tidies up. `:skip bookkeeping` passes over these.
    Bookkeeping,
    /// Moves an exception outwards.
    Propagation,
    /// Stands around a step.
    Congruence,
    BigStep,
    Typing,
    RuntimeTyping,
    /// Of the judgements that only `:ask` derives.
    Auxiliary,
}

impl RuleKind {
    pub const ALL: [Self; 8] = [
        Self::Reduction,
        Self::Bookkeeping,
        Self::Propagation,
        Self::Congruence,
        Self::BigStep,
        Self::Typing,
        Self::RuntimeTyping,
        Self::Auxiliary,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Reduction => "reduction",
            Self::Bookkeeping => "bookkeeping",
            Self::Propagation => "propagation",
            Self::Congruence => "congruence",
            Self::BigStep => "big step",
            Self::Typing => "typing",
            Self::RuntimeTyping => "runtime typing",
            Self::Auxiliary => "auxiliary",
        }
    }

    /// Whether a step can go by the name of such a rule.
    pub fn names_a_step(self) -> bool {
        matches!(self, Self::Reduction | Self::Bookkeeping | Self::Propagation)
    }
}

#[derive(Serialize)]
pub struct RuleCard {
    pub name: &'static str,
    #[serde(skip)]
    pub kind: RuleKind,
    pub premises: &'static [&'static str],
    pub conclusion: &'static str,
    /// One sentence on what it does.
    pub meaning: &'static str,
}

impl RuleCard {
    pub fn inference(&self) -> Derivation {
        let premises = self.premises.iter().map(|premise| Derivation::leaf(Text::from(*premise))).collect();
        Derivation { rule: Some(self.name), conclusion: self.conclusion.into(), premises }
    }
}

/// Declares `RULES`, a card for each rule, and an enum of the rules above the `---`, which the engines name.
macro_rules! rules {
    (
        $(#[$doc:meta])* enum $rule:ident;
        $($name:ident $(= $spelt:literal)?: $kind:ident [$($premise:literal),*] $conclusion:literal $meaning:literal;)*
        ---
        $($other:tt: $other_kind:ident [$($other_premise:literal),*] $other_conclusion:literal $other_meaning:literal;)*
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub enum $rule {
            $($name),*
        }

        impl $rule {
            pub fn name(self) -> &'static str {
                RULES[self as usize].name
            }
        }

        pub const RULES: &[$crate::calculus::RuleCard] = &[
            $(rules!(@card [$($spelt)? $name] $kind [$($premise),*] $conclusion $meaning),)*
            $(rules!(@card [$other] $other_kind [$($other_premise),*] $other_conclusion $other_meaning),)*
        ];
    };
    (@card [$($name:tt)+] $kind:ident [$($premise:literal),*] $conclusion:literal $meaning:literal) => {
        $crate::calculus::RuleCard {
            name: rules!(@name $($name)+),
            kind: $crate::calculus::RuleKind::$kind,
            premises: &[$($premise),*],
            conclusion: $conclusion,
            meaning: $meaning,
        }
    };
    (@name $spelt:literal $($name:ident)?) => { $spelt };
    (@name $name:ident) => { stringify!($name) };
}
pub(crate) use rules;
