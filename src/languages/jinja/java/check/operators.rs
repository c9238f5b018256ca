//! The operators on numbers, truth values and strings, with Java's promotions.

use super::Checker;
use crate::calculus::integer::{Integer, Operator, Precedence};
use crate::languages::jinja::ast::{Value, binop};
use crate::languages::jinja::extensions::numbers::Numeric;
use crate::languages::jinja::java::errors::{self, Role};
use crate::languages::jinja::java::syntax;
use crate::languages::jinja::java::typed::{Expression, Form};
use crate::languages::jinja::java::types::Type;
use crate::syntax::Span;

/// A class file has no room for a longer constant, and doubling one again and again would take any time.
const MOST_CONSTANT_UNITS: usize = 1 << 16;

impl Checker<'_> {
    /// The type of `e` as an operand of `symbol`. It must be a number, and a whole one for an operator on `bits`.
    fn numeric(&mut self, e: &Expression, symbol: &'static str, bits: bool) -> Option<Numeric> {
        let numeric = self.table.unboxed(e.ty).numeric().filter(|numeric| !bits || numeric.is_integral());
        if numeric.is_none() && e.ty != Type::Unknown {
            self.report(errors::mismatch(self.table, e, Type::INT, Role::Operand("WTBinOpAdd", symbol)));
        }
        numeric
    }

    /// The promoted operand of a prefix operator.
    pub(super) fn unary(&mut self, symbol: &'static str, e: &syntax::Expression) -> Expression {
        let mut e = self.expression(e);
        match self.numeric(&e, symbol, symbol == "~") {
            Some(numeric) => return self.converted(e, Type::Number(numeric.max(Numeric::Int))),
            None => (e.ty, e.constant) = (Type::Unknown, None),
        }
        e
    }

    pub(super) fn negation(&mut self, e: &syntax::Expression, span: &Span) -> Expression {
        let e = self.unary("-", e);
        let (ty, zero) = (e.ty, e.ty.numeric().map(|numeric| self.table.in_jinja(numeric).minuend()));
        let constant = self.computed(Operator::Sub, zero.as_ref(), e.constant.as_ref());
        Expression::new(Form::Negate(e), ty, span).with_constant(constant)
    }

    /// `~e` is `e ^ -1`.
    pub(super) fn complement(&mut self, e: &syntax::Expression, span: &Span) -> Expression {
        let e = self.unary("~", e);
        self.binary(Operator::Xor, e, Expression::value((-1).into(), Type::INT, &Span::nowhere()), span)
    }

    fn computed(&self, operator: Operator, left: Option<&Value>, right: Option<&Value>) -> Option<Value> {
        let value = binop(operator, left?, right?, self.table.program.options.wraps())?.ok();
        value.filter(|v| !matches!(v, Value::Intg(Integer::Big(_))))
    }

    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: Expression,
        right: Expression,
        span: &Span,
    ) -> Expression {
        let (table, types) = (self.table, [left.ty, right.ty]);
        if operator == Operator::Add && types.contains(&table.string()) {
            return self.join(left, right, span);
        }
        let (inside, is_equality) =
            (types.map(|ty| table.unboxed(ty)), operator.precedence() == Precedence::Equality);
        let compares_objects = is_equality && types.iter().all(|ty| !ty.is_primitive());
        // The type that both operands are converted to.
        let common = if types.contains(&Type::Unknown)
            && (operator == Operator::Add || is_equality || operator.is_logical())
        {
            // What is at fault may have been meant for a string or a truth value.
            Type::Unknown
        } else if !compares_objects && inside == [Type::Boolean; 2] && (is_equality || operator.is_logical())
        {
            Type::Boolean
        } else if compares_objects || is_equality && inside.iter().any(|ty| ty.numeric().is_none()) {
            table.larger(left.ty, right.ty).unwrap_or_else(|| {
                self.report(errors::incomparable(table, &left, &right));
                Type::Unknown
            })
        } else {
            let on_bits = operator.is_logical() || operator.shifts();
            let [a, b] = [&left, &right].map(|e| self.numeric(e, operator.symbol(), on_bits));
            a.zip(b).map_or(Type::Unknown, |(a, b)| Type::Number(a.promoted(operator, b)))
        };
        let ty = match common {
            _ if operator.compares() => Type::Boolean,
            Type::CHAR => Type::INT,
            common => common,
        };
        let (left, right) = (self.converted(left, common), self.converted(right, common));
        let constant = self.computed(operator, left.constant.as_ref(), right.constant.as_ref());
        Expression::new(Form::Binary { operator, left, right }, ty, span).with_constant(constant)
    }

    fn join(&mut self, left: Expression, right: Expression, span: &Span) -> Expression {
        let units = left
            .constant
            .as_ref()
            .zip(right.constant.as_ref())
            .map(|(v1, v2)| [v1.units(), v2.units()].concat());
        let constant = units.filter(|units| units.len() < MOST_CONSTANT_UNITS).map(Value::constant_units);
        let form = Form::Join { left: self.text(left), right: self.text(right) };
        Expression::new(form, self.table.string(), span).with_constant(constant)
    }
}
