//! Starting a run, moving through it, and undoing it.

use std::rc::Rc;

use super::breakpoints::marker;
use super::{Core, Event, Fate, Goal, Outcome, Reason, Refusal, Scene, Stop};
use crate::calculus::world::World;
use crate::calculus::{Checked, Checks, Describe, Ending, Engine, Inspect, Perspective, Place, State, Trap};
use crate::debugger;
use crate::debugger::{Breakpoint, Debugger, Hit, Movement};

impl<L: Describe> Core<L> {
    pub fn debug(&mut self, text: Option<String>) -> Outcome {
        let Some(text) = text else { return self.start_loaded() };
        let main = self.expression(&text)?;
        self.mind_masks(&text, false);
        self.start(main, Vec::new())
    }

    /// Starts the loaded main expression, or the next one of several.
    pub fn start_loaded(&mut self) -> Outcome {
        let index = self.loads.iter().rposition(|load| !load.mains.is_empty()).ok_or(Refusal::NoMain)?;
        self.clear_for_editor();
        self.start(self.loads[index].mains[0].clone(), self.loads[index].read_from.clone())?;
        let mains = &mut self.loads[index].mains;
        mains.rotate_left(1);
        self.events.extend((mains.len() > 1).then_some(Event::SeveralMains(mains.len())));
        Ok(())
    }

    /// Pauses at step 0 of `main`, which comes from `files` or else from the prompt. A run that is paused is undone first.
    fn start(&mut self, main: L::Main, files: Vec<String>) -> Outcome {
        let check = |machine: &mut L::Machine| machine.check(&main, Place::Top);
        let is_paused = self.debugger.is_paused();
        let checked =
            if is_paused { self.debugger.before_run(check) } else { check(&mut self.debugger.machine) };
        self.admit(checked.diagnostics())?;
        if is_paused {
            self.undo_run(true);
        }
        let stays = |each: &&Breakpoint<L>| {
            matches!(each.trap, Trap::Field { .. }) && (files.is_empty() || each.anchor.is_none())
        };
        let left =
            self.debugger.breakpoints.all.iter().filter(|_| !is_paused && !checked.declares.is_empty());
        self.events
            .extend(left.filter(stays).map(|watch| Event::Breakpoint(Fate::LeftBehind, marker(watch))));
        let has_term = checked.term.is_some();
        self.begin(main, checked, files);
        // Only the last run that a request starts is still there to be seen.
        self.events.retain(|event| !matches!(event, Event::Stopped(_)));
        if has_term {
            self.tell_stop(Reason::Arrived, 0);
        }
        Ok(())
    }

    pub fn begin(&mut self, main: L::Main, checked: Checked<L>, files: Vec<String>) {
        self.tell_labels(&checked);
        let world = self.world_for_run(files.is_empty());
        self.debugger.start(main, Checked { world, ..checked });
        self.rerun_of = files;
        self.renew_breakpoints();
        self.find_watched_objects();
    }

    /// The files' main expression starts afresh. A typed one goes on with the input, the random numbers and the time.
    fn world_for_run(&self, is_typed: bool) -> World {
        if !is_typed {
            self.host.reseed();
        }
        let mut world = self.host.world();
        world.seed = self.live.options.seed.unwrap_or(world.seed);
        if let Some(earlier) = self.debugger.machine.world().filter(|_| is_typed) {
            (world.draws, world.clock) = (earlier.draws, earlier.clock);
            if Rc::ptr_eq(&world.input, &earlier.input) {
                world.read = earlier.read;
            }
        }
        world
    }

    pub fn tell_labels(&mut self, checked: &Checked<L>) {
        self.events
            .extend(Some(checked.addresses()).filter(|labels| !labels.is_empty()).map(Event::Labelled));
    }

    /// Starts a run again that a change of the program has ended.
    pub fn restart(&mut self, main: L::Main) {
        self.tell(Event::Restarted);
        if let Err(Refusal::Faults(faults)) = self.start(main, self.rerun_of.clone()) {
            self.tell(Event::Abandoned(faults));
        }
    }

    /// Undoes the latest run, and gives its main expression. That it had come to its end is always worth telling.
    pub fn undo_run(&mut self, tells_if_paused: bool) -> Option<L::Main> {
        let run = self.debugger.run.as_ref()?;
        if run.has_ended && self.debugger.machine.addresses().is_some() {
            let term = run.checked.term.as_ref().map(|term| self.view().brief(term, 40));
            self.tell(Event::Undone(Some(term.unwrap_or_default())));
        } else if tells_if_paused && self.debugger.is_paused() && self.debugger.step() > 0 {
            self.tell(Event::Undone(None));
        }
        let main = self.debugger.abort();
        self.forget_lost_result();
        main
    }

