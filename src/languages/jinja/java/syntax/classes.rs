//! From the parse tree to classes and their members.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{
    Access, Base, Class, Header, Input, Method, Modifiers, TypeName, Variable, hints, is_of_the_jdk, lacks,
};
use crate::calculus::options::{Limits, Options};
use crate::languages::jinja::ast::MOST_DIMENSIONS;
use crate::languages::jinja::extensions::numbers::Numeric;
use crate::languages::jinja::java::{errors, names};
use crate::languages::jinja::notation::read::{Read, SYNTAX, dimensions, unreserved_class};
use crate::syntax::parser::{self, Children, Node, Rule, Syntax};
use crate::syntax::scan::{Lexeme, lexemes};
use crate::syntax::{Diagnostic, Name, Named, Source};

/// Each syntax error of a member costs a pass over the text before it.
const MOST_EXPLAINED: usize = 50;

/// Reads the classes of one file.
#[derive(Default)]
pub struct Reader {
    header: Rc<Header>,
    limits: Limits,
    may_be_stylised: bool,
    explained: usize,
    pub(super) noted: RefCell<Noted>,
}

/// The names met so far in a class.
#[derive(Default)]
pub(super) struct Noted {
    pub classes: Vec<Name>,
    pub names: FxHashSet<Name>,
    /// Those before a dot, which may be classes, unless they are `variables`.
    pub receivers: Vec<Name>,
    pub variables: FxHashSet<Name>,
    /// How many `return`s there were.
    pub returns: usize,
    /// How many calls were on `this`, or had no receiver.
    pub own_calls: usize,
}

fn parse<T>(
    source: &Rc<Source>,
    start: Rule,
    limits: Limits,
    read: impl FnOnce(Children) -> Read<T>,
) -> Read<T> {
    let syntax = Syntax { start, hint: hints::hint, ..SYNTAX };
    parser::parse(source, (&syntax, limits.nesting, limits.height), read)
}

pub fn input(source: &Rc<Source>, options: &Options) -> Read<Input> {
    parse(source, Rule::java_input, options.limits, |nodes| {
        let (reader, nodes): (_, Vec<_>) = (Reader::new(options), nodes.collect());
        nodes.iter().find_map(lacks::first_in).map_or(Ok(()), Err)?;
        Ok(Input { statements: reader.statements(nodes)?, names: reader.noted.take().names })
    })
}

/// The one class of the library that is in `source`, under this `name`.
pub fn library(source: &Rc<Source>, package: &str, name: Name) -> Read<Class> {
    let header = Header { package: Some(package.into()), is_library: true, ..Header::default() };
    let mut reader = Reader { header: Rc::new(header), ..Reader::default() };
    let mut class =
        parse(source, Rule::java_program, Limits::default(), |mut nodes| reader.class(&nodes.required()?))?;
    class.name.name = name;
    Ok(class)
}

impl Reader {
    pub fn new(options: &Options) -> Self {
        Self { limits: options.limits, may_be_stylised: options.stylised, ..Self::default() }
    }

    /// Takes in a `package` or an `import`.
    pub fn header(&mut self, node: &Node) -> Read<()> {
        let (mut parts, header) = (node.children(), Rc::make_mut(&mut self.header));
        let is_static = parts.optional(Rule::static_word).is_some();
        let path: String = parts.required()?.text().split_whitespace().collect();
        match path.rsplit_once('.') {
            _ if node.rule() == Rule::java_package => header.package = Some(path),
            Some((class, member)) if is_static => header
                .statics
                .push((Name::new(class), (member != "*").then(|| names::unreserved(Name::new(member))))),
            Some((package, "*")) => header.packages.push(package.into()),
            Some((_, simple)) => drop(header.imports.insert(Name::new(simple), Name::new(&path))),
            None => {}
        }
        Ok(())
    }

