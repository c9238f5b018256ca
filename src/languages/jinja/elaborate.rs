//! `P,E ⊢ e ⇝ e′`: what the names in a term mean, and what it leaves out. Some of that depends on the types of its
//! parts, so `typing.rs` asks for it on its way through the term.

use std::rc::Rc;

use super::ast::{Expr, FieldName, Kind, MethodKind, Sugar, THIS, Term, Type, TypeName, Value, primed};
use super::extensions::numbers::{Numeric, conversion, converted};
use super::extensions::{Form, Member, overloads};
use super::faults::Fault;
use super::program::{Class, Method};
use super::typing::{Checker, Environment, Found, type_of};
use crate::calculus::integer::Operator;
use crate::syntax::{Name, Named, Span};

impl<'a> Checker<'a, '_> {
    /// The form that `e` stands for, if a name at its top is a field, a static member or a class.
    pub(super) fn resolved(&self, env: &Environment, e: &Expr) -> Option<Term> {
        let named = |name: &Name| Named { name: *name, span: e.span.clone() };
        Some(e.rebuilt(match &e.kind {
            Kind::Var(name) if let Some((this, field)) = self.as_field(env, &named(name)) => {
                Kind::FAcc(this, field)
            }
            Kind::Var(name) => Form::SFAcc(self.as_static(env, &named(name))?).kind([]),
            Kind::LAss(name, value) if let Some((this, field)) = self.as_field(env, name) => {
                Kind::FAss(this, field, value.clone())
            }
            Kind::LAss(name, value) => Form::SFAss(self.as_static(env, name)?).kind([value.clone()]),
            Kind::FAcc(object, field) => Form::SFAcc(self.as_member(env, object, &field.name)?).kind([]),
            Kind::FAss(object, field, value) => {
                Form::SFAss(self.as_member(env, object, &field.name)?).kind([value.clone()])
            }
            Kind::Call(object, method, es) if e.sugar != Some(Sugar::Constructor) => {
                Form::SCall(self.as_member(env, object, method)?).kind(es.iter().cloned())
            }
            // A literal that is too large for an `Integer` is a `long`.
            Kind::Val(v @ Value::Intg(_)) if type_of(self.program, None, v).is_none() => {
                Kind::Val(converted(v, Numeric::Long, true)?)
            }
            _ => return None,
        }))
    }

    /// `this` and the field, for a name that is no variable but a field of `this`.
    fn as_field(&self, env: &Environment, variable: &Named) -> Option<(Term, FieldName)> {
        let class = env.get(&THIS).filter(|_| !env.contains_key(&variable.name))?.class()?;
        self.program.sees_field(class, variable.name)?;
        Some((Expr::new(Kind::Var(*THIS), &variable.span), FieldName { name: variable.clone(), owner: None }))
    }

    /// `object.name`, if `object` is no variable or field, but a class.
    fn as_member(&self, env: &Environment, object: &Term, name: &Named) -> Option<Member> {
        let Kind::Var(class) = object.kind else { return None };
        let class = Some(Named { name: class, span: object.span.clone() })
            .filter(|class| !env.contains_key(&class.name))?;
        let is_field = || self.as_field(env, &class).is_some() || self.as_static(env, &class).is_some();
        let has_statics = self.program.class(class.name).is_some_and(|class| {
            !class.statics.is_empty() || class.methods.values().any(|method| method.is(MethodKind::Static))
        });
        (has_statics && !is_field()).then(|| Member { class: class.clone(), name: name.clone() })
    }

    /// `C.F`, for a name that is no variable but a static field of the class around it.
    fn as_static(&self, env: &Environment, name: &Named) -> Option<Member> {
        let class = self.program.class(self.class.filter(|_| !env.contains_key(&name.name))?)?;
        let owner = class.statics.get(&name.name)?.owner;
        Some(Member { class: Named { name: owner, span: name.span.clone() }, name: name.clone() })
    }

    /// Whether `e.F` is `e.length`, for an `e` of this type. Only in the middle of a run can the array be a bare `null`.
    pub(super) fn is_length(&self, found: Found, field: &FieldName) -> bool {
        field.owner.is_none()
            && field.name.name.as_str() == "length"
            && found.is_some_and(|ty| ty.element().is_some() || ty == Type::NT && self.is_configuration)
    }

    /// Whether `operator` joins strings, with an operand of this type. The same goes for a bare `null`.
    pub(super) fn joins(&self, operator: Operator, found: Found) -> bool {
        operator == Operator::Add
            && (found == Some(self.program.string()) || found == Some(Type::NT) && self.is_configuration)
    }

    /// A number as one of the type that is `wanted`, if Java needs no cast for that.
    pub(super) fn widened(&mut self, (e, found): (Term, Found), wanted: Found) -> (Term, Found) {
        match found.and_then(Type::numeric).zip(wanted.and_then(Type::numeric)) {
            Some((from, to)) if from.widens_to(to) => self.converted(e, from, to),
            _ => (e, found),
        }
    }

    /// Two numbers in the one type in which `operator` takes them.
    pub(super) fn promoted(
        &mut self,
        operator: Operator,
        operands: [(Term, Found); 2],
    ) -> [(Term, Found); 2] {
        let [Some(left), Some(right)] = [0, 1].map(|i| operands[i].1?.numeric()) else { return operands };
        if operator.shifts() && !(left.is_integral() && right.is_integral()) {
            return operands;
        }
        let ([(e1, _), (e2, _)], to) = (operands, left.promoted(operator, right));
        [self.converted(e1, left, to), self.converted(e2, right, to)]
    }

    fn converted(&mut self, e: Term, from: Numeric, to: Numeric) -> (Term, Found) {
        if from == to {
            return (e, Some(to.ty()));
        }
        self.recorder.given(|| format!("{} ⇝ {}", from.ty(), to.ty()));
        (conversion(e.clone(), to, self.program.options.wraps(), &e.span), Some(to.ty()))
    }

    /// `new C(es)` is `new C.C'(es)`, or just `new C` if there is no constructor to call.
    pub(super) fn construction(
        &mut self,
        env: &Environment,
        new: &Term,
        arguments: &[Term],
    ) -> (Term, Found) {
        let (new, found) = self.check(env, new);
        let class = found.and_then(|ty| self.program.class(ty.class()?));
        let mut others = class.into_iter().flat_map(|class| overloads(class, primed(class.name)).skip(1));
        let first = class.is_some_and(|class| class.constructor_parameters().len() == arguments.len());
        let other =
            others.find(|other| other.declaration.parameters.len() == arguments.len()).filter(|_| !first);
        let fitting = other.or_else(|| self.constructor(class, arguments.len(), &new.span));
        let es = self.arguments(env, fitting, arguments);
        let Some((class, method)) = class.zip(fitting) else { return (new, found) };
        let name = Named { name: method.declaration.name.name, span: new.span.clone() };
        let call = Expr::new(Kind::Call(new.clone(), name, es), &new.span);
        let is_inherited = method.owner != class.name;
        (
            if is_inherited {
                Expr::new(
                    Kind::Cast(TypeName { ty: Type::Class(class.name), span: Span::nowhere() }, call),
                    &new.span,
                )
            } else {
                call
            },
            found,
        )
    }

    /// The method that `new C(…)` calls, if there is one and it takes `given` arguments.
    fn constructor(
        &mut self,
        class: Option<&'a Rc<Class>>,
        given: usize,
        call: &Span,
    ) -> Option<&'a Rc<Method>> {
        match class.filter(|class| class.complete)? {
            class if class.constructor_parameters().len() == given => class.constructor.as_ref(),
            class => self.fail(Fault::ConstructorArity { class: class.clone(), call: call.clone(), given }),
        }
    }
}
