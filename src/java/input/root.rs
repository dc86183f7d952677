//! A jar or a folder of classes.

use crate::source::{Diagnostic, files_under};
use std::cell::RefCell;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::{Path, PathBuf};
use zip::ZipArchive;
use zip::result::ZipError;

const MOST_BYTES_OF_AN_ENTRY: u64 = 64 << 20;

pub struct Root {
    /// Empty for the current folder.
    pub path: PathBuf,
    /// It is among the program's own paths, and not only on the class path.
    pub is_named: bool,
    /// The class that was named, or that the manifest names.
    pub main_class: Option<String>,
    jar: Option<RefCell<ZipArchive<BufReader<File>>>>,
}

impl Root {
    /// A jar is followed by those in the `Class-Path` of its manifest.
    pub fn with_those_it_names(path: &Path, is_named: bool) -> Result<Vec<Root>, Diagnostic> {
        let (mut roots, mut paths) = (Vec::new(), indexmap::IndexSet::from([path.to_owned()]));
        while let Some(path) = paths.get_index(roots.len()).cloned() {
            let mut root = Root::open(&path, is_named && roots.is_empty())?;
            let manifest = if root.is_jar() { root.read("META-INF/MANIFEST.MF")? } else { None };
            let manifest =
                String::from_utf8_lossy(&manifest.unwrap_or_default()).replace("\r\n", "\n").replace("\n ", "");
            let value = |key: &str| manifest.lines().find_map(|line| line.strip_prefix(key)).map(str::trim);
            root.main_class = root.main_class.or(value("Main-Class:").map(|name| name.replace('.', "/")));
            let beside = value("Class-Path:").unwrap_or_default().split_whitespace();
            paths.extend(beside.filter_map(|name| path.with_file_name(name).canonicalize().ok()));
            roots.push(root);
        }
        Ok(roots)
    }

    fn open(path: &Path, is_named: bool) -> Result<Root, Diagnostic> {
        let folder = |path: &Path, main_class| Root { path: path.to_owned(), is_named, main_class, jar: None };
        if path.is_dir() {
            return Ok(folder(path, None));
        }
        if path.exists() && !path.is_file() {
            return Err(unreadable(path, "it is no regular file"));
        }
        let file = File::open(path).map_err(|why| unreadable(path, why))?;
        if !super::has_extension(path, "class") {
            let jar = ZipArchive::new(BufReader::new(file))
                .map_err(|why| unreadable(path, format!("it is no jar: {why}")))?;
            return Ok(Root { jar: Some(RefCell::new(jar)), ..folder(path, None) });
        }
        let bytes = read_bounded(file).map_err(|why| unreadable(path, why))?;
        let class =
            crate::java::classes::parse(&bytes).map_err(|why| unreadable(path, format!("it is damaged: {why}")))?;
        let name = class.this_class.to_string();
        let real = path.canonicalize().map_err(|why| unreadable(path, why))?;
        let placed = [path, &real].into_iter().find(|path| path.ends_with(format!("{name}.class")));
        match placed.and_then(|path| path.ancestors().nth(name.split('/').count())) {
            Some(root) => Ok(folder(root, Some(name))),
            None => Err(unreadable(
                path,
                format!("it holds the class {}, so its path must end in {name}.class", name.replace('/', ".")),
            )),
        }
    }

    pub fn is_jar(&self) -> bool {
        self.jar.is_some()
    }

    /// As another process has to be told.
    pub fn location(&self) -> PathBuf {
        if self.path.as_os_str().is_empty() { ".".into() } else { self.path.clone() }
    }

    pub fn place_of(&self, entry: &str) -> String {
        if self.is_jar() {
            format!("{entry} in {}", self.path.display())
        } else {
            self.path.join(entry).display().to_string()
        }
    }

    pub fn read(&self, entry: &str) -> Result<Option<Vec<u8>>, Diagnostic> {
        let read = match &self.jar {
            Some(jar) => read_entry(&mut jar.borrow_mut(), entry),
            None if !self.path.join(entry).is_file() => Ok(None),
            None => File::open(self.path.join(entry)).and_then(read_bounded).map(Some),
        };
        read.map_err(|why| Diagnostic::new(format!("cannot read {}: {why}", self.place_of(entry))))
    }

    pub fn class_names(&self) -> Result<Vec<String>, Diagnostic> {
        let entries: Vec<String> = match &self.jar {
            Some(jar) => {
                let jar = jar.borrow();
                (0..jar.len()).filter_map(|index| Some(jar.name_for_index(index)?.ok()?.to_string())).collect()
            }
            None => entries_under(&self.location())?,
        };
        let names = entries.iter().filter_map(|entry| entry.strip_suffix(".class"));
        let mut names: Vec<_> = names.filter(|name| !name.contains('-')).map(str::to_owned).collect();
        names.sort();
        Ok(names)
    }
}

/// The class files, named as in a jar.
pub fn entries_under(folder: &Path) -> Result<Vec<String>, Diagnostic> {
    let entry = |path: PathBuf| {
        let names: Vec<_> = path.strip_prefix(folder).ok()?.iter().map(|name| name.to_string_lossy()).collect();
        Some(names.join("/"))
    };
    Ok(files_under(folder, &["class"])?.into_iter().filter_map(entry).collect())
}

pub fn read_entry(jar: &mut ZipArchive<impl Read + Seek>, entry: &str) -> io::Result<Option<Vec<u8>>> {
    match jar.by_name(entry) {
        Ok(file) => read_bounded(file).map(Some),
        Err(ZipError::FileNotFound) => Ok(None),
        Err(why) => Err(io::Error::other(why)),
    }
}

fn read_bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(MOST_BYTES_OF_AN_ENTRY + 1).read_to_end(&mut bytes)? as u64 > MOST_BYTES_OF_AN_ENTRY {
        return Err(io::Error::other(format!("it is larger than the limit of {} MiB", MOST_BYTES_OF_AN_ENTRY >> 20)));
    }
    Ok(bytes)
}

fn unreadable(path: &Path, why: impl Display) -> Diagnostic {
    Diagnostic::new(format!("cannot read {}: {why}", path.display()))
}
