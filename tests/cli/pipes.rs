//! The REPL and the batch commands between other programs.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{command, files_in, jstep, jstep_with};

#[test]
fn the_repl_prints_only_replies_and_fails_if_an_input_did() {
    for (input, output, status) in [
        ("1 + 1\n\n// nothing\n2 * 3", "2 : Integer\n6 : Integer\n", 0),
        ("1 + true\n2", "2 : Integer\n", 1),
        ("1 / 0\n2", "throw addr 3 · 2 steps\n2 : Integer\n", 1),
        (":nonsense\n2", "2 : Integer\n", 1),
        ("1\n:quit\n1 + true", "1 : Integer\n", 0),
        (
            "try 1 / 0\n\n// then\ncatch (Object e) 7\r\nif (false) 1\relse 2\r",
            "7 : Integer\n2 : Integer\n",
            0,
        ),
        ("x: Integer := 1\n{y: Integer := x; y}", "x = 1 : Integer\n1 : Integer\n", 0),
        ("class A {\n:type 1", "1 : Integer\n", 1),
    ] {
        let answer = jstep_with(&[], input);
        assert_eq!((answer.output.as_str(), answer.status), (output, status), "{input}: {}", answer.errors);
    }
}

#[test]
fn an_error_inside_a_class_is_reported_once() {
    let answer = jstep_with(&[], "class A {\n  field f Integer\n  method m(): Integer = 1\n}\n5");
    assert_eq!((answer.errors.matches("error").count(), answer.output.as_str()), (1, "5 : Integer\n"));
}

#[test]
fn a_piped_file_gives_what_running_it_gives() {
    let is_plain = |text: &str| text.contains("//@ outcome: value") && !text.contains("//@ flags");
    let examples = files_in("examples").into_iter().filter(|path| path.extension().unwrap() == "jinja");
    let examples = examples.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()));
    let plain: Vec<_> = examples.filter(|(_, text)| is_plain(text)).collect();
    assert!(plain.len() >= 4, "only {} examples are plain", plain.len());
    for (path, text) in plain {
        let (piped, run) = (jstep_with(&[], text), jstep(&["run", path.to_str().unwrap()]));
        assert!(
            piped.status == 0 && run.status == 0 && piped.output.ends_with(&run.output),
            "{}: {}{}",
            path.display(),
            piped.output,
            piped.errors
        );
    }
}

