//! Conversions to and from the `mint` types, which most vector libraries accept.

use crate::Point;

macro_rules! conversions {
    ($dimension:literal, $($Mint:ident),*) => {$(
        impl<T> From<mint::$Mint<T>> for Point<T, $dimension> {
            fn from(value: mint::$Mint<T>) -> Self {
                Self(value.into())
            }
        }

        impl<T> From<Point<T, $dimension>> for mint::$Mint<T> {
            fn from(point: Point<T, $dimension>) -> Self {
                point.0.into()
            }
        }
    )*};
}

conversions!(2, Point2, Vector2);
conversions!(3, Point3, Vector3);
conversions!(4, Vector4);

/// With the `mint` feature, points convert to and from the types of other vector libraries.
///
/// ```
/// use casteljau::CubicBezier;
/// use glam::{Vec2, vec2};
///
/// let corners = [vec2(0.0, 0.0), vec2(0.0, 8.0), vec2(8.0, 8.0), vec2(8.0, 0.0)];
/// let [a, b, c, d] = corners.map(mint::Vector2::from);
/// let top: mint::Vector2<f32> = CubicBezier::new(a, b, c, d).eval(0.5).into();
/// assert_eq!(Vec2::from(top), vec2(4.0, 6.0));
/// ```
impl<T> mint::IntoMint for Point<T, 2> {
    type MintType = mint::Point2<T>;
}

impl<T> mint::IntoMint for Point<T, 3> {
    type MintType = mint::Point3<T>;
}
