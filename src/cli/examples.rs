//! The examples that end each command's `--help`. They need no files, so each can be tried as it stands.

/// Each command's name, empty for the window, and its examples.
const EXAMPLES: &[(&str, &[&str])] = &[
    (
        "",
        &[
            "",
            "sample:florentine --set size=betweenness --set color=community",
            "render sample:communities --set groups=hulls -o figure.png",
        ],
    ),
    ("info", &["info sample:florentine", "info sample:florentine --json"]),
    (
        "convert",
        &[
            "convert sample:florentine -o families.gexf",
            "convert sample:florentine --metrics betweenness,community -o nodes.csv",
        ],
    ),
    ("layout", &["layout sample:florentine -o -", "layout sample:florentine --view radial -o placed.graphml"]),
    (
        "render",
        &[
            "render sample:florentine --set size=wealth --theme dark -o figure.png",
            "render sample:florentine --filter 'degree > 2' --to scatter --at 0.5 -o halfway.png",
        ],
    ),
    (
        "record",
        &[
            "record sample:florentine --view radial --to-set focus=Strozzi --seconds 1 --size 640x400 -o refocus.mp4",
            "record story:refocus --seconds 2 --fps 4 --size 640x360 --captions refocus.vtt -o refocus.gif",
        ],
    ),
    ("present", &["present story:tour --autoplay", "present story:refocus --notes"]),
    ("save", &["save sample:florentine --set color=community --embed -o families.ron"]),
    ("bench", &["bench sample:communities --seconds 0.1 --size 640x400"]),
    ("views", &["views", "views --json"]),
    (
        "completions",
        &["completions bash > kinegraph.bash", "completions zsh > _kinegraph", "completions fish > kinegraph.fish"],
    ),
];

/// An example on as many lines as it needs. Left to clap, a long one would be wrapped with no backslash.
fn continued(example: &str) -> String {
    const WIDTH: usize = 76;
    let mut text = "\n  kinegraph".to_owned();
    for (index, part) in example.split(" -").filter(|_| !example.is_empty()).enumerate() {
        let column = text.rsplit('\n').next().map_or(0, str::len);
        text += if column + part.len() + 2 > WIDTH { " \\\n      " } else { " " };
        text += if index == 0 { "" } else { "-" };
        text += part;
    }
    text
}

pub(super) fn add_to(command: clap::Command) -> clap::Command {
    let text = |name: &str| {
        let (_, lines) = EXAMPLES.iter().find(|(command, _)| *command == name)?;
        Some(lines.iter().fold("Examples:".to_owned(), |text, line| text + &continued(line)))
    };
    let with_examples = |command: clap::Command, name: &str| match text(name) {
        Some(text) => command.after_help(text),
        None => command,
    };
    with_examples(command, "").mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        with_examples(command, &name)
    })
}
