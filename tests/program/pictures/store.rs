//! The folder of stored pictures: checking against it, and renewing it.

use std::fs;
use std::path::{Path, PathBuf};

use super::compare::Difference;
use super::file;
use crate::support::{Image, in_project};

pub const RENEW: &str = "KINEGRAPH_UPDATE=1 ./test --test program pictures";

pub struct Store {
    folder: PathBuf,
    /// Where a failed check leaves its pictures.
    failures: PathBuf,
    is_renewing: bool,
}

impl Store {
    pub fn of_project() -> Self {
        Self {
            folder: in_project("tests/data/pictures"),
            failures: Path::new(env!("CARGO_TARGET_TMPDIR")).join("pictures"),
            is_renewing: std::env::var_os("KINEGRAPH_UPDATE").is_some(),
        }
    }

    /// Renewing replaces only a picture that fails, so that another driver's noise does not churn the repository.
    pub fn check(&self, name: &str, actual: &Image) -> Result<(), String> {
        let path = self.folder.join(format!("{name}.png"));
        let [copy, marked] = ["actual", "difference"].map(|kind| self.failures.join(format!("{name}.{kind}.png")));
        fs::create_dir_all(&self.failures).unwrap();
        _ = [&copy, &marked].map(fs::remove_file);
        let fault = match file::read(&path) {
            None => "is missing".to_owned(),
            Some(Image { width, height, .. }) if (width, height) != (actual.width, actual.height) => {
                format!("is {width}x{height}, not {}x{}", actual.width, actual.height)
            }
            Some(stored) => {
                let difference = Difference::between(&stored, actual);
                if difference.is_noise() {
                    return Ok(());
                }
                fs::write(&marked, file::exact(&difference.over(&stored))).unwrap();
                format!("differs in {} pixels\n  marked in: {}", difference.pixels(), marked.display())
            }
        };
        if self.is_renewing {
            fs::write(path, file::compact(actual)).unwrap();
            return Ok(());
        }
        fs::write(&copy, file::exact(actual)).unwrap();
        Err(format!("{} {fault}\n  actual: {}", path.display(), copy.display()))
    }

    /// The stored pictures that are not among `names`. Renewing removes them.
    pub fn stale(&self, names: &[&str]) -> Vec<String> {
        let files = self.folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut stale: Vec<String> =
            files.filter(|file| file.strip_suffix(".png").is_some_and(|name| !names.contains(&name))).collect();
        stale.sort();
        if self.is_renewing {
            stale.drain(..).for_each(|file| fs::remove_file(self.folder.join(file)).unwrap());
        }
        stale
    }
}

#[test]
fn missing_changed_and_stale_pictures_fail_until_they_are_renewed() {
    let folder = tempfile::tempdir().unwrap();
    let [checking, renewing] = [false, true].map(|is_renewing| Store {
        folder: folder.path().into(),
        failures: folder.path().join("failures"),
        is_renewing,
    });
    let grey = |level: u8, width: usize| Image { width, height: 8, pixels: vec![level; 3 * width * 8] };
    let left = |kind: &str| file::read(&checking.failures.join(format!("grey.{kind}.png")));

    assert!(checking.check("grey", &grey(100, 8)).unwrap_err().contains("is missing"));
    renewing.check("grey", &grey(100, 8)).unwrap();
    assert!(checking.check("grey", &grey(100, 9)).unwrap_err().contains("is 8x8, not 9x8"));
    let fault = checking.check("grey", &grey(130, 8)).unwrap_err();
    assert!(fault.contains("grey.actual.png") && fault.contains("grey.difference.png"), "{fault}");
    assert!(left("actual") == Some(grey(130, 8)) && left("difference").unwrap().pixels[..3] == [255, 0, 0]);

    renewing.check("grey", &grey(102, 8)).unwrap();
    assert!(file::read(&folder.path().join("grey.png")) == Some(grey(100, 8)), "noise renews nothing");
    renewing.check("grey", &grey(130, 8)).unwrap();
    assert_eq!(checking.check("grey", &grey(130, 8)), Ok(()));
    assert!(left("actual").is_none() && left("difference").is_none());

    assert!(checking.stale(&["grey"]).is_empty());
    assert_eq!(checking.stale(&["other"]), ["grey.png"]);
    assert!(renewing.stale(&["other"]).is_empty() && checking.stale(&["other"]).is_empty());
}
