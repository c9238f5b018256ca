//! What Jinja's exercises are made of.

use fastrand::Rng;

use crate::calculus::options::{Assign, Options};
use crate::languages::jinja::ast::{MethodKind, Type};
use crate::languages::jinja::program::{Class, Program, is_predeclared};
use crate::verify::{Form, Forms, RARE};

/// Whether the name of one of `rules` has one of `words` in it.
fn asks(rules: &[&str], words: &[&str]) -> bool {
    rules.iter().any(|rule| words.iter().any(|word| rule.contains(word)))
}

/// Two small classes, with each member on a line of its own.
pub fn classes(rules: &[&str], rng: &mut Rng, options: Options) -> String {
    let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    let (a, b) = pick(&["A B", "C D", "P Q"]).split_once(' ').unwrap_or_default();
    let (f, m) = (pick(&["f", "g", "v"]), pick(&["m", "n"]));
    let (body, other) = (pick(&["y + this.F", "this.F + #", "y + #", "y + y"]), pick(&["y", "# + y"]));
    let set = pick(&[
        "set(y: Integer): Void = this.F := y",
        "set(): Void = this.F := #",
        "add(): Void = this.F := this.F + #",
    ]);
    let set = if options.assign == Assign::Value { set.replace("Void", "Integer") } else { set.into() };
    let statics = match asks(rules, &["SF", "SCall"]) {
        true => "  static field s: Integer\n  static method k(y: Integer): Integer = y + #\n",
        false => "",
    };
    let text = format!(
        "class {a} {{
  field F: Integer
  field next: {a}
  method get(): Integer = this.F
  method {set}
  method {m}(y: Integer): Integer = {body}
  method sum(y: Integer, z: Integer): Integer = y + z
{statics}}}
class {b} extends {a} {{
  field on: Boolean
  method get(): Integer = #
  method {m}(y: Integer): Integer = {other}
}}"
    );
    text.replace('F', f).chars().map(|c| if c == '#' { rng.char('2'..='9') } else { c }).collect()
}

/// The one variable of `ty`.
fn variable(ty: &str) -> String {
    match ty {
        "Integer" => "x".into(),
        "Boolean" => "t".into(),
        "Integer[]" => "xs".into(),
        _ => ty.chars().take(1).flat_map(char::to_lowercase).collect(),
    }
}

