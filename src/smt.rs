//! SMT-LIB 2 queries, for checking results with a solver such as z3.
//!
//! Every number is written as the exact rational that the float stands for. This module only writes text. In
//! every query **`unsat` proves the claim** and `sat` refutes it.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use num_traits::Float;

use crate::curve::{CubicBezier, piece_range};
use crate::error::{Error, require};
use crate::merge::{Merged, MergedRun};
use crate::numeric::Scalar;

const BEZIER: &str = "(define-fun bezier ((t Real) (a Real) (b Real) (c Real) (d Real)) Real
  (let ((s (- 1 t))) (+ (* s s s a) (* 3 s s t b) (* 3 s t t c) (* t t t d))))
";

/// A query that is `unsat` exactly when the two chains are the same set of points.
///
/// It asks for a point on any segment of either chain that lies on no segment of the other. Equality is exact,
/// so pieces that were rounded by their split are not equivalent to the original: use [`merge_bound`] for
/// those.
///
/// **This is for toy inputs.** The query has quantifiers. z3 needs seconds for two segments with small coordinates,
/// can time out on three, and does not finish on one contour of a glyph. For real artwork, prove each merge with
/// [`merge_run_bound`], or measure with [`distance::hausdorff`](crate::distance::hausdorff).
///
/// ```
/// use casteljau::{CubicBezier, smt};
///
/// let curve = CubicBezier::new((0.0, 0.0), (0.0, 8.0), (8.0, 8.0), (8.0, 0.0));
/// let query = smt::equivalence([curve], curve.split_many(&[0.25]))?;
/// assert!(query.ends_with("(check-sat)\n"));
/// # Ok::<(), casteljau::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Empty`] or [`Error::NonFinite`] for either chain.
pub fn equivalence<T: Float, const D: usize>(
    a: impl IntoIterator<Item = CubicBezier<T, D>>,
    b: impl IntoIterator<Item = CubicBezier<T, D>>,
) -> Result<String, Error> {
    let (a, b): (Vec<_>, Vec<_>) = (a.into_iter().collect(), b.into_iter().collect());
    let mut text = format!("; unsat: the two chains are the same set of points\n(set-logic NRA)\n{BEZIER}");
    text += &(define("a", &a)? + &define("b", &b)?);
    text += "(declare-const u Real)\n(assert (<= 0 u 1))\n(assert (or";
    for ((from, count), (to, other_count)) in [(("a", a.len()), ("b", b.len())), (("b", b.len()), ("a", a.len()))] {
        for i in 0..count {
            let meets = |j| format!(" (and true{})", each(D, |x| format!(" (= ({from}{i}_{x} u) ({to}{j}_{x} v))")));
            text += &format!("\n  (forall ((v Real)) (not (and (<= 0 v 1) (or false{}))))", each(other_count, meets));
        }
    }
    Ok(text + "))\n(check-sat)\n")
}

/// A query that is `unsat` exactly when `merged.error` bounds the distance of the two pieces from
/// `merged.curve`, as [`Merged`] promises.
///
/// It has one variable and no quantifiers, and solvers need milliseconds.
///
/// ```
/// use casteljau::{CubicBezier, smt};
///
/// let (left, right) = CubicBezier::new((0.0, 0.0), (1.0, 8.0), (7.0, 9.0), (8.0, 0.0)).split(0.3);
/// let query = smt::merge_bound(&left, &right, &left.merge(&right)?)?;
/// assert!(query.contains("(set-logic QF_NRA)"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// [`Error::NonFinite`] for a curve, and [`Error::BadArgument`] if `t` or `error` is out of its range.
pub fn merge_bound<T: Float, const D: usize>(
    left: &CubicBezier<T, D>,
    right: &CubicBezier<T, D>,
    merged: &Merged<T, D>,
) -> Result<String, Error> {
    require(merged.t >= T::zero() && merged.t <= T::one(), "parameter", "between 0 and 1")?;
    bound_query(&[*left, *right], &merged.curve, &[merged.t], merged.error)
}

