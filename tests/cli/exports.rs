//! LaTeX, the web page and the graph, also through the real `pdflatex`, Chromium and `dot`.

use std::io::Write;
use std::process::Command;

use regex_lite::Regex;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Answer, files_in, jstep, jstep_with};

/// Names that mean something to TeX, that have accents, and that pdflatex has no font for.
const NAMES: &str = "
class Größe_$ {
  field naïve': Integer  field 数据: Größe_$  field λόγος: Integer  field łąka_ệấ: Boolean
  method é_x(í$: Integer): Integer = naïve' := í$ - -1; 数据 := this; λόγος := 2; 数据.naïve'
}
// </script><script>document.body.remove()</script> <!--
a_b: Größe_$ := new Größe_$; a_b.é_x(1)";

const FILE_NAME: &str = if cfg!(unix) { "<b a=\"1\">&amp;'%#{\\~^.jinja" } else { "&amp;'%#{~^.jinja" };

const CLASSES: &str = "
class A extends Object {}
class B extends Object {}
class Pair extends Object { Object fst; Object snd; Pair same() { return this.same(); } }";

/// A folder in which to run the tools that read an export.
pub struct Desk(TempDir);

impl Desk {
    /// `None` if one of `tools` is missing, after saying that `what` is left out. CI must have them.
    pub fn with(tools: &[&str], what: &str) -> Option<Self> {
        let folders: Vec<_> = std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect();
        let Some(tool) = tools.iter().find(|tool| !folders.iter().any(|folder| folder.join(tool).is_file()))
        else {
            return Some(Self(TempDir::new().unwrap()));
        };
        assert!(std::env::var("CI").as_deref() != Ok("true"), "CI needs `{tool}` to test {what}");
        // The test harness hides `eprintln!` when a test passes, but not this.
        let notice = format!("\nLEFT OUT: there is no `{tool}` here to test {what}\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
        None
    }

    fn write(&self, name: &str, text: &str) -> String {
        let path = self.0.path().join(name);
        std::fs::write(&path, text).unwrap();
        path.to_str().unwrap().into()
    }

    fn run(&self, tool: &str, arguments: &[&str]) -> String {
        let done = Command::new(tool).args(arguments).current_dir(self.0.path()).output().unwrap();
        let output = String::from_utf8_lossy(&done.stdout);
        assert!(done.status.success(), "{tool}: {output}{}", String::from_utf8_lossy(&done.stderr));
        output.into()
    }

    /// The text on the pages, without spaces. Nothing may jut out of a page, or lack its glyph.
    pub fn typeset(&self, document: &str) -> String {
        self.write("a.tex", document);
        self.run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "a.tex"]);
        let log = std::fs::read(self.0.path().join("a.log")).unwrap();
        for line in String::from_utf8_lossy(&log).lines() {
            assert!(!line.starts_with("Overfull") && !line.starts_with("Missing character"), "{line}");
        }
        self.run("pdftotext", &["-layout", "a.pdf", "-"]).split_whitespace().collect()
    }

    /// What the body of a JavaScript function returns in `page`, opened at `step`.
    fn browse(&self, page: &str, step: usize, script: &str) -> Value {
        let probe = format!(
            "<script>
            const all = (selector) => [...document.querySelectorAll(selector)];
            const text = (selector) => all(selector).map((found) => found.textContent).join('|');
            const press = (key, shiftKey) => dispatchEvent(new KeyboardEvent('keydown', {{ key, shiftKey }}));
            const slide = (to) => {{ slider.value = to; slider.dispatchEvent(new Event('input')); }};
            let found;
            try {{ found = (() => {{ {script} }})(); }} catch (error) {{ found = String(error); }}
            document.body.textContent = `FOUND${{JSON.stringify(found).replace(/[<>&]/g, escape)}}FOUND`;
            </script>"
        );
        let address = format!("file://{}#{step}", self.write("a.html", &format!("{page}{probe}")));
        let mut flags = vec!["--headless", "--user-data-dir=profile", "--window-size=1280,900", "--dump-dom"];
        flags.extend([
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
        ]);
        flags.extend(["--disable-component-update", "--disable-sync", &address]);
        // Chromium's sandbox does not start as root.
        flags.extend((self.run("id", &["-u"]).trim() == "0").then_some("--no-sandbox"));
        let dump = self.run("chromium", &flags);
        let found = dump.split("FOUND").nth(1).expect(&dump);
        serde_json::from_str(&found.replace("%3C", "<").replace("%3E", ">").replace("%26", "&")).expect(found)
    }
}

fn export(command: &str, format: &str, more: &[&str]) -> Answer {
    jstep(&[&[command, "--format", format], more].concat())
}

