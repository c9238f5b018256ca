//! What is wrong with a class in Java's notation, in Java's words.

use std::rc::Rc;

use super::ast::{Assignment, Expression, Form, Method};
use super::names::spelt;
use super::unsupported::{self, Feature};
use crate::languages::classes;
use crate::languages::jinja::ast::{Binder, MethodDecl, OBJECT, Type};
use crate::languages::jinja::explain::type_errors as fault;
use crate::languages::jinja::program::{self, Class, Program};
use crate::syntax::scan::first_word;
use crate::syntax::{Diagnostic, Name, Named, Span, count, did_you_mean, listed};

/// The code of a warning that a program which runs differs from Java's, or is one that `javac` refuses.
const ADVICE: &str = "java";

pub fn is_advice(diagnostic: &Diagnostic) -> bool {
    diagnostic.code == ADVICE && !diagnostic.is_error()
}

fn advice(message: String, span: &Span) -> Diagnostic {
    Diagnostic::error(ADVICE, message).at(span).warning_if(true)
}

/// An expression, with its type.
type Part<'a> = (&'a Expression, Type);

/// What a value is for. The first word is the rule of Jinja that asks for its type.
pub enum Role<'a> {
    Condition(&'static str),
    Operand(&'static str, &'static str),
    Value(&'static str, &'a Named),
    /// With what it is called.
    Part(&'static str, &'static str),
    Argument(&'a program::Method, usize),
    Result(&'a Method),
    /// The last statement of a method without `return`.
    Last(&'a Method),
}

fn typed(rule: &'static str, message: String, (e, found): Part) -> Diagnostic {
    Diagnostic::error(rule, message).at(&e.span).label(format!("this has type {}", spelt(found)))
}

fn two_types(rule: &'static str, message: String, (e1, t1): Part, second: Part) -> Diagnostic {
    typed(rule, message, second).related(&e1.span, format!("this has type {}", spelt(t1)))
}

/// Where Java would put a number into an object, or take it out.
fn boxing(t1: Type, t2: Type) -> Option<String> {
    let boxes = |a, b| matches!(a, Type::Integer | Type::Boolean) && b == Type::Class(*OBJECT);
    (boxes(t1, t2) || boxes(t2, t1)).then(|| format!("Jinja has no boxing: {}", unsupported::BOXING.help))
}

pub fn mismatch(e: &Expression, found: Type, expected: Type, role: Role) -> Diagnostic {
    let (rule, purpose) = match role {
        Role::Last(method) if found == Type::Void => return missing_return(method),
        Role::Part(rule, what) => (rule, format!("for {what}")),
        Role::Condition(rule) => (rule, "for the condition".into()),
        Role::Operand(rule, symbol) => (rule, format!("for an operand of `{symbol}`")),
        Role::Value(rule, target) => (rule, format!("for `{}`", target.span.text())),
        Role::Argument(method, index) => {
            let parameter = method.declaration.parameters[index].name.name;
            ("WTCall", classes::for_parameter(parameter, fault::called(method)))
        }
        Role::Result(method) | Role::Last(method) => {
            ("wf-method", format!("for the result of `{}`", method.name.span.text()))
        }
    };
    let (from, to) = (spelt(found), spelt(expected));
    let help = match (found, expected, &*e.form) {
        (_, Type::Boolean, Form::Assign(Assignment { operator: None, .. })) => {
            "`=` assigns; `==` compares".into()
        }
        (Type::Class(_), Type::Class(_), _) => {
            format!(
                "if `{to}` is a subclass of `{from}` and the object is one, say so with a cast: `({to}) …`"
            )
        }
        (Type::Integer, Type::Boolean, _) => {
            "an integer is no truth value: compare it, as in `n != 0`".into()
        }
        (Type::Void, ..) => "a `void` method yields no value".into(),
        (_, Type::Void, _) => "a constructor or a `void` method ends with a plain `return;`".into(),
        _ => format!("give it a value of type {to}"),
    };
    classes::mismatch(rule, &purpose, to, (&e.span, from)).help(help).prefer_help(boxing(found, expected))
}

pub fn not_an_object(rule: &'static str, e: &Expression, found: Type, place: &str) -> Diagnostic {
    typed(rule, format!("expected an object {place}, found {}", spelt(found)), (e, found)).help(match found {
        Type::NT => "`null` has no class to look in: put it in a variable of a class type",
        Type::Void => "a `void` method yields no value",
        _ => "integers and truth values are not objects",
    })
}

pub fn cast(operand: &Expression, from: Type, to: Type) -> Diagnostic {
    typed(
        "WTCast",
        format!("a value of type {} is never of type {}", spelt(from), spelt(to)),
        (operand, from),
    )
    .help("casts and `instanceof` go up or down the hierarchy of classes")
    .prefer_help(boxing(from, to))
}

pub fn incomparable(left: Part, right: Part) -> Diagnostic {
    two_types("WTBinOpEq", format!("cannot compare {} with {}", spelt(left.1), spelt(right.1)), left, right)
        .help("values of these types are never equal")
        .prefer_help(boxing(left.1, right.1))
}

pub fn branches(first: Part, second: Part) -> Diagnostic {
    let message =
        format!("the branches of this `?:` have unrelated types, {} and {}", spelt(first.1), spelt(second.1));
    two_types("WTCond", message, first, second).help("give both branches one type: Jinja has no boxing")
}

pub fn unknown_class(rule: &'static str, program: &Program, class: Name, span: &Span) -> Diagnostic {
    if let Some(feature) = unsupported::library_class(span.text()) {
        return feature.at(span);
    } else if ["field", "method"].contains(&span.text()) {
        return Diagnostic::error(rule, format!("there is no class `{}`", span.text()))
            .at(span)
            .help("as on the slides, members are written `field f: T` and `method m(x: T): T = e`");
    }
    let respelt = match span.text() {
        "Int" | "integer" => Some("did you mean `int`?".into()),
        "Bool" | "bool" => Some("did you mean `boolean`?".into()),
        name if span.source.text.lines().any(|line| {
            line.starts_with("import ")
                && !line.starts_with("import java")
                && line.trim_end().ends_with(&format!(".{name};"))
        }) =>
        {
            Some(format!("jstep looks only in this folder: name `{name}.java` too, beside this file"))
        }
        name if name.ends_with("Exception") || name.ends_with("Error") => {
            did_you_mean(name, program.class_names()).or(Some(format!(
                "Jinja has no class library: declare it, as in `class {name} extends RuntimeException {{}}`"
            )))
        }
        name => did_you_mean(
            name,
            ["int", "boolean", "void"].map(Name::new).into_iter().chain(program.class_names()),
        ),
    };
    Diagnostic::error(rule, format!("there is no class `{}`", span.text()))
        .at(span)
        .help(format!("Jinja has no class library, so declare it: `class {} {{ … }}`", span.text()))
        .prefer_help(respelt)
        .missing(class)
}

pub fn unknown_variable<'a>(
    program: &Program,
    class: &Class,
    variables: impl Iterator<Item = &'a Name>,
    variable: &Named,
) -> Diagnostic {
    let name = variable.span.text();
    if program.declares(variable.name) {
        return Diagnostic::error("WTVar", format!("`{name}` is a class, not a value"))
            .at(&variable.span)
            .help(format!("make an object with `new {name}(…)`"));
    } else if let Some(feature) =
        unsupported::library_class(name).filter(|_| name.starts_with(char::is_uppercase))
    {
        return feature.at(&variable.span);
    }
    let is_method = class.methods.contains_key(&variable.name);
    Diagnostic::error(
        "WTVar",
        format!("there is no variable `{name}`, and `{}` has no such field", spelt(Type::Class(class.name))),
    )
    .at(&variable.span)
    .help(format!("declare it first, as in `int {name} = 0;`. A variable ends with its block"))
    .prefer_help(static_import(&variable.span))
    .prefer_help(did_you_mean(name, variables))
    .prefer_help(is_method.then(|| format!("`{name}` is a method: call it with `{name}(…)`")))
}

fn static_import(name: &Span) -> Option<String> {
    name.source
        .text
        .contains("import static")
        .then(|| "Jinja has no static imports: write the class before the name".into())
}

pub fn no_method(program: &Program, class: &Class, method: &Named) -> Diagnostic {
    if Type::Class(class.name) == program.string() {
        return string_method(&method.span, &format!("`{}`", method.name));
    }
    let from_java = ["hashCode", "getClass", "clone", "getCause", "printStackTrace"];
    let help = "Jinja has no class library: an object has only `toString`, `equals` and the methods that you declare";
    fault::no_method(program, class, method)
        .prefer_help(static_import(&method.span))
        .prefer_help(from_java.contains(&method.name.as_str()).then(|| help.into()))
}

pub fn arity(program: &Program, method: &program::Method, call: &Named, given: usize) -> Diagnostic {
    if super::outline::written(program, method).is_some_and(|main| main.strings.is_some()) {
        return Feature {
            name: "way to pass arguments to `main`",
            help: "move its work into a method of another name",
        }
        .at(&call.span);
    }
    fault::arity(method, call, given).help(format!("it is declared as `{}`", header(method)))
}

/// `m(int x, C y)`.
fn header(method: &program::Method) -> String {
    let MethodDecl { name, parameters, .. } = &*method.declaration;
    let parameters: Vec<_> = parameters
        .iter()
        .map(|p| format!("{} {}", if p.ty_span.text() == "long" { "long" } else { spelt(p.ty) }, p.name.name))
        .collect();
    format!(
        "{}({})",
        name.span.known().map_or(name.name.as_str().trim_end_matches('\''), Span::text),
        parameters.join(", ")
    )
}

pub fn void_variable(rule: &'static str, binder: &Binder) -> Diagnostic {
    Diagnostic::error(rule, format!("`{}` cannot have the type void", binder.name.span.text()))
        .at(&binder.ty_span)
        .help("only the result of a method can be `void`")
}

pub fn catches_no_class(binder: &Binder) -> Diagnostic {
    Diagnostic::error("WTTry", format!("expected a class to catch, found {}", binder.ty_span.text()))
        .at(&binder.ty_span)
        .help("only objects are thrown")
}

/// Java refuses both kinds, but Jinja lets the variable of an inner block hide another.
pub fn declared_again(variable: &Named, earlier: &Named, is_inner: bool) -> Diagnostic {
    let name = variable.span.text();
    let fault = match is_inner {
        true => {
            advice(format!("this `{name}` hides another variable, which Java does not allow"), &variable.span)
        }
        false => Diagnostic::error("wf-method", format!("the variable `{name}` is declared twice"))
            .at(&variable.span),
    };
    fault
        .related(&earlier.span, "first declared here")
        .help("rename it, or leave out the type to assign the first")
}

pub fn unassigned(variable: &Named) -> Diagnostic {
    let mut error = fault::unassigned(variable);
    error.notes = vec!["Java asks for an assignment on every path that leads here".into()];
    error.help(format!("give it a value where it is declared: `{} = …`", variable.span.text()))
}

pub fn missing_return(method: &Method) -> Diagnostic {
    let (source, end) = (&method.span.source, method.span.range().end);
    Diagnostic::error(
        "wf-method",
        format!("`{}` can reach its end without a `return`", method.name.span.text()),
    )
    .at(&source.span(end - 1..end))
    .related(&method.result_span, "it promises this")
    .help("end every path with `return …;` or `throw …;`")
}

pub fn returns_nothing(method: &Method, span: &Span) -> Diagnostic {
    Diagnostic::error(
        "wf-method",
        format!("this `return` needs a value of type {}", method.result_span.text()),
    )
    .at(span)
    .related(&method.result_span, "the result type")
    .help("write `return …;`, or make the method `void`")
}

pub fn unreachable(span: &Span) -> Diagnostic {
    advice("this statement is never reached, which Java does not allow".into(), span)
        .help("take it away, or move it before the jump or the endless loop")
}

pub fn main_needs_an_object(span: &Span) -> Diagnostic {
    advice(format!("a static method has no object for `{}`, so Java refuses this", span.text()), span)
        .note("jstep makes one for it")
        .help("leave out `static`, or make an object with `new` and use that")
}

pub fn cuts_nothing_off(span: &Span) -> Diagnostic {
    advice("this cast cuts nothing off, where Java keeps only the lowest 32 bits".into(), span)
        .help("integers never overflow here: leave out the cast, or compute the remainder yourself")
}

pub fn beyond_int(span: &Span) -> Diagnostic {
    advice("this is too large for an `int`, so Java refuses it; here nothing is cut off".into(), span)
        .help("end it in `L`, and keep it in a `long`")
}

pub fn forward_reference(span: &Span, declared: &Span) -> Diagnostic {
    advice(format!("`{}` is read before it is declared, which Java does not allow", span.text()), span)
        .related(declared, "declared here")
        .help("it still has its default value: move its declaration up")
}

pub fn never_caught(span: &Span, earlier: &Span) -> Diagnostic {
    advice("this `catch` is never reached, which Java does not allow".into(), span)
        .related(earlier, "this catches all of them")
        .help("put the `catch` of the subclass first")
}

pub fn told_apart(span: &Span, other: &str) -> Diagnostic {
    advice(format!("Java tells `{}` from `{other}`, but here both mean `Object`", span.text()), span)
        .label("this matches every object")
        .help("use an exception class of your own")
}

pub fn outside_a_loop(span: &Span) -> Diagnostic {
    Diagnostic::error("syntax", format!("this `{}` is outside any loop", span.text()))
        .at(span)
        .help("`return` leaves a method")
}

pub fn misplaced_super(span: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "`super(…)` or `this(…)` can only be the first statement of a constructor")
        .at(span)
        .help("move it there")
}

pub fn super_is_needed(superclass: &Class, span: &Span) -> Diagnostic {
    let (name, parameters) = (spelt(Type::Class(superclass.name)), superclass.constructor_parameters());
    Diagnostic::error(
        "WTCall",
        format!("the constructor of `{name}` needs {}, and gets none", count(parameters.len(), "argument")),
    )
    .at(span)
    .help(format!(
        "give `{}` a constructor that starts with `super(…);`, for `{name}({})`",
        span.text(),
        fault::java_parameters(parameters)
    ))
}

pub fn no_result_type(name: &Span, class: &str) -> Diagnostic {
    Diagnostic::error("syntax", format!("the method `{}` has no result type", name.text()))
        .at(name)
        .help(format!("put `void` or a type before it; a constructor has the name of its class, `{class}`"))
}

pub fn malformed_integer(span: &Span, radix: u32) -> Diagnostic {
    Diagnostic::error("syntax", "this is not an integer of Java").at(span).help(match radix {
        8 => "after a leading `0` the digits are octal: take it away",
        _ => "write it in plain digits; a name cannot start with one",
    })
}

/// `int` and `long` are one type in Jinja, but two in Java.
pub fn differ_in_width(this: &MethodDecl, that: &MethodDecl) -> bool {
    let is_long = |parameter: &Rc<Binder>| first_word(parameter.ty_span.text()) == "long";
    !this.parameters.iter().map(is_long).eq(that.parameters.iter().map(is_long))
}

pub fn declared_twice(what: &str, again: &MethodDecl, first: &MethodDecl) -> Diagnostic {
    let error = match differ_in_width(again, first) {
        true => Feature {
            name: "overloading by `int` and `long`",
            help: "they are one type here: keep one of the two",
        }
        .at(&again.name.span),
        false => Diagnostic::error(
            "wf-class",
            format!("this {what} is declared twice, with the same parameter types"),
        )
        .at(&again.name.span)
        .help("keep one of them, or change its parameters. `Exception` and its like count as `Object`"),
    };
    error.related(&first.name.span, "the first")
}

/// Of the `candidates`, those that are `fitting` take arguments of these `types`.
pub fn no_best_method(
    name: &Named,
    types: &[Type],
    candidates: &[&Rc<program::Method>],
    fitting: &[&Rc<program::Method>],
) -> Diagnostic {
    let types = types.iter().map(|ty| spelt(*ty)).collect::<Vec<_>>().join(", ");
    let all = |methods: &[&Rc<program::Method>]| {
        listed(methods.iter().map(|method| format!("`{}`", header(method))), "and")
    };
    let (message, help) = match fitting {
        [] => (format!("no `{}` takes ({types})", name.name), format!("there are {}", all(candidates))),
        _ => (
            format!("this call is ambiguous: {} take ({types}), and none is the most specific", all(fitting)),
            "cast an argument to the type that you mean".into(),
        ),
    };
    Diagnostic::error("WTCall", message).at(&name.span).help(help)
}

pub fn needs_an_object(span: &Span) -> Diagnostic {
    Diagnostic::error("WTVar", format!("static code has no object for `{}`", span.text()))
        .at(span)
        .help("make an object with `new` and use that, or declare the member `static` too")
}

pub fn body_or_abstract(name: &Named, body: &Span, is_abstract: bool) -> Diagnostic {
    let (what, help) = if is_abstract {
        ("is abstract, and has a body", "take away one of the two")
    } else {
        ("has no body", "give it one in braces, or declare it `abstract`")
    };
    Diagnostic::error("syntax", format!("the method `{}` {what}", name.span.text())).at(body).help(help)
}

pub fn not_implemented(class: &Span, method: &program::Method) -> Diagnostic {
    Diagnostic::error(
        "wf-class",
        format!("`{}` is not abstract, but has no body for `{}`", class.text(), header(method)),
    )
    .at(class)
    .related(&method.declaration.name.span, "this is abstract")
    .help("write that method, or declare the class `abstract`")
}

pub fn is_abstract(class: &Span) -> Diagnostic {
    Diagnostic::error("WTNew", format!("`{}` is abstract, so it has no objects of its own", class.text()))
        .at(class)
        .help("make an object of a subclass")
}

pub fn calls_abstract(method: &Named) -> Diagnostic {
    Diagnostic::error(
        "WTCall",
        format!("the superclass's `{}` is abstract, so it cannot be called", method.name),
    )
    .at(&method.span)
    .help("give it a body there, or leave out this call")
}

pub fn not_an_array(rule: &'static str, e: &Expression, found: Type) -> Diagnostic {
    typed(rule, format!("expected an array, found {}", spelt(found)), (e, found))
        .help("make one with `new T[size]`, and keep it in a variable of type `T[]`")
}

pub fn elements_of_no_array(span: &Span, ty: &Span) -> Diagnostic {
    Diagnostic::error("syntax", "these braces make an array, but the type has no more `[]`")
        .at(span)
        .related(ty, "the type")
        .help("add a `[]` to the type, or take the braces away")
}

pub fn no_text(e: &Expression) -> Diagnostic {
    typed("WTJoin", "expected a value to print or to join, found void".into(), (e, Type::Void))
        .help("a `void` method yields no value")
}

pub fn string_method(span: &Span, what: &str) -> Diagnostic {
    Feature { help: "a string has `+`, `length()`, `isEmpty()` and `equals(o)`", ..unsupported::LIBRARY }
        .at(span)
        .label(format!("`String` lacks {what}"))
}

pub fn library_method(object: &Expression, name: &Named, prints: bool) -> Diagnostic {
    let help = if prints {
        "`System.out` has `print(x)`, `println(x)` and `println()`"
    } else {
        "`Math` has `abs(a)`, `min(a, b)` and `max(a, b)`"
    };
    Feature { help, ..unsupported::LIBRARY }.at(&object.span.to(&name.span))
}

pub fn has_a_cause(span: &Span) -> Diagnostic {
    Feature {
        name: "causes of exceptions",
        help: "give it only a message, and keep the cause in a field of your own",
    }
    .at(span)
}

pub fn has_no_message(span: &Span) -> Diagnostic {
    advice("where Jinja throws this exception it has no message, though Java words one".into(), span)
        .help("print words of your own")
}

pub fn compares_strings(span: &Span) -> Diagnostic {
    advice("Java compares the identity of these strings, but here their contents are compared".into(), span)
        .help("write `a.equals(b)`, which means the same in both")
}

pub fn overriding_result(method: &Method, inherited: &program::Method) -> Diagnostic {
    let (new, old) = (method.result_span.text(), spelt(inherited.declaration.result));
    Diagnostic::error(
        "overriding",
        format!("this cannot override `{}`: it yields {new} where that promises {old}", inherited.title()),
    )
    .at(&method.result_span)
    .related(&inherited.declaration.result_span, "callers rely on this")
    .help(format!("yield {old} or a subclass, or give the method another name"))
}
