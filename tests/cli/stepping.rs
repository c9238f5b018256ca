//! A Java program, line by line and in its author's words.

use crate::support::jstep_with;

/// What the REPL says to the lines of `script`, with a program of `tests/cases/stepping` loaded.
fn said(program: &str, script: &str) -> String {
    let answer = jstep_with(&[&format!("tests/cases/stepping/{program}.java")], format!("{script}\n"));
    answer.output.replace("tests/cases/stepping/", "")
}

/// The line of each stop after step 0, and what each call has returned.
fn visited(program: &str, script: &str) -> Vec<String> {
    let told = |line: &str| match line.strip_prefix("step ") {
        Some(stop) if !stop.starts_with("0 ") => Some(stop.rsplit_once(':')?.1.to_owned()),
        _ => line.contains(" returned").then(|| line.to_owned()),
    };
    said(program, script).lines().filter_map(told).collect()
}

/// The lines of the last panel with this `title`, in the view.
fn panel(screens: &str, title: &str) -> Vec<String> {
    let lines = screens.rsplit_once(&format!("── {title} ")).expect(screens).1.lines().skip(1);
    lines.take_while(|line| !line.starts_with("──") && !line.is_empty()).map(Into::into).collect()
}

#[test]
fn a_move_comes_back_to_the_calling_line_in_both_directions() {
    let stops = ["6", "3", "Ret.sq returned 4", "6", "3", "Ret.sq returned 9", "6", "7", "8"];
    assert_eq!(visited("Ret", &":into\n".repeat(8)), stops);
    let back = visited("Ret", &format!(":run\n{}", ":rinto\n".repeat(7)));
    assert_eq!(back, ["8", "7", "Ret.sq returned 9", "6", "3", "Ret.sq returned 4", "6", "3", "6"]);
    assert_eq!(visited("Ret", &":over\n".repeat(4)), ["6", "7", "8"]);
}

#[test]
fn breakpoints_stop_at_statements_that_take_no_step() {
    let breakpoints = ":break 4\n:break 20\n:break 21 if sum == 0\n";
    let stops = visited(
        "Constants",
        &format!("{breakpoints}{}{}", ":continue\n".repeat(3), ":rcontinue\n".repeat(2)),
    );
    assert_eq!(stops, ["20", "21", "4", "21", "20"]);
    let calls = panel(&said("Constants", ":view\n:break 21\n:continue"), "calls").concat();
    assert!(calls.contains("sum=0") && !calls.contains("count") && !calls.contains("this"), "{calls}");
    assert_eq!(panel(&said("Constants", ":view locals\n:until 10"), "calls")[0], "Main.hello()");
}

#[test]
fn a_call_that_takes_one_step_has_its_stops_and_an_added_loop_has_none() {
    assert_eq!(visited("Grid", ":over\n:over\n:over"), ["6", "7", "8"]);
    assert_eq!(visited("Grid", ":break Grid.one\n:continue\n:finish"), ["3", "Grid.one returned 1", "7"]);
}

#[test]
fn an_ended_run_keeps_its_variables() {
    let thrown = said("AfterThrow", ":run\n:print guests + 7\n:up\ncake + 1");
    assert!(thrown.contains("\n7 : Integer\n") && thrown.ends_with("\n13 : Integer\n"), "{thrown}");
    assert!(said("Ret", ":view\n:run\n:print a * 2").ends_with("\n26 : int\n"));
    assert_eq!(panel(&said("Ret", ":view\n:into 7\n:into"), "calls"), ["Ret.main(String[])  a=13, b=0"]);
}

#[test]
fn a_changed_cell_is_in_sight_however_far_along() {
    let heap = panel(&said("LongArray", ":view\n:into 2\n:into"), "heap");
    assert!(heap[0].contains("[70]=5*"), "{heap:?}");
}

#[test]
fn nothing_of_the_translation_shows_at_any_stop() {
    let screens = said("BST", &format!(":view\n{}:run", ":into\n".repeat(250)));
    let views = screens.split_once("── source").unwrap().1;
    assert!(views.contains("BST.delete(Node, int) returned null") && views.contains("the run has ended"));
    for word in ["'", "cont=", "res=", "Integer", "addr", "Red", "unit", "@3 "] {
        assert!(!views.contains(word), "{word}");
    }
}

#[test]
fn the_tree_of_calls_has_a_limit_and_the_results_of_a_long_run() {
    let program = "def fib(n: Int): Int = if (n < 2) n else fib(n - 1) + fib(n - 2)\n";
    let tree =
        jstep_with(&["--lang", "amyli"], format!("{program}:debug fib(25)\n:step 3\n:calls\n:step\n")).output;
    let rows: Vec<&str> = tree.lines().filter(|line| line.contains(") → ")).collect();
    assert_eq!((rows.len(), rows[0].split_whitespace().last()), (500, Some("75025")), "{tree}");
    assert!(
        rows[0].starts_with('▸') && tree.contains("the first 500 calls") && tree.contains("\nstep 4 ·"),
        "{tree}"
    );
    let thrown = said("AfterThrow", ":view\n:calls");
    assert!(thrown.ends_with("└ AfterThrow.share(cake = 12, guests = 0) throws\n"), "{thrown}");
}

#[cfg(unix)]
#[test]
fn the_dropped_result_in_a_search_tree_is_plain_at_80_by_24() {
    use crate::emulator::{CTRL_G, CTRL_V, Emulator, F2, LEFT, RIGHT};

    let script = format!("cp '{}/tests/cases/stepping/BST.java' .; jstep BST.java", crate::support::ROOT);
    let mut terminal = Emulator::open(80, 24, &script);
    terminal.enter(":break 26").send(CTRL_G).send(CTRL_G);
    [RIGHT, RIGHT, LEFT, RIGHT, RIGHT, RIGHT, RIGHT].into_iter().for_each(|key| _ = terminal.send(key));
    terminal.shows("docs/stepping.md", 0);
    assert!(terminal.send(CTRL_V).text().contains("BST.delete'2"), "{}", terminal.text());
    assert!(!terminal.send(F2).text().contains("BST.delete'2"), "{}", terminal.text());
}
