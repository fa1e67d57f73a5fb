//! NEXUS: the trees of its `TREES` blocks, with their taxa's names.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::{chosen_of_several, cut_short, newick};
use crate::io::decode::line_at;
use crate::io::draft::Draft;
use crate::io::sniff::Head;
use crate::{Error, Result};

pub(in crate::io) fn sniff(head: &Head) -> bool {
    head.text.trim_start().starts_with("#nexus")
}

/// A `TREE` command. Only the chosen one is parsed, since a sample of a posterior has thousands.
struct Listed<'a> {
    name: String,
    newick: &'a str,
    /// Where `newick` ends in the file.
    end: usize,
    /// Which of the tables of names applies.
    names: usize,
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let (mut trees, mut blocks, mut in_block) = (Vec::new(), Vec::<String>::new(), false);
    let (mut taxa, mut tables) = (Vec::new(), vec![HashMap::new()]);
    let mut rest = text.trim_start();
    rest = rest.get(..6).filter(|mark| mark.eq_ignore_ascii_case("#nexus")).map_or(rest, |_| &rest[6..]);
    loop {
        let line = |rest: &str| line_at(text, text.len() - rest.trim_start().len());
        let Some(mut command) = next_command(&mut rest).map_err(|error| error.at_line(line(rest)))? else { break };
        let keyword = token(&mut command).unwrap_or_default().to_ascii_lowercase();
        match (keyword.as_str(), blocks.last().filter(|_| in_block).map(String::as_str)) {
            ("begin", _) => {
                blocks.push(token(&mut command).unwrap_or_default().to_ascii_uppercase());
                in_block = true;
            }
            ("end" | "endblock", _) => in_block = false,
            ("taxlabels", _) => taxa = std::iter::from_fn(|| token(&mut command)).collect(),
            ("translate", Some("TREES")) => {
                let mut words = std::iter::from_fn(|| token(&mut command)).filter(|word| word != ",");
                tables.push(std::iter::from_fn(|| words.next().zip(words.next())).collect());
            }
            ("tree" | "utree", Some("TREES")) => {
                let words = std::iter::from_fn(|| token(&mut command)).take_while(|word| word != "=");
                let name = words.filter(|word| word != "*").collect::<Vec<_>>().join(" ");
                trees.push(Listed { name, newick: command, end: text.len() - rest.len(), names: tables.len() - 1 });
            }
            _ => {}
        }
    }
    if trees.is_empty() {
        return Err(match in_block {
            true => cut_short("a block"),
            false => Error::input(format!(
                "this NEXUS file has no tree, only {}; infer a tree from it first, as with IQ-TREE or MrBayes",
                if blocks.is_empty() { "comments".into() } else { blocks[..blocks.len().min(6)].join(", ") }
            )),
        });
    }
    if in_block {
        draft.report.warn("the last block has no END, so the file may be cut short");
    }
    let names: Vec<String> = trees.iter().map(|tree| tree.name.clone()).collect();
    let tree = &trees[chosen_of_several("tree", &names, draft)?];
    // With its semicolon.
    let mut newick = &text[tree.end - 1 - tree.newick.len()..tree.end];
    let mut clades =
        newick::tree(&mut newick, draft).map_err(|error| error.at_line(line_at(text, tree.end - newick.len())))?;
    if clades.len() == 1 && clades[0].label.is_empty() {
        return Err(Error::input("expected `=` and a tree").at_line(line_at(text, tree.end)));
    }
    let (table, is_taxon) = (&tables[tree.names], taxa.iter().collect::<hashbrown::HashSet<_>>());
    for clade in &mut clades {
        let number = clade.label.parse::<usize>().ok();
        let by_number = || taxa.get(number?.checked_sub(1)?).filter(|_| !is_taxon.contains(&clade.label));
        // A number on a branch is its support.
        if let Some(name) =
            table.get(&clade.label).or_else(by_number).filter(|_| !clade.has_children || number.is_none())
        {
            clade.label = name.clone();
        }
    }
    draft.builder.metadata.set("name", tree.name.as_str());
    newick::add(&clades, draft)
}

/// The text up to the next semicolon that is in no comment and no quoted word.
fn next_command<'a>(rest: &mut &'a str) -> Result<Option<&'a str>> {
    let (text, mut at) = (*rest, 0);
    while let Some(found) = memchr::memchr3(b';', b'[', b'\'', &text.as_bytes()[at..]) {
        at += found;
        at += match text.as_bytes()[at] {
            b';' => {
                *rest = &text[at + 1..];
                return Ok(Some(&text[..at]));
            }
            b'[' => newick::comment_length(&text[at..]).ok_or_else(|| cut_short("a comment"))?,
            _ if text[..at].ends_with(char::is_alphanumeric) => 1,
            _ => quoted_length(&text[at..]).ok_or_else(|| cut_short("a quoted word"))?,
        };
    }
    if token(rest).is_some_and(|word| !word.eq_ignore_ascii_case("end")) {
        *rest = text;
        return Err(cut_short("a command"));
    }
    Ok(None)
}

/// The length of the quoted word that opens `text`, in which a doubled quote stands for one.
fn quoted_length(text: &str) -> Option<usize> {
    let (quote, mut at) = (&text[..1], 1);
    loop {
        at += text[at..].find(quote)? + 1;
        if !text[at..].starts_with(quote) {
            return Some(at);
        }
        at += 1;
    }
}

/// The next word, comma or equals sign.
fn token<'a>(rest: &mut &'a str) -> Option<Cow<'a, str>> {
    *rest = rest.trim_start();
    while rest.starts_with('[') {
        *rest = rest[newick::comment_length(rest)?..].trim_start();
    }
    let (word, length) = match rest.chars().next()? {
        '\'' | '"' => {
            let length = quoted_length(rest)?;
            (rest[1..length - 1].replace(&rest[..1].repeat(2), &rest[..1]).into(), length)
        }
        ',' | '=' => (rest[..1].into(), 1),
        _ => {
            let length = rest.find(|c: char| c.is_whitespace() || matches!(c, ',' | '=' | '[')).unwrap_or(rest.len());
            (rest[..length].into(), length)
        }
    };
    *rest = &rest[length..];
    Some(word)
}
