//! X10 source text to syntax trees.
