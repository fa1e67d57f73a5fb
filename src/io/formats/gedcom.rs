//! GEDCOM 5.5 and 7: people, with an edge from each parent to each child.

use hashbrown::{HashMap, HashSet};

use super::ansel;
use crate::io::cells::DeclaredType;
use crate::io::draft::Draft;
use crate::io::limits;
use crate::io::report::quoted;
use crate::io::sniff::Head;
use crate::{Error, Result};

const FACTS: [(&str, &str); 5] =
    [("TITL", "title"), ("OCCU", "occupation"), ("RELI", "religion"), ("NATI", "nationality"), ("NOTE", "note")];
const EVENTS: [(&str, &str); 5] =
    [("BIRT", "birth"), ("CHR", "baptism"), ("BAPM", "baptism"), ("DEAT", "death"), ("BURI", "burial")];

pub(in crate::io) fn sniff(head: &Head) -> bool {
    let words: Vec<&str> = head.first_line().split_whitespace().take(4).collect();
    let is_first = matches!(words[..], ["0", "head"]) || matches!(words[..], ["0", id, "indi"] if id.starts_with('@'));
    is_first
        && head.body.lines().skip(1).find(|line| !line.trim().is_empty()).is_none_or(|line| Line::of(line).is_some())
}

/// A line, with those that continue it.
struct Line<'a> {
    level: u8,
    id: &'a str,
    tag: String,
    value: String,
}

impl<'a> Line<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let word = |text: &'a str| text.trim_start().split_once([' ', '\t']).unwrap_or((text.trim_start(), ""));
        let (level, rest) = word(text);
        let (id, rest) = match rest.trim_start().strip_prefix('@') {
            Some(rest) => rest.split_once('@')?,
            None => ("", rest),
        };
        let (tag, value) = word(rest);
        let is_tag = tag.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
        Some(Self { level: level.parse().ok().filter(|_| is_tag)?, id, tag: tag.to_uppercase(), value: value.into() })
    }
}

/// A line and all below it.
#[derive(Clone, Copy)]
struct Record<'a>(&'a [Line<'a>]);

impl<'a> Record<'a> {
    fn all(self, tag: &str) -> impl Iterator<Item = Record<'a>> {
        let level = self.0[0].level.saturating_add(1);
        self.0[1..].chunk_by(move |_, next| next.level > level).filter(move |lines| lines[0].tag == tag).map(Record)
    }

    fn text(self, tag: &str) -> &'a str {
        self.all(tag).next().map_or("", Record::value)
    }

    fn value(self) -> &'a str {
        self.0[0].value.trim()
    }

    /// The id that the value points to.
    fn pointer(self) -> Option<&'a str> {
        self.value().strip_prefix('@')?.strip_suffix('@').filter(|id| !["", "VOID"].contains(id))
    }
}

#[derive(Default)]
struct Family<'a> {
    id: &'a str,
    /// Each parent's row, and `father`, `mother` or `parent`.
    parents: Vec<(usize, &'static str)>,
    children: Vec<usize>,
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let lines = lines(text, draft)?;
    let records = |tag: &'static str| {
        lines.chunk_by(|_, next| next.level > 0).filter(move |lines| lines[0].tag == tag).map(Record)
    };
    for head in records("HEAD") {
        for (tag, name) in [("SOUR", "source"), ("COPR", "copyright"), ("NOTE", "description")] {
            draft.builder.metadata.set(name, head.text(tag));
        }
    }
    let people: Vec<_> = records("INDI").map(|person| (add_person(person, draft), person)).collect();
    draft.check_size()?;
    if people.is_empty() {
        return Err(Error::input("this GEDCOM file lists no person"));
    }
    if records("TRLR").next().is_none() {
        draft.report.warn("there is no closing TRLR, so the file may be cut short");
    }
    let (mut families, mut by_id) = (Vec::<Family>::new(), HashMap::new());
    for record in records("FAM") {
        let mut rows = |tag| record.all(tag).filter_map(Record::pointer).map(|id| draft.node(id)).collect::<Vec<_>>();
        let fathers = rows("HUSB").into_iter().map(|row| (row, "father"));
        let parents = fathers.chain(rows("WIFE").into_iter().map(|row| (row, "mother"))).collect();
        by_id.insert(record.0[0].id, families.len());
        families.push(Family { id: record.0[0].id, parents, children: rows("CHIL") });
    }
    // Each tie should be stated from both sides, but some programs state it only on the person.
    let mut kinds = HashMap::new();
    for &(row, person) in &people {
        for link in person.all("FAMS").chain(person.all("FAMC")) {
            let Some(&at) = link.pointer().and_then(|id| by_id.get(id)) else { continue };
            let family = &mut families[at];
            if link.0[0].tag == "FAMC" {
                family.children.push(row);
                kinds.insert((at, row), link.text("PEDI").to_lowercase());
            } else if family.parents.len() < 2 && family.parents.iter().all(|parent| parent.0 != row) {
                let role = [("M", "father"), ("F", "mother")].into_iter().find(|role| role.0 == person.text("SEX"));
                family.parents.push((row, role.map_or("parent", |role| role.1)));
            }
        }
    }
    link(&families, &kinds, draft)
}

