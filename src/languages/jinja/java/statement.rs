//! Java's statements as Jinja's expressions. The slides eliminate `return` with a result and a flag:
//!
//! ```text
//! return e     ⇝  res := e; cont := false
//! e1; e2       ⇝  e1; if (cont) e2
//! while (b) e  ⇝  while (cont && b) e
//! a body e     ⇝  cont := true; e; res
//! ```
//!
//! They test `b` first, which would evaluate it once too often. `break` and `continue` get a flag each in the same way,
//! and a flag is only tested after a statement that may have cleared it.
//!
//! What is added stands at a mark where the Java goes on, so that no stop names a line that is over.

use std::ops::BitOr;
use std::rc::Rc;

use super::ast::is_simple;
use super::ast::{Catch, Expression, Method, Statement, Stmt, Variable};
use super::errors::{self, Role};
use super::terms::retyped;
use super::terms::{Typed, added, is_not_null, may_contain, placed, truth, unplaced, with};
use super::translator::Translator;
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{Binder, Expr, Kind, OBJECT, THIS, Term, Type, Value};
use crate::languages::jinja::extensions::Form;
use crate::syntax::{Span, deep};

const RESULT: &str = "res";
const NO_RETURN: &str = "cont";
const NO_BREAK: &str = "noBreak";
const NO_CONTINUE: &str = "noContinue";

/// The jumps that may leave a statement.
#[derive(Clone, Copy, Default)]
struct Jumps {
    returns: bool,
    breaks: bool,
    continues: bool,
}

const RETURNS: Jumps = Jumps { returns: true, breaks: false, continues: false };
const BREAKS: Jumps = Jumps { returns: false, breaks: true, continues: false };
const CONTINUES: Jumps = Jumps { returns: false, breaks: false, continues: true };

impl Jumps {
    fn flags(self) -> impl Iterator<Item = &'static str> {
        let flags = [(self.returns, NO_RETURN), (self.breaks, NO_BREAK), (self.continues, NO_CONTINUE)];
        flags.into_iter().filter_map(|(may, flag)| may.then_some(flag))
    }
}

impl BitOr for Jumps {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            returns: self.returns || other.returns,
            breaks: self.breaks || other.breaks,
            continues: self.continues || other.continues,
        }
    }
}

type Translated = (Typed, Jumps);

/// The method's result type, for a statement whose value is the method's.
type Tail = Option<Type>;

/// A statement of a block, before it is joined to the rest.
enum Link {
    Declaration(Rc<Binder>, Option<Term>, Span),
    /// With the place of the step from it to the next.
    Statement(Translated, Span),
}

fn unit() -> Typed {
    Typed::default_of(Type::Void)
}

impl<'a> Translator<'a> {
    /// The `statements` of `method`, whose parameters are in scope.
    pub fn body(&mut self, method: &'a Method, statements: &[Statement]) -> Typed {
        let result = self.resolved(method.result);
        self.returns_early = returns_early(&method.body);
        let tail = Some(result).filter(|ty| *ty != Type::Void && !self.returns_early);
        let (body, _) = self.block(statements, tail, &method.span);
        if !self.returns_early {
            return body;
        }
        let flagged = |term| self.flagged(true, NO_RETURN, term, &method.span);
        if result == Type::Void {
            return Typed { term: flagged(body.term), ..body };
        }
        let term = flagged(added(Kind::Seq(body.term, self.get(RESULT))));
        Typed { term: added(Kind::Block(Binder::new(self.fresh(RESULT), result), term)), ty: Some(result) }
    }

    fn statement(&mut self, statement: &Statement, tail: Tail) -> Translated {
        let span = &statement.span;
        deep(|| {
            let (typed, jumps) = match &statement.form {
                Stmt::Block(statements) => return self.scoped(|this| this.block(statements, tail, span)),
                Stmt::Declare(_) => return self.block(std::slice::from_ref(statement), tail, span),
                Stmt::If(test, s1, s2) => return self.branches(test, s1, s2.as_deref(), tail, span),
                Stmt::Try(body, catches) if is_simple(catches) => {
                    return self.attempt(body, catches, tail);
                }
                Stmt::Return(value) => return self.leave(value.as_ref(), false, span),
                Stmt::Yield(value) => return self.leave(Some(value), true, span),
                Stmt::Try(body, catches) => self.attempt(body, catches, None),
                Stmt::Evaluate(e) => (self.effect(e), Jumps::default()),
                Stmt::While { test, body, update } => self.while_loop(test, body, update, span),
                Stmt::Do(body, test) => self.do_loop(body, test),
                Stmt::Break => self.jump(NO_BREAK, BREAKS, span),
                Stmt::Continue => self.jump(NO_CONTINUE, CONTINUES, span),
                Stmt::Throw(e) => (self.throw(e, span), Jumps::default()),
                Stmt::Each(binder, array, body) => self.for_each(binder, array, body, span),
                Stmt::Super(_) | Stmt::This(_) => {
                    self.checker.faults.push(errors::misplaced_super(span));
                    (unit(), Jumps::default())
                }
            };
            // Java knows that such a last statement never ends normally. Jinja wants a value after it all the same.
            (tail.into_iter().fold(typed, Typed::yielding), jumps)
        })
    }

