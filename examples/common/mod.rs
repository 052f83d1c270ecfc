//! A small SVG canvas for the examples that draw.
#![allow(dead_code, reason = "each example uses its own part")]

pub mod letter;

use std::error::Error;

use casteljau::{CubicBezier, Point};

pub const INK: &str = "#1f2933";
pub const GREY: &str = "#9aa5b1";
pub const PALE: &str = "#dce6f2";
pub const BLUE: &str = "#1d6fd6";
pub const ORANGE: &str = "#e0620d";

/// Panels side by side, each with its own origin and a caption.
pub struct Picture {
    panel_size: [f64; 2],
    panels: Vec<String>,
    most_columns: usize,
}

impl Picture {
    pub fn new(panel_width: f64, panel_height: f64) -> Self {
        Self { panel_size: [panel_width, panel_height], panels: Vec::new(), most_columns: usize::MAX }
    }

    /// Starts a new row after every so many panels.
    pub fn in_rows_of(self, most_columns: usize) -> Self {
        Self { most_columns, ..self }
    }

    /// Starts the next panel.
    pub fn panel(&mut self, caption: &str) {
        let [width, height] = self.panel_size;
        let (x, y) = (width / 2.0, height - 12.0);
        self.panels.push(format!("<text x='{x}' y='{y}' text-anchor='middle' fill='{INK}'>{caption}</text>\n"));
    }

    pub fn path(&mut self, data: &str, fill: &str, stroke: &str, width: f64) {
        self.draw(format!("<path d='{data}' fill='{fill}' stroke='{stroke}' stroke-width='{width}'/>"));
    }

    #[cfg(feature = "svg")]
    pub fn shape(&mut self, contours: &[casteljau::Spline<f64>]) {
        self.path(&casteljau::svg::write_rounded(contours, 2), PALE, INK, 1.2);
    }

    pub fn curve(&mut self, curve: &CubicBezier<f64>, colour: &str, width: f64) {
        let [p0, p1, p2, p3] = curve.points().map(coordinates);
        self.path(&format!("M{p0}C{p1} {p2} {p3}"), "none", colour, width);
    }

    pub fn polyline(&mut self, points: &[Point<f64>], colour: &str, width: f64) {
        let corners: Vec<_> = points.iter().copied().map(coordinates).collect();
        self.path(&format!("M{}", corners.join("L")), "none", colour, width);
    }

    pub fn dots(&mut self, points: impl IntoIterator<Item = Point<f64>>, colour: &str, radius: f64) {
        for Point([x, y]) in points {
            self.draw(format!("<circle cx='{x:.2}' cy='{y:.2}' r='{radius}' fill='{colour}'/>"));
        }
    }

    fn draw(&mut self, element: String) {
        let panel = self.panels.last_mut().expect("a panel to draw in");
        *panel += &(element + "\n");
    }

    /// Writes to the file named on the command line, or else to `default_name`.
    pub fn save(&self, default_name: &str) -> Result<(), Box<dyn Error>> {
        let ([panel_width, panel_height], columns) = (self.panel_size, self.most_columns.min(self.panels.len()));
        let (width, height) = (panel_width * columns as f64, panel_height * self.panels.len().div_ceil(columns) as f64);
        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
             font-family='sans-serif' font-size='14' stroke-linejoin='round'>\n\
             <rect width='100%' height='100%' fill='white'/>\n"
        );
        for (index, panel) in self.panels.iter().enumerate() {
            let (x, y) = ((index % columns) as f64 * panel_width, (index / columns) as f64 * panel_height);
            let down = if y == 0.0 { String::new() } else { format!(" {y}") };
            svg += &format!("<g transform='translate({x}{down})'>\n{panel}</g>\n");
        }
        let name = std::env::args().nth(1).unwrap_or_else(|| default_name.to_owned());
        std::fs::write(&name, svg + "</svg>\n").map_err(|error| format!("cannot write {name}: {error}"))?;
        println!("wrote {name}");
        Ok(())
    }
}

fn coordinates(Point([x, y]): Point<f64>) -> String {
    format!("{x:.2} {y:.2}")
}
