//! Generated tables of each kind, at many sizes, under headings that mean nothing.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;

/// A table, and what must come of it: unaided, or else by flags that a warning gives.
struct Sample {
    text: String,
    nodes: usize,
    edges: usize,
    flags: String,
}

struct Maker {
    random: Rng,
    rows: usize,
    used: BTreeSet<String>,
}

impl Maker {
    fn word(&mut self) -> String {
        const SOUNDS: [&str; 20] = [
            "ka", "lo", "mi", "zu", "ré", "ta", "vin", "os", "pe", "dra", "ul", "ny", "gor", "ska", "be", "fi", "wa",
            "año", "hu", "qi",
        ];
        loop {
            let word: String = (0..self.random.usize(2..5)).map(|_| SOUNDS[self.random.usize(..20)]).collect();
            let word = word[..1].to_uppercase() + &word[1..];
            if self.used.insert(word.clone()) {
                return word;
            }
        }
    }

    fn words(&mut self, count: usize) -> Vec<String> {
        (0..count).map(|_| self.word()).collect()
    }

    /// Single words, full names, codes or addresses.
    fn names(&mut self, count: usize) -> Vec<String> {
        let style = self.random.u8(..4);
        let name = |number| match style {
            0 => self.word(),
            1 => self.words(2).join(" "),
            2 => format!("P{number:04}"),
            _ => format!("{}@example.org", self.word().to_lowercase()),
        };
        (0..count).map(name).collect()
    }

    /// Distinct pairs without loops, among about a third as many nodes.
    fn pairs(&mut self) -> (usize, Vec<[usize; 2]>) {
        let nodes = (self.rows / 3).max(if self.rows > 12 { 8 } else { 5 });
        let mut pairs = Vec::new();
        while pairs.len() < self.rows {
            let pair = [self.random.usize(..nodes), self.random.usize(..nodes)];
            pairs.extend((pair[0] != pair[1] && (self.rows > 500 || !pairs.contains(&pair))).then_some(pair));
        }
        (nodes, pairs)
    }

    fn others(&mut self, count: usize, among: usize, but: usize) -> Vec<usize> {
        let mut chosen = Vec::new();
        while chosen.len() < count {
            chosen.extend(Some(self.random.usize(..among)).filter(|other| *other != but && !chosen.contains(other)));
        }
        chosen
    }

    fn table(&mut self, header: &[String], rows: impl IntoIterator<Item = Vec<String>>) -> String {
        let mark = [",", "\t", ";"][self.random.usize(..3)];
        let cell = |text: &String| if text.contains(mark) { format!("\"{text}\"") } else { text.clone() };
        let line = |row: Vec<String>| row.iter().map(cell).collect::<Vec<_>>().join(mark) + "\n";
        std::iter::once(header.to_vec()).chain(rows).map(line).collect()
    }

    fn attribute(&mut self, kind: u8, choices: &[String]) -> String {
        match kind {
            0 => self.random.u32(18..80).to_string(),
            1 => format!("{:.2}", self.random.f64() * 100.0),
            2 => format!("20{}-0{}-1{}", self.random.u8(10..25), self.random.u8(1..10), self.random.u8(..10)),
            3 => self.random.u32(1950..2020).to_string(),
            4 => (self.random.u32(20..90) * 1000).to_string(),
            _ => choices[self.random.usize(..choices.len())].clone(),
        }
    }

    /// Adds up to `most` columns of unrelated values.
    fn decorate(&mut self, header: &mut Vec<String>, rows: &mut [Vec<String>], least: usize, most: usize) {
        for _ in 0..self.random.usize(least..=most) {
            let (kind, count) = (self.random.u8(..7), self.random.usize(2..9));
            let choices = self.words(count);
            header.push(self.word());
            rows.iter_mut().for_each(|row| row.push(self.attribute(kind, &choices)));
        }
    }
}

fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> usize {
    items.into_iter().collect::<BTreeSet<_>>().len()
}

