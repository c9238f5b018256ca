//! Definite assignment: the slides' 𝒜 and 𝒟, small imprecision included.

use super::ast::Expr;
use std::fmt;

use super::ast::Jinja;
use super::ast::{Kind, Term};
use super::program::Set;
use crate::calculus::Recorder;
use crate::syntax::{Name, Named, deep};
use crate::text::{Style, text};

/// A set of variables. That of `throw e` holds them all, so it may be cofinite.
#[derive(Clone)]
pub enum Variables {
    Only(Set),
    AllBut(Set),
}

impl Variables {
    pub fn of(names: impl IntoIterator<Item = Name>) -> Self {
        Self::Only(names.into_iter().collect())
    }

    pub fn contains(&self, name: Name) -> bool {
        match self {
            Self::Only(set) => set.contains(&name),
            Self::AllBut(set) => !set.contains(&name),
        }
    }

    fn complement(self) -> Self {
        match self {
            Self::Only(set) => Self::AllBut(set),
            Self::AllBut(set) => Self::Only(set),
        }
    }

    /// Costs the size of the smaller side, so that a long sequence is checked in about linear time.
    pub fn union(self, other: Self) -> Self {
        let by_size = |a: Set, b: Set| if a.size() <= b.size() { (a, b) } else { (b, a) };
        match (self, other) {
            (Self::Only(a), Self::Only(b)) => {
                let (small, mut large) = by_size(a, b);
                small.iter().for_each(|name| large.insert_mut(*name));
                Self::Only(large)
            }
            (Self::AllBut(a), Self::AllBut(b)) => {
                let (small, large) = by_size(a, b);
                Self::AllBut(small.iter().copied().filter(|name| large.contains(name)).collect())
            }
            (Self::Only(added), Self::AllBut(absent)) | (Self::AllBut(absent), Self::Only(added)) => {
                Self::AllBut(if added.size() <= absent.size() {
                    added.iter().fold(absent, |absent, name| absent.remove(name))
                } else {
                    absent.iter().copied().filter(|name| !added.contains(name)).collect()
                })
            }
        }
    }

    fn intersection(self, other: Self) -> Self {
        self.complement().union(other.complement()).complement()
    }

    fn with(self, name: Name) -> Self {
        self.union(Self::of([name]))
    }

    pub fn without(self, name: Name) -> Self {
        self.complement().with(name).complement()
    }
}

impl fmt::Display for Variables {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (Self::Only(set) | Self::AllBut(set)) = self;
        let mut names: Vec<&str> = set.iter().map(|name| name.as_str()).collect();
        names.sort_unstable();
        match self {
            Self::Only(_) => write!(f, "{{{}}}", names.join(", ")),
            Self::AllBut(_) if names.is_empty() => write!(f, "all variables"),
            Self::AllBut(_) => write!(f, "all variables − {{{}}}", names.join(", ")),
        }
    }
}

/// `𝒜 e`, and the reads that keep `𝒟 e A` from holding.
pub fn analyse(e: &Term, a: &Variables) -> (Variables, Vec<Named>) {
    derive(e, a, false, &mut Recorder::default())
}

/// The same, while `recorder` sees how `𝒟` comes about if it `shows_defined`, and else `𝒜`.
pub fn derive(
    e: &Term,
    a: &Variables,
    shows_defined: bool,
    recorder: &mut Recorder<Jinja>,
) -> (Variables, Vec<Named>) {
    let mut seen = Seen { unassigned: Vec::new(), shows_defined, recorder };
    (walk(e, a, &mut seen), seen.unassigned)
}

struct Seen<'a, 'r> {
    unassigned: Vec<Named>,
    shows_defined: bool,
    recorder: &'a mut Recorder<'r, Jinja>,
}

/// Returns `𝒜 e`, and checks `𝒟 e A` on the way.
fn walk(e: &Term, a: &Variables, seen: &mut Seen) -> Variables {
    let (mut a, mut begun, (links, last)) = (a.clone(), Vec::new(), Expr::sequence(e));
    for (whole, first) in links.into_iter().map(|(whole, e1)| (whole, Some(e1))).chain([(last, None)]) {
        seen.recorder.begin();
        let earlier = seen.unassigned.len();
        let assigned = match first {
            Some(e1) => walk(e1, &a, seen),
            None => by_form(last, &a, seen),
        };
        begun.push((whole, a.clone(), earlier, assigned.clone()));
        a = a.union(assigned);
    }
    begun.into_iter().rfold(Variables::of([]), |later, (whole, a, earlier, first)| {
        conclude(whole, &a, first.union(later), earlier, seen)
    })
}

/// `𝒟 e A` holds if no more reads were found than `earlier`.
fn conclude(e: &Term, a: &Variables, assigned: Variables, earlier: usize, seen: &mut Seen) -> Variables {
    let holds =
        if seen.unassigned.len() == earlier { (Style::Literal, "True") } else { (Style::Bad, "False") };
    match seen.shows_defined {
        true => seen.recorder.conclude("definite-assignment", |show| {
            text!["𝒟 (", show(e), format!(") {a} = "), holds.0.of(holds.1)]
        }),
        false => seen.recorder.conclude("Assigns", |show| text!["𝒜 (", show(e), format!(") = {assigned}")]),
    }
    assigned
}

fn by_form(e: &Term, a: &Variables, seen: &mut Seen) -> Variables {
    deep(|| match &e.kind {
        Kind::Var(name) => {
            if !a.contains(*name) {
                seen.unassigned.push(Named { name: *name, span: e.span.clone() });
            }
            Variables::of([])
        }
        Kind::LAss(variable, e) => walk(e, a, seen).with(variable.name),
        Kind::Block(variable, e) => {
            let name = variable.name.name;
            walk(e, &a.clone().without(name), seen).without(name)
        }
        Kind::Cond(e, e1, e2) => {
            let first = walk(e, a, seen);
            let a = a.clone().union(first.clone());
            first.union(walk(e1, &a, seen).intersection(walk(e2, &a, seen)))
        }
        Kind::While(b, c) => {
            let first = walk(b, a, seen);
            walk(c, &a.clone().union(first.clone()), seen);
            first
        }
        Kind::Throw(e) => {
            walk(e, a, seen);
            Variables::of([]).complement()
        }
        Kind::Try(e1, variable, e2) => {
            let name = variable.name.name;
            walk(e1, a, seen).intersection(walk(e2, &a.clone().with(name), seen).without(name))
        }
        Kind::New(_)
        | Kind::Val(_)
        | Kind::Cast(..)
        | Kind::BinOp(..)
        | Kind::FAcc(..)
        | Kind::FAss(..)
        | Kind::Call(..)
        | Kind::Extension(..)
        | Kind::Seq(..) => left_to_right(e.children(), a, seen),
    })
}

/// Each part may read what those before it assign.
fn left_to_right<'a>(parts: impl Iterator<Item = &'a Term>, a: &Variables, seen: &mut Seen) -> Variables {
    parts.fold(Variables::of([]), |before, e| {
        let assigned = walk(e, &a.clone().union(before.clone()), seen);
        before.union(assigned)
    })
}
