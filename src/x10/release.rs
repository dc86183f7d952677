//! The releases of X10 whose programs can be read.

use std::fmt;

/// X10 2.`minor`.`patch`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Release {
    minor: u8,
    patch: u8,
}

/// Each series with its last patch.
const SERIES: [(u8, u8); 6] = [(1, 2), (2, 3), (3, 1), (4, 3), (5, 4), (6, 2)];

impl Release {
    pub const NEWEST: Release = Release::of(6, 2);
    /// The last in which plain integer literals and indices were Ints.
    pub const LAST_WITH_INTS: Release = Release::of(3, 1);

    pub const fn of(minor: u8, patch: u8) -> Release {
        Release { minor, patch }
    }

    /// From the oldest to the newest.
    pub fn all() -> impl DoubleEndedIterator<Item = Release> {
        SERIES.into_iter().flat_map(|(minor, last)| (0..=last).map(move |patch| Release::of(minor, patch)))
    }

    /// The release that is written as `2.4.3`.
    pub fn named(version: &str) -> Option<Release> {
        Release::all().find(|release| release.to_string() == version)
    }

    /// The one that `2.4.3` means, or the four that `2.4` does, the newest first.
    pub fn matching(version: &str) -> Vec<Release> {
        Release::all().rev().filter(|it| it.to_string() == version || format!("2.{}", it.minor) == version).collect()
    }

    pub fn counts_in_ints(self) -> bool {
        self <= Release::LAST_WITH_INTS
    }
}

impl fmt::Display for Release {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "2.{}.{}", self.minor, self.patch)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_names_a_release_or_a_series() {
        assert_eq!(Release::all().last(), Some(Release::NEWEST));
        assert_eq!(Release::matching("2.3"), [Release::of(3, 1), Release::of(3, 0)]);
        assert_eq!(Release::matching("2.4.1"), [Release::of(4, 1)]);
        assert!(["2", "2.0", "2.3.2", "2.7", ""].iter().all(|version| Release::matching(version).is_empty()));
    }
}
