//! The names in X10 2.6's own library, which tell a gap in ours from a mistake in the program.
//!
//! Each line of the index has a class and then the names of its visible members, inherited ones
//! included. A dot precedes the name of a field or a type, and `#N` follows one with N overloads.

use rustc_hash::FxHashMap;
use std::sync::LazyLock;

const INDEX: &str = include_str!("real_library.txt");

static MEMBERS: LazyLock<FxHashMap<&str, &str>> =
    LazyLock::new(|| INDEX.lines().map(|line| line.split_once(' ').unwrap_or((line, ""))).collect());

fn line(class: &str) -> Option<impl Iterator<Item = &'static str>> {
    MEMBERS.get(class).filter(|_| class.starts_with("x10.")).map(|members| members.split_whitespace())
}

pub fn has_class(qualified: &str) -> bool {
    line(qualified).is_some()
}

pub fn has_package(package: &str) -> bool {
    // The markers that X10's own tests import are all annotations.
    package == "x10.compiler.tests"
        || MEMBERS.keys().any(|class| class.strip_prefix(package).is_some_and(|rest| rest.starts_with('.')))
}

/// How many members of this name the class has.
pub fn members(class: &str, name: &str) -> usize {
    let count = |word: &str| match word.strip_prefix(name)? {
        "" => Some(1),
        rest => rest.strip_prefix('#')?.parse().ok(),
    };
    line(class).and_then(|mut words| words.find_map(count)).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::FileId;
    use crate::x10::compile::world::{load::dotted, spell};
    use crate::x10::syntax::{ast, parse};
    use std::collections::{BTreeMap, BTreeSet};

    #[test]
    fn the_index_counts_overloads_and_tells_fields_from_methods() {
        assert_eq!((members("x10.lang.Clock", "make"), members("x10.lang.Clock", "mak")), (2, 0));
        assert_eq!((members("x10.lang.Rail", ".size"), members("x10.lang.Rail", "sizes")), (1, 0));
        assert!(has_class("x10.lang.PlaceTopology") && !has_class("x10.lang.Place.") && !has_class("x10.lang"));
        assert!(has_package("x10.util") && !has_package("x10.uti"));
    }

    /// A class's package, the simple names of its parents, and its members with their formals.
    type Facts = (String, Vec<String>, BTreeSet<(String, Vec<String>)>);

    fn simple_name(ty: &ast::Type) -> String {
        match &ty.kind {
            ast::TypeKind::Named { path, .. } => path[path.len() - 1].text.clone(),
            ast::TypeKind::Function { formals, .. } => formals.len().to_string(),
            ast::TypeKind::Void => String::new(),
        }
    }

    fn gather(class: &ast::Class, package: &str, prefix: &str, all: &mut BTreeMap<String, Facts>) {
        let name = format!("{prefix}.{}", class.name.text);
        let mut fields: Vec<_> = class.properties.iter().flat_map(|property| &property.name).collect();
        let mut members = BTreeSet::new();
        for member in &class.members {
            match member {
                ast::Member::Field(field) if !field.modifiers.is_private => fields.push(&field.name),
                ast::Member::TypeDef(definition) => fields.push(&definition.name),
                ast::Member::Class(nested) if !nested.modifiers.is_private => {
                    fields.push(&nested.name);
                    gather(nested, package, &name, all);
                }
                ast::Member::Method(method) if !method.modifiers.is_private => {
                    let formals = method.formals.iter().flat_map(|formal| &formal.declared);
                    members.insert((spell(&method.name), formals.map(|it| simple_name(&it.ty)).collect()));
                    if method.modifiers.is_property && method.formals.is_empty() {
                        members.insert((format!(".{}", spell(&method.name)), Vec::new()));
                    }
                }
                _ => {}
            }
        }
        members.extend(fields.iter().map(|field| (format!(".{}", field.text), Vec::new())));
        let parents = class.superclass.iter().chain(&class.interfaces).map(simple_name).collect();
        all.insert(name, (package.into(), parents, members));
    }

    fn with_inherited(name: &str, all: &BTreeMap<String, Facts>) -> BTreeSet<(String, Vec<String>)> {
        let (package, parents, mut members) = all[name].clone();
        for parent in parents {
            let named = all.keys().filter(|other| other.ends_with(&format!(".{parent}")) && *other != name);
            if let Some(parent) = named.min_by_key(|other| (all[*other].0 != package, other.len())) {
                members.extend(with_inherited(parent, all).into_iter().filter(|(member, _)| member != "this"));
            }
        }
        members
    }

    #[test]
    #[ignore = "rewrites the index from the checkout of X10 that the variable X10 names"]
    fn rebuild_the_index() {
        let root = format!("{}/x10.runtime/src-x10", std::env::var("X10").expect("X10 names a checkout"));
        let mut all = BTreeMap::new();
        for entry in walkdir::WalkDir::new(root).into_iter().flatten() {
            if entry.path().extension().is_some_and(|extension| extension == "x10") {
                let text = String::from_utf8_lossy(&std::fs::read(entry.path()).unwrap()).replace('\r', "");
                let unit = parse(FileId(0), &text).unwrap();
                let package = dotted(&unit.package);
                for member in &unit.members {
                    if let ast::Member::Class(class) = member {
                        gather(class, &package, &package, &mut all);
                    }
                }
            }
        }
        let mut index = String::new();
        for name in all.keys() {
            let mut counts = BTreeMap::new();
            with_inherited(name, &all).into_iter().for_each(|(member, _)| *counts.entry(member).or_insert(0) += 1);
            let word = |(member, count)| if count == 1 { format!(" {member}") } else { format!(" {member}#{count}") };
            index += &format!("{name}{}\n", counts.into_iter().map(word).collect::<String>());
        }
        assert!(index.contains("x10.lang.Clock "));
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/src/x10/compile/world/real_library.txt"), index).unwrap();
    }
}
