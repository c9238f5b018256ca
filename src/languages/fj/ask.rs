//! The derivations of Figure 2's lookups. The class table holds their results; this retraces how they come about.

use std::rc::Rc;

use super::program::{Class, Program, mtype, signature};
use super::{Fj, small_step, type_errors as fault, wellformed};
use crate::calculus::{Ending, Question, Recorder, Verdict};
use crate::languages::substitution::{self, Split};
use crate::syntax::{Diagnostic, Name, Named};
use crate::text::{Printer, text};

pub fn class<'a>(program: &'a Program, name: &Named) -> Result<&'a Rc<Class>, Diagnostic> {
    program
        .class(name.name)
        .ok_or_else(|| fault::unknown_class("class-table", program, name.name, &name.span))
}

pub fn ask(program: &Program, question: &Question, recorder: &mut Recorder<Fj>) -> Option<Verdict> {
    let mut asked = Asked { program, question, recorder };
    Some(match question.words()[..] {
        [_, "<:" | "≤", _] => asked.subtype(),
        ["fields", "(", _, ")", ..] => asked.fields(),
        ["mtype", "(", _, ",", _, ")", ..] => asked.method(["MT-Class", "MT-Super"], "mtype"),
        ["mbody", "(", _, ",", _, ")", ..] => asked.method(["MB-Class", "MB-Super"], "mbody"),
        [_, ".", _, "OK"] => asked.method_is_ok(0, 2),
        [_, "OK", "IN" | "in", _] => asked.method_is_ok(3, 0),
        [table @ ("CT" | "P"), "OK"] if program.class(Name::new(table)).is_none() => asked.table_is_ok(),
        [_, "OK"] => class(program, &question.named(0))
            .map(|class| first_error(wellformed::class_faults(program, class, recorder))),
        ref words @ [.., "→"] => asked.step(words.len() - 1),
        _ => return None,
    })
}

fn first_error(faults: Vec<Diagnostic>) -> Option<Diagnostic> {
    faults.into_iter().find(Diagnostic::is_error)
}

/// `CT(C) = class C extends D {…}`.
pub fn declared(class: &Class) -> Option<String> {
    Some(format!("CT({0}) = class {0} extends {1} {{…}}", class.name, class.superclass?))
}

struct Asked<'a, 'r> {
    program: &'a Program,
    question: &'a Question,
    recorder: &'a mut Recorder<'r, Fj>,
}

