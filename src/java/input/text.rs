//! The little that is read from Java's text before javac gets it.

use std::ops::Range;

/// A word, a literal or one other character. Comments are left out.
#[derive(Clone, Copy)]
struct Token<'t> {
    text: &'t str,
    start: usize,
}

impl Token<'_> {
    fn end(self) -> usize {
        self.start + self.text.len()
    }

    fn nesting(self) -> i32 {
        i32::from(["(", "[", "{"].contains(&self.text)) - i32::from([")", "]", "}"].contains(&self.text))
    }
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let comment = match () {
            () if rest.starts_with("//") => Some(rest.find('\n').unwrap_or(rest.len())),
            () if rest.starts_with("/*") => Some(rest[2..].find("*/").map_or(rest.len(), |end| end + 4)),
            () => first.is_whitespace().then(|| first.len_utf8()),
        };
        let length =
            comment.unwrap_or_else(|| match ["\"\"\"", "\"", "'"].into_iter().find(|quote| rest.starts_with(quote)) {
                Some(quote) => quoted_length(rest, quote),
                None if is_word_part(first) => rest.find(|c| !is_word_part(c)).unwrap_or(rest.len()),
                None => first.len_utf8(),
            });
        tokens.extend(comment.is_none().then_some(Token { text: &rest[..length], start }));
        start += length;
    }
    tokens
}

fn quoted_length(text: &str, quote: &str) -> usize {
    let mut characters = text.char_indices().skip(quote.len());
    while let Some((at, c)) = characters.next() {
        if text[at..].starts_with(quote) {
            return at + quote.len();
        } else if c == '\\' {
            characters.next();
        }
    }
    text.len()
}

pub fn package(text: &str) -> Vec<&str> {
    let tokens = tokens(text);
    let declaration = tokens.iter().take_while(|token| token.text != ";").skip_while(|token| token.text != "package");
    declaration.skip(1).map(|token| token.text).filter(|name| name.chars().all(is_word_part)).collect()
}

/// The one after which javac wants the file named.
pub fn public_class(text: &str) -> Option<&str> {
    let (tokens, mut depth, mut is_public) = (tokens(text), 0, false);
    tokens.windows(2).find_map(|pair| {
        depth += pair[0].nesting();
        is_public |= depth == 0 && pair[0].text == "public";
        let is_keyword = ["class", "interface", "enum", "record"].contains(&pair[0].text);
        (depth == 0 && is_public && is_keyword && pair[1].text.chars().all(is_word_part)).then_some(pair[1].text)
    })
}

/// A `static final` field with an initialiser.
pub struct Constant<'t> {
    pub class: &'t str,
    pub type_name: &'t str,
    pub name: &'t str,
    pub value: Range<usize>,
}

pub fn constants(text: &str) -> Vec<Constant<'_>> {
    let tokens = tokens(text);
    // For each open brace: the class that it belongs to, and whether that is an interface.
    let (mut found, mut classes, mut member) = (Vec::new(), Vec::<(&str, bool)>::new(), 0);
    for (at, token) in tokens.iter().enumerate() {
        let head = &tokens[member.min(at)..at];
        let has = |word: &str| head.iter().any(|token| token.text == word);
        let (class, is_interface) = classes.last().copied().unwrap_or_default();
        match token.text {
            "{" => {
                let declares = |pair: &&[Token<'_>]| ["class", "interface", "enum", "record"].contains(&pair[0].text);
                classes.push(
                    head.windows(2).find(declares).map_or((class, false), |pair| (pair[1].text, has("interface"))),
                );
            }
            "}" => _ = classes.pop(),
            ";" => {}
            "=" if !has("=") && head.len() >= 2 && (is_interface || has("static") && has("final")) => {
                found.extend(declarators(&tokens[at - 1..], class, head[head.len() - 2].text));
                continue;
            }
            _ => continue,
        }
        member = at + 1;
    }
    found
}

/// `tokens` start at the first name of `A = 1, B = 2;`.
fn declarators<'t>(mut tokens: &[Token<'t>], class: &'t str, type_name: &'t str) -> Vec<Constant<'t>> {
    let mut found = Vec::new();
    while let [name, Token { text: "=", .. }, rest @ ..] = tokens {
        let mut depth = 0;
        let ends = |token: &Token<'_>| {
            depth += token.nesting();
            depth < 0 || depth == 0 && [",", ";"].contains(&token.text)
        };
        let Some(length @ 1..) = rest.iter().position(ends) else { break };
        found.push(Constant { class, type_name, name: name.text, value: rest[0].start..rest[length - 1].end() });
        tokens = if rest[length].text == "," { &rest[length + 1..] } else { &[] };
    }
    found
}

/// The literal of this type that `value` stands for.
pub fn literal(type_name: &str, value: &str) -> Result<String, String> {
    let plain = value.replace('_', "");
    let real = |suffix: char| plain.parse::<f64>().ok().filter(|it| it.is_finite()).map(|it| format!("{it:e}{suffix}"));
    let escaped = || {
        value
            .chars()
            .map(|c| match c {
                '"' | '\'' | '\\' => format!("\\{c}"),
                _ if c.is_ascii_control() => format!("\\{:03o}", c as u32),
                _ => c.to_string(),
            })
            .collect::<String>()
    };
    let literal = match type_name {
        "byte" | "Byte" => plain.parse::<i8>().ok().map(|it| it.to_string()),
        "short" | "Short" => plain.parse::<i16>().ok().map(|it| it.to_string()),
        "int" | "Integer" => plain.parse::<i32>().ok().map(|it| it.to_string()),
        "long" | "Long" => plain.trim_end_matches(['L', 'l']).parse::<i64>().ok().map(|it| format!("{it}L")),
        "float" | "Float" => real('f'),
        "double" | "Double" => real('d'),
        "boolean" | "Boolean" => value.parse::<bool>().ok().map(|it| it.to_string()),
        "char" | "Character" => (value.encode_utf16().count() == 1).then(|| format!("'{}'", escaped())),
        "String" => Some(format!("\"{}\"", escaped())),
        _ => return Err("only a constant of a primitive type or a String can be set".into()),
    };
    literal.ok_or_else(|| format!("`{value}` is no {type_name}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_constants_among_comments_and_strings() {
        let text =
            "package a.b; // static final int X = 0;\n public final class Main { static final int N = f(1, 2), M = 3;
            String s = \"static final int Y = 1;\"; interface Sizes { long P = 4; } final static String Q = \"};\";
            static int R = 5; void run() { final int local = 6; } }";
        let found: Vec<_> =
            constants(text).into_iter().map(|it| (it.class, it.type_name, it.name, &text[it.value])).collect();
        assert_eq!(
            found,
            [
                ("Main", "int", "N", "f(1, 2)"),
                ("Main", "int", "M", "3"),
                ("Sizes", "long", "P", "4"),
                ("Main", "String", "Q", "\"};\"")
            ]
        );
        assert_eq!((package(text), public_class(text)), (vec!["a", "b"], Some("Main")));
    }

    #[test]
    fn a_value_becomes_a_literal_and_never_code() {
        assert_eq!(literal("String", "a\"; \\u0022\n").unwrap(), "\"a\\\"; \\\\u0022\\012\"");
        assert_eq!(literal("long", "1_000").unwrap(), "1000L");
        assert!(
            literal("int", "f()").is_err() && literal("int", "3000000000").is_err() && literal("Object", "1").is_err()
        );
    }
}