#[test]
fn a_program_that_waits_for_each_reply_gets_it() {
    let mut child = command().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut replies) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for n in 1..3 {
        writeln!(input, "{n} * 10").unwrap();
        assert_eq!(replies.next().unwrap().unwrap(), format!("{n}0 : Integer"));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_a_trace_quietly() {
    let mut child = command()
        .args(["trace", "-e", "while (true) unit"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_closed_pipe_does_not_hide_the_outcome() {
    let cut_short = ["derive", "--format", "latex", "--max-steps", "1"];
    for (arguments, code) in [(&["run", "--json"][..], 3), (&cut_short, 5)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let done = command().args(arguments).args(["-e", "1 / 0"]).stdout(writer).output().unwrap();
        assert_eq!(done.status.code(), Some(code));
    }
}

#[test]
fn colour_and_symbols_are_as_asked() {
    let session = ":debug new Stack.pop()\n:step 3\n:why\n:heap\n:rule RedNew\n:classes\n:list\n:help\n:c\n1 + true\n:assigned x";
    let shown = |flags: &[&str]| {
        let answer = jstep_with(flags, session);
        answer.output + &answer.errors
    };
    assert!(shown(&["--ascii"]).is_ascii());
    assert!(!shown(&[]).contains('\x1b'));
    assert!(shown(&["--color", "always"]).contains('\x1b'));
}

#[test]
fn help_and_results_agree_on_colour() {
    for (variables, flags, has_colour) in [
        (&[][..], &[][..], false),
        (&[], &["--color", "always"], true),
        (&[("NO_COLOR", "1")], &["--color=always"], true),
        (&[("CLICOLOR_FORCE", "1")], &[], true),
        (&[("CLICOLOR_FORCE", "0")], &[], false),
        (&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")], &[], false),
        (&[("CLICOLOR_FORCE", "1")], &["--color", "never"], false),
    ] {
        for arguments in [&["--help"][..], &["run", "--help"], &["run", "-e", "1"], &["run", "--nonsense"]] {
            let done =
                command().envs(variables.iter().copied()).args(arguments).args(flags).output().unwrap();
            let shown = [done.stdout, done.stderr].concat();
            assert_eq!(shown.contains(&0x1b), has_colour, "{variables:?} {arguments:?} {flags:?}");
        }
    }
}

#[test]
fn a_large_store_keeps_every_variable() {
    let declarations: String = (0..350).map(|i| format!("x{i}: Integer := {i}\n")).collect();
    let uses = "x7 := x7 + x349\n:debug x8 := 0\nx9 + x7\n:step\n:abort\nx6: Boolean := x7 = 356 && x8 = 8\n\
                class Pair {}\nx6 && x0 = 0\n:state";
    let answer = jstep_with(&[], declarations + uses);
    assert!(
        answer.output.contains("\n365 : Integer\n") && answer.output.contains("\ntrue : Boolean\n"),
        "{}",
        answer.errors
    );
    let state: serde_json::Value = serde_json::from_str(answer.output.lines().last().unwrap()).unwrap();
    assert_eq!((state["locals"].as_object().unwrap().len(), &state["locals"]["x120"]), (350, &"120".into()));
}

#[test]
fn many_pending_classes_take_effect_with_the_last_that_they_need() {
    const N: usize = 150;
    let shapes: [fn(usize) -> Vec<usize>; 5] = [
        |i| vec![i + 1],
        |i| vec![i.checked_sub(1).unwrap_or(N)],
        |i| vec![i.saturating_sub(1), i + 1],
        |i| vec![(i + 1) % N, if i == N / 2 { N } else { i }],
        |i| vec![(i * 7 + 3) % N, N],
    ];
    for needs in shapes {
        let class = |i| {
            let fields = needs(i).into_iter().enumerate().map(|(k, other)| format!("field f{k}: C{other} "));
            format!("class C{i} {{ {}}}\n", fields.collect::<String>())
        };
        let output =
            jstep_with(&[], (0..N).map(class).collect::<String>() + &format!("class C{N} {{}}")).output;
        assert_eq!(output.lines().filter(|line| line.starts_with("pending")).count(), N, "{output}");
        assert!(output.ends_with(&format!("… {} in all\n", N + 1)), "{output}");
    }
}

#[test]
fn control_characters_in_source_never_reach_the_terminal() {
    let answer = jstep_with(
        &[],
        "class A { /* \x1b[2J\u{9b}2J\x07 */ }\n:list A\n1 + \x1b[31m\n:\x1b]0;title\x07\n:load \x1b[2J",
    );
    assert!(!(answer.output + &answer.errors).contains(|c: char| c.is_control() && c != '\n'));
}

#[test]
fn twenty_columns_hold_all_that_is_not_an_error() {
    let session = ":debug new List.add(1)\n:step 5\n:locals\n:heap\n:stack\n:why\n:derive\n:redex\n:list\n:rule\n:help\n:class List\n:set\n:c";
    let mut child =
        command().env("COLUMNS", "20").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(session.as_bytes()).unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert!(output.contains("steps") && output.lines().all(|line| line.chars().count() <= 20), "{output}");
}

#[test]
fn the_binary_describes_itself() {
    assert_eq!(jstep(&["--version"]).output, format!("jstep {}\n", env!("CARGO_PKG_VERSION")));
    assert!(jstep(&["--help"]).output.contains("Examples:"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(jstep(&["completions", shell]).output.contains("max-steps"), "{shell}");
    }
    let misspelt = jstep(&["run", "--max-step", "3"]);
    assert!(misspelt.status == 2 && misspelt.errors.contains("--max-steps"), "{}", misspelt.errors);
}

#[test]
fn every_released_abbreviation_keeps_its_meaning() {
    // The shortest prefix of each command of the first release, and its other names.
    let released = "deb:debug ste:step n:next f:finish co:continue run:run ba:back rn:rnext rf:rfinish rc:rcontinue g:goto \
        rest:restart ab:abort sk:skip redexe:redexes p:pick br:break wa:watch breaks:breaks del:delete hea:heap loc:locals \
        stac:stack red:redex te:term li:list wh:why rul:rule ty:type der:derive an:annotate as:assigned classe:classes \
        cl:class stat:state loa:load rel:reload u:unload sa:save dr:drop rese:reset la:lang se:set hel:help q:quit";
    let prefixes = released.split_whitespace().flat_map(|pair| {
        let (shortest, name) = pair.split_once(':').unwrap();
        (shortest.len()..=name.len()).map(move |length| (&name[..length], name))
    });
    let others = [
        ("s", "step"),
        ("c", "continue"),
        ("b", "break"),
        ("t", "type"),
        ("h", "help"),
        ("?", "help"),
        ("exit", "quit"),
    ];
    let (written, meant): (Vec<_>, Vec<_>) = prefixes.chain(others).unzip();
    let answer =
        jstep_with(&[], written.iter().map(|prefix| format!(":help {prefix}\n")).collect::<String>());
    let cards = answer.output.lines().filter_map(|line| line.strip_prefix(':')?.split(' ').next());
    assert_eq!(cards.collect::<Vec<_>>(), meant, "{}", answer.errors);
}
