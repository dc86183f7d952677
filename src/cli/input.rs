//! From the options that name a program to the loaded program.

use super::arguments::{InputArguments, ModelArguments};
use super::language::{Language, Particular, Program, Settings};
use super::{Context, refusal};
use crate::model::Reductions;
use crate::report::{ModelOptions, Source};
use crate::source::{Diagnostic, FileId};
use std::collections::HashSet;

const DEFAULT_PLACES: u32 = 2;

/// A program whose first file was read, and whose options suit its language.
#[derive(Clone)]
pub struct Input {
    pub language: Language,
    pub settings: Settings,
    pub file: FileId,
    reduce: Vec<String>,
}

impl Input {
    pub fn read(
        input: &InputArguments,
        model: &ModelArguments,
        context: &mut Context,
    ) -> Result<Input, Vec<Diagnostic>> {
        let path = &input.paths[0];
        let file = context.files.read(&mut context.sources, path).map_err(|error| vec![error])?;
        let language = match input.lang {
            Some(language) => language,
            None => Language::detect(path, &context.sources, file).map_err(|error| vec![error])?,
        };
        let settings = Settings {
            paths: input.paths.clone(),
            source_path: input.source_path.clone(),
            defines: input.defines.clone(),
            main_class: input.main.clone(),
            dialect: input.dialect.clone(),
            arguments: model.arguments.clone(),
            places: model.places.unwrap_or(DEFAULT_PLACES),
            processors: model.processors,
            rules: input.rules.unwrap_or_default(),
            reductions: model.reduce.as_ref().map_or(Reductions::ALL, |reduce| reduce.chosen),
            audit: false,
            watching: Default::default(),
            counts_every_statement: false,
        };
        let reduce = model.reduce.as_ref().map_or_else(|| vec!["all".to_string()], |reduce| reduce.names.clone());
        let read = Input { language, settings, file, reduce };
        read.require(&[
            (Particular::FurtherPaths, input.paths.len() > 1),
            (Particular::SourcePath, !input.source_path.is_empty()),
            (Particular::Main, input.main.is_some()),
            (Particular::Dialect, input.dialect.is_some()),
            (Particular::Rules, input.rules.is_some()),
            (Particular::Arguments, !model.arguments.is_empty()),
            (Particular::Places, model.places.is_some()),
            (Particular::Processors, model.processors.is_some()),
        ])?;
        read.require_reductions()?;
        let mut names = HashSet::new();
        match input.defines.iter().find(|(name, _)| !names.insert(name)) {
            Some((name, _)) => Err(refusal(format!("-D {name} is given twice"))),
            None => Ok(read),
        }
    }

    /// Refuses each option that was given and does not apply to the language.
    pub fn require(&self, options: &[(Particular, bool)]) -> Result<(), Vec<Diagnostic>> {
        let language = self.language.name();
        let refused: Vec<Diagnostic> = options
            .iter()
            .filter(|&&(option, given)| given && !self.language.accepts(option))
            .map(|(option, _)| {
                Diagnostic::new(format!("{} does not apply to the language `{language}`", option.name()))
            })
            .collect();
        if refused.is_empty() { Ok(()) } else { Err(refused) }
    }

    fn require_reductions(&self) -> Result<(), Vec<Diagnostic>> {
        let known = self.language.reductions();
        match self.reduce.iter().find(|name| !["all", "none"].iter().chain(known).any(|known| known == name)) {
            Some(name) => Err(refusal(format!(
                "--reduce {name} does not apply to the language `{}`, which has {}",
                self.language.name(),
                known.join(", ")
            ))),
            None => Ok(()),
        }
    }

    pub fn load(&self, context: &mut Context) -> Result<Box<dyn Program>, Vec<Diagnostic>> {
        self.language.load(&mut context.sources, &mut context.files, self.file, &self.settings)
    }

    /// What a report must record for the program to be run again.
    pub fn model_options(&self) -> ModelOptions {
        let Input { language, settings, .. } = self;
        let names = |paths: &[std::path::PathBuf]| paths.iter().map(|path| path.display().to_string()).collect();
        ModelOptions {
            language: language.name().to_string(),
            paths: names(&settings.paths),
            source_path: names(&settings.source_path),
            defines: settings.defines.iter().cloned().collect(),
            main: settings.main_class.clone(),
            dialect: settings.dialect.clone(),
            arguments: settings.arguments.clone(),
            places: language.accepts(Particular::Places).then_some(settings.places),
            processors: settings.processors,
            rules: language.accepts(Particular::Rules).then(|| settings.rules.name().to_string()),
            reduce: self.reduce.clone(),
            ignore: Vec::new(),
        }
    }
}

/// The files that were read, without X10's embedded library.
pub fn sources_read(context: &Context) -> Vec<Source> {
    context.files.ids().map(|id| Source::of(context.sources.file(id))).collect()
}
