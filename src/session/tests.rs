//! The session as a front end sees it: requests and data, over files that are only in memory.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::calculus::options::{Assign, Limits};
use crate::calculus::{Change, Derived, Ending, Local, Object, Place, Trap, Traps};
use crate::debugger::Movement;
use crate::languages::Jinja;
use crate::syntax::has_errors;

#[derive(Default)]
struct Memory(RefCell<BTreeMap<PathBuf, Vec<u8>>>);

impl Host for Memory {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.borrow().get(path).cloned().ok_or(io::ErrorKind::NotFound.into())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        self.0.borrow_mut().insert(path.into(), bytes.into());
        Ok(())
    }

    fn kind(&self, path: &Path) -> Option<Kind> {
        self.read(path).ok().map(|_| Kind::File)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.into()
    }

    fn list(&self, _folder: &Path) -> Vec<PathBuf> {
        self.0.borrow().keys().cloned().collect()
    }

    fn home(&self) -> Option<PathBuf> {
        None
    }

    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn limits(&self) -> Limits {
        Limits { calls: 50, ..Limits::default() }
    }
}

/// All that comes of `request`, at ten steps a poll.
fn ask(session: &mut dyn Session, request: Request) -> Vec<Event> {
    session.request(request);
    std::iter::from_fn(|| session.poll(10)).collect()
}

fn stop(session: &mut dyn Session, request: Request) -> Stop {
    let Some(Event::Stopped(stop)) = ask(session, request).pop() else { panic!("no stop") };
    stop
}

fn line(path: &str, line: usize) -> Request {
    Request::Break { at: Stopping::Line(path.into(), line), written: String::new(), condition: None }
}

fn counter() -> Box<dyn Session> {
    let (host, path) = (Rc::new(Memory::default()), Path::new("c.jinja"));
    let text = "class C { field n: Integer\n  method add(k: Integer): Void =\n    n := n + k }\nc: C := new C; c.add(2);\nwhile (true) unit";
    host.write(path, text.as_bytes()).unwrap();
    let mut session = open(Lang::Jinja, Options::default(), false, host.clone());
    assert_eq!(
        stop(&mut *session, Request::Load(vec![host.source(path).unwrap()], None)).next.ok(),
        Some("RedNew")
    );
    session
}

#[test]
fn a_stop_is_data() {
    let session = &mut *counter();
    ask(session, line("c.jinja", 3));
    let Stop { reason: Reason::Hit(hits), place, call: Some((call, true)), .. } =
        stop(session, Request::Go(Movement::Continue(1)))
    else {
        panic!("no hit")
    };
    assert_eq!((hits[0].0.number, place.unwrap().line(), call.name.as_str()), (1, 3, "C.add"));
    let changes = stop(session, Request::Go(Movement::Step(6))).changes;
    assert!(
        matches!(&changes[..], [Change::Field { address: 3, field, .. }] if field.value.text.as_str() == "2")
    );
    let scene = session.scene();
    let names = |frame| scene.variables(frame).iter().map(|local| local.name.as_str()).collect::<Vec<_>>();
    assert_eq!(
        (names(0), names(1), scene.frames(0..5).unwrap().calls.len()),
        (vec!["k", "this"], vec!["c"], 1)
    );
    assert_eq!(
        scene.object(scene.variables(1)[0].value.as_ref().unwrap().address.unwrap()).unwrap().class.as_str(),
        "C"
    );
    assert_eq!(scene.term(1).term.lines().len(), 1);
}

#[test]
fn every_long_request_keeps_its_goal_and_can_be_paused() {
    let session = &mut *counter();
    let mut pause_after = |request, polls| {
        session.request(request);
        assert!((0..polls).all(|_| matches!(session.poll(10), Some(Event::Running { .. }))));
        (ask(session, Request::Pause).remove(0), session.scene().step())
    };
    assert!(matches!(
        pause_after(Request::Go(Movement::Run), 500),
        (Event::Stopped(Stop { reason: Reason::Interrupted, .. }), 5000)
    ));
    pause_after(line("c.jinja", 3), 0);
    // These leave the run where it was.
    assert!(matches!(pause_after(Request::Go(Movement::ReverseContinue(1)), 50), (Event::Stopped(_), 5000)));
    let endless = Request::Enter("while (true) c.add(1)".into());
    for request in [endless, Request::Derive(Judgement::Big, None), Request::Review(9000), Request::Explore] {
        assert!(matches!(pause_after(request, 5), (Event::Refused(Refusal::Interrupted), 5000)));
    }
    assert_eq!(session.scene().object(3).unwrap().fields[0].value.text.as_str(), "2");
    assert_eq!(stop(session, Request::Go(Movement::ReverseContinue(1))).step, 5);
    assert!(matches!(
        ask(session, Request::Derive(Judgement::Big, Some("1 + 2".into()))).pop(),
        Some(Event::Derived(Derived { ending: None, .. }))
    ));
}

