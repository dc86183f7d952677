//! The language of "Coordinating Phased Activities while Maintaining Progress".
