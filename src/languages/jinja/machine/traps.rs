//! Where the machine stops for the debugger. A trap only keeps the points that could hit it from being fused, so one that
//! is never reached costs nothing.
#![deny(clippy::wildcard_enum_match_arm)]

use std::rc::Rc;

use super::Machine;
use super::code::{Arrival, Op, Pc};
use super::routes::Fast;
use super::step::{Action, Halt};
use super::thread::Event;
use crate::calculus::is_index;
use crate::calculus::{Binding, Checked, Checks, Ending, Engine, Inspect, Trap, Traps};
use crate::languages::jinja::ast::Jinja;
use crate::languages::jinja::ast::{Binder, Expr, FieldName, Kind, Term, Value, primed};
use crate::languages::jinja::explain::type_errors::{no_method, unknown_class};
use crate::languages::jinja::extensions::startup::without_startup;
use crate::languages::jinja::extensions::{Form, is_overload_of};
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::notation::read::canonical;
use crate::languages::jinja::program::{Class, Method, Program};
use crate::languages::jinja::rules::Rule;
use crate::syntax::{Diagnostic, Name, Span, count, did_you_mean};

/// How long finding the object of a watched field may take.
const MOST_STEPS: u64 = 1_000_000;

/// Whether a step at `op` might hit `trap` even where the fast loop could take it.
pub fn concerns(program: &Program, trap: &Trap, op: &Op) -> bool {
    match trap {
        Trap::Line { source, line } => matches!(op, Op::Line(span, _) if is_on(span, source, *line)),
        Trap::New(target) => matches!(op, Op::New { class, .. } if program.is_subclass(*class, *target)),
        Trap::Variable { name, .. } => {
            matches!(op, Op::LAss { variable, .. } | Op::Initialised(variable) if variable.named.name == *name)
        }
        Trap::Field { name, .. } if is_index(*name) => matches!(op, Op::Extension { form: Form::AAss, .. }),
        Trap::Static { name, .. } => {
            matches!(op, Op::Extension { form: Form::SFAss(member), .. } if member.name.name == *name)
        }
        Trap::Rule(name) if let Op::Extension { form, .. } = op => {
            form.rules().0.name() == *name
                || matches!(form, Form::SCall(_)) && Rule::RedBuiltInCall.name() == *name
        }
        Trap::Field { name, .. } => matches!(op, Op::FAss { field, .. } if field.name.name == *name),
        Trap::Rule(name) => usual_rules(op).iter().any(|rule| rule.name() == *name),
        Trap::Enter { .. } | Trap::Call | Trap::Throw(_) | Trap::Overflow | Trap::Depth(_) => false,
    }
}

/// The rules by which the fast loop may step at `op`.
fn usual_rules(op: &Op) -> &[Rule] {
    match op {
        Op::New { .. } => &[Rule::RedNew],
        Op::Cast { .. } => &[Rule::RedCast, Rule::RedCastNull],
        Op::BinOp { .. } => &[Rule::RedBinOp],
        Op::Var { .. } => &[Rule::RedVar],
        Op::LAss { .. } => &[Rule::RedLAss],
        Op::FAcc { .. } => &[Rule::RedFAcc],
        Op::FAss { .. } => &[Rule::RedFAss],
        Op::Call { .. } => &[Rule::RedCall],
        Op::Block(_) | Op::Return(_) => &[Rule::RedBlock, Rule::RedInitBlock],
        Op::Cond { .. } => &[Rule::RedCondT, Rule::RedCondF],
        Op::Plain(rule) => std::slice::from_ref(rule),
        Op::Line(..)
        | Op::Keep
        | Op::Jump(_)
        | Op::Move { .. }
        | Op::Clear(_)
        | Op::Initialised(_)
        | Op::Halt
        | Op::Leave(_)
        | Op::Extension { .. }
        | Op::Throw(_) => &[],
    }
}

fn is_on(span: &Span, source: &str, line: usize) -> bool {
    span.source.name == source && span.line() == line
}

/// Whether `method` has a text, unlike those of Java's library.
pub fn is_written(method: &Method) -> bool {
    method.declaration.extent.known().is_some()
}