    /// A class, or an interface, an enum or a record, which is opaque.
    pub fn class(&mut self, node: &Node) -> Read<Class> {
        let mut parts = node.children();
        let modifiers = parts.optional(Rule::java_modifiers);
        let mut faults: Vec<_> = modifiers.iter().filter_map(lacks::first_in).collect();
        if node.rule() == Rule::java_other {
            let other = parts.required()?;
            faults = lacks::first_in(&other).into_iter().collect();
            return Ok(self.empty(node, &other.children().required()?, Modifiers::PUBLIC, faults));
        }
        let (written, mut members, mut superclass) = (parts.required()?, Vec::new(), None);
        if written.rule() == Rule::java_keyword {
            let message = format!("expected a name, found the keyword `{}`", written.text());
            return Err(Diagnostic::error("syntax", message)
                .at(&written.span())
                .help("Java reserves this word: choose another name"));
        }
        for part in parts {
            match part.rule() {
                Rule::java_superclass | Rule::superclass if lacks::first_in(&part).is_none() => {
                    superclass = Some(self.ty(&part.children().required()?)?);
                }
                Rule::java_superclass
                | Rule::java_type_parameters
                | Rule::java_implements
                | Rule::java_permits => {
                    faults.extend(lacks::first_in(&part).filter(|_| faults.is_empty()));
                }
                _ => members.push(part),
            }
        }
        let mut class = self.empty(node, &written, self.modifiers(modifiers.as_ref()), faults);
        for member in members {
            let fault = match member.rule() {
                Rule::java_broken => Some(self.syntax_error(&member)),
                _ => lacks::first_in(&member),
            };
            let read = || if class.is_opaque { Ok(()) } else { self.member(&member, &mut class) };
            if let Err(fault) = fault.map_or_else(read, Err) {
                let head = member.text().split('{').next().unwrap_or_default();
                let words = lexemes(head, &[]).filter(|(lexeme, _)| *lexeme == Lexeme::Word);
                class.lost.extend(words.map(|(_, range)| names::unreserved(Name::new(&head[range]))));
                class.faults.push(fault);
            }
        }
        class.constructors.sort_by_key(|constructor| !constructor.parameters.is_empty());
        let has_values = class.fields.iter().any(|field| field.value.is_some() && !field.modifiers.is_static);
        class.is_stylised = self.may_be_stylised && class.constructors.is_empty() && !has_values;

        let Noted { classes, names, receivers, variables, .. } = self.noted.take();
        let imported = self.header.statics.iter().map(|(class, _)| *class);
        let named = classes
            .into_iter()
            .chain(imported)
            .chain(receivers.into_iter().filter(|name| !variables.contains(name)));
        let is_own = |name: &Name| !is_of_the_jdk(self.header.imported(*name).unwrap_or(*name).as_str());
        let simple =
            |name: Name| name.as_str().rsplit_once('.').map_or(name, |(_, simple)| Name::new(simple));
        let own = named.filter(is_own).map(simple);
        let mentions = own.flat_map(|name| [unreserved_class(name), names::declared_class(name)]).collect();
        Ok(Class { superclass, mentions, names, ..class })
    }

    fn empty(&self, node: &Node, name: &Node, modifiers: Modifiers, faults: Vec<Diagnostic>) -> Class {
        Class {
            name: Named { name: names::declared_class(name.named().name), span: name.span() },
            header: self.header.clone(),
            modifiers,
            superclass: None,
            fields: Vec::new(),
            constructors: Vec::new(),
            methods: Vec::new(),
            initialisers: Vec::new(),
            is_opaque: !faults.is_empty(),
            faults,
            lost: Vec::new(),
            is_stylised: false,
            initialisers_call: false,
            constructors_call: false,
            mentions: Vec::new(),
            names: FxHashSet::default(),
            span: node.span(),
        }
    }

    /// Why a member that the parser has passed over does not read.
    fn syntax_error(&mut self, member: &Node) -> Diagnostic {
        self.explained += 1;
        let syntax = Syntax { start: Rule::java_one_member, hint: hints::in_a_member, ..SYNTAX };
        let explained = (self.explained <= MOST_EXPLAINED)
            .then(|| parser::error_in(member, &syntax, self.limits.nesting));
        explained.flatten().unwrap_or_else(|| errors::unreadable_member(&member.span().mark_at_start()))
    }

    fn member(&self, node: &Node, class: &mut Class) -> Read<()> {
        let before = self.noted.borrow().own_calls;
        let has_called = || self.noted.borrow().own_calls > before;
        match node.rule() {
            Rule::java_variables => {
                let fields = self.variables(node)?;
                class.initialisers_call |=
                    has_called() && !fields.iter().any(|field| field.modifiers.is_static);
                class.fields.extend(fields);
            }
            Rule::java_initialiser => {
                let block = self.method(node)?;
                class.initialisers_call |= has_called() && !block.modifiers.is_static;
                class.initialisers.push(block);
            }
            Rule::java_method => class.methods.push(self.method(node)?),
            _ => {
                let (constructor, own) = (self.method(node)?, class.name.span.text());
                if constructor.name.span.text() != own {
                    return Err(errors::no_result_type(&constructor.name.span, own));
                }
                class.constructors_call |= has_called();
                class.constructors.push(constructor);
            }
        }
        Ok(())
    }

