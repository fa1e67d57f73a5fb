//! `kinegraph views`: every view with its settings.

use std::fmt::Write;

use serde_json::json;

use super::terminal;
use crate::Result;
use crate::scene::declared_settings;
use crate::scene::presets;
use crate::view::settings::unused;
use crate::view::{Setting, SettingKind, Views};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print Markdown tables
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
}

pub(super) fn run(arguments: Arguments, views: &Views) -> Result<()> {
    if arguments.json {
        let views = views
            .iter()
            .map(|view| json!({"name": view.name(), "help": view.help(), "settings": declared_settings(view)}));
        return terminal::print(format_args!("{:#}", views.collect::<serde_json::Value>()));
    }
    if arguments.markdown {
        return terminal::print(markdown(views).trim_end());
    }
    let mut text = String::new();
    let mut common: Vec<Setting> = Vec::new();
    for view in views.iter() {
        let own = view.settings();
        let (listed, ignored) = without_common(&own);
        let ignored = if ignored.is_empty() { String::new() } else { format!("  Ignores {}\n", ignored.join(", ")) };
        _ = writeln!(text, "{}: {}\n{}{ignored}", view.name(), view.help(), table(&listed));
        for setting in declared_settings(view) {
            if !own.contains(&setting) && !common.contains(&setting) {
                common.push(setting);
            }
        }
    }
    _ = write!(text, "Every view also has:\n{}", table(&common));
    let scenes = presets(views).into_iter().filter(|preset| preset.name != preset.pane.view);
    let scenes: Vec<String> = scenes.map(|preset| format!("  {:<24}{}", preset.name, preset.title)).collect();
    if !scenes.is_empty() {
        _ = write!(text, "\nBuilt-in scenes, also for --view:\n{}", scenes.join("\n"));
    }
    terminal::print(text.trim_end())
}

/// A section for each group of settings that all views share, then one for each view.
fn markdown(views: &Views) -> String {
    let (mut shared, mut sections) = (Vec::<Setting>::new(), Vec::new());
    for view in views.iter() {
        let own = view.settings();
        for setting in declared_settings(view).into_iter().filter(|setting| !own.contains(setting)) {
            shared.extend((!shared.contains(&setting)).then_some(setting));
        }
        let (listed, ignored) = without_common(&own);
        let ignored =
            if ignored.is_empty() { String::new() } else { format!("\nIt ignores `{}`.\n", ignored.join("`, `")) };
        sections.push(format!("\n### `{}`\n\n{}\n{}{ignored}", view.name(), view.help(), markdown_table(&listed)));
    }
    let mut groups: Vec<&str> = Vec::new();
    shared.iter().for_each(|setting| groups.extend((!groups.contains(&setting.group)).then_some(setting.group)));
    let of_group = |group: &&str| {
        let settings: Vec<Setting> = shared.iter().filter(|setting| setting.group == *group).cloned().collect();
        format!(
            "\n### Every view{}{}\n{}",
            if group.is_empty() { "" } else { ": " },
            group.to_lowercase(),
            markdown_table(&settings)
        )
    };
    groups.iter().map(of_group).chain(sections).collect()
}

/// The settings that are a view's alone, and the names of the common ones that it has no use for.
fn without_common(declared: &[Setting]) -> (Vec<Setting>, Vec<&'static str>) {
    let (common, own): (Vec<Setting>, _) = declared.iter().cloned().partition(unused::is_common);
    (own, common.iter().filter(|setting| setting.hidden).map(|setting| setting.name).collect())
}

fn markdown_table(settings: &[Setting]) -> String {
    let line = |setting: &Setting| {
        let cells = [describe(&setting.kind), setting.default.to_string(), setting.help.into()];
        format!("| `{}` | {} |\n", setting.name, cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
    };
    let heading = settings.first().map(|_| "\n| Setting | Takes | Default | Meaning |\n|---|---|---|---|\n".to_owned());
    heading.into_iter().chain(settings.iter().map(line)).collect()
}

fn table(settings: &[Setting]) -> String {
    let line = |setting: &Setting| {
        let default = Some(setting.default.to_string()).filter(|default| !default.is_empty());
        let default = default.map(|default| format!("; default {default}")).unwrap_or_default();
        format!("  {:<24}{} ({}{default})\n", setting.name, setting.help, describe(&setting.kind))
    };
    settings.iter().map(line).collect()
}

fn describe(kind: &SettingKind) -> String {
    match kind {
        SettingKind::Flag => "true or false".into(),
        SettingKind::Number { min, max } => format!("{min} to {max}"),
        SettingKind::Integer { min, max } => format!("{min} to {max}"),
        SettingKind::Choice { choices } => choices.join(", "),
        SettingKind::Attribute => "an attribute".into(),
        SettingKind::Attributes => "attributes".into(),
        SettingKind::EdgeAttribute => "an edge attribute".into(),
        SettingKind::EdgeAttributes => "edge attributes".into(),
        SettingKind::Node => "an id or label".into(),
        SettingKind::Text => "text".into(),
        SettingKind::Texts => "a list".into(),
        SettingKind::Numbers => "numbers".into(),
        SettingKind::Data => "text or RON".into(),
    }
}
