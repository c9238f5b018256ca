//! Java's expressions, typed and translated in one pass. The parts run in Java's order, and each of them once.

use std::rc::Rc;

use super::ast::{Assignment, Expression, Form};
use super::errors::{self, Role};
use super::terms::{Typed, is_not_null, may_contain, seq, truth, with};
use super::translator::Translator;
use crate::calculus::integer::{Integer, Operator};
use crate::languages::jinja::ast::{
    Binder, CLASS_CAST, Expr, FieldName, Kind, OBJECT, SYSTEM_EXCEPTIONS, THIS, Term, Type, Value,
};
use crate::languages::jinja::program::{Class, Method};
use crate::languages::jinja::typing::{Found, result_type, type_of};
use crate::syntax::{Name, Named, Span, deep};

/// What can be read and assigned.
enum Place {
    Variable(Named),
    Field(Typed, FieldName),
}

impl Place {
    fn name(&self) -> &Named {
        match self {
            Self::Variable(name) | Self::Field(_, FieldName { name, .. }) => name,
        }
    }

    fn read(&self, span: &Span) -> Term {
        match self {
            Self::Variable(variable) => Expr::new(Kind::Var(variable.name), span),
            Self::Field(object, field) => Expr::new(Kind::FAcc(object.term.clone(), field.clone()), span),
        }
    }

    fn write(&self, value: Term) -> Kind {
        match self {
            Self::Variable(variable) => Kind::LAss(variable.clone(), value),
            Self::Field(object, field) => Kind::FAss(object.term.clone(), field.clone(), value),
        }
    }
}

