//! The run in Java's words.

use super::Machine;
use super::thread::Event;
use crate::calculus::{Field, Inspect, Object, Original, Signature};
use crate::languages::jinja::ast::{Addr, Expr, Term, Type, Value};
use crate::languages::jinja::extensions::{is_throwable, java_name};
use crate::syntax::{Name, Span};

impl Machine {
    /// What Java's `getSimpleName` gives.
    fn simple_name(&self, ty: Type) -> String {
        match ty {
            Type::Void => "void".into(),
            Type::Boolean => "boolean".into(),
            Type::Integer => "int".into(),
            Type::NT => "null".into(),
            Type::Array(element) => self.simple_name(*element) + "[]",
            Type::Class(_) => java_name(&self.program, ty).rsplit('.').next().unwrap_or_default().into(),
            Type::Number(_) | Type::Nothing => ty.to_string(),
        }
    }

    /// The simple name of the class of the object at `a`, if that is one of the library's.
    fn library_class_at(&self, a: Addr) -> Option<String> {
        let ty = (a < self.heap.len()).then(|| self.heap.type_at(a))?;
        let is_written = self.program.class(ty.class()?)?.declaration.span.known().is_some();
        (!is_written).then(|| self.simple_name(ty))
    }

    /// The start of the text of a builder, whose fields are its characters and their number.
    fn built_text(&self, builder: Addr) -> Option<Value> {
        const MOST_CHARACTERS: i64 = 200;
        let Value::Addr(chars) = self.heap.field(builder, 0) else { return None };
        let count = self.heap.field(builder, 1).integral()?;
        let shown = count.min(MOST_CHARACTERS).min(self.heap.array(chars)?.1 as i64);
        let units =
            (0..shown as usize).filter_map(|index| Some(self.heap.cell(chars, index).integral()? as u16));
        let text = String::from_utf16_lossy(&units.collect::<Vec<_>>());
        Some(Value::string(&(text + if count > shown { "…" } else { "" })))
    }
}

impl Original<Term> for Machine {
    fn type_name(&self, ty: &str) -> String {
        self.simple_name(Type::named(ty, |class| class))
    }

    fn signature(&self, method: &str) -> Option<Signature> {
        let (class, name) = method.rsplit_once('.')?;
        let declaration = &self.program.sees_method(Name::new(class), Name::new(name))?.declaration;
        match &declaration.origin {
            Some(origin) => Some(Signature { title: origin.title.clone(), has_this: origin.has_this }),
            None if declaration.extent.known().is_some() => None,
            None => {
                let title = format!("{}.{}", self.type_name(class), name.split('\'').next()?);
                Some(Signature { title, has_this: true })
            }
        }
    }

    fn unboxed(&self, value: &Term) -> Option<Term> {
        const BOXES: [&str; 8] =
            ["Boolean", "Byte", "Character", "Double", "Float", "Integer", "Long", "Short"];
        let Some(&Value::Addr(a)) = value.value() else { return None };
        BOXES.contains(&self.library_class_at(a)?.as_str()).then(|| Expr::val(self.heap.field(a, 0)))
    }

    fn contents(&self, address: Addr) -> Option<Object<Term>> {
        let class = Name::new(
            &self.library_class_at(address).filter(|_| !is_throwable(&self.program, &self.heap, address))?,
        );
        let text = class.as_str().starts_with("StringBu").then(|| self.built_text(address)).flatten();
        let field =
            |text| Field { name: Name::new("text"), owner: class, ambiguous: false, value: Expr::val(text) };
        Some(Object { class, fields: text.map(field).into_iter().collect(), length: None })
    }

    fn is_own(&self, address: Addr) -> bool {
        let Some(outermost) = self.depth().checked_sub(1).map(|frame| self.seen_frame(frame)) else {
            return !self.has_entry() && self.library_class_at(address).is_none();
        };
        let is_of_static_main = self.origin_at(outermost.0.pc).is_some_and(|origin| !origin.has_this)
            && self
                .blocks_of(outermost)
                .any(|own| own.binder.is_receiver() && own.value == Some(Value::Addr(address)));
        (self.thread.first_address..self.heap.len()).contains(&address)
            && self.heap.array(address).is_none()
            && self.library_class_at(address).is_none()
            && !is_of_static_main
    }

    fn has_entry(&self) -> bool {
        self.main.as_deref().is_some_and(super::scope::is_entry)
    }

    fn statement(&self) -> Option<Span> {
        match self.recent_events().last()? {
            Event::Line(span, depth) if *depth == self.depth() => Some(span.first_line()),
            Event::Closed(span) => Some(span.clone()),
            _ => None,
        }
    }
}
