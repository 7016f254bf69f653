//! The images that a DOT file names.

use crate::common::*;

const SVG: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="40" height="80"><rect width="40" height="80" fill="#0000ff"/></svg>"##;

/// With `text` as `in/g.dot`. Beside that are a red PNG, a green JPEG and a blue SVG, and outside is another PNG.
fn with_images(text: &str) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    std::fs::create_dir_all(sandbox.path("in/icons")).unwrap();
    std::fs::write(sandbox.path("in/g.dot"), text).unwrap();
    std::fs::write(sandbox.path("in/icons/blue.svg"), SVG).unwrap();
    for (name, color) in [("in/red.png", [255, 0, 0]), ("in/green.jpg", [0, 255, 0]), ("secret.png", [9, 9, 9])] {
        image::RgbImage::from_pixel(160, 80, image::Rgb(color)).save(sandbox.path(name)).unwrap();
    }
    sandbox
}

/// What the command writes to standard output, and what it says.
fn run(sandbox: &Sandbox, line: &str) -> [String; 2] {
    let output = sandbox.command(line).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

const ALL: &str = r#"digraph { imagepath=icons; node [shape=none label=""]
    a [image="red.png"]; b [image="green.jpg"]; c [label=<<table><tr><td><IMG SRC="blue.svg"/></td></tr></table>>]
    d [image="red.png"]; a -> b -> c -> d }"#;

#[test]
fn a_map_keeps_its_images_and_says_so() {
    let sandbox = with_images(ALL);
    let takes = "this takes in 3 images: blue.svg, green.jpg, red.png";
    assert!(run(&sandbox, "build in/g.dot -o m.gmap")[1].contains(takes));
    std::fs::remove_dir_all(sandbox.path("in")).unwrap();
    sandbox.run("check m.gmap");
    assert!(run(&sandbox, "publish m.gmap -o m.html")[1].contains(takes));
    let svg = sandbox.run("render m.gmap --full -o -");
    assert_eq!([svg.matches("<image ").count(), svg.matches("<use ").count()], [3, 4]);
    // A pixel is three quarters of a point.
    assert!(svg.contains("matrix(120.00 0 0 60.00") && svg.contains("matrix(30.00 0 0 60.00"));

    assert!(!sandbox.run("render m.gmap --no-images --full -o -").contains("<image"));
    assert!(run(&sandbox, "build m.gmap --hide id:b -o part.gmap")[1].contains("2 images: blue.svg, red.png;"));
}

#[cfg(feature = "viewer")]
#[test]
fn a_picture_has_their_pixels() {
    let sandbox = with_images(ALL);
    sandbox.run("render in/g.dot --full -o p.png");
    let picture = image::open(sandbox.path("p.png")).unwrap().into_rgb8();
    for (channel, area) in [2 * 120 * 60, 120 * 60, 30 * 60].into_iter().enumerate() {
        let is_pure = |pixel: &&image::Rgb<u8>| {
            (0..3).all(|own| (pixel[own] > 240) == (own == channel) && !(15..=240).contains(&pixel[own]))
        };
        assert!(picture.pixels().filter(is_pure).count().abs_diff(area) < area / 10, "{channel}");
    }
}

#[test]
fn a_box_and_a_note_stand_for_one_that_is_not_to_be_had() {
    let sandbox = with_images("");
    std::fs::write(sandbox.path("in/cut.png"), &std::fs::read(sandbox.path("in/red.png")).unwrap()[..60]).unwrap();
    std::fs::File::create(sandbox.path("in/huge.png")).unwrap().set_len(21 << 20).unwrap();
    image::GrayImage::new(8000, 5001).save(sandbox.path("in/wide.png")).unwrap();
    let outside = "neither beside this file nor on its `imagepath`";
    let mut cases = vec![
        ("gone.png".to_owned(), "there is no such file"),
        ("icons".to_owned(), "there is no such file"),
        ("../secret.png".to_owned(), outside),
        (sandbox.path("secret.png").display().to_string(), outside),
        ("https://example.invalid/red.png".to_owned(), "never fetched from the network"),
        ("g.dot".to_owned(), "it is no PNG, JPEG or SVG"),
        ("cut.png".to_owned(), "it cannot be read"),
        ("huge.png".to_owned(), "larger than 20 MB"),
        ("wide.png".to_owned(), "over 40 million pixels"),
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../secret.png", sandbox.path("in/link.png")).unwrap();
        cases.push(("link.png".to_owned(), outside));
    }
    for (name, cause) in cases {
        std::fs::write(sandbox.path("in/g.dot"), format!("digraph {{ a [shape=none image=\"{name}\"] }}")).unwrap();
        let [svg, said] = run(&sandbox, "render in/g.dot --full -o -");
        assert!(said.contains("g.dot: a box stands for the image") && said.contains(cause), "{name}: {said}");
        assert!(!svg.contains("<image") && svg.contains("stroke-width"), "{name}");
    }
}

#[test]
fn a_flag_allows_another_folder() {
    let sandbox = with_images(r#"digraph { a [image="../secret.png"] }"#);
    assert!(sandbox.run("render in/g.dot --image-path . --full -o -").contains("<image"));
    assert!(sandbox.fail("render in/g.dot --image-path nowhere -o -", 1).contains("nowhere: there is no such folder"));
}

#[test]
fn an_svg_gets_no_other_file() {
    let sandbox = with_images(r#"digraph { a [image="outer.svg"] }"#);
    let with_link = |link: &str| {
        let svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><image href="{link}" width="9" height="9"/></svg>"#
        );
        std::fs::write(sandbox.path("in/outer.svg"), svg).unwrap();
        sandbox.run("render in/g.dot --full -o -")
    };
    assert_eq!(with_link(&sandbox.path("secret.png").display().to_string()), with_link("nothing.png"));
}

#[test]
fn the_flag_reads_none() {
    let sandbox = with_images(r#"digraph { a [image="red.png"]; b [image="gone.png"] }"#);
    assert!(!run(&sandbox, "build in/g.dot --no-images -o m.gmap")[1].contains("image"));
    assert!(!sandbox.run("render m.gmap --full -o -").contains("<image"));
}