/// Exceptions and the extensions come only where `rules` ask for them.
pub fn forms(program: &Program, rules: &[&str], options: Options) -> Forms {
    let mut classes: Vec<&Class> = program.classes().map(|class| &**class).collect();
    classes.retain(|class| !is_predeclared(class.name));
    classes.sort_by_key(|class| class.name);
    let names = || classes.iter().map(|class| class.name.as_str());
    let has_arrays = asks(rules, &["Array", "AAcc", "AAss", "ALength"]);
    let stored: Vec<_> =
        ["Integer", "Boolean"].into_iter().chain(names()).chain(has_arrays.then_some("Integer[]")).collect();
    let types: Vec<_> = stored.iter().copied().chain(["Void"]).collect();

    let mut forms = Forms::default();
    // `?` stands for the type of the form.
    let each = |text: &str| types.iter().map(|ty| Form::new(ty, text.replace('?', ty))).collect::<Vec<_>>();
    let operators = |ty, operand, signs: &[&str]| {
        let signs = signs.iter().filter(|sign| !options.strict || ["+", "="].contains(sign));
        signs.map(|sign| Form::new(ty, format!("(«{operand}» {sign} «{operand}»)"))).collect::<Vec<_>>()
    };
    forms.add(6, [Form::new("Integer", "#")]);
    forms.add(RARE, [Form::new("Boolean", "true"), Form::new("Boolean", "false"), Form::new("Void", "unit")]);
    forms.add(4, operators("Integer", "Integer", &["+", "-", "*"]));
    forms.add(6, operators("Boolean", "Integer", &["<", ">", "="]));
    forms.add(3, each("(if («Boolean») «?» else «?»)"));
    forms.add(RARE, each("(«Void»; «?»)"));
    forms.add(12, stored.iter().map(|ty| Form::new(ty, variable(ty)).using(ty)));
    forms
        .add(6, stored.iter().map(|ty| Form::new("Void", format!("({} := «{ty}»)", variable(ty))).using(ty)));
    let block = |own: &str, ty: &str, then: &str| {
        Form::new(ty, format!("{{{0}:{own}; {0} := «{own}»; {then}«{ty}+{own}»}}", variable(own)))
    };
    forms.add(3, stored.iter().flat_map(|own| ["Integer", "Boolean", "Void"].map(|ty| block(own, ty, ""))));
    let changing = |own: &&str| ["Integer", "Boolean"].map(|ty| block(own, ty, &format!("«Void+{own}»; ")));
    forms.add(4, stored.iter().flat_map(changing));
    let test = if options.strict { "(i = #) = false" } else { "i < #" };
    forms.add(
        RARE,
        [Form::new("Void", format!("{{i:Integer; i := 1; while ({test}) («Void»; i := i + 1)}}"))],
    );

    let fields = || {
        classes.iter().flat_map(|class| {
            let mut seen: Vec<_> = class.fields.values().filter(|field| field.owner == class.name).collect();
            seen.sort_by_key(|field| field.name);
            seen.into_iter().map(|field| (class.name.as_str(), field.name, field.ty.to_string()))
        })
    };
    let write = |(class, field, ty): (&str, _, String)| format!("{}.{field} := «{ty}»", variable(class));
    forms.add(6, classes.iter().map(|class| new(class)));
    forms.add(5, fields().map(|(class, field, ty)| Form::new(ty, format!("(«{class}»).{field}"))));
    forms.add(
        8,
        fields().map(|field| Form::new("Void", format!("({})", write(field.clone()))).using(field.0)),
    );
    forms.add(
        RARE,
        fields().map(|(class, field, ty)| Form::new("Void", format!("((«{class}»).{field} := «{ty}»)"))),
    );
    let written = |field: (&str, _, String)| {
        ["Integer", "Boolean"].map(|ty| block(field.0, ty, &format!("{}; ", write(field.clone()))))
    };
    forms.add(3, fields().flat_map(written));
    forms.add(6, calls(&classes, MethodKind::Instance));
    let mut casts = Vec::new();
    for class in &classes {
        for above in program.ancestry(class).skip(1).map(|above| above.name) {
            forms.widen(class.name, above);
            let cast = |to, from| Form::new(to, format!("(Cast {to} «{from}»)"));
            casts.extend(
                [cast(above, class.name), cast(class.name, above)]
                    .into_iter()
                    .filter(|_| !is_predeclared(above)),
            );
        }
    }
    if casts.is_empty() {
        casts.extend(names().map(|class| Form::new(class, format!("(Cast {class} «{class}»)"))));
    }
    forms.add(if asks(rules, &["Cast"]) { 6 } else { RARE }, casts);

    let mut on_demand = |words: &[&str], family: Vec<Form>| {
        if asks(rules, words) {
            forms.add(4, family);
        }
    };
    let of_classes =
        |text: &str| names().map(|class| Form::new(class, text.replace('?', class))).collect::<Vec<_>>();
    let some =
        |forms: &[(&str, &str)]| forms.iter().map(|(ty, text)| Form::new(ty, text)).collect::<Vec<_>>();
    on_demand(&["Null"], of_classes("{r:?; r := null; r}"));
    let throws = |class| {
        each(&format!("((throw «{class}»); «?»)"))
            .into_iter()
            .chain(some(&[("Void", &format!("(throw «{class}»)"))]))
    };
    on_demand(&["Throw", "Try"], names().flat_map(throws).collect());
    let catches = |class: &str| {
        let form = |ty: &&str| {
            Form::new(ty, format!("(try «{ty}» catch ({class} {}) «{ty}+{class}»)", variable(class)))
        };
        types.iter().map(form).collect::<Vec<_>>()
    };
    on_demand(&["Try"], names().flat_map(catches).collect());
    on_demand(
        &["While"],
        some(&[
            ("Void", "(while («Boolean») «Void»)"),
            ("Void", "{t:Boolean; t := true; while (t) t := «Boolean»}"),
        ]),
    );
    let loops = |class| {
        [format!("(while (throw «{class}»; true) «Void»)"), format!("(while («Boolean») throw «{class}»)")]
    };
    on_demand(
        &["WhileCond", "WhileBody"],
        names().flat_map(loops).map(|text| Form::new("Void", text)).collect(),
    );
    on_demand(&["RedBlock", "BlockRed", "BlockThrow"], each("{u:Integer; «?»}"));
    on_demand(&["BlockRed"], each("{x:Integer; (x := «Integer»; «Void+Integer»); «?+Integer»}"));
    on_demand(&["DivZero"], some(&[("Integer", "(«Integer» / (# - #))")]));
    on_demand(&["Print"], some(&[("Void", "print(«Integer»)")]));
    on_demand(&["Convert", "Prim"], some(&[("Integer", "(Cast Integer (#L + «Integer»))")]));
    on_demand(&["BuiltIn", "Join"], some(&[("Integer", "(\"n\" + «Integer»).length()")]));
    on_demand(&["ThrowString"], some(&[("Void", "(throw Cast Object \"no\")")]));
    on_demand(&["SCall"], calls(&classes, MethodKind::Static));
    let statics =
        classes.iter().flat_map(|class| class.declaration.statics.iter().map(|field| (class.name, field)));
    let statics = statics.flat_map(|(class, field)| {
        let (place, ty) = (format!("{class}.{}", field.name.name), field.ty.to_string());
        [Form::new(&ty, &place), Form::new("Void", format!("({place} := «{ty}»)"))]
    });
    on_demand(&["SF"], statics.collect());
    on_demand(&["Array", "AAcc", "AAss", "ALength"], some(&ARRAYS));
    on_demand(&["Negative"], some(&[("Integer[]", "(new Integer[1 - #])")]));
    on_demand(&["ArrayFail"], some(&[("Integer[]", "(new Integer[2147483647])")]));
    on_demand(
        &["AAccNull", "AAssNull", "ALengthNull"],
        some(&[("Integer[]", "{r:Integer[]; r := null; r}")]),
    );
    let store = |class| Form::new("Void", format!("((Cast Object[] new {class}[#])[1] := new Object)"));
    on_demand(&["AAssStore"], names().map(store).collect());
    forms
}

