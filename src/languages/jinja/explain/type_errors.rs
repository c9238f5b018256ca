//! What the checker says when a premise fails.

use std::rc::Rc;

use super::hints;
use crate::calculus::integer::Operator;
use crate::languages::classes::{self, MOST_SEARCHED};
use crate::languages::jinja::ast::OBJECT;
use crate::languages::jinja::ast::{Binder, Expr, Kind, Sugar, THIS, Type, primed};
use crate::languages::jinja::extensions::Member;
use crate::languages::jinja::program::{Class, Field, Method, Program};
use crate::languages::jinja::typing::Environment;
use crate::syntax::{Diagnostic, Name, Named, Span, did_you_mean};

/// A part of a term, with its type.
type Part<'a> = (&'a Expr, Type);

/// The smallest part that gives `e` its type: the last statement of a sequence or a block.
fn result_of(mut e: &Expr) -> &Span {
    while let Kind::Seq(_, last) | Kind::Block(_, last) = &e.kind {
        e = last;
    }
    &e.span
}

fn mismatch(rule: &'static str, message: String, (e, found): Part) -> Diagnostic {
    Diagnostic::error(rule, message).at(result_of(e)).label(format!("this has type {found}"))
}

fn with_other(error: Diagnostic, (e, found): Part) -> Diagnostic {
    error.related(result_of(e), format!("this has type {found}"))
}

/// How to get from a `found` to an `expected`.
fn conversion(e: &Expr, found: Type, expected: Type) -> String {
    match (found, expected) {
        (Type::Class(_), Type::Class(class)) => {
            format!(
                "if `{class}` is a subclass of `{found}` and the object is one, say so with `Cast {class} …`"
            )
        }
        (Type::Number(_), Type::Integer | Type::Number(_)) | (Type::Integer, Type::Number(_)) => {
            format!("`Cast {expected} …` converts it, and may lose some of it")
        }
        (Type::Integer, Type::Boolean) => "an integer is no truth value: compare it, as in `n != 0`".into(),
        (Type::Void, _) => {
            format!("a statement yields only `unit`: end with an expression of type {expected}")
        }
        (_, Type::Void) => {
            hints::comparison(e).unwrap_or_else(|| "drop the value by ending with `; unit`".into())
        }
        _ => format!("give it a value of type {expected}"),
    }
}

pub fn address(span: &Span, heap_size: Option<usize>) -> Diagnostic {
    let (message, help) = match heap_size {
        Some(size) => (
            format!("there is no object at `{}`", span.text()),
            format!("the heap ends at `addr {}`", size - 1),
        ),
        None => (
            "a program cannot hold an address".into(),
            "make an object with `new C`; `addr n` is for the prompt, and for a configuration".into(),
        ),
    };
    Diagnostic::error("WTVal", message).at(span).premise("typeof v = ⌊T⌋").help(help)
}

pub fn too_large(span: &Span) -> Diagnostic {
    Diagnostic::error("WTVal", "this number is too large even for a `long`")
        .at(span)
        .help("with `--integers unbounded` (at the prompt, `:set integers unbounded`) nothing is too large")
}

pub fn unknown_class(rule: &'static str, program: &Program, class: Name, span: &Span) -> Diagnostic {
    if Type::primitive(class.as_str()).is_some() {
        return Diagnostic::error(rule, format!("expected a class, found the primitive type `{class}`"))
            .at(span)
            .premise("is-class P C")
            .help("integers, truth values and `unit` are not objects");
    }
    let primitives = ["Integer", "Boolean", "Void"].map(Name::new);
    let respelt = match class.as_str() {
        "Int" => Some("did you mean `Integer`?".into()),
        "Bool" | "bool" => Some("did you mean `Boolean`?".into()),
        "Unit" => Some("did you mean `Void`?".into()),
        "String" => Some("`--strict` has no strings".into()),
        name => did_you_mean(name, primitives.into_iter().chain(program.class_names())),
    };
    Diagnostic::error(rule, format!("there is no class `{class}`"))
        .at(span)
        .premise(format!("is-class P {class}"))
        .help(format!("declare it: `class {class} {{ … }}`"))
        .prefer_help(respelt)
        .missing(class)
}

