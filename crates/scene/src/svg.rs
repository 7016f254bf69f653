//! A scene as SVG, in which labels stay text.

use std::io::{self, Write};

use base64::Engine;

use crate::scene::land::DrawnLand;
use crate::scene::{ARROWHEAD_SPREAD, DrawnImage, DrawnLabel, DrawnPath, FigureImage, Paint, Scene, Shape};
use graphmaps_graph::geometry::{Point, Segment};
use graphmaps_graph::graph::Rgb;
use graphmaps_map::figure::{Gradient, Run};

pub fn write(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let Point { x: width, y: height } = scene.size;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="{}"/>"#, scene.background)?;
    if let Some(land) = &scene.land {
        write_land(land, out)?;
    }
    for image in &scene.images {
        write_image(image, out)?;
    }
    writeln!(out, r#"<g fill="none" stroke-linecap="round" stroke-linejoin="round">"#)?;
    for &(shape, paint) in &scene.shapes {
        write_shape(shape, paint, &scene.paths, out)?;
    }
    writeln!(out, "</g>")?;
    write_figure_images(&scene.figure_images, out)?;
    if !scene.runs.is_empty() {
        writeln!(out, r#"<g font-family="'Noto Sans', sans-serif" xml:space="preserve">"#)?;
        for (run, color) in &scene.runs {
            write_run(run, *color, out)?;
        }
        writeln!(out, "</g>")?;
    }
    writeln!(
        out,
        r#"<g font-family="'Noto Sans', sans-serif" text-anchor="middle" stroke-width="3" stroke-linejoin="round" paint-order="stroke">"#
    )?;
    for label in scene.text() {
        write_label(label, out)?;
    }
    writeln!(out, "</g>\n</svg>")
}

fn paint(property: &str, Paint { color, opacity }: Paint) -> String {
    if opacity < 1.0 {
        format!(r#"{property}="{color}" {property}-opacity="{opacity:.2}""#)
    } else {
        format!(r#"{property}="{color}""#)
    }
}

fn write_land(land: &DrawnLand, out: &mut dyn Write) -> io::Result<()> {
    for fill in &land.fills {
        let mut path = String::new();
        for ring in land.rings(fill) {
            let corners: Vec<String> = ring.iter().map(|point| format!("{:.1} {:.1}", point.x, point.y)).collect();
            path += &format!("M{}Z", corners.join(" "));
        }
        if !path.is_empty() {
            writeln!(out, r#"<path class="region" d="{path}" {}/>"#, paint("fill", fill.paint))?;
        }
    }
    Ok(())
}

fn write_shape(shape: Shape, color: Paint, paths: &[DrawnPath], out: &mut dyn Write) -> io::Result<()> {
    let at = |point: Point| format!("{:.2} {:.2}", point.x, point.y);
    let circle =
        |center: Point, radius: f64| format!(r#"<circle cx="{:.2}" cy="{:.2}" r="{radius:.2}""#, center.x, center.y);
    let fill = paint("fill", color);
    let stroke = paint("stroke", color);
    match shape {
        Shape::Line { segment: Segment { from, to }, width } => {
            writeln!(out, r#"<path d="M{}L{}" stroke-width="{width:.2}" {stroke}/>"#, at(from), at(to))
        }
        Shape::Dot { center, radius } => writeln!(out, "{} {fill}/>", circle(center, radius)),
        Shape::Ring { center, radius, width } => {
            writeln!(out, r#"{} stroke-width="{width:.2}" {stroke}/>"#, circle(center, radius))
        }
        Shape::Arrowhead { axis: Segment { from, to } } => {
            let side = (to - from).perpendicular() * ARROWHEAD_SPREAD;
            writeln!(out, r#"<path d="M{}L{}L{}Z" {fill}/>"#, at(from + side), at(to), at(from - side))
        }
        Shape::Path(index) => {
            let DrawnPath { curve, stroke: line, gradient } = &paths[index];
            let fill = match gradient {
                Some(gradient) => {
                    write_gradient(gradient, index, out)?;
                    format!(r#"fill="url(#gradient{index})" fill-opacity="{:.2}""#, color.opacity)
                }
                None => fill,
            };
            write!(out, r#"<path d="M{}"#, at(curve.start()))?;
            for [start, first, second, end] in curve.pieces() {
                if (start, end) == (first, second) {
                    write!(out, "L{}", at(end))?;
                } else {
                    write!(out, "C{} {} {}", at(first), at(second), at(end))?;
                }
            }
            let Some(line) = line else { return writeln!(out, r#"Z" {fill}/>"#) };
            let dashes = line.dashes.map(|[dash, gap]| format!(r#" stroke-dasharray="{dash:.1} {gap:.1}""#));
            writeln!(out, r#"" stroke-width="{:.2}"{} {stroke}/>"#, line.width, dashes.unwrap_or_default())
        }
    }
}

fn write_gradient(gradient: &Gradient<Rgb>, number: usize, out: &mut dyn Write) -> io::Result<()> {
    let [start, end] = gradient.line;
    let (element, place) = if gradient.is_radial {
        ("radialGradient", format!(r#"cx="{:.2}" cy="{:.2}" r="{:.2}""#, start.x, start.y, start.distance(end)))
    } else {
        ("linearGradient", format!(r#"x1="{:.2}" y1="{:.2}" x2="{:.2}" y2="{:.2}""#, start.x, start.y, end.x, end.y))
    };
    write!(out, r#"<{element} id="gradient{number}" gradientUnits="userSpaceOnUse" {place}>"#)?;
    for (offset, color) in gradient.colors.iter().enumerate() {
        write!(out, r#"<stop offset="{offset}" stop-color="{color}"/>"#)?;
    }
    writeln!(out, "</{element}>")
}

fn write_image(DrawnImage { image, rect, opacity }: &DrawnImage, out: &mut dyn Write) -> io::Result<()> {
    let mut png = Vec::new();
    image.write_with_encoder(image::codecs::png::PngEncoder::new(&mut png)).map_err(io::Error::other)?;
    let data = base64::engine::general_purpose::STANDARD.encode(png);
    let Point { x, y } = rect.min;
    let size = rect.size();
    write!(
        out,
        r#"<image x="{x:.2}" y="{y:.2}" width="{:.2}" height="{:.2}" opacity="{opacity:.2}" "#,
        size.x, size.y
    )?;
    writeln!(out, r#"xlink:href="data:image/png;base64,{data}"/>"#)
}

/// Each image is in the file once, however many figures show it.
fn write_figure_images(images: &[FigureImage], out: &mut dyn Write) -> io::Result<()> {
    let mut numbers = rustc_hash::FxHashMap::default();
    for FigureImage { image, rect, opacity } in images {
        let next = numbers.len();
        let number = *numbers.entry(std::sync::Arc::as_ptr(image)).or_insert(next);
        if number == next {
            let data = base64::engine::general_purpose::STANDARD.encode(&image.png);
            write!(out, r#"<defs><image id="image{number}" width="1" height="1" preserveAspectRatio="none" "#)?;
            writeln!(out, r#"xlink:href="data:image/png;base64,{data}"/></defs>"#)?;
        }
        let [left, top] = rect.min.array();
        let [width, height] = rect.size().array();
        write!(out, r##"<use xlink:href="#image{number}" opacity="{opacity:.2}" "##)?;
        writeln!(out, r#"transform="matrix({width:.2} 0 0 {height:.2} {left:.2} {top:.2})"/>"#)?;
    }
    Ok(())
}

/// XML has no way to write some characters at all.
fn encoded(text: &str) -> String {
    let text: String = text.chars().filter(|&c| !c.is_control() && c != '\u{fffe}' && c != '\u{ffff}').collect();
    html_escape::encode_text(&text).into_owned()
}

/// Its length is stated, so that it stays in its box with another font.
fn write_run(run: &Run, color: Paint, out: &mut dyn Write) -> io::Result<()> {
    let Run { start: Point { x, y }, size, width, typeface, .. } = run;
    write!(
        out,
        r#"<text x="{x:.2}" y="{y:.2}" font-size="{size:.2}" textLength="{width:.2}" lengthAdjust="spacingAndGlyphs" "#
    )?;
    for (applies, setting) in [
        (typeface.is_bold, r#"font-weight="bold" "#),
        (typeface.is_italic, r#"font-style="italic" "#),
        (typeface.is_fixed_width, r#"font-family="Hack, 'DejaVu Sans Mono', monospace" "#),
    ] {
        if applies {
            out.write_all(setting.as_bytes())?;
        }
    }
    writeln!(out, "{}>{}</text>", paint("fill", color), encoded(&run.text))
}

fn write_label(label: &DrawnLabel, out: &mut dyn Write) -> io::Result<()> {
    let center = label.rect.center();
    let size = label.face.size();
    let weight = if label.face.is_bold() { r#" font-weight="bold""# } else { "" };
    let style = if label.face.is_italic() { r#" font-style="italic""# } else { "" };
    write!(out, r#"<text x="{:.2}" y="{:.2}" font-size="{size}"{weight}{style} "#, center.x, center.y + 0.36 * size)?;
    writeln!(out, "{} {}>{}</text>", paint("fill", label.paint), paint("stroke", label.halo), encoded(&label.text))
}
