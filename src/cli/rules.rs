//! `jstep rules`.

use clap::{Args, ValueEnum};

use super::terminal::Terminal;
use super::{Failure, Status};
use crate::calculus::{About, Choice, RuleCard, RuleKind};
use crate::languages::Lang;
use crate::render::latex;
use crate::syntax::Diagnostic;
use crate::text::{Block, Style};

#[derive(Args)]
pub struct Rules {
    /// Rules, or kinds of them: reduction, bookkeeping, propagation, congruence, big-step, typing, runtime-typing or
    /// auxiliary [default: all]
    #[arg(value_name = "RULE", value_delimiter = ',')]
    names: Vec<String>,
    /// How to write them
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    /// A document for pdflatex
    Latex,
}

fn kind(word: &str) -> Option<RuleKind> {
    let word = word.to_lowercase().replace('-', " ");
    RuleKind::ALL
        .into_iter()
        .find(|kind| kind.title() == word || (word == "big" && *kind == RuleKind::BigStep))
}

/// The first of the languages that have most of these rules.
pub fn lang_of(rules: &[String]) -> Lang {
    let lacks = |lang: &Lang| rules.iter().filter(|rule| lang.about().card(rule).is_none()).count();
    Lang::ALL.iter().copied().min_by_key(lacks).unwrap_or_default()
}

/// The error for an unknown rule, for someone who is not at the prompt.
pub fn with_list(mut error: Diagnostic) -> Diagnostic {
    error.help = error.help.take().map(|help| help.replace("`:rule`", "`jstep rules`"));
    error
}

fn cards(about: &About, name: &str) -> Result<Vec<&'static RuleCard>, Diagnostic> {
    let all = about.rules.iter();
    let Some(kind) = kind(name) else {
        // A small step and a big step may share a name.
        let name = about.rule(name).map_err(with_list)?.name;
        return Ok(all.filter(|card| card.name == name).collect());
    };
    Some(all.filter(|card| card.kind == kind).collect::<Vec<_>>())
        .filter(|cards| !cards.is_empty())
        .ok_or_else(|| {
            Diagnostic::usage(format!("{} has no {} rules", about.title, kind.title()))
                .help("`jstep rules` lists what it has")
        })
}

pub fn rules(flags: &Rules, lang: Option<Lang>, terminal: Terminal) -> Result<Status, Failure> {
    let about = lang.unwrap_or_else(|| lang_of(&flags.names)).about();
    let mut chosen: Vec<&RuleCard> = about.rules.iter().filter(|_| flags.names.is_empty()).collect();
    for name in &flags.names {
        let mut new = cards(about, name)?;
        new.retain(|card| chosen.iter().all(|other| (other.name, other.kind) != (card.name, card.kind)));
        chosen.extend(new);
    }
    chosen.sort_by_key(|card| card.kind as usize);
    if flags.format == Format::Latex {
        terminal.show(&Block::Raw(latex::rules(&chosen).trim_end().into()))?;
        return Ok(Status::Value);
    }
    for (index, cards) in chosen.chunk_by(|a, b| a.kind == b.kind).enumerate() {
        let gap = if index == 0 { "" } else { "\n" };
        terminal.show(&Block::Text(Style::Strong.of(format!("{gap}{} rules", cards[0].kind.title()))))?;
        for card in cards {
            terminal.show(&Block::Raw(String::new()))?;
            terminal.show(&Block::Derivation(card.inference()))?;
            terminal.show(&Block::Text(Style::Faint.of(card.meaning)))?;
        }
    }
    Ok(Status::Value)
}
