//! Terms as text that reads back as the same term.

use std::rc::Rc;

use crate::calculus::integer::Operator;
use crate::calculus::integer::Precedence;
use crate::languages::jinja::ast::{Binder, Expr, FieldName, Kind, Sugar, Term, Type, Value};
use crate::languages::jinja::extensions::Form;
use crate::languages::jinja::program::Program;
use crate::text::{Printer, Style};

/// Where a term stands, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// Alone, or between brackets.
    Alone,
    /// After a `;`, or after a block's declaration: it shares the lines of what came before.
    Rest,
    /// The whole body of a block. Nested blocks, as a call makes them, share a line.
    Body,
    /// Where anything but a sequence may stand.
    Expr,
    /// The same, but an `else` follows, which an `if` without one would take.
    BeforeElse,
    Operand(Precedence),
    /// Before a `[`, which a `new` would take.
    Indexed,
}

pub fn print(program: &Program, e: &Term, out: &mut Printer) {
    Notation { program }.term(e, Position::Alone, out);
}

struct Notation<'a> {
    program: &'a Program,
}

impl Notation<'_> {
    fn term(&self, e: &Term, position: Position, out: &mut Printer) {
        if !needs_parentheses(e, position) {
            return out.term(Rc::as_ptr(e) as usize, |out| self.form(e, position, out));
        }
        out.word("(");
        out.indent(1, |out| self.term(e, Position::Alone, out));
        out.word(")");
    }

    fn form(&self, e: &Expr, position: Position, out: &mut Printer) {
        use Position::{Alone, BeforeElse, Operand};
        // What ends this form is followed by whatever follows the form.
        let last = if position == BeforeElse { BeforeElse } else { Position::Expr };
        match (&e.kind, e.sugar) {
            (Kind::Val(v), _) => v.print(out),
            (Kind::Var(name), _) => out.word(name),
            (Kind::New(class), _) => {
                out.keyword("new ");
                out.styled(class.name, Style::Type);
            }
            (Kind::Cast(target, e), _) => self.cast(target.ty, e, out),
            (Kind::BinOp(_, _, e), Some(Sugar::Negation)) if starts_with_number(e) => {
                out.word("-(");
                self.term(e, Alone, out);
                out.word(")");
            }
            (Kind::BinOp(_, _, e), Some(Sugar::Negation)) => self.prefix("-", e, out),
            (Kind::Cond(e, ..), Some(Sugar::Not)) => self.prefix("!", e, out),
            (Kind::Cond(..), Some(Sugar::And | Sugar::Or))
            | (Kind::BinOp(..) | Kind::Extension(Form::Join { .. } | Form::Same { .. }, _), _) => {
                self.infix(e, out)
            }
            (Kind::Extension(form, es), _) => self.extension(form, es, last, out),
            (Kind::LAss(variable, e), _) => {
                out.word(variable.name);
                self.assigned(e, last, out);
            }
            (Kind::FAcc(e, field), _) => self.field(e, field, out),
            (Kind::FAss(e1, field, e2), _) => {
                self.field(e1, field, out);
                self.assigned(e2, last, out);
            }
            (Kind::Call(e, method, es), _) => {
                self.term(e, Operand(Precedence::Postfix), out);
                out.word(".");
                out.word(method.name);
                out.arguments(es, 1, |out, e| self.term(e, Position::Expr, out));
            }
            (Kind::Block(variable, body), _)
                if out.hides_added && variable.is_added() && !out.is_at_redex() =>
            {
                self.term(body.assigned(variable.name.name).map_or(body, |(_, rest)| rest), position, out)
            }
            (Kind::Block(variable, body), _) if position == Position::Body => self.block(variable, body, out),
            (Kind::Block(variable, body), _) => out.group(2, |out| self.block(variable, body, out)),
            (Kind::Seq(e1, e2), _) if matches!(position, Position::Rest | Position::Body) => {
                self.seq(e1, e2, out)
            }
            (Kind::Seq(e1, e2), _) => out.group(0, |out| self.seq(e1, e2, out)),
            (Kind::Cond(e, e1, _), Some(Sugar::IfWithoutElse)) => {
                out.group(0, |out| self.guarded("if", e, e1, last, out))
            }
            (Kind::Cond(e, e1, e2), _) => out.group(0, |out| {
                self.guarded("if", e, e1, BeforeElse, out);
                out.space();
                out.keyword("else");
                self.hanging(e2, last, out);
            }),
            (Kind::While(b, c), _) => out.group(0, |out| self.guarded("while", b, c, last, out)),
            (Kind::Throw(e), _) => {
                out.keyword("throw ");
                self.term(e, last, out);
            }
            (Kind::Try(e1, variable, e2), _) => out.group(0, |out| {
                out.keyword("try");
                self.hanging(e1, Position::Expr, out);
                out.space();
                out.keyword("catch");
                out.word(" (");
                ty(variable.ty, out);
                out.word(format!(" {})", variable.name.name));
                self.hanging(e2, last, out);
            }),
        }
    }

    fn extension(&self, form: &Form, es: &[Term], last: Position, out: &mut Printer) {
        let index = |e: &Term, out: &mut Printer| {
            out.word("[");
            self.term(e, Position::Expr, out);
            out.word("]");
        };
        let arguments = |out: &mut Printer| out.arguments(es, 1, |out, e| self.term(e, Position::Expr, out));
        if let Some(member) = form.member() {
            out.styled(member.class.name, Style::Type);
            out.word(format!(".{}", member.name.name));
        }
        match form {
            Form::NewArray(element) => {
                out.keyword("new ");
                ty(element.ty, out);
                index(&es[0], out);
            }
            Form::AAcc | Form::AAss => {
                self.term(&es[0], Position::Indexed, out);
                index(&es[1], out);
                es.get(2).into_iter().for_each(|value| self.assigned(value, last, out));
            }
            Form::ALength => {
                self.term(&es[0], Position::Operand(Precedence::Postfix), out);
                out.word(".length");
            }
            Form::SFAss(_) => self.assigned(&es[0], last, out),
            Form::SCall(_) => arguments(out),
            Form::Print => {
                out.keyword("print");
                arguments(out);
            }
            Form::Convert(to) => self.cast(to.ty(), &es[0], out),
            Form::SFAcc(_) | Form::Join { .. } | Form::Same { .. } => {}
        }
    }

    fn cast(&self, target: Type, e: &Term, out: &mut Printer) {
        out.keyword("Cast ");
        ty(target, out);
        self.prefix(" ", e, out);
    }

    fn prefix(&self, symbol: &str, e: &Term, out: &mut Printer) {
        out.word(symbol);
        self.term(e, Position::Operand(Precedence::Prefix), out);
    }

    /// Lines break after the operator: a `-` that starts a line after `}` would start a statement.
    fn infix(&self, e: &Expr, out: &mut Printer) {
        let Some(outermost) = Infix::of(e) else { return };
        out.chain(
            outermost,
            |outer| {
                Infix::of(outer.e1)
                    .filter(|_| !needs_parentheses(outer.e1, Position::Operand(outer.precedence)))
            },
            |out, infix| self.term(infix.e1, Position::Operand(infix.precedence), out),
            |out, infix| {
                out.word(" ");
                out.word(infix.symbol);
                out.soft_break(true, 2);
                self.term(infix.e2, Position::Operand(infix.precedence.tighter()), out);
            },
        );
    }

    fn assigned(&self, e: &Term, position: Position, out: &mut Printer) {
        out.word(" :=");
        if matches!(e.kind, Kind::Cond(..) | Kind::Try(..) | Kind::Seq(..)) {
            return self.hanging(e, position, out);
        }
        out.soft_break(true, 2);
        self.term(e, position, out);
    }

    fn field(&self, e: &Term, field: &FieldName, out: &mut Printer) {
        self.term(e, Position::Operand(Precedence::Postfix), out);
        out.word(".");
        out.word(field.name.name);
        if let Some(owner) = field.owner.filter(|_| out.explicit || self.program.is_hidden(field.name.name)) {
            out.styled(format!("{{{owner}}}"), Style::Type);
        }
    }

    fn seq(&self, e1: &Term, e2: &Term, out: &mut Printer) {
        self.term(e1, Position::Expr, out);
        out.word(";");
        out.space();
        self.term(e2, Position::Rest, out);
    }

    /// The initialised form keeps its `V := v` on the line of its declaration.
    fn block(&self, variable: &Binder, body: &Term, out: &mut Printer) {
        let name = variable.name.name;
        out.word(format!("{{{name}:"));
        ty(variable.ty, out);
        out.word(";");
        let mut rest = body;
        if let Some((v, after)) = body.assigned(name) {
            out.word(format!(" {name} := "));
            v.print(out);
            out.word(";");
            rest = after;
        }
        if matches!(rest.kind, Kind::Block(..)) {
            out.soft_break(true, 0);
        } else {
            out.space();
        }
        self.term(rest, Position::Body, out);
        out.word("}");
    }

    /// `keyword (condition) body`.
    fn guarded(&self, keyword: &str, condition: &Term, body: &Term, position: Position, out: &mut Printer) {
        out.keyword(keyword);
        out.word(" (");
        out.indent(4, |out| self.term(condition, Position::Alone, out));
        out.word(")");
        self.hanging(body, position, out);
    }

    /// On this line if it fits there, else indented on the next.
    fn hanging(&self, e: &Term, position: Position, out: &mut Printer) {
        out.group(2, |out| {
            out.space();
            self.term(e, position, out);
        });
    }
}

