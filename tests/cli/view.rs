//! The view, as whole screens.

use crate::emulator::{
    CTRL_G, CTRL_O, CTRL_T, CTRL_V, ENTER, Emulator, F5, F10, F11, LEFT, PAGE_DOWN, PAGE_UP, RIGHT,
};

#[test]
fn the_readme_finds_the_bug_in_the_bank() {
    let mut terminal = Emulator::open(80, 24, "NO_COLOR=1 jstep examples/Bank.java");
    terminal.enter(":break Bank.total").send(CTRL_G).enter(":over 8").shows("README.md", 0);
}

#[test]
fn both_keys_of_a_move_do_what_its_command_does() {
    let screens = |moves: [&str; 5]| {
        let mut terminal = Emulator::open(80, 24, "NO_COLOR=1 jstep examples/Bank.java");
        terminal.enter(":view calculus");
        let mut screens = [1, 0, 0, 0, 1, 2, 2, 3].map(|index| terminal.send(moves[index]).text()).to_vec();
        terminal.send(moves[4]).ends_with("unit : Void · 387 steps\njinja>");
        // The first line may be left of an earlier stop, and have the command on it.
        screens.iter_mut().for_each(|screen| *screen = screen.split_off(screen.rfind("step ").unwrap()));
        screens
    };
    let typed = screens([":over\r", ":into\r", ":step\r", ":back\r", ":continue\r"]);
    assert_eq!(screens([F10, F11, RIGHT, LEFT, F5]), typed);
    assert_eq!(screens([CTRL_O, CTRL_T, PAGE_DOWN, PAGE_UP, CTRL_G]), typed);
}

#[test]
fn ctrl_g_gives_up_a_search_before_it_continues() {
    let mut terminal = Emulator::open(80, 24, "NO_COLOR=1 jstep --no-prelude");
    terminal.enter(":debug 1 + 2").edit("\x12", "(reverse-i-search)`': ").edit(CTRL_G, "jinja:0> ");
    terminal.send(CTRL_G).ends_with("3 : Integer · 1 step\njinja>");
}

#[test]
fn a_call_deep_in_a_recursion_shows_what_it_would_in_a_shallow_one() {
    let java = "class D { static int f(int x) { if (x == 1000000) return D.end(); return f(x - 1) + x; } \
                static int end() { return 0; } }";
    let amyli = "def end(): Int = 0 + 0 def f(x: Int): Int = if (x == 1000000) end() + 0 else f(x - 1) + x";
    for (lang, program, class) in [("jinja", java, "D."), ("amyli", amyli, "")] {
        // Reading back all the calls inside the chosen one would take more memory than this.
        let script = format!("ulimit -v 800000; NO_COLOR=1 jstep --lang {lang}");
        let mut terminal = Emulator::open(80, 24, &script);
        terminal.enter(program).enter(&format!(":break {class}end")).enter(":view term");
        terminal.enter(&format!(":debug {class}f(1900000)")).enter(":continue");
        // At frame 1,000 all the inner calls are read back. Every `x` has seven digits, so the layout is the same.
        let mut term = |frame: usize| {
            let screen = terminal.enter(&format!(":frame {frame}")).text();
            let shown = screen.rsplit_once("› ─").expect(&screen).1.split_once('\n').unwrap().1;
            assert!(shown.contains(&(999_999 + frame).to_string()), "{screen}");
            shown.replace(|c: char| c.is_ascii_digit(), "0")
        };
        assert_eq!(term(450_000), term(1000));
    }
}

#[test]
fn the_tutorial_shows_what_a_terminal_does() {
    let mut terminal = Emulator::open(80, 24, "NO_COLOR=1 jstep examples/aliasing.jinja");
    terminal.send(F10).send(F11).enter(":over 2").shows("docs/tutorial.md", 0);
}

