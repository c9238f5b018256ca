//! From the syntax to the typed tree. All diagnostics about names and types end here.

mod calls;
mod conversions;
mod expressions;
mod intrinsics;
mod members;
mod operators;
mod overloads;
mod places;
mod statements;
mod switches;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::items::{Class, Field, Method, Table};
use super::syntax::{self, Header, TypeName};
use super::typed::{self, Local, Statement, Target};
use super::types::Type;
use super::{Library, Surroundings, errors, warnings};
use crate::languages::jinja::ast::{THIS, Value};
use crate::syntax::{Diagnostic, Map, Name, Named, Span, deep};

struct Checker<'a> {
    table: &'a Table<'a>,
    /// `None` at the prompt, outside any call.
    class: Option<Rc<Class>>,
    header: Rc<Header>,
    faults: Vec<Diagnostic>,
    code: Code,
    /// Each variable, with the number of blocks around it.
    scope: Map<(Rc<Local>, usize)>,
    blocks: usize,
    /// The number of variables in scope, hidden ones included.
    slots: usize,
    /// The loops, switches and labelled statements around the present one, innermost last.
    enclosing: Vec<Enclosing>,
    targets: Target,
    /// The names that this member has been told are unknown.
    unknown: FxHashSet<Name>,
    last_result: Option<(Name, Value, Type)>,
}

/// What the statements that are being checked belong to.
#[derive(Clone)]
enum Code {
    Method(Rc<Method>),
    Constructor {
        has_object: bool,
    },
    /// That of a field, or a block. It may read by their bare names only the fields that end before `start`.
    Initialiser {
        is_static: bool,
        start: usize,
    },
    Input {
        has_object: bool,
    },
}

struct Enclosing {
    id: Target,
    construct: Construct,
}

#[derive(Clone, Copy, PartialEq)]
enum Construct {
    Loop,
    Label {
        name: Name,
        is_of_a_loop: bool,
    },
    Switch,
    /// Only `yield` can leave it.
    SwitchExpression,
}

/// `None` for a class in Jinja's notation.
pub fn class(table: &Table, item: &Rc<Class>, faults: &mut Vec<Diagnostic>) -> Option<typed::Class> {
    let (source, mut checker) = (item.source.as_ref()?, Checker::new(table, Some(item.clone())));
    let class = checker.members(item, source);
    // The variables of one declaration share a type.
    checker.faults.dedup_by(|a, b| a.span == b.span && a.message == b.message);
    faults.extend(source.faults.iter().cloned().chain(checker.faults));
    Some(class)
}

pub fn input(
    table: &Table,
    input: &syntax::Input,
    around: &Surroundings,
    faults: &mut Vec<Diagnostic>,
) -> Vec<Statement> {
    let this = around.variables.iter().find(|(name, _)| *name == *THIS).and_then(|(_, ty)| ty.class());
    let mut checker = Checker::new(table, around.class.or(this).and_then(|class| table.class(class)));
    checker.code = Code::Input { has_object: this.is_some() };
    checker.last_result = around.last_result.clone().map(|(name, v, ty)| (name, v, Type::of_jinja(ty)));
    for (name, ty) in &around.variables {
        let local = Local::new((*name).into(), Type::of_jinja(*ty), Span::nowhere(), false, 0);
        checker.scope.insert_mut(*name, (Rc::new(local), 0));
    }
    let statements = checker.input(&input.statements);
    faults.extend(checker.faults);
    statements
}

/// The value of `field`, if Java counts it as a constant.
pub fn constant(table: &Table, field: &Field) -> Option<Value> {
    if let Some(known) = field.constant.get() {
        return known.clone();
    }
    let can_be_one = field.modifiers.is_final && (!field.ty.is_reference() || field.ty == table.string());
    let class = table.class(field.owner).filter(|_| can_be_one)?;
    let value = class.source.as_ref()?.fields[field.index].value.as_ref();
    let value = value.filter(|_| !field.is_being_computed.replace(true))?;
    let mut checker = Checker::new(table, Some(class.clone()));
    checker.code = Code::Initialiser { is_static: field.modifiers.is_static, start: usize::MAX };
    let value = deep(|| checker.expect(value, field.ty, errors::Role::Value("WTFAss", &field.name)));
    field.constant.get_or_init(|| value.constant.clone().filter(|_| value.ty == field.ty)).clone()
}

impl<'a> Checker<'a> {
    fn new(table: &'a Table, class: Option<Rc<Class>>) -> Self {
        let source = class.as_ref().and_then(|class| class.source.as_ref());
        Self {
            table,
            header: source.map(|source| source.header.clone()).unwrap_or_default(),
            class,
            faults: Vec::new(),
            code: Code::Input { has_object: false },
            scope: Map::default(),
            blocks: 0,
            slots: 0,
            enclosing: Vec::new(),
            targets: 0,
            unknown: FxHashSet::default(),
            last_result: None,
        }
    }

