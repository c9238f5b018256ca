//! Arrays, after Lochbihler's JinjaThreads. They are covariant, so each store is checked when it happens.

use super::Blocked;
use super::exceptions::java_name;
use super::{Contraction, Effect, Form, Redex, stuck};
use crate::calculus::integer::Integer;
use crate::calculus::options::Premise::ArrayStore;
use crate::languages::jinja::ast::{Addr, Kind, NULL_POINTER, OUT_OF_MEMORY, Term, Type, TypeName, Value};
use crate::languages::jinja::faults::{Fault, Role};
use crate::languages::jinja::rules::Rule::{self, *};
use crate::languages::jinja::runtime_typing::{At, RuntimeChecker, Typing, conforms};
use crate::languages::jinja::stuck::Premise;
use crate::languages::jinja::typing::{Checker, Environment, Found, type_of};
use crate::syntax::Name;

pub const NEGATIVE_SIZE: &str = "NegativeArraySize";
pub const OUT_OF_BOUNDS: &str = "ArrayIndexOutOfBounds";
pub const WRONG_STORE: &str = "ArrayStore";

fn throw_new(rule: Rule, class: &str, message: String) -> Contraction {
    Ok((rule, Effect::ThrowNew { class: Name::new(class), message }))
}

fn out_of_bounds(rule: Rule, index: &Value, length: usize) -> Contraction {
    throw_new(rule, OUT_OF_BOUNDS, format!("Index {index} out of bounds for length {length}"))
}

/// `None` for a negative number. One that is too large for any array is as good as another.
fn natural(rule: Rule, v: &Value) -> Result<Option<usize>, Box<Blocked>> {
    match v {
        Value::Intg(Integer::Small(n)) => Ok((*n >= 0).then(|| usize::try_from(*n).unwrap_or(usize::MAX))),
        Value::Intg(n) => Ok((!n.is_negative()).then_some(usize::MAX)),
        _ => Err(stuck(rule, Premise::IsInteger(v.clone()))),
    }
}

impl Redex<'_, '_> {
    pub(super) fn new_array(&mut self, element: Type, size: &Value) -> Contraction {
        let Some(length) = natural(RedNewArray, size)? else {
            self.recorder.given(|| format!("{size} < 0"));
            return throw_new(RedNewArrayNegative, NEGATIVE_SIZE, size.to_string());
        };
        self.recorder.given(|| format!("0 ≤ {size}"));
        let Some(a) = self.heap.new_array_addr(length) else {
            self.recorder.given(|| "new-Addr h = None");
            return Ok((RedNewArrayFail, Effect::Raise(OUT_OF_MEMORY)));
        };
        self.recorder.given(|| format!("new-Addr h = ⌊{a}⌋"));
        self.recorder
            .given(|| format!("h′ = h({a} ↦ ({element}[], {length} × {}))", Value::default_of(element)));
        Ok((RedNewArray, Effect::Allocate { element, length }))
    }

    pub(super) fn aacc(&mut self, array: &Value, index: &Value) -> Contraction {
        let i = natural(RedAAcc, index)?;
        let Some((a, _, length)) = self.array(RedAAcc, array)? else {
            return Ok((RedAAccNull, Effect::Raise(NULL_POINTER)));
        };
        let Some(i) = self.within(i, length) else { return out_of_bounds(RedAAccBounds, index, length) };
        let v = self.heap.cell(a, i);
        self.recorder.given(|| format!("cs {i} = {v}"));
        Ok((RedAAcc, Effect::Value(v)))
    }

    pub(super) fn aass(&mut self, array: &Value, index: &Value, v: &Value) -> Contraction {
        let i = natural(RedAAss, index)?;
        let Some((a, element, length)) = self.array(RedAAss, array)? else {
            return Ok((RedAAssNull, Effect::Raise(NULL_POINTER)));
        };
        let Some(i) = self.within(i, length) else { return out_of_bounds(RedAAssBounds, index, length) };
        let fits = conforms(self.program, self.heap, v, element.of_values())
            || self.program.options.relaxed == Some(ArrayStore);
        self.recorder.given(|| format!("{}P,h ⊢ {v} :≤ {element}", if fits { "" } else { "¬ " }));
        if !fits {
            let stored = type_of(self.program, Some(self.heap), v).unwrap_or(Type::Nothing);
            return throw_new(RedAAssStore, WRONG_STORE, java_name(self.program, stored));
        }
        self.recorder.given(|| format!("h′ = h({a} ↦ ({element}[], cs({i} ↦ {v})))"));
        Ok((RedAAss, Effect::Write { array: a, index: i, value: v.clone() }))
    }

