//! What the graphics drivers expect of the environment.

/// Mesa looks for a Wayland display even where none is needed, and prints an error if `XDG_RUNTIME_DIR` is not set.
/// So the program starts again with the usual value, which takes no `unsafe` as setting it here would.
#[cfg(all(target_os = "linux", feature = "viewer"))]
pub fn prepare_for_graphics() {
    use std::os::unix::fs::MetadataExt;
    use std::os::unix::process::CommandExt;

    const NAME: &str = "XDG_RUNTIME_DIR";
    let is_set = std::env::var_os(NAME).is_some_and(|folder| std::path::Path::new(&folder).is_absolute());
    // Python would start again outside its environment, so it sets the variable itself.
    if is_set || crate::program::MODULE.get().is_some() {
        return;
    }
    if let (Ok(program), Ok(process)) = (std::env::current_exe(), std::fs::metadata("/proc/self")) {
        let mut command = std::process::Command::new(program);
        // It returns only if it fails, and then the driver's line is all the harm.
        _ = command.args(std::env::args_os().skip(1)).env(NAME, format!("/run/user/{}", process.uid())).exec();
    }
}

#[cfg(not(all(target_os = "linux", feature = "viewer")))]
pub fn prepare_for_graphics() {}
