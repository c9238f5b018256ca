//! Making up an exercise: a random expression is changed, a part at a time, for as long as it comes closer to the wish.
//! Only the expression is read anew for each try, since reading is what takes the time.

mod forms;
mod work;

use std::ops::RangeInclusive;
use std::rc::Rc;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::Theorems;
use crate::calculus::options::Options;
use crate::calculus::{Declaration, Judgement};
use crate::syntax::scan::is_name_char;
use crate::syntax::{Name, Origin, Source, has_errors};
use forms::Grower;
pub use forms::{Form, Forms, RARE};
use work::Work;

/// The search counts bytes and steps, and no time, so that a seed always gives the same. This is a few seconds.
const EFFORT: u64 = 1_500_000;
/// After so many tries that come no closer, the search starts afresh.
const PATIENCE: u32 = 250;
/// The tries that go into making an exercise better. With many more, all would end up the same.
const POLISH: u32 = 500;

/// What a student is to write.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Reduction,
    Derivation(Judgement),
    /// The typing derivation of an ill-typed term, as far as the premise that fails.
    Fault,
}

impl Goal {
    pub fn judgement(self) -> Option<Judgement> {
        match self {
            Self::Reduction => None,
            Self::Derivation(judgement) => Some(judgement),
            Self::Fault => Some(Judgement::Type),
        }
    }
}

#[derive(Clone)]
pub struct Wish<'a> {
    pub goal: Goal,
    /// Those that the answer is to use.
    pub rules: &'a [&'static str],
    /// The steps of the answer, or its judgements.
    pub sizes: RangeInclusive<u64>,
    /// What the expression is to use. `None` has them made up too.
    pub declarations: Option<&'a str>,
    pub options: Options,
}

impl Wish<'_> {
    /// The size that is best: the middle one, unless that is far above the least.
    fn aim(&self) -> u64 {
        let (least, most) = (*self.sizes.start(), *self.sizes.end());
        (least + (most - least).div_ceil(2)).min(least.saturating_mul(2).max(8))
    }
}

pub struct Exercise {
    /// The expression, after the declarations that it needs.
    pub program: String,
    pub size: u64,
}

/// `None` if the search finds none.
pub fn exercise<L: Theorems>(wish: &Wish, seed: u64) -> Option<Exercise> {
    let wish =
        &Wish { options: Options { unchecked: wish.goal == Goal::Fault, ..wish.options }, ..wish.clone() };
    let (mut rng, mut spent) = (Rng::with_seed(seed), 0);
    while spent < EFFORT {
        let text = wish
            .declarations
            .map_or_else(|| L::declarations(wish.rules, &mut rng, wish.options), String::from);
        spent += 100 + text.len() as u64;
        let table = Table::<L>::new(text, wish)?;
        let found = table.search(wish, &mut rng, &mut spent).and_then(|found| table.finished(&found, wish));
        if found.is_some() {
            return found;
        }
    }
    None
}

/// The declarations that an expression is made up over.
struct Table<L: Theorems> {
    text: String,
    declarations: Vec<Rc<L::Declaration>>,
    program: L::Program,
}

impl<L: Theorems> Table<L> {
    fn new(text: String, wish: &Wish) -> Option<Self> {
        let spells_out = wish.options.strict && wish.declarations.is_none();
        let source = Source::new(
            "exercise",
            Origin::File,
            &if spells_out { L::spelt_out(&text) } else { text.clone() },
        );
        let declarations = L::read(&source, &wish.options).ok()?.declarations;
        let (program, faults) = L::link(&L::empty(wish.options), &[], &declarations);
        let is_sound = if wish.declarations.is_some() { !has_errors(&faults) } else { faults.is_empty() };
        is_sound.then_some(Self { text, declarations, program })
    }

