//! `@Since` and `@Before`, by which a part of our library exists only in some releases.

use super::World;
use super::declarations::text_argument;
use crate::source::FileId;
use crate::x10::release::Release;
use crate::x10::syntax::ast;

impl World<'_> {
    /// Whether what carries these annotations exists in the program's release.
    pub fn exists(&mut self, file: FileId, annotations: &[ast::Annotation]) -> bool {
        !self.file(file).is_library
            || (self.gate(annotations, "Since").is_none_or(|since| self.release >= since)
                && self.gate(annotations, "Before").is_none_or(|before| self.release < before))
    }

    fn gate(&mut self, annotations: &[ast::Annotation], name: &str) -> Option<Release> {
        let gate = super::annotation(annotations, name)?;
        let release = text_argument(gate).and_then(|version| Release::named(&version));
        if release.is_none() {
            self.complain(gate.span, format!("@{name} takes a release, such as \"2.4.0\""));
        }
        release
    }
}
