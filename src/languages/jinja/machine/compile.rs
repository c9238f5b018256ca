//! From a term to its points and sites.

use std::rc::Rc;

use super::code::{Arrival, Body, Code, Form, Hole, Op, Operand, Pc, Point, Reference, Site, SiteId, Slot};
use crate::calculus::integer::Operator;
use crate::calculus::options::Assign;
use crate::languages::jinja::ast::DIVISION_BY_ZERO;
use crate::languages::jinja::ast::{Binder, Expr, Kind, MethodDecl, Sugar, Term, Value};
use crate::languages::jinja::extensions;
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::program::{Method, Program};
use crate::languages::jinja::rules::Rule;
use crate::syntax::{Map, Name, Named, Span, deep};

const UNIT: Operand = Operand::Const(Value::Unit);

/// Where a term is compiled.
#[derive(Clone, Default)]
struct At {
    site: Option<SiteId>,
    /// The first slot that holds nothing.
    free: Slot,
    /// Each variable's slot, and where it is declared.
    variables: Map<(Slot, Option<Span>)>,
    /// Whether the variable of the innermost block came into scope without a value.
    is_blank: bool,
}

impl At {
    fn above(&self, operand: &Operand) -> Self {
        let free = if let Operand::Slot(slot) = operand { self.free.max(slot + 1) } else { self.free };
        Self { free, ..self.clone() }
    }

    fn reference(&self, named: Named) -> Reference {
        let (slot, declared) = self.variables.get(&named.name).cloned().unzip();
        Reference { named, slot, declared: declared.flatten() }
    }
}

pub struct Compiler<'a> {
    code: &'a mut Code,
    program: &'a Program,
    heap: &'a mut Heap,
    slots: usize,
    /// The line that evaluation came to last, in the order of the code.
    line: usize,
    /// The method, if it was written in Java.
    translated: Option<Rc<MethodDecl>>,
    /// Its last brace, until the code has come to that.
    brace: Option<Span>,
    /// The line of the head of the innermost loop in Java. A turn stops there once, not for the update and the test.
    head: usize,
}

impl<'a> Compiler<'a> {
    pub fn new(code: &'a mut Code, program: &'a Program, heap: &'a mut Heap) -> Self {
        Self { code, program, heap, slots: 0, line: 0, translated: None, brace: None, head: 0 }
    }

    /// A main expression, with `variables` in the first slots.
    pub fn main(mut self, e: &Term, variables: impl Iterator<Item = Name>) -> Pc {
        let entry = self.pc();
        let mut at = At::default();
        for name in variables {
            at.variables.insert_mut(name, (at.free, None));
            at.free += 1;
        }
        let result = self.expr(e, &at);
        self.emit(Op::Halt, None, result);
        self.finish(entry, None)
    }

    /// `blocks (this · pns, …, body)`, entered with the values in the first slots.
    pub fn method(mut self, method: &Rc<Method>) -> Pc {
        let entry = self.pc();
        let mut at = At::default();
        let (mut blocks, origin) = (Vec::new(), method.declaration.origin.as_ref());
        self.translated = origin.map(|_| method.declaration.clone());
        self.brace = origin.and_then(|origin| origin.brace.clone());
        for variable in &method.variables {
            at = self.bind(variable, &method.declaration.exit, &at);
            blocks.push(at.site);
        }
        let result = self.expr(method.body(), &at);
        self.close(&at);
        for (slot, site) in blocks.into_iter().enumerate().rev() {
            self.emit(
                if slot == 0 { Op::Return(result.clone()) } else { Op::Block(slot) },
                site,
                result.clone(),
            );
        }
        if method.variables.is_empty() {
            self.emit(Op::Leave(result), None, UNIT);
        }
        self.code.entries.insert((method.owner, method.declaration.name.name), entry);
        self.finish(entry, Some(method.clone()))
    }

    fn finish(self, entry: Pc, method: Option<Rc<Method>>) -> Pc {
        self.code.bodies.push(Body { entry, slots: self.slots, method });
        entry
    }

