//! The region type, and reading one.

use alloc::vec::Vec;

use num_traits::Float;

use crate::error::{Error, require};
use crate::measure::BoundingBox;
use crate::numeric::Point;
use crate::spline::Spline;

/// A filled shape in the plane, held as closed contours that do not overlap.
///
/// The shape lies to the [left](Point::left) of every contour: outer contours turn left, which is anticlockwise with y
/// up, and holes turn right. So either fill rule draws it. The default is the empty region. The
/// [guide](crate::guide::regions) says how to choose a tolerance.
///
/// ```
/// use casteljau::{FillRule, Region, Spline};
///
/// let disc = |x: f64, radius| Region::new([&Spline::circle((x, 0.0), radius, 1e-3)?], FillRule::NonZero, 1e-6);
/// let plate = disc(0.0, 5.0)?.union(&disc(6.0, 3.0)?, 1e-6)?.difference(&disc(0.0, 2.0)?, 1e-6)?;
///
/// assert_eq!(plate.contours().len(), 2);
/// assert!(plate.contains((8.0, 0.0))? && !plate.contains((1.0, 0.0))?);
/// # Ok::<(), casteljau::Error>(())
/// ```
///
/// # What an operation promises
///
/// δ = 32·[ρ], for the largest coordinate of the input.
///
/// - **Always an answer.** Shared edges, tangencies, near copies, and retraced or empty contours are ordinary input.
/// - **Right.** At every point further than tolerance + δ from the input's contours, the result's winding number is 1
///   if the point belongs to it, and 0 if not.
/// - **The input's own curves.** Each segment is a piece of an input segment, with its ends moved by no more than that
///   distance. Lines stay lines, quadratics stay quadratics, and a cut that makes no junction leaves no node. A contour
///   that nothing touches, and that has no detail below that distance, comes back bit for bit, with its start node and
///   in its order, reversed only if it must be.
/// - **Tidy.** No contour is far thinner than the tolerance, and no segment far shorter.
/// - **Stable.** The same input gives the same bits. Where segments coincide, the result follows those that need the
///   fewest nodes, so a chain of operations does not pile them up.
///
/// Past a million junctions, and eight more for each segment, an operation gives up with
/// [`Error::TooManyIntersections`]. The [guide](crate::guide::regions#cost-and-limits) says what counts.
///
/// [ρ]: crate#numerical-rules
#[doc(alias = "boolean", alias = "PathOps", alias = "MultiPolygon", alias = "Shape")]
#[derive(Clone, Debug, PartialEq)]
pub struct Region<T> {
    pub(super) contours: Vec<Spline<T>>,
}

impl<T> Default for Region<T> {
    fn default() -> Self {
        Self { contours: Vec::new() }
    }
}

impl<T: Float> Region<T> {
    /// The closed contours. They may touch at points, but do not cross by more than the tolerance that made them.
    ///
    /// [`components`](Self::components) tells which holes belong to which outer contour.
    #[must_use]
    pub fn contours(&self) -> &[Spline<T>] {
        &self.contours
    }

    /// The [`contours`](Self::contours), by value.
    #[must_use]
    pub fn into_contours(self) -> Vec<Spline<T>> {
        self.contours
    }

    /// Whether there are no contours.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.contours.is_empty()
    }

    /// The area, less that of the holes.
    #[must_use]
    pub fn area(&self) -> T {
        self.contours.iter().fold(T::zero(), |area, contour| area + contour.signed_area())
    }

    /// Whether a point is inside. This is exact further than [ρ] from the contours.
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] if the point is not finite.
    ///
    /// [ρ]: crate#numerical-rules
    pub fn contains(&self, point: impl Into<Point<T>>) -> Result<bool, Error> {
        let point = point.into();
        require(point.is_finite(), "point", "finite")?;
        Ok(self.contours.iter().map(|contour| contour.winding(point)).sum::<Result<i32, _>>()? > 0)
    }

    /// The tight box around the region, unless that is empty.
    #[must_use]
    pub fn bounding_box(&self) -> Option<BoundingBox<T, 2>> {
        self.contours.iter().map(Spline::bounding_box).reduce(|all, one| all.union(&one))
    }
}
