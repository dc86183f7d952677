//! One search on several processes, joined by timely dataflow.
//!
//! Every process runs the same loop on the states that it owns. They meet in *rounds*: each sends
//! every other one message, and a round is an epoch of the dataflow, over when timely's progress
//! tracking says so.

mod connect;
mod dataflow;
mod parcel;
mod partition;
mod paths;
mod socket;
mod trading;

pub use connect::Refusal;
pub use partition::Partition;

use super::Monitor;
use super::locking::lock;
use super::portable::{Subject, from_bytes, to_bytes};
use dataflow::Dataflow;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::net::{SocketAddr, TcpListener};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// The threads that panic when a peer is lost have names that start with this.
pub const THREAD_PREFIX: &str = "timely:";

/// A peer ended, or was silent for too long.
#[derive(Clone, Copy, Debug)]
pub struct Lost;

#[derive(Debug)]
pub struct Cluster {
    pub rank: usize,
    pub size: usize,
    pub bytes_sent: AtomicU64,
    dataflow: Mutex<Dataflow>,
}

impl Cluster {
    /// Meets the processes at `addresses`. `patience` bounds the wait for them, and later their
    /// silence. The loss of one interrupts `monitor`.
    pub fn join(
        listener: TcpListener,
        addresses: &[SocketAddr],
        rank: usize,
        subject: &Subject,
        patience: Duration,
        monitor: &Arc<Monitor>,
    ) -> Result<Cluster, Refusal> {
        let sockets = connect::to_all(&listener, addresses, rank, subject, patience, monitor)?;
        let dataflow = Dataflow::start(sockets, rank, patience, monitor.clone())
            .map_err(|error| Refusal::Missing(error.to_string()))?;
        Ok(Cluster { rank, size: addresses.len(), bytes_sent: AtomicU64::new(0), dataflow: Mutex::new(dataflow) })
    }

    /// One round: a message for each rank, and then one from each.
    fn exchange<T: Serialize + DeserializeOwned>(&self, messages: impl Iterator<Item = T>) -> Result<Vec<T>, Lost> {
        let messages: Vec<Vec<u8>> = messages.map(|message| to_bytes(&message)).collect();
        let to_others = messages.iter().enumerate().filter(|(rank, _)| *rank != self.rank);
        self.bytes_sent.fetch_add(to_others.map(|(_, message)| message.len() as u64).sum(), Relaxed);
        Ok(lock(&self.dataflow).round(messages)?.iter().map(|message| from_bytes(message)).collect())
    }

    /// Every rank's value.
    pub fn gather<T: Serialize + DeserializeOwned + Clone>(&self, own: T) -> Result<Vec<T>, Lost> {
        self.exchange(std::iter::repeat_n(own, self.size))
    }

    /// Ends the dataflow once the others have too, so that none of them takes this one for lost.
    pub fn leave(&self) {
        lock(&self.dataflow).finish();
    }
}
