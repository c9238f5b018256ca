//! What can be read and assigned: variables, fields, static fields and the cells of arrays.

use std::rc::Rc;

use super::calls::Receiver;
use super::{Checker, Code, constant};
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{THIS, Value};
use crate::languages::jinja::java::errors::{self, Role};
use crate::languages::jinja::java::items::{Class, Field};
use crate::languages::jinja::java::syntax::{self, Access, Form as Written, Modifiers};
use crate::languages::jinja::java::typed::{Assignment, Expression, Form, Place};
use crate::languages::jinja::java::types::Type;
use crate::languages::jinja::java::warnings;
use crate::syntax::{Name, Named, Span};

/// What stands in for an expression whose fault is reported.
pub fn faulty(name: Name, span: &Span) -> Expression {
    Expression::new(Form::Faulty(name), Type::Unknown, span)
}

impl Checker<'_> {
    /// Whether `name` is a variable or a field here.
    pub(super) fn knows(&self, name: Name) -> bool {
        self.is_declared(name) || self.field_importer(name).is_some()
    }

    fn field_importer(&self, name: Name) -> Option<Rc<Class>> {
        self.importer(name, |class| self.field_of(class, name).is_some_and(|field| field.modifiers.is_static))
    }

    fn field_of(&self, class: &Class, name: Name) -> Option<Rc<Field>> {
        class.fields.get(&name).filter(|field| self.sees(field.modifiers)).cloned()
    }

    /// The same, but for what is imported.
    pub(super) fn is_declared(&self, name: Name) -> bool {
        self.scope.contains_key(&name)
            || self.class.as_ref().is_some_and(|class| self.field_of(class, name).is_some())
            || self.last_result.as_ref().is_some_and(|(own, ..)| *own == name)
    }

    /// `e`, which must be an array, and the type of its elements.
    pub(super) fn array(&mut self, rule: &'static str, e: &syntax::Expression) -> (Expression, Type) {
        let array = self.expression(e);
        if array.ty.element().is_none() && array.ty != Type::Unknown {
            self.report(errors::not_an_array(rule, &array));
        }
        let element = array.ty.element().unwrap_or(Type::Unknown);
        (array, element)
    }

    pub(super) fn read(&mut self, e: &syntax::Expression) -> Expression {
        match (&*e.form, &self.last_result) {
            (Written::Name(name), Some((own, v, ty))) if name == own => {
                return Expression::value(v.clone(), *ty, &e.span);
            }
            (Written::Name(name), _) if e.span.text() == "unit" && !self.knows(*name) => {
                return Expression::value(Value::Unit, Type::Void, &e.span);
            }
            _ => {}
        }
        let (place, ty) = match self.place(e) {
            Ok(found) => found,
            Err(name) => return faulty(name, &e.span),
        };
        let is_bare = matches!(*e.form, Written::Name(_));
        let constant = match &place {
            Place::Local { local, .. } => {
                local.is_read.set(true);
                local.constant.get().cloned()
            }
            Place::Field { field, .. } | Place::Static { field, .. } if is_bare => {
                self.mind_order(field, &e.span);
                constant(self.table, field)
            }
            Place::Static { before: None, field, .. } => constant(self.table, field),
            Place::Field { .. } | Place::Static { .. } | Place::Cell { .. } | Place::Length { .. } => None,
        };
        Expression::new(Form::Read(place), ty, &e.span).with_constant(constant)
    }

    /// Java lets an initialiser read by their bare names only the fields above it.
    fn mind_order(&mut self, field: &Field, span: &Span) {
        if let Code::Initialiser { is_static, start } = self.code
            && self.is_own(field.owner)
            && field.modifiers.is_static == is_static
            && field.name.span.range().start >= start
        {
            self.faults.push(warnings::forward_reference(span, &field.name.span));
        }
    }

    pub(super) fn is_own(&self, class: Name) -> bool {
        self.class.as_ref().is_some_and(|own| own.name == class)
    }

    /// Whether this code knows of a member at all.
    pub(super) fn sees(&self, modifiers: Modifiers) -> bool {
        !modifiers.is_hidden || self.header.is_library || self.is_at_the_prompt()
    }

    /// The debugger may look at anything.
    pub(super) fn may_use(&self, modifiers: Modifiers, owner: Name) -> bool {
        modifiers.access != Access::Private || self.is_own(owner) || self.is_at_the_prompt()
    }

    pub(super) fn mind_access(&mut self, modifiers: Modifiers, owner: Name, span: &Span) {
        if !self.may_use(modifiers, owner) {
            self.faults.push(warnings::is_private(span, owner));
        }
    }

    /// With its type. Fails with the name that is unknown.
    fn place(&mut self, e: &syntax::Expression) -> Result<(Place, Type), Name> {
        match &*e.form {
            Written::Index { array, index } => {
                let (array, element) = self.array("WTAAcc", array);
                Ok((
                    Place::Cell {
                        array,
                        index: self.expect(index, Type::INT, Role::Part("WTAAcc", "the index")),
                    },
                    element,
                ))
            }
            Written::Field { object, name } => match self.receiver("WTFAcc", object, name) {
                (Receiver::Object(array), _)
                    if array.ty.element().is_some() && name.name.as_str() == "length" =>
                {
                    Ok((Place::Length { array }, Type::INT))
                }
                (receiver, class) => self.field(receiver, &class.ok_or(name.name)?, name),
            },
            Written::Name(name) => self.variable(Named { name: *name, span: e.span.clone() }),
            _ => Err(*THIS),
        }
    }

    fn variable(&mut self, named: Named) -> Result<(Place, Type), Name> {
        let name = named.name;
        if let Some((local, _)) = self.scope.get(&name) {
            return Ok((Place::Local { local: local.clone(), span: named.span }, local.ty));
        }
        let class = self.class.clone();
        if let Some(class) = class
            .clone()
            .filter(|class| self.field_of(class, name).is_some())
            .or_else(|| self.field_importer(name))
        {
            return self.field(Receiver::Own(named.span.clone()), &class, &named);
        } else if class.as_ref().is_none_or(|class| class.is_complete)
            && !self.is_excused(name)
            && self.unknown.insert(name)
        {
            let variables = self.scope.keys().copied();
            self.report(errors::unknown_variable(
                self.table,
                &self.header,
                class.as_deref(),
                variables,
                &named,
            ));
        }
        Err(name)
    }

    fn field(&mut self, receiver: Receiver, class: &Rc<Class>, name: &Named) -> Result<(Place, Type), Name> {
        let Some(field) = self.field_of(class, name.name) else {
            if class.is_complete && !class.may_hide(name.name) {
                self.report(errors::no_field(self.table, class, name));
            }
            return Err(name.name);
        };
        self.mind_access(field.modifiers, field.owner, &name.span);
        let (ty, span) = (self.table.valid(field.ty), name.span.clone());
        if field.modifiers.is_static {
            return Ok((Place::Static { before: receiver.written(), field, span }, ty));
        }
        let is_super = matches!(receiver, Receiver::Super(_));
        let mut object = self.object(receiver, name).ok_or(name.name)?;
        if is_super {
            object = Expression::new(Form::Cast(object), Type::Class(class.name), &Span::nowhere());
        }
        Ok((Place::Field { object, field, span }, ty))
    }

    /// The place that `e` names, once it is known that it may be assigned.
    fn target_of(&mut self, e: &syntax::Expression, is_read: bool) -> Result<(Place, Type), Name> {
        let (place, ty) = self.place(e)?;
        match &place {
            Place::Local { local, .. } => {
                local.is_reassigned.set(true);
                local.is_read.set(local.is_read.get() || is_read);
                self.faults.extend(
                    (local.is_final && local.has_first_value.get())
                        .then(|| warnings::is_final(&e.span, &local.name.span)),
                );
            }
            Place::Field { field, .. } | Place::Static { field, .. } if field.modifiers.is_final => {
                if field.modifiers.is_static && constant(self.table, field).is_some() {
                    self.report(errors::assigns_a_constant(&e.span, &field.name));
                } else if !self.initialises(&place, field) && !self.is_at_the_prompt() {
                    self.faults.push(warnings::is_final(&e.span, &field.name.span));
                }
            }
            Place::Length { .. } => self.faults.push(errors::assigns_a_length(&e.span)),
            Place::Field { .. } | Place::Static { .. } | Place::Cell { .. } => {}
        }
        Ok((place, ty))
    }

    /// Whether this is where a final `field` without an initialiser gets its value. `flow` sees that it gets only one.
    fn initialises(&self, place: &Place, field: &Field) -> bool {
        let source =
            self.class.as_ref().filter(|_| self.is_own(field.owner)).and_then(|class| class.source.as_ref());
        let is_its_code = match self.code {
            Code::Constructor { .. } => !field.modifiers.is_static,
            Code::Initialiser { is_static, .. } => is_static == field.modifiers.is_static,
            Code::Method(_) | Code::Input { .. } => false,
        };
        is_its_code
            && source.is_some_and(|source| source.fields[field.index].value.is_none())
            && place.parts().iter().all(|object| matches!(*object.form, Form::This))
    }

    pub(super) fn assignment(
        &mut self,
        written: &syntax::Expression,
        operator: Option<Operator>,
        value: &syntax::Expression,
        span: &Span,
    ) -> Expression {
        let (target, ty) = match self.target_of(written, operator.is_some()) {
            Ok(found) => found,
            Err(name) => {
                self.expression(value);
                return faulty(name, span);
            }
        };
        let (update, value) = match operator {
            Some(operator) => {
                let value = self.expression(value);
                (Some(self.update(written, ty, operator, &value, span)), value)
            }
            None => {
                let rule = match target {
                    Place::Local { .. } => "WTLAss",
                    Place::Field { .. } => "WTFAss",
                    Place::Static { .. } => "WTSFAss",
                    Place::Cell { .. } | Place::Length { .. } => "WTAAss",
                };
                let name = match &*written.form {
                    Written::Field { name, .. } => name.clone(),
                    _ => Named { name: *THIS, span: written.span.clone() },
                };
                (None, self.expect(value, ty, Role::Value(rule, &name)))
            }
        };
        let assignment =
            Assignment { target, target_span: written.span.clone(), update, value, postfix: None };
        Expression::new(Form::Assign(assignment), ty, span)
    }

    /// `++` or `--`.
    pub(super) fn step(
        &mut self,
        written: &syntax::Expression,
        operator: Operator,
        is_postfix: bool,
        span: &Span,
    ) -> Expression {
        let (target, ty) = match self.target_of(written, true) {
            Ok(found) => found,
            Err(name) => return faulty(name, span),
        };
        let (value, target_span) = (Expression::number(1), written.span.clone());
        if self.table.unboxed(ty).numeric().is_none() && ty != Type::Unknown {
            let old = Expression::hole(0, ty, &target_span);
            self.report(errors::mismatch(
                self.table,
                &old,
                Type::INT,
                Role::Operand("WTBinOpAdd", operator.symbol()),
            ));
            return faulty(*THIS, span);
        }
        let (update, postfix) =
            (Some(self.update(written, ty, operator, &value, span)), is_postfix.then_some(operator));
        Expression::new(Form::Assign(Assignment { target, target_span, update, value, postfix }), ty, span)
    }

    /// What `target op= value` stores in a place of type `ty`: `(ty) (target op value)`, with holes for the operands.
    fn update(
        &mut self,
        target: &syntax::Expression,
        ty: Type,
        operator: Operator,
        value: &Expression,
        span: &Span,
    ) -> Expression {
        let (old, right) =
            (Expression::hole(0, ty, &target.span), Expression::hole(1, value.ty, &value.span));
        let computed = self.binary(operator, old, right, span);
        // Only `++` and `--`, whose `1` is written nowhere, narrow a number that goes into a box.
        let narrows = ty.is_primitive() || value.span.known().is_none();
        match computed.ty.numeric().and(self.table.unboxed(ty).numeric()) {
            Some(_) if narrows => self.converted(computed, ty),
            _ => self.assigned(
                computed,
                ty,
                Role::Value("WTLAss", &Named { name: *THIS, span: target.span.clone() }),
            ),
        }
    }
}
