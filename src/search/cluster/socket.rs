//! A socket that timely can rely on.
//!
//! A call on a socket with a timeout fails with `EINTR` when the process is stopped and continued,
//! as a scheduler does to suspend a job. Timely takes every error for the loss of a peer.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use timely::communication::allocator::zero_copy::stream::Stream;

pub struct Socket(pub TcpStream);

fn uninterrupted<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        uninterrupted(|| self.0.read(buffer))
    }
}

impl Write for Socket {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        uninterrupted(|| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Stream for Socket {
    fn try_clone(&self) -> io::Result<Socket> {
        self.0.try_clone().map(Socket)
    }

    fn set_nonblocking(&self, nonblocking: bool) -> io::Result<()> {
        self.0.set_nonblocking(nonblocking)
    }

    fn shutdown(&self, how: Shutdown) -> io::Result<()> {
        self.0.shutdown(how)
    }
}
