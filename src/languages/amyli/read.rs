//! From the parse tree to the abstract syntax.

use std::cell::Cell;
use std::rc::Rc;

use super::ast::{Form, Function, Parameter, Term, Type};
use super::{Amyli, hints};
use crate::calculus::Unit;
use crate::calculus::integer::{Computed, Integer, Operator};
use crate::calculus::options::Options;
use crate::languages::substitution;
use crate::syntax::parser::{self, Children, Node, Rule, Syntax};
use crate::syntax::{Diagnostic, Named, Origin, Source, Span, deep, respelt};

type Read<T> = Result<T, Diagnostic>;

pub const SYNTAX: Syntax = Syntax {
    start: Rule::amyli_program,
    line_comments: &["//"],
    keywords: &["def", "if", "then", "else", "true", "false"],
    opener: "def",
    literals: &["true", "false"],
    before_class: &[],
    before_number: &[],
    sequels: &["else"],
    obvious: &["else", "def", "if", "true", "false"],
    implicit_receiver: None,
    nesting: &[Rule::amyli_operand, Rule::amyli_last],
    links: &[(Rule::amyli_expr, &[Rule::amyli_operand]), (Rule::amyli_body, &[Rule::amyli_last])],
    hint: hints::syntax,
};

pub fn read(source: &Rc<Source>, options: &Options) -> Read<Unit<Amyli>> {
    let source = &respelt(source, SYNTAX.line_comments);
    let unit = parser::parse(source, (&SYNTAX, options.limits.nesting, options.limits.height), |parts| {
        let mut unit = Unit { declarations: Vec::new(), mains: Vec::new() };
        items(parts, &mut unit)?;
        Ok(Unit { mains: one_main(unit.mains)?, ..unit })
    });
    unit.map_err(|error| hints::beyond_amyli(source, &error).unwrap_or(error))
}

/// A program is a pair of an environment and one term.
pub fn one_main(mains: Vec<Term>) -> Read<Vec<Term>> {
    let [first, second, ..] = &mains[..] else { return Ok(mains) };
    Err(Diagnostic::error("syntax", "a program has only one main expression, and this is a second")
        .at(&second.span)
        .related(&first.span, "the first")
        .help("Amyli has no sequences: look for a missing operator, bracket or `def`; to go on over two lines, end the first with the operator"))
}

/// Functions and terms, in Amy's wrapper or not.
fn items(parts: Children, unit: &mut Unit<Amyli>) -> Read<()> {
    // What an `end` may name: the function just before it, or the `object` that is open.
    let (mut last, mut object): (Option<Named>, Option<(Named, bool)>) = (None, None);
    for item in parts {
        let before = last.take();
        let mut parts = item.children();
        match item.rule() {
            Rule::amyli_function => {
                let function = function(&item)?;
                last = Some(function.name.clone());
                unit.declarations.push(Rc::new(function));
            }
            Rule::amyli_object => {
                let name = parts.required()?.named();
                match parts.next() {
                    Some(inner) => items(inner.children(), unit).map(|()| last = Some(name))?,
                    None => object = Some((name, !item.text().ends_with(':'))),
                }
            }
            Rule::amyli_end => {
                let name = parts.next().map(|name| name.named());
                let ended = unit.declarations.last_mut().filter(|last| Some(&last.name) == before.as_ref());
                if let Some(function) = ended.and_then(Rc::get_mut).filter(|_| name == before) {
                    function.span = function.span.to(&item.span());
                }
                let is_right = name.is_some_and(|name| {
                    before == Some(name.clone()) || object.take_if(|(open, _)| *open == name).is_some()
                });
                // At the prompt, what it ends was taken as soon as it was complete.
                if !is_right && item.span().source.origin != Origin::Prompt {
                    return Err(stray_end(&item, before.or(object.map(|(name, _)| name))));
                }
            }
            _ => unit.mains.push(Reader { parameters: &[] }.term(&item)?),
        }
    }
    let Some((Named { name, span }, true)) = object else { return Ok(()) };
    let error = Diagnostic::error("syntax", format!("the object `{name}` is never closed")).at(&span);
    Err(error.help(format!("end it with `end {name}`")).incomplete(true))
}

fn stray_end(end: &Node, open: Option<Named>) -> Diagnostic {
    Diagnostic::error("syntax", format!("there is nothing here for `{}` to end", end.text()))
        .at(&end.span())
        .help("take it away")
        .prefer_help(open.map(|open| format!("did you mean `end {}`?", open.name)))
}

fn function(node: &Node) -> Read<Function> {
    let mut parts = node.children();
    let name = parts.required()?.named();
    let variables = parts.required()?.children().map(|p| parameter(&p)).collect::<Read<Vec<_>>>()?;
    let result = parts.required()?;
    let (result, result_span) = (written_type(&result)?, result.span());
    let body = Reader { parameters: &variables }.term(&parts.required()?)?;
    Ok(Function { owner: None, name, variables, result, result_span, body, span: node.span() })
}

fn parameter(node: &Node) -> Read<Parameter> {
    let mut parts = node.children();
    let (name, ty) = (parts.required()?.named(), parts.required()?);
    Ok(Parameter { name, ty: written_type(&ty)?, ty_span: ty.span() })
}

