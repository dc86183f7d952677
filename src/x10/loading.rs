//! From the paths and options of a command to what the compiler takes.

use super::compile;
use super::finder::Finder;
use super::release::{Release, Releases};
use crate::frontend::{LibraryMember, LoadOptions, Loading};
use crate::source::{Diagnostic, FileId, Files, SourceMap};
use crate::vm::bytecode;
use std::path::PathBuf;

pub fn compile_program(
    Loading { sources, files, file, options }: Loading<'_>,
) -> Result<bytecode::Program, Vec<Diagnostic>> {
    let (mut finder, request) = request(sources, files, file, options)?;
    compile::compile(sources, &mut finder, &request)
}

/// What the compiler needs to read the program.
pub fn request<'f>(
    sources: &mut SourceMap,
    files: &'f mut Files,
    file: FileId,
    options: &LoadOptions,
) -> Result<(Finder<'f>, compile::Request), Vec<Diagnostic>> {
    let (folders, further): (Vec<_>, Vec<_>) = options.paths[1..].iter().cloned().partition(|path| path.is_dir());
    let mut named = vec![file];
    for path in further {
        let id = files.read(sources, &path).map_err(|error| vec![error])?;
        if !named.contains(&id) {
            named.push(id);
        }
    }
    let finder = Finder::new(files, &options.paths[0], &folders, &options.source_path).map_err(|error| vec![error])?;
    let releases = options.dialect.as_deref().map(releases_named).transpose().map_err(|error| vec![error])?;
    let request = compile::Request {
        files: named,
        defines: options.defines.clone(),
        main_class: options.main_class.clone(),
        releases,
        defined_names: options.defined_names.clone(),
        surroundings: compile::Surroundings {
            seed: options.seed,
            standard_input: options.standard_input.as_ref().map(|path| path.display().to_string()),
        },
        watching: options.watching.clone(),
        counts_every_statement: options.counts_every_statement,
    };
    Ok((finder, request))
}

/// The members of the library of the newest release that `version` names.
pub fn library(version: Option<&str>) -> Result<Vec<LibraryMember>, Diagnostic> {
    let releases = version.map(releases_named).transpose()?;
    Ok(compile::census(releases.and_then(Releases::newest).unwrap_or(Release::NEWEST)))
}

fn releases_named(version: &str) -> Result<Releases, Diagnostic> {
    let releases = Releases::matching(version);
    if releases.is_empty() {
        let known: Vec<_> = Release::all().map(|release| release.to_string()).collect();
        let note = format!("give a series, such as 2.4, or one of {}", known.join(", "));
        return Err(Diagnostic::new(format!("--dialect {version}: that is no release from X10 2.1 to 2.6")).note(note));
    }
    Ok(releases)
}

/// Compiles a file that is already in `sources`, and finds what it needs as `compile_program` does.
pub fn compile_file(
    sources: &mut SourceMap,
    file: FileId,
    source_path: &[PathBuf],
) -> Result<bytecode::Program, Vec<Diagnostic>> {
    let path = PathBuf::from(&sources.file(file).name);
    let mut files = Files::holding(&path, file);
    let mut finder = Finder::new(&mut files, &path, &[], source_path).map_err(|error| vec![error])?;
    compile::compile(sources, &mut finder, &compile::Request { files: vec![file], ..Default::default() })
}