    /// A declaration makes a block of what follows it, and a jump a guarded branch.
    fn block(&mut self, statements: &[Statement], tail: Tail, whole: &Span) -> Translated {
        let mut links = Vec::new();
        for (index, statement) in statements.iter().enumerate() {
            links.push(match &statement.form {
                Stmt::Declare(Variable { binder, value, span, .. }) => {
                    let binder = self.declare("WTBlock", binder);
                    let expected = Some(binder.ty).filter(|ty| *ty != Type::Void);
                    let value =
                        value.as_ref().map(|e| self.expect(e, expected, Role::Value("WTLAss", &binder.name)));
                    Link::Declaration(binder, value.map(|value| value.term), span.clone())
                }
                _ => {
                    let (span, next) = (&statement.span, statements.get(index + 1));
                    let below = next.filter(|_| span.line() < span.last_line());
                    let onwards = below.map_or_else(|| span.clone(), |next| next.span.mark_at_start());
                    Link::Statement(self.statement(statement, tail.filter(|_| next.is_none())), onwards)
                }
            });
        }
        let (mut rest, mut all) = match links.pop() {
            Some(Link::Statement(last, _)) => last,
            other => {
                links.extend(other);
                (Typed::default_of(tail.unwrap_or(Type::Void)), Jumps::default())
            }
        };
        for link in links.into_iter().rev() {
            match link {
                Link::Declaration(binder, Some(value), span) => {
                    rest.term =
                        placed(&Expr::initialised(&binder, value, rest.term, &span), whole.mark_at_end());
                }
                Link::Declaration(binder, None, _) => {
                    rest.term = Expr::new(Kind::Block(binder, rest.term), &whole.mark_at_end())
                }
                Link::Statement((first, jumps), onwards) => {
                    (rest, all) = (self.unless(jumps, rest, &onwards), all | jumps);
                    rest.term = Expr::new(Kind::Seq(first.term, rest.term), &onwards);
                }
            }
        }
        (rest, all)
    }

    /// `cont && noBreak && noContinue`, with only the flags that `jumps` may have cleared.
    fn going_on(&self, jumps: Jumps) -> Option<Term> {
        jumps.flags().map(|flag| self.get(flag)).reduce(|e1, e2| Expr::and(e1, e2, &Span::nowhere()))
    }

    /// The flags, and then the `test` of a loop.
    fn guarded(&self, jumps: Jumps, test: Term) -> Term {
        match self.going_on(jumps) {
            Some(flags) if test.value() == Some(&Value::Bool(true)) => flags,
            Some(flags) => Expr::and(flags, test, &Span::nowhere()),
            None => test,
        }
    }

    fn unless(&self, jumps: Jumps, rest: Typed, at: &Span) -> Typed {
        match self.going_on(jumps) {
            Some(test) => Typed { term: Expr::when(test, rest.void().term, &at.mark_at_start()), ..unit() },
            None => rest,
        }
    }

    fn branches(
        &mut self,
        test: &Expression,
        s1: &Statement,
        s2: Option<&Statement>,
        tail: Tail,
        span: &Span,
    ) -> Translated {
        let test = self.condition("WTCond", test);
        let (first, jumps) = self.statement(s1, tail);
        let (second, more) = match (s2, tail) {
            (Some(s2), _) => self.statement(s2, tail),
            (None, Some(ty)) => (Typed::default_of(ty), jumps),
            (None, None) => {
                return (Typed { term: Expr::when(test, first.void().term, span), ..unit() }, jumps);
            }
        };
        let (first, second) = if tail.is_some() { (first, second) } else { (first.void(), second.void()) };
        (self.conditional(test, first, second, tail, span), jumps | more)
    }

