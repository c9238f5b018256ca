//! The live program and its run: requests in, plain data out. It knows no words, and of the world only its [`Host`].

mod anchors;
mod batch;
mod breakpoints;
mod calls;
mod declarations;
mod editor;
mod edits;
mod evaluation;
pub mod graph;
mod host;
mod judgements;
mod last_result;
mod live;
mod loading;
mod messages;
mod prelude;
mod queries;
mod review;
mod running;
mod saving;
mod scene;
mod seen;
mod set_aside;
mod siblings;
mod sleepers;
#[cfg(test)]
mod tests;

pub use batch::Loaded;
pub use calls::{CallRow, CallTree, MOST_CALLS};
pub use host::{Host, Kind, MOST_BYTES, source};
pub use live::Wait;
pub use messages::{
    Evaluation, Event, Fate, Fortune, Marker, Obstacle, Reason, Refusal, Request, Stop, Stopping,
};
pub use queries::Queries;
pub use scene::{Scene, TRACED_CALLS, Value, Values};
pub use seen::Seen;
pub use siblings::with_siblings;

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::calculus::options::Options;
use crate::calculus::{Checked, Checks, Describe, Inspect, Judgement, Language, Perspective, Unit, View};
use crate::debugger::{Debugger, Movement};
use crate::languages::{self, Lang, Task};
use crate::syntax::{Diagnostic, Name, Origin, Source};
use crate::text::Screen;
use live::Live;
use loading::{File, Load};
use review::Review;

/// A session, whatever its language.
pub trait Session: Queries {
    /// The room that the terms of later answers have, and whether they show all their annotations.
    fn lay_out_for(&mut self, screen: Screen, explicit: bool);

    /// Whose words later answers use. With `None`, that is the author's if all files are Java.
    fn speak_as(&mut self, perspective: Option<Perspective>);

    /// Sets about `request`. That ends what is under way, unless it extends a review or changes the breakpoints of a run
    /// that is moving. [`Self::poll`] tells all that comes of it.
    fn request(&mut self, request: Request);

    /// The next event, after at most `fuel` steps of work. `None` once the request is done.
    fn poll(&mut self, fuel: u64) -> Option<Event>;
}

pub fn open(lang: Lang, options: Options, with_prelude: bool, host: Rc<dyn Host>) -> Box<dyn Session> {
    struct Open(Options, bool, Rc<dyn Host>);

    impl Task for Open {
        type Output = Box<dyn Session>;

        fn run<L: Describe>(self) -> Self::Output {
            Box::new(Core::<L>::new(self.0, self.1, self.2))
        }
    }

    lang.run(Open(options, with_prelude, host))
}

/// The session of one language. The files beside this one each add a group of its requests.
struct Core<L: Language> {
    host: Rc<dyn Host>,
    live: Live<L>,
    debugger: Debugger<L>,
    events: VecDeque<Event>,
    goal: Option<Goal<L>>,
    /// The expressions of the latest input that are still to be evaluated.
    waiting: VecDeque<L::Main>,
    afterword: Option<Event>,
    /// The last result, and the object that it points to.
    it: Option<(L::Main, Option<usize>)>,
    screen: Screen,
    explicit: bool,
    perspective: Option<Perspective>,
    inputs: usize,
    /// Comments that were typed on their own, for the declaration that may follow.
    remarks: String,
    /// The prelude's names for which a declaration of the user's was rejected.
    masked: FxHashSet<Name>,
    /// The files that were loaded or saved.
    files: Vec<File>,
    /// What a reload repeats, in order.
    loads: Vec<Load<L>>,
    /// The names of the files whose main expression the latest run is of.
    rerun_of: Vec<String>,
    /// The objects that the files' main expression has made, and in how many steps.
    made: (Range<usize>, u64),
    /// Whether live declarations have changed since the breakpoints were set anew.
    is_revised: bool,
}

