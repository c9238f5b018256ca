//! From the parse tree to Java's abstract syntax.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::BigInt;
use rustc_hash::FxHashSet;

use super::ast::{Assignment, Catch, Expression, Form, Members, Method, Statement, Stmt, Variable};
use super::{errors, names};
use crate::calculus::integer::{Computed, Integer, Operator};
use crate::languages::jinja::ast::TypeName;
use crate::languages::jinja::ast::{Binder, ClassDecl, Type, Value};
use crate::languages::jinja::extensions::STRING;
use crate::languages::jinja::notation::read::Read;
use crate::languages::jinja::notation::read::dimensions;
use crate::syntax::Name;
use crate::syntax::parser::{Children, Node, Rule};
use crate::syntax::{Diagnostic, Named, Span, deep};

/// A class whose members are still in Java's notation.
pub fn read(node: &Node, may_be_stylised: bool) -> Read<ClassDecl> {
    let reader = Reader::default();
    let mut parts = node.children().peekable();
    let written = parts.next().ok_or_else(|| node.unexpected())?;
    let superclass = parts.next_if(|part| matches!(part.rule(), Rule::java_superclass | Rule::superclass));
    let superclass = superclass.and_then(|node| node.children().next()).map(|class| reader.built_on(&class));
    let (mut fields, mut statics, mut constructors, mut methods, mut initialisers) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for member in parts {
        match member.rule() {
            Rule::java_variables if has(&member.children().required()?, "static") => {
                statics.extend(reader.variables(&member)?)
            }
            Rule::java_initialiser => initialisers.push(reader.method(&member)?),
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
    constructors.sort_by_key(|constructor| !constructor.parameters.is_empty());
    let is_abstract = node.text()[..written.span().range().start - node.span().range().start]
        .split_whitespace()
        .any(|word| word == "abstract");
    let (mut noted, (receivers, variables)) = (reader.noted.take(), reader.receivers.take());
    noted
        .mentions
        .extend(receivers.into_iter().filter(|name| !variables.contains(name)).map(names::unreserved_class));
    let java = Some(Rc::new(Members {
        fields,
        statics,
        constructors,
        methods,
        initialisers,
        is_abstract,
        is_stylised,
        ..noted
    }));
    Ok(ClassDecl { java, ..ClassDecl::new(name, superclass, node.span()) })
}

#[derive(Default)]
struct Reader {
    /// The names met so far.
    noted: RefCell<Members>,
    /// The names before a dot, and those of the variables and fields.
    receivers: RefCell<(Vec<Name>, FxHashSet<Name>)>,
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

    /// The type that the first part of `node` names, with the brackets after that.
    fn ty(&self, node: &Node) -> Read<Type> {
        let base = node.children().required()?;
        let ty = match base.text() {
            "int" | "long" => Type::Integer,
            "boolean" => Type::Boolean,
            "void" => Type::Void,
            _ => Type::Class(self.class(&base).name),
        };
        Ok(ty.dimensions(dimensions(node)?))
    }

    /// The `declarator` may have more brackets.
    fn binder(&self, ty: &Node, name: &Node, declarator: &Node) -> Read<Rc<Binder>> {
        let name = self.name(name);
        self.receivers.borrow_mut().1.insert(name.name);
        Ok(Rc::new(Binder { name, ty: self.ty(ty)?.dimensions(dimensions(declarator)?), ty_span: ty.span() }))
    }

    fn parameter(&self, node: &Node) -> Read<Rc<Binder>> {
        let mut parts = node.children();
        let (ty, _) = (parts.required()?, parts.optional(Rule::java_dots));
        self.binder(&ty, &parts.required()?, node)
    }

    fn variables(&self, node: &Node) -> Read<Vec<Variable>> {
        let mut parts = node.children();
        let (modifiers, ty) = (parts.required()?, parts.required()?);
        let variable = |node: Node| {
            let mut parts = node.children();
            let binder = self.binder(&ty, &parts.required()?, &node)?;
            let value = parts
                .find(|part| part.rule() != Rule::dimension)
                .map(|e| self.value(&e, &TypeName { ty: binder.ty, span: ty.span() }))
                .transpose()?;
            Ok(Variable {
                binder,
                value,
                is_final: has(&modifiers, "final"),
                span: ty.span().to(&node.span()),
            })
        };
        parts.map(variable).collect()
    }

    /// Or a constructor, or an initialiser block.
    fn method(&self, node: &Node) -> Read<Method> {
        let mut parts = node.children();
        let modifiers = parts.required()?;
        let written = parts.optional(Rule::java_type);
        let result = written.as_ref().map_or(Ok(Type::Void), |ty| self.ty(ty))?;
        let name = parts
            .optional(Rule::java_name)
            .map_or_else(|| Named { name: Name::new(""), span: node.span() }, |name| self.name(&name));
        let parameters = parts.optional(Rule::java_parameters).into_iter().flat_map(|all| all.children());
        let mut parameters =
            parameters.map(|parameter| self.parameter(&parameter)).collect::<Read<Vec<_>>>()?;
        let is_main = name.name.as_str() == "main" && parameters.len() == 1;
        let strings = parameters.pop_if(|only| is_main && only.ty == Type::Class(*STRING).array());
        let (body, is_abstract) = (parts.required()?, has(&modifiers, "abstract"));
        if is_abstract != (body.rule() == Rule::java_empty) {
            return Err(errors::body_or_abstract(&name, &body.span(), is_abstract));
        }
        let mut body = self.statement(&body)?;
        if result != Type::Void && !body.returns() {
            yield_last(&mut body);
        }
        let (is_static, is_private, result_span) = (
            has(&modifiers, "static"),
            has(&modifiers, "private"),
            written.map_or_else(|| name.span.clone(), |ty| ty.span()),
        );
        Ok(Method {
            name,
            parameters,
            strings,
            result,
            result_span,
            body,
            is_static,
            is_private,
            is_abstract,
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
            Rule::java_each => {
                Stmt::Each(self.parameter(&parts.required()?)?, self.next(parts)?, branch(parts.required()?)?)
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
            Rule::java_super if parts.optional(Rule::java_this).is_some() => {
                Stmt::This(self.arguments(&parts.required()?)?)
            }
            Rule::java_super => Stmt::Super(self.arguments(&parts.required()?)?),
            _ => Stmt::Evaluate(self.expression(node)?),
        })
    }

    fn catch(&self, node: &Node) -> Read<Catch> {
        let mut parts = node.children();
        let types: Vec<Node> = std::iter::from_fn(|| parts.optional(Rule::java_type)).collect();
        let name = parts.required()?;
        let mut others = types.iter().map(|ty| self.binder(ty, &name, &name)).collect::<Read<Vec<_>>>()?;
        Ok(Catch { binder: others.remove(0), others, body: self.statement(&parts.required()?)? })
    }

    /// An expression, or the elements of an array of the type `of`.
    fn value(&self, node: &Node, of: &TypeName) -> Read<Expression> {
        if node.rule() != Rule::java_elements {
            return self.expression(node);
        }
        let element = TypeName {
            ty: of.ty.element().ok_or_else(|| errors::elements_of_no_array(&node.span(), &of.span))?,
            span: of.span.clone(),
        };
        let elements = node.children().map(|e| self.value(&e, &element)).collect::<Read<_>>()?;
        Ok(Expression::new(Form::Elements(of.clone(), elements), node.span()))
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
        Ok(Expression::new(Form::InstanceOf(e, self.ty(&ty)?, ty.span()), node.span()))
    }

    fn prefixed(&self, prefix: &Node, e: Expression) -> Read<Form> {
        Ok(match prefix.rule() {
            Rule::java_step => step(e, prefix, false)?,
            Rule::not => Form::Not(e),
            Rule::plus => Form::Posit(e),
            Rule::minus => negative_literal(&e).unwrap_or(Form::Negate(e)),
            _ => {
                let ty = prefix.children().required()?;
                Form::Cast(self.ty(&ty)?, ty.span(), e)
            }
        })
    }

    fn suffixed(&self, e: Expression, suffix: &Node) -> Read<Form> {
        if suffix.rule() == Rule::java_step {
            return step(e, suffix, true);
        }
        let mut parts = suffix.children();
        if suffix.rule() == Rule::java_index {
            return Ok(Form::Index(e, self.next(&mut parts)?));
        } else if let Form::Name(receiver) = *e.form {
            self.receivers.borrow_mut().0.push(receiver);
        }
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
            Rule::java_parent => Form::Super,
            Rule::string => {
                self.noted.borrow_mut().mentions.push(*STRING);
                Form::Literal(Value::read_string(&node.span())?)
            }
            Rule::java_array => {
                let ty = TypeName { ty: self.ty(node)?, span: parts.required()?.span() };
                match node.children().find(|part| part.rule() == Rule::java_elements) {
                    Some(elements) => {
                        return Ok(Expression::new(
                            std::mem::replace(&mut *self.value(&elements, &ty)?.form, Form::This),
                            node.span(),
                        ));
                    }
                    None => Form::NewArray(
                        ty,
                        parts
                            .filter_map(|part| part.children().next())
                            .map(|size| self.expression(&size))
                            .collect::<Read<_>>()?,
                    ),
                }
            }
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
        Form::Name(_) | Form::Field(..) | Form::Index(..) => {
            Ok(Form::Assign(Assignment { target, operator, value, is_postfix }))
        }
        _ => Err(Diagnostic::error("syntax", "only a variable, a field or a cell can be assigned")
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
