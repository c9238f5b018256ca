//! From the parse tree to expressions.

use num_bigint::BigInt;

use super::{Expression, Form, Reader, Stmt, text_blocks};
use crate::calculus::integer::{Computed, Integer, Operator, Precedence};
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::STRING;
use crate::languages::jinja::extensions::numbers::Number;
use crate::languages::jinja::java::errors;
use crate::languages::jinja::notation::read::Read;
use crate::syntax::parser::{Children, Node, Rule};
use crate::syntax::{Span, deep};

/// An operand with the place of its text, parentheses included.
type Placed = (Expression, Span);

fn precedence(operator: &Node) -> Read<Precedence> {
    Ok(match operator.rule() {
        Rule::or => Precedence::Or,
        Rule::and => Precedence::And,
        Rule::java_instanceof => Precedence::Order,
        _ => Operator::read(operator)?.precedence(),
    })
}

fn joined((left, first): Placed, operator: &Node, (right, last): Placed) -> Read<Placed> {
    let form = match operator.rule() {
        Rule::and => Form::And { left, right },
        Rule::or => Form::Or { left, right },
        _ => Form::Binary { operator: Operator::read(operator)?, left, right },
    };
    Ok((Expression::new(form, first.to(&last)), first.to(&last)))
}

impl Reader {
    pub(super) fn next(&self, parts: &mut Children) -> Read<Expression> {
        self.expression(&parts.required()?)
    }

    pub(super) fn arguments(&self, node: &Node) -> Read<Vec<Expression>> {
        node.children().map(|e| self.expression(&e)).collect()
    }

    pub(super) fn expression(&self, node: &Node) -> Read<Expression> {
        if node.rule() == Rule::java_elements {
            let elements = deep(|| self.arguments(node))?;
            return Ok(Expression::new(Form::Elements { ty: None, elements }, node.span()));
        }
        let mut parts = node.children();
        let tail = node
            .children()
            .last()
            .filter(|last| matches!(last.rule(), Rule::java_choice | Rule::java_assignment));
        let first = self.row(&mut parts)?;
        let Some(tail) = tail else { return Ok(first) };
        let parts = &mut tail.children();
        let form = deep(|| match parts.optional(Rule::java_assign) {
            Some(sign) => Ok(Form::Assign {
                target: assignable(first)?,
                operator: sign.children().next().map(|sign| Operator::read(&sign)).transpose()?,
                value: self.next(parts)?,
            }),
            None => {
                Read::Ok(Form::Choice { test: first, then: self.next(parts)?, otherwise: self.next(parts)? })
            }
        })?;
        Ok(Expression::new(form, node.span()))
    }

    /// Operands with operators between them, by precedence and from the left.
    fn row(&self, parts: &mut Children) -> Read<Expression> {
        let operand = |node: Node| Read::Ok((deep(|| self.operand(&node))?, node.span()));
        let (mut waiting, mut last) = (Vec::<(Placed, Node, Precedence)>::new(), operand(parts.required()?)?);
        while let Some(operator) =
            parts.next().filter(|next| !matches!(next.rule(), Rule::java_choice | Rule::java_assignment))
        {
            let own = precedence(&operator)?;
            while let Some((left, earlier, _)) = waiting.pop_if(|(.., earlier)| *earlier >= own) {
                last = joined(left, &earlier, last)?;
            }
            last = if operator.rule() == Rule::java_instanceof {
                let (ty, span) = (self.ty(&operator.children().required()?)?, last.1.to(&operator.span()));
                (Expression::new(Form::InstanceOf { operand: last.0, ty }, span.clone()), span)
            } else {
                waiting.push((last, operator, own));
                operand(parts.required()?)?
            };
        }
        let whole =
            waiting.into_iter().try_rfold(last, |right, (left, operator, _)| joined(left, &operator, right));
        whole.map(|(e, _)| e)
    }

    fn operand(&self, node: &Node) -> Read<Expression> {
        use Rule::{java_complement, java_conversion, java_step, minus, not, plus};
        let mut parts = node.children().peekable();
        let is_prefix = |part: &Node| {
            matches!(part.rule(), java_step | java_conversion | java_complement | not | minus | plus)
        };
        let prefixes: Vec<Node> = std::iter::from_fn(|| parts.next_if(is_prefix)).collect();
        let mut e = self.atom(&parts.next().ok_or_else(|| node.unexpected())?)?;
        let start = if prefixes.is_empty() { node.span() } else { e.span.clone() };
        for suffix in parts {
            let span = start.source.span(start.range().start..suffix.span().range().end);
            e = Expression::new(self.suffixed(e, &suffix)?, span);
        }
        for prefix in prefixes.iter().rev() {
            let span = prefix.span().to(&e.span);
            e = Expression::new(self.prefixed(prefix, e)?, span);
        }
        Ok(e)
    }

    fn prefixed(&self, prefix: &Node, operand: Expression) -> Read<Form> {
        Ok(match prefix.rule() {
            Rule::java_step => step(operand, prefix, false)?,
            Rule::not => Form::Not(operand),
            Rule::java_complement => Form::Complement(operand),
            Rule::plus => Form::Plus(operand),
            Rule::minus => negative_literal(&operand).unwrap_or(Form::Minus(operand)),
            _ => Form::Cast { ty: self.ty(&prefix.children().required()?)?, operand },
        })
    }

