//! The view: a stop as one screen of panels. It remembers the last one, so that only what has changed moves.

mod displays;
mod glance;
mod marks;
mod memory;
mod panes;

use crate::calculus::About;
use crate::session::Scene;
use rustc_hash::{FxHashMap, FxHashSet};

use super::command::{self, Invocation};
use super::movement::headline;
use super::reply::Outcome;
use super::turn::Turn;
use crate::calculus::{Choice, Ending, Moment, Part, Perspective, choice};
use crate::render::panels::{GUTTER, Panel, share};
use crate::session::Session;
use crate::syntax::listed;
use crate::text::{Block, Style, Text, text};
use displays::Displays;
pub use glance::Glance;
use marks::Marks;
use panes::Painter;

choice!(#[derive(Hash)] Pane {
    Source "source" "", Term "term" "", Locals "locals" "", Heap "heap" "", Input "input" "", Output "output" "",
    Stack "stack" "", Rule "rule" "", Calls "calls" "",
});

fn usual(perspective: Perspective) -> Vec<Pane> {
    use Pane::*;
    match perspective {
        Perspective::Program => vec![Source, Locals, Heap, Input, Output],
        Perspective::Calculus => vec![Source, Term, Locals, Heap, Input, Output],
    }
}

#[derive(Default)]
pub struct Dashboard {
    /// Whether a stop draws the view.
    pub is_on: bool,
    /// `None` leaves the panes to the perspective, and that to the program.
    panes: Option<Vec<Pane>>,
    perspective: Option<Perspective>,
    pub displays: Displays,
    /// Whether the next stop is to tell of the keys.
    pub offers_keys: bool,
    /// Whether the next rule and the redex are hidden.
    pub is_quiz: bool,
    pub shows_states: bool,
    pub is_brief: bool,
    /// The course of the run and its moment, at the last glance.
    glanced: Option<(Option<u64>, Moment)>,
    marks: Marks,
    /// The most lines that each pane has wanted in this run.
    heights: FxHashMap<Pane, usize>,
    /// The first line of the source that was shown.
    top: usize,
    widest_object: usize,
}

impl Dashboard {
    /// What a session is to speak as. Plain stops are the calculus's, unless the front end has panels of its own.
    pub fn perspective(&self, has_panels: bool) -> Option<Perspective> {
        if self.is_on || has_panels { self.perspective } else { Some(Perspective::Calculus) }
    }

    /// With its usual panes.
    pub fn choose(&mut self, perspective: Perspective) {
        (self.perspective, self.panes) = (Some(perspective), None);
        self.heights.clear();
    }

    /// What has changed in the heap since the stop before.
    pub fn changed(&self) -> &FxHashSet<Part> {
        &self.marks.heap
    }

    pub fn shows_output(&self) -> bool {
        self.panes.as_ref().is_none_or(|panes| panes.contains(&Pane::Output))
    }

    fn panes(&self, scene: &dyn Scene) -> Vec<Pane> {
        self.panes.clone().unwrap_or_else(|| usual(scene.perspective()))
    }

    /// For a new run, which has nothing to be compared with.
    pub fn forget(&mut self) {
        (self.marks, self.heights, self.top, self.widest_object) = Default::default();
    }

    /// Finds out what has changed since the last stop.
    pub fn observe(&mut self, session: &mut dyn Session) {
        self.displays.pass();
        if self.is_on {
            self.marks.update(session);
        }
    }

