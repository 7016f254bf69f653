//! All that egui draws. A panel reads the document, and returns the [actions](super::action) that the user asked for.

pub mod controls;
mod details;
pub mod dialogs;
pub mod filter;
mod help;
pub mod legend;
pub mod marks;
pub mod metric_views;
pub mod minimap;
pub mod notices;
mod options;
mod path_field;
mod plot;
pub mod pointers;
pub mod progress;
mod rename;
pub mod rows;
mod rule_form;
mod save_form;
mod search;
pub mod sidebar;
mod sketch;
pub mod start;
pub mod table;
pub mod timeline;
pub mod tooltip;
mod view_menu;
