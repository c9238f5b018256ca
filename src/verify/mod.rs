//! Random programs, and the theorems that must hold of them.
