//! MIL, a multithreaded assembly language with locks.