impl<'a> Translator<'a> {
    pub fn expression(&mut self, e: &Expression) -> Typed {
        let span = &e.span;
        let boolean = |term| Typed { term, ty: Some(Type::Boolean) };
        let integer = |term| Typed { term, ty: Some(Type::Integer) };
        deep(|| match &*e.form {
            Form::Literal(v) => self.literal(v, span),
            Form::This => self.this(span),
            Form::Name(name) if span.text() == "unit" && !self.knows(*name) => {
                Typed::new(Kind::Val(Value::Unit), span, Type::Void)
            }
            Form::Name(_) | Form::Field(..) => {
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
        Typed::new(Kind::Val(v.clone()), span, type_of(None, v))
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

    fn fits(&mut self, e: &Expression, found: Found, expected: Found, role: Role) {
        self.checker.below(found, expected, |found, expected| errors::mismatch(e, found, expected, role));
    }

    pub fn condition(&mut self, rule: &'static str, e: &Expression) -> Term {
        self.expect(e, Type::Boolean, Role::Condition(rule)).term
    }

    fn logical(&mut self, symbol: &'static str, e: &Expression) -> Term {
        self.expect(e, Type::Boolean, Role::Operand("WTCond", symbol)).term
    }

    fn number(&mut self, operator: Operator, e: &Expression) -> Term {
        self.expect(e, Type::Integer, Role::Operand("WTBinOpAdd", operator.symbol())).term
    }

    pub fn this(&self, span: &Span) -> Typed {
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

    fn knows(&self, name: Name) -> bool {
        self.scope.contains_key(&name) || self.class.fields.contains_key(&name)
    }

    /// For a name or a field access, which are all that the reader lets be assigned.
    fn place(&mut self, e: &Expression) -> (Place, Found) {
        if let Form::Field(object, name) = &*e.form {
            let (object, class) = self.receiver("WTFAcc", object, name);
            return self.field(object, class.map(Rc::as_ref), name);
        }
        let name = if let Form::Name(name) = *e.form { name } else { *THIS };
        let named = Named { name, span: e.span.clone() };
        if let Some((variable, _)) = self.scope.get(&name) {
            return (Place::Variable(named), self.checker.valid(variable.ty));
        }
        let is_dropped = self.method.is_some_and(|method| method.strings == Some(name));
        if !is_dropped && self.knows(name) {
            return self.field(self.this(&e.span), Some(self.class), &named);
        }
        if self.class.complete && self.checker.unknown.insert(name) {
            let variables = self.scope.keys().chain(self.class.fields.keys());
            self.checker.report(errors::unknown_variable(
                self.program,
                self.class,
                variables,
                &named,
                is_dropped,
            ));
        }
        (Place::Variable(named), None)
    }

    fn field(&mut self, object: Typed, class: Option<&Class>, name: &Named) -> (Place, Found) {
        let field = class.and_then(|class| self.checker.field("WTFAcc", class, name));
        let ty = field.and_then(|field| self.checker.valid(field.ty));
        (Place::Field(object, FieldName { name: name.clone(), owner: None }), ty)
    }

    fn receiver(
        &mut self,
        rule: &'static str,
        e: &Expression,
        member: &Named,
    ) -> (Typed, Option<&'a Rc<Class>>) {
        let object = self.expression(e);
        let fault =
            |found| errors::not_an_object(rule, e, found, &format!("before `.{}`", member.span.text()));
        let class = self.checker.class(object.ty, fault);
        (object, class)
    }

    fn call(&mut self, object: &Expression, name: &Named, arguments: &[Expression], span: &Span) -> Typed {
        let (object, class) = self.receiver("WTCall", object, name);
        let (fitting, ty) =
            self.checker.method(class, name, arguments.len(), (errors::no_method, errors::arity));
        Typed::new(Kind::Call(object.term, name.clone(), self.arguments(fitting, arguments)), span, ty)
    }

    /// Checked against the parameters of `method`, if there is one that takes as many.
    fn arguments(&mut self, method: Option<&Rc<Method>>, arguments: &[Expression]) -> Vec<Term> {
        let argument = |(i, e): (usize, _)| match method {
            Some(method) => {
                self.expect(e, method.declaration.parameters[i].ty, Role::Argument(method, i)).term
            }
            None => self.expression(e).term,
        };
        arguments.iter().enumerate().map(argument).collect()
    }

    /// The arguments of `new C(…)` or `super(…)`.
    pub fn constructor_arguments(
        &mut self,
        class: Option<&'a Rc<Class>>,
        es: &[Expression],
        span: &Span,
    ) -> Vec<Term> {
        let fitting = self.checker.constructor(class, es.len(), span);
        self.arguments(fitting, es)
    }

    fn new_object(&mut self, class: &Named, arguments: Option<&[Expression]>, span: &Span) -> Typed {
        let ty = self.written("WTNew", Type::Class(class.name), &class.span);
        let class = Named { name: ty.class().unwrap_or(class.name), span: class.span.clone() };
        let found = self.checker.valid(ty);
        let Some(arguments) = arguments else { return Typed::new(Kind::New(class), span, found) };
        let es = self.constructor_arguments(self.program.class(class.name), arguments, span);
        Typed { term: Expr::construction(class, es, span), ty: found }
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
        if to.class().is_none() && e.ty == Some(to) {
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
        let (left, right) = if matches!(operator, Operator::Eq | Operator::Ne) {
            let (left, right) = (self.expression(e1), self.expression(e2));
            if let Some((t1, t2)) =
                left.ty.zip(right.ty).filter(|(t1, t2)| self.checker.larger(*t1, *t2).is_none())
            {
                self.checker.report(errors::incomparable((e1, t1), (e2, t2)));
            }
            (left.term, right.term)
        } else {
            (self.number(operator, e1), self.number(operator, e2))
        };
        Typed::new(Kind::BinOp(operator, left, right), span, result_type(operator))
    }

    fn choice(&mut self, test: &Expression, e1: &Expression, e2: &Expression, span: &Span) -> Typed {
        let (test, first, second) =
            (self.condition("WTCond", test), self.expression(e1), self.expression(e2));
        let unrelated = first.ty.zip(second.ty).filter(|(t1, t2)| self.checker.larger(*t1, *t2).is_none());
        let above = unrelated.and_then(|types| match types {
            (Type::Class(c1), Type::Class(c2)) => {
                let mut ancestry = self.program.ancestry(self.program.class(c1)?).map(|class| class.name);
                Some(Type::Class(ancestry.find(|c| self.program.is_subclass(c2, *c)).unwrap_or(*OBJECT)))
            }
            (t1, t2) => self.checker.fail(errors::branches((e1, t1), (e2, t2))),
        });
        self.conditional(test, first, second, above, span)
    }

    /// Jinja's assignment has no value, so one that `is_used` is followed by a read of its target.
    fn assignment(&mut self, assignment: &Assignment, is_used: bool, span: &Span) -> Typed {
        let Assignment { target, operator, value, is_postfix } = assignment;
        let (mut place, ty) = self.place(target);
        let mut right = match operator {
            Some(operator) => {
                self.fits(target, ty, Some(Type::Integer), Role::Operand("WTBinOpAdd", operator.symbol()));
                self.number(*operator, value)
            }
            None => {
                let rule = if matches!(place, Place::Variable(_)) { "WTLAss" } else { "WTFAss" };
                self.expect(value, ty, Role::Value(rule, place.name())).term
            }
        };
        // An object that is needed twice is evaluated once, and kept.
        let kept = match &mut place {
            Place::Field(Typed { term, ty: Some(class) }, _)
                if (is_used || operator.is_some()) && !stays(term, &right) =>
            {
                Some((*class, std::mem::replace(term, self.get("object"))))
            }
            _ => None,
        };
        if let Some(operator) = operator {
            right = Expr::new(Kind::BinOp(*operator, place.read(&target.span), right), span);
        }
        let mut whole = self.assigning(place.write(right), span);
        if is_used {
            let mut read = place.read(&target.span);
            if *is_postfix {
                // Integers never overflow, so the old value is one step back.
                let back = if *operator == Some(Operator::Add) { Operator::Sub } else { Operator::Add };
                read = Expr::new(
                    Kind::BinOp(back, read, Expr::val(Value::Intg(Integer::Small(1)))),
                    &target.span,
                );
            }
            whole = Typed { term: seq(whole.term, read), ty };
        }
        match kept {
            Some((class, object)) => {
                Typed { term: with(self.fresh("object"), class, object, whole.term), ..whole }
            }
            None => whole,
        }
    }
}

/// Whether `object` is a variable that still has its value after `later`.
fn stays(object: &Expr, later: &Expr) -> bool {
    let Kind::Var(name) = object.kind else { return false };
    name == *THIS
        || !may_contain(later, |e| matches!(&e.kind, Kind::LAss(variable, _) if variable.name == name))
}
