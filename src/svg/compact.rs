//! Writing path data in the fewest bytes.
//!
//! Every point is rounded once, where it stands. Relative numbers are differences of rounded points, so they add up
//! to those points again, however many there are. Each command is then spelled both ways, and the shortest way
//! through all of them is kept: a letter is saved where the one before repeats, and a space after some numbers.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use num_traits::Float;

use super::number::{Decimal, MOST_DECIMALS, push_rounded};
use super::write::rounded_commands;
use crate::numeric::{Point, Scalar};
use crate::spline::{PenCommand, Spline};

/// The most that a reader's sum of relative numbers in `f64` may be off, in units of the last decimal.
const MOST_DRIFT: f64 = 1.0 / 64.0;

/// Path data in few bytes, with the commands and points that [`write_rounded`](super::write_rounded) would write.
///
/// Each command is absolute or relative, whichever makes the whole shorter, and no letter, separator or zero is
/// written that SVG can do without. `H`, `V`, `S` and `T` stand wherever they draw the same, except `S` after a
/// quadratic and `T` after a cubic, about which readers disagree.
///
/// Rounding does not build up along relative commands: each coordinate stays within half a unit of the last decimal.
/// With `usize::MAX` decimals no number is rounded, but only [`write`](super::write()) gives every bit back.
///
/// ```
/// use casteljau::svg;
///
/// let data = "M100 100L100.5 100C101 100 101.5 100.5 101.5 101C101.5 101.5 101 102 100.5 102L100 102Z";
/// let splines = svg::parse::<f64>(data, 0.0)?;
/// assert_eq!(svg::write_compact(&splines, 2), "M100 100h.5c.5 0 1 .5 1 1s-.5 1-1 1H100z");
/// # Ok::<(), svg::ParseError>(())
/// ```
#[must_use]
pub fn write_compact<'a, T: Float + 'a>(splines: impl IntoIterator<Item = &'a Spline<T>>, decimals: usize) -> String {
    let commands: Vec<_> = splines.into_iter().flat_map(rounded_commands).collect();
    let mut speller = Speller::new(Grid::new(&commands, decimals));
    let mut spellings = Vec::with_capacity(commands.len());
    for subpath in commands.chunk_by(|_, next| !matches!(next, PenCommand::MoveTo(_))) {
        let first = spellings.len();
        for &command in subpath {
            // After relative numbers, a reader takes so short a closing line for their rounding.
            if command == PenCommand::Close && speller.has_gap_within_drift() {
                spellings[first..].iter_mut().for_each(|[_, relative]: &mut Spellings| *relative = None);
            }
            spellings.push(speller.spell(command));
        }
    }
    shortest_text(&spellings, &speller.numbers)
}

/// The rounded coordinates, as numbers whose differences can be taken.
#[derive(Clone, Copy)]
struct Grid {
    decimals: usize,
    /// 10^decimals, if coordinates are counted in units of the last decimal. Where that is too fine for `f64` to
    /// add up they stand for themselves, and a relative number serves only if its sum is exact.
    units: Option<f64>,
    /// The widest gap that a reader may put down to the rounding of relative numbers. With `units` it is under one.
    widest_drift: f64,
}

impl Grid {
    fn new<T: Float>(commands: &[PenCommand<T>], decimals: usize) -> Self {
        let size = |command: &PenCommand<T>| match *command {
            PenCommand::MoveTo(p) | PenCommand::LineTo(p) => p.magnitude(),
            PenCommand::QuadraticTo(p, q) => p.magnitude().greater(q.magnitude()),
            PenCommand::CubicTo(p, q, r) => p.magnitude().greater(q.magnitude()).greater(r.magnitude()),
            PenCommand::Close => T::zero(),
        };
        let decimals = decimals.min(MOST_DECIMALS);
        let units = Float::powi(10f64, decimals as i32);
        // Each command rounds a number of up to 2·M and a sum of up to M.
        let drift = 1.5 * f64::EPSILON * commands.iter().map(size).fold(T::zero(), T::greater).widen();
        let drift = drift * commands.len() as f64;
        let units = (drift * units <= MOST_DRIFT).then_some(units);
        // The reader allows up to 4·ε·M for each command, at either end of the gap.
        Self { decimals, units, widest_drift: 6.0 * drift * units.unwrap_or(1.0) }
    }

