//! The judgements that can be asked. The checkers record theirs; for the lookups, whose results the class table holds,
//! this retraces how they come about.

use std::ops::Range;
use std::rc::Rc;

use super::{faults, type_errors as fault};
use crate::calculus::{Language, Question, Recorder, Verdict};
use crate::languages::jinja::ast::Jinja;
use crate::languages::jinja::ast::{Main, Term, Type, Value};
use crate::languages::jinja::definite::{self, Variables};
use crate::languages::jinja::faults::Fault;
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::judgements::mapping;
use crate::languages::jinja::notation::given::Given;
use crate::languages::jinja::notation::print::print;
use crate::languages::jinja::notation::read::{canonical, read};
use crate::languages::jinja::program::{Class, Field, Program};
use crate::languages::jinja::runtime_typing::{heap_conforms, store_conforms};
use crate::languages::jinja::small_step::Locals;
use crate::languages::jinja::typing::{Checker, Environment, type_of};
use crate::languages::jinja::{free, wellformed};
use crate::syntax::scan::is_name_char;
use crate::syntax::{Diagnostic, Name, Named};
use crate::text::{Printer, text};

/// A question, with the state that it is about.
pub struct Asked<'a, 'r> {
    pub program: &'a Program,
    pub heap: &'a Heap,
    pub env: Environment,
    pub locals: Locals,
    pub question: &'a Question,
    pub recorder: &'a mut Recorder<'r, Jinja>,
}

fn first_error(faults: Vec<Diagnostic>) -> Option<Diagnostic> {
    faults.into_iter().find(Diagnostic::is_error)
}

fn first_fault(program: &Program, all: Vec<Fault>) -> Option<Diagnostic> {
    all.first().map(|fault| faults::worded(program, fault))
}

/// `P ⊢ C ≺¹ D`.
fn extends(class: &Class) -> Option<String> {
    Some(format!("P ⊢ {} ≺¹ {}", class.name, class.superclass?))
}

