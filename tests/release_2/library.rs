//! Every public item that release 2 added, used as a program outside the crate could use it.

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use clap::ValueEnum;
use graphmaps::{BuildOptions, Error, Fill, Format, Graph, Layout, Map, Progress, Rank, ReadOptions, Regions, Result};

use super::FOLDERS;
use super::common::{checked, edges, input, read};

const _: () = {
    const fn is_an_option<T: Send + Sync + Clone + Debug + Default + Eq + Display + FromStr<Err = String>>() {}
    is_an_option::<Regions>();
    const fn crosses_a_panic<T: UnwindSafe + RefUnwindSafe>() {}
    crosses_a_panic::<Graph>();
    crosses_a_panic::<Progress>();
};

#[test]
fn each_new_build_option_keeps_its_name_and_builds() {
    use Regions::*;
    let graph = read(FOLDERS);
    let all = [Auto, None, Community, Cluster, Path, Attribute("team".to_owned())];
    for (regions, name) in all.into_iter().zip(["auto", "none", "community", "cluster", "path", "attr:team"]) {
        assert_eq!((name.parse(), regions.to_string()), (Ok(regions.clone()), name.to_owned()));
        checked(&graph, |options| {
            options.regions = regions;
            options.layout = Layout::Atlas;
            options.rank = Rank::Auto;
        });
    }
    assert_eq!(Layout::Atlas.to_string(), "atlas");
    assert_eq!(("auto".parse(), Rank::Auto.to_string()), (Ok(Rank::Auto), "auto".to_owned()));
    assert_eq!(BuildOptions::default().regions, Auto);
}

/// With `FromStr` in scope too, these calls would be ambiguous if the types gained that trait.
#[test]
fn clap_reads_each_option_by_its_name() {
    assert_eq!(Layout::from_str("Atlas", true), Ok(Layout::Atlas));
    assert_eq!(Fill::from_str("strict", false), Ok(Fill::Strict));
    assert_eq!(Format::from_str("cargo-lock", false), Ok(Format::CargoLock));
    assert_eq!(Format::from_str("gv", false), Ok(Format::Dot));
}

#[test]
fn each_new_format_is_read() -> Result<()> {
    use Format::*;
    let cargo = "[[package]]\nname = \"a\"\nversion = \"1.0.0\"\ndependencies = [\"b\"]\n\
                 [[package]]\nname = \"b\"\nversion = \"1.0.0\"\n";
    let uv = "version = 1\n[[package]]\nname = \"a\"\nversion = \"1\"\nsource = { virtual = \".\" }\n\
              dependencies = [{ name = \"b\" }]\n\
              [[package]]\nname = \"b\"\nversion = \"1\"\nsource = { directory = \"b\" }\n";
    for (format, text) in [
        (Sif, "a needs b\n"),
        (Lgl, "# a\nb\n"),
        (Tgf, "1 a\n2 b\n#\n1 2\n"),
        (Gdf, "nodedef>name VARCHAR\na\nb\nedgedef>node1 VARCHAR,node2 VARCHAR\na,b\n"),
        (Matrix, ",a,b\na,0,1\nb,0,0\n"),
        (CargoLock, cargo),
        (UvLock, uv),
    ] {
        let mut options = ReadOptions::default();
        options.format = Some(format);
        let graph = Graph::read_from(text.as_bytes(), "text", &options, &Progress::default())?;
        assert_eq!(edges(&graph), "a>b", "{format:?}");
    }
    assert!(Graph::read(input("cyclonedx.json"), &ReadOptions::default(), &Progress::default())?.edge_count() > 0);
    Ok(())
}

#[test]
fn each_new_reading_option_is_taken() -> Result<()> {
    let mut options = ReadOptions::default();
    options.all_graphs = true;
    options.label = Some("name".to_owned());
    options.reverse = true;
    let text = "digraph { a [name=Ay]; a -> b } digraph { b -> c }";
    assert_eq!(edges(&Graph::read_from(text.as_bytes(), "text", &options, &Progress::default())?), "b>Ay c>b");
    Ok(())
}

#[test]
fn an_option_that_does_not_suit_the_graph_is_a_request_error() {
    let mut options = BuildOptions::default();
    options.regions = Regions::Attribute("none".to_owned());
    let built = Map::build(&read(FOLDERS), &options, &Progress::default());
    assert!(matches!(built, Err(Error::Request(text)) if text.contains("none")));
}
