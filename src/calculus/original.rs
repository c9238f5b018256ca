//! A run in the words of its author, where the program was translated into the calculus.

use super::{Object, choice};
use crate::syntax::Span;

choice!(
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
Perspective {
    Program "program" "The source, the calls and the heap, as the program's author sees them",
    Calculus "calculus" "The term and its rules",
});

/// What the author calls a method.
pub struct Signature {
    /// `Tree.delete(Node, int)`.
    pub title: String,
    /// False for a static `main`, which has an object only in the calculus.
    pub has_this: bool,
}

/// It takes names as the calculus spells them. `T` is the language's term.
pub trait Original<T> {
    fn type_name(&self, ty: &str) -> String;

    /// `None` if the method was written in the calculus itself.
    fn signature(&self, method: &str) -> Option<Signature>;

    /// What stands in the place of `value`, if that is a box.
    fn unboxed(&self, value: &T) -> Option<T>;

    /// The object at `address` by its contents, if it is one of the library's.
    fn contents(&self, address: usize) -> Option<Object<T>>;

    /// Whether this run has made the object, of one of the author's classes. Only such garbage is worth showing.
    fn is_own(&self, address: usize) -> bool;

    /// Whether nobody wrote the main expression, which then only calls `main`.
    fn has_entry(&self) -> bool;

    /// The statement that is about to run, at a stop by line.
    fn statement(&self) -> Option<Span>;
}
