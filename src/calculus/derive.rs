//! Whole derivations, for `jstep derive` and `:derive`.

use std::rc::Rc;

use super::Question;
use super::options::limit;
use super::{Checked, Derives, Ending, Engine, Inspect, Language, Recorder, View, choice};
use crate::syntax::Diagnostic;
use crate::syntax::Source;
use crate::text::Derivation;

choice!(#[derive(Default)] Judgement {
    #[default] Type "type" "That the term has its type",
    Step "step" "The next small step",
    Big "big" "Jinja's big step, to the result",
});

/// Unless `--max-steps` is given.
pub const MOST_NODES: u64 = 10_000;

pub struct Derived {
    pub derivation: Derivation,
    /// Why the derivation is not whole, if it is not: a premise that fails, or a limit.
    pub ending: Option<Ending>,
}

fn most_nodes(max_nodes: Option<u64>) -> usize {
    usize::try_from(max_nodes.unwrap_or(MOST_NODES)).unwrap_or(usize::MAX).max(1)
}

pub fn too_many_nodes(most: usize) -> Diagnostic {
    limit(most, ("node", " in a derivation"), "max-steps")
        .help("raise the limit with `--max-steps N` (at the prompt, `:set max-steps N`)")
}

impl<L: Language> View<'_, L> {
    /// The derivation of what `source` asks, which is stuck if that does not hold.
    pub fn ask(
        &self,
        machine: &mut L::Machine,
        source: &Rc<Source>,
        frame: usize,
        max_nodes: Option<u64>,
    ) -> Result<Derived, Diagnostic> {
        let (question, most) = (Question::new(source), most_nodes(max_nodes));
        let mut recorder = Recorder::of_tree(View { ..*self }, most);
        let fault = machine.ask(&question, frame, &mut recorder)?.map(Ending::Stuck);
        let ending = fault.or_else(|| recorder.is_cut().then(|| Ending::Limit(too_many_nodes(most))));
        Ok(Derived {
            derivation: recorder.derivation().ok_or_else(|| question.unknown(L::ABOUT.judgements))?,
            ending,
        })
    }

    /// The derivation for the machine's present term, or for the static type of `main`. It has at most `max_nodes`.
    pub fn derive(
        &self,
        machine: &mut L::Machine,
        judgement: Judgement,
        main: Option<&Checked<L>>,
        max_nodes: Option<u64>,
    ) -> Result<Derived, Diagnostic> {
        let most = most_nodes(max_nodes);
        let too_large = || too_many_nodes(most);
        // Each call is at least one node, and reading them all back would only be slow.
        let is_deep = machine.depth() > most;
        let mut recorder = Recorder::of_tree(View { ..*self }, most);
        let (derivation, ending) = match judgement {
            Judgement::Step => {
                let levels = (most / 2).max(1);
                let wide = View {
                    screen: crate::text::Screen { width: self.screen.width * 2 + 24, ..self.screen },
                    ..*self
                };
                let cut = (machine.context().len() >= levels).then(|| Ending::Limit(too_large()));
                (machine.why(&wide, levels, levels), machine.next().err().or(cut))
            }
            _ if is_deep && main.is_none() => return Err(too_large()),
            Judgement::Type => {
                let untyped = machine.derive_type(main, &mut recorder).err().map(Ending::Stuck);
                let ending = recorder.is_cut().then(|| Ending::Limit(too_large())).or(untyped);
                (recorder.derivation(), ending)
            }
            Judgement::Big => {
                let none = || {
                    Diagnostic::usage(format!("{} has no big-step semantics", L::ABOUT.title))
                        .help("derive `type` or `step`")
                };
                let ending = machine.derive_big_step(&mut recorder).ok_or_else(none)?;
                let ending = if recorder.is_cut() { Ending::Limit(too_large()) } else { ending };
                (
                    recorder.derivation(),
                    Some(ending).filter(|ending| {
                        matches!(ending, Ending::Stuck(_) | Ending::Limit(_) | Ending::Waiting)
                    }),
                )
            }
        };
        match (derivation, ending) {
            (Some(derivation), ending) => Ok(Derived { derivation, ending }),
            (None, Some(Ending::Stuck(fault) | Ending::Limit(fault))) => Err(fault),
            (None, Some(Ending::Waiting)) => Err(super::world::waiting()),
            (None, _) => Err(Diagnostic::usage("the term is final, so it has no step to derive")
                .help("derive an earlier step")),
        }
    }
}