    pub fn abort(&mut self) -> Outcome {
        self.debugger.abort().ok_or(Refusal::NoRun)?;
        self.forget_lost_result();
        self.tell(Event::Aborted);
        self.renew_breakpoints();
        Ok(())
    }

    pub fn go(&mut self, movement: Movement) -> Outcome {
        let (from, Debugger { machine, frame, .. }) = (self.debugger.step(), &self.debugger);
        let call =
            matches!(movement, Movement::Finish).then(|| machine.stack(*frame, 1).calls.pop()).flatten();
        let call = call.map(|call| (self.seen().call(call).name, machine.depth().saturating_sub(*frame)));
        self.debugger.go(movement).ok_or(Refusal::NoRun)?;
        self.goal = Some(Goal::Move(from, call));
        Ok(())
    }

    pub fn move_on(&mut self, from: u64, call: Option<(String, usize)>, fuel: u64) {
        let stop = self.debugger.resume(fuel);
        let hit = |hit: Hit| Some((marker(self.debugger.breakpoints.get(hit.number)?), hit.trouble));
        let reason = match stop {
            None => return self.keep(Goal::Move(from, call)),
            Some(debugger::Stop::Asks) => return self.ask_for_line(Goal::Move(from, call)),
            Some(debugger::Stop::Arrived) => Reason::Arrived,
            Some(debugger::Stop::Hit(hits)) => Reason::Hit(hits.into_iter().filter_map(hit).collect()),
        };
        self.tell_stop(reason, from + 1);
        let machine = &self.debugger.machine;
        let finished = call
            .filter(|(_, depth)| machine.depth() < *depth)
            .map(|(name, depth)| (name, machine.returned(depth).map(|value| self.seen().value(&value))));
        if let Some(Event::Stopped(stop)) = self.events.back_mut() {
            stop.finished = finished;
        }
    }

    pub fn keep(&mut self, goal: Goal<L>) {
        self.goal = Some(goal);
        self.tell(Event::Running { step: self.debugger.step() });
    }

    pub fn ask_for_line(&mut self, goal: Goal<L>) {
        self.leave_library();
        self.goal = Some(goal);
        self.tell(Event::Asks);
    }

    /// Chooses the user's call that has led into the library, which has no lines, unless the user is stepping through it.
    pub fn leave_library(&mut self) {
        const MOST_CALLS: usize = 30;
        let has_steps = self.perspective() == Perspective::Calculus;
        let Debugger { machine, frame, .. } = &mut self.debugger;
        let is_stepping = has_steps
            && machine.came_back().is_none()
            && matches!(machine.next(), Ok(_) | Err(Ending::Stuck(_) | Ending::Limit(_)));
        if !is_stepping && machine.depth() > *frame {
            *frame +=
                machine.stack(*frame, MOST_CALLS).calls.iter().take_while(|call| call.at.is_none()).count();
        }
    }

    /// Warns of the first overflow, once in a run.
    pub fn tell_overflow(&mut self) {
        if let Debugger { machine, run: Some(run), .. } = &mut self.debugger
            && let Some(warning) = machine.overflow()
            && !std::mem::replace(&mut run.has_warned, true)
        {
            self.tell(Event::Warnings(vec![warning]));
        }
    }

    /// The movement has led to the steps from `first` on, if it went forwards.
    pub fn tell_stop(&mut self, reason: Reason, first: u64) {
        let changes = self.debugger.changes(first);
        self.tell_overflow();
        // Going back takes output back, so going forwards prints it again.
        if let Debugger { machine, run: Some(run), .. } = &mut self.debugger {
            run.printed = run.printed.min(machine.output().len());
        }
        if let Err(Ending::Value) = self.debugger.machine.next() {
            self.keep_result();
        }
        self.leave_library();
        let (seen, Debugger { machine, run, frame, .. }) = (self.seen(), &self.debugger);
        let has_entered =
            *frame == 0 && machine.steps() >= first && machine.last().is_some_and(|last| last.called);
        self.tell(Event::Stopped(Stop {
            reason,
            step: machine.steps(),
            next: self.debugger.ending().map_or_else(|| machine.next(), Err),
            call: seen
                .frames(*frame..frame + 1)
                .and_then(|mut stack| stack.calls.pop())
                .map(|call| (call, has_entered)),
            place: seen.place(*frame),
            changes: changes.into_iter().map(|change| seen.change(change)).collect(),
            static_type: run.as_ref().and_then(|run| seen.static_type(&run.checked.static_type)),
            finished: None,
        }));
    }
}