/// What takes time, and is kept from one poll to the next.
enum Goal<L: Language> {
    /// A movement from this step. One that is to finish a call has its name and depth.
    Move(u64, Option<(String, usize)>),
    /// The run of an input, with the first breakpoint that it has passed.
    Evaluate(Option<usize>),
    /// A scratch run. Once it is over, it stays for one more event.
    Try {
        checked: Checked<L>,
        run: <L::Machine as Checks<L>>::Suspended,
        is_result: bool,
        is_over: bool,
    },
    /// A derivation, with the nodes that the last attempt had room for.
    Derive {
        judgement: Judgement,
        checked: Option<Checked<L>>,
        nodes: u64,
    },
    Review(Review<L>),
}

type Outcome = Result<(), Refusal>;

impl<L: Describe> Core<L> {
    fn new(options: Options, with_prelude: bool, host: Rc<dyn Host>) -> Self {
        let (live, clock) = (
            Live::new(Options { limits: host.limits(), is_all_java: false, ..options }, with_prelude),
            host.clone(),
        );
        let debugger = Debugger::new(&live.program, options.max_steps, Rc::new(move || clock.now()));
        let (events, goal, waiting, explicit, inputs, remarks) = Default::default();
        let ((masked, files, loads, rerun_of, made, is_revised), screen) =
            (Default::default(), Screen::PLAIN);
        Self {
            host,
            live,
            debugger,
            events,
            goal,
            waiting,
            afterword: None,
            it: None,
            screen,
            explicit,
            perspective: Some(Perspective::Calculus),
            inputs,
            remarks,
            masked,
            files,
            loads,
            rerun_of,
            made,
            is_revised,
        }
    }

    fn tell(&mut self, event: Event) {
        self.events.push_back(event);
    }

    fn tell_of(&mut self, fortune: Fortune, names: Vec<Name>) {
        self.events.extend((!names.is_empty()).then_some(Event::Names(fortune, names)));
    }

