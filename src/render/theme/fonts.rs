//! The typefaces, and the pieces of them that pages load. `fonts/cut.py` makes the pieces.
//!
//! The text is set in Libertinus, whose lower case is as tall as that of the mathematics. New
//! Computer Modern's own text face is under the GPL, which every published site would then carry.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

struct Font {
    /// The stem of its file.
    name: &'static str,
    bytes: &'static [u8],
    family: &'static str,
    style: &'static str,
    weight: &'static str,
}

/// Some characters of a font, as WOFF2.
pub struct Piece {
    font: &'static str,
    file: &'static str,
    pub bytes: &'static [u8],
    ranges: &'static [RangeInclusive<u32>],
}

macro_rules! text_font {
    ($name:literal, $style:literal, $weight:literal) => {
        Font {
            name: $name,
            bytes: include_bytes!(concat!("../../../fonts/full/", $name, ".otf")),
            family: "Libertinus Serif",
            style: $style,
            weight: $weight,
        }
    };
}

macro_rules! piece {
    ($font:literal, $file:literal, $ranges:expr) => {
        Piece {
            font: $font,
            file: $file,
            bytes: include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/fonts/pieces/", $file)),
            ranges: &$ranges,
        }
    };
}

static FONTS: [Font; 5] = [
    Font {
        name: "NewCMMath-Book",
        bytes: crate::draw::MATH_FONT,
        family: "New Computer Modern Math",
        style: "normal",
        weight: "400",
    },
    text_font!("LibertinusSerif-Regular", "normal", "400"),
    text_font!("LibertinusSerif-Italic", "italic", "400"),
    text_font!("LibertinusSerif-Semibold", "normal", "600 700"),
    text_font!("LibertinusSerif-SemiboldItalic", "italic", "600 700"),
];

/// A browser takes a character from the last piece that has it. Each font's core, its most common
/// characters, comes first, or the browser would build from a letter and an accent what a later
/// piece has whole.
static PIECES: &[Piece] = include!("../../../fonts/pieces.rs");

/// What a site carries, by its path among the assets. Only a book's own theme loads a full font.
pub fn files() -> impl Iterator<Item = (String, &'static [u8])> {
    let licences = include_bytes!("../../../fonts/LICENSE.txt").as_slice();
    let full = FONTS
        .iter()
        .map(|font| (format!("fonts/{}.otf", font.name), font.bytes));
    full.chain(PIECES.iter().map(|piece| (piece.path(), piece.bytes)))
        .chain([("fonts/LICENSE.txt".to_owned(), licences)])
}

/// The `@font-face` rules of every piece.
pub fn all_faces() -> String {
    let each = FONTS
        .iter()
        .flat_map(|font| font.pieces().map(|piece| font.face(piece, &piece.path())));
    each.collect()
}

/// The `@font-face` rules of the pieces that have these characters, in any style.
pub fn faces_for(characters: &BTreeSet<char>, url: impl Fn(&Piece) -> String) -> String {
    let each = FONTS.iter().flat_map(|font| {
        let pieces = font.pieces_for(characters).into_iter();
        pieces.map(|piece| font.face(piece, &url(piece)))
    });
    each.collect()
}

impl Font {
    fn pieces(&self) -> impl Iterator<Item = &'static Piece> {
        PIECES.iter().filter(|piece| piece.font == self.name)
    }

    /// The core, which gives the font its metrics, and the pieces for what that lacks.
    fn pieces_for(&self, characters: &BTreeSet<char>) -> Vec<&'static Piece> {
        let mut pieces = self.pieces();
        let core = pieces.next().expect("a font has a core");
        let rare: Vec<&char> = characters.iter().filter(|&&c| !core.has(c)).collect();
        let others = pieces.filter(|piece| rare.iter().any(|&&c| piece.has(c)));
        std::iter::once(core).chain(others).collect()
    }

    fn face(&self, piece: &Piece, url: &str) -> String {
        let Self {
            family,
            style,
            weight,
            ..
        } = self;
        let ranges = piece
            .ranges
            .iter()
            .map(|range| match (range.start(), range.end()) {
                (first, last) if first == last => format!("U+{first:X}"),
                (first, last) => format!("U+{first:X}-{last:X}"),
            });
        let ranges = ranges.collect::<Vec<_>>().join(",");
        format!(
            "@font-face {{ font-family: \"{family}\"; font-style: {style}; font-weight: {weight}; \
             font-display: swap; src: url(\"{url}\"); unicode-range: {ranges}; }}\n"
        )
    }
}

impl Piece {
    /// Where a site has it, among the assets.
    pub fn path(&self) -> String {
        format!("fonts/{}", self.file)
    }

    fn has(&self, c: char) -> bool {
        self.ranges.iter().any(|range| range.contains(&c.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn face(font: &Font) -> ttf_parser::Face<'static> {
        ttf_parser::Face::parse(font.bytes, 0).unwrap()
    }

    fn characters(font: &Font) -> BTreeSet<u32> {
        let mut codes = BTreeSet::new();
        let tables = face(font).tables().cmap.unwrap().subtables.into_iter();
        for table in tables.filter(|table| table.is_unicode()) {
            table.codepoints(|code| codes.extend(table.glyph_index(code).map(|_| code)));
        }
        codes
    }

    #[test]
    fn the_pieces_of_a_font_claim_its_characters_and_no_others() {
        for font in &FONTS {
            let ranges = font.pieces().flat_map(|piece| piece.ranges);
            let claimed: BTreeSet<u32> = ranges.cloned().flatten().collect();
            let whole = characters(font);
            let differ: Vec<_> = claimed.symmetric_difference(&whole).collect();
            assert!(whole.len() > 2000 && differ.is_empty(), "{differ:X?}");
        }
    }

    #[test]
    fn the_math_core_has_all_that_stretches_and_every_italic() {
        let (face, core) = (face(&FONTS[0]), FONTS[0].pieces().next().unwrap());
        let variants = face.tables().math.unwrap().variants.unwrap();
        let ways = [
            variants.vertical_constructions,
            variants.horizontal_constructions,
        ];
        let all = characters(&FONTS[0]).into_iter().filter_map(char::from_u32);
        let stretchy: Vec<char> = all
            .filter(|&c| {
                ways.iter()
                    .any(|way| way.get(face.glyph_index(c).unwrap()).is_some())
            })
            .collect();
        assert!(stretchy.contains(&'{') && stretchy.contains(&'⏟'));
        let italics = ('𝐴'..='𝑔').chain('𝑖'..='𝑧').chain('𝛢'..='𝜛');
        for c in stretchy.into_iter().chain(italics).chain(['ℎ', ' ']) {
            assert!(core.has(c), "{c}");
        }
    }
}
