//! From the parse tree to the abstract syntax.

use std::hash::BuildHasher;
use std::rc::Rc;

use crate::calculus::integer::{Integer, Operator};
use crate::calculus::options::Options;
use crate::calculus::{WrittenObject, WrittenState};
use crate::languages::jinja::ast::{
    Binder, ClassDecl, Expr, FieldName, Kind, Main, MethodDecl, OBJECT, SYSTEM_EXCEPTIONS, Term, Type, Value,
    primed,
};
use crate::languages::jinja::ast::{MOST_DIMENSIONS, MethodKind, Sugar, TypeName};
use crate::languages::jinja::explain::hints;
use crate::languages::jinja::extensions::Form;
use crate::languages::jinja::extensions::numbers::{Number, Numeric};
use crate::languages::jinja::program::is_predeclared;
use crate::syntax::parser::{self, Children, Node, Rule, Syntax};
use crate::syntax::scan::first_word;
use crate::syntax::{Diagnostic, Name, Named, Source, Span, deep, respelt};

pub type Read<T> = Result<T, Diagnostic>;

pub const SYNTAX: Syntax = Syntax {
    start: Rule::program,
    line_comments: &["//"],
    keywords: &[
        "class",
        "extends",
        "field",
        "method",
        "new",
        "Cast",
        "if",
        "else",
        "while",
        "throw",
        "try",
        "catch",
        "true",
        "false",
        "null",
        "unit",
        "addr",
        "return",
        "break",
        "continue",
        "for",
        "do",
        "instanceof",
        "super",
        "static",
    ],
    opener: "class",
    literals: &["true", "false", "null", "unit"],
    before_class: &["new"],
    before_number: &["addr"],
    sequels: &["else", "catch", "extends"],
    obvious: &["static", "else", "instanceof", "class", "if", "true", "false"],
    implicit_receiver: Some("this"),
    nesting: &[
        Rule::operand,
        Rule::assignment,
        Rule::java_operand,
        Rule::java_assignment,
        Rule::java_choice,
        Rule::java_block,
        Rule::java_if,
        Rule::java_while,
        Rule::java_do,
        Rule::java_for,
        Rule::java_each,
        Rule::java_elements,
        Rule::java_try,
        Rule::java_labelled,
        Rule::java_lambda,
        Rule::java_switch,
        Rule::java_synchronized,
        Rule::java_type_arguments,
        Rule::java_other,
    ],
    links: &[
        (Rule::expr, &[Rule::operand]),
        (Rule::operand, &[Rule::selector, Rule::index]),
        (Rule::sequence, &[Rule::declaration, Rule::java_store]),
        (Rule::java_expr, &[Rule::java_operand, Rule::java_instanceof]),
        (
            Rule::java_operand,
            &[
                Rule::java_selector,
                Rule::java_index,
                Rule::java_conversion,
                Rule::not,
                Rule::java_complement,
                Rule::minus,
                Rule::plus,
            ],
        ),
        (Rule::java_variables, &[Rule::java_variable]),
        (Rule::java_body, &[Rule::java_variables]),
        (Rule::java_block, &[Rule::java_variables]),
        (Rule::java_switch, &[Rule::java_case]),
        (Rule::java_case, &[Rule::java_label, Rule::java_variables]),
        (Rule::java_try, &[Rule::java_catch]),
    ],
    hint: hints::syntax,
};

/// A text without classes.
pub fn read(source: &Rc<Source>, options: &Options) -> Read<Main> {
    let (source, limits) = (&respelt(source, SYNTAX.line_comments), options.limits);
    let reader = Reader::new(source, options);
    parser::parse(source, (&SYNTAX, limits.nesting, limits.height), |mut items| {
        items.try_fold(Main::default(), |main, item| joined(main, reader.main(&item)?))
    })
}

pub struct Reader {
    strict: bool,
    wraps: bool,
    /// The classes of the text that are named like a type of numbers or its box, and then come before that.
    own: Vec<String>,
}

