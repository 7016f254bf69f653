//! Where a graph or a map comes from: a file, standard input, or the bundled example.

use std::io::Read;
use std::path::PathBuf;

use graphmaps_graph::progress::NoteKind;
use graphmaps_graph::read;
use graphmaps_graph::wording::printable;
use graphmaps_graph::{Error, Graph, Progress, ReadOptions, Result};
use graphmaps_map::{BuildOptions, Layout, Map};

const STDIN_NAME: &str = "standard input";
const EXAMPLE_NAME: &str = "Debian packages (example)";
/// Made by `scripts/debian_example.py`.
const EXAMPLE: &[u8] = include_bytes!("../assets/debian-packages.dot.gz");

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    File(PathBuf),
    Stdin,
    Example,
    /// What a pipe held, kept so that it can be read again.
    #[cfg(feature = "viewer")]
    Bytes(String, std::sync::Arc<[u8]>),
    /// A part of another graph.
    #[cfg(feature = "viewer")]
    Graph(String, std::sync::Arc<Graph>),
}

pub enum Loaded {
    Graph(Box<Graph>),
    Map(Box<Map>),
}

impl Source {
    /// The name of the bundled graph, where a file's is expected.
    pub const EXAMPLE: &str = "example:";

    /// `-` is standard input, and `example:` the bundled graph. A project's folder stands for its lock file.
    pub fn named(path: PathBuf) -> Self {
        match path.to_str() {
            Some("-") => Self::Stdin,
            Some(Self::EXAMPLE) => Self::Example,
            _ => Self::File(read::project_files_in(&path).into_iter().next().unwrap_or(path)),
        }
    }

    pub fn path(&self) -> Option<&std::path::Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub fn name(&self) -> String {
        match self {
            Self::File(path) => printable(path),
            Self::Stdin => STDIN_NAME.to_owned(),
            Self::Example => EXAMPLE_NAME.to_owned(),
            #[cfg(feature = "viewer")]
            Self::Bytes(name, _) | Self::Graph(name, _) => name.clone(),
        }
    }

    /// Without any folders. A shell's pipe is called by a number, which would tell nobody anything.
    pub fn short_name(&self) -> String {
        let name = self.name();
        match self.path().and_then(|path| path.file_name()) {
            _ if name.starts_with("/dev/fd/") || name.starts_with("/proc/self/fd/") => "a pipe".to_owned(),
            Some(file) => printable(file),
            None => name,
        }
    }

    /// The raw bytes.
    pub fn open(&self) -> Result<Box<dyn Read + '_>> {
        Ok(match self {
            Self::File(path) => Box::new(std::fs::File::open(path).map_err(Error::io(path))?),
            Self::Stdin => Box::new(std::io::stdin().lock()),
            Self::Example => Box::new(EXAMPLE),
            #[cfg(feature = "viewer")]
            Self::Bytes(_, bytes) => Box::new(&bytes[..]),
            #[cfg(feature = "viewer")]
            Self::Graph(name, _) => return Err(Error::input(name, "it is in no file")),
        })
    }

    /// Reads a graph, or opens a map, whichever this is. A map whose graph the `options` change comes as that graph.
    pub fn load(&self, options: &ReadOptions, progress: &Progress) -> Result<Loaded> {
        let adjusted = |graph: &Graph| {
            let mut graph = Box::new(graph.clone());
            read::adjust(options, &mut graph, &self.name()).map(|()| Loaded::Graph(graph))
        };
        #[cfg(feature = "viewer")]
        if let Self::Graph(_, graph) = self {
            return adjusted(graph);
        }
        match self.read(options, progress)? {
            Loaded::Map(map) if read::adjusts(options) || (options.ignore_images && map.graph()?.has_images()) => {
                adjusted(map.graph()?)
            }
            other => Ok(other),
        }
    }

    /// The options for reading this and the `other` source of a diff. If only one lock file has its manifest beside
    /// it, neither is read with one, or all that the manifest says would seem to have changed.
    pub fn options_for_diff(&self, other: &Self, options: &ReadOptions, progress: &Progress) -> ReadOptions {
        let manifest = |source: &Self| read::manifest_beside(source.path()?, options);
        let is_read_already = |source: &Self| match source {
            #[cfg(feature = "viewer")]
            Self::Graph(..) => true,
            _ => source.path().is_some_and(|path| path.is_file() && Map::is_at(path)),
        };
        let mut options = options.clone();
        if let (Some(only), None) | (None, Some(only)) = (manifest(self), manifest(other))
            && !is_read_already(self)
            && !is_read_already(other)
        {
            progress
                .note(format!("{} was left out, since the other lock file has no manifest beside it", printable(only)));
            options.ignore_manifest = true;
        }
        options
    }

    /// For `--like`. A graph is read with the `options` of the new one if they suit it, and a map is taken as it is.
    pub fn load_previous(&self, options: &ReadOptions, progress: &Progress) -> Result<Loaded> {
        match self.read(options, progress) {
            Err(Error::Input { .. }) if self.path().is_some_and(|path| path.is_file()) => {
                self.read(&ReadOptions::default(), progress)
            }
            outcome => outcome,
        }
    }

    fn read(&self, options: &ReadOptions, progress: &Progress) -> Result<Loaded> {
        match self.path().filter(|path| path.is_file() || path.is_dir() || !path.exists()) {
            Some(path) if Map::is_at(path) => return Ok(Loaded::Map(Box::new(Map::open(path)?))),
            Some(path) => return Ok(Loaded::Graph(Box::new(Graph::read(path, options, progress)?))),
            None => {}
        }
        let name = self.name();
        let mut stream = self.open()?;
        let mut head = Vec::new();
        stream.by_ref().take(8).read_to_end(&mut head).map_err(Error::io(&name))?;
        if Map::starts(&head) {
            stream.read_to_end(&mut head).map_err(Error::io(&name))?;
            return Ok(Loaded::Map(Box::new(Map::from_bytes(head, &name)?)));
        }
        let mut graph = Graph::read_from(head.chain(stream), &name, options, progress)?;
        // A pipe is in no folder, so the working one stands in, as in Graphviz.
        read::add_images(options, &mut graph, &name, ".".as_ref(), progress)?;
        Ok(Loaded::Graph(Box::new(graph)))
    }
}

impl Loaded {
    pub fn graph(&self) -> Result<&Graph> {
        match self {
            Self::Graph(graph) => Ok(graph),
            Self::Map(map) => map.graph(),
        }
    }

    /// For `--like`: as [`Self::into_map`], but a graph that has positions keeps them.
    pub fn into_previous_map(self, options: &BuildOptions, progress: &Progress) -> Result<Map> {
        let mut options = options.clone();
        if !self.graph()?.positions.is_empty() {
            options.layout = Layout::Auto;
        }
        let map = self.into_map(&options, progress);
        progress.forget_notes(NoteKind::Choice);
        map
    }

    /// The map that this is, or a new one of the graph that it is.
    pub fn into_map(self, options: &BuildOptions, progress: &Progress) -> Result<Map> {
        match self {
            Self::Graph(graph) => Map::build(&graph, options, progress),
            Self::Map(map) => Ok(*map),
        }
    }
}
