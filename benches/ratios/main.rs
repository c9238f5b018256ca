//! `cargo bench` prints the tables of `docs/performance.md`, and `cargo bench -- NAME` one of them. It needs `lua5.4`,
//! `luajit`, `python3` and a JDK.
#![allow(clippy::unwrap_used, clippy::expect_used)]

mod limits;
mod measure;
mod sizes;

use measure::{JSTEP, Measured, PYTHON, ROUNDS, RUN, Session, best_of, once};

const WORKLOADS: [&str; 11] = [
    "calls.jinja",
    "loop.jinja",
    "objects.jinja",
    "exceptions.jinja",
    "store.jinja",
    "sorting.jinja",
    "sieve.java",
    "permute.java",
    "queens.java",
    "orbits.java",
    "letters.java",
];
/// These measure Java's own numbers, so their only peer is `java`.
const WITHOUT_LUA: [&str; 2] = ["orbits", "letters"];

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let tables: [(&str, fn()); _] = [
        ("speed", speed),
        ("substitution", substitution),
        ("flat", flat),
        ("travel", travel),
        ("view", view),
        ("limits", limits::table),
        ("sizes", sizes::table),
        ("verify", verify),
        ("exercises", exercises),
        ("browser", browser),
    ];
    for (name, table) in
        tables.into_iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name))
    {
        println!("\n## {name}\n");
        table();
    }
}

fn header(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// A twin's time, once it has given the same result.
fn twin(ours: &Measured, theirs: &Measured) -> f64 {
    let answer = ours.json();
    assert_eq!(
        answer["output"].as_str().or(answer["result"].as_str()).map(str::trim),
        Some(theirs.output.trim())
    );
    ours.seconds / theirs.seconds
}

fn speed() {
    let classes = tempfile::tempdir().unwrap();
    let classes = classes.path().to_str().unwrap();
    let in_java = WORKLOADS.into_iter().filter(|file| file.ends_with(".java"));
    let javac: Vec<&str> = ["javac", "-d", classes].into_iter().chain(in_java).collect();
    assert_eq!(once(&javac, "").status, Some(0));
    header(&[
        "Workload",
        "Million steps/s",
        "Time ÷ Lua",
        "÷ `luajit -joff`",
        "÷ CPython",
        "÷ `java -Xint`",
        "Prompt ÷ `run`",
        "Peak MB",
    ]);
    let mut to_lua = Vec::new();
    for file in WORKLOADS {
        let (name, is_java) =
            file.split_once('.').map(|(name, extension)| (name, extension == "java")).unwrap();
        let (lua, python, class) =
            (format!("{name}.lua"), format!("{name}.py"), name[..1].to_uppercase() + &name[1..]);
        let third: &[&str] =
            if is_java { &["java", "-Xint", "-cp", classes, &class] } else { &[&PYTHON, &python] };
        let [run, lua, jit, third, prompt] = best_of([
            (&[JSTEP, "run", "--json", file], ""),
            (&["lua5.4", &lua], ""),
            (&["luajit", "-joff", &lua], ""),
            (third, ""),
            (&[JSTEP, file], ":continue"),
        ]);
        assert!(prompt.output.contains(&format!("\n{}", third.output.trim())), "{}", prompt.output);
        // LuaJIT has no `//`, and no integers beyond 53 bits.
        let (lua, jit) = (
            (!WITHOUT_LUA.contains(&name)).then(|| twin(&run, &lua)),
            (jit.output == third.output).then(|| twin(&run, &jit)),
        );
        let third = twin(&run, &third);
        let ratios = [lua, jit, (!is_java).then_some(third), is_java.then_some(third)]
            .map(|ratio| ratio.map_or(String::new(), |ratio| format!("{ratio:.2}")));
        println!(
            "| {name} | {:.0} | {} | {:.2} | {:.0} |",
            run.steps() / run.seconds / 1e6,
            ratios.join(" | "),
            prompt.seconds / run.seconds,
            run.megabytes
        );
        to_lua.extend(lua);
    }
    let mean = to_lua.iter().product::<f64>().powf(1.0 / to_lua.len() as f64);
    println!("| geometric mean | | **{mean:.2}** | | | | | |");
}

fn substitution() {
    let run = |file| [JSTEP, "run", "--json", file];
    let [amyli, python, fj] =
        best_of([(&run("fib.amyli"), ""), (&[&PYTHON, "fib.py"], ""), (&run("peano.fj"), "")]);
    assert_eq!(fj.json()["result"], "new True()");
    let rate = |run: &Measured| run.steps() / run.seconds / 1e6;
    header(&["Workload", "Million steps/s", "Ratio", "Peak MB"]);
    println!(
        "| Amyli, `fib(32)` | {:.0} | time ÷ CPython: {:.2} | {:.0} |",
        rate(&amyli),
        twin(&amyli, &python),
        amyli.megabytes
    );
    println!(
        "| FJ, Fibonacci on Peano numbers | {:.0} | steps/s ÷ Amyli's: {:.2} | {:.0} |",
        rate(&fj),
        rate(&fj) / rate(&amyli),
        fj.megabytes
    );
}

/// It needs the page that `web/build` makes, and Chromium.
fn browser() {
    header(&["In the playground", "Measured"]);
    let (mut product, mut readies, mut scrub) = (1.0, Vec::new(), 0.0f64);
    for file in WORKLOADS {
        let (mut ours, mut theirs) = (f64::MAX, f64::MAX);
        for _ in 0..ROUNDS {
            let (page, native) =
                (once(&["node", "../../web/measure.js", file], ""), once(&[JSTEP, "run", file], ""));
            assert_eq!(page.status, Some(0), "run `web/build` first");
            let page = page.json();
            assert!(
                page["reply"].as_str().is_some_and(|reply| reply.starts_with(native.output.trim())),
                "{page}"
            );
            let seconds = |key: &str| page[key].as_f64().unwrap();
            (ours, theirs, scrub) =
                (ours.min(seconds("seconds")), theirs.min(native.seconds), scrub.max(seconds("scrub")));
            readies.push(seconds("ready"));
        }
        println!("| {file}, time of Continue ÷ `jstep run` | {:.2} |", ours / theirs);
        product *= ours / theirs;
    }
    println!("| geometric mean | **{:.2}** |", product.powf(1.0 / WORKLOADS.len() as f64));
    readies.sort_by(f64::total_cmp);
    println!("| From opening the page to its first stop | {:.0} ms |", readies[readies.len() / 2] * 1e3);
    println!("| The slowest of 20 moves of the slider, in 150 million steps | {:.0} ms |", scrub * 1e3);
}

fn verify() {
    header(&["1,000 programs of", "Steps", "Seconds"]);
    for language in ["jinja", "fj", "amyli"] {
        let run = once(&[JSTEP, "verify", "--json", "--lang", language], "");
        assert_eq!(run.json()["holds"], true);
        println!("| {language} | {} | {:.1} |", run.steps(), run.seconds);
    }
}

fn exercises() {
    let roster: String = (1..=30).map(|number| format!("Student {number}\n")).collect();
    let kinds = ["reduction", "typing", "ill-typed", "big"];
    header(&[&["Seconds for 30 exercises"][..], &kinds].concat());
    for language in ["jinja", "fj", "amyli"] {
        let seconds = |kind: &str| {
            let folder = tempfile::tempdir().unwrap();
            let out = folder.path().to_str().unwrap();
            let run = once(
                &[JSTEP, "exercise", "--lang", language, "--kind", kind, "--roster", "-", "--out", out],
                &roster,
            );
            assert!(run.output.starts_with("wrote 30 exercises"), "{language} {kind}");
            format!("{:.1}", run.seconds)
        };
        let cells = kinds
            .map(|kind| if kind == "big" && language != "jinja" { String::new() } else { seconds(kind) });
        println!("| {language} | {} |", cells.join(" | "));
    }
}

/// Counts to `rounds` by calls, `depth` calls down.
fn deep(depth: u32, rounds: u32) -> String {
    format!(
        "class Deep {{
           method down(n: Integer): Integer = if (n = 0) this.work() else this.down(n - 1) + 0
           method next(i: Integer): Integer = i + 1
           method work(): Integer = {{ i: Integer := 0; while (i < {rounds}) i := this.next(i); i }} }}
         new Deep.down({depth})"
    )
}

