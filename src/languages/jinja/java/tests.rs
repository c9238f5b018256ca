//! What the translation looks like, what it refuses, and how large a program it takes. `tests/javac` has what it means.

use crate::calculus::options::Options;
use crate::calculus::{Engine, Inspect, Language};
use crate::languages::jinja::ast::Jinja;
use crate::languages::jinja::link::Linked;
use crate::syntax::{Diagnostic, Name, Origin, Source};
use crate::text::Printer;
use crate::verify::Subject;

fn link(text: &str) -> Result<Linked, Vec<Diagnostic>> {
    let options = Options { is_all_java: true, ..Options::default() };
    // The stack that `main` gives the parser.
    stacker::grow(256 << 20, || {
        let unit = Jinja::read(&Source::new("test.java", Origin::File, text), &options)?;
        let (program, faults) = Jinja::link(&Jinja::empty(options), &[], &unit.declarations);
        if faults.is_empty() { Ok(program) } else { Err(faults) }
    })
}

/// A program with these `statements` in the method `C.m`.
fn around(statements: &str) -> String {
    format!(
        "class D extends C {{}} class C extends RuntimeException {{ int f; C c; void v() {{}} int m(int x, C o) {{ {statements} }} }}"
    )
}

#[test]
fn the_translation_is_as_plain_as_the_source_allows() {
    for (java, jinja) in [
        ("x += f; o.f++; return x;", "x := x + this.f; o.f := o.f + 1; x"),
        ("if (x > 0) return 1; else return -1;", "if (x > 0) 1 else -1"),
        ("do x--; while (x > 0); return x++;", "while (x := x - 1; x > 0) unit; x := x + 1; x - 1"),
        ("int y; if (x > 0) y = 1; else y = 2; return y;", "{y:Integer; if (x > 0) y := 1 else y := 2; y}"),
        ("c.f += 1; return 0;", "{object:C; object := this.c; object.f := object.f + 1}; 0"),
        ("return o instanceof C ? 1 : 0;", "if (o != null) 1 else 0"),
        (
            "try { v(); } catch (D e) { x = 1; } catch (C e) { v(); } return x;",
            "try try this.v() catch (D e) x := 1 catch (C e) this.v(); x",
        ),
        (
            "while (true) { if (x > 9) break; x++; } return x;",
            "{noBreak:Boolean; noBreak := true; while (noBreak) (if (x > 9) noBreak := false; if (noBreak) x := x + 1)}; x",
        ),
        (
            "int res = 1; if (x > 0) return res; throw o;",
            "{res':Integer; res' := 0; {cont:Boolean; cont := true; \
             {res:Integer; res := 1; if (x > 0) (res' := res; cont := false); if (cont) throw o}; res'}}",
        ),
    ] {
        let program = link(&around(java)).unwrap_or_else(|faults| panic!("{java}: {}", faults[0].message));
        let body = &program.sees_method(Name::new("C"), Name::new("m")).unwrap().declaration.body;
        assert_eq!(Printer::whole(1000, |out| Jinja::print(&program, body, out)).unwrap(), jinja);
    }
}

/// `text` has one fault, at the `§`, and the message or the hint has these `words`.
fn refused(text: &str, words: &str) {
    let faults = link(&text.replace('§', "")).err().unwrap_or_default();
    let said: Vec<_> =
        faults.iter().map(|f| format!("{}; {}", f.message, f.help.as_deref().unwrap())).collect();
    assert!(said.len() == 1 && said[0].contains(words), "{text}: {said:?}");
    assert_eq!(faults[0].span.as_ref().map(|span| span.range().start), text.find('§'), "{text}: {said:?}");
}

#[test]
fn a_feature_outside_the_subset_is_named() {
    for (statements, feature) in [
        ("x = o.§hashCode();", "`Object.hashCode`"),
        ("List§<C> l;", "generics"),
        ("Map§<C, C> l = null;", "generics"),
        ("try §(C r = o) { }", "`try` with resources"),
        ("Map§<C, List<C>> l = null;", "generics"),
        (
            "try { v(); } catch (§StackOverflowError e) { }",
            "`java.lang.StackOverflowError`; endless recursion",
        ),
        ("Object big = §BigInteger.TEN;", "`java.math.BigInteger`"),
        ("o = new C() §{ };", "anonymous classes"),
        ("o = §() -> 1;", "lambdas"),
        ("if (o instanceof §D d) v();", "patterns"),
        ("§synchronized (o) { }", "threads"),
    ] {
        refused(&around(&format!("{statements} return 0;")), &format!("has no {feature}"));
    }
    for (program, feature) in [
        ("§interface I { int m(); }", "interfaces"),
        ("class A §implements I { }", "interfaces"),
        ("§enum E { X }", "enums"),
        ("§record P(int x) { }", "records"),
        ("class A§<T> { }", "generics"),
        ("class A { §<T> void m() { } }", "generics"),
        ("class A { §class B { } }", "nested classes"),
    ] {
        refused(program, &format!("has no {feature}"));
    }
}

