//! The promise of the live program: after any input it is well-formed, and the heap and the variables conform to it.

use clap::ColorChoice;
use fastrand::Rng;

use super::Settings;
use super::command::Invocation;
use super::session::{Dialogue, Session, Turn};
use crate::calculus::{Ending, Engine, Language, Machine, Place, State};
use crate::drive::Unwatched;
use crate::jinja::Jinja;
use crate::options::Options;
use crate::render::Screen;
use crate::syntax::has_errors;
use crate::view::View;

const CLASSES: [&str; 5] = ["A", "B", "C", "Pair", "List"];

fn input(rng: &mut Rng) -> String {
    let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    let (c, d, e) = (pick(&CLASSES), pick(&CLASSES), pick(&CLASSES));
    let (x, y, f) = (pick(&["x", "y"]), pick(&["x", "y"]), pick(&["f", "g"]));
    let ty = pick(&["Integer", "Object", c, d, e, e]);
    let method = pick(&[
        "",
        "",
        "method m(): Integer = 1",
        "method m(): Object = this",
        "method m(): Integer = this.f.m()",
        "method m(): Object = g := this; f",
    ]);
    let movement = pick(&[
        ":step",
        ":step 3",
        ":back",
        ":back 2",
        ":continue",
        ":restart",
        ":abort",
        ":run",
        ":run",
        ":run",
    ]);
    match rng.u8(..24) {
        0..=1 => format!("class {c} extends {d} {{ field {f}: {ty} {method} }}"),
        2..=4 => format!("class {c} {{ field f: {ty} field g: Object {method} }}"),
        5 => format!("class {c} extends {d} {{}} class {e} {{ field f: {c} }}"),
        6 => format!(":drop {c}"),
        7..=10 => format!("{x}: {} := new {c}", [c, c, d, "Object"][rng.usize(..4)]),
        11..=13 => format!("{x}.{f} := {y}"),
        14..=15 => format!("{x}.{f} := new {c}"),
        16 => format!("{x}.m()"),
        17..=18 => format!(":debug {x}.{f} := new {c}; {y}.m()"),
        19 => format!(":set assign {}", ["unit", "value"][rng.usize(..2)]),
        _ => movement.into(),
    }
}

/// Whether the checker takes `text`, which is how this test asks whether a value fits a place.
fn is_well_typed(session: &mut Session<Jinja>, text: &str) -> bool {
    let main = session.expression(text).ok().expect(text);
    session.debugger.machine.check(&main, Place::Top).type_faults.is_empty()
}

/// Says how many references it found to conform.
fn assert_sound(session: &mut Session<Jinja>, story: &str) -> usize {
    let declarations: Vec<_> = session.live.entries().iter().map(|entry| entry.declaration.clone()).collect();
    let (program, faults) = Jinja::link(&Jinja::empty(session.live.options), &[], &declarations);
    assert!(!has_errors(&faults), "{story}{}", faults[0].message);
    assert!(!matches!(session.debugger.machine.next(), Err(Ending::Stuck(_))), "{story}stuck");

    let view = View::<Jinja> { program: &program, screen: Screen::PLAIN, explicit: true };
    let mut places = Vec::new();
    for address in session.debugger.machine.addresses().unwrap() {
        let object = session.debugger.machine.object(address).unwrap();
        let class = program.class(object.class).unwrap_or_else(|| panic!("{story}no class {}", object.class));
        let declared: Vec<_> =
            program.has_fields(class).iter().map(|field| (field.name, field.owner)).collect();
        assert_eq!(
            declared,
            object.fields.iter().map(|field| (field.name, field.owner)).collect::<Vec<_>>(),
            "{story}"
        );
        places.extend(object.fields.iter().map(|field| {
            format!("(Cast {} addr {address}).{} := {}", field.owner, field.name, view.value(&field.value))
        }));
    }
    for local in session.debugger.machine.locals(usize::MAX) {
        places.extend(
            local
                .value
                .map(|value| format!("{{v: {}; v := {}}}", local.declared_type.unwrap(), view.value(&value))),
        );
    }
    places
        .iter()
        .for_each(|place| assert!(is_well_typed(session, place), "{story}does not conform: {place}"));
    places.iter().filter(|place| place.contains(":= addr")).count()
}

#[test]
fn the_program_stays_well_formed_and_the_heap_conforms() {
    let mut references = 0;
    for seed in 0..std::env::var("SEEDS").map_or(60, |seeds| seeds.parse().unwrap()) {
        let mut rng = Rng::with_seed(seed);
        let options = Options { max_steps: Some(200), ..Options::default() };
        let mut session = Session::<Jinja>::new(Settings {
            options,
            prelude: true,
            annotations: false,
            colour: ColorChoice::Never,
            ascii: false,
        });
        let mut story = String::new();
        for _ in 0..80 {
            let input = input(&mut rng);
            story += &format!("{input}\n");
            let turn = &mut Turn {
                reply: Default::default(),
                screen: Screen::PLAIN,
                explicit: false,
                monitor: &mut Unwatched,
            };
            // A refusal is as good a test as a success.
            let _ = match (input.strip_prefix(":set assign "), Invocation::parse(&input)) {
                (Some(assign), _) => session.set(
                    Options { assign: clap::ValueEnum::from_str(assign, false).unwrap(), ..options },
                    turn,
                ),
                (_, Some(invocation)) => session.command(&invocation.ok().unwrap(), turn),
                _ => session.input(&input, turn),
            };
            references += assert_sound(&mut session, &story);
        }
    }
    assert!(references > 2000, "only {references} references were tested");
}