#[test]
fn jinja_and_java_at_three_sizes() {
    for (index, (columns, rows)) in [(80, 24), (120, 36), (200, 50)].into_iter().enumerate() {
        let mut terminal = Emulator::open(columns, rows, "jstep examples/queue.java");
        terminal
            .enter(":break Queue.add")
            .enter(":continue 30")
            .enter(":into 2")
            .shows("tests/screens/java.md", 2 * index)
            .send(CTRL_V)
            .shows("tests/screens/java.md", 2 * index + 1);
        let mut terminal = Emulator::open(columns, rows, "NO_COLOR=1 jstep --ascii");
        terminal
            .enter(":debug new Tree.insert(2).insert(1).insert(3).insert(4)")
            .enter(":view all")
            .enter(":display key + 1");
        terminal
            .enter(":break new TreeFork")
            .enter(":continue 4")
            .enter(":up")
            .shows("tests/screens/jinja.md", index);
    }
}

#[test]
fn fj_and_amyli_at_three_sizes() {
    for (index, (columns, rows)) in [(40, 12), (80, 24), (200, 50)].into_iter().enumerate() {
        let open = |file| Emulator::open(columns, rows, &format!("NO_COLOR=1 jstep examples/{file}"));
        open("peano.fj").enter(":into 6").shows("tests/screens/fj.md", index);
        open("collatz.amyli").enter(":into 7").shows("tests/screens/amyli.md", index);
    }
}

#[test]
fn movements_redraw_in_place_and_keep_the_scrollback() {
    for (columns, rows) in [(30, 8), (80, 24), (200, 50)] {
        let mut terminal = Emulator::open(columns, rows, "seq 100; jstep examples/Bank.java");
        let first = [F11, F10, F10, F11, F11, ":up\r", ":finish\r", ":rover\r", ":step 9\r", ENTER];
        for keys in first.into_iter().chain([F11, RIGHT, F10, LEFT, F11].repeat(5)) {
            let text = terminal.send(keys).text();
            let all = terminal.scrollback().join("\n") + "\n" + &text;
            assert!(all.starts_with(&(1..=100).map(|n| format!("{n}\n")).collect::<String>()), "{all}");
            let headlines = |text: &str| text.lines().filter(|line| line.starts_with("Bank.java:")).count();
            assert_eq!((headlines(&text), headlines(&all)), (1, 1), "{all}");
        }
    }
}

#[test]
fn a_reply_in_between_stays() {
    let mut terminal = Emulator::open(80, 24, "NO_COLOR=1 jstep --no-prelude");
    terminal.enter(":debug 1 + 2 + 3 + 4").ends_with("step 0 · next RedBinOp\n  1 + 2 + 3 + 4\n  ^^^^^\n→ steps · ← goes back · Ctrl-O :over · Ctrl-T :into · Ctrl-G :continue\njinja:0>");
    terminal.send(RIGHT).enter("6 * 7").send(RIGHT).send(F5).ends_with(
        "jinja> :debug 1 + 2 + 3 + 4\nstep 1 · next RedBinOp\n  3 + 3 + 4\n  ^^^^^\njinja:1> 6 * 7\n42 : Integer\njinja:1>\n\
         step 2 · next RedBinOp\n  6 + 4\n  ^^^^^\njinja:2>\n10 : Integer · 3 steps\njinja>",
    );
    terminal.send(LEFT).enter(":view off").send(LEFT).send(LEFT).ends_with(
        "  3 + 3 + 4\n  ^^^^^\njinja:1>\nstep 0 · next RedBinOp\n  1 + 2 + 3 + 4\n  ^^^^^\njinja:0>",
    );
}

#[test]
fn colour_marks_the_redex() {
    let mut terminal = Emulator::open(80, 24, "jstep");
    terminal
        .enter(":debug 1 + 2 + 3")
        .send(RIGHT)
        .send(LEFT)
        .ends_with("step 0 · next RedBinOp\n  1 + 2 + 3\njinja:0>");
    let screen = terminal.parser.screen();
    let is_marked = |column: &u16| {
        screen.cell(screen.cursor_position().0 - 1, *column).unwrap().bgcolor() != vt100::Color::Default
    };
    assert_eq!((0..80).filter(is_marked).collect::<Vec<_>>(), [2, 3, 4, 5, 6]);
}
