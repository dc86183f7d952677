//! One search on several processes, all on loopback.

use crate::common::{Run, Scratch, command, json, x10mc};
use serde_json::Value;
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

const SMALL: &[&str] = &["models/bench/mix.x10", "-D", "N=3"];
const ENDLESS: &[&str] = &["models/bench/mix.x10", "-D", "N=9", "-D", "M=1000003", "--timeout", "120"];

struct Hosts {
    scratch: Scratch,
    addresses: Vec<String>,
}

impl Hosts {
    fn new(count: usize) -> Hosts {
        let free: Vec<_> = (0..count).map(|_| TcpListener::bind("127.0.0.1:0").unwrap()).collect();
        let addresses: Vec<_> = free.iter().map(|listener| listener.local_addr().unwrap().to_string()).collect();
        Hosts { scratch: Scratch::with(&[("hosts", addresses.join("\n"))]), addresses }
    }

    fn command(&self, search: &[&str]) -> Command {
        let mut command = command([&["explore", "--format", "json", "--threads", "1"], search].concat());
        command
            .arg("--hosts")
            .arg(self.scratch.path("hosts"))
            .env_remove("SLURM_PROCID")
            .env_remove("OMPI_COMM_WORLD_RANK");
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn start(&self, rank: usize, search: &[&str]) -> Child {
        self.command(search).args(["--rank", &rank.to_string()]).spawn().unwrap()
    }
}

fn ended(child: Child) -> Run {
    child.wait_with_output().unwrap().into()
}

fn counts(report: &Value) -> [&Value; 4] {
    ["verdict", "states", "transitions", "assumptions"].map(|field| &report[field])
}

#[test]
fn complete_searches_have_the_counts_of_one_machine() {
    let polling = Scratch::with(&[(
        "polling.x10",
        "val r = new Rail[Long](3);
         for (i in 0..1) async { while (true) atomic r(i) = (r(i) + 1) % 3; }
         async { atomic r(2) = 1; atomic r(2) = 2; }",
    )]);
    for search in [
        &["models/bench/mix.x10", "-D", "K=3"][..],
        &["models/bench/mix.x10", "-D", "N=3", "--reduce", "merge,dead"],
        &["models/bench/philosophers.x10", "-D", "N=5"],
        &["models/bench/counter_bug.x10", "--keep-going"],
        &[polling.path("polling.x10").to_str().unwrap(), "--ignore", "livelock"],
        &["models/mil/philosophers-ordered.mil"],
        &["models/phasers/search.phasers"],
    ] {
        let alone = json(&[&["explore"], search].concat());
        for processes in [1, 2, 4] {
            let shared = json(&[&["explore", "--local-cluster", &processes.to_string()], search].concat());
            assert_eq!(counts(&shared), counts(&alone), "{search:?} on {processes}");
            assert_eq!(shared["processes"].as_array().unwrap().len(), processes);
        }
    }
}

#[test]
fn rank_0_reports_and_every_rank_exits_alike() {
    let (hosts, search) = (Hosts::new(3), ["models/bench/mix_bug.x10", "-D", "N=3"]);
    let first = hosts.start(0, &search);
    // A stranger's connection does no harm.
    while TcpStream::connect(&hosts.addresses[0]).is_err() {
        std::thread::sleep(Duration::from_millis(10));
    }
    let others = [("SLURM_PROCID", "1"), ("OMPI_COMM_WORLD_RANK", "2")]
        .map(|(name, rank)| hosts.command(&search).env(name, rank).spawn().unwrap());
    assert_eq!(ended(first).json()["violations"][0]["kind"], "assertion");
    for run in others.map(ended) {
        assert_eq!((run.code, run.stdout.as_str()), (Some(1), ""));
    }
}

#[test]
fn peers_that_run_another_search_are_refused() {
    for (other, cause) in [
        (&["models/bench/mix.x10", "-D", "N=2"][..], "-D N"),
        (&["models/bench/mix_bug.x10", "-D", "N=3"], "source file 1"),
    ] {
        let hosts = Hosts::new(3);
        for run in [hosts.start(0, SMALL), hosts.start(1, SMALL), hosts.start(2, other)].map(ended) {
            assert!(run.json()["errors"][0]["message"].to_string().contains(cause), "{run:?}");
        }
    }
}

#[test]
fn a_missing_peer_is_inconclusive() {
    let (hosts, search) = (Hosts::new(3), [SMALL, &["--peer-timeout", "1"]].concat());
    for run in [hosts.start(0, &search), hosts.start(2, &search)].map(ended) {
        assert_eq!(run.json()["stopped"]["reason"], "peer");
    }
}

/// Three processes that have met, or ended.
#[cfg(target_os = "linux")]
fn searching(hosts: &Hosts, search: &[&str]) -> Vec<Child> {
    let is_searching = |child: &Child| {
        let threads = std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().flatten();
        threads
            .filter_map(|thread| std::fs::read_to_string(thread.path().join("comm")).ok())
            .any(|name| name.starts_with("timely:worker"))
    };
    let mut processes: Vec<_> = (0..3).map(|rank| hosts.start(rank, search)).collect();
    while !processes.iter_mut().all(|child| child.try_wait().unwrap().is_some() || is_searching(child)) {
        std::thread::sleep(Duration::from_millis(10));
    }
    processes
}

#[cfg(target_os = "linux")]
fn send(signal: &str, child: &Child) {
    assert!(Command::new("kill").args([signal, &child.id().to_string()]).status().unwrap().success());
}

#[cfg(target_os = "linux")]
#[test]
fn a_search_goes_on_after_its_processes_were_stopped_and_continued() {
    let hosts = Hosts::new(3);
    let mut processes = searching(&hosts, ENDLESS);
    for stopped in [1..2, 0..1, 0..3] {
        for signal in ["-STOP", "-CONT"] {
            processes[stopped.clone()].iter().for_each(|child| send(signal, child));
            std::thread::sleep(Duration::from_millis(200));
        }
        assert!(processes.iter_mut().all(|child| child.try_wait().unwrap().is_none()), "{stopped:?}");
    }
    // Rank 0 learns of this only if the rounds still go on.
    send("-INT", &processes[2]);
    let runs: Vec<_> = processes.into_iter().map(ended).collect();
    assert_eq!(runs[0].json()["stopped"]["reason"], "interrupt");
}

#[cfg(target_os = "linux")]
#[test]
fn a_peer_that_dies_or_hangs_in_mid_search_is_inconclusive() {
    for (victim, signal) in [(0, "-KILL"), (2, "-KILL"), (1, "-STOP")] {
        let (hosts, search) = (Hosts::new(3), [ENDLESS, &["--peer-timeout", "8"]].concat());
        let mut processes = searching(&hosts, &search);
        std::thread::sleep(Duration::from_millis(300));
        let mut victim = processes.remove(victim);
        send(signal, &victim);
        let runs: Vec<_> = processes.into_iter().map(ended).collect();
        victim.kill().unwrap();
        victim.wait().unwrap();
        runs.iter().for_each(|run| assert_eq!(run.json()["stopped"]["reason"], "peer"));
    }
}

#[test]
fn every_limit_ends_all_processes() {
    for (option, value, reason) in
        [("--max-states", "5000", "max-states"), ("--timeout", "0.3", "timeout"), ("--max-memory", "1M", "max-memory")]
    {
        let report = json(&[&["explore", "--local-cluster", "2", option, value], &ENDLESS[..5]].concat());
        assert_eq!(report["stopped"]["reason"], reason);
    }
}

#[test]
fn what_a_cluster_cannot_do_is_refused() {
    for options in [
        &["--local-cluster", "2", "--graph", "states.dot"][..],
        &["--local-cluster", "2", "--checkpoint", "saved"],
        &["--local-cluster", "2", "--hosts", "hosts"],
        &["--rank", "0"],
        &["--peer-timeout", "5"],
        &["--checkpoint-interval", "5"],
    ] {
        assert_eq!(x10mc(&[&["explore"], SMALL, options].concat()).code, Some(2), "{options:?}");
    }
    let hosts = Hosts::new(2);
    for rank in [&[][..], &["--rank", "2"]] {
        assert_eq!(Run::of(hosts.command(SMALL).args(rank)).code, Some(2));
    }
}
