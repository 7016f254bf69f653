use std::path::{Path, PathBuf};

use graphmaps_graph::output as inner;
use graphmaps_map::table::Table;
use graphmaps_map::write;
use graphmaps_scene::publish::Destination;

use crate::{Result, render};

/// Where a result goes, and in which format. Any path converts into one, with its extension as the format.
///
/// A regular file is replaced in one step or not at all. A pipe or a device is written in place.
#[derive(Clone, Debug)]
pub struct Output(pub(super) inner::Output);

/// What an [`Output`] is for, which decides the formats that it may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputKind {
    /// Any name will do.
    File,
    /// For [`Graph::write`](crate::Graph::write): `json`, `dot` or `gv`.
    Layout,
    /// For [`Picture::save`](crate::Picture::save): `png`, `svg` or `pdf`.
    Picture,
    /// For [`Map::publish`](crate::Map::publish): `html`, or the folder of a site.
    Page,
    /// For [`Map::write`](crate::Map::write). This and the next three refuse only a name that ends as another format's.
    Map,
    /// For [`Map::export`](crate::Map::export), which writes JSON.
    Export,
    /// For [`Graph::write_metrics`](crate::Graph::write_metrics), which writes CSV, or TSV if that is the format.
    Metrics,
    /// For [`Map::write_table`](crate::Map::write_table): `csv`, `tsv` or `parquet`.
    Table,
    /// For [`Picture::save`](crate::Picture::save) of a focus diagram: as a picture, or `dot` or `gv`.
    Diagram,
}

impl<P: AsRef<Path>> From<P> for Output {
    fn from(path: P) -> Self {
        Self(inner::Output::file(path.as_ref()))
    }
}

impl Output {
    /// As on the command line: `-` is standard output, and a `format` such as `svg` wins over the extension.
    pub fn named(path: impl AsRef<Path>, format: Option<&str>) -> Self {
        Self(inner::Output::named(path.as_ref(), format))
    }

    /// The format in lower case, which is empty if nothing gives one.
    pub fn format(&self) -> &str {
        &self.0.format
    }

    /// Whether it is standard output, under any name.
    pub fn is_standard_output(&self) -> bool {
        self.0.is_standard_output()
    }

    /// Finds out before a long job whether its result could be written here.
    ///
    /// # Errors
    /// If the format does not suit `kind`, or the folder is missing.
    /// [`Error::WouldReplaceInput`](crate::Error::WouldReplaceInput) if this is one of the `inputs`.
    pub fn check(&self, kind: OutputKind, inputs: &[PathBuf]) -> Result<()> {
        let own_formats: &[&str] = match kind {
            OutputKind::File => return self.0.check(inputs),
            OutputKind::Layout => return write::check_format(&self.0).and_then(|()| self.0.check(inputs)),
            OutputKind::Picture => return render::check_format(&self.0).and_then(|()| self.0.check(inputs)),
            OutputKind::Diagram => return render::check_diagram_format(&self.0).and_then(|()| self.0.check(inputs)),
            OutputKind::Page => return Destination::new(self.0.clone(), inputs).map(drop),
            OutputKind::Map => &["gmap"],
            OutputKind::Export => &["json"],
            OutputKind::Metrics => &["csv", "tsv"],
            OutputKind::Table => Table::FORMATS,
        };
        self.0.check(inputs)?;
        self.0.check_own_format(own_formats)
    }
}
