//! The result of a cross-check, and its renderings.

mod schema;
mod text;

pub use schema::{CrosscheckReport, Refutation};
pub use text::render as text;
