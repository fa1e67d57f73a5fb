//! Pajek networks and projects: lists, matrices, two modes, relations, times, partitions and vectors.

use super::{chosen_of_several, closing_quote, cut_short};
use crate::graph::TimeSpan;
use crate::io::cells::{DeclaredType, unused_name};
use crate::io::draft::{Draft, Owner};
use crate::io::literals::{color, number};
use crate::io::report::quoted;
use crate::io::sniff::Head;
use crate::{Error, Result};

/// A line that starts with a star, and the lines of data under it with their numbers.
struct Section<'a> {
    keyword: String,
    rest: &'a str,
    line: usize,
    body: &'a str,
}

impl<'a> Section<'a> {
    fn lines(&self) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        let lines = (self.line + 1..).zip(self.body.lines().map(str::trim));
        lines.filter(|(_, text)| !text.is_empty() && !text.starts_with(['%', '#']))
    }

    fn each_line(&self, mut read: impl FnMut(&[&str]) -> Result<()>) -> Result<()> {
        self.lines().try_for_each(|(line, text)| read(&words(text)).map_err(|error| error.at_line(line)))
    }
}

fn sections(text: &str) -> Vec<Section<'_>> {
    let (mut sections, mut at, mut body_start) = (Vec::<Section>::new(), 0, 0);
    for (line, content) in (1..).zip(text.split_inclusive('\n')) {
        at += content.len();
        if let Some(head) = content.trim().strip_prefix('*') {
            let (keyword, rest) = head.split_at(head.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(head.len()));
            sections.push(Section { keyword: keyword.to_lowercase(), rest: rest.trim(), line, body: "" });
            body_start = at;
        } else if let Some(section) = sections.last_mut() {
            section.body = &text[body_start..at];
        }
    }
    sections
}

/// Words, quoted texts without their quotes, and bracketed times.
fn words(mut line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while !line.is_empty() {
        let (word, rest) = match line.strip_prefix('"') {
            Some(inside) => closing_quote(inside).map_or((inside, ""), |end| (&inside[..end], &inside[end + 1..])),
            None if line.starts_with('[') => line.split_at(line.find(']').map_or(line.len(), |end| end + 1)),
            None => line.split_once(char::is_whitespace).unwrap_or((line, "")),
        };
        words.push(word);
        line = rest.trim_start();
    }
    words
}

/// Pajek's own `RGB00FF00` and `RGB(0,1,0)` in a spelling that other formats share.
fn spelled_color(word: &str) -> String {
    let Some(rest) = word.strip_prefix("RGB") else { return word.to_owned() };
    match rest.trim_matches(['(', ')']).split(',').map_while(number::finite).collect::<Vec<_>>()[..] {
        [red, green, blue] => color::hex([red, green, blue].map(|share| share * 255.0), 1.0),
        _ => format!("#{rest}"),
    }
}

pub(in crate::io) fn sniff(head: &Head) -> bool {
    head.has_line_starting("*vertices") || head.has_line_starting("*network")
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let sections = sections(text);
    let is_listing = |section: &Section| {
        ["vector", "partition", "permutation", "cluster", "hierarchy"].contains(&section.keyword.as_str())
    };
    let starts_network =
        |at: &usize| sections[*at].keyword == "vertices" && !sections[..*at].last().is_some_and(is_listing);
    let starts: Vec<usize> = (0..sections.len()).filter(starts_network).collect();
    let name = |&at: &usize| {
        sections[..at]
            .last()
            .filter(|before| before.keyword == "network")
            .map_or("", |before| before.rest)
            .trim_matches('"')
            .to_owned()
    };
    let names: Vec<String> = starts.iter().map(name).collect();
    let start = starts.get(chosen_of_several("network", &names, draft)?);
    let &start = start.ok_or_else(|| Error::input("there is no `*Vertices` line"))?;
    draft.builder.metadata.set("name", name(&start));
    let mut reader = Pajek { draft, first_mode: None, count: 0, relations: Vec::new() };
    reader.vertices(&sections[start]).map_err(|error| error.at_line(sections[start].line))?;
    for section in sections[start + 1..].iter().take_while(|section| section.keyword != "vertices") {
        reader.links(section).map_err(|error| error.at_line(section.line))?;
    }
    for pair in sections.windows(2).filter(|pair| pair[1].keyword == "vertices") {
        reader.listing(&pair[0], &pair[1]).map_err(|error| error.at_line(pair[0].line))?;
    }
    if draft.edges.get("weight").is_some() {
        draft.edges.column("weight").default = Some("1".into());
    }
    Ok(())
}

