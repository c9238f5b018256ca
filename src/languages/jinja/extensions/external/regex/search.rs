//! Finds the matches of a translated regular expression, with a bound on the work.

use std::cell::RefCell;
use std::rc::Rc;

use fancy_regex::{Captures, CompileError, Error, Regex, RegexBuilder, RuntimeError};
use rustc_hash::FxHashMap;

use super::translate::{limit, too_large, unsupported};
use crate::languages::jinja::extensions::external::faults::Fault;

const MOST_MILLION_STEPS: usize = 10;
const MOST_CACHED: usize = 32;

thread_local! {
    static CACHE: RefCell<FxHashMap<(String, usize), Rc<Regex>>> = RefCell::default();
}

pub fn compiled(pattern: &str, most_steps: usize) -> Result<Rc<Regex>, Fault> {
    CACHE.with_borrow_mut(|cache| {
        let key = (pattern.to_owned(), most_steps);
        if let Some(regex) = cache.get(&key) {
            return Ok(regex.clone());
        }
        let mut builder = RegexBuilder::new(pattern);
        builder.backtrack_limit(most_steps).delegate_size_limit(1 << 20).optimize(false);
        let built = builder.backref_fold(Some(|c| c.to_ascii_lowercase())).build();
        let regex = Rc::new(built.map_err(|error| match error {
            Error::CompileError(error) => match *error {
                CompileError::InnerError(error) if error.size_limit().is_some() => too_large(),
                CompileError::LookBehindNotConst | CompileError::VariableLookBehindRequiresFeature => {
                    unsupported("look behind by a varying length")
                }
                error => unsupported(&format!("use this pattern: {error}")),
            },
            error => unsupported(&format!("use this pattern: {error}")),
        })?);
        if cache.len() == MOST_CACHED {
            cache.clear();
        }
        cache.insert(key, regex.clone());
        Ok(regex)
    })
}

/// The searches of one call. The crate only bounds a single search, and does not tell what that took. So each is tried
/// with a bound of 10 steps, then 100 and so on, and the bounds that were too low are added up.
pub struct Searches<'a> {
    pattern: &'a str,
    by_bound: Vec<Rc<Regex>>,
    steps: usize,
}

impl<'a> Searches<'a> {
    pub fn new(pattern: &'a str) -> Self {
        Self { pattern, by_bound: Vec::new(), steps: 0 }
    }

    /// The first match in `text` that starts at the byte `from` or later.
    pub fn find<'t>(&mut self, text: &'t str, from: usize) -> Result<Option<Captures<'t, str>>, Fault> {
        let (mut attempt, mut bound) = (0, 10);
        // Between two backtracks, the crate may pass over the whole pattern.
        let weight = 1 + self.pattern.len() / 1000;
        while self.steps.max(bound * weight) <= MOST_MILLION_STEPS * 1_000_000 {
            if attempt == self.by_bound.len() {
                self.by_bound.push(compiled(self.pattern, bound)?);
            }
            match self.by_bound[attempt].captures_from_pos(text, from) {
                Ok(found) => return Ok(found),
                Err(Error::RuntimeError(RuntimeError::StackOverflow)) => {
                    return Err(limit("a million repetitions in one match", "take the text apart first"));
                }
                Err(_) => self.steps += bound * weight,
            }
            (attempt, bound) = (attempt + 1, bound * 10);
        }
        let what = format!("{MOST_MILLION_STEPS} million steps for one regular expression");
        Err(limit(&what, "look for a repetition within a repetition, as in `(a+)+`"))
    }
}
