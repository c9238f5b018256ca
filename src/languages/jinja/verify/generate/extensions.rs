//! The same for arrays, static members, strings and Java's numbers.

use super::{Generator, VARIABLES, Variable};
use crate::languages::jinja::verify::classes::{Signature, Type};

impl<'a> Generator<'a> {
    pub(super) fn static_members(&mut self, class: usize) -> String {
        let Some((ty, Signature { rank, parameters, result })) = &self.classes.0[class].statics else {
            return String::new();
        };
        self.scope = VARIABLES
            .iter()
            .zip(parameters)
            .map(|(name, ty)| Variable { name, ty: *ty, assigned: true })
            .collect();
        let parameters: Vec<_> =
            self.scope.iter().map(|parameter| format!("{}: {}", parameter.name, parameter.ty)).collect();
        self.rank = *rank;
        let size = self.rng.u32(..=3);
        format!(
            "  static field s: {ty}\n  static method k({}): {result} = {}\n",
            parameters.join(", "),
            self.at_most(*result, size)
        )
    }

    /// A class that sees static members for which `fits` holds.
    fn statics(&mut self, fits: impl Fn(Type, &Signature) -> bool) -> Option<(Type, &'a (Type, Signature))> {
        let classes = self.classes;
        let seen = |class| {
            Some((
                Type::Class(class),
                classes.ancestry(class).find_map(|class| classes.0[class].statics.as_ref())?,
            ))
        };
        self.rng.choice(
            classes.all().filter_map(seen).filter(|(_, (ty, method))| fits(*ty, method)).collect::<Vec<_>>(),
        )
    }

    /// Now and then it throws, since every operand has a rule for that.
    fn operand(&mut self, ty: Type, size: u32) -> String {
        let operand = self.exactly(ty, size);
        match self.rng.u32(..14) {
            0 => format!("({}; {operand})", self.throw(0)),
            1 if ty.is_reference() => format!("{{none: {ty}; none := null; none}}"),
            _ => operand,
        }
    }

    fn index(&mut self, size: u32) -> String {
        if self.one_in(3) { self.operand(Type::Integer, size) } else { self.rng.u32(..2).to_string() }
    }

    /// An expression of type `long`, `char` or `Integer`.
    fn integral(&mut self, size: u32) -> String {
        const LITERALS: [&str; 10] = [
            "0L",
            "3L",
            "-1L",
            "4294967297L",
            "9223372036854775807L",
            "-9223372036854775808L",
            "'a'",
            r"'\''",
            r"'\ud800'",
            "33",
        ];
        match (size.checked_sub(1), self.rng.u32(..6)) {
            (None, _) | (_, 0) => self.pick(&LITERALS).into(),
            (Some(size), 1) => format!("(Cast long {})", self.operand(Type::Integer, size)),
            (Some(size), 2) => {
                format!("(Cast {} {})", self.pick(&["byte", "short", "char", "long"]), self.number(size))
            }
            (Some(size), 3) => format!("{{w: long; w := {}; w * w}}", self.integral(size)),
            (Some(size), _) => {
                // An unbounded `Integer` would grow too large by a shift.
                let left = format!(
                    "Cast {} {}",
                    if self.options.wraps() { self.pick(&["long", "short", "char"]) } else { "long" },
                    self.integral(size)
                );
                format!(
                    "({left} {} {})",
                    self.pick(&["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>"]),
                    self.integral(size)
                )
            }
        }
    }

    /// An expression of any type of numbers. The literals are around the sizes at which the machine stores them otherwise.
    pub(super) fn number(&mut self, size: u32) -> String {
        const LITERALS: [&str; 10] = [
            "0.0",
            "-0.0",
            "1.5",
            "-2.5E9",
            "1.0E19",
            "1.0E-19",
            "1.0E300",
            "0.1f",
            "Double.NaN",
            "Float.NEGATIVE_INFINITY",
        ];
        match (size.checked_sub(1), self.rng.u32(..8)) {
            (_, 0..=2) => self.integral(size),
            (None, _) | (_, 3) => self.pick(&LITERALS).into(),
            (Some(size), 4) => format!("{{w: double; w := {}; -w}}", self.number(size)),
            (Some(size), 5) => format!("(Cast {} {})", self.pick(&["float", "double"]), self.number(size)),
            (Some(size), _) => format!(
                "({} {} {})",
                self.number(size),
                self.pick(&["+", "-", "*", "/", "%"]),
                self.number(size)
            ),
        }
    }

    fn any_array(&mut self) -> Option<usize> {
        Some(self.rng.usize(self.classes.all())).filter(|_| !self.one_in(3))
    }

    pub(super) fn extension(&mut self, ty: Type, size: u32) -> Option<String> {
        let rank = self.rank;
        Some(match (ty, self.rng.u32(..6)) {
            (_, 0) => format!("{}.s", self.statics(|field, _| field == ty)?.0),
            (_, 1..=2) => {
                let (class, (_, method)) =
                    self.statics(|_, method| method.result == ty && method.rank < rank)?;
                format!(
                    "{class}.k({})",
                    method
                        .parameters
                        .iter()
                        .map(|ty| self.operand(*ty, size.min(1)))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
            (Type::Integer, 3) => {
                let array = Type::Array(self.any_array());
                format!("({}).length", self.operand(array, size))
            }
            (Type::Integer, 4) => format!("({}).length()", self.operand(Type::String, size)),
            (Type::Integer, _) => {
                format!("({})[{}]", self.operand(Type::Array(None), size), self.index(size))
            }
            (Type::Class(class), _) => {
                format!("({})[{}]", self.operand(Type::Array(Some(class)), size), self.index(size))
            }
            (Type::Array(element), _) => {
                // Any other large number would take its time.
                let length = if self.one_in(12) {
                    if self.options.wraps() { "2147483647" } else { "9999999999" }.into()
                } else {
                    format!("{} % 5", self.operand(Type::Integer, size))
                };
                format!("(new {}[{length}])", element.map_or(Type::Integer, Type::Class))
            }
            (Type::String, 3) => format!("({}).toString'()", self.exactly(Type::Class(0), size)),
            (Type::String, _) => {
                let mut parts = [self.operand(ty, size), self.anything(size)];
                self.rng.shuffle(&mut parts);
                format!("({} + {})", parts[0], parts[1])
            }
            (Type::Boolean, _) => format!(
                "({}).equals({})",
                self.operand(Type::String, size),
                self.at_most(Type::Class(0), size)
            ),
            (Type::Void | Type::Null, _) => return None,
        })
    }

    pub(super) fn extended_statement(&mut self, size: u32) -> Option<String> {
        Some(match self.rng.u32(..12) {
            0..=1 => {
                let ty = self.any_type();
                format!("print({})", self.operand(ty, size))
            }
            2..=4 => {
                let (class, (ty, _)) = self.statics(|_, _| true)?;
                format!("({class}.s := {})", self.operand(*ty, size))
            }
            5 => format!("(throw Cast Object {})", self.exactly(Type::String, 0)),
            _ => {
                let element = self.any_array();
                let (ty, own) = (Type::Array(element), self.classes.subtype(Type::Array(element), self.rng));
                let array = if own == ty {
                    self.operand(ty, size)
                } else {
                    format!("Cast {ty} {}", self.exactly(own, size))
                };
                format!(
                    "(({array})[{}] := {})",
                    self.index(size),
                    self.operand(element.map_or(Type::Integer, Type::Class), size)
                )
            }
        })
    }
}
