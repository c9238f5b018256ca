//! Random Amyli programs, and the theorems of the slides.

use fastrand::Rng;

use crate::calculus::options::{Options, Premise};
use crate::languages::amyli::Amyli;
use crate::languages::substitution::verify as substitution;
use crate::verify::{Forms, Subject, Theorems, Trial, Violation};

impl Theorems for Amyli {
    const PREMISES: &[Premise] = &[];
    const ATOMS: &[&str] = &["0", "true"];
    const AFTER_DECLARATION: &str = ";";

    fn generate(rng: &mut Rng, options: Options) -> String {
        program(rng, options)
    }

    fn declarations(_rules: &[&str], rng: &mut Rng, _options: Options) -> String {
        super::exercises::functions(rng)
    }

    fn forms(program: &Self::Program, rules: &[&str], _options: Options) -> Forms {
        super::exercises::forms(program, rules)
    }

    fn test(subject: &Subject<Self>, trial: &mut Trial) -> Result<(), Violation> {
        trial.tally.rules.extend(substitution::typing_rules(subject));
        substitution::test(subject, trial, |found, before| found == before, |_| Some("progress"))
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum Type {
    Int,
    Bool,
}

struct Signature {
    parameters: Vec<Type>,
    result: Type,
}

/// A well-typed program, or under `unchecked` one with a few faults.
fn program(rng: &mut Rng, options: Options) -> String {
    let signature = |rng: &mut Rng| Signature {
        parameters: (0..rng.usize(..4)).map(|_| any_type(rng)).collect(),
        result: any_type(rng),
    };
    let functions: Vec<Signature> = (0..rng.usize(1..5)).map(|_| signature(rng)).collect();
    let mut writer = Writer { rng, functions: &functions, faulty: options.unchecked };
    let mut text = String::new();
    for (f, Signature { parameters, result }) in functions.iter().enumerate() {
        let list: Vec<String> =
            parameters.iter().enumerate().map(|(x, ty)| format!("x{x}: {ty:?}")).collect();
        text += &format!(
            "def f{f}({}): {result:?} =\n  {};\n",
            list.join(", "),
            writer.term(*result, parameters, 3)
        );
    }
    let ty = any_type(writer.rng);
    text + &writer.term(ty, &[], 4)
}

fn any_type(rng: &mut Rng) -> Type {
    if rng.u8(..3) == 0 { Type::Bool } else { Type::Int }
}

struct Writer<'a> {
    rng: &'a mut Rng,
    functions: &'a [Signature],
    faulty: bool,
}

impl Writer<'_> {
    fn slips(&mut self) -> bool {
        self.faulty && self.rng.u8(..50) == 0
    }

    fn one_of(&mut self, words: &[&str]) -> String {
        words[self.rng.usize(..words.len())].into()
    }

    fn term(&mut self, ty: Type, variables: &[Type], depth: u8) -> String {
        let ty = if self.slips() { any_type(self.rng) } else { ty };
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty, variables) };
        let part = |writer: &mut Self, ty| writer.term(ty, variables, depth);
        let infix = |writer: &mut Self, operands, operators: &[&str]| {
            format!("({} {} {})", part(writer, operands), writer.one_of(operators), part(writer, operands))
        };
        match (self.rng.u8(..12), ty) {
            (0, _) => self.leaf(ty, variables),
            (1, _) => {
                format!("(if ({}) {}\n  else {})", part(self, Type::Bool), part(self, ty), part(self, ty))
            }
            (2, _) => {
                format!("{{if {} then {} else {}}}", part(self, Type::Bool), part(self, ty), part(self, ty))
            }
            (3..=5, _) => {
                let fitting: Vec<usize> =
                    (0..self.functions.len()).filter(|f| self.functions[*f].result == ty).collect();
                let Some(f) = self.rng.choice(fitting) else { return part(self, ty) };
                let parameters = self.functions[f].parameters.iter().skip(usize::from(self.slips()));
                let arguments: Vec<String> = parameters.map(|ty| part(self, *ty)).collect();
                format!("f{}({})", if self.slips() { 9 } else { f }, arguments.join(", "))
            }
            (6, Type::Int) => format!("-({})", part(self, ty)),
            (7, Type::Int) => infix(self, ty, &["*", "/", "%"]),
            (_, Type::Int) => infix(self, ty, &["+", "-"]),
            (6, Type::Bool) => format!("!{}", part(self, ty)),
            (7..=9, Type::Bool) => infix(self, ty, &["&&", "||", "&&", "||", "==", "!="]),
            (_, Type::Bool) => infix(self, Type::Int, &["<", "<=", ">", ">=", "==", "!="]),
        }
    }

    fn leaf(&mut self, ty: Type, variables: &[Type]) -> String {
        let fitting: Vec<usize> = (0..variables.len()).filter(|x| variables[*x] == ty).collect();
        match (self.rng.choice(fitting).filter(|_| self.rng.u8(..3) > 0), ty) {
            _ if self.slips() => "free".into(),
            (Some(x), _) => format!("x{x}"),
            (None, Type::Bool) => self.rng.bool().to_string(),
            // Around the edge of a machine word.
            (None, Type::Int) if self.rng.u8(..8) == 0 => {
                self.one_of(&["9223372036854775807", "-9223372036854775808", "9223372036854775808"])
            }
            (None, Type::Int) => self.rng.i8(-2..8).to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::languages::amyli::Amyli;
    use crate::languages::substitution::tests as properties;

    #[test]
    fn the_machine_is_in_lockstep() {
        properties::the_machine_agrees::<Amyli>();
    }

    #[test]
    fn a_printed_term_reads_back_as_itself() {
        properties::printed_terms_read_back::<Amyli>();
    }

    #[test]
    fn traps_stop_where_they_are_hit() {
        properties::traps_stop_where_they_are_hit::<Amyli>();
    }
}
