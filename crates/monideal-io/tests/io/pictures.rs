//! The geometry of the pictures, read back from the SVG, and the steps of the algorithms.

use fastrand::Rng;
use monideal::{Algorithm, BigUint, Ideal, Options};
use monideal_io::{Format, default_names, explain, plot};

use crate::{PAPER, names, random_ideal, written};

type Point = [f64; 2];

fn draw(ideal: &Ideal) -> String {
    let n = ideal.variables();
    plot(ideal, &default_names(n), &Vec::from_iter(0..n), &vec![BigUint::ZERO; n]).unwrap()
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

fn of_class<'a>(svg: &'a str, class: &str) -> impl Iterator<Item = &'a str> {
    svg.lines().filter(move |line| line.contains(&format!("class=\"{class}\"")))
}

/// Each dot's place, and the vector in its title.
fn dots(svg: &str, class: &str) -> Vec<(Point, String)> {
    let dot = |line: &str| {
        (["cx", "cy"].map(|name| attribute(line, name).parse().unwrap()), line.split(['(', ')']).nth(1).unwrap().into())
    };
    of_class(svg, class).map(dot).collect()
}

fn polygons(svg: &str, axis: usize) -> Vec<Vec<Point>> {
    let point = |pair: &str| <[&str; 2]>::from(pair.split_once(',').unwrap()).map(|number| number.parse().unwrap());
    of_class(svg, &format!("face-{axis}"))
        .map(|line| attribute(line, "points").split(' ').map(point).collect())
        .collect()
}

fn is_inside(polygon: &[Point], [x, y]: Point) -> bool {
    let crosses =
        |(a, b): (&Point, &Point)| (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
    polygon.iter().zip(polygon.iter().cycle().skip(1)).filter(|&edge| crosses(edge)).count() % 2 == 1
}

/// Each cell of the solid's surface is under exactly one face, of its own kind; each dot is where its vector says.
#[test]
fn the_solid_is_that_of_the_standard_monomials() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let box_of_six = Ideal::from_rows([[6u32, 0, 0], [0, 6, 0], [0, 0, 6]]);
        let ideal = random_ideal(rng, 3, 8, 5)
            .product(&Ideal::from_rows([[1u32, 1, 0], [0, 1, 1]]), &Options::default())
            .unwrap()
            .sum(&box_of_six)
            .unwrap();
        let svg = draw(&ideal);
        let step = -dots(&svg, "generator").iter().find(|(_, vector)| vector == "0,0,6").unwrap().0[1] / 6.0;
        let project = |[x, y, z]: [f64; 3]| [(y - x) * 0.75f64.sqrt() * step, ((x + y) / 2.0 - z) * step];
        for (class, list) in [
            ("generator", ideal.generators().clone()),
            ("component", ideal.irreducible_decomposition().unwrap().to_monomials()),
        ] {
            let dots = dots(&svg, class);
            assert_eq!(dots.len(), list.len());
            for vector in list.iter().map(|vector| vector.to_vec()) {
                let expected = project([0, 1, 2].map(|k| u32::try_from(&vector[k]).unwrap().into()));
                assert!(dots.iter().any(|(at, _)| (at[0] - expected[0]).hypot(at[1] - expected[1]) < 0.05));
            }
        }
        let faces = [0, 1, 2].map(|axis| polygons(&svg, axis));
        for (monomial, axis) in
            ideal.standard_monomials().flat_map(|monomial| [0, 1, 2].map(|axis| (monomial.clone(), axis)))
        {
            let beyond: Vec<BigUint> = (0..3).map(|k| &monomial[k] + u32::from(k == axis)).collect();
            if ideal.contains(&beyond).unwrap() {
                let centre = project([0, 1, 2].map(|k| {
                    f64::from(u32::try_from(&beyond[k]).unwrap()) + if k == axis { 0.0 } else { 0.4 + 0.1 * k as f64 }
                }));
                let covering =
                    faces.each_ref().map(|faces| faces.iter().filter(|face| is_inside(face, centre)).count());
                assert_eq!(covering, [0, 1, 2].map(|k| usize::from(k == axis)), "{ideal:?}");
            }
        }
    }
}

#[test]
fn the_staircase_in_the_plane_covers_the_standard_monomials() {
    let ideal = Ideal::from_rows([[5u32, 0], [3, 1], [1, 3], [0, 4]]);
    let svg = draw(&ideal);
    let (step, region) = (dots(&svg, "generator")[0].0[0] / 5.0, polygons(&svg, 2));
    for (x, y) in (0..6u32).flat_map(|x| (0..6u32).map(move |y| (x, y))) {
        let centre = [(f64::from(x) + 0.5) * step, -(f64::from(y) + 0.5) * step];
        assert_ne!(is_inside(&region[0], centre), ideal.contains(&[x.into(), y.into()]).unwrap());
    }
}

#[test]
fn unbounded_directions_huge_exponents_and_slices() {
    let paper = draw(&Ideal::from_rows(PAPER));
    let vectors: Vec<String> = dots(&paper, "component").into_iter().map(|(_, vector)| vector).collect();
    assert_eq!(vectors, names("1,4,∞ 2,3,∞ 3,3,3 4,1,∞ 4,2,3 4,4,2"));
    assert_eq!(of_class(&paper, "arrow").count(), 3 + 1, "one for each ∞, and one in the key");
    let huge = draw(&Ideal::from_rows([[10u64.pow(15), 0], [0, 3]]));
    assert!(huge.contains(">1000000000000000</text>") && huge.contains("by rank"));
    let four = Ideal::from_rows([[2u32, 0, 0, 0], [0, 3, 1, 0], [1, 1, 0, 2]]);
    let slice = plot(&four, &names("x y <z> w"), &[1, 0], &[0u32, 0, 1, 1].map(Into::into)).unwrap();
    assert_eq!(dots(&slice, "component").into_iter().map(|(_, vector)| vector).collect::<Vec<_>>(), ["3,2"]);
    assert!(slice.contains("1 in &lt;z&gt;") && !slice.contains("<z>"));
    assert!(
        dots(&draw(&Ideal::unit(2)), "component").is_empty()
            && dots(&draw(&Ideal::zero(3)), "component")[0].1 == "∞,∞,∞"
    );
}

#[test]
fn labels_thin_out() {
    let labels = draw(&Ideal::from_rows((0..=400u32).map(|x| [x, 400 - x])))
        .lines()
        .filter(|line| line.starts_with("<text"))
        .count();
    assert!((10..60).contains(&labels), "{labels}");
}

#[test]
fn steps_show_the_papers_examples() {
    let steps = |algorithm, format| {
        written(|out| explain(&Ideal::from_rows(PAPER), &names("x y z"), algorithm, format, &Options::default(), out))
    };
    let incremental = steps(Algorithm::Incremental, Format::Text);
    assert!(
        incremental.contains("For β = (3,4,∞), M_β = {y^4, x^3*y^2*z^2}:")
            && incremental.contains("d(β,3) = 2 ≥ 2  ✗ drop (3,4,2)")
    );
    let recursive = steps(Algorithm::Recursive, Format::Text);
    assert!(recursive.contains("  2 ─ 2 ─ 3\n    └ 3 ─ 1\n") && recursive.contains("⊗ 3 = {(4,2,3), (3,3,3)}"));
    for latex in [Algorithm::Recursive, Algorithm::Incremental].map(|algorithm| steps(algorithm, Format::Latex)) {
        assert!(latex.is_ascii() && latex.contains("(1,4,\\infty)") && latex.ends_with("\\end{document}\n"));
    }
}
