//! The one text decoder: bytes in any encoding and with any line ending become UTF-8 with line feeds.

use std::io::{BufRead, Cursor, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, X_USER_DEFINED};

use super::{Report, limits};
use crate::{Error, Progress, Result};

const CHUNK: u64 = 1 << 20;
const FENCE: &str = "```";

/// The bytes of one input, unpacked if they were gzipped.
pub(super) struct Source<'a> {
    reader: Box<dyn Read + 'a>,
    stored_size: u64,
    delivered: u64,
    progress: &'a Progress,
    pub(super) gzipped: bool,
    /// The first bytes, not yet delivered.
    pub(super) head: Vec<u8>,
}

impl<'a> Source<'a> {
    pub(super) fn new(reader: impl Read + 'a, stored_size: u64, progress: &'a Progress) -> Result<Self> {
        limits::check_size(stored_size, stored_size)?;
        let reader = Box::new(Counted(reader, progress));
        let mut source = Self { reader, stored_size, delivered: 0, progress, gzipped: false, head: Vec::new() };
        source.head = source.chunk()?;
        if source.head.starts_with(&[0x1f, 0x8b]) {
            let packed = Cursor::new(std::mem::take(&mut source.head)).chain(source.reader);
            source = Self { reader: Box::new(flate2::read::MultiGzDecoder::new(packed)), gzipped: true, ..source };
            source.head = source.chunk()?;
        }
        Ok(source)
    }

    /// The next bytes; none at the end.
    fn chunk(&mut self) -> Result<Vec<u8>> {
        if !self.head.is_empty() {
            return Ok(std::mem::take(&mut self.head));
        }
        let mut chunk = Vec::new();
        self.reader.by_ref().take(CHUNK).read_to_end(&mut chunk).map_err(|error| match self.gzipped {
            true => Error::input(format!("the gzip data is damaged or cut short: {error}")),
            false => Error::input(format!("cannot read: {error}")),
        })?;
        self.delivered += chunk.len() as u64;
        // A pipe has no size to compare with.
        limits::check_size(self.delivered, if self.stored_size == 0 { self.delivered } else { self.stored_size })?;
        self.progress.advance(0).map(|()| chunk)
    }

    pub(super) fn into_bytes(mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        loop {
            match self.chunk()? {
                chunk if chunk.is_empty() => return Ok(bytes),
                chunk => bytes.extend(chunk),
            }
        }
    }
}

struct Counted<'a, R>(R, &'a Progress);

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        // `Source::chunk` acts on a cancellation, with the right kind of error.
        self.0.read(buffer).inspect(|&count| _ = self.1.advance(count as u64))
    }
}

