//! Progress and preservation, for the calculi that substitute.

use crate::calculus::{Ending, Engine, Recorder};
use crate::languages::substitution::Calculus;
use crate::syntax::Diagnostic;
use crate::verify::{Subject, Theorems, Trial, Violation, machine_agrees};

/// The typing rules that the bodies and the main expression go by.
pub fn typing_rules<C: Calculus>(subject: &Subject<C>) -> Vec<&'static str> {
    let mut recorder = Recorder::of_names();
    for routine in C::routines(&subject.program) {
        C::type_of(&subject.program, &routine.variables, &routine.body, &mut recorder);
    }
    subject.main.term.iter().for_each(|main| drop(C::type_of(&subject.program, &[], main, &mut recorder)));
    recorder.names().into_iter().collect()
}

/// A step may change a type to one that `fits` it. `progress` gives the theorem that a stuck term breaks, if any.
pub fn test<C: Calculus + Theorems>(
    subject: &Subject<C>,
    trial: &mut Trial,
    fits: impl Fn(C::Type, C::Type) -> bool,
    progress: impl Fn(&Diagnostic) -> Option<&'static str>,
) -> Result<(), Violation> {
    let (mut literal, mut machine) = (C::literal(&subject.program, &subject.main), subject.machine());
    let (mut recorder, mut before) = (Recorder::of_names(), None);
    let held = (|| loop {
        let next = literal.next();
        // An error takes the place of the whole term, whatever its type was.
        if !matches!(next, Err(Ending::Exception(_))) {
            let (found, faults) = C::type_of(&subject.program, &[], &literal.focus(0).term, &mut recorder);
            if let Some(fault) =
                faults.iter().find(|fault| fault.is_error() || (found.is_none() && fault.code != "T-SCast"))
            {
                return Err(("preservation", format!("the term has no type: {}", fault.message)));
            }
            if let Some((before, found)) = std::mem::replace(&mut before, found)
                .zip(found)
                .filter(|(before, found)| !fits(*found, *before))
            {
                return Err(("preservation", format!("the type went from {before} to {found}")));
            }
        }
        if let Err(Ending::Stuck(cause)) = &next
            && let Some(property) = progress(cause)
        {
            return Err((property, cause.message.clone()));
        }
        if !matches!(machine.next(), Err(Ending::Limit(_))) {
            machine_agrees(&machine, &*literal)
                .map_err(|cause| ("the machine agrees with the rules", cause))?;
        }
        if !trial.step(subject, &mut *literal, Some(&mut machine)) {
            return Ok(());
        }
    })();
    trial.tally.rules.extend(recorder.names());
    held.map_err(|(property, cause)| Violation::at(subject, &*literal, property, cause))
}