/// [`merge_bound`] for a run: `unsat` exactly when `run.error` bounds the distance of every piece from its part of
/// `run.curve`, as [`MergedRun`] promises.
///
/// It too has one variable and no quantifiers. z3 needs well under a second for 16 pieces.
///
/// ```
/// use casteljau::{CubicBezier, smt};
///
/// let curve = CubicBezier::new((0.0, 0.0), (1.0, 8.0), (7.0, 9.0), (8.0, 0.0));
/// let pieces: Vec<_> = curve.split_many(&[0.1, 0.35, 0.8]).collect();
/// let query = smt::merge_run_bound(&pieces, &CubicBezier::merge_all(&pieces, 0.0)?)?;
/// assert!(query.contains("(set-logic QF_NRA)"));
/// # Ok::<(), casteljau::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Empty`], [`Error::NonFinite`] for a curve, and [`Error::BadArgument`] if the knots do not suit the
/// pieces or `error` is out of its range.
pub fn merge_run_bound<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    run: &MergedRun<T, D>,
) -> Result<String, Error> {
    let knots = &run.knots;
    require(pieces.is_empty() || knots.len() + 1 == pieces.len(), "knots", "one fewer than the pieces")?;
    let are_inside = knots.iter().all(|&knot| knot.is_at_least(T::zero()) && knot <= T::one());
    require(are_inside && knots.is_sorted(), "knots", "in order between 0 and 1")?;
    bound_query(pieces, &run.curve, knots, run.error)
}

/// Asks for a u at which some piece is further than `error` from its part of `curve`.
fn bound_query<T: Float, const D: usize>(
    pieces: &[CubicBezier<T, D>],
    curve: &CubicBezier<T, D>,
    knots: &[T],
    error: T,
) -> Result<String, Error> {
    require(error >= T::zero() && error.is_finite(), "error", "finite and not negative")?;
    let mut text = format!("; unsat: every piece is within the bound\n(set-logic QF_NRA)\n{BEZIER}");
    text += &(define("piece", pieces)? + &define("merged", &[*curve])?);
    text += &format!("(define-fun bound () Real {})\n", rational(error));
    text +=
        "(define-fun square ((x Real)) Real (* x x))\n(declare-const u Real)\n(assert (<= 0 u 1))\n(assert (or false";
    for piece in 0..pieces.len() {
        let range = piece_range(knots, piece);
        let (start, end) = (rational(range.start), rational(range.end));
        let squares = each(D, |x| format!(" (square (- (piece{piece}_{x} u) (merged0_{x} t)))"));
        text += &format!("\n  (let ((t (+ {start} (* (- {end} {start}) u)))) (> (+ 0{squares}) (square bound)))");
    }
    Ok(text + "))\n(check-sat)\n")
}

/// Defines `{name}{segment}_{axis}` as a function of t.
fn define<T: Float, const D: usize>(name: &str, chain: &[CubicBezier<T, D>]) -> Result<String, Error> {
    let mut text = String::new();
    for (index, curve) in chain.iter().enumerate() {
        curve.check_in_chain(index, None)?;
        text += &each(D, |axis| {
            let values = curve.points().map(|point| rational(point[axis])).join(" ");
            format!("(define-fun {name}{index}_{axis} ((t Real)) Real (bezier t {values}))\n")
        });
    }
    if chain.is_empty() { Err(Error::Empty) } else { Ok(text) }
}

fn each(count: usize, term: impl Fn(usize) -> String) -> String {
    (0..count).map(term).collect()
}

/// An odd integer times or over a power of two.
fn rational<T: Float>(x: T) -> String {
    let (significand, exponent, sign) = x.integer_decode();
    if x == T::zero() {
        return "0".to_string();
    }
    let zeros = significand.trailing_zeros();
    let (odd, exponent) = (significand >> zeros, i32::from(exponent) + zeros as i32);
    let magnitude = match exponent {
        0.. => shifted(odd, exponent.unsigned_abs()),
        _ => format!("(/ {odd} {})", shifted(1, exponent.unsigned_abs())),
    };
    if sign < 0 { format!("(- {magnitude})") } else { magnitude }
}

/// The decimal digits of value·2^shift.
fn shifted(value: u64, shift: u32) -> String {
    let mut digits: Vec<u8> = value.to_string().bytes().rev().map(|digit| digit - b'0').collect();
    for _ in 0..shift {
        let mut carry = 0;
        for digit in &mut digits {
            (*digit, carry) = ((2 * *digit + carry) % 10, (2 * *digit + carry) / 10);
        }
        digits.extend((carry > 0).then_some(carry));
    }
    digits.iter().rev().map(|&digit| char::from(b'0' + digit)).collect()
}
