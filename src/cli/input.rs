//! From the options that name a program to the loaded program.

use super::arguments::{InputArguments, ModelArguments, Timeouts};
use super::{Context, refusal};
use crate::frontend::{Checkable, Language, LoadOptions, Loading, Particular};
use crate::languages;
use crate::model::Reductions;
use crate::report::{ModelOptions, Source};
use crate::source::{Diagnostic, FileId};
use std::collections::HashSet;

const DEFAULT_PLACES: u32 = 2;

/// A program whose first file was read, and whose options suit its language.
pub struct Input {
    pub language: &'static Language,
    pub options: LoadOptions,
    pub file: FileId,
    reduce: Vec<String>,
}

impl Input {
    pub fn read(
        input: &InputArguments,
        model: &ModelArguments,
        context: &mut Context,
    ) -> Result<Input, Vec<Diagnostic>> {
        let read = Input::read_with_any_seed(input, model, context)?;
        read.require(&[(Particular::Seed, model.seed.is_some())])?;
        Ok(read)
    }

    /// For a command that has a use of its own for `--seed`, in every language.
    pub fn read_with_any_seed(
        input: &InputArguments,
        model: &ModelArguments,
        context: &mut Context,
    ) -> Result<Input, Vec<Diagnostic>> {
        let path = &input.paths[0];
        let takes_unread =
            |language: &&Language| input.lang.is_none_or(|given| given == *language) && (language.takes_unread)(path);
        let unread = languages::ALL.iter().copied().find(takes_unread);
        let file = match unread {
            Some(_) => context.sources.add(path.display().to_string(), ""),
            None => context.files.read(&mut context.sources, path).map_err(|error| vec![error])?,
        };
        let language = match input.lang.or(unread) {
            Some(language) => language,
            None => languages::detect(path, &context.sources, file).map_err(|error| vec![error])?,
        };
        let options = LoadOptions {
            paths: input.paths.clone(),
            source_path: input.source_path.clone(),
            class_path: input.class_path.iter().flat_map(std::env::split_paths).collect(),
            has_eager_timeouts: model.timeouts == Some(Timeouts::Any),
            has_spurious_wakeups: model.spurious_wakeups,
            defines: input.defines.clone(),
            main_class: input.main.clone(),
            dialect: input.dialect.clone(),
            defined_names: input.ifdef.clone(),
            arguments: model.arguments.clone(),
            standard_input: model.stdin.clone(),
            seed: model.seed.unwrap_or(0),
            places: model.places.unwrap_or(if language.accepts(Particular::Places) { DEFAULT_PLACES } else { 1 }),
            processors: model.processors,
            rules: input.rules.unwrap_or_default(),
            reductions: model.reduce.as_ref().map_or(Reductions::ALL, |reduce| reduce.chosen),
            audit: false,
            watching: Default::default(),
            counts_every_statement: false,
        };
        let reduce = model.reduce.as_ref().map_or_else(|| vec!["all".to_string()], |reduce| reduce.names.clone());
        let read = Input { language, options, file, reduce };
        read.require(&[
            (Particular::FurtherPaths, input.paths.len() > 1),
            (Particular::SourcePath, !input.source_path.is_empty()),
            (Particular::ClassPath, !input.class_path.is_empty()),
            (Particular::Timeouts, model.timeouts.is_some()),
            (Particular::SpuriousWakeups, model.spurious_wakeups),
            (Particular::Main, input.main.is_some()),
            (Particular::Dialect, input.dialect.is_some()),
            (Particular::Ifdef, !input.ifdef.is_empty()),
            (Particular::Rules, input.rules.is_some()),
            (Particular::Arguments, !model.arguments.is_empty()),
            (Particular::StandardInput, model.stdin.is_some()),
            (Particular::Places, model.places.is_some()),
            (Particular::Processors, model.processors.is_some()),
        ])?;
        read.require_reductions()?;
        if let Some(path) = model.stdin.as_ref().filter(|path| !path.is_file()) {
            return Err(refusal(format!("--stdin needs a regular file, and {} is none", path.display())));
        }
        let mut names = HashSet::new();
        match input.defines.iter().find(|(name, _)| !names.insert(name)) {
            Some((name, _)) => Err(refusal(format!("-D {name} is given twice"))),
            None => Ok(read),
        }
    }

    /// Refuses each option that was given and does not apply to the language.
    fn require(&self, given: &[(Particular, bool)]) -> Result<(), Vec<Diagnostic>> {
        let refused: Vec<Diagnostic> = given
            .iter()
            .filter(|&&(option, given)| given && !self.language.accepts(option))
            .map(|(option, _)| self.language.lacks(option.name()))
            .collect();
        if refused.is_empty() { Ok(()) } else { Err(refused) }
    }

    fn require_reductions(&self) -> Result<(), Vec<Diagnostic>> {
        let known = self.language.reductions;
        match self.reduce.iter().find(|name| !["all", "none"].iter().chain(known).any(|known| known == name)) {
            Some(name) => Err(refusal(format!(
                "--reduce {name} does not apply to the language `{}`, which has {}",
                self.language.name,
                known.join(", ")
            ))),
            None => Ok(()),
        }
    }

    /// The language's way to do `what`, or the refusal if it has none.
    pub fn offered<T>(&self, ability: Option<T>, what: &str) -> Result<T, Vec<Diagnostic>> {
        ability.ok_or_else(|| vec![self.language.lacks(what)])
    }

    pub fn loading<'a>(&'a self, context: &'a mut Context) -> Loading<'a> {
        Loading { sources: &mut context.sources, files: &mut context.files, file: self.file, options: &self.options }
    }

    pub fn load(&self, context: &mut Context) -> Result<Box<dyn Checkable>, Vec<Diagnostic>> {
        (self.language.load)(self.loading(context))
    }

    /// What a report must record for the program to be run again.
    pub fn model_options(&self) -> ModelOptions {
        let Input { language, options, .. } = self;
        let names = |paths: &[std::path::PathBuf]| paths.iter().map(|path| path.display().to_string()).collect();
        ModelOptions {
            language: language.name.to_string(),
            paths: names(&options.paths),
            source_path: names(&options.source_path),
            class_path: names(&options.class_path),
            timeouts: options.has_eager_timeouts.then(|| "any".into()),
            spurious_wakeups: options.has_spurious_wakeups,
            defines: options.defines.iter().cloned().collect(),
            main: options.main_class.clone(),
            dialect: options.dialect.clone(),
            ifdef: options.defined_names.clone(),
            arguments: options.arguments.clone(),
            stdin: options.standard_input.as_ref().map(|path| path.display().to_string()),
            seed: Some(options.seed).filter(|&seed| seed != 0 && language.accepts(Particular::Seed)),
            places: language.accepts(Particular::Places).then_some(options.places),
            processors: options.processors,
            rules: language.accepts(Particular::Rules).then(|| options.rules.name().to_string()),
            reduce: self.reduce.clone(),
            ignore: Vec::new(),
        }
    }
}

/// The files that were read, without X10's embedded library.
pub fn sources_read(context: &Context) -> Vec<Source> {
    context.files.ids().map(|id| Source::of(context.sources.file(id))).collect()
}