struct Pajek<'a, 'b> {
    draft: &'a mut Draft<'b>,
    count: usize,
    /// How many vertices are of the first kind, in a two-mode network.
    first_mode: Option<usize>,
    /// The numbers and names of the relations.
    relations: Vec<(String, String)>,
}

impl Pajek<'_, '_> {
    fn vertex(&mut self, word: &str) -> Result<usize> {
        // A minus sign marks a negative tie in a list.
        match word.parse::<i64>().map(i64::unsigned_abs) {
            Ok(number) if (1..=self.count as u64).contains(&number) => Ok(number as usize - 1),
            Ok(number) => Ok(self.draft.node(&number.to_string())),
            Err(_) => Err(Error::input(format!("{} is not the number of a vertex", quoted(word)))),
        }
    }

    fn vertices(&mut self, section: &Section) -> Result<()> {
        let mut counts = section.rest.split_whitespace().map_while(|word| word.parse::<usize>().ok());
        self.count = counts.next().unwrap_or(0);
        self.first_mode = counts.next().filter(|&first| first > 0 && first < self.count);
        // Some programs number the vertices from 0.
        if section.lines().next().is_some_and(|(_, line)| words(line)[0] == "0") {
            (self.count, self.first_mode) = (0, None);
        }
        self.draft.declare_numbered(self.count)?;
        for row in self.first_mode.map_or(0..0, |_| 0..self.count) {
            self.draft.nodes.set_declared(
                "mode",
                row,
                if Some(row) < self.first_mode { "1" } else { "2" },
                DeclaredType::Text,
            );
        }
        section.each_line(|words| {
            let row = self.vertex(words[0])?;
            self.draft.mark_declared(row);
            self.draft.nodes.set("label", row, &words.get(1).unwrap_or(&"").replace("\\\"", "\""));
            let rest = words.get(2..).unwrap_or_default();
            // Some programs put the colour before the position.
            let pairs = rest.chunks_exact(2).take_while(|pair| ["ic", "bc", "lc"].contains(&pair[0]));
            let (colors, rest) = rest.split_at(2 * pairs.count());
            self.parameters(Owner::Node, row, colors)?;
            let place: Vec<f64> = rest.iter().map_while(|word| number::finite(word)).collect();
            if let [x, y, ..] = place[..] {
                self.draft.position(row, x, y);
            }
            self.parameters(Owner::Node, row, &rest[place.len()..])
        })
    }

    /// Shapes, times, and pairs of name and value.
    fn parameters(&mut self, owner: Owner, row: usize, words: &[&str]) -> Result<()> {
        let mut words = words.iter().copied();
        while let Some(word) = words.next() {
            if let Some(times) = word.strip_prefix('[') {
                let times = times.trim_end_matches(']').trim();
                if times.is_empty() {
                    self.draft.spell(owner, row, TimeSpan::NEVER);
                }
                for span in times.split(',').filter(|_| !times.is_empty()) {
                    let (start, end) = span.split_once('-').unwrap_or((span, span));
                    let end = if end.trim() == "*" { Some(f64::INFINITY) } else { number::finite(end) };
                    let times = number::finite(start).zip(end);
                    let (start, end) =
                        times.ok_or_else(|| Error::input(format!("{} is not a span of time", quoted(span))))?;
                    self.draft.spell(owner, row, TimeSpan { start, end });
                }
            } else if [
                "ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman", "circle", "square",
                "star",
            ]
            .contains(&word)
            {
                self.draft.sheet(owner).set("viz_shape", row, word);
            } else if let Some(value) = words.next() {
                match (owner, word) {
                    (Owner::Node, "ic") | (Owner::Edge, "c") if self.draft.color(owner, row, &spelled_color(value)) => {
                    }
                    (Owner::Node, "x_fact" | "s_size") => self.draft.nodes.set("viz_size", row, value),
                    (Owner::Edge, "w") => self.draft.edges.set("viz_thickness", row, value),
                    (Owner::Edge, "l") => self.draft.edges.set("label", row, value),
                    _ => self.draft.sheet(owner).set(word, row, value),
                }
            }
        }
        Ok(())
    }

