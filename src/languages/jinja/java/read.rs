//! From the parse tree to Java's abstract syntax.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::BigInt;

use super::ast::{Assignment, Catch, Expression, Form, Members, Method, Statement, Stmt, Variable};
use super::{errors, names};
use crate::calculus::integer::{Computed, Integer, Operator};
use crate::languages::jinja::ast::{Binder, ClassDecl, Type, Value};
use crate::languages::jinja::notation::read::Read;
use crate::syntax::parser::{Children, Node, Rule};
use crate::syntax::{Diagnostic, Named, Span, deep};

/// A class whose members are still in Java's notation.
pub fn read(node: &Node, may_be_stylised: bool) -> Read<ClassDecl> {
    let reader = Reader::default();
    let mut parts = node.children().peekable();
    let written = parts.next().ok_or_else(|| node.unexpected())?;
    let superclass = parts.next_if(|part| matches!(part.rule(), Rule::java_superclass | Rule::superclass));
    let superclass = superclass.and_then(|node| node.children().next()).map(|class| reader.built_on(&class));
    let (mut fields, mut constructors, mut methods) = (Vec::new(), Vec::new(), Vec::new());
    for member in parts {
        match member.rule() {
            Rule::java_variables => fields.extend(reader.variables(&member)?),
            Rule::java_method => methods.push(reader.method(&member)?),
            _ => constructors.push(reader.method(&member)?),
        }
    }
    if let Some(other) = constructors.iter().find(|method| method.name.span.text() != written.text()) {
        return Err(errors::no_result_type(&other.name.span, written.text()));
    }
    let name = Named { name: names::declared_class(written.named().name), span: written.span() };
    let is_stylised =
        constructors.is_empty() && fields.iter().all(|field| field.value.is_none()) && may_be_stylised;
    let java = Some(Rc::new(Members { fields, constructors, methods, is_stylised, ..reader.noted.take() }));
    Ok(ClassDecl { java, ..ClassDecl::new(name, superclass, node.span()) })
}

#[derive(Default)]
struct Reader {
    /// The names met so far.
    noted: RefCell<Members>,
}

impl Reader {
    fn name(&self, node: &Node) -> Named {
        let name = names::unreserved(node.named().name);
        self.noted.borrow_mut().names.insert(name);
        Named { name, span: node.span() }
    }

    fn class(&self, node: &Node) -> Named {
        let name = names::unreserved_class(node.named().name);
        self.noted.borrow_mut().mentions.extend([name, names::declared_class(node.named().name)]);
        Named { name, span: node.span() }
    }

    fn built_on(&self, node: &Node) -> Named {
        let class = self.class(node);
        self.noted.borrow_mut().builds_on.push(class.name);
        class
    }

    fn ty(&self, node: &Node) -> Type {
        match node.text() {
            "int" | "long" => Type::Integer,
            "boolean" => Type::Boolean,
            "void" => Type::Void,
            _ => Type::Class(self.class(node).name),
        }
    }

    fn binder(&self, ty: &Node, name: &Node) -> Rc<Binder> {
        Rc::new(Binder { name: self.name(name), ty: self.ty(ty), ty_span: ty.span() })
    }

    fn parameter(&self, node: &Node) -> Read<Rc<Binder>> {
        let mut parts = node.children();
        Ok(self.binder(&parts.required()?, &parts.required()?))
    }

    fn variables(&self, node: &Node) -> Read<Vec<Variable>> {
        let mut parts = node.children();
        let (modifiers, ty) = (parts.required()?, parts.required()?);
        let variable = |node: Node| {
            let mut parts = node.children();
            let binder = self.binder(&ty, &parts.required()?);
            let value = parts.next().map(|e| self.expression(&e)).transpose()?;
            Ok(Variable {
                binder,
                value,
                is_final: has(&modifiers, "final"),
                span: ty.span().to(&node.span()),
            })
        };
        parts.map(variable).collect()
    }

    fn method(&self, node: &Node) -> Read<Method> {
        let mut parts = node.children();
        let modifiers = parts.required()?;
        let written = parts.optional(Rule::java_type);
        let result = written.as_ref().map_or(Type::Void, |ty| self.ty(ty));
        let name = self.name(&parts.required()?);
        self.noted.borrow_mut().private.extend(has(&modifiers, "private").then_some(name.name));
        let mut parameters = parts.required()?.children();
        let strings = parameters.optional(Rule::java_strings).and_then(|node| node.children().next());
        let mut body = self.statement(&parts.required()?)?;
        if result != Type::Void && !body.returns() {
            yield_last(&mut body);
        }
        Ok(Method {
            parameters: parameters.map(|parameter| self.parameter(&parameter)).collect::<Read<_>>()?,
            strings: strings.map(|name| self.name(&name).name),
            result,
            result_span: written.map_or_else(|| name.span.clone(), |ty| ty.span()),
            name,
            body,

            is_static: has(&modifiers, "static"),
            span: node.span(),
        })
    }