/// Streams a source as text. The encoding is settled at the first byte that is not ASCII.
pub(super) struct Decoder<'a> {
    source: Source<'a>,
    decoder: Option<encoding_rs::Decoder>,
    declared: Option<&'static Encoding>,
    guessed: bool,
    /// Bytes in UTF-8 text that were read as windows-1252, and the line of the first.
    strays: (usize, usize),
    text: String,
    consumed: usize,
    /// A place in `text`, and the line it is on.
    counted: (usize, usize),
    after_return: bool,
    finished: bool,
    /// Why the stream stopped, since `BufRead` cannot carry our errors.
    pub(super) failure: Option<Error>,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(source: Source<'a>, encoding: Option<&str>) -> Result<Self> {
        let named = encoding.map(|name| {
            let known = ["utf-8", "utf-16le", "utf-16be", "windows-1250", "windows-1251", "windows-1252", "shift_jis"];
            encoding_named(name).ok_or_else(|| Error::unknown("encoding", name, known))
        });
        let head = &source.head;
        if head.starts_with(&[0xff, 0xfe, 0, 0]) || head.starts_with(&[0, 0, 0xfe, 0xff]) {
            return Err(Error::input("the text is in UTF-32; save it as UTF-8"));
        }
        let settled = Encoding::for_bom(head).map(|bom| bom.0).or(named.transpose()?).or_else(|| bare_utf16(head));
        let mut decoder = Self {
            decoder: settled.map(Encoding::new_decoder_with_bom_removal),
            declared: declared_encoding(head),
            source,
            guessed: false,
            strays: (0, 0),
            text: String::new(),
            consumed: 0,
            counted: (0, 1),
            after_return: false,
            finished: false,
            failure: None,
        };
        decoder.refill()?;
        decoder.consumed = decoder.text.len() - decoder.text.trim_start_matches('\u{feff}').len();
        if decoder.head().trim_end_matches('\0').contains('\0') {
            return Err(Error::input(
                "this is not a text file, a workbook, a Parquet table or a zip archive; if it is text, name its --encoding",
            ));
        }
        Ok(decoder)
    }

    /// The text ahead, up to about a megabyte.
    pub(super) fn head(&self) -> &str {
        self.text.get(self.consumed..).unwrap_or_default()
    }

    /// The line that the stream has reached.
    pub(super) fn line(&mut self) -> usize {
        let newly = memchr::memchr_iter(b'\n', &self.text.as_bytes()[self.counted.0..self.consumed]).count();
        self.counted = (self.consumed, self.counted.1 + newly);
        self.counted.1
    }

    /// All the text ahead.
    pub(super) fn read_all(&mut self) -> Result<String> {
        let mut all = String::with_capacity(self.source.stored_size as usize);
        while !self.head().is_empty() {
            all.push_str(self.head());
            self.refill()?;
        }
        // DOS ended a file with Ctrl-Z.
        all.truncate(all.trim_end_matches(['\u{1a}', '\0']).len());
        // Text copied from Markdown keeps its fence. The first line stays, empty, so that lines keep their numbers.
        if let Some(inside) = after_fence(&all) {
            all = inside.trim_end().trim_end_matches(FENCE).to_owned();
        }
        Ok(all)
    }

    /// Says what the encoding was, unless it was plain.
    pub(super) fn report(&self, report: &mut Report) {
        let Some(encoding) = self.decoder.as_ref().map(|decoder| decoder.encoding()) else { return };
        let (strays, line) = self.strays;
        report.warn_cases("bytes that are not UTF-8 were read as windows-1252", strays, || format!("line {line}"));
        if self.guessed {
            let name = encoding.name();
            report.warn(format!(
                "the text is not UTF-8 and was read as {name}; if letters look wrong, name its --encoding"
            ));
        } else if encoding == X_USER_DEFINED {
            report.note("the text is in ANSEL");
        } else if encoding != UTF_8 {
            report.note(format!("the text is in {}", encoding.name()));
        }
    }

    fn refill(&mut self) -> Result<()> {
        self.consumed = self.text.len();
        (self.counted, self.consumed) = ((0, self.line()), 0);
        self.text.clear();
        while self.text.is_empty() && !self.finished {
            let mut bytes = self.source.chunk()?;
            self.finished = bytes.is_empty();
            if self.decoder.is_none() && !bytes.is_ascii() {
                let more = self.source.chunk()?;
                bytes.extend(&more);
                self.decoder = Some(self.choose_encoding(&bytes, more.is_empty()).new_decoder_without_bom_handling());
            }
            let decoded = self.decode(&bytes);
            self.unify_line_endings();
            decoded?;
        }
        Ok(())
    }

    fn decode(&mut self, bytes: &[u8]) -> Result<()> {
        let mut ascii = UTF_8.new_decoder_without_bom_handling();
        let (decoder, mut at) = (self.decoder.as_mut().unwrap_or(&mut ascii), 0);
        self.text.reserve(3 * bytes.len() + 16);
        loop {
            let (result, read) =
                decoder.decode_to_string_without_replacement(&bytes[at..], &mut self.text, self.finished);
            at += read;
            let line = || self.counted.1 + self.text.matches('\n').count();
            match result {
                DecoderResult::InputEmpty => return Ok(()),
                // Text pasted from one file into another mixes the two.
                DecoderResult::Malformed(length, after) if decoder.encoding() == UTF_8 && !self.finished => {
                    let end = at.saturating_sub(after.into());
                    self.strays =
                        (self.strays.0 + usize::from(length), if self.strays.0 == 0 { line() } else { self.strays.1 });
                    self.text.push_str(
                        &WINDOWS_1252.decode_without_bom_handling(&bytes[end.saturating_sub(length.into())..end]).0,
                    );
                }
                _ => {
                    let name = decoder.encoding().name();
                    let cause = format!("the text is cut short or is not valid {name}; name its --encoding");
                    return Err(Error::input(cause).at_line(line()));
                }
            }
        }
    }

    fn unify_line_endings(&mut self) {
        if self.after_return && self.text.starts_with('\n') {
            self.text.remove(0);
        }
        self.after_return = self.text.ends_with('\r');
        if self.text.contains('\r') {
            self.text = self.text.replace("\r\n", "\n").replace('\r', "\n");
        }
    }

    /// Text in a code page is almost never valid UTF-8, so valid UTF-8 wins even over a declaration.
    fn choose_encoding(&mut self, bytes: &[u8], whole: bool) -> &'static Encoding {
        let count = |chunk: std::str::Utf8Chunk| {
            (chunk.valid().chars().filter(|letter| !letter.is_ascii()).count(), chunk.invalid().len().min(1))
        };
        let (letters, faults) =
            bytes.utf8_chunks().map(count).fold((0, 0), |sum, more| (sum.0 + more.0, sum.1 + more.1));
        let valid = letters >= 3 * faults;
        if let Some(encoding) = valid.then_some(UTF_8).or(self.declared) {
            return encoding;
        }
        self.guessed = true;
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, whole);
        let guess = detector.guess(None, Utf8Detection::Deny);
        // A few accented letters are too little for the detector, and then the commonest code page is the best bet.
        let foreign = || bytes.iter().filter(|byte| !byte.is_ascii());
        let western = foreign().all(|byte| b"\xe0\xe1\xe2\xe3\xe4\xe5\xe7\xe8\xe9\xea\xeb\xed\xee\xef\xf1\xf3\xf4\xf6\xf8\xfa\xfc\xdf\xc4\xc5\xc9\xd6\xd8\xdc\x80\x92\x93\x94\x96\x97\xa0".contains(byte));
        let scattered = !bytes.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii()));
        if western && scattered { WINDOWS_1252 } else { guess }
    }
}

