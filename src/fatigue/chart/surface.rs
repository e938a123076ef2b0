//! The outside of a model with a value at each vertex, and its view from the side that shows the worst of it.

use super::picture::{BANDS, LIGHTS, Marker, Picture, Pixel};
use super::{Axis, Chart, ChartType, brief};
use crate::mesh::{Face, Mesh, StressLocation};
use nalgebra::Vector3;

const SIZE: [usize; 2] = [580, 320];
/// Each view is first tried at this size.
const TRIAL_SIZE: [usize; 2] = [116, 64];
/// Pixels that are left free around the model, for the markers.
const BORDER: f64 = 0.035;
/// The span of the colours of damage. Each band is a factor of two.
const DECADES: f64 = BANDS as f64 * std::f64::consts::LOG10_2;

type Vector = Vector3<f64>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colouring {
    Damage,
    Utilisation,
    /// For a model that is under its fatigue limit everywhere.
    ShareOfLimit,
}

/// A place to mark.
pub struct Spot {
    pub position: [f64; 3],
    pub name: String,
    pub value: f64,
}

#[derive(Default)]
pub struct Surface {
    positions: Vec<Vector>,
    values: Vec<f64>,
    /// With none, each vertex is drawn as a dot.
    triangles: Vec<[u32; 3]>,
}

/// The corners of a face, and between them any nodes that its cell has at the middle of their edges.
fn outline(mesh: &Mesh, face: &Face) -> Vec<u32> {
    let cell = mesh.cells.get(face.cell as usize);
    let at = |node: u32| Vector::from(mesh.points[node as usize]);
    let corners = face.corners();
    let mut nodes = Vec::with_capacity(8);
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let miss = |node: &u32| (at(*node) - (at(from) + at(to)) / 2.0).norm();
        let middle = cell.nodes[cell.corners().len()..].iter().copied().min_by(|a, b| miss(a).total_cmp(&miss(b)));
        nodes.push(from);
        nodes.extend(middle.filter(|node| miss(node) < 0.3 * (at(from) - at(to)).norm()));
    }
    nodes
}

impl Surface {
    /// `value` takes an index into the mesh's labels. A face with no value at one of its corners is left out.
    pub fn of_mesh(mesh: &Mesh, value: &dyn Fn(usize) -> Option<f64>) -> Self {
        let mut surface = Self::default();
        for face in mesh.outer_faces() {
            let at_nodes = mesh.location == StressLocation::Nodes;
            let of_node = |node: u32| value(if at_nodes { node } else { face.cell } as usize);
            if !face.corners().iter().all(|&corner| of_node(corner).is_some()) {
                continue;
            }
            let first = surface.positions.len();
            for node in outline(mesh, &face) {
                if let Some(value) = of_node(node) {
                    surface.positions.push(mesh.points[node as usize].into());
                    surface.values.push(value);
                }
            }
            let count = surface.positions.len() - first;
            surface.positions.push(surface.positions[first..].iter().sum::<Vector>() / count as f64);
            surface.values.push(surface.values[first..].iter().sum::<f64>() / count as f64);
            let fan = (0..count).map(|at| [at, (at + 1) % count, count].map(|at| (first + at) as u32));
            surface.triangles.extend(fan);
        }
        surface
    }

