//! What the tree views share: one tree over any graph, the part of it on show, its sizes and its look.

mod branches;
mod cells;
mod navigation;
mod node_link;
mod off_screen;
mod sizes;
#[cfg(test)]
pub(crate) mod tests;
mod tree;
mod whole_tree;

use std::sync::Arc;

use glam::Vec2;

pub(crate) use self::branches::branches;
pub(crate) use self::cells::PADDING;
pub(crate) use self::navigation::{CENTRE, DRILL, follow_up, react};
use self::navigation::{COLLAPSED, DoubleClick, LEVELS};
pub(crate) use self::node_link::NodeLinkStyle;
pub(crate) use self::off_screen::Band;
pub(crate) use self::sizes::{ARRANGED_BY, ARRANGED_BY_DEFAULT, STABLE};
pub(crate) use self::tree::Tree;
pub(crate) use self::whole_tree::{ROOT, WholeTree};
use crate::graph::{Column, Graph};
use crate::view::settings::{Key, choices, unused};
use crate::view::style::nodes::{NODE_SCALE, SIZE, SIZE_SCALING};
use crate::view::style::uncertain::BLUR;
use crate::view::text::label_room::NOTE_BAND;
use crate::view::text::labels;
use crate::view::{Context, Frame, Rect, Setting, Settings};
use crate::{ByAddress, Result};

choices! {
    pub(crate) enum Sort {
        Auto = "auto",
        Input = "input",
        Size = "size",
        Label = "label",
    }
}

pub(crate) const SORT: Key<Sort> = Key::choice("sort", "Sort siblings", "The order of siblings").in_group("Hierarchy");

/// How a view shows a hierarchy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TreeForm {
    /// As nodes and links.
    Linked,
    /// As areas, siblings in the data's order unless the user sorts them.
    Areas,
    /// As areas, the largest sibling first.
    LargestFirst,
}

/// The settings of a view of this form, after its `own`.
pub(crate) fn settings(form: TreeForm, own: Vec<Setting>) -> Vec<Setting> {
    let (of_form, double_click) = match form {
        TreeForm::Linked => (node_link::settings(), DoubleClick::Collapse),
        _ => {
            let unused = unused::edges_and(&[&[SIZE_SCALING.name, NODE_SCALE.name, BLUR.name]]);
            ([sizes::settings(), unused].concat(), DoubleClick::Drill)
        }
    };
    let sort = SORT.declare();
    let shared = [whole_tree::settings(), vec![sort], navigation::settings(double_click)].concat();
    let of_form = of_form.into_iter().chain([labels::limit_setting()]);
    own.into_iter().chain(of_form).chain(shared).collect()
}

/// Whether a node has a label worth showing: where others have labels, an id is only a stopgap.
pub(crate) fn is_named(graph: &Graph, node: usize) -> bool {
    let mut columns = ["label", "name"].into_iter().filter_map(|name| graph.node_table().get(name)).peekable();
    columns.peek().is_none() || columns.any(|column| !column.is_missing(node))
}

/// The file's own hierarchy as one tree.
pub(crate) fn of_file(context: &Context) -> Result<Arc<WholeTree>> {
    context.placed((), |context, ()| WholeTree::of_file(context.graph))
}

/// The part of a hierarchy that is on show.
pub(crate) struct Hierarchy {
    source: Arc<WholeTree>,
    /// From the node drilled into, down to the leaves and the folded nodes.
    pub tree: Tree,
    /// Each slot's size with all below it, folded or not.
    pub totals: Vec<f64>,
    /// Totals that stay as they are while the sizes change, for a view that has the `stable` setting on.
    pub steady: Option<Vec<f64>>,
    /// The attribute behind the totals; none if they count leaves.
    pub size: Option<Arc<Column>>,
    /// The rectangle to fill, below the breadcrumbs.
    pub area: Rect,
    /// What the reader should know about the picture.
    notes: Vec<String>,
    collapsed: usize,
    sort: Sort,
    row_totals: Vec<f64>,
    row_steady: Option<Vec<f64>>,
}

impl Sort {
    /// The tree from the row `top` down, with the children of each row that `is_open` at its depth.
    fn grow(self, source: &WholeTree, sizes: &[f64], top: usize, is_open: impl Fn(usize, usize) -> bool) -> Tree {
        Tree::grow(top, |row, depth, rows| {
            let first = rows.len();
            if is_open(row, depth) {
                rows.extend(source.children.of(row));
            }
            match self {
                Self::Auto | Self::Input => {}
                Self::Size => rows[first..].sort_by(|&a, &b| sizes[b as usize].total_cmp(&sizes[a as usize])),
                Self::Label => rows[first..].sort_by_cached_key(|&row| source.graph.label(row as usize).to_lowercase()),
            }
        })
    }
}