    /// An expression that meets the wish.
    fn search(&self, wish: &Wish, rng: &mut Rng, spent: &mut u64) -> Option<String> {
        let forms = L::forms(&self.program, wish.rules, wish.options);
        let grower = Grower::new(&forms, rng);
        let (mut best, mut least) = (None, (u64::MAX, i64::MAX));
        let mut tries = PATIENCE;
        while tries > 0 && *spent < EFFORT {
            tries -= 1;
            let tree = match best.as_ref().filter(|_| rng.u8(..8) > 0) {
                Some(best) => grower.changed(best, wish.goal == Goal::Fault && rng.u8(..4) == 0, rng),
                None => grower.tree(rng),
            };
            let Some((text, tree)) = tree.map(|tree| (tree.text(), tree)) else { continue };
            let Some((work, _)) = Work::of::<L>(&self.program, &text, wish, spent) else { continue };
            let (distance, dullness) = self.cost(&text, &work, wish);
            let cost = (distance, dullness + grower.dullness(&tree, wish.aim()));
            if cost.0 < least.0 {
                tries = if cost.0 == 0 { POLISH } else { PATIENCE };
            }
            // While it is still looking, a change for the duller may be the way to a rule.
            if cost <= least || (cost.0 == least.0 && cost.0 > 0 && cost.1 <= least.1 + 8 && rng.bool()) {
                (best, least) = (Some(tree), cost);
            }
        }
        best.filter(|_| least.0 == 0).map(|tree| tree.text())
    }

    /// How far it is from the wish, and how dull it is to work out.
    fn cost(&self, expression: &str, work: &Work, wish: &Wish) -> (u64, i64) {
        let (least, most) = (*wish.sizes.start(), *wish.sizes.end());
        let missing = wish.rules.iter().filter(|rule| !work.rules.contains(*rule)).count() as u64;
        let is_aloof = self.needed(expression).is_empty();
        let distance = work.size.abs_diff(work.size.clamp(least, most))
            + 8 * (missing + work.flaws + u64::from(is_aloof && wish.declarations.is_some()));
        let dullness = work.blemishes + 4 * work.size.abs_diff(wish.aim()) + 10 * u64::from(is_aloof);
        (distance, dullness as i64 - work.rules.len() as i64)
    }

    /// The declarations that `expression` names, those that they name, and so on.
    fn needed(&self, expression: &str) -> Vec<&L::Declaration> {
        let words: FxHashSet<&str> = expression.split(|c| !is_name_char(c)).collect();
        let names = self.declarations.iter().map(|declaration| declaration.name().name);
        let mut waiting: Vec<Name> = names.filter(|name| words.contains(name.as_str())).collect();
        let mut needed = FxHashSet::default();
        while let Some(name) = waiting.pop() {
            let declaration = self.declarations.iter().find(|declaration| declaration.name().name == name);
            waiting.extend(
                declaration.filter(|_| needed.insert(name)).into_iter().flat_map(|own| own.mentions()),
            );
        }
        self.declarations.iter().map(|own| &**own).filter(|own| needed.contains(&own.name().name)).collect()
    }

    /// Without the made-up members that make no difference to the answer.
    fn finished(mut self, expression: &str, wish: &Wish) -> Option<Exercise> {
        let work = |table: &Self, expression: &str| Work::of::<L>(&table.program, expression, wish, &mut 0);
        let (whole, mut printed) = work(&self, expression)?;
        let members = self.text.lines().enumerate().filter(|(_, line)| line.starts_with(' '));
        let members: Vec<_> =
            members.map(|(index, _)| index).filter(|_| wish.declarations.is_none()).collect();
        for index in members.into_iter().rev() {
            let mut lines: Vec<_> = self.text.lines().collect();
            lines.remove(index);
            if let Some(smaller) = Self::new(lines.join("\n"), wish)
                && let Some((_, text)) = work(&smaller, expression).filter(|(work, _)| *work == whole)
            {
                (self, printed) = (smaller, text);
            }
        }
        work(&self, &printed).filter(|(again, _)| *again == whole)?;
        let declarations =
            self.needed(&printed).into_iter().map(|own| own.span().text().replace("{\n}", "{}"));
        let declarations: String = declarations.map(|text| text + L::AFTER_DECLARATION + "\n").collect();
        let program = format!("{declarations}\n{printed}\n").trim_start().into();
        Some(Exercise { program, size: whole.size })
    }
}
