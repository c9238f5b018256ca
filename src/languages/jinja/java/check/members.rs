//! The checks on a class and its members.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Checker, Code, constant};
use crate::languages::classes::duplicates;
use crate::languages::jinja::java::errors::{self, Role};
use crate::languages::jinja::java::items::{self, Class, Field, Kind};
use crate::languages::jinja::java::syntax::{self, Stmt};
use crate::languages::jinja::java::typed::{
    self, Body, Construction, Constructor, Expression, Form, Initialiser, Local, Method, Place, Statement,
};
use crate::languages::jinja::java::types::Type;
use crate::languages::jinja::java::warnings;
use crate::syntax::Span;

fn body(parameters: Vec<Rc<Local>>, statements: Vec<Statement>, result: Type, span: &Span) -> Body {
    Body { parameters, statements, result, unassigned: Vec::new(), span: span.clone() }
}

/// `field = value;`, for a field of the class itself.
fn store(field: &Rc<Field>, value: Expression, whole: &Span) -> Statement {
    let (object, span) =
        (Expression::new(Form::This, Type::Class(field.owner), whole), field.name.span.clone());
    let place = match field.modifiers.is_static {
        true => Place::Static { before: None, field: field.clone(), span },
        false => Place::Field { object, field: field.clone(), span },
    };
    Statement::assignment(place, value, whole)
}

/// A `this(…)` that leads back to its own constructor.
fn endless_delegation(constructors: &[Constructor]) -> Option<&Span> {
    let calls: FxHashMap<_, _> = constructors
        .iter()
        .filter_map(|own| Some((Rc::as_ptr(&own.item), own.call.as_ref().filter(|_| own.delegates)?)))
        .collect();
    let mut first_seen_from = FxHashMap::default();
    constructors.iter().enumerate().find_map(|(start, own)| {
        let mut at = Rc::as_ptr(&own.item);
        loop {
            let call = calls.get(&at)?;
            if let Some(earlier) = first_seen_from.get(&at) {
                return (*earlier == start).then_some(&call.span);
            }
            first_seen_from.insert(at, start);
            at = Rc::as_ptr(&call.constructor);
        }
    })
}

