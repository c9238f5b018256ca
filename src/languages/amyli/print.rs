//! Terms as text that reads back as the same term.

use super::ast::{Form, Term};
use crate::calculus::Term as _;
use crate::calculus::integer::Precedence;
use crate::text::{Printer, Style, Text};

pub fn print(t: &Term, out: &mut Printer) {
    out.term(t.identity(), |out| match (&t.form, t.parts()) {
        (Form::Int(n), _) => n.print(out),
        (Form::Bool(b), _) => out.styled(b.to_string(), Style::Literal),
        (Form::Var(x), _) => out.word(x),
        (Form::Call(f), arguments) => {
            out.word(f.name);
            out.arguments(arguments, 1, |out, argument| print(argument, out));
        }
        (Form::If, _) => out.group(0, |out| conditional(t, out)),
        (_, [_, _]) => infix(t, out),
        // `-4` is one constant.
        (Form::Negate, [number]) if matches!(number.form, Form::Int(_)) => {
            out.word("-");
            parenthesised(number, out);
        }
        (form, [t1]) => {
            out.word(form.symbol());
            operand(t1, Precedence::Prefix, out);
        }
        _ => out.styled("error", Style::Bad),
    });
}

/// For a sentence or a side condition.
pub fn brief(t: &Term) -> Text {
    let mut out = Printer::new(60, [], false);
    print(t, &mut out);
    out.one_line()
}

/// Lines break after the operator: a `-` that starts a line would end a function's body.
fn infix(t: &Term, out: &mut Printer) {
    let is_infix = |t: &Term| matches!(t.form, Form::And | Form::Or | Form::Prim(_));
    out.chain(
        t,
        |t| t.parts().first().filter(|t1| is_infix(t1) && precedence(&t1.form) >= precedence(&t.form)),
        |out, t| operand(&t.parts()[0], precedence(&t.form), out),
        |out, t| {
            out.word(" ");
            out.word(t.form.symbol());
            out.soft_break(true, 2);
            operand(&t.parts()[1], precedence(&t.form).tighter(), out);
        },
    );
}

/// An `else if` chain breaks before every `else` or before none.
fn conditional(t: &Term, out: &mut Printer) {
    let [b, t1, t2] = t.parts() else { return };
    out.keyword("if ");
    out.indent(3, |out| parenthesised(b, out));
    branch(t1, out);
    out.space();
    out.keyword("else");
    if t2.form == Form::If {
        out.word(" ");
        out.term(t2.identity(), |out| conditional(t2, out));
    } else {
        branch(t2, out);
    }
}

/// On this line if it fits there, else indented on the next.
fn branch(t: &Term, out: &mut Printer) {
    out.group(2, |out| {
        out.space();
        print(t, out);
    });
}

fn operand(t: &Term, needed: Precedence, out: &mut Printer) {
    if precedence(&t.form) < needed { parenthesised(t, out) } else { print(t, out) }
}

fn parenthesised(t: &Term, out: &mut Printer) {
    out.word("(");
    out.indent(1, |out| print(t, out));
    out.word(")");
}

fn precedence(form: &Form) -> Precedence {
    match form {
        Form::If => Precedence::Any,
        Form::Or => Precedence::Or,
        Form::And => Precedence::And,
        Form::Prim(operator) => operator.precedence(),
        _ => Precedence::Prefix,
    }
}
