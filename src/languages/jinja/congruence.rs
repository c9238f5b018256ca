//! Where the congruence rules reduce: the one table of evaluation contexts, for every engine and for derivations.

use super::ast::{Expr, Kind, Term};
use super::extensions::Form;
use super::rules::Rule::{self, *};

/// For each subterm that is evaluated in place, from the left: its congruence rule, and the rule for an exception there.
/// A block's rules depend on its variable, and all arguments of a call share theirs.
fn positions(form: &Kind) -> &'static [(Rule, Rule)] {
    match form {
        Kind::New(_) | Kind::Val(_) | Kind::Var(_) | Kind::While(..) | Kind::Block(..) => &[],
        Kind::Cast(..) => &[(CastRed, CastThrow)],
        Kind::BinOp(..) => &[(BinOpRed1, BinOpThrow1), (BinOpRed2, BinOpThrow2)],
        Kind::LAss(..) => &[(LAssRed, LAssThrow)],
        Kind::FAcc(..) => &[(FAccRed, FAccThrow)],
        Kind::FAss(..) => &[(FAssRed1, FAssThrow1), (FAssRed2, FAssThrow2)],
        Kind::Call(..) => &[(CallObj, CallThrowObj), (CallParams, CallThrowParams)],
        Kind::Seq(..) => &[(SeqRed, SeqThrow)],
        Kind::Cond(..) => &[(CondRed, CondThrow)],
        Kind::Throw(_) => &[(ThrowRed, ThrowThrow)],
        Kind::Try(..) => &[(TryRed, RedTryFail)],
        Kind::Extension(form, _) => form.positions(),
    }
}

/// Those two rules for the subterm at `index`.
pub fn at(form: &Kind, index: usize) -> Option<(Rule, Rule)> {
    positions(form).get(index).or(positions(form).last()).copied()
}

/// The index of the subterm that is the first argument, if `form` is a call.
pub fn first_argument(form: &Kind) -> Option<usize> {
    if let Kind::Call(..) = form {
        Some(1)
    } else {
        matches!(form, Kind::Extension(Form::SCall(_), _)).then_some(0)
    }
}

/// A term on the way to the redex. Under the rules for lists, it is a call and stands for its arguments from one on.
#[derive(Clone, Copy)]
pub struct Level<'a> {
    pub term: &'a Term,
    pub argument: Option<usize>,
}

impl<'a> Level<'a> {
    /// The level of the premise of `rule`. Adds the index of each subterm on the way there to `path`.
    pub fn under(self, rule: Rule, path: &mut Vec<usize>) -> Option<Self> {
        let argument = self.argument.map_or(0, |earlier| earlier + 1);
        let way = if rule == CallParams || rule == SCallParams || rule == ListRed2 {
            return Some(Self { argument: Some(argument), ..self });
        } else if rule == ListRed1 {
            vec![argument - 1 + first_argument(&self.term.kind)?]
        } else if rule == InitBlockRed {
            vec![0, 1]
        } else {
            vec![positions(&self.term.kind).iter().position(|(own, _)| *own == rule).unwrap_or(0)]
        };
        path.extend(&way);
        let term = way.into_iter().try_fold(self.term, |e, index| Expr::children(e).nth(index))?;
        Some(Self { term, argument: None })
    }
}

/// The way from `term` through these congruence rules: at each level, the index of the subterm.
pub fn path(term: &Term, rules: &[Rule]) -> Vec<usize> {
    let mut path = Vec::new();
    rules.iter().try_fold(Level { term, argument: None }, |level, rule| level.under(*rule, &mut path));
    path
}