    /// `return`, or the last statement that `stands_for` it.
    fn leave(&mut self, value: Option<&Expression>, stands_for: bool, span: &Span) -> Translated {
        let Some(method) = self.method else { return (unit(), Jumps::default()) };
        let result = self.resolved(method.result);
        let value = match value {
            Some(e) => {
                self.expect(e, result, if stands_for { Role::Last(method) } else { Role::Result(method) })
            }
            None => {
                if result != Type::Void {
                    self.checker.report(errors::returns_nothing(method, span));
                }
                Typed::new(Kind::Val(Value::Unit), span, Type::Void)
            }
        };
        if !self.returns_early {
            return (value, Jumps::default());
        }
        let stop = |span| self.set(NO_RETURN, truth(false), span);
        let here = &span.mark_at_start();
        let left = match (result, value.term.value()) {
            (Type::Void, Some(_)) => stop(span),
            (Type::Void, None) => value.then(stop(here)),
            _ => self.set(RESULT, value.term, span).then(stop(here)),
        };
        (left, RETURNS)
    }

    fn jump(&mut self, flag: &str, jumps: Jumps, span: &Span) -> Translated {
        if self.loops == 0 {
            self.checker.faults.push(errors::outside_a_loop(span));
            return (unit(), Jumps::default());
        }
        (self.set(flag, truth(false), span), jumps)
    }

    /// One turn of a loop, and the jumps that end the loop.
    fn turn(&mut self, body: &Statement) -> (Term, Jumps) {
        self.loops += 1;
        let (turn, jumps) = self.statement(body, None);
        self.loops -= 1;
        (
            self.flagged(jumps.continues, NO_CONTINUE, turn.term, &body.span),
            Jumps { continues: false, ..jumps },
        )
    }

    /// `term` with the `flag` of the jumps to the end of `left`.
    fn flagged(&self, is_needed: bool, flag: &str, term: Term, left: &Span) -> Term {
        let flag = Binder::flag(self.fresh(flag), left.mark_at_end());
        if is_needed { Expr::initialised(&flag, truth(true), term, &Span::nowhere()) } else { term }
    }

    fn repeated(&self, test: Term, turn: Term, jumps: Jumps, span: &Span) -> Translated {
        let term = self.flagged(jumps.breaks, NO_BREAK, Expr::new(Kind::While(test, turn), span), span);
        (Typed { term, ..unit() }, Jumps { breaks: false, ..jumps })
    }

    fn while_loop(
        &mut self,
        test: &Expression,
        body: &Statement,
        update: &[Statement],
        span: &Span,
    ) -> Translated {
        let test = self.condition("WTWhile", test);
        let (mut turn, jumps) = self.turn(body);
        if !update.is_empty() {
            let (mut update, _) = self.block(update, None, span);
            // A breakpoint on a `for` stops once a turn, at the test. Only what may throw needs a place of its own.
            if !may_contain(&update.term, may_throw) {
                update.term = unplaced(&update.term);
            }
            turn = added(Kind::Seq(turn, self.unless(jumps, update, span).term));
        }
        self.repeated(self.guarded(jumps, test), turn, jumps, span)
    }

    fn for_each(&mut self, binder: &Binder, e: &Expression, body: &Statement, span: &Span) -> Translated {
        let (array, element) = self.array("WTAAcc", e);
        let (binder, (turn, jumps)) = self.scoped(|this| (this.declare("WTBlock", binder), this.turn(body)));
        self.fits(e, element, Some(binder.ty), Role::Value("WTLAss", &binder.name));
        let cell = |index| added(Form::AAcc.kind([self.get("array"), index]));
        let body = |index| Expr::initialised(&binder, cell(index), turn, &body.span.mark_at_end());
        let term = self.each_index(body, |test, turn| {
            self.repeated(self.guarded(jumps, test), turn, jumps, span).0.term
        });
        (
            Typed {
                term: with(self.fresh("array"), array.ty.unwrap_or(Type::NT), array.term, term),
                ..unit()
            },
            Jumps { breaks: false, ..jumps },
        )
    }

    /// `while (body; test) unit`, which needs neither a flag nor a copy of the body.
    fn do_loop(&mut self, body: &Statement, test: &Expression) -> Translated {
        let (turn, jumps) = self.turn(body);
        let (at_test, test) = (test.span.mark_at_start(), self.condition("WTWhile", test));
        self.repeated(added(Kind::Seq(turn, self.guarded(jumps, test))), unit().term, jumps, &at_test)
    }