    /// Code that evaluates `e`, and where its value then is: never in a variable.
    fn expr(&mut self, e: &Term, at: &At) -> Operand {
        self.slots = self.slots.max(at.free + 1);
        if !matches!(e.kind, Kind::Seq(..)) {
            self.come_to(head_of(e), at);
        }
        let to = at.free;
        deep(|| match &e.kind {
            Kind::Val(v) => Operand::Const(v.clone()),
            Kind::Var(name) => self.var(e, *name, at, false),
            Kind::New(class) => {
                let layout =
                    self.program.class(class.name).map(|class| self.heap.layout(self.program, class));
                self.emit_redex(Op::New { class: class.name, layout, to }, at.site, e);
                Operand::Slot(to)
            }
            Kind::Extension(form, es) => self.extension(e, form, es, at),
            Kind::Cast(target, operand) => {
                let (site, from) = self.first(e, operand, at);
                self.emit(Op::Cast { target: target.ty, from: from.clone(), to }, site, from);
                Operand::Slot(to)
            }
            Kind::BinOp(operator, e1, e2) => self.binary(e, *operator, e1, e2, at),
            Kind::LAss(variable, value) => {
                let inner = self.part(e, 0, &[], at);
                let from = self.assigned_value(value, &inner);
                let variable = at.reference(variable.clone());
                let seq = at.site.filter(|site| at.is_blank && self.would_initialise(*site, variable.slot));
                self.emit(Op::LAss { variable, from: from.clone(), seq }, inner.site, from.clone());
                self.assignment_yields(from)
            }
            Kind::FAcc(object, field) => {
                let (site, object) = self.first(e, object, at);
                self.come_down_to(&field.name.span, at);
                self.emit(Op::FAcc { object: object.clone(), field: field.clone(), to }, site, object);
                Operand::Slot(to)
            }
            Kind::FAss(e1, field, e2) => {
                let (_, object) = self.first(e, e1, at);
                let inner = self.part(e, 1, std::slice::from_ref(&object), &at.above(&object));
                let from = self.assigned_value(e2, &inner);
                self.emit(
                    Op::FAss { object, field: field.clone(), from: from.clone() },
                    inner.site,
                    from.clone(),
                );
                self.assignment_yields(from)
            }
            Kind::Call(object, method, arguments) => self.call(e, object, method, arguments, at),
            Kind::Block(variable, body) => self.block(e, variable, body, at),
            Kind::Seq(..) => {
                let (links, last) = Expr::sequence(e);
                links.into_iter().for_each(|(whole, e1)| self.statement(whole, e1, at));
                self.expr(last, at)
            }
            Kind::Cond(test, e1, e2) => {
                let branch = self.test(e, test, at);
                self.either(
                    at,
                    |this| this.expr(e1, at),
                    |this| {
                        this.land(branch);
                        this.expr(e2, at)
                    },
                )
            }
            Kind::While(b, c) => self.while_loop(e, b, c, at),
            Kind::Throw(exception) => {
                let (site, from) = self.first(e, exception, at);
                self.emit(Op::Throw(from.clone()), site, from);
                UNIT
            }
            Kind::Try(e1, variable, e2) => self.try_catch(e, e1, variable, e2, at),
        })
    }

    /// RedVar. The value may `stay` in its variable if nothing assigns that before the value is used.
    fn var(&mut self, e: &Term, name: Name, at: &At, stay: bool) -> Operand {
        let variable = at.reference(Named { name, span: e.span.clone() });
        // In an unchecked program, any call might assign it.
        let to = variable.slot.filter(|_| stay && !self.program.options.unchecked).unwrap_or(at.free);
        self.emit_redex(Op::Var { variable, to }, at.site, e);
        Operand::Slot(to)
    }

