//! `:trace` and `:export`: the whole of the present run.

use std::path::{Path, PathBuf};

use super::command::{self, Invocation};
use super::paths;
use super::refusals::system_words;
use super::reply::Outcome;
use super::turn::Turn;
use crate::calculus::Ending;
use crate::render::trace::{Form, Format, Halt, Plain, Selection, Tracer};
use crate::render::{dot, state};
use crate::session::{Event, Request};
use crate::syntax::{Diagnostic, count, listed, shown_path};
use crate::text::{Block, Screen};

/// More than this would push all else out of the scrollback.
const MOST_PRINTED: u64 = 1000;

const EXTENSIONS: [(&str, Form); 9] = [
    ("txt", Form::Text),
    ("json", Form::Json),
    ("tex", Form::Latex),
    ("html", Form::Html),
    ("dot", Form::Dot),
    ("answer", Form::Answer),
    ("jsonl", Form::Json),
    ("htm", Form::Html),
    ("gv", Form::Dot),
];

impl Turn<'_> {
    /// What `flags` choose, beyond `:skip` and `:set states`.
    fn selection(&self, flags: &str, invocation: &Invocation) -> Result<Selection, Diagnostic> {
        let mut chosen = Selection {
            skipped: self.session.skipped().into(),
            states: self.settings.states,
            ..Selection::default()
        };
        let wrong = |word: &str| {
            invocation
                .wrong(format!("cannot use `{word}`"))
                .help("its flags are `--from N`, `--to N`, `--skip RULE,…`, `--by line` and `--states`")
        };
        let mut words = flags.split([' ', '=']).filter(|word| !word.is_empty());
        while let Some(flag) = words.next() {
            let mut value = || words.next().ok_or_else(|| wrong(flag));
            let number = |word| command::number(word).ok_or_else(|| wrong(word));
            match flag.trim_start_matches("--") {
                "from" => chosen.from = number(value()?)?,
                "to" => chosen.to = Some(number(value()?)?),
                "by" => match value()? {
                    unit @ ("line" | "step") => chosen.by_line = unit == "line",
                    other => return Err(wrong(other)),
                },
                "skip" => {
                    for word in command::words(value()?) {
                        chosen.skipped.extend(self.session.about().step_rules(word)?);
                    }
                }
                "states" => chosen.states = true,
                _ => return Err(wrong(flag)),
            }
        }
        chosen.fault(u64::MAX).map_or(Ok(chosen), Err)
    }

    /// Writes at most `most` moments of the run. `deliver` gets the text and the last step in it.
    fn write(
        &mut self,
        mut format: Box<dyn Format>,
        chosen: Selection,
        most: u64,
        mut deliver: impl FnMut(&mut Turn, &str, u64) -> Outcome + 'static,
    ) -> Outcome {
        let ((mut tracer, first), max_steps) = (Tracer::new(&chosen), self.settings.options.max_steps);
        let (mut text, mut shown, megabytes) = (format.opening(), 0, self.host.limits().megabytes);
        self.pursue(Request::Review(first), move |turn, event| {
            let Event::Reviewed = event else { return turn.word(event) };
            let scene = turn.session.scene();
            let ((more, halt), step) = (tracer.write(&*scene, &mut *format, max_steps), scene.step());
            let fault =
                if let Some(Halt::Ended(ending)) = &halt { state::fault_in(&*scene, ending) } else { None };
            drop(scene);
            shown += u64::from(!more.is_empty());
            text += &more;
            let cut = match halt {
                Some(Halt::Enough) => None,
                Some(Halt::Ended(ending)) => limit(ending),
                None if shown > most => Some(
                    Diagnostic::error("limit", format!("this is only the first {}", count(most, "step")))
                        .help(format!("`:trace --from {step}` goes on, and `:export FILE` writes more")),
                ),
                None if text.len() / 1_000_000 >= megabytes => Some(
                    Diagnostic::error(
                        "limit",
                        format!("there is room here for only {megabytes} MB of trace"),
                    )
                    .help(format!("`--from {step}` goes on")),
                ),
                None => {
                    turn.session.request(Request::Review(step + 1));
                    return Ok(());
                }
            };
            chosen.fault(step).map_or(Ok(()), Err)?;
            text += &(format.ending(fault.as_ref()) + &format.closing());
            deliver(turn, &text, step).map(|()| turn.reply.warn(cut))
        })
    }

    pub fn trace(&mut self, invocation: &Invocation) -> Outcome {
        self.needs_a_run()?;
        let chosen = self.selection(invocation.argument, invocation)?;
        self.write(Box::new(Plain::default()), chosen, MOST_PRINTED, |turn, text, _| {
            turn.reply.blocks.push(Block::Raw(text.trim_end().into()));
            Ok(())
        })
    }

    pub fn export(&mut self, invocation: &Invocation) -> Outcome {
        let argument = invocation.required()?;
        let (name, flags) = argument.split_at(argument.find(" --").unwrap_or(argument.len()));
        let path: PathBuf = paths::one(self.host, name.trim());
        let (name, chosen) = (shown_path(&path), self.selection(flags, invocation)?);
        let form = EXTENSIONS
            .iter()
            .find(|(extension, _)| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension)));
        let &(_, form) = form.ok_or_else(|| {
            let known = listed(EXTENSIONS[..6].iter().map(|(extension, _)| format!("`.{extension}`")), "or");
            Diagnostic::usage(format!("the name `{name}` does not say how to write the trace"))
                .help(format!("end it in {known}"))
        })?;
        self.needs_a_run()?;
        if !invocation.forced && self.host.kind(&path).is_some() {
            return Err(Diagnostic::usage(format!("`{name}` exists"))
                .help(format!("`:export! {}` overwrites it", paths::spelt(&path)))
                .into());
        }
        let screen = form.screen(Screen { ascii: self.settings.ascii, ..Screen::PLAIN });
        self.session.lay_out_for(screen, form.is_explicit() || self.settings.annotations);
        let (title, from) = (path.file_stem().unwrap_or_default().to_string_lossy().into(), chosen.from);
        if let Some(format) = form.format(title, self.session.about()) {
            return self.write(format, chosen, u64::MAX, move |turn, text, last| {
                turn.store(&path, text, format!("steps {from} to {last}"))
            });
        }
        self.pursue(Request::Explore, move |turn, event| {
            let Event::Explored(graph, ending) = event else { return turn.word(event) };
            turn.store(&path, &dot::document(&[graph]), "the graph".into())
                .map(|()| turn.reply.warn(limit(ending)))
        })
    }

    fn store(&mut self, path: &Path, text: &str, what: String) -> Outcome {
        let name = shown_path(path);
        self.host.write(path, text.as_bytes()).map_err(|cause| {
            Diagnostic::usage(format!("cannot write `{name}`: {}", system_words(&cause)))
                .help("nothing was changed; try another place")
        })?;
        self.reply.say(format!("wrote {what} to {name}"));
        Ok(())
    }
}

/// Why a trace has not come to the end of the run, if it has not.
fn limit(ending: Ending) -> Option<Diagnostic> {
    state::fault(&ending, None).filter(|_| matches!(ending, Ending::Limit(_) | Ending::Waiting))
}
