//! Calls in progress, and the report of a run that went wrong.

use super::View;
use crate::calculus::{Call, Ending, Language, Machine};
use crate::render::{Style, Text, text};
use crate::syntax::{Diagnostic, Name, Span, count};

impl<L: Language> View<'_, L> {
    /// `C.m(this = addr 3, k = 2)`.
    pub fn call(&self, call: &Call<L::Term>) -> Text {
        text![Style::Strong.of(&call.name), "(", self.arguments(call), ")"]
    }

    pub fn arguments(&self, call: &Call<L::Term>) -> Text {
        Text::join(call.arguments.iter().map(|(name, value)| text![*name, " = ", self.value(value)]), ", ")
    }

    /// The error that an ending stands for. With a machine, an exception shows the calls that led to it.
    pub fn fault(&self, ending: &Ending, machine: Option<&L::Machine>) -> Option<Diagnostic> {
        match ending {
            Ending::Value => None,
            Ending::Exception(class) => Some(self.uncaught(*class, machine)),
            Ending::Stuck(fault) | Ending::Limit(fault) => Some(fault.clone()),
        }
    }

    fn uncaught(&self, class: Name, machine: Option<&L::Machine>) -> Diagnostic {
        const MOST_CALLS: usize = 8;
        let mut error = Diagnostic::error("exception", format!("uncaught {class}"));
        let Some(stack) = machine.map(|machine| machine.stack(0, MOST_CALLS)) else { return error };
        let at = |span: &Option<Span>| span.as_ref().map(|span| format!(" at {span}")).unwrap_or_default();
        error = error.at(stack.position()).label("thrown here");
        for (index, call) in stack.calls.iter().enumerate() {
            error = error.note(format!(
                "{} {}{}",
                if index == 0 { "in" } else { "called from" },
                self.call(call),
                at(&call.at)
            ));
        }
        if stack.depth > MOST_CALLS {
            error = error.note(format!("… {}", count(stack.depth - MOST_CALLS, "more call")));
        }
        if stack.depth > 0 {
            error = error.note(format!("called from the main expression{}", at(&stack.main)));
        }
        error
    }
}
