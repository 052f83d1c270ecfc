//! The offset of a whole spline: its raw offset, with the loops cut out by winding numbers.
//!
//! - A closed spline that does not meet itself bounds a region, which is shrunk or grown as in `inflate`.
//! - The stroke of any other closed spline covers all that is too near. Each contour of that stroke goes round some
//!   clear space, and the spline's winding number there tells which side that is.
//! - An open spline has no winding number. Its offset is those segments of its stroke's contours that come from the
//!   left side. The right side is drawn a little nearer, by the *margin*, so that the left is outermost in a tie.

use alloc::vec;
use alloc::vec::Vec;

use num_traits::Float;

use super::Region;
use super::collinear::join_collinear_lines;
use crate::curve::CubicBezier;
use crate::error::{Error, check_tolerance, require};
use crate::numeric::{Point, Scalar, allowance, sort};
use crate::spline::Spline;
use crate::stroke::{Corners, Frame, Join, Offsetter, Sides, require_sides};
use crate::tree::{Foot, Tree};

/// A flaw is up to this share of the tolerance long. Dropping flaws moves the spline by under 4/3 of that.
const FLAW_SHARE: f64 = 0.25;

/// The share for the raw offset of a closed spline, which errs by under 7/8 of that. Cutting its loops gets half as
/// much, and moves it by at most 2/3 of that. With the flaws, the sum is below 1.
const CLOSED_SHARE: f64 = 0.5;

/// The share for the raw offset of an open spline, which must also leave room for the margin.
const OPEN_SHARE: f64 = 0.2;

/// The right side of an open spline is drawn nearer than the left by the tolerance for cutting and this many of the raw
/// offset's. That is more than the errors of both sides.
const MARGIN: f64 = 1.75;

/// A region is no finer than this many ρ.
const FINEST_REGION: f64 = 16.0;

/// The tolerance for cutting is at most this share of the spline's size, or it would snap a speck's offset away.
const SHARE_OF_SIZE: f64 = 1.0 / 16.0;

/// A loop narrower than this share of the distance gives a closed spline no other side.
const NARROW_LOOP: f64 = 0.01;

/// A segment of a contour, after the place on the raw outline that it comes from.
type Traced = (Foot, CubicBezier<f64>);

