//! Cytoscape's simple interaction format: a source, a kind of interaction, and targets.

use crate::io::cells::plain;
use crate::io::draft::Draft;
use crate::{Error, Result};

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let is_comment = |line: &str| line.starts_with("# ") || line.trim_end() == "#";
    // Names may hold spaces once the file has a tab.
    let has_tabs = text.lines().any(|line| !is_comment(line) && line.trim().contains('\t'));
    let separates = |letter: char| if has_tabs { letter == '\t' } else { letter.is_whitespace() };
    for (line, content) in (1..).zip(text.lines()).filter(|(_, content)| !is_comment(content)) {
        let words: Vec<&str> = content.split(separates).map(str::trim).filter(|word| !word.is_empty()).collect();
        match words[..] {
            [source, _, target] if draft.ids().len() == 0 && is_header(source, target) => {
                draft.report.warn(format!("line {line} was skipped as a header"));
            }
            [] => {}
            [alone] => _ = draft.node(alone),
            [_, _] => return Err(Error::input("expected a source, an interaction and a target").at_line(line)),
            [source, interaction, ref targets @ ..] => {
                for target in targets {
                    let edge = draft.edge_between(source, target)?;
                    draft.edges.set("interaction", edge, interaction);
                }
            }
        }
    }
    Ok(())
}

/// The format has no header, but Pathway Commons and tables that were renamed bring one.
fn is_header(source: &str, target: &str) -> bool {
    matches!(
        (&*plain(source), &*plain(target)),
        ("source", "target") | ("from", "to") | ("participanta", "participantb")
    )
}