    pub fn of_points(points: impl Iterator<Item = ([f64; 3], f64)>) -> Self {
        let (positions, values) = points.map(|(position, value)| (Vector::from(position), value)).unzip();
        Self { positions, values, triangles: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.positions.is_empty()
    }

    /// The worst spot comes first. `None` for a model of no size.
    pub fn chart(&self, colouring: Colouring, spots: &[Spot]) -> Option<Chart> {
        let values = self.values.iter().copied().chain(spots.iter().map(|spot| spot.value));
        let top = values.filter(|value| value.is_finite()).reduce(f64::max).filter(|top| *top > 0.0).unwrap_or(1.0);
        let level = |value: &f64| match colouring {
            Colouring::Damage => 1.0 + (value / top).log10() / DECADES,
            _ => value / top,
        };
        let levels: Vec<f64> = self.values.iter().map(|value| level(value).clamp(-0.25, 1.0)).collect();
        let merit = |towards: Vector| {
            let view = self.view(towards, &levels, spots, TRIAL_SIZE)?;
            let heat: f64 = view.pixels.iter().flatten().map(|pixel| 4f64.powi(pixel.band.into())).sum();
            // Views differ in scale, so the heat is taken for each unit of the model's own area.
            Some((spots.first().is_some_and(|worst| view.shows(worst)), heat / view.camera.axes[0].norm_squared()))
        };
        let tried = self.sides().into_iter().filter_map(|towards| Some((merit(towards)?, towards)));
        let (_, towards) = tried.reduce(|best, next| if next.0 > (best.0.0, 1.02 * best.0.1) { next } else { best })?;
        let view = self.view(towards, &levels, spots, SIZE)?;

        let marker = |spot: &Spot| {
            let at = view.camera.project(&spot.position.into());
            let text = format!("{}: {}", spot.name, brief(spot.value));
            Marker { column: at.x as usize, row: at.y as usize, is_hidden: !view.shows(spot), text }
        };
        let markers: Vec<Marker> = spots.iter().map(marker).collect();
        let tops = (1..=BANDS).map(|band| f64::from(band) / f64::from(BANDS)).map(|level| match colouring {
            Colouring::Damage => top * 10f64.powf(DECADES * (level - 1.0)),
            _ => top * level,
        });
        let (label, title) = match colouring {
            Colouring::Damage => ("Damage", "Damage over the model"),
            Colouring::Utilisation => ("Utilisation", "Utilisation over the model"),
            Colouring::ShareOfLimit => {
                ("Of the limit", "The largest range over the fatigue limit, as no node is damaged")
            }
        };
        let [x, y, z] = [0, 1, 2].map(|axis| format!("{:.1}", towards[axis] + 0.0));
        let mut notes = vec![format!("The model is seen from the direction ({x}, {y}, {z}).")];
        if markers.iter().any(|marker| marker.is_hidden) {
            notes.push("A place in brackets is inside the model or on its far side.".to_owned());
        }
        let picture = Picture { label, width: view.width, pixels: view.pixels, tops: tops.collect(), markers };
        let chart = Chart::new(ChartType::Model, title, Axis::plain(""), Axis::plain(""));
        Some(Chart { picture: Some(picture), ..chart }.noting(notes))
    }

    /// The axes of the model, from its longest to its shortest, each with its length.
    fn axes(&self) -> [(Vector, f64); 3] {
        let mut axes = [0, 1, 2].map(|axis| {
            let along = || self.positions.iter().map(|position| position[axis]);
            (Vector::ith(axis, 1.0), along().fold(f64::MIN, f64::max) - along().fold(f64::MAX, f64::min))
        });
        axes.sort_by(|a, b| b.1.total_cmp(&a.1));
        axes
    }

    /// The directions from which it might be seen, each towards the viewer.
    fn sides(&self) -> Vec<Vector> {
        let [(long, length), (middle, _), (short, thickness)] = self.axes();
        if thickness <= 1e-9 * length {
            return vec![short];
        }
        let sign = |side: usize, bit: usize| if side >> bit & 1 == 0 { 1.0 } else { -1.0 };
        let side = |side: usize| {
            let [facing, above] = if side < 8 { [short, middle] } else { [middle, short] };
            (facing * 0.8 * sign(side, 0) + above * 0.4 * sign(side, 1) + long * 0.45 * sign(side, 2)).normalize()
        };
        (0..16).map(side).collect()
    }

    fn view(&self, towards: Vector, levels: &[f64], spots: &[Spot], size: [usize; 2]) -> Option<View> {
        let long = self.axes()[0].0;
        let all = self.positions.iter().copied().chain(spots.iter().map(|spot| spot.position.into()));
        let (camera, height) = Camera::around(all, towards, long, size)?;
        let count = size[0] * height;
        let mut view = View { camera, width: size[0], pixels: vec![None; count], depths: vec![f64::MIN; count] };
        let places: Vec<Vector> = self.positions.iter().map(|position| camera.project(position)).collect();
        for corners in &self.triangles {
            view.triangle(corners.map(|at| places[at as usize]), corners.map(|at| levels[at as usize]));
        }
        if self.triangles.is_empty() {
            let radius = (0.35 * (count as f64 / places.len() as f64).sqrt()).clamp(1.0, 4.0);
            places.iter().zip(levels).for_each(|(place, level)| view.dot(place, *level, radius));
        }
        Some(view)
    }
}

#[derive(Clone, Copy)]
struct Camera {
    /// To the right, downwards and towards the viewer, each in pixels for a unit of length.
    axes: [Vector; 3],
    offset: Vector,
}

impl Camera {
    /// It shows `long` from left to right. Also gives the height that the picture needs.
    fn around(
        positions: impl Iterator<Item = Vector>,
        towards: Vector,
        long: Vector,
        [width, most_height]: [usize; 2],
    ) -> Option<(Self, usize)> {
        let right = (long - towards * towards.dot(&long)).normalize();
        let unscaled = Self { axes: [right, right.cross(&towards), towards], offset: Vector::zeros() };
        let places = positions.map(|position| unscaled.project(&position));
        let (low, high) = places.map(|at| (at, at)).reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1)))?;
        let border = 2.0 * BORDER * width as f64;
        let scale = ((width as f64 - border) / (high.x - low.x)).min((most_height as f64 - border) / (high.y - low.y));
        let height = (((high.y - low.y) * scale + border).ceil() as usize).clamp(most_height * 5 / 8, most_height);
        let offset = Vector::new(width as f64, height as f64, 0.0) / 2.0 - (low + high) / 2.0 * scale;
        scale.is_normal().then_some((Self { axes: unscaled.axes.map(|axis| axis * scale), offset }, height))
    }

    fn project(&self, position: &Vector) -> Vector {
        Vector::from(self.axes.map(|axis| axis.dot(position))) + self.offset
    }
}

