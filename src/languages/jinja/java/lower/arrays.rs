//! The ways in which Java makes and walks an array, from the one way that Jinja has to make one.

use super::Lowerer;
use super::terms::{Typed, added, binary, integer, seq};
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{Expr, Kind, Term, TypeName};
use crate::languages::jinja::extensions::Form;
use crate::languages::jinja::java::types::Type;
use crate::syntax::Span;

impl Lowerer<'_> {
    /// A new array of type `ty`.
    pub(super) fn array_of(&self, ty: Type, size: Term, span: &Span) -> Term {
        Form::NewArray(TypeName {
            ty: self.table.erasure_of_cells(ty.element().unwrap_or(ty)),
            span: span.clone(),
        })
        .of([size], span)
    }

    /// `new T[m][n]`. Java evaluates and tests all sizes before it makes anything.
    pub(super) fn new_array(&self, ty: Type, sizes: Vec<Term>, span: &Span) -> Term {
        if let [size] = &sizes[..] {
            return self.array_of(ty, size.clone(), span);
        }
        let names: Vec<String> = (1..=sizes.len()).map(|level| format!("size{level}")).collect();
        let tested = |rest, size: &String| {
            let throws = Typed { term: self.array_of(ty, self.get(size), span), ty };
            seq(Expr::when(binary(Operator::Lt, self.get(size), integer(0)), throws.void().term, span), rest)
        };
        let made = names.iter().skip(1).rfold(self.rows(ty, &names, span), tested);
        names.iter().zip(sizes).rfold(made, |rest, (name, size)| self.with(name, Type::INT, size, rest))
    }

    /// An array with a new one in each cell, as deep as there are `sizes`.
    fn rows(&self, ty: Type, sizes: &[String], span: &Span) -> Term {
        let array = self.array_of(ty, self.get(&sizes[0]), span);
        let Some(row) = ty.element().filter(|_| sizes.len() > 1) else { return array };
        let filling = self.each_index(
            |index| added(Form::AAss.kind([self.get("array"), index, self.rows(row, &sizes[1..], span)])),
            |test, turn| added(Kind::While(test, turn)),
        );
        self.with("array", ty, array, seq(filling, self.get("array")))
    }

    /// A loop that `repeat` makes of a test and a turn, in which `body` gets each index of the added variable `array`.
    pub(super) fn each_index(
        &self,
        body: impl FnOnce(Term) -> Term,
        repeat: impl FnOnce(Term, Term) -> Term,
    ) -> Term {
        let test = binary(Operator::Lt, self.get("index"), added(Form::ALength.kind([self.get("array")])));
        let next = self.set("index", binary(Operator::Add, self.get("index"), integer(1)), &Span::nowhere());
        self.with(
            "index",
            Type::INT,
            integer(0),
            repeat(test, added(Kind::Seq(body(self.get("index")), next.term))),
        )
    }

    /// `{a, b}` is `{array:T[]; array := new T[2]; array[0] := a; array[1] := b; array}`.
    pub(super) fn elements(&self, ty: Type, values: Vec<Term>, span: &Span) -> Term {
        let store = |rest: Term, (index, value): (usize, Term)| {
            let span = value.span.clone();
            seq(Form::AAss.of([self.get("array"), integer(index), value], &span), rest)
        };
        let array = self.array_of(ty, integer(values.len()), span);
        self.with("array", ty, array, values.into_iter().enumerate().rfold(self.get("array"), store))
    }
}
