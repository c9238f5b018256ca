//! The commands that show the run or the program, and change nothing.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::complete::highlight_file;
use super::events::pending;
use super::reply::Outcome;
use super::turn::Turn;
use crate::calculus::{Local, TEXT_BYTES};
use crate::render::state;
use crate::session::{Refusal, Request, Value, Values};
use crate::syntax::Source;
use crate::syntax::parser::Syntax;
use crate::syntax::{Diagnostic, Name, Origin, Span, count};
use crate::text::{Block, Piece, Style, Text, text};

/// The longest table or listing that is shown unasked.
const MOST_ROWS: usize = 40;

impl Turn<'_> {
    pub fn locals(&mut self, calls: usize) -> Outcome {
        let (scene, frame) = (self.session.scene(), self.session.frame());
        let mut seen = FxHashSet::default();
        let with_shadowing = |local: Local<Value>| {
            let is_shadowed = !seen.insert(local.name);
            (local, is_shadowed)
        };
        let mut marked: Vec<_> =
            scene.locals(frame..frame + calls.min(1000)).into_iter().map(with_shadowing).collect();
        // What a translation added comes last in its call.
        for call in marked.chunk_by_mut(|(a, _), (b, _)| a.call == b.call) {
            call.sort_by_key(|(local, _)| local.added);
        }
        marked.extend(scene.statics().into_iter().map(|field| (field, false)));
        let in_call = marked.iter().any(|(local, _)| local.call.is_some());
        let row = |(local, shadowed): &(Local<Value>, bool)| {
            let object = local.value.as_ref().and_then(|value| scene.object(value.address?));
            let class =
                object.map(|object| Style::Faint.of(format!(" ({})", object.class))).unwrap_or_default();
            let value =
                local.value.as_ref().map_or(Style::Faint.of("unassigned"), |value| text![&value.text, class]);
            let owner = in_call.then(|| {
                local.call.as_ref().map_or("main".into(), |(name, depth)| {
                    if *depth == 0 {
                        format!("static in {name}")
                    } else {
                        format!("#{} {name}", scene.depth() - depth)
                    }
                })
            });
            let marks = owner
                .into_iter()
                .chain(shadowed.then(|| "shadowed".into()))
                .chain(local.added.then(|| "added by the translation".into()));
            let name = if *shadowed || local.added { Style::Faint.of(local.name) } else { local.name.into() };
            vec![
                name,
                Style::Type.of(local.declared_type.as_deref().unwrap_or("")),
                value,
                Text::join(marks, ", ").styled(Style::Faint),
            ]
        };
        let most = MOST_ROWS * calls.clamp(1, 1000);
        let mut rows: Vec<_> = marked.iter().take(most).map(row).collect();
        let columns = if rows.iter().all(|row| row[3].is_empty()) { 3 } else { 4 };
        rows.iter_mut().for_each(|row| row.truncate(columns));
        match rows.is_empty() {
            true => self.reply.note("there are no variables"),
            false => self.reply.table(&["name", "type", "value", "scope"][..columns], rows),
        }
        if scene.depth() - frame > calls || marked.len() > most {
            self.reply.note(format!(
                "… there are more; `:locals {}` shows those of more calls",
                calls.saturating_mul(4).max(1)
            ));
        }
        Ok(())
    }

    pub fn stack(&mut self, skipped: usize) -> Outcome {
        self.needs_a_run()?;
        let Some(stack) = self.session.scene().frames(skipped..skipped.saturating_add(MOST_ROWS / 2)) else {
            return Ok(());
        };
        let chosen = self.session.frame();
        let row = |index: usize, what: Text, at: &Option<Span>| {
            vec![
                format!("#{index}{}", if index == chosen && chosen > 0 { " ▸" } else { "" }).into(),
                what,
                at.as_ref().map(|at| Style::Faint.of(at)).unwrap_or_default(),
            ]
        };
        let mut rows: Vec<_> = stack
            .calls
            .iter()
            .enumerate()
            .map(|(n, call)| row(skipped + n, state::call(call), &call.at))
            .collect();
        let next = skipped.saturating_add(rows.len());
        if next < stack.depth {
            rows.push(vec![
                Text::default(),
                Style::Faint
                    .of(format!("… {}; `:stack {next}` goes on", count(stack.depth - next, "more call"))),
            ]);
        }
        rows.extend(
            (stack.depth == 0 || stack.main.is_some()).then(|| row(stack.depth, "main".into(), &stack.main)),
        );
        self.reply.table(&["", "call", "at"], rows);
        Ok(())
    }

    /// Chooses the call that `choose` makes of the chosen one, which is `None` past the innermost.
    pub fn choose_frame(&mut self, choose: impl FnOnce(usize) -> Option<usize>) -> Outcome {
        self.needs_a_run()?;
        let depth = self.session.scene().depth();
        let frame = match choose(self.session.frame()) {
            _ if self.session.is_paused() == Some(false) && depth == 0 => {
                Err(Diagnostic::usage("the run is over").help("`:back` goes into it"))
            }
            None => {
                Err(Diagnostic::usage("there is no call that far in").help("`:frame 0` is the innermost"))
            }
            Some(frame) if frame > depth => Err(Diagnostic::usage("there is no call that far out")
                .help(format!("`:frame {depth}` is the main expression"))),
            Some(frame) => Ok(frame),
        }?;
        self.ask(Request::Frame(frame))?;
        if self.view.is_on {
            self.draw(Vec::new());
        } else if let Some(stack) = self.session.scene().frames(frame..frame + 1) {
            let (call, at) =
                (stack.calls.first().map_or("main".into(), state::call), stack.position().map(Span::written));
            self.reply.say(text![
                format!("#{frame} "),
                call,
                at.as_ref().map(|at| Style::Faint.of(format!(" · {at}"))).unwrap_or_default()
            ]);
            let line = |at: &Span| {
                source_line(
                    &at.source,
                    at.line(),
                    at.source.line_range(at.line()),
                    1,
                    Some(at),
                    &self.session.about().syntax,
                )
            };
            self.reply.blocks.extend(at.as_ref().map(line).map(Block::Text));
        }
        Ok(())
    }

    pub fn redex(&mut self) -> Outcome {
        const MOST_RULES: usize = 12;
        self.needs_a_run()?;
        let scene = self.session.scene();
        let Some(redex) = scene.with(Values::LaidOut { bytes: 2000, margin: 2 }).redex() else {
            self.reply.note("the term is final, so it has no redex");
            return Ok(());
        };
        let context = scene.context();
        let (outer, inner) = context.split_at(context.len().saturating_sub(MOST_RULES));
        let outer =
            (!outer.is_empty()).then(|| Style::Faint.of(format!("… {}", count(outer.len(), "more rule"))));
        let around = Text::join(outer.into_iter().chain(inner.iter().map(|rule| Style::Rule.of(rule))), ", ");
        let rule =
            scene.next().map_or(Style::Bad.of("none applies; `:why` says why"), |rule| Style::Rule.of(rule));
        self.reply.say(text![Style::Strong.of("redex"), " · ", rule, "\n", redex.text.indented("  ")]);
        if !context.is_empty() {
            self.reply.say(text![
                Style::Strong.of("context"),
                " · ",
                around,
                "\n",
                with_hole(&state::term(&*scene))
            ]);
        }
        Ok(())
    }

    pub fn term(&mut self) -> Outcome {
        self.needs_a_run()?;
        let scene = self.session.scene();
        match scene.whole(TEXT_BYTES, 0) {
            Some(term) => self.reply.say(term),
            None => self.reply.say(text![
                Style::Faint.of("the whole term is over 1 MB, so this is part of it\n"),
                state::term(&*scene)
            ]),
        }
        Ok(())
    }

    pub fn list(&mut self, name: &str) -> Outcome {
        const AROUND: usize = 4;
        let here = self.session.is_paused().and_then(|_| self.session.scene().place(self.session.frame()));
        let (source, lines) = if name.is_empty() {
            self.needs_a_run()?;
            let here = here.as_ref().ok_or_else(|| {
                Diagnostic::usage("the run is at no place in the source")
                    .help("`:list NAME` shows a declaration")
            })?;
            (
                here.source.clone(),
                here.line().saturating_sub(AROUND).max(1)
                    ..=here.source.line_count().min(here.line() + AROUND),
            )
        } else {
            let class = Name::new(name.split('.').next().unwrap_or(name));
            let span = self.session.text_of(class).map_err(|refusal| match refusal {
                Refusal::Predeclared(_) => {
                    Diagnostic::usage(format!("`{class}` is predeclared, and has no source")).into()
                }
                refusal => self.refusal(refusal),
            })?;
            (span.source.clone(), span.line()..=span.last_line())
        };
        let here = here.as_ref().filter(|here| std::rc::Rc::ptr_eq(&here.source, &source));
        let digits = lines.end().to_string().len();
        let line = |number| {
            source_line(
                &source,
                number,
                source.line_range(number),
                digits,
                here,
                &self.session.about().syntax,
            )
        };
        self.reply.say(text![Style::Strong.of(&source.name), "\n", Text::join(lines.map(line), "\n")]);
        Ok(())
    }

    pub fn classes(&mut self) -> Outcome {
        const MOST_LINES: usize = 200;
        let outline = self.session.outline();
        let mut below = FxHashMap::<Option<Name>, Vec<Name>>::default();
        outline.iter().for_each(|(name, above)| below.entry(*above).or_default().push(*name));
        let mut work: Vec<_> = below
            .remove(&None)
            .into_iter()
            .flatten()
            .rev()
            .map(|name| (name, String::new(), String::new()))
            .collect();
        let mut lines = Vec::new();
        while let Some((name, branch, margin)) = work.pop().filter(|_| lines.len() < MOST_LINES) {
            let is_prelude =
                self.session.text_of(name).is_ok_and(|span| span.source.origin == Origin::Prelude);
            lines.push(text![
                Style::Faint.of(branch),
                Style::Type.of(name),
                Style::Faint.of(if is_prelude { " (prelude)" } else { "" })
            ]);
            for (index, child) in below.remove(&Some(name)).into_iter().flatten().rev().enumerate() {
                let (branch, more) = if index == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                work.push((child, format!("{margin}{branch}"), format!("{margin}{more}")));
            }
        }
        if outline.len() > lines.len() {
            lines.push(
                Style::Faint
                    .of(format!("… {} more; `:class NAME` shows any of them", outline.len() - lines.len())),
            );
        }
        lines.extend(self.session.pending().iter().take(MOST_ROWS).map(|(name, wait)| pending(*name, wait)));
        self.reply.say(if lines.is_empty() {
            Style::Faint.of("nothing is declared")
        } else {
            Text::join(lines, "\n")
        });
        Ok(())
    }

    pub fn class(&mut self, name: Name) -> Outcome {
        let (blocks, wait) = (self.session.describe(name), self.session.wait(name));
        if blocks.is_none() && wait.is_none() {
            return Err(self.refusal(Refusal::Undeclared(name)));
        }
        self.reply
            .blocks
            .extend(blocks.into_iter().flatten().chain(wait.map(|wait| Block::Text(pending(name, &wait)))));
        Ok(())
    }
}

