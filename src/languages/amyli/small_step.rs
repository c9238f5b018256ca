//! `t ⇝ t′`.

use super::Amyli;
use super::ast::{Form, Term};
use super::print::brief;
use super::program::Program;
use super::rules::Rule::{self, *};
use crate::calculus::Ending;
use crate::calculus::Recorder;
use crate::calculus::integer::{Computed, Integer, Operator, Undefined, too_large};
use crate::languages::substitution::{self, Node, Reduction, free_variable, substitute};
use crate::syntax::{Name, count};
use crate::text::text;

pub fn congruence(form: &Form, index: usize) -> Option<Rule> {
    match (form, index) {
        (Form::If, 0) => Some(EIf),
        (Form::And, 0) => Some(EAnd),
        (Form::Or, 0) => Some(EOr),
        (Form::Prim(_) | Form::Not, 0) => Some(EPrimLeft),
        // In `0 - t`, the operand stands on the right.
        (Form::Prim(_) | Form::Negate, _) => Some(EPrimRight),
        (Form::Call(_), _) => Some(EArg),
        _ => None,
    }
}

/// For a term in which no congruence rule has anything left to reduce.
pub fn contract(program: &Program, t: &Term, recorder: &mut Recorder<Amyli>) -> Reduction<Amyli> {
    let first = t.parts().first().map(|first| &first.form);
    let by = |rule: Rule, part: usize| Ok((rule.name(), t.parts()[part].clone()));
    match (&t.form, first) {
        (Form::If, Some(Form::Bool(true))) => by(EIfTrue, 1),
        (Form::If, Some(Form::Bool(false))) => by(EIfFalse, 2),
        (Form::If, _) => Err(no_truth_value(EIfTrue, EIfFalse, t, "the condition")),
        (Form::And, Some(Form::Bool(true))) => by(EAndTrue, 1),
        (Form::And, Some(Form::Bool(false))) => by(EAndFalse, 0),
        (Form::And, _) => Err(no_truth_value(EAndTrue, EAndFalse, t, "the operand")),
        (Form::Or, Some(Form::Bool(true))) => by(EOrTrue, 0),
        (Form::Or, Some(Form::Bool(false))) => by(EOrFalse, 1),
        (Form::Or, _) => Err(no_truth_value(EOrTrue, EOrFalse, t, "the operand")),
        (Form::Prim(_) | Form::Not | Form::Negate, _) => primitive(t, recorder),
        (Form::Call(f), _) => call(program, t, f.name, recorder),
        (Form::Var(x), _) => Err(free_variable(t, *x)),
        (Form::Int(_) | Form::Bool(_) | Form::Error, _) => Err(Ending::Value),
    }
}

/// E-Prim and E-DivZero.
fn primitive(t: &Term, recorder: &mut Recorder<Amyli>) -> Reduction<Amyli> {
    let operands: Vec<&Form> = t.parts().iter().map(|operand| &operand.form).collect();
    let value = match (&t.form, &operands[..]) {
        (Form::Prim(operator), [Form::Int(c1), Form::Int(c2)]) => operator.apply(c1, c2),
        (Form::Prim(Operator::Eq), [Form::Bool(c1), Form::Bool(c2)]) => Ok(Computed::Truth(c1 == c2)),
        (Form::Prim(Operator::Ne), [Form::Bool(c1), Form::Bool(c2)]) => Ok(Computed::Truth(c1 != c2)),
        (Form::Negate, [Form::Int(c)]) => Operator::Sub.apply(&Integer::ZERO, c),
        (Form::Not, [Form::Bool(c)]) => Ok(Computed::Truth(!c)),
        _ => {
            let constants: Vec<String> = t.parts().iter().map(|c| format!("`{}`", brief(c))).collect();
            let cause = format!("`{}` has no value on {}", t.form.symbol(), constants.join(" and "));
            return Err(stuck(EPrim, t, "constants of the types that the operator takes", &cause));
        }
    };
    let constant = match value {
        Ok(Computed::Integer(c)) => Node::new(Form::Int(c), Vec::new(), &t.span),
        Ok(Computed::Truth(c)) => Node::new(Form::Bool(c), Vec::new(), &t.span),
        Err(Undefined::DivisionByZero) => {
            return Ok((EDivZero.name(), Node::new(Form::Error, Vec::new(), &t.span)));
        }
        Err(Undefined::TooLarge) => return Err(Ending::Limit(too_large().at(&t.span))),
    };
    recorder.given(|| text![brief(&constant), " is the value of ", brief(t)]);
    Ok((EPrim.name(), constant))
}

/// E-Call: `f(c₁, …, cₙ) ⇝ t_f[x₁ := c₁, …, xₙ := cₙ]`.
fn call(program: &Program, t: &Term, f: Name, recorder: &mut Recorder<Amyli>) -> Reduction<Amyli> {
    let Some(function) = program.function(f) else {
        return Err(stuck(
            ECall,
            t,
            &format!("e({f}) = (xs, τs, t, τ₀)"),
            &format!("there is no function `{f}`"),
        ));
    };
    let (xs, cs) = (&function.variables, t.parts());
    recorder.given(|| {
        let (names, types): (Vec<_>, Vec<_>) =
            xs.iter().map(|x| (x.name.name.as_str(), x.ty.to_string())).unzip();
        let start = format!("e({f}) = (({}), ({}), ", names.join(", "), types.join(", "));
        text![start, brief(&function.body), format!(", {})", function.result)]
    });
    if cs.len() != xs.len() {
        let cause = format!("`{f}` takes {}, not {}", count(xs.len(), "argument"), cs.len());
        return Err(stuck(ECall, t, "one constant for each parameter", &cause));
    }
    Ok((ECall.name(), substitute(&function.body, xs, cs)))
}

fn no_truth_value(on_true: Rule, on_false: Rule, t: &Term, role: &str) -> Ending {
    let cause = format!("{role} `{}` is neither `true` nor `false`", brief(&t.parts()[0]));
    stuck(on_true, t, &format!("`true` there, and {} needs `false`", on_false.name()), &cause)
}

fn stuck(rule: Rule, t: &Term, premise: &str, cause: &str) -> Ending {
    Ending::Stuck(substitution::stuck(rule.name(), t, premise, cause))
}
