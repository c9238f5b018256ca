//! The live program. It is always well-formed: a declaration that cannot join it yet waits beside it.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::prelude;
use super::sleepers::Sleepers;
use crate::calculus::options::Options;
use crate::calculus::{Declaration, Describe, Language};
use crate::syntax::{Diagnostic, Name, Origin, Span, has_errors};

type Names = FxHashSet<Name>;

pub struct Entry<L: Language> {
    pub declaration: Rc<L::Declaration>,
    pub name: Name,
    mentions: Vec<Name>,
    /// Entries are listed and saved in the order in which their names were first declared.
    pub order: usize,
}

impl<L: Language> Entry<L> {
    pub fn span(&self) -> &Span {
        self.declaration.span()
    }

    pub fn is_prelude(&self) -> bool {
        self.span().source.origin == Origin::Prelude
    }
}

/// Why a declaration is pending.
#[derive(Clone)]
pub struct Wait {
    /// The declarations that it needs, or that it would break.
    pub names: Vec<Name>,
    pub breaks: bool,
    /// The errors that there would be if it took effect now.
    pub errors: Vec<Diagnostic>,
}

pub struct Live<L: Language> {
    pub program: L::Program,
    pub options: Options,
    entries: rpds::HashTrieMap<Name, Rc<Entry<L>>>,
    /// Every name that a live declaration has ever mentioned. A new name seldom is one, and then has no dependents.
    mentioned: rpds::HashTrieSet<Name>,
    /// The pending declarations that are tried again at every change.
    awake: Vec<(Rc<Entry<L>>, Wait)>,
    asleep: Sleepers<(Rc<Entry<L>>, Wait)>,
    declared: usize,
}

impl<L: Language> Clone for Live<L> {
    fn clone(&self) -> Self {
        let Self { program, entries, mentioned, awake, asleep, .. } = self;
        let (entries, mentioned) = (entries.clone(), mentioned.clone());
        Self {
            program: program.clone(),
            entries,
            mentioned,
            awake: awake.clone(),
            asleep: asleep.clone(),
            ..*self
        }
    }
}

/// The live program as it would be after a change. Nothing has happened until it is taken over.
pub struct Revision<L: Language> {
    pub live: Live<L>,
    /// The declarations that take effect.
    pub accepted: Vec<Name>,
    /// The live names that are linked anew, or go.
    pub replaced: Vec<Name>,
    /// Warnings, and the errors of declarations that were pending and are now rejected.
    pub diagnostics: Vec<Diagnostic>,
    pub rejected: Vec<Name>,
}

/// One attempt to link some candidates.
struct Trial<L: Language> {
    program: L::Program,
    /// The live names that were taken out, and those of them that stay out.
    replaced: Vec<Name>,
    gone: Names,
    /// By the declaration that they lie in.
    faults: BTreeMap<Option<Name>, Vec<Diagnostic>>,
}

impl<L: Language> Trial<L> {
    fn errors(&self, name: Name) -> impl Iterator<Item = &Diagnostic> {
        self.faults.get(&Some(name)).into_iter().flatten().filter(|fault| fault.is_error())
    }

    /// Whether `name` has an error that no further declaration could mend.
    fn condemns(&self, name: Name) -> bool {
        self.errors(name).any(|error| error.missing.is_none())
    }
}

impl<L: Describe> Live<L> {
    pub fn new(options: Options, with_prelude: bool) -> Self {
        let empty = Self {
            program: L::empty(options),
            options,
            entries: Default::default(),
            mentioned: Default::default(),
            awake: Vec::new(),
            asleep: Sleepers::default(),
            declared: 0,
        };
        let revision =
            with_prelude.then(|| empty.revise(&prelude::declarations::<L>([]), &[]).ok()).flatten();
        revision.map_or(empty, |revision| revision.live)
    }

    pub fn entry(&self, name: Name) -> Option<&Rc<Entry<L>>> {
        self.entries.get(&name)
    }

    /// The live declarations, in order.
    pub fn entries(&self) -> Vec<Rc<Entry<L>>> {
        let mut entries: Vec<_> = self.entries.values().cloned().collect();
        entries.sort_by_key(|entry| entry.order);
        entries
    }

    /// The pending declarations, in order.
    pub fn pending(&self) -> Vec<(Rc<Entry<L>>, Wait)> {
        let asleep = self.asleep.names().filter_map(|name| self.waiting(name));
        let mut pending: Vec<_> = self.awake.iter().cloned().chain(asleep).collect();
        pending.sort_by_key(|(entry, _)| entry.order);
        pending
    }

    pub fn waiting(&self, name: Name) -> Option<(Rc<Entry<L>>, Wait)> {
        self.awake.iter().find(|(entry, _)| entry.name == name).cloned().or_else(|| {
            let (entry, mut wait) = self.asleep.get(name)?.clone();
            wait.names.retain(|name| self.entry(*name).is_none());
            Some((entry, wait))
        })
    }

