//! Calls of methods and constructors, and what stands before a dot.

use std::rc::Rc;

use super::places::faulty;
use super::{Checker, Code};
use crate::languages::jinja::java::errors;
use crate::languages::jinja::java::items::{Class, Method};
use crate::languages::jinja::java::syntax::{self, Form as Written, TypeName};
use crate::languages::jinja::java::typed::{Callee, Construction, Expression, Form};
use crate::languages::jinja::java::types::Type;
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
            _ if let Some(name) = self.class_name(e) => {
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

    /// The name that `e` spells, perhaps with a package, if that is no variable but a class or spelt like one.
    pub(super) fn class_name(&self, e: &syntax::Expression) -> Option<Name> {
        let (mut first, mut words) = (e, Vec::new());
        // A package is in small letters.
        while let Written::Field { object, name } = &*first.form {
            words.push(
                Some(name.name.as_str())
                    .filter(|word| word.starts_with(char::is_uppercase) == words.is_empty())?,
            );
            first = object;
        }
        let Written::Name(name) = *first.form else { return None };
        let is_class = |name| self.table.class(self.table.resolve(name, &self.header)).is_some();
        let is_capital = name.as_str().starts_with(char::is_uppercase);
        if self.knows(name) {
            None
        } else if words.is_empty() {
            (is_class(name) || is_capital && self.class.as_ref().is_none_or(|class| class.is_complete))
                .then_some(name)
        } else {
            let path = Name::new(
                &[name.as_str()].into_iter().chain(words.into_iter().rev()).collect::<Vec<_>>().join("."),
            );
            (!is_capital && !is_class(name) && (is_class(path) || syntax::is_of_the_jdk(path.as_str())))
                .then_some(path)
        }
    }

    /// The first of the classes whose static members are imported that `has` the `member`.
    pub(super) fn importer(&self, member: Name, has: impl Fn(&Class) -> bool) -> Option<Rc<Class>> {
        let imports = self.header.statics.iter().filter(|(_, only)| only.is_none_or(|only| only == member));
        let classes = imports.filter_map(|(class, only)| {
            Some((only.is_none(), self.table.class(self.table.resolve(*class, &self.header))?))
        });
        classes
            .filter(|(_, class)| has(class))
            .min_by_key(|(is_on_demand, _)| *is_on_demand)
            .map(|(_, class)| class)
    }

    /// The methods of `class` that are called `name`, as far as this code can know of them.
    fn methods(&self, class: &Class, name: Name) -> Vec<Rc<Method>> {
        class
            .methods
            .get(&name)
            .into_iter()
            .flatten()
            .filter(|method| self.sees(method.modifiers))
            .cloned()
            .collect()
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
            Some(object) if let Some(called) = self.print(object, name, arguments, span) => {
                return called;
            }
            Some(object) => self.receiver("WTCall", object, name),
            None if self.class.as_ref().is_none_or(|own| self.methods(own, name.name).is_empty())
                && let Some(class) = self.importer(name.name, |class| {
                    self.methods(class, name.name).iter().any(|own| own.modifiers.is_static)
                }) =>
            {
                (Receiver::Class(Named { name: class.name, span: name.span.clone() }), Some(class))
            }
            None => (Receiver::Own(name.span.clone()), self.class.clone()),
        };
        let arguments: Vec<_> = arguments.iter().map(|e| self.open(e)).collect();
        let receiver = match receiver {
            Receiver::Object(array)
                if array.ty.element().is_some() && name.name.as_str() == "clone" && arguments.is_empty() =>
            {
                let ty = array.ty;
                return Expression::new(Form::Clone(array), ty, span);
            }
            receiver => receiver,
        };
        let Some(class) = class.filter(|class| !class.may_hide(name.name)) else {
            if object.is_none() && self.class.is_none() {
                self.report(errors::call_without_a_class(self.table, name));
            }
            return faulty(name.name, span);
        };
        let candidates = self.methods(&class, name.name);
        if candidates.is_empty() {
            if class.is_complete {
                self.report(errors::no_method(self.table, &self.header, &class, name));
            }
            return faulty(name.name, span);
        }
        let chosen = self.choose(&candidates, name, arguments);
        let Some((method, arguments, callee)) = chosen.and_then(|(method, arguments)| {
            Some((method.clone(), arguments, self.callee(receiver, &method, name)?))
        }) else {
            let mut call = faulty(name.name, span);
            call.ty =
                if let [only] = &candidates[..] { self.table.valid(only.result) } else { Type::Unknown };
            return call;
        };
        let (ty, copied) = (self.table.valid(method.result), self.copied_type(&method, &arguments));
        self.mind_patterns(&method, &callee, &arguments);
        let form = match self.math(&method).filter(|_| matches!(callee, Callee::Static { before: None, .. }))
        {
            Some(function) => Form::Math { function, arguments },
            None => Form::Call { callee, method, name_span: name.span.clone(), arguments },
        };
        let call = Expression::new(form, ty, span);
        if let Some(ty) = copied { Expression::new(Form::Cast(call), ty, span) } else { call }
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

    /// For `new C(…)`, `this(…)` or `super(…)`.
    pub(super) fn construction(
        &mut self,
        class: Option<&Class>,
        arguments: &[syntax::Expression],
        span: &Span,
    ) -> Option<Construction> {
        let arguments = arguments.iter().map(|e| self.open(e)).collect();
        let class = class.filter(|class| class.is_complete && !class.may_hide(class.name))?;
        let seen: Vec<_> =
            class.constructors.iter().filter(|own| self.sees(own.modifiers)).cloned().collect();
        let candidates = if seen.is_empty() { &class.constructors } else { &seen };
        let (constructor, arguments) =
            self.choose(candidates, &Named { name: class.name, span: span.clone() }, arguments)?;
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
