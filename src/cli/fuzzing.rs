//! What the fuzzers in `.fuzz/` drive. It is no part of a normal build.

use std::rc::Rc;

use super::disk::Disk;
use crate::calculus::Choice;
use crate::calculus::drive::Monitor;
use crate::calculus::options::Options;
use crate::languages::Lang;
use crate::repl::{Items, Repl, Reply, Settings};
use crate::syntax::{Origin, Source, decode};
use crate::text::Screen;

/// Stands for a user who soon presses Ctrl-C.
struct Impatient(u32);

impl Monitor for Impatient {
    fn allows(&mut self, _step: u64) -> bool {
        self.0 += 1;
        self.0 < 2000
    }
}

/// The length of the input picks the settings, so that a seed file can be an ordinary program.
fn open(lang: Lang, length: usize) -> (Repl, Screen) {
    let options = Options { unchecked: length % 5 < 2, max_steps: Some(500), ..Options::default() };
    let settings = Settings { options, ..Settings::default() };
    let width = [80, 20, 1, 200][length % 4];
    (
        Repl::new(lang, settings, Rc::new(Disk::default())),
        Screen {
            width,
            height: 24,
            wraps: true,
            colour: length.is_multiple_of(7),
            ascii: length.is_multiple_of(3),
            ..Screen::PLAIN
        },
    )
}

fn show(reply: &Reply, screen: Screen) {
    for block in &reply.blocks {
        let shown = screen.render(block);
        assert!(
            screen.colour || !shown.contains(|c: char| c.is_control() && c != '\n' && c < '\u{7f}'),
            "{shown:?}"
        );
    }
}

/// Loads `bytes` as a file of each language, and runs it.
pub fn read(bytes: &[u8]) {
    let Some(text) = decode(bytes) else { return };
    for lang in Lang::ALL {
        let (mut repl, screen) = open(*lang, bytes.len());
        show(
            &repl.open(
                *lang,
                vec![Source::new("/no/such/file", Origin::File, &text)],
                None,
                screen,
                &mut Impatient(0),
            ),
            screen,
        );
        for command in [":step 7", ":why", ":type", ":run"] {
            show(&repl.respond(command, screen, &mut Impatient(0)), screen);
        }
    }
}

/// Types `bytes` at the prompt, with a Tab in the middle of each input.
pub fn repl(bytes: &[u8]) {
    let ((mut repl, screen), mut text, mut items) =
        (open(Lang::default(), bytes.len()), decode(bytes), Items::default());
    if bytes.len().is_multiple_of(2) {
        repl.interact();
    }
    while let Some(item) = items.next(repl.reader(), &mut |_| text.take()) {
        let command = item.trim_start().to_lowercase();
        // These would touch the disk, or lift the limits.
        if [":sa", ":so", ":loa"].iter().any(|start| command.starts_with(start)) || command.contains("max-") {
            continue;
        }
        repl.highlight(&item);
        repl.complete(&item[..item.floor_char_boundary(item.len() * 2 / 3)]);
        show(&repl.respond(&item, screen, &mut Impatient(0)), screen);
    }
}

#[cfg(test)]
#[test]
fn what_once_crashed_does_not() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fuzzed")).unwrap();
    for bytes in folder.map(|entry| std::fs::read(entry.unwrap().path()).unwrap()) {
        stacker::grow(64 << 20, || (read(&bytes), repl(&bytes)));
    }
}
