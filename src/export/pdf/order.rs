//! Puts a PDF in an order that depends on its content alone.
//!
//! svg2pdf lists resources, and numbers the parts of fonts, in the order of hash maps, which differs from run to run.
//! This reads only the layout that pdf-writer gives a file: one entry to a line, indented by its depth.

use std::io::Write;

use hashbrown::HashMap;

struct Object<'a> {
    lines: Vec<&'a str>,
    /// What follows them, which may be a stream.
    rest: &'a [u8],
}

/// The file with its resources sorted, and its objects numbered as they are reached from the catalogue.
pub(super) fn fixed(file: &[u8]) -> Option<Vec<u8>> {
    let (_, table) = std::str::from_utf8(file.get(memchr::memmem::rfind(file, b"\nstartxref\n")?..)?)
        .ok()?
        .trim()
        .split_once('\n')?;
    let table_start: usize = table.lines().next()?.parse().ok()?;
    let (table, trailer) = std::str::from_utf8(file.get(table_start..)?).ok()?.split_once("trailer\n")?;
    let used = table.lines().skip(2).zip(0..).filter(|(entry, _)| entry.ends_with('n'));
    let mut starts: Vec<(usize, u32)> =
        used.map(|(entry, number)| Some((entry.get(..10)?.parse().ok()?, number))).collect::<Option<_>>()?;
    starts.sort_unstable();
    let ends = starts.iter().skip(1).map(|next| next.0).chain([table_start]);
    let spans: HashMap<u32, _> = starts.iter().zip(ends).map(|(&(start, number), end)| (number, start..end)).collect();

    let root: u32 = trailer.split_once("/Root ")?.1.split(' ').next()?.parse().ok()?;
    let (mut reached, mut numbers) = (vec![root], HashMap::<u32, usize>::from([(root, 1)]));
    let (mut output, mut offsets) = (file.get(..starts.first()?.0)?.to_vec(), Vec::new());
    while let Some(old) = reached.get(offsets.len()) {
        let Object { lines, rest } = Object::read(file.get(spans.get(old)?.clone())?)?;
        offsets.push(output.len());
        writeln!(output, "{} 0 obj", offsets.len()).ok()?;
        for line in lines {
            let renumbered = with_references(line, |old| {
                *numbers.entry(old).or_insert_with(|| {
                    reached.push(old);
                    reached.len()
                })
            });
            writeln!(output, "{renumbered}").ok()?;
        }
        output.extend(rest);
    }
    let (table_start, size) = (output.len(), offsets.len() + 1);
    write!(output, "xref\n0 {size}\n0000000000 65535 f\r\n").ok()?;
    offsets.iter().try_for_each(|offset| write!(output, "{offset:010} 00000 n\r\n")).ok()?;
    write!(output, "trailer\n<<\n  /Size {size}\n  /Root 1 0 R\n>>\nstartxref\n{table_start}\n%%EOF").ok()?;
    Some(output)
}

impl<'a> Object<'a> {
    fn read(bytes: &'a [u8]) -> Option<Self> {
        let (mut lines, mut rest) = (Vec::new(), &bytes[memchr::memchr(b'\n', bytes)? + 1..]);
        while !rest.starts_with(b"stream\n") && !rest.starts_with(b"endobj\n") {
            let (line, after) = rest.split_at(memchr::memchr(b'\n', rest)?);
            lines.push(std::str::from_utf8(line).ok()?);
            rest = &after[1..];
        }
        let is_resource = |line: &&str| line.starts_with("      /") && (line.ends_with(" R") || line.ends_with(" R]"));
        lines.chunk_by_mut(|one, next| is_resource(one) && is_resource(next)).for_each(<[_]>::sort_unstable);
        Some(Self { lines, rest })
    }
}

/// The line with each `N 0 R` given the number that `renumber` has for N.
fn with_references(line: &str, mut renumber: impl FnMut(u32) -> usize) -> String {
    let mut renumbered = String::with_capacity(line.len());
    for part in line.split_inclusive(" 0 R") {
        let reference = part.strip_suffix(" 0 R").and_then(|before| {
            let start = before.trim_end_matches(|letter: char| letter.is_ascii_digit());
            Some((start, before[start.len()..].parse().ok()?))
        });
        match reference {
            Some((start, old)) => renumbered.extend([start, &renumber(old).to_string(), " 0 R"]),
            None => renumbered.push_str(part),
        }
    }
    renumbered
}