impl<'a> Asked<'a, '_> {
    pub fn answer(mut self) -> Verdict {
        for (variable, ty) in self.question.context() {
            self.env.insert_mut(variable.name, self.ty(&ty)?);
        }
        let (words, is_class) =
            (self.question.words(), |word: &str| self.program.class(Name::new(word)).is_some());
        let types: Vec<usize> = (0..words.len()).filter(|at| words[*at] != "Class").collect();
        let is_variable = |word: &str| {
            self.env.contains_key(&Name::new(word)) || word.starts_with(|c: char| c.is_ascii_digit())
        };
        match words[..] {
            [_, "⪯*", _] => self.subclass(self.class(0)?, self.class(2)?.name),
            _ if types.len() == 3 && words[types[1]] == "≤" && !is_variable(words[types[0]]) => self
                .widens(self.ty(&self.question.named(types[0]))?, self.ty(&self.question.named(types[2]))?),
            [_, "has-fields", ..] => self
                .class(0)
                .map(|class| self.has_fields(class))
                .map(|all| self.question.disputes("FieldsClass", 2, &all)),
            [_, "sees", m, ..]
                if self.program.sees_field(self.class(0)?.name, Name::new(m)).is_none()
                    && !words.contains(&":")
                    || words.contains(&"→") =>
            {
                self.sees_method()
            }
            [_, relation @ ("sees" | "has"), _, ..] => self.field(relation),
            [_, ".", _, "OK"] => {
                let (class, m) = (self.class(0)?, self.question.named(2));
                let method =
                    class.methods.get(&m.name).ok_or_else(|| fault::no_method(self.program, class, &m))?;
                Ok(first_fault(self.program, wellformed::method_faults(self.program, method, self.recorder)))
            }
            ["P", "OK"] if !is_class("P") => self.program_is_ok(),
            [name @ ("state" | "s" | "h" | "conforms"), "OK"] | [name @ ("state" | "conforms")]
                if !is_class(name) =>
            {
                self.conforms(self.heap, &self.locals.clone(), &self.env.clone())
            }
            [_, "OK"] => Ok(first_error(faults::of_class(self.program, self.class(0)?, self.recorder))),
            ["(" | "⟨" | "<", .., "OK" | "conforms"] => self.written_state(&words),
            ["fv", _, ..] | ["𝒜" | "A", _, ..] => self.set_of(&words),
            ["𝒟" | "D", _, ..] => self.defined(&words),
            [.., "⇝"] | [.., "⇝", "?"] => {
                self.typing(words.iter().rposition(|word| *word == "⇝").unwrap_or(0), true)
            }
            [.., ":", _] if self.question.has_context() => self.typing(words.len() - 2, false),
            [_, ..] if self.question.has_context() => self.typing(words.len(), false),
            _ => Err(self.question.unknown(Jinja::ABOUT.judgements)),
        }
    }

    fn class(&self, word: usize) -> Result<&'a Rc<Class>, Diagnostic> {
        let Named { name, span } = self.question.named(word);
        self.program
            .class(canonical(name))
            .ok_or_else(|| fault::unknown_class("", self.program, name, &span).without_rule())
    }

    fn ty(&self, Named { name, span }: &Named) -> Result<Type, Diagnostic> {
        let ty = Type::named(name.as_str(), canonical);
        self.program
            .is_type(ty)
            .then_some(ty)
            .ok_or_else(|| fault::unknown_class("", self.program, *name, span).without_rule())
    }

    fn term(&self, words: Range<usize>) -> Result<Term, Diagnostic> {
        let main = read(&self.question.part(words), &self.program.options)?;
        let is_plain = main.variables.is_empty() && main.state.is_none();
        main.term().filter(|_| is_plain).ok_or_else(|| {
            self.question.unknown("of one expression; a declaration belongs in a block: `{x: T; e}`")
        })
    }

    /// From `class` upwards, to `last`.
    fn ancestry(&self, class: &'a Class, last: Option<Name>) -> Vec<&'a Class> {
        let mut all: Vec<_> = self.program.ancestry(class).collect();
        all.truncate(all.iter().position(|class| Some(class.name) == last).map_or(all.len(), |at| at + 1));
        all
    }

    fn subclass(&mut self, c: &'a Class, d: Name) -> Verdict {
        let judgement = |c: &Class| format!("P ⊢ {} ⪯* {d}", c.name);
        let chain = self.ancestry(c, Some(d));
        if !c.is_subclass_of(d) {
            let names: Vec<_> = chain.iter().take(12).map(|class| class.name.as_str()).collect();
            let fault = Diagnostic::error(
                "SubStep",
                format!("no chain of `extends` leads from `{}` to `{d}`", c.name),
            );
            return self.recorder.refute(
                "SubStep",
                judgement(c),
                fault.help(format!("there is only {}", names.join(" ≺¹ "))),
            );
        }
        self.recorder.climb(
            &chain,
            |class| extends(class).filter(|_| class.name != d),
            |class| (if class.name == d { "SubRefl" } else { "SubStep" }, judgement(class)),
        );
        Ok(None)
    }

    fn widens(&mut self, t1: Type, t2: Type) -> Verdict {
        let judgement = format!("P ⊢ {t1} ≤ {t2}");
        let rule = match (t1, t2) {
            _ if t1 == t2 => "WidenRefl",
            (Type::Class(_), Type::Class(_)) => "WidenSubclass",
            (Type::Array(s), Type::Array(_)) if s.is_reference() => "WidenArray",
            _ if !self.program.widens(t1, t2) => {
                let fault = Diagnostic::error("WidenRefl", format!("{t1} and {t2} are not the same type"));
                return self.recorder.refute(
                    "WidenRefl",
                    judgement,
                    fault.help("only a class, an array of references or NT widens to another type"),
                );
            }
            (Type::Array(_), _) => "WidenArrayObject",
            _ => "WidenNull",
        };
        self.recorder.begin();
        let verdict = match (t1.class().and_then(|class| self.program.class(class)), t2) {
            _ if t1 == t2 => Ok(None),
            (Some(c), Type::Class(d)) => self.subclass(c, d),
            _ => t1.element().zip(t2.element()).map_or(Ok(None), |(s, t)| self.widens(s, t)),
        };
        self.recorder.conclude(rule, |_| judgement.into());
        verdict
    }

    /// Derives `FDTs`, and gives it.
    fn has_fields(&mut self, class: &'a Class) -> String {
        let program = self.program;
        let all = |class: &Class| {
            let fields = program.has_fields(class);
            let by_class = fields.chunk_by(|a, b| a.owner == b.owner).rev().flatten();
            format!(
                "[{}]",
                by_class
                    .map(|f| format!("(({}, {}), {})", f.name, f.owner, f.ty))
                    .collect::<Vec<_>>()
                    .join(", ")
            )
        };
        let rule = |class: &&Class| {
            (
                if class.superclass.is_some() { "FieldsClass" } else { "FieldsObject" },
                format!("P ⊢ {} has-fields {}", class.name, all(class)),
            )
        };
        self.recorder.climb(&self.ancestry(class, None), |class| extends(class), rule);
        all(class)
    }

    fn field(&mut self, relation: &str) -> Verdict {
        let (class, f, rule) = (
            self.class(0)?,
            self.question.named(2),
            if relation == "has" { "HasField" } else { "SeesField" },
        );
        let mut all = self
            .program
            .has_fields(class)
            .into_iter()
            .rev()
            .filter(|field| field.name == f.name)
            .take(if relation == "has" { usize::MAX } else { 1 })
            .peekable();
        let disputed =
            |field: &Field| self.question.disputes(rule, 3, &format!("{} in {}", field.ty, field.owner));
        let nearest = all.peek().copied();
        let field = all.find(|field| disputed(field).is_none()).or(nearest);
        let fault = field
            .map_or_else(|| Some(fault::no_field(rule, self.program, class, &f)), |field| disputed(&field));
        self.recorder.begin();
        self.has_fields(class);
        fault.iter().filter(|_| field.is_none()).for_each(|fault| self.recorder.lacks(fault));
        let found = field.map_or("?".into(), |field| format!("{} in {}", field.ty, field.owner));
        self.recorder.conclude(rule, |_| format!("P ⊢ {} {relation} {}:{found}", class.name, f.name).into());
        Ok(fault)
    }

    fn sees_method(&mut self) -> Verdict {
        let (class, m) = (self.class(0)?, self.question.named(2));
        let Some(method) = class.methods.get(&m.name) else {
            let mut fault = fault::no_method(self.program, class, &m);
            fault.message = format!("the class `{}` sees no field or method `{}`", class.name, m.name);
            return self.recorder.refute(
                "SeesInherited",
                format!("P ⊢ {} sees {}: ?", class.name, m.name),
                fault.without_rule(),
            );
        };
        let is_owner = |class: &Class| class.name == method.owner;
        let condition = |class: &&Class| {
            Some(format!(
                "{} declares {}",
                class.name,
                if is_owner(class) { method.signature() } else { format!("no {}", m.name) }
            ))
        };
        let rule = |class: &&Class| {
            (if is_owner(class) { "SeesOwn" } else { "SeesInherited" }, method.seen_from(class.name))
        };
        self.recorder.climb(&self.ancestry(class, Some(method.owner)), condition, rule);
        Ok(self.question.disputes(
            "SeesOwn",
            3,
            method.seen_from(class.name).split_once(": ").unwrap_or_default().1,
        ))
    }

    fn program_is_ok(&mut self) -> Verdict {
        let mut classes: Vec<_> =
            self.program.classes().filter(|class| class.declaration.span.known().is_some()).collect();
        classes.sort_by_key(|class| class.name);
        self.recorder.begin();
        let faults = classes
            .into_iter()
            .flat_map(|class| faults::of_class(self.program, class, self.recorder))
            .collect();
        self.recorder.conclude("wf-program", |_| "P OK".into());
        Ok(first_error(faults))
    }

    fn conforms(&mut self, heap: &Heap, locals: &Locals, env: &Environment) -> Verdict {
        self.recorder.begin();
        let held = heap_conforms(self.program, heap, self.recorder)
            .and_then(|()| store_conforms(self.program, heap, (locals, env), self.recorder));
        self.recorder.conclude("ConfState", |_| "P,E ⊢ (h, l) √".into());
        Ok(held.err().map(|cause| {
            Diagnostic::error("ConfState", cause).help("only an unchecked run can lead to this")
        }))
    }

    fn written_state(&mut self, words: &[&str]) -> Verdict {
        let written = self.question.part(0..words.len() - 1);
        let whole = if words[0] == "(" {
            written.with_text(&format!("<unit, {}>", written.text.trim()))
        } else {
            written
        };
        let Main { state: Some(state), .. } = read(&whole, &self.program.options)? else {
            return Err(self.question.unknown(Jinja::ABOUT.judgements));
        };
        match Given::new(self.program, &state) {
            Err(fault) => self.recorder.refute("ConfState", "P,E ⊢ (h, l) √".into(), fault),
            Ok(given) => {
                let (heap, locals) = (given.heap(self.program), given.locals());
                let typed =
                    |(name, v): (&Name, &Value)| Some((*name, type_of(self.program, Some(&heap), v)?));
                self.conforms(&heap, &locals, &locals.iter().filter_map(typed).collect())
            }
        }
    }

    /// The `{x, y}` that ends the question: where it starts, and its variables.
    fn final_set(&self, words: &[&str]) -> Option<(usize, Variables)> {
        let start = words.iter().rposition(|word| *word == "{").filter(|_| words.last() == Some(&"}"))?;
        let (names, brace) = (
            words[start + 1..words.len() - 1].iter().filter(|word| **word != ","),
            self.question.span(start..start + 1),
        );
        // `e.F{D}` has no space before its brace.
        let is_apart = start > 1 && brace.source.text[..brace.range().start].ends_with([' ', '=', ')']);
        (is_apart && names.clone().all(|name| name.starts_with(is_name_char)))
            .then(|| (start, Variables::of(names.map(|name| Name::new(name)))))
    }

    /// `fv e` or `𝒜 e`.
    fn set_of(&mut self, words: &[&str]) -> Verdict {
        let claim = self.final_set(words).filter(|(start, _)| words[start - 1] == "=");
        let e = self.term(1..claim.as_ref().map_or(words.len(), |(start, _)| start - 1))?;
        let (rule, found) = match words[0] {
            "fv" => ("Fv", free::fv(&e, self.recorder)),
            _ => ("Assigns", definite::derive(&e, &Variables::of([]), false, self.recorder).0),
        };
        let wrong = claim.filter(|(_, claimed)| claimed.to_string() != found.to_string());
        Ok(wrong.and_then(|(start, _)| self.question.disputes(rule, start, &found.to_string())))
    }

    fn defined(&mut self, words: &[&str]) -> Verdict {
        let (end, a) = self
            .final_set(words)
            .unwrap_or_else(|| (words.len(), Variables::of(self.locals.keys().copied())));
        Ok(definite::derive(&self.term(1..end)?, &a, true, self.recorder).1.first().map(fault::unassigned))
    }

    /// `P,E ⊢ e :: T`, or around it `P,E ⊢ e ⇝ e′`.
    fn typing(&mut self, end: usize, annotates: bool) -> Verdict {
        let (e, mut checker) = (self.term(0..end)?, Checker::with_addresses(self.program, self.heap));
        if annotates {
            self.recorder.begin();
        }
        checker.recorder = std::mem::take(self.recorder);
        let (annotated, found) = checker.check(&self.env, &e);
        *self.recorder = checker.recorder;
        if annotates {
            let (context, whole) = (
                mapping("E", self.env.size(), self.env.iter()),
                Printer::whole(10_000, |out| print(self.program, &annotated, out)),
            );
            self.recorder.conclude("Annotate", |show| {
                text![
                    format!("P,{context} ⊢ "),
                    show(&e),
                    " ⇝ ",
                    whole.map_or_else(|| show(&annotated), Into::into)
                ]
            });
        }
        let claimed = (end + 1).min(self.question.words().len());
        Ok(first_fault(self.program, checker.faults)
            .or_else(|| self.question.disputes("", claimed, &found?.to_string())))
    }
}
