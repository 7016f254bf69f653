//! A scene as a PDF of one page. Lines and areas stay vectors, and text stays text.

mod fonts;

use std::collections::BTreeSet;
use std::io;
use std::sync::Arc;

use image::RgbaImage;
use pdf_writer::types::{LineCapStyle, LineJoinStyle, TextRenderingMode};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Ref, Str, TextStr};

use fonts::{Fonts, Line};
use graphmaps_graph::geometry::{Curve, Point, Rect, Segment};
use graphmaps_scene::scene::{ARROWHEAD_SPREAD, DrawnImage, DrawnLabel, DrawnPath, Paint, Scene, Shape};

/// As in CSS, a pixel is a 96th of an inch.
const POINTS_PER_PIXEL: f64 = 0.75;
/// In points. Many readers refuse a larger page.
const LONGEST_SIDE: f64 = 14_400.0;
/// In pixels: round a label, and how far the bands of a gradient may stray from its outline.
const HALO_WIDTH: f32 = 3.0;
const TOLERANCE: f64 = 0.03;

pub fn encode(scene: &Scene) -> io::Result<Vec<u8>> {
    let scale = POINTS_PER_PIXEL.min(LONGEST_SIDE / scene.size.x.max(scene.size.y)) as f32;
    let [width, height] = scene.size.array().map(|side| side as f32 * scale);
    let mut page = Page {
        content: Content::new(),
        fonts: Fonts::new(),
        images: Vec::new(),
        opacities: BTreeSet::new(),
        opacity: u8::MAX,
    };
    page.content.transform([scale, 0.0, 0.0, -scale, 0.0, height]);
    page.draw(scene);

    let mut pdf = Pdf::new();
    let mut last = Ref::new(1);
    let [catalog, tree, page_id, content, info] = [(); 5].map(|()| last.bump());
    let images: Vec<Ref> =
        page.images.iter().map(|image| write_image(image, &mut pdf, &mut last)).collect::<io::Result<_>>()?;
    let fonts = page.fonts.embed(&mut pdf, &mut last)?;
    pdf.catalog(catalog).pages(tree);
    pdf.document_info(info).producer(TextStr("graphmaps"));
    pdf.pages(tree).kids([page_id]).count(1);
    pdf.stream(content, &deflated(&page.content.finish())?).filter(Filter::FlateDecode);

    let mut entry = pdf.page(page_id);
    entry.parent(tree).media_box(pdf_writer::Rect::new(0.0, 0.0, width, height)).contents(content);
    let mut resources = entry.resources();
    for (kind, prefix, all) in [(&b"Font"[..], 'F', fonts), (b"XObject", 'I', images)] {
        let mut list = resources.insert(Name(kind)).dict();
        for (index, id) in all.into_iter().enumerate() {
            list.pair(Name(&name(prefix, index)), id);
        }
    }
    let mut states = resources.ext_g_states();
    for opacity in page.opacities {
        let share = f32::from(opacity) / 255.0;
        let mut state: pdf_writer::writers::ExtGraphicsState<'_> =
            states.insert(Name(&name('A', opacity.into()))).start();
        state.stroking_alpha(share).non_stroking_alpha(share);
    }
    states.finish();
    resources.finish();
    entry.finish();
    Ok(pdf.finish())
}

/// What the page calls one of its resources.
fn name(prefix: char, index: usize) -> Vec<u8> {
    format!("{prefix}{index}").into_bytes()
}

fn deflated(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    io::Write::write_all(&mut encoder, bytes)?;
    encoder.finish()
}

fn write_image(image: &RgbaImage, pdf: &mut Pdf, last: &mut Ref) -> io::Result<Ref> {
    let [id, mask] = [(); 2].map(|()| last.bump());
    for (own, channels) in [(id, 0..3), (mask, 3..4)] {
        let samples: Vec<u8> = image.pixels().flat_map(|pixel| &pixel.0[channels.clone()]).copied().collect();
        let packed = deflated(&samples)?;
        let mut entry = pdf.image_xobject(own, &packed);
        entry.width(image.width() as i32).height(image.height() as i32).bits_per_component(8).interpolate(true);
        entry.filter(Filter::FlateDecode);
        if own == id {
            entry.s_mask(mask).color_space().device_rgb();
        } else {
            entry.color_space().device_gray();
        }
    }
    Ok(id)
}

