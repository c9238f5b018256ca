//! What the checker says when a premise fails.

use super::ast::{Form, Function, Parameter, Term, Type};
use super::hints::NO_RETURN;
use super::program::{Program, signature};
use crate::calculus::integer::Precedence;
use crate::languages::classes;
use crate::syntax::{Diagnostic, Name, Named, Span, did_you_mean};

/// A part of a term, with its type.
type Part<'a> = (&'a Term, Type);

/// There are two types, so `found` says which one `role` needs.
fn mismatch(rule: &'static str, role: &str, (t, found): Part) -> Diagnostic {
    let (expected, help) = match found {
        Type::Int => (Type::Bool, "an integer is no truth value: compare it, as in `n != 0`"),
        Type::Bool => (Type::Int, "a truth value is no number: make one of it, as in `if (b) 1 else 0`"),
    };
    classes::mismatch(rule, role, expected, (&t.span, found)).help(help)
}

fn disagreement(rule: &'static str, message: String, first: Part, second: Part) -> Diagnostic {
    Diagnostic::error(rule, message)
        .at(&second.0.span)
        .label(format!("this has type {}", second.1))
        .related(&first.0.span, format!("this has type {}", first.1))
        .premise("Γ ⊢ t₁ : τ and Γ ⊢ t₂ : τ, with the same τ")
}

pub fn unknown_variable(program: &Program, parameters: &[Parameter], x: Name, span: &Span) -> Diagnostic {
    let names = parameters.iter().map(|parameter| parameter.name.name.as_str()).chain(["true", "false"]);
    let as_function =
        program.function(x).map(|f| format!("`{x}` is a function: call it, as `{}`", signature(f)));
    Diagnostic::error("T-Var", format!("there is no variable `{x}`"))
        .at(span)
        .premise(format!("({x}, τ) ∈ Γ"))
        .help("the only variables are the parameters of a function, inside its body")
        .prefer_help(did_you_mean(x.as_str(), names))
        .prefer_help((x.as_str() == "return").then(|| NO_RETURN.into()))
        .prefer_help(as_function)
}

pub fn unknown_function(program: &Program, f: &Named) -> Diagnostic {
    let name = f.name;
    Diagnostic::error("T-Call", format!("there is no function `{name}`"))
        .at(&f.span)
        .premise(format!("Γ ⊢ {name} : τ₁ × … × τₙ → τ₀"))
        .help(format!("declare it: `def {name}(x: Int): Int = …`"))
        .prefer_help(did_you_mean(name.as_str(), program.functions.keys()))
        .missing(name)
}

pub fn not_a_function(f: &Named, parameter: &Parameter) -> Diagnostic {
    Diagnostic::error(
        "T-Call",
        format!("`{}` is a parameter of type {}, not a function", f.name, parameter.ty),
    )
    .at(&f.span)
    .related(&parameter.name.span, "declared here")
    .premise(format!("Γ ⊢ {} : τ₁ × … × τₙ → τ₀", f.name))
    .help("look for a missing operator, or rename the parameter: it hides any function of its name")
}

pub fn arity(function: &Function, f: &Named, given: usize) -> Diagnostic {
    classes::arity("T-Call", format!("`{}`", f.name), (function.variables.len(), given), &f.span)
        .premise("one argument for each parameter")
        .help(format!("it is declared as `{}`", signature(function)))
}

pub fn argument(function: &Function, x: &Parameter, argument: Part) -> Diagnostic {
    mismatch("T-Call", &classes::for_parameter(x.name.name, format!("`{}`", function.name.name)), argument)
        .premise(format!("Γ ⊢ tᵢ : {}", x.ty))
}

pub fn condition(condition: Part) -> Diagnostic {
    mismatch("T-If", "for the condition", condition).premise("Γ ⊢ b : Bool")
}

pub fn branches(first: Part, second: Part) -> Diagnostic {
    let message = format!("the branches of this `if` have different types, {} and {}", first.1, second.1);
    disagreement("T-If", message, first, second)
        .help("give both branches one type, even if only one of them can run")
}

pub fn operand(t: &Term, takes: Type, gives: Type, operand: Part) -> Diagnostic {
    let symbol = t.form.symbol();
    let (which, domain) = match t.parts() {
        [_] => ("the", takes.to_string()),
        _ => ("an", format!("{takes} × {takes}")),
    };
    let orders = |t: &Term| matches!(t.form, Form::Prim(op) if op.precedence() == Precedence::Order);
    let chained =
        (orders(t) && orders(operand.0)).then(|| "comparisons do not chain: write `a < b && b < c`".into());
    mismatch("T-Prim", &format!("for {which} operand of `{symbol}`"), operand)
        .premise(format!("operands that fit {symbol} : {domain} → {gives}"))
        .prefer_help(chained)
}

pub fn incomparable(t: &Term, first: Part, second: Part) -> Diagnostic {
    let message = format!("`{}` cannot compare {} with {}", t.form.symbol(), first.1, second.1);
    disagreement("T-Prim", message, first, second).help("an integer is never equal to a truth value")
}

pub fn body(function: &Function, found: Type) -> Diagnostic {
    mismatch("program", &format!("as the result of `{}`", function.name.name), (&function.body, found))
        .related(&function.result_span, "the result type")
        .note(format!(
            "a program type checks only if each body has its result type: Γ ⊢ t : {}",
            function.result
        ))
}

pub fn error(span: &Span) -> Diagnostic {
    Diagnostic::error("T-Const", "a program cannot hold `error`, which has no type")
        .at(span)
        .help("it is only what a division by zero steps to: write `1 / 0` to fail on purpose")
}
