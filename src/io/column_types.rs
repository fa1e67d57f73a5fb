//! Turns cells of text into typed columns.

use super::cells::{Cells, DeclaredType, plain};
use super::literals::{self, color, number, time};
use super::report::quoted;
use super::{DateOrder, DecimalMark, ReadOptions, Report};
use crate::graph::metrics::PARENT_COLUMNS;
use crate::graph::{Column, Series, TimeSpan, Values};

/// More distinct values than this make free text.
const MOST_CATEGORIES: usize = 1000;

/// How the files at hand spell numbers and dates, as far as the user or their other values say.
#[derive(Clone, Copy)]
pub(super) struct Conventions {
    decimal: Option<DecimalMark>,
    date_order: Option<DateOrder>,
    semicolons: bool,
}

impl Conventions {
    pub(super) fn infer<'a>(
        columns: impl Iterator<Item = &'a Cells> + Clone,
        options: &ReadOptions,
        semicolons: bool,
    ) -> Self {
        /// The one of two `choices` that some column allows alone, unless another allows only the other.
        fn evidence<'a, T: Copy>(
            columns: impl Iterator<Item = &'a Cells>,
            choices: [T; 2],
            parse: impl Fn(&str, T) -> Option<f64>,
        ) -> Option<T> {
            let mut alone = [false; 2];
            for cells in columns {
                let sample = || cells.texts().take(1000).filter(|text| !literals::is_missing(text));
                let [first, second] = choices.map(|choice| sample().all(|text| parse(text, choice).is_some()));
                alone = [alone[0] || (first && !second), alone[1] || (second && !first)];
            }
            (alone[0] != alone[1]).then_some(choices[usize::from(alone[1])])
        }
        let undeclared = columns.clone().filter(|cells| cells.declared == DeclaredType::Unknown);
        let decimal = || evidence(undeclared, [DecimalMark::Point, DecimalMark::Comma], number::parse);
        let date_order = || evidence(columns, [DateOrder::Dmy, DateOrder::Mdy], time::parse);
        Self {
            decimal: options.decimal.or_else(decimal),
            date_order: options.date_order.or_else(date_order),
            semicolons,
        }
    }
}

/// The column of `rows` rows and, if its values change with time, their series.
pub(super) fn typed(
    cells: &Cells,
    rows: usize,
    conventions: Conventions,
    report: &mut Report,
) -> (Column, Option<Series>) {
    let texts = cells.texts().chain(cells.default.as_deref());
    let entries =
        ColumnTyper { name: &cells.name, declared: cells.declared, texts, conventions, report }.column(cells, rows);
    if cells.spells.is_empty() && entries.rows() == rows && cells.iter().map(|entry| entry.0).eq(0..rows) {
        return (entries, None);
    }
    let spell = |entry: usize| cells.spells.get(entry).copied().unwrap_or(TimeSpan::ALWAYS);
    let mut order: Vec<_> = cells.iter().enumerate().map(|(entry, (row, _))| (row, entry)).collect();
    let default = cells.default.is_some().then_some(cells.len());
    if !cells.spells.is_empty() {
        order.splice(0..0, default.into_iter().flat_map(|entry| (0..rows).map(move |row| (row, entry))));
        order.sort_by(|a, b| a.0.cmp(&b.0).then(spell(a.1).start.total_cmp(&spell(b.1).start)));
    }
    let mut latest = vec![default; rows];
    order.iter().for_each(|&(row, entry)| latest[row] = Some(entry));
    let series = (!cells.spells.is_empty()).then(|| Series {
        entries: order.iter().map(|&(row, entry)| (row as u32, spell(entry))).collect(),
        values: entries.select(&order.iter().map(|&(_, entry)| Some(entry)).collect::<Vec<_>>()),
    });
    (entries.select(&latest), series)
}

/// Whether the name leaves no doubt that numbers below it are dates. `start` or `time` may as well count anything.
fn names_a_date(name: &str) -> bool {
    const WORDS: [&str; 7] = ["date", "datum", "fecha", "dob", "birthday", "born", "deadline"];
    const EVENTS: [&str; 5] = ["created", "updated", "modified", "published", "joined"];
    let key = plain(name);
    key.starts_with("date")
        || (key.ends_with("date") && !key.ends_with("idate"))
        || name.split(|letter: char| !letter.is_alphanumeric()).any(|word| WORDS.contains(&&*word.to_lowercase()))
        || EVENTS.iter().filter_map(|event| key.strip_prefix(event)).any(|rest| ["", "at", "on"].contains(&rest))
}

struct ColumnTyper<'a, Texts> {
    name: &'a str,
    declared: DeclaredType,
    texts: Texts,
    conventions: Conventions,
    report: &'a mut Report,
}