    /// Or a constructor, or an initialiser block.
    fn method(&self, node: &Node) -> Read<Method> {
        let mut parts = node.children();
        let modifiers = self.modifiers(Some(&parts.required()?));
        let result =
            parts.optional(Rule::java_type).map(|ty| self.ty(&ty)?.with_dimensions_of(node)).transpose()?;
        let name = parts.optional(Rule::java_name);
        let name =
            name.map_or_else(|| Named { name: Name::new(""), span: node.span() }, |name| self.name(&name));
        let written: Vec<_> =
            parts.optional(Rule::java_parameters).into_iter().flat_map(|all| all.children()).collect();
        let has_dots = |parameter: &&Node| parameter.children().any(|part| part.rule() == Rule::java_dots);
        if let Some(early) = written.iter().rev().skip(1).find(has_dots) {
            return Err(errors::early_dots(&early.span()));
        }
        let parameters = written.iter().map(|parameter| self.parameter(parameter)).collect::<Read<_>>()?;
        while parts.optional(Rule::dimension).is_some() {}
        let throws = parts.optional(Rule::java_throws).into_iter().flat_map(|all| all.children());
        let throws = throws.map(|ty| self.ty(&ty)).collect::<Read<_>>()?;
        let (body, needs_none) = (parts.required()?, modifiers.is_abstract);
        // The body of a native method is for the cases that the table declines.
        if needs_none != (body.rule() == Rule::java_empty) && !modifiers.is_native {
            return Err(errors::body_or_abstract(&name, &body.span(), needs_none));
        }
        let returns = self.noted.borrow().returns;
        let mut statements = self.statements(body.children())?;
        let has_result = result.as_ref().is_some_and(|ty| !matches!(ty.base, Base::Void));
        if has_result && self.noted.borrow().returns == returns {
            statements.last_mut().into_iter().for_each(super::statements::yield_last);
        }
        Ok(Method {
            is_variadic: written.last().filter(has_dots).is_some(),
            modifiers,
            result,
            name,
            parameters,
            throws,
            statements,
            span: node.span(),
        })
    }

    fn modifiers(&self, node: Option<&Node>) -> Modifiers {
        let has = |word: &str| node.is_some_and(|node| node.children().any(|written| written.text() == word));
        let levels =
            [("private", Access::Private), ("protected", Access::Protected), ("public", Access::Public)];
        Modifiers {
            access: levels
                .into_iter()
                .find(|(word, _)| has(word))
                .map_or(Access::Package, |(_, access)| access),
            is_static: has("static"),
            is_final: has("final"),
            is_abstract: has("abstract"),
            is_native: has("native"),
            is_hidden: self.header.is_library && !has("public") && !has("protected"),
            is_from_jinja: false,
        }
    }

    pub(super) fn name(&self, node: &Node) -> Named {
        let name = names::unreserved(node.named().name);
        self.noted.borrow_mut().names.insert(name);
        Named { name, span: node.span() }
    }

    /// A type with its brackets, or a bare name.
    pub(super) fn ty(&self, node: &Node) -> Read<TypeName> {
        let base = if node.rule() == Rule::java_type { node.children().required()? } else { node.clone() };
        let segments: Vec<_> = base.children().map(|segment| segment.text()).collect();
        let text = if segments.is_empty() { base.text().into() } else { segments.join(".") };
        let base = match &*text {
            word if let Some(numeric) = Numeric::named(word) => Base::Number(numeric),
            "boolean" => Base::Boolean,
            "void" => Base::Void,
            name => {
                self.noted.borrow_mut().classes.push(Name::new(name));
                Base::Class(Named { name: Name::new(name), span: base.span() })
            }
        };
        TypeName { base, dimensions: 0, span: node.span() }.with_dimensions_of(node)
    }

    /// The `declarator` may have more brackets. It has no value yet.
    pub(super) fn variable(
        &self,
        modifiers: &Node,
        ty: &Node,
        name: &Node,
        declarator: &Node,
    ) -> Read<Variable> {
        let (name, span) = (self.name(name), ty.span().to(&declarator.span()));
        self.noted.borrow_mut().variables.insert(name.name);
        let ty = self.ty(ty)?.with_dimensions_of(declarator)?;
        Ok(Variable { modifiers: self.modifiers(Some(modifiers)), ty, name, value: None, span })
    }

    pub(super) fn parameter(&self, node: &Node) -> Read<Variable> {
        let mut parts = node.children();
        let (modifiers, ty, _) = (parts.required()?, parts.required()?, parts.optional(Rule::java_dots));
        self.variable(&modifiers, &ty, &parts.required()?, node)
    }

    pub(super) fn variables(&self, node: &Node) -> Read<Vec<Variable>> {
        let mut parts = node.children();
        let (modifiers, ty) = (parts.required()?, parts.required()?);
        let variable = |node: Node| {
            let mut parts = node.children();
            let variable = self.variable(&modifiers, &ty, &parts.required()?, &node)?;
            let value = parts.find(|part| part.rule() != Rule::dimension);
            Ok(Variable { value: value.map(|e| self.expression(&e)).transpose()?, ..variable })
        };
        parts.map(variable).collect()
    }
}

impl TypeName {
    /// With the brackets among the parts of `node` too.
    pub(super) fn with_dimensions_of(self, node: &Node) -> Read<Self> {
        Ok(Self { dimensions: MOST_DIMENSIONS.min(self.dimensions + dimensions(node)?), ..self })
    }
}
