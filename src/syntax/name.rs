//! Interned names.

use std::cmp::Ordering;
use std::fmt;

use internment::Intern;

use super::Span;

/// The name of a class, member, function or variable. It compares and hashes in constant time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(Intern<String>);

impl Name {
    pub fn new(text: &str) -> Self {
        Self(Intern::from_ref(text))
    }

    pub fn as_str(self) -> &'static str {
        self.0.as_ref()
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl AsRef<str> for Name {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// A name where it is written. The place plays no part in equality.
#[derive(Clone)]
pub struct Named {
    pub name: Name,
    pub span: Span,
}

impl PartialEq for Named {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl From<Name> for Named {
    fn from(name: Name) -> Self {
        Self { name, span: Span::nowhere() }
    }
}

/// Persistent, so that a program shares all but what was just declared.
pub type Map<V> = rpds::HashTrieMap<Name, V, archery::RcK, rustc_hash::FxBuildHasher>;
