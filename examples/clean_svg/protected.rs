//! Which paths depend on their nodes: markers are drawn at them, an animation counts them, and a stroke turns there.

use std::collections::HashSet;

use roxmltree::{Document, Node, NodeId};

use crate::ids::{Ids, Target};
use crate::namespace::is_svg;
use crate::style::{self, Property, Rules};

const ANIMATIONS: [&str; 5] = ["animate", "set", "animateTransform", "animateMotion", "animateColor"];

pub struct Protected {
    elements: HashSet<NodeId>,
    stroked: HashSet<NodeId>,
    /// Whether a style sheet is in another file, which protects every path.
    pub has_unread_style: bool,
}

impl Protected {
    pub fn find(document: &Document) -> Self {
        let ids = Ids::of(document);
        let mut referred_to = HashSet::new();
        for element in document.descendants() {
            if is_svg(element, &ANIMATIONS) {
                referred_to.extend(ids.targets_of_animation(element));
            } else if is_svg(element, &["use", "mpath"]) {
                referred_to.extend(ids.linked_from(element));
            }
        }
        let rules = style_rules(document, Property::Markers);
        let mut elements = may_have(document, &ids, &rules);
        elements.extend(referred_to.into_iter().flat_map(|target| ids.elements(target)));
        let stroked = may_have(document, &ids, &style_rules(document, Property::Stroke));
        Self { elements, stroked, has_unread_style: rules.has_unread }
    }

    /// Whether the path must stay as it is.
    pub fn contains(&self, element: Node) -> bool {
        self.elements.contains(&element.id())
    }

    /// A glyph is stroked by the text that uses it, which may be any element.
    pub fn may_be_stroked(&self, element: Node) -> bool {
        let is_glyph = [Some(element), element.parent()]
            .into_iter()
            .flatten()
            .any(|node| is_svg(node, &["glyph", "missing-glyph"]));
        self.stroked.contains(&element.id()) || is_glyph && !self.stroked.is_empty()
    }
}

/// The elements that may get the property of `rules`: their own, or that of an element which holds or uses them.
fn may_have(document: &Document, ids: &Ids, rules: &Rules) -> HashSet<NodeId> {
    let mut pending = Vec::new();
    for element in document.descendants().filter(Node::is_element) {
        if is_svg(element, &ANIMATIONS) {
            let attribute = element.attribute("attributeName").unwrap_or("").trim();
            let may_restyle = attribute == "style" || ["class", "id"].contains(&attribute) && !rules.is_empty();
            if rules.property.is_named(attribute) || may_restyle {
                pending.extend(ids.targets_of_animation(element));
            } else if attribute.ends_with("href") {
                let values = ["from", "to", "values"].into_iter().filter_map(|name| element.attribute(name));
                pending.extend(values.flat_map(|list| list.split(';')).filter_map(|address| ids.at(address)));
            }
        }
        if has_own(element, rules.property) || rules.may_select(element) {
            pending.push(Target::Element(element.id()));
        }
    }

    let (mut followed, mut reached) = (HashSet::new(), HashSet::new());
    while let Some(target) = pending.pop() {
        if followed.insert(target) {
            let elements = ids.elements(target).into_iter().filter(|&element| reached.insert(element));
            for element in elements.filter_map(|element| document.get_node(element)) {
                pending.extend(element.children().map(|child| Target::Element(child.id())));
                pending.extend(ids.linked_from(element).into_iter().filter(|_| is_svg(element, &["use"])));
            }
        }
    }
    reached
}

fn has_own(element: Node, property: Property) -> bool {
    element.attributes().any(|attribute| match attribute.name() {
        "style" => property.is_declared_in(attribute.value()),
        "d" => false,
        name => property.is_named(name) && style::is_set(attribute.value()),
    })
}

fn style_rules(document: &Document, property: Property) -> Rules {
    let mut rules = Rules::new(property);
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