/// Every size is tried with several seeds. `allowed` of a hundred may go wrong, where chance can hide the evidence.
#[track_caller]
fn check(allowed: usize, make: impl Fn(&mut Maker) -> Sample) {
    let sizes = [(5, 30), (8, 20), (15, 20), (40, 15), (150, 10), (600, 4), (5000, 1)];
    let mut faults = Vec::new();
    for (seed, rows) in sizes.into_iter().flat_map(|(rows, times)| std::iter::repeat_n(rows, times)).enumerate() {
        let sample = make(&mut Maker { random: Rng::with_seed(seed as u64), rows, used: BTreeSet::new() });
        let counts = |import: &Import| (import.graph.node_count(), import.graph.edge_count());
        let mut import = load("a.csv", &sample.text);
        let warnings = import.report.warnings().join("\n");
        let mut saved = ReadOptions::default();
        if !sample.flags.is_empty() && warnings.contains(&sample.flags) {
            (import, saved) = (attempt("a.csv", &sample.text, &sample.flags).unwrap(), options(&sample.flags));
        }
        if counts(&import) != (sample.nodes, sample.edges) {
            let top = sample.text.lines().take(7).collect::<Vec<_>>().join("\n");
            faults.push(format!(
                "{rows} rows, {:?} for {:?}\n{top}\n{warnings}",
                counts(&import),
                (sample.nodes, sample.edges)
            ));
        }
        if rows < 100 {
            saved.guessed = Some(import.report.guesses.clone());
            let again = read_bytes(Path::new("a.csv"), sample.text.as_bytes(), &saved, &Progress::default()).unwrap();
            assert_eq!([again.ids(), again.edges()], [import.ids(), import.edges()], "as saved");
            assert_eq!(again.report.guesses, import.report.guesses);
        }
    }
    assert!(
        faults.len() <= allowed,
        "{} faults\n\n{}",
        faults.len(),
        faults[faults.len().saturating_sub(3)..].join("\n\n")
    );
}

fn events(maker: &mut Maker, names: impl Fn(&mut Maker, usize) -> Vec<String>, id: &str) -> Sample {
    let (count, pairs) = maker.pairs();
    let names = names(maker, count);
    let mut header = [vec![id.to_owned()], maker.words(2)].concat();
    let row =
        |(row, [from, to]): (usize, &[usize; 2])| vec![(row + 1).to_string(), names[*from].clone(), names[*to].clone()];
    let mut rows: Vec<_> = pairs.iter().enumerate().map(row).collect();
    maker.decorate(&mut header, &mut rows, 0, 3);
    let flags = format!("--source {} --target {}", header[1], header[2]);
    Sample { text: maker.table(&header, rows), nodes: distinct(pairs.concat()), edges: pairs.len(), flags }
}

#[test]
fn events_with_ids_are_edges() {
    check(1, |maker| Sample { flags: String::new(), ..events(maker, Maker::names, "id") });
    check(1, |maker| {
        let heading = maker.word();
        Sample { flags: String::new(), ..events(maker, Maker::names, &heading) }
    });
}

#[test]
fn events_among_numbers_are_edges_or_are_pointed_out() {
    let numbers = |_: &mut Maker, count| (1..=count).map(|number: usize| number.to_string()).collect();
    let scattered = |maker: &mut Maker, count| (0..count).map(|_| maker.random.u32(1_000_000..).to_string()).collect();
    check(3, |maker| Sample { flags: String::new(), ..events(maker, numbers, "") });
    check(1, |maker| events(maker, scattered, "id"));
    check(0, |maker| {
        maker.rows = maker.rows.max(40);
        events(maker, numbers, "id")
    });
}

#[test]
fn two_bare_columns_have_a_header() {
    check(0, |maker| {
        let (header, names) = (maker.words(2), maker.names(maker.rows + 1));
        let rows: Vec<_> =
            (1..=maker.rows).map(|row| vec![names[row].clone(), names[maker.random.usize(..row)].clone()]).collect();
        Sample { text: maker.table(&header, rows), nodes: maker.rows + 1, edges: maker.rows, flags: String::new() }
    });
}

