//! The classes and members of X10's own library in each release, as `scripts/real-library.py` lists them.
//!
//! A row of the table has a name, the releases that had it, and flags. The rows that begin with a space
//! belong to the class above them: `<parent`, `.field:Type` or `method(Formal,Formal):Result`. A type is
//! given by its last name, a function type as `=>` with its number of formals, and an inferred one not at all.
//! The flags are `h` for a class that is not public, `t` for a type definition, `p` for a protected
//! member and `n` for a native one.

use super::release::{Release, Releases};
use rustc_hash::FxHashMap;
use std::sync::{LazyLock, OnceLock};

const TABLE: &str = include_str!("table.tsv");

#[derive(Default)]
pub struct Class {
    pub name: &'static str,
    /// Those in which a program could name it.
    pub releases: Releases,
    /// Those of them in which it was a type definition.
    pub as_definition: Releases,
    rows: Vec<&'static str>,
    members: OnceLock<Vec<Member>>,
}

#[derive(Clone, Default)]
pub struct Member {
    /// As the table has it, without the result.
    pub signature: &'static str,
    /// With a dot before that of a field or a type.
    pub name: &'static str,
    pub formals: Vec<&'static str>,
    pub result: &'static str,
    pub releases: Releases,
    pub is_protected: bool,
    pub is_native: bool,
}

static CLASSES: LazyLock<FxHashMap<&str, Class>> = LazyLock::new(|| {
    let (mut classes, mut current) = (FxHashMap::<_, Class>::default(), "");
    for row in TABLE.lines() {
        match row.strip_prefix(' ') {
            Some(member) => classes.entry(current).or_default().rows.push(member),
            None => {
                let (name, releases, flags) = columns(row);
                let class = classes.entry(name).or_default();
                (class.name, current) = (name, name);
                class.releases |= if flags == "h" { Releases::NONE } else { releases };
                class.as_definition |= if flags == "t" { releases } else { Releases::NONE };
            }
        }
    }
    classes
});

fn columns(row: &str) -> (&str, Releases, &str) {
    let mut columns = row.split('\t');
    let mut next = || columns.next().unwrap_or_default();
    (next(), Releases::parse(next()), next())
}

pub fn class(qualified: &str) -> Option<&'static Class> {
    CLASSES.get(qualified)
}

pub fn classes() -> impl Iterator<Item = &'static Class> {
    CLASSES.values()
}

pub fn releases_of(qualified: &str) -> Releases {
    class(qualified).map_or(Releases::NONE, |class| class.releases)
}

pub fn has_package(package: &str) -> bool {
    CLASSES.keys().any(|class| class.strip_prefix(package).is_some_and(|rest| rest.starts_with('.')))
}

/// The package of a qualified name, and the classes in it.
pub fn split(qualified: &str) -> (&str, &str) {
    let is_class = |&(dot, _): &(usize, &str)| qualified[dot + 1..].starts_with(char::is_uppercase);
    let dot = qualified.match_indices('.').find(is_class).map(|(dot, _)| dot).or(qualified.rfind('.'));
    dot.map_or(("", qualified), |dot| (&qualified[..dot], &qualified[dot + 1..]))
}

impl Class {
    pub fn own_members(&self) -> &[Member] {
        self.members
            .get_or_init(|| self.rows.iter().filter(|row| !row.starts_with('<')).map(|row| member(row)).collect())
    }

    /// Its members of this name, inherited ones after its own, each with those of `releases` that had it here.
    pub fn members(&self, name: &str, releases: Releases) -> Vec<Member> {
        let own = self.own_members().iter().filter(|it| it.name == name && !(it.releases & releases).is_empty());
        let mut found: Vec<_> = own.map(|it| Member { releases: it.releases & releases, ..it.clone() }).collect();
        if let Some(nested) = class(&format!("{}{name}", self.name)).filter(|_| name.starts_with('.')) {
            let name = &nested.name[self.name.len()..];
            found.push(Member { signature: name, name, releases: nested.releases & releases, ..Member::default() });
        }
        for row in self.rows.iter().filter_map(|row| row.strip_prefix('<')).filter(|_| name != "this") {
            let (parent, when, _) = columns(row);
            if let Some(parent) = class(parent).filter(|_| !(when & releases).is_empty()) {
                found.extend(parent.members(name, when & releases));
            }
        }
        found
    }

    pub fn is_in(&self, release: Release) -> bool {
        self.releases.contains(release)
    }
}

fn member(row: &'static str) -> Member {
    let (text, releases, flags) = columns(row);
    let (signature, result) = text.rsplit_once(':').unwrap_or((text, ""));
    let (name, formals) = signature.strip_suffix(')').and_then(|it| it.rsplit_once('(')).unwrap_or((signature, ""));
    let formals = formals.split_terminator(',').collect();
    Member {
        signature,
        name,
        formals,
        result,
        releases,
        is_protected: flags.contains('p'),
        is_native: flags.contains('n'),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(class_name: &str, name: &str) -> Vec<String> {
        let members = class(class_name).unwrap().members(name, Releases::ALL);
        members.iter().map(|it| format!("{}:{} in {}", it.signature, it.result, it.releases)).collect()
    }

    #[test]
    fn the_table_dates_classes_and_members() {
        assert_eq!(releases_of("x10.lang.Runtime").to_string(), "2.0 to 2.5.1");
        assert_eq!(releases_of("x10.util.GrowableRail").to_string(), "2.0 to 2.1.2 and 2.4.0 to 2.6.2");
        assert!(releases_of("x10.lang.Place.").is_empty() && has_package("x10.util") && !has_package("x10.uti"));
        assert_eq!(shown("x10.util.Map", "get"), ["get(K):Box in 2.0 to 2.4.3", "get(K):V in 2.5.0 to 2.6.2"]);
        assert_eq!(shown("x10.lang.Rail", ".size"), [".size:Long in 2.4.0 to 2.6.2"]);
        assert!(shown("x10.lang.Error", "getMessage").len() > 1 && shown("x10.lang.Clock", "mak").is_empty());
        assert_eq!(split("x10.util.Map.Entry"), ("x10.util", "Map.Entry"));
    }
}
