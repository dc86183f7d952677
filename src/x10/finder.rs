//! Where the file of an X10 class is looked for.

use crate::source::{Diagnostic, FileId, Files, SourceMap, files_under};
use crate::x10::compile::SourceFinder;
use std::path::{Component, Path, PathBuf};

/// Looks in the folders named as paths, along `--source-path`, and then around the first file.
pub struct Finder<'a> {
    files: &'a mut Files,
    /// The sources in the folders named as paths, the least deep first.
    listed: Vec<PathBuf>,
    roots: Vec<PathBuf>,
    main_folder: PathBuf,
    main_package: PathBuf,
}

impl<'a> Finder<'a> {
    pub fn new(
        files: &'a mut Files,
        main_file: &Path,
        folders: &[PathBuf],
        source_path: &[PathBuf],
    ) -> Result<Finder<'a>, Diagnostic> {
        if let Some(missing) = source_path.iter().find(|root| !root.is_dir()) {
            return Err(Diagnostic::new(format!("--source-path {} is not a folder", missing.display())));
        }
        let mut listed = Vec::new();
        for folder in folders {
            let mut found = files_under(folder, &["x10"])?;
            found.sort_by_key(|path| path.components().count());
            listed.append(&mut found);
        }
        let main_folder = main_file.parent().unwrap_or(Path::new("")).to_owned();
        Ok(Finder { files, listed, roots: source_path.to_vec(), main_folder, main_package: PathBuf::new() })
    }

    fn locate(&self, package: &Path, file_name: &str) -> Option<PathBuf> {
        let relative = package.join(file_name);
        let listed = self.listed.iter().filter(|path| path.ends_with(&relative)).cloned();
        let under_roots = self.roots.iter().map(|root| root.join(&relative));
        let beside_main = (package == self.main_package).then(|| self.main_folder.join(file_name));
        listed
            .chain(under_roots)
            .chain(beside_main)
            .chain([self.main_folder.join(&relative)])
            .find(|path| path.is_file())
    }
}

impl SourceFinder for Finder<'_> {
    fn find(&mut self, sources: &mut SourceMap, package: &[&str], class: &str) -> Result<Option<FileId>, Diagnostic> {
        // A name in backquotes can hold anything, and must not lead out of the folders searched.
        if !package.iter().chain([&class]).all(|name| is_file_name(name)) {
            return Ok(None);
        }
        let path = self.locate(&package.iter().collect::<PathBuf>(), &format!("{class}.x10"));
        path.map(|path| self.files.read(sources, &path)).transpose()
    }

    fn set_main_package(&mut self, package: &[&str]) {
        self.main_package = package.iter().collect();
        if !package.is_empty() {
            let root = package_root(&self.main_folder, &self.main_package);
            self.roots.extend(root.filter(|root| !self.roots.contains(root)));
        }
    }
}

fn is_file_name(name: &str) -> bool {
    let mut components = Path::new(name).components();
    matches!((components.next(), components.next()), (Some(Component::Normal(_)), None))
}

/// The folder under which `folder` is that of `package`, relative if `folder` is.
fn package_root(folder: &Path, package: &Path) -> Option<PathBuf> {
    let depth = package.components().count();
    if folder.ends_with(package) {
        return folder.ancestors().nth(depth).map(Path::to_owned);
    }
    let real_folder = folder.join(".").canonicalize().ok()?;
    real_folder.ends_with(package).then(|| folder.join(std::iter::repeat_n("..", depth).collect::<PathBuf>()))
}