#[test]
fn surveys_link_to_every_column_of_names() {
    check(0, |maker| {
        let (names, choices, stem) = (maker.names(maker.rows), maker.random.usize(2..5), maker.word());
        let (is_series, has_gaps, mut edges) = (maker.random.bool(), maker.random.bool(), 0);
        let mut header = maker.words(1);
        header.extend((1..=choices).map(|number| if is_series { format!("{stem} {number}") } else { maker.word() }));
        let row = |own: usize| {
            let given = if has_gaps && own > 1 { maker.random.usize(1..=choices) } else { choices };
            edges += given;
            let chosen = maker.others(given, names.len(), own).into_iter().map(|other| names[other].clone());
            std::iter::once(names[own].clone()).chain(chosen).chain(vec![String::new(); choices - given]).collect()
        };
        let mut rows: Vec<_> = (0..names.len()).map(row).collect();
        maker.decorate(&mut header, &mut rows, 0, 2);
        Sample { text: maker.table(&header, rows), nodes: names.len(), edges, flags: String::new() }
    });
}

#[test]
fn lists_in_cells_are_split_or_pointed_out() {
    check(0, |maker| {
        let (names, header, mark) =
            (maker.names(maker.rows), maker.words(2), ["; ", "|", ", "][maker.random.usize(..3)]);
        let lists: Vec<_> = (0..names.len()).map(|own| maker.others(1 + own % 3, names.len(), own)).collect();
        let cell = |list: &[usize]| list.iter().map(|&other| &*names[other]).collect::<Vec<_>>().join(mark);
        let rows: Vec<_> = names.iter().zip(&lists).map(|(name, list)| vec![name.clone(), cell(list)]).collect();
        let flags = format!("--split-cells {}", header[1]);
        Sample { text: maker.table(&header, rows), nodes: names.len(), edges: lists.concat().len(), flags }
    });
}

#[test]
fn bibliographies_are_pointed_out() {
    check(0, |maker| {
        let (names, mut header, mark) = (maker.names(maker.rows), maker.words(2), ["; ", "|"][maker.random.usize(..2)]);
        let teams: Vec<_> = (0..maker.rows).map(|row| maker.others(1 + row % 4, names.len(), usize::MAX)).collect();
        let cell = |team: &[usize]| team.iter().map(|&member| &*names[member]).collect::<Vec<_>>().join(mark);
        let place = maker.random.usize(..2);
        let row = |team: &Vec<usize>| {
            let mut row = vec![maker.words(4).join(" ")];
            row.insert(place, cell(team));
            row
        };
        let mut rows: Vec<_> = teams.iter().map(row).collect();
        maker.decorate(&mut header, &mut rows, 0, 3);
        let pairs = teams.iter().flat_map(|team| team.iter().flat_map(move |a| team.iter().map(move |b| (a, b))));
        let (edges, flags) = (distinct(pairs.filter(|(a, b)| a < b)), format!("--link-within {}", header[place]));
        Sample { text: maker.table(&header, rows), nodes: distinct(teams.concat()), edges, flags }
    });
}

#[test]
fn attendance_is_a_matrix_or_is_pointed_out() {
    check(0, |maker| {
        let (names, columns) = (maker.names(maker.rows), maker.random.usize(6..8));
        let (header, marks) = (maker.words(columns + 1), [["0", "1"], ["", "x"], ["", "1"]][maker.random.usize(..3)]);
        let mut edges = 0;
        let row = |(row, name): (usize, &String)| {
            let ties: Vec<bool> =
                (0..columns).map(|column| column % 5 == row % 5 || maker.random.u8(..4) == 0).collect();
            edges += ties.iter().filter(|tie| **tie).count();
            std::iter::once(name.clone()).chain(ties.into_iter().map(|tie| marks[usize::from(tie)].into())).collect()
        };
        let rows: Vec<_> = names.iter().enumerate().map(row).collect();
        Sample { text: maker.table(&header, rows), nodes: names.len() + columns, edges, flags: "--shape matrix".into() }
    });
}

