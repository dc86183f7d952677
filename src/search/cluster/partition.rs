//! One process's part in a search.

use super::Cluster;
use super::parcel::Line;
use std::sync::Mutex;

pub struct Partition<'a> {
    pub(super) cluster: &'a Cluster,
    /// For each rank.
    pub(super) lines: Mutex<Vec<Line>>,
}

impl<'a> Partition<'a> {
    pub fn new(cluster: &'a Cluster) -> Partition<'a> {
        Partition { cluster, lines: Mutex::new((0..cluster.size).map(|_| Line::default()).collect()) }
    }
}
