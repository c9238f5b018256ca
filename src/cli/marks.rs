//! What `jstep grade` found, as a table, JSON, CSV, or a text for a student.

use std::io;
use std::path::Path;

use serde::Serialize;

use super::grade::Grade;
use super::terminal::{self, Terminal};
use super::{Failure, Status};
use crate::calculus::Choice;
use crate::grader::{Graded, Outcome};
use crate::render::{grades, json};
use crate::syntax::{count, listed, shown_path};
use crate::text::{Block, Screen, Style, Table, Text};

pub struct Mark<'a> {
    /// `None` unless a class is marked.
    pub student: Option<&'a String>,
    pub id: Option<&'a String>,
    pub answer: Option<&'a Path>,
    pub verdict: Verdict,
}

pub enum Verdict {
    Graded(Graded),
    Missing,
    /// It is not clear which file is the student's answer.
    Ambiguous,
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    student: Option<&'a String>,
    answer: Option<String>,
    outcome: &'static str,
    points: Option<f64>,
    steps: Vec<Step<'a>>,
    diagnostics: Vec<json::Fault>,
}

#[derive(Serialize)]
struct Step<'a> {
    line: usize,
    verdict: &'static str,
    rule: Option<&'static str>,
    expected: Option<&'a str>,
}

impl Mark<'_> {
    fn graded(&self) -> Option<&Graded> {
        if let Verdict::Graded(graded) = &self.verdict { Some(graded) } else { None }
    }

    fn outcome(&self) -> &'static str {
        match &self.verdict {
            Verdict::Graded(graded) => graded.outcome.word(),
            Verdict::Missing => "missing",
            Verdict::Ambiguous => "ambiguous",
        }
    }

    fn row(&self) -> Vec<Text> {
        let mut row = match (self.answer, self.graded()) {
            (Some(path), Some(graded)) => grades::row(path, graded),
            _ => ["".into(), Style::Bad.of(self.outcome()), "".into(), "".into(), "".into()].into(),
        };
        // The long name that a platform gives a file goes last, and the student's in its place.
        if let Some(student) = self.student {
            let answer = std::mem::replace(&mut row[0], student.as_str().into());
            row.push(answer);
        }
        row
    }

    fn json(&self) -> String {
        let steps = self.graded().into_iter().flat_map(|graded| &graded.steps).map(|step| Step {
            line: step.line,
            verdict: step.verdict.word(),
            rule: step.rule,
            expected: step.expected.as_deref(),
        });
        json::line(&Line {
            student: self.student,
            answer: self.answer.map(|path| path.to_string_lossy().into()),
            outcome: self.outcome(),
            points: self.graded().map(Graded::points),
            steps: steps.collect(),
            diagnostics: json::diagnostics(self.graded().into_iter().flat_map(Graded::mistakes)),
        })
    }

    /// `None` until it is clear which answer is the student's.
    pub fn feedback(&self, screen: Screen) -> Option<String> {
        let blocks = match &self.verdict {
            Verdict::Graded(graded) => {
                [grades::line(&self.row()[..5])].into_iter().chain(grades::mistakes(graded)).collect()
            }
            Verdict::Missing => {
                vec![grades::line(&self.row()), Block::Text("No answer with your name was found.".into())]
            }
            Verdict::Ambiguous => return None,
        };
        Some(blocks.iter().map(|block| screen.render(block)).collect::<Vec<_>>().join("\n"))
    }
}

pub struct Marks<'a>(pub Vec<Mark<'a>>);

impl Marks<'_> {
    /// In the form that `flags` ask for.
    pub fn show(&self, flags: &Grade, terminal: Terminal) -> Result<Status, Failure> {
        let is_correct =
            |mark: &&Mark| mark.graded().is_some_and(|graded| graded.outcome == Outcome::Correct);
        let (correct, is_class) = (self.0.iter().filter(is_correct).count(), flags.exercises.is_some());
        if flags.json {
            self.0.iter().try_for_each(|mark| terminal.show(&Block::Raw(mark.json())))?;
        } else if flags.csv {
            terminal::write(io::stdout(), &self.csv()?)?;
        } else {
            // A class's mistakes would bury its marks. They go to each student's feedback.
            let mistakes =
                self.0.iter().filter_map(Mark::graded).filter(|_| !is_class).flat_map(grades::mistakes);
            mistakes.into_iter().try_for_each(|mistake| terminal.print(&mistake))?;
            if let ([mark], false) = (&self.0[..], is_class) {
                terminal.show(&grades::line(&mark.row()))?;
            } else {
                let first = if is_class { "student" } else { "answer" };
                let header = [first, "outcome", "points", "right", "mistakes"]
                    .into_iter()
                    .chain(is_class.then_some("answer"));
                let rows = self.0.iter().map(Mark::row).collect();
                terminal.show(&Block::Table(Table { header: header.collect(), rows }))?;
                terminal.show(&Block::Text(
                    format!("{correct} of {} correct", count(self.0.len(), first)).into(),
                ))?;
            }
        }
        let missing = self.0.iter().filter(|mark| matches!(mark.verdict, Verdict::Missing));
        let missing: Vec<_> = missing.filter_map(|mark| mark.student).collect();
        if !missing.is_empty() {
            terminal.complain(&Block::Text(format!("no answer from {}", listed(missing, "and")).into()))?;
        }
        Ok(if correct == self.0.len() { Status::Value } else { Status::Rejected })
    }

    fn csv(&self) -> io::Result<String> {
        // A spreadsheet would take such a cell for a formula.
        let inert = |cell: &str| match cell.trim_start().starts_with(['=', '+', '-', '@']) {
            true => format!("'{cell}"),
            false => cell.into(),
        };
        // Every text is quoted, for a spreadsheet that parts cells at semicolons.
        let mut writer =
            csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
        writer.write_record(["student", "id", "outcome", "points", "answer"])?;
        for mark in &self.0 {
            let [student, id] = [mark.student, mark.id].map(|cell| cell.cloned().unwrap_or_default());
            let points = mark.graded().map(|graded| graded.points().to_string()).unwrap_or_default();
            let answer = mark.answer.map(shown_path).unwrap_or_default();
            writer.write_record([&student, &id, mark.outcome(), &points, &answer].map(inert))?;
        }
        let text =
            String::from_utf8_lossy(&writer.into_inner().map_err(|error| error.into_error())?).into_owned();
        // Without this mark, Excel does not read UTF-8.
        Ok(if text.is_ascii() { text } else { format!("\u{feff}{text}") })
    }
}
