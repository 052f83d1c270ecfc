//! The common points of two cubics in exact rationals, by resultants. It shares no method with the library.

use casteljau::CubicBezier;

use crate::common::exact::{Rational, exact, nearest_f64};
use crate::common::{Real, magnitude};

/// Coefficients by rising power.
pub type Polynomial = Vec<Rational>;

/// A root is known to this many bits.
const ROOT_BITS: usize = 110;

/// Two roots are one point if the curves there agree to this many bits.
const POINT_BITS: i32 = 100;

fn trimmed(mut p: Polynomial) -> Polynomial {
    while p.last().is_some_and(|c| *c == Rational::ZERO) {
        p.pop();
    }
    p
}

pub fn coordinate<T: Real, const D: usize>(curve: &CubicBezier<T, D>, axis: usize) -> Polynomial {
    let weights = [[1, 0, 0, 0], [-3, 3, 0, 0], [3, -6, 3, 0], [-1, 3, -3, 1]];
    let term = |row: [i32; 4]| {
        (0..4).fold(Rational::ZERO, |sum, i| sum + exact(curve.points()[i][axis]) * Rational::from(row[i]))
    };
    weights.map(term).to_vec()
}

pub fn value(p: &[Rational], t: &Rational) -> Rational {
    p.iter().rev().fold(Rational::ZERO, |sum, c| sum * t + c)
}

/// Expands along the first of the rows, leaving out the columns that are `used`.
fn determinant(rows: &[Vec<Polynomial>], used: u32) -> Polynomial {
    let Some((row, rest)) = rows.split_first() else { return vec![Rational::ONE] };
    let mut sum = vec![Rational::ZERO; 19];
    let free = (0..row.len()).filter(|column| used >> column & 1 == 0);
    for (place, column) in free.enumerate().filter(|&(_, column)| !row[column].is_empty()) {
        for (j, minor) in determinant(rest, used | 1 << column).iter().enumerate() {
            for (i, entry) in row[column].iter().enumerate() {
                sum[i + j] += if place % 2 == 0 { entry * minor } else { -(entry * minor) };
            }
        }
    }
    trimmed(sum)
}

/// Sylvester's resultant, in the parameter of `a`: zero wherever `a` is on the algebraic curve of `b`.
fn resultant(a: &[Polynomial; 2], b: &[Polynomial; 2]) -> Polynomial {
    let equations = [0, 1].map(|axis| {
        let mut constant: Polynomial = a[axis].iter().map(|c| -c).collect();
        constant[0] += &b[axis][0];
        let higher = trimmed(b[axis].clone()).into_iter().skip(1).map(|c| trimmed(vec![c]));
        [trimmed(constant)].into_iter().chain(higher).collect::<Vec<_>>()
    });
    let size = equations[0].len() + equations[1].len() - 2;
    let shifted = |equation: &[Polynomial], by: usize| -> Vec<Polynomial> {
        (0..size).map(|i| i.checked_sub(by).and_then(|i| equation.get(i).cloned()).unwrap_or_default()).collect()
    };
    let rows = (0..2).flat_map(|i| (0..equations[1 - i].len() - 1).map(move |by| (i, by)));
    if size == 0 { vec![] } else { determinant(&rows.map(|(i, by)| shifted(&equations[i], by)).collect::<Vec<_>>(), 0) }
}

/// p(x + 1).
fn moved(mut p: Polynomial) -> Polynomial {
    for from in 0..p.len() {
        for i in (from..p.len() - 1).rev() {
            p[i] = &p[i] + &p[i + 1];
        }
    }
    p
}

/// The roots in [0, 1], by Descartes' rule of signs. `None` if all numbers are roots.
pub fn roots(p: Polynomial) -> Option<Vec<Rational>> {
    fn search(p: Polynomial, start: Rational, width: Rational, depth: usize, found: &mut Vec<Rational>) {
        let odds = moved(p.iter().rev().cloned().collect());
        let signs: Vec<_> = odds.iter().filter(|c| **c != Rational::ZERO).map(|c| *c > Rational::ZERO).collect();
        let (changes, half) = (signs.windows(2).filter(|pair| pair[0] != pair[1]).count(), exact(0.5));
        if changes == 1 {
            let (mut low, mut step) = (Rational::ZERO, half.clone());
            for _ in depth..ROOT_BITS {
                let here = value(&p, &(&low + &step));
                if here == Rational::ZERO || (here > Rational::ZERO) == signs[signs.len() - 1] {
                    low += &step;
                }
                step *= &half;
            }
            found.push(start + width * low);
        } else if changes > 1 && depth == ROOT_BITS {
            found.push(start);
        } else if changes > 1 {
            let left: Polynomial = p.iter().zip(0..).map(|(c, power)| c * exact(0.5f64.powi(power))).collect();
            let (right, width) = (moved(left.clone()), width * half);
            search(left, start.clone(), width.clone(), depth + 1, found);
            found.extend((right[0] == Rational::ZERO).then(|| &start + &width));
            search(right, start + &width, width, depth + 1, found);
        }
    }
    let p = Some(trimmed(p)).filter(|p| !p.is_empty())?;
    let at_end = |t: Rational| (value(&p, &t) == Rational::ZERO).then_some(t);
    let mut found = Vec::from_iter(at_end(Rational::ZERO));
    search(p.clone(), Rational::ZERO, Rational::ONE, 0, &mut found);
    found.extend(at_end(Rational::ONE));
    Some(found)
}

/// The parameters of every common point, or `None` if a curve is a point or both lie on one algebraic curve.
pub fn common_points<T: Real>(a: &CubicBezier<T>, b: &CubicBezier<T>) -> Option<Vec<[Rational; 2]>> {
    let limit = magnitude(&[*a, *b]) * 0.5f64.powi(POINT_BITS);
    let [a, b] = [a, b].map(|curve| [coordinate(curve, 0), coordinate(curve, 1)]);
    let (on_a, on_b) = (roots(resultant(&a, &b))?, roots(resultant(&b, &a))?);
    let agree =
        |[s, t]: &[Rational; 2]| (0..2).all(|i| nearest_f64(&(value(&a[i], s) - value(&b[i], t))).abs() <= limit);
    Some(on_a.iter().flat_map(|s| on_b.iter().map(|t| [s.clone(), t.clone()])).filter(agree).collect())
}

/// The two parameters at which a cubic crosses itself, if it does.
///
/// With the power coefficients c₁, c₂ and c₃, the points at s and t are equal if c₁ + c₂·(s + t) + c₃·(s² + s·t + t²) = 0.
pub fn double_point<T: Real>(curve: &CubicBezier<T>) -> Option<[Rational; 2]> {
    let [x, y] = [0, 1].map(|axis| coordinate(curve, axis));
    let cross = |i: usize, j: usize| &x[i] * &y[j] - &y[i] * &x[j];
    let determinant = Some(cross(2, 3)).filter(|determinant| *determinant != Rational::ZERO)?;
    let sum = -cross(1, 3) / &determinant;
    let product = &sum * &sum - cross(1, 2) / determinant;
    roots(vec![product, -sum, Rational::ONE])?.try_into().ok()
}

/// Whether a root lies between two numbers, in either order.
pub fn is_between<T: Real>(root: &Rational, a: T, b: T) -> bool {
    let slack = exact(0.5f64.powi(ROOT_BITS as i32));
    exact(a.min(b)) - &slack <= *root && *root <= exact(a.max(b)) + slack
}
