//! Figures, apart from where they are drawn: in a file by [`svg`], or on the terminal by the shell.

mod axis;
mod svg;

pub(crate) use self::axis::{Axis, Scale, Tick};
pub(crate) use self::svg::svg;

/// Series that can be told apart by their marks alone.
pub(crate) const MOST_SERIES: usize = 12;

pub(crate) struct Figure {
    pub(crate) title: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) series: Vec<Series>,
    /// Whether lines join the points of a series.
    pub(crate) joined: bool,
}

pub(crate) struct Series {
    pub(crate) name: String,
    /// From left to right, as [`Scale::coordinate`] gives them.
    pub(crate) points: Vec<[f64; 2]>,
}

impl Figure {
    /// The points of `series`, from (0, 0) at the bottom left to (1, 1).
    pub(crate) fn places<'a>(&'a self, series: &'a Series) -> impl Iterator<Item = [f64; 2]> + 'a {
        series.points.iter().map(|&[x, y]| [self.x.place(x), self.y.place(y)])
    }

    /// A lone series needs no key if the axis already has its name.
    pub(crate) fn has_key(&self) -> bool {
        !matches!(&self.series[..], [only] if only.name == self.y.label)
    }
}

/// `text` on one line, without the characters that XML forbids or a terminal obeys.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}
