//! `Arrays` and `System.arraycopy`.

use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

use super::boxes::order;
use super::faults::Fault;
use super::strings::joined;
use super::{Call, Failure, Native};
use crate::languages::jinja::ast::{Addr, Type, Value};
use crate::languages::jinja::extensions::Effect;
use crate::languages::jinja::extensions::exceptions::{failed_cast, java_name};
use crate::languages::jinja::extensions::numbers::{Number, Numeric};
use crate::languages::jinja::heap::Heap;
use crate::languages::jinja::runtime_typing::conforms;

pub fn native(class: &str, method: &str) -> Option<Native> {
    Some(match (class, method) {
        ("System", "arraycopy") => |call| Ok(copy(call)?),
        ("System", "copyFault") => |call| call.gives_fault(copy(call)),
        ("Arrays", "isArray") => |call| call.gives(call.all_cells(0).is_ok()),
        ("Arrays", "lengthOf") => |call| call.gives(call.all_cells(0)?.range.len() as i32),
        ("Arrays", "toString" | "cellsText") => |call| {
            let Ok(cells) = call.all_cells(0) else { return call.gives("null") };
            let items = joined(call, cells.values(), &b", ".map(u16::from))?;
            call.gives([&[b'['.into()], &items[..], &[b']'.into()]].concat())
        },
        ("Arrays", "equals" | "cellsAreEqual") => |call| match (call.all_cells(0), call.all_cells(1)) {
            (Ok(a), Ok(b)) if a.element == b.element && a.range == b.range => {
                call.gives(a.values().zip(b.values()).all(|(a, b)| natural(&a, &b).is_eq()))
            }
            _ => call.gives(call.operands[0] == call.operands[1]),
        },
        ("Arrays", "fill") => |call| {
            let cells = section(call)?;
            Ok(cells.written(vec![call.operands[3].clone(); cells.range.len()]))
        },
        ("Arrays", "allocateLike") => |call| {
            let (element, length) = (call.all_cells(0)?.element, call.index(1)?);
            call.heap.new_array_addr(length).ok_or(Failure::Declined)?;
            Ok(Effect::Allocate { element, length })
        },
        ("Arrays", "sort") => |call| Ok(sort(call)?),
        ("Arrays", "sortFault") => |call| call.gives_fault(sort(call)),
        ("Arrays", "binarySearch") => |call| call.gives(binary_search(call)?),
        ("Arrays", "searchFault") => |call| call.gives_fault(binary_search(call)),
        _ => return None,
    })
}

/// Some cells of an array, which are all within its bounds.
pub struct Cells<'a> {
    heap: &'a Heap,
    array: Addr,
    element: Type,
    range: Range<usize>,
}

impl Cells<'_> {
    pub fn values(&self) -> impl ExactSizeIterator<Item = Value> {
        self.range.clone().map(|index| self.heap.cell(self.array, index))
    }

    pub fn written(&self, values: Vec<Value>) -> Effect {
        Effect::WriteCells { array: self.array, start: self.range.start, values }
    }
}

impl Call<'_> {
    pub(super) fn all_cells(&self, operand: usize) -> Result<Cells<'_>, Failure> {
        let array = self.object(operand)?;
        let (element, length) = self.heap.array(array).ok_or(Failure::Declined)?;
        Ok(Cells { heap: self.heap, array, element, range: 0..length })
    }

    pub(super) fn cells(&self, operand: usize, range: Range<usize>) -> Result<Cells<'_>, Failure> {
        let all = self.all_cells(operand)?;
        let fits = range.start <= range.end && range.end <= all.range.end;
        fits.then_some(Cells { range, ..all }).ok_or(Failure::Declined)
    }
}

/// For the operands `a, from, to`.
fn section<'a>(call: &'a Call) -> Result<Cells<'a>, Failure> {
    call.cells(0, call.index(1)?..call.index(2)?)
}

/// The order of two values of one type, other than objects.
fn natural(a: &Value, b: &Value) -> Ordering {
    match (a, b) {
        (Value::Intg(a), Value::Intg(b)) => a.compare(b),
        (Value::Bool(a), Value::Bool(b)) => a.cmp(b),
        (Value::Str(a), Value::Str(b)) if !Rc::ptr_eq(a, b) => a.units.cmp(&b.units),
        (Value::Number(a), Value::Number(b)) => match (*a, *b) {
            (Number::Long(a), Number::Long(b)) => a.cmp(&b),
            (Number::Char(a), Number::Char(b)) => a.cmp(&b),
            (Number::Float(a), Number::Float(b)) => order(a.into(), b.into()),
            (Number::Double(a), Number::Double(b)) => order(a, b),
            _ => Ordering::Equal,
        },
        _ => Ordering::Equal,
    }
}

