//! The role that a heading shows, and what marking it with another does to the reading.

use crate::io::{ReadOptions, Report, Roles, TablePreview, TableShape};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Attribute,
    Source,
    Target,
    /// A target beside those that there are.
    OtherTarget,
    Linked,
    Group,
    Level,
    Id,
    Parent,
    Label,
    Weight,
    Time,
    End,
}

impl Role {
    pub fn title(self) -> &'static str {
        self.words().0
    }

    pub fn help(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Attribute => ("Attribute", "only describes its row"),
            Self::Source => ("Source", "where edges start"),
            Self::Target => ("Target", "where edges end"),
            Self::OtherTarget => ("Another target", "as in a survey"),
            Self::Linked => ("Linked names", "such as a paper's authors"),
            Self::Group => ("Group", "its rows' names are linked"),
            Self::Level => ("Tree level", "from the top down, or paths"),
            Self::Id => ("Node id", "each row is a node"),
            Self::Parent => ("Parent", "the node above it"),
            Self::Label => ("Label", "what the node is called"),
            Self::Weight => ("Weight", "how strong the edge is"),
            Self::Time => ("Time", "when it exists, or begins"),
            Self::End => ("End time", "when it ends"),
        }
    }
}

/// What the user did on a heading.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    Role(Role),
    /// Turned the splitting of its cells on or off.
    Split,
    TwoMode,
}

/// A table with the roles that its headings show, which are the user's while the file has not been read with them.
pub(super) struct Marked<'a> {
    pub table: &'a TablePreview,
    pub roles: &'a Roles<usize>,
    pub report: &'a Report,
    pub options: &'a ReadOptions,
}

impl Marked<'_> {
    fn times(&self) -> &[String] {
        if self.options.time.is_empty() { &self.report.time_columns } else { &self.options.time }
    }

    pub fn role(&self, column: usize) -> Role {
        let Self { roles, options, report, .. } = self;
        let is = |name: &str| name.eq_ignore_ascii_case(&self.table.headings[column]);
        let weight = options.weight.as_ref().filter(|name| *name != "none").or(report.weight_column.as_ref());
        let tests = [
            (Role::Source, roles.source == Some(column)),
            (Role::Target, roles.target.contains(&column)),
            (Role::Linked, roles.link_within.contains(&column)),
            (Role::Group, roles.group_by == Some(column)),
            (Role::Level, roles.tree_from.contains(&column)),
            (Role::Id, roles.id == Some(column)),
            (Role::Parent, roles.parent == Some(column)),
            (Role::Label, roles.lists_nodes() && is(options.label.as_deref().unwrap_or("label"))),
            (Role::Weight, !roles.lists_nodes() && is(weight.map_or("weight", String::as_str))),
            (Role::Time, self.times().first().is_some_and(|name| is(name))),
            (Role::End, self.times().get(1).is_some_and(|name| is(name))),
        ];
        tests.into_iter().find(|test| test.1).map_or(Role::Attribute, |test| test.0)
    }

    /// The roles that a column could take, in groups.
    pub fn offered(&self, column: usize) -> [Vec<Role>; 4] {
        let (roles, own) = (self.roles, self.role(column));
        let only = |candidates: &[(Role, bool)]| candidates.iter().filter(|one| one.1).map(|one| one.0).collect();
        [
            only(&[
                (Role::Source, true),
                (Role::Target, true),
                (Role::OtherTarget, !roles.target.is_empty() && own != Role::Target),
            ]),
            vec![Role::Linked, Role::Group, Role::Level],
            vec![Role::Id, Role::Parent],
            only(&[
                (Role::Label, roles.lists_nodes()),
                (Role::Weight, !roles.lists_nodes() && roles.tree_from.is_empty()),
                (Role::Time, true),
                (Role::End, own != Role::Time && self.times().first().is_some_and(|name| name != "none")),
                (Role::Attribute, true),
            ]),
        ]
    }

    /// The roles after a mark, and the options with its label, weight and times.
    pub fn after(&self, column: usize, mark: Mark) -> (Roles<usize>, ReadOptions) {
        let (mut roles, mut options) = (self.roles.clone(), self.options.clone());
        let role = match mark {
            Mark::Role(role) => role,
            Mark::TwoMode => return (Roles { two_mode: !roles.two_mode, ..roles }, options),
            Mark::Split => {
                roles.split_cells.retain(|&at| at != column);
                roles.split_cells.extend((!self.roles.split_cells.contains(&column)).then_some(column));
                return (roles, options);
            }
        };
        let (name, old) = (self.table.headings[column].clone(), self.role(column));
        if role == old {
            return (roles, options);
        }
        match old {
            Role::Label => options.label = None,
            Role::Weight => options.weight = Some("none".into()),
            Role::Time => options.time = vec!["none".into()],
            Role::End => options.time = self.times()[..1].to_vec(),
            _ => {}
        }
        let roles = with_role(&roles, column, role);
        // What the rows described is no longer there.
        if roles.lists_nodes() != self.roles.lists_nodes() {
            (options.label, options.weight) = (None, None);
        }
        match role {
            Role::Label => options.label = Some(name),
            Role::Weight => options.weight = Some(name),
            Role::Time => options.time = vec![name],
            Role::End => options.time = self.times().iter().take(1).cloned().chain([name]).collect(),
            _ => {}
        }
        (roles, options)
    }
}

