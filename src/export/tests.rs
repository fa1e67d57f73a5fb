//! The formats against each other: what one shows, all show.

use std::sync::Arc;

use glam::{UVec2, Vec2};

use super::{Size, pdf, png, svg};
use crate::Progress;
use crate::gpu::{Gpu, Offscreen};
use crate::graph::GraphBuilder;
use crate::motion::{Picture, Transition};
use crate::view::text::typeset;
use crate::view::{Camera, Color, Frame, Layer, Mark, Rect, Text, Theme};

const SIZE: Size = Size(UVec2::new(420, 280));
const AWKWARD: &str = "<b>R&D</b> \"q\" 'p' ]]>";

/// Each kind of mark and paint in a cell of 100 points, and text below them.
fn specimen() -> Picture {
    let (blue, orange, ink) = (Color::hex(0x1f77c4), Color::hex(0xdd5a1c), Color::hex(0x101010));
    let star = (0..10).map(|tip| Vec2::from_angle(tip as f32 * 0.628) * [42.0, 18.0][tip % 2]).collect::<Vec<_>>();
    let (near, far) = (Vec2::splat(-30.0), Vec2::new(30.0, 24.0));
    let marks = [
        Mark::disc(Vec2::ZERO, 36.0, blue).outlined(6.0, orange),
        Mark::disc(Vec2::ZERO, 26.0, blue).blurred(14.0),
        Mark::stroke(near, far, 14.0, blue.faded(0.5)).shading_to(orange.faded(0.5)),
        Mark::stroke(near, far, 24.0, blue).outlined(4.0, ink),
        Mark::rect(Rect::new(near, far), orange).outlined(5.0, ink),
        Mark::rect(Rect::new(near, far), orange).blurred(8.0),
        Mark::polygon(star.clone(), blue).outlined(4.0, orange),
        Mark::polygon(star, orange.faded(0.6)),
        Mark::ring(Vec2::ZERO, 35.0, 5.0, ink),
        Mark::path(vec![near, Vec2::new(20.0, -25.0), far], 8.0, blue),
    ];
    let mut frame = Frame::new(Arc::new(GraphBuilder::new("", false).build()), SIZE.canvas(), Theme::Light);
    for (cell, mut mark) in marks.into_iter().enumerate() {
        mark.shape.map_points(|point, _| point + Vec2::new((cell % 6) as f32, (cell / 6) as f32) * 100.0 + 50.0);
        frame.guide(Layer::Over, mark);
    }
    frame.text(Text::new(AWKWARD, Vec2::new(30.0, 250.0), 30.0, ink).aligned(0.0, 0.5));
    frame.text(Text::new("turned\u{1}", Vec2::new(500.0, 300.0), 34.0, blue).bold().turned(-0.7).with_halo(orange));
    picture_of(frame)
}

fn label(content: &str) -> Picture {
    let mut frame = Frame::new(Arc::new(GraphBuilder::new("", false).build()), SIZE.canvas(), Theme::Light);
    frame.text(Text::new(content, SIZE.canvas() / 2.0, 40.0, Color::hex(0x101010)).turned(0.2));
    picture_of(frame)
}

fn picture_of(frame: Frame) -> Picture {
    let pane =
        Transition::at_rest(Arc::new(frame)).picture(Rect::new(Vec2::ZERO, SIZE.canvas()), 1.0, Camera::default());
    Picture { size: SIZE.canvas(), background: Color::hex(0xffffff), panes: vec![pane] }
}

fn decoded_png(picture: &Picture, tile_side: u32) -> Vec<u8> {
    let mut file = Vec::new();
    png::draw(picture, SIZE, tile_side, Gpu::shared(), &mut file, &Progress::default()).unwrap();
    let mut reader = ::png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    pixels
}

fn drawing(picture: &Picture, target: svg::Target) -> svg::Document {
    svg::of(picture, SIZE, target, false, &Progress::default()).unwrap()
}

fn pdf_of(picture: &Picture) -> Vec<u8> {
    pdf::of(&drawing(picture, svg::Target::Pdf), picture.size, SIZE).unwrap()
}