pub fn cast(operand: &Expr, from: Type, to: Type) -> Diagnostic {
    let error = mismatch("WTCast", format!("cannot cast {from} to {to}"), (operand, from));
    match from {
        Type::Class(_) | Type::Array(_) => error.premise(format!("{to} ⪯* {from} ∨ {from} ⪯* {to}"))
            .help("a cast goes up or down the hierarchy; by way of `Cast Object` this one would compile, and then fail"),
        Type::NT => error.premise("e :: Class D").help("`null` fits every class without a cast"),
        _ => error.premise("e :: Class D").help("only objects can be cast"),
    }
}

pub fn incomparable(e: &Expr, left: Part, right: Part) -> Diagnostic {
    let (t1, t2) = (left.1, right.1);
    with_other(mismatch("WTBinOpEq", format!("cannot compare {t1} with {t2}"), right), left)
        .premise(format!("{t1} ≤ {t2} ∨ {t2} ≤ {t1}"))
        .help("values of these types are never equal")
        .prefer_help(hints::comparison(e))
}

pub fn operand(e: &Expr, operator: Operator, operand: &Expr, found: Type) -> Diagnostic {
    let which = if e.sugar.is_some() { "the operand" } else { "an operand" };
    mismatch(
        "WTBinOpAdd",
        format!("expected Integer for {which} of `{}`, found {found}", operator.symbol()),
        (operand, found),
    )
    .premise("e₁ :: Integer and e₂ :: Integer")
    .help(conversion(operand, found, Type::Integer))
}

pub fn unknown_variable(
    rule: &'static str,
    program: &Program,
    env: &Environment,
    this: Option<&Rc<Class>>,
    variable: &Named,
) -> Diagnostic {
    let name = variable.name;
    let fields = this.into_iter().flat_map(|class| class.fields.keys());
    let constants = ["true", "false", "null", "unit"].map(Name::new);
    let other_kind = if name == *THIS {
        Some(
            if this.is_some() {
                "a static method has no `this`"
            } else {
                "`this` exists only inside a method"
            }
            .into(),
        )
    } else if let Some((_, own)) = [("self", "this"), ("None", "null"), ("nil", "null")]
        .iter()
        .find(|(other, _)| *other == name.as_str())
    {
        Some(format!("in Jinja that is `{own}`"))
    } else if name.as_str() == "System" {
        Some("in Jinja's notation, write `print(e)`".into())
    } else if program.class(name).is_some() {
        Some(format!("`{name}` is a class: make an object with `new {name}`"))
    } else {
        program
            .sees_method(this.map_or(*THIS, |class| class.name), name)
            .map(|_| format!("`{name}` is a method: call it with `this.{name}(…)`"))
    };
    let (message, help) = match this {
        Some(class) => (
            format!("there is no variable `{name}`, and `{}` has no such field", class.name),
            format!(
                "a method sees only `this`, its parameters and its own blocks: pass `{name}` as a parameter"
            ),
        ),
        None => (
            format!("there is no variable `{name}`"),
            format!(
                "declare it first: `{name}: T := …`, or give it a value in a state: `⟨e, (empty, [{name} ↦ …])⟩`, or let the run get stuck with `--unchecked`"
            ),
        ),
    };
    Diagnostic::error(rule, message)
        .at(&variable.span)
        .premise(format!("E {name} = ⌊T⌋"))
        .help(help)
        .prefer_help(did_you_mean(name.as_str(), env.keys().chain(fields).chain(&constants)))
        .prefer_help(other_kind)
}

pub fn assigns_this(variable: &Named) -> Diagnostic {
    Diagnostic::error("WTLAss", "`this` cannot be assigned")
        .at(&variable.span)
        .premise("V ≠ this")
        .help("assign its fields, or use a variable of your own")
}