/// It is drawn in the scene's pixels.
struct Page {
    content: Content,
    fonts: Fonts,
    /// Each is in the file once.
    images: Vec<Arc<RgbaImage>>,
    /// In 255ths: all that were used, and the present one.
    opacities: BTreeSet<u8>,
    opacity: u8,
}

/// Hundredths of a pixel are exact enough, and keep the file small.
fn at(point: Point) -> [f32; 2] {
    point.array().map(|value| (value * 100.0).round() as f32 / 100.0)
}

impl Page {
    fn draw(&mut self, scene: &Scene) {
        self.content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
        self.fill(&Curve::rectangle(Rect::new(Point::ZERO, scene.size), 0.0), scene.background.with_opacity(1.0));
        for (land, fill) in scene.land.iter().flat_map(|land| land.fills.iter().map(move |fill| (land, fill))) {
            let rings: Vec<Vec<Point>> = land.rings(fill).collect();
            if !rings.is_empty() {
                self.fill_with(fill.paint);
                rings.iter().for_each(|ring| self.trace(&Curve::line(ring)));
                self.content.fill_nonzero();
            }
        }
        scene.images.iter().for_each(|image| self.image(image));
        for &(shape, paint) in &scene.shapes {
            self.shape(shape, paint, &scene.paths);
        }
        for image in scene.figure_images.iter().filter_map(|image| image.with_pixels(f64::INFINITY)) {
            self.image(&image);
        }
        for (run, paint) in &scene.runs {
            let line = self.fonts.set(&run.text, run.typeface);
            // Another font may stand in, and be wider or narrower than what was measured.
            let squeeze = (run.width / (line.width * run.size)).min(1.0);
            let spare = run.width - line.width * run.size * squeeze;
            self.fill_with(*paint);
            self.text(
                &line,
                run.start + Point::new(spare * run.align.share(), 0.0),
                Point::new(squeeze, 1.0) * run.size,
            );
        }
        scene.text().into_iter().for_each(|label| self.label(label));
    }

    fn image(&mut self, DrawnImage { image, rect, opacity }: &DrawnImage) {
        let index = self.images.iter().position(|known| Arc::ptr_eq(known, image)).unwrap_or_else(|| {
            self.images.push(image.clone());
            self.images.len() - 1
        });
        self.set_opacity(*opacity);
        let [left, top, right, bottom] = rect.array().map(|side| side as f32);
        self.content.save_state().transform([right - left, 0.0, 0.0, top - bottom, left, bottom]);
        self.content.x_object(Name(&name('I', index))).restore_state();
    }

    fn set_opacity(&mut self, opacity: f32) {
        let opacity = (opacity * 255.0).round() as u8;
        if std::mem::replace(&mut self.opacity, opacity) != opacity {
            self.opacities.insert(opacity);
            self.content.set_parameters(Name(&name('A', opacity.into())));
        }
    }

    fn fill_with(&mut self, paint: Paint) {
        self.set_opacity(paint.opacity);
        let [red, green, blue] = channels(paint);
        self.content.set_fill_rgb(red, green, blue);
    }

    fn stroke_with(&mut self, paint: Paint, width: f32) {
        self.set_opacity(paint.opacity);
        let [red, green, blue] = channels(paint);
        self.content.set_stroke_rgb(red, green, blue).set_line_width(width);
    }

    fn trace(&mut self, curve: &Curve) {
        let [x, y] = at(curve.start());
        self.content.move_to(x, y);
        for piece in curve.pieces() {
            let [start, first, second, end] = piece.map(at);
            if (start, end) == (first, second) {
                self.content.line_to(end[0], end[1]);
            } else {
                self.content.cubic_to(first[0], first[1], second[0], second[1], end[0], end[1]);
            }
        }
    }

