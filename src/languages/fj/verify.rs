//! Random FJ programs, and the theorems of the paper.

use fastrand::Rng;

use crate::calculus::options::{Options, Premise};
use crate::calculus::{Declaration, Language};
use crate::languages::fj::Fj;
use crate::languages::substitution::{Calculus, verify as substitution};
use crate::syntax::{Origin, Source};
use crate::verify::{Forms, Subject, Theorems, Trial, Violation};

impl Theorems for Fj {
    const PREMISES: &[Premise] = &[Premise::StupidCasts];
    const ATOMS: &[&str] = &["this", "Object", "new Object()", "new C1()", "new C2()", "new C3()"];

    fn generate(rng: &mut Rng, options: Options) -> String {
        program(rng, options)
    }

    fn declarations(_rules: &[&str], rng: &mut Rng, _options: Options) -> String {
        super::exercises::classes(rng)
    }

    fn forms(program: &Self::Program, rules: &[&str], _options: Options) -> Forms {
        super::exercises::forms(program, rules)
    }

    /// Each class gets its constructor, after its fields.
    fn spelt_out(text: &str) -> String {
        let (options, mut text) = (Options::default(), text.to_owned());
        let Ok(unit) = Self::read(&Source::new("program", Origin::File, &text), &options) else {
            return text;
        };
        let (program, _) = Self::link(&Self::empty(options), &[], &unit.declarations);
        for declaration in unit.declarations.iter().rev() {
            let (span, class) = (declaration.span(), program.class(declaration.name().name));
            let before_methods = span.text().split('(').next().unwrap_or_default();
            if let (Some(class), Some(at)) = (class, before_methods.rfind([';', '{'])) {
                text.insert_str(span.range().start + at + 1, &format!("\n  {}", class.constructor()));
            }
        }
        text
    }

    fn test(subject: &Subject<Self>, trial: &mut Trial) -> Result<(), Violation> {
        let (program, rules) = (&subject.program, substitution::typing_rules(subject));
        let is_cast_safe = !rules.contains(&"T-DCast") && !rules.contains(&"T-SCast");
        // The checker has passed each class and each method by these two.
        let declared = [
            ("T-Class", program.classes().nth(1).is_some()),
            ("T-Method", Fj::routines(program).next().is_some()),
        ];
        trial.tally.rules.extend(
            rules
                .into_iter()
                .chain(declared.into_iter().filter_map(|(rule, is_used)| is_used.then_some(rule))),
        );
        substitution::test(
            subject,
            trial,
            |found, before| program.is_subtype(found, before),
            |stuck| match stuck.code {
                "R-Cast" => is_cast_safe.then_some("no cast fails without a downcast or a stupid cast"),
                _ => Some("progress"),
            },
        )
    }
}

/// An index into the table. 0 is `Object`, and a class comes after its superclass and the types of its fields.
type ClassId = usize;

#[derive(Clone, Default)]
struct Class {
    superclass: ClassId,
    /// Each with its name, those of the superclass first.
    fields: Vec<(String, ClassId)>,
    methods: Vec<Signature>,
}

#[derive(Clone)]
struct Signature {
    name: String,
    parameters: Vec<ClassId>,
    result: ClassId,
}

/// A well-typed program, or under `unchecked` one with a few faults.
fn program(rng: &mut Rng, options: Options) -> String {
    let (size, mut classes) = (rng.usize(3..8), vec![Class::default()]);
    for c in 1..size {
        let superclass = rng.usize(..c);
        let mut class = Class { superclass, ..classes[superclass].clone() };
        class.fields.extend((0..rng.usize(..3)).map(|f| (format!("f{c}_{f}"), rng.usize(..c.min(3)))));
        class.methods.extend((0..rng.usize(..3)).map(|m| Signature {
            name: format!("m{c}_{m}"),
            parameters: (0..rng.usize(..3)).map(|_| rng.usize(..size)).collect(),
            result: rng.usize(..size),
        }));
        classes.push(class);
    }
    let mut writer = Writer { rng, classes: &classes, faulty: options.unchecked };
    let text: String = (1..size).map(|c| writer.class(c)).collect();
    text + &writer.expr(0, &[], 3)
}

