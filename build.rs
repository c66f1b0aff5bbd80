//! Takes the fonts that we ship out of `typst-assets`, so that the binary does not carry the rest.

use std::path::PathBuf;

const FONTS: &[&str] = &[
    "NewCMMath-Book",
    "LibertinusSerif-Regular",
    "LibertinusSerif-Italic",
    "LibertinusSerif-Semibold",
    "LibertinusSerif-SemiboldItalic",
];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    for name in FONTS {
        let font =
            typst_assets::fonts().find(|font| postscript_name(font).as_deref() == Some(name));
        let font = font.unwrap_or_else(|| panic!("typst-assets has no font {name}"));
        std::fs::write(out.join(format!("{name}.otf")), font).expect("OUT_DIR is writable");
    }
}

fn postscript_name(font: &[u8]) -> Option<String> {
    let face = ttf_parser::Face::parse(font, 0).ok()?;
    let names = face.names().into_iter();
    names
        .filter(|name| name.name_id == ttf_parser::name_id::POST_SCRIPT_NAME)
        .find_map(|name| name.to_string())
}