    fn fill(&mut self, curve: &Curve, paint: Paint) {
        self.fill_with(paint);
        self.trace(curve);
        self.content.fill_nonzero();
    }

    fn stroke(&mut self, curve: &Curve, width: f64, paint: Paint) {
        self.stroke_with(paint, (width * 100.0).round() as f32 / 100.0);
        self.trace(curve);
        self.content.stroke();
    }

    fn shape(&mut self, shape: Shape, paint: Paint, paths: &[DrawnPath]) {
        let circle = |center: Point, radius: f64| Curve::ellipse(Rect::at(center).inflated(radius));
        match shape {
            Shape::Line { segment: Segment { from, to }, width } => {
                self.stroke(&Curve::line(&[from, to]), width, paint)
            }
            Shape::Dot { center, radius } => self.fill(&circle(center, radius), paint),
            Shape::Ring { center, radius, width } => self.stroke(&circle(center, radius), width, paint),
            Shape::Arrowhead { axis: Segment { from, to } } => {
                let side = (to - from).perpendicular() * ARROWHEAD_SPREAD;
                self.fill(&Curve::line(&[from + side, to, from - side]), paint);
            }
            Shape::Path(index) => match &paths[index] {
                path @ DrawnPath { gradient: Some(_), .. } => {
                    for (corners, color) in path.bands(TOLERANCE) {
                        self.fill(&Curve::line(&corners), Paint { color, ..paint });
                    }
                }
                DrawnPath { curve, stroke: None, .. } => self.fill(curve, paint),
                DrawnPath { curve, stroke: Some(stroke), .. } => {
                    self.content.set_dash_pattern(stroke.dashes.into_iter().flatten().map(|length| length as f32), 0.0);
                    self.stroke(curve, stroke.width, paint);
                    self.content.set_dash_pattern([], 0.0);
                }
            },
        }
    }

    fn label(&mut self, label: &DrawnLabel) {
        let line = self.fonts.set(&label.text, label.face.typeface());
        let size = label.face.size();
        let start = label.rect.center() + Point::new(-line.width / 2.0, 0.36) * size;
        // The halo is the same text again, which nobody wants to find or copy.
        self.content.begin_marked_content_with_properties(Name(b"Span")).properties().actual_text(TextStr(""));
        self.stroke_with(label.halo, HALO_WIDTH);
        self.content.set_text_rendering_mode(TextRenderingMode::Stroke);
        self.text(&line, start, Point::new(size, size));
        self.content.end_marked_content().set_text_rendering_mode(TextRenderingMode::Fill);
        self.fill_with(label.paint);
        self.text(&line, start, Point::new(size, size));
    }

    /// From the left end of its baseline, with an em of this width and height.
    fn text(&mut self, line: &Line, start: Point, em: Point) {
        self.content.begin_text();
        for glyphs in line.glyphs.chunk_by(|a, b| (a.font, a.place.y) == (b.font, b.place.y)) {
            let [x, y] = at(start + glyphs[0].place.stretched(em));
            self.content.set_font(Name(&name('F', glyphs[0].font)), 1.0);
            self.content.set_text_matrix([em.x as f32, 0.0, 0.0, -em.y as f32, x, y]);
            let mut shown = self.content.show_positioned();
            let mut items = shown.items();
            let mut pen = glyphs[0].place.x;
            for glyph in glyphs {
                let thousandths = (1000.0 * (pen - glyph.place.x)).round();
                if thousandths != 0.0 {
                    items.adjust(thousandths as f32);
                }
                items.show(Str(&glyph.code.to_be_bytes()));
                pen += glyph.advance - thousandths / 1000.0;
            }
        }
        self.content.end_text();
        for emoji in &line.emoji {
            self.image(&emoji.drawn(start, em, f32::from(self.opacity) / 255.0, f64::INFINITY));
        }
    }
}

fn channels(paint: Paint) -> [f32; 3] {
    paint.color.0.map(|channel| (f32::from(channel) / 0.255).round() / 1000.0)
}
