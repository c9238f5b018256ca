//! `jstep exercise`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::Args;

use super::args::{Common, Files};
use super::grade::PolicyFlags;
use super::load::Sources;
use super::terminal::Terminal;
use super::{Failure, Status, class};
use crate::calculus::options::{Integers, Options, Requirement};
use crate::calculus::{About, Choice, Declaration, Engine, Judgement, Language, Machine, RuleKind, View};
use crate::grader::Kind;
use crate::languages::{self, Lang};
use crate::render::latex;
use crate::render::trace::{Form, Selection, Tracer};
use crate::session::{Loaded, Seen};
use crate::syntax::{Diagnostic, Origin, Source, count, listed};
use crate::text::{Block, Derivation, Screen};
use crate::verify::{self, Goal, Theorems, Wish};

#[derive(Args)]
#[command(mut_arg("paths", |files| files.help("Your own classes or functions, for the expression to use")))]
pub struct Exercise {
    #[command(flatten)]
    pub files: Files,
    /// What the student is to write [default: by the rules, and else reduction]
    #[arg(long, value_enum)]
    kind: Option<Kind>,
    /// The rules that the answer is to use
    #[arg(long, value_name = "RULE,…", value_delimiter = ',')]
    pub rules: Vec<String>,
    /// How many steps or judgements the answer is to have: N, or LEAST..MOST [default: 5..10; 2..4 for `--kind step`]
    #[arg(long, value_name = "RANGE", value_parser = range)]
    steps: Option<RangeInclusive<u64>>,
    /// Print its answer, as `jstep grade` reads it
    #[arg(long, conflicts_with = "roster")]
    solution: bool,
    /// Set an exercise for each student of this list of names, or CSV file
    #[arg(long, value_name = "FILE", requires = "out")]
    roster: Option<PathBuf>,
    /// The folder for their exercises, sheets and solutions
    #[arg(long, value_name = "DIR", requires = "roster")]
    out: Option<PathBuf>,
    /// Overwrite files in that folder
    #[arg(long, requires = "out")]
    force: bool,
    #[command(flatten)]
    policy: PolicyFlags,
}

fn range(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let (least, most) = text.split_once("..=").or(text.split_once("..")).unwrap_or((text, text));
    let range = least.parse().ok().zip(most.parse().ok()).map(|(least, most)| least..=most);
    range
        .filter(|range| !range.is_empty())
        .ok_or("write a number, or two with the lesser first, as in `5..10`")
}

/// Whether an answer of this kind can use a rule of that.
fn uses(kind: Kind, rule: RuleKind) -> bool {
    match kind {
        Kind::Reduction | Kind::Step => rule.names_a_step() || rule == RuleKind::Congruence,
        Kind::Typing | Kind::IllTyped => rule == RuleKind::Typing,
        Kind::Big => rule == RuleKind::BigStep,
    }
}

impl Exercise {
    /// The kind that was given, or else the first that has all the rules.
    fn kind_and_rules(&self, about: &About) -> Result<(Kind, Vec<&'static str>), Diagnostic> {
        let rules = self.rules.iter().map(|rule| about.rule(rule).map_err(super::rules::with_list));
        let cards = rules.collect::<Result<Vec<_>, _>>()?;
        // A small step and a big step may share a name.
        let has = |kind, name| about.rules.iter().any(|card| card.name == name && uses(kind, card.kind));
        let kinds = [Kind::Big, Kind::Typing, Kind::Reduction].into_iter();
        let likeliest = kinds.max_by_key(|kind| cards.iter().filter(|card| has(*kind, card.name)).count());
        let kind = self.kind.or(likeliest).unwrap_or(Kind::Reduction);
        if !about.rules.iter().any(|card| uses(kind, card.kind)) {
            let error = Diagnostic::usage(format!("{} has no big-step semantics", about.title));
            return Err(error.help("set a `reduction`, or a `typing` derivation"));
        } else if let Some(card) = cards.iter().find(|card| !has(kind, card.name)) {
            let (name, title) = (card.name, card.kind.title());
            let error = Diagnostic::usage(format!(
                "an exercise of the kind `{}` cannot ask for the {title} rule {name}",
                kind.word()
            ));
            return Err(
                error.help("name rules of one kind: reduction, typing or big-step; `jstep rules` shows them")
            );
        }
        Ok((kind, cards.iter().map(|card| card.name).collect()))
    }
}

/// What the flags ask of every exercise.
pub struct Setter {
    pub kind: Kind,
    pub options: Options,
    rules: Vec<&'static str>,
    sizes: RangeInclusive<u64>,
    declarations: Option<String>,
}

pub struct Solution {
    /// As `grade` reads it.
    pub text: String,
    pub tree: Option<Derivation>,
}