#[test]
fn levels_are_pointed_out() {
    check(0, |maker| {
        let (mut header, tops) = (maker.words(3), 2 + maker.rows / 50);
        let (upper, middle) = (maker.words(tops), maker.words(2 * tops));
        let count = middle.len().max(maker.rows);
        let row =
            |row: usize| vec![upper[row % middle.len() / 2].clone(), middle[row % middle.len()].clone(), maker.word()];
        let mut rows: Vec<_> = (0..count).map(row).collect();
        let (flags, edges) = (format!("--tree-from {}", header.join(",")), 3 * tops + rows.len());
        maker.decorate(&mut header, &mut rows, 0, 2);
        Sample { text: maker.table(&header, rows), nodes: edges + 1, edges, flags }
    });
}

fn node_table(maker: &mut Maker, more: impl Fn(&mut Maker, &mut Vec<String>, &mut [Vec<String>])) -> Sample {
    let (names, style) = (maker.names(maker.rows), maker.random.u8(..4));
    let mut header = match style {
        0 => maker.words(1),
        1 => maker.words(2),
        2 => vec!["id".into(), "name".into()],
        _ => vec!["id".into()],
    };
    let row = |(row, name): (usize, String)| match style {
        0 => vec![name],
        1 | 2 => vec![(row + 1).to_string(), name],
        _ => vec![(row + 1).to_string()],
    };
    let mut rows: Vec<_> = names.into_iter().enumerate().map(row).collect();
    more(maker, &mut header, &mut rows);
    maker.decorate(&mut header, &mut rows, 1, 5);
    Sample { text: maker.table(&header, rows), nodes: maker.rows, edges: 0, flags: String::new() }
}

#[test]
fn node_tables_stay_so() {
    check(0, |maker| node_table(maker, |_, _, _| {}));
}

/// Several columns of one set of values: answers on a scale, marks, yes and no, or where people were born and live.
fn alike(values: impl Fn(&mut Maker) -> Vec<String>, columns: usize) -> impl Fn(&mut Maker) -> Sample {
    move |maker| {
        node_table(maker, |maker, header, rows| {
            let values = values(maker);
            header.extend(maker.words(columns));
            rows.iter_mut().for_each(|row| row.extend((0..columns).map(|_| maker.attribute(9, &values))));
        })
    }
}

#[test]
fn node_tables_with_columns_alike_stay_so() {
    let numbers =
        |range: std::ops::Range<u32>| move |_: &mut Maker| range.clone().map(|number| number.to_string()).collect();
    check(0, alike(numbers(0..2), 4));
    check(1, alike(numbers(1..6), 4));
    check(1, alike(numbers(0..101), 3));
    check(3, alike(|maker| maker.words(4), 4));
}

/// If nobody lived where they were born, and the rows had only numbers for ids, this would be a table of calls.
#[test]
fn node_tables_with_two_places_stay_so() {
    check(1, |maker| {
        node_table(maker, |maker, header, rows| {
            let places = maker.words(6);
            header.extend(maker.words(2));
            for (row, cells) in rows.iter_mut().enumerate() {
                let [born, moved] = [(); 2].map(|()| maker.attribute(9, &places));
                cells.extend([born.clone(), if row % 6 == 1 { born } else { moved }]);
            }
        })
    });
}

#[test]
fn node_tables_with_tags_stay_so() {
    check(0, |maker| {
        node_table(maker, |maker, header, rows| {
            let tags = maker.words(6);
            header.push(maker.word());
            for (row, cells) in rows.iter_mut().enumerate() {
                cells
                    .push(maker.others(1 + row % 3, 6, 9).iter().map(|&tag| &*tags[tag]).collect::<Vec<_>>().join("|"));
            }
        })
    });
}
