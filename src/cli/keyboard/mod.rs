//! The terminal's input, on its way to the line editor. Only Unix lets jstep stand between the two.

#[cfg(unix)]
mod unix;

#[cfg(unix)]
pub use unix::Keyboard;

#[cfg(not(unix))]
pub struct Keyboard;

#[cfg(not(unix))]
impl Keyboard {
    pub fn take(_relays: bool) -> std::io::Result<Self> {
        Ok(Self)
    }

    pub fn relay<R>(&self, read: impl FnOnce() -> R) -> R {
        read()
    }

    pub fn lend(&self, program: &mut std::process::Command) -> std::io::Result<std::process::ExitStatus> {
        program.status()
    }
}