    pub(super) fn alength(&mut self, array: &Value) -> Contraction {
        Ok(match self.array(RedALength, array)? {
            Some((_, _, length)) => (RedALength, Effect::Value(Value::Intg(Integer::Small(length as i64)))),
            None => (RedALengthNull, Effect::Raise(NULL_POINTER)),
        })
    }

    /// `h a = ⌊(T[], cs)⌋`: the address, `T` and `|cs|`. `None` for `null`.
    fn array(&mut self, rule: Rule, v: &Value) -> Result<Option<(Addr, Type, usize)>, Box<Blocked>> {
        if let Value::Addr(a) = *v
            && let Some((element, length)) = self.heap.array(a)
        {
            self.recorder.given(|| format!("h {a} = ⌊({element}[], cs)⌋"));
            return Ok(Some((a, element, length)));
        }
        if *v == Value::Null { Ok(None) } else { Err(stuck(rule, Premise::IsArray(v.clone()))) }
    }

    /// `0 ≤ i < |cs|`.
    fn within(&mut self, index: Option<usize>, length: usize) -> Option<usize> {
        let index = index.filter(|index| *index < length);
        self.recorder.given(|| {
            index.map_or(format!("¬ 0 ≤ i < |cs| = {length}"), |i| format!("0 ≤ {i} < |cs| = {length}"))
        });
        index
    }
}

impl Checker<'_, '_> {
    /// WTNewArray.
    pub(super) fn new_array(&mut self, env: &Environment, element: &TypeName, size: &Term) -> (Kind, Found) {
        let (e, _) =
            self.expect(env, size, Type::Integer, || Role::Integer { rule: "WTNewArray", what: "the size" });
        (
            Form::NewArray(element.clone()).kind([e]),
            self.is_type("WTNewArray", element.ty, &element.span).map(Type::array),
        )
    }

    /// WTAAcc and WTAAss.
    pub(super) fn cell(&mut self, env: &Environment, form: &Form, es: &[Term]) -> (Kind, Found) {
        let ((_, rule), (array, found)) = (form.rules(), self.check(env, &es[0]));
        let element = self.element(rule, &es[0], found);
        let (index, _) =
            self.expect(env, &es[1], Type::Integer, || Role::Integer { rule, what: "the index" });
        let Some(value) = es.get(2) else { return (Form::AAcc.kind([array, index]), element) };
        let (e, found) = self.expect(env, value, element, || Role::Cell);
        self.fits(found, element);
        (Form::AAss.kind([array, index, e]), self.assignment_type(found))
    }

    /// The `T` of `e :: T[]`.
    pub(super) fn element(&mut self, rule: &'static str, e: &Term, found: Found) -> Found {
        found?
            .element()
            .map(Type::of_values)
            .or_else(|| self.fail(Fault::NoArray { rule, e: e.clone(), found: found? }))
    }
}

impl RuntimeChecker<'_, '_> {
    /// The `T` of `e : T[]` by the first rule. By the second, `e` can only throw.
    pub(super) fn element(
        &mut self,
        env: &Environment,
        at: &mut At,
        [rule, if_null]: [&'static str; 2],
        e: &Term,
    ) -> Typing {
        at.by(rule);
        match self.check(env, e)? {
            Type::NT | Type::Nothing => at.gives(if_null, Type::Nothing),
            found => found
                .element()
                .map(Type::of_values)
                .map_or_else(|| self.premise(at, None, || format!("{found} = T[]")), Ok),
        }
    }

    /// The type of `e₁[e₂]`. That of an array may shrink as it reduces, so nothing is asked of what is stored in it.
    pub(super) fn cell(
        &mut self,
        env: &Environment,
        at: &mut At,
        rules: [&'static str; 2],
        es: &[Term],
    ) -> Typing {
        let element = self.element(env, at, rules, &es[0])?;
        self.exactly(at, env, &es[1], Type::Integer).and(Ok(element))
    }
}