impl<T: Float> Spline<T, 2> {
    /// The path at `distance` to the [left](crate::Point::left) of this one, or to the right if that is negative: an
    /// editor's inset and outset. Left is inwards where the [`signed_area`](Self::signed_area) is positive.
    ///
    /// The outside of a corner gets the `join`, and a miter longer than `miter_limit` is bevelled, as in a
    /// [`Stroke`](crate::Stroke). Whatever comes nearer to the spline than the distance is cut out, so a shape can fall
    /// into several, gain a hole, or vanish. The results run the same way as this spline, and lines stay lines. A
    /// segment or a hook far smaller than the tolerance is a flaw: it has no offset of its own, and beside an open end
    /// it may turn the normal at which the offset ends. A jog under a hundredth of the distance gets no bevels.
    ///
    /// - An open spline gives its open parts first, in their order along it, and then any closed ones. A part has no
    ///   caps, and starts and ends where it is clear of the spline.
    /// - A closed spline gives closed paths. If it crosses itself, its left is inside one lobe and outside the next.
    ///   The paths then go round all clear space but that which it winds round least often. So they can lie on its
    ///   right in part, and have no miters there. A loop narrower than the tolerance, or than a hundredth of the
    ///   distance, is no lobe. To offset a filled shape, or one with holes, see [`Region::inflate`].
    ///
    /// With round joins, nothing that is clear of the spline is lost and nothing too near stays. The error is estimated
    /// from samples and held within tolerance + 32·[ρ], where M includes the distance.
    ///
    /// ```
    /// use casteljau::{Join, Point, Spline};
    ///
    /// let square = Spline::builder((0.0, 0.0)).line_to((8.0, 0.0)).line_to((8.0, 8.0)).line_to((0.0, 8.0)).close()?;
    /// let inset = square.offset(1.0, Join::Miter, 4.0, 0.01)?;
    /// assert_eq!((inset[0].segment_count(), inset[0].signed_area()), (4, 36.0));
    /// let outset = square.offset(-1.0, Join::Round, 4.0, 0.01)?;
    /// assert_eq!(outset[0].bounding_box().max, Point([9.0, 9.0]));
    /// assert!(square.offset(5.0, Join::Miter, 4.0, 0.01)?.is_empty());
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] if the distance is not finite or so large that the spline is lost in its rounding, the
    /// miter limit is negative or not finite, or the spline is a single point, which has no sides. Also as for
    /// [`Region::new`].
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "inset", alias = "outset", alias = "parallel", alias = "buffer")]
    pub fn offset(&self, distance: T, join: Join, miter_limit: T, tolerance: T) -> Result<Vec<Self>, Error> {
        require(distance.is_finite(), "distance", "finite")?;
        let corners = Corners::new(join, miter_limit)?;
        check_tolerance(tolerance)?;
        let share = if self.closed { CLOSED_SHARE } else { OPEN_SHARE };
        let frame = Frame::new(self.magnitude(), distance.abs(), tolerance * T::of(share))?;
        let is_reversed = distance < T::zero();
        let oriented = |spline: Spline<f64>| if is_reversed { spline.reverse() } else { spline };
        let source = oriented(self.map(|point| point.cast() * frame.scale.factor)?);
        let mut offsetter = Offsetter::new(frame.without_rescaling(), corners, self.segment_count());
        require_sides(offsetter.load(&source, frame.tolerance * FLAW_SHARE / share), &self.points)?;
        let mut parts = if frame.is_lost_in_rounding() {
            return Ok(vec![self.clone()]);
        } else if self.closed {
            left_of_closed(&source, offsetter, &frame)?
        } else {
            left_of_open(&source, offsetter, &frame, is_reversed)?
        };
        parts.iter_mut().for_each(join_collinear_lines);
        parts.into_iter().map(|part| frame.restore(&oriented(part))).collect()
    }
}

/// The contours of the clear space on the left.
fn left_of_closed(
    source: &Spline<f64>,
    mut offsetter: Offsetter<f64>,
    frame: &Frame,
) -> Result<Vec<Spline<f64>>, Error> {
    let tolerance = frame.tolerance / 2.0;
    let (sides, area) = (offsetter.add_closed(source)?, source.signed_area());
    let outlines = offsetter.into_outlines();
    if sides == Sides::Inner {
        return Ok(Region::from_winding(&outlines, |winding| winding > 0, tolerance)?.contours);
    }
    let covered = Region::from_winding(&outlines, |winding| winding < 0, tolerance)?;
    let mut contours: Vec<_> = covered.contours.iter().map(Spline::reverse).collect();
    if sides == Sides::Outer {
        return Ok(contours);
    }
    // Each step across the spline to its left adds 1 to the winding number. So all space lies to the left of some
    // part, but for that with the least number of all. A spline without any area has the outside on both of its sides.
    let windings = contours.iter().map(|contour| winding_along(contour, source)).collect::<Result<Vec<_>, _>>()?;
    let least = windings.iter().copied().fold(0, i32::min);
    let flaw = (frame.tolerance / CLOSED_SHARE).max(NARROW_LOOP * frame.radius);
    let has_no_area = area <= source.rounding_allowance() * source.control_box().size().magnitude();
    let is_least_of_all =
        (least < 0 || !has_no_area) && Region::from_winding([source], |winding| winding < least, flaw)?.is_empty();
    let mut windings = windings.into_iter();
    contours.retain(|_| windings.next() > Some(least) || !is_least_of_all);
    Ok(contours)
}