    fn throw(&mut self, e: &Expression, span: &Span) -> Typed {
        let mut thrown = self.expression(e);
        match thrown.ty {
            Some(Type::NT) => thrown = self.widened(thrown, Type::Class(*OBJECT)),
            Some(Type::Class(_)) | None if thrown.ty != Some(self.program.string()) => {}
            None => {}
            Some(found) => self.checker.report(errors::not_an_object("WTThrow", e, found, "after `throw`")),
        }
        Typed::new(Kind::Throw(thrown.term), span, Type::Void)
    }

    /// Jinja's `try` has one handler, so several nest. An outer one would then catch what an inner one throws. So an
    /// inner handler that may throw only notes the exception, and does its work after the whole `try`. So does one for
    /// several classes, which is then written only once.
    fn attempt(&mut self, body: &Statement, catches: &[Catch], tail: Tail) -> Translated {
        let end = &catches.last().map_or(body, |last| &last.body).span.mark_at_end();
        let (mut whole, mut all) = self.statement(body, tail);
        let mut noted = Vec::new();
        for (index, Catch { binder, others, body }) in catches.iter().enumerate() {
            [binder].into_iter().chain(others).for_each(|binder| self.mind_catch(binder, &catches[..index]));
            let classes: Vec<_> = [binder]
                .into_iter()
                .chain(others)
                .filter(|_| !others.is_empty())
                .map(|binder| self.variable("WTTry", binder))
                .collect();
            let common = classes
                .iter()
                .map(|class| class.ty)
                .reduce(|a, b| self.program.join(a, b).unwrap_or(Type::Class(*OBJECT)));
            let binder = &common.map_or(binder.clone(), |ty| retyped(binder, ty));
            let (binder, (mut handler, jumps)) =
                self.scoped(|this| (this.declare("WTTry", binder), this.statement(body, tail)));
            all = all | jumps;
            if common.is_some() || index + 1 < catches.len() && may_contain(&handler.term, may_throw) {
                let (note, ty) = (format!("caught{}", index + 1), binder.ty);
                let work = Expr::initialised(&binder, self.get(&note), handler.void().term, end);
                handler = self.set(&note, added(Kind::Var(binder.name.name)), &binder.name.span);
                noted.push((note, ty, work));
            }
            if common.is_some() {
                let noting = handler.void().term;
                whole = classes.into_iter().fold(whole, |whole, class| {
                    Typed::new(Kind::Try(whole.void().term, class, noting.clone()), end, Type::Void)
                });
                continue;
            }
            let (e1, e2) = match tail {
                None => (whole.void(), handler.void()),
                Some(_) if whole.ty == handler.ty => (whole, handler),
                Some(ty) => (self.widened(whole, ty), self.widened(handler, ty)),
            };
            whole = Typed::new(Kind::Try(e1.term, binder, e2.term), &body.span.mark_at_end(), e1.ty);
        }
        for (note, _, work) in &noted {
            let handled = Expr::when(is_not_null(self.get(note), end), work.clone(), end);
            whole.term = Expr::new(Kind::Seq(whole.term, handled), end);
        }
        for (note, ty, _) in noted.iter().rev() {
            whole.term = with(self.fresh(note), *ty, Expr::val(Value::Null), whole.term);
        }
        (whole, all)
    }
}

/// Whether this form itself can raise an exception.
fn may_throw(e: &Expr) -> bool {
    match &e.kind {
        Kind::FAcc(object, _) | Kind::FAss(object, ..) => object.kind != Kind::Var(*THIS),
        Kind::BinOp(operator, ..) => matches!(operator, Operator::Div | Operator::Rem),
        Kind::Extension(form, _) => !matches!(form, Form::Join | Form::Print),
        kind => matches!(kind, Kind::New(_) | Kind::Cast(..) | Kind::Call(..) | Kind::Throw(_)),
    }
}

/// Whether some `return` in this last statement of a method has code after it to skip.
fn returns_early(last: &Statement) -> bool {
    deep(|| match &last.form {
        Stmt::Return(_) | Stmt::Yield(_) => false,
        Stmt::Block(statements) => statements
            .split_last()
            .is_some_and(|(last, before)| before.iter().any(Statement::returns) || returns_early(last)),
        Stmt::If(..) => last.parts().into_iter().any(returns_early),
        Stmt::Try(_, catches) if is_simple(catches) => last.parts().into_iter().any(returns_early),
        _ => last.returns(),
    })
}
