//! Among the methods or constructors of one name, Java chooses by the static types of the arguments.

use std::rc::Rc;

use super::Checker;
use super::switches::values;
use crate::languages::jinja::java::errors::{self, Role};
use crate::languages::jinja::java::items::{Kind, Method};
use crate::languages::jinja::java::typed::{Expression, Form};
use crate::languages::jinja::java::types::{Conversion, Type};
use crate::languages::jinja::java::warnings;
use crate::syntax::Named;

/// One round of the search.
#[derive(Clone, Copy)]
struct Phase {
    /// The most that an argument may need.
    conversion: Conversion,
    /// Whether the last arguments go into an array.
    gathers: bool,
}

/// Those of `javac`, and then one for what runs with a warning.
const PHASES: [Phase; 4] = [
    Phase { conversion: Conversion::Widening, gathers: false },
    Phase { conversion: Conversion::Boxing, gathers: false },
    Phase { conversion: Conversion::Boxing, gathers: true },
    Phase { conversion: Conversion::Narrowing, gathers: false },
];

/// The types that `method` wants of so many arguments, if it takes as many.
fn wanted(method: &Method, given: usize, gathers: bool) -> Option<Vec<Type>> {
    let mut types: Vec<Type> = method.parameters.iter().map(|parameter| parameter.ty).collect();
    if gathers {
        let element = types.pop().filter(|_| method.is_variadic)?.element().unwrap_or(Type::Unknown);
        types.resize(given.max(types.len()), element);
    }
    (types.len() == given).then_some(types)
}

impl Checker<'_> {
    /// The most specific of the `candidates` that takes these `arguments`, and those as it takes them.
    pub(super) fn choose(
        &mut self,
        candidates: &[Rc<Method>],
        name: &Named,
        mut arguments: Vec<Expression>,
    ) -> Option<(Rc<Method>, Vec<Expression>)> {
        let types: Vec<Type> = arguments.iter().map(|e| e.ty).collect();
        let each = |e| values(e).iter().map(|value| value.ty).collect();
        let alternatives: Vec<Vec<Type>> = arguments.iter_mut().map(each).collect();
        let ways = candidates.iter().flat_map(|method| [(method, false), (method, true)]);
        let fitting: Vec<_> =
            ways.filter(|(method, gathers)| wanted(method, types.len(), *gathers).is_some()).collect();
        let is_of_library = |method: &Method| self.table.library().simple_name(method.owner).is_some();
        let found = match (&fitting[..], candidates) {
            ([only], _) => Ok(*only),
            // In Jinja, `main` has no parameter.
            ([], _)
                if types.is_empty()
                    && let Some(main) = candidates.iter().find(|main| main.kind == Kind::Main) =>
            {
                self.faults.push(warnings::advice_if(true, errors::arity(main, name, 0)));
                Ok((main, false))
            }
            ([], [only]) if !is_of_library(only) => Err(errors::arity(only, name, types.len())),
            _ if types.contains(&Type::Unknown) => return None,
            _ => self.most_specific(candidates, &alternatives).map_err(|tied| match candidates {
                [first, ..] if tied.is_empty() && candidates.iter().all(|own| is_of_library(own)) => {
                    errors::lacks_overload(first, candidates, &types, &name.span)
                }
                _ => errors::no_best_method(name, &types, candidates, &tied),
            }),
        };
        let (method, gathers) = found.map_err(|fault| self.report(fault)).ok()?;
        self.mind_access(method.modifiers, method.owner, &name.span);
        let (wanted, last) = (
            wanted(method, types.len(), gathers).unwrap_or_default(),
            method.parameters.len().saturating_sub(1),
        );
        let passed =
            |(index, (e, ty)): (usize, _)| self.assigned(e, ty, Role::Argument(method, index.min(last)));
        let mut arguments: Vec<_> = arguments.into_iter().zip(wanted).enumerate().map(passed).collect();
        if gathers {
            let gathered = Form::Elements(arguments.split_off(last));
            arguments.push(Expression::new(gathered, method.parameters[last].ty, &name.span.mark_at_start()));
        }
        if method.kind == Kind::Main && !arguments.is_empty() {
            method.has_twin.set(method.has_twin.get() || self.table.is_joining(method.owner));
            self.faults
                .extend((!method.has_twin.get()).then(|| errors::passes_arguments_to_main(&name.span)));
        }
        Some((method.clone(), arguments))
    }

    /// For arguments with these `types`, of which an open `switch` may have several. Gives the method, and whether it
    /// gathers its last arguments. Fails with those that take the arguments, if none is the most specific.
    fn most_specific<'m>(
        &self,
        candidates: &'m [Rc<Method>],
        types: &[Vec<Type>],
    ) -> Result<(&'m Rc<Method>, bool), Vec<&'m Rc<Method>>> {
        let takes = |method: &Method, types: &[Vec<Type>], Phase { conversion, gathers }| {
            let converts = |(all, own): (&Vec<Type>, Type)| {
                all.iter().all(|ty| {
                    self.table.conversion(self.table.valid(*ty), own).is_some_and(|found| found <= conversion)
                })
            };
            wanted(method, types.len(), gathers).is_some_and(|wanted| types.iter().zip(wanted).all(converts))
        };
        // What is private is only called if nothing else will do.
        let rounds = PHASES[..3].iter().map(|phase| (*phase, false)).chain(PHASES.map(|phase| (phase, true)));
        let applicable = |(phase, intrudes): (Phase, bool)| {
            let is_open = |method: &Method| intrudes || self.may_use(method.modifiers, method.owner);
            let all: Vec<_> =
                candidates.iter().filter(|method| is_open(method) && takes(method, types, phase)).collect();
            (!all.is_empty()).then_some((all, phase.gathers))
        };
        let (all, gathers) = rounds.into_iter().find_map(applicable).unwrap_or_default();
        // One more than is given, so that the types of the arrays are compared even if those stay empty.
        let compared = types.len() + usize::from(gathers);
        let is_above = |best: &Method, other: &Method| {
            wanted(best, compared, gathers).is_some_and(|own| {
                takes(
                    other,
                    &own.into_iter().map(|ty| vec![ty]).collect::<Vec<_>>(),
                    Phase { conversion: Conversion::Widening, gathers },
                )
            })
        };
        let best = all.iter().rfind(|best| all.iter().all(|other| is_above(best, other)));
        best.map(|best| (*best, gathers)).ok_or(all)
    }
}