fn graph(expression: &str, more: &[&str]) -> Answer {
    jstep_with(
        &[&["trace", "--format", "dot", "--lang", "fj", "-", "-e", expression], more].concat(),
        CLASSES,
    )
}

/// The numbers of nodes and edges.
fn size(graph: &Answer) -> (usize, usize) {
    let count = |pattern| Regex::new(pattern).unwrap().find_iter(&graph.output).count();
    (count(r"(?m)^  n\d+ \["), count(r"(?m)^  n\d+ -> "))
}

#[test]
fn the_graph_merges_equal_terms_and_marks_the_way_of_evaluation() {
    let diamond = graph("new Pair((A)new A(), (B)new B())", &[]);
    assert_eq!((diamond.status, size(&diamond)), (0, (4, 4)));
    assert_eq!(diamond.output.matches("[label=\"R-Cast\"").count(), 4);
    assert!(diamond.output.contains("n3 [label=\"new Pair(new A(), new B())\", class=value"));
    let taken = diamond.output.lines().filter(|line| line.contains("penwidth")).map(|line| &line[2..10]);
    assert_eq!(taken.collect::<Vec<_>>(), ["n0 -> n1", "n1 -> n3"]);

    let endless = graph("new Pair(new A(), new B()).same()", &[]);
    assert_eq!((endless.status, size(&endless)), (0, (1, 1)));
}

#[test]
fn a_term_is_stuck_in_the_graph_only_if_it_has_no_redex_at_all() {
    let stuck = graph("new Pair((A)(Object)new B(), (B)new B())", &[]);
    assert_eq!((stuck.status, stuck.output.matches("class=stuck").count()), (4, 1));
    assert!(stuck.output.contains("\"new Pair((A)new B(), new B())\", class=stuck"));

    let avoided = graph("new Pair((A)(Object)new B(), new B()).snd", &[]);
    assert_eq!(avoided.status, 0);
    assert!(avoided.output.contains("class=value") && !avoided.output.contains("class=stuck"));
}

#[test]
fn the_graph_stops_at_its_limit_with_what_was_reached() {
    let casts = |n| (0..n).fold("new A()".to_owned(), |rest, _| format!("new Pair((A)new A(), {rest})"));
    let whole = graph(&casts(3), &["--max-steps", "8"]);
    assert_eq!((whole.status, size(&whole)), (0, (8, 12)));
    for (cut, nodes) in [(graph(&casts(3), &["--max-steps", "7"]), 7), (graph(&casts(14), &[]), 10_000)] {
        assert_eq!((cut.status, size(&cut).0), (5, nodes));
        assert!(cut.errors.contains("--max-steps") && cut.output.contains("class=unexplored"));
        assert!(cut.output.ends_with("}\n"));
    }
}

#[test]
fn with_one_redex_the_graph_is_a_chain() {
    for file in ["examples/aliasing.jinja", "examples/factorial.amyli"] {
        let steps = jstep(&["run", "--json", file]).json()["steps"].as_u64().unwrap() as usize;
        assert_eq!(size(&export("trace", "dot", &[file])), (steps + 1, steps));
    }
    assert_eq!(
        size(&export("trace", "dot", &["-e", "while (true) new Pair", "--max-steps", "30"])),
        (30, 29)
    );
    let thrown = export("trace", "dot", &["-e", "1 / 0"]);
    assert!(thrown.status == 3 && thrown.output.contains("class=exception"));
}

#[test]
fn graphviz_draws_any_names() {
    let Some(desk) = Desk::with(&["dot"], "the graphs") else { return };
    let draw = |graph: Answer| desk.run("dot", &["-Tsvg", &desk.write("a.dot", &graph.output)]);
    let drawn = draw(export("trace", "dot", &[&desk.write(FILE_NAME, NAMES)]));
    assert!(drawn.contains("new Größe_$") && drawn.contains("数据") && drawn.contains("RedFAss"));
    assert!(draw(export("trace", "dot", &["-e", "true && 1 < 2"])).contains("true &amp;&amp; 1 &lt; 2"));
    let long = format!("{{{0}:Integer; {0} := 1}}", "x".repeat(20_000));
    assert!(draw(export("trace", "dot", &["-e", &long])).contains("unit"));
}

#[test]
fn only_the_machine_makes_a_page_or_a_graph() {
    for format in ["html", "dot"] {
        let refused = export("trace", format, &["--engine", "small", "-e", "1 + 2"]);
        assert_eq!((refused.status, refused.output.as_str()), (2, ""));
        assert!(refused.errors.contains("leave out `--engine small`"));
    }
    let table = |engine| export("trace", "latex", &["--engine", engine, "examples/peano.fj"]).output;
    assert_eq!(table("small"), table("machine"));
}

