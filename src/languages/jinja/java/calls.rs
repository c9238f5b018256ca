//! Calls of methods and constructors. Among those of one name, Java chooses by the static types of the arguments.

use std::rc::Rc;

use super::ast::{Expression, Form};
use super::errors::{self, Role};
use super::outline::{have_same_types, written};
use super::terms::{Typed, seq};
use super::translator::Translator;
use crate::languages::jinja::ast::{Expr, Kind, MethodKind, THIS, Term, Type, primed};
use crate::languages::jinja::explain::type_errors as fault;
use crate::languages::jinja::extensions::{self, Member, carrier, overloads, through_super};
use crate::languages::jinja::program::{Class, Method};
use crate::syntax::{Named, Span};

/// What stands before a dot.
pub enum Receiver {
    Object(Typed),
    Class,
    /// Nothing, or `super`: this object, if one is needed.
    Own(Span),
}

type Chosen<'a> = (Option<&'a Rc<Method>>, Vec<Term>);

impl<'a> Translator<'a> {
    /// With the class to look for the `member` in.
    pub fn receiver(
        &mut self,
        rule: &'static str,
        e: &Expression,
        member: &Named,
    ) -> (Receiver, Option<&'a Rc<Class>>) {
        match *e.form {
            Form::This if e.span == member.span => {
                (Receiver::Own(e.span.clone()), self.program.class(self.class.name))
            }
            Form::Super => (
                Receiver::Own(e.span.clone()),
                self.class
                    .superclass
                    .and_then(|class| self.program.class(class))
                    .filter(|_| self.class.complete),
            ),
            Form::Name(name)
                if !self.knows(name)
                    && let Some(class) = self.class_named(name) =>
            {
                (Receiver::Class, Some(class))
            }
            _ => {
                let (earlier, object) = (self.checker.faults.len(), self.expression(e));
                if let Form::Name(name) = *e.form
                    && name.as_str().starts_with(char::is_uppercase)
                {
                    self.checker.faults[earlier..].iter_mut().for_each(|fault| fault.missing = Some(name));
                }
                let fault = |found| {
                    errors::not_an_object(rule, e, found, &format!("before `.{}`", member.span.text()))
                };
                let class = self.checker.class(object.ty, fault);
                (Receiver::Object(object), class)
            }
        }
    }

    /// The object for a `member` that is not static.
    pub fn object(&mut self, receiver: Receiver, member: &Member) -> Typed {
        match receiver {
            Receiver::Object(object) => object,
            Receiver::Own(span) => self.this(&span),
            Receiver::Class => {
                self.checker.report(fault::not_static("WTCall", member));
                Typed::default_of(Type::NT)
            }
        }
    }

    pub fn call(
        &mut self,
        object: &Expression,
        name: &Named,
        arguments: &[Expression],
        span: &Span,
    ) -> Typed {
        if let Some(called) = self.library_call(object, name, arguments, span) {
            return called;
        }
        let (receiver, class) = self.receiver("WTCall", object, name);
        let candidates: Vec<_> = class.into_iter().flat_map(|class| overloads(class, name.name)).collect();
        let default = class.and_then(|class| self.default_method(class, name, &candidates));
        let candidates: Vec<_> = candidates.into_iter().chain(default).collect();
        if let Some(class) = class.filter(|class| class.complete && candidates.is_empty()) {
            self.checker.report(errors::no_method(self.program, class, name));
        }
        let (method, es) = self.choose(&candidates, name, arguments);
        let ty = method
            .or(candidates.first().filter(|_| candidates.len() == 1).copied())
            .and_then(|method| self.checker.valid(method.declaration.result));
        let Some(method) = method else { return Typed { ty, ..Typed::default_of(Type::NT) } };

        let class =
            if let (Receiver::Class, Some(class)) = (&receiver, class) { class.name } else { method.owner };
        let member = Member {
            class: Named { name: class, span: object.span.clone() },
            name: Named { name: method.declaration.name.name, span: name.span.clone() },
        };
        let (source, is_super) = (written(self.program, method), matches!(*object.form, Form::Super));
        let term = match receiver {
            _ if method.is(MethodKind::Static) => {
                after(receiver, extensions::Form::SCall(member).of(es, span))
            }
            // A static `main`, for which any object of its class will do.
            _ if source.is_some_and(|source| source.is_static)
                && !matches!(receiver, Receiver::Object(_)) =>
            {
                let has_object = method.owner == self.class.name
                    && self.method.is_some_and(|own| !own.is_static_in_jinja());
                let object = if has_object { Kind::Var(*THIS) } else { Kind::New(method.owner.into()) };
                Expr::new(Kind::Call(Expr::new(object, &name.span), member.name, es), span)
            }
            _ => {
                let object = self.object(receiver, &member).term;
                if is_super && source.is_some_and(|source| source.is_abstract) {
                    self.checker.report(errors::calls_abstract(name));
                }
                match is_super {
                    true if method.is(MethodKind::BuiltIn) => self.default_body(name, object, es, span),
                    true => Expr::new(
                        Kind::Call(object, Named { name: through_super(method), ..member.name }, es),
                        span,
                    ),
                    false => Expr::new(Kind::Call(object, member.name, es), span),
                }
            }
        };
        Typed { term, ty }
    }

