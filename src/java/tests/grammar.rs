//! Expands the rules of `sequential.txt` and `concurrent.txt` into classes with a method `String run()`.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeMap;

/// Beyond this depth, a rule takes its first form.
const DEEPEST: usize = 6;
/// How often a rule that has a usual form takes any form.
const LAPSES: f64 = 0.07;

pub struct Grammar {
    rules: BTreeMap<&'static str, Vec<(f64, &'static str)>>,
}

pub struct Generated {
    pub class: String,
    pub text: String,
}

struct Author<'g> {
    rules: BTreeMap<&'g str, Vec<(f64, &'g str)>>,
    random: ChaCha8Rng,
    usual: BTreeMap<&'g str, String>,
    names: usize,
}

impl Grammar {
    pub fn sequential() -> Grammar {
        Grammar::read("sequential")
    }

    pub fn concurrent() -> Grammar {
        Grammar::read("concurrent")
    }

    fn read(name: &str) -> Grammar {
        let text =
            std::fs::read_to_string(format!("{}/src/java/tests/{name}.txt", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let text: &str = text.leak();
        let form = |line: &'static str| {
            let (weight, text) = line.split_once(' ').unwrap_or((line, ""));
            (weight.parse().unwrap_or_else(|_| panic!("no form: {line}")), text)
        };
        let rule = |paragraph: &'static str| {
            let mut lines = paragraph.lines().filter(|line| !line.starts_with('#'));
            Some((lines.next()?.strip_prefix('$').expect("a rule starts with its name"), lines.map(form).collect()))
        };
        Grammar { rules: text.split("\n\n").filter_map(rule).collect() }
    }

    /// Each program favours some forms, so that they meet more often than by even chances.
    pub fn program(&self, seed: u64) -> Generated {
        let (mut random, mut rules) = (ChaCha8Rng::seed_from_u64(seed), self.rules.clone());
        rules.values_mut().flatten().for_each(|form| form.0 *= random.random_range(-2.0..2.0f64).exp());
        let mut author = Author { rules, random, usual: BTreeMap::new(), names: 0 };
        let mut members = author.expand("$program", 0);
        // A member is declared only if its name is used, and uses only those after it.
        for (_, line) in &self.rules["members"] {
            let (name, declaration) = line.split_once(' ').expect("a member has a name");
            if members.split(|c: char| !c.is_alphanumeric()).any(|word| word == name) {
                members = format!("{}\n{members}", author.expand(declaration, 0));
            }
        }
        let class = format!("P{seed}");
        let imports = ["", ".function", ".stream", ".concurrent", ".concurrent.atomic", ".concurrent.locks"];
        let imports: String = imports.map(|package| format!("import java.util{package}.*; ")).concat();
        let main = format!(
            "public static void main(String[] args) throws Exception {{ System.out.print(new {class}().run()); }}"
        );
        let members = members.replace("; ", ";\n");
        Generated { text: format!("{imports}\npublic class {class} {{\n{members}\n{main}\n}}\n"), class }
    }
}

impl<'g> Author<'g> {
    fn expand(&mut self, text: &'g str, depth: usize) -> String {
        self.names += 1;
        let (name, mut pieces) = (self.names.to_string(), text.split('$'));
        let mut expanded = pieces.next().unwrap_or_default().to_string();
        for piece in pieces {
            let end = piece.find(|letter: char| !letter.is_ascii_lowercase() && letter != '_').unwrap_or(piece.len());
            expanded += &if &piece[..end] == "n" { name.clone() } else { self.apply(&piece[..end], depth) };
            expanded += &piece[end..];
        }
        expanded
    }

    fn apply(&mut self, rule: &'g str, depth: usize) -> String {
        let is_usual = rule.starts_with("same") || rule.starts_with("usual") && !self.random.random_bool(LAPSES);
        if let Some(text) = self.usual.get(rule).filter(|_| is_usual) {
            return text.clone();
        }
        let forms = self.rules.get(rule).unwrap_or_else(|| panic!("no rule is called {rule}"));
        let is_last = depth >= DEEPEST && !is_usual;
        let form = if is_last { forms[0] } else { *forms.choose_weighted(&mut self.random, |form| form.0).unwrap() };
        let text = self.expand(form.1, depth + 1);
        self.usual.extend(is_usual.then(|| (rule, text.clone())));
        text
    }
}
