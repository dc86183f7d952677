//! What exists only on a condition: `@Ifdef` and `@Ifndef` in programs, `@Since` and `@Before` in our library.

use super::World;
use super::declarations::text_argument;
use crate::source::FileId;
use crate::x10::release::Release;
use crate::x10::syntax::ast;

impl World<'_> {
    /// Whether what carries these annotations is part of the program.
    pub fn exists(&mut self, file: FileId, annotations: &[ast::Annotation]) -> bool {
        if self.file(file).is_library {
            return self.gate(annotations, "Since").is_none_or(|since| self.release >= since)
                && self.gate(annotations, "Before").is_none_or(|before| self.release < before);
        }
        let (wanted, unwanted) = (self.are_defined(annotations, "Ifdef"), self.are_defined(annotations, "Ifndef"));
        !unwanted.contains(&true) && (wanted.is_empty() || wanted.contains(&true))
    }

    fn gate(&mut self, annotations: &[ast::Annotation], name: &str) -> Option<Release> {
        let gate = super::annotation(annotations, name)?;
        let release = text_argument(gate).and_then(|version| Release::named(&version));
        if release.is_none() {
            self.complain(gate.span, format!("@{name} takes a release, such as \"2.4.0\""));
        }
        release
    }

    fn are_defined(&mut self, annotations: &[ast::Annotation], kind: &str) -> Vec<bool> {
        let tests = annotations.iter().filter(|it| it.path.last().is_some_and(|last| last.text == kind));
        let is_defined = |test| match text_argument(test) {
            Some(name) if self.defined_names.contains(&name) => true,
            Some(name) => {
                self.assumptions.insert(format!("{name} is not defined (see --ifdef)"));
                false
            }
            None => {
                self.complain(test.span, format!("@{kind} takes one string"));
                false
            }
        };
        tests.map(is_defined).collect()
    }
}