pub fn assignment(
    rule: &'static str,
    target: &Named,
    declared: Type,
    value: &Expr,
    found: Type,
) -> Diagnostic {
    mismatch(rule, format!("expected {declared} for `{}`, found {found}", target.name), (value, found))
        .premise(format!("{found} ≤ {declared}"))
        .help(conversion(value, found, declared))
}

pub fn not_an_object(rule: &'static str, object: &Expr, found: Type, member: &Named) -> Diagnostic {
    mismatch(rule, format!("expected an object before `.{}`, found {found}", member.name), (object, found))
        .premise("e :: Class C")
        .help(match found {
            Type::NT => "`null` has no class to look in: put it in a variable of a class type",
            _ => "only objects have fields and methods",
        })
}

fn no_member<'a>(
    rule: &'static str,
    program: &Program,
    class: &Class,
    member: (&str, &Named),
    members: impl Iterator<Item = &'a Name>,
    sees: impl Fn(&Class) -> bool,
) -> Diagnostic {
    let is_constructor = |member: &Name| {
        member.as_str().strip_suffix('\'').is_some_and(|c| class.is_subclass_of(Name::new(c)))
    };
    let subclasses =
        program.classes().take(MOST_SEARCHED).filter(|other| other.is_subclass_of(class.name) && sees(other));
    let subclass = subclasses.min_by_key(|other| (other.fields.size() + other.methods.size(), other.name));
    let members = members.copied().filter(|member| !is_constructor(member));
    classes::no_member(
        rule,
        class.name,
        member,
        members,
        subclass.map(|sub| (sub.name, format!("Cast {}", sub.name))),
    )
}

pub fn no_field(rule: &'static str, program: &Program, class: &Class, field: &Named) -> Diagnostic {
    let name = field.name;
    no_member(rule, program, class, ("field", field), class.fields.keys(), |c| c.fields.contains_key(&name))
        .premise(format!("{} sees {name}:T in D", class.name))
        .prefer_help(
            class.methods.get(&name).map(|_| format!("`{name}` is a method: call it with `.{name}(…)`")),
        )
        .prefer_help(
            class
                .statics
                .get(&name)
                .map(|field| format!("`{name}` is static: write `{}.{name}`", field.owner)),
        )
        .prefer_help(
            (name.as_str() == "length" && class.name == *OBJECT)
                .then(|| "only an array has a `length`, and that cannot be assigned".into()),
        )
}

pub fn no_method(program: &Program, class: &Class, method: &Named) -> Diagnostic {
    let name = method.name;
    no_member("WTCall", program, class, ("method", method), class.methods.keys(), |c| {
        c.methods.contains_key(&name)
    })
    .premise(format!("{} sees {name}: Ts → T in D", class.name))
    .prefer_help(class.fields.get(&name).map(|_| format!("`{name}` is a field: leave out the parentheses")))
}

pub fn wrong_owner(
    rule: &'static str,
    class: &Class,
    field: &Field,
    name: &Named,
    written: Name,
) -> Diagnostic {
    let (class, Field { name: f, owner, .. }) = (class.name, field);
    Diagnostic::error(rule, format!("the class `{class}` sees `{f}` in `{owner}`, not in `{written}`"))
        .at(&name.span)
        .premise(format!("{class} sees {f}:T in {written}"))
        .help(format!(
            "leave out the annotation, or reach a hidden field by a cast: `(Cast {written} …).{f}`"
        ))
}

pub fn arity(method: &Method, call: &Named, given: usize) -> Diagnostic {
    classes::arity(
        "WTCall",
        format!("`{}`", call.name),
        (method.declaration.parameters.len(), given),
        &call.span,
    )
    .premise("Ts′ [≤] Ts, one argument for each parameter")
    .help(format!("it is declared as `{}`", method.signature()))
}

