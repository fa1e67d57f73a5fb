//! Runs the commands that the manual and `--help` show, and holds the scene reference to the declarations.
//!
//! In a page, every line of an `sh` block is run in one folder, and a block marked `file=NAME` is written there.

use std::path::Path;

use crate::support::{Program, Window, in_project};

/// The first words of set-up and benchmarks.
const PASSED_OVER: [&str; 6] = ["cargo", "git", "cd", "sudo", "./run", "./test"];

fn subcommands(program: &Program) -> Vec<String> {
    let help = program.run("--help");
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    listed
        .filter(|line| !line.starts_with("   "))
        .map(|line| line.split_whitespace().next().unwrap().to_owned())
        .collect()
}

/// Runs a line, and gives what went wrong.
fn run(program: &Program, line: &str) -> Option<String> {
    let words: Vec<&str> = line.split_whitespace().take_while(|word| !word.starts_with('#')).collect();
    let is_windowless = |word: &str| {
        word.contains("-help")
            || word == "--version"
            || word != "present" && subcommands(program).iter().any(|name| name == word)
    };
    match words[..] {
        [] => None,
        _ if words.iter().find(|word| !word.contains('=')).is_some_and(|word| PASSED_OVER.contains(word)) => None,
        ["kinegraph", ref rest @ ..] if !rest.first().is_some_and(|word| is_windowless(word)) => {
            let errors = Window::of(program, program.shell(&format!("exec {line}"))).state()["errors"].clone();
            (errors != serde_json::json!([])).then(|| format!("{line}: {errors}"))
        }
        _ => {
            let output = program.shell(line).output().unwrap();
            (!output.status.success()).then(|| format!("{line}: {}", String::from_utf8_lossy(&output.stderr)))
        }
    }
}

fn faults_of(page: &Path) -> Vec<String> {
    let (program, text, mut faults) = (Program::new(), std::fs::read_to_string(page).unwrap(), Vec::new());
    for block in text.split("\n```").skip(1).step_by(2) {
        let (kind, content) = block.split_once('\n').unwrap_or_default();
        if let Some((_, name)) = kind.split_once("file=") {
            program.write(name.trim(), format!("{content}\n"));
        } else if kind == "sh" {
            faults.extend(content.replace("\\\n", " ").lines().filter_map(|line| run(&program, line)));
        } else if kind != "text" && content.lines().any(|line| line.trim_start_matches("$ ").starts_with("kinegraph "))
        {
            faults.push(format!("a command in a block marked `{kind}` is not run; mark it `sh`"));
        }
    }
    faults.into_iter().map(|fault| format!("{}: {fault}", page.display())).collect()
}

#[test]
fn every_command_in_the_manual_runs() {
    let pages = [in_project(""), in_project("docs")].into_iter().flat_map(|folder| std::fs::read_dir(folder).unwrap());
    let pages =
        pages.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    let faults: Vec<String> = pages.flat_map(|page| faults_of(&page)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_command_has_examples_that_run() {
    let program = Program::new();
    for command in subcommands(&program).into_iter().filter(|name| name != "help").chain([String::new()]) {
        let help = program.run(&format!("{command} --help"));
        let (_, examples) = help.split_once("Examples:\n").unwrap_or_else(|| panic!("`{command}` has no examples"));
        assert_eq!(examples.replace("\\\n", " ").lines().find_map(|line| run(&program, line)), None);
    }
    assert!(program.read("kinegraph.bash").contains("--to-set"));
}

#[test]
fn the_scene_reference_lists_the_declared_settings() {
    const MARKER: &str = "<!-- The rest is the output of `kinegraph views --markdown`. -->\n";
    let path = in_project("docs/scenes.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let current = [page.split_once(MARKER).unwrap().0, MARKER, &Program::new().run("views --markdown")].concat();
    if std::env::var_os("KINEGRAPH_UPDATE").is_some() {
        std::fs::write(&path, &current).unwrap();
    }
    assert!(
        std::fs::read_to_string(&path).unwrap() == current,
        "docs/scenes.md is out of date; run this test with KINEGRAPH_UPDATE=1"
    );
}
