//! Subtitles as WebVTT.

use std::fmt::Write;

use crate::motion::Cue;

/// The cues within `span` of a recording in which each second of the film lasts `pace` seconds.
pub(super) fn web_vtt(cues: &[Cue], pace: f64, span: [f64; 2]) -> String {
    let mut text = String::from("WEBVTT\n");
    for cue in cues {
        let [start, end] =
            cue.span.map(|time| (((time * pace).clamp(span[0], span[1]) - span[0]) * 1000.0).round() as u64);
        // A blank line would end the cue, and escaping `>` also disarms `-->`.
        let lines: Vec<&str> = cue.text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
        if start < end && !lines.is_empty() {
            let words = lines.join("\n").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            _ = write!(text, "\n{} --> {}\n{words}\n", timestamp(start), timestamp(end));
        }
    }
    text
}

fn timestamp(milliseconds: u64) -> String {
    let seconds = milliseconds / 1000;
    format!("{:02}:{:02}:{:02}.{:03}", seconds / 3600, seconds / 60 % 60, seconds % 60, milliseconds % 1000)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cues_stay_text_and_are_cut_to_the_recorded_part() {
        let cue = |span, text: &str| Cue { span, text: text.into() };
        let cues = [cue([0.0, 1.0], "before"), cue([1.0, 4.0], "a --> <b>\n\nR&D"), cue([4.0, 4000.0], "long")];
        assert_eq!(
            web_vtt(&cues, 2.0, [3.0, 3725.5]),
            "WEBVTT\n\n00:00:00.000 --> 00:00:05.000\na --&gt; &lt;b&gt;\nR&amp;D\n\n00:00:05.000 --> 01:02:02.500\nlong\n"
        );
    }
}