/// How often a spline winds round a contour of its stroke. The two touch only where a bevel cuts off a reversal, at the
/// middle of that bevel, so any other point will do.
fn winding_along(contour: &Spline<f64>, source: &Spline<f64>) -> Result<i32, Error> {
    let longest = contour.segments().max_by(|a, b| a.longest_side().total_cmp(&b.longest_side()));
    source.winding(longest.map_or(contour.start(), |segment| segment.eval(1.0 / 3.0)))
}

/// The parts of the left side that are on the boundary of the stroke: the open ones, and then the closed ones.
///
/// The open ones are in the order of their starts, as the caller will see them once it has undone the reversal.
fn left_of_open(
    source: &Spline<f64>,
    mut offsetter: Offsetter<f64>,
    frame: &Frame,
    is_reversed: bool,
) -> Result<Vec<Spline<f64>>, Error> {
    let finest = FINEST_REGION * allowance(source.magnitude() + frame.radius);
    let tolerance = (frame.tolerance / 2.0).min(SHARE_OF_SIZE * source.control_box().size().magnitude()).max(finest);
    let margin = MARGIN * frame.tolerance + tolerance;
    let (outline, left_count) = offsetter.open(margin)?;
    let stroke = Region::from_winding([&outline], |winding| winding < 0, tolerance)?;

    // Each segment of a contour is a piece of one of the outline, which is the nearest to its middle.
    let sources: Vec<_> = outline.segments().collect();
    let tree = Tree::new(&sources, outline.magnitude());
    let origin = |segment: CubicBezier<f64>| tree.nearest(segment.eval(0.5), 0.0, 0, &mut (usize::MAX / 2));
    let (mut open, mut closed) = (Vec::new(), Vec::new());
    // Where a fold of the left side lies in the margin, the right side does not cover it, and a tiny hole is left.
    let is_speck = |hole: &Spline<f64>| hole.signed_area() < 0.0 && hole.control_box().size().norm() <= 2.0 * margin;
    // A contour has the stroke on its left, and so runs against the outline.
    for contour in stroke.contours.iter().filter(|contour| !is_speck(contour)).map(Spline::reverse) {
        let mut segments: Vec<_> = contour.segments().map(|segment| (origin(segment), segment)).collect();
        let is_not_left = |(origin, _): &Traced| origin.segment >= left_count;
        let Some(first_gap) = segments.iter().position(is_not_left) else {
            closed.push(contour);
            continue;
        };
        segments.rotate_left(first_gap);
        for run in segments
            .split(is_not_left)
            .filter(|run| !run.is_empty())
            .map(|run| without_steps(run, margin + frame.tolerance))
        {
            let (start, _) = run[if is_reversed { run.len() - 1 } else { 0 }];
            open.push((start, Spline::from_segments(run.iter().map(|&(_, segment)| segment))?));
        }
    }
    sort(&mut open, |(a, _), (b, _)| a.segment.cmp(&b.segment).then(a.t.total_cmp(&b.t)));
    if is_reversed {
        open.reverse();
    }
    let mut parts = open.into_iter().map(|(_, part)| part).collect();
    offsetter.drop_parts_on_right(&mut parts);
    parts.append(&mut closed);
    Ok(parts)
}

/// Takes off the short line by which a part may step across the margin at either end, at right angles to its way.
fn without_steps(mut run: &[Traced], longest: f64) -> &[Traced] {
    let is_step = |line: &CubicBezier<f64>, way: Option<Point<f64>>| {
        let step = line.p3 - line.p0;
        line.is_line() && step.norm() <= longest && way.is_some_and(|way| way.dot(step) < way.cross(step).abs())
    };
    if let [(_, first), (_, second), ..] = run
        && is_step(first, second.tangent(0.0))
    {
        run = &run[1..];
    }
    match run {
        [.., (_, before), (_, last)] if is_step(last, before.tangent(1.0)) => &run[..run.len() - 1],
        _ => run,
    }
}
