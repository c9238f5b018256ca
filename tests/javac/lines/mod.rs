//! `:into` and `:over` against the JDK's debugger: the same lines in the same calls, with the same variables.

mod generate;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::jdk::Jdk;

#[derive(Clone, PartialEq, Debug)]
struct Stop {
    depth: usize,
    line: usize,
    variables: BTreeMap<String, String>,
}

/// Each stop that jstep comes to, if `first` is followed by `movement` so many times.
fn ours(file: &Path, first: &str, movement: &str, times: usize) -> Vec<Stop> {
    let mut jstep = Command::new(env!("CARGO_BIN_EXE_jstep"));
    let mut jstep = jstep.arg(file).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (script, mut input) =
        (first.to_owned() + &format!(":{movement}\n:state\n").repeat(times), jstep.stdin.take());
    std::thread::spawn(move || input.take().unwrap().write_all(script.as_bytes()));
    let said = String::from_utf8(jstep.wait_with_output().unwrap().stdout).unwrap();
    let states = said
        .lines()
        .filter(|line| line.starts_with("{\"step\""))
        .map(|line| serde_json::from_str(line).unwrap());
    let stop = |state: Value| {
        let stack = state["stack"].as_array().unwrap();
        let method = stack[0]["call"].as_str().unwrap().trim_start_matches("Main.").replace("main", "m2");
        let own = state["locals"]
            .as_object()
            .unwrap()
            .iter()
            .filter(|(name, _)| name.starts_with(&format!("{method}_")));
        let numbers = own.filter_map(|(name, value)| {
            Some((name.clone(), value.as_str()?.parse::<i32>().ok()?.to_string()))
        });
        Stop {
            depth: stack.len() - 1,
            line: state["line"].as_u64().unwrap() as usize,
            variables: numbers.collect(),
        }
    };
    states.filter(|state: &Value| state["rule"].is_string() && state["step"] != 0).map(stop).collect()
}

/// The debugger's `stops`, without those that only come from how `javac` lays out its code.
fn as_written(program: &[&str], stops: impl Iterator<Item = Stop>) -> Vec<Stop> {
    let mut kept: Vec<Stop> = Vec::new();
    for stop in stops {
        // After a `void` call, the debugger goes straight on to the next line. jstep shows the calling line first.
        if let Some(last) =
            kept.last().filter(|last| ["  }", "return;"].contains(&ending(program[last.line - 1])))
            && let Some(caller) = kept.iter().rfind(|earlier| earlier.depth + 1 == last.depth)
            && stop.depth < last.depth
            && stop.line != caller.line
        {
            kept.push(caller.clone());
        }
        let text = program[stop.line - 1];
        let is_jump = text.starts_with("    ") && text.trim() == "}";
        let calls_super = text.starts_with("  Box(");
        let is_repeated = kept.last().is_some_and(|last| (last.depth, last.line) == (stop.depth, stop.line));
        if !(is_jump || calls_super || is_repeated) {
            kept.push(stop);
        }
    }
    // In jstep, the end of the run stands for the last brace of `main`.
    kept.pop();
    kept
}

/// A line without its margin, unless it is the last brace of a method.
fn ending(line: &str) -> &str {
    if line == "  }" { line } else { line.trim() }
}

#[test]
fn moves_by_lines_stop_where_the_jdks_debugger_does() {
    let count = std::env::var("JSTEP_JAVA_PROGRAMS").map_or(40, |count| count.parse().unwrap());
    let programs: Vec<String> = (0..count).map(generate::program).collect();
    let Some(jdk) = Jdk::with(&programs, "the moves by lines") else { return };
    let (stepped, mut compared) = (jdk.stepped(include_str!("Stepper.java")), 0);
    for (index, program) in programs.iter().enumerate() {
        let text = &program.lines().collect::<Vec<_>>();
        // jstep stops at the head of a `for` after the update, and the debugger before it. The debugger's `next` misses
        // the line of a `catch` if the exception comes out of a call.
        let settled = |stops: Vec<Stop>, has_catches: bool| {
            let is_head = |stop: &Stop| text[stop.line - 1].trim().starts_with("for (");
            stops
                .into_iter()
                .filter(move |stop| has_catches || !text[stop.line - 1].trim().starts_with("catch"))
                .map(
                    move |stop| {
                        if is_head(&stop) { Stop { variables: BTreeMap::new(), ..stop } } else { stop }
                    },
                )
        };
        for (forwards, backwards) in [("into", "rinto"), ("over", "rover")] {
            let stop = |line: &str| {
                let mut words = line.strip_prefix(&format!("{index} {forwards} "))?.split(' ');
                let [depth, line] = [(); 2].map(|()| words.next().unwrap().parse().unwrap());
                let variables =
                    words.filter_map(|word| word.split_once('=')).filter(|(name, _)| name.contains('_'));
                Some(Stop {
                    depth,
                    line,
                    variables: variables.map(|(name, v)| (name.into(), v.into())).collect(),
                })
            };
            let theirs: Vec<Stop> =
                settled(as_written(text, stepped.lines().filter_map(stop)), forwards == "into").collect();
            // Going back from the end has no moves to undo, so it has to find every stop.
            let mut back = ours(&jdk.file(index), ":run\n", backwards, 2 * theirs.len());
            back.reverse();
            for (movement, stops) in
                [(forwards, ours(&jdk.file(index), "", forwards, 2 * theirs.len())), (backwards, back)]
            {
                let stops: Vec<Stop> = settled(stops, forwards == "into").collect();
                let same = stops.iter().zip(&theirs).take_while(|(ours, theirs)| ours == theirs).count();
                let near = |stops: &[Stop]| {
                    stops
                        .iter()
                        .skip(same.saturating_sub(2))
                        .take(5)
                        .map(|stop| format!("{stop:?} {}\n", text[stop.line - 1]))
                        .collect::<String>()
                };
                assert!(
                    stops == theirs,
                    "{program}\nprogram {index}, :{movement}\njstep:\n{}debugger:\n{}",
                    near(&stops),
                    near(&theirs)
                );
            }
            compared += theirs.len();
        }
    }
    println!("{compared} stops were alike in both directions");
    assert!(compared > 20 * programs.len());
}
