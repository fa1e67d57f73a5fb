//! Every command keeps its flags.

use std::collections::BTreeMap;

use crate::support::Program;

/// The long flags that a help text declares. Those it only mentions, in examples or descriptions, do not count.
fn declared(help: &str) -> Vec<&str> {
    let declarations = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    declarations.filter_map(|line| line.split([' ', '=', '[', '.']).find(|word| word.starts_with("--"))).collect()
}

#[test]
fn no_command_has_lost_a_flag() {
    let released: BTreeMap<String, Vec<String>> = serde_json::from_str(&super::read("flags.json")).unwrap();
    let (program, mut lost) = (Program::new(), Vec::new());
    for (command, flags) in &released {
        let help = program.run(&format!("{command} --help"));
        let offered = declared(&help);
        let missing = flags.iter().filter(|flag| !offered.contains(&flag.as_str()));
        lost.extend(missing.map(|flag| format!("kinegraph {command} {flag}")));
    }
    assert!(lost.is_empty(), "no longer offered:\n{}", lost.join("\n"));
}

#[test]
fn a_flag_that_is_only_mentioned_is_not_declared() {
    let help = "Options:\n  -o, --output <FILE>  Like --save\n      --to-set <KEY>\n          --to is gone\n\n\
        Examples:\n  kinegraph render --at 1\n";
    assert_eq!(declared(help), ["--output", "--to-set"]);
}