fn written_type(node: &Node) -> Read<Type> {
    match node.children().map(|part| part.text()).collect::<Vec<_>>()[..] {
        ["Int"] | ["Int", "32"] => Ok(Type::Int),
        ["Bool" | "Boolean"] => Ok(Type::Bool),
        _ => Err(hints::unknown_type(&node.span())),
    }
}

struct Reader<'a> {
    parameters: &'a [Parameter],
}

impl Reader<'_> {
    fn term(&self, node: &Node) -> Read<Term> {
        let mut parts = node.children();
        let form = match node.rule() {
            Rule::amyli_expr => return operators(parts, Rule::amyli_operand, |operand| self.term(operand)),
            Rule::amyli_body => return operators(parts, Rule::amyli_last, |operand| self.term(operand)),
            Rule::amyli_operand | Rule::amyli_last => return deep(|| self.operand(node)),
            Rule::amyli_group => return self.term(&parts.required()?),
            Rule::integer => Form::Int(Integer::read(node)?),
            Rule::boolean => Form::Bool(node.text() == "true"),
            Rule::amyli_call => Form::Call(parts.required()?.named()),
            Rule::amyli_name => match node.named() {
                x if node.text() == "error" && self.parameters.iter().all(|p| p.name != x) => Form::Error,
                x => Form::Var(x.name),
            },
            _ => return Err(node.unexpected()),
        };
        self.compound(form, parts, &node.span())
    }

    fn compound<'a>(&self, form: Form, parts: impl Iterator<Item = Node<'a>>, span: &Span) -> Read<Term> {
        Ok(substitution::Node::new(form, parts.map(|part| self.term(&part)).collect::<Read<_>>()?, span))
    }

    fn operand(&self, node: &Node) -> Read<Term> {
        let mut parts = node.children();
        let first = parts.required()?;
        match first.rule() {
            Rule::not => self.compound(Form::Not, parts, &node.span()),
            Rule::negate => self.compound(Form::Negate, parts, &node.span()),
            Rule::amyli_if => {
                let (b, t1) = self.condition_and_branch(&first)?;
                Ok(substitution::Node::new(
                    Form::If,
                    vec![b, t1, self.term(&parts.required()?)?],
                    &node.span(),
                ))
            }
            _ => self.term(&first),
        }
    }

    /// An `if` has the `then` form exactly when `then` follows its first expression.
    fn condition_and_branch(&self, head: &Node) -> Read<(Term, Term)> {
        let mut parts = head.children();
        let (first, then, branch) = (parts.required()?, parts.optional(Rule::amyli_then), parts.next());
        let mut rest = first.children();
        let condition = rest.required()?;
        let is_parenthesised = condition.text().starts_with('(');
        match (rest.next(), branch) {
            (next, Some(branch)) if then.is_some() || (is_parenthesised && next.is_none()) => {
                Ok((self.term(&first)?, self.term(&branch)?))
            }
            (Some(minus), None) if is_parenthesised && minus.rule() == Rule::minus => {
                let is_first = Cell::new(true);
                let operand = |operand: &Node| match is_first.replace(false) {
                    true => self.negated(&minus, operand),
                    false => self.term(operand),
                };
                Ok((self.term(&condition)?, operators(rest, Rule::amyli_operand, operand)?))
            }
            (_, branch) => Err(hints::malformed_if(&first.span(), branch.is_some())),
        }
    }

    /// `-` as a prefix, or as the sign of a constant.
    fn negated(&self, minus: &Node, operand: &Node) -> Read<Term> {
        let (t, span) = (self.term(operand)?, minus.span().to(&operand.span()));
        if span.text()[1..].starts_with(|c: char| c.is_ascii_digit())
            && let Form::Int(n) = &t.form
            && let Ok(Computed::Integer(negative)) = Operator::Sub.apply(&Integer::ZERO, n)
        {
            return Ok(substitution::Node::new(Form::Int(negative), Vec::new(), &span));
        }
        Ok(substitution::Node::new(Form::Negate, vec![t], &span))
    }
}

fn operators(mut parts: Children, each: Rule, read: impl Fn(&Node) -> Read<Term>) -> Read<Term> {
    let joined = parts.operators(
        each,
        // Each operand keeps the place of its text, parentheses included.
        |operand| read(&operand).map(|t| (t, operand.span())),
        |(t1, first), operator, (t2, last)| {
            let span = first.to(&last);
            Ok((substitution::Node::new(infix(&operator)?, vec![t1, t2], &span), span))
        },
    );
    Ok(joined?.0)
}

fn infix(operator: &Node) -> Read<Form> {
    match operator.rule() {
        Rule::and => Ok(Form::And),
        Rule::or => Ok(Form::Or),
        _ if operator.text() == "=" => Err(Diagnostic::error("syntax", "expected an operator, found `=`")
            .at(&operator.span())
            .help("`==` compares; nothing assigns, and a function is declared as `def f(x: Int): Int = …`")),
        _ => Operator::read(operator).map(Form::Prim),
    }
}
