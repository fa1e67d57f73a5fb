//! Scores every way to read a table. All the numbers that decide between readings are in this file.
//!
//! A score is about 0.25 for a mere possibility, 0.5 for a table whose rows have ids and show nothing more, and 1
//! for headings that leave no doubt.

use hashbrown::{HashMap, HashSet};

use super::matrix::Signs;
use super::profile::{Kind, Pool, Profile, Tally, profiles};
use super::{Grid, headings, names, nodes};
use crate::io::literals::time;
use crate::io::report::quoted;
use crate::io::{Roles, TableShape};

/// A reading below this is offered in the preview, but is worth no warning.
pub(super) const LIKELY: f64 = 0.4;
/// A reading below this wins only for want of a better.
pub(super) const SURE: f64 = 0.6;
/// Two readings within this of each other are close.
pub(super) const MARGIN: f64 = 0.12;

/// Rows with ids and parents under their usual headings.
const WITH_PARENTS: f64 = 0.97;

/// One way to read a table.
pub(super) struct Reading {
    pub roles: Roles<usize>,
    pub score: f64,
    /// What speaks for it.
    pub reason: String,
}

impl Reading {
    /// One that is offered without being weighed.
    pub fn unscored(roles: Roles<usize>) -> Self {
        Self { roles, score: 0.0, reason: String::new() }
    }
}

/// How much a table, with its first row still in it, looks like a matrix.
pub(super) fn matrix(signs: Signs) -> f64 {
    match signs {
        Signs::None => 0.0,
        Signs::SameLabels | Signs::BareTies => 0.95,
        Signs::Marks | Signs::TiesByDate | Signs::BareCounts => 0.7,
        // Rows with attributes of yes and no look just the same.
        Signs::Ties => 0.45,
        Signs::Counts => 0.4,
    }
}

/// The readings of a table whose columns have their names, the best first. `listed` has ids from other tables.
pub(super) fn readings(grid: &Grid, signs: Signs, listed: &HashSet<String>) -> Vec<Reading> {
    let keys = grid.keys();
    let rows =
        Reading { roles: Roles::of_shape(TableShape::Nodes), score: 0.0, reason: "each row may be a node".into() };
    if let Some([source, target]) = headings::named_ends(&keys).filter(|&ends| !spans_time(grid, ends, &keys)) {
        return vec![Reading { roles: Roles::edges(source, vec![target]), score: 1.0, reason: String::new() }, rows];
    }
    if nodes::has_parents(&keys) && keys.iter().any(|key| key == "id") && grid.columns[0].len() == grid.rows() {
        return vec![Reading { score: WITH_PARENTS, ..rows }];
    }
    let (mut columns, sampled) = profiles(grid);
    // A frame that was saved, read and saved again has two.
    let is_index = |&(at, column): &(usize, &Profile)| {
        let is_nameless =
            grid.named && (grid.columns[at].name == headings::unnamed(at) || ["x", "1"].contains(&&*keys[at]));
        column.at == at
            && is_nameless
            && column.kind == Kind::Whole
            && column.is_unique()
            && (keys.len() > at + 2 || (at == 0 && column.counts_rows))
    };
    let start = columns.iter().enumerate().take_while(is_index).count();
    columns.drain(..start);
    let mut judge = Judge { grid, keys: &keys, columns: &columns, start, sampled, listed, found: Vec::new() };
    // Without a heading, nothing else would say that these numbers are ids.
    let id = columns.first().filter(|first| !grid.named && first.at == 0 && first.counts_rows).map(|first| first.at);
    judge.found.push(Reading { roles: Roles { id, ..rows.roles }, score: judge.nodes(), ..rows });
    judge.nodes_then_edges();
    judge.leading_ends();
    for (place, first) in columns.iter().enumerate() {
        columns[place + 1..].iter().take(3).for_each(|second| judge.pair(first, second));
        judge.lists(first);
    }
    // A survey tool puts columns of its own before the respondent's name.
    let later = columns.iter().skip(3).filter(|column| column.kind == Kind::Words && column.is_unique());
    columns.iter().take(3).chain(later.take(3)).for_each(|source| judge.references(source));
    judge.two_modes();
    judge.teams();
    judge.levels();
    columns.iter().take(3).for_each(|column| judge.paths(column));
    let mut found = judge.found;
    found.sort_by(|a, b| b.score.total_cmp(&a.score));
    if signs != Signs::None {
        // The first row is gone by now, so a matrix that was not sure then cannot come first.
        let reason = "the columns may be nodes that the rows are linked to".into();
        found.insert(1, Reading { roles: Roles::of_shape(TableShape::Matrix), score: matrix(signs), reason });
    }
    let mut seen = Vec::new();
    found.retain(|reading| {
        seen.push(reading.roles.clone());
        !seen[..seen.len() - 1].contains(&reading.roles)
    });
    found
}

