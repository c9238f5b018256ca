//! The sanity conditions on the class table, `CL OK` and `M OK IN C`.

use std::rc::Rc;

use super::ast::{ClassDecl, Method, OBJECT, THIS};
use super::program::{Class, Program, mtype, signature};
use super::read::SYNTAX;
use super::typing::Checker;
use super::{Fj, type_errors as fault};
use crate::calculus::Recorder;
use crate::languages::classes::{duplicates, superclasses_first};
use crate::syntax::scan::{Lexeme, lexemes};
use crate::syntax::{Diagnostic, Name, Span, count, sort};

/// `base` without `remove` and with `add`, and what is wrong with `add`.
pub fn link(base: &Program, remove: &[Name], add: &[Rc<ClassDecl>]) -> (Program, Vec<Diagnostic>) {
    let mut program = base.clone();
    remove.iter().for_each(|name| program.remove(*name));
    let (objects, add): (Vec<_>, Vec<_>) = add.iter().partition(|class| class.name.name == *OBJECT);
    let mut faults: Vec<Diagnostic> = objects.into_iter().map(|class| declares_object(class)).collect();
    let headers: Vec<_> = add.iter().map(|class| (&class.name, class.superclass.as_ref())).collect();
    let order = superclasses_first("class-table", &headers, &mut faults);
    let classes: Vec<Rc<Class>> = order.into_iter().map(|i| program.insert(add[i])).collect();
    faults.extend(classes.iter().flat_map(|class| class_faults(&program, class, &mut Recorder::default())));
    sort(&mut faults);
    (program, faults)
}

fn declares_object(class: &ClassDecl) -> Diagnostic {
    Diagnostic::error("class-table", "the class `Object` is predeclared, and cannot be changed")
        .at(&class.name.span)
        .premise("Object ∉ dom(CT)")
        .help("take this declaration away, or give it another name")
}

/// T-Class.
pub fn class_faults(program: &Program, class: &Class, recorder: &mut Recorder<Fj>) -> Vec<Diagnostic> {
    let ClassDecl { superclass: written, fields, constructors, methods, .. } = &*class.declaration;
    let superclass = class.superclass.and_then(|name| program.class(name));
    let mut faults = duplicates("T-Class", "field", fields.iter().map(|field| &field.name));
    for field in fields {
        let inherited = superclass.and_then(|superclass| superclass.field(field.name.name));
        faults.extend(inherited.map(|old| {
            let (f, c, d) = (field.name.name, class.name, old.owner);
            Diagnostic::error("T-Class", format!("`{c}` already inherits a field `{f}` from `{d}`"))
                .at(&field.name.span)
                .related(&old.variable.name.span, "the inherited field")
                .premise(format!("that no name occurs twice in fields({c})"))
                .help("FJ has no hiding of fields: rename this one, or take it away")
        }));
    }
    let has_sound_fields = faults.is_empty() && class.complete;
    let twice = duplicates("T-Class", "method", methods.iter().map(|method| &method.name));
    faults.extend(twice.into_iter().map(|fault| fault.note("FJ has no overloading")));
    if let Some(missing) = written.as_ref().filter(|written| program.class(written.name).is_none()) {
        faults.push(fault::unknown_class("class-table", program, missing.name, &missing.span));
    }

    let mut checker = Checker::new(program, &[]);
    checker.recorder = std::mem::take(recorder);
    checker.recorder.begin();
    checker.recorder.given(|| format!("K = {}", class.constructor()));
    superclass.into_iter().for_each(|superclass| checker.recorder.given(|| superclass.fields_premise()));
    for field in fields {
        checker.is_class("class-table", field.ty, &field.ty_span);
    }
    for (index, written) in constructors.iter().enumerate().filter(|_| has_sound_fields) {
        if let Some(fault) = constructor(class, written, index) {
            checker.report(fault);
        }
    }
    for method in methods {
        faults.extend(parameter_faults(method));
        check_method(&mut checker, Some(class), method);
    }
    *recorder = checker.recorder;
    recorder.conclude("T-Class", |_| format!("class {} OK", class.name).into());
    [faults, checker.faults].concat()
}

pub fn method_faults(program: &Program, method: &Method, recorder: &mut Recorder<Fj>) -> Vec<Diagnostic> {
    let mut checker = Checker::new(program, &[]);
    checker.recorder = std::mem::take(recorder);
    check_method(
        &mut checker,
        method.owner.and_then(|owner| program.class(owner)).map(|class| &**class),
        method,
    );
    *recorder = checker.recorder;
    checker.faults
}

