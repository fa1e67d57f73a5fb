//! The pictures that are kept.
//!
//! Force layouts differ between processors, so force pictures take their positions from a file. All text is in
//! scripts that the embedded font covers, so the system's fonts play no part.

/// A picture's name, and the arguments of `render` in `tests/data/pictures/inputs`.
pub type Snapshot = (&'static str, &'static str);

pub const ALL: [&[Snapshot]; 5] = [VIEWS, AWKWARD, SELECTIONS, STYLES, TRANSITIONS];

pub const VIEWS: &[Snapshot] = &[
    ("view-arc", "sample:florentine --view arc"),
    ("view-bullseye", "sample:survey-a --compare sample:survey-b --view bullseye"),
    ("view-circular", "sample:florentine --view circular --set rim=wealth,priorates"),
    ("view-column", "sample:survey-a --compare sample:survey-b --view column"),
    ("view-ego", "sample:survey-a --compare sample:survey-b --view ego"),
    ("view-force", "florentine.ron --view force --set color=wealth"),
    ("view-glyph", "sample:florentine --view glyph"),
    ("view-hyperbolic", "sample:tree --view hyperbolic --set levels=2"),
    ("view-icicle", "sample:tree --view icicle"),
    ("view-layered", "sample:florentine --view layered"),
    ("view-matrix", "sample:florentine --view matrix"),
    // This view always runs forces between its blocks. Two of them can only lie in a line.
    ("view-nodetrix", "teams.dot --view nodetrix --set matrices=team"),
    ("view-pack", "sample:tree --view pack --set levels=2"),
    ("view-parallel", "sample:florentine --view parallel --set color=community"),
    ("view-radial", "sample:florentine --view radial"),
    ("view-scatter", "sample:florentine --view scatter"),
    ("view-substrate", "teams.dot --view substrate --set regions=team"),
    ("view-sunburst", "sample:tree --view sunburst --set levels=2"),
    ("view-tree", "firm.csv --view tree"),
    ("view-treemap", "sample:tree --view treemap"),
];

pub const AWKWARD: &[Snapshot] = &[
    ("one-node", "one-node.dot --pane radial --pane treemap --pane parallel"),
    ("loops", "loops.dot"),
    ("loops-in-panes", "loops.dot --view arc --pane matrix --pane circular --pane layered"),
    ("parallel-edges", "parallel-edges.dot"),
    ("parallel-edges-in-panes", "parallel-edges.dot --view arc --pane matrix --pane radial --pane layered"),
    ("coincident-nodes", "coincident-nodes.dot"),
];

pub const SELECTIONS: &[Snapshot] = &[
    ("few-in-force", "florentine.ron --select Medici --select Bischeri"),
    ("many-in-force", "florentine.ron --brush wealth=30..200"),
    ("few-in-treemap", "firm.csv --view treemap --select sales --select optics"),
    ("many-in-treemap", "firm.csv --view treemap --brush staff=5..12"),
    ("few-in-parallel", "sample:florentine --view parallel --select Medici --select Bischeri"),
    ("many-in-parallel", "sample:florentine --view parallel --brush wealth=30..200"),
    ("many-in-a-crowd", "communities.ron --brush degree=8..100"),
    ("few-in-dark-panes", "florentine.ron --pane matrix --select Strozzi --theme dark"),
];

pub const STYLES: &[Snapshot] = &[
    ("filter", "florentine.ron --filter wealth>20 --edge-filter type==\"marriage\""),
    ("dark", "florentine.ron --theme dark --set color=wealth --set edge_color=type"),
    ("hulls-and-path", "florentine.ron --set groups=hulls --set path_from=Pazzi --set path_to=Peruzzi"),
    ("crowd", "sample:scale-free-3000 --view arc --set labels=0"),
    (
        "crowd-dark-parallel",
        "sample:scale-free-3000 --view parallel --set axes=degree,pagerank,clustering --theme dark --brush degree=8..20",
    ),
    ("bundles", "communities.ron --set bundle=0.9"),
    ("lens", "florentine.ron --set lens=true"),
];

pub const TRANSITIONS: &[Snapshot] = &[
    ("force-to-parallel", "florentine.ron --to parallel --at 0.45"),
    ("force-to-matrix", "florentine.ron --to matrix --at 0.6"),
    ("radial-refocus", "sample:florentine --view radial --to-set focus=Strozzi --at 0.45"),
    ("treemap-to-sunburst", "firm.csv --view treemap --to sunburst --at 0.55"),
    ("selected-force-to-circular", "florentine.ron --select Medici --to circular --at 0.45"),
    ("selected-force-to-parallel", "florentine.ron --brush wealth=30..200 --to parallel --at 0.6"),
];