#[test]
fn what_only_looks_like_such_a_feature_is_accepted() {
    for program in [
        "class A { int N, M; boolean both(boolean a, boolean b) { return both(N < M, M > N); } }",
        "class A { int N, M; boolean b = both(N < M, M > N); boolean both(boolean a, boolean b) { return a; } }",
        "class A { int m(int x) { while (x-->0) x = x > 1 ? x : -x; return x; } } // int[] \"",
        "class A { int record, sealed, var, java; int m() { return record + sealed; } }",
        "class A { method static: (double: Integer) -> Integer = this.static([double]) } class B { int x; }",
        "class A { } record: A := null; if (true) record else (record)",
        "class String { int length; } class Math { String s; }",
    ] {
        assert_eq!(link(program).err().map(|faults| faults[0].message.clone()), None, "{program}");
    }
}

#[test]
fn an_error_is_in_the_words_of_the_text_and_comes_once() {
    for (statements, words) in [
        ("if (§x = 1) v();", "expected boolean for the condition, found int; `=` assigns; `==` compares"),
        ("D d = §o;", "`(D) …`"),
        ("x = §v();", "expected int for `x`, found void"),
        ("x += §true;", "an operand of `+`"),
        ("m(§o, o);", "the parameter `x` of `C.m`"),
        ("o.§v(1);", "it is declared as `v()`"),
        ("o = §new C(1);", "the constructor of `C`"),
        ("§y++; y = y.f;", "no variable `y`"),
        ("§Missing y = null; y.f = y.g(y);", "no class `Missing`"),
        ("int y; if (x > 0) return 1; §y++; x = y;", "`y` may be read before it is assigned"),
        ("int y; int §y;", "declared twice"),
        ("{ int §x; }", "hides another variable"),
        ("if (x > 0) §break;", "outside any loop"),
        ("if (x > 0) §return;", "needs a value of type int"),
        ("if (x > 0) { return 1; §v(); }", "never reached"),
        ("x = o == null ? 1 : §v();", "unrelated types, int and void"),
        ("x = §1.5;", "`(int) …` cuts the fraction off"),
        ("float y = §1.5;", "end a `float` literal in `f`"),
        ("byte b = §200;", "it may not fit"),
        ("char y = §\"a\";", "single quotes"),
        ("x = §\"1\";", "`Integer.parseInt(s)`"),
        ("Long y = §1;", "does not convert a number as it boxes it"),
        ("x = x << §1.5;", "an operand of `<<`"),
        ("double d = §1e999;", "too large or too small"),
        ("char y = §'😀';", "does not fit in one `char`"),
        ("var §y = null;", "`var` cannot tell the type of `y`"),
        ("switch (§1.5) { default: }", "by a value of type double"),
        ("switch (x) { case 1: case §1: }", "has `1` twice"),
        ("switch (x) { case §f: }", "must be a constant"),
        ("switch (x) { case 1: v(); §case 2 -> v(); }", "one kind"),
        ("switch (x) { case 1: int y = 1; case 2: x = §y; }", "`y` may be read before"),
        ("x = §switch (x) { case 1 -> 2; };", "does not cover all values"),
        ("x = switch (x) { case 1 -> 2; §default -> { v(); } };", "without a value"),
        ("x = switch (x) { case 1 -> 2; default -> { §return 1; } };", "would leave a `switch` expression"),
        ("§yield 1;", "outside any `switch` expression"),
        ("String s = §\"\"\"a\"\"\";", "starts on the line after"),
        ("§super();", "first statement of a constructor"),
        ("§x + 1 = 2;", "only a variable, a field or a cell"),
        ("x = §09;", "octal"),
        ("x = 1 §v();", "put a `;`"),
        ("x §:= 1;", "`=` assigns"),
        ("if (x > 0) v(); v(); §else v();", "this `else` has no `if`"),
        ("int §do;", "reserved"),
        ("if (x > 0) int §y = 1;", "put braces around it"),
        ("m(int §3, o);", "without its type"),
        ("int a[§3];", "new int[3]"),
        ("System.out.println(§'hello');", "double quotes"),
        ("int[] a; a = §{1};", "`new int[] {1, 2}`"),
        ("int[] a = new int[1] §{1};", "not both"),
        ("if (x =§> 1) v();", "`>=`"),
        ("System.out.println(\"a\" §x);", "`+`"),
        ("throw §Error(\"a\"); } int n() {", "`new Error(…)`"),
        ("§string s = null;", "`String`"),
        ("§system.out.println(1);", "`System`"),
    ] {
        refused(&around(&format!("{statements} return 0;")), words);
    }
    refused("class A { int m() { if (true) return 1; §} }", "without a `return`");
    refused("class A { A(int x) { } } class §B extends A { }", "starts with `super(…);`");
    refused("class A { §m() { } }", "no result type");
    refused("class A { int m() { return 1; } class B { }§", "close the `{`");
    refused("class A extends §Missing { int m() { return f + g(); } }", "no class `Missing`");
}