    pub fn wait(&self, name: Name) -> Option<Wait> {
        self.waiting(name).map(|(_, wait)| wait)
    }

    /// The same, with all its pending declarations awake but for `names`, which are gone.
    pub fn without_pending(&self, names: &[Name]) -> Self {
        let mut awake = self.pending();
        awake.retain(|(entry, _)| !names.contains(&entry.name));
        Self { awake, asleep: Sleepers::default(), ..self.clone() }
    }

    /// The live declarations that `entries` name, directly or not.
    pub fn needed_by<'a>(&self, entries: impl IntoIterator<Item = &'a Rc<Entry<L>>>) -> Names {
        let first = entries.into_iter().flat_map(|entry| entry.mentions.iter().copied());
        reach(first, |name| self.entry(name).map_or(&[], |entry| &entry.mentions))
    }

    /// `names`, and the live declarations that name them, directly or not.
    pub fn dependents(&self, names: impl IntoIterator<Item = Name>) -> Names {
        let (used, unused): (Vec<_>, Vec<_>) =
            names.into_iter().partition(|name| self.mentioned.contains(name));
        users_of(used, self.entries.values()).into_iter().chain(unused).collect()
    }

    /// The same declarations under other options.
    pub fn under(&self, options: Options) -> Result<Revision<L>, Vec<Diagnostic>> {
        let declarations: Vec<_> = self.entries().iter().map(|entry| entry.declaration.clone()).collect();
        let (program, faults) = L::link(&L::empty(options), &[], &declarations);
        if has_errors(&faults) {
            return Err(faults);
        }
        let relinked = Self { program, options, ..self.without_pending(&[]) };
        let replaced = L::outline(&self.program).into_iter().map(|(name, _)| name).collect();
        Ok(Revision { replaced, ..relinked.revise(&[], &[])? })
    }

    /// As [`Self::revise`], for a program whose files are, or are not, all Java from now on.
    pub fn revise_files(
        &self,
        new: &[Rc<L::Declaration>],
        dropped: &[Name],
        is_all_java: bool,
    ) -> Result<Revision<L>, Vec<Diagnostic>> {
        if is_all_java == self.options.is_all_java {
            return self.revise(new, dropped);
        }
        let Ok(relinked) = self.under(Options { is_all_java, ..self.options }) else {
            // A declaration that needs the present integers is no reason to refuse a file.
            let mut revision = self.revise(new, dropped)?;
            let warning = Diagnostic::usage("integers stay as they are, since a declaration needs them")
                .help("`:set integers java` or `:set integers unbounded` shows which one");
            revision.diagnostics.push(warning.warning_if(true));
            return Ok(revision);
        };
        let mut revision = relinked.live.revise(new, dropped)?;
        if self.options.integers.is_none() {
            revision.replaced.retain(|name| !relinked.replaced.contains(name));
            revision.replaced.extend(relinked.replaced);
        }
        Ok(revision)
    }

    /// The program with `new` and without `dropped`, and with every pending declaration that can take effect then.
    pub fn revise(
        &self,
        new: &[Rc<L::Declaration>],
        dropped: &[Name],
    ) -> Result<Revision<L>, Vec<Diagnostic>> {
        let names = || new.iter().map(|declaration| declaration.name().name);
        if names().chain(dropped.iter().copied()).any(|name| self.asleep.get(name).is_some()) {
            return self.without_pending(&[]).revise(new, dropped);
        }
        let mut live = self.clone();
        loop {
            let mut revision = live.revise_awake(new, dropped)?;
            revision.live.lull();
            // Whoever sleeps on a name that is neither missing nor asleep itself may now take effect with it.
            let Live { asleep, awake, .. } = &revision.live;
            let declared = revision.accepted.iter().copied().chain(awake.iter().map(|(entry, _)| entry.name));
            let alarms: Vec<Name> = declared.filter(|name| asleep.is_awaited(*name)).collect();
            let woken: Vec<_> = alarms.into_iter().flat_map(|name| live.asleep.wake(name)).collect();
            if woken.is_empty() {
                return Ok(revision);
            }
            live.awake.extend(woken);
            live.awake.sort_by_key(|(entry, _)| entry.order);
        }
    }

    /// With many pending declarations, puts to sleep those that lack a name: trying each at each input would take
    /// quadratic time.
    fn lull(&mut self) {
        const MANY: usize = 32;
        if self.awake.len() <= MANY && self.asleep.names().next().is_none() {
            return;
        }
        let mut awake: Names = self.awake.iter().map(|(entry, _)| entry.name).collect();
        // Once each way, since a declaration may wait for one before it or after it.
        for _ in 0..2 {
            self.awake.reverse();
            self.awake.retain(|sleeper @ (entry, wait)| {
                let is_new = |name: &Name| !self.entries.contains_key(name);
                let lacked = wait.names.iter().copied().filter(|name| is_new(name) && !awake.contains(name));
                let lacked: Vec<Name> = lacked.filter(|_| !wait.breaks && is_new(&entry.name)).collect();
                !(self.asleep.lull(entry.name, sleeper.clone(), &lacked) && awake.remove(&entry.name))
            });
        }
    }

    fn revise_awake(
        &self,
        new: &[Rc<L::Declaration>],
        dropped: &[Name],
    ) -> Result<Revision<L>, Vec<Diagnostic>> {
        let entry = |(index, declaration): (usize, &Rc<L::Declaration>)| {
            let name = declaration.name().name;
            let order = self
                .entry(name)
                .filter(|old| !old.is_prelude())
                .map_or(self.declared + index, |old| old.order);
            Rc::new(Entry { declaration: declaration.clone(), name, mentions: declaration.mentions(), order })
        };
        let new: Vec<_> = new.iter().enumerate().map(entry).collect();
        let given: Names = new.iter().map(|entry| entry.name).chain(dropped.iter().copied()).collect();
        let old = self.awake.iter().filter(|(entry, _)| !given.contains(&entry.name));
        let candidates = old.clone().map(|(entry, _)| entry.clone()).chain(new.iter().cloned()).collect();
        let revision = self.settle(candidates, Vec::new(), &new, dropped).or_else(|errors| {
            // What is new may be meant for a live declaration, not for the one that waits to replace it.
            let (held, free): (Vec<_>, Vec<_>) =
                old.cloned().partition(|(entry, _)| self.entry(entry.name).is_some());
            let candidates = free.into_iter().map(|(entry, _)| entry).chain(new.iter().cloned()).collect();
            (!held.is_empty())
                .then(|| self.settle(candidates, held, &new, dropped).ok())
                .flatten()
                .ok_or(errors)
        })?;
        Ok(Revision { live: Self { declared: self.declared + new.len(), ..revision.live }, ..revision })
    }

    /// Holds back candidates until the others link.
    fn settle(
        &self,
        mut candidates: Vec<Rc<Entry<L>>>,
        mut pending: Vec<(Rc<Entry<L>>, Wait)>,
        new: &[Rc<Entry<L>>],
        dropped: &[Name],
    ) -> Result<Revision<L>, Vec<Diagnostic>> {
        let mut trial = self.trial(&candidates, dropped);
        if trial.faults.get(&None).is_some_and(|unowned| has_errors(unowned))
            || new.iter().any(|entry| trial.condemns(entry.name))
        {
            let names: Names = new.iter().map(|entry| entry.name).collect();
            let faults =
                trial.faults.into_iter().filter(|(name, _)| name.is_none_or(|name| names.contains(&name)));
            return Err(faults.flat_map(|(_, faults)| faults).collect());
        }
        let rejected: Vec<Name> =
            candidates.extract_if(.., |entry| trial.condemns(entry.name)).map(|entry| entry.name).collect();
        let mut diagnostics: Vec<_> = rejected.iter().flat_map(|name| trial.errors(*name)).cloned().collect();
        if !rejected.is_empty() {
            trial = self.trial(&candidates, dropped);
        }

        while trial.faults.values().any(|faults| has_errors(faults)) {
            let mut waits = self.waits(&candidates, &pending, &trial);
            if waits.is_empty() {
                // Only what was dropped can be to blame.
                return Err(trial.faults.into_values().flatten().collect());
            }
            candidates.retain(|entry| {
                waits.remove(&entry.name).map(|wait| pending.push((entry.clone(), wait))).is_none()
            });
            trial = self.trial(&candidates, dropped);
        }

        let (mut entries, mut mentioned) = (self.entries.clone(), self.mentioned.clone());
        for name in &trial.gone {
            entries.remove_mut(name);
        }
        for entry in &candidates {
            entries.insert_mut(entry.name, entry.clone());
            entry.mentions.iter().for_each(|name| mentioned.insert_mut(*name));
            diagnostics.extend(trial.faults.remove(&Some(entry.name)).unwrap_or_default());
        }
        pending.sort_by_key(|(entry, _)| entry.order);
        let accepted = candidates.iter().map(|entry| entry.name).collect();
        let live = Self {
            program: trial.program,
            entries,
            mentioned,
            awake: pending,
            asleep: self.asleep.clone(),
            ..*self
        };
        Ok(Revision { live, accepted, replaced: trial.replaced, diagnostics, rejected })
    }

    fn trial(&self, candidates: &[Rc<Entry<L>>], dropped: &[Name]) -> Trial<L> {
        let named = candidates.iter().map(|entry| entry.name).chain(dropped.iter().copied());
        let affected = self.dependents(named.clone());
        let mut gone: Names = named.filter(|name| self.entry(*name).is_some()).collect();
        let mut relinked: Vec<_> = affected.iter().filter_map(|name| self.entry(*name)).collect();
        relinked.sort_by_key(|entry| entry.order);
        let replaced: Vec<Name> = relinked.iter().map(|entry| entry.name).collect();
        // The prelude gives way to the user.
        gone.extend(relinked.iter().filter(|entry| entry.is_prelude()).map(|entry| entry.name));
        let added: Vec<_> = candidates
            .iter()
            .chain(relinked.into_iter().filter(|entry| !gone.contains(&entry.name)))
            .collect();

        let declarations: Vec<_> = added.iter().map(|entry| entry.declaration.clone()).collect();
        let (program, all_faults) = L::link(&self.program, &replaced, &declarations);
        let start = |span: &Span| (Rc::as_ptr(&span.source), span.range().start);
        let by_place: BTreeMap<_, _> = added.iter().map(|entry| (start(entry.span()), entry)).collect();
        let owner = |span: &Span| {
            by_place.range(..=start(span)).next_back().filter(|(_, entry)| entry.span().contains(span))
        };
        let mut faults = BTreeMap::<_, Vec<_>>::new();
        for fault in all_faults {
            faults
                .entry(fault.span.as_ref().and_then(owner).map(|(_, entry)| entry.name))
                .or_default()
                .push(fault);
        }
        Trial { program, replaced, gone, faults }
    }

    /// The candidates that are to blame for the errors of `trial`, or that need one that is.
    fn waits(
        &self,
        candidates: &[Rc<Entry<L>>],
        held: &[(Rc<Entry<L>>, Wait)],
        trial: &Trial<L>,
    ) -> FxHashMap<Name, Wait> {
        let is_faulty = |entry: &&Rc<Entry<L>>| trial.errors(entry.name).next().is_some();
        let errors = |names: &[Name]| names.iter().flat_map(|name| trial.errors(*name)).cloned().collect();
        let faulty: Vec<Name> = candidates.iter().filter(is_faulty).map(|entry| entry.name).collect();
        if faulty.is_empty() {
            let broken: Vec<_> =
                trial.replaced.iter().filter_map(|name| self.entry(*name)).filter(is_faulty).collect();
            let (needed, names) = (
                self.needed_by(broken.iter().copied()),
                broken.iter().map(|entry| entry.name).collect::<Vec<_>>(),
            );
            let wait = Wait { errors: errors(&names), names, breaks: true };
            let is_to_blame = |name: Name| self.entry(name).is_some() && needed.contains(&name);
            return candidates
                .iter()
                .filter(|entry| is_to_blame(entry.name))
                .map(|entry| (entry.name, wait.clone()))
                .collect();
        }

        // Without the faulty ones, those that name them would be faulty in the next trial.
        let unborn = faulty.iter().copied().filter(|name| self.entry(*name).is_none());
        let mut blocked =
            users_of(unborn, candidates.iter().filter(|entry| self.entry(entry.name).is_none()));
        blocked.extend(faulty);
        let waiting: Names =
            blocked.iter().copied().chain(held.iter().map(|(entry, _)| entry.name)).collect();
        let wait = |entry: &Rc<Entry<L>>| {
            let mut names: Vec<Name> = trial.errors(entry.name).filter_map(|error| error.missing).collect();
            if names.is_empty() {
                let reached = self.needed_by([entry]).into_iter();
                names.extend(reached.filter(|name| *name != entry.name && waiting.contains(name)));
            }
            names.sort();
            names.dedup();
            (entry.name, Wait { names, breaks: false, errors: errors(&[entry.name]) })
        };
        candidates.iter().filter(|entry| blocked.contains(&entry.name)).map(wait).collect()
    }
}

/// `names`, and those of `entries` that name them, directly or through each other.
fn users_of<'a, L: Language>(
    names: impl IntoIterator<Item = Name>,
    entries: impl Iterator<Item = &'a Rc<Entry<L>>>,
) -> Names {
    let mut names = names.into_iter().peekable();
    let mut users = FxHashMap::<Name, Vec<Name>>::default();
    if names.peek().is_some() {
        entries.for_each(|entry| {
            entry.mentions.iter().for_each(|name| users.entry(*name).or_default().push(entry.name))
        });
    }
    reach(names, |name| users.get(&name).map_or(&[], Vec::as_slice))
}

fn reach<'a>(first: impl Iterator<Item = Name>, next: impl Fn(Name) -> &'a [Name]) -> Names {
    let (mut reached, mut work) = (Names::default(), first.collect::<Vec<_>>());
    while let Some(name) = work.pop() {
        if reached.insert(name) {
            work.extend(next(name));
        }
    }
    reached
}
