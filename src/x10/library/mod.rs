//! X10's library, written in X10: one file for each class, embedded in the binary.

use include_dir::{Dir, include_dir};

static CLASSES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/x10/library/x10");

/// The text of a class such as `x10.lang.Rail`.
pub fn source(qualified: &str) -> Option<&'static str> {
    let path = qualified.strip_prefix("x10.")?.replace('.', "/") + ".x10";
    CLASSES.get_file(path)?.contents_utf8()
}

/// The path below `x10` and the text of each file.
#[cfg(test)]
pub fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    let (mut folders, mut files) = (vec![&CLASSES], Vec::new());
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs());
        files.extend(folder.files());
    }
    files.into_iter().map(|file| (file.path().to_str().unwrap(), file.contents_utf8().unwrap()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::FileId;
    use crate::x10::natives;
    use crate::x10::syntax::ast::{Class, Member, TypeDef};
    use crate::x10::syntax::parse;

    #[test]
    fn each_file_declares_the_class_it_is_named_for_with_natives_that_exist() {
        for (path, text) in files() {
            let unit = parse(FileId(0), text).unwrap_or_else(|error| panic!("{path}: {error:?}"));
            let (Member::Class(Class { name, .. }) | Member::TypeDef(TypeDef { name, .. })) = &unit.members[0] else {
                panic!("{path}")
            };
            let names: Vec<_> = unit.package.iter().chain([name]).map(|name| name.text.as_str()).collect();
            assert_eq!(source(&names.join(".")), Some(text));
            for native in text.split("@Native(\"").skip(1).filter_map(|rest| rest.split('"').next()) {
                assert!(natives::named(native).is_some(), "{native}");
            }
        }
    }
}
