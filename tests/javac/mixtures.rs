//! Random statements that mix all of Java's numbers, boxes, strings and arrays with no regard for their types. Each is a
//! class on a line of its own, so that jstep must refuse the very lines that `javac` refuses, and run the others as `java` does.

use std::collections::BTreeSet;
use std::process::Command;

use fastrand::Rng;
use serde_json::Value;

use super::jdk::Jdk;

/// On one line. `show` tells the static type of its argument too. It leaves out the digits of extreme numbers, on which
/// versions of Java differ.
const HEAD: &str = "import static java.lang.Math.*; import static java.lang.System.out; import static java.lang.Integer.MAX_VALUE; \
    abstract class Base { \
      byte b = -128; short s = 32767; char c = 'a'; int i = 7; long l = 5000000000L; float f = 0.1f; double d = -2.5; boolean z = true; \
      Byte B = 3; Short S = -300; Character C = 'Z'; Integer I = 1000; Long L = 2L; Float F = 1.5f; Double D = 1e30; Boolean Z = false; \
      Integer none; Object o = 127; String t = \"two\"; static final int K = 65; static final char Q = 'q'; static double shared = 0.5; \
      byte[] bs = {1, 127}; char[] cs = {'x', 65535}; double[] ds = {0.0, 1e-30}; Integer[] Is = {5, null}; \
      static void say(String text) { out.print(text + ' '); } \
      void show(byte x) { say(\"b\" + x); } void show(short x) { say(\"s\" + x); } void show(char x) { say(\"c\" + (int) x); } \
      void show(int x) { say(\"i\" + x); } void show(long x) { say(\"l\" + x); } void show(float x) { say(\"f\" + (x * x < 1e36 && x * x > 1e-12 ? x : (long) x)); } \
      void show(double x) { say(\"d\" + (x * x < 1e36 && x * x > 1e-12 ? x : (long) x) + (x != x) + (1 / x < 0)); } void show(boolean x) { say(\"z\" + x); } \
      void show(Object x) { say(\"o\"); if (x instanceof Double) show((double) x); else if (x instanceof Float) show((float) x); \
        else if (x instanceof Character) show((char) x); else say((x instanceof Long) + \"\" + (x instanceof Byte) + x); } \
      int pick(long x) { return 1; } int pick(Integer x) { return 2; } int pick(double x, Object y) { return 3; } \
      int pick(char x, int... more) { return 4 + more.length; } int pick(String x, Object... more) { return more == null ? 9 : 10 + more.length; } \
      double sum(double... all) { double sum = 0; for (var each : all) sum += each; return sum; } \
      abstract void run(); \
      void all() { try { run(); run(); } catch (ArithmeticException e) { say(\"zero\"); } catch (NullPointerException e) { say(\"null\"); } \
        catch (ClassCastException e) { say(\"cast\"); } catch (ArrayIndexOutOfBoundsException e) { say(\"index\"); } System.out.println(); } }";

const PLACES: &str = "b s c i l f d b s c i l f d i c d B S C I L F D Z z none o shared bs[1] cs[1] ds[1] Is[0] bs[i%2] this.c";
const CONSTANTS: &str = "0 1 2 -1 3 33 65 127 128 -129 70000 MAX_VALUE 0x80000000 K Q 3L -1L 0x7fffffffffffffffL 'a' '\\n' '\\u00e9' '\\101' \
    0.0 -0.0 1.5 .25 2. 1e10 1e-25 3e300 0x1.8p1 2d 1.5f 1e10f 0f 1_0.5 true null \"two\"";
const TYPES: &str = "byte short char int long float double byte short char int long float double boolean \
    Byte Character Integer Long Double Boolean Object String";
const OPERATORS: &str = "+ - * / % + - * / % & | ^ << >> >>>";
const COMPARISONS: &str = "< <= > >= == != == !=";
const LABELS: [&str; 3] =
    ["0 1 7 -128 K 97 'a' 'Z' 1000 3", "'a' 'b' Q 90 'Z'", "\"two\" \"\" \"t\"+\"wo\" \"a\"+1"];

struct Mixer(Rng);