#[test]
fn a_document_is_whole_however_the_run_ends() {
    for (format, end) in [("latex", "\\end{document}\n"), ("html", "</html>\n")] {
        for (arguments, status, reason) in [
            (&["-e", "1 / 0"][..], 3, "uncaught DivisionByZero"),
            (&["examples/stupid-cast.fj"], 4, "R-Cast needs Dog"),
            (&["-e", "while (true) unit", "--max-steps", "9"], 5, "the limit of 9 steps"),
        ] {
            let answer = export("trace", format, arguments);
            assert_eq!(answer.status, status);
            assert!(answer.output.contains(reason) && answer.output.ends_with(end), "{format} {arguments:?}");
        }
    }
}

#[test]
fn pdflatex_sets_traces_with_any_names() {
    let Some(desk) = Desk::with(&["pdflatex", "pdftotext"], "traces in LaTeX") else { return };
    let document = export("trace", "latex", &[&desk.write(FILE_NAME, NAMES)]).output;
    let pages = desk.typeset(&document);
    assert!(document.is_ascii());
    assert!(pages.contains("RedFAss") && pages.contains("this.\\u6570\\u636E:=this"), "{pages}");

    let long = format!("{{{0}:Integer; {0} := {1}}}", "x".repeat(9000), "7".repeat(500));
    assert!(desk.typeset(&export("trace", "latex", &["-e", &long]).output).matches('x').count() > 18_000);
    for (file, end) in
        [("aliasing.jinja", "→103"), ("stupid-cast.fj", "needsDog<:Cat"), ("factorial.amyli", "→2")]
    {
        assert!(desk.typeset(&export("trace", "latex", &[&format!("examples/{file}")]).output).contains(end));
    }
}