#[test]
fn the_rasterised_svg_matches_the_renderer_in_every_cell() {
    let picture = specimen();
    let drawn = Offscreen::new(Gpu::shared(), SIZE.0).unwrap().draw(&picture).unwrap();
    let mut pixmap = resvg::tiny_skia::Pixmap::new(SIZE.0.x, SIZE.0.y).unwrap();
    let options = resvg::usvg::Options { fontdb: Arc::new(typeset::fonts()), ..Default::default() };
    let tree = resvg::usvg::Tree::from_str(&drawing(&picture, svg::Target::Svg).text, &options).unwrap();
    resvg::render(&tree, Default::default(), &mut pixmap.as_mut());
    // For each cell, the difference between the two and the ink in it.
    let mut cells = [[0_u32; 2]; 24];
    for (index, (&own, &other)) in drawn.iter().zip(pixmap.data()).enumerate() {
        let cell = &mut cells[index / 4 / 420 / 70 * 6 + index / 4 % 420 / 70];
        *cell = [cell[0] + u32::from(own.abs_diff(other)), cell[1] + u32::from(255 - own)];
    }
    for (cell, [difference, ink]) in cells.into_iter().enumerate() {
        let (has_mark, allowed) = if cell < 10 { (true, 0.07) } else { (false, 0.3) };
        assert!(ink > 20_000 || !has_mark, "cell {cell} is empty");
        assert!(f64::from(difference) <= allowed * f64::from(ink) + 500.0, "cell {cell}: {difference} of {ink}");
    }
}

#[test]
fn awkward_labels_stay_text_in_svg_and_the_pdf_has_fonts_and_no_image() {
    let picture = specimen();
    let document = drawing(&picture, svg::Target::Svg).text;
    let parsed = resvg::usvg::roxmltree::Document::parse(&document).unwrap();
    let texts: Vec<_> = parsed.descendants().filter(|node| node.has_tag_name("text")).map(|node| node.text()).collect();
    assert_eq!(texts, [Some(AWKWARD), Some("turned "), Some("turned ")]);
    let pdf = String::from_utf8_lossy(&pdf_of(&picture)).into_owned();
    assert!(pdf.contains("Inter-SemiBold") && pdf.contains("/ToUnicode") && !pdf.contains("/Subtype /Image"));
}

#[test]
fn a_pdf_sets_every_script_as_the_canvas_does() {
    let mut offscreen = Offscreen::new(Gpu::shared(), SIZE.0).unwrap();
    for content in
        ["Office 东京 fi", "ねこと東京", "شبكة، العلاقات", "Net شبكة (12) end", "שלום (abc) 12!", "한국어 नमस्ते"]
    {
        let picture = label(content);
        let mut pixmap = resvg::tiny_skia::Pixmap::new(SIZE.0.x, SIZE.0.y).unwrap();
        let document = drawing(&picture, svg::Target::Pdf);
        let tree = pdf::parse(&document.text, &document).unwrap();
        resvg::render(&tree, Default::default(), &mut pixmap.as_mut());
        let drawn = offscreen.draw(&picture).unwrap();
        let ink: u32 = drawn.iter().map(|&channel| u32::from(255 - channel)).sum();
        let difference: u32 = drawn.iter().zip(pixmap.data()).map(|(own, other)| u32::from(own.abs_diff(*other))).sum();
        assert!(ink > 100_000 && difference * 10 < ink * 3, "{content}: {difference} of {ink}");
        assert!(String::from_utf8_lossy(&pdf_of(&picture)).contains("+Noto"), "{content}");
    }
}

