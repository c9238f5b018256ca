//! `:help` and `:rule`.

use super::command::{CARDS, Card, Command};
use super::reply::Outcome;
use super::{Reply, complete};
use crate::calculus::{About, RuleKind};
use crate::syntax::listed;
use crate::text::{Block, Style, Text, text};

/// What `:help` takes, besides commands and rules.
pub const TOPICS: [&str; 7] = ["moving", "stopping", "looking", "program", "all", "keys", "syntax"];

/// What a beginner needs, in the order of needing it.
const BASICS: [Command; 15] = {
    use Command::*;
    [Load, Debug, Step, Back, Over, Into, Finish, Break, Continue, Restart, Why, Heap, View, Edit, Quit]
};

const KEYS: &str = "\
On an empty prompt, while a run is paused
  → or Page Down   :step
  ← or Page Up     :back
  Ctrl-O or F10    :over
  Ctrl-T or F11    :into
  Ctrl-G or F5     :continue
  Enter            The last movement again

While typing
  Enter            Run the input, or open a line if it is unfinished
  Alt-Enter        Open a line
  ↑ and ↓          Move within the input, and then through the history
  Tab              Complete
  Ctrl-C           Drop the input, or pause a run

`:set keys vi` gives the keys of vi.";

fn listing<'a>(cards: impl Iterator<Item = &'a Card>) -> Text {
    let width = CARDS.iter().map(|card| card.usage().chars().count()).max().unwrap_or(0);
    let line =
        |card: &Card| text!["  ", Style::Keyword.of(format!("{:width$}", card.usage())), "  ", card.summary];
    Text::join(cards.map(line), "\n")
}

pub fn help(about: &About, topic: &str, reply: &mut Reply) -> Outcome {
    let groups = CARDS.chunk_by(|a, b| a.group == b.group);
    let groups: Vec<_> =
        groups.filter(|group| topic == "all" || group[0].group.eq_ignore_ascii_case(topic)).collect();
    match topic {
        "" => {
            reply.say(format!("Type a {} to declare it, or an expression to evaluate it.\n", about.declares));
            reply.say(listing(
                BASICS.iter().filter_map(|basic| CARDS.iter().find(|card| card.command == *basic)),
            ));
            reply.note(format!("\n:help also takes {}.", listed(TOPICS, "or")));
            reply.note("Prefixes work; :s :n :c :b :t are :step :next :continue :break :type.");
            reply.note("Tab completes. Ctrl-C pauses a run. An empty line repeats the last movement.");
        }
        _ if !groups.is_empty() => {
            let titled =
                |group: &[Card]| text![Style::Strong.of(group[0].group), "\n", listing(group.iter())];
            reply.say(Text::join(groups.into_iter().map(titled), "\n\n"));
        }
        "keys" => reply.say(KEYS),
        "syntax" => reply.say(complete::highlight(about.tour.trim_end(), &about.syntax)),
        _ if about
            .card(topic)
            .is_some_and(|card| card.kind != RuleKind::Auxiliary || Card::named(topic).is_err()) =>
        {
            rule(about, topic, reply)?
        }
        _ => {
            let card = Card::named(topic.trim_start_matches(':')).map_err(|mut error| {
                error.message = error.message.replace("no command `:", "no help on `");
                error.note("`:help` takes a command, a rule or `syntax`; the manual is in `docs/`")
            })?;
            reply.say(text![
                Style::Keyword.of(card.usage()),
                "\n",
                Text::from(format!("{}.\n{}", card.summary, card.details).trim_end()).indented("  ")
            ]);
        }
    }
    Ok(())
}

pub fn rule(about: &About, name: &str, reply: &mut Reply) -> Outcome {
    if name.is_empty() {
        let kinds =
            RuleKind::ALL.into_iter().filter(|kind| about.rules.iter().any(|rule| rule.kind == *kind));
        let names = |kind| {
            Text::join(
                about.rules.iter().filter(|rule| rule.kind == kind).map(|rule| Style::Rule.of(rule.name)),
                " ",
            )
        };
        reply.table(&[], kinds.map(|kind| vec![Style::Strong.of(kind.title()), names(kind)]).collect());
        reply.note("`:rule NAME` shows one");
        return Ok(());
    }
    let name = about.rule(name)?.name;
    // A small step and a big step may share a name.
    for card in about.rules.iter().filter(|card| card.name == name) {
        reply.blocks.push(Block::Derivation(card.inference()));
        reply.say(text![Style::Faint.of(format!("{}: ", card.kind.title())), card.meaning]);
        let mentions = |words: &str| {
            card.premises.iter().chain([&card.conclusion, &card.name]).any(|line| line.contains(words))
        };
        about
            .choices
            .iter()
            .filter(|(words, _)| card.kind != RuleKind::Auxiliary && mentions(words))
            .for_each(|(_, remark)| reply.note(remark));
    }
    Ok(())
}
