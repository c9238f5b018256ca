//! Calls of methods and constructors. Among those of one name, Java chooses by the static types of the arguments.

use std::rc::Rc;

use super::places::faulty;
use super::{Checker, Code};
use crate::languages::jinja::java::errors::{self, Role};
use crate::languages::jinja::java::items::{Class, Kind, Method};
use crate::languages::jinja::java::syntax::{self, Form as Written, TypeName};
use crate::languages::jinja::java::typed::{Callee, Construction, Expression, Form};
use crate::languages::jinja::java::types::{Conversion, Type};
use crate::languages::jinja::java::warnings;
use crate::syntax::{Name, Named, Span};

/// What stands before a dot.
pub enum Receiver {
    Object(Expression),
    Class(Named),
    /// Nothing: this object, if one is needed.
    Own(Span),
    Super(Span),
}

impl Receiver {
    pub fn written(self) -> Option<Expression> {
        if let Self::Object(object) = self { Some(object) } else { None }
    }
}

impl Checker<'_> {
    /// With the class to look for the `member` in, unless there is a fault.
    pub(super) fn receiver(
        &mut self,
        rule: &'static str,
        e: &syntax::Expression,
        member: &Named,
    ) -> (Receiver, Option<Rc<Class>>) {
        match *e.form {
            Written::Super => {
                let own = self.class.as_ref().filter(|class| class.is_complete);
                let above = own.and_then(|class| self.table.class(class.superclass?));
                if self.class.is_none() {
                    self.this(&e.span);
                }
                (Receiver::Super(e.span.clone()), above)
            }
            Written::Name(name) if !self.knows(name) && self.may_be_a_class(name) => {
                let class = Named { name, span: e.span.clone() };
                let written =
                    TypeName { base: syntax::Base::Class(class), dimensions: 0, span: e.span.clone() };
                let class = self.ty("WTVar", &written).class().and_then(|class| self.table.class(class));
                (
                    Receiver::Class(Named {
                        name: class.as_ref().map_or(name, |class| class.name),
                        span: e.span.clone(),
                    }),
                    class,
                )
            }
            _ => {
                let object = self.expression(e);
                let class = object.ty.class().or(object.ty.element().and(Type::object().class()));
                if class.is_none() && object.ty != Type::Unknown {
                    self.report(errors::not_an_object(
                        rule,
                        &object,
                        &format!("before `.{}`", member.span.text()),
                    ));
                }
                (Receiver::Object(object), class.and_then(|class| self.table.class(class)))
            }
        }
    }

    /// Whether `name`, which is no variable, is a class or is spelt like one.
    fn may_be_a_class(&self, name: Name) -> bool {
        self.table.class(self.table.resolve(name, &self.header)).is_some()
            || name.as_str().starts_with(char::is_uppercase)
                && self.class.as_ref().is_none_or(|class| class.is_complete)
    }

    /// The object for a `member` that is not static.
    pub(super) fn object(&mut self, receiver: Receiver, member: &Named) -> Option<Expression> {
        match receiver {
            Receiver::Object(object) => Some(object),
            Receiver::Own(span) | Receiver::Super(span) => Some(self.this(&span)),
            Receiver::Class(class) => {
                self.report(errors::not_static(&class, member));
                None
            }
        }
    }

    pub(super) fn call(
        &mut self,
        object: Option<&syntax::Expression>,
        name: &Named,
        arguments: &[syntax::Expression],
        span: &Span,
    ) -> Expression {
        let (receiver, class) = match object {
            Some(object) if let Some(called) = self.intrinsic(object, name, arguments, span) => {
                return called;
            }
            Some(object) => self.receiver("WTCall", object, name),
            None => (Receiver::Own(name.span.clone()), self.class.clone()),
        };
        let arguments: Vec<_> = arguments.iter().map(|e| self.expression(e)).collect();
        let Some(class) = class.filter(|class| !class.may_hide(name.name)) else {
            if object.is_none() && self.class.is_none() {
                self.report(errors::call_without_a_class(self.table, name));
            }
            return faulty(name.name, span);
        };
        let Some(candidates) = class.methods.get(&name.name) else {
            if class.is_complete {
                self.report(errors::no_method(self.table, &self.header, &class, name));
            }
            return faulty(name.name, span);
        };
        let chosen = self.choose(candidates, name, arguments);
        let Some((method, arguments, callee)) = chosen.and_then(|(method, arguments)| {
            Some((method.clone(), arguments, self.callee(receiver, &method, name)?))
        }) else {
            let mut call = faulty(name.name, span);
            call.ty =
                if let [only] = &candidates[..] { self.table.valid(only.result) } else { Type::Unknown };
            return call;
        };
        let ty = self.table.valid(method.result);
        Expression::new(Form::Call { callee, method, name_span: name.span.clone(), arguments }, ty, span)
    }

    fn callee(&mut self, receiver: Receiver, method: &Method, name: &Named) -> Option<Callee> {
        Some(match receiver {
            Receiver::Class(class) if method.is_static_in_jinja() => Callee::Static { before: None, class },
            receiver if method.is_static_in_jinja() => Callee::Static {
                before: receiver.written(),
                class: Named { name: method.owner, span: name.span.clone() },
            },
            Receiver::Class(_) | Receiver::Own(_) | Receiver::Super(_) if method.modifiers.is_static => {
                let has_object = match &self.code {
                    Code::Method(own) => !own.is_static_in_jinja(),
                    Code::Constructor { .. } => true,
                    Code::Initialiser { is_static, .. } => !is_static,
                    Code::Input { has_object } => *has_object,
                };
                Callee::Main { has_object: has_object && self.is_own(method.owner) }
            }
            Receiver::Super(span) => {
                if method.modifiers.is_abstract {
                    self.report(errors::calls_abstract(name));
                }
                Callee::Super(self.this(&span))
            }
            receiver => Callee::Object(self.object(receiver, name)?),
        })
    }

    /// The most specific of the `candidates` that takes these `arguments`, and those as it takes them.
    fn choose(
        &mut self,
        candidates: &[Rc<Method>],
        name: &Named,
        arguments: Vec<Expression>,
    ) -> Option<(Rc<Method>, Vec<Expression>)> {
        let types: Vec<Type> = arguments.iter().map(|e| e.ty).collect();
        let fitting: Vec<_> =
            candidates.iter().filter(|method| method.parameters.len() == types.len()).collect();
        let found = match (&fitting[..], candidates) {
            ([only], _) => Ok(*only),
            // In Jinja, `main` has no parameter.
            ([], _)
                if types.is_empty()
                    && let Some(main) = candidates.iter().find(|main| main.kind == Kind::Main) =>
            {
                self.faults.push(warnings::advice_if(true, errors::arity(main, name, 0)));
                Ok(main)
            }
            ([], [only]) => Err(errors::arity(only, name, types.len())),
            _ if types.contains(&Type::Unknown) => return None,
            _ => self
                .most_specific(fitting, &types)
                .map_err(|tied| errors::no_best_method(name, &types, candidates, &tied)),
        };
        let method = found.map_err(|fault| self.report(fault)).ok()?;
        if method.kind == Kind::Main && !types.is_empty() {
            self.faults.push(errors::passes_arguments_to_main(&name.span));
        }
        self.mind_access(method.modifiers, method.owner, &name.span);
        let passed = |(index, e): (usize, _)| {
            self.assigned(e, method.parameters[index].ty, Role::Argument(method, index))
        };
        Some((method.clone(), arguments.into_iter().enumerate().map(passed).collect()))
    }

    /// Fails with those that take the arguments, if none is the most specific.
    fn most_specific<'m>(
        &self,
        fitting: Vec<&'m Rc<Method>>,
        types: &[Type],
    ) -> Result<&'m Rc<Method>, Vec<&'m Rc<Method>>> {
        let takes = |method: &Method, types: &[Type], narrows: bool| {
            let mut all = types
                .iter()
                .zip(&method.parameters)
                .map(|(ty, own)| self.table.conversion(self.table.valid(*ty), own.ty));
            all.all(|found| found.is_some_and(|found| narrows || found != Conversion::Narrowing))
        };
        // What `javac` would choose comes first, and then what runs with a warning.
        let applicable = |(narrows, intrudes)| {
            let is_open = |method: &Method| intrudes || self.may_use(method.modifiers, method.owner);
            fitting
                .iter()
                .copied()
                .filter(|method| is_open(method) && takes(method, types, narrows))
                .collect::<Vec<_>>()
        };
        let mut phases = [(false, false), (false, true), (true, true)].into_iter().map(applicable);
        let all = phases.find(|all| !all.is_empty()).unwrap_or_default();
        let is_best = |best: &&&Rc<Method>| {
            let own: Vec<Type> = best.parameters.iter().map(|parameter| parameter.ty).collect();
            all.iter().all(|other| takes(other, &own, false))
        };
        all.iter().rfind(is_best).copied().ok_or(all)
    }

    /// For `new C(…)`, `this(…)` or `super(…)`.
    pub(super) fn construction(
        &mut self,
        class: Option<&Class>,
        arguments: &[syntax::Expression],
        span: &Span,
    ) -> Option<Construction> {
        let arguments = arguments.iter().map(|e| self.expression(e)).collect();
        let class = class.filter(|class| class.is_complete && !class.may_hide(class.name))?;
        let (constructor, arguments) =
            self.choose(&class.constructors, &Named { name: class.name, span: span.clone() }, arguments)?;
        Some(Construction { constructor, arguments, span: span.clone() })
    }

    pub(super) fn new_object(
        &mut self,
        written: &TypeName,
        arguments: Option<&[syntax::Expression]>,
        span: &Span,
    ) -> Expression {
        let ty = self.ty("WTNew", written);
        let item = ty.class().and_then(|class| self.table.class(class));
        if ty == self.table.string() {
            return self.new_string(arguments.unwrap_or_default(), span);
        } else if item.as_ref().is_some_and(|class| class.modifiers().is_abstract) {
            self.report(errors::is_abstract(&written.span));
        } else if item.is_none() && ty != Type::Unknown {
            self.faults.push(errors::makes_no_object(&written.span));
        } else if arguments.is_none() {
            self.mind_dialect(warnings::only_allocates(span));
        }
        let construction =
            arguments.and_then(|arguments| self.construction(item.as_deref(), arguments, span));
        let name = ty.class().unwrap_or_else(|| Name::new(written.span.text()));
        Expression::new(
            Form::New { class: Named { name, span: written.span.clone() }, construction },
            ty,
            span,
        )
    }
}
