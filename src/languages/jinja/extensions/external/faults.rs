//! How a native fails with more to say than that it declines.

use super::{Call, Failure, Outcome};
use crate::languages::jinja::ast::Value;
use crate::languages::jinja::extensions::Blocked;
use crate::syntax::Diagnostic;

pub enum Fault {
    /// Java throws here: the class without its `Exception`, and the message.
    Throws(&'static str, String),
    Other(Failure),
}

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Self {
        Self::Other(failure)
    }
}

impl From<Box<Blocked>> for Fault {
    fn from(blocked: Box<Blocked>) -> Self {
        Self::Other(blocked.into())
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        if let Fault::Other(failure) = fault { failure } else { Self::Declined }
    }
}

/// Ends the run with an `error`.
pub fn stop(error: Diagnostic) -> Failure {
    Failure::Blocked(Blocked::Limit(error).into())
}

/// Ends the run where Java's library does something that this one does not.
pub fn lacks(what: &str, help: &str) -> Failure {
    stop(Diagnostic::error("java", format!("jstep's library has no {what}")).help(help))
}

impl Call<'_> {
    /// Gives what `Faults.named` makes an exception of, for an `attempt` that another native has declined.
    pub(super) fn gives_fault<T>(&self, attempt: Result<T, Fault>) -> Outcome {
        match attempt {
            Err(Fault::Throws(class, message)) => self.gives(format!("{class}: {message}")),
            _ => self.gives(Value::Null),
        }
    }
}
