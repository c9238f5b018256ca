//! Java's expressions. The parts run in Java's order, and each of them once.

use super::Lowerer;
use super::places::after;
use super::terms::{Kept, Typed, binary, is_not_null, join, string, truth};
use crate::calculus::integer::{Operator, Precedence};
use crate::languages::jinja::ast::{
    self, Binder, CLASS_CAST, Expr, Kind, SYSTEM_EXCEPTIONS, THIS, Term, Value,
};
use crate::languages::jinja::extensions::numbers::{Numeric, conversion};
use crate::languages::jinja::extensions::{CLONE, Form as Extension, Member, is_overload_of, through_super};
use crate::languages::jinja::java::items::{self, Method};
use crate::languages::jinja::java::typed::{Callee, Construction, Expression, Form, Function};
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Name, Named, Span, deep};

impl Lowerer<'_> {
    pub(super) fn expression(&self, e: &Expression) -> Typed {
        let (span, term) = (&e.span, |e: &Expression| self.expression(e).term);
        let term = deep(|| match &*e.form {
            Form::Value(v) => Expr::new(Kind::Val(v.clone()), span),
            Form::This => Expr::new(Kind::Var(*THIS), span),
            Form::Faulty(name) => Expr::new(Kind::Var(*name), span),
            Form::Read(place) => match self.early_constant(place) {
                Some(v) => Expr::new(Kind::Val(v), span),
                None => self.place(place).read(span),
            },
            Form::Assign(assignment) => self.assignment(assignment, e.ty, true, span).term,
            Form::Call { callee, method, name_span, arguments } => {
                self.call(callee, method, name_span, self.terms(arguments), span)
            }
            Form::New { class, construction } => self.new_object(class, construction.as_ref(), span),
            Form::NewArray { sizes } => self.new_array(e.ty, self.terms(sizes), span),
            Form::Elements(elements) => self.elements(e.ty, self.terms(elements), span),
            Form::Cast(operand) => self.cast(self.expression(operand), e.ty, span).term,
            Form::Convert(operand) => self.converted(self.expression(operand), e.ty, span),
            Form::Text { object, method } => self.text(object, method),
            Form::InstanceOf { operand, class } => self.instance_of(self.expression(operand), *class, span),
            Form::Not(operand) => Expr::not(term(operand), span),
            Form::Negate(operand) => {
                let zero = self.table.in_jinja(e.ty.numeric().unwrap_or(Numeric::Int)).minuend();
                Expr::negation(Expr::val(zero), term(operand), span)
            }
            Form::Hole(index) => self.holes.borrow()[*index].clone(),
            Form::Switch { statement, .. } => self.yielded(&statement.borrow(), e.ty, span),
            Form::Clone(array) => {
                let copy = Kind::Call(term(array), (*CLONE).into(), Vec::new());
                self.cast(Typed::new(copy, span, Type::object()), e.ty, span).term
            }
            Form::Binary { operator, left, right } => self.binary(*operator, left, right, span),
            Form::Join { left, right } => {
                Extension::Join { is_constant: e.constant.is_some() }.of([term(left), term(right)], span)
            }
            Form::And { left, right } => Expr::and(term(left), term(right), span),
            Form::Or { left, right } => Expr::or(term(left), term(right), span),
            Form::Choice { test, then, otherwise } => {
                self.conditional(term(test), self.expression(then), self.expression(otherwise), e.ty, span)
                    .term
            }
            Form::Print { text, ends_line } => self.print(text.as_ref(), *ends_line, span),
            Form::Math { function, arguments } => self.math(*function, arguments, e.ty, span),
        });
        Typed { term, ty: e.ty }
    }

    pub(super) fn terms(&self, es: &[Expression]) -> Vec<Term> {
        es.iter().map(|e| self.expression(e).term).collect()
    }

    /// An expression whose value nobody needs.
    pub(super) fn effect(&self, e: &Expression) -> Typed {
        match &*e.form {
            Form::Assign(assignment) => self.assignment(assignment, e.ty, false, &e.span),
            _ => self.expression(e),
        }
    }

    /// The `pattern` with these terms in its holes.
    pub(super) fn filled(&self, pattern: &Expression, holes: Vec<Term>) -> Term {
        self.holes.replace(holes);
        self.expression(pattern).term
    }

    /// A number as one of type `to`. A `byte` or a `short` is an `Integer` already.
    pub(super) fn converted(&self, e: Typed, to: Type, span: &Span) -> Term {
        let [Some(from), Some(to)] = [e.ty, to].map(|ty| ty.numeric().map(|own| self.table.in_jinja(own)))
        else {
            return e.term;
        };
        match from.widens_to(to) && from.ty().of_values() == to.ty().of_values() {
            true => e.term,
            false => conversion(e.term, to, self.table.program.options.wraps(), span),
        }
    }

    fn binary(&self, operator: Operator, left: &Expression, right: &Expression, span: &Span) -> Term {
        let may_be_string =
            |e: &Expression| e.ty.class().is_some() && self.table.is_subtype(self.table.string(), e.ty);
        let (e1, e2) = (self.expression(left).term, self.expression(right).term);
        match operator.precedence() == Precedence::Equality && may_be_string(left) && may_be_string(right) {
            true => Extension::Same { operator }.of([e1, e2], span),
            false => Expr::new(Kind::BinOp(operator, e1, e2), span),
        }
    }

    /// `try Cast C e != null catch (ClassCast failed) false`: Jinja's only way to ask for an object's class.
    fn instance_of(&self, e: Typed, to: Type, span: &Span) -> Term {
        if self.table.is_subtype(e.ty, to) {
            return is_not_null(e.term, span);
        }
        let test = |term| {
            let cast = self.cast(Typed { term, ty: e.ty }, to, span).term;
            let failed =
                Binder::new(self.fresh("failed"), ast::Type::Class(Name::new(SYSTEM_EXCEPTIONS[CLASS_CAST])));
            Expr::new(Kind::Try(is_not_null(cast, span), failed, truth(false)), span)
        };
        match e.term.kind {
            Kind::Var(_) => test(e.term.clone()),
            // The handler is not for a cast that fails inside the operand.
            _ => self.with("object", e.ty, e.term.clone(), test(self.get("object"))),
        }
    }

    fn call(
        &self,
        callee: &Callee,
        method: &Method,
        name_span: &Span,
        mut es: Vec<Term>,
        span: &Span,
    ) -> Term {
        let (own, is_twin) =
            (method.in_jinja.unwrap_or(method.name.name), method.kind == items::Kind::Main && !es.is_empty());
        let name = Named { name: if is_twin { ast::primed(own) } else { own }, span: name_span.clone() };
        let (object, name) = match callee {
            Callee::Static { before, class } => {
                let call = Extension::SCall(Member { class: class.clone(), name }).of(es, span);
                return after(self.before(before.as_ref()), call);
            }
            Callee::Object(object) => (self.expression(object).term, name),
            Callee::Main { has_object: true } => (Expr::new(Kind::Var(*THIS), name_span), name),
            Callee::Main { has_object: false } => {
                (Expr::new(Kind::New(method.owner.into()), name_span), name)
            }
            Callee::Super(this)
                if method.kind == items::Kind::OfObject
                    && let Some(other) = es.pop() =>
            {
                return Expr::new(Kind::BinOp(Operator::Eq, self.expression(this).term, other), span);
            }
            Callee::Super(this) => {
                (self.expression(this).term, Named { name: through_super(method.owner, name.name), ..name })
            }
        };
        Expr::new(Kind::Call(object, name, es), span)
    }

    fn new_object(&self, class: &Named, construction: Option<&Construction>, span: &Span) -> Term {
        let new = Expr::new(Kind::New(class.clone()), span);
        let Some((call, name)) = construction.and_then(|call| Some((call, call.constructor.in_jinja?)))
        else {
            return new;
        };
        let es = self.terms(&call.arguments);
        match name == ast::primed(class.name) || !is_overload_of(name, ast::primed(class.name)) {
            // Jinja's checker finds the first constructor, and an inherited one.
            true => Expr::construction(class.clone(), es, span),
            false => Expr::new(Kind::Call(new, Named { name, span: class.span.clone() }, es), span),
        }
    }

    fn text(&self, e: &Expression, method: &Method) -> Term {
        let name = method.in_jinja.unwrap_or(method.name.name);
        let call = |object: Term| Expr::new(Kind::Call(object, name.into(), Vec::new()), &e.span);
        let (mut object, mut kept) = (self.expression(e), Kept::default());
        if matches!(*e.form, Form::This | Form::New { .. }) {
            return call(object.term);
        }
        self.keep(&mut kept, "object", &mut object, &[]);
        let is_null = binary(Operator::Eq, object.term.clone(), Expr::val(Value::Null));
        kept.around(Expr::new(Kind::Cond(is_null, string("null"), call(object.term)), &e.span))
    }

    fn print(&self, text: Option<&Expression>, ends_line: bool, span: &Span) -> Term {
        let text = text.map_or(string("\n"), |e| match self.expression(e).term {
            text if !ends_line => text,
            ref line if let Some(Value::Str(line)) = line.value() => Expr::new(
                Kind::Val(Value::constant_units([&line.units[..], &[b'\n'.into()]].concat())),
                &e.span,
            ),
            line => join(line, string("\n"), &e.span),
        });
        Extension::Print.of([text], span)
    }

    /// A conditional, with each argument evaluated once.
    fn math(&self, function: Function, arguments: &[Expression], ty: Type, span: &Span) -> Term {
        let (mut es, mut kept): (Vec<_>, _) =
            (arguments.iter().map(|e| self.expression(e)).collect(), Kept::default());
        let last = es[es.len() - 1].term.clone();
        es.iter_mut().zip(["first", "second"]).for_each(|(e, name)| self.keep(&mut kept, name, e, &[&last]));
        let (a, b, zero) =
            (|| es[0].term.clone(), || es[es.len() - 1].term.clone(), || self.default_of(ty).term);
        let kind = match function {
            Function::Abs => {
                Kind::Cond(binary(Operator::Lt, a(), zero()), Expr::negation(zero(), a(), span), a())
            }
            Function::Min => Kind::Cond(binary(Operator::Le, a(), b()), a(), b()),
            Function::Max => Kind::Cond(binary(Operator::Ge, a(), b()), a(), b()),
        };
        kept.around(Expr::new(kind, span))
    }
}