impl Reader {
    pub fn new(source: &Source, options: &Options) -> Self {
        let declared =
            source.text.match_indices("class ").map(|(at, word)| first_word(&source.text[at + word.len()..]));
        let own =
            declared.filter(|name| Numeric::named(&name.to_lowercase()).is_some()).map(Into::into).collect();
        Self { strict: options.strict, wraps: options.wraps(), own }
    }

    /// The number that `Double.NaN` and its like stand for.
    fn boundless(&self, class: &str, field: &str) -> Option<Value> {
        Number::boundless(class, field)
            .filter(|_| !self.strict && self.own.iter().all(|own| own != class))
            .map(Value::Number)
    }

    /// A statement, or a configuration.
    pub fn main(&self, node: &Node) -> Read<Main> {
        if node.rule() != Rule::configuration {
            let (variable, statement) = self.statement(node)?;
            return Ok(Main {
                variables: variable.into_iter().collect(),
                statements: statement.into_iter().collect(),
                ..Main::default()
            });
        }
        let mut parts = node.children();
        let cell = |cell: Node| {
            let mut parts = cell.children();
            let (name, owner) = (parts.required()?.named().name, parts.optional(Rule::name));
            Ok((name, owner.map(|owner| class_name(&owner).name), self.atom(&parts.required()?)?))
        };
        let object = |object: Node| {
            let mut parts = object.children();
            let (label, class) = (parts.required()?, Name::new(&self.ty(&parts.required()?)?.ty.to_string()));
            Ok(WrittenObject {
                label: Expr::new(Kind::Val(Value::Addr(labelled(&label))), &label.span()),
                class,
                fields: parts.map(cell).collect::<Read<_>>()?,
            })
        };
        let statements = vec![self.term(&parts.required()?)?];
        let mut heap: Vec<_> = parts.required()?.children().map(object).collect::<Read<_>>()?;
        heap.retain(|object| !is_preallocated(object));
        let store = parts
            .required()?
            .children()
            .map(|binding| cell(binding).map(|(name, _, v)| (name, v)))
            .collect::<Read<_>>()?;
        let statics = parts.next().map(|statics| statics.children().map(cell).collect()).transpose()?;
        Ok(Main {
            statements,
            state: Some(Rc::new(WrittenState { heap, store, statics })),
            ..Main::default()
        })
    }

    pub fn class(&self, node: &Node) -> Read<ClassDecl> {
        let mut parts = node.children();
        let name = class_name(&parts.required()?);
        let superclass = parts.optional(Rule::superclass).and_then(|node| node.children().next());
        let superclass = superclass.map(|node| class_name(&node));
        let mut class = ClassDecl::new(name, superclass, node.span());
        for member in parts {
            let mut parts = member.children();
            let is_static = parts
                .optional(Rule::static_word)
                .map(|word| self.allow_extension(&word, "static members"))
                .transpose()?
                .is_some();
            match member.rule() {
                Rule::field if is_static => class.statics.push(self.binder(&mut parts)?),
                Rule::field => class.fields.push(self.binder(&mut parts)?),
                _ => class.methods.push(Rc::new(
                    self.method(parts, if is_static { MethodKind::Static } else { MethodKind::Instance })?,
                )),
            }
        }
        Ok(class)
    }

    fn method(&self, mut parts: Children, kind: MethodKind) -> Read<MethodDecl> {
        let name = parts.required()?.named();
        let parameters =
            parts.required()?.children().map(|p| self.binder(&mut p.children())).collect::<Read<_>>()?;
        let result = self.ty(&parts.required()?)?;
        let body = self.term(&parts.required()?)?;
        let (extent, exit) = (body.span.clone(), body.span.clone());
        Ok(MethodDecl {
            kind,
            name,
            parameters,
            result: result.ty.of_values(),
            result_span: result.span,
            body,
            native: None,
            extent,
            exit,
            origin: None,
        })
    }