/// A table of people with `from` and `to` years or dates.
fn spans_time(grid: &Grid, ends: [usize; 2], keys: &[String]) -> bool {
    let all = |test: fn(&str) -> bool| ends.iter().all(|&at| grid.columns[at].sample(1000).all(test));
    let has_names = || ends[0] > 0 && grid.columns[0].is_unique(grid.rows());
    let is_time = |text: &str| is_date(text) || text.parse().is_ok_and(|year: u32| (1000..2200).contains(&year));
    let never_falls = || {
        let [from, to] = ends.map(|at| grid.columns[at].by_row().take(grid.rows().min(1000)));
        from.zip(to).all(|(from, to)| from <= to || to.is_empty() || is_date(to))
    };
    keys[ends[0]] == "from"
        && grid.rows() > 0
        && all(is_time)
        && (all(is_date) || (never_falls() && (keys.iter().any(|key| headings::is_id(key)) || has_names())))
}

fn is_date(text: &str) -> bool {
    time::number_or_date(text).is_some_and(|time| time.1)
}

fn when(holds: bool, points: f64) -> f64 {
    if holds { points } else { 0.0 }
}

struct Judge<'a> {
    grid: &'a Grid,
    keys: &'a [String],
    /// The columns that could name nodes, without an index.
    columns: &'a [Profile<'a>],
    /// The first column that is not an index.
    start: usize,
    /// The share of the rows that the profiles come from.
    sampled: f64,
    listed: &'a HashSet<String>,
    found: Vec<Reading>,
}

impl<'a> Judge<'a> {
    fn add(&mut self, roles: Roles<usize>, score: f64, reason: String) {
        if score >= 0.25 {
            self.found.push(Reading { roles, score, reason });
        }
    }

    fn name(&self, column: &Profile) -> String {
        quoted(&self.grid.columns[column.at].name)
    }

