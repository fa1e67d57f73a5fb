//! Text in a transition: what is at both ends moves, and the rest fades.

use glam::FloatExt;
use hashbrown::HashMap;

use super::Phase;
use crate::view::Text;

/// Plain text that would travel further than this, in points, fades out and in instead.
const FURTHEST_TEXT_MOVE: f32 = 24.0;

/// Matches text that stays, moves a little, or is a title; the rest has one end only.
pub(super) fn pair_texts(from: &[Text], to: &[Text]) -> Vec<[Option<Text>; 2]> {
    let mut unmatched: HashMap<(&str, bool, bool), Vec<usize>> = HashMap::new();
    for (index, text) in from.iter().enumerate() {
        unmatched.entry((&text.content, text.bold, text.fixed)).or_default().push(index);
    }
    let mut leaving: Vec<Option<Text>> = from.iter().cloned().map(Some).collect();
    let mut pairs: Vec<[Option<Text>; 2]> = to.iter().map(|text| [None, Some(text.clone())]).collect();
    // What stays in place is matched first, so that a neighbour does not take its partner.
    for reach in [0.0, FURTHEST_TEXT_MOVE] {
        for (pair, text) in pairs.iter_mut().zip(to).filter(|(pair, _)| pair[0].is_none()) {
            let alike = unmatched.get(&(&*text.content, text.bold, text.fixed)).into_iter().flatten();
            let distances = alike
                .filter(|&&index| leaving[index].is_some() && from[index].legend == text.legend)
                .map(|&index| (from[index].at.distance(text.at), index));
            let is_title = text.bold && !text.fixed && reach > 0.0;
            let nearest =
                distances.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(distance, _)| distance <= reach || is_title);
            pair[0] = nearest.and_then(|(_, index)| leaving[index].take());
        }
    }
    // A clock or a count changes its figures at once; fading out and in at every tick would make it blink.
    let wording = |text: &Text| text.content.replace(|letter: char| letter.is_ascii_digit(), "");
    for (pair, text) in pairs.iter_mut().zip(to).filter(|(pair, text)| pair[0].is_none() && text.content.contains(' '))
    {
        let is_alike = |old: &mut Text| old.at == text.at && old.legend == text.legend && wording(old) == wording(text);
        pair[0] = leaving.iter_mut().find_map(|old| old.take_if(is_alike));
    }
    leaving.into_iter().flatten().map(|text| [Some(text), None]).chain(pairs).collect()
}

pub(super) fn blend_text(from: Option<&Text>, to: Option<&Text>, time: f32, share: f32) -> Option<Text> {
    let text = match (from, to) {
        (Some(from), Some(to)) => Text {
            at: from.at.lerp(to.at, share),
            align: from.align.lerp(to.align, share),
            size: from.size.lerp(to.size, share),
            angle: from.angle.lerp(to.angle, share),
            color: from.color.mix(to.color, share),
            halo: from.halo.mix(to.halo, share),
            ..to.clone()
        },
        (Some(from), None) => from.clone().faded(1.0 - Phase::Leaving.share(time, share)),
        (None, to) => to?.clone().faded(Phase::Entering.share(time, share)),
    };
    (text.color.alpha() > 0.0).then_some(text)
}

#[cfg(test)]
mod tests {
    use glam::Vec2;

    use super::*;
    use crate::view::Color;

    #[test]
    fn an_entry_stays_only_with_its_legend() {
        let entry =
            |legend: &str| [Text { legend: Some(legend.into()), ..Text::new("10", Vec2::ZERO, 11.0, Color::CLEAR) }];
        assert_eq!(["degree", "weight"].map(|other| pair_texts(&entry("degree"), &entry(other)).len()), [1, 2]);
    }
}
