//! Random programs like people's: classes, calls, closures, aliases and arithmetic around one
//! parallel part. Each uses only some features, so that those meet often and decide whether it races.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::collections::BTreeSet;

/// In a production, `<name>` stands for one of that name's. Each has the feature that it needs.
const GRAMMAR: &str = include_str!("programs.txt");
const MAX_DEPTH: usize = 7;

pub struct Program {
    /// Its parameter is N.
    pub text: String,
    pub productions: BTreeSet<&'static str>,
}

pub fn productions() -> impl Iterator<Item = &'static str> {
    GRAMMAR.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

pub fn program(seed: u64) -> Program {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let rules: Vec<Rule> = productions().map(Rule::parse).collect();
    let mut features = Vec::from_iter(rules.iter().map(|rule| rule.feature).collect::<BTreeSet<_>>());
    features.retain(|&feature| feature != "-");
    features.shuffle(&mut random);
    features.truncate(random.random_range(1..=3));
    let rules: Vec<Rule> = rules.into_iter().filter(|it| it.feature == "-" || features.contains(&it.feature)).collect();
    let mut generator = Generator { random, rules: &rules, used: BTreeSet::new() };
    Program { text: generator.expand("program", 0), productions: generator.used }
}

struct Rule {
    line: &'static str,
    name: &'static str,
    feature: &'static str,
    weight: u32,
    text: &'static str,
}

impl Rule {
    fn parse(line: &'static str) -> Rule {
        let (head, text) = line.split_once(" ::").expect("a production has a head");
        let [name, feature, weight] = head.split_whitespace().collect::<Vec<_>>()[..] else { panic!("{line}") };
        Rule { line, name, feature, weight: weight.parse().expect("a weight is a number"), text: text.trim() }
    }
}

struct Generator<'r> {
    random: ChaCha8Rng,
    rules: &'r [Rule],
    used: BTreeSet<&'static str>,
}

impl Generator<'_> {
    /// Beyond some depth only the first production is taken, which leads to an end.
    fn expand(&mut self, name: &str, depth: usize) -> String {
        let options = self.rules.iter().filter(|rule| rule.name == name);
        let options: Vec<&Rule> = options.take(if depth > MAX_DEPTH { 1 } else { usize::MAX }).collect();
        let rule = *options.choose_weighted(&mut self.random, |rule| rule.weight).expect("the name has a production");
        self.used.insert(rule.line);
        let mut pieces = rule.text.split('<');
        let mut text = pieces.next().unwrap_or_default().to_string();
        for piece in pieces {
            match piece.split_once('>').filter(|(name, _)| name.chars().all(|it| it.is_ascii_lowercase())) {
                Some((name, rest)) => text = text + &self.expand(name, depth + 1) + rest,
                None => text = text + "<" + piece,
            }
        }
        text
    }
}