    fn round<T: Float>(self, x: T, scratch: &mut String) -> f64 {
        // Far from a tie, the digits need not be written out to be rounded.
        let counted = self.units.map_or(f64::NAN, |units| x.widen() * units);
        if (counted - Float::round(counted)).abs() + T::epsilon().widen() * counted.abs() < 0.49 {
            return Float::round(counted);
        }
        scratch.clear();
        push_rounded(scratch, x, self.decimals);
        let rounded = scratch.parse().unwrap_or(x.widen());
        self.units.map_or(rounded, |units| Float::round(rounded * units))
    }

    fn decimal(self, x: f64) -> Decimal {
        match self.units {
            Some(_) => Decimal { digits: x as i64, exponent: -(self.decimals as i32) },
            None => Decimal::shortest(x),
        }
    }

    /// `to − from`, if a reader gets `to` back from it and it has no more decimals than it may.
    fn step(self, from: f64, to: f64) -> Option<f64> {
        let step = to - from;
        let is_short = || step == Float::trunc(step) || Decimal::shortest(step).exponent >= -(self.decimals as i32);
        (self.units.is_some() || from + step == to && is_short()).then_some(step)
    }
}

/// One way to write a command.
#[derive(Clone)]
struct Spelling {
    letter: u8,
    /// Its numbers, within [`Speller::numbers`].
    numbers: Range<usize>,
    /// Whether the last number has a point and no exponent, so that another point starts a new number.
    ends_in_fraction: bool,
}

impl Spelling {
    /// What stands between the numbers of the command before and its own.
    fn lead(&self, previous: Option<&Self>, numbers: &str) -> Option<char> {
        let implied = |previous: &&Self| match previous.letter {
            b'M' => self.letter == b'L',
            b'm' => self.letter == b'l',
            letter => self.letter == letter && letter != b'z',
        };
        match previous.filter(implied) {
            Some(previous) => needs_space(previous.ends_in_fraction, &numbers[self.numbers.start..]).then_some(' '),
            None => Some(char::from(self.letter)),
        }
    }
}

fn needs_space(after_fraction: bool, number: &str) -> bool {
    !(number.starts_with('-') || after_fraction && number.starts_with('.'))
}

/// The absolute and the relative spelling, where each is possible.
type Spellings = [Option<Spelling>; 2];

/// Follows the commands as a reader will, in rounded coordinates.
struct Speller {
    grid: Grid,
    numbers: String,
    scratch: String,
    pen: Point<f64>,
    start: Point<f64>,
    /// The first control points that `T` and `S` would stand for. Readers disagree about `T` after a cubic and
    /// `S` after a quadratic, so those are not written.
    implied_control: Option<Point<f64>>,
    implied_handle: Option<Point<f64>>,
}

impl Speller {
    fn new(grid: Grid) -> Self {
        let ([pen, start], [implied_control, implied_handle]) = ([Point::zero(); 2], [None; 2]);
        Self { grid, numbers: String::new(), scratch: String::new(), pen, start, implied_control, implied_handle }
    }

    fn spell<T: Float>(&mut self, command: PenCommand<T>) -> Spellings {
        let mut round = |point: Point<T>| Point(point.0.map(|x| self.grid.round(x, &mut self.scratch)));
        match command {
            PenCommand::MoveTo(start) => {
                self.start = round(start);
                self.draw(b'M', &[self.start], 0..2)
            }
            PenCommand::LineTo(end) => {
                let end = round(end);
                self.line(end)
            }
            PenCommand::QuadraticTo(control, end) => {
                let points = [control, end].map(round);
                self.quadratic(points)
            }
            PenCommand::CubicTo(first, second, end) => {
                let points = [first, second, end].map(round);
                self.cubic(points)
            }
            PenCommand::Close => {
                self.move_pen(self.start);
                [Some(Spelling { letter: b'z', numbers: 0..0, ends_in_fraction: false }), None]
            }
        }
    }