fn enters(trap: &Trap, method: &Method) -> bool {
    *trap == Trap::Call && is_written(method)
        || matches!(trap, Trap::Enter { class, name } if *class == Some(method.owner) && is_overload_of(method.declaration.name.name, *name))
}

impl Machine {
    pub(super) fn traps_entry(&self, method: &Method) -> bool {
        self.traps.iter().any(|trap| enters(trap, method))
    }

    fn shows(&self, event: &Event, trap: &Trap) -> bool {
        match event {
            Event::Line(span, _) | Event::Closed(span) => {
                matches!(trap, Trap::Line { source, line } if is_on(span, source, *line))
            }
            Event::Raised(a) => {
                matches!(trap, Trap::Throw(class) if class.is_none_or(|class| self.heap.class_of(*a).is_subclass_of(class)))
            }
            Event::Entered(entry, _) => {
                self.code.body_at(*entry).method.as_ref().is_some_and(|method| enters(trap, method))
            }
            Event::Allocated(_) | Event::Returned { .. } | Event::Printed(_) => false,
            Event::WrittenStatic { field, old, .. } => {
                *trap == Trap::Static { name: field.name, owner: field.owner }
                    && self.heap.static_value(field) != *old
            }
            Event::Assigned { name, binding, old, new, .. } => {
                let Trap::Variable { name: watched, binding: only } = trap else { return false };
                watched == name
                    && only.as_ref().is_none_or(|only| only == binding)
                    && old.as_ref() != Some(new)
            }
            Event::Written { address, index, old, .. } => {
                let Trap::Field { address: watched, name, owner } = trap else { return false };
                if self.heap.array(*address).is_some() {
                    return watched == address
                        && name.as_str().parse() == Ok(*index)
                        && self.heap.cell(*address, *index) != *old;
                }
                let field = || self.program.has_field(self.heap.class_of(*address).name, *name, *owner);
                watched == address
                    && field().is_some_and(|f| f.index == *index)
                    && self.heap.field(*address, *index) != *old
            }
        }
    }

    /// The variables of all blocks and methods, those of the main expression first.
    pub(super) fn binders(&self) -> impl Iterator<Item = &Rc<Binder>> {
        let in_main = self.main.iter().flat_map(|main| main.subterms().filter_map(Expr::binder));
        let in_bodies = self.methods().flat_map(|method| {
            method.variables.iter().chain(method.body().subterms().filter_map(Expr::binder))
        });
        in_main.chain(in_bodies)
    }

    /// The value of a `part` of what is to be watched, which must be one that `accept` takes.
    fn find<T>(
        &mut self,
        place: &Checked<Jinja>,
        part: &Term,
        accept: impl Fn(&Heap, &Value) -> Option<T>,
    ) -> Result<T, Diagnostic> {
        let found =
            self.scratch(&super::scope::checked(part.clone(), place.scope.clone(), None), |machine| {
                while machine.steps() < MOST_STEPS && machine.next.is_ok() {
                    machine.advance(MOST_STEPS - machine.steps());
                }
                machine.result()
            });
        let cause = match found.flatten() {
            Some(Value::Addr(address)) if address >= self.heap.len() => {
                "is a new object, which the run does not have".into()
            }
            Some(v) if let Some(accepted) = accept(&self.heap, &v) => return Ok(accepted),
            Some(v) => format!("is `{v}`"),
            None => format!("throws, or takes more than {}", count(MOST_STEPS, "step")),
        };
        let error = Diagnostic::usage(format!("there is no field to watch: `{}` {cause}", part.span.text()))
            .at(&part.span);
        Err(error.help("step on until the object exists, or name it by its address: `:watch addr 3.f`"))
    }

    fn class_named(&self, name: Name) -> Result<&Rc<Class>, Diagnostic> {
        self.program
            .class(canonical(name))
            .ok_or_else(|| Diagnostic::without_rule(unknown_class("", &self.program, name, &Span::nowhere())))
    }

    fn methods(&self) -> impl Iterator<Item = &Rc<Method>> {
        self.program.classes().flat_map(|class| class.own_methods())
    }