    /// What a statement declares, and what it does.
    fn statement(&self, node: &Node) -> Read<(Option<Rc<Binder>>, Option<Term>)> {
        let mut parts = node.children();
        let variable = match node.rule() {
            Rule::declaration => self.binder(&mut parts)?,
            Rule::java_store => {
                self.allow_java(node)?;
                let TypeName { ty, span } = self.ty(&parts.required()?)?;
                // As in a Java class, a `long` is an `Integer` where those are unbounded.
                let ty = if ty.to_string().trim_end_matches("[]") == "long" && !self.wraps {
                    Type::named(&ty.to_string().replacen("long", "int", 1), canonical)
                } else {
                    ty.of_values()
                };
                Rc::new(Binder { name: parts.required()?.named(), ty, ty_span: span })
            }
            _ => return Ok((None, Some(self.term(node)?))),
        };
        let value = parts.next().map(|e| self.term(&e)).transpose()?;
        let assignment = value.map(|e| Expr::new(Kind::LAss(variable.name.clone(), e), &node.span()));
        Ok((Some(variable), assignment))
    }

    /// `;` nests to the right, and a declaration makes a block of all that follows it.
    fn sequence(&self, node: &Node) -> Read<Term> {
        let statements: Vec<_> =
            node.children().map(|statement| self.statement(&statement)).collect::<Read<_>>()?;
        let mut rest: Option<Term> = None;
        for (variable, statement) in statements.into_iter().rev() {
            rest = match (statement, rest) {
                (Some(first), Some(rest)) => Some(Expr::seq(first, rest)),
                (first, rest) => first.or(rest),
            };
            if let Some(variable) = variable {
                let span = variable.name.span.to(&node.span());
                let body = rest.unwrap_or_else(|| Expr::new(Kind::Val(Value::Unit), &variable.name.span));
                rest = Some(Expr::new(Kind::Block(variable, body), &span));
            }
        }
        rest.ok_or_else(|| node.unexpected())
    }

    fn term(&self, node: &Node) -> Read<Term> {
        deep(|| match node.rule() {
            Rule::sequence => self.sequence(node),
            Rule::expr => self.expr(node),
            Rule::operand => self.operand(node),
            _ => self.atom(node),
        })
    }

    fn expr(&self, node: &Node) -> Read<Term> {
        let mut parts = node.children();
        // Each operand keeps the place of its text, parentheses included.
        let (left, _) = parts.operators(
            Rule::operand,
            |operand| Ok((self.term(&operand)?, operand.span())),
            |(e1, first), operator, (e2, last)| {
                let span = first.to(&last);
                Ok((self.infix(e1, &operator, e2, &span)?, span))
            },
        )?;
        let Some(assignment) = parts.next() else { return Ok(left) };
        let right = self.term(&assignment.children().required()?)?;
        let kind = match &left.kind {
            Kind::Var(name) => Kind::LAss(Named { name: *name, span: left.span.clone() }, right),
            Kind::FAcc(object, field) => Kind::FAss(object.clone(), field.clone(), right),
            Kind::Extension(Form::AAcc, es) => Form::AAss.kind(es.iter().cloned().chain([right])),
            _ => {
                return Err(Diagnostic::error(
                    "syntax",
                    "expected a variable, a field or a cell before `:=`",
                )
                .at(&left.span)
                .help("only `V := e`, `e.F := e` and `e[i] := e` assign"));
            }
        };
        Ok(Expr::new(kind, &node.span()))
    }

    fn infix(&self, e1: Term, operator: &Node, e2: Term, span: &Span) -> Read<Term> {
        self.allow(operator)?;
        Ok(match operator.rule() {
            Rule::and => Expr::and(e1, e2, span),
            Rule::or => Expr::or(e1, e2, span),
            _ => Expr::new(Kind::BinOp(Operator::read(operator)?, e1, e2), span),
        })
    }

