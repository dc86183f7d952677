//! `--checkpoint` and `--resume`.

use crate::common::{PROJECT, Run, Scratch, command, json};
use rand::{RngExt, SeedableRng};
use serde_json::Value;
use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

const MIX: &[&str] = &["models/bench/mix.x10", "-D", "K=3"];
const ENDLESS: &[&str] = &["models/bench/mix.x10", "-D", "N=9", "-D", "M=1000003"];

/// Among them: reduced sets, a refined grain, several violations, a livelock, and a calculus.
const SEARCHES: [&[&str]; 6] = [
    MIX,
    &["models/bench/philosophers.x10", "-D", "N=5"],
    &["models/bench/counter_bug.x10", "-D", "N=5", "--keep-going"],
    &["models/bench/mix_bug.x10", "-D", "N=3", "--reduce", "merge,dead"],
    &["models/x10/missed_turn.x10"],
    &["models/mil/philosophers-ordered.mil"],
];

fn with<'a>(search: &[&'a str], option: &'a str, folder: &'a Path, more: &[&'a str]) -> Vec<&'a str> {
    [&["explore"], search, &[option, folder.to_str().unwrap()], more].concat()
}

fn uninterrupted(search: &[&str]) -> Value {
    json(&[&["explore"], search].concat())
}

fn start(arguments: &[&str]) -> Child {
    command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Says whether the file appeared before the process ended.
fn await_file(path: &Path, child: &mut Child) -> bool {
    while !path.exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_micros(50));
    }
    path.exists()
}

#[test]
fn a_search_killed_anywhere_resumes_to_the_same_report() {
    const KILLS: usize = 50;
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let always = ["--checkpoint-interval", "0.0001"];
    let searches = SEARCHES.map(|search| {
        let (scratch, began) = (Scratch::empty(), Instant::now());
        let report = json(&with(search, "--checkpoint", &scratch.path("saved"), &always));
        (search, report, began.elapsed())
    });
    searches.iter().for_each(|(search, report, _)| assert_eq!(*report, uninterrupted(search)));

    let (mut kills, mut kills_during_a_save) = (0, 0);
    for (round, (search, expected, duration)) in searches.iter().cycle().enumerate() {
        if kills >= KILLS && kills_during_a_save >= 5 {
            break;
        }
        assert!(round < 40 * KILLS, "{kills} kills, {kills_during_a_save} of them during a save");
        let scratch = Scratch::empty();
        let (folder, draft) = (scratch.path("saved"), scratch.path("saved/checkpoint.draft"));
        let mut child = start(&with(search, "--checkpoint", &folder, &always));
        assert!(await_file(&folder.join("checkpoint"), &mut child));
        std::thread::sleep(duration.mul_f64(random.random_range(0.0..0.7)));
        if random.random_bool(0.3) {
            await_file(&draft, &mut child);
        }
        child.kill().unwrap();
        kills += usize::from(child.wait().unwrap().code().is_none());
        kills_during_a_save += usize::from(draft.exists());
        let threads = ["1", "2", "5"][random.random_range(0..3)];
        assert_eq!(json(&with(search, "--resume", &folder, &["--threads", threads])), *expected, "{search:?}");
    }
}

