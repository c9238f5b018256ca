//! A class with the names and types of its members, which is all that the translation of other classes needs.

use std::rc::Rc;

use super::ast::{Members, Method, Stmt};
use super::constants::qualified;
use super::startup::{START, STARTED};
use super::terms::retyped;
use crate::languages::jinja::ast::{Binder, ClassDecl, Expr, MethodDecl, MethodKind, Type, Value, primed};
use crate::languages::jinja::extensions::{carrier, numbered};
use crate::languages::jinja::program::{self, Program};
use crate::languages::jinja::typing::type_of;
use crate::syntax::{Map, Name, Named, Span};

/// The Java that `method` comes from.
pub fn written<'a>(program: &'a Program, method: &program::Method) -> Option<&'a Method> {
    let members = program.class(method.owner)?.declaration.java.as_ref()?;
    members
        .methods
        .iter()
        .chain(&members.constructors)
        .find(|written| written.name.span == method.declaration.name.span)
}

pub fn have_same_types(these: &[Rc<Binder>], those: &[Rc<Binder>]) -> bool {
    these.iter().map(|binder| binder.ty).eq(those.iter().map(|binder| binder.ty))
}

fn signature(
    kind: MethodKind,
    name: Named,
    parameters: Vec<Rc<Binder>>,
    result: Type,
    result_span: &Span,
) -> Rc<MethodDecl> {
    let (body, extent, exit) = (Expr::val(Value::Unit), Span::nowhere(), Span::nowhere());
    Rc::new(MethodDecl {
        kind,
        name,
        parameters,
        result,
        result_span: result_span.clone(),
        body,
        extent,
        exit,
    })
}

/// Its methods are the written ones, then the constructors, and then the one that initialises the class, if it needs that.
pub fn outline(
    program: &Program,
    class: &Rc<ClassDecl>,
    known: &Map<Value>,
    resolve: &dyn Fn(Name) -> Name,
) -> Rc<ClassDecl> {
    let Some(members) = &class.java else { return class.clone() };
    let binders = |binders: &mut dyn Iterator<Item = &Rc<Binder>>| {
        binders.map(|binder| retyped(binder, binder.ty.renamed(resolve))).collect::<Vec<_>>()
    };
    let superclass = class
        .superclass
        .clone()
        .map(|class| Named { name: superclass(program, members, class.name, resolve), ..class });
    let above = superclass.as_ref().and_then(|class| program.class(class.name));

    // A method overrides one with the very same parameter types, and so takes its name. Any other gets a name of its own.
    let (mut methods, mut own) = (Vec::new(), Map::<Rc<MethodDecl>>::default());
    for method in &members.methods {
        let parameters = binders(&mut method.parameters.iter());
        let is_for_it = |name: &Name| match (own.get(name), above.and_then(|class| class.methods.get(name))) {
            (Some(own), _) => have_same_types(&own.parameters, &parameters),
            (_, Some(old)) => {
                have_same_types(&old.declaration.parameters, &parameters)
                    && written(program, old).is_none_or(|old| !old.is_private)
            }
            _ => true,
        };
        let name =
            (0..).map(|index| numbered(method.name.name, index)).find(is_for_it).unwrap_or(method.name.name);
        let kind = if method.is_static_in_jinja() { MethodKind::Static } else { MethodKind::Instance };
        methods.push(signature(
            kind,
            Named { name, span: method.name.span.clone() },
            parameters,
            method.result.renamed(resolve),
            &method.result_span,
        ));
        own.insert_mut(name, methods[methods.len() - 1].clone());
    }

    let mut constructors: Vec<_> = members
        .constructors
        .iter()
        .map(|written| (&written.name.span, binders(&mut written.parameters.iter())))
        .collect();
    let fields = binders(&mut members.fields.iter().map(|field| &field.binder));
    let stylised = above
        .into_iter()
        .flat_map(|class| class.constructor_parameters())
        .chain(&fields)
        .filter(|_| members.is_stylised);
    let stylised: Vec<_> = stylised.cloned().collect();
    let has_block = |is_static| members.initialisers.iter().any(|block| block.is_static == is_static);
    if constructors.is_empty()
        && (!stylised.is_empty()
            || has_block(false)
            || members.fields.iter().any(|field| field.value.is_some()))
    {
        constructors.push((&class.name.span, stylised));
    }
    methods.extend(constructors.into_iter().enumerate().map(|(index, (span, parameters))| {
        let name = Named { name: numbered(primed(class.name.name), index), span: span.clone() };
        signature(MethodKind::Instance, name, parameters, Type::Class(class.name.name), span)
    }));

    let (mut statics, mut constants) =
        (binders(&mut members.statics.iter().map(|field| &field.binder)), Map::default());
    for binder in &statics {
        let constant = known.get(&qualified(class.name.name, binder.name.name)).cloned();
        if let Some(v) = constant.filter(|v| type_of(program, None, v) == Some(binder.ty)) {
            constants.insert_mut(binder.name.name, v);
        }
    }
    if has_block(true)
        || members
            .statics
            .iter()
            .any(|field| field.value.is_some() && !constants.contains_key(&field.binder.name.name))
    {
        statics.push(Binder::new(*STARTED, Type::Boolean));
        methods.push(signature(
            MethodKind::Static,
            (*START).into(),
            Vec::new(),
            Type::Void,
            &Span::nowhere(),
        ));
    }
    Rc::new(ClassDecl { superclass, fields, statics, constants, methods, ..ClassDecl::clone(class) })
}

/// Only an exception that gets a message needs a superclass with room for it.
fn superclass(program: &Program, members: &Members, written: Name, resolve: &dyn Fn(Name) -> Name) -> Name {
    let passes_one = |constructor: &Method| matches!(constructor.statements().first().map(|first| &first.form), Some(Stmt::Super(es)) if !es.is_empty());
    let carrier = carrier(program, written.as_str()).filter(|_| members.constructors.iter().any(passes_one));
    carrier.map_or(resolve(written), |class| class.name)
}
