//! Splits a text into tokens.

use crate::calculi::token::{self, Class, Token};
use crate::source::{Diagnostic, FileId};

const SYMBOLS: [&str; 18] =
    [":=", "::", ":", ";", ",", ".", "(", ")", "[", "]", "{", "}", "<", ">", "^", "?", "+", "="];

/// The paper's own signs.
const SIGNS: [(&str, Class, &str); 3] =
    [("∀", Class::Word, "forall"), ("⟨", Class::Symbol, "<"), ("⟩", Class::Symbol, ">")];

/// The tokens of `text`, the last of class `End`.
pub fn tokenize(file: FileId, text: &str) -> Result<Vec<Token<'_>>, Diagnostic> {
    token::split(file, text, &["--", "//"], token)
}

/// The length, class and spelling of the token at the start of `rest`.
fn token(rest: &str, first: char) -> Option<(usize, Class, &str)> {
    let continues_word = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let run = |class| {
        let skip = first.len_utf8();
        let length = rest[skip..].find(|c| !continues_word(c)).map_or(rest.len(), |end| end + skip);
        (length, class, &rest[..length])
    };
    if first.is_alphabetic() || first == '_' {
        Some(run(Class::Word))
    } else if rest.strip_prefix('-').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit()) {
        Some(run(Class::Number))
    } else if let Some(symbol) = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)) {
        Some((symbol.len(), Class::Symbol, symbol))
    } else {
        SIGNS.iter().find(|(sign, ..)| rest.starts_with(sign)).map(|&(sign, class, ascii)| (sign.len(), class, ascii))
    }
}
