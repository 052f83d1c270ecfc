//! Which paths depend on their nodes: markers are drawn at them, and an animation counts them.

use std::collections::{HashMap, HashSet};

use roxmltree::{Document, Node, NodeId};

use crate::namespace::is_svg;
use crate::style::{self, Rules};

const ANIMATIONS: [&str; 5] = ["animate", "set", "animateTransform", "animateMotion", "animateColor"];

pub struct Protected {
    elements: HashSet<NodeId>,
    /// Whether a style sheet is in another file, which protects every path.
    pub has_unread_style: bool,
}

impl Protected {
    pub fn find(document: &Document) -> Self {
        let (rules, ids) = (style_rules(document), Ids::of(document));
        let mut elements = HashSet::new();
        // The elements that may have markers, and pass them on to what they hold or use.
        let mut marked = Vec::new();
        for element in document.descendants().filter(Node::is_element) {
            if is_svg(element, &ANIMATIONS) {
                let targets: Vec<_> = ids.targets_of_animation(element).collect();
                elements.extend(targets.iter().map(Node::id));
                let attribute = element.attribute("attributeName").unwrap_or("").trim();
                let may_restyle = attribute == "style" || ["class", "id"].contains(&attribute) && !rules.is_empty();
                if style::is_node_property(attribute) || may_restyle {
                    marked.extend(targets);
                } else if attribute.ends_with("href") {
                    let values = ["from", "to", "values"].into_iter().filter_map(|name| element.attribute(name));
                    marked.extend(values.flat_map(|list| list.split(';')).flat_map(|address| ids.at(address)));
                }
            } else if is_svg(element, &["use", "mpath"]) {
                elements.extend(ids.linked_from(element).map(|target| target.id()));
            }
            if has_own_markers(element) || rules.may_select(element) {
                marked.push(element);
            }
        }

        let mut reached = HashSet::new();
        while let Some(element) = marked.pop() {
            if reached.insert(element.id()) {
                marked.extend(element.children());
                marked.extend(ids.linked_from(element).filter(|_| is_svg(element, &["use"])));
            }
        }
        elements.extend(reached);
        Self { elements, has_unread_style: rules.has_unread }
    }

    pub fn contains(&self, element: Node) -> bool {
        self.elements.contains(&element.id())
    }
}

fn has_own_markers(element: Node) -> bool {
    element.attributes().any(|attribute| match attribute.name() {
        "style" => style::declares_node_property(attribute.value()),
        "d" => false,
        name => style::is_node_property(name) && style::is_set(attribute.value()),
    })
}

fn style_rules(document: &Document) -> Rules {
    let mut rules = Rules::default();
    for node in document.descendants() {
        let is_link = node.attribute("rel").is_some_and(|rel| rel.to_ascii_lowercase().contains("stylesheet"));
        // One that names an element of this document is read where it stands.
        let is_elsewhere = |value: &str| !["href=\"#", "href='#"].iter().any(|here| value.contains(here));
        let instruction = node.pi().filter(|instruction| instruction.target == "xml-stylesheet");
        rules.has_unread |= is_link || instruction.and_then(|instruction| instruction.value).is_some_and(is_elsewhere);
        if node.tag_name().name() == "style" {
            rules.read(&node.children().filter(Node::is_text).filter_map(|text| text.text()).collect::<String>());
        }
    }
    rules
}

/// The elements by their ids, which a careless file gives to several.
struct Ids<'a, 'input>(HashMap<&'a [u8], Vec<Node<'a, 'input>>>);

impl<'a, 'input> Ids<'a, 'input> {
    fn of(document: &'a Document<'input>) -> Self {
        let mut ids = HashMap::<_, Vec<_>>::new();
        for element in document.descendants() {
            for id in element.attributes().filter(|attribute| attribute.name() == "id") {
                ids.entry(id.value().trim().as_bytes()).or_default().push(element);
            }
        }
        Self(ids)
    }

    /// What an address may name. The file before its `#` could be this one.
    fn at(&self, address: &str) -> Vec<Node<'a, 'input>> {
        let Some((_, fragment)) = address.trim().split_once('#') else { return Vec::new() };
        let elements = self.0.get(fragment.as_bytes()).or_else(|| self.0.get(&percent_decoded(fragment)[..]));
        elements.cloned().unwrap_or_default()
    }

    /// By `href` or `xlink:href`.
    fn linked_from(&self, element: Node<'a, 'input>) -> impl Iterator<Item = Node<'a, 'input>> {
        element.attributes().filter(|attribute| attribute.name() == "href").flat_map(|link| self.at(link.value()))
    }

    fn targets_of_animation(&self, animation: Node<'a, 'input>) -> impl Iterator<Item = Node<'a, 'input>> {
        let is_linked = self.linked_from(animation).next().is_some();
        self.linked_from(animation).chain(animation.parent_element().filter(|_| !is_linked))
    }
}

fn percent_decoded(text: &str) -> Vec<u8> {
    let mut parts = text.split('%');
    let mut bytes = parts.next().unwrap_or("").as_bytes().to_vec();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(part[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(part.bytes())),
        }
    }
    bytes
}