fn lines<'a>(text: &'a str, draft: &mut Draft) -> Result<Vec<Line<'a>>> {
    let mut lines = Vec::<Line>::new();
    for (number, text) in (1..).zip(text.lines()).filter(|(_, text)| !text.trim().is_empty()) {
        match (Line::of(text), lines.last_mut()) {
            (Some(line), Some(last)) if line.tag == "CONT" || line.tag == "CONC" => {
                last.value.extend([if line.tag == "CONT" { "\n" } else { "" }, &line.value]);
            }
            (Some(line), _) => lines.push(line),
            (None, Some(last)) => {
                draft
                    .report
                    .warn_case("lines without a level were joined to the line above", || format!("line {number}"));
                last.value.extend(["\n", text]);
            }
            (None, None) => {
                return Err(Error::input(format!("expected a level and a tag, not {}", quoted(text))).at_line(number));
            }
        }
    }
    for line in lines.iter_mut().filter(|line| !line.value.is_ascii() || line.value.contains("@@")) {
        line.value = ansel::decoded(&line.value).replace("@@", "@");
    }
    Ok(lines)
}

fn add_person(person: Record, draft: &mut Draft) -> usize {
    let row = draft.declare(person.0[0].id);
    let mut set = |name: &str, text: &str| draft.nodes.set_declared(name, row, text, DeclaredType::Text);
    let name = person.all("NAME").next();
    let [whole, given, surname] = name.map_or([""; 3], |name| [name.value(), name.text("GIVN"), name.text("SURN")]);
    let words = |text: &str| text.replace('/', " ").split_whitespace().collect::<Vec<_>>().join(" ");
    set("label", &words(&if whole.is_empty() { format!("{given} {surname}") } else { whole.into() }));
    set("sex", &person.text("SEX").to_uppercase());
    set("surname", whole.split('/').nth(1).map_or(surname, str::trim));
    for (tag, name) in FACTS {
        let facts = person.all(tag).filter(|fact| fact.pointer().is_none());
        set(name, &facts.map(Record::value).collect::<Vec<_>>().join("|"));
    }
    for (event, name) in EVENTS.iter().filter_map(|(tag, name)| Some((person.all(tag).next()?, name))) {
        let date = words_of_date(event.text("DATE"));
        if let Some(year) = year(&date) {
            draft.nodes.set_number(&format!("{name}_year"), row, year);
        }
        draft.nodes.set_declared(&format!("{name}_date"), row, &date, DeclaredType::Text);
        draft.nodes.set_declared(&format!("{name}_place"), row, event.text("PLAC"), DeclaredType::Text);
    }
    row
}

fn words_of_date(date: &str) -> String {
    date.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The first year of a date such as `ABT 1066`, `2 FEB 1701/1702` or `BET 1800 AND 1810`.
fn year(date: &str) -> Option<f64> {
    let date = date.to_uppercase();
    // These calendars count from other years.
    if date.contains("HEBREW") || date.contains("FRENCH") {
        return None;
    }
    let numbers = || date.split(|c: char| !c.is_ascii_digit()).filter(|digits| (1..=4).contains(&digits.len()));
    let is_before_christ = ["B.C.", "BC", "BCE"].iter().any(|mark| date.ends_with(mark));
    let short = || numbers().next_back().filter(|last| is_before_christ || date.ends_with(last) && !date.contains('/'));
    let year: f64 = numbers().find(|digits| digits.len() > 2).or_else(short)?.parse().ok()?;
    Some(if is_before_christ { -year } else { year })
}

/// Adds the edges, and the columns that keep the families, even those with no children.
fn link(families: &[Family], kinds: &HashMap<(usize, usize), String>, draft: &mut Draft) -> Result<()> {
    draft.directed = Some(true);
    let mut ties = Vec::new();
    let mut lists = vec![[String::new(), String::new()]; draft.ids().len()];
    let list = |list: &mut String, id: &str| list.extend([if list.is_empty() { "" } else { "|" }, id]);
    for (at, family) in families.iter().enumerate() {
        limits::check(family.parents.len(), 16, "parents in a family")?;
        for &(parent, role) in &family.parents {
            list(&mut lists[parent][0], family.id);
            for other in family.parents.iter().filter(|other| other.0 != parent) {
                list(&mut lists[parent][1], draft.ids().get(other.0));
            }
            for &child in family.children.iter().filter(|&&child| child != parent) {
                let kind = kinds.get(&(at, child)).map_or("", String::as_str);
                ties.push((parent, child, role, kind, family.id));
            }
        }
    }
    // A child's father and mother are those by birth, where it also has others.
    ties.sort_by_key(|tie| !["", "birth"].contains(&tie.3));
    let (mut linked, mut named) = (HashSet::new(), HashSet::new());
    for (parent, child, role, kind, family) in ties.into_iter().filter(|tie| linked.insert((tie.0, tie.1))) {
        let edge = draft.branch(parent, child)?;
        draft.edges.set("role", edge, role);
        draft.edges.set("pedigree", edge, kind);
        draft.edges.set_declared("family", edge, family, DeclaredType::Text);
        if role != "parent" && named.insert((child, role)) {
            draft.nodes.set_declared(role, child, draft.builder.ids.get(parent), DeclaredType::Text);
        }
    }
    for (row, [families, spouses]) in lists.iter().enumerate() {
        draft.nodes.set_declared("families", row, families, DeclaredType::Text);
        draft.nodes.set_declared("spouses", row, spouses, DeclaredType::Text);
    }
    Ok(())
}
