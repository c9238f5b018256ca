//! What a session can tell at once, without changing anything.

use std::ops::Range;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::breakpoints::marker;
use super::saving::Comments;
use super::{Core, Marker, Refusal, Scene, Value, Wait};
use crate::calculus::drive::{self, Unwatched};
use crate::calculus::options::Options;
use crate::calculus::{
    About, Change, Checks, Describe, Ending, Field, Inspect, Machine, Member, Object, Part, Place, State,
    Traps, View,
};
use crate::debugger::Debugger;
use crate::syntax::{Name, Span, has_errors};
use crate::text::{Block, Text};

/// A value with its object, or how else an expression ended.
type Peeked = Result<(Value, Option<Object<Value>>), Ending>;

/// Where a run comes from, and where the user has steered it.
pub struct Provenance {
    /// Whether its main expression is that of the loaded files, and not one from the prompt.
    pub is_of_files: bool,
    /// The whole text that has its main expression.
    pub text: Option<Span>,
    /// The steps at which the user chose the redex, each with its index.
    pub picks: Vec<(u64, usize)>,
}

pub trait Queries {
    fn about(&self) -> &'static About;
    fn options(&self) -> Options;

    /// Whether the latest run is paused. `None` if there is none.
    fn is_paused(&self) -> Option<bool>;
    /// A number that changes whenever there is another run, or the run is sent another way.
    fn course(&self) -> Option<u64>;
    /// That of the latest run.
    fn provenance(&self) -> Option<Provenance>;

    fn has_loaded(&self, path: &Path) -> bool;

    fn scene(&self) -> Box<dyn Scene + '_>;
    /// What the run has printed since this was last asked, or since the step that it has gone back to.
    fn fresh_output(&mut self) -> String;
    /// The chosen call, counted from the innermost.
    fn frame(&self) -> usize;
    /// Evaluates an expression in that call, for up to a million steps. `None` if it does not check there.
    fn peek(&mut self, text: &str) -> Option<Peeked>;
    /// Some of what differs in the heap from when this was last asked.
    fn touched(&mut self) -> Vec<Part>;
    /// What the last step changed in the heap, or after the end, what the run changed at `addresses`.
    fn changed(&mut self, addresses: Range<usize>) -> FxHashSet<Part>;
    /// The first `most` redexes with their rules, if the language has a choice.
    fn redexes(&self, most: usize) -> Option<Vec<(&'static str, Text)>>;
    fn skipped(&self) -> &[&'static str];
    fn breakpoints(&self) -> Vec<Marker>;

    /// All that is predeclared or live, in order, each with the name that it stands under.
    fn outline(&self) -> Vec<(Name, Option<Name>)>;
    fn pending(&self) -> Vec<(Name, Wait)>;
    fn wait(&self, name: Name) -> Option<Wait>;
    /// The text of a live declaration, or else of a pending one.
    fn text_of(&self, name: Name) -> Result<Span, Refusal>;
    /// That of a declaration, with the comments that go with it.
    fn commented(&self, text: &Span) -> String;
    /// `None` if it is not live or predeclared.
    fn describe(&self, name: Name) -> Option<Vec<Block>>;
    fn members(&self, class: Name) -> Vec<Member>;
    /// The static type of an expression at the redex, if that is a class.
    fn class_of(&mut self, text: &str) -> Option<Name>;
}

impl<L: Describe> Queries for Core<L> {
    fn about(&self) -> &'static About {
        L::ABOUT
    }

    fn options(&self) -> Options {
        self.live.options
    }

    fn is_paused(&self) -> Option<bool> {
        self.debugger.run.as_ref().map(|_| self.debugger.is_paused())
    }

    fn course(&self) -> Option<u64> {
        self.debugger.run.as_ref().map(|run| run.course())
    }

    fn provenance(&self) -> Option<Provenance> {
        let picks = self.debugger.run.as_ref()?.picks().into();
        Some(Provenance { is_of_files: !self.rerun_of.is_empty(), text: self.main_text(), picks })
    }

    fn has_loaded(&self, path: &Path) -> bool {
        self.loaded_as(path).is_some()
    }

    fn scene(&self) -> Box<dyn Scene + '_> {
        Box::new(self.seen())
    }

    fn fresh_output(&mut self) -> String {
        let Debugger { machine, run: Some(run), .. } = &mut self.debugger else { return String::new() };
        let fresh = machine.output().get(run.printed..).unwrap_or_default();
        run.printed += fresh.len();
        String::from_utf8_lossy(fresh).into()
    }

