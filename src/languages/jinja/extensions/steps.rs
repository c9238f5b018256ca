//! The small and the big steps that all the new forms share.

use super::{Effect, Form, Redex};
use crate::calculus::Ending;
use crate::languages::jinja::ast::{Expr, Status, Term, Value};
use crate::languages::jinja::big_step::{Abrupt, Evaluation, Evaluator, halt};
use crate::languages::jinja::rules::Rule;
use crate::languages::jinja::small_step::{NoStep, Reduction, Step, Update};
use crate::syntax::Span;

impl Step<'_> {
    pub fn extension(&mut self, form: &Form, es: &mut [Term], span: &Span) -> Reduction {
        if let Some(i) = es.iter().position(|e| e.value().is_none()) {
            let (congruence, propagation) = form.positions()[i.min(form.positions().len() - 1)];
            return match (es[i].status(), form) {
                (Status::Thrown(_), _) => self.by(propagation, es[i].clone()),
                (_, Form::SCall(_)) => self.argument(congruence, es, i),
                _ => self.under(congruence, &mut es[i]),
            };
        }
        let vs: Vec<Value> = es.iter().filter_map(|e| e.value().cloned()).collect();
        let mut redex = Redex::new(self.program, self.heap, self.proof.is_recording());
        let contraction = redex.contract(form, &vs);
        redex.conditions.into_iter().flatten().for_each(|condition| self.given(|| condition));
        let (rule, effect) = contraction.map_err(|reason| match *reason {
            NoStep::Limit(limit) => NoStep::Limit(limit.at(span)),
            other => other,
        })?;
        let contractum = match &effect {
            Effect::Raise(a) => Expr::thrown(*a),
            Effect::ThrowNew(class) => Expr::throw_new(*class, span),
            Effect::Invoke(method) => method.blocks(es.to_vec()),
            _ => Expr::val(effect.value(self.program, self.heap).unwrap_or(Value::Unit)),
        };
        self.update = Some(Update::Extension(effect));
        self.by(rule, contractum)
    }
}

/// A big step has the name of the small one that ends it.
fn big(rule: Rule) -> &'static str {
    rule.name().trim_start_matches("Red")
}

impl Evaluator<'_, '_> {
    pub fn extension(&mut self, e: &Expr, form: &Form, es: &[Term]) -> Evaluation {
        let mut vs = Vec::with_capacity(es.len());
        if let Form::SCall(_) = form {
            let evaluated = self.list(es, &mut vs);
            self.by("SCallParamsThrow", evaluated)?;
        } else {
            for (operand, (_, propagation)) in es.iter().zip(form.positions()) {
                vs.push(self.premise(operand, propagation.name())?);
            }
        }
        let mut redex = Redex::new(self.program, self.heap, self.recorder.is_on());
        let contraction = redex.contract(form, &vs);
        redex.conditions.into_iter().flatten().for_each(|condition| self.recorder.given(|| condition));
        let (rule, effect) = contraction.map_err(|reason| match *reason {
            NoStep::Stuck(rule, premise) => self.stuck(big(rule), e, premise),
            NoStep::Limit(limit) => self.by(big(form.rules().0), halt(Ending::Limit(limit.at(&e.span)))),
            NoStep::Final => halt(Ending::Value),
        })?;
        match &effect {
            Effect::Raise(a) => self.by(big(rule), Err(Abrupt::Throw(*a))),
            Effect::ThrowNew(class) => self.premise(&Expr::throw_new(*class, &e.span), big(rule)),
            Effect::Invoke(method) => self.body(e, method, vs, big(rule)),
            _ => {
                let v = effect.value(self.program, self.heap).unwrap_or(Value::Unit);
                effect.apply(self.program, self.heap);
                self.heap.collect(&[]);
                self.version += usize::from(!matches!(effect, Effect::Value(_)));
                self.by(big(rule), Ok(v))
            }
        }
    }
}
