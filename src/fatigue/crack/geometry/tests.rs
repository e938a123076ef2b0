//! Limits that hold without any table.

use super::*;
use crate::fatigue::crack::Sides;
use crate::fatigue::numeric::assert_close;
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI};

const ENDLESS: Body = Body {
    thickness: f64::INFINITY,
    width: f64::INFINITY,
    diameter: f64::INFINITY,
    hole_radius: 0.0,
    attachment: 0.0,
    loading: Loading::Tension,
};

fn factors(body: Body, shape: Shape, size: f64) -> Points<f64> {
    body.shape_factors(Crack::of_size(shape, Length(size)))
}

// Kirsch: the stress at the edge of a hole is three times that far away.
#[test]
fn a_small_crack_at_a_hole_is_three_times_one_at_an_edge() {
    let plate = Body { thickness: 1.0, ..ENDLESS };
    let holed = Body { hole_radius: 1.0, ..plate };
    for sides in [Sides::One, Sides::Both] {
        assert_close(
            factors(holed, Shape::FromHole(sides), 1e-7).deep,
            3.0 * factors(plate, Shape::Edge, 1e-7).deep,
            0.003,
        );
    }
    // The two corner formulas are separate fits, each good to about 5 %. That for a hole falls to 2.7 times the
    // other as the depth tends to zero, so the crack is made small by a large hole instead.
    let wide_hole = Body { hole_radius: 1e4, ..plate };
    assert_close(factors(wide_hole, Shape::Corner, 0.1).deep, 3.0 * factors(plate, Shape::Corner, 0.1).deep, 0.05);
}

#[test]
fn a_long_crack_at_a_small_hole_is_a_through_crack() {
    let body = Body { width: 0.1, hole_radius: 1e-9, ..ENDLESS };
    let through = factors(Body { hole_radius: 0.0, ..body }, Shape::Through, 0.03).deep;
    assert_close(factors(body, Shape::FromHole(Sides::Both), 0.03).deep, through, 1e-6);
    // One crack is a through crack of half its length.
    assert_close(factors(Body { width: 1e6, ..body }, Shape::FromHole(Sides::One), 0.03).deep, FRAC_1_SQRT_2, 1e-6);
}

// Sneddon's penny-shaped crack, and Griffith's slit.
#[test]
fn a_buried_circle_has_two_over_pi_and_a_long_ellipse_has_one() {
    let shape = Shape::Embedded { centre: None };
    let circle = factors(ENDLESS, shape, 1e-3);
    assert_close(circle.deep, FRAC_2_PI, 1e-3);
    assert_close(circle.surface, FRAC_2_PI, 1e-3);
    assert_close(ENDLESS.shape_factors(Crack { shape, a: Length(1e-3), c: Length(10.0) }).deep, 1.0, 1e-5);
}

#[test]
fn a_small_crack_in_a_bar_is_a_half_circle_in_a_plate() {
    for loading in [Loading::Tension, Loading::Bending] {
        let bar = Body { diameter: 1.0, loading, ..ENDLESS };
        assert_close(factors(bar, Shape::Bar, 1e-6).deep, factors(ENDLESS, Shape::HalfEllipse, 1e-6).deep, 0.01);
    }
}

// The formula for a segment is an approximation, which is at its worst for a half circle.
#[test]
fn a_bar_that_is_cracked_half_way_keeps_half_its_section() {
    assert_close(Body { diameter: 1.0, ..ENDLESS }.ligament(Crack::of_size(Shape::Bar, Length(0.5))), 0.5, 2e-3);
}

#[test]
fn the_toe_factor_falls_to_one_with_depth() {
    for loading in [Loading::Tension, Loading::Bending] {
        for attachment in [0.5, 1.2, 2.0, 10.0] {
            let plate = Body { thickness: 1.0, loading, ..ENDLESS };
            let toe = Body { attachment, ..plate };
            let mk = |depth| factors(toe, Shape::Edge, depth).deep / factors(plate, Shape::Edge, depth).deep;
            let falling = [0.001, 0.01, 0.1, 0.5].map(mk);
            assert!(falling[0] > 3.0 && falling.is_sorted_by(|a, b| a >= b), "{falling:?}");
            assert_eq!(falling[3], 1.0);
        }
    }
}

// A rectangle is wholly plastic at 1.5 times the moment of first yield.
#[test]
fn the_reference_stress_of_a_sound_plate_is_that_of_its_plastic_limit() {
    for shape in [Shape::HalfEllipse, Shape::Edge, Shape::Through] {
        let of = |membrane, bending| {
            let stress = PrimaryStress { membrane: Stress(membrane), bending: Stress(bending) };
            ENDLESS.reference_stress(Crack::of_size(shape, Length(1e-3)), stress).unwrap().0
        };
        assert_close(of(100.0, 0.0), 100.0, 1e-12);
        assert_close(of(0.0, 150.0), 100.0, 1e-12);
    }
}
