//! Choosing the one place that stands for a contact: a shared end, an end on the other curve, or the point of tangency.

use super::pair::CurvePair;
use crate::intersect::hit::Hit;
use crate::intersect::interval::{Cell, Interval, Place, covers, hull};

/// Newton's method starts about √ε from a tangency, or further from a flat one, where it is slow and less is needed.
const TANGENCY_STEPS: usize = 6;

/// The contact at its best place, given the cell that holds its exact common points if it can have any.
pub(super) fn placed(pair: &CurvePair, contact: &Hit, exact: Option<Cell>) -> Hit {
    let zone = contact.cell;
    let meets = |place: &Place| pair.distance_at(*place) <= pair.contact_distance();
    let middle = || {
        let s = exact.unwrap_or(zone)[0].along(0.5);
        [s, pair.curves[1].piece(zone[1]).foot(pair.curves[0].point(s))]
    };
    let place = pair
        .shared_end_in(zone)
        .or_else(|| nearest_end(pair, zone).filter(meets).map(|place| pair.snapped_to_ends(place)))
        .or_else(|| tangency(pair, middle(), zone).filter(meets))
        .or_else(|| Some(middle()).filter(meets))
        .unwrap_or(contact.place);
    let cell = exact.map_or(place.map(Interval::at), |exact| hull(exact, place.map(Interval::at)));
    Hit { zone: hull(contact.zone, cell), ..Hit::contact(place, cell) }
}

/// Of the curves' ends in a cell, the one that is nearest to the other curve, with its foot.
fn nearest_end(pair: &CurvePair, cell: Cell) -> Option<Place> {
    let ends = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter_map(|(side, end)| {
        let mut place = [pair.curves[side].domain.ends()[end]; 2];
        (cell[side].ends()[end] == place[side]).then(|| {
            place[1 - side] = pair.curves[1 - side].piece(cell[1 - side]).foot(pair.curves[side].point(place[side]));
            place
        })
    });
    ends.min_by(|&a, &b| pair.distance_at(a).total_cmp(&pair.distance_at(b)))
}

/// The place in a cell where the tangents are parallel and the points are abreast, by Newton's method.
fn tangency(pair: &CurvePair, [mut s, mut t]: Place, cell: Cell) -> Option<Place> {
    let [a, b] = &pair.curves;
    for _ in 0..TANGENCY_STEPS {
        let (u, v) = (a.velocity(s), b.velocity(t));
        let (turn, lead) = (u.cross(v), (a.point(s) - b.point(t)).dot(u));
        let (turn_by, lead_by) = ([a.acceleration(s).cross(v), u.cross(b.acceleration(t))], [u.square(), -v.dot(u)]);
        let determinant = turn_by[0] * lead_by[1] - turn_by[1] * lead_by[0];
        s -= (turn * lead_by[1] - lead * turn_by[1]) / determinant;
        t -= (lead * turn_by[0] - turn * lead_by[0]) / determinant;
    }
    covers(cell, [Interval::at(s), Interval::at(t)]).then_some([s, t])
}