fn name(c: ClassId) -> String {
    if c == 0 { "Object".into() } else { format!("C{c}") }
}

struct Writer<'a> {
    rng: &'a mut Rng,
    classes: &'a [Class],
    faulty: bool,
}

impl Writer<'_> {
    fn slips(&mut self) -> bool {
        self.faulty && self.rng.u8(..60) == 0
    }

    fn is_subtype(&self, c: ClassId, d: ClassId) -> bool {
        c == d || (c > 0 && self.is_subtype(self.classes[c].superclass, d))
    }

    /// Its own fields and methods, and overrides of half of the inherited ones.
    fn class(&mut self, c: ClassId) -> String {
        let class = &self.classes[c];
        let inherited = &self.classes[class.superclass];
        let mut text = format!("class {} extends {} {{\n", name(c), name(class.superclass));
        for (f, ty) in &class.fields[inherited.fields.len()..] {
            text += &format!("  {} {f};\n", name(*ty));
        }
        for (index, Signature { name: m, parameters, result }) in class.methods.iter().enumerate() {
            if index >= inherited.methods.len() || self.rng.bool() {
                let mut variables: Vec<_> =
                    parameters.iter().enumerate().map(|(x, ty)| (format!("x{x}"), *ty)).collect();
                let list: Vec<String> =
                    variables.iter().map(|(x, ty)| format!("{} {x}", name(*ty))).collect();
                variables.push(("this".into(), c));
                let depth = self.rng.u8(..3);
                let body = self.expr(*result, &variables, depth);
                text += &format!("  {} {m}({}) {{ return {body}; }}\n", name(*result), list.join(", "));
            }
        }
        text + "}\n"
    }

    /// An expression of a subtype of `ty`.
    fn expr(&mut self, ty: ClassId, variables: &[(String, ClassId)], depth: u8) -> String {
        let classes = self.classes;
        let ty = if self.slips() { self.rng.usize(..classes.len()) } else { ty };
        let inner = depth.saturating_sub(1);
        let list = |writer: &mut Self, types: Vec<ClassId>| {
            let types = types.into_iter().skip(usize::from(writer.slips()));
            types.map(|ty| writer.expr(ty, variables, inner)).collect::<Vec<_>>().join(", ")
        };
        let subtypes: Vec<ClassId> = (0..classes.len()).filter(|c| self.is_subtype(*c, ty)).collect();
        let subtype = subtypes[self.rng.usize(..subtypes.len())];
        let fits = |found: &ClassId| subtypes.contains(found);
        let members = || classes.iter().enumerate();
        let written = match if depth == 0 { 0 } else { self.rng.u8(..12) } {
            _ if self.slips() => Some("free".into()),
            0..=1 => self
                .rng
                .choice(variables.iter().filter(|(_, ty)| fits(ty)).collect::<Vec<_>>())
                .map(|(x, _)| x.clone()),
            2..=3 => {
                let fields =
                    members().flat_map(|(c, class)| class.fields.iter().map(move |field| (c, field)));
                let field = self.rng.choice(fields.filter(|(_, (_, ty))| fits(ty)).collect::<Vec<_>>());
                field.map(|(c, (f, _))| format!("({}).{f}", self.expr(c, variables, inner)))
            }
            4..=8 => {
                let methods =
                    members().flat_map(|(c, class)| class.methods.iter().map(move |method| (c, method)));
                let method =
                    self.rng.choice(methods.filter(|(_, method)| fits(&method.result)).collect::<Vec<_>>());
                method.map(|(c, method)| {
                    let receiver = self.expr(c, variables, inner);
                    format!("({receiver})\n    .{}({})", method.name, list(self, method.parameters.clone()))
                })
            }
            // Mostly a cast that succeeds, and now and then one that may not.
            9..=10 => {
                let from = if self.rng.u8(..5) == 0 { classes[subtype].superclass } else { subtype };
                let way = if self.rng.bool() { "(Object)" } else { "" };
                Some(format!("({}){way}{}", name(subtype), self.expr(from, variables, inner)))
            }
            _ => None,
        };
        written.unwrap_or_else(|| {
            // The fields of `ty` itself have earlier classes, so this comes to an end.
            let class = if depth == 0 { ty } else { subtype };
            format!(
                "new {}({})",
                name(class),
                list(self, classes[class].fields.iter().map(|(_, ty)| *ty).collect())
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::calculus::Reference;
    use crate::calculus::options::Options;
    use crate::calculus::{Ending, Engine, Machine, State};
    use crate::languages::fj::Fj;
    use crate::languages::substitution::tests::{self as properties, is_small};
    use crate::verify::properties::for_all;
    use crate::verify::{Subject, agreement};

    #[test]
    fn the_machine_is_in_lockstep() {
        properties::the_machine_agrees::<Fj>();
    }

    #[test]
    fn a_printed_term_reads_back_as_itself() {
        properties::printed_terms_read_back::<Fj>();
    }

    #[test]
    fn traps_stop_where_they_are_hit() {
        properties::traps_stop_where_they_are_hit::<Fj>();
    }

    #[test]
    fn every_order_that_reaches_a_value_reaches_the_same_one() {
        let mut compared = 0;
        for_all::<Fj>(300, false, |subject, rng| {
            let mut values = Vec::new();
            // By value, at random, and each of these mixed with the other.
            for picks_in_ten in [0, 10, 10, 7, 3] {
                let mut machine = subject.machine();
                while machine.steps() < 60 && is_small(subject, &machine) {
                    match machine.redexes(usize::MAX).unwrap().len() {
                        0 => break,
                        _ if rng.u8(..10) >= picks_in_ten && machine.next().is_ok() => machine.advance(1),
                        redexes => machine.pick(rng.usize(..redexes)),
                    }
                }
                if let (Err(Ending::Value), true) = (machine.next(), is_small(subject, &machine)) {
                    values.push(subject.view().exact_state(&machine, 3000).0);
                }
            }
            compared += values.len().saturating_sub(1);
            values.dedup();
            (values.len() <= 1).then_some(()).ok_or(format!("the values differ: {values:#?}"))
        });
        assert!(compared > 500, "only {compared} values were compared");
    }

    /// Copies a number many times over, which makes garbage, while another waits in the context.
    const CHURN: &str = "
        class Nat { Nat copy() { return this; } Nat churn(Nat n) { return n; } Nat twice() { return this; } }
        class S extends Nat {
          Nat p;
          Nat copy() { return new S(this.p.copy()); }
          Nat churn(Nat n) { return this.p.churn(n.copy()); }
          Nat twice() { return new S(new S(this.p.twice())); }
        }
        class Pair { Nat a; Nat b; }
        new Pair(new S(new S(new Nat())).copy(), new S(new Nat()).twice().twice().twice().twice().twice()
          .churn(new S(new S(new S(new Nat())))).copy())";

    #[test]
    fn collecting_changes_nothing_that_can_be_seen() {
        // So small a heap is collected every few calls.
        let options = Options { max_heap: Some(70), ..Options::default() };
        let (tight, roomy) = (Subject::<Fj>::new(CHURN, options), Subject::new(CHURN, Options::default()));
        let (tight, roomy) = (tight.unwrap(), roomy.unwrap());
        let (mut machine, mut literal) = (tight.machine(), Fj::literal(&roomy.program, &roomy.main));
        while literal.next().is_ok() {
            machine.advance(1);
            literal.advance(1);
            assert_eq!(
                agreement::picture(&tight.view(), &machine),
                agreement::picture(&roomy.view(), &*literal)
            );
        }
        agreement::after_restoring(&tight, literal.steps(), &mut fastrand::Rng::with_seed(1)).unwrap();

        // After a pick, the main expression holds values that a collection moves.
        let mut machine = tight.machine();
        while machine.next().is_ok() {
            let is_redex = |(rule, _): &(&str, _)| *rule == "R-Field";
            match machine.redexes(9).unwrap().iter().rposition(is_redex).filter(|_| machine.steps() % 7 == 0)
            {
                Some(index) => machine.pick(index),
                None => machine.advance(1),
            }
        }
        assert!(machine.focus(0).term == literal.focus(0).term);
    }
}
