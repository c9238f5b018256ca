//! Typing, pasting and editing, as a screen shows them.

use crate::emulator::{DOWN, ENTER, Emulator, UP};

const ALT_ENTER: &str = "\x1b\r";
const END: &str = "\x05";

fn bracketed(text: &str) -> String {
    format!("\x1b[200~{text}\x1b[201~{ENTER}")
}

#[test]
fn a_slip_in_a_class_can_be_mended() {
    let mut terminal = Emulator::open(80, 24, "jstep");
    terminal
        .edit("class Node {\r", "  ")
        .edit("feild next: Node", "  feild next: Node")
        .edit(ENTER, "  ")
        .edit("method len(): Integer = {\r", "    ")
        .edit("1", "    1")
        .edit(ENTER, "    ");
    terminal
        .edit("}", "  }")
        .edit(ENTER, "  ")
        .edit("}", "}")
        .ends_with("jinja> class Node {\n  feild next: Node\n  method len(): Integer = {\n    1\n  }\n}");
    assert_eq!(terminal.send(ENTER).text().matches("error").count(), 1);
    terminal
        .edit(UP, "}")
        .edit(&format!("{}{END}", UP.repeat(4)), "  feild next: Node")
        .edit("\x15  field next: Node", "  field next: Node");
    terminal
        .edit(ENTER, "  ")
        .edit("field a: Integer", "  field a: Integer")
        .edit(&format!("{}{END}", DOWN.repeat(4)), "}");
    terminal
        .send(ENTER)
        .enter("new Node")
        .ends_with("}\ndefined Node\njinja> new Node\naddr 3 : Node { next = null, a = 0 }\njinja>");
    terminal
        .edit(&format!("if (it = null) 1{ALT_ENTER}"), "")
        .enter("else 2")
        .ends_with("else 2\n2 : Integer\njinja>");
}

#[test]
fn a_paste_gives_the_same_with_and_without_its_marks() {
    for (paste, replies) in [
        ("x: Integer := 0\nif (x = 0) x := 1\nelse x := 2\nx", "x = 0 : Integer\nunit : Void\n1 : Integer"),
        ("class U {\n  field\tx:\tInteger\n}\nnew U.x", "defined U\n0 : Integer"),
        (
            ":debug 1 + 2 + 3\n:step\n1 + 1\n\n\n2 + 2\n:abort",
            "2 : Integer\n4 : Integer\ndropped the run, and undid what it did",
        ),
        (
            "jinja> class C { field n: Integer\n  ...  }\ndefined C\njinja:3> (new C.n +\n 4)\n(4 : Integer",
            "defined C\n4 : Integer",
        ),
    ] {
        for keys in [
            bracketed(paste),
            paste.replace('\n', "\r") + "\r",
            paste.replace('\n', "\r\n") + "\r\n",
            format!("{paste}\n"),
        ] {
            Emulator::open(80, 40, "jstep").send(&keys).ends_with(&format!("\n{replies}\njinja>"));
        }
    }
}

#[test]
fn an_input_that_is_taller_than_the_screen_goes_to_the_editor() {
    let mut terminal = Emulator::open(80, 10, "EDITOR='sed -i s/feild/field/' jstep");
    let fields: String = (0..20).map(|n| format!("  feild f{n}: Integer\n")).collect();
    terminal.send(&bracketed(&format!("class Big {{\n{fields}}}"))).edit(UP, "}");
    terminal.send(&UP.repeat(9)).ends_with("jinja> :edit").send(ENTER).ends_with("defined Big\njinja>");
}

#[test]
fn the_editor_gets_declarations_files_and_what_had_errors() {
    let script = "echo 'sed -i -f edits \"$1\"; cp \"$1\" seen' >editor; VISUAL='sh editor' EDITOR=false jstep examples/Bank.java";
    let mut terminal = Emulator::open(80, 24, script);
    let home = terminal.home.path().to_owned();
    let (next, read) = (
        |edits| std::fs::write(home.join("edits"), edits).unwrap(),
        |name| std::fs::read_to_string(home.join(name)).unwrap(),
    );
    terminal.enter(":view off").enter(":abort").enter("/* Mine. */ class A { field f: Integer }");
    next("s/Integer/Integer oops field g: Boolean/");
    terminal.enter(":edit A").ends_with("`:edit` opens it again\njinja>").enter("1 + 1");
    next("s/ oops//");
    terminal.enter(":edit").ends_with("redefined A\njinja>");
    assert_eq!(read("seen"), "/* Mine. */ class A { field f: Integer field g: Boolean }\n");
    next("s/a.next != null/a != null/");
    terminal.enter(":edit Bank").enter(":abort").enter("b: Bank := new Bank; b.open(1, 5); b.total()");
    assert!(
        terminal.text().contains("5 : Integer") && read("examples/Bank.java").contains("while (a != null)"),
        "{}",
        terminal.text()
    );
}

#[test]
fn only_the_config_folder_has_an_init_file() {
    let start = |flags| {
        let files = "mkdir -p .config/jstep jstep; printf ':set keys vi\\nx: Integer := 7' >.config/jstep/init; echo :quit | tee init >jstep/init";
        Emulator::open(80, 24, &format!("{files}; jstep {flags}"))
    };
    // Esc, to the start, and delete a letter.
    start("")
        .edit("1x", "jinja> 1x")
        .edit("\x1b", "jinja> 1")
        .send("0x\r")
        .ends_with("jinja> x\n7 : Integer\njinja>");
    start("--no-init").enter(":locals").ends_with("there are no variables\njinja>");
}