    fn key(&self, column: &Profile) -> &'a str {
        &self.keys[column.at]
    }

    fn are_siblings(&self, first: &Profile, second: &Profile) -> bool {
        !headings::is_made_up(self.key(first)) && headings::are_siblings(self.key(first), self.key(second))
    }

    fn width(&self) -> usize {
        self.keys.len() - self.start
    }

    /// Whether a column tells the rows apart, and seems meant to.
    fn identifies(&self, column: &Profile) -> bool {
        let is_first = column.at == self.start;
        let can_lead = column.kind == Kind::Words || column.counts_rows || self.key(column).ends_with("id");
        column.is_unique() && !column.holds_lists() && (headings::is_id(self.key(column)) || (is_first && can_lead))
    }

    /// A column that identifies the rows, other than these.
    fn identifier(&self, besides: &[usize]) -> Option<&'a Profile<'a>> {
        self.columns.iter().find(|column| !besides.contains(&column.at) && self.identifies(column))
    }

    /// Whether the rows have names, as things do. Events have only numbers and codes.
    fn rows_have_names(&self, besides: &[usize]) -> bool {
        let is_code = |column: &Profile| column.pool.share(|text| text.contains(|c: char| c.is_ascii_digit())) > 0.9;
        // The subject of a message is its own too, but is no name.
        let is_prose = |column: &Profile| column.pool.share(|text| text.split(' ').count() > 4) > 0.5;
        let mut words = self.columns.iter().filter(|column| column.kind == Kind::Words && !column.holds_lists());
        let is_name = |column: &&Profile| column.is_unique() && !besides.contains(&column.at);
        words.clone().filter(is_name).any(|column| ["name", "sharedname"].contains(&self.key(column)))
            || words
                .find(|column| !is_code(column) && !is_prose(column))
                .filter(is_name)
                .is_some_and(|column| column.at < besides[0])
    }

    /// Each row is a node.
    fn nodes(&self) -> f64 {
        let words = || self.columns.iter().filter(|column| column.kind == Kind::Words);
        let has_ids = self.identifier(&[]).is_some() || self.keys.iter().any(|key| key == "id");
        if nodes::has_parents(self.keys) && has_ids {
            WITH_PARENTS
        } else if has_ids || (words().count() > 2 && words().any(Profile::is_unique)) {
            0.5
        } else if self.start > 0 && self.width() > 2 {
            0.49
        } else if self.start > 0 {
            0.39
        } else {
            0.25 + 0.015 * self.width().min(8) as f64
        }
    }

    /// Some rows have an id and the others two ends, as Neo4j exports them.
    fn nodes_then_edges(&mut self) {
        let (cells, rows) = (&self.grid.columns, self.grid.rows());
        let Some(id) = self.columns.first().filter(|id| cells[id.at].len() < rows && !id.pool.repeats()) else {
            return;
        };
        let is_end = |column: &&Profile| {
            cells[column.at].len() + cells[id.at].len() == rows
                && column.beside(id).next().is_none()
                && column.pool.share_in(&id.pool) >= 0.5 * self.sampled
        };
        if let [source, target, ..] = self.columns.iter().filter(is_end).collect::<Vec<_>>()[..] {
            let roles = Roles { id: Some(id.at), ..Roles::edges(source.at, vec![target.at]) };
            self.add(roles, 0.98, format!("the rows without {} link the others", self.name(id)));
        }
    }

    /// Without headings, the ends come first, or after a clock.
    fn leading_ends(&mut self) {
        let (at, keys) = (self.start, &self.keys[self.start..]);
        if keys.len() < 2 || (self.grid.named && !keys.iter().all(|key| headings::is_made_up(key))) {
            return;
        }
        let [first, second, third] = [0, 1, 2].map(|step| self.columns.iter().find(|column| column.at == at + step));
        let shared = |a: &Profile, b: &Profile| a.pool.share_in(&b.pool).max(b.pool.share_in(&a.pool));
        let is_sign = |text: &str| !text.contains(char::is_alphanumeric);
        if keys.len() > 2 && self.grid.columns[at + 1].sample(50).all(is_sign) {
            return self.add(Roles::edges(at, vec![at + 2]), 0.95, "the second column holds only signs".into());
        }
        if let (Some(second), Some(third)) = (second, third) {
            let is_clock = |first: &Profile| {
                let rises = first.kind == Kind::Whole && first.values.iter().map(|text| (text.len(), text)).is_sorted();
                rises && self.grid.rows() >= 20 && shared(second, third) > 0.5 && shared(first, second) < 0.1
            };
            let is_flag = || self.grid.columns[at].sample(50).all(|text| text.len() == 1);
            if first.map_or_else(|| !is_flag(), is_clock) {
                let reason = "the first column looks like a clock".into();
                return self.add(Roles::edges(second.at, vec![third.at]), 0.9, reason);
            }
        }
        let is_whole = |step: usize| self.grid.columns[at + step].sample(50).all(|text| text.parse::<i64>().is_ok());
        let score = match (first, second) {
            (Some(first), Some(second)) if first.kind == second.kind => match first.kind {
                // The second may be a verb between the ends.
                Kind::Words if shared(first, second) == 0.0 => {
                    0.63 - when(third.is_some_and(|third| shared(first, third) > 0.5), 0.15)
                }
                // A list of nodes with their groups, or else with their parents.
                Kind::Whole
                    if first.counts_rows
                        && keys.len() == 2
                        && second.pool.distinct.len() * 10 < second.values.len() =>
                {
                    SURE
                }
                _ => 0.95,
            },
            _ if is_whole(0) && is_whole(1) => 0.95,
            (None, None) => 0.0,
            (Some(first), _) if first.is_unique() && self.grid.rows() > 2 => 0.45,
            _ => 0.55,
        };
        // Under made-up headings, many columns are more likely measurements.
        let score = score - when(self.grid.named && keys.len() > 3, 0.5);
        self.add(Roles::edges(at, vec![at + 1]), score, "the first two columns may be the ends of edges".into());
    }

    /// Two columns draw their values from one set of nodes.
    fn pair(&mut self, first: &Profile, second: &Profile) {
        let (own, other, ends) = (self.key(first), self.key(second), [first.at, second.at]);
        if first.kind != second.kind || first.holds_lists() || second.holds_lists() || (own, other) == ("x", "y") {
            return;
        }
        // A column of ids that others refer to is judged by `references`.
        let leads = first.at == self.start && (second.at == first.at + 1 || !self.grid.named);
        let is_nameless = self.grid.named && self.grid.columns[first.at].name == headings::unnamed(0);
        let numbers_rows = first.counts_rows && self.width() > 2;
        if self.identifies(first) && (headings::is_id(own) || is_nameless || !leads || numbers_rows)
            || headings::is_id(other)
            || own == "id"
        {
            return;
        }
        let shared = first.pool.share_in(&second.pool).max(second.pool.share_in(&first.pool));
        let is_reversed = headings::sound_like_ends(other, own);
        let are_named = is_reversed || headings::sound_like_ends(own, other);
        let are_listed = [first, second].iter().all(|end| end.pool.share(|id| self.listed.contains(id)) > 0.8);
        if shared == 0.0 && !are_listed && !(are_named && first.kind == Kind::Words) {
            return;
        }
        let (loops, rows) = (first.equal_rows(second), first.beside(second).count() as f64);
        let alike = |third: &&Profile| match first.kind {
            Kind::Words => third.pool.share_in(&first.pool) >= 0.5,
            Kind::Whole => !third.counts_rows && third.common_range(first) > 0.5,
        };
        let others = self.columns.iter().filter(|third| third.kind == first.kind && !ends.contains(&third.at));
        let all_alike: Vec<&Profile> = [first, second].into_iter().chain(others.filter(alike)).collect();
        let others = (all_alike.len() - 2) as f64;
        // Of many columns of answers, two will differ in every row by chance.
        let loops = if first.kind == Kind::Words && others > when(!self.are_siblings(first, second), 1.0) && !are_named
        {
            named_twice(&all_alike)
        } else {
            loops
        };
        let evidence = match first.kind {
            Kind::Words => self.shared_words(first, second, shared, loops, are_named) - when(others > 0.0, 0.2),
            Kind::Whole => self.shared_numbers(first, second, shared, loops, others),
        };
        let is_scale = first.pool.distinct.len().max(second.pool.distinct.len()) <= 7 && rows > 12.0;
        let score = evidence
            + when(are_named, 0.35)
            + when(
                self.are_siblings(first, second)
                    && others == 0.0
                    && self.identifier(&ends).is_none()
                    && (leads || first.kind == Kind::Words),
                0.2,
            )
            + when(are_listed, 0.35)
            - when(self.rows_have_names(&ends), 0.42)
            - when(
                is_scale
                    && (loops.is_common()
                        || first.kind == Kind::Whole && !leads && (others > 0.0 || loops.avoidance(4.5) < 1.0)),
                0.2,
            )
            - when(first.equal_rows(second).seen * 2.0 > rows, 0.5)
            - when(rows * 2.0 < first.values.len() as f64, 0.2)
            - 0.01 * (second.at - self.start).min(10) as f64;
        let [source, target] = if is_reversed { [second, first] } else { [first, second] };
        let reason = format!("{} and {} hold the same kind of value", self.name(first), self.name(second));
        self.add(Roles::edges(source.at, vec![target.at]), score.min(0.94), reason);
    }

    fn shared_words(&self, first: &Profile, second: &Profile, shared: f64, loops: Tally, are_named: bool) -> f64 {
        // Two samples of one set share about as much as each repeats itself.
        let due = 0.6 * first.pool.coverage().min(second.pool.coverage());
        // Rows with ids may be people, a few of whose first names are others' last.
        let has_ids = !are_named && self.identifier(&[first.at, second.at]).is_some();
        let due = due.max(if has_ids { 0.4 } else { 0.15 } * self.sampled);
        // Edges seldom join a node to itself, but people often live where they were born.
        0.28 + 0.5 * (shared / due).min(1.0) + 0.15 * loops.avoidance(4.0) - when(loops.is_common(), 0.3)
    }

    /// Any two columns of small numbers share values, so that alone says little.
    fn shared_numbers(&self, first: &Profile, second: &Profile, shared: f64, loops: Tally, others: f64) -> f64 {
        let has_ids = self.identifier(&[first.at, second.at]).is_some();
        let are_alike = first.common_range(second) >= 0.5;
        let by_chance =
            first.pool.distinct.len().max(second.pool.distinct.len()) as f64 / first.steps.max(second.steps) as f64;
        // Amounts crowd at the low end of their range, and share values there.
        let are_spread = [first, second]
            .iter()
            .all(|column| column.range.0.saturating_mul(1000) >= column.range.1 && column.range.0 >= 100);
        let are_scattered = by_chance < 0.05 && shared >= 0.3 && !loops.is_common() && are_spread;
        let used: HashSet<&str> = [first, second].iter().flat_map(|column| &column.pool.distinct).copied().collect();
        let are_node_numbers = used.len() > 3 && used.len() as f64 >= 0.75 * first.range.1.max(second.range.1) as f64;
        // Ids fill their range, or in a sample reach both its ends. Amounts thin out, and marks end at 100.
        let span = first.range.1.max(second.range.1) as f64 - first.range.0.min(second.range.0) as f64 + 1.0;
        let fill_range = match self.sampled < 1.0 {
            true => first.common_range(second) > 0.97 && used.len() > 1000,
            false => used.len() > 4 && used.len() as f64 >= 0.8 * span && first.range.1.max(second.range.1) != 100,
        };
        let filling = match used.len() {
            0..=11 => 0.03,
            12..=1000 => 0.15,
            _ => 0.25,
        };
        let are_years = [first, second].iter().all(|column| column.range.0 >= 1500 && column.range.1 < 2200);
        // A part and its whole, or a start and an end, differ too, and always the same way.
        let rising = first.beside(second).filter(|(own, other)| (own.len(), own) < (other.len(), other)).count() as f64;
        let differing = first.beside(second).count() as f64 - loops.seen;
        let is_span = rising.max(differing - rising) >= 0.85 * differing && (has_ids || self.width() > 2);
        let numbers = self.columns.iter().filter(|column| column.kind == Kind::Whole && !column.counts_rows).count();
        let enough = 3.0 + 0.5 * numbers as f64 + 1.5 * others;
        let stand_alone =
            !has_ids && first.at == self.start && second.at == first.at + 1 && (self.width() <= 3 || others == 0.0);
        0.27 + when(are_alike, 0.05)
            + when(shared >= 0.5 && are_alike, 0.3) * loops.avoidance(enough)
            + when(are_scattered, 0.4)
            + when(has_ids && fill_range && loops.seen == 0.0 && others == 0.0, filling)
            + when(
                stand_alone && (are_alike || (shared >= 0.5 && self.width() == 2)),
                if self.width() <= 3 { 0.25 } else { 0.1 },
            )
            + when(stand_alone && self.width() > 3 && are_node_numbers && loops.seen == 0.0, 0.12)
            + when([first, second].iter().all(|column| self.key(column).ends_with("id")), 0.15)
            + when(first.counts_rows && are_alike && loops.seen == 0.0, 0.05)
            - when(first.counts_rows && !are_alike, 0.3)
            - when(loops.is_common(), 0.15)
            - when(are_years, 0.5)
            - when(
                is_span && (differing > 8.0 || has_ids) && !are_scattered,
                if self.width() > 3 || has_ids { 0.3 } else { 0.1 },
            )
    }

    /// Later columns name the rows, as the friends in a survey or the managers in a list of staff do.
    fn references(&mut self, source: &'a Profile<'a>) {
        let found =
            |target: &Profile| target.pool.share_in(&source.pool) / if source.is_unique() { self.sampled } else { 1.0 };
        let could_refer = |target: &&Profile| {
            let may_follow = source.kind == Kind::Words && source.is_unique();
            (target.at > source.at || (target.at < source.at && may_follow))
                && target.kind == source.kind
                && !target.holds_lists()
                && !source.holds_lists()
        };
        let refers = |target: &&Profile| {
            let is_itself = source.beside(target).filter(|(own, other)| own == other).count();
            found(target) >= 0.3 && is_itself * 5 <= target.pool.total.max(5)
        };
        let clear: Vec<&Profile> = self.columns.iter().filter(could_refer).filter(refers).collect();
        if source.is_unique() {
            clear.iter().for_each(|target| self.one_reference(source, target));
        }
        let are_siblings = |a: &Profile, b: &Profile| self.are_siblings(a, b);
        let spans_ids = |target: &Profile| source.kind == Kind::Words || target.common_range(source) >= 0.5;
        let is_target = |target: &&Profile| {
            clear.iter().any(|other| spans_ids(other) && (other.at == target.at || are_siblings(other, target)))
        };
        let mut targets: Vec<&Profile> = self.columns.iter().filter(could_refer).filter(is_target).collect();
        let has_sibling = |target: &Profile, all: &[&Profile]| all.iter().any(|other| are_siblings(other, target));
        let series: Vec<&Profile> = targets.iter().copied().filter(|target| has_sibling(target, &targets)).collect();
        let is_series = !series.is_empty() && !has_sibling(source, &series);
        if is_series && source.kind == Kind::Whole {
            targets = series;
        }
        if targets.len() < 2 {
            return;
        }
        let twice = named_twice(&[&[source], &targets[..]].concat());
        let score = match source.kind {
            Kind::Words if twice.seen * 5.0 > source.values.len() as f64 && twice.is_common() && !is_series => 0.3,
            Kind::Words if is_series => 0.95,
            Kind::Words if source.is_unique() => 0.945,
            // In a sample of many rows, hardly two numbers would be equal by chance.
            Kind::Whole
                if is_series
                    && twice.seen == 0.0
                    && source.pool.distinct.len() > 1000
                    && targets.iter().all(|target| target.common_range(source) > 0.9) =>
            {
                0.95
            }
            Kind::Whole if source.is_unique() && (is_series || !source.counts_rows) => {
                0.3 + 0.65 * twice.avoidance(3.0)
            }
            _ => 0.3 + 0.12 * twice.avoidance(3.0),
        };
        let reason = format!("{} columns hold values of {}", targets.len(), self.name(source));
        self.add(Roles::edges(source.at, targets.iter().map(|target| target.at).collect()), score, reason);
    }

    /// One such column might name mentors or predecessors, so the rows stay nodes until the user says.
    fn one_reference(&mut self, source: &Profile, target: &Profile) {
        let reason = format!("{} holds the ids of other rows", self.name(target));
        if self.forms_forest(source.at, target.at) {
            let id = (self.key(source) != "id").then_some(source.at);
            self.add(Roles { id, parent: Some(target.at), ..Roles::of_shape(TableShape::Nodes) }, 0.45, reason);
        } else if source.kind == Kind::Words && target.pool.share_in(&source.pool) >= 0.6 * self.sampled {
            self.add(Roles::edges(source.at, vec![target.at]), 0.44, reason);
        }
    }

    /// Whether the first rows' parents are rows too, and following them never leads in a circle.
    fn forms_forest(&self, id: usize, parent: usize) -> bool {
        const ROWS: usize = 5000;
        let ids = self.grid.columns[id].iter().take(ROWS).filter(|cell| cell.0 < ROWS);
        let rows: HashMap<&str, u32> = ids.map(|(row, text)| (text, row as u32)).collect();
        let mut parents = vec![None; self.grid.rows().min(ROWS)];
        for (row, text) in self.grid.columns[parent].iter().take_while(|cell| cell.0 < ROWS) {
            parents[row] = rows.get(text.strip_suffix(".0").unwrap_or(text)).copied();
            if parents[row].is_none() && self.grid.rows() <= ROWS && !crate::io::literals::is_missing(text) {
                return false;
            }
        }
        let linked = parents.clone();
        crate::graph::cut_cycles(&mut parents);
        parents == linked && linked.iter().any(Option::is_some)
    }

    /// A column has several names in a cell.
    fn lists(&mut self, column: &Profile) {
        let Some(lists) = &column.lists else { return };
        let reason = format!("{} has several names in a cell", self.name(column));
        let split =
            |source: &Profile| Roles { split_cells: vec![column.at], ..Roles::edges(source.at, vec![column.at]) };
        let others = || self.columns.iter().filter(|other| other.at != column.at && !other.holds_lists());
        let names_them = |source: &&Profile| {
            let found = lists.names.share_in(&source.pool);
            // Small numbers are among any row numbers.
            found >= 0.3 * self.sampled && (source.kind == Kind::Words || source.pool.share_in(&lists.names) >= 0.3)
                || (lists.are_plain && headings::sound_like_ends(self.key(source), self.key(column)))
        };
        // Tags of nodes look the same, so only a bibliography is taken unasked.
        let is_bibliography = headings::names_authors(self.key(column)) && self.keys[self.start] != "id";
        let is_bibliography = is_bibliography && (lists.are_plain || self.key(column) != "author");
        if let Some(source) = others().take(4).find(names_them).filter(|_| !is_bibliography) {
            return self.add(split(source), if lists.are_plain { 0.9 } else { 0.8 }, reason);
        }
        if !lists.are_plain && !is_bibliography {
            return;
        }
        let score = 0.42 + when(lists.names.repeats(), 0.02) + when(is_bibliography, 0.53) - 0.0001 * column.at as f64;
        self.add(Roles { link_within: vec![column.at], ..Roles::default() }, score, reason.clone());
        let words = || others().find(|other| other.kind == Kind::Words);
        if let Some(source) = others().find(|other| self.identifies(other)).or_else(words) {
            let score = if self.width() <= 3 && source.at < column.at { 0.41 } else { 0.35 };
            self.add(Roles { two_mode: true, ..split(source) }, score, reason);
        }
    }

    /// Two columns name different kinds of thing, as people and their clubs do.
    fn two_modes(&mut self) {
        let mut columns = self.columns.iter().skip_while(|column| column.counts_rows || self.key(column) == "id");
        let (Some(first), Some(second)) = (columns.next(), columns.next()) else { return };
        let ends = [first.at, second.at];
        let names_things = |column: &Profile| {
            let is_few = column.pool.distinct.len() <= 3 && column.values.len() > 12;
            !is_few && !column.holds_lists() && (column.kind == Kind::Words || self.key(column).ends_with("id"))
        };
        let (own, other) = (self.key(first), self.key(second));
        if !names_things(first) || !names_things(second) || self.rows_have_names(&ends) {
            return;
        }
        let (has_ids, twice) = (self.identifier(&ends).is_some(), first.repeated_pairs(second));
        let are_numbers = first.kind == Kind::Whole && second.kind == Kind::Whole;
        let score = if first.is_unique() {
            when(self.width() <= 3 && second.pool.repeats(), 0.3)
        } else if are_numbers {
            let differ = first.common_range(second) < 0.5 || first.equal_rows(second).is_common();
            let is_one_kind = headings::sound_like_ends(own, other) || headings::are_siblings(own, other);
            when(!is_one_kind, 0.45 + when(differ && !has_ids, 0.3))
        } else if self.width() <= 3 && !has_ids && first.at == self.start {
            let is_verb = columns.any(|third| third.kind == Kind::Words && third.pool.share_in(&first.pool) > 0.5);
            0.46 + when(!is_verb, 0.2) * twice.avoidance(4.0)
        } else if first.pool.distinct.len().max(second.pool.distinct.len()) <= 7 && first.at > self.start {
            // Two gradings of what the earlier columns measure.
            0.25
        } else if second.pool.repeats() && twice.seen * 10.0 <= first.values.len() as f64 {
            if has_ids { 0.3 + 0.15 * twice.avoidance(4.0) } else { 0.4 + 0.2 * twice.avoidance(4.0) }
        } else {
            0.25
        };
        let two_mode = are_numbers || first.pool.share_in(&second.pool) == 0.0;
        let reason = format!("{} and {} may name two kinds of thing", self.name(first), self.name(second));
        self.add(Roles { two_mode, ..Roles::edges(first.at, vec![second.at]) }, score, reason.clone());
        for (members, group) in [(first, second), (second, first)] {
            if two_mode && group.pool.repeats() && members.pool.repeats() {
                let roles = Roles { link_within: vec![members.at], group_by: Some(group.at), ..Roles::default() };
                self.add(roles, (score - 0.2).min(0.35), reason.clone());
            }
        }
    }

    /// Three or more columns such as `author1` hold the members of each row's team.
    fn teams(&mut self) {
        let words = || self.columns.iter().filter(|column| column.kind == Kind::Words && !column.holds_lists());
        let team = |first: &'a Profile<'a>| -> Vec<&Profile> {
            let is_sibling = |other: &&Profile| self.are_siblings(first, other);
            std::iter::once(first).chain(words().filter(is_sibling)).collect()
        };
        let Some(team) = words().map(team).find(|team| team.len() > 2) else { return };
        let is_shared = |column: &&Profile| column.pool.share_in(&team[0].pool) > 0.0;
        if team[1..].iter().filter(|column| is_shared(column)).count() * 2 >= team.len()
            && !named_twice(&team).is_common()
        {
            let roles = Roles { link_within: team.iter().map(|column| column.at).collect(), ..Roles::default() };
            let score = if self.identifier(&roles.link_within).is_some() { 0.45 } else { 0.85 };
            self.add(roles, score, format!("{} and the columns like it hold the same names", self.name(team[0])));
        }
    }

    /// Neighbouring columns divide the rows ever more finely.
    fn levels(&mut self) {
        let words = self.columns.iter().skip_while(|column| column.kind != Kind::Words || !column.pool.repeats());
        let (mut levels, mut groups, mut count) = (Vec::<&Profile>::new(), Vec::new(), 0);
        let mut is_nested = true;
        for column in words.take_while(|column| column.kind == Kind::Words && !column.holds_lists()) {
            groups.resize(column.values.len(), 0);
            let mut numbers = HashMap::new();
            let number = |key: (usize, &'a str)| {
                let next = numbers.len();
                *numbers.entry(key).or_insert(next)
            };
            let finer: Vec<usize> = groups.iter().copied().zip(column.values.iter().copied()).map(number).collect();
            let follows = |above: &&Profile| above.at + 1 == column.at && column.pool.share_in(&above.pool) < 0.3;
            // In a thin sample every row has a branch to itself early on, so the table's first rows decide.
            let at_top = |at: usize| self.grid.columns[at].texts().take(200).collect::<HashSet<_>>().len();
            let divides = numbers.len() > count
                || (self.sampled < 1.0
                    && at_top(column.at) > at_top(column.at.saturating_sub(1))
                    && count * 10 > groups.len() * 9);
            if !divides || !levels.last().is_none_or(follows) {
                break;
            }
            // A name such as "Sales" may come under several parents, but then the rows should be in order.
            let runs = finer.chunk_by(|a, b| a == b).count();
            let branches = numbers.keys().filter(|key| !key.1.is_empty()).count();
            is_nested &= levels.is_empty()
                || branches * 4 <= column.pool.distinct.len() * 5
                || (runs == numbers.len() && groups.chunk_by(|a, b| a == b).count() == count);
            (groups, count) = (finer, numbers.len());
            levels.push(column);
        }
        if levels.len() >= 2 && is_nested {
            let ends_in_rows = count == groups.len() && self.identifier(&[]).is_none_or(|id| id.at >= levels[0].at);
            let score = if !ends_in_rows {
                0.3
            } else if levels.len() > 2 {
                0.48
            } else {
                0.42
            };
            let reason = format!("each {} divides into several {}", self.name(levels[0]), self.name(levels[1]));
            self.add(
                Roles { tree_from: levels.iter().map(|level| level.at).collect(), ..Roles::default() },
                score,
                reason,
            );
        }
    }

    /// A column holds paths such as `a/b/c`, whose beginnings recur.
    fn paths(&mut self, column: &Profile) {
        if column.kind != Kind::Words || column.pool.repeats() {
            return;
        }
        let paths = column.values.iter().copied().take(100);
        let Some(separator) = names::path_separator(paths.clone()) else { return };
        let is_address = |path: &str| path.contains('@') || path.contains("://") || path.contains(". ");
        let deep = paths.clone().filter(|path| !is_address(path) && names::parts(path, separator).count() > 1);
        let tops = Pool::of(deep.filter_map(|path| names::parts(path, separator).next()));
        if tops.total * 2 >= paths.count() && tops.coverage() >= 0.5 {
            let reason = format!("{} holds paths", self.name(column));
            self.add(Roles { tree_from: vec![column.at], ..Roles::default() }, 0.47, reason);
        }
    }
}

/// How often a row has one value in two of these columns.
fn named_twice(columns: &[&Profile]) -> Tally {
    let pairs = columns
        .iter()
        .enumerate()
        .flat_map(|(at, first)| columns[at + 1..].iter().take(3).map(move |second| (first, second)));
    pairs
        .map(|(first, second)| first.equal_rows(second))
        .fold(Tally::default(), |all, one| Tally { seen: all.seen + one.seen, expected: all.expected + one.expected })
}