impl Hierarchy {
    /// None for a graph with no nodes.
    pub fn of(context: &Context, form: TreeForm) -> Result<Option<Arc<Self>>> {
        if context.graph.node_count() == 0 {
            return Ok(None);
        }
        // The whole tree is kept apart, so that its graph outlasts drilling, sorting and changes of size.
        let source = context.placed((), |context, ()| WholeTree::new(context.graph, context.settings))?;
        context
            .placed((ByAddress(source), form, context.area), |context, (source, form, area)| {
                Self::new(context, source.0.clone(), *form, *area)
            })
            .map(Some)
    }

    fn new(context: &Context, source: Arc<WholeTree>, form: TreeForm, area: Rect) -> Result<Self> {
        let (data, settings) = (context.graph, context.settings);
        let graph = &source.graph;
        let size = if form == TreeForm::Linked { None } else { sizes::column(data, settings, SIZE)? };
        let (totals, size_notes) = totals_by_row(&source.tree, size.as_deref(), settings);
        let find = |key: &str, name: &str| graph.find(name).map_err(|error| error.within(format!("setting `{key}`")));
        let top = settings.get(DRILL).map_or(Ok(source.tree.row(0)), |name| find(DRILL.name, name))?;
        let mut is_folded = vec![false; graph.node_count()];
        for name in settings.get(COLLAPSED) {
            is_folded[find(COLLAPSED.name, name)?] = true;
        }
        let levels = Some(settings.get(LEVELS)).filter(|&levels| levels > 0).unwrap_or(usize::MAX);
        // A packing does not offer it, but keeps the order that another view was given.
        let sort = match settings.carried(SORT) {
            Sort::Auto if form == TreeForm::LargestFirst => Sort::Size,
            chosen => chosen,
        };
        let steady = sizes::steady(data, settings, size.as_deref())?;
        let steady = steady.map(|column| totals_by_row(&source.tree, column.as_deref(), settings).0);
        let ranking = steady.as_ref().unwrap_or(&totals);
        let tree = sort.grow(&source, ranking, top, |row, depth| !is_folded[row] && depth < levels);
        let by_slot = |by_row: &[f64]| tree.slots().map(|slot| by_row[tree.row(slot)]).collect::<Vec<_>>();
        Ok(Self {
            totals: by_slot(&totals),
            steady: steady.as_deref().map(by_slot),
            area: area.inset(0.0, NOTE_BAND.min(area.size().y / 2.0), 0.0, 0.0),
            notes: [&size_notes[..], &source.notes].concat(),
            collapsed: settings.get(COLLAPSED).len(),
            sort,
            row_totals: totals,
            row_steady: steady,
            size,
            tree,
            source,
        })
    }

    /// The data's nodes and edges in their rows, then the groups and links that the tree adds.
    pub fn graph(&self) -> &Graph {
        &self.source.graph
    }

    /// Whether the top of the view is not the root.
    pub fn is_drilled(&self) -> bool {
        self.tree.row(0) != self.source.tree.row(0)
    }

    /// Whether a slot hides a subtree.
    pub fn is_folded(&self, slot: usize) -> bool {
        self.tree.is_leaf(slot) && !self.source.children.of(self.tree.row(slot)).is_empty()
    }

    /// Whether a slot has a label worth showing.
    pub fn is_named(&self, slot: usize) -> bool {
        is_named(self.graph(), self.tree.row(slot))
    }

    /// Anchors each slot at its `centre`, and what is folded at the node that hides it. Unless only the centres
    /// are wanted, it also puts the frame on [`graph`](Self::graph) and draws the breadcrumbs.
    pub fn place(&self, context: &Context, frame: &mut Frame, centre: impl Fn(usize) -> Vec2) {
        self.place_with_note(context, frame, None, centre);
    }

    /// Like [`place`](Self::place), with a note of the view's own after those on the hierarchy.
    pub fn place_with_note(
        &self,
        context: &Context,
        frame: &mut Frame,
        note: Option<&String>,
        centre: impl Fn(usize) -> Vec2,
    ) {
        let whole = &self.source.tree;
        let mut anchors = vec![Vec2::NAN; whole.count()];
        self.tree.slots().for_each(|slot| anchors[self.tree.row(slot)] = centre(slot));
        for slot in whole.slots().filter(|_| self.tree.count() < whole.count()) {
            if anchors[whole.row(slot)].is_nan() {
                anchors[whole.row(slot)] = anchors[whole.row(whole.parent(slot))];
            }
        }
        if context.centres_only {
            anchors.truncate(frame.anchors.len());
        } else {
            (frame.graph, frame.labels) = (self.source.graph.clone(), Some(Vec::new()));
            frame.label_limits.nodes = labels::limit(context.settings);
            navigation::draw_bar(self, frame, context.area, &Vec::from_iter(self.notes.iter().chain(note).cloned()));
        }
        frame.anchors = anchors;
    }
}

fn totals_by_row(whole: &Tree, size: Option<&Column>, settings: &Settings) -> (Vec<f64>, Vec<String>) {
    let (totals, notes) = sizes::totals(whole, size, settings);
    let mut by_row = vec![0.0; totals.len()];
    whole.slots().for_each(|slot| by_row[whole.row(slot)] = totals[slot]);
    (by_row, notes)
}
