//! A program's input, seed, arguments and exit code, through pipes and a pseudo-terminal.

use std::io::{Read, Write};
use std::process::Stdio;

use tempfile::TempDir;

use crate::support::{command, jstep, jstep_with};

const ENGINES: [&str; 3] = ["machine", "small", "big"];

const ECHO: &str = r#"
    java.util.Scanner in = new java.util.Scanner(System.in);
    System.out.print("Name? ");
    while (in.hasNextLine()) System.out.print("<" + in.nextLine() + ">");"#;

/// A file whose `main` has this `body`, in a folder that lasts as long as the first result.
fn program(body: &str) -> (TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Main.java");
    std::fs::write(&path, format!("class Main {{ public static void main(String[] args) {{ {body} }} }}"))
        .unwrap();
    (folder, path.to_str().unwrap().into())
}

#[test]
fn every_engine_shows_a_prompt_before_it_waits() {
    let (_folder, path) = program(ECHO);
    for engine in ENGINES {
        let mut run = command();
        run.args(["run", &path, "--engine", engine]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = run.spawn().unwrap();
        let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        for (shown, typed) in [("Name? ", "Ada\n"), ("<Ada>", "Alan\n"), ("<Alan>", "")] {
            let mut bytes = vec![0; shown.len()];
            output.read_exact(&mut bytes).unwrap();
            assert_eq!(bytes, shown.as_bytes(), "{engine}");
            input.write_all(typed.as_bytes()).unwrap();
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_program_that_reads_nothing_does_not_wait() {
    let (_folder, path) = program("java.util.Scanner in = new java.util.Scanner(System.in);");
    let mut child =
        command().args(["run", &path]).stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    let _still_open = child.stdin.take();
    assert!(child.wait().unwrap().success());
}

#[test]
fn input_is_read_in_the_encodings_and_line_ends_of_editors() {
    let (folder, path) = program(ECHO);
    let wide: Vec<u8> = "\u{feff}é\r\nb\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in ["é\nb".as_bytes(), "\u{feff}é\r\nb\r\n".as_bytes(), b"\xe9\nb\n", &wide] {
        assert_eq!(jstep_with(&["run", &path], bytes).output, "Name? <é><b>");
        let file = folder.path().join("input");
        std::fs::write(&file, bytes).unwrap();
        let from_file = jstep_with(&["run", &path, "--input", file.to_str().unwrap()], "unread\n");
        assert_eq!(from_file.output, "Name? <é><b>");
    }
}

#[test]
fn a_program_from_a_pipe_finds_its_input_empty() {
    let (_folder, path) = program(ECHO);
    assert_eq!(jstep_with(&["run", "-"], std::fs::read(path).unwrap()).output, "Name? ");
}

#[test]
fn a_line_without_an_end_meets_the_limit() {
    let (_folder, path) = program(ECHO);
    let answer = jstep_with(&["run", &path], vec![b'y'; 8_000_001]);
    assert_eq!(answer.status, 5);
    assert!(answer.errors.contains("the limit of 8 MB of input"), "{}", answer.errors);
}

#[test]
fn the_seed_decides_the_random_numbers_and_the_time() {
    let (_folder, path) =
        program(r#"System.out.println(Math.random() + " " + new java.util.Random().nextLong());"#);
    let run = |flags: &[&str]| jstep(&[&["run", &path], flags].concat()).output;
    let fixed = ENGINES.map(|engine| run(&["--seed", "ada", "--engine", engine]));
    assert!(fixed.iter().all(|numbers| *numbers == fixed[0]), "{fixed:?}");
    assert_ne!(run(&["--seed", "1"]), fixed[0]);
    assert_ne!(run(&[]), run(&[]));

    let (_folder, path) = program("for (int i = 0; i < 1000; i++); System.out.println(System.nanoTime());");
    let time = |seed, engine| jstep(&["run", &path, "--seed", seed, "--engine", engine]).output;
    assert_eq!(time("1", "machine"), time("1", "small"));
    assert_eq!(time("1", "big"), time("1", "big"));
    assert_ne!(time("1", "machine"), time("2", "machine"));
}

#[test]
fn standard_error_and_the_exit_code_are_the_programs() {
    let (_folder, path) = program(r#"System.out.print("out"); System.err.print("err"); System.exit(42);"#);
    for engine in ENGINES {
        let answer = jstep(&["run", &path, "--engine", engine]);
        assert_eq!((answer.status, &*answer.output, &*answer.errors), (42, "out", "err"));
    }
}

#[cfg(unix)]
mod at_a_terminal {
    use crate::emulator::{CTRL_G, Emulator, LEFT};

    fn game() -> Emulator {
        let mut terminal = Emulator::open(80, 24, "NO_COLOR=1 jstep examples/Guess.java --seed 1");
        terminal.send(CTRL_G).ends_with("input>");
        terminal
    }

    #[test]
    fn going_back_unreads_a_line_and_going_forwards_reads_it_again() {
        let mut terminal = game();
        terminal
            .enter("0")
            .ends_with("input> 0\nHigher:\ninput>")
            .send("\x03")
            .shows("tests/screens/input.md", 0);
        terminal.enter(":restart").enter(":until Guess.java:12").shows("tests/screens/input.md", 1);
        terminal.send(CTRL_G).ends_with("Higher:\ninput>").send("\x04");
        assert!(terminal.text().contains("You gave up."), "{}", terminal.text());
    }

    #[test]
    fn a_move_leaves_the_question_and_a_paste_is_all_for_the_program() {
        let mut terminal = game();
        assert!(
            terminal.send(LEFT).text().contains("Guess.java:12 · in Guess.main(String[]) · step"),
            "{}",
            terminal.text()
        );
        terminal.send(CTRL_G).send("0\r101\r").ends_with("Higher: Lower:\ninput>");
    }
}
