//! `:help` and `:rule`.

use super::command::{CARDS, Card, Command};
use super::reply::Outcome;
use super::turn::Turn;
use super::{complete, page};
use crate::calculus::RuleKind;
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

impl Turn<'_> {
    fn is_in_page(&self) -> bool {
        self.host.editor().is_some()
    }

    /// The summary and the details of a command.
    fn help_on(&self, card: &Card) -> (&'static str, &'static str) {
        if self.is_in_page() { page::help_on(card) } else { (card.summary, card.details) }
    }

    /// What to do in place of a command that this front end has no use for.
    fn instead_of(&self, card: &Card) -> Option<&'static str> {
        page::instead_of(card.command).filter(|_| self.is_in_page())
    }

    fn listing<'a>(&self, cards: impl Iterator<Item = &'a Card>) -> Text {
        let width = CARDS.iter().map(|card| card.usage().chars().count()).max().unwrap_or(0);
        let line = |card: &Card| {
            text!["  ", Style::Keyword.of(format!("{:width$}", card.usage())), "  ", self.help_on(card).0]
        };
        Text::join(cards.filter(|card| self.instead_of(card).is_none()).map(line), "\n")
    }

    pub fn help(&mut self, topic: &str) -> Outcome {
        let (about, is_in_page) = (self.session.about(), self.is_in_page());
        let groups = CARDS.chunk_by(|a, b| a.group == b.group);
        let groups: Vec<_> =
            groups.filter(|group| topic == "all" || group[0].group.eq_ignore_ascii_case(topic)).collect();
        match topic {
            "" => {
                let basics =
                    BASICS.iter().filter_map(|basic| CARDS.iter().find(|card| card.command == *basic));
                let (basics, reply) = (self.listing(basics), &mut self.reply);
                let pause = if is_in_page { "Esc" } else { "Ctrl-C" };
                reply.say(format!(
                    "Type a {} to declare it, or an expression to evaluate it.\n",
                    about.declares
                ));
                reply.say(basics);
                reply.note(format!("\n:help also takes {}.", listed(TOPICS, "or")));
                reply.note("Prefixes work; :s :n :c :b :t are :step :next :continue :break :type.");
                reply.note(format!(
                    "Tab completes. {pause} pauses a run. An empty line repeats the last movement."
                ));
            }
            _ if !groups.is_empty() => {
                let titled = |group: &[Card]| {
                    text![Style::Strong.of(group[0].group), "\n", self.listing(group.iter())]
                };
                let all = Text::join(groups.into_iter().map(titled), "\n\n");
                self.reply.say(all);
            }
            "keys" => self.reply.say(if is_in_page { page::KEYS } else { KEYS }),
            "syntax" => self.reply.say(complete::highlight(about.tour.trim_end(), &about.syntax)),
            _ if about
                .card(topic)
                .is_some_and(|card| card.kind != RuleKind::Auxiliary || Card::named(topic).is_err()) =>
            {
                self.rule(topic)?
            }
            _ => self.help_on_command(topic)?,
        }
        Ok(())
    }

    fn help_on_command(&mut self, name: &str) -> Outcome {
        let card = Card::named(name.trim_start_matches(':')).map_err(|mut error| {
            error.message = error.message.replace("no command `:", "no help on `");
            let manual = if self.is_in_page() { "" } else { "; the manual is in `docs/`" };
            error.note(format!("`:help` takes a command, a rule or `syntax`{manual}"))
        })?;
        let (summary, details) = self.help_on(card);
        let words = Text::from(format!("{summary}.\n{details}").trim_end()).indented("  ");
        let advice = self.instead_of(card).map(Text::from);
        self.reply.say(advice.unwrap_or(text![Style::Keyword.of(card.usage()), "\n", words]));
        Ok(())
    }

    pub fn rule(&mut self, name: &str) -> Outcome {
        let (about, is_in_page, reply) = (self.session.about(), self.is_in_page(), &mut self.reply);
        let worded =
            |sentence: &str| if is_in_page { page::without_flags(sentence) } else { sentence.into() };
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
            reply.say(text![Style::Faint.of(format!("{}: ", card.kind.title())), worded(card.meaning)]);
            let mentions = |words: &str| {
                card.premises.iter().chain([&card.conclusion, &card.name]).any(|line| line.contains(words))
            };
            about
                .choices
                .iter()
                .filter(|(words, _)| card.kind != RuleKind::Auxiliary && mentions(words))
                .for_each(|(_, remark)| reply.note(worded(remark)));
        }
        Ok(())
    }
}
