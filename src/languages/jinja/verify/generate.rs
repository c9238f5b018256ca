//! Random programs, made by reading the typing rules backwards. Under `--unchecked` they also have mistakes.

mod extensions;

use fastrand::Rng;

use super::classes::{Classes, METHODS, Type};
use crate::calculus::options::{Assign, Options, Premise, Throw};

const VARIABLES: [&str; 4] = ["x", "y", "z", "f"];
const EXCEPTIONS: [&str; 4] = ["NullPointerException", "ClassCast", "OutOfMemory", "DivisionByZero"];
/// Around the sizes at which the machine changes how it stores an integer.
const LARGE: [&str; 7] = [
    "2147483647",
    "2147483648",
    "-2147483649",
    "4611686018427387903",
    "-4611686018427387904",
    "9223372036854775807",
    "-9223372036854775808",
];
const LARGE_INTS: [&str; 3] = ["2147483647", "-2147483648", "65537"];

#[derive(Clone, Copy)]
struct Variable {
    name: &'static str,
    ty: Type,
    assigned: bool,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    options: Options,
    classes: &'a Classes,
    /// Innermost last.
    scope: Vec<Variable>,
    /// The variables of the main expression that no method hides.
    store: [Variable; 2],
    /// The methods below this rank may be called.
    rank: usize,
}

/// The text of a program with a main expression.
pub fn program(rng: &mut Rng, options: Options, is_extended: bool) -> String {
    let classes = Classes::random(rng, options.relaxed, is_extended && !options.strict);
    let store = ["a", "b"].map(|name| Variable { name, ty: classes.any_type(rng), assigned: true });
    let mut generator = Generator { store, rng, options, classes: &classes, scope: Vec::new(), rank: 0 };
    let declarations: String = classes.all().skip(1).map(|class| generator.class(class)).collect();
    declarations + &generator.main()
}

