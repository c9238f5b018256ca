//! What FJ's exercises are made of.

use fastrand::Rng;

use super::ast::OBJECT;
use super::program::Program;
use crate::verify::{Form, Forms, RARE};

/// Two classes without members and two with, each member on a line of its own.
pub fn classes(rng: &mut Rng) -> String {
    let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    let (f, g) = pick(&["f g", "fst snd", "l r"]).split_once(' ').unwrap_or_default();
    let (p, q) = pick(&["C D", "P Q"]).split_once(' ').unwrap_or_default();
    let text = format!(
        "class A extends Object {{
}}
class B extends A {{
}}
class {p} extends Object {{
  A {f};
  Object {g};
  A get() {{ return {}; }}
  {p} with(A x) {{ return {}; }}
  Object m({p} y) {{ return {}; }}
}}
class {q} extends {p} {{
  A get() {{ return {}; }}
  {p} with(A x) {{ return {}; }}
}}",
        pick(&["this.F", "this.F", "(A)this.G"]),
        pick(&["new T(x, this.G)", "new T(this.F, x)", "new T(x, this.F)"]),
        pick(&["y.G", "y.get()", "this.with(y.F)"]),
        pick(&["new B()", "(B)this.F"]),
        pick(&["this", "new T(x, x)"]),
    );
    text.replace('F', f).replace('G', g).replace('T', p)
}

pub fn forms(program: &Program, rules: &[&str]) -> Forms {
    let mut classes: Vec<_> = program.classes().collect();
    classes.sort_by_key(|class| class.name);
    let (mut forms, [mut news, mut fields, mut calls, mut casts]) =
        (Forms::default(), <[Vec<_>; 4]>::default());
    for class in &classes {
        let (name, types) = (class.name, class.fields.iter().map(|field| field.variable.ty));
        news.extend(
            (name != *OBJECT).then(|| Form::new(name, format!("new {name}({})", Form::arguments(types)))),
        );
        let own = class.declaration.fields.iter();
        fields.extend(own.map(|field| Form::new(field.ty, format!("(«{name}»).{}", field.name.name))));
        calls.extend(class.declaration.methods.iter().map(|method| {
            let arguments = Form::arguments(method.parameters().iter().map(|parameter| parameter.ty));
            Form::new(method.result, format!("(«{name}»).{}({arguments})", method.name.name))
        }));
        for above in program.ancestry(name).skip(1) {
            forms.widen(name, above);
            casts.extend(
                [(name, above), (above, name)].map(|(to, from)| Form::new(to, format!("({to})(«{from}»)"))),
            );
        }
    }
    forms.add(RARE, [Form::new(*OBJECT, "new Object()")]);
    [(6, news), (4, fields), (5, calls), (2, casts)]
        .into_iter()
        .for_each(|(weight, all)| forms.add(weight, all));
    if rules.contains(&"T-SCast") {
        forms.add(2, classes.iter().map(|to| Form::new(to.name, format!("({})(«Object»)", to.name))));
    }
    forms
}