const ARRAYS: [(&str, &str); 5] = [
    ("Integer[]", "(new Integer[#])"),
    ("Integer[]", "(new Integer[«Integer»])"),
    ("Integer", "(«Integer[]»)[«Integer»]"),
    ("Integer", "(«Integer[]»).length"),
    ("Void", "((«Integer[]»)[«Integer»] := «Integer»)"),
];

fn new(class: &Class) -> Form {
    let text = match class.constructor_parameters() {
        [] => format!("(new {})", class.name),
        parameters => {
            format!("(new {}({}))", class.name, Form::arguments(parameters.iter().map(|own| own.ty)))
        }
    };
    Form::new(class.name, text)
}

fn calls(classes: &[&Class], kind: MethodKind) -> Vec<Form> {
    let methods = classes.iter().flat_map(|class| class.own_methods());
    // A name with a prime in it is a constructor's, or comes from a translation.
    let methods = methods.filter(|method| method.is(kind) && !method.title().contains('\''));
    let call = methods.map(|method| {
        let (class, declaration) = (Type::Class(method.owner), &method.declaration);
        let receiver = if kind == MethodKind::Static { class.to_string() } else { format!("(«{class}»)") };
        let arguments = Form::arguments(declaration.parameters.iter().map(|parameter| parameter.ty));
        Form::new(
            declaration.result.to_string(),
            format!("{receiver}.{}({arguments})", declaration.name.name),
        )
    });
    call.collect()
}