#[test]
fn the_limits_are_the_hosts() {
    let session = &mut *open(Lang::Amyli, Options::default(), false, Rc::new(Memory::default()));
    let endless = stop(session, Request::Enter("def f(): Int = 1 + f()\nf()".into()));
    assert!(matches!(endless.next, Err(Ending::Limit(_))) && session.scene().depth() == 50);
}

const FILES: [&str; 2] = ["a.jinja", "b.jinja"];

fn class(rng: &mut Rng) -> String {
    let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    let [c, d, e] = [(); 3].map(|()| pick(&["A", "B", "C", "Pair", "List"]));
    let (f, ty) = (pick(&["f", "g"]), pick(&["Integer", "Object", c, c, d, e]));
    let method = pick(&[
        "",
        "method m(): Integer =\n1",
        "method m(): Object = this",
        "method m(): Integer = this.f.m()",
        "method m(): Object = g := this;\nf",
    ]);
    match rng.u8(..6) {
        0 => format!("class {c} extends {d} {{ field {f}: {ty} {method} }}"),
        1 => format!("class {c} extends {d} {{}} class {e} {{ field f: {c} }}"),
        _ => format!("class {c} {{ field f: {ty} field g: Object\n{method} }}"),
    }
}

/// A request, and its part in the story of a failure. It may edit a file first.
fn request(rng: &mut Rng, host: &Memory, options: Options) -> (Request, String) {
    use Movement::*;
    let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    let (c, x, y, f, file) = (
        pick(&["A", "B", "C", "Pair"]),
        pick(&["x", "y"]),
        pick(&["x", "y"]),
        pick(&["f", "g"]),
        pick(&FILES),
    );
    let (ty, kind, n, path) = (pick(&[c, c, "Object"]), rng.u8(..32), rng.usize(1..5), Path::new(file));
    let text = match kind {
        0..=3 => class(rng),
        4..=7 => format!("{x}: {ty} := new {c}"),
        8..=10 => format!("{x}.{f} := {y}"),
        11..=14 => format!("{x}.{f} := new {c}; {y}.m()"),
        15..=19 => format!("{}{}\n{}", "\n".repeat(n % 3), class(rng), ["", "new Object;\n1 + 1"][n % 2]),
        _ => String::new(),
    };
    if (15..=19).contains(&kind) {
        host.write(path, text.as_bytes()).unwrap();
    }
    let request = match kind {
        0..=12 => Request::Enter(text.clone()),
        13..=14 => Request::Debug(Some(text.clone())),
        15..=17 => Request::Load(vec![host.source(path).unwrap()], None),
        18..=20 => Request::Reload,
        21 => Request::Unload(vec![file.into()]),
        22 => Request::Save { path: file.into(), overwrites: false },
        23..=24 => line(file, n),
        25 => Request::Drop(vec![Name::new(c)]),
        26 => Request::Set(Options { assign: [Assign::Unit, Assign::Value][n % 2], ..options }),
        27 => Request::Abort,
        _ => Request::Go(rng.choice([Step(3), Back(2), Continue(1), Goto(0), Run, Run]).unwrap()),
    };
    (request, format!("{kind} {file} {c} {n}: {text}\n"))
}

