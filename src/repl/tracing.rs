//! `:trace` and `:export`: the whole of the present run.

use std::path::PathBuf;

use super::command::{self, Invocation};
use super::paths;
use super::refusals::system_words;
use super::reply::Outcome;
use super::turn::Turn;
use crate::calculus::Ending;
use crate::render::trace::{Form, Halt, Selection, Tracer};
use crate::render::{dot, state};
use crate::syntax::{Diagnostic, count, listed, shown_path};
use crate::text::Block;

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

    /// The run in `form` with at most `most` moments, the last step in that, and what cut it short.
    fn written(
        &mut self,
        form: Form,
        title: String,
        chosen: &Selection,
        most: u64,
    ) -> Result<(String, u64, Option<Diagnostic>), Diagnostic> {
        let limit = |ending| if let Ending::Limit(limit) = ending { Some(limit) } else { None };
        let Some(mut format) = form.format(title, self.session.about()) else {
            let (graph, ending) = self.session.graph().ok_or_else(|| Diagnostic::usage("there is no run"))?;
            return Ok((dot::document(&[graph]), 0, limit(ending)));
        };
        let ((mut tracer, first), max_steps) = (Tracer::new(chosen), self.settings.options.max_steps);
        let (mut text, mut shown, mut end) = (format.opening(), 0, None);
        self.session.replay(first, self.monitor, &mut |scene| {
            let (more, halt) = tracer.write(scene, &mut *format, max_steps);
            shown += u64::from(!more.is_empty());
            text += &more;
            end = match halt {
                Some(Halt::Enough) => Some((scene.step(), None, None)),
                Some(Halt::Ended(ending)) => {
                    Some((scene.step(), state::fault_in(scene, &ending), limit(ending)))
                }
                None if shown > most => {
                    let cut =
                        Diagnostic::error("limit", format!("this is only the first {}", count(most, "step")));
                    Some((
                        scene.step(),
                        None,
                        Some(cut.help(format!(
                            "`:trace --from {}` goes on, and `:export FILE` writes more",
                            scene.step()
                        ))),
                    ))
                }
                None => None,
            };
            end.is_none().then_some(1)
        });
        let (last, fault, cut) = end.ok_or_else(|| Diagnostic::usage("interrupted"))?;
        chosen
            .fault(last)
            .map_or_else(|| Ok((text + &format.ending(fault.as_ref()) + &format.closing(), last, cut)), Err)
    }

    pub fn trace(&mut self, invocation: &Invocation) -> Outcome {
        self.needs_a_run()?;
        let (text, _, cut) = self.written(
            Form::Text,
            String::new(),
            &self.selection(invocation.argument, invocation)?,
            MOST_PRINTED,
        )?;
        self.reply.blocks.push(Block::Raw(text.trim_end().into()));
        self.reply.warn(cut);
        Ok(())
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
        let screen = crate::text::Screen { ascii: self.settings.ascii, ..crate::text::Screen::PLAIN };
        self.session.lay_out_for(form.screen(screen), form.is_explicit() || self.settings.annotations);
        let title = path.file_stem().unwrap_or_default().to_string_lossy().into();
        let (text, last, cut) = self.written(form, title, &chosen, u64::MAX)?;
        self.host.write(&path, text.as_bytes()).map_err(|cause| {
            Diagnostic::usage(format!("cannot write `{name}`: {}", system_words(&cause)))
                .help("nothing was changed; try another place")
        })?;
        let what =
            if form == Form::Dot { "the graph".into() } else { format!("steps {} to {last}", chosen.from) };
        self.reply.say(format!("wrote {what} to {name}"));
        self.reply.warn(cut);
        Ok(())
    }
}
