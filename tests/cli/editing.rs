//! `:edit`, with scripts for editors.

use crate::emulator::Emulator;

const CLASSES: &str = "class A { method m(): Integer = 1 }
class B { method m(): Integer = 20 }
class C { }
//| class D { method m(): Integer = new Later.n }";

/// A REPL with `CLASSES` loaded from `file`, whose name must be safe between single quotes.
fn with_editor(editor: &str, file: &str) -> Emulator {
    Emulator::open(
        100,
        40,
        &format!("echo '{CLASSES}' >'{file}'; EDITOR={editor} jstep --no-prelude ./'{file}'"),
    )
}

#[test]
fn editing_one_class_reverts_no_other() {
    let mut terminal = with_editor("'sed -i -f edits'", "all.jinja");
    let edits = terminal.home.path().join("edits");
    terminal.enter("class B { method m(): Integer = 300 }").enter(":drop C");
    terminal.enter("class D { method m(): Integer = 4000 }");
    std::fs::write(&edits, "s/= 1 /= 2 /").unwrap();
    terminal.enter(":edit A").ends_with(
        "reloaded ./all.jinja: A\nnote: kept B, C and D as changed at the prompt; `:reload` takes all from the files\njinja>",
    );
    terminal.enter("new A.m() + new B.m() + new D.m()").ends_with("4302 : Integer\njinja>");
    assert!(terminal.enter("new C").text().contains("error"));

    // What is changed in the file is newer than what was typed.
    std::fs::write(&edits, "s/= 20 /= 50 /").unwrap();
    terminal.enter(":edit A").enter("new B.m()").ends_with("50 : Integer\njinja>");
    terminal.enter(":reload").enter("new C = null").ends_with("false : Boolean\njinja>");
}

#[test]
fn an_editor_that_returns_at_once_reruns_nothing() {
    for editor in ["true", "touch"] {
        let hint = format!(
            "`{editor}` returned at once with the text unchanged, so nothing was loaded or run\n\
             an editor with its own window must be told to wait, as in `EDITOR='code --wait'`"
        );
        let mut terminal = with_editor(editor, "all.jinja");
        terminal
            .enter("n: Integer := 0")
            .enter("n := n + 1")
            .enter(":edit")
            .ends_with(&format!("{hint}\njinja>"));
        terminal.enter("n").ends_with("1 : Integer\njinja>");
        terminal
            .enter(":debug new A.m()")
            .enter(":step")
            .enter(":edit A")
            .ends_with(&format!("{hint}\nif you save the file later, `:reload` loads it\njinja:1>"));
    }
}

#[test]
fn an_unchanged_text_runs_again_only_if_it_is_saved() {
    let mut terminal = with_editor("'sleep 3; test ! -e saves || touch'", "all.jinja");
    terminal
        .enter("6 * 7")
        .enter(":edit")
        .ends_with("the text was not saved, so nothing was loaded or run\njinja>");
    std::fs::write(terminal.home.path().join("saves"), "").unwrap();
    terminal.enter(":edit").ends_with(":edit\n42 : Integer\njinja>");
}

#[test]
fn the_shell_reads_the_editor_but_not_the_name_of_the_file() {
    let script =
        "#!/bin/sh\nfor file; do :; done; echo \"$*\" >arguments; sed -i \"s/= 1 /= ${TO:-7} /\" \"$file\"";
    for (editor, program, has_line) in [
        ("'TO=$((3 + 4)) ~/ed'", "ed", false),
        ("'\"$HOME/my ed\" -f'", "my ed", false),
        ("\"$HOME/my ed\"", "my ed", false),
        ("'~/nano'", "nano", true),
    ] {
        let install = format!("echo '{script}' >'{program}'; chmod +x '{program}'");
        let mut terminal =
            with_editor(&format!("; {install}; EDITOR={editor}"), "-a $(touch run) \"b\".jinja");
        terminal.enter(":edit A").enter("new A.m()").ends_with("7 : Integer\njinja>");
        let arguments = std::fs::read_to_string(terminal.home.path().join("arguments")).unwrap();
        assert_eq!(
            (arguments.starts_with("+1 "), terminal.home.path().join("run").exists()),
            (has_line, false)
        );
    }
    let missing = with_editor("no-such-editor", "all.jinja").enter(":edit A").text();
    assert!(missing.contains("the editor `no-such-editor` was not found"), "{missing}");
}
