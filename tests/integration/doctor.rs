//! `graphmaps doctor`, on this machine and on broken ones.

use serde_json::Value;

use crate::common::*;

/// The exit code and the checks, on a machine without a display but for these `settings`.
fn examine(sandbox: &Sandbox, line: &str, settings: &[(&str, &str)]) -> (i32, Value) {
    let mut command = sandbox.command(&format!("doctor --json {line}"));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").envs(settings.iter().copied());
    let output = command.output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(report["ok"], output.status.success());
    let by_name = list(&report, "checks").iter().map(|check| (check["name"].as_str().unwrap(), check.clone()));
    (output.status.code().unwrap(), by_name.collect())
}

#[test]
fn a_sound_machine_passes_and_is_described() {
    let sandbox = Sandbox::with(&[]);
    let (code, checks) = examine(&sandbox, "--pictures drawn", &[("RAYON_NUM_THREADS", "3")]);
    assert_eq!(code, 0, "{checks:#}");
    assert!(["adapter", "driver", "backend"].iter().all(|fact| checks["adapter"][fact].as_str().unwrap().len() > 1));
    assert_eq!((&checks["pictures"]["views"], &checks["pictures"]["wrong_views"]), (&4.into(), &0.into()));
    assert_eq!(image::open(sandbox.path("drawn/selection.png")).unwrap().width(), 480);
    assert!(checks["frames"]["median_ms"].as_f64().unwrap() > 0.0);
    assert_eq!(checks["window"]["status"], "note");
    assert_eq!(checks["build"]["nodes"], 50_000);
    assert!(checks["build"]["text"].as_str().unwrap().contains("s on 3 ("));
    assert!(checks["settings"]["text"].as_str().unwrap().contains("RAYON_NUM_THREADS=3"));
}

#[test]
fn a_failure_says_what_to_install_and_the_rest_is_still_checked() {
    let sandbox = Sandbox::with(&[("g.dot", "graph { a -- b }")]);
    let no_driver = [("WGPU_BACKEND", "vulkan"), ("VK_DRIVER_FILES", "none.json"), ("VK_ICD_FILENAMES", "none.json")];
    for (settings, failed, package) in
        [(&no_driver[..], "adapter", "mesa-vulkan-drivers"), (&[("DISPLAY", "none")], "window", "libxkbcommon-x11-0")]
    {
        let (code, checks) = examine(&sandbox, "g.dot", settings);
        assert_eq!((code, &checks[failed]["status"]), (1, &"failed".into()), "{checks:#}");
        assert!(checks[failed]["advice"].as_str().unwrap().contains(package));
        assert_eq!((&checks["build"]["status"], &checks["build"]["nodes"]), (&"ok".into(), &2.into()));
    }
}
