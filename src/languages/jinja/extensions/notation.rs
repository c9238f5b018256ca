//! What the new forms are read as.

use super::{Form, Member};
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{Expr, FieldName, Kind, Sugar, Term, Type, TypeName, Value};
use crate::syntax::Name;

/// The form that `e` is read as, before the checker has seen what its names mean.
pub fn as_read(e: &Expr) -> Option<Term> {
    if let (Kind::BinOp(_, zero, operand), Some(Sugar::Negation)) = (&e.kind, e.sugar) {
        let plain = Expr::val(Value::default_of(Type::Integer));
        return (*zero != plain).then(|| Expr::negation(plain, operand.clone(), &e.span));
    }
    let Kind::Extension(form, es) = &e.kind else { return None };
    let class = |member: &Member| Expr::new(Kind::Var(member.class.name), &member.class.span);
    let field = |name| FieldName { name, owner: None };
    Some(e.rebuilt(match form {
        Form::ALength => Kind::FAcc(es[0].clone(), field(Name::new("length").into())),
        Form::SFAcc(member) => Kind::FAcc(class(member), field(member.name.clone())),
        Form::SFAss(member) => Kind::FAss(class(member), field(member.name.clone()), es[0].clone()),
        Form::SCall(member) => Kind::Call(class(member), member.name.clone(), es.clone()),
        Form::Join { .. } => Kind::BinOp(Operator::Add, es[0].clone(), es[1].clone()),
        Form::Same { operator } => Kind::BinOp(*operator, es[0].clone(), es[1].clone()),
        Form::Convert(to) => Kind::Cast(TypeName { ty: to.ty(), span: e.span.clone() }, es[0].clone()),
        Form::NewArray(_) | Form::AAcc | Form::AAss | Form::Print => return None,
    }))
}
