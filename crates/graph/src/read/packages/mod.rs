//! Lock files and SBOMs. Each reader lists packages and what they need in [`Packages`], which makes the graph.

pub mod bundler;
pub mod cargo;
pub mod composer;
pub mod cyclonedx;
pub mod cyclonedx_xml;
pub mod dbt;
pub mod detection;
mod extras;
pub mod flake;
pub mod folder;
mod kinds;
mod list;
pub mod manifest;
pub mod npm;
pub mod npm_ls;
pub mod pnpm;
pub mod poetry;
mod python;
pub mod refusals;
mod sbom;
pub mod spdx;
pub mod uv;
mod whole_text;
mod workspaces;
mod yaml;
pub mod yarn;

use list::{Dependency, Package, Packages};

use crate::graph::package::{Need, PROJECT};

/// The `kind` of a package if the file does not say why it is needed.
const UNKNOWN_KIND: &str = "dependency";
/// The `source` of a package in a folder, and of one whose registry the file does not name.
const LOCAL: &str = "local";
const REGISTRY: &str = "registry";

/// An address may hold a password or a token, which must not end up in a map that is shared.
fn without_credentials(address: &str) -> String {
    let Some((scheme, rest)) = address.split_once("://") else { return address.to_owned() };
    let host_end = rest.find('/').unwrap_or(rest.len());
    match rest[..host_end].rfind('@') {
        Some(at) => format!("{scheme}://{}", &rest[at + 1..]),
        None => address.to_owned(),
    }
}