    /// An operand of a form whose `later` operands run before the value is used.
    fn operand<'t>(&mut self, e: &Term, later: impl Iterator<Item = &'t Term>, at: &At) -> Operand {
        // Giving up on long operands keeps compilation linear.
        const MOST_SEARCHED: usize = 100;
        let Kind::Var(name) = e.kind else { return self.expr(e, at) };
        let may_assign = |(i, e): (usize, &Expr)| {
            i >= MOST_SEARCHED || matches!(&e.kind, Kind::LAss(v, _) if v.name == name)
        };
        let stay = !later.flat_map(|e| e.subterms()).enumerate().any(may_assign);
        self.slots = self.slots.max(at.free + 1);
        self.come_to(&e.span, at);
        self.var(e, name, at, stay)
    }

    /// The first operand of `form`, with its site.
    fn first(&mut self, form: &Term, e: &Term, at: &At) -> (Option<SiteId>, Operand) {
        let inner = self.part(form, 0, &[], at);
        let branches = matches!(form.kind, Kind::Cond(..));
        (inner.site, self.operand(e, form.children().skip(1).filter(|_| !branches), &inner))
    }

    fn binary(&mut self, e: &Term, operator: Operator, e1: &Term, e2: &Term, at: &At) -> Operand {
        let (_, left) = self.first(e, e1, at);
        let inner = self.part(e, 1, std::slice::from_ref(&left), &at.above(&left));
        let right = self.operand(e2, [].into_iter(), &inner);
        self.emit(Op::BinOp { operator, left, right: right.clone(), to: at.free }, inner.site, right);
        if matches!(operator, Operator::Div | Operator::Rem) {
            self.throw_new(*DIVISION_BY_ZERO, e, at);
        }
        Operand::Slot(at.free)
    }

    /// On the line of `e`, so that this makes just two points.
    fn throw_new(&mut self, class: Name, e: &Term, at: &At) {
        let line = std::mem::replace(&mut self.line, e.span.line());
        self.expr(&Expr::throw_new(class, &e.span), at);
        self.line = line;
    }

    fn extension(&mut self, e: &Term, form: &extensions::Form, es: &[Term], at: &At) -> Operand {
        use extensions::Form::*;
        let (mut operands, mut site, mut above) = (Vec::new(), at.site, at.clone());
        let assigns = matches!(form, AAss | SFAss(_));
        for (index, operand) in es.iter().enumerate() {
            let value = if let SCall(_) = form {
                let inner = At { free: at.free + index, ..self.part(e, index, &[], at) };
                let value = self.expr(operand, &inner);
                site = inner.site;
                self.put(value, inner.free)
            } else {
                let inner = self.part(e, index, &operands, &above);
                site = inner.site;
                if assigns && index + 1 == es.len() {
                    self.assigned_value(operand, &inner)
                } else {
                    self.operand(operand, es[index + 1..].iter(), &inner)
                }
            };
            above = above.above(&value);
            operands.push(value);
        }
        let id = match form {
            NewArray(element) => self.heap.array_layout(self.program, element.ty),
            SFAcc(member) | SFAss(member) => member
                .field(self.program)
                .filter(|field| self.program.constant(field).is_none())
                .map(|field| self.heap.statics.cell(&field)),
            SCall(member) => {
                Some(self.code.selector(Name::new(&format!("{}.{}", member.class.name, member.name.name))))
            }
            AAcc | AAss | ALength | Join { .. } | Same { .. } | Convert(_) | Print => None,
        };
        let (last, op) =
            (operands.last().cloned(), Op::Extension { form: form.clone(), operands, to: at.free, id });
        match last.clone() {
            Some(last) => self.emit(op, site, last),
            None => self.emit_redex(op, site, e),
        };
        form.exceptions().iter().for_each(|class| self.throw_new(Name::new(class), e, at));
        match last {
            Some(value) if assigns => self.assignment_yields(value),
            _ if *form == Print => UNIT,
            _ => Operand::Slot(at.free),
        }
    }

    fn assigned_value(&mut self, e: &Term, at: &At) -> Operand {
        match self.program.options.assign {
            Assign::Unit => self.operand(e, [].into_iter(), at),
            Assign::Value => self.expr(e, at),
        }
    }

    fn assignment_yields(&self, value: Operand) -> Operand {
        if self.program.options.assign == Assign::Value { value } else { UNIT }
    }

    /// Whether `site` is the `[]; e` right inside the block of the variable in `slot`.
    fn would_initialise(&self, site: SiteId, slot: Option<Slot>) -> bool {
        let mut around = self.code.around(Some(site)).map(|site| &site.form);
        let in_sequence =
            matches!(around.next(), Some(Form::Part { term, .. }) if matches!(term.kind, Kind::Seq(..)));
        in_sequence
            && slot.is_some()
            && matches!(around.next(), Some(Form::Block { slot: own, .. }) if *own == slot)
    }

    fn call(&mut self, e: &Term, object: &Term, method: &Named, arguments: &[Term], at: &At) -> Operand {
        let (mut site, receiver) = self.first(e, object, at);
        let window = at.above(&receiver).free.saturating_sub(1).max(at.free);
        let mut last = receiver.clone();
        for (index, argument) in (1..).zip(arguments) {
            let inner =
                self.part(e, index, std::slice::from_ref(&receiver), &At { free: window, ..at.clone() });
            let inner = At { free: window + index, ..inner };
            let value = self.expr(argument, &inner);
            (site, last) = (inner.site, self.put(value, inner.free));
        }
        self.come_down_to(&method.span, at);
        let selector = self.code.selector(method.name);
        self.emit(
            Op::Call { receiver, method: method.name, selector, window, arguments: arguments.len() },
            site,
            last,
        );
        Operand::Slot(window)
    }

    fn block(&mut self, e: &Term, variable: &Rc<Binder>, body: &Term, at: &At) -> Operand {
        let name = variable.name.name;
        let untouched = |(value, _): &(&Term, &Term)| {
            !self.program.options.unchecked
                && value.subterms().enumerate().all(|(i, e)| i < 1000 && e.variable() != Some(name))
        };
        let (Some((value, rest)), Some(assignment)) =
            (body.starts_by_assigning(name).filter(untouched), body.children().next())
        else {
            self.emit(Op::Clear(at.free), at.site, UNIT);
            let inner = At { is_blank: true, ..self.bind(variable, &e.span, at) };
            return self.inside(body, &inner);
        };
        // The usual `{V:T; V := e; rest}`: the value of `e` becomes the variable, and nothing is tested at run time.
        let unassigned =
            self.site(Form::Block { variable: variable.clone(), slot: None, span: e.span.clone() }, at);
        let in_sequence = self.part(body, 0, &[], &unassigned);
        self.come_to(&assignment.span, at);
        let inner = self.part(assignment, 0, &[], &in_sequence);
        let value = self.expr(value, &inner);
        self.put(value, at.free);
        let declared = Some(variable.name.span.clone());
        self.emit(
            Op::Initialised(Reference { named: variable.name.clone(), slot: Some(at.free), declared }),
            at.site,
            UNIT,
        );
        let inner = self.bind(variable, &e.span, at);
        self.inside(rest, &inner)
    }

    /// The `body` of the block that has just been entered, and then the step out of that.
    fn inside(&mut self, body: &Term, at: &At) -> Operand {
        let result = self.expr(body, at);
        if let (Some(method), Some(Form::Block { variable, span, .. })) =
            (&self.translated, at.site.map(|site| &self.code.sites[site].form))
            && (*span == method.exit || variable.target() == Some(&method.exit))
        {
            self.close(at);
        }
        self.emit(Op::Block(at.free - 1), at.site, result.clone());
        result
    }

    /// Before each step out of a block that lasts as long as the method. At the first, all variables are still there.
    fn close(&mut self, at: &At) {
        if let Some(brace) = self.brace.take().filter(|brace| brace.line() != self.line) {
            self.emit(Op::Line(brace, Arrival::Close), at.site, UNIT);
        }
        if self.translated.as_ref().is_some_and(|method| method.name.span.text() == "main") {
            self.emit(Op::Keep, at.site, UNIT);
        }
    }

    /// The `e₁` of the sequence `e`, and RedSeq.
    fn statement(&mut self, e: &Term, e1: &Term, at: &At) {
        let inner = self.part(e, 0, &[], at);
        let dropped = self.expr(e1, &inner);
        self.emit(Op::Plain(Rule::RedSeq), inner.site, dropped);
        self.continue_here(inner.site);
    }

    /// The condition of `e`, and the branch on it, which is to be landed where the `else` starts.
    fn test(&mut self, e: &Term, condition: &Term, at: &At) -> Pc {
        let (site, test) = self.first(e, condition, at);
        self.emit(Op::Cond { test: test.clone(), otherwise: 0 }, site, test)
    }

    /// Two pieces of code of which one runs, with their values in one place.
    fn either(
        &mut self,
        at: &At,
        first: impl FnOnce(&mut Self) -> Operand,
        second: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let line = self.line;
        let one = first(self);
        let (join, skip) =
            (self.emit(Op::Jump(self.pc() + 1), None, UNIT), self.emit(Op::Jump(0), None, UNIT));
        let line = std::mem::replace(&mut self.line, line);
        let other = second(self);
        self.line = self.line.min(line);
        let result = if one == other {
            one
        } else {
            self.code.points[join].op = Op::Move { from: one, to: at.free };
            self.put(other, at.free)
        };
        self.land(skip);
        result
    }

    /// The sites are those of the loop's unfolding.
    fn while_loop(&mut self, e: &Term, b: &Term, c: &Term, at: &At) -> Operand {
        // A `do` comes to the line of its first statement in every turn. A loop that nobody wrote comes to none.
        let is_written = e.span.known().is_some() && !e.span.is_mark();
        if e.span.known().is_some() && !is_written {
            self.line = 0;
        }
        let top = self.emit_redex(Op::Plain(Rule::RedWhile), at.site, e);
        let unfolded = e.unfolded(b, c);
        let exit = self.test(&unfolded, b, at);
        let (line, outer_head) = (self.line, self.head);
        if is_written && self.translated.is_some() {
            self.head = e.span.line();
        }
        if let Some(again) = unfolded.children().nth(1) {
            self.statement(again, c, at);
        }
        self.head = outer_head;
        if is_written {
            self.emit(Op::Line(head_of(e).clone(), Arrival::Turn), at.site, UNIT);
        }
        self.emit(Op::Jump(top), None, UNIT);
        self.land(exit);
        self.line = line;
        UNIT
    }

    /// The handler is entered with the exception in the first free slot.
    fn try_catch(&mut self, e: &Term, e1: &Term, variable: &Rc<Binder>, e2: &Term, at: &At) -> Operand {
        let inner = self.part(e, 0, &[], at);
        let body = |this: &mut Self| {
            let result = this.expr(e1, &inner);
            this.emit(Op::Plain(Rule::RedTry), inner.site, result.clone());
            result
        };
        self.either(at, body, |this| {
            this.continue_here(inner.site);
            this.come_to(&variable.name.span, at);
            let handler = this.bind(variable, if e.span.is_mark() { &e.span } else { &e2.span }, at);
            this.inside(e2, &handler)
        })
    }

    // Sites.

    fn site(&mut self, form: Form, at: &At) -> At {
        let id = self.code.sites.len();
        let (handler, unwinding) = match (&form, at.site.map(|outer| &self.code.sites[outer])) {
            (Form::Part { term, .. }, _) if matches!(term.kind, Kind::Try(..)) => (Some(id), 0),
            (_, Some(outer)) => (outer.handler, outer.unwinding + 1),
            (_, None) => (None, 1),
        };
        self.code.sites.push(Site { form, outer: at.site, then: 0, handler, unwinding });
        At { site: Some(id), ..at.clone() }
    }

    fn part(&mut self, term: &Term, index: usize, first: &[Operand], at: &At) -> At {
        self.site(Form::Part { term: term.clone(), index, first: first.into(), free: at.free }, at)
    }

    fn bind(&mut self, variable: &Rc<Binder>, span: &Span, at: &At) -> At {
        let inner = self
            .site(Form::Block { variable: variable.clone(), slot: Some(at.free), span: span.clone() }, at);
        let variables = at.variables.insert(variable.name.name, (at.free, Some(variable.name.span.clone())));
        At { free: at.free + 1, variables, is_blank: false, ..inner }
    }

    fn continue_here(&mut self, site: Option<SiteId>) {
        if let Some(site) = site {
            self.code.sites[site].then = self.pc();
        }
    }

    // Points.

    fn pc(&self) -> Pc {
        self.code.points.len()
    }

    fn emit(&mut self, op: Op, site: Option<SiteId>, last: Operand) -> Pc {
        self.code.points.push(Point { op, site, hole: Hole::Value(last) });
        self.pc() - 1
    }

    fn emit_redex(&mut self, op: Op, site: Option<SiteId>, redex: &Term) -> Pc {
        self.code.points.push(Point { op, site, hole: Hole::Redex(redex.clone()) });
        self.pc() - 1
    }

    fn put(&mut self, from: Operand, to: Slot) -> Operand {
        if from != Operand::Slot(to) {
            self.emit(Op::Move { from, to }, None, UNIT);
        }
        Operand::Slot(to)
    }

    /// Makes the jump or branch at `from` lead here.
    fn land(&mut self, from: Pc) {
        let here = self.pc();
        if let Op::Jump(target) | Op::Cond { otherwise: target, .. } = &mut self.code.points[from].op {
            *target = here;
        }
    }

    fn come_to(&mut self, span: &Span, at: &At) {
        if !span.is_mark() && span.known().is_some() && ![self.line, self.head].contains(&span.line()) {
            self.line = span.line();
            self.emit(Op::Line(span.clone(), Arrival::Start), at.site, UNIT);
        }
    }

    /// For a member's name that stands on a later line than its object.
    fn come_down_to(&mut self, span: &Span, at: &At) {
        if span.line() > self.line {
            self.come_to(span, at);
        }
    }
}

/// What a stop at `e` marks: the test of an `if` or a loop, and otherwise all of it.
fn head_of(e: &Expr) -> &Span {
    match &e.kind {
        Kind::Cond(test, ..) | Kind::While(test, _)
            if matches!(e.sugar, None | Some(Sugar::IfWithoutElse))
                && e.span.contains(&test.span)
                && !test.span.is_mark()
                && test.span.line() == e.span.line() =>
        {
            &test.span
        }
        _ => &e.span,
    }
}
