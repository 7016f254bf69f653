//! A scene as SVG, in which labels stay text.

use std::io::{self, Write};

use base64::Engine;

use crate::geometry::{Point, Segment};
use crate::scene::land::DrawnLand;
use crate::scene::{ARROWHEAD_SPREAD, DrawnImage, DrawnLabel, Paint, Scene, Shape};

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
    writeln!(out, r#"<g fill="none" stroke-linecap="round">"#)?;
    for &(shape, paint) in &scene.shapes {
        write_shape(shape, paint, out)?;
    }
    writeln!(out, "</g>")?;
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

fn write_shape(shape: Shape, color: Paint, out: &mut dyn Write) -> io::Result<()> {
    let at = |point: Point| format!("{:.2} {:.2}", point.x, point.y);
    let circle =
        |center: Point, radius: f64| format!(r#"<circle cx="{:.2}" cy="{:.2}" r="{radius:.2}""#, center.x, center.y);
    let (fill, stroke) = (paint("fill", color), paint("stroke", color));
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
    }
}

fn write_image(DrawnImage { image, rect, opacity }: &DrawnImage, out: &mut dyn Write) -> io::Result<()> {
    let mut png = Vec::new();
    image.write_with_encoder(image::codecs::png::PngEncoder::new(&mut png)).map_err(io::Error::other)?;
    let (data, Point { x, y }, size) = (base64::engine::general_purpose::STANDARD.encode(png), rect.min, rect.size());
    write!(
        out,
        r#"<image x="{x:.2}" y="{y:.2}" width="{:.2}" height="{:.2}" opacity="{opacity:.2}" "#,
        size.x, size.y
    )?;
    writeln!(out, r#"xlink:href="data:image/png;base64,{data}"/>"#)
}

fn write_label(label: &DrawnLabel, out: &mut dyn Write) -> io::Result<()> {
    // XML has no way to write these characters at all.
    let text: String = label.text.chars().filter(|&c| !c.is_control() && c != '\u{fffe}' && c != '\u{ffff}').collect();
    let (center, size) = (label.rect.center(), label.face.size());
    let weight = if label.face.is_bold() { r#" font-weight="bold""# } else { "" };
    let style = if label.face.is_italic() { r#" font-style="italic""# } else { "" };
    write!(out, r#"<text x="{:.2}" y="{:.2}" font-size="{size}"{weight}{style} "#, center.x, center.y + 0.36 * size)?;
    writeln!(
        out,
        "{} {}>{}</text>",
        paint("fill", label.paint),
        paint("stroke", label.halo),
        html_escape::encode_text(&text)
    )
}
