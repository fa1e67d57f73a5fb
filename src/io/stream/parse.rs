//! One line of a stream, in our own spelling or in that of Gephi's graph streaming.

use serde_json::Value;

use crate::graph::live::{Attributes, Choice, EdgeEvent, Event, Message, NodeEvent};
use crate::{Error, Result};

/// Each event's name, and Gephi's name for it.
const NAMES: [(&str, &str); 6] = [
    ("add_node", "an"),
    ("change_node", "cn"),
    ("remove_node", "dn"),
    ("add_edge", "ae"),
    ("change_edge", "ce"),
    ("remove_edge", "de"),
];

/// What a line says.
#[derive(Debug, PartialEq)]
pub(super) struct Line {
    pub time: Option<f64>,
    /// An event that comes with a choice is for all that this chooses.
    pub events: Vec<(Event, Option<Choice>)>,
    /// The sender says that its events are made up.
    pub is_simulated: bool,
}

pub(super) fn line(bytes: &[u8]) -> Result<Line> {
    let not_json = |error: serde_json::Error| {
        let cause = error.to_string();
        Error::input(format!("not JSON: {}", cause.split(" at line ").next().unwrap_or(&cause)))
            .at_column(error.column())
    };
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let mut fields = object(serde_json::from_slice(bytes).map_err(not_json)?, "a line")?;
    let name = text(&mut fields, "event")?;
    let time = match fields.shift_remove("time").or_else(|| fields.shift_remove("t")) {
        None | Some(Value::Null) => None,
        Some(time) => {
            let spelled = |text: &str| crate::io::parse_time(text).or_else(|| text.parse().ok());
            let seconds = time.as_f64().or_else(|| spelled(time.as_str()?)).filter(|time| time.abs() < 1e15);
            Some(seconds.ok_or_else(|| Error::input(format!("the time {time} is neither seconds nor a date")))?)
        }
    };
    let is_simulated = fields.shift_remove("simulated") == Some(Value::Bool(true));
    let events = match name {
        Some(name) => vec![(event(&name, fields, true)?, None)],
        None => gephi_events(fields)?,
    };
    Ok(Line { time, events, is_simulated })
}

/// The line that [`line`] reads back as the same event.
pub(super) fn to_line(time: f64, event: &Event, is_simulated: bool) -> Result<Vec<u8>> {
    #[derive(serde::Serialize)]
    struct EventLine<'a> {
        time: f64,
        #[serde(flatten)]
        event: &'a Event,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        simulated: bool,
    }
    let spelled = EventLine { time: (time * 1e3).round() / 1e3, event, simulated: is_simulated };
    let mut line = serde_json::to_vec(&spelled).map_err(|error| Error::system(error.to_string()))?;
    line.push(b'\n');
    Ok(line)
}

/// Gephi nests each element under the event's name and its own id, with its attributes beside its ends.
fn gephi_events(fields: Attributes) -> Result<Vec<(Event, Option<Choice>)>> {
    let mut events = Vec::new();
    // `cg` sets attributes of the graph itself, which nothing shows.
    let mut is_known = fields.contains_key("cg");
    for (key, elements) in fields {
        let Some((name, _)) = NAMES.iter().find(|(_, short)| *short == key) else { continue };
        is_known = true;
        let mut elements = object(elements, &format!("`{key}`"))?;
        if let Some(choice) = elements.get("filter").filter(|_| !name.starts_with("add")).and_then(choice) {
            let attributes = elements.shift_remove("attributes").unwrap_or_else(|| Attributes::new().into());
            let model = Attributes::from_iter([("id".into(), "".into()), ("attributes".into(), attributes)]);
            events.push((event(name, model, true)?, Some(choice?)));
            continue;
        }
        for (id, element) in elements {
            let mut element =
                if name.starts_with("remove") { Attributes::new() } else { object(element, &format!("`{id}`"))? };
            element.insert("id".into(), id.into());
            if key == "ae" {
                element.entry("directed").or_insert(true.into());
            }
            events.push((event(name, element, false)?, None));
        }
    }
    let unknown = || Error::input("the line names no `event`, and has none of Gephi's an, cn, dn, ae, ce, de and cg");
    is_known.then_some(events).ok_or_else(unknown)
}

