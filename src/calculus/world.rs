//! All that comes into a run from outside: its input, its random numbers, the time and the arguments of `main`.
//!
//! The past of a run is a replay. So the input is kept once it has come, and a state only has a position in it.

use std::cell::{Cell, Ref, RefCell};
use std::ops::Range;
use std::rc::Rc;

use super::Ending;
use crate::syntax::{Diagnostic, grouped};

/// The most input that one run may read. A `Scanner` gets through either in seconds.
pub const INPUT_BYTES: usize = 8_000_000;
const INPUT_LINES: usize = 1_000_000;

/// The clock starts within a day of this time, which is 1 January 2025 in microseconds.
const EPOCH: u64 = 1_735_689_600_000_000;
const DAY: u64 = 86_400_000_000;

/// Waits for more input, and gives `None` at its end. It is told the run's output and the parts of that which are
/// errors, so that it can show a prompt first.
pub type Supplier = Box<dyn FnMut(&[u8], &[Range<usize>]) -> Option<String>>;

/// The input so far, which only grows. Without a supplier, a run that needs more has to pause until someone adds it.
#[derive(Default)]
pub struct Input {
    text: RefCell<String>,
    has_ended: Cell<bool>,
    supplier: Option<RefCell<Supplier>>,
}

impl Input {
    pub fn supplied_by(supplier: Supplier) -> Self {
        Self { supplier: Some(supplier.into()), ..Self::default() }
    }

    pub fn text(&self) -> Ref<'_, String> {
        self.text.borrow()
    }

    pub fn has_ended(&self) -> bool {
        self.has_ended.get()
    }

    /// Adds text, or with `None` ends the input.
    pub fn add(&self, more: Option<&str>) {
        match more {
            Some(text) => self.text.borrow_mut().push_str(text),
            None => self.has_ended.set(true),
        }
    }
}

/// What a state knows of the outside. It is cheap to clone.
#[derive(Clone, Default)]
pub struct World {
    pub input: Rc<Input>,
    pub read: Position,
    pub seed: u64,
    /// How many seeds the program has drawn from that one.
    pub draws: u64,
    /// The steps so far, with those of the earlier runs that this one goes on from.
    pub clock: u64,
    pub arguments: Rc<[String]>,
}

/// How much of the input has been read.
#[derive(Clone, Copy, Default)]
pub struct Position {
    pub bytes: usize,
    pub lines: usize,
}

impl World {
    /// The next line with its terminator, or `None` at the end of the input. `output` and `errors` are for the supplier.
    pub fn next_line(
        &self,
        output: &[u8],
        errors: impl Fn() -> Vec<Range<usize>>,
    ) -> Result<Option<String>, Ending> {
        let (input, start) = (&self.input, self.read.bytes);
        let mut searched = start;
        let end = loop {
            let length = input.text().len();
            if let Some(offset) = input.text()[searched..].find('\n') {
                break searched + offset + 1;
            } else if input.has_ended() || length > INPUT_BYTES {
                break length;
            }
            searched = length;
            let supplier = input.supplier.as_ref().ok_or(Ending::Waiting)?;
            input.add(supplier.borrow_mut()(output, &errors()).as_deref());
        };
        if end == start {
            Ok(None)
        } else if end > INPUT_BYTES {
            Err(too_much(format!("{} MB", INPUT_BYTES / 1_000_000)))
        } else if self.read.lines == INPUT_LINES {
            Err(too_much(format!("{} lines", grouped(INPUT_LINES as u64))))
        } else {
            Ok(Some(input.text()[start..end].into()))
        }
    }

    /// Moves past a line of so many `bytes`.
    pub fn pass_line(&mut self, bytes: usize) {
        self.read = Position { bytes: self.read.bytes + bytes, lines: self.read.lines + 1 };
    }

    /// The seed that the program draws next.
    pub fn next_seed(&self) -> u64 {
        scrambled(scrambled(self.seed).wrapping_add(self.draws))
    }

    /// The microseconds since 1970. A step takes one. The start depends on the seed, since programs seed generators
    /// with the time.
    pub fn micros(&self) -> u64 {
        EPOCH + scrambled(self.seed) % DAY + self.clock
    }
}

/// SplitMix64, which makes unrelated numbers of neighbouring ones. Links hold seeds, so this must never change, and a
/// crate's generator might.
fn scrambled(n: u64) -> u64 {
    let n = n.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let n = (n ^ (n >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let n = (n ^ (n >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    n ^ (n >> 31)
}

/// The error for a command that has come to [`Ending::Waiting`], and cannot ask for the line.
pub fn waiting() -> Diagnostic {
    Diagnostic::error("input", "the next step reads a line of input that has not been given yet")
        .help("only a run that moves forwards asks for one, as with `:continue`")
}

fn too_much(limit: String) -> Ending {
    let error = Diagnostic::error("limit", format!("stopped at the limit of {limit} of input"));
    Ending::Limit(error.help("a run keeps all that it reads, so that it can go back; give it less"))
}
