//! Which processes share a search, and which of them this one is.

use super::memory;
use crate::report::Verdict;
use crate::search::{Cluster, End, Limit, Options, Outcome, Process, Refusal, Subject};
use crate::source::Diagnostic;
use clap::{Args, value_parser};
use std::io::{self, BufRead, BufReader, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, ToSocketAddrs};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;
use std::{env, fs};

const DEFAULT_PATIENCE: Duration = Duration::from_secs(60);
/// A host without a port listens on this one plus its rank.
const FIRST_PORT: usize = 24100;
const MOST_PROCESSES: usize = 4096;
/// Slurm's comes last, since `mpirun` inside a Slurm job passes on the job script's.
const RANK_VARIABLES: [&str; 2] = ["OMPI_COMM_WORLD_RANK", "SLURM_PROCID"];
/// Tells a process that `--local-cluster` started its rank.
const LOCAL_RANK: &str = "X10MC_LOCAL_RANK";

#[derive(Debug, Args)]
#[command(next_help_heading = "Several processes")]
pub struct ClusterArguments {
    /// Share the search with the processes in this file, one HOST:PORT a line
    #[arg(long, value_name = "FILE", conflicts_with_all = ["checkpoints", "graph"])]
    hosts: Option<PathBuf>,

    /// This process's line of --hosts, from 0 [default: from Open MPI or Slurm]
    #[arg(long, value_name = "I", requires = "hosts")]
    rank: Option<usize>,

    /// Share the search among N processes on this machine
    #[arg(long, value_name = "N", conflicts_with_all = ["hosts", "checkpoints", "graph"], value_parser = value_parser!(u16).range(1..=256))]
    local_cluster: Option<u16>,

    /// How long another process may be absent or silent [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = super::arguments::seconds)]
    peer_timeout: Option<Duration>,
}

/// A process's place among the others, before they have met.
pub struct Seat {
    rank: usize,
    listener: TcpListener,
    addresses: Vec<SocketAddr>,
    patience: Duration,
    children: Children,
}

/// The processes that this one started.
#[derive(Default)]
struct Children(Vec<Child>);

impl Drop for Children {
    fn drop(&mut self) {
        for child in &mut self.0 {
            _ = child.kill();
            _ = child.wait();
        }
    }
}

impl ClusterArguments {
    /// How many processes share this machine's cores and memory, as far as is known.
    pub fn processes_here(&self) -> u16 {
        self.local_cluster.unwrap_or(1)
    }

    pub fn seat(&self, reads_standard_input: bool) -> Result<Option<Seat>, String> {
        let patience = self.peer_timeout.unwrap_or(DEFAULT_PATIENCE);
        match (&self.hosts, self.local_cluster) {
            (Some(hosts), _) => listed_seat(hosts, self.rank, patience).map(Some),
            (_, Some(_)) if reads_standard_input => Err("--local-cluster needs the program in a file".into()),
            (_, Some(size)) => local_seat(size.into(), patience)
                .map(Some)
                .map_err(|error| format!("cannot start the local cluster: {error}")),
            _ if self.peer_timeout.is_some() => Err("--peer-timeout needs --hosts or --local-cluster".into()),
            _ => Ok(None),
        }
    }
}

/// What a process has to show for its part.
pub enum Share {
    /// It is rank 0, or can no longer count on rank 0.
    Report(Box<Outcome>),
    Silent(Verdict),
}

impl Seat {
    /// An error is a peer that runs another search.
    pub fn take_part(
        mut self,
        subject: &Subject,
        options: &Options,
        explore: impl Fn(&Options) -> Outcome,
    ) -> Result<Share, String> {
        let cut_short = |obstacle: Option<String>| {
            let outcome = options.monitor.outcome_so_far(End::Limit(Limit::Peer));
            Ok(Share::Report(Box::new(Outcome { obstacle: obstacle.map(Diagnostic::new), ..outcome })))
        };
        let cluster =
            match Cluster::join(self.listener, &self.addresses, self.rank, subject, self.patience, &options.monitor) {
                Ok(cluster) => Arc::new(cluster),
                Err(Refusal::Mismatch(difference)) => return Err(difference),
                Err(Refusal::Missing(absence)) => return cut_short(Some(absence)),
            };
        let mut outcome = explore(&Options { cluster: Some(cluster.clone()), ..options.clone() });
        // A process that failed in mid-search is out of step with the rounds, and can only go.
        if matches!(outcome.end, End::Failed(_)) {
            return Ok(Share::Report(Box::new(outcome)));
        }
        let own = (Verdict::of(&outcome), cluster.bytes_sent.load(Relaxed), memory::peak());
        let Ok(all) = cluster.gather(own) else { return cut_short(None) };
        cluster.leave();
        self.children.0.drain(..).for_each(|mut child| _ = child.wait());
        outcome.processes =
            all.iter().map(|&(_, bytes_sent, peak_memory)| Process { bytes_sent, peak_memory }).collect();
        Ok(if self.rank == 0 { Share::Report(Box::new(outcome)) } else { Share::Silent(all[0].0) })
    }
}