    fn suffixed(&self, object: Expression, suffix: &Node) -> Read<Form> {
        let mut parts = suffix.children();
        match (suffix.rule(), &*object.form) {
            (Rule::java_step, _) => return step(object, suffix, true),
            (Rule::java_index, _) => return Ok(Form::Index { array: object, index: self.next(&mut parts)? }),
            (_, Form::Name(receiver)) => self.noted.borrow_mut().receivers.push(*receiver),
            _ => {}
        }
        let name = self.name(&parts.required()?);
        Ok(match parts.next() {
            Some(arguments) => {
                self.noted.borrow_mut().own_calls += usize::from(matches!(*object.form, Form::This));
                Form::Call { object: Some(object), name, arguments: self.arguments(&arguments)? }
            }
            None => Form::Field { object, name },
        })
    }

    fn atom(&self, node: &Node) -> Read<Expression> {
        let mut parts = node.children();
        let form = match node.rule() {
            Rule::java_integer => number(node)?,
            Rule::boolean => Form::Literal(Value::Bool(node.text() == "true")),
            Rule::null => Form::Literal(Value::Null),
            Rule::java_this => Form::This,
            Rule::java_parent => Form::Super,
            Rule::java_fraction | Rule::character => {
                Form::Literal(Value::Number(Number::read(&node.span())?))
            }
            Rule::string | Rule::java_text_block => {
                self.noted.borrow_mut().classes.push(*STRING);
                let read = if node.rule() == Rule::string { Value::read_string } else { text_blocks::read };
                Form::Literal(read(&node.span())?)
            }
            Rule::java_switch => Form::Switch(self.switch(node, Stmt::Yield)?),
            Rule::java_array => {
                let ty = self.ty(&parts.required()?)?.with_dimensions_of(node)?;
                match node.children().find(|part| part.rule() == Rule::java_elements) {
                    Some(elements) => Form::Elements { ty: Some(ty), elements: self.arguments(&elements)? },
                    None => {
                        let sizes = parts.filter_map(|part| part.children().next());
                        Form::NewArray {
                            ty,
                            sizes: sizes.map(|size| self.expression(&size)).collect::<Read<_>>()?,
                        }
                    }
                }
            }
            Rule::java_new => Form::New {
                class: self.ty(&parts.required()?)?,
                arguments: parts.next().map(|es| self.arguments(&es)).transpose()?,
            },
            Rule::java_use => match (self.name(&parts.required()?), parts.next()) {
                (name, Some(es)) => {
                    self.noted.borrow_mut().own_calls += 1;
                    Form::Call { object: None, name, arguments: self.arguments(&es)? }
                }
                (name, None) => Form::Name(name.name),
            },
            _ => return self.expression(node),
        };
        Ok(Expression::new(form, node.span()))
    }
}

fn assignable(target: Expression) -> Read<Expression> {
    match *target.form {
        Form::Name(_) | Form::Field { .. } | Form::Index { .. } => Ok(target),
        _ => Err(errors::not_assignable(&target.span)),
    }
}

fn step(target: Expression, sign: &Node, is_postfix: bool) -> Read<Form> {
    let operator = if sign.text() == "++" { Operator::Add } else { Operator::Sub };
    Ok(Form::Step { target: assignable(target)?, operator, is_postfix })
}

/// As in Jinja's own notation, `-4` is one literal. The negation of the least number overflows, and so is none.
fn negative_literal(e: &Expression) -> Option<Form> {
    let (value, is_long) = match &*e.form {
        Form::Number { value, is_long } => (value, is_long),
        Form::Literal(Value::Number(Number::Double(x))) => return Some(Form::Literal((-x).into())),
        Form::Literal(Value::Number(Number::Float(x))) => return Some(Form::Literal((-x).into())),
        _ => return None,
    };
    let least = Integer::Small(if *is_long { i64::MIN } else { i32::MIN.into() });
    let Ok(Computed::Integer(negative)) = Operator::Sub.apply(&Integer::ZERO, value) else { return None };
    (*value != least).then_some(Form::Number { value: negative, is_long: *is_long })
}

/// `1_000`, `10L`, `0x1F`, `0b101`, and `010`, which is eight.
fn number(node: &Node) -> Read<Form> {
    let text = node.text().to_lowercase().replace('_', "");
    let (text, is_long) = text.strip_suffix('l').map_or((&*text, false), |text| (text, true));
    let (radix, digits) = match text.as_bytes() {
        [b'0', b'x', ..] => (16, &text[2..]),
        [b'0', b'b', ..] => (2, &text[2..]),
        [b'0', _, ..] => (8, text),
        _ if node.text().bytes().all(|byte| byte.is_ascii_digit()) => {
            return Ok(Form::Number { value: Integer::read(node)?, is_long });
        }
        _ => (10, text),
    };
    let bits =
        u64::from_str_radix(digits, radix).map_err(|_| errors::malformed_integer(&node.span(), radix))?;
    // Only a decimal literal is a number. The others spell out the bits of one, sign and all.
    let width: u32 = if is_long { 64 } else { 32 };
    let is_negative = radix != 10 && bits >> (width - 1) == 1;
    Ok(Form::Number { value: (BigInt::from(bits) - (BigInt::from(is_negative) << width)).into(), is_long })
}
