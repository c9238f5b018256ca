//! The loop of every property test.

use fastrand::Rng;

use super::{Subject, Theorems};
use crate::calculus::options::{Assign, Integers, Options, Throw};

/// `SEEDS=100000 cargo test` tries more than `usual`.
#[expect(clippy::disallowed_methods, reason = "only tests come here")]
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("SEEDS").map_or(usual, |seeds| seeds.parse().unwrap())
}

/// Tries `property` on random programs, under random options.
pub fn for_all<L: Theorems>(
    usual: u64,
    unchecked: bool,
    mut property: impl FnMut(&Subject<L>, &mut Rng) -> Result<(), String>,
) {
    for seed in seeds(usual) {
        let mut rng = Rng::with_seed(seed);
        let options = Options {
            assign: if rng.u8(..3) == 0 { Assign::Value } else { Assign::Unit },
            throw: if rng.u8(..3) == 0 { Throw::Any } else { Throw::Void },
            max_heap: (L::MAY_RUN_OUT_OF_MEMORY && rng.u8(..6) == 0).then(|| rng.usize(..8)),
            integers: (seed % 3 == 2).then_some(Integers::Java),
            unchecked,
            ..Options::default()
        };
        let text = L::generate(&mut rng, options);
        if let Err(fault) = Subject::new(&text, options).and_then(|subject| property(&subject, &mut rng)) {
            panic!("seed {seed}, {options:?}:\n{text}\n{fault}");
        }
    }
}
