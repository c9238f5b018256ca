//! From the parse tree to the abstract syntax.

use std::rc::Rc;

use super::Fj;
use super::ast::{ClassDecl, Form, Method, THIS, Term, Variable};
use crate::calculus::Unit;
use crate::calculus::options::Options;
use crate::languages::substitution;
use crate::syntax::parser::{self, Children, Node, Rule, Syntax};
use crate::syntax::{Diagnostic, Name, Source, Span, deep, respelt};

type Read<T> = Result<T, Diagnostic>;

pub const SYNTAX: Syntax = Syntax {
    start: Rule::fj_program,
    line_comments: &["//", "--"],
    keywords: &["class", "extends", "new", "return", "super"],
    opener: "class",
    literals: &[],
    before_class: &["new"],
    before_number: &[],
    sequels: &["extends"],
    obvious: &["class"],
    implicit_receiver: None,
    nesting: &[Rule::fj_expr],
    links: &[(Rule::fj_expr, &[Rule::fj_selector])],
    hint: super::hints::syntax,
};

pub fn read(source: &Rc<Source>, options: &Options) -> Read<Unit<Fj>> {
    parser::parse(
        &respelt(source, SYNTAX.line_comments),
        (&SYNTAX, options.limits.nesting, options.limits.height),
        |items| {
            let mut unit = Unit::<Fj> { declarations: Vec::new(), mains: Vec::new() };
            for item in items {
                if item.rule() != Rule::fj_class {
                    unit.mains.push(expr(&item)?);
                } else if let Some(error) = options.strict.then(|| loose_spelling(&item)).flatten() {
                    return Err(error);
                } else {
                    unit.declarations.push(Rc::new(class(&item)?));
                }
            }
            Ok(unit)
        },
    )
}

fn class(node: &Node) -> Read<ClassDecl> {
    let mut parts = node.children();
    let name = parts.required()?.named();
    let superclass = parts.optional(Rule::fj_superclass).and_then(|node| node.children().next());
    let mut class = ClassDecl {
        name,
        superclass: superclass.map(|node| node.named()),
        fields: Vec::new(),
        constructors: Vec::new(),
        methods: Vec::new(),
        span: node.span(),
    };
    for member in parts {
        match member.rule() {
            Rule::fj_field => class.fields.push(variable(&mut member.children())?),
            Rule::fj_method => class.methods.push(Rc::new(method(class.name.name, &member)?)),
            _ => class.constructors.push(member.span()),
        }
    }
    Ok(class)
}

fn method(owner: Name, node: &Node) -> Read<Method> {
    let mut parts = node.children();
    let Variable { name, ty: result, ty_span: result_span } = variable(&mut parts)?;
    let mut variables = vec![Variable { name: (*THIS).into(), ty: owner, ty_span: Span::nowhere() }];
    for parameter in parts.required()?.children() {
        variables.push(variable(&mut parameter.children())?);
    }
    let body = expr(&parts.required()?)?;
    Ok(Method { owner: Some(owner), name, variables, result, result_span, body, span: node.span() })
}

/// `C x`.
fn variable(parts: &mut Children) -> Read<Variable> {
    let ty = parts.required()?.named();
    Ok(Variable { name: parts.required()?.named(), ty: ty.name, ty_span: ty.span })
}

fn expr(node: &Node) -> Read<Term> {
    let mut parts = node.children();
    let first = parts.required()?;
    let term = |form, parts| substitution::Node::new(form, parts, &first.span());
    let mut e = match first.rule() {
        Rule::fj_cast => {
            let (class, operand) = (first.children().required()?.named(), parts.required()?);
            return Ok(substitution::Node::new(
                Form::Cast(class),
                vec![deep(|| expr(&operand))?],
                &node.span(),
            ));
        }
        Rule::fj_new => {
            let mut parts = first.children();
            term(Form::New(parts.required()?.named()), arguments(&parts.required()?)?)
        }
        Rule::fj_name => term(Form::Var(first.named().name), Vec::new()),
        _ => deep(|| expr(&first))?,
    };
    for selector in parts {
        let mut parts = selector.children();
        let name = parts.required()?.named();
        let (form, others) = match parts.next() {
            Some(list) => (Form::Invk(name), arguments(&list)?),
            None => (Form::Field(name), Vec::new()),
        };
        let whole = node.span();
        let span = whole.source.span(whole.range().start..selector.span().range().end);
        e = substitution::Node::new(form, [e].into_iter().chain(others).collect(), &span);
    }
    Ok(e)
}

fn arguments(list: &Node) -> Read<Vec<Term>> {
    list.children().map(|argument| deep(|| expr(&argument))).collect()
}

/// The first place where a class leaves the grammar of Figure 1, for `--strict`.
fn loose_spelling(class: &Node) -> Option<Diagnostic> {
    let error = |message: &str, node: &Node, help: &str| {
        let error = Diagnostic::error("strict", message).at(&node.span()).help(help);
        Some(error.note("`--strict` allows only `class C extends D { fields, the constructor, methods }`"))
    };
    let mut parts = class.children();
    let name = parts.next()?;
    if parts.optional(Rule::fj_superclass).is_none() {
        return error("this class does not name its superclass", &name, "add `extends Object`");
    }
    let members: Vec<Node> = parts.collect();
    let rank = |member: &Node| match member.rule() {
        Rule::fj_field => 0,
        Rule::fj_constructor => 1,
        _ => 2,
    };
    let lacks_semicolon = |member: &&Node| {
        member.rule() == Rule::fj_method && member.children().all(|part| part.rule() != Rule::fj_semicolon)
    };
    if members.iter().all(|member| member.rule() != Rule::fj_constructor) {
        let help = "write it out; at the prompt without `--strict`, `:class` shows it";
        error("this class has no constructor", &name, help)
    } else if let Some(pair) = members.windows(2).find(|pair| rank(&pair[0]) > rank(&pair[1])) {
        error("this member is out of order", &pair[1], "move it up")
    } else {
        let body = members.iter().find(lacks_semicolon)?.children().last()?;
        error("this `return` does not end with `;`", &body, "put a `;` after the expression")
    }
}
