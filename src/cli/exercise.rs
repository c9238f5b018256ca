//! `jstep exercise`.

use std::ops::RangeInclusive;

use clap::Args;

use super::args::Common;
use super::terminal::Terminal;
use super::{Failure, Status};
use crate::calculus::options::Options;
use crate::calculus::{Choice, Engine, RuleKind, View};
use crate::languages::Lang;
use crate::render::trace::{Form, Selection, Tracer};
use crate::session::Seen;
use crate::syntax::{Diagnostic, listed};
use crate::text::Block;
use crate::verify::{self, Subject, Theorems};

#[derive(Args)]
pub struct Exercise {
    /// The rules that the run is to use
    #[arg(long, value_name = "RULE,…", value_delimiter = ',')]
    rules: Vec<String>,
    /// How many steps it is to take: N, or LEAST..MOST
    #[arg(long, value_name = "RANGE", default_value = "5..10", value_parser = range)]
    steps: RangeInclusive<u64>,
    /// Print its reduction, as `jstep grade` reads it
    #[arg(long)]
    solution: bool,
}

fn range(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let (least, most) = text.split_once("..=").or(text.split_once("..")).unwrap_or((text, text));
    let range = least.parse().ok().zip(most.parse().ok()).map(|(least, most)| least..=most);
    range
        .filter(|range| !range.is_empty())
        .ok_or("write a number, or two with the lesser first, as in `5..10`")
}

impl Exercise {
    /// The first language that has all its rules.
    pub fn lang(&self) -> Lang {
        let has_rules = |lang: &Lang| self.rules.iter().all(|rule| lang.about().card(rule).is_some());
        Lang::ALL.iter().copied().find(has_rules).unwrap_or_default()
    }
}

pub fn exercise<L: Theorems>(
    flags: &Exercise,
    common: &Common,
    terminal: Terminal,
) -> Result<Status, Failure> {
    if common.expression.is_some() {
        let error = Diagnostic::usage("`exercise` makes up its own expression, so it takes no `-e`");
        return Err(error.help("for the steps of an expression of yours, use `jstep trace -e EXPR`").into());
    }
    let rule = |written: &String| match L::ABOUT.rule(written)? {
        card if card.kind == RuleKind::Congruence => Ok(card.name),
        _ => L::ABOUT.step_rule(written),
    };
    let rules = flags.rules.iter().map(rule).collect::<Result<Vec<_>, _>>()?;
    let options = Options { unchecked: false, ..common.options() };
    let found = verify::exercise::<L>(&rules, flags.steps.clone(), options.seed.unwrap_or(0), options);
    let Some((subject, text)) = found.and_then(|text| Some((Subject::<L>::new(&text, options).ok()?, text)))
    else {
        let using =
            if rules.is_empty() { String::new() } else { format!(" and uses {}", listed(rules, "and")) };
        let error = Diagnostic::usage(format!(
            "found no program whose run takes {} to {} steps{using}",
            flags.steps.start(),
            flags.steps.end()
        ));
        terminal
            .report(&[error.help("ask for fewer rules, or allow other numbers of steps with `--steps`")])?;
        return Ok(Status::Rejected);
    };
    let mut written = text;
    if let Some(mut format) = Form::Answer.format(String::new(), L::ABOUT).filter(|_| flags.solution) {
        let view = View { screen: Form::Answer.screen(terminal.output()), explicit: false, ..subject.view() };
        let (mut machine, (mut tracer, _)) = (subject.machine(), Tracer::new(&Selection::default()));
        written.clear();
        loop {
            let (more, halt) = tracer.write(&Seen::of_machine(View { ..view }, &machine), &mut *format, None);
            written += &more;
            if halt.is_some() {
                break;
            }
            machine.advance(1);
        }
    }
    terminal.show(&Block::Raw(written.trim_end().into()))?;
    Ok(Status::Value)
}
