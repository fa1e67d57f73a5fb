//! The same table as different people and programs save it.

use std::io::Write;

use super::*;

const CLEAN: &str = "source,target,weight,date\nNoël,Café,1.5,2024-01-15\nCafé,Far East,1250.25,2024-02-03\n";

#[track_caller]
fn assert_same(content: impl AsRef<[u8]>) -> Import {
    let import = load("a.csv", content);
    let values = [import.edges(), import.edge("weight"), import.edge("date")];
    assert_eq!(values, ["Noël-Café Café-Far East", "1.5|1250.25", "2024-01-15|2024-02-03"]);
    assert_eq!([import.kind("weight"), import.kind("date")], [ColumnKind::Number, ColumnKind::Time]);
    import
}

#[test]
fn encodings() {
    let marked = format!("\u{feff}{CLEAN}");
    assert_same(&marked);
    for text in [&marked, CLEAN] {
        assert_same(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        assert_same(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
    assert_same(encoding_rs::WINDOWS_1252.encode(CLEAN).0).assert_warns("--encoding");
    let russian = encoding_rs::WINDOWS_1251.encode("source,target\nМосква,Новосибирск\nКазань,Самара\n").0;
    assert_eq!(load("a.csv", &russian).graph.id(0), "Москва");
    assert_eq!(attempt("a.csv", b"id\n\xe8\n", "--encoding cp1250").unwrap().ids(), "č");
}

#[test]
fn a_stray_byte_spoils_no_other_letter() {
    let import = load("a.csv", [CLEAN.as_bytes(), b"Pur\xe9e,South,1,2024-03-01\n"].concat());
    assert_eq!(import.ids(), "Noël Café Far East Purée South");
    import.assert_warns("line 4");
}

#[test]
fn a_code_page_shows_only_after_the_first_megabyte() {
    let padding = format!("# {}\r\n", "x".repeat(1020)).repeat(1030);
    assert_same([padding.as_bytes(), &encoding_rs::WINDOWS_1252.encode(CLEAN).0].concat());
    assert!(refusal("a.csv", format!("{padding}a,b\r\nc,\"d"), "").starts_with("a.csv:1032:"));
}

#[test]
fn line_endings_and_gzip() {
    for ending in ["\r\n", "\r", "\r\r\n", "\n\n"] {
        assert_same(CLEAN.replace('\n', ending));
    }
    assert_same(CLEAN.trim_end());
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(CLEAN.as_bytes()).unwrap();
    assert_same(packed.finish().unwrap());
}

#[test]
fn delimiters_and_decimal_marks() {
    assert_same(CLEAN.replace(',', "\t"));
    assert_same(CLEAN.replace(',', " | "));
    assert_same(format!("sep=;\n{}", CLEAN.replace(',', ";")));
    let continental = CLEAN.replace(',', ";").replace('.', ",");
    for thousand in ["1250", "1.250", "1\u{a0}250", "1'250"] {
        assert_same(continental.replace("1250", thousand));
    }
    assert_same(CLEAN.replace("1250.25", "\"$1,250.25\"").replace("1.5", "150%"));
    assert_same(CLEAN.replace("1.5", "１．５"));
    assert_eq!(load("a.csv", "id,n\na,(3)\nb,4-\nc,−5\n").node("n"), "-3|-4|-5");
}

#[test]
fn titles_blank_rows_units_and_totals() {
    assert_same(format!("Calls in 2024,,,\nExported by the office\n,,,\n{CLEAN}")).assert_warns("title lines");
    assert_same(format!("{CLEAN}Total,,1251.75,\n")).assert_warns("totals");
    assert_same(format!("{CLEAN}\nFigures are provisional\n")).assert_warns("notes");
    assert_same(format!("```csv\n{CLEAN}```\n"));
    assert_same(CLEAN.replace("date\n", "date\n,,(kg),\n")).assert_warns("units");
    assert_same(CLEAN.replace("date\n", "date\n-,-,-,-\n"));
    assert_same(CLEAN.replace("15\n", "15\nsource,target,weight,date\n")).assert_warns("repeats of the header");
    assert_same(CLEAN.replace("source,target,weight,date", " SOURCE , Target,\" Weight \",DATE"));
    assert_same(CLEAN.lines().map(|line| format!(",{line},\n")).collect::<String>());
}

#[test]
fn spellings_of_dates() {
    let spellings = [
        ["15/01/2024", "03/02/2024"],
        ["1/15/24", "2/3/24"],
        ["15.01.2024", "3.2.2024"],
        ["15-Jan-24", "3rd February 2024"],
        ["\"Jan 15, 2024\"", "Sat Feb 3 00:00:00 +0000 2024"],
        ["2024/1/15 12:00 AM", "2024-02-03T05:30:00+05:30"],
        ["20240115", "20240203"],
        ["45306", "45325"],
    ];
    for [first, second] in spellings {
        assert_same(CLEAN.replace("2024-01-15", first).replace("2024-02-03", second));
    }
}

#[test]
fn doubt_names_the_flag_that_settles_it() {
    let text = "id;n;day\na;1,234;01/02/2024\n";
    let doubtful = load("a.csv", text);
    doubtful.assert_warns("read as 1.234; for 1234, use --decimal point");
    load("a.csv", "id,n\na,\"1,200\"\n").assert_warns("read as 1200; for 1.2, use --decimal comma");
    doubtful.assert_warns("--date-order");
    assert_eq!(doubtful.node("day"), "01/02/2024");
    let settled = attempt("a.csv", text, "--decimal point --date-order mdy").unwrap();
    assert_eq!([settled.node("n"), settled.node("day")], ["1234", "2024-01-02"]);
    assert!(settled.report.warnings().is_empty());
    let by_neighbours = load("a.csv", "id;n;m;day;other\na;1.234;0,5;01/02/2024;31/12/2024\n");
    assert_eq!([by_neighbours.node("n"), by_neighbours.node("day")], ["1234", "2024-02-01"]);
}
