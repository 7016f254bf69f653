use crate::{BuildOptions, Filter, Map, ReadOptions, RenderOptions, Result, Source, Theme};

/// What the viewer opens on. Start from the default, which is the start screen, and set what should differ.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Window {
    /// A graph, a map or a saved analysis.
    pub source: Option<Source>,
    /// A map or a graph whose nodes stay where they are in it, as with `--like`.
    pub previous: Option<Source>,
    /// An older graph. The map then shows what has changed since.
    pub diff_from: Option<Source>,
    /// How to read the graphs.
    pub read: ReadOptions,
    /// How to build the map.
    pub build: BuildOptions,
    /// What to leave out at first.
    pub filter: Filter,
    /// By default the system's.
    pub theme: Option<Theme>,
}

impl Window {
    /// Shows the window until it is closed. Call it on the main thread.
    ///
    /// # Errors
    /// [`Error::Graphics`](crate::Error::Graphics) if there is no display or graphics adapter, or if the crate was
    /// built without the feature `viewer`. Also if a source is missing, or an option is invalid.
    pub fn show(self) -> Result<()> {
        self.build.validate()?;
        self.run()
    }

    #[cfg(feature = "viewer")]
    fn run(self) -> Result<()> {
        use crate::viewer::{self, Launch, Origin};

        let origin = self.source.map(|source| Origin {
            read: self.read,
            build: self.build,
            previous: self.previous.map(|previous| previous.inner),
            before: self.diff_from.map(|old| old.inner),
            filter: self.filter.0,
            ..Origin::new(source.inner)
        });
        viewer::run(Launch { origin, theme: self.theme.map(Theme::inner), preset: None })
    }

    #[cfg(not(feature = "viewer"))]
    fn run(self) -> Result<()> {
        Err(lacks_viewer())
    }
}

/// # The window
impl Map {
    /// As [`Window::show`], for a map that need not be in any file. The window calls it `name`, and takes the colours,
    /// the style, the filter and the selection from the `options`. It has the system's theme, unless one is given.
    ///
    /// # Errors
    /// As [`Window::show`], and as [`Map::render`] for those options.
    pub fn show(&self, name: &str, options: &RenderOptions, theme: Option<Theme>) -> Result<()> {
        options.validate(self.inner.summary().nodes)?;
        self.run_window(name, options, theme)
    }

    #[cfg(feature = "viewer")]
    fn run_window(&self, name: &str, options: &RenderOptions, theme: Option<Theme>) -> Result<()> {
        use crate::viewer::{self, Launch, Origin, Preset};

        let preset = Preset {
            look: options.look(&self.inner)?,
            style: options.inner_style(self.inner.graph()?)?,
            selection: options.selection(),
        };
        let source = crate::source::Source::Bytes(name.to_owned(), self.inner.to_bytes()?.into());
        let origin = Origin { filter: options.filter.0.clone(), ..Origin::new(source) };
        viewer::run(Launch { origin: Some(origin), theme: theme.map(Theme::inner), preset: Some(preset) })
    }

    #[cfg(not(feature = "viewer"))]
    fn run_window(&self, _: &str, _: &RenderOptions, _: Option<Theme>) -> Result<()> {
        Err(lacks_viewer())
    }
}

#[cfg(not(feature = "viewer"))]
fn lacks_viewer() -> crate::Error {
    let cause = "this build lacks the `viewer` feature; `graphmaps --help` lists what works without it";
    crate::Error::Graphics(cause.into())
}
