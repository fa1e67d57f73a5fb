//! The Florentine families, and a generated pedigree.

use super::{Sample, normal, rounded};
use crate::graph::{Column, GraphBuilder, Values};

pub(super) const FLORENTINE: Sample = Sample {
    name: "florentine",
    title: "Florentine families",
    description: "Marriage and business ties among 16 families of Florence around 1430, with their wealth in thousands \
        of lire and their seats on the city council. Collected by John Padgett; this subset is from Breiger and \
        Pattison (1986).",
    build: florentine,
};

pub(super) const PEDIGREE: Sample = Sample {
    name: "pedigree",
    title: "Pedigree",
    description: "Seven generations of a small herd, with some parents unknown and some inbreeding. Generated.",
    build: pedigree,
};

const UNKNOWN: f64 = f64::NAN;

/// Each family's name, wealth and priorates.
const FAMILIES: [(&str, f64, f64); 16] = [
    ("Acciaiuoli", 10.0, 53.0),
    ("Albizzi", 36.0, 65.0),
    ("Barbadori", 55.0, UNKNOWN),
    ("Bischeri", 44.0, 12.0),
    ("Castellani", 20.0, 22.0),
    ("Ginori", 32.0, UNKNOWN),
    ("Guadagni", 8.0, 21.0),
    ("Lamberteschi", 42.0, 0.0),
    ("Medici", 103.0, 53.0),
    ("Pazzi", 48.0, UNKNOWN),
    ("Peruzzi", 49.0, 42.0),
    ("Pucci", 3.0, 0.0),
    ("Ridolfi", 27.0, 38.0),
    ("Salviati", 10.0, 35.0),
    ("Strozzi", 146.0, 74.0),
    ("Tornabuoni", 48.0, UNKNOWN),
];

/// Each tie once, under the family that comes first in the alphabet.
const TIES: [(&str, &str, &[&str]); 17] = [
    ("marriage", "Acciaiuoli", &["Medici"]),
    ("marriage", "Albizzi", &["Ginori", "Guadagni", "Medici"]),
    ("marriage", "Barbadori", &["Castellani", "Medici"]),
    ("marriage", "Bischeri", &["Guadagni", "Peruzzi", "Strozzi"]),
    ("marriage", "Castellani", &["Peruzzi", "Strozzi"]),
    ("marriage", "Guadagni", &["Lamberteschi", "Tornabuoni"]),
    ("marriage", "Medici", &["Ridolfi", "Salviati", "Tornabuoni"]),
    ("marriage", "Pazzi", &["Salviati"]),
    ("marriage", "Peruzzi", &["Strozzi"]),
    ("marriage", "Ridolfi", &["Strozzi", "Tornabuoni"]),
    ("business", "Barbadori", &["Castellani", "Ginori", "Medici", "Peruzzi"]),
    ("business", "Bischeri", &["Guadagni", "Lamberteschi", "Peruzzi"]),
    ("business", "Castellani", &["Lamberteschi", "Peruzzi"]),
    ("business", "Ginori", &["Medici"]),
    ("business", "Guadagni", &["Lamberteschi"]),
    ("business", "Lamberteschi", &["Peruzzi"]),
    ("business", "Medici", &["Pazzi", "Salviati", "Tornabuoni"]),
];

fn florentine() -> GraphBuilder {
    let mut builder = GraphBuilder::new("", false);
    FAMILIES.iter().for_each(|family| _ = builder.node(family.0));
    builder.node_column(Column::numbers("wealth", FAMILIES.iter().map(|family| family.1).collect()));
    builder.node_column(Column::numbers("priorates", FAMILIES.iter().map(|family| family.2).collect()));
    let ties = TIES.iter().flat_map(|&(kind, family, others)| others.iter().map(move |&other| (kind, family, other)));
    for (_, family, other) in ties.clone() {
        let (source, target) = (builder.node(family), builder.node(other));
        builder.edge(source, target);
    }
    builder.edge_column(Column::categories("type", ties.map(|tie| Some(tie.0))));
    builder
}

struct Animal {
    generation: usize,
    /// The sire and the dam, where known.
    parents: [Option<usize>; 2],
    mass: f64,
}

fn pedigree() -> GraphBuilder {
    let (mut builder, mut random) = (GraphBuilder::new("", true), fastrand::Rng::with_seed(3));
    let (mut herd, mut elders, mut roles) = (Vec::<Animal>::new(), 0..0, Vec::new());
    // Even rows are males. A few sires have most of the young, which is what brings inbreeding.
    for (generation, size) in [10, 14, 18, 20, 22, 22, 24].into_iter().enumerate() {
        let first = herd.len();
        for number in 1..=size {
            let child = builder.node(&format!("{}{number}", char::from(b'A' + generation as u8)));
            let breeders = [4, elders.len().max(2) as u32 / 2];
            let mut parent = |side: usize, unknown: f64| {
                let row = elders.start + side + 2 * random.u32(..breeders[side]) as usize;
                (generation > 0 && random.f64() > unknown).then_some(row)
            };
            let parents = [parent(0, 0.15), parent(1, 0.04)];
            for (parent, role) in parents.into_iter().zip(["sire", "dam"]).filter_map(|(row, role)| Some((row?, role)))
            {
                builder.edge(parent, child);
                builder.parent(child, parent);
                roles.push(Some(role));
            }
            let inherited = parents.iter().map(|parent| parent.map_or(60.0, |row| herd[row].mass)).sum::<f64>() / 2.0;
            herd.push(Animal { generation, parents, mass: rounded(inherited + 4.0 * normal(&mut random), 1) });
        }
        elders = first..herd.len();
    }
    builder.node_column(Column::categories("sex", (0..herd.len()).map(|row| Some(["male", "female"][row % 2]))));
    builder
        .node_column(Column::numbers("generation", herd.iter().map(|animal| animal.generation as f64 + 1.0).collect()));
    builder.node_column(Column::numbers("mass", herd.iter().map(|animal| animal.mass).collect()));
    for (side, name) in ["sire", "dam"].into_iter().enumerate() {
        let ids = herd.iter().map(|animal| animal.parents[side].map(|row| builder.ids.get(row).to_owned()));
        builder.node_column(Column::new(name, Values::Text(ids.collect())));
    }
    builder.edge_column(Column::categories("role", roles.into_iter()));
    builder
}
