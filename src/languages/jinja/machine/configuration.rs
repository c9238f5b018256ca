//! Checking `⟨e, (h, l)⟩` as a main expression. It stands on its own, and sees nothing of the machine's state.

use std::rc::Rc;

use super::scope::{Worded, checked};
use super::{Machine, Scope};
use crate::calculus::{Checked, Recorder, WrittenState};
use crate::languages::jinja::ast::Jinja;
use crate::languages::jinja::ast::{Term, Type, Value};
use crate::languages::jinja::definite::Variables;
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::notation::given::Given;
use crate::languages::jinja::runtime_typing::RuntimeChecker;
use crate::languages::jinja::typing::{Checker, Environment};
use crate::syntax::Diagnostic;

impl Machine {
    pub(super) fn check_configuration(&self, written: Term, state: &WrittenState<Term>) -> Checked<Jinja> {
        let mut scope = Scope {
            declared: Vec::new(),
            used: Vec::new(),
            assigned: Variables::of([]),
            frame: 0,
            class: None,
            given: None,
            written: None,
        };
        let (given, e) =
            match Given::new(&self.program, state).and_then(|given| Ok((given.term(&written)?, given))) {
                Ok((e, given)) => (given, e),
                Err(fault) => return Checked { type_faults: vec![fault], ..checked(written, scope, None) },
            };
        let (program, heap) = (&self.program, &given.heap(&self.program));
        (scope.declared, scope.assigned) =
            (given.variables(program, heap, &e), Variables::of(given.locals().into_keys()));
        let env = scope.environment();
        let mut body = Worded::check(program, heap, &scope.assigned, |checker| {
            checker.is_configuration = true;
            checker.check(&env, &e)
        });
        // A term from the middle of a run has only a runtime type.
        if !body.type_faults.is_empty()
            && let Ok(ty) = self.configuration_type(heap, &env, &body.term, &mut Recorder::default())
        {
            (body.found, body.type_faults) = (Some(ty), Vec::new());
        }
        let (moved, term) = given.moved(&body.term, self.heap.len());
        let label = |label: &Term| {
            let Some(Value::Addr(raw)) = label.value() else { return None };
            Some((label.clone(), label.span.text().into(), moved.address(*raw)?))
        };
        let labels = Some(state.heap.iter().filter_map(|object| label(&object.label)).collect());
        (scope.given, scope.written) = (Some(Rc::new(moved)), Some(Rc::new((given, body.term))));
        Checked {
            type_faults: body.type_faults,
            run_faults: body.unassigned,
            labels,
            ..checked(term, scope, body.found)
        }
    }

    /// The static type if there is one, and else the runtime type.
    pub(super) fn configuration_type(
        &self,
        heap: &Heap,
        env: &Environment,
        e: &Term,
        recorder: &mut Recorder<Jinja>,
    ) -> Result<Type, Diagnostic> {
        let (program, mut checker) = (&self.program, Checker::with_addresses(&self.program, heap));
        checker.check(env, e);
        if !checker.faults.is_empty() {
            return RuntimeChecker { joins: true, program, heap, recorder }.check(env, e);
        }
        checker.recorder = std::mem::take(recorder);
        let found = checker.check(env, e).1;
        *recorder = checker.recorder;
        Ok(found.unwrap_or(Type::Nothing))
    }
}