    /// The first line of `source` from `line` on that has code, and a point on it.
    pub(super) fn line_from(&mut self, source: &str, line: usize) -> Option<(usize, Pc)> {
        let bodies = self.methods().filter(|m| {
            m.declaration.extent.source.name == source && m.declaration.extent.last_line() >= line
        });
        // A constructor's body may span other methods, since the field initialisers are part of it.
        let (around, later): (Vec<_>, Vec<_>) =
            bodies.cloned().partition(|method| method.declaration.extent.line() <= line);
        let next = later.into_iter().min_by_key(|method| method.declaration.extent.range().start);
        let main = self.thread.positions(self.thread.at).last().map(|at| self.code.body_at(at.pc).entry);
        let entries: Vec<Pc> =
            around.iter().chain(&next).map(|method| self.entry(method)).chain(main).collect();
        let points = entries.into_iter().flat_map(|entry| {
            (entry..)
                .zip(&self.code.points[entry..])
                .take_while(|(_, point)| !matches!(point.op, Op::Halt | Op::Return(_) | Op::Leave(_)))
        });
        let lines = points.filter_map(|(pc, point)| {
            let Op::Line(span, _) = &point.op else { return None };
            (span.source.name == source && span.line() >= line).then(|| (span.line(), pc))
        });
        // The head of a `for` has two, and only the one for a further turn knows the loop's variable.
        let is_turn = |pc: Pc| matches!(self.code.points[pc].op, Op::Line(_, Arrival::Turn));
        lines.min_by_key(|(line, pc)| (*line, !is_turn(*pc)))
    }
}

impl Traps<Jinja> for Machine {
    fn locate(&mut self, trap: Trap) -> Result<Trap, Diagnostic> {
        match trap {
            Trap::Enter { class: Some(class), name } => {
                let class = self.class_named(class)?;
                let means_constructor = name == class.name && class.constructor.is_some() && !class.methods.contains_key(&name);
                let name = if means_constructor { primed(name) } else { name };
                let method = class.methods.get(&name).ok_or_else(|| Diagnostic::without_rule(no_method(&self.program, class, &name.into())))?;
                Ok(Trap::Enter { class: Some(method.owner), name })
            }
            Trap::Enter { class: None, name } if name.as_str() == "overflow" => Ok(Trap::Overflow),
            Trap::Enter { class: None, name } => {
                let titles: Vec<String> = self.methods().filter(|m| m.declaration.name.name == name).map(|m| m.title()).collect();
                let help = titles.iter().min().map(|title| format!("name the method with its class: `{title}`"));
                Err(Diagnostic::usage(format!("`{name}` is not a rule, a line or a `Class.method`")).prefer_help(help))
            }
            Trap::New(class) => Ok(Trap::New(self.class_named(class)?.name)),
            Trap::Throw(Some(class)) => Ok(Trap::Throw(Some(self.class_named(class)?.name))),
            Trap::Line { source, line } => match self.line_from(&source, line) {
                Some((line, _)) => Ok(Trap::Line { source, line }),
                None => Err(Diagnostic::usage(format!("there is no code at or after line {line} of `{source}`"))
                    .help("a line can stop the run if it is in a method, or in the expression that is being debugged")),
            },
            Trap::Static { name, owner } if self.program.class(owner).is_none_or(|class| !class.statics.contains_key(&name)) => {
                Err(Diagnostic::usage(format!("the class `{owner}` has no static field `{name}`")))
            }
            Trap::Field { name, owner, .. } if !is_index(name) && self.program.has_field(owner, name, owner).is_none() => {
                Err(Diagnostic::usage(format!("the class `{owner}` has no field `{name}`")))
            }
            Trap::Variable { name, ref binding } => {
                let declared = binding.as_ref().and_then(|binding| binding.declared.as_ref());
                let is_meant = |variable: &&Rc<Binder>| declared.is_none_or(|span| variable.name.span == *span);
                let binders = self.binders().chain(self.globals().map(|global| global.binder)).filter(is_meant);
                let names: Vec<Name> = binders.map(|variable| variable.name.name).collect();
                let meant = did_you_mean(name.as_str(), &names);
                let unknown = || Diagnostic::usage(format!("there is no variable `{name}`")).prefer_help(meant);
                (names.contains(&name) || self.visible(0, name).is_some() && declared.is_none()).then(|| trap.clone()).ok_or_else(unknown)
            }
            Trap::Call | Trap::Rule(_) | Trap::Overflow | Trap::Depth(_) | Trap::Throw(None) | Trap::Field { .. } | Trap::Static { .. } => Ok(trap),
        }
    }

