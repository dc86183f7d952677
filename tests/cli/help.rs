//! `--help`, the manual page and completions, which must know every command.

use crate::common::{Run, Scratch, x10mc};
use std::process::Command;

fn commands() -> Vec<String> {
    let help = x10mc(&["--help"]).stdout;
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let names = listed.filter(|line| !line.starts_with("   ")).map(|line| line.split_whitespace().next().unwrap());
    names.filter(|&name| name != "help").map(String::from).collect()
}

#[test]
fn every_command_has_an_example_whose_options_it_accepts() {
    assert_eq!(commands().len(), 11);
    for name in commands() {
        let help = x10mc(&[&name, "--help"]).stdout;
        let example =
            help.lines().find_map(|line| line.strip_prefix("Example: x10mc ")).unwrap_or_else(|| panic!("{help}"));
        let words: Vec<&str> = example.split(' ').take_while(|&word| word != ">").collect();
        let run = Scratch::empty().x10mc(&words);
        assert!(
            words[0] == name
                && (run.code != Some(2) || run.stderr.contains("cannot read") || run.stderr.contains("cannot replay")),
            "{run:#?}"
        );
    }
}

#[test]
fn the_manual_page_has_every_command_and_option() {
    let page = x10mc(&["man"]).stdout;
    assert!(page.contains(".TH x10mc 1") && page.contains("NO_COLOR"));
    for name in commands() {
        let section = page
            .split(".SH ")
            .find(|section| section.starts_with(&format!("\"X10MC {}\"", name.to_uppercase())))
            .unwrap();
        let help = x10mc(&[&name, "--help"]).stdout;
        let options = help.lines().filter_map(|line| line.strip_prefix("      --")?.split(' ').next());
        for option in options.filter(|&option| option != "format") {
            assert!(section.contains(&format!("\\-\\-{}", option.replace('-', "\\-"))), "{name} --{option}");
        }
    }
}

#[test]
fn every_shell_gets_completions() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = x10mc(&["completions", shell]).stdout;
        assert!(commands().iter().all(|name| script.contains(name)) && script.contains("coverage"), "{shell}");
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_an_option() {
    let completing = "COMP_WORDS=(x10mc explore --cov); COMP_CWORD=2; _x10mc x10mc --cov explore; echo ${COMPREPLY[@]}";
    let script = x10mc(&["completions", "bash"]).stdout + completing;
    assert_eq!(Run::with_input(&mut Command::new("bash"), script.as_bytes()).stdout, "--coverage\n");
}