    fn has_gap_within_drift(&self) -> bool {
        self.pen != self.start && (self.pen - self.start).magnitude() <= self.grid.widest_drift
    }

    fn line(&mut self, end: Point<f64>) -> Spellings {
        if end.y() == self.pen.y() {
            self.draw(b'H', &[end], 0..1)
        } else if end.x() == self.pen.x() {
            self.draw(b'V', &[end], 1..2)
        } else {
            self.draw(b'L', &[end], 0..2)
        }
    }

    fn quadratic(&mut self, points @ [control, end]: [Point<f64>; 2]) -> Spellings {
        let (letter, written) =
            if Some(control) == self.implied_control { (b'T', &points[1..]) } else { (b'Q', &points[..]) };
        let spellings = self.draw(letter, written, 0..2);
        (self.implied_control, self.implied_handle) = (Some(end + (end - control)), None);
        spellings
    }

    fn cubic(&mut self, points @ [first, second, end]: [Point<f64>; 3]) -> Spellings {
        if first == self.pen && second == end {
            return self.line(end);
        }
        let (letter, written) =
            if Some(first) == self.implied_handle { (b'S', &points[1..]) } else { (b'C', &points[..]) };
        let spellings = self.draw(letter, written, 0..2);
        (self.implied_control, self.implied_handle) = (None, Some(end + (end - second)));
        spellings
    }

    /// Spells the given axes of the points, and moves the pen to the last.
    fn draw(&mut self, letter: u8, points: &[Point<f64>], axes: Range<usize>) -> Spellings {
        let (grid, pen) = (self.grid, self.pen);
        let coordinates = points.iter().flat_map(|point| axes.clone().map(move |axis| (pen[axis], point[axis])));
        let absolute = self.spelling(letter, coordinates.clone().map(|(_, to)| Some(to)));
        let relative = self.spelling(letter.to_ascii_lowercase(), coordinates.map(|(from, to)| grid.step(from, to)));
        self.move_pen(points[points.len() - 1]);
        [absolute, relative]
    }

    fn move_pen(&mut self, to: Point<f64>) {
        (self.pen, self.implied_control, self.implied_handle) = (to, Some(to), Some(to));
    }

    fn spelling(&mut self, letter: u8, values: impl Iterator<Item = Option<f64>>) -> Option<Spelling> {
        let (start, mut ends_in_fraction) = (self.numbers.len(), false);
        for value in values {
            self.scratch.clear();
            self.grid.decimal(value?).push_compact(&mut self.scratch);
            if self.numbers.len() > start && needs_space(ends_in_fraction, &self.scratch) {
                self.numbers.push(' ');
            }
            self.numbers.push_str(&self.scratch);
            ends_in_fraction = self.scratch.contains('.');
        }
        Some(Spelling { letter, numbers: start..self.numbers.len(), ends_in_fraction })
    }
}

/// The text of the shortest choice of spellings. A tie goes to the absolute one.
fn shortest_text(commands: &[Spellings], numbers: &str) -> String {
    // From the end backwards: the bytes that follow each spelling of a command, at best.
    let mut following = alloc::vec![[0; 2]; commands.len()];
    let best = |index: usize, previous: Option<&Spelling>, following: [usize; 2]| {
        let choices = commands[index].iter().zip(following).filter_map(|(spelling, following)| {
            let spelling = spelling.as_ref()?;
            let lead = usize::from(spelling.lead(previous, numbers).is_some());
            Some((lead + spelling.numbers.len() + following, spelling))
        });
        choices.min_by_key(|&(bytes, _)| bytes)
    };
    for index in (1..commands.len()).rev() {
        following[index - 1] = commands[index - 1]
            .each_ref()
            .map(|previous| best(index, previous.as_ref(), following[index]).map_or(0, |(bytes, _)| bytes));
    }
    let (mut text, mut previous) = (String::new(), None);
    for index in 0..commands.len() {
        let Some((_, spelling)) = best(index, previous, following[index]) else { continue };
        text.extend(spelling.lead(previous, numbers));
        text.push_str(&numbers[spelling.numbers.clone()]);
        previous = Some(spelling);
    }
    text
}