    fn arm(&mut self, traps: &[Trap]) {
        // The fast loop minds the depth by itself, so the instructions only depend on the other traps.
        let others = |traps: &[Trap]| {
            traps.iter().filter(|trap| !matches!(trap, Trap::Depth(_))).cloned().collect::<Vec<_>>()
        };
        let changed = others(traps) != others(&self.traps);
        self.traps = traps.to_vec();
        if changed {
            self.fast = Fast::new();
            self.fuse();
        }
    }

    fn hits(&self, trap: &Trap) -> bool {
        match trap {
            Trap::Depth(most) => self.depth() <= *most,
            Trap::Rule(_) | Trap::Overflow | Trap::New(_) if self.moment().back > 0 => false,
            // It must stop at the same steps before the line is given as in a replay.
            Trap::Rule(name) if matches!(self.next, Err(Halt::Outside(Ending::Waiting))) => {
                *name == Rule::RedBuiltInCall.name()
            }
            Trap::Rule(name) => matches!(&self.next, Ok((rule, _)) if rule.name() == *name),
            Trap::Overflow => matches!(&self.next, Ok((_, Action::Overflow { .. }))),
            Trap::New(target) => {
                matches!(&self.next, Ok((_, Action::Allocate(class, _))) if class.is_subclass_of(*target))
            }
            Trap::Enter { .. }
            | Trap::Call
            | Trap::Static { .. }
            | Trap::Line { .. }
            | Trap::Throw(_)
            | Trap::Variable { .. }
            | Trap::Field { .. } => self.recent_events().iter().any(|event| self.shows(event, trap)),
        }
    }

    fn watch(&mut self, place: &Checked<Jinja>) -> Result<Trap, Diagnostic> {
        let address = |_: &Heap, v: &Value| if let Value::Addr(a) = v { Some(*a) } else { None };
        match place.term.as_ref().map(|term| &without_startup(term).kind) {
            Some(Kind::Extension(Form::SFAcc(member), _))
                if let Some(field) = member.field(&self.program) =>
            {
                Ok(Trap::Static { name: field.name, owner: field.owner })
            }
            Some(Kind::Extension(Form::AAcc, es)) => {
                let a = self.find(place, &es[0], address)?;
                let within = |heap: &Heap, v: &Value| {
                    v.to_string()
                        .parse()
                        .ok()
                        .filter(|index| heap.array(a).is_some_and(|(_, length)| *index < length))
                };
                let index = self
                    .find(place, &es[1], within)
                    .map_err(|error| error.help("give an index within the array"))?;
                let cell = self.heap.part(&self.program, a, index);
                cell.map(|cell| Trap::Field { address: a, name: cell.name, owner: cell.owner })
                    .ok_or_else(|| Diagnostic::usage("there is no such cell"))
            }
            Some(Kind::Var(name)) => {
                let binding = self.visible(place.scope.frame, *name).map(|variable| Binding {
                    depth: variable.at.depth,
                    declared: (!variable.is_global).then(|| variable.binder.name.span.clone()),
                });
                Ok(Trap::Variable { name: *name, binding })
            }
            Some(Kind::FAcc(object, FieldName { name, owner: Some(owner) })) => Ok(Trap::Field {
                address: self.find(place, object, address)?,
                name: name.name,
                owner: *owner,
            }),
            _ => Err(Diagnostic::usage("expected a variable, a field or a cell")
                .help("as in `:watch x`, `:watch list.head.next` or `:watch a[i]`")),
        }
    }
}
