//! A syntax tree to text that parses back to it.

use super::Dialect;
use super::term::{Atom, Form, Formula, Grant, Operator, Program, Term};

/// A body of more terms than this gets lines of its own.
const INLINE_SIZE: usize = 4;

pub fn print(dialect: Dialect, program: &Program) -> String {
    let mut printer = Printer { dialect, text: String::new(), indent: 0, is_inline: false };
    for parameter in &program.parameters {
        printer.words(&["param ", &parameter.name, " = ", &parameter.value.to_string(), ";\n"]);
    }
    printer.term(&program.body);
    printer.text + "\n"
}

struct Printer {
    dialect: Dialect,
    text: String,
    indent: usize,
    is_inline: bool,
}

impl Printer {
    fn term(&mut self, term: &Term) {
        let dialect = self.dialect;
        match &term.form {
            Form::Value(atom) => self.atom(atom),
            Form::Let { name, bound, body } => {
                self.words(&["let ", name, " = "]);
                self.closed(bound);
                self.words(&[" in"]);
                self.line_break();
                self.term(body);
            }
            Form::Sequence(terms) => self.sequence(terms),
            Form::Make(None) => self.words(&["makeClock"]),
            Form::Make(Some(bound)) => {
                self.words(&["newPhaser "]);
                self.atom(bound);
            }
            Form::Use(verb, operand) => {
                self.words(&[dialect.keyword(*verb), " "]);
                self.atom(operand);
            }
            Form::Await => self.words(&[dialect.pick("next", "awaitAll")]),
            Form::Skip => self.words(&["skipAll"]),
            Form::Async { clocked, grants, body } => {
                self.words(&[if *clocked { "clocked async " } else { "async " }]);
                self.grants(grants);
                self.group(body);
            }
            Form::Finish { clocked, body } => {
                self.words(&[if *clocked { "clocked finish " } else { "finish " }]);
                self.group(body);
            }
            Form::Call(name) => self.words(&[name, "()"]),
            Form::For { counter, start, condition, body } => {
                let (start, condition) = (formula(start, 0), formula(condition, 0));
                self.words(&["for (int ", counter, " = ", &start, "; ", &condition, "; ", counter, "++) "]);
                self.group(body);
            }
            Form::While { condition, body } => {
                self.words(&["while (", &formula(condition, 0), ") "]);
                self.group(body);
            }
            Form::If { condition, then, otherwise } => {
                self.words(&["if (", &formula(condition, 0), ") "]);
                self.group(then);
                if let Some(otherwise) = otherwise {
                    self.words(&[" else "]);
                    self.group(otherwise);
                }
            }
        }
    }

    fn sequence(&mut self, terms: &[Term]) {
        let Some((last, others)) = terms.split_last() else { return };
        for term in others {
            self.closed(term);
            self.words(&[";"]);
            self.line_break();
        }
        if matches!(last.form, Form::Sequence(_)) { self.group(last) } else { self.term(last) }
    }

    /// `term` in a form that ends where it is meant to.
    fn closed(&mut self, term: &Term) {
        if matches!(term.form, Form::Let { .. } | Form::Sequence(_)) { self.group(term) } else { self.term(term) }
    }

    fn group(&mut self, term: &Term) {
        if term.form == Form::Value(Atom::Unit) {
            return self.term(term);
        }
        let was_inline = self.is_inline;
        self.is_inline = was_inline || term.size() <= INLINE_SIZE;
        self.words(&["("]);
        self.indent += 1;
        if !self.is_inline {
            self.line_break();
        }
        self.term(term);
        self.indent -= 1;
        self.is_inline = was_inline;
        self.words(&[")"]);
    }

    fn grants(&mut self, grants: &[Grant]) {
        self.words(&[self.dialect.pick("", "{")]);
        for (position, Grant { barrier, bound }) in grants.iter().enumerate() {
            self.words(&[if position == 0 { "" } else { ", " }]);
            self.atom(barrier);
            if let Some(bound) = bound {
                self.words(&[":"]);
                self.atom(bound);
            }
        }
        self.words(&[self.dialect.pick(if grants.is_empty() { "" } else { " " }, "} ")]);
    }

    fn atom(&mut self, atom: &Atom) {
        match atom {
            Atom::Unit => self.words(&["()"]),
            Atom::Number(number) => self.words(&[&number.to_string()]),
            Atom::Infinity => self.words(&["inf"]),
            Atom::Name(name, _) => self.words(&[name]),
        }
    }

    fn line_break(&mut self) {
        self.text.push(if self.is_inline { ' ' } else { '\n' });
        self.text.extend(std::iter::repeat_n("  ", if self.is_inline { 0 } else { self.indent }));
    }

    fn words(&mut self, words: &[&str]) {
        self.text.extend(words.iter().copied());
    }
}

/// In parentheses unless its operator binds tighter than `floor`.
fn formula(whole: &Formula, floor: u8) -> String {
    match whole {
        Formula::Any => "*".into(),
        Formula::Number(number) => number.to_string(),
        Formula::Name(name, _) => name.to_string(),
        Formula::Call(name) => format!("{name}()"),
        Formula::Not(inner) => format!("!{}", formula(inner, u8::MAX)),
        Formula::Binary(operator, left, right) => {
            let (_, text, precedence) = Operator::TABLE[*operator as usize];
            let bare = format!("{} {text} {}", formula(left, precedence - 1), formula(right, precedence));
            if precedence > floor { bare } else { format!("({bare})") }
        }
    }
}
