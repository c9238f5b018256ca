//! What initialises an object, and what initialises a class.

use std::rc::Rc;

use super::ast::{Method, Statement, Stmt};
use super::class::with_body;
use super::errors::{self, Role};
use super::outline::have_same_types;
use super::startup::{self, STARTED};
use super::terms::{added, seq, truth};
use super::translator::Translator;
use crate::languages::jinja::ast::{Binder, Expr, FieldName, Kind, MethodDecl, THIS, Term, Value};
use crate::languages::jinja::extensions::{Form, Member};
use crate::languages::jinja::program;
use crate::syntax::{Named, Span};

fn this() -> Term {
    added(Kind::Var(*THIS))
}

fn in_turn(parts: impl DoubleEndedIterator<Item = Term>, last: Term) -> Term {
    parts.rfold(last, |rest, first| seq(first, rest))
}

impl<'a> Translator<'a> {
    /// Each runs the superclass's constructor, the initialisers, its own statements, and yields `this`.
    pub fn constructors(&mut self, signatures: &[Rc<MethodDecl>]) -> Vec<Rc<MethodDecl>> {
        for (index, again) in signatures.iter().enumerate() {
            let earlier = signatures[..index]
                .iter()
                .find(|earlier| have_same_types(&earlier.parameters, &again.parameters));
            self.checker
                .faults
                .extend(earlier.map(|earlier| errors::declared_twice("constructor", again, earlier)));
        }
        let initialisers = self.initialisers(false);
        let written = self
            .members
            .constructors
            .iter()
            .map(Some)
            .chain(self.members.constructors.is_empty().then_some(None));
        let bodies: Vec<_> = written
            .map(|written| {
                (
                    written,
                    if self.members.is_stylised {
                        self.stylised_constructor(&initialisers)
                    } else {
                        self.constructor(written, &initialisers)
                    },
                )
            })
            .collect();
        let complete = |(signature, (written, body)): (&Rc<MethodDecl>, (Option<&Method>, Term))| {
            let extent = self.extent(
                written
                    .map(|written| &written.span)
                    .into_iter()
                    .chain(initialisers.iter().map(|(span, _)| *span)),
            );
            with_body(signature, body, &extent, written.map_or(&extent, |written| &written.span))
        };
        signatures.iter().zip(bodies).map(complete).collect()
    }

    /// `start'`: it notes that it has run, starts the superclass, and runs the static initialisers.
    pub fn start(&mut self, signature: Option<&Rc<MethodDecl>>) -> Option<Rc<MethodDecl>> {
        let initialisers = self.initialisers(true);
        let extent = self.extent(initialisers.iter().map(|(span, _)| *span));
        let started = added(Form::SFAss(self.member((*STARTED).into())).kind([truth(true)]));
        let above = self.class.superclass.and_then(|class| startup::test(self.program, None, class));
        let parts = [started].into_iter().chain(above).chain(initialisers.into_iter().map(|(_, term)| term));
        Some(with_body(signature?, in_turn(parts, Expr::val(Value::Unit)), &extent, &extent))
    }

    fn member(&self, name: Named) -> Member {
        Member { class: self.class.name.into(), name }
    }

    /// Those of the fields, and the blocks, in the order of the text. None sees a constructor's parameters.
    fn initialisers(&mut self, is_static: bool) -> Vec<(&'a Span, Term)> {
        let (members, outline, mut parts) = (self.members, &self.class.declaration, Vec::new());
        let fields = if is_static {
            members.statics.iter().zip(&outline.statics)
        } else {
            members.fields.iter().zip(&outline.fields)
        };
        for (field, binder) in fields {
            let Some(value) = field
                .value
                .as_ref()
                .filter(|_| !(is_static && outline.constants.contains_key(&binder.name.name)))
            else {
                continue;
            };
            self.enter(None);
            let value = self
                .expect(
                    value,
                    binder.ty,
                    Role::Value(if is_static { "WTSFAss" } else { "WTFAss" }, &binder.name),
                )
                .term;
            let term = if is_static {
                Form::SFAss(self.member(binder.name.clone())).of([value], &field.span)
            } else {
                initialiser(binder, value, &field.span)
            };
            parts.push((&field.span, self.finished(term, is_static)));
        }
        for block in members.initialisers.iter().filter(|block| block.is_static == is_static) {
            self.enter(Some(block));
            let body = self.body(block, block.statements()).term;
            parts.push((&block.span, self.finished(body, is_static)));
        }
        parts.sort_by_key(|(span, _)| span.range().end);
        parts
    }

