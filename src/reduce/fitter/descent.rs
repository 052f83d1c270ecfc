//! Improving a shape step by step, until its largest distance from the samples is low enough or stops falling.
//!
//! First come steps on the sum of the squared distances. If they settle just short of the goal, each further step
//! weights the samples by their distances, which lowers the largest.

use alloc::vec::Vec;

use super::faults::{has_new_loop, wildness};
use super::lanes::{Lanes, WIDTH};
use super::matching::Matching;
use super::samples::{Handles, Samples};
use super::shape::{Frame, Shape};
use super::step::Stepper;
use crate::distance::control_distance;
use crate::numeric::{Point, Scalar};

const FIRST_DAMPING: f64 = 0.01;
/// What a step that gains divides the damping by, and what one that loses multiplies it by.
const DAMPING_FALL: f64 = 8.0;
const DAMPING_RISE: f64 = 10.0;
/// A small gain under more damping than this may be the damping's fault. A step that loses restores at least this.
const SLIGHT_DAMPING: f64 = 0.002;

/// A step that leaves more than this of the mean square has settled.
const SETTLED: f64 = 0.9;

/// A mean square this many times too large is given up once a step leaves more than `SLOWING` of it.
const FAR_OFF: f64 = 16.0;
const SLOWING: f64 = 0.5;

/// Newton steps for the feet on a new shape, and on one that has just moved.
const FIRST_ROUNDS: usize = 3;
const LATER_ROUNDS: usize = 2;

/// The directions that a search tries at each stride, and the angle between them: the golden one, so that no
/// direction comes twice and one soon lies along any valley.
const SEARCH_TRIES: usize = 7;
const SEARCH_TURN: Point<f64> = Point([-0.737_368_878_078_319_7, 0.675_490_294_261_523_8]);

/// A search's first stride, of the samples' length, and its last, of the distance.
const FIRST_STRIDE: f64 = 0.1;
const LAST_STRIDE: f64 = 0.05;
const MOST_SEARCH_STEPS: usize = 150;

/// When to stop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aim {
    /// A distance that least squares need not be bettered for.
    pub(super) enough: f64,
    /// A distance above which the shape is of no use.
    pub(super) useless: f64,
    pub(super) steps: usize,
    /// The damping at which a step that loses is the last.
    pub(super) patience: f64,
}

/// A shape, and the largest distance of a sample: an estimate of its error.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate<const D: usize> {
    pub(super) shape: Shape<D>,
    pub(super) cost: f64,
}

impl<const D: usize> Candidate<D> {
    /// What a single cubic for a stretch of this length is chosen by, least first.
    pub(super) fn rank(&self, length: f64) -> f64 {
        self.cost * wildness(&self.shape.curve(0), length)
    }

    /// Whether two single cubics for a stretch of this length are within a search's first stride of each other.
    pub(super) fn is_like(&self, other: &Self, length: f64) -> bool {
        control_distance(&self.shape.curve(0), &other.shape.curve(0)) < FIRST_STRIDE * length / 2.0
    }
}

/// The samples of one stretch, and working memory that lasts from one to the next.
#[derive(Default)]
pub(super) struct Descent<const D: usize> {
    pub(super) samples: Samples<D>,
    /// The samples' feet on the latest candidate.
    pub(super) feet: Vec<[f64; WIDTH]>,
    weights: Vec<Lanes>,
    current: Matching<D>,
    trial: Matching<D>,
    spare: Matching<D>,
    stepper: Stepper<D>,
}

impl<const D: usize> Descent<D> {
    /// Starts from curves that end at the lengths `cuts` along the samples.
    pub(super) fn start(&mut self, frame: &Frame<D>, cuts: &[f64], handles: Handles, aim: Aim) -> Candidate<D> {
        self.weights.clear();
        self.weights.resize(self.samples.blocks.len(), Lanes::ONE);
        self.trial.spread(&self.samples, cuts);
        self.descend(frame, self.samples.shape_through(frame, cuts, handles), aim)
    }

    /// Starts from a single cubic.
    pub(super) fn restart(&mut self, frame: &Frame<D>, shape: Shape<D>, aim: Aim) -> Candidate<D> {
        self.weights.fill(Lanes::ONE);
        self.trial.untangle(&shape, &self.samples);
        self.descend(frame, shape, aim)
    }

    /// Goes on from the latest candidate, after one sample has moved to where it missed most.
    pub(super) fn resume(&mut self, frame: &Frame<D>, shape: Shape<D>, moved: usize, aim: Aim) -> Candidate<D> {
        let weight = &mut self.weights[moved / WIDTH].0[moved % WIDTH];
        *weight = weight.greater(1.0);
        self.trial.feet.clone_from(&self.feet);
        self.descend(frame, shape, aim)
    }

