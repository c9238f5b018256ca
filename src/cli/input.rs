//! What the command line gives a run: its input, its seed and its arguments.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use clap::Args;

use super::disk::Disk;
use crate::calculus::world::{INPUT_BYTES, Input, World};
use crate::repl::unreadable;
use crate::session::MOST_BYTES;
use crate::syntax::{Diagnostic, decode};

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputFlags {
    /// What the program reads [default: standard input]
    #[arg(long, global = true, value_name = "FILE")]
    input: Option<PathBuf>,
    /// An argument of `main`; repeat the flag for each
    #[arg(long = "arg", global = true, value_name = "WORD", allow_hyphen_values = true)]
    pub arguments: Vec<String>,
    /// Fix the random numbers, the programs of `verify`, or the exercise: a number, or any word such as a student's
    /// name [default: a new one for `run` and the REPL, and else 0]
    #[arg(long, global = true, value_name = "S", allow_negative_numbers = true)]
    seed: Option<String>,
}

impl InputFlags {
    pub fn seed(&self) -> Option<u64> {
        self.seed.as_deref().map(crate::repl::seed)
    }

    /// The file of `--input`, unless that is standard input.
    fn file(&self) -> Result<Option<File>, Diagnostic> {
        let Some(path) = self.input.as_ref().filter(|path| path.as_os_str() != "-") else { return Ok(None) };
        let file = if path.is_dir() { Err(ErrorKind::IsADirectory.into()) } else { File::open(path) };
        file.map(Some).map_err(|error| unreadable(&Disk::default(), path, &error))
    }

    /// A world whose input is read only when the program asks for it. Before that, `show` gets what the run has printed.
    pub fn world(
        &self,
        seed: u64,
        show: impl Fn(&[u8], &[Range<usize>]) + 'static,
    ) -> Result<World, Diagnostic> {
        let reader: Box<dyn Read> = match self.file()? {
            Some(file) => Box::new(file),
            None => Box::new(io::stdin()),
        };
        let mut texts = Texts::new(reader);
        let input = Input::supplied_by(Box::new(move |output, errors| {
            show(output, errors);
            texts.next()
        }));
        Ok(World { input: input.into(), seed, arguments: self.arguments[..].into(), ..World::default() })
    }

    /// All of the file of `--input`, for the REPL, whose view also shows the lines that are still to be read.
    pub fn whole(&self) -> Result<Option<Rc<Input>>, Diagnostic> {
        let (Some(file), input) = (self.file()?, Input::default()) else { return Ok(None) };
        let mut texts = Texts::new(file);
        while !input.has_ended() && input.text().len() <= INPUT_BYTES {
            input.add(texts.next().as_deref());
        }
        Ok(Some(input.into()))
    }
}

/// A stream as text, in pieces of whole lines. Each is given as soon as it has arrived.
pub struct Texts<R> {
    /// `None` after its end.
    reader: Option<R>,
    pending: Vec<u8>,
}

impl<R> Texts<R> {
    pub fn new(reader: R) -> Self {
        Self { reader: Some(reader), pending: Vec::new() }
    }
}

impl<R: Read> Iterator for Texts<R> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let mut buffer = [0; 1 << 16];
        let whole = loop {
            let length = match self.reader.as_mut()?.read(&mut buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                read => read.unwrap_or(0),
            };
            self.pending.extend(&buffer[..length]);
            // UTF-16 cannot be cut at a byte, so it is read to the end.
            let is_wide = self.pending.iter().take(4).any(|byte| *byte == 0);
            let line_end = buffer[..length].iter().rposition(|byte| matches!(byte, b'\n' | b'\r'));
            if length == 0 || self.pending.len() as u64 > MOST_BYTES {
                self.reader = None;
                break self.pending.len();
            } else if let Some(at) = line_end.filter(|_| !is_wide) {
                break self.pending.len() - length + at + 1;
            }
        };
        let bytes: Vec<u8> = self.pending.drain(..whole).collect();
        (whole > 0).then(|| decode(&bytes).unwrap_or_else(|| String::from_utf8_lossy(&bytes).into()))
    }
}
