//! What can happen to a live graph.

use serde::Serialize;

/// Attributes by name. In a change, null removes one.
pub(crate) type Attributes = serde_json::Map<String, serde_json::Value>;

/// One thing that happens. It serialises as a line of a stream, less the time.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "event", rename_all = "snake_case")]
pub(crate) enum Event {
    /// Adds a node, or changes it if it is there already.
    AddNode(NodeEvent),
    /// Changes some of a node's attributes.
    ChangeNode(NodeEvent),
    /// Removes a node with its edges.
    RemoveNode(NodeEvent),
    /// Adds an edge and any end that is new, or changes the edge if it is there already.
    AddEdge(EdgeEvent),
    /// Changes some of an edge's attributes.
    ChangeEdge(EdgeEvent),
    /// Removes an edge.
    RemoveEdge(EdgeEvent),
    /// A node sends something.
    Message(Message),
}

/// A node and what to set on it.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct NodeEvent {
    /// The node's id.
    pub id: String,
    /// What to set.
    #[serde(skip_serializing_if = "Attributes::is_empty")]
    pub attributes: Attributes,
}

/// An edge and what to set on it. One without an id is known by its ends.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct EdgeEvent {
    /// The edge's id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// The id of the node that it starts at.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// The id of the node that it ends at.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    /// Whether it has a direction.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub directed: bool,
    /// What to set.
    #[serde(skip_serializing_if = "Attributes::is_empty")]
    pub attributes: Attributes,
}

/// Something that a node sends.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Message {
    /// The sender's id.
    pub source: String,
    /// The receiver's id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    /// What it is counted as, such as `query`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
    /// The words that float over the sender.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// A tag that all the copies of one traced message share.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<String>,
}

/// Which nodes or edges an event is for, where it names none.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Choice {
    /// Every one.
    All,
    /// Those whose attribute of this name, or whose `id`, reads as this value.
    With(String, serde_json::Value),
}