#[test]
fn an_emoji_is_one_image_however_often_it_is_used() {
    let picture = label("🦊 fox 🦊");
    let document = drawing(&picture, svg::Target::Svg).text;
    assert_eq!(["<image ", "<use ", "> fox </text>"].map(|part| document.matches(part).count()), [1, 2, 1]);
    let pdf = String::from_utf8_lossy(&pdf_of(&picture)).into_owned();
    assert_eq!(["/SMask ", "/emoji1 Do"].map(|part| pdf.matches(part).count()), [1, 1]);

    // The middle of each is where the canvas has the fox's orange fur.
    let drawn = Offscreen::new(Gpu::shared(), SIZE.0).unwrap().draw(&picture).unwrap();
    for sticker in drawing(&picture, svg::Target::Pdf).stickers {
        let middle = sticker.placement.transform_point2(sticker.bitmap.size.as_vec2() / 2.0) * SIZE.pixels_per_point();
        let pixel = &drawn[4 * (middle.y as usize * 420 + middle.x as usize)..];
        assert!(pixel[0] > 200 && pixel[2] < 120, "{:?}", &pixel[..3]);
    }
}

#[test]
fn an_svg_says_which_lines_are_read_from_the_right() {
    let document = |content| drawing(&label(content), svg::Target::Svg).text;
    assert!(
        document("שלום abc!").contains(">\u{202b}שלום abc!\u{202c}<") && document("abc שלום").contains(">abc שלום<")
    );
}

#[test]
fn tiles_join_without_seams() {
    let (whole, tiled) = (decoded_png(&specimen(), 2048), decoded_png(&specimen(), 97));
    assert_eq!(whole.len(), 3 * 420 * 280);
    assert!(whole.iter().zip(&tiled).all(|(own, other)| own.abs_diff(*other) <= 2));
}

#[test]
fn a_transparent_png_on_white_is_the_opaque_one() {
    let (opaque, clear) =
        (decoded_png(&specimen(), 2048), decoded_png(&Picture { background: Color::CLEAR, ..specimen() }, 2048));
    assert_eq!((clear.len(), clear[3]), (4 * 420 * 280, 0));
    for (opaque, clear) in opaque.chunks(3).zip(clear.chunks(4)) {
        let alpha = f32::from(clear[3]) / 255.0;
        let on_white = |channel: usize| f32::from(clear[channel]) * alpha + 255.0 * (1.0 - alpha);
        assert!((0..3).all(|channel| (on_white(channel) - f32::from(opaque[channel])).abs() <= 3.0));
    }
}

#[test]
fn a_crowd_is_an_image_in_svg_and_pdf_unless_vectors_are_asked_for() {
    use base64::Engine;
    let planted = crate::scene::Planted::new(12_000, 30_000, 6);
    let (picture, size) = (crate::scene::Planted::picture_of(planted.pane()), Size(UVec2::new(480, 320)));
    let document = |target, vectors| svg::of(&picture, size, target, vectors, &Progress::default()).unwrap();
    let count = |text: &str, word: &str| text.matches(word).count();
    let (embedded, vectors) = (document(svg::Target::Svg, false).text, document(svg::Target::Svg, true).text);
    assert!(count(&embedded, "<image") == 2 && count(&embedded, "<") < 2_000 && count(&embedded, ">g3</text>") == 2);
    assert!(
        count(&vectors, "<image") == 0 && count(&vectors, "<circle") == 12_000 && count(&vectors, "<rect") > 29_000
    );

    let data = embedded.split("base64,").nth(1).unwrap().split('"').next().unwrap();
    let file = base64::prelude::BASE64_STANDARD.decode(data).unwrap();
    let image = resvg::tiny_skia::Pixmap::decode_png(&file).unwrap();
    let opacity = |x, y| image.pixel(x, y).unwrap().alpha();
    let group = planted.pane().labels[0].node;
    let middle = (planted.pane().anchor(group) * 2.0).as_uvec2();
    assert!((image.width(), image.height()) == (960, 640) && opacity(2, 2) == 0 && opacity(middle.x, middle.y) > 80);

    let pdf = || pdf::of(&document(svg::Target::Pdf, false), picture.size, size).unwrap();
    let text = String::from_utf8_lossy(&pdf()).into_owned();
    let order: Vec<_> =
        text.lines().filter_map(|line| line.strip_suffix(" Do")).filter(|name| name.len() > 5).collect();
    assert_eq!(order, ["/drawing0", "/crowd0", "/drawing1", "/crowd1", "/drawing2"]);
    assert!(count(&text, "/Width 960") == 4 && pdf() == pdf());
}
