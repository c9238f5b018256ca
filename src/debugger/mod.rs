//! Moving through a run, in both directions.
