//! Where a class comes from: our library, else the JDK, else the program.

use super::javac::Compiled;
use super::jdk::Jdk;
use super::root::{Root, read_entry};
use crate::source::{Diagnostic, FileId, Files, SourceMap};
use sha2::{Digest, Sha256};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use zip::ZipArchive;

static LIBRARY: &[u8] = include_bytes!("../library.jar");
const VERIFIER: &str = "Verifier";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Program,
    /// From a jar on the class path.
    Dependency,
    Library,
    Jdk,
}

impl Origin {
    pub fn is_users(self) -> bool {
        matches!(self, Origin::Program | Origin::Dependency)
    }
}

pub struct Found {
    pub bytes: Vec<u8>,
    pub origin: Origin,
    /// For a message.
    pub place: String,
}

pub struct ClassPath {
    jdk: Jdk,
    library: RefCell<ZipArchive<Cursor<&'static [u8]>>>,
    compiled: Compiled,
    roots: Vec<Root>,
    source_roots: Vec<PathBuf>,
    /// By their roots and names, the digests of the classes that were read.
    read: RefCell<BTreeMap<(usize, String), [u8; 32]>>,
}

impl ClassPath {
    pub(super) fn new(
        jdk: Jdk,
        compiled: Compiled,
        roots: Vec<Root>,
        source_roots: Vec<PathBuf>,
    ) -> Result<Self, Diagnostic> {
        let library = ZipArchive::new(Cursor::new(LIBRARY))
            .map_err(|why| Diagnostic::new(format!("the Java library is damaged: {why}")))?;
        Ok(ClassPath { jdk, library: RefCell::new(library), compiled, roots, source_roots, read: Default::default() })
    }

    pub fn tool(&self, name: &str) -> std::process::Command {
        self.jdk.tool(name)
    }

    pub fn jdk_version(&self) -> &str {
        &self.jdk.version
    }

    pub fn library_entry(&self, entry: &str) -> Option<Vec<u8>> {
        read_entry(&mut self.library.borrow_mut(), entry).ok()?
    }

    pub fn find(&self, name: &str) -> Result<Option<Found>, Diagnostic> {
        let entry = format!("{name}.class");
        let found = |origin, place: &str| {
            let place = format!("{entry} {place}");
            move |bytes| Found { bytes, origin, place }
        };
        let own = self.library_entry(&entry).filter(|_| name != VERIFIER).map(found(Origin::Library, "in the library"));
        let known = own
            .or_else(|| self.jdk.class(name).map(found(Origin::Jdk, "in the JDK")))
            .or_else(|| self.compiled.classes.get(name).cloned().map(found(Origin::Program, "as javac made it")));
        // A name from a damaged class must not lead out of a folder.
        if known.is_some() || name.split('/').any(|part| part.is_empty() || part.contains(['.', '\\', ':'])) {
            return Ok(known);
        }
        for (index, root) in self.roots.iter().enumerate() {
            if let Some(bytes) = root.read(&entry)? {
                self.read.borrow_mut().insert((index, name.to_owned()), Sha256::digest(&bytes).into());
                let origin = if root.is_named || !root.is_jar() { Origin::Program } else { Origin::Dependency };
                return Ok(Some(Found { bytes, origin, place: root.place_of(&entry) }));
            }
        }
        Ok(None)
    }

    /// Those that were compiled from sources.
    pub fn compiled_classes(&self) -> impl Iterator<Item = &String> {
        self.compiled.classes.keys()
    }

    /// Those of the program's own paths.
    pub fn named_classes(&self) -> Result<Vec<String>, Diagnostic> {
        let mut names: Vec<_> = self.compiled_classes().cloned().collect();
        for root in self.roots.iter().filter(|root| root.is_named) {
            names.extend(root.class_names()?);
        }
        Ok(names)
    }

    pub fn declared_main_class(&self) -> Option<&str> {
        self.roots.iter().filter(|root| root.is_named).find_map(|root| root.main_class.as_deref())
    }

    /// The source files of the program's paths, by their paths below a package root.
    pub fn named_sources(&self) -> &[(String, FileId)] {
        &self.compiled.named
    }

    pub fn source_file(&self, relative: &str) -> Option<PathBuf> {
        let folders = self.roots.iter().filter(|root| !root.is_jar()).map(|root| &root.path);
        self.source_roots.iter().chain(folders).map(|root| root.join(relative)).find(|path| path.is_file())
    }

    /// Has the JVM verify the classes that were read, and counts them and the JDK among the program's files.
    pub fn vouch_for_what_was_read(&self, sources: &mut SourceMap, files: &mut Files) -> Result<(), Diagnostic> {
        let read = self.read.borrow();
        for (index, root) in self.roots.iter().enumerate() {
            let digests = read.iter().filter(|((root, _), _)| *root == index).flat_map(|(_, digest)| *digest);
            let digest = Sha256::digest(digests.collect::<Vec<u8>>());
            files.add_digest(sources, &root.location(), digest.iter().map(|byte| format!("{byte:02x}")).collect());
        }
        files.add_digest(sources, Path::new("<JDK>"), self.jdk.version.clone());
        if read.is_empty() {
            return Ok(());
        }
        let names: Vec<_> = read.keys().map(|(_, name)| name.replace('/', ".")).collect();
        let cannot =
            |why: std::io::Error| Diagnostic::new(format!("cannot run the JDK's java to verify the classes: {why}"));
        let complaint = self.verify(&names).map_err(cannot)?;
        let Some((nth, why)) = complaint.split_once(' ') else { return Ok(()) };
        let Some((root, name)) = nth.parse().ok().and_then(|nth| read.keys().nth(nth)) else { return Ok(()) };
        let place = self.roots[*root].place_of(&format!("{name}.class"));
        Err(Diagnostic::new(format!("the JVM refuses {place}: {}", why.lines().next().unwrap_or_default())))
    }

    /// Gives the index of the first class that is refused and the reason, or nothing.
    fn verify(&self, names: &[String]) -> std::io::Result<String> {
        let folder = tempfile::tempdir()?;
        let entry = format!("{VERIFIER}.class");
        std::fs::write(folder.path().join(&entry), self.library_entry(&entry).unwrap_or_default())?;
        let roots: Vec<_> = self.roots.iter().map(|root| root.location().display().to_string()).collect();
        let lists =
            [("roots", roots.as_slice()), ("classes", names)].map(|(name, lines)| (folder.path().join(name), lines));
        lists.iter().try_for_each(|(path, lines)| std::fs::write(path, lines.join("\n")))?;
        let mut java = self.tool("java");
        java.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-cp"])
            .arg(folder.path())
            .arg(VERIFIER);
        let output = java.args(lists.iter().map(|(path, _)| path)).output()?;
        if !output.status.success() {
            return Err(std::io::Error::other(
                String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or_default().to_owned(),
            ));
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }
}
