//! Enough of CSS to tell which elements a style may give a property. In doubt, it may.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;

#[derive(Clone, Copy)]
pub enum Property {
    /// What draws at the nodes. A `d` counts too: it takes the place of the data, and so may be animated from it.
    Markers,
    Stroke,
}

impl Property {
    pub fn is_named(self, name: &str) -> bool {
        let names: &[&str] = match self {
            Self::Markers => &["marker", "marker-start", "marker-mid", "marker-end", "d"],
            Self::Stroke => &["stroke"],
        };
        // An escape could spell any name.
        name.contains('\\') || names.iter().any(|known| name.trim().eq_ignore_ascii_case(known))
    }

    pub fn is_declared_in(self, declarations: &str) -> bool {
        let declarations = without_comments_and_strings(declarations);
        let mut pairs = declarations.split(';').filter_map(|declaration| declaration.split_once(':'));
        pairs.any(|(name, value)| self.is_named(name) && is_set(value))
    }
}

pub fn is_set(value: &str) -> bool {
    !value.split('!').next().is_some_and(|value| value.trim().eq_ignore_ascii_case("none"))
}

/// The rules of a document's style sheets that set a property.
pub struct Rules {
    pub property: Property,
    /// By the last name that each asks for, or the empty one, so that an element meets only those that may match.
    selectors: HashMap<String, HashSet<Selector>>,
    /// Whether a style sheet is in another file.
    pub has_unread: bool,
}

impl Rules {
    pub fn new(property: Property) -> Self {
        Self { property, selectors: HashMap::new(), has_unread: false }
    }

    pub fn read(&mut self, sheet: &str) {
        let sheet = without_comments_and_strings(sheet);
        self.has_unread |= sheet.to_ascii_lowercase().contains("@import");
        // What stands before each brace that is still open.
        let mut open = Vec::new();
        for part in sheet.split_inclusive(['{', '}']) {
            let (declarations, prelude) = match part.strip_suffix('{') {
                Some(before) => before.rsplit_once(';').unwrap_or(("", before)),
                None => (part.trim_end_matches('}'), ""),
            };
            if self.property.is_declared_in(declarations) {
                self.add(&open);
            }
            if part.ends_with('{') {
                open.push(prelude.trim());
            } else {
                open.pop();
            }
        }
    }

    fn add(&mut self, open: &[&str]) {
        // Any element may run a keyframe. A comma within brackets does not end a selector.
        let is_keyframe = open.iter().any(|prelude| prelude.to_ascii_lowercase().contains("keyframes"));
        let list = open.last().filter(|list| !is_keyframe && !list.contains(['@', '\\', '|', '(', '[']));
        for selector in list.unwrap_or(&"*").split(',').map(Selector::new) {
            self.selectors.entry(selector.names.last().cloned().unwrap_or_default()).or_default().insert(selector);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.selectors.is_empty()
    }

    pub fn may_select(&self, element: Node) -> bool {
        let words = |attribute| element.attribute(attribute).unwrap_or("").split_whitespace();
        let mut names = vec![String::new(), element.tag_name().name().to_ascii_lowercase()];
        names.extend(words("id").map(|id| format!("#{id}")).chain(words("class").map(|class| format!(".{class}"))));
        let mut candidates = names.iter().filter_map(|name| self.selectors.get(name)).flatten();
        self.has_unread || candidates.any(|selector| selector.names.iter().all(|name| names.contains(name)))
    }
}

/// The type, id and classes that a selector asks of the element itself. Whatever else it asks is taken to hold.
#[derive(PartialEq, Eq, Hash)]
struct Selector {
    /// An id with its `#`, a class with its `.`, and a type in lower case.
    names: Vec<String>,
}

impl Selector {
    fn new(text: &str) -> Self {
        let subject = text.trim().rsplit(|c: char| c.is_ascii_whitespace() || ">+~".contains(c)).next().unwrap_or("");
        let spaced = subject.replace('.', " .").replace('#', " #").replace(':', " :").replace(['*', '&'], "");
        let spelled =
            |name: &str| if name.starts_with(['#', '.']) { name.to_owned() } else { name.to_ascii_lowercase() };
        Self { names: spaced.split_whitespace().filter(|name| !name.starts_with(':')).map(spelled).collect() }
    }
}

/// Either may hold a brace or a semicolon that is none, and so may an address.
fn without_comments_and_strings(css: &str) -> String {
    let (mut plain, mut rest) = (String::new(), css);
    while let Some(first) = rest.chars().next() {
        let past = |from: usize, end: &str| rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len());
        let is_address = rest.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("url("));
        let (length, kept) = if rest.starts_with("/*") {
            (past(2, "*/"), "")
        } else if is_address && !rest[4..].trim_start().starts_with(['"', '\'']) {
            (past(4, ")"), "url()")
        } else if first == '"' || first == '\'' {
            (string_length(rest, first), "''")
        } else if first == '\\' {
            (1 + rest[1..].chars().next().map_or(0, char::len_utf8), "\\_")
        } else {
            (first.len_utf8(), &rest[..first.len_utf8()])
        };
        plain.push_str(kept);
        rest = &rest[length..];
    }
    plain
}

/// A string ends at its quote, or else with its line.
fn string_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    let end = text[1..].find(|c: char| {
        let ends = !is_escaped && (c == quote || c == '\n');
        is_escaped = !is_escaped && c == '\\';
        ends
    });
    end.map_or(text.len(), |at| at + 2)
}
