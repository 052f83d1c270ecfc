//! The stored forms. They are a promise to users: `tests/suite/interop.rs` pins them.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error as _, IgnoredAny, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Bezier, CubicBezier, CubicPolynomial, Point};

/// Serde's own arrays stop at 32 elements and are not generic in their length.
fn serialize_array<S: Serializer, E: Serialize>(elements: &[E], serializer: S) -> Result<S::Ok, S::Error> {
    let mut tuple = serializer.serialize_tuple(elements.len())?;
    elements.iter().try_for_each(|element| tuple.serialize_element(element))?;
    tuple.end()
}

fn deserialize_array<'de, R: Deserializer<'de>, E: Deserialize<'de>, const N: usize>(
    reader: R,
) -> Result<[E; N], R::Error> {
    struct Elements<E, const N: usize>(PhantomData<E>);

    impl<'de, E: Deserialize<'de>, const N: usize> Visitor<'de> for Elements<E, N> {
        type Value = [E; N];

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "an array of length {N}")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<[E; N], A::Error> {
            let mut elements = [const { None }; N];
            for (index, slot) in elements.iter_mut().enumerate() {
                *slot = Some(sequence.next_element()?.ok_or_else(|| A::Error::invalid_length(index, &self))?);
            }
            if sequence.next_element::<IgnoredAny>()?.is_some() {
                return Err(A::Error::invalid_length(N + 1, &self));
            }
            Ok(elements.map(|element| element.expect("every slot was filled")))
        }
    }

    reader.deserialize_tuple(N, Elements(PhantomData))
}

/// Stores a type as an array of its parts.
macro_rules! as_array {
    ($Type:ty, [$($size:ident),*], |$value:ident| $parts:expr, |$array:pat_param| $rebuilt:expr) => {
        impl<T: Serialize, $(const $size: usize),*> Serialize for $Type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $value = self;
                serialize_array($parts, serializer)
            }
        }

        impl<'de, T: Deserialize<'de>, $(const $size: usize),*> Deserialize<'de> for $Type {
            fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
                deserialize_array(reader).map(|$array| $rebuilt)
            }
        }
    };
}

as_array!(Point<T, D>, [D], |point| &point.0, |coordinates| Point(coordinates));
as_array!(Bezier<T, N, D>, [N, D], |curve| &curve.points, |points| Bezier { points });
as_array!(CubicBezier<T, D>, [D], |c| &[&c.p0, &c.p1, &c.p2, &c.p3], |[p0, p1, p2, p3]| CubicBezier { p0, p1, p2, p3 });

/// Named fields, so that coefficients cannot be read as control points by mistake.
#[derive(Serialize, Deserialize)]
#[serde(rename = "CubicPolynomial")]
struct StoredPolynomial<P> {
    c0: P,
    c1: P,
    c2: P,
    c3: P,
}

impl<T: Serialize, const D: usize> Serialize for CubicPolynomial<T, D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredPolynomial { c0: &self.c0, c1: &self.c1, c2: &self.c2, c3: &self.c3 }.serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>, const D: usize> Deserialize<'de> for CubicPolynomial<T, D> {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        StoredPolynomial::deserialize(reader).map(|StoredPolynomial { c0, c1, c2, c3 }| Self { c0, c1, c2, c3 })
    }
}

#[cfg(feature = "alloc")]
mod spline {
    use alloc::vec::Vec;

    use num_traits::Float;

    use super::*;
    use crate::Spline;

    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Spline")]
    struct StoredSpline<P> {
        points: P,
        closed: bool,
    }

    impl<T: Serialize, const D: usize> Serialize for Spline<T, D> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            StoredSpline { points: &self.points, closed: self.closed }.serialize(serializer)
        }
    }

    impl<'de, T: Float + Deserialize<'de>, const D: usize> Deserialize<'de> for Spline<T, D> {
        fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
            let StoredSpline { points, closed } = StoredSpline::<Vec<Point<T, D>>>::deserialize(reader)?;
            let spline = Self::from_points(points).map_err(R::Error::custom)?;
            if closed && spline.start() != spline.end() {
                return Err(R::Error::custom("a closed spline must end on its first point"));
            }
            Ok(Self { closed, ..spline })
        }
    }
}