#[test]
fn pdflatex_sets_wide_and_tall_derivations_in_parts() {
    let Some(desk) = Desk::with(&["pdflatex", "pdftotext"], "derivations in LaTeX") else { return };
    let names = desk.write(FILE_NAME, NAMES);
    let parameters: Vec<_> = (0..40).map(|n| format!("x{n}: Integer")).collect();
    let many = format!(
        "class C {{ method m({}): Void = unit }} new C.m({})",
        parameters.join(","),
        ["1"; 40].join(",")
    );
    let (many, tall) = (desk.write("many.jinja", &many), ["1"; 70].join(" + "));
    let long = format!("{{{0}:Integer; {0} := 1}}", "x".repeat(7000));
    for arguments in [
        &[names.as_str()][..],
        &[&names, "--judgement", "step", "--at", "9"],
        &[&names, "--judgement", "big"],
        &[&many],
        &["-e", &tall],
        &["-e", &long],
        &["examples/aliasing.jinja", "--judgement", "big"],
        &["examples/pairs.fj"],
        &["examples/factorial.amyli"],
    ] {
        // Each part must fit without being shrunk.
        let document = export("derive", "latex", arguments).output;
        let pages = desk.typeset(&document.replace("max width=\\linewidth", "max width=100cm"));
        let tree = export("derive", "json", arguments).output;
        let rules: Vec<_> =
            tree.split("\"rule\":\"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
        assert!(!rules.is_empty());
        for rule in &rules {
            let uses = rules.iter().filter(|other| *other == rule).count();
            assert!(pages.matches(rule).count() >= uses, "{rule} is missing for {arguments:?}");
        }
    }
}

#[test]
fn a_body_needs_only_the_packages_that_it_names() {
    let Some(desk) = Desk::with(&["pdflatex", "pdftotext"], "pasted LaTeX") else { return };
    let (mut packages, mut bodies) = (String::new(), String::new());
    for command in ["trace", "derive", "trace"] {
        let document = export(command, "latex", &["-e", "{é_$':Integer; é_$' := 1}"]).output;
        packages.extend(
            document.lines().filter(|line| line.ends_with("body needs.")).map(|line| format!("{line}\n")),
        );
        bodies += document.split("----\n").nth(1).unwrap();
        bodies += "\n";
    }
    let pages = desk.typeset(&format!(
        "\\documentclass{{article}}{packages}\\begin{{document}}{bodies}\\end{{document}}"
    ));
    assert!(pages.contains("WTBlock") && pages.matches("→unit").count() == 2, "{pages}");
}

#[test]
fn a_page_of_2000_steps_is_small_and_needs_nothing_else() {
    for file in files_in("examples") {
        let page =
            export("trace", "html", &[file.to_str().unwrap(), "--max-steps", "2000", "--unchecked"]).output;
        assert!((10_000..300_000).contains(&page.len()), "{}: {} bytes", file.display(), page.len());
        let page = page.replace("http://www.w3.org/2000/svg", "a name, which nobody fetches");
        assert!(!Regex::new(r"https?:|src=|href=|url\(|@import").unwrap().is_match(&page));
    }
}

#[test]
fn the_page_shows_each_step_of_the_trace_in_any_order() {
    let Some(desk) = Desk::with(&["chromium"], "the page's steps") else { return };
    let bare = |term: &Value| {
        Regex::new(r"\{\w+\}|\s|\|").unwrap().replace_all(term.as_str().unwrap(), "").into_owned()
    };
    for file in ["examples/queue.java", "examples/peano.fj", "examples/factorial.amyli"] {
        let arguments = [file, "--max-steps", "2000"];
        let steps = export("trace", "json", &arguments).json_lines();
        let visits: Vec<_> = (0..60).map(|n| n * 769 % (steps.len() - 1)).collect();
        let script = format!(
            "return {visits:?}.map((n) => (slide(n), [text('#term'), text('h3.rule'), text('.redex')]))"
        );
        let shown = desk.browse(&export("trace", "html", &arguments).output, 0, &script);
        for (index, step) in visits.into_iter().enumerate() {
            assert_eq!(bare(&shown[index][0]), bare(&steps[step]["term"]), "{file}, step {step}");
            assert_eq!(shown[index][1], steps[step + 1]["rule"]);
            assert_ne!(shown[index][2], "");
        }
    }
}

#[test]
fn the_page_follows_its_keys_and_buttons() {
    let Some(desk) = Desk::with(&["chromium"], "the page's controls") else { return };
    let script = "
        const keys = [['x'], ['ArrowRight'], ['ArrowRight', true], ['PageUp'], ['End'], ['PageDown'], ['Home'], ['ArrowLeft']];
        const steps = keys.map((key) => (press(...key), slider.valueAsNumber));
        all('#last')[0].click();
        return [steps, text('#counter'), text('#term'), text('#rule h3')];";
    assert_eq!(
        desk.browse(&export("trace", "html", &["examples/aliasing.jinja"]).output, 5, script),
        json!([[5, 6, 16, 15, 146, 146, 0, 0], "step 146 of 146", "103", "A value"])
    );
}

#[test]
fn an_object_on_the_page_moves_only_when_it_is_linked_in() {
    let Some(desk) = Desk::with(&["chromium"], "the page's heap") else { return };
    let script = "
        const places = new Set();
        for (let step = 0; step <= slider.max; step++) {
          slide(step);
          all('.object').forEach((box) => places.add(box.dataset.address + box.getAttribute('transform')));
        }
        slide(slider.max - 3);
        return [all('.object').length, places.size, all('.arrow').length, all('.garbage').length, text('.call:not(.chosen) .slot title')];";
    assert_eq!(
        desk.browse(&export("trace", "html", &["examples/aliasing.jinja"]).output, 0, script),
        json!([5, 5 + 3, 9, 0, "Numbers prices = addr 3|Numbers withTip = addr 6"])
    );
}

#[test]
fn what_users_write_stays_text_on_the_page() {
    let Some(desk) = Desk::with(&["chromium"], "names on the page") else { return };
    let page = export("trace", "html", &[&desk.write(FILE_NAME, NAMES)]).output;
    let script =
        "press('p'); return [document.title, text('.object .type'), text('#program'), all('b').length]";
    assert_eq!(desk.browse(&page, 9, script), json!([FILE_NAME, "Größe_$", NAMES, 0]));
}

#[test]
fn several_main_expressions_share_one_document() {
    let program = format!("{CLASSES}\nnew Pair(new A(), new B()).fst;\nnew Pair(new A(), (B)new B()).snd;");
    let export = |command, format| jstep_with(&[command, "--format", format, "--lang", "fj", "-"], &program);
    assert_eq!(size(&export("trace", "dot")), (6, 5));
    let Some(desk) = Desk::with(&["pdflatex", "pdftotext", "chromium"], "several runs") else { return };
    for (command, rule) in [("trace", "R-Field"), ("derive", "T-Field")] {
        assert_eq!(desk.typeset(&export(command, "latex").output).matches(rule).count(), 2);
    }
    let script = "
        const end = () => (press('End'), text('#term'));
        const first = end();
        chooser.selectedIndex = 1;
        chooser.dispatchEvent(new Event('change'));
        return [first, end()];";
    assert_eq!(desk.browse(&export("trace", "html").output, 0, script), json!(["new A()", "new B()"]));
}
