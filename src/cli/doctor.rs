//! `graphmaps doctor`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use serde_json::json;

use super::environment;
use super::input::use_threads;
use super::terminal::{print, watched};
use crate::doctor::{self, Finding, Status};
use crate::{ReadOptions, Result, Source};

pub const EXAMPLES: &str = "\
Examples:
  graphmaps doctor              Check this machine
  graphmaps doctor calls.dot    Also see how long that graph takes";

#[derive(Args)]
pub struct DoctorCommand {
    /// The graph whose build to time [default: a generated one with 50,000 nodes]
    source: Option<PathBuf>,
    /// Save the pictures that it draws in this folder
    #[arg(long, value_name = "FOLDER")]
    pictures: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl DoctorCommand {
    pub fn run(&self) -> Result<ExitCode> {
        environment::prepare_for_graphics();
        use_threads(None)?;
        let graph = match &self.source {
            Some(source) => {
                watched("Reading", |progress| Source::named(source).load(&ReadOptions::default(), progress))?
                    .graph()?
                    .clone()
            }
            None => doctor::generated_graph(),
        };
        let mut findings = Vec::new();
        doctor::examine(&graph, self.pictures.as_deref(), &mut |finding| {
            if !self.json {
                print(&as_text(&finding))?;
            }
            findings.push(finding);
            Ok(())
        })?;
        let failed: Vec<&str> =
            findings.iter().filter(|finding| finding.status == Status::Failed).map(|finding| finding.name).collect();
        print(&match &failed[..] {
            _ if self.json => json!({"ok": failed.is_empty(), "checks": findings}).to_string(),
            [] => "\nNo check has failed.".to_owned(),
            names => format!("\nFailed: {}.", names.join(", ")),
        })?;
        Ok(if failed.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }
}

fn as_text(Finding { name, status, text, advice, .. }: &Finding) -> String {
    let status = match status {
        Status::Ok => "ok",
        Status::Note => "note",
        Status::Failed => "FAILED",
    };
    let advice = advice.as_ref().map(|advice| format!("\n{:18}{advice}", "")).unwrap_or_default();
    format!("{status:<8}{name:<10}{text}{advice}")
}
