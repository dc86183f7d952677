//! From the paths and options of a command to what the compiler takes.

use super::compile;
use super::finder::Finder;
use crate::frontend::{LoadOptions, Loading};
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
    let dialect = options.dialect.as_deref().map(compile::Dialect::of_version);
    let request = compile::Request {
        files: named,
        defines: options.defines.clone(),
        main_class: options.main_class.clone(),
        dialect,
        watching: options.watching.clone(),
        counts_every_statement: options.counts_every_statement,
    };
    Ok((finder, request))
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
