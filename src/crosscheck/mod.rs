//! Type systems against the explorer.
