//! Gauss-Legendre rules, computed at compile time.

use core::f64::consts::PI;

/// The first guess at a node has two digits, and each step doubles them.
const NEWTON_STEPS: usize = 6;

/// The rule with an even number `N` of points on [−1, 1].
pub(super) struct GaussRule<const N: usize> {
    pub(super) nodes: [f64; N],
    pub(super) weights: [f64; N],
}

impl<const N: usize> GaussRule<N> {
    pub(super) const RULE: Self = {
        let mut rule = Self { nodes: [0.0; N], weights: [0.0; N] };
        let mut index = 0;
        while 2 * index < N {
            let mut x = cosine(PI * (index as f64 + 0.75) / (N as f64 + 0.5));
            let mut step = 0;
            while step < NEWTON_STEPS {
                let (value, slope) = legendre(N, x);
                x -= value / slope;
                step += 1;
            }
            let (_, slope) = legendre(N, x);
            let weight = 2.0 / ((1.0 - x) * (1.0 + x) * slope * slope);
            (rule.nodes[index], rule.nodes[N - 1 - index]) = (x, -x);
            (rule.weights[index], rule.weights[N - 1 - index]) = (weight, weight);
            index += 1;
        }
        rule
    };
}

/// The Legendre polynomial of a degree, and its derivative.
const fn legendre(degree: usize, x: f64) -> (f64, f64) {
    let (mut previous, mut value, mut n) = (1.0, x, 1.0);
    while n < degree as f64 {
        (previous, value) = (value, ((2.0 * n + 1.0) * x * value - n * previous) / (n + 1.0));
        n += 1.0;
    }
    (value, n * (previous - x * value) / ((1.0 - x) * (1.0 + x)))
}

/// Good enough on [0, π/2] to start Newton's method.
const fn cosine(x: f64) -> f64 {
    let square = x * x;
    1.0 - square / 2.0 * (1.0 - square / 12.0 * (1.0 - square / 30.0 * (1.0 - square / 56.0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_exact_on_polynomials<const N: usize>() {
        let GaussRule { nodes, weights } = GaussRule::<N>::RULE;
        for degree in 0..2 * N as i32 {
            let sum: f64 = nodes.iter().zip(weights).map(|(x, weight)| weight * x.powi(degree)).sum();
            let truth = if degree % 2 == 0 { 2.0 / f64::from(degree + 1) } else { 0.0 };
            assert!((sum - truth).abs() <= 4.0 * f64::EPSILON, "{N} points at degree {degree}: {sum}");
        }
    }

    #[test]
    fn rules_are_exact_on_polynomials() {
        assert_exact_on_polynomials::<16>();
        assert_exact_on_polynomials::<24>();
        assert_exact_on_polynomials::<32>();
        assert_exact_on_polynomials::<48>();
    }
}