#[test]
fn long_and_deep_programs_are_read() {
    let nested = |open: &str, inside: &str, close: &str| open.repeat(5_000) + inside + &close.repeat(5_000);
    for statements in [
        "x++;".repeat(100_000),
        "if (x > 0) return 1;".repeat(5_000),
        format!("x = {}1;", "1 + ".repeat(50_000)),
        format!("x = {};", nested("(", "1", ")")),
        format!("x = {};", nested("x > 0 ? 1 : ", "1", "")),
        nested("if (x == 1) return 1; else ", "x++;", ""),
        nested("while (x > 0) { if (f > 0) break; ", "x++;", "}"),
    ] {
        assert!(link(&around(&(statements + "return x;"))).is_ok());
    }
    assert_eq!(link(&around(&("{".repeat(10_002) + &"}".repeat(10_002)))).err().unwrap()[0].code, "nesting");
}

#[test]
fn a_stop_never_goes_back_to_a_line_that_is_over() {
    for (body, lines) in [
        ("int y = x;\nif (x == 0) return 0;\nif (x == 1) return 1;\ny = y + 1;\nreturn y;", "2 3 4 5 6 7"),
        ("int y = x;\nif (x == 5) return 0;\ny++;\nreturn y;", "2 3 6"),
        ("if (x > 0)\nreturn 1;\nelse\nreturn 2;", "2 6"),
        ("if (x > 0) {\nint y = 1;\nx = y;\n} else {\nx = 2;\n}\nreturn x;", "2 4 5 8 9"),
        ("while (x > 0) {\nx--;\nif (x == 3) break;\n}\nreturn x;", "2 3 4 2 3 4 5 6 7"),
        ("for (int i = 0; i < 9; i++) {\nif (i == 0) continue;\nreturn i;\n}\nreturn 0;", "2 3 5 2 3 4 7"),
        ("do {\nx--;\n} while (x > 4);\nreturn x;", "4 3 4 5 6"),
        // A handler that may throw runs after the whole `try`, so that the later ones do not catch that.
        (
            "try {\nx = 1 / 0;\n} catch (ArithmeticException e) {\nx = f(x);\n} catch (Object e) {\nx = 3;\n}\nreturn x;",
            "3 4 6 8 5 8 9 10",
        ),
    ] {
        let text =
            format!("class M {{ int f(int x) {{ return x; }} int m(int x) {{\n{body}\n}} }} new M.m(5)");
        let mut machine = Subject::<Jinja>::new(&text, Options::default()).unwrap().machine();
        let mut named = Vec::new();
        while machine.next().is_ok() {
            named.extend(
                machine
                    .stack(0, 1)
                    .position()
                    .filter(|_| machine.depth() == 1)
                    .map(|at| at.line().to_string()),
            );
            machine.advance(1);
        }
        named.dedup();
        assert_eq!(named.join(" "), lines, "{body}");
    }
}

#[test]
fn what_java_would_refuse_or_do_otherwise_gets_a_warning() {
    for (statements, words) in [
        ("return §2147483648;", "too large for an `int`"),
        ("x = §5L; return x;", "where an `int` is wanted"),
        ("static int §y = 1; return y;", "a modifier of a field"),
        (
            "return 0; } } class E { E() { this(1); } E(int a) { §this(a, a); } E(int a, int b) { this(a);",
            "calling itself",
        ),
        ("final int y = 1; §y = 2; return y;", "`final`"),
        ("§throw new Exception();", "neither caught nor declared"),
        ("return 0; } } class E { private int p; } class F { int n(E e) { return e.§p;", "private"),
        ("return 0; } } class E { public void p() {} } class F extends E { void §p() {", "weaker access"),
        ("try { v(); } catch (C e) {} catch (§D e) {} return 0;", "never reached"),
        ("return 0; } int a = §b + 1, b = 2; int n() { return -2147483648;", "before it is declared"),
        ("return 0; } static int main() { §v(); return main();", "no object for `v`"),
    ] {
        refused(&around(statements), words);
    }
}

#[test]
fn every_class_of_the_library_compiles_under_every_setting() {
    use crate::calculus::options::{Assign, Integers};
    let all_taken: Vec<Name> = super::Library::names().collect();
    for (integers, assign, taken) in
        [(Integers::Java, Assign::Unit, &[][..]), (Integers::Unbounded, Assign::Value, &all_taken[..])]
    {
        let library =
            super::Library::get(Options { integers: Some(integers), assign, ..Options::default() }, taken);
        for name in super::Library::names().map(|name| library.name(name)) {
            let faults = library.compile(name);
            let told: Vec<_> = faults
                .iter()
                .map(|fault| (&fault.message, fault.span.as_ref().map(|span| span.text())))
                .collect();
            assert!(told.is_empty(), "{name}: {told:?}");
            let item = library.item(name).unwrap();
            let declaration =
                &crate::languages::jinja::extensions::Shelf::class(library, name).unwrap().declaration;
            for (method, declared) in item.own_methods.iter().zip(&declaration.methods) {
                assert_eq!(
                    method.modifiers.is_native,
                    declared.native.is_some(),
                    "{name}.{} is not in the table",
                    method.name.name
                );
            }
        }
    }
}
