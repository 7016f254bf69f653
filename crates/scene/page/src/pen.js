/** Drawing on the canvas. A *shade* is a colour in the present theme, as 0xrrggbb. */

/** @import { Color, Mark, Point, Rect } from "./types.js" */
import { screenRect, screenX, screenY, size } from "./camera.js";
import { FRAME, LABELS, LOOSE, PAINTER, SCENE } from "./constants.js";
import { canvas } from "./dom.js";
import { distance, inflated, max, middle, PI, plus, sizeOf } from "./geometry.js";
import { redraw, state } from "./state.js";
import { map, peek } from "./store.js";

/** Boxes are measured for the first. Text in a wider font is narrowed to fit. */
const FONTS = '"Noto Sans",system-ui,sans-serif';
/** Smaller text could not be made out, and would take a canvas long. */
const SMALLEST_TEXT = 2;

export const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { alpha: false }));
export const { colors } = map;
/** Setting a font takes long, even the same one. */
let lastFont = "";

/** @type {(color: Color) => number} */
export const shadeOf = color => color[state.theme];

/** A canvas reads a colour sooner from the same string. @type {Map<number, string>} */
const cssTexts = new Map();

/** @type {(shade: number) => string} */
export function css(shade) {
  if (cssTexts.size > 9999) cssTexts.clear();
  const text = cssTexts.get(shade) ?? `#${shade.toString(16).padStart(6, "0")}`;
  cssTexts.set(shade, text);
  return text;
}

/** A `share` of the way from one shade to the other. @type {(from: number, to: number, share: number) => number} */
export function mix(from, to, share) {
  /** @type {(shift: number) => number} */
  const channel = shift => (((from >> shift) & 255) * (1 - share) + ((to >> shift) & 255) * share + 0.5) << shift;
  return channel(16) | channel(8) | channel(0);
}

/**
 * `color`, faded toward the ground until it has this `strength` left.
 * @type {(color: Color, strength: number) => number}
 */
export const dimmed = (color, strength) => mix(shadeOf(colors.ground), shadeOf(color), strength);

/** Dimmed text keeps more, so that it can still be read. @type {(strength: number) => number} */
export const textStrength = strength => LABELS.UNDIMMED_SHARE + (1 - LABELS.UNDIMMED_SHARE) * strength;

/**
 * Draws from now on at `scale` pixels a unit from `origin`, with x along `axis`.
 * @type {(origin?: Point, scale?: number, axis?: Point) => void}
 */
function transform(origin = [0, 0], scale = 1, axis = [1, 0]) {
  const ratio = canvas.width / size[0];
  const [x, y] = plus([0, 0], axis, ratio * scale);
  pen.setTransform(x, y, -y, x, origin[0] * ratio, origin[1] * ratio);
}

/** @type {(shade: number) => void} */
export function clear(shade) {
  const [width, height] = size.map(side => Math.round(side * devicePixelRatio));
  if (width !== canvas.width || height !== canvas.height) {
    Object.assign(canvas, { width, height });
    lastFont = "";
  }
  transform();
  pen.lineCap = pen.lineJoin = "round";
  ink(shade, 1);
  pen.fillRect(0, 0, size[0], size[1]);
}

/**
 * Starts a path that is to be filled or, with a `width`, stroked.
 * @type {(shade: number, opacity: number, width?: number) => void}
 */
export function ink(shade, opacity, width) {
  pen.globalAlpha = opacity;
  if (width) {
    pen.strokeStyle = css(shade);
    pen.lineWidth = width;
  } else pen.fillStyle = css(shade);
  pen.beginPath();
}

/** Adds a line to the path. @type {(points: Point[]) => void} */
export function trace(points) {
  for (let at = 0; at < points.length; at++) pen[at ? "lineTo" : "moveTo"](points[at][0], points[at][1]);
}

/**
 * A disc or, with a `width`, a ring.
 * @type {(center: Point, radius: number, shade: number, opacity: number, width?: number) => void}
 */
export function circle(center, radius, shade, opacity, width) {
  ink(shade, opacity, width);
  pen.arc(center[0], center[1], radius, 0, 2 * PI);
  if (width) pen.stroke();
  else pen.fill();
}

/**
 * A rounded box or, with a `width`, its frame.
 * @type {(rect: Rect, shade: number, opacity: number, width?: number) => void}
 */
export function box(rect, shade, opacity, width) {
  const [wide, high] = sizeOf(rect);
  ink(shade, opacity, width);
  pen.roundRect(rect[0], rect[1], wide, high, width ? 8 : 3);
  if (width) pen.stroke();
  else pen.fill();
}

/** Covers the lines under text that has no shape behind it. @type {(rect: Rect, opacity: number) => void} */
export const back = (rect, opacity) => box(inflated(rect, 1), shadeOf(colors.ground), LOOSE.BACKING_OPACITY * opacity);

/**
 * Adds an arrowhead to the path. It points `from` one place on the map at a dot of this `radius`.
 * @type {(from: Point, to: Point, radius: number, length: number) => void}
 */
