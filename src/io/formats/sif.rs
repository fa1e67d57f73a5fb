//! Cytoscape's simple interaction format: a source, a kind of interaction, and targets.

use crate::io::draft::Draft;
use crate::{Error, Result};

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    // Names may hold spaces once the file has a tab.
    let delimiter = if text.contains('\t') { '\t' } else { ' ' };
    for (line, content) in (1..).zip(text.lines()) {
        let words: Vec<&str> = content.split(delimiter).map(str::trim).filter(|word| !word.is_empty()).collect();
        match words[..] {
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
