use crate::{BuildOptions, Filter, ReadOptions, Result, Source, Theme};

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
        viewer::run(Launch { origin, theme: self.theme.map(Theme::inner) })
    }

    #[cfg(not(feature = "viewer"))]
    fn run(self) -> Result<()> {
        let cause = "this build lacks the `viewer` feature; `graphmaps --help` lists what works without it";
        Err(crate::Error::Graphics(cause.into()))
    }
}
