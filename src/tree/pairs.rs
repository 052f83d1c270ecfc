//! The pairs of segments that may meet, by descending two trees together.

use super::build::{Contents, Tree};
use crate::error::Error;

/// What is done with each pair of segments. An error ends the search.
type Visit<'a> = dyn FnMut([usize; 2]) -> Result<(), Error> + 'a;

impl Tree<'_, 2> {
    /// Calls `visit` for at least every segment of this tree and of the other that come within `margin`.
    pub(crate) fn pairs_with(&self, other: &Self, margin: f64, visit: &mut Visit<'_>) -> Result<(), Error> {
        self.pairs_below([self.root(), other.root()], other, margin, visit)
    }

    /// The same for two different segments of this tree, once and in either order.
    pub(crate) fn own_pairs(&self, margin: f64, visit: &mut Visit<'_>) -> Result<(), Error> {
        for node in &self.nodes {
            if let Contents::Children(children) = node.contents {
                self.pairs_below(children, self, margin, visit)?;
            }
        }
        Ok(())
    }

    fn pairs_below(
        &self,
        [first, second]: [usize; 2],
        other: &Self,
        margin: f64,
        visit: &mut Visit<'_>,
    ) -> Result<(), Error> {
        let (a, b) = (&self.nodes[first], &other.nodes[second]);
        if a.bounds.is_apart_from(&b.bounds, margin)
            || a.capsule.is_beside(&b.capsule, margin)
            || b.capsule.is_beside(&a.capsule, margin)
        {
            return Ok(());
        }
        // Opening the larger node tightens the bounds most.
        let below = match (a.contents, b.contents) {
            (Contents::Segment(i), Contents::Segment(j)) => return visit([i, j]),
            (Contents::Children(children), Contents::Segment(_)) => children.map(|child| [child, second]),
            (Contents::Children(children), _) if a.bounds.size().square() > b.bounds.size().square() => {
                children.map(|child| [child, second])
            }
            (_, Contents::Children(children)) => children.map(|child| [first, child]),
        };
        below.into_iter().try_for_each(|nodes| self.pairs_below(nodes, other, margin, visit))
    }
}
