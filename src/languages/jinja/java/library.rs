//! The little of Java's library that is translated: printing, the text of an object, three methods of `Math`, and the
//! message of an exception.

use std::rc::Rc;

use super::ast::{Expression, Form};
use super::errors::{self, Role};
use super::names;
use super::outline::have_same_types;
use super::terms::{Kept, Typed, added, binary, integer, seq, with};
use super::translator::Translator;
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{
    Expr, FieldName, Kind, MethodKind, OBJECT, THIS, Term, Type, Value, primed,
};
use crate::languages::jinja::extensions::{
    EXCEPTIONS,
    Form::{Join, Print},
    MESSAGE, is_throwable,
};
use crate::languages::jinja::program::{Class, Method};
use crate::syntax::{Name, Named, Span};

fn string(text: &str) -> Term {
    Expr::val(Value::string(text))
}

fn message_field() -> FieldName {
    FieldName { name: (*MESSAGE).into(), owner: None }
}

impl<'a> Translator<'a> {
    /// The class whose static members `name` stands before.
    pub fn class_named(&self, name: Name) -> Option<&'a Rc<Class>> {
        let class = self.resolved(Type::Class(names::unreserved_class(name))).class()?;
        self.program.class(class).filter(|_| self.program.declares(class))
    }

    fn is_library(&self, e: &Expression, class: &str) -> bool {
        matches!(*e.form, Form::Name(name) if name.as_str() == class && !self.knows(name) && !self.program.declares(name))
    }

    /// A call on `System.out` or `Math`.
    pub fn library_call(
        &mut self,
        object: &Expression,
        name: &Named,
        es: &[Expression],
        span: &Span,
    ) -> Option<Typed> {
        let prints = matches!(&*object.form, Form::Field(class, out) if self.is_library(class, "System") && out.name.as_str() == "out");
        if !prints && !self.is_library(object, "Math") {
            return None;
        }
        let printing = |text: Term| Typed::new(Print.kind([text]), span, Type::Void);
        Some(match (prints, name.name.as_str(), es) {
            (true, "println", []) => printing(string("\n")),
            (true, "print", [e]) => printing(self.text(e)),
            (true, "println", [e]) => printing(match self.text(e) {
                ref line if let Some(Value::Str(line)) = line.value() => {
                    Expr::new(Kind::Val(Value::string(format!("{}\n", line.text))), &e.span)
                }
                line => Join.of([line, string("\n")], &e.span),
            }),
            (false, "abs", [e]) => self.chosen(std::slice::from_ref(e), span, |es| {
                (
                    binary(Operator::Lt, es[0].clone(), integer(0)),
                    Expr::negation(es[0].clone(), span),
                    es[0].clone(),
                )
            }),
            (false, which @ ("min" | "max"), [_, _]) => self.chosen(es, span, |es| {
                (
                    binary(
                        if which == "min" { Operator::Le } else { Operator::Ge },
                        es[0].clone(),
                        es[1].clone(),
                    ),
                    es[0].clone(),
                    es[1].clone(),
                )
            }),
            _ => {
                self.checker.report(errors::library_method(object, name, prints));
                Typed { ty: None, ..Typed::default_of(Type::Void) }
            }
        })
    }

    /// The conditional that `parts` makes of some integers, each of which is evaluated once.
    fn chosen(
        &mut self,
        es: &[Expression],
        span: &Span,
        parts: impl FnOnce(&[Term]) -> (Term, Term, Term),
    ) -> Typed {
        let mut typed: Vec<Typed> =
            es.iter().map(|e| self.expect(e, Type::Integer, Role::Part("WTCall", "this argument"))).collect();
        let (mut kept, last) = (Kept::default(), typed[es.len() - 1].term.clone());
        typed
            .iter_mut()
            .zip(["first", "second"])
            .for_each(|(e, name)| kept.keep(self.fresh(name), e, &[&last]));
        let (test, e1, e2) = parts(&typed.into_iter().map(|e| e.term).collect::<Vec<_>>());
        Typed { term: kept.around(Expr::new(Kind::Cond(test, e1, e2), span)), ty: Some(Type::Integer) }
    }

    /// `e`, as something to print or to join.
    pub fn text(&mut self, e: &Expression) -> Term {
        let typed = self.expression(e);
        self.as_text(e, typed)
    }

    /// An object goes through its `toString()`.
    pub fn as_text(&mut self, e: &Expression, mut typed: Typed) -> Term {
        if typed.ty == Some(Type::Void) {
            self.checker.report(errors::no_text(e));
        }
        let class =
            typed.ty.filter(|ty| *ty != self.program.string()).and_then(|ty| self.program.class(ty.class()?));
        let Some(method) = class.and_then(|class| self.program.method(class, Name::new("toString'"))) else {
            return typed.term;
        };
        self.mind_message(class, &e.span);
        let call = |object: Term| {
            Expr::new(Kind::Call(object, method.declaration.name.name.into(), Vec::new()), &e.span)
        };
        if typed.term.kind == Kind::Var(*THIS) || matches!(*e.form, Form::New(..)) {
            return call(typed.term);
        }
        let mut kept = Kept::default();
        kept.keep(self.fresh("object"), &mut typed, &[]);
        let is_null = binary(Operator::Eq, typed.term.clone(), Expr::val(Value::Null));
        kept.around(Expr::new(Kind::Cond(is_null, string("null"), call(typed.term)), &e.span))
    }

    /// Java words the messages of its own exceptions, and Jinja's have none.
    fn mind_message(&mut self, class: Option<&Rc<Class>>, span: &Span) {
        let is_mute = |class: &&Rc<Class>| {
            class.declaration.span.known().is_none()
                && EXCEPTIONS
                    .iter()
                    .any(|(ours, _)| *ours == class.name.as_str() && *ours != "DivisionByZero")
        };
        self.checker.faults.extend(class.filter(is_mute).map(|_| errors::has_no_message(span)));
    }

    /// The `toString`, `equals` or `getMessage` that `class` inherits in Java, unless one of its `own` takes its place.
    pub fn default_method(
        &mut self,
        class: &'a Rc<Class>,
        name: &Named,
        own: &[&Rc<Method>],
    ) -> Option<&'a Rc<Method>> {
        let default =
            self.program.method(class, primed(name.name)).filter(|method| method.is(MethodKind::BuiltIn))?;
        let has_it =
            name.name.as_str() != "getMessage" || class.name == *OBJECT || is_throwable(self.program, class);
        self.mind_message(Some(class).filter(|_| name.name.as_str() != "equals"), &name.span);
        (has_it
            && own
                .iter()
                .all(|own| !have_same_types(&own.declaration.parameters, &default.declaration.parameters)))
        .then_some(default)
    }

    /// What one of those does for `this`, whatever its class has overridden.
    pub fn default_body(&self, name: &Named, this: Term, mut es: Vec<Term>, span: &Span) -> Term {
        let has_message = self.class.fields.contains_key(&*MESSAGE);
        match es.pop() {
            Some(other) => Expr::new(Kind::BinOp(Operator::Eq, this, other), span),
            None if name.name.as_str() == "toString" => Join.of([string(""), this], span),
            None if has_message => {
                self.converted(
                    Typed::new(Kind::FAcc(this, message_field()), span, Type::Class(*OBJECT)),
                    self.program.string(),
                    span,
                )
                .term
            }
            None => self.converted(Typed::default_of(Type::NT), self.program.string(), span).term,
        }
    }

    /// The argument for a constructor of `class`, if that is one of Java's exceptions and gets any.
    pub fn message(&mut self, class: Option<&Rc<Class>>, es: &[Expression], span: &Span) -> Option<Term> {
        class.filter(|class| !self.program.declares(class.name) && class.fields.contains_key(&*MESSAGE))?;
        let first = es.first()?;
        let message = self.expression(first);
        if es.len() > 1
            || message
                .ty
                .is_some_and(|ty| ty.is_reference() && !self.program.widens(ty, self.program.string()))
        {
            self.checker.report(errors::has_a_cause(span));
        } else {
            self.fits(first, message.ty, Some(self.program.string()), Role::Part("WTCall", "the message"));
        }
        Some(message.term)
    }

    pub fn noting(&self, exception: Term, message: Term) -> Term {
        let span = exception.span.clone();
        Expr::new(Kind::FAss(exception, message_field(), message), &span)
    }

    /// A new object of one of Java's exception classes.
    pub fn exception(&self, class: &Class, message: Term, span: &Span) -> Typed {
        let (name, ty) = (self.fresh("exception"), Type::Class(class.name));
        let made = seq(self.noting(Expr::new(Kind::Var(name), span), message), added(Kind::Var(name)));
        Typed { term: with(name, ty, Expr::new(Kind::New(class.name.into()), span), made), ty: Some(ty) }
    }
}
