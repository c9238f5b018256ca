//! Where the compiler knows the library: the calls that it adds, and those that become forms of Jinja.

use super::Checker;
use super::places::faulty;
use super::switches::values;
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::external;
use crate::languages::jinja::java::errors::{self, Role};
use crate::languages::jinja::java::items::Method;
use crate::languages::jinja::java::syntax::{self, Form as Written};
use crate::languages::jinja::java::typed::{Callee, Construction, Expression, Form, Function};
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Name, Named, Span};

impl Checker<'_> {
    /// A call of the method `name` of the library's `class`: on an `object`, or else a static one.
    pub(super) fn library_call(
        &mut self,
        class: Type,
        name: &str,
        object: Option<Expression>,
        arguments: Vec<Expression>,
        span: &Span,
    ) -> Expression {
        let name = Named { name: Name::new(name), span: span.mark_at_start() };
        let class = class.class().and_then(|class| self.table.class(class));
        let candidates = class.and_then(|class| class.methods.get(&name.name).cloned()).unwrap_or_default();
        let Some((method, arguments)) = self.choose(&candidates, &name, arguments) else {
            return faulty(name.name, span);
        };
        let class = Named { name: method.owner, span: name.span.clone() };
        let (callee, ty) =
            (object.map_or(Callee::Static { before: None, class }, Callee::Object), method.result);
        Expression::new(Form::Call { callee, method, name_span: name.span, arguments }, ty, span)
    }

    /// A new object of a class of the library.
    pub(super) fn library_object(&mut self, ty: Type, arguments: Vec<Expression>, span: &Span) -> Expression {
        let Some(item) = ty.class().and_then(|class| self.table.class(class)) else {
            return faulty(Name::new("new"), span);
        };
        let class = Named { name: item.name, span: span.mark_at_start() };
        let chosen = self.choose(&item.constructors, &class, arguments);
        let construction = chosen.map(|(constructor, arguments)| Construction {
            constructor,
            arguments,
            span: span.clone(),
        });
        Expression::new(Form::New { class, construction }, ty, span)
    }

    /// A string is no object, so a static method stands for each of its constructors.
    pub(super) fn new_string(&mut self, arguments: &[syntax::Expression], span: &Span) -> Expression {
        let (earlier, arguments): (_, Vec<_>) =
            (self.faults.len(), arguments.iter().map(|e| self.expression(e)).collect());
        let (is_sound, types) =
            (self.faults.len() == earlier, arguments.iter().map(|e| e.ty).collect::<Vec<_>>());
        let call = self.library_call(self.table.string(), "construct", None, arguments, span);
        if is_sound && self.faults.len() > earlier {
            self.faults.truncate(earlier);
            self.report(errors::no_such_string(&types, span));
        }
        call
    }

    fn is_system_out(&self, e: &syntax::Expression) -> bool {
        let system = self.table.of_library("System").class();
        match &*e.form {
            Written::Field { object, name } if name.name.as_str() == "out" => {
                self.class_name(object).map(|class| self.table.resolve(class, &self.header)) == system
            }
            Written::Name(name) if name.as_str() == "out" && !self.is_declared(*name) => {
                self.importer(*name, |class| class.fields.contains_key(name)).map(|class| class.name)
                    == system
            }
            _ => false,
        }
    }

    /// `System.out.print` and `println` are Jinja's `print`.
    pub(super) fn print(
        &mut self,
        object: &syntax::Expression,
        name: &Named,
        arguments: &[syntax::Expression],
        span: &Span,
    ) -> Option<Expression> {
        let ends_line = name.name.as_str() == "println";
        if !ends_line && name.name.as_str() != "print" || !self.is_system_out(object) {
            return None;
        } else if arguments.len() > 1 || arguments.is_empty() && !ends_line {
            self.report(errors::print_arity(&object.span.to(&name.span), arguments.len()));
            return Some(faulty(name.name, span));
        }
        let Some(mut e) = arguments.first().map(|e| self.open(e)) else {
            return Some(Expression::new(Form::Print { text: None, ends_line }, Type::Void, span));
        };
        // For these it matters which of the overloads is called.
        let ty = e.ty;
        if ty.element() == Some(Type::CHAR)
            || ty != Type::Unknown && values(&mut e).iter().any(|value| value.ty != ty)
        {
            let out = self.expression(object);
            return Some(self.library_call(out.ty, name.name.as_str(), Some(out), vec![e], span));
        }
        let e = self.assigned(e, ty, Role::Part("WTPrint", "this value"));
        let text = Some(self.text(e));
        Some(Expression::new(Form::Print { text, ends_line }, Type::Void, span))
    }

    /// `Arrays.copyOf` and `copyOfRange` are generic in Java: a copy of an array of objects has the original's type.
    pub(super) fn copied_type(&self, method: &Method, arguments: &[Expression]) -> Option<Type> {
        let is_copy = self.table.library().simple_name(method.owner) == Some("Arrays")
            && method.name.name.as_str().starts_with("copyOf");
        arguments.first().map(|e| e.ty).filter(|ty| is_copy && *ty != method.result && ty.element().is_some())
    }

    /// Refuses a constant format or regular expression that needs what the library lacks.
    pub(super) fn mind_patterns(&mut self, method: &Method, callee: &Callee, arguments: &[Expression]) {
        if self.header.is_library || self.table.library().simple_name(method.owner).is_none() {
            return;
        }
        let receiver = match callee {
            Callee::Object(format) if method.name.name.as_str() == "formatted" => Some(("format", format)),
            _ => None,
        };
        for (parameter, e) in
            method.parameters.iter().map(|own| own.name.name.as_str()).zip(arguments).chain(receiver)
        {
            if let Some(Value::Str(chars)) = &e.constant
                && let Some(error) = external::refusal(parameter, &chars.units)
            {
                self.report(error.at(&e.span));
            }
        }
    }

    /// `Math.abs`, `min` and `max` on integers are conditionals.
    pub(super) fn math(&self, method: &Method) -> Option<Function> {
        let is_on_integers = self.table.library().simple_name(method.owner) == Some("Math")
            && matches!(method.result, Type::INT | Type::LONG);
        match method.name.name.as_str() {
            "abs" if is_on_integers => Some(Function::Abs),
            "min" if is_on_integers => Some(Function::Min),
            "max" if is_on_integers => Some(Function::Max),
            _ => None,
        }
    }
}
