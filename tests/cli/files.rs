//! Files that change while the REPL has them, and files as people save them.

use std::fs;
use std::io::{BufRead, BufReader, Lines, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Stdio};

use crate::support::{ROOT, command, jstep, jstep_with};

/// A REPL that answers one input at a time, with its errors among its replies.
struct Repl {
    child: Child,
    input: ChildStdin,
    replies: Lines<BufReader<std::io::PipeReader>>,
}

impl Repl {
    fn in_folder(folder: &Path) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut child = command()
            .current_dir(folder)
            .stdin(Stdio::piped())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        Self { input: child.stdin.take().unwrap(), child, replies: BufReader::new(reader).lines() }
    }

    #[track_caller]
    fn says(&mut self, input: &str, expected: &str) {
        writeln!(self.input, "{input}\n:set ascii off").unwrap();
        let reply: Vec<_> =
            self.replies.by_ref().map(Result::unwrap).take_while(|line| line != "set ascii to off").collect();
        assert!(reply.join("\n").contains(expected), "{input} gave {reply:#?}");
    }
}

impl Drop for Repl {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn reloading_keeps_objects_and_survives_errors() {
    let folder = tempfile::tempdir().unwrap();
    let (file, mut repl) = (folder.path().join("my shop.jinja"), Repl::in_folder(folder.path()));
    fs::write(&file, "class A { field n: Integer method m(): Integer = n } class B {}").unwrap();
    repl.says(":load \"my shop.jinja\"\na: A := new A; a.n := 5", "a = addr 3 : A { n = 5 }");
    for broken in [
        "class A {",
        "class A { method m(): Integer = true }",
        "class A { field c: Cee }",
        "class A {} 1 + true",
    ] {
        fs::write(&file, broken).unwrap();
        repl.says(":reload", "nothing was loaded");
        repl.says("new B; a.m()", "5 : Integer");
    }
    fs::write(&file, "class A { field n: Integer method m(): Integer = n * 2 }").unwrap();
    repl.says(":reload", "dropped B");
    repl.says("a.m()", "10 : Integer");
    fs::remove_file(&file).unwrap();
    repl.says(":reload", "there is no such file");
    repl.says("a.m()", "10 : Integer");
}

#[test]
fn saving_never_overwrites_what_it_has_not_seen() {
    let folder = tempfile::tempdir().unwrap();
    let (file, mut repl) = (folder.path().join("a.jinja"), Repl::in_folder(folder.path()));
    repl.says("class A {}\n:save a.jinja", "saved 1 class");
    fs::write(&file, "// edited elsewhere\r\nclass A {}\r\n").unwrap();
    repl.says(":save a.jinja", "has changed since");
    repl.says(":load a.jinja\nclass B {}\n:save a.jinja", "saved 2 classes");
    assert_eq!(fs::read_to_string(&file).unwrap(), "// edited elsewhere\r\nclass A {}\r\n\r\nclass B {}\r\n");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn saving_keeps_a_pending_declaration_that_no_longer_loads() {
    let folder = tempfile::tempdir().unwrap();
    let (file, mut repl) = (folder.path().join("a.jinja"), Repl::in_folder(folder.path()));
    fs::write(&file, "class A {}\n\n//| class P { field q Q }\n").unwrap();
    repl.says(":load a.jinja", "warning");
    repl.says("class B {}\n:save a.jinja\n:save a.jinja", "saved 2 classes");
    assert_eq!(fs::read_to_string(&file).unwrap(), "class A {}\n\nclass B {}\n//| class P { field q Q }\n");
}

#[cfg(unix)]
#[test]
fn a_save_that_runs_out_of_room_leaves_the_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.jinja");
    fs::write(&file, "class A {}\n").unwrap();
    let script = format!(
        "trap '' XFSZ; ulimit -f 0; printf 'class B {{}}\\n:save a.jinja\\nnew B' | '{}' a.jinja 2>&1",
        env!("CARGO_BIN_EXE_jstep")
    );
    let said = std::process::Command::new("sh")
        .args(["-c", &script])
        .current_dir(folder.path())
        .output()
        .unwrap()
        .stdout;
    let said = String::from_utf8(said).unwrap();
    assert!(said.contains("cannot write `a.jinja`") && said.contains("addr 3 : B"), "{said}");
    assert_eq!(
        (fs::read_to_string(&file).unwrap().as_str(), fs::read_dir(folder.path()).unwrap().count()),
        ("class A {}\n", 1)
    );
}

/// `text` as editors and slides give it up. Each has the lines and columns of the original.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let pasted = text
        .replace(' ', "\u{a0}")
        .replace('-', "−")
        .replace('*', "∗")
        .replace("fi", "ﬁ")
        .replace('é', "e\u{301}");
    let latin = text.chars().map(|c| u8::try_from(c).unwrap()).collect();
    let texts = [
        marked.clone(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace(' ', "\t"),
        text.trim_end().into(),
        pasted,
    ];
    let encoded = [
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(text, u16::to_le_bytes),
        latin,
    ];
    texts.into_iter().map(String::into_bytes).chain(encoded).collect()
}

#[test]
fn every_way_of_saving_a_file_reads_the_same() {
    let good = "// café\nclass Café { field première: Integer }\nnew Café.premi\u{e8}re - 2 * 3\n";
    for text in [good, &good.replace("2 * 3", "2 * true")] {
        let run = |bytes: &[u8]| jstep_with(&["run", "--json", "-"], bytes).output;
        let typed = |bytes: &[u8]| jstep_with(&[], bytes).output;
        for variant in variants(text) {
            assert_eq!(
                (run(&variant), typed(&variant)),
                (run(text.as_bytes()), typed(text.as_bytes())),
                "{variant:?}"
            );
        }
    }
    assert_eq!(jstep_with(&["run", "-"], good).output, "-6 : Integer\n");
}

#[test]
fn a_binary_file_is_named_as_one() {
    let answer = jstep(&["run", env!("CARGO_BIN_EXE_jstep")]);
    assert!(answer.status == 2 && answer.errors.contains("it is a binary file"), "{}", answer.errors);
}

#[test]
fn an_extension_may_be_in_capitals_or_missing() {
    let folder = tempfile::tempdir().unwrap();
    for example in ["points.jinja", "queue.java", "pairs.fj", "factorial.amyli"] {
        let (original, bare) = (format!("examples/{example}"), example.split('.').next().unwrap());
        for name in [&example.to_uppercase(), bare] {
            let copy = folder.path().join(name);
            fs::copy(Path::new(ROOT).join(&original), &copy).unwrap();
            let answer = jstep(&["run", copy.to_str().unwrap()]);
            assert_eq!(
                (answer.status, answer.output),
                (0, jstep(&["run", &original]).output),
                "{name}: {}",
                answer.errors
            );
        }
    }
}