    fn allow(&self, operator: &Node) -> Read<()> {
        if !self.strict
            || matches!(
                operator.rule(),
                Rule::plus | Rule::named_add | Rule::equal | Rule::named_eq | Rule::cast
            )
        {
            return Ok(());
        } else if operator.rule() == Rule::java_cast {
            return self.allow_java(operator);
        }
        Err(Diagnostic::error("strict", format!("the slides have no operator `{}`", operator.text()))
            .at(&operator.span())
            .help("`--strict` allows only `+` and `=`"))
    }

    fn allow_extension(&self, node: &Node, what: &str) -> Read<()> {
        let error = || {
            Diagnostic::error("strict", format!("the slides have no {what}"))
                .at(&node.span())
                .help("`--strict` allows only what they have")
        };
        if self.strict { Err(error()) } else { Ok(()) }
    }

    /// A name, and the brackets after it.
    fn ty(&self, node: &Node) -> Read<TypeName> {
        let name = node.children().required()?;
        let base = match Type::named(name.text(), canonical) {
            Type::Number(_) if self.strict || self.own.iter().any(|own| own == name.text()) => {
                Type::Class(name.named().name)
            }
            base => base,
        };
        let ty = self.dimensions(base, node)?;
        Ok(TypeName {
            ty,
            span: if ty.element().is_some() { name.span().to(&node.span()) } else { name.span() },
        })
    }

    fn dimensions(&self, ty: Type, node: &Node) -> Read<Type> {
        let n = dimensions(node)?;
        if n > 0 { self.allow_extension(node, "arrays").map(|()| ty.dimensions(n)) } else { Ok(ty) }
    }

    fn binder(&self, parts: &mut Children) -> Read<Rc<Binder>> {
        let (name, TypeName { ty, span }) = (parts.required()?.named(), self.ty(&parts.required()?)?);
        Ok(Rc::new(Binder { name, ty: ty.of_values(), ty_span: span }))
    }

    pub fn allow_java(&self, node: &Node) -> Read<()> {
        if !self.strict {
            return Ok(());
        }
        Err(Diagnostic::error("strict", "this is written in Java's notation").at(&node.span()).help(
            "`--strict` allows only that of the slides: `field f: T`, `method m(x: T): T = e`, `x: T`, `new C`, `Cast C e`",
        ))
    }

    fn operand(&self, node: &Node) -> Read<Term> {
        let mut parts = node.children();
        let first = parts.required()?;
        let Some(operand) = parts.optional(Rule::operand) else {
            return parts
                .try_fold(self.term(&first)?, |e, selector| self.selector(e, &selector, &first.span()));
        };
        self.allow(&first)?;
        let (e, span) = (self.term(&operand)?, node.span());
        Ok(match first.rule() {
            Rule::not => Expr::not(e, &span),
            Rule::negate => Expr::negation(Expr::val(Value::Intg(Integer::ZERO)), e, &span),
            _ => {
                let written = first.children().required()?;
                let mut target = self.ty(&written)?;
                if first.rule() == Rule::java_cast
                    && target.ty.element().is_none()
                    && Numeric::named(written.text()).is_none()
                {
                    target.ty = Type::Class(java_class_name(&written.children().required()?).name);
                }
                Expr::new(Kind::Cast(target, e), &span)
            }
        })
    }

    /// `.F`, `.F{D}` or `.M(es)` after `e`, whose text starts at `start`.
    fn selector(&self, e: Term, node: &Node, start: &Span) -> Read<Term> {
        let mut parts = node.children();
        if node.rule() == Rule::index {
            self.allow_extension(node, "arrays")?;
            if matches!(e.kind, Kind::Extension(Form::NewArray(_), _))
                && e.span.range().start == start.range().start
            {
                let error = Diagnostic::error("syntax", "`new` takes only one size here").at(&node.span());
                return Err(error.help(
                    "write `new T[][n]` and fill it with rows; to read a cell, write `(new T[n])[i]`",
                ));
            }
            return Ok(Form::AAcc.of([e, self.term(&parts.required()?)?], &start.to(&node.span())));
        }
        let name = parts.required()?.named();
        let kind = if let Some(arguments) = parts.optional(Rule::arguments) {
            Kind::Call(e, name, self.arguments(&arguments)?)
        } else if let Kind::Var(class) = e.kind
            && let Some(v) = self.boundless(class.as_str(), name.name.as_str())
        {
            Kind::Val(v)
        } else {
            let owner = parts.next().and_then(|owner| owner.children().next());
            Kind::FAcc(e, FieldName { name, owner: owner.map(|class| class_name(&class).name) })
        };
        Ok(Expr::new(kind, &start.to(&node.span())))
    }

