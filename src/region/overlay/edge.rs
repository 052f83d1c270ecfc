//! An edge: a piece of an input segment between two vertices.

use crate::curve::CubicBezier;
use crate::numeric::{Point, Scalar, rising_root};

/// A number for each of the two operands.
pub(crate) type Winding = [i32; 2];

/// A Newton step this short leaves a residual of 12·M·step², which is under ε·M.
const LAST_STEP: f64 = 4e-9;

/// The methods that search need an edge that is monotone in x and y, to rounding.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    /// It starts and ends exactly on the vertices. A line has its handles at the thirds, so that its pace is even.
    pub(crate) curve: CubicBezier<f64>,
    pub(crate) is_line: bool,
    pub(crate) vertices: [usize; 2],
    /// The input segment, and its parameters at the two ends.
    pub(crate) source: usize,
    pub(crate) range: [f64; 2],
    /// How many times each operand runs along the edge, less the times that it runs against it.
    pub(crate) weight: Winding,
    /// If coincident edges were merged into this one, or into one that it was cut from: their place in the graph's
    /// `bundles`.
    pub(super) bundle: Option<u32>,
}

/// A vertex as the end of a piece of an edge, which has the parameter `t` there.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cut {
    pub(super) t: f64,
    pub(super) vertex: usize,
}

/// A stretch of an input segment, from one vertex to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub(super) source: usize,
    pub(super) range: [f64; 2],
    pub(super) vertices: [usize; 2],
}

impl Run {
    pub(super) fn reverse(&self) -> Self {
        let ([start, end], [first, last]) = (self.vertices, self.range);
        Self { source: self.source, range: [last, first], vertices: [end, start] }
    }
}

impl Edge {
    /// The whole of an input segment.
    pub(super) fn new(curve: CubicBezier<f64>, vertices: [usize; 2], source: usize, weight: Winding) -> Self {
        let is_line = curve.is_line();
        let curve = if is_line { even_line(curve.p0, curve.p3) } else { curve };
        Self { curve, is_line, vertices, source, range: [0.0, 1.0], weight, bundle: None }
    }

    pub(super) fn run(&self) -> Run {
        Run { source: self.source, range: self.range, vertices: self.vertices }
    }

    pub(super) fn start(&self) -> Cut {
        Cut { t: 0.0, vertex: self.vertices[0] }
    }

    pub(super) fn end(&self) -> Cut {
        Cut { t: 1.0, vertex: self.vertices[1] }
    }

    /// The piece between two cuts, with its ends moved onto their vertices.
    pub(super) fn piece(&self, from: Cut, to: Cut, vertices: &[Point<f64>]) -> Self {
        let [start, end] = [vertices[from.vertex], vertices[to.vertex]];
        let curve = if self.is_line {
            even_line(start, end)
        } else {
            with_ends(&self.curve.subsegment(from.t..to.t), start, end)
        };
        let [first, last] = self.range;
        let on_source = |t: f64| if t == 1.0 { last } else { first + (last - first) * t };
        Self { curve, vertices: [from.vertex, to.vertex], range: [on_source(from.t), on_source(to.t)], ..*self }
    }

    pub(super) fn reverse(&self) -> Self {
        let (curve, weight) = (self.curve.reverse(), self.weight.map(|count| -count));
        let Run { range, vertices, .. } = self.run().reverse();
        Self { curve, vertices, range, weight, ..*self }
    }

    /// Turns the edge, if need be, so that the sweep meets its start first.
    pub(super) fn make_rising(&mut self) {
        if sweep_order(self.curve.p3, self.vertices[1]) < sweep_order(self.curve.p0, self.vertices[0]) {
            *self = self.reverse();
        }
    }

    /// The winding numbers to the right of a rising edge, from those to its left.
    pub(crate) fn winding_past(&self, left: Winding) -> Winding {
        [left[0] - self.weight[0], left[1] - self.weight[1]]
    }

    pub(crate) fn chord(&self) -> Point<f64> {
        self.curve.p3 - self.curve.p0
    }

    /// The least and the greatest x.
    pub(super) fn x_range(&self) -> [f64; 2] {
        let [start, end] = [self.curve.p0.x(), self.curve.p3.x()];
        [start.lesser(end), start.greater(end)]
    }

    pub(super) fn eval(&self, t: f64) -> Point<f64> {
        if self.is_line { self.curve.p0.lerp(self.curve.p3, t) } else { self.curve.eval(t) }
    }

    /// Where a rising edge leaves a height. For a level edge that is its end.
    pub(super) fn t_at_height(&self, y: f64) -> f64 {
        self.solve(self.curve.points().map(|point| point.y()), y)
    }

    /// The (±1, ±1) that the edge runs along. No tangent is more than 45° from it, however level or upright the edge
    /// is.
    pub(super) fn diagonal(&self) -> Point<f64> {
        Point(self.chord().0.map(|step| if step < 0.0 { -1.0 } else { 1.0 }))
    }