    fn statements(&self, parent: &Node) -> Read<Vec<Statement>> {
        let mut statements = Vec::new();
        for node in parent.children() {
            if node.rule() == Rule::java_variables {
                let declare = |v: Variable| Statement { span: v.span.clone(), form: Stmt::Declare(v) };
                statements.extend(self.variables(&node)?.into_iter().map(declare));
            } else {
                statements.push(self.statement(&node)?);
            }
        }
        Ok(statements)
    }

    fn statement(&self, node: &Node) -> Read<Statement> {
        Ok(Statement { form: deep(|| self.statement_form(node))?, span: node.span() })
    }

    fn statement_form(&self, node: &Node) -> Read<Stmt> {
        let parts = &mut node.children();
        let branch = |node: Node| self.statement(&node).map(Box::new);
        Ok(match node.rule() {
            Rule::java_block | Rule::java_body | Rule::java_empty => Stmt::Block(self.statements(node)?),
            Rule::java_if => {
                Stmt::If(self.next(parts)?, branch(parts.required()?)?, parts.next().map(branch).transpose()?)
            }
            Rule::java_while => {
                Stmt::While { test: self.next(parts)?, body: branch(parts.required()?)?, update: Vec::new() }
            }
            Rule::java_do => Stmt::Do(branch(parts.required()?)?, self.next(parts)?),
            Rule::java_for => {
                let mut block = self.statements(&parts.required()?)?;
                let always = || Ok(Expression::new(Form::Literal(Value::Bool(true)), node.span()));
                let test = parts.optional(Rule::java_expr).map_or_else(always, |e| self.expression(&e))?;
                let update = self.statements(&parts.required()?)?;
                let form = Stmt::While { test, update, body: branch(parts.required()?)? };
                block.push(Statement { form, span: node.span() });
                Stmt::Block(block)
            }
            Rule::java_try => {
                Stmt::Try(branch(parts.required()?)?, parts.map(|c| self.catch(&c)).collect::<Read<_>>()?)
            }
            Rule::java_return => Stmt::Return(parts.next().map(|e| self.expression(&e)).transpose()?),
            Rule::java_break => Stmt::Break,
            Rule::java_continue => Stmt::Continue,
            Rule::java_throw => Stmt::Throw(self.next(parts)?),
            Rule::java_super => Stmt::Super(self.arguments(&parts.required()?)?),
            _ => Stmt::Evaluate(self.expression(node)?),
        })
    }

    fn catch(&self, node: &Node) -> Read<Catch> {
        let mut parts = node.children();
        Ok(Catch { binder: self.parameter(&parts.required()?)?, body: self.statement(&parts.required()?)? })
    }

    fn next(&self, parts: &mut Children) -> Read<Expression> {
        self.expression(&parts.required()?)
    }

    fn arguments(&self, node: &Node) -> Read<Vec<Expression>> {
        node.children().map(|e| self.expression(&e)).collect()
    }

    fn expression(&self, node: &Node) -> Read<Expression> {
        let mut parts = node.children();
        // Each operand keeps the place of its text, parentheses included.
        let (first, _) = parts.operators(
            Rule::java_operand,
            |operand| Ok((deep(|| self.operand(&operand))?, operand.span())),
            |(e1, first), operator, (e2, last)| {
                let form = match operator.rule() {
                    Rule::and => Form::And(e1, e2),
                    Rule::or => Form::Or(e1, e2),
                    _ => Form::Binary(Operator::read(&operator)?, e1, e2),
                };
                Ok((Expression::new(form, first.to(&last)), first.to(&last)))
            },
        )?;
        let Some(tail) = parts.next() else { return Ok(first) };
        let parts = &mut tail.children();
        let form = deep(|| match parts.optional(Rule::java_assign) {
            Some(sign) => {
                let operator = sign.children().next().map(|sign| Operator::read(&sign)).transpose()?;
                assignment(first, operator, self.next(parts)?, false)
            }
            None => Ok(Form::Choice(first, self.next(parts)?, self.next(parts)?)),
        })?;
        Ok(Expression::new(form, node.span()))
    }

    fn operand(&self, node: &Node) -> Read<Expression> {
        use Rule::{java_conversion, java_instanceof, java_step, minus, not, plus};
        let mut parts = node.children().peekable();
        let is_prefix = |part: &Node| matches!(part.rule(), java_step | java_conversion | not | minus | plus);
        let prefixes: Vec<Node> = std::iter::from_fn(|| parts.next_if(is_prefix)).collect();
        let mut e = self.atom(&parts.next().ok_or_else(|| node.unexpected())?)?;
        let start = if prefixes.is_empty() { node.span() } else { e.span.clone() };
        let up_to = |last: &Node| start.source.span(start.range().start..last.span().range().end);
        while let Some(suffix) = parts.next_if(|part| part.rule() != java_instanceof) {
            e = Expression::new(self.suffixed(e, &suffix)?, up_to(&suffix));
        }
        for prefix in prefixes.iter().rev() {
            let span = prefix.span().to(&e.span);
            e = Expression::new(self.prefixed(prefix, e)?, span);
        }
        let Some(ty) = parts.next().and_then(|test| test.children().next()) else { return Ok(e) };
        Ok(Expression::new(Form::InstanceOf(e, self.ty(&ty), ty.span()), node.span()))
    }

