//! The switch behind `--rules`.

/// Which reading of a paper's rules to follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rules {
    /// With the paper's faults mended.
    #[default]
    Repaired,
    /// To the letter, wherever the figures can be executed.
    Published,
}

impl Rules {
    pub const ALL: [Rules; 2] = [Rules::Repaired, Rules::Published];

    /// The name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Rules::Repaired => "repaired",
            Rules::Published => "published",
        }
    }

    pub fn named(name: &str) -> Option<Rules> {
        Rules::ALL.into_iter().find(|rules| rules.name() == name)
    }
}