    fn edge(&mut self, ends: [usize; 2], directed: bool, relation: &str, weight: &str) -> Result<usize> {
        let row = self.draft.edge(ends[0], ends[1])?;
        if *self.draft.directed.get_or_insert(directed) != directed {
            self.draft.builder.edge_direction(row, directed);
        }
        let named = self.relations.iter().find(|(number, _)| number == relation).map_or(relation, |named| &named.1);
        self.draft.edges.set_declared("relation", row, named, DeclaredType::Text);
        self.draft.edges.set("weight", row, weight);
        Ok(row)
    }

    fn links(&mut self, section: &Section) -> Result<()> {
        let head = words(section.rest.strip_prefix(':').unwrap_or_default().trim_start());
        let relation = head.first().copied().unwrap_or_default();
        self.relations.extend(head.get(1).map(|name| (relation.to_owned(), (*name).to_owned())));
        let directed = section.keyword.starts_with("arc");
        match section.keyword.as_str() {
            "arcs" | "edges" => section.each_line(|words| {
                let (relation, words) = words[0].strip_suffix(':').map_or((relation, words), |own| (own, &words[1..]));
                let [source, target, rest @ ..] = words else { return Err(Error::input("an edge needs two vertices")) };
                let weight = rest.first().filter(|word| number::finite(&word.replace(',', ".")).is_some());
                let ends = [self.vertex(source)?, self.vertex(target)?];
                let row = self.edge(ends, directed, relation, weight.unwrap_or(&""))?;
                self.parameters(Owner::Edge, row, &rest[usize::from(weight.is_some())..])
            }),
            "arcslist" | "edgeslist" => section.each_line(|words| {
                words[1..].iter().try_for_each(|target| {
                    let ends = [self.vertex(words[0])?, self.vertex(target)?];
                    self.edge(ends, directed, relation, if target.starts_with('-') { "-1" } else { "" }).map(drop)
                })
            }),
            "matrix" => self.matrix(section, relation),
            "network" | "vector" | "partition" | "permutation" | "cluster" | "hierarchy" => Ok(()),
            other
                if section.body.trim().is_empty()
                    && ["edges", "arcs", "matrix"].iter().any(|word| word.starts_with(other)) =>
            {
                Err(cut_short("the name of a section"))
            }
            other => {
                self.draft.report.warn_case("unknown sections were skipped", || quoted(other));
                Ok(())
            }
        }
    }

    fn matrix(&mut self, section: &Section, relation: &str) -> Result<()> {
        let cells = section.lines().map(|(_, line)| line.split_whitespace().count()).sum::<usize>();
        let first_column = self.first_mode.filter(|_| cells != self.count * self.count).unwrap_or(0);
        let (rows, columns) = (if first_column > 0 { first_column } else { self.count }, self.count - first_column);
        if cells != rows * columns {
            return Err(Error::input(format!(
                "the matrix has {cells} cells, not {rows} by {columns}; is the file cut short?"
            )));
        }
        let mut at = 0;
        section.each_line(|words| {
            for word in words.iter().take(cells - at) {
                let weight =
                    number::finite(word).ok_or_else(|| Error::input(format!("{} is not a number", quoted(word))))?;
                if weight != 0.0 {
                    self.edge([at / columns, first_column + at % columns], first_column == 0, relation, word)?;
                }
                at += 1;
            }
            Ok(())
        })
    }

    /// A partition or a vector: one value for each vertex.
    fn listing(&mut self, head: &Section, values: &Section) -> Result<()> {
        let declared = match head.keyword.as_str() {
            "partition" => DeclaredType::Text,
            "vector" => DeclaredType::Number,
            _ => return Ok(()),
        };
        let title = head.rest.trim_matches('"').trim_end_matches(".clu").trim_end_matches(".vec");
        let name = unused_name(if title.is_empty() { &head.keyword } else { title }, |name| {
            self.draft.nodes.get(name).is_some()
        });
        let texts: Vec<&str> = values.lines().flat_map(|(_, line)| line.split_whitespace()).collect();
        if values.rest.parse().is_ok_and(|stated: usize| texts.len() < stated) {
            return Err(cut_short(&format!("the {} {}", head.keyword, quoted(&name))));
        }
        if texts.len() != self.count {
            self.draft.report.warn_case("vectors and partitions of another size were left out", || quoted(&name));
            return Ok(());
        }
        // Pajek's mark for a missing value is 9999998 or above, in nines.
        for (row, text) in
            texts.into_iter().enumerate().filter(|(_, text)| !["9999998", "999999998", "999999999"].contains(text))
        {
            self.draft.nodes.set_declared(&name, row, text, declared);
        }
        Ok(())
    }
}
