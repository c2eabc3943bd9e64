//! An SVG picture that grows to fit what is drawn, and drops labels that would collide.
//!
//! It has no style sheet and no ids, so that several can stand on one page.

use std::fmt::Write;

pub(super) type Point = [f64; 2];

pub(super) const INK: &str = "#1b2a3a";
/// Keeps a label readable where it crosses an edge.
const HALO: &str = "paint-order=\"stroke\" stroke=\"#fff\" stroke-opacity=\"0.7\" stroke-width=\"2.5\"";
const MARGIN: f64 = 12.0;
/// The width of a character, as a share of the font size; it errs on the wide side.
const CHARACTER_WIDTH: f64 = 0.56;

pub(super) fn moved(point: Point, direction: Point, distance: f64) -> Point {
    [point[0] + direction[0] * distance, point[1] + direction[1] * distance]
}

fn escaped(text: &str) -> String {
    let printable = text.replace(|c: char| c.is_control() || ['\u{fffe}', '\u{ffff}'].contains(&c), "\u{fffd}");
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Markup for an SVG text, and its width in characters.
#[derive(Default)]
pub(super) struct Label {
    markup: String,
    width: f64,
}

impl Label {
    pub(super) fn plain(mut self, text: &str) -> Self {
        self.markup += &escaped(text);
        self.width += text.chars().count() as f64;
        self
    }

    /// In italics, with its number lowered.
    pub(super) fn variable(self, name: &str) -> Self {
        let (stem, indices) = crate::notation::names::stem_and_indices(name);
        let letters = if indices.is_empty() { stem.trim_end_matches(|c: char| c.is_ascii_digit()) } else { stem };
        let index = stem[letters.len()..].to_string() + &indices.join(",");
        self.styled("font-style=\"italic\"", letters, 1.0).styled(
            "baseline-shift=\"-20%\" font-size=\"72%\"",
            &index,
            0.72,
        )
    }

    pub(super) fn raised(self, text: &str) -> Self {
        self.styled("baseline-shift=\"30%\" font-size=\"72%\"", text, 0.72)
    }

    pub(super) fn is_short(&self) -> bool {
        self.width <= 16.0
    }

    fn styled(mut self, style: &str, text: &str, scale: f64) -> Self {
        if !text.is_empty() {
            _ = write!(self.markup, "<tspan {style}>{}</tspan>", escaped(text));
        }
        self.width += scale * text.chars().count() as f64;
        self
    }
}

#[derive(Clone, Copy)]
struct Area {
    low: Point,
    high: Point,
}

impl Area {
    fn around(centre: Point, half: Point) -> Self {
        Self { low: moved(centre, half, -1.0), high: moved(centre, half, 1.0) }
    }

    fn meets(&self, other: &Self) -> bool {
        (0..2).all(|k| self.low[k] < other.high[k] && other.low[k] < self.high[k])
    }
}

pub(super) struct Canvas {
    body: String,
    extent: Area,
    /// What a label must keep clear of.
    taken: Vec<Area>,
}

impl Canvas {
    pub(super) fn new() -> Self {
        Self { body: String::new(), extent: Area::around([0.0; 2], [0.0; 2]), taken: Vec::new() }
    }

    fn include(&mut self, area: Area) {
        for k in 0..2 {
            (self.extent.low[k], self.extent.high[k]) =
                (self.extent.low[k].min(area.low[k]), self.extent.high[k].max(area.high[k]));
        }
    }

    /// Below everything so far, on the left.
    pub(super) fn next_line(&self) -> Point {
        [self.extent.low[0], self.extent.high[1] + 14.0]
    }

    /// A `polygon` or a `polyline`.
    pub(super) fn shape(&mut self, element: &str, points: &[Point], attributes: &str) {
        points.iter().for_each(|&point| self.include(Area::around(point, [0.0; 2])));
        let points: Vec<String> = points.iter().map(|[x, y]| format!("{:.2},{:.2}", x + 0.0, y + 0.0)).collect();
        _ = writeln!(self.body, "<{element} {attributes} points=\"{}\"/>", points.join(" "));
    }

    pub(super) fn line(&mut self, points: &[Point], colour: &str, width: f64) {
        self.shape("polyline", points, &format!("fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width:.2}\""));
    }

    pub(super) fn outline(&mut self, segments: &[[Point; 2]], attributes: &str) {
        let path: String = segments.iter().map(|[[a, b], [c, d]]| format!("M{a:.2} {b:.2}L{c:.2} {d:.2}")).collect();
        if !path.is_empty() {
            _ = writeln!(self.body, "<path fill=\"none\" stroke-linecap=\"round\" {attributes} d=\"{path}\"/>");
        }
    }

    pub(super) fn arrow(&mut self, from: Point, direction: Point, length: f64, head: f64) {
        let (tip, side) = (moved(from, direction, length), [-direction[1], direction[0]]);
        let base = moved(tip, direction, -head);
        self.line(&[from, base], INK, head / 5.5);
        self.shape(
            "polygon",
            &[tip, moved(base, side, 0.4 * head), moved(base, side, -0.4 * head)],
            &format!("class=\"arrow\" fill=\"{INK}\""),
        );
        self.taken.push(Area::around(
            moved(from, direction, length / 2.0),
            direction.map(|part| part.abs() * length / 2.0 + 1.0),
        ));
    }

    /// `title` shows under the pointer.
    pub(super) fn dot(&mut self, [x, y]: Point, radius: f64, class: &str, fill: &str, title: &str) {
        let area = Area::around([x, y], [radius; 2]);
        self.include(area);
        self.taken.push(area);
        _ = writeln!(
            self.body,
            "<circle class=\"{class}\" cx=\"{:.2}\" cy=\"{:.2}\" r=\"{radius:.2}\" fill=\"{fill}\" stroke=\"{INK}\" stroke-width=\"{:.2}\"><title>{}</title></circle>",
            x + 0.0,
            y + 0.0,
            radius / 3.4,
            escaped(title)
        );
    }

    /// Writes a label `gap` from `anchor` in `direction`, unless it would touch another. Returns its far end.
    pub(super) fn label(
        &mut self,
        label: &Label,
        size: f64,
        anchor: Point,
        direction: Point,
        gap: f64,
    ) -> Option<Point> {
        let half = [label.width * size * CHARACTER_WIDTH / 2.0, size * 0.55];
        let side = |k: usize| if direction[k].abs() < 0.3 { 0.0 } else { direction[k].signum() };
        let [x, y] = moved(moved(anchor, direction, gap), [side(0) * half[0], side(1) * half[1]], 1.0);
        let area = Area::around([x, y], [half[0] + 0.25 * size, half[1] + 0.05 * size]);
        if self.taken.iter().any(|other| other.meets(&area)) {
            return None;
        }
        self.include(area);
        self.taken.push(area);
        // The side that faces the anchor is exact, whatever the font.
        let (align, edge) = [("end", x + half[0]), ("middle", x), ("start", x - half[0])][(side(0) + 1.0) as usize];
        _ = writeln!(
            self.body,
            "<text x=\"{edge:.2}\" y=\"{:.2}\" font-size=\"{size}\" text-anchor=\"{align}\" {HALO}>{}</text>",
            y + 0.34 * size,
            label.markup
        );
        Some(moved([x, y], [side(0) * half[0], side(1) * half[1]], 1.0))
    }

    pub(super) fn finish(self, title: &str) -> String {
        let [left, top] = self.extent.low.map(|edge| (edge - MARGIN).floor());
        let (width, height) =
            ((self.extent.high[0] + MARGIN - left).ceil(), (self.extent.high[1] + MARGIN - top).ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}\" height=\"{height}\" viewBox=\"{left} {top} {width} {height}\" \
             font-family=\"'Times New Roman', Times, 'Liberation Serif', serif\" fill=\"{INK}\" stroke-linejoin=\"round\">\n<title>{}</title>\n\
             <rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>\n",
            escaped(title),
            self.body
        )
    }
}
