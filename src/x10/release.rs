//! The releases of X10 whose programs can be read.

use std::{fmt, ops};

/// X10 2.`minor`.`patch`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Release {
    minor: u8,
    patch: u8,
}

/// Each series with its last patch.
const SERIES: [(u8, u8); 6] = [(1, 2), (2, 3), (3, 1), (4, 3), (5, 4), (6, 2)];

impl Release {
    pub const OLDEST: Release = Release::of(1, 0);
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

    pub fn counts_in_ints(self) -> bool {
        self <= Release::LAST_WITH_INTS
    }

    /// Whether `Rail` is a class. In between, it was a kind of `Array`.
    pub fn has_rails(self) -> bool {
        self.minor == 1 || !self.counts_in_ints()
    }

    /// Whether `a..b` is a `Region`, `p in r` an expression, and `<-` and its like are two tokens.
    pub fn has_only_regions(self) -> bool {
        self.minor == 1
    }

    /// Whether methods named `apply` and `set` define `a(i)` and `a(i) = v`, and `..` binds less tightly than `+`.
    pub fn names_its_operators(self) -> bool {
        self <= Release::of(1, 1)
    }

    /// Whether `o.m.(Int)` and `Int.+` are functions.
    pub fn selects_methods(self) -> bool {
        self.minor <= 2
    }

    /// Whether the first place initialises the static fields, and sends copies to the others.
    pub fn broadcasts_statics(self) -> bool {
        self <= Release::of(2, 2)
    }

    /// The newest release that we parse as we do this one.
    pub fn grammar(self) -> Release {
        let ends = [Release::of(1, 1), Release::of(1, 2), Release::of(2, 3)];
        ends.into_iter().find(|&end| self <= end).unwrap_or(Release::NEWEST)
    }

    /// The releases that differ from this one in little more than the names in their libraries.
    pub fn alike(self) -> Releases {
        let group = |it: Release| if it.minor == 1 { it } else { Release::of(it.minor.min(5), 0) };
        Release::all().filter(|&other| group(other) == group(self)).collect()
    }

    fn bit(self) -> u32 {
        let earlier = SERIES.iter().filter(|(minor, _)| *minor < self.minor).map(|(_, last)| last + 1);
        2 << (earlier.sum::<u8>() + self.patch)
    }
}

impl fmt::Display for Release {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "2.{}.{}", self.minor, self.patch)
    }
}

/// A set of releases. Its lowest bit stands for X10 2.0, whose programs are not read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Releases(u32);

impl Releases {
    pub const NONE: Releases = Releases(0);
    pub const OBSOLETE: Releases = Releases(1);
    pub const ALL: Releases = Releases(u32::MAX);

    /// The one that `2.4.3` means, or the four that `2.4` does.
    pub fn matching(version: &str) -> Releases {
        Release::all().filter(|it| it.to_string() == version || format!("2.{}", it.minor) == version).collect()
    }

    /// From `2.0.6-2.3.1,2.5.0-`.
    pub fn parse(spans: &str) -> Releases {
        let bit = |version: &str| match version.as_bytes() {
            [] => Release::NEWEST.bit(),
            [_, _, minor @ b'1'..=b'9', _, patch] => Release::of(minor - b'0', patch - b'0').bit(),
            _ => Releases::OBSOLETE.0,
        };
        Releases(spans.split(',').filter_map(|it| it.split_once('-')).map(|(a, b)| 2 * bit(b) - bit(a)).sum())
    }

    pub fn up_to(last: Release) -> Releases {
        Releases(2 * last.bit() - 1)
    }

    pub fn since(first: Release) -> Releases {
        Releases(!(first.bit() - 1))
    }

    pub fn contains(self, release: Release) -> bool {
        self.0 & release.bit() != 0
    }

    pub fn is_empty(self) -> bool {
        self == Releases::NONE
    }

    pub fn newest(self) -> Option<Release> {
        Release::all().rfind(|&release| self.contains(release))
    }
}

impl From<Release> for Releases {
    fn from(release: Release) -> Releases {
        Releases(release.bit())
    }
}

impl FromIterator<Release> for Releases {
    fn from_iter<I: IntoIterator<Item = Release>>(releases: I) -> Releases {
        Releases(releases.into_iter().fold(0, |bits, release| bits | release.bit()))
    }
}

impl ops::BitAnd for Releases {
    type Output = Releases;

    fn bitand(self, other: Releases) -> Releases {
        Releases(self.0 & other.0)
    }
}

impl ops::BitOr for Releases {
    type Output = Releases;

    fn bitor(self, other: Releases) -> Releases {
        Releases(self.0 | other.0)
    }
}

impl ops::BitOrAssign for Releases {
    fn bitor_assign(&mut self, other: Releases) {
        self.0 |= other.0;
    }
}

impl ops::Sub for Releases {
    type Output = Releases;

    fn sub(self, other: Releases) -> Releases {
        Releases(self.0 & !other.0)
    }
}

impl fmt::Display for Releases {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let known = Release::all().map(|release| (release.to_string(), self.contains(release)));
        let all: Vec<_> = [("2.0".into(), self.0 & Releases::OBSOLETE.0 != 0)].into_iter().chain(known).collect();
        let show = |run: &[(String, bool)]| match run {
            [(only, true)] => Some(only.clone()),
            [(first, true), .., (last, _)] => Some(format!("{first} to {last}")),
            _ => None,
        };
        formatter.write_str(&all.chunk_by(|a, b| a.1 == b.1).filter_map(show).collect::<Vec<_>>().join(" and "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_names_a_release_or_a_series() {
        assert_eq!(Release::all().last(), Some(Release::NEWEST));
        assert_eq!(Releases::matching("2.3").to_string(), "2.3.0 to 2.3.1");
        assert_eq!(Releases::matching("2.4.1"), Release::of(4, 1).into());
        assert!(["2", "2.0", "2.3.2", "2.7", ""].iter().all(|version| Releases::matching(version).is_empty()));
    }
}
