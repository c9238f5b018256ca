//! What can be read and assigned: variables, fields, static fields and the cells of arrays.

use super::ast::{Assignment, Expression, Form};
use super::calls::{Receiver, before};
use super::errors::{self, Role};
use super::terms::{Kept, Typed, integer, seq};
use super::translator::Translator;
use crate::calculus::integer::Operator;
use crate::languages::jinja::ast::{Expr, FieldName, Kind, THIS, Term, Type};
use crate::languages::jinja::extensions::{Form::*, Member};
use crate::languages::jinja::program::Class;
use crate::languages::jinja::typing::Found;
use crate::syntax::{Name, Named, Span};

pub enum Place {
    Variable(Named),
    Field(Typed, FieldName),
    /// With the object that was written before it.
    Static(Option<Term>, Member),
    Cell(Typed, Typed),
    Length(Term),
}

impl Place {
    pub fn read(&self, span: &Span) -> Term {
        match self {
            Self::Variable(variable) => Expr::new(Kind::Var(variable.name), span),
            Self::Field(object, field) => Expr::new(Kind::FAcc(object.term.clone(), field.clone()), span),
            Self::Static(object, member) => object
                .iter()
                .cloned()
                .fold(SFAcc(member.clone()).of([], span), |read, object| seq(object, read)),
            Self::Cell(array, index) => AAcc.of([array.term.clone(), index.term.clone()], span),
            Self::Length(array) => ALength.of([array.clone()], span),
        }
    }

    fn write(&self, value: Term) -> Kind {
        match self {
            Self::Variable(variable) => Kind::LAss(variable.clone(), value),
            Self::Field(object, field) => Kind::FAss(object.term.clone(), field.clone(), value),
            Self::Static(_, member) => SFAss(member.clone()).kind([value]),
            Self::Cell(array, index) => AAss.kind([array.term.clone(), index.term.clone(), value]),
            Self::Length(array) => {
                Kind::FAss(array.clone(), FieldName { name: Name::new("length").into(), owner: None }, value)
            }
        }
    }

    /// The rule that types an assignment to it, and what an error calls it.
    fn title(&self, whole: &Span) -> (&'static str, Named) {
        match self {
            Self::Variable(name) => ("WTLAss", name.clone()),
            Self::Field(_, field) => ("WTFAss", field.name.clone()),
            Self::Static(_, member) => ("WTSFAss", member.name.clone()),
            Self::Cell(..) | Self::Length(_) => ("WTAAss", Named { name: *THIS, span: whole.clone() }),
        }
    }
}

impl<'a> Translator<'a> {
    /// Whether `name` is a variable or a field here.
    pub fn knows(&self, name: Name) -> bool {
        self.scope.contains_key(&name)
            || self.class.fields.contains_key(&name)
            || self.class.statics.contains_key(&name)
    }

    pub fn place(&mut self, e: &Expression) -> (Place, Found) {
        let name = match &*e.form {
            Form::Index(array, index) => {
                let (array, element) = self.array("WTAAcc", array);
                return (
                    Place::Cell(array, self.expect(index, Type::Integer, Role::Part("WTAAcc", "the index"))),
                    element,
                );
            }
            Form::Field(object, name) => {
                return match self.receiver("WTFAcc", object, name) {
                    (Receiver::Object(Typed { term, ty: Some(Type::Array(_)) }), _)
                        if name.name.as_str() == "length" =>
                    {
                        (Place::Length(term), Some(Type::Integer))
                    }
                    (receiver, class) => self.field(receiver, class.map(|class| &**class), name),
                };
            }
            Form::Name(name) => *name,
            _ => *THIS,
        };
        let named = Named { name, span: e.span.clone() };
        if let Some((variable, _)) = self.scope.get(&name) {
            return (Place::Variable(named), self.checker.valid(variable.ty));
        } else if self.knows(name) {
            return self.field(Receiver::Own(e.span.clone()), Some(self.class), &named);
        } else if self.class.complete && self.checker.unknown.insert(name) {
            let variables =
                self.scope.keys().chain(self.class.fields.keys()).chain(self.class.statics.keys());
            self.checker.report(errors::unknown_variable(self.program, self.class, variables, &named));
        }
        (Place::Variable(named), None)
    }

    fn field(&mut self, receiver: Receiver, class: Option<&Class>, name: &Named) -> (Place, Found) {
        let member = |class: Name| Member {
            class: Named { name: class, span: name.span.clone() },
            name: name.clone(),
        };
        let Some(class) = class else { return (Place::Variable(name.clone()), None) };
        if let Some(field) = class.statics.get(&name.name) {
            return (Place::Static(before(receiver), member(field.owner)), self.checker.valid(field.ty));
        }
        let Some(field) = self.checker.field("WTFAcc", class, name) else {
            return (Place::Variable(name.clone()), None);
        };
        let is_super = matches!(receiver, Receiver::Own(_)) && class.name != self.class.name;
        let object = self.object(receiver, &member(class.name));
        let object = if is_super { self.widened(object, Type::Class(class.name)) } else { object };
        (Place::Field(object, FieldName { name: name.clone(), owner: None }), self.checker.valid(field.ty))
    }

    /// Jinja's assignment has no value, so one that `is_used` is followed by a read of its target.
    pub fn assignment(&mut self, assignment: &Assignment, is_used: bool, span: &Span) -> Typed {
        let Assignment { target, operator, value, is_postfix } = assignment;
        let (mut place, ty) = self.place(target);
        let joins = *operator == Some(Operator::Add)
            && ty == Some(self.program.string())
            && value.span.known().is_some();
        let mut right = match operator {
            _ if joins => self.text(value),
            Some(operator) => {
                self.fits(target, ty, Some(Type::Integer), Role::Operand("WTBinOpAdd", operator.symbol()));
                self.number(*operator, value)
            }
            None => {
                let (rule, name) = place.title(&target.span);
                self.expect(value, ty, Role::Value(rule, &name)).term
            }
        };

        let (mut kept, mut first) = (Kept::default(), None);
        match &mut place {
            Place::Static(object, _) => first = object.take(),
            _ if !is_used && operator.is_none() => {}
            Place::Field(object, _) => kept.keep(self.fresh("object"), object, &[&right]),
            Place::Cell(array, index) => {
                kept.keep(self.fresh("array"), array, &[&index.term, &right]);
                kept.keep(self.fresh("index"), index, &[&right]);
            }
            Place::Variable(_) | Place::Length(_) => {}
        }
        if let Some(operator) = operator {
            let old = place.read(&target.span);
            right = if joins {
                Join.of([old, right], span)
            } else {
                Expr::new(Kind::BinOp(*operator, old, right), span)
            };
        }
        let mut whole = self.assigning(place.write(right), span);
        if is_used {
            let mut read = place.read(&target.span);
            if *is_postfix {
                // Integers never overflow, so the old value is one step back.
                let back = if *operator == Some(Operator::Add) { Operator::Sub } else { Operator::Add };
                read = Expr::new(Kind::BinOp(back, read, integer(1)), &target.span);
            }
            whole = Typed { term: seq(whole.term, read), ty };
        }
        Typed {
            term: first.into_iter().fold(kept.around(whole.term), |rest, first| seq(first, rest)),
            ..whole
        }
    }
}
