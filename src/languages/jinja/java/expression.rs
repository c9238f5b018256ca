//! Java's expressions, typed and translated in one pass. The parts run in Java's order, and each of them once.

use super::ast::{Expression, Form};
use super::errors::{self, Role};
use super::terms::{Typed, is_not_null, truth, with};
use super::translator::Translator;
use crate::calculus::integer::{Integer, Operator};
use crate::languages::jinja::ast::{
    Binder, CLASS_CAST, Expr, Kind, SYSTEM_EXCEPTIONS, THIS, Term, Type, Value,
};
use crate::languages::jinja::extensions;
use crate::languages::jinja::typing::{Found, result_type, type_of};
use crate::syntax::{Name, Span, deep};

impl<'a> Translator<'a> {
    pub fn expression(&mut self, e: &Expression) -> Typed {
        let span = &e.span;
        let boolean = |term| Typed { term, ty: Some(Type::Boolean) };
        let integer = |term| Typed { term, ty: Some(Type::Integer) };
        deep(|| match &*e.form {
            Form::Literal(v) => self.literal(v, span),
            Form::This | Form::Super => self.this(span),
            Form::NewArray(ty, sizes) => self.new_array(ty, sizes, span),
            Form::Elements(ty, es) => self.elements(ty, es, span),
            Form::Name(name) if span.text() == "unit" && !self.knows(*name) => {
                Typed::new(Kind::Val(Value::Unit), span, Type::Void)
            }
            Form::Name(_) | Form::Field(..) | Form::Index(..) => {
                let (place, ty) = self.place(e);
                self.mind_order(e);
                Typed { term: place.read(span), ty }
            }
            Form::Call(object, method, arguments) => self.call(object, method, arguments, span),
            Form::New(class, arguments) => self.new_object(class, arguments.as_deref(), span),
            Form::Cast(ty, ty_span, operand) => self.cast(*ty, ty_span, operand, span),
            Form::InstanceOf(operand, ty, ty_span) => boolean(self.instance_of(operand, *ty, ty_span, span)),
            Form::Not(e) => boolean(Expr::not(self.logical("!", e), span)),
            Form::And(e1, e2) => boolean(Expr::and(self.logical("&&", e1), self.logical("&&", e2), span)),
            Form::Or(e1, e2) => boolean(Expr::or(self.logical("||", e1), self.logical("||", e2), span)),
            Form::Negate(e) => integer(Expr::negation(self.number(Operator::Sub, e), span)),
            Form::Posit(e) => integer(self.number(Operator::Add, e)),
            Form::Binary(operator, e1, e2) => self.binary(*operator, e1, e2, span),
            Form::Choice(test, e1, e2) => self.choice(test, e1, e2, span),
            Form::Assign(assignment) => self.assignment(assignment, true, span),
        })
    }

    fn literal(&mut self, v: &Value, span: &Span) -> Typed {
        let is_int = |n: &Integer| matches!(n, Integer::Small(n) if i32::try_from(*n).is_ok());
        if matches!(v, Value::Intg(n) if !is_int(n)) && !span.text().ends_with(['l', 'L']) {
            self.checker.faults.push(errors::beyond_int(span));
        }
        Typed::new(Kind::Val(v.clone()), span, type_of(self.program, None, v))
    }

    /// An expression whose value nobody needs.
    pub fn effect(&mut self, e: &Expression) -> Typed {
        match &*e.form {
            Form::Assign(assignment) => self.assignment(assignment, false, &e.span),
            _ => self.expression(e),
        }
    }

    /// `e`, whose type must widen to `expected`.
    pub fn expect(&mut self, e: &Expression, expected: impl Into<Found>, role: Role) -> Typed {
        let typed = self.expression(e);
        self.fits(e, typed.ty, expected.into(), role);
        typed
    }

    pub fn fits(&mut self, e: &Expression, found: Found, expected: Found, role: Role) {
        self.checker.below(found, expected, |found, expected| errors::mismatch(e, found, expected, role));
    }

    pub fn condition(&mut self, rule: &'static str, e: &Expression) -> Term {
        self.expect(e, Type::Boolean, Role::Condition(rule)).term
    }

    fn logical(&mut self, symbol: &'static str, e: &Expression) -> Term {
        self.expect(e, Type::Boolean, Role::Operand("WTCond", symbol)).term
    }

    pub fn number(&mut self, operator: Operator, e: &Expression) -> Term {
        self.expect(e, Type::Integer, Role::Operand("WTBinOpAdd", operator.symbol())).term
    }

    pub fn this(&mut self, span: &Span) -> Typed {
        self.uses_this.get_or_insert_with(|| span.clone());
        Typed::new(Kind::Var(*THIS), span, Type::Class(self.class.name))
    }