    fn view(&self) -> View<'_, L> {
        View { program: &self.live.program, screen: self.screen, explicit: self.explicit }
    }

    fn perspective(&self) -> Perspective {
        let usual = if self.live.options.is_all_java { Perspective::Program } else { Perspective::Calculus };
        self.perspective.unwrap_or(usual)
    }

    /// Traces and exports are made of reviews, and are about the calculus.
    fn seen(&self) -> Seen<'_, L> {
        let is_reviewed = matches!(self.goal, Some(Goal::Review(_)));
        let perspective = if is_reviewed { Perspective::Calculus } else { self.perspective() };
        Seen::of_machine(self.view(), &self.debugger.machine).speaking(perspective)
    }

    /// Each input is a source with a name of its own.
    fn input(&self, text: &str) -> Rc<Source> {
        Source::new(&format!("input{}", self.inputs), Origin::Prompt, text)
    }

    fn read(&self, text: &str) -> Result<Unit<L>, Diagnostic> {
        languages::read(&self.input(text), &self.live.options)
    }

    fn carry_out(&mut self, request: Request) -> Outcome {
        match request {
            Request::Enter(text) => self.enter(&text)?,
            Request::Debug(text) => self.debug(text)?,
            Request::Go(movement) => self.go(movement)?,
            Request::Pause => {}
            Request::Abort => self.abort()?,
            Request::Skip(rules) => self.debugger.skipped = rules,
            Request::Try { text, is_result } => {
                self.expression(&text).and_then(|main| self.try_aside(&main, is_result))?
            }
            Request::Until(at) => self.trap(at, "").and_then(|trap| self.go(Movement::Until(trap)))?,
            Request::Frame(frame) => self.debugger.frame = frame.min(self.debugger.machine.depth()),
            Request::Enable(numbers, is_enabled) => self.enable(&numbers, is_enabled),
            Request::Break { at, written, condition } => self.set_breakpoint(at, written, condition)?,
            Request::Delete(numbers) => self.delete(&numbers),
            Request::Type(text) => self.type_of(text)?,
            Request::Derive(judgement, text) => self.derive(judgement, text)?,
            Request::Read(text) => self.could_check(&text)?,
            Request::Ask(text) => self.ask(&text)?,
            Request::Guess(text) => self.guess(&text)?,
            Request::Review(step) => self.review(step)?,
            Request::Explore => self.explore()?,
            Request::Calls => self.list_calls()?,
            Request::Why => self.why()?,
            Request::Annotate(text) => self.annotate(&text)?,
            Request::Assigned(text) => self.assigned(&text)?,
            Request::Load(sources, expression) => self.load(sources, expression),
            Request::Reload => self.reload(&FxHashSet::default())?,
            Request::LoadEdits => self.load_edits()?,
            Request::Unload(paths) => self.unload(paths)?,
            Request::Save { path, overwrites } => {
                self.save(&path, overwrites).map_err(|why| Refusal::Unsaved(path, why))?
            }
            Request::Drop(names) => self.drop_declarations(names)?,
            Request::Set(options) => self.change_options(options)?,
        }
        Ok(())
    }

    fn pursue(&mut self, goal: Goal<L>, fuel: u64) -> Outcome {
        match goal {
            Goal::Move(from, call) => self.move_on(from, call, fuel),
            Goal::Evaluate(passed) => self.evaluate_on(passed, fuel),
            Goal::Try { run, is_over: true, .. } => self.end_scratch(run),
            Goal::Try { checked, run, is_result, .. } => self.try_on(checked, run, is_result, fuel)?,
            Goal::Derive { judgement, checked, nodes } => self.derive_on(judgement, checked, nodes, fuel)?,
            Goal::Review(review) => self.review_on(review, fuel),
        }
        Ok(())
    }

    fn interrupt(&mut self) {
        self.waiting.clear();
        self.debugger.interrupt();
        match self.goal.take() {
            None => {}
            Some(Goal::Move(from, _)) => self.tell_stop(Reason::Interrupted, from + 1),
            Some(Goal::Evaluate(_)) => self.tell_stop(Reason::Interrupted, 0),
            Some(Goal::Derive { .. }) => self.tell(Event::Refused(Refusal::Interrupted)),
            Some(Goal::Review(review)) => {
                self.end_review(review);
                self.tell(Event::Refused(Refusal::Interrupted));
            }
            Some(Goal::Try { run, is_over, .. }) => {
                self.end_scratch(run);
                self.events.extend((!is_over).then_some(Event::Refused(Refusal::Interrupted)));
            }
        }
    }

    fn conclude(&mut self, outcome: Outcome) {
        if let Err(refusal) = outcome {
            self.waiting.clear();
            self.tell(Event::Refused(refusal));
        }
        if self.goal.is_none() {
            self.settle_breakpoints();
        }
    }
}

impl<L: Describe> Session for Core<L> {
    fn lay_out_for(&mut self, screen: Screen, explicit: bool) {
        (self.screen, self.explicit) = (screen, explicit);
    }

    fn speak_as(&mut self, perspective: Option<Perspective>) {
        if std::mem::replace(&mut self.perspective, perspective) != perspective && self.goal.is_none() {
            self.leave_library();
        }
    }

    fn request(&mut self, request: Request) {
        if let (Request::Break { .. } | Request::Delete(_), Some(Goal::Move(..))) = (&request, &self.goal) {
            let refusal = self.carry_out(request).err();
            self.events.extend(refusal.map(Event::Refused));
            return self.debugger.rearm();
        }
        if let (Request::Review(step), Some(Goal::Review(review))) = (&request, &mut self.goal)
            && *step > self.debugger.step()
        {
            return review.extend(*step);
        }
        self.interrupt();
        let outcome = self.carry_out(request);
        self.conclude(outcome);
    }

    fn poll(&mut self, fuel: u64) -> Option<Event> {
        while self.events.is_empty() {
            let outcome = match self.goal.take() {
                Some(goal) => self.pursue(goal, fuel.max(1)),
                None if self.waiting.is_empty() => return self.afterword.take(),
                None => self.waiting.pop_front().map(|main| self.evaluate(main))?,
            };
            self.conclude(outcome);
        }
        self.events.pop_front()
    }
}
