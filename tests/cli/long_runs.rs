//! Runs that are long enough to leave checkpoints behind.

use crate::support::jstep_with;

const RING: &str = "class Node { field value: Integer  field next: Node }
:debug { first: Node := new Node; at: Node := first; i: Integer := 1; big: Integer := 1;
  while (i < 3000) { at.next := new Node; at := at.next; i := i + 1 }
  at.next := first;
  while (i < 600000) { at.value := at.value + i; at := at.next; i := i + 1;
    if (i % 1000 = 0) { big := big * 1000003; at.value := big } }
  i }
";

fn states(commands: &str) -> Vec<String> {
    let answer = jstep_with(&[], format!("{RING}{commands}"));
    assert_eq!(answer.status, 0, "{}", answer.errors);
    answer.output.lines().filter(|line| line.starts_with("{\"step\"")).map(String::from).collect()
}

#[test]
fn going_back_through_checkpoints_shows_what_going_forwards_showed() {
    let steps = [0, 17, 60_000, 1_048_576, 1_048_577, 5_000_001, 12_345_678, 15_000_000];
    let visit =
        |steps: &[u64]| steps.iter().map(|step| format!(":goto {step}\n:state\n")).collect::<String>();
    let forwards = states(&visit(&steps));
    let mut backwards = states(&format!(":run\n{}", visit(&steps.into_iter().rev().collect::<Vec<_>>())));
    backwards.reverse();
    assert!(forwards.len() == steps.len() && forwards == backwards);
}

#[test]
fn a_watch_finds_the_last_write_from_far_away() {
    let answer = jstep_with(&[], format!("{RING}:run\n:watch addr 3.next\n:rcontinue"));
    assert!(answer.output.contains("watch 1 · addr 3.next: null → addr 4"), "{}", answer.output);
}

#[test]
fn long_tables_are_cut_short_and_say_how_to_go_on() {
    let deep = "class D { method m(n: Integer): Integer = if (n = 0) 0 else { new D; this.m(n - 1) + 1 } }
:break D.m if n = 0\n:debug new D.m(200000)\n:continue\n:stack\n:heap\n:locals\n:term\n:redex\n:why";
    let output = jstep_with(&[], deep).output;
    assert!(output.lines().count() < 300, "{output}");
    for hint in
        ["199,981 more calls; `:stack 20` goes on", "199,961 more objects; `:heap 43..` goes on", "over 1 MB"]
    {
        assert!(output.contains(hint), "{hint} in {output}");
    }
}

#[test]
fn one_long_call_does_not_make_a_deep_term_pass_for_too_long() {
    let number = "7".repeat(60_000);
    let session = format!(
        "def g(n: Int): Int = n\ndef f(n: Int): Int = if (n == 0) g({number}) + 0 else f(n - 1) + 1
:break g\n:debug f(3000)\n:continue\n:term"
    );
    assert!(jstep_with(&["--lang", "amyli"], session).output.contains(&number));
}
