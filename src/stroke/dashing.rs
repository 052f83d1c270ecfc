//! The dashes of a spline.

use alloc::vec::Vec;

use num_traits::Float;

use super::dash::{Dasher, Pattern};
use crate::error::{Error, check_tolerance};
use crate::numeric::Scalar;
use crate::spline::Spline;

impl<T: Float, const D: usize> Spline<T, D> {
    /// The dashes of this spline, with their ends within `accuracy` of their arc lengths.
    ///
    /// As in SVG, `pattern` gives the lengths of dashes and gaps in turn, an odd number of them is used twice
    /// over, and the spline starts `offset` into it. A pattern that is empty or all 0 is solid. A dash of length 0
    /// is one segment of length 0, which a cap turns into a dot. No dash starts at the very end of the spline.
    /// On a closed spline, a dash that reaches the end goes on into one that starts at the start, and comes first.
    ///
    /// ```
    /// use casteljau::{Point, Spline};
    ///
    /// let line = Spline::builder((0.0, 0.0)).line_to((10.0, 0.0)).finish()?;
    /// let dashes = line.dash(&[3.0, 1.0], 0.0, 1e-9)?;
    /// assert_eq!(dashes.len(), 3);
    /// assert!(dashes[1].end().distance(Point([7.0, 0.0])) <= 1e-9);
    /// # Ok::<(), casteljau::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::BadArgument`] for a bad pattern or offset, [`Error::BadTolerance`], and [`Error::TooManyDashes`]
    /// past ten million, before any is made. A dash of one segment takes 96 bytes in `f64` and the plane, so that
    /// limit stands for about 1 GB. Beside the result, only a table of the segments' lengths is held.
    pub fn dash(&self, pattern: &[T], offset: T, accuracy: T) -> Result<Vec<Self>, Error> {
        let pattern = Pattern::new(pattern, offset)?;
        check_tolerance(accuracy)?;
        let Some(pattern) = pattern else { return Ok(alloc::vec![self.clone()]) };
        let (count, dashes) =
            Dasher::new(self, accuracy, self.rounding_allowance() * T::half(), &pattern)?.cut(pattern)?;
        let mut result = Vec::with_capacity(count);
        for dash in dashes {
            result.push(dash?.spline);
        }
        Ok(result)
    }
}
