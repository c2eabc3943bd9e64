//! Drawing a staircase: the grid, the solid, the dots and their labels.

use super::axis::Axis;
use super::canvas::{Canvas, INK, Label, Point, moved};
use super::faces::{Corner, faces};

const COS_30: f64 = 0.866_025_403_784_438_6;
const GRID: &str = "#e3e7ec";
const RULER: &str = "#8793a1";
/// The faces across x, y and z, as if lit from above and from the left.
const SHADES: [&str; 3] = ["#a9c4e2", "#7f9fc7", "#dce9f7"];
const CUT_SHADE: &str = "#f4f8fc";
/// With more dots than this, none is labelled.
const LABELLED_DOTS: usize = 24;
/// An axis with no more lines than this labels each that it has room for.
const FEW_LINES: usize = 10;
const LONGEST_STEP: f64 = 68.0;

pub(super) struct Scene {
    /// One, two or three. Where there are fewer than three, corners are 1 on the missing axes.
    pub(super) axes: Vec<Axis>,
    pub(super) generators: Vec<Corner>,
    pub(super) components: Vec<Corner>,
    pub(super) caption: Option<String>,
}

impl Scene {
    fn is_solid(&self) -> bool {
        self.axes.len() == 3
    }

    /// Where an axis points on the page.
    fn direction(&self, axis: usize) -> Point {
        if self.is_solid() {
            [[-COS_30, 0.5], [COS_30, 0.5], [0.0, -1.0]][axis]
        } else {
            [[1.0, 0.0], [0.0, -1.0]][axis]
        }
    }

    /// The length of one step along an axis. All axes that are to scale have the same.
    fn step(&self, axis: usize) -> f64 {
        let steps = |axis: &Axis| axis.steps(axis.last_line());
        let longest = self.axes.iter().map(steps).fold(1.0, f64::max);
        let size = if self.is_solid() { 300.0 } else { 420.0 } + (2.0 * longest).min(260.0);
        let is_by_rank = self.axes.iter().any(|axis| axis.is_by_rank);
        (size / if is_by_rank { steps(&self.axes[axis]) } else { longest })
            .min(LONGEST_STEP.max(self.axes[axis].label_room()))
    }

    fn point(&self, corner: Corner) -> Point {
        let along =
            |point, (k, axis): (usize, &Axis)| moved(point, self.direction(k), axis.steps(corner[k]) * self.step(k));
        self.axes.iter().enumerate().fold([0.0; 2], along)
    }

    fn end(&self, axis: usize) -> usize {
        self.axes[axis].last_line()
    }

    fn dot_radius(&self) -> f64 {
        let crowding = (self.generators.len() + self.components.len()).max(1) as f64;
        (if self.is_solid() { 62.0 } else { 36.0 } / crowding.sqrt()).clamp(1.1, 4.6)
    }

    pub(super) fn draw(&self) -> String {
        let mut canvas = Canvas::new();
        (0..self.axes.len()).for_each(|axis| self.draw_grid(&mut canvas, axis));
        self.draw_faces(&mut canvas);
        self.draw_dots(&mut canvas);
        (0..self.axes.len()).for_each(|axis| self.draw_ruler(&mut canvas, axis));
        if self.generators.len() + self.components.len() <= LABELLED_DOTS {
            self.label_dots(&mut canvas);
        }
        self.draw_key(&mut canvas);
        canvas.finish(&format!(
            "A staircase with {} generators and {} irreducible components",
            self.generators.len(),
            self.components.len()
        ))
    }

    /// The lines of one axis on the planes behind the staircase.
    fn draw_grid(&self, canvas: &mut Canvas, axis: usize) {
        let finite = self.axes[axis].infinity();
        let lines = (0..finite).step_by((9.0 / self.step(axis)).ceil() as usize).chain([self.end(axis)]);
        for (line, other) in lines
            .flat_map(|line| (0..self.axes.len()).filter(move |&other| other != axis).map(move |other| (line, other)))
        {
            let ends = [0, self.end(other)].map(|end| self.point(corner([(axis, line), (other, end)])));
            canvas.line(&ends, GRID, 0.7);
        }
    }

