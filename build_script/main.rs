//! What Cargo runs before it compiles the crate.

mod fingerprint;
mod page;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    fingerprint::set()?;
    page::write()
}