    fn frame(&self) -> usize {
        self.debugger.frame
    }

    fn peek(&mut self, text: &str) -> Option<Peeked> {
        let main = self.read(text).ok()?.mains.pop().map(|main| self.with_result(main))?;
        let Debugger { machine, frame, .. } = &mut self.debugger;
        let checked = Some(machine.check(&main, Place::Frame(*frame)))
            .filter(|checked| !has_errors(&checked.diagnostics()))?;
        machine.arm(&[]);
        let run = machine.begin_scratch(&checked)?;
        let seen = drive::to_end(machine, Some(1_000_000), &mut Unwatched).map(|ending| {
            let Ending::Value = ending else { return Err(ending) };
            let value = self.seen().result();
            Ok((value.clone(), value.address.and_then(|address| self.seen().object(address))))
        });
        self.debugger.machine.end_scratch(run);
        seen
    }

    fn touched(&mut self) -> Vec<Part> {
        self.debugger.machine.touched(200)
    }

    fn changed(&mut self, addresses: Range<usize>) -> FxHashSet<Part> {
        if self.debugger.is_paused() {
            let part = |change| match change {
                Change::Allocated(address, _) => Some((address, None)),
                Change::Field { address, field, .. } => Some((address, Some((field.name, field.owner)))),
                Change::Variable { .. } | Change::Static { .. } | Change::Printed(_) => None,
            };
            return self.debugger.changes(0).into_iter().filter_map(part).collect();
        }
        let view = View::<L> { program: &self.live.program, screen: self.screen, explicit: false };
        let contents = |machine: &mut L::Machine| {
            let mut parts = FxHashMap::<Part, Text>::default();
            for (address, object) in
                addresses.clone().filter_map(|address| Some((address, machine.object(address)?)))
            {
                parts.insert((address, None), Text::default());
                let value = |field: &Field<L::Term>| {
                    ((address, Some((field.name, field.owner))), view.brief(&field.value, 60))
                };
                parts.extend(object.fields.iter().map(value));
            }
            parts
        };
        let (before, now) = (self.debugger.before_run(contents), contents(&mut self.debugger.machine));
        let is_changed =
            |(part, value): &(Part, Text)| before.get(part).map_or(part.1.is_none(), |old| old != value);
        now.into_iter().filter(is_changed).map(|(part, _)| part).collect()
    }

    fn redexes(&self, most: usize) -> Option<Vec<(&'static str, Text)>> {
        let redexes = self.debugger.machine.redexes(most)?;
        Some(redexes.iter().map(|(rule, redex)| (*rule, self.view().brief(redex, 150))).collect())
    }

    fn skipped(&self) -> &[&'static str] {
        &self.debugger.skipped
    }

    fn breakpoints(&self) -> Vec<Marker> {
        self.debugger.breakpoints.all.iter().map(marker).collect()
    }

    fn outline(&self) -> Vec<(Name, Option<Name>)> {
        let mut outline = L::outline(&self.live.program);
        outline.sort_by_cached_key(|(name, _)| (self.live.entry(*name).map(|entry| entry.order), *name));
        outline
    }

    fn pending(&self) -> Vec<(Name, Wait)> {
        self.live.pending().into_iter().map(|(entry, wait)| (entry.name, wait)).collect()
    }

    fn wait(&self, name: Name) -> Option<Wait> {
        self.live.wait(name)
    }

    fn text_of(&self, name: Name) -> Result<Span, Refusal> {
        let entry =
            self.live.entry(name).cloned().or_else(|| self.live.waiting(name).map(|(entry, _)| entry));
        let lacking =
            if L::declares(&self.live.program, name) { Refusal::Predeclared } else { Refusal::Undeclared };
        entry.map(|entry| entry.span().written()).ok_or(lacking(name))
    }

    fn commented(&self, text: &Span) -> String {
        Comments::default().with::<L>(text)
    }

    fn describe(&self, name: Name) -> Option<Vec<Block>> {
        L::declares(&self.live.program, name).then(|| L::describe(&self.view(), name))
    }

    fn members(&self, class: Name) -> Vec<Member> {
        L::members(&self.live.program, class)
    }

    fn class_of(&mut self, text: &str) -> Option<Name> {
        let main = self.read(text).ok()?.mains.pop()?;
        self.debugger.machine.check(&main, Place::Frame(self.debugger.frame)).class
    }
}