/// The premise `K = C(Ds gs, Cs fs) { super(gs); this.fs = fs; }`, word for word.
fn constructor(class: &Class, written: &Span, index: usize) -> Option<Diagnostic> {
    let (c, right) = (class.name, class.constructor());
    let (found, wanted) = (words(written.text()), words(&right));
    let differs = found.iter().zip(&wanted).position(|(found, wanted)| found.1 != wanted.1);
    let place = |index: usize| {
        let (offset, word) = found[index];
        let start = written.range().start + offset;
        written.source.span(start..start + word.len())
    };
    let error = |message: String, index| Diagnostic::error("T-Class", message).at(&place(index));
    let error = match differs {
        Some(0) => {
            error(format!("`{}` is not the constructor of `{c}`, and has no result type", found[0].1), 0)
                .note("a method starts with its result type: `C m(…) { return e; }`")
        }
        _ if index > 0 => error(format!("the class `{c}` has more than one constructor"), 0),
        Some(at) => error(format!("the constructor of `{c}` does not have the stylised form"), at)
            .label(format!("expected `{}`", wanted[at].1))
            .premise("K = C(Ds gs, Cs fs) { super(gs); this.fs = fs; }, where gs are the inherited fields"),
        None => return None,
    };
    Some(error.help(format!("the only constructor that `{c}` can have is `{right}`")))
}

/// The words and signs of some code, each with its offset, without the comma that may end a list.
fn words(code: &str) -> Vec<(usize, &str)> {
    let mut words: Vec<(usize, &str)> = Vec::new();
    for (lexeme, range) in lexemes(code, SYNTAX.line_comments) {
        let word = &code[range.clone()];
        if lexeme != Lexeme::Comment && !word.trim().is_empty() {
            words.pop_if(|(_, last)| (*last, word) == (",", ")"));
            words.push((range.start, word));
        }
    }
    words
}

fn parameter_faults(method: &Method) -> Vec<Diagnostic> {
    let names = method.parameters().iter().map(|parameter| &parameter.name);
    let mut faults = duplicates("T-Method", "parameter", names.clone());
    faults.extend(names.filter(|name| name.name == *THIS).take(1).map(|this| {
        Diagnostic::error("T-Method", "a parameter cannot be called `this`")
            .at(&this.span)
            .help("every method has `this` already")
    }));
    faults
}

/// T-Method.
fn check_method<'a>(checker: &mut Checker<'a, '_>, class: Option<&Class>, method: &'a Method) {
    let superclass = class.and_then(|class| class.superclass);
    let inherited = superclass.and_then(|superclass| checker.program.method(method.name.name, superclass));
    checker.recorder.begin();
    let parameters = method.parameters().iter().map(|parameter| (parameter.ty, &parameter.ty_span));
    let types = [(method.result, &method.result_span)].into_iter().chain(parameters);
    let unknown = types.filter(|(ty, span)| checker.is_class("class-table", *ty, span).is_none()).count();
    checker.enter(&method.variables);
    let found = checker.check(&method.body);
    checker.expect(found, method.result, |program, found| fault::body(program, method, found));

    let (m, d) = (method.name.name, superclass.unwrap_or(*OBJECT));
    checker.recorder.given(|| class.and_then(super::ask::declared).unwrap_or_default());
    checker.recorder.begin();
    checker.recorder.given(|| {
        format!(
            "mtype({m}, {d}) {}",
            inherited.map_or("is undefined".into(), |old| format!("= {}", mtype(old)))
        )
    });
    if let Some(fault) = inherited.filter(|_| unknown == 0).and_then(|old| overriding(method, old)) {
        checker.report(fault);
    }
    checker.recorder.conclude("Override", |_| format!("override({m}, {d}, {})", mtype(method)).into());
    checker.recorder.conclude("T-Method", |_| {
        format!("{} OK IN {}", signature(method), method.owner.unwrap_or(*OBJECT)).into()
    });
}

/// `override(m, D, Cs → C₀)`: the types stay exactly as they are.
fn overriding(new: &Method, old: &Method) -> Option<Diagnostic> {
    let (news, olds) = (new.parameters(), old.parameters());
    let (what, here, there) = if news.len() != olds.len() {
        let what = format!("it takes {}, not {}", count(news.len(), "parameter"), olds.len());
        (what, &new.name.span, &old.name.span)
    } else if let Some((new, old)) = news.iter().zip(olds).find(|(new, old)| new.ty != old.ty) {
        (format!("it takes {} where that takes {}", new.ty, old.ty), &new.ty_span, &old.ty_span)
    } else if new.result != old.result {
        (
            format!("it returns {} where that returns {}", new.result, old.result),
            &new.result_span,
            &old.result_span,
        )
    } else {
        return None;
    };
    let error =
        Diagnostic::error("T-Method", format!("`{}` cannot override `{}`: {what}", new.title(), old.title()));
    Some(
        error
            .at(here)
            .related(there, "in the inherited method")
            .premise("override(m, D, Cs → C₀): the very same parameter types and result type")
            .help(format!(
                "declare it as `{}`, or give it another name: FJ has no overloading",
                signature(old)
            )),
    )
}