    fn prefixed(&self, prefix: &Node, e: Expression) -> Read<Form> {
        Ok(match prefix.rule() {
            Rule::java_step => step(e, prefix, false)?,
            Rule::not => Form::Not(e),
            Rule::plus => Form::Posit(e),
            Rule::minus => negative_literal(&e).unwrap_or(Form::Negate(e)),
            _ => {
                let ty = prefix.children().required()?;
                Form::Cast(self.ty(&ty), ty.span(), e)
            }
        })
    }

    fn suffixed(&self, e: Expression, suffix: &Node) -> Read<Form> {
        if suffix.rule() == Rule::java_step {
            return step(e, suffix, true);
        }
        let mut parts = suffix.children();
        let name = self.name(&parts.required()?);
        Ok(match parts.next() {
            Some(arguments) => Form::Call(e, name, self.arguments(&arguments)?),
            None => Form::Field(e, name),
        })
    }

    fn atom(&self, node: &Node) -> Read<Expression> {
        let mut parts = node.children();
        let form = match node.rule() {
            Rule::java_integer => Form::Literal(Value::Intg(integer(node)?)),
            Rule::boolean => Form::Literal(Value::Bool(node.text() == "true")),
            Rule::null => Form::Literal(Value::Null),
            Rule::java_this => Form::This,
            Rule::java_new => {
                let class = self.built_on(&parts.required()?);
                Form::New(class, parts.next().map(|es| self.arguments(&es)).transpose()?)
            }
            Rule::java_use => match (self.name(&parts.required()?), parts.next()) {
                (name, Some(es)) => {
                    Form::Call(Expression::new(Form::This, name.span.clone()), name, self.arguments(&es)?)
                }
                (name, None) => Form::Name(name.name),
            },
            _ => return self.expression(node),
        };
        Ok(Expression::new(form, node.span()))
    }
}

fn has(modifiers: &Node, modifier: &str) -> bool {
    modifiers.children().any(|written| written.text() == modifier)
}

fn assignment(
    target: Expression,
    operator: Option<Operator>,
    value: Expression,
    is_postfix: bool,
) -> Read<Form> {
    match *target.form {
        Form::Name(_) | Form::Field(..) => {
            Ok(Form::Assign(Assignment { target, operator, value, is_postfix }))
        }
        _ => Err(Diagnostic::error("syntax", "only a variable or a field can be assigned")
            .at(&target.span)
            .help("`=` assigns; `==` compares")),
    }
}

/// `++` or `--`.
fn step(target: Expression, sign: &Node, is_postfix: bool) -> Read<Form> {
    let operator = if sign.text() == "++" { Operator::Add } else { Operator::Sub };
    let one = Expression::new(Form::Literal(Value::Intg(Integer::Small(1))), Span::nowhere());
    assignment(target, Some(operator), one, is_postfix)
}

/// As in Jinja's own notation, `-4` is one literal.
fn negative_literal(e: &Expression) -> Option<Form> {
    let Form::Literal(Value::Intg(n)) = &*e.form else { return None };
    let Ok(Computed::Integer(negative)) = Operator::Sub.apply(&Integer::ZERO, n) else { return None };
    Some(Form::Literal(Value::Intg(negative)))
}

/// `1_000`, `10L`, `0x1F`, `0b101`, and `010`, which is eight.
fn integer(node: &Node) -> Read<Integer> {
    let text = node.text().to_lowercase().replace('_', "");
    let (text, width) = text.strip_suffix('l').map_or((&*text, 32u32), |text| (text, 64));
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x', ..] => (16, &text[2..]),
        [b'0', b'b', ..] => (2, &text[2..]),
        [b'0', _, ..] => (8, text),
        _ if node.text().bytes().all(|byte| byte.is_ascii_digit()) => return Integer::read(node),
        _ => (10, text),
    };
    let bits =
        u64::from_str_radix(digits, radix).map_err(|_| errors::malformed_integer(&node.span(), radix))?;
    // Only a decimal literal is a number. The others spell out the bits of one, sign and all.
    let is_negative = radix != 10 && bits >> (width - 1) == 1;
    Ok((BigInt::from(bits) - (BigInt::from(is_negative) << width)).into())
}

/// Makes the last statement the method's value, through blocks and branches.
fn yield_last(statement: &mut Statement) {
    deep(|| match &mut statement.form {
        Stmt::Evaluate(e) => {
            statement.form = Stmt::Yield(std::mem::replace(e, Expression::new(Form::This, Span::nowhere())));
        }
        Stmt::Block(statements) => statements.last_mut().into_iter().for_each(yield_last),
        Stmt::If(_, then, Some(otherwise)) => [then, otherwise].into_iter().for_each(|s| yield_last(s)),
        Stmt::Try(body, catches) => {
            yield_last(body);
            catches.iter_mut().for_each(|catch| yield_last(&mut catch.body));
        }
        _ => {}
    });
}
