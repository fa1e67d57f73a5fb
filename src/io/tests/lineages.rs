//! Trees of species and of families: NEXUS, phyloXML and GEDCOM.

use super::*;

pub(super) const NEXUS: &str = "#NEXUS
[a comment; [nested] with an apostrophe's tail]
BEGIN TAXA; DIMENSIONS NTAX=3; TAXLABELS Ash 'Birch''s; kin' Cédar[&!color=#ff0000]; END;
begin characters; matrix Ash ACGT; end;
Begin Trees;
  TREE * first = [&U] (1:1,(2:2,3:3)1:0.5);
  translate a Ash, b 'Silver birch', 1 Cédar;
  tree second [&lnP=-3] = [&R] ((a[&range={{1,2},{3,4}},rate=2],b)1,1);
End;";

pub(super) const PHYLOXML: &str = r#"<phyloxml xmlns="http://www.phyloxml.org">
<phylogeny rooted="true"><name>apes</name><description>Two of them</description>
<clade><clade branch_length="0.5"><confidence type="bootstrap">89</confidence><confidence type="probability">0.7</confidence>
  <color><red>255</red><green>0</green><blue>128</blue></color><width>3</width>
  <clade><name>Noël</name><branch_length>2</branch_length><property ref="NOAA:depth" datatype="xsd:integer">1200</property></clade>
  <clade><taxonomy><code>PANTR</code><scientific_name>Pan
    troglodytes</scientific_name></taxonomy><sequence><name>ADH</name><annotation><confidence type="x">1</confidence></annotation></sequence></clade>
</clade></clade></phylogeny>
<phylogeny><name>other</name><clade><name>alone</name></clade></phylogeny></phyloxml>"#;

pub(super) const GEDCOM: &str = "0 HEAD
1 SOUR Gramps
0 @I1@ INDI
1 NAME Noël /Ash/ II
1 SEX M
1 TITL Earl of
2 CONC  Elm
2 CONT and Oak
1 BIRT
2 DATE ABT 2 FEB 1701/1702
2 PLAC York
0 @I2@ INDI
1 NAME
2 GIVN Bea
2 SURN Birch
1 SEX F
1 DEAT
2 DATE BEF 44 B.C.
1 FAMS @F1@
0 @I3@ INDI
1 NAME Cy //
1 FAMC @F0@
2 PEDI adopted
1 FAMC @F1@
0 @I4@ INDI
1 SEX M
0 @F0@ FAM
1 HUSB @I4@
1 WIFE @VOID@
1 CHIL @I3@
0 @F1@ FAM
1 HUSB @I1@
0 @F2@ FAM
1 HUSB @I4@
1 WIFE @I2@
0 TRLR
";

#[test]
fn nexus_numbers_are_taxa_only_at_the_leaves() {
    let first = load("a.txt", NEXUS);
    assert_eq!([first.node("label"), first.node("support")], ["|Ash||Birch's; kin|Cédar", "||1||"]);
    first.assert_warns("first of 2 trees");
    for flag in ["--sheet second", "--sheet 2"] {
        let second = attempt("a.nex", NEXUS, flag).unwrap();
        assert_eq!([second.node("label"), second.node("rate")], ["||Ash|Silver birch|Cédar", "||2||"]);
        assert!(second.report.warnings().is_empty());
    }
}

#[test]
fn nexus_without_a_tree_says_what_it_has() {
    assert!(refusal("a.nex", "#NEXUS\nbegin data; matrix a AC; end;", "").contains("no tree, only DATA"));
    assert!(refusal("a.nex", "#NEXUS\nbegin trees;\ntree a = (a,\n(b:x));\nend;", "").starts_with("a.nex:4: `x`"));
    assert!(refusal("a.nex", "#NEXUS\nbegin trees;\ntree a = (a,(b", "").contains("cut short"));
    load("a.nex", "#NEXUS\nbegin trees;\ntree a = (a,b);").assert_warns("cut short");
}

#[test]
fn phyloxml_keeps_what_is_known_of_each_clade() {
    let import = load("a.xml", PHYLOXML);
    assert_eq!(import.edges(), "#1>#2 #2>Noël #2>Pan troglodytes");
    let values = ["branch_length", "support", "probability", "depth", "taxon_code", "sequence_name"];
    assert_eq!(values.map(|name| import.node(name)), ["|0.5|2|", "|89||", "|0.7||", "||1200|", "|||PANTR", "|||ADH"]);
    assert_eq!([import.node("color"), import.edge("thickness")], ["|#ff0080|#ff0080|#ff0080", "3||"]);
    assert_eq!(attempt("a.xml", PHYLOXML, "--sheet other").unwrap().ids(), "alone");
}

#[test]
fn gedcom_links_parents_to_children_and_keeps_the_families() {
    let import = load("a.txt", GEDCOM);
    assert_eq!([import.edges(), import.edge("role")], ["I1>I3 I2>I3 I4>I3", "father|mother|father"]);
    assert_eq!(
        [import.edge("pedigree"), import.node("father"), import.node("mother")],
        ["||adopted", "||I1|", "||I2|"]
    );
    assert_eq!([import.node("label"), import.node("surname")], ["Noël Ash II|Bea Birch|Cy|", "Ash|Birch||"]);
    assert_eq!([import.node("birth_year"), import.node("death_year")], ["1701|||", "|-44||"]);
    assert_eq!(
        [import.node("birth_date"), import.node("title")],
        ["ABT 2 FEB 1701/1702|||", "Earl of Elm\nand Oak|||"]
    );
    assert_eq!(import.graph.node_attribute("spouses").unwrap().text(1).unwrap(), "I1|I4");
    assert!(import.report.warnings().is_empty(), "{:?}", import.report.warnings());
    load("a.ged", GEDCOM.replace("0 TRLR", "")).assert_warns("cut short");
}

#[test]
fn gedcom_in_ansel() {
    let text =
        b"0 HEAD\r\n1 CHAR ANSEL\r\n0 @1@ INDI\r\n1 NAME Anton\xe2in /Dvo\xe9r\xe2ak/ \xa1\xb2\xf0c\xcf\r\n0 TRLR\r\n";
    assert_eq!(load("a.ged", text).node("label"), "Antonín Dvořák Łøçß");
}
