//! `kinegraph bench`.

use crate::support::Program;

#[test]
fn bench_reports_both_back_ends_and_the_renderer() {
    let program = Program::new();
    let rates = |flags: &str| {
        let report = program.run(&format!("bench sample:florentine --seconds 0.01 --size 320x200 {flags}"));
        assert!(report.contains("16 nodes"), "{report}");
        let rate =
            |line: &str| Some((line.get(..28)?.trim().to_owned(), line[28..].split_whitespace().next()?.parse().ok()?));
        let rates: Vec<(String, f64)> =
            report.lines().filter(|line| line.contains("a second")).filter_map(rate).collect();
        assert!(rates.iter().all(|rate| rate.1.is_finite()), "{report}");
        rates.into_iter().map(|rate| rate.0).collect::<Vec<_>>()
    };
    let all = ["layout   on the cpu", "layout   on the gpu", "drawing  at rest", "drawing  morphing to radial"];
    assert_eq!(rates(""), all);
    assert_eq!(rates("--backend cpu"), [all[0], all[2], all[3]]);
}
