//! What Amyli's exercises are made of.

use fastrand::Rng;

use super::program::Program;
use crate::verify::{Form, Forms, RARE};

pub fn functions(rng: &mut Rng) -> String {
    let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    let text = format!(
        "def f(x: Int): Int = {};\ndef g(x: Int, y: Int): Int = {};\ndef p(x: Int): Bool = {};
def h(n: Int): Int = if (n < #) # else {};",
        pick(&["x + #", "x * x", "# * x - #", "if (x < #) x + # else x"]),
        pick(&["x * # + y", "if (x < y) y else x", "f(x) - y", "x - y"]),
        pick(&["x < #", "x % 2 == 0", "# < x && x < 12", "x == # || x > #"]),
        pick(&["n + h(n - #)", "h(n - #) * 2"]),
    );
    text.chars().map(|c| if c == '#' { rng.char('2'..='9') } else { c }).collect()
}

pub fn forms(program: &Program, rules: &[&str]) -> Forms {
    let mut functions: Vec<_> = program.functions.values().collect();
    functions.sort_by_key(|function| function.name.name);
    let mut forms = Forms::default();
    let infix = |ty, operand| move |sign| Form::new(ty, format!("(«{operand}» {sign} «{operand}»)"));
    forms.add(6, [Form::new("Int", "#")]);
    forms.add(RARE, [Form::new("Bool", "true"), Form::new("Bool", "false")]);
    forms.add(4, ["+", "-", "*"].map(infix("Int", "Int")));
    forms.add(6, ["<", "<=", ">", "=="].map(infix("Bool", "Int")));
    forms.add(3, ["&&", "||"].map(infix("Bool", "Bool")));
    forms.add(3, ["Int", "Bool"].map(|ty| Form::new(ty, format!("(if («Bool») «{ty}» else «{ty}»)"))));
    let calls = functions.iter().map(|function| {
        let arguments = Form::arguments(function.variables.iter().map(|parameter| parameter.ty));
        Form::new(function.result.to_string(), format!("{}({arguments})", function.name.name))
    });
    forms.add(5, calls);
    if rules.contains(&"E-DivZero") {
        forms.add(3, [Form::new("Int", "(«Int» / (# - #))")]);
    }
    forms
}