    fn draw_faces(&self, canvas: &mut Canvas) {
        let width = (self.dot_radius() / 4.0).max(0.35);
        let across: &[usize] = if self.is_solid() { &[0, 1, 2] } else { &[2] };
        for (axis, face) in
            across.iter().flat_map(|&axis| faces(&self.components, axis).into_iter().map(move |face| (axis, face)))
        {
            // A strip stands for the one axis of a single variable.
            let lift = |corner: &Corner| if self.axes.len() == 1 { 22.0 * corner[1] as f64 } else { 0.0 };
            let points: Vec<Point> =
                face.iter().map(|corner| moved(self.point(*corner), [0.0, -1.0], lift(corner))).collect();
            let is_cut = |corners: &[Corner]| {
                self.axes.iter().enumerate().any(|(k, axis)| corners.iter().all(|corner| corner[k] == axis.infinity()))
            };
            let shade = if is_cut(&face) { CUT_SHADE } else { SHADES[axis] };
            canvas.shape("polygon", &points, &format!("class=\"face-{axis}\" fill=\"{shade}\""));
            // Where the solid is only cut off for the picture, its edge is dashed.
            for (is_dashed, dashes) in [(false, ""), (true, " stroke-dasharray=\"3 3\"")] {
                let edges = (0..face.len())
                    .map(|i| (i, (i + 1) % face.len()))
                    .filter(|&(i, j)| is_cut(&[face[i], face[j]]) == is_dashed);
                // Both faces of a dashed edge would fill each other's gaps.
                let segments: Vec<[Point; 2]> = edges
                    .filter(|_| !is_dashed || !self.is_solid() || is_cut(&face))
                    .map(|(i, j)| [points[i], points[j]])
                    .collect();
                canvas.outline(&segments, &format!("stroke=\"{INK}\" stroke-width=\"{width:.2}\"{dashes}"));
            }
        }
    }

    fn draw_dots(&self, canvas: &mut Canvas) {
        let radius = self.dot_radius();
        for &component in &self.components {
            for axis in (0..self.axes.len()).filter(|&axis| component[axis] == self.axes[axis].infinity()) {
                canvas.arrow(self.point(component), self.direction(axis), 5.2 * radius, 1.6 * radius);
            }
        }
        for (corners, class, fill) in [(&self.generators, "generator", INK), (&self.components, "component", "#fff")] {
            corners
                .iter()
                .for_each(|&corner| canvas.dot(self.point(corner), radius, class, fill, &self.vector(corner)));
        }
    }

    fn vector(&self, corner: Corner) -> String {
        format!("({})", self.axes.iter().zip(corner).map(|(axis, line)| axis.label(line)).collect::<Vec<_>>().join(","))
    }

    /// The scale of an axis. The solid hides the axes themselves, so there it runs along an outer edge of the grid.
    fn draw_ruler(&self, canvas: &mut Canvas, axis: usize) {
        let (edge, outward) = match (self.is_solid(), axis) {
            (true, 0) => (Some(1), self.direction(1)),
            (true, 1) => (Some(0), self.direction(0)),
            (true, _) => (Some(0), [-1.0, 0.0]),
            (false, 0) => (None, [0.0, 1.0]),
            (false, _) => (None, [-1.0, 0.0]),
        };
        let at = |line| {
            moved(
                self.point(corner(edge.map(|other| (other, self.end(other))).into_iter().chain([(axis, line)]))),
                outward,
                12.0,
            )
        };
        let (own, last) = (&self.axes[axis], self.end(axis));
        canvas.line(&[at(0), at(last)], RULER, 0.9);
        // Labels are evenly spaced, at a round distance that leaves room for the longest.

        let room = if self.direction(axis)[1] == 0.0 {
            own.label_room()
        } else if self.direction(axis)[0] == 0.0 {
            24.0
        } else {
            36.0
        };
        let mut strides = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
        let stride = strides.find(|&stride| last <= FEW_LINES || stride as f64 * self.step(axis) >= room).unwrap_or(1);
        let mut reach: f64 = 0.0;
        for line in own.is_unbounded.then_some(last).into_iter().chain((0..own.infinity()).step_by(stride)) {
            if let Some(end) = canvas.label(&Label::default().plain(&own.label(line)), 13.0, at(line), outward, 7.0) {
                canvas.line(&[at(line), moved(at(line), outward, 4.0)], RULER, 0.9);
                reach = reach.max((0..2).map(|k| (end[k] - at(line)[k]) * outward[k]).sum());
            }
        }
        let middle = moved(at(0), self.direction(axis), own.steps(last) * self.step(axis) / 2.0);
        let name = Label::default().variable(&own.name);
        (1..).find_map(|attempt| canvas.label(&name, 17.0, middle, outward, reach + 7.0 * f64::from(attempt)));
    }