/// What one of Gephi's filters chooses; none if this is no filter, but a node or an edge with the id `filter`.
fn choice(filter: &Value) -> Option<Result<Choice>> {
    const BY_ATTRIBUTE: [&str; 2] = ["NodeAttribute", "EdgeAttribute"];
    if let Some(name) = filter.as_str() {
        let unknown = || Error::unknown("filter", name, ["ALL"]);
        return Some(name.eq_ignore_ascii_case("ALL").then_some(Choice::All).ok_or_else(unknown));
    }
    let (name, parameters) = filter.as_object()?.iter().next().filter(|(_, parameters)| parameters.is_object())?;
    if name.eq_ignore_ascii_case("ALL") {
        return Some(Ok(Choice::All));
    } else if !BY_ATTRIBUTE.iter().any(|known| known.eq_ignore_ascii_case(name)) {
        return Some(Err(Error::unknown("filter", name, BY_ATTRIBUTE)));
    }
    let with = parameters["attribute"].as_str().zip(parameters.get("value"));
    let with = with.map(|(attribute, value)| Choice::With(attribute.into(), value.clone()));
    Some(with.ok_or_else(|| Error::input(format!("`{name}` needs `attribute` and `value`"))))
}

/// Fields with no meaning of their own are attributes; where they `may_nest`, so are those under `attributes`.
fn event(name: &str, mut fields: Attributes, may_nest: bool) -> Result<Event> {
    let nested = if may_nest { fields.shift_remove("attributes") } else { None };
    let nested = nested.map(|nested| object(nested, "`attributes`")).transpose()?.unwrap_or_default();
    let required = |fields: &mut Attributes, key: &str| {
        text(fields, key)?.ok_or_else(|| Error::input(format!("`{name}` needs `{key}`")))
    };
    let rest = |fields: Attributes| fields.into_iter().chain(nested.clone()).collect();
    let node = |mut fields| Ok::<_, Error>(NodeEvent { id: required(&mut fields, "id")?, attributes: rest(fields) });
    let edge = |mut fields: Attributes| {
        let directed = fields
            .shift_remove("directed")
            .is_some_and(|flag| flag == true || flag.as_str().is_some_and(|word| word.eq_ignore_ascii_case("true")));
        let [id, source, target] = ["id", "source", "target"].map(|key| text(&mut fields, key));
        Ok::<_, Error>(EdgeEvent { id: id?, source: source?, target: target?, directed, attributes: rest(fields) })
    };
    Ok(match name {
        "add_node" => Event::AddNode(node(fields)?),
        "change_node" => Event::ChangeNode(node(fields)?),
        "remove_node" => Event::RemoveNode(node(fields)?),
        "add_edge" => Event::AddEdge(edge(fields)?),
        "change_edge" => Event::ChangeEdge(edge(fields)?),
        "remove_edge" => Event::RemoveEdge(edge(fields)?),
        "message" => {
            let source = required(&mut fields, "source")?;
            let [target, kind, words, trace] = ["target", "kind", "text", "trace"].map(|key| text(&mut fields, key));
            Event::Message(Message { source, target: target?, kind: kind?, text: words?, trace: trace? })
        }
        _ => return Err(Error::unknown("event", name, NAMES.iter().map(|names| names.0).chain(["message"]))),
    })
}

fn object(value: Value, what: &str) -> Result<Attributes> {
    if let Value::Object(fields) = value {
        Ok(fields)
    } else {
        Err(Error::input(format!("{what} must be a JSON object")))
    }
}

/// Takes out a field that holds text or a number.
fn text(fields: &mut Attributes, key: &str) -> Result<Option<String>> {
    match fields.shift_remove(key) {
        None | Some(Value::Null) => Ok(None),
        Some(Value::String(text)) => Ok(Some(text)),
        Some(Value::Number(number)) => Ok(Some(number.to_string())),
        Some(_) => Err(Error::input(format!("`{key}` must be text or a number"))),
    }
}
