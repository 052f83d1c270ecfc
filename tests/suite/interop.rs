//! Other crates' traits, and the stored forms.

use casteljau::{CubicBezier, QuadraticBezier, Spline};

fn shapes() -> (CubicBezier<f64>, QuadraticBezier<f64>, Spline<f64>) {
    let curve = CubicBezier::new((0.0, 0.5), (1.0, 8.0), (7.0, 9.0), (8.0, 0.5));
    (curve, QuadraticBezier::new([curve.p0, curve.p1, curve.p3]), Spline::try_from(curve).unwrap().into_closed())
}

macro_rules! approx_tests {
    ($feature:literal, $approx:ident) => {
        #[cfg(feature = $feature)]
        #[test]
        fn $approx() {
            use $approx::{
                assert_abs_diff_eq, assert_abs_diff_ne, assert_relative_eq, assert_relative_ne, assert_ulps_eq,
                assert_ulps_ne,
            };
            let (curve, quadratic, spline) = shapes();
            let nudge = |p: casteljau::Point<f64>| p * (1.0 + f64::EPSILON);
            assert_ulps_eq!(curve, curve.map(nudge));
            assert_ulps_ne!(curve.p1, curve.p2);
            assert_relative_eq!(quadratic, quadratic.map(nudge), max_relative = 1e-15);
            assert_relative_ne!(curve.to_polynomial(), curve.reverse().to_polynomial());
            assert_abs_diff_eq!(spline, spline.map(nudge).unwrap(), epsilon = 1e-14);
            assert_abs_diff_ne!(spline, spline.cut(0).0, epsilon = 1.0);
            assert_abs_diff_ne!(spline.cut(0).0, Spline::try_from(curve).unwrap(), epsilon = 1.0);
        }
    };
}

approx_tests!("approx-07", approx_07);
approx_tests!("approx-05", approx_05);

#[cfg(feature = "mint")]
#[test]
fn mint_converts_both_ways() {
    use casteljau::Point;
    assert_eq!(Point::from(mint::Point3 { x: 1.0, y: 2.0, z: 3.0 }), Point([1.0, 2.0, 3.0]));
    assert_eq!(mint::Vector2::from(shapes().0.p2), mint::Vector2 { x: 7.0, y: 9.0 });
}

/// Users have stored these forms: they must keep opening.
#[cfg(feature = "serde")]
#[test]
fn stored_forms_are_pinned() {
    fn assert_pinned<V: serde::Serialize + serde::de::DeserializeOwned + PartialEq + std::fmt::Debug>(
        value: V,
        json: &str,
    ) {
        assert_eq!(serde_json::to_string(&value).unwrap(), json);
        assert_eq!(serde_json::from_str::<V>(json).unwrap(), value);
        assert_eq!(postcard::from_bytes::<V>(&postcard::to_allocvec(&value).unwrap()).unwrap(), value);
    }
    let (curve, quadratic, spline) = shapes();
    assert_pinned(curve.p0, "[0.0,0.5]");
    assert_pinned(curve, "[[0.0,0.5],[1.0,8.0],[7.0,9.0],[8.0,0.5]]");
    assert_pinned(quadratic, "[[0.0,0.5],[1.0,8.0],[8.0,0.5]]");
    assert_pinned(curve.to_polynomial(), r#"{"c0":[0.0,0.5],"c1":[3.0,22.5],"c2":[15.0,-19.5],"c3":[-10.0,-3.0]}"#);
    assert_pinned(
        spline,
        r#"{"points":[[0.0,0.5],[1.0,8.0],[7.0,9.0],[8.0,0.5],[8.0,0.5],[0.0,0.5],[0.0,0.5]],"closed":true}"#,
    );
    let dot = Spline::from_points([(1f32, 2f32)]).unwrap().into_closed();
    assert_eq!(postcard::to_allocvec(&dot).unwrap(), [1, 0, 0, 0x80, 0x3f, 0, 0, 0, 0x40, 1]);
}

#[cfg(feature = "serde")]
#[test]
fn a_stored_spline_is_validated() {
    for (json, cause) in [
        (r#"{"points":[[0,0],[1,1]],"closed":false}"#, "3n + 1 points, not 2"),
        (r#"{"points":[[0,0],[1,1],[2,1],[3,0]],"closed":true}"#, "must end on its first point"),
        (r#"{"points":[[0,1e39]],"closed":false}"#, ""),
        (r#"{"points":[[0,0,0]],"closed":false}"#, "an array of length 2"),
        (r#"{"points":[[0]],"closed":false}"#, "an array of length 2"),
    ] {
        assert!(serde_json::from_str::<Spline<f32>>(json).unwrap_err().to_string().contains(cause), "{json}");
    }
    let not_a_number = [1, 0, 0, 0xc0, 0x7f, 0, 0, 0, 0x40, 0];
    assert!(postcard::from_bytes::<Spline<f32>>(&not_a_number).is_err());
}

#[cfg(feature = "kurbo-013")]
#[test]
fn kurbo_converts_both_ways() {
    use casteljau::{Error, Point};
    use kurbo::{BezPath, CubicBez, ParamCurve, QuadBez, Vec2};

    let (curve, quadratic, _) = shapes();
    assert!(Point::from(CubicBez::from(curve).eval(0.25)).distance(curve.eval(0.25)) < 1e-14);
    assert!(Point::from(QuadBez::from(quadratic).eval(0.25)).distance(quadratic.eval(0.25)) < 1e-14);
    assert_eq!((CubicBez::from(curve).into(), QuadBez::from(quadratic).into()), (curve, quadratic));
    assert_eq!((Vec2::from(curve.p1), Point::from(Vec2::new(1.0, 8.0))), (Vec2::new(1.0, 8.0), curve.p1));

    let mut path = BezPath::from_svg("M1 2L3 4Q0 0.1 7 5C1 2 3 9 5 6ZM9 9Q-3 0 1 1").unwrap();
    let splines = Spline::from_commands(&path).unwrap();
    assert_eq!(splines.len(), 2);
    assert_eq!(splines.iter().flat_map(BezPath::from).collect::<BezPath>(), path);
    path.line_to((f64::INFINITY, 0.0));
    assert!(matches!(Spline::from_commands(path.elements()), Err(Error::BadCommand { command: 7, .. })));
}