    fn label_dots(&self, canvas: &mut Canvas) {
        let monomial = |corner: Corner| {
            let powers = self
                .axes
                .iter()
                .zip(corner)
                .map(|(axis, line)| (axis, axis.label(line)))
                .filter(|(_, exponent)| exponent != "0");
            let power = |label: Label, (axis, exponent): (&Axis, String)| {
                label.variable(&axis.name).raised(if exponent == "1" { "" } else { &exponent })
            };
            if corner == [0; 3] { Label::default().plain("1") } else { powers.fold(Label::default(), power) }
        };
        let generators = self.generators.iter().map(|&corner| (corner, monomial(corner)));
        let components = self.components.iter().map(|&corner| (corner, Label::default().plain(&self.vector(corner))));
        for (index, (corner, label)) in
            generators.chain(components).enumerate().filter(|(_, (_, label))| label.is_short())
        {
            // Between the edges that meet at the dot, if there is room.
            let directions = match (self.is_solid(), index < self.generators.len()) {
                (true, true) => [[0.9, -0.4], [-0.9, -0.4], [0.0, 1.0], [1.0, 0.0]],
                (true, false) => [[0.9, 0.4], [-0.9, 0.4], [0.0, -1.0], [1.0, 0.0]],
                (false, true) => [[0.7, -0.7], [1.0, 0.0], [0.0, -1.0], [-0.7, 0.7]],
                (false, false) => [[0.7, -0.7], [-0.7, 0.7], [1.0, 0.0], [0.0, -1.0]],
            };
            directions
                .into_iter()
                .find_map(|direction| canvas.label(&label, 12.0, self.point(corner), direction, 10.0));
        }
    }

    fn draw_key(&self, canvas: &mut Canvas) {
        let mut at = moved(canvas.next_line(), [1.0, 0.5], 10.0);
        for (fill, text) in [(INK, "generator"), ("#fff", "component")] {
            canvas.dot(at, 4.0, "key", fill, text);
            at = moved(
                canvas.label(&Label::default().plain(text), 12.0, at, [1.0, 0.0], 9.0).unwrap_or(at),
                [1.0, 0.0],
                12.0,
            );
        }
        if self.axes.iter().any(|axis| axis.is_unbounded) {
            canvas.arrow(at, [1.0, 0.0], 18.0, 7.0);
            canvas.label(&Label::default().plain("unbounded"), 12.0, at, [1.0, 0.0], 24.0);
        }
        let by_rank: Vec<&str> =
            self.axes.iter().filter(|axis| axis.is_by_rank).map(|axis| axis.name.as_str()).collect();
        let spacing = (!by_rank.is_empty()).then(|| format!("Spaced by rank, not to scale: {}", by_rank.join(", ")));
        for remark in self.caption.iter().chain(&spacing) {
            canvas.label(&Label::default().plain(remark), 12.0, canvas.next_line(), [1.0, 0.0], 5.0);
        }
    }
}

/// The corner that is on these lines of these axes, and on line 0 of the others.
fn corner(lines: impl IntoIterator<Item = (usize, usize)>) -> Corner {
    let mut corner = [0; 3];
    lines.into_iter().for_each(|(axis, line)| corner[axis] = line);
    corner
}
