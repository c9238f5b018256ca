//! Written terms beside those of a run.

use super::ast::Jinja;
use super::ast::{Expr, FieldName, Kind, SYSTEM_EXCEPTIONS, Status, Sugar, Term, Type, Value};
use super::extensions::numbers::Numeric;
use super::extensions::{Form, as_read};
use super::heap::Heap;
use super::link::Linked;
use super::machine::Machine;
use super::machine::literal::Configuration;
use super::notation::given::{Given, renamed};
use super::rules::Rule::*;
use super::source::Input;
use super::typing::{Checker, type_of};
use crate::calculus::{Engine, Handwriting, State, Term as _, Written};

/// `new C()` is `new C`.
fn plain(e: &Term) -> Term {
    Expr::rewritten(e, &|e| match (&e.kind, e.sugar) {
        (Kind::Call(new, _, arguments), Some(Sugar::Constructor)) if arguments.is_empty() => new.clone(),
        _ => e,
    })
}

impl Handwriting for Jinja {
    fn written(input: &Input) -> Option<Written<Term>> {
        let main = input.main.as_ref().ok()?;
        Some(Written { term: plain(&main.term()?), state: main.state.clone() })
    }

    fn parts(e: &Term) -> Vec<Term> {
        as_read(e).as_ref().unwrap_or(e).children().cloned().collect()
    }

    fn has_form_of(written: &Term, actual: &Term) -> bool {
        let [written, actual] = [written, actual].map(|e| as_read(e).unwrap_or_else(|| e.clone()));
        let is_field = |f: &FieldName, g: &FieldName| {
            f.name == g.name && f.owner.is_none_or(|owner| Some(owner) == g.owner)
        };
        match (&written.kind, &actual.kind) {
            (Kind::Val(Value::Addr(_)), Kind::Val(Value::Addr(_))) => true,
            (Kind::FAcc(_, f), Kind::FAcc(_, g)) | (Kind::FAss(_, f, _), Kind::FAss(_, g, _)) => {
                is_field(f, g)
            }
            _ => {
                let hole = Expr::val(Value::Unit);
                written.map_children(|_, _| hole.clone()).kind
                    == actual.map_children(|_, _| hole.clone()).kind
            }
        }
    }

    fn is_operator(e: &Term) -> bool {
        matches!(e.kind, Kind::BinOp(..) | Kind::Extension(Form::Join { .. } | Form::Same { .. }, _))
    }

    fn is_final(e: &Term) -> bool {
        !matches!(e.status(), Status::Reducible)
    }

    fn machine_at(program: &Linked, state: &dyn State<Self>) -> Machine {
        Machine::at(program, state)
    }

    fn holding(program: &Linked, heap: Heap) -> Option<Box<dyn State<Self>>> {
        let mut state = Configuration::new(program, Expr::val(Value::Unit));
        state.heap = heap;
        Some(Box::new(state))
    }

    fn label(e: &Term) -> Option<usize> {
        e.address().filter(|_| e.sugar != Some(Sugar::SystemException))
    }

    fn spelling(value: &Term) -> String {
        value.value().map(Value::to_string).unwrap_or_default()
    }

    fn is_default(value: &Term) -> bool {
        let mut types =
            [Type::Void, Type::Boolean, Type::NT].into_iter().chain(Numeric::ALL.map(Numeric::ty));
        types.any(|ty| value.value() == Some(&Value::default_of(ty)))
    }

    fn ignores_state(rule: &str) -> bool {
        [RedSeq, RedCondT, RedCondF, RedWhile, RedBinOp, RedDivZero, RedLAss, RedBlock, RedInitBlock, RedTry]
            .iter()
            .any(|known| known.name() == rule)
    }

    fn resume(
        program: &Linked,
        state: &dyn State<Self>,
        written: Option<&Written<Term>>,
        address: &dyn Fn(usize) -> Option<usize>,
    ) -> Option<Box<dyn Engine<Self>>> {
        let mut resumed = Configuration::new(program, state.focus(usize::MAX).term);
        let Configuration { term, heap, locals, .. } = &mut resumed;
        if let Some(Written { term: e, state: Some(own) }) = written {
            let given = Given::new(program, own).ok()?;
            (*term, *heap, *locals) = (given.term(e).ok()?, given.heap(program), given.locals());
            heap.notes.world = state.world()?.clone();
        } else {
            *heap = state.heap()?.clone();
            *locals =
                state.store().iter().filter_map(|(name, v)| Some((*name, v.value()?.clone()))).collect();
            let known = |label| {
                address(label)
                    .or((label < SYSTEM_EXCEPTIONS.len()).then_some(label))
                    .filter(|a| *a < heap.len())
            };
            written
                .into_iter()
                .try_for_each(|written| renamed(&written.term, &known).map(|e| *term = e).ok())?;
        }
        if written.is_some() {
            // Only for the `{D}` that were left out: a term with faults takes its steps all the same.
            let env = locals
                .iter()
                .filter_map(|(name, v)| Some((*name, type_of(program, Some(heap), v)?)))
                .collect();
            *term = Checker::with_addresses(program, heap).check(&env, term).0;
        }
        Some(Box::new(resumed))
    }
}