    fn constructor(&mut self, written: Option<&'a Method>, initialisers: &[(&Span, Term)]) -> Term {
        self.enter(written);
        let (call, rest) = match written.map_or(&[][..], Method::statements) {
            [first, rest @ ..] if matches!(first.form, Stmt::Super(_) | Stmt::This(_)) => (Some(first), rest),
            all => (None, all),
        };
        let delegates = call.is_some_and(|call| matches!(call.form, Stmt::This(_)));
        let call = self.first_call(call, written.map_or(&self.class.declaration.name.span, |c| &c.name.span));
        let body = written.filter(|_| !rest.is_empty()).map(|written| self.body(written, rest).term);
        let last = body.into_iter().fold(this(), |this, body| added(Kind::Seq(body, this)));
        let initialisers = initialisers.iter().filter(|_| !delegates).map(|(_, term)| term.clone());
        self.finished(in_turn(call.into_iter().chain(initialisers), last), false)
    }

    /// The constructor that a class may leave out: `super(inherited); this.f = f; …`.
    fn stylised_constructor(&self, blocks: &[(&Span, Term)]) -> Term {
        let parameters = self.class.constructor_parameters();
        let (inherited, own) =
            parameters.split_at(parameters.len().saturating_sub(self.members.fields.len()));
        let value = |parameter: &Rc<Binder>| added(Kind::Var(parameter.name.name));
        let above = self.class.superclass.and_then(|class| self.program.class(class)?.constructor.as_ref());
        let call = above.map(|above| {
            calling(above, inherited.iter().map(value).collect(), &self.class.declaration.name.span)
        });
        let initialisers = own.iter().map(|field| initialiser(field, value(field), &field.name.span));
        in_turn(
            call.into_iter().chain(blocks.iter().map(|(_, term)| term.clone())).chain(initialisers),
            this(),
        )
    }

    /// `this(…)` or `super(…)`, as `written` or as Java supplies it at the `constructor`. `None` if there is nothing to run.
    fn first_call(&mut self, written: Option<&Statement>, constructor: &Span) -> Option<Term> {
        let superclass = self.program.class(self.class.superclass?).filter(|_| self.class.complete);
        let (class, es, span) = match written {
            Some(Statement { form: Stmt::This(es), span }) => {
                (self.program.class(self.class.name), &es[..], span)
            }
            Some(Statement { form: Stmt::Super(es), span }) => (superclass, &es[..], span),
            _ if let Some(class) = superclass.filter(|class| !class.constructor_parameters().is_empty()) => {
                return self.checker.fail(errors::super_is_needed(class, constructor));
            }
            _ => (superclass, &[][..], constructor),
        };
        if let Some(message) = self.message(class, es, span) {
            return Some(self.noting(Expr::new(Kind::Var(*THIS), span), message));
        }
        let (method, arguments) = self.constructor_arguments(class, es, span);
        Some(calling(method?, arguments, span))
    }

    /// From the first to the last of `parts`.
    fn extent<'s>(&self, parts: impl Iterator<Item = &'s Span> + Clone) -> Span {
        let first = parts.clone().min_by_key(|part| part.range().start);
        first.map_or_else(
            || self.class.declaration.span.clone(),
            |first| parts.fold(first.clone(), |whole, part| whole.to(part)),
        )
    }
}

fn initialiser(field: &Binder, value: Term, span: &Span) -> Term {
    Expr::new(
        Kind::FAss(
            Expr::new(Kind::Var(*THIS), span),
            FieldName { name: field.name.clone(), owner: None },
            value,
        ),
        span,
    )
}

fn calling(constructor: &program::Method, arguments: Vec<Term>, span: &Span) -> Term {
    let name = Named { name: constructor.declaration.name.name, span: span.clone() };
    Expr::new(Kind::Call(Expr::new(Kind::Var(*THIS), span), name, arguments), span)
}