/// A role of another kind of reading starts that kind afresh.
fn with_role(old: &Roles<usize>, column: usize, role: Role) -> Roles<usize> {
    let mut roles = old.clone();
    for single in [&mut roles.id, &mut roles.parent, &mut roles.source, &mut roles.group_by] {
        single.take_if(|at| *at == column);
    }
    for several in [&mut roles.target, &mut roles.link_within, &mut roles.tree_from] {
        several.retain(|&at| at != column);
    }
    let Roles { id, parent, source, target, link_within, group_by, tree_from, .. } = roles.clone();
    let of_edges = if old.ends().next().is_some() { roles.clone() } else { Roles::default() };
    let (nodes, and_this) = (Roles::of_shape(TableShape::Nodes), |others: Vec<usize>| [others, vec![column]].concat());
    let mut roles = match role {
        // Marking one end as the other turns the edges round.
        Role::Source if target.is_empty() && !old.target.is_empty() => {
            Roles { source: Some(column), target: Vec::from_iter(source), ..of_edges }
        }
        Role::Source => Roles { source: Some(column), ..of_edges },
        Role::Target if old.source == Some(column) && target.len() == 1 => {
            Roles { source: Some(target[0]), target: vec![column], ..of_edges }
        }
        Role::Target => Roles { target: vec![column], ..of_edges },
        Role::OtherTarget => Roles { target: and_this(target), ..of_edges },
        Role::Linked => Roles { link_within: and_this(link_within), group_by, ..Roles::default() },
        Role::Group => Roles { link_within, group_by: Some(column), ..Roles::default() },
        Role::Level => Roles { tree_from: and_this(tree_from), ..Roles::default() },
        Role::Id => Roles { id: Some(column), parent, ..nodes },
        Role::Parent => Roles { id, parent: Some(column), ..nodes },
        _ if source.or(group_by).is_none() && [target, link_within, tree_from].iter().all(Vec::is_empty) => {
            Roles { id, parent, ..nodes }
        }
        _ => roles,
    };
    let ends: Vec<usize> = roles.ends().copied().collect();
    roles.split_cells.retain(|at| ends.contains(at));
    roles
}

/// What the user must still mark, if the roles are only half a reading.
pub(super) fn lacking(roles: &Roles<usize>) -> Option<&'static str> {
    match (roles.source, &roles.target[..]) {
        (Some(_), []) => Some("Now mark the column where the edges end as Target."),
        (None, [_, ..]) => Some("Now mark the column where the edges start as Source."),
        _ if roles.group_by.is_some() && roles.link_within.is_empty() => {
            Some("Now mark the column of the groups' members as Linked names.")
        }
        _ => None,
    }
}

/// Makes the options ask for these roles in one of the `tables`. The others keep theirs.
pub(super) fn ask(roles: &Roles, table: &TablePreview, tables: &[TablePreview], options: &mut ReadOptions) {
    if tables.len() > 1 && roles.lists_nodes() && table.roles.lists_nodes() {
        (options.id, options.parent) = (roles.id.clone(), roles.parent.clone());
    } else if tables.len() > 1 && !table.roles.lists_nodes() {
        Roles { shape: None, id: options.id.clone(), parent: options.parent.clone(), ..roles.clone() }.ask(options);
    } else {
        roles.ask(options);
    }
    // A reading that the user chose follows today's rules, whatever the scene had recorded.
    options.guessed = None;
}
