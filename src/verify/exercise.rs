//! Small programs whose runs use given rules: a random one that has them, shrunk for as long as it keeps them.

use std::cell::Cell;
use std::ops::RangeInclusive;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::shrink::shrink;
use super::{Subject, Theorems};
use crate::calculus::options::Options;
use crate::calculus::{Ending, Engine};
use crate::syntax::scan::{Lexeme, lexemes};

/// The search counts the bytes that it reads and the steps that it takes, and no time, so that a seed always gives the
/// same. This is a few seconds.
const EFFORT: u64 = 5_000_000;
/// How many are made, to choose the most readable from.
const CHOICES: usize = 6;

/// A well-typed program whose run uses `rules`, and ends within `steps`.
pub fn exercise<L: Theorems>(
    rules: &[&str],
    steps: RangeInclusive<u64>,
    seed: u64,
    options: Options,
) -> Option<String> {
    let (mut rng, spent, mut found) = (Rng::with_seed(seed), Cell::new(0), Vec::new());
    let printed = |text: &str| if options.strict { L::spelt_out(text) } else { text.into() };
    // The number of its steps and of the rules that they go by, if it has all the rules and at most `most`.
    let length = |text: &str, most: u64| {
        spent.set(spent.get() + 100 + text.len() as u64);
        let (mut machine, mut missing) =
            (Subject::<L>::new(&printed(text), options).ok()?.machine(), rules.to_vec());
        let mut used = FxHashSet::default();
        while let Some(rule) = machine.next().ok().filter(|_| machine.steps() < most) {
            let context = if missing.is_empty() { Vec::new() } else { machine.context() };
            used.insert(rule);
            missing.retain(|wanted| *wanted != rule && !context.contains(wanted));
            spent.set(spent.get() + 1 + context.len() as u64 / 8);
            machine.advance(1);
        }
        (missing.is_empty() && matches!(machine.next(), Err(Ending::Value | Ending::Exception(_))))
            .then(|| (machine.steps(), used.len() as u64))
    };
    while spent.get() < EFFORT && found.len() < CHOICES {
        let (text, least) = (unbroken(&L::generate_for(rules, &mut rng, options)), rng.u64(steps.clone()));
        let Some((mut now, mut variety)) = length(&text, steps.end().saturating_add(200).min(EFFORT))
            .filter(|(now, _)| now >= steps.start())
        else {
            continue;
        };
        let keeps = |text: &str| {
            let new = (spent.get() < 2 * EFFORT).then(|| length(text, now.max(*steps.end()))).flatten();
            // Without a mind to variety, the steps would end up as padding.
            new.filter(|new| new.0 >= least.min(now) && new.1 >= variety.min(least * 3 / 4))
                .map(|new| (now, variety) = new)
                .is_some()
        };
        let small = shrink::<L>(text, keeps);
        found.extend(steps.contains(&now).then_some(small));
    }
    // The shortest way to add a step is to repeat a sign.
    let stutters = |text: &str| {
        ["- -", "-(-", "!!", "! !", "!(!"].iter().map(|signs| text.matches(signs).count()).sum::<usize>()
    };
    found.into_iter().min_by_key(|text| text.len() + 50 * stutters(text)).map(|text| renamed(&printed(&text)))
}

/// With each member on one line.
fn unbroken(text: &str) -> String {
    text.replace("\n    .", ".").replace("=\n  ", "= ").replace("\n  else", " else")
}

/// With letters for the names that were numbered, as far as there are enough.
fn renamed(text: &str) -> String {
    let (mut names, mut renamed) = (FxHashMap::<&str, String>::default(), String::new());
    let words: Vec<_> = lexemes(text, &[]).map(|(lexeme, range)| (lexeme, &text[range])).collect();
    for &(lexeme, word) in &words {
        if lexeme == Lexeme::Word && word.contains(|c: char| c.is_ascii_digit()) && !names.contains_key(word)
        {
            let letters = match word.as_bytes()[0] {
                b'f' => "fghijkl",
                b'm' => "mnpqr",
                b'A'..=b'Z' => "ABCDEFG",
                _ => "xyzuvw",
            };
            let is_free = |new: &String| {
                names.values().all(|other| other != new) && words.iter().all(|(_, other)| other != new)
            };
            names
                .insert(word, letters.chars().map(String::from).find(is_free).unwrap_or_else(|| word.into()));
        }
        renamed += names.get(word).map_or(word, String::as_str);
    }
    renamed
}
