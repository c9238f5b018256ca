//! Reading and assigning variables, fields, static fields and the cells of arrays.

use super::Lowerer;
use super::terms::{Kept, Typed, integer, seq};
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{Expr, FieldName, Kind, Term, Value};
use crate::languages::jinja::extensions::Form::{AAcc, AAss, ALength, SFAcc, SFAss};
use crate::languages::jinja::extensions::Member;
use crate::languages::jinja::java::check::constant;
use crate::languages::jinja::java::typed::{self, Assignment, Expression, Form};
use crate::languages::jinja::java::types::Type;
use crate::syntax::{Named, Span};

pub enum Place {
    Variable(Named),
    Field { object: Typed, field: FieldName },
    Static { before: Option<Term>, member: Member },
    Cell { array: Typed, index: Typed },
    Length { array: Term },
}

/// `term`, after the object that was written `before` a static member.
pub fn after(before: Option<Term>, term: Term) -> Term {
    before.into_iter().fold(term, |term, object| seq(object, term))
}

impl Place {
    pub fn read(&self, span: &Span) -> Term {
        match self {
            Self::Variable(variable) => Expr::new(Kind::Var(variable.name), span),
            Self::Field { object, field } => Expr::new(Kind::FAcc(object.term.clone(), field.clone()), span),
            Self::Static { before, member } => after(before.clone(), SFAcc(member.clone()).of([], span)),
            Self::Cell { array, index } => AAcc.of([array.term.clone(), index.term.clone()], span),
            Self::Length { array } => ALength.of([array.clone()], span),
        }
    }

    fn write(&self, value: Term) -> Kind {
        match self {
            Self::Variable(variable) => Kind::LAss(variable.clone(), value),
            Self::Field { object, field } => Kind::FAss(object.term.clone(), field.clone(), value),
            Self::Static { member, .. } => SFAss(member.clone()).kind([value]),
            Self::Cell { array, index } => AAss.kind([array.term.clone(), index.term.clone(), value]),
            Self::Length { .. } => value.kind.clone(),
        }
    }
}

impl Lowerer<'_> {
    /// The object before a static member, unless evaluating it could make no difference.
    pub(super) fn before(&self, object: Option<&Expression>) -> Option<Term> {
        object.map(|object| self.expression(object).term).filter(|e| !matches!(e.kind, Kind::Var(_)))
    }

    /// A constant field of `this` has its value even before its initialiser has run. Where that cannot show, it is read
    /// like any field, and the term stays close to the source.
    pub(super) fn early_constant(&self, place: &typed::Place) -> Option<Value> {
        let typed::Place::Field { object, field, .. } = place else { return None };
        let shows = matches!(*object.form, Form::This) && self.table.class(field.owner)?.is_seen_early();
        constant(self.table, field).filter(|_| shows)
    }

    pub(super) fn place(&self, place: &typed::Place) -> Place {
        let named = |name, span: &Span| Named { name, span: span.clone() };
        match place {
            typed::Place::Local { local, span } => Place::Variable(named(self.name(local), span)),
            typed::Place::Field { object, field, span } => Place::Field {
                object: self.expression(object),
                field: FieldName { name: named(field.name.name, span), owner: None },
            },
            typed::Place::Static { before, field, span } => Place::Static {
                before: self.before(before.as_ref()),
                member: Member { class: named(field.owner, span), name: named(field.name.name, span) },
            },
            typed::Place::Cell { array, index } => {
                Place::Cell { array: self.expression(array), index: self.expression(index) }
            }
            typed::Place::Length { array } => Place::Length { array: self.expression(array).term },
        }
    }

    /// To a place of type `ty`. Jinja's assignment has no value, so one that `is_used` is followed by a read of its target.
    pub(super) fn assignment(&self, assignment: &Assignment, ty: Type, is_used: bool, span: &Span) -> Typed {
        let Assignment { target, target_span, update, value, postfix } = assignment;
        let (mut place, mut right) = (self.place(target), self.expression(value).term);
        let (mut kept, mut first) = (Kept::default(), None);
        match &mut place {
            Place::Static { before, .. } => first = before.take(),
            _ if !is_used && update.is_none() => {}
            Place::Field { object, .. } => self.keep(&mut kept, "object", object, &[&right]),
            Place::Cell { array, index } => {
                self.keep(&mut kept, "array", array, &[&index.term, &right]);
                self.keep(&mut kept, "index", index, &[&right]);
            }
            Place::Variable(_) | Place::Length { .. } => {}
        }
        let mut old = place.read(target_span);
        // For an `int` or a `long`, the old value is one step back from the new one, also after an overflow.
        let back = postfix.filter(|_| matches!(ty, Type::INT | Type::LONG));
        let keeps_old = is_used && postfix.is_some() && back.is_none();
        if keeps_old {
            old = self.kept(&mut kept, "old", Typed { term: old, ty });
        }
        if let Some(update) = update {
            right = self.filled(update, vec![old.clone(), right]);
        }
        let mut whole = self.assigning(place.write(right), span);
        if is_used {
            let read = back.map_or(old.clone(), |forth| {
                let back = if forth == Operator::Add { Operator::Sub } else { Operator::Add };
                let one = self.converted(Typed { term: integer(1), ty: Type::INT }, ty, &Span::nowhere());
                Expr::new(Kind::BinOp(back, old, one), target_span)
            });
            whole = Typed { term: seq(whole.term, read), ty };
        }
        Typed { term: after(first, kept.around(whole.term)), ..whole }
    }
}
