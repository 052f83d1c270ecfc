//! A cubic with another, and with itself.

use num_traits::Float;

use super::curves::{EarlyOut, early_out, intersect_curves, intersect_self};
use super::hit::{Hit, HitList};
use super::outcome::Intersection;
use super::precision::{Precision, checked_precision};
use crate::curve::CubicBezier;
use crate::error::{Error, check_points};
use crate::numeric::Scalar;

/// Real curves seldom meet more often than this.
const BATCH: usize = 3;

impl<T: Float> CubicBezier<T, 2> {
    /// Every place where this curve meets another, by rising `t`. It does not allocate.
    ///
    /// Every exact common point lies in the ranges of a result, so no result proves the curves disjoint. At each
    /// result's `t` and `other_t` the curves are within δ = 8·[ρ], for the largest coordinate of either. A narrower gap
    /// may be reported or not. Ends that are equal come back as exactly 0 or 1.
    /// [`IntersectionKind`](crate::IntersectionKind) says what each kind promises. The work is done in `f64` whatever
    /// the scalar type.
    ///
    /// ```
    /// use casteljau::{CubicBezier, IntersectionKind};
    ///
    /// let arch = CubicBezier::<f64>::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let kinds = |other| arch.intersections(&other).map(|all| all.map(|hit| hit.kind).collect::<Vec<_>>());
    ///
    /// assert_eq!(kinds(CubicBezier::line((-1.0, 3.0), (9.0, 3.0)))?, [IntersectionKind::Crossing; 2]);
    /// assert_eq!(kinds(CubicBezier::line((-1.0, 6.0), (9.0, 6.0)))?, [IntersectionKind::Contact]);
    /// assert_eq!(kinds(arch.subsegment(0.2..0.7))?, [IntersectionKind::Overlap]);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`], which counts this curve's points from 0 and the other's from 4, and
    /// [`Error::OutOfRange`] for coordinates beyond a quarter of the type's largest.
    ///
    /// [ρ]: crate#numerical-rules
    #[doc(alias = "cubic_intersections", alias = "cubic_intersections_t", alias = "quadratic_intersections")]
    #[doc(alias = "line_segment_intersections", alias = "intersect_line", alias = "intersect")]
    #[inline(always)]
    pub fn intersections(&self, other: &Self) -> Result<impl Iterator<Item = Intersection<T>> + Clone + use<T>, Error> {
        let precision = self.precision_with(other)?;
        Ok(match early_out(&self.cast(), &other.cast(), precision) {
            EarlyOut::Disjoint => Results::Known(None),
            EarlyOut::Single(hit) => Results::Known(Some(hit.to_intersection(self))),
            EarlyOut::Undecided => Results::Searched(Batches::new(self, Some(*other), precision)),
        })
    }

    /// Every place where the curve meets itself, with `t` before `other_t`, as
    /// [`intersections`](Self::intersections) gives them.
    ///
    /// A loop is a crossing, ends that meet are a contact, and a straight curve that doubles back is an overlap for
    /// each two passes. The tip of a cusp is passed once, and is not reported, nor is a loop that lies within δ of such
    /// a tip. Any longer loop is in the ranges of a result, however thin it is.
    ///
    /// ```
    /// use casteljau::CubicBezier;
    ///
    /// let knot = CubicBezier::<f64>::new((0.0, 0.0), (9.0, 6.0), (-3.0, 6.0), (6.0, 0.0));
    /// let crossing = knot.self_intersections()?.next().unwrap();
    /// assert!(knot.eval(crossing.other_t).distance(crossing.point) < 1e-14 && crossing.t < crossing.other_t);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`], and [`Error::OutOfRange`] for coordinates beyond a quarter of the type's largest.
    #[doc(alias = "loop")]
    pub fn self_intersections(&self) -> Result<impl Iterator<Item = Intersection<T>> + Clone + use<T>, Error> {
        self.check()?;
        Ok(Results::Searched(Batches::new(self, None, checked_precision(self.magnitude())?)))
    }

    /// Checks both curves. The sum of all sizes is NaN or large whenever anything is wrong, so one test mostly does.
    #[inline(always)]
    fn precision_with(&self, other: &Self) -> Result<Precision, Error> {
        let total = |curve: &Self| (curve.p0.abs() + curve.p1.abs()) + (curve.p2.abs() + curve.p3.abs());
        if (T::max_value().widen().lesser(f64::MAX) / 8.0).exceeds((total(self) + total(other)).reduce(T::add).widen())
        {
            return Ok(Precision::of(self.reach().upper(other.reach()).reduce(T::greater)));
        }
        self.precision_of_extremes(other)
    }

    #[cold]
    #[inline(never)]
    fn precision_of_extremes(&self, other: &Self) -> Result<Precision, Error> {
        check_points([self.points(), other.points()].as_flattened())?;
        checked_precision(self.magnitude().greater(other.magnitude()))
    }
}

/// The iterator of the entry points.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "nothing may allocate, and the small variant is the quick one")]
enum Results<T> {
    Known(Option<Intersection<T>>),
    Searched(Batches<T>),
}

impl<T: Float> Iterator for Results<T> {
    type Item = Intersection<T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Intersection<T>> {
        match self {
            Self::Known(result) => result.take(),
            Self::Searched(batches) => batches.next(),
        }
    }
}

/// Holds a few results at a time, and searches again in the rare case of more. Moving room for all of them would take
/// as long as settling most pairs does.
#[derive(Clone)]
struct Batches<T> {
    curve: CubicBezier<T>,
    /// `None` for the curve with itself.
    other: Option<CubicBezier<T>>,
    precision: Precision,
    batch: [Option<Hit>; BATCH],
    next: usize,
    /// How many there are in all, once that is known.
    count: usize,
}

impl<T: Float> Batches<T> {
    #[inline(always)]
    fn new(curve: &CubicBezier<T>, other: Option<CubicBezier<T>>, precision: Precision) -> Self {
        Self { curve: *curve, other, precision, batch: [None; BATCH], next: 0, count: usize::MAX }
    }

    #[inline(never)]
    fn search(&mut self) {
        let mut found = HitList::new();
        match self.other {
            Some(other) => intersect_curves(&self.curve.cast(), &other.cast(), self.precision, &mut found),
            None => intersect_self(&self.curve.cast(), self.precision, &mut found),
        }
        self.count = found.len();
        self.batch.iter_mut().zip(found.iter().skip(self.next)).for_each(|(slot, hit)| *slot = Some(*hit));
    }

    #[inline]
    fn next(&mut self) -> Option<Intersection<T>> {
        if self.next < self.count && self.next.is_multiple_of(BATCH) {
            self.search();
        }
        let hit = self.batch[self.next % BATCH].take()?;
        self.next += 1;
        Some(hit.to_intersection(&self.curve))
    }
}