/// The `range` of a numbered line, on which the place `here` is marked.
pub fn source_line(
    source: &Source,
    number: usize,
    range: Range<usize>,
    digits: usize,
    here: Option<&Span>,
    syntax: &Syntax,
) -> Text {
    let mark = here
        .filter(|here| here.line() == number)
        .map(|here| here.range().start.min(range.end)..here.range().end.min(range.end));
    let mut line =
        Style::Faint.of(format!("{} {number:>digits$} │ ", if mark.is_some() { "▸" } else { " " }));
    let mark = mark.unwrap_or(range.end..range.end);
    line.append(if range.start > source.line_range(number).start {
        Style::Faint.of("…")
    } else {
        Text::default()
    });
    line.append(highlight_file(&source.name, &source.text[range.start..mark.start], syntax));
    line.push(&source.text[mark.clone()], Style::Plain, true);
    line.append(highlight_file(&source.name, &source.text[mark.end..range.end], syntax));
    line
}

/// A term with `[ ]` in place of its marked part.
fn with_hole(term: &Text) -> Text {
    let pieces: Vec<Piece> = term.pieces().collect();
    let first = pieces.iter().position(|piece| piece.marked).unwrap_or(pieces.len());
    let after = pieces.iter().rposition(|piece| piece.marked).map_or(first, |last| last + 1);
    let plain = |pieces: &[Piece]| Text::join(pieces.iter().map(|piece| piece.style.of(piece.text)), "");
    text![plain(&pieces[..first]), Style::Changed.of("[ ]"), plain(&pieces[after..])]
}
