//! Terms as text that reads back as the same term.

use super::ast::{Form, Term};
use crate::calculus::Term as _;
use crate::text::{Printer, Style};

pub fn print(e: &Term, out: &mut Printer) {
    out.term(e.identity(), |out| match &e.form {
        Form::Var(x) => out.word(x),
        Form::Field(f) => {
            receiver(&e.parts()[0], out);
            out.word(".");
            out.word(f.name);
        }
        Form::Invk(m) => {
            receiver(&e.parts()[0], out);
            out.soft_break(false, 2);
            out.word(".");
            out.word(m.name);
            arguments(&e.parts()[1..], out);
        }
        Form::New(class) => {
            out.keyword("new ");
            out.styled(class.name, Style::Type);
            arguments(e.parts(), out);
        }
        Form::Cast(class) => {
            out.word("(");
            out.styled(class.name, Style::Type);
            out.word(")");
            print(&e.parts()[0], out);
        }
    });
}

/// A line that breaks inside them is indented further than one that breaks outside.
fn arguments(es: &[Term], out: &mut Printer) {
    let least = if es.iter().all(|e| e.is_value()) { "new C()".len() } else { 1 };
    out.arguments(es, least, |out, e| out.indent(2, |out| print(e, out)));
}

/// A cast needs parentheses here: it binds less tightly than the dot.
fn receiver(e0: &Term, out: &mut Printer) {
    if let Form::Cast(_) = e0.form {
        out.word("(");
        print(e0, out);
        out.word(")");
    } else {
        print(e0, out);
    }
}
