//! Testing random programs, until one breaks a theorem.

use std::num::NonZero;

use fastrand::Rng;
use serde::Serialize;

use super::{Subject, Tally, Theorems, Trial, Violation, shrink};
use crate::calculus::drive::Unwatched;
use crate::calculus::options::Options;

const MOST_STEPS: u64 = 200;
const MOST_BYTES: usize = 4000;
/// The programs for each thread between two reports of progress.
const BATCH: u64 = 25;
/// A counterexample this short ends the search. Otherwise it goes on for a few more, and keeps the shortest.
const SHORT: usize = 300;
const MOST_COUNTEREXAMPLES: usize = 6;

#[derive(Serialize)]
pub struct Counterexample {
    #[serde(flatten)]
    pub violation: Violation,
    #[serde(rename = "counterexample")]
    pub program: String,
}

/// What the program `text` came to, or why the checker refuses it.
fn test<L: Theorems>(text: &str, options: Options) -> Result<(Tally, Option<Violation>), String> {
    let mut unwatched = Unwatched;
    let mut trial =
        Trial::new(options.max_steps.unwrap_or(MOST_STEPS), (MOST_BYTES, usize::MAX), &mut unwatched);
    let violation = L::test(&Subject::new(text, Options { max_steps: None, ..options })?, &mut trial).err();
    Ok((trial.tally, violation))
}

/// The `index`th program of `seed`, with its options.
fn program<L: Theorems>(seed: u64, index: u64, mut options: Options) -> (String, Options) {
    let mut rng = Rng::with_seed(Rng::with_seed(seed).u64(..) ^ index);
    // Only a small heap brings the rules for running out of memory into play.
    if L::MAY_RUN_OUT_OF_MEMORY && options.relaxed.is_none() && rng.u8(..8) == 0 {
        options.max_heap = options.max_heap.or(Some(rng.usize(..8)));
    }
    (L::generate(&mut rng, options), options)
}

/// Tests up to `programs` programs. The result depends on `seed` alone, not on the number of threads.
pub fn search<L: Theorems>(
    seed: u64,
    programs: u64,
    options: Options,
    mut report: impl FnMut(&Tally),
) -> (Tally, Option<Counterexample>) {
    let threads = std::thread::available_parallelism().map_or(1, NonZero::get) as u64;
    let attempt = |index| {
        let (text, options) = program::<L>(seed, index, options);
        // Without a typing rule, the checker refuses some of what the generator writes.
        let refused = |cause| Violation {
            property: "the generator writes well-formed programs",
            cause,
            step: 0,
            term: String::new(),
        };
        test::<L>(&text, options)
            .unwrap_or_else(|error| (Tally::default(), options.relaxed.is_none().then(|| refused(error))))
    };
    let (mut tally, mut found) = (Tally::default(), Vec::<Counterexample>::new());
    'search: for first in (0..programs).step_by((threads * BATCH) as usize) {
        let results: Vec<_> = std::thread::scope(|scope| {
            let starts = (0..threads).map(|thread| first + thread * BATCH);
            let batch = |start: u64| {
                stacker::grow(64 << 20, || {
                    (start..programs.min(start + BATCH)).map(attempt).collect::<Vec<_>>()
                })
            };
            let workers: Vec<_> = starts.map(|start| scope.spawn(move || batch(start))).collect();
            workers
                .into_iter()
                .flat_map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        });
        for (index, (tested, violation)) in (first..).zip(results) {
            tally.add(tested);
            let Some(mut violation) = violation else { continue };
            let (text, own) = program::<L>(seed, index, options);
            let still_fails = |text: &str| {
                let new = test::<L>(text, own)
                    .ok()
                    .and_then(|(_, new)| new)
                    .filter(|new| new.property == violation.property);
                new.map(|new| violation = new).is_some()
            };
            let mut small = Counterexample { program: shrink::shrink::<L>(text, still_fails), violation };
            if let Some(objects) = own.max_heap.filter(|_| own != options) {
                small.program.insert_str(0, &format!("// with --max-heap {objects}\n"));
            }
            found.push(small);
            if found.len() == MOST_COUNTEREXAMPLES || found.iter().any(|each| each.program.len() <= SHORT) {
                break 'search;
            }
        }
        report(&tally);
    }
    (tally, found.into_iter().min_by_key(|each| each.program.len()))
}
