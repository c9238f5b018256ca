//! Java's statements as Jinja's expressions. The slides eliminate `return` with a result and a flag:
//!
//! ```text
//! return e     ⇝  res := e; cont := false
//! e1; e2       ⇝  e1; if (cont) e2
//! while (b) e  ⇝  while (cont && b) e
//! a body e     ⇝  cont := true; e; res
//! ```
//!
//! They test `b` first, which would evaluate it once too often. Every other jump gets a flag in the same way, and a flag
//! is only tested after a statement that may have cleared it.
//!
//! What is added stands at a mark where the Java goes on, so that no stop names a line that is over.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Lowerer;
use super::handlers::is_simple;
use super::terms::{Typed, added, may_contain, may_throw, placed, truth, unit, unplaced};
use crate::languages::jinja::ast::{Binder, Expr, Kind, Term, Value};
use crate::languages::jinja::extensions::Form;
use crate::languages::jinja::java::typed::{Body, Expression, Jump, Local, Statement, Stmt, Target};
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Span, deep};

const RESULT: &str = "res";
const YIELDED: &str = "yield";

/// The jumps that may leave a statement.
pub type Jumps = BTreeSet<Jump>;

pub struct Lowered {
    pub typed: Typed,
    pub jumps: Jumps,
}

/// The method's result type, for a statement whose value is the method's.
pub type Tail = Option<Type>;

/// A statement of a block, before it is joined to the rest.
enum Link {
    Declaration {
        binder: Rc<Binder>,
        value: Option<Term>,
        span: Span,
    },
    /// With the place of the step from it to the next.
    Statement {
        lowered: Lowered,
        onwards: Span,
    },
}

impl Lowered {
    fn plain(typed: Typed) -> Self {
        Self { typed, jumps: Jumps::new() }
    }

    pub fn term(self) -> Term {
        self.typed.term
    }
}

/// The variable that is false while `jump` is under way.
fn flag(jump: Jump) -> String {
    let (name, label) = match jump {
        Jump::Return => ("cont", None),
        Jump::Break { label, .. } => ("noBreak", label),
        Jump::Continue { label, .. } => ("noContinue", label),
    };
    label.map_or(name.into(), |label| format!("{name}_{label}"))
}