fn listed_seat(hosts: &Path, rank: Option<usize>, patience: Duration) -> Result<Seat, String> {
    let text = fs::read_to_string(hosts).map_err(|error| format!("cannot read {}: {error}", hosts.display()))?;
    let addresses = addresses(&text).map_err(|(line, cause)| format!("{}:{line}: {cause}", hosts.display()))?;
    let from_environment = || RANK_VARIABLES.iter().find_map(|name| env::var(name).ok()?.parse().ok());
    let rank =
        rank.or_else(from_environment).ok_or("--hosts needs --rank, unless Open MPI or Slurm starts the process")?;
    let own = *addresses
        .get(rank)
        .ok_or_else(|| format!("rank {rank} is beyond the {} hosts of {}", addresses.len(), hosts.display()))?;
    let listener = TcpListener::bind(own).map_err(|error| format!("rank {rank} cannot listen on {own}: {error}"))?;
    Ok(Seat { rank, listener, addresses, patience, children: Children::default() })
}

/// An error comes with its line.
fn addresses(text: &str) -> Result<Vec<SocketAddr>, (usize, String)> {
    let mut addresses = Vec::new();
    for (line, text) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
        let host = text.split('#').next().unwrap_or_default().trim();
        if host.is_empty() {
            continue;
        }
        if addresses.len() == MOST_PROCESSES {
            return Err((line, format!("more than {MOST_PROCESSES} hosts")));
        }
        let found = if host.contains(':') {
            host.to_socket_addrs()
        } else {
            (host, (FIRST_PORT + addresses.len()) as u16).to_socket_addrs()
        };
        // The least, so that all processes pick the same of a name's addresses.
        let address = found.map_err(|error| (line, format!("`{host}` is no HOST or HOST:PORT: {error}")))?.min();
        match address {
            Some(address) if addresses.contains(&address) => return Err((line, format!("{address} is listed twice"))),
            Some(address) if !address.ip().is_unspecified() && address.port() != 0 => addresses.push(address),
            _ => return Err((line, format!("`{host}` is not one address and port that others can reach"))),
        }
    }
    Ok(addresses)
}

/// Each process takes a free port. The children report theirs on standard output, and get the whole
/// list on standard input.
fn local_seat(size: usize, patience: Duration) -> io::Result<Seat> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let mut addresses = vec![listener.local_addr()?];
    let mut children = Children::default();
    let rank = env::var(LOCAL_RANK).ok().and_then(|rank| rank.parse().ok()).filter(|rank| (1..size).contains(rank));
    if rank.is_some() {
        writeln!(io::stdout(), "{}", addresses[0])?;
        addresses = (0..size).map(|_| read_address(&mut io::stdin().lock())).collect::<io::Result<_>>()?;
    } else {
        for rank in 1..size {
            let mut command = Command::new(env::current_exe()?);
            command.args(env::args_os().skip(1)).env(LOCAL_RANK, rank.to_string());
            children.0.push(command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?);
        }
        for output in children.0.iter_mut().filter_map(|child| child.stdout.take()) {
            addresses.push(read_address(&mut BufReader::new(output))?);
        }
        for mut input in children.0.iter_mut().filter_map(|child| child.stdin.take()) {
            addresses.iter().try_for_each(|address| writeln!(input, "{address}"))?;
        }
    }
    Ok(Seat { rank: rank.unwrap_or(0), listener, addresses, patience, children })
}

fn read_address(from: &mut impl BufRead) -> io::Result<SocketAddr> {
    let mut line = String::new();
    from.read_line(&mut line)?;
    line.trim().parse().map_err(|_| io::Error::other("a process ended before it had an address"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hosts_file_has_comments_and_default_ports() {
        let found = addresses("# two\r\n127.0.0.1:5000 # first\r\n\r\n127.0.0.2\r\n").unwrap();
        assert_eq!(found.iter().map(SocketAddr::to_string).collect::<Vec<_>>(), ["127.0.0.1:5000", "127.0.0.2:24101"]);
    }

    #[test]
    fn an_address_that_names_no_one_process_is_refused_at_its_line() {
        for bad in ["0.0.0.0:5000", "127.0.0.1:0", "127.0.0.1:5000", "127.0.0.1:port"] {
            assert_eq!(addresses(&format!("127.0.0.1:5000\n{bad}")).unwrap_err().0, 2);
        }
    }
}