struct View {
    camera: Camera,
    width: usize,
    pixels: Vec<Option<Pixel>>,
    /// Of what each pixel shows. Nearer is more.
    depths: Vec<f64>,
}

impl View {
    /// The pixels whose centres lie in a box, each with its index.
    fn within(&self, low: Vector, high: Vector) -> impl Iterator<Item = (usize, f64, f64)> + use<> {
        let span = |from: f64, to: f64, count: usize| (from - 0.5).ceil() as usize..((to + 0.5) as usize).min(count);
        let (width, columns) = (self.width, span(low.x, high.x, self.width));
        span(low.y, high.y, self.pixels.len() / width).flat_map(move |row| {
            columns.clone().map(move |column| (row * width + column, column as f64 + 0.5, row as f64 + 0.5))
        })
    }

    fn put(&mut self, index: usize, depth: f64, level: f64, light: f64) {
        if depth > self.depths[index] {
            let step = |share: f64, steps: u8| ((share * f64::from(steps)) as u8).min(steps - 1);
            self.depths[index] = depth;
            self.pixels[index] = Some(Pixel { band: step(level, BANDS), light: step(light, LIGHTS) });
        }
    }

    fn triangle(&mut self, [a, b, c]: [Vector; 3], levels: [f64; 3]) {
        let normal = (b - a).cross(&(c - a));
        if normal.z == 0.0 {
            return;
        }
        // The light comes from the viewer's upper left.
        let light = normal.dot(&Vector::new(-0.25, -0.35, 0.9)) * normal.z.signum() / normal.norm();
        for (index, x, y) in self.within(a.inf(&b).inf(&c), a.sup(&b).sup(&c)) {
            let share = |p: &Vector, q: &Vector| ((p.x - x) * (q.y - y) - (p.y - y) * (q.x - x)) / normal.z;
            let shares = Vector::new(share(&b, &c), share(&c, &a), share(&a, &b));
            if shares.min() >= -1e-9 {
                self.put(index, shares.dot(&Vector::new(a.z, b.z, c.z)), shares.dot(&Vector::from(levels)), light);
            }
        }
    }

    /// With no faces to hide it, the highest value is drawn on top.
    fn dot(&mut self, at: &Vector, level: f64, radius: f64) {
        for (index, x, y) in self.within(at.add_scalar(-radius), at.add_scalar(radius)) {
            if (x - at.x).hypot(y - at.y) <= radius {
                self.put(index, -1e9 + level, level, 1.0);
            }
        }
    }

    fn shows(&self, spot: &Spot) -> bool {
        let at = self.camera.project(&spot.position.into());
        self.within(at.add_scalar(-1.0), at.add_scalar(1.0)).any(|(index, ..)| self.depths[index] <= at.z + 1.5)
    }
}