/// Says how many references it found to conform.
fn assert_sound(core: &mut Core<Jinja>, story: &str) -> usize {
    let declarations: Vec<_> = core.live.entries().iter().map(|entry| entry.declaration.clone()).collect();
    let (program, faults) = Jinja::link(&Jinja::empty(core.live.options), &[], &declarations);
    assert!(!has_errors(&faults), "{story}{}", faults[0].message);
    let (scene, mut places) = (core.seen(), Vec::new());
    assert!(!matches!(scene.next(), Err(Ending::Stuck(_))), "{story}stuck");
    for address in scene.addresses().unwrap() {
        let Object { class, fields, .. } = scene.object(address).unwrap();
        let declared =
            program.has_fields(program.class(class).unwrap_or_else(|| panic!("{story}no class {class}")));
        assert!(
            declared.iter().map(|f| (f.name, f.owner)).eq(fields.iter().map(|f| (f.name, f.owner))),
            "{story}"
        );
        places.extend(
            fields
                .iter()
                .map(|f| format!("(Cast {} addr {address}).{} := {}", f.owner, f.name, f.value.text)),
        );
    }
    let bound =
        |local: Local<Value>| Some(format!("{{v: {}; v := {}}}", local.declared_type?, local.value?.text));
    places.extend(scene.locals(0..usize::MAX).into_iter().filter_map(bound));
    for place in &places {
        let main = core.expression(place).ok().expect(place);
        assert!(
            core.debugger.machine.check(&main, Place::Top).type_faults.is_empty(),
            "{story}does not conform: {place}"
        );
    }
    for Marker { trap, .. } in core.breakpoints() {
        let is_waiting = matches!(&trap, Trap::Line { source, .. } if core.loads.iter().any(|load| !load.mains.is_empty() && load.read_from.contains(source)));
        assert!(
            is_waiting || core.debugger.machine.locate(trap.clone()).ok() == Some(trap),
            "{story}a breakpoint is dead"
        );
    }
    places.iter().filter(|place| place.contains(":= addr")).count()
}

#[test]
fn the_program_stays_well_formed_the_heap_conforms_and_no_breakpoint_is_dead() {
    let (mut references, mut moves, mut saves) = (0, 0, 0);
    for seed in crate::verify::properties::seeds(150) {
        let (mut rng, host, mut story) = (Rng::with_seed(seed), Rc::new(Memory::default()), String::new());
        let options = Options { max_steps: Some(200), ..Options::default() };
        let mut core = Core::<Jinja>::new(options, true, host.clone());
        for _ in 0..80 {
            let (request, told) = request(&mut rng, &host, options);
            story += &told;
            let events = ask(&mut core, request);
            moves += events
                .iter()
                .filter(|event| matches!(event, Event::Breakpoint(Fate::Moved | Fate::Unfit, _)))
                .count();
            references += assert_sound(&mut core, &story);
            let Some(Event::Saved { file, .. }) =
                events.iter().find(|event| matches!(event, Event::Saved { .. }))
            else {
                continue;
            };
            // Saving again changes nothing.
            let before = host.0.borrow().clone();
            ask(&mut core, Request::Save { path: file.into(), overwrites: false });
            assert!(*host.0.borrow() == before, "{story}");
            saves += 1;
        }
    }
    assert!(
        references > 2000 && moves > 50 && saves > 100,
        "only {references} references, {moves} moves and {saves} saves"
    );
}

#[test]
fn a_reload_gives_what_the_same_loads_give() {
    let mut compared = 0;
    for seed in 0..400 {
        let (mut rng, host) = (Rng::with_seed(seed), Rc::new(Memory::default()));
        let mut edit = || {
            FILES.map(|file| {
                host.write(
                    file.as_ref(),
                    format!("{}\n{}", class(&mut rng), ["", "1", "2 + 3"][rng.usize(..3)]).as_bytes(),
                )
            })
        };
        let load = || {
            let mut session = open(Lang::Jinja, Options::default(), false, host.clone());
            let events = FILES.map(|file| {
                ask(&mut *session, Request::Load(vec![host.source(file.as_ref()).unwrap()], None))
            });
            let is_whole = session.pending().is_empty()
                && !events.iter().flatten().any(|event| {
                    matches!(event, Event::NotLoaded(..) | Event::Names(Fortune::PendingRejected, _))
                });
            is_whole.then_some(session)
        };
        let Some(((_, mut old), (_, new))) = Some(edit()).zip(load()).zip(Some(edit()).zip(load())) else {
            continue;
        };
        ask(&mut *old, Request::Reload);
        let shown = |session: &dyn Session| {
            let text = |(name, _)| (name, session.text_of(name).ok().map(|span| span.text().to_owned()));
            (
                BTreeMap::from_iter(session.outline().into_iter().map(text)),
                (session.is_paused() == Some(true)).then(|| session.scene().flat(100)),
            )
        };
        assert_eq!(
            shown(&*old),
            shown(&*new),
            "seed {seed}: {:?}",
            FILES.map(|file| host.source(file.as_ref()).unwrap().text.clone())
        );
        compared += 1;
    }
    assert!(compared > 15, "only {compared} reloads were compared");
}
