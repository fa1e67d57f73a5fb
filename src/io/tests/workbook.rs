use super::*;

/// A zip archive of stored files.
fn archive(files: &[(String, String)]) -> Vec<u8> {
    let (mut bytes, mut directory) = (Vec::new(), Vec::new());
    for (name, content) in files {
        let mut check = flate2::Crc::new();
        check.update(content.as_bytes());
        let [sum, size, offset] = [check.sum(), content.len() as u32, bytes.len() as u32].map(u32::to_le_bytes);
        let common = [&[20, 0, 0, 0, 0, 0, 0, 0, 33, 0][..], &sum, &size, &size, &[name.len() as u8, 0, 0, 0]].concat();
        bytes.extend([b"PK\x03\x04", &common[..], name.as_bytes(), content.as_bytes()].concat());
        directory.extend([b"PK\x01\x02\x14\0", &common[..], &[0; 10], &offset, name.as_bytes()].concat());
    }
    let [size, start] = [directory.len(), bytes.len()].map(|number| (number as u32).to_le_bytes());
    let count = [files.len() as u8, 0];
    [&bytes[..], &directory, b"PK\x05\x06\0\0\0\0", &count, &count, &size, &start, &[0, 0]].concat()
}

/// A workbook with these sheets, given as CSV. A number after `@` is formatted as a date.
pub(super) fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let cell = |text: &str| match text.strip_prefix('@') {
        Some(days) => format!(r#"<c s="1"><v>{days}</v></c>"#),
        None if text.parse::<f64>().is_ok() => format!("<c><v>{text}</v></c>"),
        None => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let (mut files, mut listed, mut related) = (Vec::new(), String::new(), String::new());
    let space = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    for (at, (name, rows)) in sheets.iter().enumerate() {
        let rows: String =
            rows.lines().map(|row| format!("<row>{}</row>", row.split(',').map(cell).collect::<String>())).collect();
        files
            .push((format!("xl/worksheets/{at}.xml"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")));
        listed += &format!(r#"<sheet name="{name}" sheetId="{at}" r:id="r{at}"/>"#);
        related += &format!(r#"<Relationship Id="r{at}" Type="{space}/worksheet" Target="worksheets/{at}.xml"/>"#);
    }
    let root = format!(r#"<Relationship Id="r" Type="{space}/officeDocument" Target="xl/workbook.xml"/>"#);
    files.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml".into(), format!(r#"<workbook xmlns:r="{space}"><sheets>{listed}</sheets></workbook>"#)),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{related}</Relationships>")),
        (
            "xl/styles.xml".into(),
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#.into(),
        ),
    ]);
    archive(&files)
}

const SHEETS: [(&str, &str); 3] = [
    ("About", "Made in March\nAsk the office"),
    ("Calls", "Calls by day\nsource,target,weight,when\n12345678901,b,1.234,@45306"),
    ("People", "id,age\nb,30\n12345678901,40"),
];

#[test]
fn a_workbook_gives_its_edges_and_its_nodes() {
    let import = load("misnamed.csv", workbook(&SHEETS));
    let values = [import.edges(), import.node("age"), import.edge("weight"), import.edge("when")];
    assert_eq!(values, ["12345678901-b", "30|40", "1.234", "2024-01-15"]);
    import.assert_warns("`About` was left out");
}

#[test]
fn a_flag_chooses_the_sheet() {
    let import = attempt("a.xlsx", workbook(&SHEETS), "--sheet people").unwrap();
    assert_eq!([import.ids(), import.edges()], ["b 12345678901", ""]);
    assert!(refusal("a.xlsx", workbook(&SHEETS), "--sheet Cals").contains("`Calls`"));
}

#[test]
fn a_workbook_that_would_unpack_to_gigabytes_is_refused() {
    let mut bytes = workbook(&SHEETS);
    let entry = memchr::memmem::find(&bytes, b"PK\x01\x02").unwrap();
    bytes[entry + 27] = 0xf0;
    assert!(refusal("a.xlsx", bytes, "").contains("limit"));
}
