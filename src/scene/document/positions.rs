//! A layout in a scene: a map from ids to positions, which a large one is written without.

use std::collections::BTreeMap;
use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use glam::Vec2;
use rayon::prelude::*;
use serde::de::{self, value::MapAccessDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::graph::Graph;

/// More positions than this are packed. As a map, a million would take seconds to read, and nobody reads them by eye.
const MOST_SPELLED_OUT: usize = 50_000;

/// Positions in the force layout's own units, by node id.
#[derive(Clone, Debug, Default)]
pub struct Positions(pub(crate) Arc<BTreeMap<String, Vec2>>);

impl PartialEq for Positions {
    /// Every edit compares whole scenes, and a drag should not pay for each node of a saved layout.
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Positions {
    /// A copy that a layout takes even if it has taken these before.
    pub(crate) fn renewed(&self) -> Self {
        Self(Arc::new(BTreeMap::clone(&self.0)))
    }

    /// From one position for each row of `graph`.
    pub(crate) fn of(graph: &Graph, positions: &[Vec2]) -> Self {
        Self(Arc::new(positions.iter().enumerate().map(|(node, &at)| (graph.id(node).to_owned(), at)).collect()))
    }

    /// The rows and positions of the nodes that `graph` has.
    pub(crate) fn rows(&self, graph: &Graph) -> Vec<(usize, Vec2)> {
        let all: Vec<_> = self.0.iter().collect();
        all.into_par_iter().with_min_len(1 << 14).filter_map(|(id, &at)| Some((graph.row(id)?, at))).collect()
    }

    /// One position for each row of `graph`, NaN where unknown; none if no node is known.
    pub(crate) fn spread(&self, graph: &Graph) -> Option<Vec<Vec2>> {
        let known = Some(self.rows(graph)).filter(|known| !known.is_empty())?;
        let mut positions = vec![Vec2::NAN; graph.node_count()];
        known.into_iter().for_each(|(node, at)| positions[node] = at);
        Some(positions)
    }
}

/// In Base64, for each node: x and y as 32-bit floats, the length of the id as a 32-bit integer, all little-endian,
/// and the id in UTF-8.
fn packed(positions: &BTreeMap<String, Vec2>) -> String {
    let mut bytes = Vec::new();
    for (id, at) in positions {
        bytes.extend([at.x.to_bits(), at.y.to_bits(), id.len() as u32].map(u32::to_le_bytes).as_flattened());
        bytes.extend(id.as_bytes());
    }
    BASE64_STANDARD.encode(bytes)
}

fn unpacked(text: &str) -> Option<BTreeMap<String, Vec2>> {
    let bytes = BASE64_STANDARD.decode(text).ok()?;
    let (mut rest, mut entries) = (&bytes[..], Vec::new());
    while !rest.is_empty() {
        let (head, tail) = rest.split_first_chunk::<12>()?;
        let [x, y, length] = bytemuck::cast::<_, [[u8; 4]; 3]>(*head).map(u32::from_le_bytes);
        let id;
        (id, rest) = tail.split_at_checked(length as usize)?;
        entries.push((std::str::from_utf8(id).ok()?.to_owned(), Vec2::new(f32::from_bits(x), f32::from_bits(y))));
    }
    Some(entries.into_iter().collect())
}

impl Serialize for Positions {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.len() > MOST_SPELLED_OUT {
            packed(&self.0).serialize(serializer)
        } else {
            self.0.serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Positions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EitherForm).map(|positions| Self(Arc::new(positions)))
    }
}

struct EitherForm;

impl<'de> de::Visitor<'de> for EitherForm {
    type Value = BTreeMap<String, Vec2>;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a map from ids to positions")
    }

    fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        BTreeMap::deserialize(MapAccessDeserializer::new(map))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        unpacked(text)
            .ok_or_else(|| E::custom("the packed positions are damaged; remove them to lay the graph out again"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_read_back_exactly_and_damage_is_refused() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in [0, 3, MOST_SPELLED_OUT + 1] {
            let entry = |node| (format!("{node}\"\n{}", random.char(..)), Vec2::new(random.f32() * 1e6, -random.f32()));
            let positions = Positions(Arc::new((0..count).map(entry).collect()));
            let text = ron::to_string(&positions).unwrap();
            assert_eq!(text.starts_with('"'), count > MOST_SPELLED_OUT);
            assert!(ron::from_str::<Positions>(&text).unwrap() == positions);
        }
        let whole = packed(&BTreeMap::from([("a long id".into(), Vec2::ONE)]));
        for damaged in [&whole[..8], &whole[..20], "%"] {
            assert!(ron::from_str::<Positions>(&format!("{damaged:?}")).unwrap_err().to_string().contains("damaged"));
        }
    }
}
