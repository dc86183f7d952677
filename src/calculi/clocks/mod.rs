//! The language of "Types for X10 Clocks".
