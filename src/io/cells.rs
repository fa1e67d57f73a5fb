//! Columns of text as they come out of a file, before they are typed.

use hashbrown::HashMap;

use crate::graph::TimeSpan;

/// The type that a file gives a column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum DeclaredType {
    #[default]
    Unknown,
    Number,
    Boolean,
    Time,
    /// Not numbers, however they look; still categories or dates if they look so.
    Text,
}

impl DeclaredType {
    /// From a type's name in GEXF, GraphML or our own JSON.
    pub(super) fn named(name: &str) -> Self {
        match name.trim().to_ascii_lowercase().as_str() {
            "int" | "integer" | "long" | "short" | "byte" | "float" | "double" | "number" | "bigdecimal" => {
                Self::Number
            }
            "boolean" | "bool" => Self::Boolean,
            "date" | "datetime" | "time" => Self::Time,
            "string" | "text" | "category" | "liststring" => Self::Text,
            _ => Self::Unknown,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    row: u32,
    length: u32,
    start: usize,
}

/// One column's texts, each with its row. A row may have none; of several, the last counts.
#[derive(Clone, Debug, Default)]
pub(super) struct Cells {
    pub(super) name: String,
    pub(super) declared: DeclaredType,
    /// The text of rows that have none.
    pub(super) default: Option<String>,
    /// When each entry holds; empty unless the value changes with time.
    pub(super) spells: Vec<TimeSpan>,
    entries: Vec<Entry>,
    text: String,
}

impl Cells {
    pub(super) fn push(&mut self, row: usize, text: &str) {
        self.entries.push(Entry { row: row as u32, length: text.len() as u32, start: self.text.len() });
        self.text.push_str(text);
    }

    pub(super) fn push_during(&mut self, row: usize, text: &str, spell: TimeSpan) {
        self.spells.resize(self.entries.len(), TimeSpan::ALWAYS);
        self.spells.push(spell);
        self.push(row, text);
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    fn text_of(&self, entry: &Entry) -> &str {
        &self.text[entry.start..entry.start + entry.length as usize]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.entries.iter().map(|entry| (entry.row as usize, self.text_of(entry)))
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.entries.iter().map(|entry| self.text_of(entry))
    }

    /// The text of one row, or an empty one. The rows must have been pushed in order.
    pub(super) fn get(&self, row: usize) -> &str {
        self.entry_of(row).map_or("", |entry| self.text_of(entry))
    }

    fn entry_of(&self, row: usize) -> Option<&Entry> {
        let search = || self.entries.binary_search_by_key(&row, |entry| entry.row as usize).ok();
        self.entries.get(row).filter(|entry| entry.row as usize == row).or_else(|| self.entries.get(search()?))
    }

    /// The texts of up to `count` entries, from all over the column.
    pub(super) fn sample(&self, count: usize) -> impl Iterator<Item = &str> + Clone {
        spread_out(self.len(), self.len() / count + 1).map(|at| self.text_of(&self.entries[at]))
    }

    /// Whether the first megabyte of text has one of these bytes, which is quicker to tell than which cell does.
    pub(super) fn may_hold(&self, [first, second, third]: [u8; 3]) -> bool {
        memchr::memchr3(first, second, third, &self.text.as_bytes()[..self.text.len().min(1 << 20)]).is_some()
    }

    /// Gives each new row the text of the old row in its place. The rows must have been pushed in order.
    pub(super) fn spread(&mut self, old_rows: &[u32]) {
        let entry = |(row, &old): (u32, &u32)| Some(Entry { row, ..*self.entry_of(old as usize)? });
        self.entries = (0..).zip(old_rows).filter_map(entry).collect();
    }

    /// Shortens each text to the length that `kept` gives, and drops those left empty.
    pub(super) fn shorten(&mut self, kept: impl Fn(&str) -> usize) {
        self.entries.retain_mut(|entry| {
            entry.length = kept(&self.text[entry.start..entry.start + entry.length as usize]) as u32;
            entry.length > 0
        });
    }

    pub(super) fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Every row's text in turn, without end. The rows must have been pushed in order.
    pub(super) fn by_row(&self) -> impl Iterator<Item = &str> {
        let mut entries = self.iter().peekable();
        (0..).map(move |row| std::iter::from_fn(|| entries.next_if(|entry| entry.0 == row)).last().map_or("", |e| e.1))
    }

    /// Renumbers the rows, dropping those that map to `None`.
    pub(super) fn renumber(&mut self, new_row: impl Fn(usize) -> Option<u32>) {
        self.entries.retain_mut(|entry| new_row(entry.row as usize).map(|row| entry.row = row).is_some());
    }

    /// Whether every one of `rows` rows has a text of its own.
    pub(super) fn is_unique(&self, rows: usize) -> bool {
        let mut seen = hashbrown::HashSet::new();
        self.len() == rows && self.texts().all(|text| seen.insert(text))
    }
}

/// One of every `stride` numbers below `count`. Its place varies, so that a pattern in the rows cannot hide from it.
pub(super) fn spread_out(count: usize, stride: usize) -> impl Iterator<Item = usize> + Clone {
    let place = move |start: usize| ((start as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize % stride;
    (0..count).step_by(stride).map(move |start| (start + place(start)).min(count - 1))
}

/// Named columns.
#[derive(Debug, Default)]
pub(super) struct CellTable {
    pub(super) columns: Vec<Cells>,
    by_name: HashMap<String, usize>,
}

impl CellTable {
    /// The column called `name`, which is added if new.
    pub(super) fn column(&mut self, name: &str) -> &mut Cells {
        let at = *self.by_name.entry_ref(name).or_insert(self.columns.len());
        if at == self.columns.len() {
            self.columns.push(Cells { name: name.to_owned(), ..Cells::default() });
        }
        &mut self.columns[at]
    }

    pub(super) fn get(&self, name: &str) -> Option<&Cells> {
        self.by_name.get(name).map(|&at| &self.columns[at])
    }

    pub(super) fn remove(&mut self, name: &str) {
        if let Some(removed) = self.by_name.remove(name) {
            self.columns.remove(removed);
            self.by_name.values_mut().filter(|at| **at > removed).for_each(|at| *at -= 1);
        }
    }

    /// Sets one cell, unless `text` is empty.
    pub(super) fn set(&mut self, name: &str, row: usize, text: &str) {
        if !text.is_empty() {
            self.column(name).push(row, text);
        }
    }

    /// Sets a cell that the reader computed.
    pub(super) fn set_number(&mut self, name: &str, row: usize, value: f64) {
        // Adding zero turns a flipped -0 into 0.
        self.set_declared(name, row, &crate::graph::number_text(value + 0.0), DeclaredType::Number);
    }

    /// Sets one cell of a format that types values one by one. A column with some text in it is text.
    pub(super) fn set_declared(&mut self, name: &str, row: usize, text: &str, declared: DeclaredType) {
        if !text.is_empty() {
            let column = self.column(name);
            column.declared =
                if column.len() == 0 || column.declared == declared { declared } else { DeclaredType::Unknown };
            column.push(row, text);
        }
    }

    /// Adds a column, or its cells to the column of the same name.
    pub(super) fn merge(&mut self, cells: Cells) {
        match self.column(&cells.name) {
            column if column.len() == 0 && column.default.is_none() => *column = cells,
            column => cells.iter().for_each(|(row, text)| column.push(row, text)),
        }
    }
}

/// A name without case, spaces or punctuation, for telling what a column is for.
pub(super) fn plain(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// `name`, or the first of `name_2`, `name_3` and so on that is not taken.
pub(super) fn unused_name(name: &str, taken: impl Fn(&str) -> bool) -> String {
    let mut names = std::iter::once(name.to_owned()).chain((2..).map(|number| format!("{name}_{number}")));
    names.find(|name| !taken(name)).unwrap_or_default()
}
