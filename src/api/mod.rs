//! The public API.
//!
//! The crates under this one share their types' fields and helpers with each other. So that none of those becomes a
//! promise, each type with such members is wrapped here, and only plain options and errors are exported as they are.

mod diagram;
mod diff;
mod filter;
mod geometry;
mod graph;
mod map;
mod metrics;
mod output;
mod page;
mod picture;
mod progress;
mod publish;
mod questions;
mod regions;
mod render_options;
mod series;
mod source;
mod style;
mod table;
mod window;

pub use diagram::{DiagramArrow, DiagramBox};
pub use diff::{ChangeGroup, Changes, Diff, EdgeChange, NodeChange};
pub use filter::{Filter, Rule};
pub use geometry::{Point, Rect};
pub use graph::{EdgeId, Graph, GraphBuilder, NodeId};
pub use map::{LayerInfo, Map, MapInfo, View, ViewNode, ViewRail};
pub use metrics::MetricValues;
pub use output::{Output, OutputKind};
pub use page::Page;
pub use picture::{Picture, PictureLabel, PictureNode};
pub use progress::Progress;
pub use publish::PublishOptions;
pub use questions::{CycleGroup, Duplicate, OnlyThrough, Paths, Roots};
pub use regions::{Region, Trait};
pub use render_options::{Question, RenderOptions};
pub use source::{Loaded, Source};
pub use style::{Coloring, EdgeColoring, Palette, Style, Theme};
pub use table::TableOptions;
pub use window::Window;
