//! Terms as a form with its parts, and substitution.

use std::cell::{Cell, OnceCell};
use std::num::NonZeroU32;
use std::ops::Deref;
use std::rc::Rc;

use smallvec::SmallVec;

use super::machine::{Store, Word};
use super::{Calculus, Variable};
use crate::calculus;
use crate::syntax::{Name, Span, deep};

pub type Term<C> = Rc<Node<C>>;

/// Most forms have at most two.
type Parts<C> = SmallVec<[Term<C>; 2]>;

pub struct Node<C: Calculus> {
    head: Rc<Head<C>>,
    /// Those of a stored value are read when someone asks, so a huge one costs only as much as is looked at.
    parts: OnceCell<Parts<C>>,
    is_value: bool,
    _counted: Option<Counted>,
}

/// What substitution leaves as it is, and so all instances of a written term share.
pub struct Head<C: Calculus> {
    pub form: C::Form,
    pub span: Span,
    stored: Option<(Rc<C::Store>, Word<C>)>,
}

impl<C: Calculus> Deref for Node<C> {
    type Target = Head<C>;

    fn deref(&self) -> &Head<C> {
        &self.head
    }
}

/// What the code for all calculi needs to know of a form.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Variable(Name),
    /// A value, once all its parts are.
    Constructor,
    /// Takes the place of the whole term, and ends the run as an exception of this name.
    Error(&'static str),
    Operation,
}

impl<C: Calculus> Node<C> {
    pub fn new(form: C::Form, parts: Vec<Term<C>>, span: &Span) -> Term<C> {
        Self::under(Rc::new(Head { form, span: span.clone(), stored: None }), SmallVec::from_iter(parts))
    }

    #[inline]
    fn under(head: Rc<Head<C>>, parts: Parts<C>) -> Term<C> {
        let is_value = C::role(&head.form) == Role::Constructor && parts.iter().all(|part| part.is_value);
        let _counted = Counted::new(if is_value { parts.len() } else { 0 });
        Rc::new(Self { head, parts: parts.into(), is_value, _counted })
    }

    /// The value that a machine holds in `word`.
    pub(super) fn stored(store: &Rc<C::Store>, word: Word<C>) -> Term<C> {
        let head =
            Head { form: store.form(word), span: Span::nowhere(), stored: Some((store.clone(), word)) };
        Rc::new(Self { head: Rc::new(head), parts: OnceCell::new(), is_value: true, _counted: None })
    }

    pub(super) fn word(&self) -> Option<Word<C>> {
        self.stored.as_ref().map(|(_, word)| *word)
    }

    /// The store that holds the stored values in this term, if it has any.
    pub(super) fn store(&self) -> Option<&Rc<C::Store>> {
        self.subterms().find_map(|term| Some(&term.stored.as_ref()?.0))
    }

    /// The subterms, in the order of the text.
    pub fn parts(&self) -> &[Term<C>] {
        self.parts.get_or_init(|| match &self.stored {
            Some((store, word)) => store.parts(*word).iter().map(|part| Self::stored(store, *part)).collect(),
            None => Parts::new(),
        })
    }

    pub fn is_value(&self) -> bool {
        self.is_value
    }

    /// The same form in the same place, with what `part` makes of each part and its index.
    pub fn map_parts(&self, mut part: impl FnMut(usize, &Term<C>) -> Term<C>) -> Term<C> {
        let parts = match self.parts() {
            [first, second] => Parts::from_buf([part(0, first), part(1, second)]),
            parts => parts.iter().enumerate().map(|(index, old)| part(index, old)).collect(),
        };
        match self.stored {
            None => Self::under(self.head.clone(), parts),
            Some(_) => Self::new(self.form.clone(), parts.into_vec(), &self.span),
        }
    }

    /// With `value` in each place of the variable `name`, if there is any.
    pub fn with(self: &Rc<Self>, name: Name, value: &Self) -> Option<Term<C>> {
        let is_use = |term: &Self| C::role(&term.form) == Role::Variable(name);
        let placed =
            |at: &Term<C>| is_use(at).then(|| Self::new(value.form.clone(), value.parts().into(), &at.span));
        self.subterms().any(is_use).then(|| replace(self, &placed))
    }

    /// Itself and all that is in it, in the order of the text.
    pub fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts().iter().rev().map(|part| &**part));
            Some(next)
        })
    }
}

/// `body` with each of `variables` replaced by the term at its place in `arguments`. Nothing in a term binds a
/// variable, so none can be captured.
pub fn substitute<C: Calculus>(body: &Term<C>, variables: &[Variable<C>], arguments: &[Term<C>]) -> Term<C> {
    replace(body, &|term| match C::role(&term.form) {
        Role::Variable(x) => arguments.get(variables.iter().position(|v| v.name.name == x)?).cloned(),
        _ => term.is_value.then(|| term.clone()),
    })
}

/// `term` with each outermost subterm for which there is a `replacement` replaced.
pub(super) fn replace<C: Calculus>(
    term: &Term<C>,
    replacement: &impl Fn(&Term<C>) -> Option<Term<C>>,
) -> Term<C> {
    replacement(term).unwrap_or_else(|| deep(|| term.map_parts(|_, part| replace(part, replacement))))
}

/// Places play no part.
impl<C: Calculus> PartialEq for Node<C> {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form && deep(|| self.parts() == other.parts())
    }
}

/// Without recursion: a value may be millions deep.
impl<C: Calculus> Drop for Node<C> {
    fn drop(&mut self) {
        let mut pending = self.parts.take().unwrap_or_default();
        while let Some(part) = pending.pop() {
            if let Some(parts) = Rc::into_inner(part).and_then(|mut last| last.parts.take()) {
                pending.extend(parts);
            }
        }
    }
}

impl<C: Calculus> calculus::Term for Term<C> {
    fn identity(&self) -> usize {
        Rc::as_ptr(self) as usize
    }

    fn span(&self) -> Option<&Span> {
        self.span.known()
    }
}

thread_local! {
    static IN_USE: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

/// How many values with parts exist as terms, and how many parts they have. They are all the heap that the literal
/// engine has.
pub(super) fn objects_and_fields() -> (usize, usize) {
    IN_USE.get()
}

/// An object with so many fields, counted for as long as it lives.
struct Counted(NonZeroU32);

impl Counted {
    fn new(fields: usize) -> Option<Self> {
        let counted = NonZeroU32::new(fields as u32)?;
        let (objects, others) = IN_USE.get();
        IN_USE.set((objects + 1, others + fields));
        Some(Self(counted))
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        let (objects, fields) = IN_USE.get();
        IN_USE.set((objects - 1, fields - self.0.get() as usize));
    }
}
