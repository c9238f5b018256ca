//! From the premise that fails to its words.

use rustc_hash::FxHashSet;

use super::{class_errors, hints, type_errors as words};
use crate::calculus::options::{Assign, Options, Throw};
use crate::calculus::{Explain, Language, Recorder};
use crate::languages::classes::declared_twice;
use crate::languages::jinja::ast::Jinja;
use crate::languages::jinja::faults::{Fault, Role};
use crate::languages::jinja::program::{Class, Program};
use crate::languages::jinja::wellformed::class_faults;
use crate::syntax::Diagnostic;

impl Explain<Jinja> for Fault {
    fn explain(&self, program: &<Jinja as Language>::Program) -> Diagnostic {
        worded(program, self)
    }
}

pub fn worded(program: &Program, fault: &Fault) -> Diagnostic {
    let error = match fault {
        Fault::Address { span, heap_size } => words::address(span, *heap_size),
        Fault::TooLarge(span) => words::too_large(span),
        Fault::NoClass { rule, class, span } => words::unknown_class(rule, program, *class, span),
        Fault::StringsAreValues { rule, class } => words::strings_are_values(rule, class),
        Fault::Mismatch { role, e, found, expected } => match role {
            Role::Operand { whole, operator } => words::operand(whole, *operator, e, *found),
            Role::Condition { whole } => words::condition(whole, e, *found),
            Role::Value { rule, target } => words::assignment(rule, target, *expected, e, *found),
            Role::Cell => words::cell(*expected, e, *found),
            Role::Integer { rule, what } => words::integer(rule, what, e, *found),
            Role::Argument { method, index } => words::argument(method, *index, e, *found),
            Role::Body(method) => words::body(method, *found),
        },
        Fault::Cast { operand, from, to } => words::cast(operand, *from, *to),
        Fault::Incomparable { e, left, right } => {
            words::incomparable(e, (&left.0, left.1), (&right.0, right.1))
        }
        Fault::Branches { e, first, second } => {
            words::branches(program, e, (&first.0, first.1), (&second.0, second.1))
        }
        Fault::Handler { body, handler } => words::handler((&body.0, body.1), (&handler.0, handler.1)),
        Fault::NoObject { rule, e, found, member } => words::not_an_object(rule, e, *found, member),
        Fault::NoException { e, found } => words::throws(e, *found),
        Fault::NoArray { rule, e, found } => words::not_an_array(rule, e, *found),
        Fault::NoVariable { rule, env, this, variable, may_be_a_class } => {
            let error = words::unknown_variable(rule, program, env, this.as_ref(), variable);
            if *may_be_a_class { error.missing(variable.name) } else { error }
        }
        Fault::AssignsThis(variable) => words::assigns_this(variable),
        Fault::AssignsAConstant(field) => words::assigns_a_constant(field),
        Fault::NoField { rule, class, field } => words::no_field(rule, program, class, field),
        Fault::WrongOwner { rule, class, field, written } => {
            words::wrong_owner(rule, class, field, &written.name, written.owner.unwrap_or(field.owner))
        }
        Fault::NoStaticField { rule, member } => words::no_static_field(rule, program, member),
        Fault::NoMethod { class, method } => words::no_method(program, class, method),
        Fault::NotStatic { rule, member } => words::not_static(rule, member),
        Fault::IsStatic { owner, method } => words::is_static("WTCall", *owner, method),
        Fault::Arity { method, call, given } => words::arity(method, call, *given),
        Fault::ConstructorArity { class, call, given } => words::constructor_arity(class, call, *given),
        Fault::Unassigned(read) => words::unassigned(read),
        Fault::Repeated { rule, what: "method", again, first } => {
            declared_twice(rule, "method", again, first).note("Jinja has no overloading")
        }
        Fault::Repeated { rule, what, again, first } => declared_twice(rule, what, again, first),
        Fault::ParameterIsThis(span) => class_errors::parameter_is_this(span),
        Fault::Overriding { method, inherited, clash } => class_errors::overriding(method, inherited, clash),
    };
    error.warning_if(program.options.unchecked && !fault.is_fatal())
}

/// The words for `faults`. Where `check` no longer finds one under the other choice of the slides, they say so.
pub fn with_choices(
    program: &Program,
    faults: &[Fault],
    check: impl Fn(&Program) -> Vec<Fault>,
) -> Vec<Diagnostic> {
    let mut errors: Vec<_> = faults.iter().map(|fault| worded(program, fault)).collect();
    let choices = [
        (Options { assign: Assign::Value, ..program.options }, "an assignment has type Void", "assign value"),
        (Options { throw: Throw::Any, ..program.options }, "`throw` has type Void", "throw any"),
    ];
    let place = |error: &Diagnostic| error.span.as_ref().map(|span| span.range());
    for (options, default, choice) in
        choices.into_iter().filter(|(options, ..)| !faults.is_empty() && *options != program.options)
    {
        let mut other = program.clone();
        other.options = options;
        let remaining: FxHashSet<_> =
            check(&other).iter().map(|fault| place(&worded(&other, fault))).collect();
        for error in errors.iter_mut().filter(|error| !remaining.contains(&place(error))) {
            error.help = Some(format!(
                "{default}; with `--{choice}` (at the prompt, `:set {choice}`) this is well-typed"
            ));
        }
    }
    errors
}

/// The errors of `class`, and its warnings.
pub fn of_class(program: &Program, class: &Class, recorder: &mut Recorder<Jinja>) -> Vec<Diagnostic> {
    let faults = class_faults(program, class, recorder);
    let mut all =
        with_choices(program, &faults, |other| class_faults(other, class, &mut Recorder::default()));
    all.extend(class.own_methods().flat_map(|method| hints::idle_comparisons(method.body())));
    all
}