impl Checker<'_> {
    pub(super) fn members(&mut self, class: &Rc<Class>, source: &Rc<syntax::Class>) -> typed::Class {
        if let Some(written) = &source.superclass {
            let ty = self.ty("wf-class", written);
            let is_final = ty
                .class()
                .and_then(|name| self.table.class(name))
                .is_some_and(|own| own.modifiers().is_final);
            self.faults.extend(is_final.then(|| warnings::extends_a_final_class(&written.span)));
            self.faults.extend(
                (ty.class().is_none() && ty != Type::Unknown)
                    .then(|| errors::extends_no_class(&written.span)),
            );
        }
        self.faults.extend(duplicates("wf-class", "field", source.fields.iter().map(|field| &field.name)));
        self.mind_abstract_methods(class, source);

        let method = |(item, written): (&Rc<items::Method>, &syntax::Method)| {
            self.begin(Code::Method(item.clone()));
            self.mind_twins("method", item, class.methods.get(&item.name.name).map_or(&[], Vec::as_slice));
            self.overriding(item);
            let result = written.result.as_ref().map_or(Type::Void, |result| self.ty("wf-method", result));
            let parameters = self.parameters(written);
            let body = body(parameters, self.statements(&written.statements), result, &written.span);
            Method { item: item.clone(), body }
        };
        let methods = class.own_methods.iter().zip(&source.methods).map(method).collect();
        let constructor =
            |(index, item)| self.constructor(class, source, item, source.constructors.get(index));
        let constructors: Vec<_> = class.constructors.iter().enumerate().map(constructor).collect();
        self.faults.extend(endless_delegation(&constructors).map(warnings::recursive_constructor));
        typed::Class {
            item: class.clone(),
            source: source.clone(),
            methods,
            constructors,
            initialisers: self.initialisers(class, source),
        }
    }

    fn parameters(&mut self, method: &syntax::Method) -> Vec<Rc<Local>> {
        let parameter = |parameter| {
            let ty = self.type_of("wf-method", parameter);
            self.declare(parameter, ty)
        };
        method.parameters.iter().map(parameter).collect()
    }

    fn mind_twins(&mut self, what: &str, method: &Rc<items::Method>, all: &[Rc<items::Method>]) {
        let mut earlier = all.iter().take_while(|other| !Rc::ptr_eq(other, method));
        let twin = earlier.find(|other| other.owner == method.owner && other.has_parameters_of(method));
        self.faults.extend(twin.map(|twin| errors::declared_twice(what, method, twin)));
    }

    fn mind_abstract_methods(&mut self, class: &Class, source: &syntax::Class) {
        let above = class.superclass.and_then(|above| self.table.class(above));
        let may_lack_one = above.is_some_and(|above| above.modifiers().is_abstract)
            || source.methods.iter().any(|method| method.modifiers.is_abstract);
        if may_lack_one && !source.modifiers.is_abstract {
            let all = class.methods.values().flatten();
            let lacking =
                all.filter(|method| method.modifiers.is_abstract && !class.may_hide(method.name.name));
            if let Some(method) = lacking.min_by_key(|method| method.in_jinja) {
                self.report(errors::not_implemented(&source.name.span, method));
            }
        }
    }

    fn overriding(&mut self, new: &items::Method) {
        let Some(old) = &new.overridden else { return };
        let (table, result) = (self.table, self.table.valid(new.result));
        let is_declared = |thrown: &&Type| {
            old.throws.iter().any(|allowed| table.is_subtype(**thrown, table.valid(*allowed)))
        };
        let is_checked =
            |thrown: &&Type| table.valid(**thrown) != Type::Unknown && table.is_checked(**thrown);
        // Jinja's `Object` has no methods, and a `main` is never static there, so those run all the same.
        let is_harmless = old.kind == Kind::OfObject;
        if new.modifiers.is_static != old.modifiers.is_static {
            let is_harmless = is_harmless || new.is_static_in_jinja() == old.is_static_in_jinja();
            self.report(warnings::advice_if(is_harmless, errors::overriding_static(new, old)));
        } else if !table.is_subtype(result, table.valid(old.result)) {
            let is_harmless = is_harmless || table.erasure(result) == table.erasure(old.result);
            self.report(warnings::advice_if(is_harmless, errors::overriding_result(new, old)));
        } else if old.modifiers.is_final {
            self.faults.push(warnings::overrides_a_final_method(new, old));
        } else if new.modifiers.access < old.modifiers.access && (is_harmless || !old.modifiers.is_from_jinja)
        {
            self.faults.push(warnings::weaker_access(new, old));
        } else if let Some(thrown) = new.throws.iter().filter(is_checked).find(|thrown| !is_declared(thrown))
        {
            self.faults.push(warnings::throws_more(new, old, *thrown));
        }
    }

    fn initialisers(&mut self, class: &Class, source: &syntax::Class) -> Vec<Initialiser> {
        let mut all = Vec::new();
        for (field, written) in class.own_fields.iter().zip(&source.fields) {
            let is_static = field.modifiers.is_static;
            self.begin(Code::Initialiser { is_static, start: field.name.span.range().start });
            let (ty, role) =
                (self.type_of("wf-field", written), if is_static { "WTSFAss" } else { "WTFAss" });
            let Some(value) = &written.value else { continue };
            let value = self.expect(value, ty, Role::Value(role, &field.name));
            if constant(self.table, field).is_none() || !is_static {
                let body =
                    body(Vec::new(), vec![store(field, value, &written.span)], Type::Void, &written.span);
                all.push(Initialiser { is_static, body });
            }
        }
        for block in &source.initialisers {
            let is_static = block.modifiers.is_static;
            self.begin(Code::Initialiser { is_static, start: block.span.range().start });
            all.push(Initialiser {
                is_static,
                body: body(Vec::new(), self.statements(&block.statements), Type::Void, &block.span),
            });
        }
        all.sort_by_key(|initialiser| initialiser.body.span.range().end);
        all
    }

    fn constructor(
        &mut self,
        class: &Rc<Class>,
        source: &syntax::Class,
        item: &Rc<items::Method>,
        written: Option<&syntax::Method>,
    ) -> Constructor {
        self.begin(Code::Constructor { has_object: false });
        self.mind_twins("constructor", item, &class.constructors);
        let above = class.superclass.and_then(|above| self.table.class(above)).filter(|_| class.is_complete);
        let Some(written) = written else { return self.supplied_constructor(class, source, item, above) };
        let parameters = self.parameters(written);
        let (call, delegates, rest) = match &written.statements[..] {
            [syntax::Statement { form: Stmt::Construct { is_super, arguments }, span }, rest @ ..] => {
                let own = if *is_super { above } else { Some(class.clone()) };
                (self.construction(own.as_deref(), arguments, span), !is_super, rest)
            }
            all => (above.and_then(|above| self.plain_super(&above, &written.name.span)), false, all),
        };
        self.code = Code::Constructor { has_object: true };
        let body = body(parameters, self.statements(rest), Type::Void, &written.span);
        Constructor { item: item.clone(), call, delegates, stores: Vec::new(), body, is_written: true }
    }

    /// The `super()` that Java supplies.
    fn plain_super(&mut self, above: &Class, span: &Span) -> Option<Construction> {
        let constructor = above.plain_constructor().cloned();
        match &constructor {
            Some(constructor) => self.mind_access(constructor.modifiers, constructor.owner, span),
            None if above.may_hide(above.name) => {}
            None => self.report(errors::super_is_needed(&above.constructors[0], span)),
        }
        Some(Construction { constructor: constructor?, arguments: Vec::new(), span: span.clone() })
    }

    /// Java's has no parameters. FJ's passes the first on to its superclass, and stores the others.
    fn supplied_constructor(
        &mut self,
        class: &Class,
        source: &syntax::Class,
        item: &Rc<items::Method>,
        above: Option<Rc<Class>>,
    ) -> Constructor {
        let local = |(slot, own): (usize, &items::Parameter)| {
            Rc::new(Local::new(own.name.clone(), own.ty, own.name.span.clone(), false, slot))
        };
        let parameters: Vec<_> = item.parameters.iter().enumerate().map(local).collect();
        let mut values = parameters.iter().map(|parameter| Expression::read(parameter, &Span::nowhere()));
        let span = source.name.span.clone();
        let call = match above.filter(|_| !class.may_hide(class.name)) {
            Some(above) if source.is_stylised => {
                let constructor = above.constructors[0].clone();
                Some(Construction {
                    arguments: values.by_ref().take(constructor.parameters.len()).collect(),
                    constructor,
                    span,
                })
            }
            above => above.and_then(|above| self.plain_super(&above, &span)),
        };
        let fields = class.own_fields.iter().filter(|field| !field.modifiers.is_static);
        let stores = fields.zip(values).map(|(field, value)| store(field, value, &field.name.span)).collect();
        let body = body(parameters.clone(), Vec::new(), Type::Void, &source.name.span);
        Constructor { item: item.clone(), call, delegates: false, stores, body, is_written: false }
    }
}
