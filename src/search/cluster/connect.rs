//! Opens the sockets that timely is given, and checks who is at their other ends.
//!
//! Timely can open them itself, but it waits for ever and prints to standard output.

use crate::search::Monitor;
use crate::search::portable::{Subject, build_id};
use serde::{Deserialize, Serialize};
use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

const MAGIC: &[u8; 8] = b"x10mc\0\0\x01";
const LONGEST_GREETING: u32 = 1 << 24;
const PAUSE: Duration = Duration::from_millis(5);
/// For one attempt to connect, and for the greeting of whoever connects to us.
const SHORT_WAIT: Duration = Duration::from_secs(2);

#[derive(Debug)]
pub enum Refusal {
    /// A peer runs another search.
    Mismatch(String),
    Missing(String),
}

#[derive(Serialize, Deserialize)]
struct Greeting {
    rank: usize,
    subject: Subject,
}

impl Greeting {
    fn send(&self, mut socket: &TcpStream) -> io::Result<()> {
        let json = serde_json::to_vec(self)?;
        socket.write_all(&[MAGIC, &(json.len() as u32).to_le_bytes()[..], &json].concat())
    }

    fn receive(mut socket: &TcpStream, wait: Duration) -> io::Result<Greeting> {
        socket.set_read_timeout(Some(wait.max(PAUSE)))?;
        let (mut magic, mut length) = ([0; 8], [0; 4]);
        socket.read_exact(&mut magic)?;
        socket.read_exact(&mut length)?;
        if magic != *MAGIC || u32::from_le_bytes(length) > LONGEST_GREETING {
            return Err(io::Error::other("not x10mc"));
        }
        let mut json = vec![0; u32::from_le_bytes(length) as usize];
        socket.read_exact(&mut json)?;
        Ok(serde_json::from_slice(&json)?)
    }
}

/// A socket for each rank but our own. Each process calls those of lower rank.
pub fn to_all(
    listener: &TcpListener,
    addresses: &[SocketAddr],
    rank: usize,
    subject: &Subject,
    patience: Duration,
    monitor: &Monitor,
) -> Result<Vec<Option<TcpStream>>, Refusal> {
    let mut subject = subject.clone();
    subject.0.insert("the build of x10mc".into(), build_id());
    subject.0.insert("the number of processes".into(), addresses.len().to_string());
    let own = Greeting { rank, subject };
    let started = Instant::now();
    let time_left = || patience.saturating_sub(started.elapsed());
    listener.set_nonblocking(true).map_err(|error| Refusal::Missing(error.to_string()))?;

    let mut sockets: Vec<Option<TcpStream>> = addresses.iter().map(|_| None).collect();
    // Reported only after all have met, so that every process learns of it.
    let mut mismatch = None;
    while let Some(missing) = (0..addresses.len()).find(|&peer| peer != rank && sockets[peer].is_none()) {
        if time_left().is_zero() || monitor.interrupt.load(Relaxed) {
            let waited = started.elapsed().as_secs_f64();
            let absence = format!("rank {missing} at {} did not appear within {waited:.0} s", addresses[missing]);
            return Err(mismatch.map_or(Refusal::Missing(absence), Refusal::Mismatch));
        }
        let met = if missing < rank { call(addresses[missing], &own, time_left()) } else { answer(listener, &own) };
        let Ok((socket, peer)) = met else {
            std::thread::sleep(PAUSE);
            continue;
        };
        let difference =
            own.subject.difference(&peer.subject).map(|what| format!("rank {} runs another search: {what}", peer.rank));
        let is_expected = if missing < rank { peer.rank == missing } else { peer.rank > rank };
        match sockets.get_mut(peer.rank) {
            Some(slot @ None) if is_expected => *slot = Some(socket),
            _ => {
                return Err(Refusal::Mismatch(
                    difference.unwrap_or(format!("two processes have rank {}, or other lists of hosts", peer.rank)),
                ));
            }
        }
        mismatch = mismatch.or(difference);
    }
    mismatch.map_or(Ok(sockets), |difference| Err(Refusal::Mismatch(difference)))
}

/// The peer answers once it has met all of lower rank, which can take all the time that is left.
fn call(address: SocketAddr, own: &Greeting, time_left: Duration) -> io::Result<(TcpStream, Greeting)> {
    let socket = TcpStream::connect_timeout(&address, SHORT_WAIT)?;
    // A call to a port of this host on which nobody listens yet can reach itself.
    if socket.local_addr()? == address {
        return Err(io::ErrorKind::ConnectionRefused.into());
    }
    own.send(&socket)?;
    Greeting::receive(&socket, time_left).map(|peer| (socket, peer))
}

fn answer(listener: &TcpListener, own: &Greeting) -> io::Result<(TcpStream, Greeting)> {
    let (socket, _) = listener.accept()?;
    socket.set_nonblocking(false)?;
    let peer = Greeting::receive(&socket, SHORT_WAIT)?;
    own.send(&socket)?;
    Ok((socket, peer))
}