const NODE: &str = "class Node { field value: Integer  field next: Node  method idle(): Integer = value }";

/// Links `objects` nodes into a ring, and then changes `rounds` of them in turn.
fn ring(objects: u32, rounds: u32) -> String {
    format!(
        "{{ first: Node := new Node; at: Node := first; i: Integer := 1;
           while (i < {objects}) {{ at.next := new Node; at := at.next; i := i + 1 }}
           at.next := first; i := 0;
           while (i < {rounds}) {{ at.value := at.value + i; at := at.next; i := i + 1 }}
           i }}"
    )
}

fn flat() {
    header(&["What", "Measured"]);
    let [shallow, sunken, descent] =
        best_of([(RUN, &deep(5, 20_000_000)), (RUN, &deep(500_000, 20_000_000)), (RUN, &deep(500_000, 0))]);
    let per_step = (sunken.seconds - descent.seconds) / (sunken.steps() - descent.steps());
    println!(
        "| A step at depth 500,000 ÷ a step at depth 5 | {:.2} |",
        per_step / (shallow.seconds / shallow.steps())
    );
    println!("| Peak memory at depth 500,000 | {:.0} MB |", sunken.megabytes);

    let stops = |depth| {
        let mut session = Session::new();
        let program = deep(depth, 1000);
        let (class, main) = program.rsplit_once('\n').unwrap();
        session.time(&format!("{class}\n:break Deep.work\n:debug {main}\n:continue"), "breakpoint 1 ·");
        (0..ROUNDS).map(|_| session.time(&":step\n".repeat(100), "in Deep.")).fold(f64::MAX, f64::min)
    };
    let (near, far) = (stops(5), stops(500_000));
    println!(
        "| A `:step` with its stop at depth 500,000 ÷ at depth 5 | {:.2} ({:.1} ms) |",
        far / near,
        far * 10.0
    );

    let peak = |objects| once(RUN, &format!("{NODE}\n{}", ring(objects, 0))).megabytes;
    println!("| Bytes for an object of two fields | {:.0} |", (peak(10_000_000) - peak(1)) / 10.0);
    let peak = |cells| once(RUN, &format!("(new Integer[{cells}]).length")).megabytes;
    println!("| Bytes for a cell of an array | {:.1} |", (peak(50_000_000) - peak(1)) / 50.0);

    let [ours, theirs] = best_of([(&[JSTEP], "new Counter.next()"), (&[&PYTHON, "-c", "print(1)"], "")]);
    assert_eq!(ours.output, "1 : Integer\n");
    println!(
        "| Starting the REPL with its prelude ÷ starting CPython | {:.2} |",
        ours.seconds / theirs.seconds
    );
    let [ours, theirs] = best_of([(&[JSTEP, "run", "Hello.java"], ""), (&["java", "Hello.java"], "")]);
    assert_eq!((ours.output.as_str(), theirs.output.as_str()), ("Hello, world\n", "Hello, world\n"));
    println!("| `jstep run Hello.java` ÷ `java Hello.java` | {:.3} |", ours.seconds / theirs.seconds);
}