    /// A stand-in for the angle at which the edge leaves a diamond around its start. It grows clockwise from the left,
    /// and tells edges with the same tangent apart.
    pub(super) fn bearing(&self, radius: f64) -> f64 {
        let offset = self.eval(self.t_at_advance(self.diagonal(), radius)) - self.curve.p0;
        let cosine = offset.x() / taxicab(offset);
        if offset.y() >= 0.0 { cosine } else { 2.0 - cosine }
    }

    /// The parameter of the nearest point, for a `point` close by. It is never √2 times as far off as the true one.
    pub(super) fn foot(&self, point: Point<f64>) -> f64 {
        let along = if self.is_line { self.chord() } else { self.diagonal() };
        let t = self.t_at_advance(along, (point - self.curve.p0).dot(along));
        if self.is_line {
            return t;
        }
        let (first, tangent) = point_and_derivative(&self.curve, t);
        let better = (t + (point - first).dot(tangent) / tangent.square()).within_unit();
        if (self.eval(better) - point).square() < (first - point).square() { better } else { t }
    }

    /// Where the edge has come this far from its start, as measured by the dot product with `along`.
    fn t_at_advance(&self, along: Point<f64>, advance: f64) -> f64 {
        self.solve(self.curve.points().map(|point| (point - self.curve.p0).dot(along)), advance)
    }

    #[inline]
    fn solve(&self, values: [f64; 4], target: f64) -> f64 {
        if target >= values[3] {
            1.0
        } else if target <= values[0] {
            0.0
        } else if self.is_line {
            (target - values[0]) / (values[3] - values[0])
        } else {
            solve_rising(values, target)
        }
    }
}

/// The sweep goes up, and from left to right within a height. The index orders vertices that coincide.
pub(super) fn sweep_order(point: Point<f64>, vertex: usize) -> (f64, f64, usize) {
    (point.y(), point.x(), vertex)
}

/// The radius for the [`bearing`](Edge::bearing)s of edges at one vertex, which all of them reach.
pub(super) fn common_radius<'a>(edges: impl Iterator<Item = &'a Edge>) -> f64 {
    edges.map(|edge| taxicab(edge.chord())).fold(f64::INFINITY, f64::lesser) / 2.0
}

/// The length along the axes.
#[inline]
pub(super) fn taxicab(offset: Point<f64>) -> f64 {
    offset.x().abs() + offset.y().abs()
}

/// Where the rising cubic with these control values has a value between its first and its last.
pub(crate) fn solve_rising(values: [f64; 4], target: f64) -> f64 {
    let [a, b, c, d] = values.map(|value| value - target);
    rising_root(a / (a - d), LAST_STEP, |t| {
        let between = |from: f64, to: f64| from + (to - from) * t;
        let inner = between(b, c);
        let (before, after) = (between(between(a, b), inner), between(inner, between(c, d)));
        (between(before, after), 3.0 * (after - before))
    })
}

/// The curve with new ends. Each handle goes with its end, so no point moves further than an end does.
pub(super) fn with_ends(curve: &CubicBezier<f64>, start: Point<f64>, end: Point<f64>) -> CubicBezier<f64> {
    let carry = |handle, from, to| if from == to { handle } else { to + (handle - from) };
    CubicBezier { p0: start, p1: carry(curve.p1, curve.p0, start), p2: carry(curve.p2, curve.p3, end), p3: end }
}

fn even_line(start: Point<f64>, end: Point<f64>) -> CubicBezier<f64> {
    let third = (end - start) * (1.0 / 3.0);
    CubicBezier { p0: start, p1: start + third, p2: end - third, p3: end }
}

/// Whether a sign test proves that `a`, moved by `shift`, is nowhere to the right of `b`, as one looks along `b`.
///
/// Write a(t) + shift = b(t) + d(t). The offset d(t) is a convex combination of the offsets between control points, and
/// any secant of `b` is a positive combination of the sides of its control polygon. If every such offset points to the
/// left of every side, then d(t) leads from b(t) to the left of all of `b`. The test is sharp for near copies, whose d
/// is small, and against lines, whose sides are parallel.
pub(super) fn keeps_left(a: &CubicBezier<f64>, shift: Point<f64>, b: &CubicBezier<f64>) -> bool {
    let offsets = [a.p0 - b.p0, a.p1 - b.p1, a.p2 - b.p2, a.p3 - b.p3].map(|offset| offset + shift);
    b.sides().iter().all(|side| offsets.iter().fold(true, |holds, &offset| holds & (side.cross(offset) >= 0.0)))
}

#[inline(always)]
pub(super) fn point_and_derivative(curve: &CubicBezier<f64>, t: f64) -> (Point<f64>, Point<f64>) {
    let inner = curve.p1.toward(curve.p2, t);
    let before = curve.p0.toward(curve.p1, t).toward(inner, t);
    let after = inner.toward(curve.p2.toward(curve.p3, t), t);
    (before.toward(after, t), (after - before) * 3.0)
}
