//! Colours as `#rrggbb`, or `#rrggbbaa` when not opaque.

use super::number::finite;

/// From channels between 0 and 255 and an opacity between 0 and 1.
pub(in crate::io) fn hex(channels: [f64; 3], opacity: f64) -> String {
    let [red, green, blue] = channels.map(|channel| channel.round() as u8);
    match (opacity * 255.0).round() as u8 {
        255 => format!("#{red:02x}{green:02x}{blue:02x}"),
        alpha => format!("#{red:02x}{green:02x}{blue:02x}{alpha:02x}"),
    }
}

/// The channels and opacity of `#rgb`, `#rrggbb`, `#rrggbbaa`, `rgb(…)` or `rgba(…)`.
pub(in crate::io) fn channels(text: &str) -> Option<([f64; 3], f64)> {
    let text = text.trim();
    let values: Vec<f64> = if let Some(digits) = text.strip_prefix('#') {
        let digits: Vec<f64> = digits.chars().map(|digit| digit.to_digit(16).map(f64::from)).collect::<Option<_>>()?;
        let bytes: Vec<f64> = match digits.len() {
            3 | 4 => digits.iter().map(|digit| digit * 17.0).collect(),
            6 | 8 => digits.chunks(2).map(|pair| pair[0] * 16.0 + pair[1]).collect(),
            _ => return None,
        };
        bytes.into_iter().zip([1.0, 1.0, 1.0, 255.0]).map(|(byte, scale)| byte / scale).collect()
    } else {
        let inside = text.strip_prefix("rgba(").or_else(|| text.strip_prefix("rgb("))?.strip_suffix(')')?;
        inside.split(',').map(finite).collect::<Option<_>>()?
    };
    match values[..] {
        [red, green, blue] => Some(([red, green, blue], 1.0)),
        [red, green, blue, opacity] => Some(([red, green, blue], opacity)),
        _ => None,
    }
}

pub(in crate::io) fn parse(text: &str) -> Option<String> {
    channels(text).map(|(channels, opacity)| hex(channels, opacity))
}

/// The colour names that DOT and Pajek files mostly use, with their values in CSS.
pub(in crate::io) fn named(text: &str) -> Option<String> {
    const NAMES: &str = "black 000000 white ffffff gray 808080 grey 808080 lightgray d3d3d3 lightgrey d3d3d3 \
        darkgray a9a9a9 darkgrey a9a9a9 silver c0c0c0 red ff0000 darkred 8b0000 firebrick b22222 crimson dc143c \
        maroon 800000 brown a52a2a tomato ff6347 coral ff7f50 salmon fa8072 orange ffa500 darkorange ff8c00 \
        gold ffd700 goldenrod daa520 yellow ffff00 lightyellow ffffe0 khaki f0e68c beige f5f5dc tan d2b48c \
        wheat f5deb3 olive 808000 green 008000 darkgreen 006400 forestgreen 228b22 lime 00ff00 limegreen 32cd32 \
        lightgreen 90ee90 palegreen 98fb98 teal 008080 turquoise 40e0d0 cyan 00ffff lightcyan e0ffff blue 0000ff \
        navy 000080 darkblue 00008b royalblue 4169e1 steelblue 4682b4 dodgerblue 1e90ff skyblue 87ceeb \
        lightblue add8e6 indigo 4b0082 purple 800080 violet ee82ee orchid da70d6 plum dda0dd magenta ff00ff \
        pink ffc0cb lightpink ffb6c1 hotpink ff69b4 deeppink ff1493 lavender e6e6fa";
    let mut words = NAMES.split(' ');
    let mut pairs = std::iter::from_fn(|| words.next().zip(words.next()));
    pairs.find(|(name, _)| name.eq_ignore_ascii_case(text.trim())).map(|(_, digits)| format!("#{digits}"))
}
