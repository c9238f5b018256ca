//! The small and the big steps that all the new forms share.

use super::{Blocked, Contraction, Effect, Form, Redex};
use crate::languages::jinja::ast::{Expr, Status, Term, Value};
use crate::languages::jinja::big_step::{Abrupt, Evaluation, Evaluator, Halt, past};
use crate::languages::jinja::program::Method;
use crate::languages::jinja::rules::Rule;
use crate::languages::jinja::small_step::{NoStep, Reduction, Step, Update};
use crate::syntax::Span;

fn values(es: &[Term]) -> Vec<Value> {
    es.iter().filter_map(|e| e.value().cloned()).collect()
}

impl Step<'_, '_> {
    pub fn extension(&mut self, form: &Form, es: &mut [Term], span: &Span) -> Reduction {
        if let Some(i) = es.iter().position(|e| e.value().is_none()) {
            let (congruence, propagation) = form.positions()[i.min(form.positions().len() - 1)];
            return match (es[i].status(), form) {
                (Status::Thrown(_), _) => self.by(propagation, es[i].clone()),
                (_, Form::SCall(_)) => self.argument(congruence, es, i),
                _ => self.under(congruence, &mut es[i]),
            };
        }
        let contraction = self.redex().contract(form, &values(es));
        self.perform(contraction, es, span)
    }

    /// `v.M(vs)`, if the table of built-in methods has a result for it.
    pub fn external(&mut self, method: &Method, operands: &[Term], span: &Span) -> Option<Reduction> {
        let contraction =
            self.redex().external(method, &method.declaration.native.map(|_| values(operands))?)?;
        Some(self.perform(contraction, operands, span))
    }

    fn perform(&mut self, contraction: Contraction, es: &[Term], span: &Span) -> Reduction {
        let (rule, effect) = contraction.map_err(|reason| match *reason {
            Blocked::Limit(limit) => NoStep::Limit(limit.at(span)),
            Blocked::Outside(ending) => NoStep::Outside(ending),
            Blocked::Stuck { rule, premise } => NoStep::Stuck { rule, premise },
        })?;
        let contractum = match &effect {
            Effect::Raise(a) => Expr::thrown(*a),
            Effect::ThrowNew { class, .. } => Expr::throw_new(*class, span),
            Effect::Invoke(method) => method.blocks(es.to_vec()),
            _ => Expr::val(effect.value(self.program, self.heap)),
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
        let contraction =
            Redex { program: self.program, heap: self.heap, recorder: self.recorder }.contract(form, &vs);
        self.perform(e, contraction, form.rules().0, vs)
    }

    /// `v.M(vs)`, if the table of built-in methods has a result for it.
    pub fn external(&mut self, e: &Expr, method: &Method, operands: &[Value]) -> Option<Evaluation> {
        let mut redex = Redex { program: self.program, heap: self.heap, recorder: self.recorder };
        let contraction = redex.external(method, operands)?;
        Some(self.perform(e, contraction, Rule::RedBuiltInCall, Vec::new()))
    }

    fn perform(&mut self, e: &Expr, contraction: Contraction, usual: Rule, vs: Vec<Value>) -> Evaluation {
        let (rule, effect) = contraction.map_err(|reason| match *reason {
            Blocked::Stuck { rule, premise } => self.stuck(big(rule), e, premise),
            Blocked::Limit(limit) => self.by(big(usual), past(limit.at(&e.span))),
            Blocked::Outside(ending) => self.by(big(usual), Abrupt::Halt(Halt::Outside(ending).into())),
        })?;
        let v = effect.value(self.program, self.heap);
        effect.apply(self.program, self.heap);
        match &effect {
            Effect::Raise(a) => self.by(big(rule), Err(Abrupt::Throw(*a))),
            Effect::ThrowNew { class, .. } => self.premise(&Expr::throw_new(*class, &e.span), big(rule)),
            Effect::Invoke(method) => self.body(e, method, vs, big(rule)),
            _ => {
                self.heap.collect(&[]);
                self.version += usize::from(!matches!(effect, Effect::Value(_)));
                self.by(big(rule), Ok(v))
            }
        }
    }
}