impl Generator<'_> {
    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn any_type(&mut self) -> Type {
        self.classes.any_type(self.rng)
    }

    fn class(&mut self, class: usize) -> String {
        let declaration = &self.classes.0[class];
        let mut text = format!(
            "class {} extends {} {{\n",
            Type::Class(class),
            Type::Class(declaration.superclass.unwrap_or(0))
        );
        text.extend(declaration.fields.iter().map(|(name, ty)| format!("  field {name}: {ty}\n")));
        for method in &declaration.methods {
            let parameters = VARIABLES.iter().zip(&method.parameters).map(|(name, ty)| Variable {
                name,
                ty: *ty,
                assigned: true,
            });
            self.scope = parameters.collect();
            let parameters: Vec<_> =
                self.scope.iter().map(|parameter| format!("{}: {}", parameter.name, parameter.ty)).collect();
            self.scope.push(Variable { name: "this", ty: Type::Class(class), assigned: true });
            self.rank = method.rank + usize::from(self.one_in(12));
            let size = self.rng.u32(1..=3);
            let body = self.at_most(method.result, size);
            text += &format!(
                "  method {}({}): {} = {body}\n",
                METHODS[method.rank],
                parameters.join(", "),
                method.result
            );
        }
        text + &self.static_members(class) + "}\n"
    }

    fn main(&mut self) -> String {
        (self.scope, self.rank) = (Vec::new(), METHODS.len());
        let mut text = String::new();
        let hidden = Variable { name: "x", ty: self.any_type(), assigned: true };
        for variable in self.store.into_iter().chain([hidden]) {
            text += &format!("{}: {} := {};\n", variable.name, variable.ty, self.at_most(variable.ty, 0));
            self.scope.push(variable);
        }
        // Uncaught, the first exception would end most runs early.
        for _ in 0..self.rng.u32(..4) {
            text += &format!("try ({}; unit) catch (Object e) unit;\n", self.anything(4));
        }
        text + &self.anything(4) + "\n"
    }

    fn anything(&mut self, size: u32) -> String {
        let ty = self.any_type();
        self.exactly(ty, size)
    }

    /// An expression whose type widens to `ty`.
    fn at_most(&mut self, ty: Type, size: u32) -> String {
        let ty =
            if ty.is_reference() && self.one_in(8) { Type::Null } else { self.classes.subtype(ty, self.rng) };
        self.exactly(ty, size)
    }

    /// An expression of type `ty`, about `size` forms deep.
    fn exactly(&mut self, mut ty: Type, size: u32) -> String {
        if self.options.unchecked && self.one_in(40) {
            ty = self.any_type();
        }
        let Some(size) = size.checked_sub(1) else { return self.leaf(ty) };
        let form = match self.rng.u32(..if self.classes.1 { 39 } else { 30 }) {
            30.. => self.extension(ty, size),
            0..=7 => self.of_its_own(ty, size),
            8..=13 => self.call(ty, size),
            14..=15 => self.access(ty, size),
            16..=19 => Some(self.block(ty, size)),
            20..=23 => Some(format!("({}; {})", self.statement(size), self.exactly(ty, size))),
            24..=25 => Some(self.conditional(ty, size)),
            26 => Some(self.try_catch(ty, size)),
            27 if self.options.assign == Assign::Value => self.assignment(Some(ty), size),
            _ => None,
        };
        form.unwrap_or_else(|| self.leaf(ty))
    }

    fn visible(&self) -> Vec<Variable> {
        let is_innermost = |(index, variable): &(usize, &Variable)| {
            self.scope[index + 1..].iter().all(|inner| inner.name != variable.name)
        };
        let mut visible: Vec<_> =
            self.scope.iter().enumerate().filter(is_innermost).map(|(_, variable)| *variable).collect();
        // A field of `this` can stand alone, where no variable has its name.
        let this = self.scope.iter().find(|variable| variable.name == "this").map(|this| this.ty);
        let fields = self.classes.seen_fields().filter(|(class, name, _)| {
            this == Some(Type::Class(*class)) && self.scope.iter().all(|v| v.name != *name)
        });
        visible.extend(fields.map(|(_, name, ty)| Variable { name, ty, assigned: true }));
        if self.options.relaxed == Some(Premise::ClosedBodies) && this.is_some() {
            visible.extend(&self.store);
        }
        visible
    }

    fn leaf(&mut self, ty: Type) -> String {
        if self.options.unchecked && self.one_in(15) {
            return self.pick(&VARIABLES).into();
        }
        let variables: Vec<_> = self
            .visible()
            .into_iter()
            .filter(|variable| {
                variable.ty == ty
                    && (variable.assigned || self.options.relaxed == Some(Premise::DefiniteAssignment))
                    && variable.name != "e"
            })
            .collect();
        match ty {
            _ if !variables.is_empty() && !self.one_in(3) => self.pick(&variables).name.into(),
            Type::Void => "unit".into(),
            Type::Null => "null".into(),
            Type::Boolean => self.rng.bool().to_string(),
            Type::Integer if self.one_in(8) => {
                self.pick(if self.options.wraps() { &LARGE_INTS[..] } else { &LARGE }).into()
            }
            Type::Integer => self.rng.i32(-2..6).to_string(),
            Type::Class(_) => format!("(new {ty})"),
            Type::String => self.pick(&[r#""""#, r#""a""#, r#""é\n""#]).into(),
            Type::Array(element) => format!("(new {}[2])", element.map_or(Type::Integer, Type::Class)),
        }
    }

    /// A form that only `ty` has.
    fn of_its_own(&mut self, ty: Type, size: u32) -> Option<String> {
        let binary = |this: &mut Self, operands: [Type; 2], operators: &[&str]| {
            format!(
                "({} {} {})",
                this.exactly(operands[0], size),
                this.pick(operators),
                this.at_most(operands[1], size)
            )
        };
        Some(match (ty, self.rng.u32(..8)) {
            (Type::Null, _) => return None,
            (Type::Void, _) => format!("({}; unit)", self.statement(size)),
            (Type::Integer, _) if self.options.strict => binary(self, [ty; 2], &["+"]),
            (Type::Boolean, _) if self.options.strict => {
                let operand = self.any_type();
                binary(self, [operand; 2], &["="])
            }
            (Type::Integer, 1) if self.classes.1 => format!("(Cast Integer (0L + {}))", self.number(size)),
            (Type::Boolean, 5) if self.classes.1 => {
                format!(
                    "({} {} {})",
                    self.number(size),
                    self.pick(&["<", "<=", ">", ">=", "=", "!="]),
                    self.number(size)
                )
            }
            (Type::Integer, 0) => format!("(-({}))", self.exactly(ty, size)),
            (Type::Integer, _) => binary(self, [ty; 2], &["+", "+", "+", "-", "-", "*", "*", "/", "%"]),
            (Type::Boolean, 0) => format!("(!{})", self.exactly(ty, size)),
            (Type::Boolean, 1..=2) => binary(self, [ty; 2], &["&&", "||"]),
            (Type::Boolean, 3..=4) => {
                let operand = self.any_type();
                binary(self, [operand; 2], &["=", "!="])
            }
            (Type::Boolean, _) => binary(self, [Type::Integer; 2], &["<", "<=", ">", ">=", "="]),
            (Type::Class(_) | Type::String | Type::Array(_), choice) => {
                let from = if choice < 3 {
                    self.classes.supertype(ty, self.rng)
                } else {
                    self.classes.subtype(ty, self.rng)
                };
                format!("(Cast {ty} {})", self.exactly(from, size))
            }
        })
    }

    fn call(&mut self, ty: Type, size: u32) -> Option<String> {
        let classes = self.classes;
        let methods = classes.all().flat_map(|class| {
            (0..self.rank).filter_map(move |rank| Some((class, classes.sees_method(class, rank)?)))
        });
        let (class, method) =
            self.rng.choice(methods.filter(|(_, method)| method.result == ty).collect::<Vec<_>>())?;
        let receiver = self.receiver(class, size);
        let arguments: Vec<_> =
            method.parameters.iter().map(|ty| self.at_most(*ty, size.saturating_sub(1))).collect();
        Some(format!("{receiver}.{}({})", METHODS[method.rank], arguments.join(", ")))
    }

    fn receiver(&mut self, class: usize, size: u32) -> String {
        format!("({})", self.exactly(Type::Class(class), size.min(2)))
    }

    fn access(&mut self, ty: Type, size: u32) -> Option<String> {
        let (class, name, _) = self
            .rng
            .choice(self.classes.seen_fields().filter(|(.., other)| *other == ty).collect::<Vec<_>>())?;
        Some(format!("{}.{name}", self.receiver(class, size)))
    }

    /// An assignment to a variable or a field, with a right side of type `from` if that is given.
    fn assignment(&mut self, from: Option<Type>, size: u32) -> Option<String> {
        let classes = self.classes;
        let takes = |ty: Type| from.is_none_or(|from| classes.widens(from, ty));
        let (target, ty) = if self.options.unchecked && self.one_in(10) {
            (self.pick(&VARIABLES).into(), self.any_type())
        } else if self.rng.bool() {
            let variable = self.rng.choice(
                self.visible().into_iter().filter(|v| takes(v.ty) && v.name != "this").collect::<Vec<_>>(),
            )?;
            (variable.name.into(), variable.ty)
        } else {
            let (class, name, ty) =
                self.rng.choice(classes.seen_fields().filter(|(.., ty)| takes(*ty)).collect::<Vec<_>>())?;
            (format!("{}.{name}", self.receiver(class, size)), ty)
        };
        Some(format!(
            "({target} := {})",
            if let Some(from) = from { self.exactly(from, size) } else { self.at_most(ty, size) }
        ))
    }

    fn throw(&mut self, size: u32) -> String {
        let class = Type::Class(self.rng.usize(self.classes.all()));
        format!("(throw {})", self.exactly(class, size))
    }

    /// An expression of any type, for its effect.
    fn statement(&mut self, size: u32) -> String {
        let statement = match self.rng.u32(..if self.classes.1 { 26 } else { 16 }) {
            16.. => self.extended_statement(size),
            0..=8 => self.assignment(None, size),
            9 => Some(self.throw(size)),
            10 => Some(format!(
                "(if ({}) {})",
                self.exactly(Type::Boolean, size),
                self.exactly(Type::Void, size)
            )),
            11..=12 => {
                let (rounds, body) = (self.rng.u32(..5), self.statement(size));
                let first = if self.one_in(4) { format!("{}; ", self.statement(0)) } else { String::new() };
                let test = match self.options.strict {
                    true => format!("(i = {rounds}) = false"),
                    false => format!("i < {rounds}"),
                };
                Some(format!("{{i: Integer := 0; while ({first}{test}) ({body}; i := i + 1)}}"))
            }
            _ => None,
        };
        statement.unwrap_or_else(|| self.anything(size))
    }

    fn conditional(&mut self, ty: Type, size: u32) -> String {
        let may_throw = self.options.throw == Throw::Any && self.one_in(3);
        let mut branches =
            [self.exactly(ty, size), if may_throw { self.throw(size) } else { self.at_most(ty, size) }];
        self.rng.shuffle(&mut branches);
        format!("(if ({}) {} else {})", self.exactly(Type::Boolean, size), branches[0], branches[1])
    }

    /// Makes something with `variable` in scope.
    fn within(&mut self, variable: Variable, make: impl FnOnce(&mut Self) -> String) -> String {
        self.scope.push(variable);
        let made = make(self);
        self.scope.pop();
        made
    }

    /// A block that reaches its initialised form at once, late, by one of several ways, or never.
    fn block(&mut self, ty: Type, size: u32) -> String {
        let variable = Variable { name: self.pick(&VARIABLES), ty: self.any_type(), assigned: false };
        let shape = self.rng.u32(..10);
        let start = self.within(variable, |this| {
            let assign =
                |this: &mut Self, size| format!("{} := {}", variable.name, this.at_most(variable.ty, size));
            match shape {
                0 => this.statement(size),
                1 => format!("{}; {}", this.statement(size), assign(this, 0)),
                2 => format!(
                    "(if ({}) ({}; unit) else ({}; unit))",
                    this.exactly(Type::Boolean, size),
                    assign(this, 0),
                    assign(this, size)
                ),
                3 => format!("({}; {})", assign(this, size), this.statement(0)),
                4..=5 => assign(this, 0),
                _ => assign(this, size),
            }
        });
        let rest = self.within(Variable { assigned: shape > 0, ..variable }, |this| this.exactly(ty, size));
        format!("{{{}: {}; {start}; {rest}}}", variable.name, variable.ty)
    }

    fn try_catch(&mut self, ty: Type, size: u32) -> String {
        let (name, class) = (self.pick(&VARIABLES), Type::Class(self.rng.usize(self.classes.all())));
        let is_system = self.rng.bool();
        let caught = if is_system { self.pick(&EXCEPTIONS).into() } else { class.to_string() };
        // The generator has no type for a system exception, so it gives one a name that nothing else uses.
        let (name, variable) = if is_system {
            ("e", Variable { name: "e", ty: Type::Null, assigned: false })
        } else {
            (name, Variable { name, ty: class, assigned: true })
        };
        let body = self.exactly(ty, size + 1);
        format!(
            "(try {body} catch ({caught} {name}) {})",
            self.within(variable, |this| this.exactly(ty, size))
        )
    }
}
