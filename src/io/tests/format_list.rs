//! Every entry of the list of formats can be reached, and only by its own names.

use std::collections::BTreeSet;
use std::fmt::Debug;

use serde::de::DeserializeOwned;

use super::*;
use crate::io::format::{FORMATS, Writer};
use crate::io::sniff::Clue;
use crate::io::{Choices, DateOrder, DecimalMark, Direction, Format, TableKind, TableShape};

/// One edge in each format.
fn example(format: Format) -> Vec<u8> {
    let text = match format {
        Format::Gexf => r#"<gexf><graph><edges><edge source="a" target="b"/></edges></graph></gexf>"#,
        Format::Graphml => r#"<graphml><graph><edge source="a" target="b"/></graph></graphml>"#,
        Format::Gml => "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]",
        Format::Pajek => "*Vertices 2\n*Edges\n1 2\n",
        Format::Dot => "graph { a -- b }",
        Format::Mtx => "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n",
        Format::Newick => "(a)b;",
        Format::Json => r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}"#,
        Format::Sif => "a pp b\n",
        Format::Csv => "source,target\na,b\n",
        Format::Xlsx => return super::workbook::workbook(&[("Edges", "source,target\na,b")]),
        Format::Nexus => "#NEXUS begin trees; tree t = (a)b; end;",
        Format::Phyloxml => "<phyloxml><phylogeny><clade><clade/></clade></phylogeny></phyloxml>",
        Format::Gedcom => "0 HEAD\n0 @A@ INDI\n0 @B@ INDI\n0 @F@ FAM\n1 WIFE @A@\n1 CHIL @B@\n0 TRLR\n",
        Format::Xgmml => r#"<graph><edge source="a" target="b"/></graph>"#,
        Format::Cx => r#"[{"nodes": [{"@id": 0}]}, {"edges": [{"s": 0, "t": 0}]}]"#,
        Format::Gdf => "nodedef>name\nedgedef>node1,node2\na,b\n",
        Format::Dl => "dl n=2 data: 0 1 0 0",
        Format::Vna => "*tie data\nfrom to\na b\n",
        Format::Tlp => r#"(tlp "2.3" (nodes 0 1) (edge 0 0 1))"#,
        Format::Tgf => "1 a\n2 b\n#\n1 2\n",
        Format::Obj => "v 0 0 0\nv 1 1 1\nl 1 2\n",
        Format::Rdf => "<urn:a> <urn:p> <urn:b> .\n",
        Format::Parquet => return super::parquet::file(super::parquet::ENDS, &[vec!["a".into()], vec!["b".into()]]),
        Format::Zip => return super::archives::zipped(&[("a.sif", "a pp b\n")]),
    };
    text.into()
}

/// Serde knows every variant, so it shows one that has been left out of the choices.
fn assert_choices_are_the_variants<T: Choices + DeserializeOwned + Debug>() {
    let ron::Error::NoSuchEnumVariant { expected, .. } = ron::from_str::<T>("unknown").unwrap_err().code else {
        panic!("not an enum");
    };
    assert_eq!(T::choices().iter().map(|choice| choice.name).collect::<Vec<_>>(), expected);
    T::choices().iter().for_each(|choice| assert_eq!(ron::from_str(choice.name), Ok(choice.value)));
}

#[test]
fn every_value_of_an_option_is_offered_under_its_saved_name() {
    assert_choices_are_the_variants::<Format>();
    assert_choices_are_the_variants::<Direction>();
    assert_choices_are_the_variants::<TableShape>();
    assert_choices_are_the_variants::<DecimalMark>();
    assert_choices_are_the_variants::<DateOrder>();
}

#[test]
fn every_format_is_reached_by_name_by_extension_and_by_content() {
    for entry in FORMATS {
        let content = example(entry.format);
        for name in [entry.name].iter().chain(entry.aliases) {
            let flag = format!("--format {name}");
            assert_eq!(options(&flag).format, Some(entry.format));
            assert_eq!(attempt("data", &content, &flag).unwrap().graph.edge_count(), 1, "{name}");
        }
        for extension in entry.extensions {
            assert_eq!(Format::of_name(Path::new(&format!("data.{extension}.gz"))), Some(entry.format));
        }
        let named = matches!(entry.clue, Clue::None).then_some(entry.format);
        let found = Format::of_magic(&content).or_else(|| Format::of_text(str::from_utf8(&content).ok()?, named).ok());
        // An archive starts as a workbook does. Only the names in it tell them apart.
        assert_eq!(found, Some(if entry.format == Format::Zip { Format::Xlsx } else { entry.format }));
    }
    assert_eq!(FORMATS.iter().map(|entry| entry.title).collect::<BTreeSet<_>>().len(), FORMATS.len());
}

#[test]
fn every_writer_writes_its_own_format() {
    let graph = load("data.csv", example(Format::Csv)).graph;
    for (entry, (extension, _)) in FORMATS.iter().flat_map(|entry| entry.writers.iter().map(move |one| (entry, one))) {
        let mut bytes = Vec::new();
        Writer::of_extension(extension).unwrap().encode(&graph, TableKind::Edges, &mut bytes).unwrap();
        assert!(entry.extensions.contains(extension), "{extension}");
        assert_eq!(Format::of_text(str::from_utf8(&bytes).unwrap(), None), Ok(entry.format));
        assert_eq!(load("data", bytes).graph.edge_count(), 1, "{extension}");
    }
}

#[test]
fn the_manual_lists_every_extension() {
    let manual = include_str!("../../../docs/formats.md");
    for extension in FORMATS.iter().flat_map(|entry| entry.extensions) {
        assert!(manual.contains(&format!("`.{extension}`")), "{extension}");
    }
}