    fn arguments(&self, node: &Node) -> Read<Vec<Term>> {
        node.children().map(|e| self.term(&e)).collect()
    }

    fn atom(&self, node: &Node) -> Read<Term> {
        let mut parts = node.children();
        let kind = match node.rule() {
            Rule::integer | Rule::signed => Kind::Val(Value::Intg(Integer::read(node)?)),
            Rule::number | Rule::character => {
                self.allow_extension(node, "numbers but integers")?;
                Kind::Val(Value::Number(Number::read(&node.span())?))
            }
            Rule::boundless => {
                let v = node.text().split_once('.').and_then(|(class, field)| self.boundless(class, field));
                Kind::Val(v.ok_or_else(|| {
                    Diagnostic::error("syntax", "expected a value")
                        .at(&node.span())
                        .help("write the number itself")
                })?)
            }
            Rule::boolean | Rule::truth => Kind::Val(Value::Bool(node.text().eq_ignore_ascii_case("true"))),
            Rule::null | Rule::null_value => Kind::Val(Value::Null),
            Rule::unit | Rule::unit_value => Kind::Val(Value::Unit),
            Rule::address | Rule::addr_value => Kind::Val(Value::Addr(labelled(&parts.required()?))),
            Rule::thrown => {
                let label = parts.required()?;
                let address = Kind::Val(Value::Addr(labelled(&label)));
                Kind::Throw(match label.rule() {
                    Rule::system_exception => Expr::sugared(Sugar::SystemException, address, &node.span()),
                    _ => Expr::new(address, &node.span()),
                })
            }
            Rule::variable => Kind::Var(parts.required()?.named().name),
            Rule::new => match (parts.required()?, parts.next()) {
                (class, Some(es)) if es.children().next().is_some() || !self.strict => {
                    self.allow_java(&es)?;
                    return Ok(Expr::construction(
                        java_class_name(&class),
                        self.arguments(&es)?,
                        &node.span(),
                    ));
                }
                (class, _) => Kind::New(class_name(&class)),
            },
            Rule::string => self
                .allow_extension(node, "strings")
                .and_then(|()| Value::read_string(&node.span()))
                .map(Kind::Val)?,
            Rule::print => Form::Print
                .kind([self.allow_extension(node, "output").and_then(|()| self.term(&parts.required()?))?]),
            Rule::new_array => {
                self.allow_extension(node, "arrays")?;
                let TypeName { ty, span } = self.ty(&parts.required()?)?;
                let size = self.term(&parts.required()?.children().required()?)?;
                Form::NewArray(TypeName { ty: self.dimensions(ty, node)?, span }).kind([size])
            }
            Rule::throw => Kind::Throw(self.term(&parts.required()?)?),
            Rule::repetition => Kind::While(self.term(&parts.required()?)?, self.term(&parts.required()?)?),
            Rule::conditional => {
                let (e, e1) = (self.term(&parts.required()?)?, self.term(&parts.required()?)?);
                let Some(e2) = parts.next() else { return Ok(Expr::when(e, e1, &node.span())) };
                Kind::Cond(e, e1, self.term(&e2)?)
            }
            Rule::try_catch => {
                let e1 = self.term(&parts.required()?)?;
                let (class, name) = (class_name(&parts.required()?), parts.required()?.named());
                let variable = Rc::new(Binder { name, ty: Type::Class(class.name), ty_span: class.span });
                Kind::Try(e1, variable, self.term(&parts.required()?)?)
            }
            Rule::parenthesised | Rule::braced => match parts.next() {
                Some(sequence) => return self.term(&sequence),
                None => Kind::Val(Value::Unit),
            },
            _ => return Err(node.unexpected()),
        };
        Ok(Expr::new(kind, &node.span()))
    }
}

