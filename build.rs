//! Lists `scenes/*.ron` for embedding, so that a new scene needs no registration.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=scenes");
    let mut paths: Vec<PathBuf> = fs::read_dir("scenes")?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ron"));
    paths.sort();
    let entry = |name: &str| {
        format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/scenes/{name}.ron\"))),")
    };
    let entries: String = paths.iter().filter_map(|path| path.file_stem()?.to_str()).map(entry).collect();
    let folder = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("Cargo did not set OUT_DIR"))?;
    fs::write(Path::new(&folder).join("scenes.rs"), format!("&[{entries}]"))
}
