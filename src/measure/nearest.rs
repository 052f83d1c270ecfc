//! The nearest point on a curve.
//!
//! With the query at the origin, the squared distance has the slope 6·g for the quintic g = B · B′/3. Its
//! Bernstein coefficients change sign at least as often as it does. One change brackets one root, and with
//! more the curve is halved. Coefficients come afresh from each half, and Newton's method evaluates the curve
//! rather than the quintic, so that rounding acts as a small change of the curve even where it is slow.

use num_traits::Float;

use crate::curve::{CubicBezier, casteljau};
use crate::error::{Error, in_range, require};
use crate::numeric::{Point, Scalar, Scale, rising_root};

/// Bounds the search. Each of the three minima takes at most one split for each bit of t.
const MAX_SPLITS: u32 = 256;

/// Newton's method ends after a step of this many √ε. The point is then off by less than ε·|B″|, whether the method
/// converges fast or the curve is slow.
const LAST_STEP: f64 = 0.125;

/// The point of a curve that is nearest to another, from [`CubicBezier::nearest`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest<T, const D: usize = 2> {
    /// Its parameter, in [0, 1].
    pub t: T,
    /// The point: [`eval(t)`](CubicBezier::eval).
    pub point: Point<T, D>,
    /// Its distance from the query.
    pub distance: T,
}

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The point of the curve that is nearest to `to`: the global minimum, with its distance right to [ρ].
    ///
    /// ```
    /// use casteljau::{CubicBezier, Point};
    ///
    /// let arch = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
    /// let nearest = arch.nearest((4.0, 9.0))?;
    /// assert_eq!((nearest.t, nearest.point, nearest.distance), (0.5, Point([4.0, 6.0]), 3.0));
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::NonFinite`] for the curve and [`Error::BadArgument`] for the point, if not finite.
    ///
    /// [ρ]: crate#numerical-rules
    #[inline]
    pub fn nearest(&self, to: impl Into<Point<T, D>>) -> Result<Nearest<T, D>, Error> {
        let to = to.into();
        self.check()?;
        require(to.is_finite(), "point", "finite")?;
        let t = self.nearest_t(to);
        let point = self.eval(t);
        Ok(Nearest { t, point, distance: in_range(point.distance(to))? })
    }

    /// The pieces before and after the point [`nearest`](Self::nearest) to `to`: an editor's split at the
    /// cursor.
    ///
    /// # Errors
    ///
    /// As for `nearest`.
    pub fn split_nearest(&self, to: impl Into<Point<T, D>>) -> Result<(Self, Self), Error> {
        self.nearest(to).map(|nearest| self.split(nearest.t))
    }

    /// The parameter of [`nearest`](Self::nearest), for finite input.
    pub(crate) fn nearest_t(&self, to: Point<T, D>) -> T {
        let factor = Scale::moderate(self.magnitude().greater(to.magnitude())).factor;
        let curve = self.map(|point| point * factor - to * factor);
        let (start, end) = (curve.p0.square(), curve.p3.square());
        let (t, square) = if start <= end { (T::zero(), start) } else { (T::one(), end) };
        let mut search = NearestSoFar { t, square, whole: curve, splits_left: MAX_SPLITS };
        search.visit(&curve, T::zero(), T::one());
        search.t
    }
}

/// The best point so far on a curve whose query is the origin.
struct NearestSoFar<T, const D: usize> {
    t: T,
    /// Its squared distance.
    square: T,
    whole: CubicBezier<T, D>,
    splits_left: u32,
}

impl<T: Float, const D: usize> NearestSoFar<T, D> {
    /// Searches inside a piece whose ends have been offered.
    #[inline(always)]
    fn visit(&mut self, piece: &CubicBezier<T, D>, start: T, width: T) {
        let g = slope_coefficients(piece);
        // Bit i says whether coefficient i is positive, or negative. Comparing the masks says which come first.
        let (mut rising, mut falling) = (0u32, 0u32);
        for i in 0..6 {
            rising |= u32::from(g[i] > T::zero()) << i;
            falling |= u32::from(g[i] < T::zero()) << i;
        }
        let (first_fall, first_rise) = (falling & falling.wrapping_neg(), rising & rising.wrapping_neg());
        if falling == 0 || rising < first_fall {
            // The distance only rises, or rises and then falls: its least value is at an end.
        } else if falling < first_rise {
            // It falls and then rises. Newton's method starts where the control polygon of g crosses zero.
            let (before, after) = (falling.ilog2() as usize % 6, rising.trailing_zeros() as usize % 6);
            let crossing = T::of_count(before) + T::of_count(after - before) * g[before] / (g[before] - g[after]);
            // Coefficient i of a quintic stands at t = i/5.
            let u = minimum_of(piece, crossing * T::of(1.0 / 5.0));
            self.offer(start + width * u, casteljau::eval(piece.points(), u));
        } else {
            self.halve(piece, start, width, g);
        }
    }

    #[inline(never)]
    fn halve(&mut self, piece: &CubicBezier<T, D>, start: T, width: T, g: [T; 6]) {
        let (left, right) = piece.split_half();
        let width = width * T::half();
        self.offer(start + width, left.p3);
        // Within the piece the squared distance changes by at most 3·max|g| from an end or the middle.
        let change = Point(g).magnitude();
        let rounding = T::epsilon() * self.whole.magnitude();
        if change.squared() <= rounding.squared() * self.square || width < T::epsilon() || self.splits_left == 0 {
            return;
        }
        self.splits_left -= 1;
        let mut halves = [(left, start), (right, start + width)];
        if right.p3.square() < left.p0.square() {
            halves.swap(0, 1);
        }
        for (half, start) in halves {
            if half.control_box().offset_to(Point::zero()).square() < self.square {
                self.visit(&half, start, width);
            }
        }
    }

    #[inline(always)]
    fn offer(&mut self, t: T, point: Point<T, D>) {
        if point.square() < self.square {
            (self.t, self.square) = (t, point.square());
        }
    }
}

/// The Bernstein coefficients of g. Point i times side j has the weight C(3, i)·C(2, j)/C(5, i + j).
#[inline(always)]
fn slope_coefficients<T: Float, const D: usize>(piece: &CubicBezier<T, D>) -> [T; 6] {
    let ([p0, p1, p2, p3], [d0, d1, d2]) = (piece.points(), piece.sides());
    let times = |a: Point<T, D>, b: Point<T, D>, weight: f64| a.zip(b, T::mul) * T::of(weight);
    [
        p0.dot(d0),
        (times(p1, d0, 0.6) + times(p0, d1, 0.4)).reduce(T::add),
        (times(p2, d0, 0.3) + times(p1, d1, 0.6) + times(p0, d2, 0.1)).reduce(T::add),
        (times(p3, d0, 0.1) + times(p2, d1, 0.6) + times(p1, d2, 0.3)).reduce(T::add),
        (times(p3, d1, 0.4) + times(p2, d2, 0.6)).reduce(T::add),
        p3.dot(d2),
    ]
}

/// The one local minimum of the distance from the origin.
#[inline(always)]
fn minimum_of<T: Float, const D: usize>(piece: &CubicBezier<T, D>, guess: T) -> T {
    rising_root(guess, T::epsilon().sqrt() * T::of(LAST_STEP), |t| piece.distance_slopes(Point::zero(), t))
}

impl<T: Float, const D: usize> CubicBezier<T, D> {
    /// The first and second derivative in t of the squared distance to `to`, both over 6.
    #[inline(always)]
    pub(crate) fn distance_slopes(&self, to: Point<T, D>, t: T) -> (T, T) {
        let (q0, q1, q2) = (self.p0.toward(self.p1, t), self.p1.toward(self.p2, t), self.p2.toward(self.p3, t));
        let (r0, r1) = (q0.toward(q1, t), q1.toward(q2, t));
        let (offset, velocity, bend) = (r0.toward(r1, t) - to, r1 - r0, (q2 - q1) - (q1 - q0));
        (offset.dot(velocity), T::three() * velocity.square() + T::two() * offset.dot(bend))
    }
}
