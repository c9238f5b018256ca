//! How a program without a main expression starts.

use super::{Declaration, Items};
use crate::languages::jinja::ast::{Expr, Kind, MethodKind, Term};
use crate::syntax::Named;

/// `new C().main()`, if `class` declares a `main` that Java could start, or one without parameters. Java makes no
/// object for a static one, so here that is only allocated.
pub fn entry(class: &Declaration) -> Option<Term> {
    let is_main = |name: &Named| name.name.as_str() == "main";
    let (main, is_static) = match class {
        Declaration::Java(class) => {
            let mains = class.methods.iter().filter(|main| is_main(&main.name));
            let main = mains.filter(|main| main.parameters.is_empty() || main.takes_arguments());
            main.min_by_key(|main| !main.takes_arguments())
                .map(|main| (&main.name, main.modifiers.is_static))?
        }
        Declaration::Jinja(class) => {
            let mut mains = class.methods.iter().filter(|main| is_main(&main.name));
            (&mains.find(|main| main.parameters.is_empty() && main.kind == MethodKind::Instance)?.name, false)
        }
    };
    let object = match is_static {
        true => Expr::new(Kind::New(class.name().clone()), &main.span),
        false => Expr::construction(class.name().clone(), Vec::new(), &main.span),
    };
    Some(Expr::new(Kind::Call(object, main.clone(), Vec::new()), &main.span))
}

/// If `e` is an entry: with the name that its `main` has among its overloads. A static one that uses its object all the
/// same gets the constructor, if that needs no arguments.
pub fn completed_entry(items: &Items, e: &Term) -> Option<Term> {
    let Kind::Call(object, name, _) = &e.kind else { return None };
    let allocated = |e: &Expr| if let Kind::New(class) = &e.kind { Some(class.clone()) } else { None };
    let class = object.subterms().find_map(allocated).filter(|_| name.span == e.span)?;
    let item = items.classes.get(&class.name)?;
    let main = item.own_methods.iter().find(|main| main.name.span == name.span)?;
    let constructs = main.uses_object.get() && item.constructors.iter().any(|own| own.parameters.is_empty());
    let object = if constructs { Expr::construction(class, Vec::new(), &e.span) } else { object.clone() };
    Some(e.rebuilt(Kind::Call(object, Named { name: main.in_jinja?, span: name.span.clone() }, Vec::new())))
}