impl<'a, Texts: Iterator<Item = &'a str> + Clone> ColumnTyper<'a, Texts> {
    /// One row for each text.
    fn column(mut self, cells: &Cells, rows: usize) -> Column {
        let key = plain(self.name);
        let names_nodes = ["label", "name"].iter().chain(PARENT_COLUMNS.into_iter().flatten()).any(|name| *name == key);
        if names_nodes && matches!(self.declared, DeclaredType::Text | DeclaredType::Unknown) {
            return self.free_text(|text| Some(text.to_owned()));
        }
        if matches!(self.declared, DeclaredType::Text | DeclaredType::Unknown) && self.texts.clone().all(str::is_empty)
        {
            return self.free_text(|_| None);
        }
        if key.contains("colo") && self.present().next().is_some() && self.all(color::channels).is_some() {
            return self.free_text(color::parse);
        }
        let values = match self.declared {
            DeclaredType::Boolean => self.all(literals::flag).map(Values::Boolean),
            DeclaredType::Time => self.times().or_else(|| self.numbers()),
            DeclaredType::Text => self.times(),
            DeclaredType::Number => self.numbers(),
            DeclaredType::Unknown => (names_a_date(self.name).then(|| self.numbered_dates()).flatten())
                .or_else(|| self.numbers())
                .or_else(|| self.all(literals::boolean).map(Values::Boolean))
                .or_else(|| self.times()),
        };
        if let Some(values) = values {
            return Column::new(self.name, values);
        }
        self.explain_text();
        let mut distinct = hashbrown::HashSet::new();
        let few = self.texts.clone().filter(|text| !text.is_empty()).all(|text| {
            distinct.insert(text);
            distinct.len() <= MOST_CATEGORIES
        });
        let filled = if cells.default.is_some() { rows.max(cells.len()) } else { cells.len() };
        // A small table has no room for repeats to show.
        let short_words = distinct.len() <= 8 && !key.contains("name") && distinct.iter().all(|text| text.len() <= 24);
        if few && (distinct.len() * 2 <= filled || short_words) {
            Column::categories(self.name, self.texts.map(|text| Some(text).filter(|text| !text.is_empty())))
        } else {
            self.free_text(|text| Some(text.to_owned()))
        }
    }

    fn free_text(&self, spell: impl Fn(&str) -> Option<String>) -> Column {
        let texts = self.texts.clone().map(|text| if text.is_empty() { None } else { spell(text) });
        Column::new(self.name, Values::Text(texts.collect()))
    }

    fn present(&self) -> impl Iterator<Item = &'a str> + use<'a, Texts> {
        self.texts.clone().map(str::trim).filter(|text| !literals::is_missing(text))
    }

    /// Every text parsed, if each one can be or stands for no value.
    fn all<T>(&self, parse: impl Fn(&str) -> Option<T>) -> Option<Vec<Option<T>>> {
        let one = |text: &str| parse(text).map(Some).or_else(|| literals::is_missing(text).then_some(None));
        self.texts.clone().map(str::trim).map(one).collect()
    }

    fn all_numbers(&self, parse: impl Fn(&str) -> Option<f64>) -> Option<Vec<f64>> {
        let one = |text: &str| parse(text).or_else(|| literals::is_missing(text).then_some(f64::NAN));
        self.texts.clone().map(str::trim).map(one).collect()
    }

    /// The first text that two readings disagree on.
    fn first_disagreement(&self, first: &[f64], second: &[f64]) -> Option<String> {
        let at = first.iter().zip(second).position(|(a, b)| a != b && !a.is_nan())?;
        self.texts.clone().nth(at).map(quoted)
    }

    fn numbers(&mut self) -> Option<Values> {
        let declared = self.declared != DeclaredType::Unknown;
        let infinite = std::cell::Cell::new(false);
        let read = |mark| {
            self.all_numbers(|text| match number::parse(text, mark) {
                Some(_) if number::is_code(text) && !(declared && text.len() <= 15) => None,
                None if text.parse().is_ok_and(f64::is_infinite) => Some(f64::NAN).inspect(|_| infinite.set(true)),
                value => value,
            })
        };
        let point = read(DecimalMark::Point);
        let may_be_comma = self.conventions.decimal == Some(DecimalMark::Comma) || self.conventions.semicolons;
        let settled = point.is_some() && (declared || !(may_be_comma || self.texts.clone().any(|t| t.contains(','))));
        let comma = if settled { None } else { read(DecimalMark::Comma) };
        let name = quoted(self.name);
        let values = match (point, comma) {
            (Some(point), Some(comma)) => match (self.first_disagreement(&point, &comma), self.conventions.decimal) {
                (None, _) | (_, Some(DecimalMark::Point)) => point,
                (Some(_), Some(DecimalMark::Comma)) => self.with_comma(comma),
                (Some(text), None) => {
                    let use_comma = self.conventions.semicolons && text.contains(',');
                    let (taken, other, mark) =
                        if use_comma { (&comma, &point, "point") } else { (&point, &comma, "comma") };
                    let (taken, other) = taken.iter().zip(other).find(|(a, b)| a != b && !a.is_nan())?;
                    self.report.warn(format!(
                        "{text} in {name} is ambiguous and was read as {taken}; for {other}, use --decimal {mark}"
                    ));
                    if use_comma { comma } else { point }
                }
            },
            // A lone column such as "1,2" in a file of decimal points is a list.
            (None, Some(comma)) if self.conventions.decimal != Some(DecimalMark::Point) => self.with_comma(comma),
            (point, _) => point?,
        };
        if infinite.get() {
            self.report.warn(format!("infinite values of {name} are treated as missing"));
        }
        Some(Values::Number(values))
    }

    fn with_comma(&mut self, values: Vec<f64>) -> Vec<f64> {
        self.report.note("numbers have a decimal comma; --decimal changes that");
        values
    }

    fn times(&mut self) -> Option<Values> {
        self.present().next()?;
        let read = |order| self.all_numbers(|text| time::parse(text, order));
        let day_first = read(DateOrder::Dmy);
        let iso =
            day_first.is_some() && self.present().all(|text| text.as_bytes().get(4) == Some(&b'-') && text.len() > 9);
        let month_first = if iso { None } else { read(DateOrder::Mdy) };
        let (values, order) = match (day_first, month_first) {
            (Some(values), None) if iso => return Some(Values::Time(values)),
            (Some(day_first), Some(month_first)) => {
                match (self.first_disagreement(&day_first, &month_first), self.conventions.date_order) {
                    (None, _) => return Some(Values::Time(day_first)),
                    (Some(_), Some(DateOrder::Dmy)) => (day_first, "day"),
                    (Some(_), Some(DateOrder::Mdy)) => (month_first, "month"),
                    (Some(text), None) => {
                        let (name, doubt) = (quoted(self.name), "may have the day or the month first");
                        self.report
                            .warn(format!("{name} stays text, because {text} {doubt}; use --date-order dmy or mdy"));
                        self.declared = DeclaredType::Text;
                        return None;
                    }
                }
            }
            (Some(values), None) => (values, "day"),
            (None, values) => (values?, "month"),
        };
        self.report.note(format!("dates in {} have the {order} first", quoted(self.name)));
        Some(Values::Time(values))
    }

    /// Dates such as 20240131, or a spreadsheet's count of days such as 45322.
    fn numbered_dates(&mut self) -> Option<Values> {
        self.present().next()?;
        let parse = |text: &str| {
            let digits: u32 = text.parse().ok().filter(|digits| (15_000_000..22_000_000).contains(digits))?;
            time::midnight((digits / 10_000) as i16, (digits / 100 % 100) as i8, (digits % 100) as i8)
        };
        /// The day that spreadsheets count 1 January 1970 as.
        const EPOCH: f64 = 25_569.0;
        let serial = |text: &str| number::finite(text).filter(|days| (20_000.0..60_000.0).contains(days));
        let counted = || self.all_numbers(|text| serial(text).map(|days| ((days - EPOCH) * 86_400.0).round()));
        let dates = self.all_numbers(parse).or_else(counted)?;
        self.report.warn(format!("the numbers in {} were read as dates", quoted(self.name)));
        Some(Values::Time(dates))
    }

    /// Names the value that keeps a column from the type it nearly has.
    fn explain_text(&mut self) {
        let is_number = |text: &str| {
            [DecimalMark::Point, DecimalMark::Comma].iter().any(|&mark| number::parse(text, mark).is_some())
        };
        let is_date =
            |text: &str| [DateOrder::Dmy, DateOrder::Mdy].iter().any(|&order| time::parse(text, order).is_some());
        let sample = || self.present().take(1000);
        let mostly =
            |test: &dyn Fn(&str) -> bool| sample().filter(|text| test(text)).count() * 3 >= sample().count() * 2;
        let (kind, odd) = match self.declared {
            DeclaredType::Text => return,
            DeclaredType::Boolean => ("true or false", self.present().find(|text| literals::flag(text).is_none())),
            _ if self.declared == DeclaredType::Number || mostly(&is_number) => {
                let unlike = |text: &&str| number::parse(text, DecimalMark::Point).is_none();
                (
                    "a number like the others",
                    self.present().find(|text| !is_number(text)).or_else(|| self.present().find(unlike)),
                )
            }
            _ if mostly(&is_date) => ("a date", self.present().find(|text| !is_date(text))),
            _ => return,
        };
        if let Some(odd) = odd {
            self.report.warn(format!("{} is read as text, because {} is not {kind}", quoted(self.name), quoted(odd)));
        }
    }
}