pub fn constructor_arity(class: &Class, call: &Span, given: usize) -> Diagnostic {
    let (name, parameters) = (class.name, class.constructor_parameters());
    let help = match parameters {
        [] => format!("a class has one constructor, and that of `{name}` has no parameters"),
        _ => format!("it is declared as `{name}({})`", java_parameters(parameters)),
    };
    classes::arity("WTCall", format!("the constructor of `{name}`"), (parameters.len(), given), call)
        .help(help)
}

/// `int x, C y`.
fn java_parameters(parameters: &[Rc<Binder>]) -> String {
    parameters.iter().map(|p| format!("{} {}", p.ty_span.text(), p.name.name)).collect::<Vec<_>>().join(", ")
}

/// A method as its caller knows it.
fn called(method: &Method) -> String {
    match method.declaration.name.name == primed(method.owner) {
        true => format!("the constructor of `{}`", method.owner),
        false => format!("`{}`", method.title()),
    }
}

pub fn argument(method: &Method, index: usize, argument: &Expr, found: Type) -> Diagnostic {
    let parameter = &method.declaration.parameters[index];
    let (name, expected) = (parameter.name.name, parameter.ty);
    classes::mismatch(
        "WTCall",
        &classes::for_parameter(name, called(method)),
        expected,
        (result_of(argument), found),
    )
    .premise(format!("{found} ≤ {expected}"))
    .help(conversion(argument, found, expected))
}

fn logical(sugar: Option<Sugar>) -> Option<&'static str> {
    match sugar? {
        Sugar::And => Some("an operand of `&&`"),
        Sugar::Or => Some("an operand of `||`"),
        Sugar::Not => Some("the operand of `!`"),
        Sugar::IfWithoutElse | Sugar::Negation | Sugar::Constructor | Sugar::SystemException => None,
    }
}

pub fn condition(e: &Expr, condition: &Expr, found: Type) -> Diagnostic {
    let rule = if matches!(e.kind, Kind::While(..)) { "WTWhile" } else { "WTCond" };
    let role = logical(e.sugar).unwrap_or("the condition");
    let assigns = matches!(condition.kind, Kind::LAss(..) | Kind::FAss(..));
    mismatch(rule, format!("expected Boolean for {role}, found {found}"), (condition, found))
        .premise("e :: Boolean")
        .help(conversion(condition, found, Type::Boolean))
        .prefer_help(assigns.then(|| "`:=` assigns; `=` compares".into()))
}

pub fn branches(program: &Program, e: &Expr, first: Part, second: Part) -> Diagnostic {
    let (t1, t2) = (first.1, second.1);
    let error = if let Some(role) = logical(e.sugar) {
        let (operand, found) = if e.sugar == Some(Sugar::And) { first } else { second };
        mismatch("WTCond", format!("expected Boolean for {role}, found {found}"), (operand, found))
            .help(conversion(operand, found, Type::Boolean))
    } else if e.sugar.is_some() {
        mismatch("WTCond", format!("expected Void for an `if` without `else`, found {t1}"), first)
            .note("`if (b) e` means `if (b) e else unit`")
            .help("add an `else`, or drop the value by ending the branch with `; unit`")
            .prefer_help(hints::comparison(first.0))
    } else {
        let classes = t1.class().and_then(|class| program.class(class)).zip(t2.class());
        let common =
            classes.and_then(|(c1, c2)| program.ancestry(c1).find(|c| program.is_subclass(c2, c.name)));
        let message = format!("the branches of this `if` have unrelated types, {t1} and {t2}");
        with_other(mismatch("WTCond", message, second), first)
            .help("give both branches one type, even if only one of them can run")
            .prefer_help(common.map(|class| format!("cast one of them up: `Cast {} …`", class.name)))
    };
    error.premise(format!("{t1} ≤ {t2} ∨ {t2} ≤ {t1}"))
}