#[test]
fn a_search_goes_on_from_each_limit() {
    for search in SEARCHES {
        let (scratch, expected) = (Scratch::empty(), uninterrupted(search));
        let folder = scratch.path("saved");
        let total = expected["states"].as_u64().unwrap();
        for (option, most) in [("--checkpoint", total / 4), ("--resume", total / 2)] {
            let report = json(&with(search, option, &folder, &["--max-states", &most.max(1).to_string()]));
            assert_eq!(report["stopped"]["reason"], "max-states", "{search:?}");
        }
        assert_eq!(json(&with(search, "--resume", &folder, &[])), expected, "{search:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_saves_the_search() {
    for signal in ["-INT", "-TERM"] {
        let scratch = Scratch::empty();
        let folder = scratch.path("saved");
        let mut child = start(&with(ENDLESS, "--checkpoint", &folder, &["--format", "json"]));
        assert!(await_file(&folder.join("checkpoint"), &mut child));
        let second = Run::of(&mut command(with(ENDLESS, "--resume", &folder, &[])));
        assert!(second.code == Some(2) && second.stderr.contains("another search is using it"), "{second:?}");
        std::thread::sleep(Duration::from_millis(200));
        assert!(Command::new("kill").args([signal, &child.id().to_string()]).status().unwrap().success());
        let report = Run::from(child.wait_with_output().unwrap()).json();
        assert_eq!(report["stopped"]["reason"], "interrupt");
        assert_eq!(manifest(&folder)["states"], report["states"]);
    }
}

fn manifest(folder: &Path) -> Value {
    serde_json::from_slice(fs::read(folder.join("checkpoint")).unwrap().split(|&byte| byte == b'\n').nth(1).unwrap())
        .unwrap()
}

fn saved_mix(scratch: &Scratch) -> std::path::PathBuf {
    let folder = scratch.path("saved");
    json(&with(MIX, "--checkpoint", &folder, &["--max-states", "1000"]));
    folder
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_leaves_the_last_good_checkpoint() {
    let scratch = Scratch::empty();
    let folder = saved_mix(&scratch);
    let good = scratch.read("saved/checkpoint");
    std::os::unix::fs::symlink("/dev/full", folder.join("checkpoint.draft")).unwrap();
    let run = Run::of(&mut command(with(MIX, "--resume", &folder, &["--max-states", "5000"])));
    assert!(run.code == Some(3) && run.stderr.contains("could not be saved"), "{run:?}");
    assert_eq!(scratch.read("saved/checkpoint"), good);
}

#[test]
fn a_checkpoint_that_does_not_fit_is_refused_with_the_cause() {
    let scratch = Scratch::empty();
    let folder = saved_mix(&scratch);
    let refused = |arguments: Vec<&str>, cause: &str| {
        let message = json(&arguments)["errors"][0]["message"].to_string();
        assert!(message.contains(cause), "{message}");
    };
    refused(with(MIX, "--checkpoint", &folder, &[]), "holds one already");
    refused(with(MIX, "--resume", &scratch.path("elsewhere"), &[]), "holds no checkpoint");
    refused(with(&["models/bench/mix_bug.x10", "-D", "K=3"], "--resume", &folder, &[]), "source file 1");
    for (option, cause) in [
        (&["-D", "N=3"][..], "-D N is not given there and 3 here"),
        (&["--places", "3"], "--places is 2 there and 3 here"),
        (&["--reduce", "merge"], "--reduce"),
        (&["--ignore", "deadlock"], "--ignore"),
        (&["--keep-going"], "--keep-going"),
        (&["--", "x"], "argument 1"),
    ] {
        refused(with(MIX, "--resume", &folder, option), cause);
    }

    let good = scratch.read("saved/checkpoint");
    let flipped = |at: usize| [&good[..at], &[good[at] ^ 1], &good[at + 1..]].concat();
    let later_format = [b"x10mc checkpoint 7", &good["x10mc checkpoint 1".len()..]].concat();
    for (bytes, cause) in [
        (flipped(good.len() / 2), "checksum"),
        (flipped(40), "checksum"),
        (good[..good.len() - 1].to_vec(), "checksum"),
        (Vec::new(), "damaged"),
        (later_format, "its format is 7"),
    ] {
        fs::write(folder.join("checkpoint"), bytes).unwrap();
        refused(with(MIX, "--resume", &folder, &[]), cause);
    }
}

#[test]
fn a_checkpoint_of_format_1_opens() {
    let fixtures = Path::new(PROJECT).join("tests/fixtures/checkpoint-format-1");
    let scratch =
        Scratch::with(&["checkpoint", "program.x10"].map(|name| (name, fs::read(fixtures.join(name)).unwrap())));
    let expected = scratch.json(&["explore", "program.x10", "-D", "N=3"]);
    assert_eq!(scratch.json(&["explore", "program.x10", "-D", "N=3", "--resume", "."]), expected);
    assert_eq!(expected["verdict"], "verified");
}
