//! Advice on the usual mistakes. Most are Java that FJ leaves out.

use crate::syntax::scan::{first_word, last_word, open_brackets};

pub const MODIFIERS: [&str; 6] = ["public", "private", "protected", "static", "final", "abstract"];

pub const NO_MODIFIERS: &str = "FJ has no modifiers such as `public` or `static`: leave them out";
const GENERICS: &str = "FJ has no generics: use `Object`, and cast on the way out";

/// For a syntax error between `before` and `after`.
pub fn syntax(before: &str, after: &str) -> Option<String> {
    let (last, next) = (last_word(before), first_word(after));
    let earlier = before[..before.len() - last.len()].trim_end();
    let statement = before.rsplit([';', '{', '}']).next()?.trim_start();
    let braces = open_brackets(before).into_iter().filter(|at| before[*at..].starts_with('{')).count();
    let says = |words: &[&str]| words.contains(&first_word(statement)) || words.contains(&next);
    let hint = match after.chars().next()? {
        _ if says(&MODIFIERS) => NO_MODIFIERS,
        _ if says(&["interface", "implements"]) => {
            "FJ has no interfaces: use a class as the common supertype"
        }
        _ if says(&["import", "package"]) => "FJ has no packages: name all the files on the command line",
        _ if next == "super" => {
            "`super` stands only in a constructor: an override cannot call the method above"
        }
        _ if next == "instanceof" => "FJ has no `instanceof`: give each subclass its own version of a method",
        c if c == '?' || says(&["if", "while", "for"]) => {
            "FJ has no conditions or loops: give each subclass its own version of a method, and recurse"
        }
        _ if last_word(earlier) == "new" && after.starts_with('<') => GENERICS,
        _ if last_word(earlier) == "new" => {
            return Some(format!("`new` needs its parentheses: `new {last}()`"));
        }
        '"' => "FJ has no strings: every value is an object, `new C(…)`",
        '0'..='9' => "FJ has no numbers: build them from objects, as in `new Succ(new Zero())`",
        '[' => "FJ has no arrays: try a linked list",
        '<' if last.starts_with(char::is_uppercase) => GENERICS,
        '=' if !after.starts_with("==") => {
            "FJ has no assignment and no local variables: a field gets its value from `new C(…)`, and keeps it"
        }
        '+' | '-' | '*' | '/' | '<' | '>' | '=' | '!' | '&' | '|' => "FJ has no operators: call a method",
        _ if braces == 2 && statement.is_empty() && next != "class" => {
            "a method's body is a single `return e;`"
        }
        '(' if braces != 1 && !last.is_empty() => "a call needs its receiver: `this.m(…)`",
        _ if braces == 1 && next == "new" => "a `}` is missing: the main expression stands after the classes",
        ')' | ',' if braces == 1 => "each parameter has its class before it: `C m(C x, D y)`",
        _ if braces == 1 && next != "class" => "members are written `C f;` and `C m(C x) { return e; }`",
        _ if braces > 0 && next == "class" => "a `}` is missing before this class",
        _ => return None,
    };
    Some(hint.into())
}
