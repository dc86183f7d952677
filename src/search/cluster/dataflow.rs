//! The timely worker of this process. It has a thread of its own, so that it keeps up its heartbeat
//! however long the search is busy.

use super::socket::Socket;
use super::{Lost, THREAD_PREFIX};
use crate::search::Monitor;
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::io;
use std::net::{Shutdown, TcpStream};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};
use timely::communication::Hooks;
use timely::communication::allocator::zero_copy::initialize::initialize_networking_from_sockets;
use timely::communication::allocator::{Allocator, ProcessBuilder};
use timely::dataflow::operators::{Exchange, Input, Inspect, Probe};
use timely::dataflow::{InputHandleVec, ProbeHandle};
use timely::worker::{Config, ProgressMode, Worker};

const HEARTBEATS_IN_PATIENCE: u32 = 8;
const LONGEST_BETWEEN_HEARTBEATS: Duration = Duration::from_millis(500);

/// A message for or from each rank.
type Round = Vec<Vec<u8>>;

#[derive(Clone, Serialize, Deserialize)]
struct Letter {
    epoch: u64,
    sender: usize,
    receiver: u64,
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
}

#[derive(Debug)]
pub struct Dataflow {
    outgoing: Option<Sender<Round>>,
    incoming: Receiver<Round>,
    thread: Option<JoinHandle<()>>,
}

impl Dataflow {
    pub fn start(
        sockets: Vec<Option<TcpStream>>,
        rank: usize,
        patience: Duration,
        monitor: Arc<Monitor>,
    ) -> io::Result<Dataflow> {
        let mut handles = Vec::new();
        for socket in sockets.iter().flatten() {
            socket.set_nodelay(true)?;
            // Timely's threads panic when these run out, as they do when a peer ends.
            socket.set_read_timeout(Some(patience))?;
            socket.set_write_timeout(Some(patience))?;
            handles.push(socket.try_clone()?);
        }
        let sockets = sockets.into_iter().map(|socket| socket.map(Socket)).collect();
        let hooks = Hooks::default();
        let local = ProcessBuilder::new_typed_vector(1, hooks.refill.clone(), hooks.spill.clone());
        let (mut builders, network) = initialize_networking_from_sockets(local, sockets, rank, 1, hooks)?;
        let builder = builders.remove(0);
        let ((outgoing, requests), (replies, incoming)) = (channel(), channel());
        let thread = thread::Builder::new().name(format!("{THREAD_PREFIX}worker")).spawn(move || {
            let work = || {
                let config = Config::default().progress_mode(ProgressMode::Eager).idle_spin(Duration::ZERO);
                // Without a timer the worker never parks, and takes a core from the search.
                let mut worker = Worker::new(config, Allocator::Tcp(builder.build()), Some(Instant::now()));
                serve(
                    &mut worker,
                    &requests,
                    &replies,
                    (patience / HEARTBEATS_IN_PATIENCE).min(LONGEST_BETWEEN_HEARTBEATS),
                );
            };
            if catch_unwind(AssertUnwindSafe(work)).is_err() {
                monitor.interrupt.store(true, Relaxed);
                handles.iter().for_each(|socket| _ = socket.shutdown(Shutdown::Both));
                // Dropping it joins timely's threads, and panics since they have.
                std::mem::forget(network);
            }
        })?;
        Ok(Dataflow { outgoing: Some(outgoing), incoming, thread: Some(thread) })
    }

    pub fn round(&mut self, messages: Round) -> Result<Round, Lost> {
        self.outgoing.as_ref().ok_or(Lost)?.send(messages).map_err(|_| Lost)?;
        self.thread.iter().for_each(|thread| thread.thread().unpark());
        self.incoming.recv().map_err(|_| Lost)
    }

    pub fn finish(&mut self) {
        self.outgoing = None;
        if let Some(thread) = self.thread.take() {
            thread.thread().unpark();
            _ = thread.join();
        }
    }
}

fn serve(worker: &mut Worker, requests: &Receiver<Round>, replies: &Sender<Round>, heartbeat: Duration) {
    let (rank, size) = (worker.index(), worker.peers());
    let (mut letters, mut beats) = (InputHandleVec::<u64, Letter>::new(), InputHandleVec::<u64, ()>::new());
    let probe = ProbeHandle::new();
    let inbox = Rc::new(RefCell::new(Vec::<Letter>::new()));
    worker.dataflow(|scope| {
        let inbox = inbox.clone();
        let delivered = scope.input_from(&mut letters).exchange(|letter: &Letter| letter.receiver);
        delivered.inspect(move |letter: &Letter| inbox.borrow_mut().push(letter.clone())).probe_with(&probe);
        // Advancing this input tells every peer, which is all that a heartbeat needs.
        scope.input_from(&mut beats).probe_with(&ProbeHandle::new());
    });
    let mut last_beat = Instant::now();
    let mut step = |worker: &mut Worker| {
        if last_beat.elapsed() >= heartbeat {
            last_beat = Instant::now();
            beats.advance_to(beats.time() + 1);
        }
        worker.step_or_park(Some(heartbeat));
    };

    let mut epoch = 0;
    loop {
        match requests.try_recv() {
            Err(TryRecvError::Empty) => step(worker),
            Err(TryRecvError::Disconnected) => break,
            Ok(messages) => {
                (0..)
                    .zip(messages)
                    .for_each(|(receiver, bytes)| letters.send(Letter { epoch, sender: rank, receiver, bytes }));
                letters.advance_to(epoch + 1);
                while probe.less_equal(&epoch) {
                    step(worker);
                }
                let mut round = vec![None; size];
                for letter in inbox.borrow_mut().extract_if(.., |letter| letter.epoch == epoch) {
                    round[letter.sender] = Some(letter.bytes);
                }
                // A process that has left sends nothing, but no longer holds up the epoch.
                _ = replies.send(round.into_iter().collect::<Option<Round>>().expect("a peer left in mid-search"));
                epoch += 1;
            }
        }
    }
    drop(letters);
    while !probe.done() {
        step(worker);
    }
    drop(beats);
    while worker.has_dataflows() {
        worker.step_or_park(Some(heartbeat));
    }
}