impl Lowerer<'_> {
    pub(super) fn body(&mut self, Body { statements, result, span, .. }: &Body) -> Typed {
        (self.result, self.returns_early) = (*result, return_early(statements));
        let tail = Some(*result).filter(|ty| *ty != Type::Void && !self.returns_early);
        let body = self.block(statements, tail, span).typed;
        if !self.returns_early {
            return body;
        } else if *result == Type::Void {
            return Typed { term: self.flagged(Jump::Return, body.term, span), ..body };
        }
        let term = self.flagged(Jump::Return, added(Kind::Seq(body.term, self.get(RESULT))), span);
        Typed {
            term: added(Kind::Block(Binder::new(self.fresh(RESULT), self.erased(*result)), term)),
            ty: *result,
        }
    }

    pub(super) fn statement(&self, statement: &Statement, tail: Tail) -> Lowered {
        let span = &statement.span;
        deep(|| {
            let Lowered { typed, jumps } = match &statement.form {
                Stmt::Block(statements) => return self.block(statements, tail, span),
                Stmt::Declare { .. } => return self.block(std::slice::from_ref(statement), tail, span),
                Stmt::If { test, then, otherwise } => {
                    return self.branches(test, then, otherwise.as_deref(), tail, span);
                }
                Stmt::Try { body, catches } if is_simple(catches) => {
                    return self.attempt(body, catches, tail);
                }
                Stmt::Return(value) => return self.leave(value.as_ref(), span),
                Stmt::Try { body, catches } => self.attempt(body, catches, None),
                Stmt::Finally { .. } | Stmt::Switch(_) | Stmt::Assert { .. } => {
                    Lowered::plain(Typed::statement(unit()))
                }
                Stmt::Yield(e) => Lowered::plain(self.set(YIELDED, self.expression(e).term, span)),
                Stmt::Evaluate(e) => Lowered::plain(self.effect(e)),
                Stmt::While { id, test, body, update } => self.while_loop(*id, test, body, update, span),
                Stmt::Do { id, body, test } => self.do_loop(*id, body, test),
                Stmt::Each { id, local, array, element, body } => {
                    self.for_each(*id, (local, element), array, body, span)
                }
                Stmt::Labelled { id, body } => {
                    let body = self.statement(body, None);
                    self.ending(body, |jump| jump.target() == Some(*id), span)
                }
                Stmt::Jump(jump) => {
                    Lowered { typed: self.set(&flag(*jump), truth(false), span), jumps: [*jump].into() }
                }
                Stmt::Throw(e) => {
                    let thrown = self.expression(e);
                    let thrown =
                        if thrown.ty == Type::Null { self.widened(thrown, Type::object()) } else { thrown };
                    Lowered::plain(Typed::new(Kind::Throw(thrown.term), span, Type::Void))
                }
            };
            // Java knows that such a last statement never ends normally. Jinja wants a value after it all the same.
            Lowered { typed: tail.into_iter().fold(typed, |typed, ty| self.yielding(typed, ty)), jumps }
        })
    }

    /// A `switch` expression of type `ty`, whose `statement` assigns an added variable.
    pub(super) fn yielded(&self, statement: &Statement, ty: Type, span: &Span) -> Term {
        let whole = Expr::new(
            Kind::Seq(self.statement(statement, None).term(), self.get(YIELDED)),
            &span.mark_at_end(),
        );
        placed(&self.with(YIELDED, ty, self.default_of(ty).term, whole), span.mark_at_end())
    }

    /// A declaration makes a block of what follows it, and a jump a guarded branch.
    fn block(&self, statements: &[Statement], tail: Tail, whole: &Span) -> Lowered {
        let mut links = Vec::new();
        for (index, statement) in statements.iter().enumerate() {
            let (span, next) = (&statement.span, statements.get(index + 1));
            links.push(match &statement.form {
                Stmt::Declare { local, value } => {
                    let value = value.as_ref().map(|e| self.expression(e).term);
                    Link::Declaration { binder: self.binder(local), value, span: span.clone() }
                }
                _ => {
                    let below = next.filter(|_| span.line() < span.last_line());
                    let onwards = below.map_or_else(|| span.clone(), |next| next.span.mark_at_start());
                    Link::Statement {
                        lowered: self.statement(statement, tail.filter(|_| next.is_none())),
                        onwards,
                    }
                }
            });
        }
        let Lowered { typed: mut rest, jumps: mut all } = match links.pop() {
            Some(Link::Statement { lowered, .. }) => lowered,
            other => {
                links.extend(other);
                Lowered::plain(self.default_of(tail.unwrap_or(Type::Void)))
            }
        };
        for link in links.into_iter().rev() {
            rest.term = match link {
                Link::Declaration { binder, value: Some(value), span } => {
                    placed(&Expr::initialised(&binder, value, rest.term, &span), whole.mark_at_end())
                }
                Link::Declaration { binder, .. } => {
                    Expr::new(Kind::Block(binder, rest.term), &whole.mark_at_end())
                }
                Link::Statement { lowered: Lowered { typed, jumps }, onwards } => {
                    rest = self.unless(&jumps, rest, &onwards);
                    all.extend(jumps);
                    Expr::new(Kind::Seq(typed.term, rest.term.clone()), &onwards)
                }
            };
        }
        Lowered { typed: rest, jumps: all }
    }

    /// `cont && noBreak && noContinue`, with only the flags that `jumps` may have cleared.
    fn going_on(&self, jumps: &Jumps) -> Option<Term> {
        jumps.iter().map(|jump| self.get(&flag(*jump))).reduce(|e1, e2| Expr::and(e1, e2, &Span::nowhere()))
    }

    /// The flags, and then the `test` of a loop.
    fn guarded(&self, jumps: &Jumps, test: Term) -> Term {
        match self.going_on(jumps) {
            Some(flags) if test.value() == Some(&Value::Bool(true)) => flags,
            Some(flags) => Expr::and(flags, test, &Span::nowhere()),
            None => test,
        }
    }

    fn unless(&self, jumps: &Jumps, rest: Typed, at: &Span) -> Typed {
        match self.going_on(jumps) {
            Some(test) => Typed::statement(Expr::when(test, rest.void().term, &at.mark_at_start())),
            None => rest,
        }
    }

    /// `term` with the flag of a `jump` to the end of `left`.
    fn flagged(&self, jump: Jump, term: Term, left: &Span) -> Term {
        let flag = Binder::flag(self.fresh(&flag(jump)), left.mark_at_end());
        Expr::initialised(&flag, truth(true), term, &Span::nowhere())
    }

    /// Declares the flags of the jumps that lead `here`, to the end of `left`.
    fn ending(
        &self,
        Lowered { mut typed, jumps }: Lowered,
        here: impl Fn(Jump) -> bool,
        left: &Span,
    ) -> Lowered {
        let (own, jumps): (Jumps, Jumps) = jumps.into_iter().partition(|jump| here(*jump));
        typed.term = own.into_iter().fold(typed.term, |term, jump| self.flagged(jump, term, left));
        Lowered { typed, jumps }
    }

    fn branches(
        &self,
        test: &Expression,
        then: &Statement,
        otherwise: Option<&Statement>,
        tail: Tail,
        span: &Span,
    ) -> Lowered {
        let (test, Lowered { typed: first, mut jumps }) =
            (self.expression(test).term, self.statement(then, tail));
        let second = match (otherwise, tail) {
            (Some(otherwise), _) => self.statement(otherwise, tail),
            (None, Some(ty)) => Lowered::plain(self.default_of(ty)),
            (None, None) => {
                return Lowered { typed: Typed::statement(Expr::when(test, first.void().term, span)), jumps };
            }
        };
        jumps.extend(second.jumps);
        let (first, second) =
            if tail.is_some() { (first, second.typed) } else { (first.void(), second.typed.void()) };
        Lowered { typed: self.conditional(test, first, second, tail.unwrap_or(Type::Void), span), jumps }
    }

    fn leave(&self, value: Option<&Expression>, span: &Span) -> Lowered {
        let value = value
            .map_or_else(|| Typed::new(Kind::Val(Value::Unit), span, Type::Void), |e| self.expression(e));
        if !self.returns_early {
            return Lowered::plain(value);
        }
        let (stop, here) = (|span| self.set(&flag(Jump::Return), truth(false), span), &span.mark_at_start());
        let typed = match (self.result, value.term.value()) {
            (Type::Void, Some(_)) => stop(span),
            (Type::Void, None) => value.then(stop(here)),
            _ => self.set(RESULT, value.term, span).then(stop(here)),
        };
        Lowered { typed, jumps: [Jump::Return].into() }
    }

    /// One turn of a loop, and the jumps that end the loop.
    fn turn(&self, id: Target, body: &Statement) -> (Term, Jumps) {
        let turn = self.statement(body, None);
        let turn = self.ending(
            turn,
            |jump| matches!(jump, Jump::Continue { target, .. } if target == id),
            &body.span,
        );
        (turn.typed.term, turn.jumps)
    }

    fn repeated(&self, id: Target, test: Term, turn: Term, jumps: Jumps, span: &Span) -> Lowered {
        let typed = Typed::new(Kind::While(test, turn), span, Type::Void);
        self.ending(Lowered { typed, jumps }, |jump| jump.target() == Some(id), span)
    }

    fn while_loop(
        &self,
        id: Target,
        test: &Expression,
        body: &Statement,
        update: &[Statement],
        span: &Span,
    ) -> Lowered {
        let (test, (mut turn, jumps)) = (self.expression(test).term, self.turn(id, body));
        if !update.is_empty() {
            let mut update = self.block(update, None, span).typed;
            // A breakpoint on a `for` stops once a turn, at the test. Only what may throw needs a place of its own.
            if !may_contain(&update.term, may_throw) {
                update.term = unplaced(&update.term);
            }
            turn = added(Kind::Seq(turn, self.unless(&jumps, update, span).term));
        }
        self.repeated(id, self.guarded(&jumps, test), turn, jumps, span)
    }

    fn for_each(
        &self,
        id: Target,
        (local, element): (&Local, &Expression),
        array: &Expression,
        body: &Statement,
        span: &Span,
    ) -> Lowered {
        let (array, (turn, jumps)) = (self.expression(array), self.turn(id, body));
        let cell =
            |index| unplaced(&self.filled(element, vec![added(Form::AAcc.kind([self.get("array"), index]))]));
        let body =
            |index| Expr::initialised(&self.binder(local), cell(index), turn, &body.span.mark_at_end());
        let further = jumps.iter().copied().filter(|jump| jump.target() != Some(id)).collect();
        let term = self.each_index(body, |test, turn| {
            self.repeated(id, self.guarded(&jumps, test), turn, jumps.clone(), span).term()
        });
        Lowered {
            typed: Typed::statement(self.with("array", array.ty, array.term.clone(), term)),
            jumps: further,
        }
    }

    /// `while (body; test) unit`, which needs neither a flag nor a copy of the body.
    fn do_loop(&self, id: Target, body: &Statement, test: &Expression) -> Lowered {
        let (turn, jumps) = self.turn(id, body);
        let whole = added(Kind::Seq(turn, self.guarded(&jumps, self.expression(test).term)));
        self.repeated(id, whole, unit(), jumps, &test.span.mark_at_start())
    }
}

fn has_return(statement: &Statement) -> bool {
    matches!(statement.form, Stmt::Return(_)) || deep(|| statement.parts().into_iter().any(has_return))
}

/// Whether some `return` in these last statements of a method has code after it to skip.
fn return_early(statements: &[Statement]) -> bool {
    let Some((last, before)) = statements.split_last() else { return false };
    let in_a_part = || last.parts().into_iter().any(|part| return_early(std::slice::from_ref(part)));
    before.iter().any(has_return)
        || deep(|| match &last.form {
            Stmt::Return(_) => false,
            Stmt::Block(statements) => return_early(statements),
            Stmt::If { .. } => in_a_part(),
            Stmt::Try { catches, .. } if is_simple(catches) => in_a_part(),
            _ => has_return(last),
        })
}
