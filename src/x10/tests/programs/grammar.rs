//! Expands the rules of `grammar.txt`.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

/// Beyond this depth, a rule takes its first form.
const DEEPEST: usize = 7;
/// How often a rule that has a usual form takes any form.
const LAPSES: f64 = 0.08;

#[derive(Clone)]
struct Form {
    theme: &'static str,
    weight: f64,
    text: &'static str,
}

static RULES: LazyLock<BTreeMap<&str, Vec<Form>>> = LazyLock::new(|| {
    let form = |line: &'static str| {
        let [theme, weight, text] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("no form: {line}") };
        Form { theme, weight: weight.parse().expect("a weight is a number"), text }
    };
    let rule = |paragraph: &'static str| {
        let mut lines = paragraph.lines().filter(|line| !line.starts_with('#'));
        Some((lines.next()?.strip_prefix('$').expect("a rule starts with its name"), lines.map(form).collect()))
    };
    [include_str!("grammar.txt"), include_str!("confluent.txt")]
        .iter()
        .flat_map(|text| text.split("\n\n"))
        .filter_map(rule)
        .collect()
});

/// Writes the parts of one program.
pub struct Author {
    pub random: ChaCha8Rng,
    pub themes: BTreeSet<&'static str>,
    /// The most statements in a body.
    pub length: usize,
    /// How many bodies keep the last value of their variable in `seen`.
    pub witnesses: usize,
    rules: BTreeMap<&'static str, Vec<Form>>,
    usual: BTreeMap<String, &'static str>,
    names: usize,
    variable: String,
    depth: usize,
}

impl Author {
    /// Each program favours some forms, so that they meet more often than by even chances.
    pub fn new(mut random: ChaCha8Rng, themes: BTreeSet<&'static str>, length: usize) -> Author {
        let mut rules = RULES.clone();
        rules.values_mut().flatten().for_each(|form| form.weight *= random.random_range(-2.0..2.0f64).exp());
        Author {
            random,
            themes,
            length,
            witnesses: 0,
            rules,
            usual: BTreeMap::new(),
            names: 0,
            variable: "t".into(),
            depth: 0,
        }
    }

    pub fn expand(&mut self, text: &str) -> String {
        self.names += 1;
        let (name, mut pieces) = (self.names.to_string(), text.split('$'));
        let mut expanded = pieces.next().unwrap_or_default().to_string();
        for piece in pieces {
            let end = piece.find(|letter: char| !letter.is_ascii_lowercase() && letter != '_').unwrap_or(piece.len());
            expanded += &match &piece[..end] {
                "t" => self.variable.clone(),
                "n" => name.clone(),
                "body" => self.body(),
                "away" => self.without(&["variables"], Author::body),
                "apart" => self.without(&["variables", "offers"], Author::body),
                rule => self.apply(rule),
            };
            expanded += &piece[end..];
        }
        expanded
    }

    pub fn without(&mut self, themes: &[&str], write: impl FnOnce(&mut Author) -> String) -> String {
        let all = self.themes.clone();
        self.themes.retain(|theme| !themes.contains(theme));
        let text = write(self);
        self.themes = all;
        text
    }

    fn apply(&mut self, rule: &str) -> String {
        let forms = &self.rules[rule];
        let weight =
            |form: &Form| if form.theme == "-" || self.themes.contains(form.theme) { form.weight } else { 0.0 };
        let form = if self.depth >= DEEPEST && !rule.starts_with("usual") {
            &forms[0]
        } else {
            forms.choose_weighted(&mut self.random, weight).unwrap()
        };
        let keeps_form = rule.starts_with("usual") && !self.random.random_bool(LAPSES);
        let text = if keeps_form { *self.usual.entry(rule.into()).or_insert(form.text) } else { form.text };
        self.depth += 1;
        let text = self.expand(text);
        self.depth -= 1;
        text
    }

    /// What its variable ends as is part of the outcome.
    fn body(&mut self) -> String {
        self.names += 1;
        let (variable, is_nested) = (format!("t{}", self.names), self.depth > 1);
        let outer = std::mem::replace(&mut self.variable, variable.clone());
        let length = if is_nested { 1 } else { self.random.random_range(1..=self.length) };
        let mut text = self.expand(&vec!["$statement"; length].join(" "));
        self.variable = outer;
        if !is_nested && text.contains(&format!("{variable} = ")) {
            text += &format!(" if ({variable} != 0) seen({}) = {variable};", self.witnesses);
            self.witnesses += 1;
        }
        format!("{{ var {variable}:Long = 0; {text} }}")
    }
}