impl BufRead for Decoder<'_> {
    fn fill_buf(&mut self) -> std::io::Result<&[u8]> {
        if self.consumed == self.text.len()
            && let Err(error) = self.refill()
        {
            self.failure = Some(error);
            return Err(std::io::ErrorKind::InvalidData.into());
        }
        Ok(&self.text.as_bytes()[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl Read for Decoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&count| self.consume(count))
    }
}

/// What follows the opening of a Markdown block of code, from the end of that line.
pub(super) fn after_fence(text: &str) -> Option<&str> {
    text.strip_prefix(FENCE).and_then(|rest| Some(&rest[rest.find('\n')?..]))
}

fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let spellings = [name.to_owned(), name.replace('-', ""), name.replace('_', "-"), format!("windows-{name}")];
    spellings.iter().find_map(|literals| Encoding::for_label_no_replacement(literals.as_bytes()))
}

/// UTF-16 without a byte-order mark shows as zeros in every other byte.
fn bare_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let pairs = &head[..head.len().min(2048)];
    let zeros = |side: usize| pairs.chunks_exact(2).filter(|pair| pair[side] == 0).count();
    let mostly = |side: usize| zeros(side) * 8 > pairs.len() && zeros(side) > 10 * zeros(1 - side);
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| mostly(side)).map(|found| found.1)
}

/// The code page in an XML declaration, in a DOT `charset` or in GEDCOM's header.
fn declared_encoding(head: &[u8]) -> Option<&'static Encoding> {
    if head.trim_ascii_start().starts_with(b"0 HEAD") {
        let name = &head[memchr::memmem::find(head, b"1 CHAR ")? + 7..];
        // No decoder knows ANSEL. This one keeps its bytes apart, for the reader to make letters of.
        return name.starts_with(b"ANSEL").then_some(X_USER_DEFINED);
    }
    let head = String::from_utf8_lossy(&head[..head.len().min(400)]);
    let (_, after) = head.split_once(if head.contains("<?xml") { "encoding" } else { "charset" })?;
    let name = after.trim_start_matches([' ', '=', '"', '\'']).split(['"', '\'', ']', ';', ' ', '\n', '\r']).next()?;
    encoding_named(name).filter(|encoding| ![UTF_8, UTF_16LE, UTF_16BE].contains(encoding))
}

/// The line of `text` that holds the byte at `offset`.
pub(super) fn line_at(text: &str, offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..offset.min(text.len())]).count()
}
