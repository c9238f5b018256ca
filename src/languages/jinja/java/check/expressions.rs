//! The types of expressions, their conversions, and the values of the constant ones.

use super::{Checker, Code};
use crate::calculus::integer::{Integer, Operator, Precedence};
use crate::languages::jinja::ast::{self, Value, binop};
use crate::languages::jinja::explain::type_errors::too_large;
use crate::languages::jinja::extensions::numbers;
use crate::languages::jinja::java::errors::{self, Role};
use crate::languages::jinja::java::syntax::{self, Form as Written, TypeName};
use crate::languages::jinja::java::typed::{Expression, Form};
use crate::languages::jinja::java::types::{Conversion, Type};
use crate::languages::jinja::java::warnings;
use crate::syntax::{Name, Span, deep};

/// A class file has no room for a longer constant, and doubling one again and again would take any time.
const MOST_CONSTANT_BYTES: usize = 1 << 16;

impl Checker<'_> {
    pub(super) fn expression(&mut self, e: &syntax::Expression) -> Expression {
        let span = &e.span;
        deep(|| match &*e.form {
            Written::Number { value, is_long } => self.number(value, *is_long, span),
            Written::Literal(v @ Value::Bool(_)) => Expression::value(v.clone(), Type::Boolean, span),
            Written::Literal(v @ Value::Str(_)) => Expression::value(v.clone(), self.table.string(), span),
            Written::Literal(v) => Expression::value(v.clone(), Type::Null, span),
            Written::This | Written::Super => self.this(span),
            Written::Name(_) | Written::Field { .. } | Written::Index { .. } => self.read(e),
            Written::Call { object, name, arguments } => self.call(object.as_ref(), name, arguments, span),
            Written::New { class, arguments } => self.new_object(class, arguments.as_deref(), span),
            Written::NewArray { ty, sizes } => {
                let ty = self.ty("WTNewArray", ty);
                let size = |e| self.expect(e, Type::Int, Role::Part("WTNewArray", "the size"));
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
            Written::Plus(e) => {
                let e = self.expression(e);
                self.operand(e, Type::Int, Operator::Add)
            }
            Written::Minus(e) => {
                let e = self.expression(e);
                let e = self.operand(e, Type::Int, Operator::Sub);
                let (ty, zero) = (e.ty.promoted(Type::Int), Value::default_of(self.table.erasure(e.ty)));
                let constant = self.computed(Operator::Sub, Some(&zero), e.constant.as_ref());
                Expression::new(Form::Negate(e), ty, span).with_constant(constant)
            }
            Written::Binary { operator, left, right } => self.binary(*operator, left, right, span),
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
        let e = self.expression(e);
        self.assigned(e, expected, role)
    }

    pub(super) fn assigned(&mut self, e: Expression, expected: Type, role: Role) -> Expression {
        let earlier = self.faults.len();
        self.fits(&e.span, e.ty, expected, role);
        if let (Form::Assign(assignment), Type::Boolean) = (&*e.form, expected) {
            let slips = self.faults[earlier..].iter_mut().filter(|_| assignment.operator.is_none());
            slips.for_each(|fault| fault.help = Some("`=` assigns; `==` compares".into()));
        }
        self.converted(e, expected)
    }

    pub(super) fn fits(&mut self, span: &Span, found: Type, expected: Type, role: Role) {
        match self.table.conversion(found, expected) {
            Some(Conversion::Subsumption | Conversion::Widening) => {}
            // A literal that is too large has its warning already.
            Some(Conversion::Narrowing)
                if self.faults.last().is_some_and(|last| last.span.as_ref() == Some(span)) => {}
            Some(Conversion::Narrowing) => {
                self.faults.push(warnings::lossy(span, self.table.program.options.wraps()))
            }
            None => self.report(errors::mismatch(span, found, expected, role)),
        }
    }

    /// `e` as a number of type `to`, if it is one of another type.
    pub(super) fn converted(&self, e: Expression, to: Type) -> Expression {
        if !e.ty.is_number() || !to.is_number() || e.ty == to {
            return e;
        }
        let converted =
            |v: &Value| numbers::converted(v, self.table.erasure(to)).unwrap_or_else(|| v.clone());
        let (constant, span) = (e.constant.as_ref().map(converted), e.span.clone());
        Expression::new(Form::Convert(e), to, &span).with_constant(constant)
    }

    pub(super) fn condition(&mut self, rule: &'static str, e: &syntax::Expression) -> Expression {
        self.expect(e, Type::Boolean, Role::Condition(rule))
    }

    fn logical(&mut self, symbol: &'static str, e: &syntax::Expression) -> Expression {
        self.expect(e, Type::Boolean, Role::Operand("WTCond", symbol))
    }

    /// A number, promoted for an operator whose other operand has the type `other`.
    pub(super) fn operand(&mut self, e: Expression, other: Type, operator: Operator) -> Expression {
        let ty = e.ty.promoted(other);
        self.assigned(e, ty, Role::Operand("WTBinOpAdd", operator.symbol()))
    }

    pub(super) fn number(&mut self, value: &Integer, is_long: bool, span: &Span) -> Expression {
        let is_int = matches!(value, Integer::Small(n) if i32::try_from(*n).is_ok());
        let ty = if is_long || !is_int { Type::Long } else { Type::Int };
        match (value, self.table.erasure(ty)) {
            (Integer::Big(_), ast::Type::Long) => self.faults.push(too_large(span)),
            _ if !is_int && !is_long => self.faults.push(warnings::beyond_int(span)),
            _ => {}
        }
        let value = Value::Intg(value.clone());
        Expression::value(numbers::converted(&value, self.table.erasure(ty)).unwrap_or(value), ty, span)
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

    /// A cast or an `instanceof` only goes up or down.
    fn are_related(&mut self, operand: &Expression, to: Type) -> bool {
        let holds = self.table.larger(operand.ty, to).is_some();
        if !holds {
            self.report(errors::cast(operand, to));
        }
        holds
    }

    fn cast(&mut self, written: &TypeName, operand: &syntax::Expression, span: &Span) -> Expression {
        let (operand, to) = (self.expression(operand), self.ty("WTCast", written));
        if operand.ty.is_number() && to.is_number() {
            let cuts_nothing =
                (operand.ty, to) == (Type::Long, Type::Int) && !self.table.program.options.wraps();
            self.faults.extend(cuts_nothing.then(|| warnings::cuts_nothing_off(&written.span)));
            let (is_converted, mut e) = (operand.ty != to, self.converted(operand, to));
            e.span = if is_converted { span.clone() } else { e.span.clone() };
            return e;
        }
        self.are_related(&operand, to);
        let constant = operand.constant.clone().filter(|_| operand.ty == to);
        Expression::new(Form::Cast(operand), to, span).with_constant(constant)
    }

    fn computed(&self, operator: Operator, left: Option<&Value>, right: Option<&Value>) -> Option<Value> {
        let value = binop(operator, left?, right?, self.table.program.options.wraps())?.ok();
        value.filter(|v| !matches!(v, Value::Intg(Integer::Big(_))))
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: &syntax::Expression,
        right: &syntax::Expression,
        span: &Span,
    ) -> Expression {
        let (mut left, mut right, string) =
            (self.expression(left), self.expression(right), self.table.string());
        let (types, is_equality) = ([left.ty, right.ty], operator.precedence() == Precedence::Equality);
        if operator == Operator::Add && types.contains(&string) {
            let text = left
                .constant
                .as_ref()
                .zip(right.constant.as_ref())
                .map(|(v1, v2)| format!("{}{}", v1.text(), v2.text()));
            let constant = text.filter(|text| text.len() < MOST_CONSTANT_BYTES).map(Value::constant_string);
            let form = Form::Join { left: self.text(left), right: self.text(right) };
            return Expression::new(form, string, span).with_constant(constant);
        }
        let mut ty = if operator.precedence() <= Precedence::Order {
            Type::Boolean
        } else {
            left.ty.promoted(right.ty)
        };
        if types.contains(&Type::Unknown) && (operator == Operator::Add || is_equality) {
            // What is at fault may have been meant for a string.
            ty = if is_equality { ty } else { Type::Unknown };
        } else if !is_equality || types.iter().all(|ty| ty.is_number()) {
            (left, right) = (self.operand(left, types[1], operator), self.operand(right, types[0], operator));
        } else if self.table.larger(left.ty, right.ty).is_none() {
            self.report(errors::incomparable(&left, &right));
        }
        let constant = self.computed(operator, left.constant.as_ref(), right.constant.as_ref());
        Expression::new(Form::Binary { operator, left, right }, ty, span).with_constant(constant)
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
        let ty = match (then.ty, otherwise.ty) {
            (Type::Unknown, _) | (_, Type::Unknown) => Type::Unknown,
            (a, b) if a.is_number() && b.is_number() => a.promoted(b),
            (a, b) => self.table.join(a, b).unwrap_or_else(|| {
                self.report(errors::branches(&then, &otherwise));
                Type::Unknown
            }),
        };
        let (then, otherwise) = (self.converted(then, ty), self.converted(otherwise, ty));
        let all = test.constant.as_ref().zip(then.constant.clone().zip(otherwise.constant.clone()));
        let constant = all.map(|(test, (v1, v2))| if *test == Value::Bool(true) { v1 } else { v2 });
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