impl<'a> Asked<'a, '_> {
    fn class(&self, word: usize) -> Result<&'a Rc<Class>, Diagnostic> {
        class(self.program, &self.question.named(word))
    }

    /// From `class` upwards, to `last`.
    fn ancestry(&self, class: &Class, last: Option<Name>) -> Vec<&'a Rc<Class>> {
        let mut all: Vec<_> =
            self.program.ancestry(class.name).filter_map(|name| self.program.class(name)).collect();
        all.truncate(all.iter().position(|class| Some(class.name) == last).map_or(all.len(), |at| at + 1));
        all
    }

    fn subtype(&mut self) -> Verdict {
        let (c, d) = (self.class(0)?, self.class(2)?.name);
        let (chain, judgement) =
            (self.ancestry(c, Some(d)), |c: &Class, d: Name| format!("{} <: {d}", c.name));
        if !c.is_subtype_of(d) {
            let names: Vec<_> = chain.iter().take(12).map(|class| class.name.as_str()).collect();
            let fault = Diagnostic::error(
                "S-Class",
                format!("no chain of `extends` leads from `{}` to `{d}`", c.name),
            );
            return self.recorder.refute(
                "S-Trans",
                judgement(c, d),
                fault.at(&self.question.span(0..3)).help(format!("there is only {}", names.join(" <: "))),
            );
        } else if c.name == d {
            self.recorder.apply("S-Refl", &[], || judgement(c, d));
        }
        for (index, pair) in chain.windows(2).enumerate() {
            if index + 2 < chain.len() {
                self.recorder.begin();
            }
            self.recorder.apply("S-Class", &[&declared(pair[0]).unwrap_or_default()], || {
                judgement(pair[0], pair[1].name)
            });
        }
        chain
            .iter()
            .rev()
            .skip(2)
            .for_each(|lower| self.recorder.conclude("S-Trans", |_| judgement(lower, d).into()));
        Ok(None)
    }

    fn fields(&mut self) -> Verdict {
        let class = self.class(2)?;
        let rule = |class: &&Rc<Class>| {
            (if class.superclass.is_some() { "F-Class" } else { "F-Object" }, class.fields_premise())
        };
        self.recorder.climb(&self.ancestry(class, None), |class| declared(class), rule);
        Ok(self.question.disputes(
            "F-Class",
            4,
            class.fields_premise().split_once(" = ").unwrap_or_default().1,
        ))
    }

    fn method(&mut self, [own, inherited]: [&'static str; 2], lookup: &str) -> Verdict {
        let (m, class) = (self.question.named(2), self.class(4)?);
        let Some(method) = class.methods.get(&m.name) else {
            return self.recorder.refute(
                inherited,
                format!("{lookup}({}, {}) = ?", m.name, class.name),
                fault::no_method(self.program, class, &m),
            );
        };
        let names: Vec<_> = method.parameters().iter().map(|x| x.name.name.as_str()).collect();
        let body =
            || Printer::whole(10_000, |out| super::print::print(&method.body, out)).unwrap_or("…".into());
        let found =
            if lookup == "mtype" { mtype(method) } else { format!("([{}], {})", names.join(", "), body()) };
        let is_owner = |class: &Class| Some(class.name) == method.owner;
        let condition = |class: &&Rc<Class>| {
            Some(match is_owner(class) {
                true => format!("{} declares {}", class.name, signature(method)),
                false => format!("{} is not defined in {}", m.name, class.name),
            })
        };
        let rule = |class: &&Rc<Class>| {
            (
                if is_owner(class) { own } else { inherited },
                format!("{lookup}({}, {}) = {found}", m.name, class.name),
            )
        };
        self.recorder.climb(&self.ancestry(class, method.owner), condition, rule);
        Ok(self.question.disputes(own, 6, &found))
    }

    fn method_is_ok(&mut self, class: usize, method: usize) -> Verdict {
        let (class, m) = (self.class(class)?, self.question.named(method));
        let method = class.methods.get(&m.name).ok_or_else(|| fault::no_method(self.program, class, &m))?;
        Ok(first_error(wellformed::method_faults(self.program, method, self.recorder)))
    }

    fn table_is_ok(&mut self) -> Verdict {
        let mut classes: Vec<_> = self.program.classes().filter(|class| class.superclass.is_some()).collect();
        classes.sort_by_key(|class| class.name);
        self.recorder.begin();
        let faults = classes
            .into_iter()
            .flat_map(|class| wellformed::class_faults(self.program, class, self.recorder))
            .collect();
        self.recorder.conclude("class-table", |_| "CT OK".into());
        Ok(first_error(faults))
    }

    /// One step by value, with one rule for its whole context.
    fn step(&mut self, words: usize) -> Verdict {
        let term = substitution::term::<Fj>(self.program, self.question, 0..words)?;
        let split = Split::by_value(&term);
        let step =
            small_step::contract(self.program, &split.redex, &mut Recorder::default()).map_err(|ending| {
                match ending {
                    Ending::Stuck(fault) if !term.is_value() => fault,
                    _ => Diagnostic::error("E-Context", "a value takes no step")
                        .at(&term.span)
                        .help("it is the end of a run"),
                }
            });
        self.recorder.begin();
        match &step {
            Ok((rule, result)) => {
                self.recorder.begin();
                self.recorder.conclude(rule, |show| text![show(&split.redex), " → ", show(result)]);
            }
            Err(fault) => self.recorder.lacks(fault),
        }
        let after = step.as_ref().ok().map(|(_, result)| split.plug(result));
        self.recorder
            .conclude("E-Context", |show| text![show(&term), " → ", after.as_ref().map_or("?".into(), show)]);
        Ok(step.err())
    }
}