    /// Improves the latest candidate, a single cubic, by trying other handle lengths around its own.
    ///
    /// Steps rest on a linear model, which fails for a cubic that stays far from its samples. This needs none.
    pub(super) fn search(&mut self, frame: &Frame<D>, mut best: Candidate<D>) -> Candidate<D> {
        let length = self.samples.length();
        let mut stride = (FIRST_STRIDE * length).min(best.cost / LAST_STRIDE);
        let (mut way, mut failures) = (Point([1.0, 0.0]), 0);
        for _ in 0..MOST_SEARCH_STEPS {
            let mut shape = best.shape;
            let moved =
                |length: f64, by: f64| (length + stride * by).within(frame.shortest_handle, frame.longest_handle);
            shape.nodes[0].handle_after = moved(shape.nodes[0].handle_after, way.x());
            shape.nodes[1].handle_before = moved(shape.nodes[1].handle_before, way.y());
            self.trial.feet.clone_from(&self.feet);
            self.try_out(frame, &shape, FIRST_ROUNDS, best.cost + stride / 2.0);
            let other = Candidate { shape, cost: self.trial.largest };
            if other.rank(length) < best.rank(length) && !has_new_loop(&shape, frame, &self.samples) {
                (best, failures) = (other, 0);
                self.feet.clone_from(&self.trial.feet);
                continue;
            }
            (way, failures) = (way * SEARCH_TURN.x() + way.left() * SEARCH_TURN.y(), failures + 1);
            if failures % SEARCH_TRIES == 0 {
                stride /= 2.0;
                if stride < LAST_STRIDE * best.cost {
                    break;
                }
            }
        }
        best
    }

    fn descend(&mut self, frame: &Frame<D>, mut shape: Shape<D>, aim: Aim) -> Candidate<D> {
        self.try_out(frame, &shape, FIRST_ROUNDS, 0.0);
        core::mem::swap(&mut self.current, &mut self.trial);
        self.feet.clone_from(&self.current.feet);
        let mut best = Candidate { shape, cost: self.current.largest };
        if has_new_loop(&shape, frame, &self.samples) {
            return Candidate { cost: f64::INFINITY, ..best };
        }
        let (mut damping, mut is_reweighting) = (FIRST_DAMPING, false);
        for _ in 0..aim.steps {
            let before = self.current.mean_square;
            let moved = self.gainful_step(frame, &shape, damping);
            let left = self.current.mean_square / before;
            let is_stuck = moved.is_none() && damping >= aim.patience;
            let has_settled = is_stuck || moved.is_some() && left > SETTLED && damping < SLIGHT_DAMPING;
            if let Some(moved) = moved {
                (shape, damping) = (moved, damping / DAMPING_FALL);
                if self.current.largest < best.cost {
                    best = Candidate { shape, cost: self.current.largest };
                    self.feet.clone_from(&self.current.feet);
                }
                if left > SLOWING && self.current.mean_square > FAR_OFF * aim.useless.squared() {
                    break;
                }
            } else {
                damping = (damping * DAMPING_RISE).max(SLIGHT_DAMPING);
            }
            if has_settled || is_reweighting {
                // No shape's largest distance is below the least weighted root mean square.
                let is_in_reach = self.current.mean_square < aim.useless.squared();
                if best.cost <= aim.enough || !is_in_reach || is_stuck && is_reweighting {
                    break;
                }
                self.current.reweight(&mut self.weights);
                is_reweighting = true;
            }
        }
        best
    }

    /// Matches `trial` to a shape, from the feet that it has.
    ///
    /// A distance well above what is `expected` may be due to a foot that is caught.
    fn try_out(&mut self, frame: &Frame<D>, shape: &Shape<D>, rounds: usize, expected: f64) {
        self.trial.project(shape, &self.samples, &self.weights, rounds);
        if frame.may_be_far && self.trial.is_tangled && self.trial.largest > expected {
            self.spare.untangle(shape, &self.samples);
            self.spare.project(shape, &self.samples, &self.weights, LATER_ROUNDS);
            if self.spare.largest < self.trial.largest {
                core::mem::swap(&mut self.trial, &mut self.spare);
            }
        }
    }

    /// The shape after a step, with `current` matched to it, if that lowers the mean square and makes no loop.
    fn gainful_step(&mut self, frame: &Frame<D>, shape: &Shape<D>, damping: f64) -> Option<Shape<D>> {
        let moved = self.stepper.step(shape, frame, &self.current.misses, &self.weights, damping);
        self.trial.feet.clone_from(&self.current.feet);
        self.try_out(frame, &moved, LATER_ROUNDS, self.current.largest);
        let gains = self.trial.mean_square < self.current.mean_square && !has_new_loop(&moved, frame, &self.samples);
        gains.then(|| core::mem::swap(&mut self.current, &mut self.trial)).map(|()| moved)
    }
}
