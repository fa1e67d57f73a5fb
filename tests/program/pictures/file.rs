//! Pictures as PNG files.

use std::collections::BTreeMap;
use std::path::Path;

use crate::support::Image;

pub fn read(path: &Path) -> Option<Image> {
    std::fs::read(path).ok().map(|bytes| decode(&bytes))
}

pub fn decode(bytes: &[u8]) -> Image {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut samples).unwrap();
    let pixels = samples.chunks(frame.color_type.samples()).flat_map(|pixel| &pixel[..3]).copied().collect();
    Image { width: frame.width as usize, height: frame.height as usize, pixels }
}

/// Every pixel as it is.
pub fn exact(image: &Image) -> Vec<u8> {
    encode(image, None, &image.pixels)
}

/// A smaller file, in which no channel is more than 2 off.
pub fn compact(image: &Image) -> Vec<u8> {
    let pixels = image.pixels.as_chunks::<3>().0;
    let mut counts = BTreeMap::new();
    pixels.iter().for_each(|&color| *counts.entry(color).or_insert(0_usize) += 1);
    let mut colors: Vec<[u8; 3]> = counts.keys().copied().collect();
    // The commonest come first, so flat areas keep their exact colour.
    colors.sort_by_key(|color| std::cmp::Reverse(counts[color]));
    let (mut palette, mut entries) = (Vec::<[u8; 3]>::new(), BTreeMap::new());
    for color in colors {
        let distance = |entry: usize| (0..3).map(|channel| palette[entry][channel].abs_diff(color[channel])).max();
        let nearest = (0..palette.len()).min_by_key(|&entry| distance(entry));
        let entry = nearest.filter(|&entry| distance(entry) <= Some(2)).unwrap_or(palette.len());
        palette.extend((entry == palette.len()).then_some(color));
        entries.insert(color, entry);
    }
    let entries = pixels.iter().map(|color| entries[color]);
    match palette.len() {
        ..=256 => encode(image, Some(palette.concat()), &entries.map(|entry| entry as u8).collect::<Vec<_>>()),
        _ => encode(image, None, &entries.flat_map(|entry| palette[entry]).collect::<Vec<_>>()),
    }
}

fn encode(image: &Image, palette: Option<Vec<u8>>, samples: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width as u32, image.height as u32);
    encoder.set_color(if palette.is_some() { png::ColorType::Indexed } else { png::ColorType::Rgb });
    encoder.set_compression(png::Compression::High);
    // Few colours repeat exactly, which differences between neighbours would hide.
    encoder.set_filter(png::Filter::NoFilter);
    if let Some(palette) = palette {
        encoder.set_palette(palette);
    }
    encoder.write_header().unwrap().write_image_data(samples).unwrap();
    bytes
}
