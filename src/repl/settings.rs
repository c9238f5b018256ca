//! What `:set` changes. The names are those of the flags.

use super::command::number;
use crate::calculus::options::{Options, Policy};
use crate::calculus::{Choice, choice};
use crate::syntax::{Diagnostic, did_you_mean, listed};
use crate::text::{Style, Text};

choice!(#[derive(Default)] Colour { #[default] Auto "auto" "", Always "always" "", Never "never" "", });

#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub options: Options,
    pub prelude: bool,
    pub annotations: bool,
    pub colour: Colour,
    pub ascii: bool,
    pub has_vi_keys: bool,
    pub states: bool,
    pub quiz: bool,
}

const SWITCH: &[&str] = &["on", "off"];
const LIMIT: &[&str] = &["default"];

/// Each name, the words that it takes, and its meaning.
pub const SETTINGS: [(&str, &[&str], &str); 18] = [
    ("assign", &["unit", "value"], "what a Jinja assignment yields"),
    ("throw", &["void", "any"], "the type of Jinja's `throw e`"),
    ("integers", &["java", "unbounded", "default"], "whether a Jinja `Integer` has 32 bits"),
    ("unchecked", SWITCH, "type errors are only warnings"),
    ("strict", SWITCH, "only the papers' syntax is read"),
    ("assertions", SWITCH, "Java's `assert` is checked"),
    ("seed", LIMIT, "what fixes the random numbers"),
    ("max-steps", LIMIT, "the steps of one run"),
    ("max-depth", LIMIT, "the calls in progress"),
    ("max-heap", LIMIT, "the objects"),
    ("annotations", &["always", "auto"], "when terms show {D}"),
    ("states", SWITCH, "a stop shows ⟨e, (h, l)⟩"),
    ("quiz", SWITCH, "a stop hides the next rule and the redex"),
    ("any-order", SWITCH, "a written FJ step may contract any redex"),
    ("require", &["steps", "rules", "states", "none"], "what a written answer must have"),
    ("color", &["auto", "always", "never"], "when to use colour"),
    ("ascii", SWITCH, "symbols are spelt in ASCII"),
    ("keys", &["emacs", "vi"], "the keys of the line editor"),
];

/// The seed that a number or any other word stands for.
pub fn seed(word: &str) -> u64 {
    let mixed = |seed: u64, byte| fastrand::Rng::with_seed(seed ^ u64::from(byte)).u64(..);
    word.parse().unwrap_or_else(|_| word.bytes().fold(0, mixed))
}

impl Settings {
    fn value(&self, name: &str) -> String {
        let switch = |on: bool| if on { "on" } else { "off" }.into();
        match name {
            "assign" => self.options.assign.word().into(),
            "throw" => self.options.throw.word().into(),
            "integers" => self.options.integers().word().into(),
            "unchecked" => switch(self.options.unchecked),
            "strict" => switch(self.options.strict),
            "assertions" => switch(self.options.assertions),
            "seed" => self.options.seed.map_or("none".into(), |seed| seed.to_string()),
            "max-steps" => self.options.max_steps.map_or("none".into(), |most| most.to_string()),
            "max-depth" => self.options.calls().to_string(),
            "max-heap" => self.options.objects().to_string(),
            "annotations" => if self.annotations { "always" } else { "auto" }.into(),
            "states" => switch(self.states),
            "quiz" => switch(self.quiz),
            "any-order" => switch(self.options.policy.any_order),
            "require" => match self.options.policy.required() {
                none if none.is_empty() => "none".into(),
                some => some.iter().map(|requirement| requirement.word()).collect::<Vec<_>>().join(","),
            },
            "color" => self.colour.word().into(),
            "keys" => if self.has_vi_keys { "vi" } else { "emacs" }.into(),
            _ => switch(self.ascii),
        }
    }

    /// `None` if `name` does not take `value`.
    fn assign(&mut self, name: &str, value: &str) -> Option<()> {
        fn limit<N: std::str::FromStr>(value: &str) -> Option<Option<N>> {
            if matches!(value, "default" | "none" | "off") { Some(None) } else { number(value).map(Some) }
        }
        let switch = || match value {
            "" | "on" | "true" | "yes" | "always" => Some(true),
            "off" | "false" | "no" | "auto" | "never" => Some(false),
            _ => None,
        };
        match name {
            "assign" => self.options.assign = Choice::named(value)?,
            "throw" => self.options.throw = Choice::named(value)?,
            "integers" if value == "default" => self.options.integers = None,
            "integers" => self.options.integers = Some(Choice::named(value)?),
            "unchecked" => self.options.unchecked = switch()?,
            "strict" => self.options.strict = switch()?,
            "assertions" => self.options.assertions = switch()?,
            "seed" if value.is_empty() => return None,
            "seed" => self.options.seed = limit::<u64>(value).unwrap_or_else(|| Some(seed(value))),
            "max-steps" => self.options.max_steps = limit(value)?,
            "max-depth" => self.options.max_depth = limit(value)?,
            "max-heap" => self.options.max_heap = limit(value)?,
            "annotations" => self.annotations = switch()?,
            "states" => self.states = switch()?,
            "quiz" => self.quiz = switch()?,
            "any-order" => self.options.policy.any_order = switch()?,
            "require" if value.is_empty() => return None,
            "require" => {
                let words = value.split([',', ' ']).filter(|word| !["", "none"].contains(word));
                let required: Vec<_> = words.map(Choice::named).collect::<Option<_>>()?;
                self.options.policy = Policy::new(self.options.policy.any_order, &required);
            }
            "color" => self.colour = Choice::named(value)?,
            "keys" => self.has_vi_keys = matches!(value, "emacs" | "vi").then_some(value == "vi")?,
            _ => self.ascii = switch()?,
        }
        Some(())
    }

    /// Those that differ from the usual ones, each as `:set` takes it.
    pub fn unusual(&self) -> Vec<String> {
        let usual = Self {
            options: Options { limits: self.options.limits, ..Options::default() },
            ..Self::default()
        };
        let changed = SETTINGS.iter().filter(|(name, ..)| match *name {
            // Its usual value depends on the files.
            "integers" => self.options.integers.is_some(),
            _ => self.value(name) != usual.value(name),
        });
        changed.map(|(name, ..)| format!("{name} {}", self.value(name))).collect()
    }

    pub fn rows(&self) -> Vec<Vec<Text>> {
        SETTINGS
            .iter()
            .map(|(name, _, meaning)| {
                vec![Style::Keyword.of(name), self.value(name).into(), (*meaning).into()]
            })
            .collect()
    }

    /// The settings after `:set argument`, and a line that says what changed.
    pub fn with(mut self, argument: &str) -> Result<(Self, String), Diagnostic> {
        let (name, value) = argument.split_once([' ', '=']).unwrap_or((argument, ""));
        let name = name.trim_start_matches("--");
        let (_, words, _) = SETTINGS.iter().find(|(known, ..)| *known == name).ok_or_else(|| {
            let meant = did_you_mean(name, SETTINGS.iter().map(|(name, ..)| name));
            Diagnostic::usage(format!("there is no option `{name}`"))
                .help("`:set` lists them")
                .prefer_help(meant)
        })?;
        self.assign(name, value.trim()).ok_or_else(|| {
            let choices = (*words == LIMIT)
                .then(|| "a number".into())
                .into_iter()
                .chain(words.iter().map(|word| format!("`{word}`")));
            Diagnostic::usage(format!("`{name}` takes {}", listed(choices, "or")))
                .help(format!("it is now {}", self.value(name)))
        })?;
        Ok((self, format!("set {name} to {}", self.value(name))))
    }
}
