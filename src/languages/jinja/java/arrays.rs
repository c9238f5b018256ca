//! The ways in which Java makes and walks an array, from the one way that Jinja has to make one.

use super::ast::Expression;
use super::errors::{self, Role};
use super::terms::{Typed, added, binary, integer, seq, with};
use super::translator::Translator;
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{Expr, Kind, Term, Type, TypeName};
use crate::languages::jinja::extensions::Form;
use crate::languages::jinja::typing::Found;
use crate::syntax::Span;

impl Translator<'_> {
    /// `e`, which must be an array, and the type of its elements.
    pub fn array(&mut self, rule: &'static str, e: &Expression) -> (Typed, Found) {
        let array = self.expression(e);
        let element = array
            .ty
            .and_then(|ty| ty.element().or_else(|| self.checker.fail(errors::not_an_array(rule, e, ty))));
        (array, element)
    }

    /// A new array of type `ty`.
    pub fn array_of(&self, ty: Type, size: Term, span: &Span) -> Term {
        Form::NewArray(TypeName { ty: ty.element().unwrap_or(ty), span: span.clone() }).of([size], span)
    }

    /// `new T[m][n]`. Java evaluates and tests all sizes before it makes anything.
    pub fn new_array(&mut self, written: &TypeName, sizes: &[Expression], span: &Span) -> Typed {
        let ty = self.written("WTNewArray", written.ty, &written.span);
        let mut sizes: Vec<Term> = sizes
            .iter()
            .map(|e| self.expect(e, Type::Integer, Role::Part("WTNewArray", "the size")).term)
            .collect();
        let term = if let [_] = sizes[..] {
            self.array_of(ty, sizes.remove(0), span)
        } else {
            let names: Vec<String> = (1..=sizes.len()).map(|level| format!("size{level}")).collect();
            let tested = |rest, size: &String| {
                let throws = Typed { term: self.array_of(ty, self.get(size), span), ty: Some(ty) };
                seq(
                    Expr::when(binary(Operator::Lt, self.get(size), integer(0)), throws.void().term, span),
                    rest,
                )
            };
            let made = names.iter().skip(1).rfold(self.rows(ty, &names, span), tested);
            names
                .iter()
                .zip(sizes)
                .rfold(made, |rest, (name, size)| with(self.fresh(name), Type::Integer, size, rest))
        };
        Typed { term, ty: self.checker.valid(ty) }
    }

    /// An array with a new one in each cell, as deep as there are `sizes`.
    fn rows(&self, ty: Type, sizes: &[String], span: &Span) -> Term {
        let array = self.array_of(ty, self.get(&sizes[0]), span);
        let Some(row) = ty.element().filter(|_| sizes.len() > 1) else { return array };
        let filling = self.each_index(
            |index| added(Form::AAss.kind([self.get("array"), index, self.rows(row, &sizes[1..], span)])),
            |test, turn| added(Kind::While(test, turn)),
        );
        with(self.fresh("array"), ty, array, seq(filling, self.get("array")))
    }

    /// A loop that `repeat` makes of a test and a turn, in which `body` gets each index of the added variable `array`.
    pub fn each_index(
        &self,
        body: impl FnOnce(Term) -> Term,
        repeat: impl FnOnce(Term, Term) -> Term,
    ) -> Term {
        let test = binary(Operator::Lt, self.get("index"), added(Form::ALength.kind([self.get("array")])));
        let next = self.set("index", binary(Operator::Add, self.get("index"), integer(1)), &Span::nowhere());
        with(
            self.fresh("index"),
            Type::Integer,
            integer(0),
            repeat(test, added(Kind::Seq(body(self.get("index")), next.term))),
        )
    }

    /// `{a, b}` is `{array:T[]; array := new T[2]; array[0] := a; array[1] := b; array}`.
    pub fn elements(&mut self, written: &TypeName, es: &[Expression], span: &Span) -> Typed {
        let ty = self.resolved(written.ty);
        let element = ty.element().and_then(|element| self.checker.valid(element));
        let values: Vec<Term> =
            es.iter().map(|e| self.expect(e, element, Role::Part("WTAAss", "an element")).term).collect();
        let store = |rest: Term, (index, value): (usize, Term)| {
            let span = value.span.clone();
            seq(Form::AAss.of([self.get("array"), integer(index), value], &span), rest)
        };
        let filled = values.into_iter().enumerate().rfold(self.get("array"), store);
        Typed {
            term: with(self.fresh("array"), ty, self.array_of(ty, integer(es.len()), span), filled),
            ty: self.checker.valid(ty),
        }
    }
}