impl Mixer {
    fn word(&mut self, words: &'static str) -> &'static str {
        self.0.choice(words.split_whitespace().collect::<Vec<_>>()).unwrap()
    }

    fn expression(&mut self, depth: usize) -> String {
        let d = depth.saturating_sub(1);
        match self.0.usize(..if depth == 0 { 3 } else { 20 }) {
            0 | 1 => self.word(PLACES).into(),
            2 => self.word(CONSTANTS).into(),
            3..=6 => format!("({} {} {})", self.expression(d), self.word(OPERATORS), self.expression(d)),
            7 => {
                let [a, b, c] = [0; 3].map(|depth| self.expression(depth));
                format!("({a} {} {b} {} {c})", self.word(OPERATORS), self.word(OPERATORS))
            }
            8 => format!("({} {})", self.word("- - + ~ !"), self.expression(d)),
            9..=11 => format!("(({}) ({}))", self.word(TYPES), self.expression(d)),
            12 | 13 => format!("({} ? {} : {})", self.test(d), self.expression(d), self.expression(d)),
            14 | 15 => format!("({})", self.update(d)),
            16 => self.test(d),
            17 => self.call(d),
            18 => self.switch(d, true),
            _ => format!(
                "{}({}, {})",
                self.word("max min java.lang.Math.max"),
                self.word("i l b c I"),
                self.word("1 s L 'a'")
            ),
        }
    }

    fn call(&mut self, depth: usize) -> String {
        let arguments: Vec<_> = (0..self.0.usize(..4)).map(|_| self.expression(depth)).collect();
        format!("{}({})", self.word("pick pick sum"), arguments.join(", "))
    }

    fn test(&mut self, depth: usize) -> String {
        match self.0.usize(..6) {
            0 => format!("(z {} {})", self.word("& | ^ == &&"), self.word("Z z true (i++>7)")),
            1 => self.word("z Z true false").into(),
            _ => format!("({} {} {})", self.expression(depth), self.word(COMPARISONS), self.expression(0)),
        }
    }

    fn update(&mut self, depth: usize) -> String {
        let place = self.word(PLACES);
        match self.0.usize(..6) {
            0 => format!("{place}{}", self.word("++ --")),
            1 => format!("{}{place}", self.word("++ --")),
            2 => format!("{place} = {}", self.expression(depth)),
            _ => format!("{place} {}= {}", self.word(OPERATORS), self.expression(depth)),
        }
    }

    fn switch(&mut self, depth: usize, yields: bool) -> String {
        let (kind, has_rules) = (self.0.usize(..3), self.0.bool());
        let selector = self.word(["i i++ b c I i%2 none l", "c C c++", "t t+\"\" (String)null"][kind]);
        let mut cases: Vec<_> =
            (0..self.0.usize(1..4)).map(|_| format!("case {}", self.word(LABELS[kind]))).collect();
        if self.0.bool() {
            cases[0] += &format!(", {}", self.word(LABELS[kind]));
        }
        if yields || self.0.bool() {
            cases.insert(self.0.usize(..=cases.len()), "default".into());
        }
        let case = |(index, label): (usize, String)| {
            let (value, work) = (self.expression(0), format!("say(\"{index}\");"));
            let end = match (yields, self.0.usize(..8)) {
                (true, 0) => format!("for (;;) if (z) yield {value}; else z = true;"),
                (true, 1) => format!("if (z) yield ({value}); else throw null;"),
                (true, 2) if !has_rules => String::new(),
                (true, _) => format!("yield {value};"),
                (false, 0) => format!("if (i++ > 7) break; {}", self.statement(depth)),
                (false, 1) => "if (turn == 0) continue;".into(),
                (false, 2) => format!("int v{index} = {index}; show(v{index}); v0 = 5;"),
                (false, 3 | 4) => String::new(),
                (false, _) => "break;".into(),
            };
            match (has_rules, self.0.usize(..3)) {
                (true, 0) => format!("{label} -> {{ {work} {end} }}"),
                (true, _) => format!("{label} -> {}", if yields { value + ";" } else { work }),
                (false, 0) if index == 0 => format!("{label}:"),
                (false, _) => format!("{label}: {work} {end}"),
            }
        };
        let cases: Vec<_> = cases.into_iter().enumerate().map(case).collect();
        format!("switch ({selector}) {{ {} }}", cases.join(" "))
    }

    fn statement(&mut self, depth: usize) -> String {
        let name = format!("x{depth}");
        match self.0.usize(..if depth == 0 { 1 } else { 16 }) {
            0..=5 => format!("show({});", self.expression(depth)),
            6 | 7 => {
                format!("{{ {} {name} = {}; show({name}); }}", self.word(TYPES), self.expression(depth - 1))
            }
            8 => format!("{{ var {name} = {}; show({name}); }}", self.expression(depth)),
            9 | 10 => {
                let place = self.word(PLACES);
                format!(
                    "show({place} {}= {}); show({place});",
                    self.word(OPERATORS),
                    self.expression(depth - 1)
                )
            }
            11 => format!(
                "for ({} {name} : {}) show({name});",
                self.word(TYPES),
                self.word("bs cs ds Is cs.clone() Is.clone()")
            ),
            12 => format!(
                "assert {} : {}; say(t + {});",
                self.test(1),
                self.expression(0),
                self.word("c b l z Z C 'a'+1 1.5f -0.0 1e7 d/3 f")
            ),
            _ => self.switch(depth - 1, false),
        }
    }
}

fn line(seed: usize) -> String {
    let statement = Mixer(Rng::with_seed(seed as u64)).statement(2);
    // The turns are for `continue`, and so that the machine's fast loop gets to run the statement.
    format!(
        "class T{seed} extends Base {{ void run() {{ for (int turn = 0; turn < 2; turn++) {{ {statement} }} }} }}"
    )
}

fn program(seeds: &[usize]) -> String {
    let lines: Vec<_> = seeds.iter().map(|seed| line(*seed)).collect();
    let calls: String = seeds.iter().map(|seed| format!("new T{seed}().all(); ")).collect();
    format!("{HEAD}\n{}\nclass Main {{ void main() {{ {calls} }} }}\n", lines.join("\n"))
}

fn jstep(jdk: &Jdk, flags: &[&str]) -> Value {
    let done = Command::new(env!("CARGO_BIN_EXE_jstep"))
        .args(["run", "--json"])
        .args(flags)
        .arg(jdk.file(0))
        .output()
        .unwrap();
    serde_json::from_slice(&done.stdout).unwrap_or_else(|_| panic!("{done:?}"))
}

/// The seeds whose lines `javac` accepts, once jstep has refused just the others.
fn accepted(seeds: &[usize]) -> Option<Vec<usize>> {
    let jdk = Jdk::with(&[program(seeds)], "the mixtures of types")?;
    let said = jdk.results().remove(0).unwrap_err();
    let theirs: BTreeSet<usize> = said
        .lines()
        .map(|line| line.split(".java:").nth(1).unwrap().split(':').next().unwrap().parse().unwrap())
        .collect();
    let answer = jstep(&jdk, &[]);
    let diagnostics = answer["diagnostics"].as_array().unwrap();
    let line_of = |fault: &Value| fault["line"].as_u64().unwrap() as usize;
    let ours: BTreeSet<usize> = diagnostics.iter().map(line_of).collect();
    let told = |at: &usize| {
        let ours = diagnostics.iter().find(|fault| line_of(fault) == *at).map(|fault| &fault["message"]);
        let theirs = said.lines().find_map(|line| line.split_once(&format!(".java:{at}:")));
        format!(
            "{}\njavac: {:?}\njstep: {ours:?}\n",
            line(seeds[at.saturating_sub(2)]),
            theirs.map(|(_, error)| error)
        )
    };
    // The type that a string shares with a box is made of interfaces, which jstep lacks.
    let differences: Vec<_> =
        ours.symmetric_difference(&theirs).map(told).filter(|told| !told.contains("INT#")).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    Some(seeds.iter().zip(2..).filter(|(_, at)| !theirs.contains(at)).map(|(seed, _)| *seed).collect())
}

#[test]
fn mixtures_of_types_are_refused_or_run_as_in_java() {
    const AT_ONCE: usize = 1500;
    let rounds =
        std::env::var("JSTEP_JAVA_PROGRAMS").map_or(1, |count| count.parse::<usize>().unwrap().div_ceil(400));
    for round in 0..rounds {
        let Some(seeds) = accepted(&(round * AT_ONCE..).take(AT_ONCE).collect::<Vec<_>>()) else { return };
        assert!(
            (AT_ONCE / 4..AT_ONCE * 3 / 4).contains(&seeds.len()),
            "the mixer has lost its balance: {}",
            seeds.len()
        );
        let jdk = Jdk::with(&[program(&seeds)], "the mixtures of types").unwrap();
        let theirs = jdk.results().remove(0).unwrap();
        for flags in [&[][..], &["--engine", "small"], &["--engine", "big", "--assign", "value"]] {
            let answer = jstep(&jdk, flags);
            assert_eq!(answer["outcome"], "value", "{}", answer["diagnostics"]);
            let both = seeds.iter().zip(theirs.lines().zip(answer["output"].as_str().unwrap().lines()));
            let told = |(seed, (theirs, ours)): (&usize, (&str, &str))| {
                (theirs != ours).then(|| format!("{}\njava:  {theirs}\njstep: {ours}\n", line(*seed)))
            };
            let differences: Vec<_> = both.filter_map(told).collect();
            assert!(differences.is_empty(), "with {flags:?}\n{}", differences.join("\n"));
        }
    }
}
