//! The paths that a Rust file names, in `use` items and in code.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// `module` is the file's own path, such as `crate::vm::state`. Relative paths are made absolute,
/// and a macro keeps its `!`.
pub fn paths_in(text: &str, module: &str) -> Vec<String> {
    let mut found = Vec::new();
    collect(text.parse().expect("the file is Rust"), module, "", &mut found);
    found
}

/// `prefix` is what stands before the braces of a `use` list.
fn collect(stream: TokenStream, module: &str, prefix: &str, found: &mut Vec<String>) {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    let is = |at: usize, text: &str| match tokens.get(at) {
        Some(TokenTree::Ident(name)) => name == text,
        Some(TokenTree::Punct(sign)) => text.chars().eq([sign.as_char()]),
        _ => false,
    };
    let (mut at, mut path) = (0, prefix.to_owned());
    while let Some(token) = tokens.get(at) {
        match token {
            // The new name in a `use` list is no path.
            TokenTree::Ident(_) if !prefix.is_empty() && is(at, "as") => at += 1,
            TokenTree::Ident(name) => {
                path = joined(&path, &name.to_string(), module);
                if is(at + 1, ":") && is(at + 2, ":") {
                    at += 3;
                    continue;
                }
                if is(at + 1, "!") {
                    found.push(path + "!");
                } else if path.contains("::") || at > 0 && is(at - 1, "use") {
                    found.push(path);
                }
            }
            TokenTree::Group(group) if at > 1 && is(at - 2, "mod") => {
                collect(group.stream(), &format!("{module}::{}", tokens[at - 1]), "", found)
            }
            TokenTree::Group(group) => {
                collect(group.stream(), module, if group.delimiter() == Delimiter::Brace { &path } else { "" }, found)
            }
            _ if is(at, "*") && !path.is_empty() => found.push(path + "::*"),
            _ => {}
        }
        (at, path) = (at + 1, prefix.to_owned());
    }
}

fn joined(path: &str, name: &str, module: &str) -> String {
    let base = if path.is_empty() { module } else { path };
    match name {
        "super" => base.rsplit_once("::").map_or(base, |(parent, _)| parent).into(),
        "self" => base.into(),
        _ if path.is_empty() => name.into(),
        _ => format!("{path}::{name}"),
    }
}