    /// Starts on a member, with no variable in scope.
    fn begin(&mut self, code: Code) {
        (self.code, self.scope, self.slots) = (code, Map::default(), 0);
        self.unknown.clear();
    }

    /// An error that `--unchecked` lets through.
    fn report(&mut self, fault: Diagnostic) {
        self.faults.push(fault.warning_if(self.table.program.options.unchecked));
    }

    /// For what the slides write and `javac` refuses. Only a `.java` file is meant for that.
    fn mind_dialect(&mut self, warning: Diagnostic) {
        let is_java = warning.span.as_ref().is_some_and(|span| span.source.is_java());
        self.faults.extend(is_java.then_some(warning));
    }

    fn is_at_the_prompt(&self) -> bool {
        matches!(self.code, Code::Input { .. })
    }

    /// Whether a fault that is already reported may be why `name` is unknown.
    fn is_excused(&self, name: Name) -> bool {
        self.class.as_ref().is_some_and(|class| class.may_hide(name))
    }

    /// What a written type means. `rule` is the one of Jinja that asks for its class.
    fn ty(&mut self, rule: &'static str, written: &TypeName) -> Type {
        let ty = self.table.ty(written, &self.header);
        ty.base().zip(written.class()).into_iter().for_each(|(class, named)| self.mind_import(class, named));
        let is_hidden = ty
            .base()
            .and_then(|class| self.table.class(class))
            .is_some_and(|class| !self.sees(class.modifiers()));
        if let Some((class, named)) = ty.base().zip(written.class())
            && (is_hidden || self.table.class(class).is_none())
            && !self.is_excused(named.name)
            && self.unknown.insert(named.name)
        {
            self.report(errors::unknown_class(rule, self.table, &self.header, class, named));
        }
        if is_hidden { Type::Unknown } else { self.table.valid(ty) }
    }

    /// Java wants an `import` for a `class` of the library outside `java.lang`.
    fn mind_import(&mut self, class: Name, written: &Named) {
        let package = self.table.library().simple_name(class).and_then(|_| Library::package_of(written.name));
        let is_in_sight =
            |package: &&str| *package == "java.lang" || self.header.packages.iter().any(|own| own == package);
        if let Some(package) = package.filter(|package| !is_in_sight(package))
            && self.header.imported(written.name).is_none()
            && self.unknown.insert(written.name)
        {
            self.mind_dialect(warnings::not_imported(written, package));
        }
    }

    /// Whether `variable` leaves its type to its first value.
    fn is_inferred(&self, variable: &syntax::Variable) -> bool {
        variable
            .ty
            .class()
            .is_some_and(|class| class.name.as_str() == "var" && !self.table.declares(class.name))
    }

    /// The type that a `var` gets from a first value of type `found`.
    fn inferred(&mut self, variable: &syntax::Variable, found: Option<Type>) -> Type {
        found
            .filter(|ty| !matches!(ty, Type::Null | Type::Void) && variable.ty.dimensions == 0)
            .unwrap_or_else(|| {
                self.faults.push(errors::cannot_infer(variable));
                Type::Unknown
            })
    }

    /// What the written type of a field or a variable means.
    fn type_of(&mut self, rule: &'static str, variable: &syntax::Variable) -> Type {
        match self.ty(rule, &variable.ty) {
            Type::Void => {
                self.report(errors::void_variable(rule, variable));
                Type::Unknown
            }
            ty => ty,
        }
    }

    /// Brings a variable into scope.
    fn declare(&mut self, variable: &syntax::Variable, ty: Type) -> Rc<Local> {
        let syntax::Variable { name, modifiers, .. } = variable;
        // At the prompt, a declaration may take the place of an earlier one.
        match self.scope.get(&name.name).filter(|(earlier, _)| earlier.name.span.known().is_some()) {
            Some((earlier, blocks)) if *blocks < self.blocks => {
                self.faults.push(warnings::hides(name, &earlier.name))
            }
            Some((earlier, _)) => self.faults.push(errors::declared_again(name, &earlier.name)),
            None => {}
        }
        let local =
            Rc::new(Local::new(name.clone(), ty, variable.ty.span.clone(), modifiers.is_final, self.slots));
        self.scope.insert_mut(name.name, (local.clone(), self.blocks));
        self.slots += 1;
        local
    }

    /// Runs `check` in a block of its own.
    fn scoped<R>(&mut self, check: impl FnOnce(&mut Self) -> R) -> R {
        let outer = (self.scope.clone(), self.slots);
        self.blocks += 1;
        let checked = check(self);
        self.blocks -= 1;
        (self.scope, self.slots) = outer;
        checked
    }
}
