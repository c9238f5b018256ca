//! The commands that show the run or the program, and change nothing.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Map, json};

use super::Refusal;
use super::complete::highlight;
use super::moving::no_run;
use super::session::{Session, Turn};
use crate::calculus::{Engine, Language, Local, Machine, State, Term};
use crate::json;
use crate::render::{Block, Piece, Style, Text, text};
use crate::syntax::{Diagnostic, Name, Span, count};
use crate::view::{JSON_BYTES, TEXT_BYTES, View};

/// The longest table or listing that is shown unasked.
const MOST_ROWS: usize = 40;

impl<L: Language> Session<L> {
    pub fn running(&self) -> Result<&L::Machine, Diagnostic> {
        self.debugger.run.as_ref().map(|_| &self.debugger.machine).ok_or_else(no_run)
    }

    /// Where in the source the run is.
    pub fn position(&self) -> Option<Span> {
        self.running().ok()?.stack(0, 1).position().cloned()
    }

    pub fn locals(&mut self, calls: usize, turn: &mut Turn) -> Result<(), Refusal> {
        let (view, machine) = (turn.view(&self.live), &self.debugger.machine);
        let mut seen = FxHashSet::default();
        let with_shadowing = |local: Local<L::Term>| {
            let is_shadowed = !seen.insert(local.name);
            (local, is_shadowed)
        };
        let mut marked: Vec<_> = machine.locals(calls.min(1000)).into_iter().map(with_shadowing).collect();
        // What a translation added comes last in its call.
        for call in marked.chunk_by_mut(|(a, _), (b, _)| a.call == b.call) {
            call.sort_by_key(|(local, _)| local.added);
        }
        let in_call = marked.iter().any(|(local, _)| local.call.is_some());
        let row = |(local, shadowed): &(Local<L::Term>, bool)| {
            let object = local.value.as_ref().and_then(|value| machine.object(value.address()?));
            let class =
                object.map(|object| Style::Faint.of(format!(" ({})", object.class))).unwrap_or_default();
            let value = local
                .value
                .as_ref()
                .map_or(Style::Faint.of("unassigned"), |value| text![view.value(value), class]);
            let owner = in_call.then(|| {
                local
                    .call
                    .as_ref()
                    .map_or("main".into(), |(name, depth)| format!("#{} {name}", machine.depth() - depth))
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
            true => turn.reply.note("there are no variables"),
            false => turn.reply.table(&["name", "type", "value", "scope"][..columns], rows),
        }
        if machine.depth() > calls || marked.len() > most {
            turn.reply.note(format!(
                "… there are more; `:locals {}` shows those of more calls",
                calls.saturating_mul(4).max(1)
            ));
        }
        Ok(())
    }

    pub fn stack(&mut self, skipped: usize, turn: &mut Turn) -> Result<(), Refusal> {
        let (view, stack) = (turn.view(&self.live), self.running()?.stack(skipped, MOST_ROWS / 2));
        let row = |index: usize, what: Text, at: &Option<Span>| {
            vec![
                format!("#{index}").into(),
                what,
                at.as_ref().map(|at| Style::Faint.of(at)).unwrap_or_default(),
            ]
        };
        let mut rows: Vec<_> = stack
            .calls
            .iter()
            .enumerate()
            .map(|(n, call)| row(skipped + n, view.call(call), &call.at))
            .collect();
        let next = skipped.saturating_add(rows.len());
        if next < stack.depth {
            rows.push(vec![
                Text::default(),
                Style::Faint
                    .of(format!("… {}; `:stack {next}` goes on", count(stack.depth - next, "more call"))),
            ]);
        }
        rows.push(row(stack.depth, "main".into(), &stack.main));
        turn.reply.table(&["", "call", "at"], rows);
        Ok(())
    }

    pub fn redex(&mut self, turn: &mut Turn) -> Result<(), Refusal> {
        const MOST_RULES: usize = 12;
        let (view, machine) = (turn.view(&self.live), self.running()?);
        let Some(redex) = machine.focus(1).spine.pop() else {
            turn.reply.note("the term is final, so it has no redex");
            return Ok(());
        };
        let context = machine.context();
        let (outer, inner) = context.split_at(context.len().saturating_sub(MOST_RULES));
        let outer =
            (!outer.is_empty()).then(|| Style::Faint.of(format!("… {}", count(outer.len(), "more rule"))));
        let around = Text::join(outer.into_iter().chain(inner.iter().map(|rule| Style::Rule.of(rule))), ", ");
        let rule = machine
            .next()
            .map_or(Style::Bad.of("none applies; `:why` says why"), |rule| Style::Rule.of(rule));
        turn.reply.say(text![
            Style::Strong.of("redex"),
            " · ",
            rule,
            "\n",
            view.laid_out(&redex, 2000, 2).indented("  ")
        ]);
        if !context.is_empty() {
            turn.reply.say(text![
                Style::Strong.of("context"),
                " · ",
                around,
                "\n",
                with_hole(&view.stop(machine))
            ]);
        }
        Ok(())
    }

    pub fn term(&mut self, turn: &mut Turn) -> Result<(), Refusal> {
        let (view, machine) = (turn.view(&self.live), self.running()?);
        match view.whole(machine, TEXT_BYTES, 0) {
            Some(term) => turn.reply.say(term),
            None => turn.reply.say(text![
                Style::Faint.of("the whole term is over 1 MB, so this is part of it\n"),
                view.stop(machine)
            ]),
        }
        Ok(())
    }

    pub fn list(&mut self, name: &str, turn: &mut Turn) -> Result<(), Refusal> {
        const AROUND: usize = 4;
        let here = self.position().map(|here| here.written());
        let (source, lines) = if name.is_empty() {
            self.running()?;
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
            let pending = self.live.waiting(class).map(|(entry, _)| entry);
            let entry = self.live.entry(class).cloned().or(pending).ok_or_else(|| {
                match L::declares(&self.live.program, class) {
                    true => Diagnostic::usage(format!("`{class}` is predeclared, and has no source")),
                    false => self.unknown_declaration(class.as_str()),
                }
            })?;
            let span = entry.span().written();
            (span.source.clone(), span.line()..=span.last_line())
        };
        let here = here.as_ref().filter(|here| std::rc::Rc::ptr_eq(&here.source, &source));
        let digits = lines.end().to_string().len();
        let line = |number: usize| {
            let range = source.line_range(number);
            let mark = here
                .filter(|here| here.line() == number)
                .map(|here| here.range().start..here.range().end.min(range.end));
            let mut line =
                Style::Faint.of(format!("{} {number:>digits$} │ ", if mark.is_some() { "▸" } else { " " }));
            let mark = mark.unwrap_or(range.end..range.end);
            line.append(highlight(&source.text[range.start..mark.start], &L::SYNTAX));
            line.push(&source.text[mark.clone()], Style::Plain, true);
            line.append(highlight(&source.text[mark.end..range.end], &L::SYNTAX));
            line
        };
        turn.reply.say(text![Style::Strong.of(&source.name), "\n", Text::join(lines.map(line), "\n")]);
        Ok(())
    }

    pub fn classes(&mut self, turn: &mut Turn) -> Result<(), Refusal> {
        const MOST_LINES: usize = 200;
        let mut outline = L::outline(&self.live.program);
        outline.sort_by_key(|(name, _)| (self.live.entry(*name).map(|entry| entry.order), *name));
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
            let is_prelude = self.live.entry(name).is_some_and(|entry| entry.is_prelude());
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
        let pending = self.live.pending().into_iter().take(MOST_ROWS);
        lines.extend(pending.map(|(entry, wait)| wait.line(entry.name)));
        turn.reply.say(if lines.is_empty() {
            Style::Faint.of("nothing is declared")
        } else {
            Text::join(lines, "\n")
        });
        Ok(())
    }

    pub fn class(&mut self, name: &str, turn: &mut Turn) -> Result<(), Refusal> {
        let name = Name::new(name);
        turn.reply.blocks.extend(L::describe(&turn.view(&self.live), name));
        match self.live.wait(name) {
            Some(wait) => turn.reply.say(wait.line(name)),
            None if !L::declares(&self.live.program, name) => {
                return Err(self.unknown_declaration(name.as_str()).into());
            }
            None => {}
        }
        Ok(())
    }

    pub fn state(&mut self, turn: &mut Turn) -> Result<(), Refusal> {
        let (view, machine) = (View { explicit: true, ..turn.view(&self.live) }, &self.debugger.machine);
        let has_run = self.debugger.run.is_some();
        let (mut locals, mut room) = (Map::new(), json::Room::default());
        let redex = machine.focus(1).spine.last().filter(|_| has_run).map(|redex| room.exact(&view, redex));
        for local in machine.locals(usize::MAX) {
            if !locals.contains_key(local.name.as_str()) {
                locals.insert(
                    local.name.to_string(),
                    local.value.map(|value| room.exact(&view, &value)).into(),
                );
            }
        }
        let ((term, long_term), (heap, long_heap)) =
            (view.exact_state(machine, JSON_BYTES), json::heap(&view, machine));
        let mut state = json!({
            "step": if has_run { machine.steps() } else { 0 },
            "rule": machine.next().ok().filter(|_| has_run),
            "redex": redex,
            "term": has_run.then_some(term),
            "locals": locals,
            "heap": heap,
        });
        if long_term || long_heap || room.elided {
            state["elided"] = true.into();
        }
        turn.reply.blocks.push(Block::Raw(state.to_string()));
        Ok(())
    }
}

/// A term with `[ ]` in place of its marked part.
fn with_hole(term: &Text) -> Text {
    let pieces: Vec<Piece> = term.pieces().collect();
    let first = pieces.iter().position(|piece| piece.marked).unwrap_or(pieces.len());
    let after = pieces.iter().rposition(|piece| piece.marked).map_or(first, |last| last + 1);
    let plain = |pieces: &[Piece]| Text::join(pieces.iter().map(|piece| piece.style.of(piece.text)), "");
    text![plain(&pieces[..first]), Style::Changed.of("[ ]"), plain(&pieces[after..])]
}
