//! Files that change while the REPL has them, and files as people save them.

use std::fs;
use std::io::{BufRead, BufReader, Lines, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Stdio};

use crate::support::{ROOT, command, jstep, jstep_with};

/// A REPL that answers one input at a time, with its errors among its replies.
pub struct Repl {
    child: Child,
    input: ChildStdin,
    replies: Lines<BufReader<std::io::PipeReader>>,
}

impl Repl {
    pub fn in_folder(folder: &Path) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut child = command()
            .current_dir(folder)
            .env("HOME", folder)
            .stdin(Stdio::piped())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        Self { input: child.stdin.take().unwrap(), child, replies: BufReader::new(reader).lines() }
    }

    #[track_caller]
    pub fn says(&mut self, input: &str, expected: &str) {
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
fn a_watch_finds_its_object_after_an_edit() {
    let folder = tempfile::tempdir().unwrap();
    let (file, mut repl) = (folder.path().join("a.jinja"), Repl::in_folder(folder.path()));
    let class = "class C { field n: Integer\n  method up(k: Integer): Void =\n    {t: Integer := k;\n    n := n + t} }\n";
    fs::write(&file, format!("{class}a: C := new C; b: C := new C; a.up(1); b.up(2); b.up(3)")).unwrap();
    repl.says(
        ":load a.jinja\n:break a.jinja:4\n:c\n:c\n:watch n if k = 3\n:watch t\n:delete 1\n:run\nb.n",
        "5 : Integer",
    );
    fs::write(&file, format!("\n{class}new Object; a: C := new C; b: C := new C; b.up(2); b.up(3)")).unwrap();
    repl.says(":reload", "watch 2 moved to n (addr 7.n) if k = 3");
    repl.says(":c", "watch 3 · t = 2, written at a.jinja:4");
    repl.says(":delete 3\n:c", "watch 2 · addr 7.n: 2 → 5");
    fs::write(&file, format!("{class}new C")).unwrap();
    repl.says(":reload", "deleted watch 2");
}

#[test]
fn a_line_breakpoint_follows_its_code_or_goes() {
    let folder = tempfile::tempdir().unwrap();
    let (file, mut repl) = (folder.path().join("A.java"), Repl::in_folder(folder.path()));
    let write = |lines: &[&str]| {
        fs::write(&file, format!("class A {{ int main() {{\n{}\n}} }}", lines.join("\n"))).unwrap()
    };
    write(&["int x = 1;", "x = x * 2;", "x = x + 7;", "return x;"]);
    repl.says(":load A.java\n:break 3\n:break 4 if x > 0", "set breakpoint 2: A.java:4 if x > 0");
    write(&["// first", "int x = 1;", "", "  x = x * 3;", "x = x + 7;", "return x;"]);
    repl.says(":reload", "breakpoint 1 moved to A.java:5\nbreakpoint 2 moved to A.java:6 if x > 0");
    write(&["int x = 1;", "// x = x * 3;", "x = x + 7;", "return x;"]);
    repl.says(":reload", "deleted breakpoint 1 (A.java:5)");
    repl.says(":c", "breakpoint 2 · A.java:4");
    repl.says(":unload A.java", "deleted breakpoint 2");
}

#[test]
fn a_file_that_is_gone_or_broken_does_not_block_the_others() {
    let folder = tempfile::tempdir().unwrap();
    let mut repl = Repl::in_folder(folder.path());
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write("a.jinja", "class K { method m(): Integer = 1 } class A {}");
    write("b.jinja", "class K { field f: Integer }");
    repl.says(":load a.jinja\n:load b.jinja\nk: K := new K; k.f := 4\n:reload\nk.f + 1", "5 : Integer");
    write("a.jinja", "class K {} class A { field g: Integer }");
    write("b.jinja", "class K {");
    repl.says(":reload", "nothing was loaded from b.jinja");
    repl.says("k.f + new A.g + 2", "6 : Integer");
    fs::remove_file(folder.path().join("b.jinja")).unwrap();
    repl.says(":reload", "`:unload b.jinja` forgets it\nreloaded a.jinja: A");
    repl.says(":unload b.jinja\n:reload", "reloaded a.jinja: K, A");
}

#[cfg(unix)]
#[test]
fn every_command_spells_a_path_alike() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("it's (a & b) if.jinja"), "class A {}\nnew A").unwrap();
    for path in [
        "it's (a & b) if.jinja",
        r#""it's (a & b) if.jinja""#,
        r#""~/it's (a & b) if.jinja""#,
        r#"~/"it's (a & b) if.jinja""#,
        r"it\'s\ \(a\ \&\ b\)\ if.jinja",
        r"'it\'s (a & b) if.jinja'",
    ] {
        let mut repl = Repl::in_folder(folder.path());
        repl.says(&format!(":load {path}"), "b) if.jinja: A");
        repl.says(&format!(":break {path}:2 if true"), "b) if.jinja:2 if true");
        repl.says(&format!(":save {path}"), "saved 1 class");
        repl.says(&format!(":unload {path}"), "dropped A");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn control_characters_in_a_name_never_reach_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a\x1b[2J\n\u{9b}.jinja");
    fs::write(&file, "1 + true").unwrap();
    let name = file.to_str().unwrap();
    for arguments in [&[name][..], &["run", name], &["run", "--json", name], &["run", "--engine", name]] {
        let answer = jstep(arguments);
        let shown = answer.output + &answer.errors;
        assert!(
            shown.contains("[2J") && !shown.contains(['\x1b', '\u{9b}']) && !shown.contains("J\n"),
            "{shown}"
        );
    }
    assert_eq!(jstep(&["run", "--json", name]).json()["diagnostics"][0]["file"], name);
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
    assert_eq!(fs::read_to_string(&file).unwrap(), "class A {}\n\nclass B {}\n\n//| class P { field q Q }\n");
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