pub fn throws(exception: &Expr, found: Type) -> Diagnostic {
    mismatch("WTThrow", format!("expected an object after `throw`, found {found}"), (exception, found))
        .premise("e :: Class C")
        .help("an object of any class will do, as in `throw new Object`")
}

pub fn handler(body: Part, handler: Part) -> Diagnostic {
    let message = format!("the `try` has type {}, but its handler has type {}", body.1, handler.1);
    with_other(mismatch("WTTry", message, handler), body)
        .premise("e₁ :: T and e₂ :: T, with the very same T")
        .help("cast one of them to the other's type, or end both with `; unit`")
}

pub fn body(method: &Method, found: Type) -> Diagnostic {
    let (body, expected) = (&method.declaration.body, method.declaration.result);
    mismatch(
        "wf-method",
        format!("expected {expected} as the result of `{}`, found {found}", method.title()),
        (body, found),
    )
    .related(&method.declaration.result_span, "the result type")
    .premise(format!("{found} ≤ {expected}"))
    .help(conversion(body, found, expected))
}

pub fn unassigned(variable: &Named) -> Diagnostic {
    let name = variable.name;
    Diagnostic::error(
        "definite-assignment",
        format!("the variable `{name}` may be read before it is assigned"),
    )
    .at(&variable.span)
    .note(format!("𝒟 (Var {name}) A needs {name} ∈ A: an assignment on every path that leads here"))
    .help(format!("give it a value where it is declared: `{name}: T := …`"))
}

pub fn integer(rule: &'static str, what: &str, e: &Expr, found: Type) -> Diagnostic {
    mismatch(rule, format!("expected Integer for {what}, found {found}"), (e, found))
        .premise("e :: Integer")
        .help(conversion(e, found, Type::Integer))
}

pub fn not_an_array(rule: &'static str, e: &Expr, found: Type) -> Diagnostic {
    mismatch(rule, format!("expected an array, found {found}"), (e, found))
        .premise("e :: T[]")
        .help("make one with `new T[size]`, and keep it in a variable of type `T[]`")
}

pub fn cell(element: Type, value: &Expr, found: Type) -> Diagnostic {
    mismatch("WTAAss", format!("expected {element} for a cell of this array, found {found}"), (value, found))
        .premise(format!("{found} ≤ {element}"))
        .help(conversion(value, found, element))
}

pub fn strings_are_values(rule: &'static str, class: &Named) -> Diagnostic {
    Diagnostic::error(rule, "a string is a value, so `String` has no objects and no subclasses")
        .at(&class.span)
        .missing(class.name)
        .help("write one in quotes, or declare a class `String` of your own")
}

pub fn no_static_field(rule: &'static str, program: &Program, member: &Member) -> Diagnostic {
    let (class, name) = (program.class(member.class.name), member.name.name);
    if class.is_some_and(|class| class.fields.contains_key(&name)) {
        return not_static(rule, member);
    }
    let meant = did_you_mean(name.as_str(), class.iter().flat_map(|class| class.statics.keys()));
    Diagnostic::error(rule, format!("the class `{}` has no static field `{name}`", member.class.name))
        .at(&member.name.span)
        .help("declare it there")
        .prefer_help(meant)
}

pub fn not_static(rule: &'static str, Member { class, name }: &Member) -> Diagnostic {
    Diagnostic::error(rule, format!("`{}` is not static, so it needs an object", name.span.text()))
        .at(&name.span)
        .help(format!("make one with `new {}`, or declare the member `static`", class.name))
}

pub fn is_static(rule: &'static str, owner: Name, member: &Named) -> Diagnostic {
    Diagnostic::error(rule, format!("`{}` is static, so it takes no object", member.name))
        .at(&member.span)
        .help(format!("write `{owner}.{}(…)`", member.name))
}

pub fn assigns_a_constant(field: &Named) -> Diagnostic {
    Diagnostic::error("WTSFAss", format!("`{}` is a constant, and cannot be assigned", field.name))
        .at(&field.span)
        .help("declare it without `final`")
}