    /// As much of the `next` step as a stop gives away.
    pub fn told(&self, next: Result<&'static str, Ending>) -> Result<&'static str, Ending> {
        next.map(|rule| if self.is_quiz { "?" } else { rule })
    }

    pub fn displayed(&mut self, session: &mut dyn Session) -> Vec<Text> {
        self.displays.lines(session)
    }

    fn headline(&self, scene: &dyn Scene, frame: usize) -> Text {
        let call = scene.frames(frame..frame + 1).and_then(|mut stack| stack.calls.pop());
        // The calls inside Java's library are no part of the program's perspective.
        let is_in_library =
            |frame| scene.perspective() == Perspective::Program && scene.place(frame).is_none();
        let call = match (0..frame).all(is_in_library) {
            true => call.map(|call| text!["in ", call.name]),
            false => {
                Some(Style::Changed.of(format!("#{frame} {}", call.map_or("main".into(), |call| call.name))))
            }
        };
        headline(scene, &self.told(scene.next()), call, scene.place(frame))
    }

    fn painter<'a>(
        &self,
        scene: &'a dyn Scene,
        about: &'static About,
        frame: usize,
        marks: &'a Marks,
    ) -> Painter<'a> {
        Painter {
            scene,
            about,
            frame,
            marks,
            is_quiz: self.is_quiz,
            shows_states: self.shows_states,
            old_top: self.top,
            top: self.top,
            widest_object: self.widest_object,
        }
    }

    /// Between a headline and the `news`. It leaves two lines of the screen: for the prompt, and for the Enter after it.
    fn draw(&mut self, session: &mut dyn Session, mut news: Vec<Text>) -> Vec<Text> {
        let displayed = self.displayed(session);
        let (scene, frame) = (&*session.scene(), session.frame());
        let (screen, mut lines) = (scene.screen(), vec![self.headline(scene, frame)]);
        news.truncate(screen.height / 8 + 1);
        let displayed = displayed.into_iter().take(screen.height / 4);
        let room = screen.height.saturating_sub(3 + news.len().max(1) + displayed.len());

        let mut painter = self.painter(scene, session.about(), frame, &self.marks);
        let is_shown = |pane: &Pane| {
            *pane == Pane::Term
                || *pane == Pane::Rule && !self.is_quiz
                || !painter.paint(*pane, screen.width, room / 2).lines.is_empty()
        };
        let panes: Vec<Pane> = self.panes(scene).into_iter().filter(is_shown).collect();
        self.widest_object = painter.widest_object;
        let mut rows = arrange(&panes, screen.width, self.widest_object);
        rows.truncate((room / 2).max(1));
        let room = room.saturating_sub(rows.len());
        let mut panels: Vec<Vec<Panel>> = rows
            .iter()
            .map(|row| row.iter().map(|(pane, width)| painter.paint(*pane, *width, room)).collect())
            .collect();
        let is_running_program = painter.is_of_program() && session.is_paused() == Some(true);
        let mut want = |(pane, _): &(Pane, usize), panel: &Panel| {
            let height = self.heights.entry(*pane).or_default();
            // While a program runs, its source matters more than what it has printed.
            let most = if is_running_program && matches!(pane, Pane::Input | Pane::Output) {
                room / 6 + 1
            } else {
                room
            };
            *height = panel.lines.len().max(*height).min(most);
            *height
        };
        let wants: Vec<usize> = rows
            .iter()
            .zip(&panels)
            .map(|(row, panels)| {
                row.iter().zip(panels).map(|(cell, panel)| want(cell, panel)).max().unwrap_or(0)
            })
            .collect();
        let is_bare = rows.concat().iter().map(|(pane, _)| *pane).eq([Pane::Term]);
        for ((row, panels), height) in rows.iter().zip(&mut panels).zip(share(room, &wants)) {
            for ((pane, width), panel) in
                row.iter().zip(panels.iter_mut()).filter(|(_, panel)| panel.lines.len() > height)
            {
                *panel = painter.paint(*pane, *width, height);
            }
            // A term on its own needs no title, unless that tells of the calls around it.
            let untitled = is_bare && panels[0].title.as_str() == Pane::Term.word();
            lines.extend(screen.side_by_side(panels, height).into_iter().skip(untitled.into()));
        }
        self.top = painter.top;
        lines.into_iter().chain(displayed).chain(news).take(screen.height.saturating_sub(2).max(1)).collect()
    }
}

