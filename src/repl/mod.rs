//! The REPL, from a line to a reply.