    /// The most specific of the `candidates` that takes these `arguments`.
    fn choose(
        &mut self,
        candidates: &[&'a Rc<Method>],
        name: &Named,
        arguments: &[Expression],
    ) -> Chosen<'a> {
        let mut fitting: Vec<_> = candidates
            .iter()
            .copied()
            .filter(|method| method.declaration.parameters.len() == arguments.len())
            .collect();
        if let [only] = fitting[..] {
            return (Some(only), self.arguments(Some(only), arguments));
        } else if let [only] = candidates {
            self.checker.report(errors::arity(self.program, only, name, arguments.len()));
            return (None, self.arguments(None, arguments));
        }
        let (terms, types): (Vec<_>, Vec<_>) =
            arguments.iter().map(|e| self.expression(e)).map(|e| (e.term, e.ty)).unzip();
        let Some(types) = types.into_iter().collect::<Option<Vec<Type>>>().filter(|_| !candidates.is_empty())
        else {
            return (None, terms);
        };
        let parameters = |method: &Method| {
            method.declaration.parameters.iter().map(|parameter| parameter.ty).collect::<Vec<_>>()
        };
        let takes = |method: &Method, types: &[Type]| {
            types.iter().zip(parameters(method)).all(|(ty, parameter)| self.checker.widens(*ty, parameter))
        };
        fitting.retain(|method| takes(method, &types));
        let is_open = |method: &&Rc<Method>| {
            method.owner == self.class.name
                || written(self.program, method).is_none_or(|method| !method.is_private)
        };
        if fitting.iter().any(is_open) {
            fitting.retain(is_open);
        }
        let best =
            fitting.iter().rfind(|best| fitting.iter().all(|other| takes(other, &parameters(best)))).copied();
        (
            best.or_else(|| self.checker.fail(errors::no_best_method(name, &types, candidates, &fitting))),
            terms,
        )
    }

    /// Checked against the parameters of `method`, if there is one that takes as many.
    pub fn arguments(&mut self, method: Option<&Rc<Method>>, arguments: &[Expression]) -> Vec<Term> {
        let argument = |(i, e): (usize, _)| match method {
            Some(method) => {
                self.expect(e, method.declaration.parameters[i].ty, Role::Argument(method, i)).term
            }
            None => self.expression(e).term,
        };
        arguments.iter().enumerate().map(argument).collect()
    }

    /// For `new C(…)`, `this(…)` or `super(…)`.
    pub fn constructor_arguments(
        &mut self,
        class: Option<&'a Rc<Class>>,
        es: &[Expression],
        span: &Span,
    ) -> Chosen<'a> {
        let candidates: Vec<_> =
            class.into_iter().flat_map(|class| overloads(class, primed(class.name))).collect();
        if let [first, _, ..] = candidates[..] {
            return self.choose(&candidates, &Named { name: first.owner, span: span.clone() }, es);
        }
        let fitting = self.checker.constructor(class, es.len(), span);
        (fitting, self.arguments(fitting, es))
    }

    pub fn new_object(&mut self, class: &Named, arguments: Option<&[Expression]>, span: &Span) -> Typed {
        if let Some(carrier) = carrier(self.program, class.name.as_str())
            && let Some(message) = self.message(Some(carrier), arguments.unwrap_or_default(), span)
        {
            return self.exception(carrier, message, span);
        }
        let ty = self.written("WTNew", Type::Class(class.name), &class.span);
        let (class, found) = (
            Named { name: ty.class().unwrap_or(class.name), span: class.span.clone() },
            self.checker.valid(ty),
        );
        let own = self.program.class(class.name);
        if own.and_then(|class| class.declaration.java.as_ref()).is_some_and(|members| members.is_abstract) {
            self.checker.report(errors::is_abstract(&class.span));
        } else if ty == self.program.string() {
            return Typed {
                ty: self.checker.fail(errors::string_method(&class.span, "its constructors")),
                ..Typed::default_of(ty)
            };
        }
        let Some(arguments) = arguments else { return Typed::new(Kind::New(class), span, found) };
        let term = match self.constructor_arguments(own, arguments, span) {
            (Some(method), es)
                if own.is_some_and(|own| {
                    !have_same_types(own.constructor_parameters(), &method.declaration.parameters)
                }) =>
            {
                let name = Named { name: method.declaration.name.name, span: class.span.clone() };
                Expr::new(Kind::Call(Expr::new(Kind::New(class), span), name, es), span)
            }
            (_, es) => Expr::construction(class, es, span),
        };
        Typed { term, ty: found }
    }
}

/// A static member needs no object, but one that is written is evaluated all the same.
pub fn before(receiver: Receiver) -> Option<Term> {
    if let Receiver::Object(object) = receiver {
        Some(object.term).filter(|e| !matches!(e.kind, Kind::Var(_)))
    } else {
        None
    }
}

fn after(receiver: Receiver, term: Term) -> Term {
    before(receiver).into_iter().fold(term, |term, object| seq(object, term))
}
