//! Shapes and rasterises text: the embedded Inter first, then the system's fonts for other scripts.

use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use cosmic_text::{
    Attrs, Buffer, CacheKey, CacheKeyFlags, Family, FontSystem, Metrics, Shaping, SwashCache, SwashContent, Weight,
    Wrap, fontdb,
};
use glam::{IVec2, UVec2, Vec2};
use hashbrown::HashMap;

/// The embedded font's family name.
pub(crate) const FAMILY: &str = "Inter";
/// The embedded font, regular and bold.
pub(crate) static FONTS: [&[u8]; 2] = [
    include_bytes!("../../../assets/fonts/Inter-Regular.otf"),
    include_bytes!("../../../assets/fonts/Inter-SemiBold.otf"),
];

/// Lines are shaped once at this size and scaled, which is exact without hinting.
const SHAPING_SIZE: f32 = 100.0;
/// Shaped lines kept before the cache starts afresh.
const CACHED_LINES: usize = 50_000;
/// Characters shaped of one line; the rest could never fit on a canvas.
const LONGEST_LINE: usize = 1_000;

/// One glyph of one font.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Glyph {
    pub font: fontdb::ID,
    weight: Weight,
    index: u16,
}

/// A shaped line, in multiples of the font size, from the left end of the baseline.
#[derive(Debug, Default)]
pub(crate) struct Line {
    pub width: f32,
    pub glyphs: Vec<(Glyph, Vec2)>,
    /// One for each glyph.
    pub clusters: Vec<Cluster>,
    pub is_right_to_left: bool,
}

/// The part of a line's text that a glyph stands for, and where that part begins.
#[derive(Debug)]
pub(crate) struct Cluster {
    pub bytes: std::ops::Range<usize>,
    pub left: f32,
    pub is_right_to_left: bool,
}

/// A glyph's picture.
pub(crate) struct Bitmap {
    /// The top left corner, from the glyph's origin.
    pub corner: IVec2,
    pub size: UVec2,
    /// Straight-alpha pixels; white unless `colored`.
    pub pixels: Vec<[u8; 4]>,
    pub colored: bool,
}

struct Typesetter {
    fonts: FontSystem,
    has_system_fonts: bool,
    rasteriser: SwashCache,
    lines: [HashMap<String, Arc<Line>>; 2],
}

fn typesetter() -> MutexGuard<'static, Typesetter> {
    static SHARED: LazyLock<Mutex<Typesetter>> = LazyLock::new(|| {
        let mut database = fontdb::Database::new();
        for font in FONTS {
            database.load_font_source(fontdb::Source::Binary(Arc::new(font)));
        }
        let fonts = FontSystem::new_with_locale_and_db("en-US".into(), database);
        Mutex::new(Typesetter { fonts, has_system_fonts: false, rasteriser: SwashCache::new(), lines: <_>::default() })
    });
    SHARED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Shapes `text` as one line; control characters become spaces.
pub(crate) fn shape(text: &str, bold: bool) -> Arc<Line> {
    let mut typesetter = typesetter();
    if let Some(line) = typesetter.lines[usize::from(bold)].get(text) {
        return line.clone();
    }
    let mut line = typesetter.shape(text, bold);
    // Scanning the system's fonts takes a while, so it waits until a character needs them.
    if !typesetter.has_system_fonts && line.glyphs.iter().any(|(glyph, _)| glyph.index == 0) {
        typesetter.has_system_fonts = true;
        typesetter.fonts.db_mut().load_system_fonts();
        line = typesetter.shape(text, bold);
    }
    let cache = &mut typesetter.lines[usize::from(bold)];
    if cache.len() >= CACHED_LINES {
        cache.clear();
    }
    cache.entry(text.to_owned()).or_insert(Arc::new(line)).clone()
}

/// The fonts of every line shaped so far.
pub(crate) fn fonts() -> fontdb::Database {
    typesetter().fonts.db().clone()
}

/// The name, file content and face index of the font that sets `character`, if `is_wanted` says so of its name.
pub(crate) fn font_for(character: char, is_wanted: impl FnOnce(&str) -> bool) -> Option<(String, Vec<u8>, u32)> {
    let line = shape(&character.to_string(), false);
    let (glyph, _) = line.glyphs.first().filter(|(glyph, _)| glyph.index != 0)?;
    let typesetter = typesetter();
    let name =
        typesetter.fonts.db().face(glyph.font).map(|face| &face.post_script_name).filter(|name| is_wanted(name))?;
    typesetter.fonts.db().with_face_data(glyph.font, |bytes, index| (name.clone(), bytes.to_vec(), index))
}

/// The glyph at a font size in pixels; a space has no picture.
pub(crate) fn rasterise(glyph: Glyph, size: f32) -> Option<Bitmap> {
    let Typesetter { fonts, rasteriser, .. } = &mut *typesetter();
    let (key, ..) =
        CacheKey::new(glyph.font, glyph.index, size, (0.0, 0.0), glyph.weight, CacheKeyFlags::DISABLE_HINTING);
    let image = rasteriser.get_image_uncached(fonts, key).filter(|image| !image.data.is_empty())?;
    let colored = image.content != SwashContent::Mask;
    let pixels = match colored {
        true => image.data.as_chunks().0.to_vec(),
        false => image.data.iter().map(|&coverage| [255, 255, 255, coverage]).collect(),
    };
    let place = image.placement;
    Some(Bitmap {
        corner: IVec2::new(place.left, -place.top),
        size: UVec2::new(place.width, place.height),
        pixels,
        colored,
    })
}

impl Typesetter {
    fn shape(&mut self, text: &str, bold: bool) -> Line {
        let breaks = |character: char| character.is_control() || matches!(character, '\u{2028}' | '\u{2029}');
        let text: String =
            text.chars().take(LONGEST_LINE).map(|character| if breaks(character) { ' ' } else { character }).collect();
        let weight = if bold { Weight::SEMIBOLD } else { Weight::NORMAL };
        let mut buffer = Buffer::new_empty(Metrics::new(SHAPING_SIZE, SHAPING_SIZE));
        buffer.set_wrap(Wrap::None);
        buffer.set_text(&text, &Attrs::new().family(Family::Name(FAMILY)).weight(weight), Shaping::Advanced, None);
        buffer.shape_until_scroll(&mut self.fonts, false);
        let Some(run) = buffer.layout_runs().next() else { return Line::default() };
        let left = run.glyphs.iter().map(|glyph| glyph.x).fold(f32::INFINITY, f32::min);
        let glyphs = run.glyphs.iter().map(|glyph| {
            let at = Vec2::new(glyph.x - left, glyph.y) / SHAPING_SIZE + Vec2::new(glyph.x_offset, -glyph.y_offset);
            (Glyph { font: glyph.font_id, weight: glyph.font_weight, index: glyph.glyph_id }, at)
        });
        let clusters = run.glyphs.iter().map(|glyph| Cluster {
            bytes: glyph.start..glyph.end,
            left: (glyph.x - left) / SHAPING_SIZE,
            is_right_to_left: glyph.level.is_rtl(),
        });
        Line {
            width: run.line_w / SHAPING_SIZE,
            glyphs: glyphs.collect(),
            clusters: clusters.collect(),
            is_right_to_left: run.rtl,
        }
    }
}