/// The statements of both, one after the other.
pub fn joined(mut first: Main, second: Main) -> Read<Main> {
    let is_empty = |main: &Main| main.variables.is_empty() && main.statements.is_empty();
    if (first.state.is_some() || second.state.is_some()) && !is_empty(&first) && !is_empty(&second) {
        let place = second
            .statements
            .first()
            .map(|e| &e.span)
            .or(second.variables.first().map(|variable| &variable.name.span));
        return Err(Diagnostic::error("syntax", "a configuration is the whole main expression")
            .at(place)
            .help("put the other statements inside it"));
    }
    first.variables.extend(second.variables);
    first.statements.extend(second.statements);
    first.entries.extend(second.entries);
    Ok(Main { state: first.state.or(second.state), ..first })
}

/// By its number, or by the class of the system exception that is there. A name stands for one that no heap reaches.
fn labelled(node: &Node) -> usize {
    let preallocated = SYSTEM_EXCEPTIONS
        .iter()
        .position(|class| node.rule() == Rule::system_exception && class.starts_with(node.text()));
    let by_name = || rustc_hash::FxBuildHasher.hash_one(node.text()) as usize | 1 << (usize::BITS - 1);
    preallocated.or(node.text().parse().ok()).unwrap_or_else(by_name)
}

/// A written heap may list the system exceptions at their own addresses.
fn is_preallocated(object: &WrittenObject<Term>) -> bool {
    let Some(Value::Addr(a)) = object.label.value() else { return false };
    SYSTEM_EXCEPTIONS.get(*a) == Some(&object.class.as_str()) && object.fields.is_empty()
}

/// How many pairs of brackets are among the parts of `node`.
pub fn dimensions(node: &Node) -> Read<usize> {
    let n = node
        .children()
        .filter(|part| matches!(part.rule(), Rule::dimension | Rule::java_index | Rule::java_dots))
        .count();
    let error = || {
        Diagnostic::error("nesting", format!("an array has at most {MOST_DIMENSIONS} dimensions"))
            .at(&node.span())
            .help("that limit is Java's too")
    };
    if n > MOST_DIMENSIONS { Err(error()) } else { Ok(n) }
}

fn class_name(node: &Node) -> Named {
    Named { name: canonical(node.named().name), span: node.span() }
}

/// In `new C(…)` and `(C) e`, `Boolean` can only mean the class that Java's notation calls so.
fn java_class_name(node: &Node) -> Named {
    let Named { name, span } = class_name(node);
    Named { name: unreserved_class(name), span }
}

/// A class in Java's notation gets a prime if Jinja reserves its name. So does `Boolean'`, or it would meet `Boolean`.
pub fn unreserved_class(name: Name) -> Name {
    let is_reserved =
        ["unit", "Integer", "Boolean", "Void", "NT"].contains(&name.as_str().trim_end_matches('\''));
    if is_reserved { primed(name) } else { name }
}

/// The slides spell one class in two ways.
pub fn canonical(class: Name) -> Name {
    if class.as_str() == "NullPointer" { Name::new(SYSTEM_EXCEPTIONS[0]) } else { class }
}

/// A program may repeat a predeclared class, as long as it says nothing new.
pub fn only_repeats(class: &ClassDecl) -> bool {
    is_predeclared(class.name.name)
        && class.superclass.as_ref().is_none_or(|superclass| superclass.name == *OBJECT)
        && class.fields.is_empty()
        && class.statics.is_empty()
        && class.methods.is_empty()
}