fn view() {
    header(&["A stop with the view", "ms", "÷ with 10 objects and 10 calls"]);
    let stops = |objects, depth| {
        let (mut session, program) = (Session::new(), deep(depth, 1_000_000));
        let (class, main) = program.rsplit_once('\n').unwrap();
        session.ask(&format!(
            "{NODE}\n{class}\n{}\n:view all\n:break Deep.work\n:debug {main}\n:continue\n:step 50",
            ring(objects, 0)
        ));
        [":step", ":into", ":over", ":back"].map(|movement| {
            let mut round = || session.time(&format!("{movement}\n").repeat(10), "── heap") * 100.0;
            (movement, (0..ROUNDS).map(|_| round()).fold(f64::MAX, f64::min))
        })
    };
    for ((movement, large), (_, small)) in stops(1_000_000, 100_000).into_iter().zip(stops(10, 10)) {
        println!("| `{movement}` | {large:.1} | {:.1} |", large / small);
    }
}

fn travel() {
    travel_in("a million live objects", &ring(1_000_000, 4_500_000));
    let filling = "{ a: Integer[] := new Integer[10000000]; i: Integer := 0;
        while (i < 20000000) { a[i * 7 % a.length] := i; i := i + 1 } 4500000 }";
    travel_in("an array of ten million cells that it keeps writing", filling);
}

fn travel_in(what: &str, main: &str) {
    let class = NODE;
    let [plain] = best_of([(RUN, &format!("{class}\n{main}"))]);
    let steps = plain.steps() as u64;
    let session = |_| {
        let mut session = Session::new();
        let recording = session.time(&format!("{class}\n{main}"), "4500000 : Integer");
        let backs = session.time(&":back\n".repeat(50), &format!("step {} ", steps - 50));
        let stops = (1..=20).map(|n| n * 7 % 20 * (steps / 20) + 12_345);
        let slowest = stops
            .map(|step| session.time(&format!(":goto {step}"), &format!("step {step} ")))
            .fold(0.0, f64::max);
        let memory = session.megabytes();
        let mut session = Session::new();
        session.time(
            &format!("{class}\n:break Node.idle if value > 0\n:break throw\n:debug {main}"),
            "set breakpoint 2",
        );
        [recording, backs, slowest, session.time(":continue", "4500000 : Integer"), memory]
    };
    let least = |a: [f64; 5], b: [f64; 5]| std::array::from_fn(|index| a[index].min(b[index]));
    let [recording, backs, slowest, armed, memory] = (0..ROUNDS).map(session).reduce(least).unwrap();
    println!(
        "A run of {} million steps with {what}. Plain `run` takes {:.0} MB.\n",
        steps / 1_000_000,
        plain.megabytes
    );
    header(&["What", "÷ plain `run`"]);
    println!("| The run at the prompt, recorded | {:.2} |", recording / plain.seconds);
    println!("| The same with two breakpoints that are never reached | {:.2} |", armed / plain.seconds);
    println!("| 50 `:back`s in a row | {:.2} |", backs / plain.seconds);
    println!("| The slowest of 20 `:goto`s | {:.2} ({:.0} ms) |", slowest / plain.seconds, slowest * 1e3);
    println!("| Peak memory | {:.2} ({memory:.0} MB) |\n", memory / plain.megabytes);
}
