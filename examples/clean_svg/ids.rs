//! Following the links between elements.

use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId};

/// What a link or an animation applies to. A careless file gives one id to thousands of elements and links to it as
/// often, so the elements of an id are listed only once it is known to matter.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target<'a> {
    Element(NodeId),
    Id(&'a [u8]),
}

/// The elements by their ids.
pub struct Ids<'a>(HashMap<&'a [u8], Vec<NodeId>>);

impl<'a> Ids<'a> {
    pub fn of(document: &'a Document) -> Self {
        let mut ids = HashMap::<_, Vec<_>>::new();
        for element in document.descendants() {
            for id in element.attributes().filter(|attribute| attribute.name() == "id") {
                ids.entry(id.value().trim().as_bytes()).or_default().push(element.id());
            }
        }
        Self(ids)
    }

    pub fn elements(&self, target: Target) -> Vec<NodeId> {
        match target {
            Target::Element(element) => vec![element],
            Target::Id(id) => self.0[id].clone(),
        }
    }

    /// What an address may name. The file before its `#` could be this one.
    pub fn at(&self, address: &str) -> Option<Target<'a>> {
        let (_, fragment) = address.trim().split_once('#')?;
        let known = |id: &[u8]| self.0.get_key_value(id).map(|(&id, _)| Target::Id(id));
        known(fragment.as_bytes()).or_else(|| known(&percent_decoded(fragment)))
    }

    /// By `href` or `xlink:href`.
    pub fn linked_from(&self, element: Node) -> Vec<Target<'a>> {
        let links = element.attributes().filter(|attribute| attribute.name() == "href");
        links.filter_map(|link| self.at(link.value())).collect()
    }

    pub fn targets_of_animation(&self, animation: Node) -> Vec<Target<'a>> {
        let mut targets = self.linked_from(animation);
        if targets.is_empty() {
            targets.extend(animation.parent_element().map(|parent| Target::Element(parent.id())));
        }
        targets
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
