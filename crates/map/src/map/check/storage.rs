//! Checks of the file itself: checksums, and the boxes in its directories.

use super::first_fault;
use crate::map::file::container::{HEADER_BYTES, Section};
use crate::map::{ChunkEntry, Map};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::Rect;

impl Map {
    /// Verifies the checksum of every section. Gaps are allowed, for sections that a later release adds.
    pub fn check_storage(&self) -> Result<()> {
        let mut sections = self.all_sections()?;
        sections.sort_by_key(|section| section.offset);
        let mut covered = HEADER_BYTES as u64;
        for section in sections {
            if section.offset < covered {
                return Err(self.container.damage("two of its sections overlap"));
            }
            covered = section.offset + self.container.verified(section)?.len() as u64;
        }
        Ok(())
    }

    fn all_sections(&self) -> Result<Vec<Section>> {
        let root = &self.root;
        let mut sections =
            vec![self.container.root()?, root.graph_nodes, root.graph_edges, root.route_index, root.clusters];
        sections.extend(
            [root.graph_groups, root.dot_source, root.images, root.geography, root.node_regions, root.figures]
                .into_iter()
                .flatten(),
        );
        sections.extend(&root.directories);
        sections.extend(self.container.decode(root.route_index, |from| from.list(Section::read))?);
        for layer in 0..=self.summary().last_layer() {
            let directory = self.directory(layer)?;
            sections.extend(directory.nodes.iter().chain(&directory.rails).map(|entry| entry.section));
        }
        Ok(sections)
    }

    /// Verifies that every chunk lies within the box that its directory gives.
    pub(super) fn check_directories(&self) -> Result<()> {
        for layer in 0..=self.summary().last_layer() {
            let directory = self.directory(layer)?;
            let check_within = |entry: &ChunkEntry, bounds: Rect| {
                if entry.bounds.encloses(bounds) {
                    return Ok(());
                }
                Err(self.container.damage(format_args!("a chunk of layer {layer} is larger than its directory says")))
            };
            first_fault(&directory.nodes, |entry| {
                for node in self.node_chunk(layer, entry)? {
                    check_within(entry, Rect::at(node.place.position))?;
                }
                Ok(())
            })?;
            first_fault(&directory.rails, |entry| {
                for rail in self.rail_chunk(layer, entry)? {
                    check_within(entry, rail.segment.bounds())?;
                }
                Ok(())
            })?;
        }
        Ok(())
    }
}
