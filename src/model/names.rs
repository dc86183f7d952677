//! The names that a trace gives to activities and clocks.

use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Namer {
    uses: FxHashMap<String, u32>,
}

impl Namer {
    /// Such as `async@6[2]`: what starts it, on which line, and the index of the loop around that.
    pub fn activity(&mut self, word: &str, line: u32, index: Option<String>) -> String {
        let index = index.map(|index| format!("[{index}]")).unwrap_or_default();
        self.unique(format!("{word}@{line}{index}"))
    }

    /// `name`, then `name#2` and so on.
    pub fn unique(&mut self, name: String) -> String {
        let uses = self.uses.entry(name.clone()).or_insert(0);
        *uses += 1;
        if *uses == 1 { name } else { format!("{name}#{uses}") }
    }
}
