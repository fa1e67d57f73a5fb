use std::path::Path;

use super::*;

#[test]
fn bilinear_patches_use_coordinates_local_to_the_cell() -> Result<()> {
    let patch: Patch = "0 0 0 / 0 0.2 0.4 / 0 0.6 1".parse()?;
    assert_close(patch.at(0.5, 1.0, Interpolation::Bilinear), 0.4);
    assert_close(patch.at(0.75, 0.75, Interpolation::Bilinear), (0.2 + 0.4 + 0.6 + 1.0) / 4.0);
    Ok(())
}

#[test]
fn bezier_patches_follow_the_bernstein_polynomials() -> Result<()> {
    let patch: Patch = "0 0 0 0 / 0 1 0 0 / 0 0 0 0".parse()?;
    assert_close(patch.at(0.3, 0.6, Interpolation::Bezier), (2.0 * 0.3 * 0.7) * (3.0 * 0.6 * 0.4 * 0.4));
    Ok(())
}

#[test]
fn the_model_holds_patches_of_any_size_exactly() -> Result<()> {
    let mut random = fastrand::Rng::with_seed(4);
    let values: Vec<f64> = (0..200).map(|_| random.f64()).chain([0.0, 1.0]).collect();
    for (rows, columns) in [(2, 2), (3, 5), (4, 7), (9, 9)] {
        let patch = Patch::from_fn(rows, columns, |a, b| (a * 7.0 + b * b * 13.0).sin().abs());
        let mut set = PatchSet { symmetric: false, ..PatchSet::default() };
        (set.patches[Term::Repulsion], set.ranges[Term::Repulsion]) =
            (Some(patch.clone()), Some(Range { low: -1.0, high: 3.0 }));
        let model = model_of(&graph_of(numbers(&values), &[]), transfer(Function::Patches(set)))?;
        for (a, b) in (0..100).zip(100..) {
            let height = patch.at(values[a] as f32, values[b] as f32, Interpolation::Bilinear);
            assert_close(repulsion(&model, a, b), f64::from(height) * 4.0 - 1.0);
        }
    }
    Ok(())
}

#[test]
fn a_template_opened_as_patches_gives_the_same_forces() -> Result<()> {
    let graph = graph_of(numbers(&(0..50).map(|row| f64::from(row * row)).collect::<Vec<_>>()), &[(0, 1), (3, 40)]);
    for function in [Function::ClusterSimilar { tolerance: 0.25 }, Function::EmphasizeHigh] {
        let design = Design { pairs: Pairs::Transfer(transfer(function).into()), ..Design::default() };
        let compiled = design.compile(&graph, None)?.1.unwrap();
        let opened =
            Transfer { scaling: compiled.axis().scaling(), ..transfer(Function::Patches(compiled.to_patches(true))) };
        let (before, after) = (design.compile(&graph, None)?.0, model_of(&graph, opened)?);
        for (a, b) in (0..50).zip((0..50).rev()) {
            assert!((repulsion(&before, a, b) / repulsion(&after, a, b) - 1.0).abs() < 0.03);
        }
    }
    Ok(())
}

#[test]
fn patches_survive_both_file_formats() -> Result<()> {
    let mut set = PatchSet { interpolation: Interpolation::Bezier, symmetric: false, ..PatchSet::default() };
    set.patches[Term::Repulsion] = Some("0 0.125 1 / 1 0.3 0".parse()?);
    set.ranges[Term::Repulsion] = Some(Range { low: -0.5, high: 4.0 });
    set.patches[Term::Length] = Some(Patch::default());
    let folder = tempfile::tempdir()?;
    for name in ["patches.ron", "patches.xml"] {
        let path = folder.path().join(name);
        std::fs::write(&path, set.file_text(&path)?)?;
        assert_eq!(PatchSet::load(&path)?, set);
    }
    assert!(PatchSet::load(folder.path()).is_err());
    let xml = set.file_text(Path::new("patches.xml"))?;
    assert!((0..xml.trim_end().len()).all(|cut| PatchSet::from_xml(&xml[..cut]).is_err()));
    Ok(())
}

#[test]
fn faults_in_patch_files_name_their_line() {
    let xml = |body: &str| PatchSet::from_xml(&format!("<transfer>\n{body}\n</transfer>")).unwrap_err().to_string();
    assert_eq!(xml("<repulsoin/>"), "line 2: unknown element `repulsoin`; did you mean `repulsion`?");
    assert_eq!(xml("<length><row>0 1</row><row>0</row></length>"), "line 2: row 2 has 1 heights, but row 1 has 2");
    assert_eq!(xml("<stiffness low='-1' high='1'/>"), "line 2: a stiffness factor is from 0 to 10000, not -1");
    let ron = PatchSet::from_ron("(\nlength: (heights: [[0, 2], [0, 0]]))").unwrap_err().to_string();
    assert!(ron.starts_with("line 2") && ron.ends_with("the height 2 is not between 0 and 1"), "{ron}");
}