impl Setter {
    pub fn wish(&self) -> Wish<'_> {
        let goal = match self.kind {
            Kind::Reduction => Goal::Reduction,
            Kind::Typing => Goal::Derivation(Judgement::Type),
            Kind::Big => Goal::Derivation(Judgement::Big),
            Kind::Step => Goal::Derivation(Judgement::Step),
            Kind::IllTyped => Goal::Fault,
        };
        let (sizes, declarations) = (self.sizes.clone(), self.declarations.as_deref());
        Wish { goal, rules: &self.rules, sizes, declarations, options: self.options }
    }

    pub fn sizes_in_words(&self, sizes: &RangeInclusive<u64>) -> String {
        let most = count(*sizes.end(), if self.kind == Kind::Reduction { "step" } else { "judgement" });
        if sizes.start() == sizes.end() { most } else { format!("{} to {most}", sizes.start()) }
    }

    pub fn give_up(&self, terminal: Terminal) -> Result<Status, Failure> {
        let using = if self.rules.is_empty() {
            String::new()
        } else {
            format!(" and uses {}", listed(&self.rules, "and"))
        };
        let over = if self.declarations.is_some() { " over these files" } else { "" };
        let sizes = self.sizes_in_words(&self.sizes);
        let error = Diagnostic::usage(format!("found no exercise{over} whose answer has {sizes}{using}"));
        terminal.report(&[error.help("ask for fewer rules, or allow other sizes with `--steps`")])?;
        Ok(Status::Rejected)
    }

    pub fn solution<L: Language>(&self, program: &str, terminal: Screen) -> Result<Solution, Failure> {
        let source = Source::new(&format!("exercise.{}", L::ABOUT.name), Origin::File, program);
        let options = Options { unchecked: self.kind == Kind::IllTyped, ..self.options };
        let Loaded { program, mut machine, mains, .. } =
            Loaded::<L>::new(&[source], None, false, options).map_err(Failure::first_of)?;
        mains.iter().for_each(|main| machine.start(main));
        let view = |screen| View::<L> { program: &program, screen, explicit: false };
        if let Some(judgement) = self.wish().goal.judgement() {
            let mut tree = |width| {
                let view = view(Screen { width, ..Screen::PLAIN });
                view.derive(&mut machine, judgement, mains.first(), Some(u64::MAX))
                    .map(|derived| derived.derivation)
            };
            let text = terminal.spell(tree(super::derive::JSON_TERM_BYTES)?.as_answer().trim_end()).into();
            return Ok(Solution { text, tree: Some(tree(latex::TERM_BYTES)?) });
        }
        let states = self.options.policy.requires(Requirement::States);
        let (mut text, (mut tracer, _)) =
            (String::new(), Tracer::new(&Selection { states, ..Selection::default() }));
        if let Some(mut format) = Form::Answer.format(String::new(), L::ABOUT) {
            loop {
                let scene = Seen::of_machine(view(Form::Answer.screen(terminal)), &machine);
                let (more, halt) = tracer.write(&scene, &mut *format, None);
                text += &more;
                if halt.is_some() {
                    break;
                }
                machine.advance(1);
            }
        }
        Ok(Solution { text: text.trim_end().into(), tree: None })
    }
}

pub fn exercise<L: Theorems>(
    flags: &Exercise,
    sources: &Sources,
    common: &Common,
    terminal: Terminal,
) -> Result<Status, Failure> {
    if common.expression.is_some() {
        let error = Diagnostic::usage("`exercise` makes up its own expression, so it takes no `-e`");
        return Err(error.help("for the steps of an expression of yours, use `jstep trace -e EXPR`").into());
    }
    let (kind, rules) = flags.kind_and_rules(L::ABOUT)?;
    let mut options = Options { unchecked: false, policy: flags.policy.policy(), ..common.options() };
    let declarations = match own_declarations::<L>(sources, &mut options) {
        Ok(declarations) => declarations,
        Err(faults) => return Ok(terminal.report(&faults).map(|()| Status::Rejected)?),
    };
    let sizes = flags.steps.clone().unwrap_or(if kind == Kind::Step { 2..=4 } else { 5..=10 });
    let setter = Setter { kind, options, rules, sizes, declarations };
    if let Some(paths) = flags.roster.as_deref().zip(flags.out.as_deref()) {
        return class::set::<L>(&setter, paths, flags.force, terminal);
    }
    let Some(made) = verify::exercise::<L>(&setter.wish(), options.seed.unwrap_or(0)) else {
        return setter.give_up(terminal);
    };
    let written = if flags.solution {
        setter.solution::<L>(&made.program, terminal.output())?.text
    } else {
        made.program
    };
    terminal.show(&Block::Raw(written.trim_end().into()))?;
    Ok(Status::Value)
}

/// Those of the lecturer's files, as one text. What the files' names said about them goes into `options`.
fn own_declarations<L: Theorems>(
    sources: &Sources,
    options: &mut Options,
) -> Result<Option<String>, Vec<Diagnostic>> {
    let Some(first) = sources.files.first() else { return Ok(None) };
    let is_roster = first.name.to_lowercase().ends_with(".csv");
    let declarations = if is_roster {
        Vec::new()
    } else {
        languages::read_all::<L>(&sources.files, None, options)?.declarations
    };
    if declarations.is_empty() {
        let error = Diagnostic::usage(format!("`{}` declares no {}", first.name, L::ABOUT.declares));
        return Err(vec![error.help("a list of students goes after `--roster`")]);
    }
    options.stylised = L::ABOUT.name == Lang::Fj.word();
    if languages::is_all_java(&sources.files) && !options.stylised {
        options.integers.get_or_insert(Integers::Java);
    }
    let (_, faults) = L::link(&L::empty(*options), &[], &declarations);
    if crate::syntax::has_errors(&faults) {
        return Err(faults);
    }
    Ok(Some(
        declarations.iter().map(|own| format!("{}{}\n", own.span().text(), L::AFTER_DECLARATION)).collect(),
    ))
}