/// The rows of panes, each with its width. The heap only shares a row if its objects stay whole.
fn arrange(panes: &[Pane], width: usize, widest_object: usize) -> Vec<Vec<(Pane, usize)>> {
    let is_wide = width >= 150;
    let left = if is_wide { width * 9 / 20 } else { width * 3 / 8 };
    let go_together = |first: &Pane, second: &Pane| match (first, second) {
        (Pane::Locals, Pane::Heap) => width >= 70 && left + GUTTER + widest_object <= width,
        (Pane::Input, Pane::Output) => width >= 70,
        (Pane::Source, Pane::Term) | (Pane::Stack, Pane::Rule) => is_wide,
        _ => false,
    };
    let row = |row: &[Pane]| match *row {
        [first, second] => vec![(first, left), (second, width - left - GUTTER)],
        _ => vec![(row[0], width)],
    };
    panes.chunk_by(go_together).map(row).collect()
}

impl Turn<'_> {
    pub fn draw(&mut self, news: Vec<Text>) {
        self.reply.blocks.push(Block::View(self.view.draw(self.session, news)));
    }

    /// Draws the view again if there is one, or else says `instead`.
    fn draw_or(&mut self, instead: impl Into<Text>) -> Outcome {
        let has_calls = self.session.is_paused() == Some(true) || self.session.scene().depth() > 0;
        match self.view.is_on && has_calls {
            true => self.draw(Vec::new()),
            false => self.reply.say(instead),
        }
        Ok(())
    }

    pub fn choose_panes(&mut self, invocation: &Invocation) -> Outcome {
        let names = |panes: &[Pane], conjunction| listed(panes.iter().map(|pane| pane.word()), conjunction);
        let is_page = self.host.editor().is_some();
        let known: Vec<Pane> =
            Pane::ALL.iter().copied().filter(|pane| is_page || *pane != Pane::Calls).collect();
        let (mut perspective, mut is_on, mut is_usual) = (self.view.perspective, true, false);
        let mut chosen = Vec::new();
        for word in command::words(invocation.argument) {
            match (word, Perspective::named(word), Pane::named(word)) {
                ("off" | "none", ..) => (chosen, is_on, is_usual) = (Vec::new(), false, false),
                ("on" | "default", ..) => (perspective, is_usual) = (None, true),
                ("all", ..) => chosen.extend(&known),
                (_, Some(named), _) => (perspective, is_usual) = (Some(named), true),
                (.., Some(pane)) if known.contains(&pane) => chosen.push(pane),
                (.., Some(_)) => {
                    let error = invocation.wrong("has a panel `calls` only in the playground");
                    return Err(error.help("`:calls` prints the tree of calls").into());
                }
                _ => {
                    let help = format!(
                        "choose among {}, or write `program`, `calculus` or `off`",
                        names(&known, "and")
                    );
                    return Err(invocation.wrong(format!("has no panel `{word}`")).help(help).into());
                }
            }
        }
        if !self.view.is_on && !is_page {
            self.view.forget();
        }
        if chosen.contains(&Pane::Term) || chosen.contains(&Pane::Rule) {
            perspective = Some(Perspective::Calculus);
        }
        self.view.is_on = !is_page && (is_on || is_usual || !chosen.is_empty());
        self.view.perspective = perspective;
        self.session.speak_as(self.view.perspective(is_page));
        if !invocation.argument.is_empty() {
            let usual = if is_usual { usual(self.session.scene().perspective()) } else { Vec::new() };
            let all = known.into_iter().filter(|pane| chosen.contains(pane) || usual.contains(pane));
            self.view.panes = (!chosen.is_empty()).then(|| all.collect());
        }
        self.view.heights.clear();
        if self.view.marks.is_blank() && self.view.is_on {
            self.view.marks.update(self.session);
        }
        let panes = self.view.panes(&*self.session.scene());
        self.draw_or(match self.view.is_on || is_page {
            true => format!("a stop shows {}", names(&panes, "and")),
            false => "the view is off".into(),
        })
    }
}