/// `a.compareTo(b)` for two cells of an array of objects, with the casts that Java makes for that.
fn compare_objects(call: &Call, a: &Value, b: &Value) -> Result<Ordering, Fault> {
    let no_cast =
        |from: &Value, to: &str| Fault::Throws("ClassCast", failed_cast(&call.class_name(from), to));
    let class = |v: &Value| if let Value::Addr(a) = v { Some(call.heap.type_at(*a)) } else { None };
    let first = call.unboxed(a).ok_or_else(|| no_cast(a, "java.lang.Comparable"))?;
    if *a == Value::Null || *b == Value::Null {
        return Err(Failure::Declined.into());
    }
    let second = call.unboxed(b).filter(|_| class(a) == class(b));
    Ok(natural(&first, &second.ok_or_else(|| no_cast(b, &call.class_name(a)))?))
}

fn sort(call: &Call) -> Result<Effect, Fault> {
    let cells = section(call)?;
    let mut values: Vec<_> = cells.values().collect();
    if cells.element.is_reference() {
        values.windows(2).try_for_each(|pair| compare_objects(call, &pair[1], &pair[0]).map(drop))?;
        values.sort_by(|a, b| compare_objects(call, a, b).unwrap_or(Ordering::Equal));
    } else {
        values.sort_unstable_by(natural);
    }
    Ok(cells.written(values))
}

/// Probes the cells that Java probes, which shows if there are equal ones or they are not sorted.
fn binary_search(call: &Call) -> Result<i32, Fault> {
    let (cells, key) = (section(call)?, &call.operands[3]);
    let Range { mut start, mut end } = cells.range;
    while start < end {
        let middle = (start + end - 1) / 2;
        let v = call.heap.cell(cells.array, middle);
        match if cells.element.is_reference() { compare_objects(call, &v, key)? } else { natural(&v, key) } {
            Ordering::Less => start = middle + 1,
            Ordering::Greater => end = middle,
            Ordering::Equal => return Ok(middle as i32),
        }
    }
    Ok(-1 - start as i32)
}

/// `arraycopy(source, from, target, to, length)`.
fn copy(call: &Call) -> Result<Effect, Fault> {
    let no_store = |message: String| Fault::Throws("ArrayStore", format!("arraycopy: {message}"));
    let outside = |message: String| Fault::Throws("ArrayIndexOutOfBounds", format!("arraycopy: {message}"));
    let array = |operand: usize, role: &str| {
        let no_array = || format!("{role} type {} is not an array", call.class_name(&call.operands[operand]));
        call.all_cells(operand).map_err(|_| no_store(no_array()))
    };
    if call.operands.contains(&Value::Null) {
        return Err(Failure::Declined.into());
    }
    let (source, target) = (array(0, "source")?, array(2, "destination")?);
    let kind = |cells: &Cells| match cells.element {
        Type::Boolean => "boolean",
        element => element.numeric().map_or("object array", Numeric::word),
    };
    let mismatch =
        |from: &str, to: &str| no_store(format!("type mismatch: can not copy {from}[] into {to}[]"));
    if kind(&source) != kind(&target) {
        return Err(mismatch(kind(&source), kind(&target)));
    }
    let (from, to, length) = (call.long(1)?, call.long(3)?, call.long(4)?);
    let check = |which: &str, index: i64, is_within: fn(i64, i64) -> bool, cells: &Cells| {
        let (kind, size) = (kind(cells), cells.range.len() as i64);
        let fault = || outside(format!("{which} index {index} out of bounds for {kind}[{size}]"));
        is_within(index, size).then_some(()).ok_or_else(fault)
    };
    check("source", from, |index, _| index >= 0, &source)?;
    check("destination", to, |index, _| index >= 0, &target)?;
    if length < 0 {
        return Err(outside(format!("length {length} is negative")));
    }
    check("last source", from.saturating_add(length), |end, size| end <= size, &source)?;
    check("last destination", to.saturating_add(length), |end, size| end <= size, &target)?;
    let values: Vec<_> = call.cells(0, from as usize..(from + length) as usize)?.values().collect();
    let is_subtype = |a: Type, b: Type| call.program.widens(a, b);
    let fits = |v: &Value| conforms(call.program, call.heap, v, target.element);
    if !is_subtype(source.element, target.element) && !values.iter().all(fits) {
        let [own, other] = [source.element, target.element].map(|ty| java_name(call.program, ty));
        return Err(match is_subtype(target.element, source.element) {
            true => no_store(format!(
                "element type mismatch: can not cast one of the elements of {own}[] to the type of the destination array, {other}"
            )),
            false => mismatch(&own, &other),
        });
    }
    Ok(Effect::WriteCells { array: target.array, start: to as usize, values })
}
