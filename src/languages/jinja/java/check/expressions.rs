//! The types of expressions, and the values of the constant ones.

use super::{Checker, Code};
use crate::calculus::integer::Integer;
use crate::languages::jinja::ast::{self, Value};
use crate::languages::jinja::explain::type_errors::too_large;
use crate::languages::jinja::java::errors::{self, Role};
use crate::languages::jinja::java::syntax::{self, Form as Written};
use crate::languages::jinja::java::typed::{Expression, Form};
use crate::languages::jinja::java::types::Type;
use crate::languages::jinja::java::warnings;
use crate::syntax::{Name, Span, deep};

impl Checker<'_> {
    pub(super) fn expression(&mut self, e: &syntax::Expression) -> Expression {
        let span = &e.span;
        deep(|| match &*e.form {
            Written::Number { value, is_long } => self.number(value, *is_long, span),
            Written::Literal(v @ Value::Bool(_)) => Expression::value(v.clone(), Type::Boolean, span),
            Written::Literal(v @ Value::Str(_)) => Expression::value(v.clone(), self.table.string(), span),
            Written::Literal(v @ Value::Number(n)) => {
                Expression::value(v.clone(), Type::Number(n.numeric()), span)
            }
            Written::Literal(v) => Expression::value(v.clone(), Type::Null, span),
            Written::This | Written::Super => self.this(span),
            Written::Name(_) | Written::Field { .. } | Written::Index { .. } => self.read(e),
            Written::Call { object, name, arguments } => self.call(object.as_ref(), name, arguments, span),
            Written::New { class, arguments } => self.new_object(class, arguments.as_deref(), span),
            Written::NewArray { ty, sizes } => {
                let ty = self.ty("WTNewArray", ty);
                let size = |e| self.expect(e, Type::INT, Role::Part("WTNewArray", "the size"));
                Expression::new(Form::NewArray { sizes: sizes.iter().map(size).collect() }, ty, span)
            }
            Written::Elements { ty, elements } => {
                let ty = ty.as_ref().map_or(Type::Unknown, |ty| self.ty("WTNewArray", ty));
                self.elements(ty, elements, span)
            }
            Written::Cast { ty, operand } => self.cast(ty, operand, span),
            Written::InstanceOf { operand, ty } => {
                let (operand, class) = (self.expression(operand), self.ty("WTCast", ty));
                if self.are_related(&operand, class)
                    && !operand.ty.is_reference()
                    && operand.ty != Type::Unknown
                {
                    self.report(errors::not_an_object("WTCast", &operand, "before `instanceof`"));
                }
                Expression::new(Form::InstanceOf { operand, class }, Type::Boolean, span)
            }
            Written::Not(e) => {
                let e = self.logical("!", e);
                let constant = e.constant.as_ref().map(|v| Value::Bool(*v == Value::Bool(false)));
                Expression::new(Form::Not(e), Type::Boolean, span).with_constant(constant)
            }
            Written::And { left, right } | Written::Or { left, right } => {
                let is_and = matches!(*e.form, Written::And { .. });
                let [left, right] = [left, right].map(|e| self.logical(if is_and { "&&" } else { "||" }, e));
                let both = left.constant.clone().zip(right.constant.clone());
                let constant = both.map(|(v1, v2)| if v1 == Value::Bool(is_and) { v2 } else { v1 });
                let form = if is_and { Form::And { left, right } } else { Form::Or { left, right } };
                Expression::new(form, Type::Boolean, span).with_constant(constant)
            }
            Written::Plus(e) => self.unary("+", e),
            Written::Minus(e) => self.negation(e, span),
            Written::Complement(e) => self.complement(e, span),
            Written::Binary { operator, left, right } => {
                let (left, right) = (self.expression(left), self.expression(right));
                self.binary(*operator, left, right, span)
            }
            Written::Switch(_) => {
                let open = self.open(e);
                let ty = open.ty;
                self.closed(open, ty, Role::Part("WTCond", "this value"))
            }
            Written::Choice { test, then, otherwise } => self.choice(test, then, otherwise, span),
            Written::Assign { target, operator, value } => self.assignment(target, *operator, value, span),
            Written::Step { target, operator, is_postfix } => self.step(target, *operator, *is_postfix, span),
        })
    }

    /// `e`, as a value for a place of type `expected`.
    pub(super) fn expect(&mut self, e: &syntax::Expression, expected: Type, role: Role) -> Expression {
        if let Written::Elements { ty: None, elements } = &*e.form {
            return deep(|| self.elements(expected, elements, &e.span));
        }
        let e = self.open(e);
        self.assigned(e, expected, role)
    }

    pub(super) fn condition(&mut self, rule: &'static str, e: &syntax::Expression) -> Expression {
        self.expect(e, Type::Boolean, Role::Condition(rule))
    }

    fn logical(&mut self, symbol: &'static str, e: &syntax::Expression) -> Expression {
        self.expect(e, Type::Boolean, Role::Operand("WTCond", symbol))
    }

    pub(super) fn number(&mut self, value: &Integer, is_long: bool, span: &Span) -> Expression {
        let is_int = matches!(value, Integer::Small(n) if i32::try_from(*n).is_ok());
        let ty = if is_long || !is_int { Type::LONG } else { Type::INT };
        match (value, self.table.erasure(ty)) {
            (Integer::Big(_), ast::Type::Number(_)) => self.faults.push(too_large(span)),
            _ if !is_int && !is_long => self.faults.push(warnings::beyond_int(span)),
            _ => {}
        }
        let value = Value::Intg(value.clone());
        Expression::value(self.constant_as(&value, ty).unwrap_or(value), ty, span)
    }

    pub(super) fn this(&mut self, span: &Span) -> Expression {
        match self.code.clone() {
            Code::Method(method) if !method.modifiers.is_static => {}
            Code::Method(main) if !main.is_static_in_jinja() => {
                self.faults
                    .extend((!main.uses_object.replace(true)).then(|| warnings::main_needs_an_object(span)));
            }
            Code::Constructor { has_object: false } => self.faults.push(warnings::too_early(span)),
            Code::Constructor { .. }
            | Code::Initialiser { is_static: false, .. }
            | Code::Input { has_object: true } => {}
            Code::Method(_) | Code::Initialiser { .. } | Code::Input { .. } => {
                if self.unknown.insert(Name::new(span.text())) {
                    self.report(errors::needs_an_object(span));
                }
            }
        }
        Expression::new(
            Form::This,
            self.class.as_ref().map_or(Type::Unknown, |class| Type::Class(class.name)),
            span,
        )
    }

    fn elements(&mut self, ty: Type, elements: &[syntax::Expression], span: &Span) -> Expression {
        if ty.element().is_none() && ty != Type::Unknown {
            self.faults.push(errors::elements_of_no_array(span, ty));
        }
        let element =
            |e| self.expect(e, ty.element().unwrap_or(Type::Unknown), Role::Part("WTAAss", "an element"));
        Expression::new(Form::Elements(elements.iter().map(element).collect()), ty, span)
    }

    fn choice(
        &mut self,
        test: &syntax::Expression,
        then: &syntax::Expression,
        otherwise: &syntax::Expression,
        span: &Span,
    ) -> Expression {
        let (test, then, otherwise) =
            (self.condition("WTCond", test), self.expression(then), self.expression(otherwise));
        let ty = self.common_type(&[&then, &otherwise]).unwrap_or_else(|| {
            self.report(errors::branches(&then, &otherwise));
            Type::Unknown
        });
        let (then, otherwise) = (self.converted(then, ty), self.converted(otherwise, ty));
        let all = test.constant.as_ref().zip(then.constant.clone().zip(otherwise.constant.clone()));
        let constant = all
            .filter(|_| ty.is_primitive() || ty == self.table.string())
            .map(|(test, (v1, v2))| if *test == Value::Bool(true) { v1 } else { v2 });
        Expression::new(Form::Choice { test, then, otherwise }, ty, span).with_constant(constant)
    }

    /// `e`, as something to print or to join. An object goes through its `toString()`.
    pub(super) fn text(&mut self, e: Expression) -> Expression {
        if e.ty == Type::Void {
            self.report(errors::no_text(&e));
        }
        let string = self.table.string();
        let own = |ty: Type| {
            let class = self.table.class(ty.class()?)?;
            let mut all = class.methods.get(&Name::new("toString"))?.iter();
            all.find(|own| own.parameters.is_empty() && own.result == string && !own.modifiers.is_static)
                .cloned()
        };
        let is_object = matches!(e.ty, Type::Class(_) | Type::Array(_)) && e.ty != string;
        match is_object.then(|| own(e.ty).or_else(|| own(Type::object()))).flatten() {
            Some(method) => {
                let span = e.span.clone();
                Expression::new(Form::Text { object: e, method }, string, &span)
            }
            None => e,
        }
    }
}