/// A term that is written `e1 symbol e2`.
struct Infix<'a> {
    e1: &'a Term,
    symbol: &'static str,
    precedence: Precedence,
    e2: &'a Term,
}

impl<'a> Infix<'a> {
    fn of(e: &'a Expr) -> Option<Self> {
        let (e1, symbol, e2) = match (&e.kind, e.sugar) {
            (Kind::Cond(e1, e2, _), Some(Sugar::And)) => (e1, "&&", e2),
            (Kind::Cond(e1, _, e2), Some(Sugar::Or)) => (e1, "||", e2),
            (Kind::Extension(Form::Join { .. }, es), _) => (&es[0], "+", &es[1]),
            (Kind::Extension(Form::Same { operator }, es), _) => (&es[0], operator.symbol(), &es[1]),
            (Kind::BinOp(operator, e1, e2), sugar) if sugar != Some(Sugar::Negation) => {
                (e1, operator.symbol(), e2)
            }
            _ => return None,
        };
        Some(Self { e1, symbol, precedence: precedence(e), e2 })
    }
}

fn ty(ty: Type, out: &mut Printer) {
    out.styled(ty.to_string(), Style::Type);
}

fn precedence(e: &Expr) -> Precedence {
    match (&e.kind, e.sugar) {
        (_, Some(Sugar::Or)) => Precedence::Or,
        (_, Some(Sugar::And)) => Precedence::And,
        (_, Some(Sugar::Not | Sugar::Negation))
        | (Kind::Cast(..) | Kind::Extension(Form::Convert(_), _), _) => Precedence::Prefix,
        (Kind::BinOp(operator, ..) | Kind::Extension(Form::Same { operator }, _), _) => operator.precedence(),
        (Kind::Extension(Form::Join { .. }, _), _) => Operator::Add.precedence(),
        (Kind::Extension(Form::AAss | Form::SFAss(_), _), _) => Precedence::Any,
        (Kind::Extension(..), _) => Precedence::Postfix,
        (
            Kind::New(_) | Kind::Val(_) | Kind::Var(_) | Kind::FAcc(..) | Kind::Call(..) | Kind::Block(..),
            _,
        ) => Precedence::Postfix,
        _ => Precedence::Any,
    }
}

fn needs_parentheses(e: &Expr, position: Position) -> bool {
    let is_sequence = matches!(e.kind, Kind::Seq(..));
    match position {
        Position::Alone | Position::Rest | Position::Body => false,
        Position::Expr => is_sequence,
        Position::BeforeElse => is_sequence || e.sugar == Some(Sugar::IfWithoutElse),
        Position::Operand(needed) => precedence(e) < needed,
        Position::Indexed => {
            precedence(e) < Precedence::Postfix
                || matches!(e.kind, Kind::New(_) | Kind::Extension(Form::NewArray(_), _))
        }
    }
}

/// `-` before a number would read as part of it.
fn starts_with_number(mut e: &Expr) -> bool {
    while let Kind::FAcc(receiver, _) | Kind::Call(receiver, ..) = &e.kind {
        e = receiver;
    }
    matches!(e.kind, Kind::Val(Value::Intg(_) | Value::Number(_)))
}
