//! `jstep exercise --roster`: an exercise, a sheet and a solution for each student.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::{RECORD, Record, Student, VERSION, roster, write_all};
use crate::calculus::Choice;
use crate::calculus::options::{Options, Requirement};
use crate::cli::exercise::Setter;
use crate::cli::terminal::Terminal;
use crate::cli::{Failure, Status, load};
use crate::grader::Kind;
use crate::languages::Lang;
use crate::render::latex::{self, Page};
use crate::syntax::{Diagnostic, count, listed, shown_path};
use crate::text::{Block, Screen};
use crate::verify::{Theorems, Wish, exercise};

/// How many seeds are tried for a student, before it is taken that there is no exercise that the others do not have.
const TRIES: u64 = 30;

pub fn set<L: Theorems>(
    setter: &Setter,
    (roster, folder): (&Path, &Path),
    force: bool,
    terminal: Terminal,
) -> Result<Status, Failure> {
    let (students, warnings) = roster::read(&load::read(roster)?)?;
    terminal.report(&warnings)?;
    let (wish, week) = (setter.wish(), setter.options.seed.unwrap_or(0));
    // The first exercise only finds a size that can be had, for all the others to keep to.
    let Some(size) = exercise::<L>(&wish, week).map(|first| first.size) else {
        return setter.give_up(terminal);
    };
    let leeway = (size / 10).max(1);
    let sizes = size.saturating_sub(leeway).max(*wish.sizes.start())..=(size + leeway).min(*wish.sizes.end());
    let wish = Wish { sizes, ..wish };

    let (flags, task) = (flags::<L>(setter), task::<L>(setter));
    let (mut files, mut sheets, mut solutions) = (Vec::new(), Vec::new(), Vec::new());
    let (mut programs, mut sizes, mut repeats) = (FxHashSet::default(), Vec::new(), 0);
    for student @ Student { name, file, .. } in &students {
        let own = student.seed(week);
        let mut tries = (0..TRIES).map(|index| exercise::<L>(&wish, own.wrapping_add(index)));
        let first = tries.by_ref().take(3).flatten().next();
        let Some(mut made) = first else { return setter.give_up(terminal) };
        while programs.contains(&made.program)
            && let Some(other) = tries.next().flatten()
        {
            made = other;
        }
        repeats += usize::from(!programs.insert(made.program.clone()));
        sizes.push(made.size);

        let (program, solution) =
            (format!("{file}.{}", L::ABOUT.name), setter.solution::<L>(&made.program, Screen::PLAIN)?);
        let hand_in = format!("Hand in your answer as {file}.txt.");
        let check = format!("jstep grade {program} {} --answer {file}.txt", flags[2..].join(" "));
        let header = textwrap::fill(&format!("{name}\n{task} {hand_in} To check it:"), 100) + "\n" + &check;
        files.push((
            folder.join(program),
            format!("{}\n\n{}", textwrap::indent(&header, "// "), made.program),
        ));
        files.push((folder.join("solutions").join(format!("{file}.txt")), solution.text.clone() + "\n"));
        let name = if latex::can_spell(name) { name.clone() } else { deunicode::deunicode(name) };
        let page =
            |task| Page { title: name.clone(), task, listings: vec![made.program.clone()], tree: None };
        sheets.push(page(format!("{task} {hand_in}")));
        let mut solved = Page { tree: solution.tree, ..page(String::new()) };
        solved.listings.extend(solved.tree.is_none().then_some(solution.text));
        solutions.push(solved);
    }
    let summary = format!(
        "wrote {} of {} to `{}`",
        count(students.len(), "exercise"),
        setter.sizes_in_words(
            &(sizes.iter().copied().min().unwrap_or(0)..=sizes.iter().copied().max().unwrap_or(0))
        ),
        shown_path(folder)
    );
    let record = serde_json::to_string_pretty(&Record { version: VERSION, flags, students });
    files.push((folder.join("sheets.tex"), latex::pages(&sheets)));
    files.push((folder.join("solutions.tex"), latex::pages(&solutions)));
    files.push((folder.join(RECORD), record.map_err(std::io::Error::from)? + "\n"));
    write_all(&files, force)?;
    if repeats > 0 {
        let warning =
            Diagnostic::usage(format!("{} had to be given a second time", count(repeats, "exercise")));
        terminal.report(&[warning.help("larger ones differ more: raise `--steps`").warning_if(true)])?;
    }
    terminal.show(&Block::Text(summary.into()))?;
    Ok(Status::Value)
}

/// What `jstep grade` needs for these exercises. The language comes first.
fn flags<L: Theorems>(Setter { kind, options, .. }: &Setter) -> Vec<String> {
    let Options { assign, throw, integers, strict, max_heap, policy, .. } = *options;
    let required: Vec<_> = policy.required().into_iter().map(Choice::word).collect();
    let flags = [
        Some(format!("--lang {} --kind {}", L::ABOUT.name, kind.word())),
        (!required.is_empty()).then(|| format!("--require {}", required.join(","))),
        policy.any_order.then(|| "--any-order".into()),
        (assign != Default::default()).then(|| format!("--assign {}", assign.word())),
        (throw != Default::default()).then(|| format!("--throw {}", throw.word())),
        integers.map(|integers| format!("--integers {}", integers.word())),
        strict.then(|| "--strict".into()),
        max_heap.map(|most| format!("--max-heap {most}")),
    ];
    flags.iter().flatten().flat_map(|flag| flag.split(' ')).map(String::from).collect()
}

/// What a student is asked to do.
fn task<L: Theorems>(Setter { kind, options, .. }: &Setter) -> String {
    let (is_reduction, policy) = (*kind == Kind::Reduction, options.policy);
    let task = match kind {
        Kind::Reduction => "Reduce the expression at the end until no rule applies.",
        Kind::Typing => "Derive the type of the expression at the end.",
        Kind::Big => "Derive the big step of the expression at the end, from the empty state.",
        Kind::Step => "Derive the first small step of the expression at the end.",
        Kind::IllTyped => {
            "The expression at the end has no type. Write its derivation as far as the premise that fails, \
             and mark that with ✗."
        }
    };
    let layout = match is_reduction {
        true => "Start with the expression, and write each step on a new line, after an arrow.",
        false => "Write one judgement a line: the conclusion first, and its premises indented below it.",
    };
    let is = |lang: Lang| lang.word() == L::ABOUT.name;
    let demand = |requirement| match requirement {
        Requirement::Steps => is_reduction.then_some("leave out no step"),
        Requirement::Rules => Some("name each rule in square brackets"),
        Requirement::States => (is_reduction && is(Lang::Jinja)).then_some("give each state as ⟨e, (h, l)⟩"),
    };
    let demands: Vec<_> = policy.required().into_iter().filter_map(demand).collect();
    let demands = (!demands.is_empty()).then(|| format!(" You must {}.", listed(demands, "and")));
    let order =
        if policy.any_order && is_reduction && is(Lang::Fj) { " A step may contract any redex." } else { "" };
    format!("{task} {layout}{}{order}", demands.unwrap_or_default())
}