export function traceArrowhead(from, to, radius, length) {
  const gap = distance(from, to);
  const backX = (from[0] - to[0]) / gap;
  const backY = (from[1] - to[1]) / gap;
  const x = screenX(to) + backX * (radius + FRAME.ARROW_GAP);
  const y = screenY(to) + backY * (radius + FRAME.ARROW_GAP);
  const spread = SCENE.ARROWHEAD_SPREAD;
  pen.moveTo(x, y);
  pen.lineTo(x + (backX - spread * backY) * length, y + (backY + spread * backX) * length);
  pen.lineTo(x + (backX + spread * backY) * length, y + (backY - spread * backX) * length);
}

/** @type {(font: string) => void} */
function setFont(font) {
  if (font !== lastFont) pen.font = font + FONTS;
  lastFont = font;
}

/**
 * Text with a halo in `rect`. If it comes out narrower, that `share` of the spare room lies before it.
 * @type {(text: string, rect: Rect, style: string, fontSize: number, shade: number, halo: number, opacity: number, share?: number) => void}
 */
export function write(text, rect, style, fontSize, shade, halo, opacity, share = 0.5) {
  const room = rect[2] - rect[0] - 3;
  const x = rect[0] + 1.5 + room * share;
  const y = middle(rect)[1] + 0.36 * fontSize;
  setFont(`${style} ${fontSize}px `);
  align(share);
  ink(halo, LABELS.HALO_OPACITY * opacity, 3);
  pen.strokeText(text, x, y, room + 1);
  ink(shade, opacity);
  pen.fillText(text, x, y, room + 1);
}

/** @type {(share: number) => void} */
function align(share) {
  pen.textAlign = share === 0.5 ? "center" : share ? "right" : "left";
}

/**
 * Paints `marks` from `origin`. A `tint` takes the place of their colours, and lines get wider by `widening` pixels.
 * @typedef {{opacity: number, strength: number, tint?: Color, widening?: number, dashes?: number, axis?: Point}} Brush
 * @type {(marks: Mark[], origin: Point, scale: number, brush: Brush) => void}
 */
export function paint(marks, origin, scale, { opacity, strength, tint, widening = 0, dashes, axis }) {
  if (!opacity) return;
  transform(origin, scale, axis);
  for (const mark of marks) {
    const { text, place, width = 0 } = mark;
    if (mark.image && place) {
      paintImage(mark, mark.image, place, opacity * strength);
      continue;
    }
    if (text && place) {
      const [x, y, fontSize, share] = place;
      if (fontSize * scale < SMALLEST_TEXT || origin[1] + (y - fontSize) * scale > screenRect[3]) continue;
      setFont(mark.font ?? "");
      align(share);
      ink(dimmed(mark.color, textStrength(strength)), opacity);
      pen.fillText(text, x + width * share, y, width + 0.5);
      continue;
    }
    mark.shape ??= new Path2D(mark.path);
    const thickness = width && max(width, PAINTER.THINNEST / scale) + widening / scale;
    ink(dimmed(tint ?? mark.color, strength), opacity, thickness);
    if (!width) {
      if (mark.gradient) pen.fillStyle = gradientOf(mark.color, mark.gradient, strength);
      pen.fill(mark.shape);
      continue;
    }
    dash((mark === marks[0] ? dashes : undefined) ?? mark.dashes ?? 0, thickness, max(1, 1 / scale));
    pen.stroke(mark.shape);
  }
  dash(0, 0);
  transform();
}

/** @type {(mark: Mark, name: string, rect: Rect, opacity: number) => void} */
function paintImage({ path, color }, name, rect, opacity) {
  /** @type {{png: string, element?: HTMLImageElement} | undefined} */
  const chunk = peek(name, true);
  if (!chunk) return;
  if (!chunk.element) {
    state.loading++;
    const done = () => {
      state.loading--;
      redraw();
    };
    const source = `data:image/png;base64,${chunk.png}`;
    chunk.element = Object.assign(new Image(), { onload: done, onerror: done, src: source });
  }
  if (!chunk.element.naturalWidth) return;
  ink(shadeOf(color), opacity);
  if (path && state.theme) pen.fill(new Path2D(path));
  pen.imageSmoothingQuality = "high";
  pen.drawImage(chunk.element, rect[0], rect[1], rect[2] - rect[0], rect[3] - rect[1]);
  pen.imageSmoothingQuality = "low";
}

/** @type {(from: Color, gradient: NonNullable<Mark["gradient"]>, strength: number) => CanvasGradient} */
function gradientOf(from, { to, line: [start, end], isRadial }, strength) {
  const gradient = isRadial
    ? pen.createRadialGradient(start[0], start[1], 0, start[0], start[1], distance(start, end))
    : pen.createLinearGradient(start[0], start[1], end[0], end[1]);
  gradient.addColorStop(0, css(dimmed(from, strength)));
  gradient.addColorStop(1, css(dimmed(to, strength)));
  return gradient;
}

/**
 * Lines are from now on solid for 0, dashed for 1 and dotted for 2.
 * @type {(kind: number, width: number, unit?: number) => void}
 */
export function dash(kind, width, unit = 1) {
  pen.setLineDash([[], [4 * unit + width, 2.5 * unit + 1.5 * width], [0.1, 2 * unit + 1.5 * width]][kind]);
}