    /// Java lets an initialiser read by their bare names only the fields above it.
    fn mind_order(&mut self, e: &Expression) {
        let (Form::Name(name), None) = (&*e.form, self.method) else { return };
        let own = self.class.fields.get(name).filter(|field| field.owner == self.class.name);
        let inherited = self.class.size - self.members.fields.len();
        let field = own.and_then(|field| self.members.fields.get(field.index - inherited));
        if let Some(field) = field.filter(|field| field.span.range().end > e.span.range().start) {
            self.checker.faults.push(errors::forward_reference(&e.span, &field.binder.name.span));
        }
    }

    /// The operand and the type of a cast or an `instanceof`, which must lie above or below each other.
    fn tested(&mut self, operand: &Expression, written: Type, ty_span: &Span) -> (Typed, Type) {
        let (e, to) = (self.expression(operand), self.written("WTCast", written, ty_span));
        if let (Some(from), Some(to)) = (e.ty, self.checker.valid(to))
            && self.checker.larger(from, to).is_none()
        {
            self.checker.report(errors::cast(operand, from, to));
        }
        (e, to)
    }

    fn cast(&mut self, written: Type, ty_span: &Span, operand: &Expression, span: &Span) -> Typed {
        let (e, to) = self.tested(operand, written, ty_span);
        self.mind_test(written, ty_span, e.ty);
        if ty_span.text() == "int" && e.ty == Some(Type::Integer) {
            self.checker.faults.push(errors::cuts_nothing_off(ty_span));
        }
        Typed { ty: self.checker.valid(to), ..self.converted(e, to, span) }
    }

    /// `try Cast C e != null catch (ClassCast failed) false`: Jinja's only way to ask for an object's class.
    fn instance_of(&mut self, operand: &Expression, written: Type, ty_span: &Span, span: &Span) -> Term {
        let (e, to) = self.tested(operand, written, ty_span);
        self.mind_test(written, ty_span, e.ty);
        if !to.is_reference() && e.ty == Some(to) {
            self.checker.report(errors::not_an_object("WTCast", operand, to, "before `instanceof`"));
        }
        let Some(from) = e.ty.filter(|from| !self.checker.widens(*from, to)) else {
            return is_not_null(e.term, span);
        };
        let test = |term| {
            let cast = self.converted(Typed { term, ty: Some(from) }, to, span).term;
            let failed =
                Binder::new(self.fresh("failed"), Type::Class(Name::new(SYSTEM_EXCEPTIONS[CLASS_CAST])));
            Expr::new(Kind::Try(is_not_null(cast, span), failed, truth(false)), span)
        };
        match e.term.kind {
            Kind::Var(_) => test(e.term),
            // The handler is not for a cast that fails inside the operand.
            _ => with(self.fresh("object"), from, e.term, test(self.get("object"))),
        }
    }

    fn binary(&mut self, operator: Operator, e1: &Expression, e2: &Expression, span: &Span) -> Typed {
        let (left, right, string) = (self.expression(e1), self.expression(e2), Some(self.program.string()));
        if operator == Operator::Add && (left.ty == string || right.ty == string) {
            return Typed::new(
                extensions::Form::Join.kind([self.as_text(e1, left), self.as_text(e2, right)]),
                span,
                string,
            );
        }
        let mut ty = Some(result_type(operator));
        if matches!(operator, Operator::Eq | Operator::Ne) {
            self.checker
                .faults
                .extend((left.ty == string && right.ty == string).then(|| errors::compares_strings(span)));
            if let Some((t1, t2)) =
                left.ty.zip(right.ty).filter(|(t1, t2)| self.checker.larger(*t1, *t2).is_none())
            {
                self.checker.report(errors::incomparable((e1, t1), (e2, t2)));
            }
        } else if operator == Operator::Add && (left.ty.is_none() || right.ty.is_none()) {
            // What is at fault may have been meant for a string.
            ty = None;
        } else {
            for (e, found) in [(e1, left.ty), (e2, right.ty)] {
                self.fits(e, found, Some(Type::Integer), Role::Operand("WTBinOpAdd", operator.symbol()));
            }
        }
        Typed::new(Kind::BinOp(operator, left.term, right.term), span, ty)
    }

    fn choice(&mut self, test: &Expression, e1: &Expression, e2: &Expression, span: &Span) -> Typed {
        let (test, first, second) =
            (self.condition("WTCond", test), self.expression(e1), self.expression(e2));
        let unrelated = first.ty.zip(second.ty).filter(|(t1, t2)| self.checker.larger(*t1, *t2).is_none());
        let above = unrelated.and_then(|(t1, t2)| {
            self.program.join(t1, t2).or_else(|| self.checker.fail(errors::branches((e1, t1), (e2, t2))))
        });
        self.conditional(test, first, second, above, span)
    }
}
