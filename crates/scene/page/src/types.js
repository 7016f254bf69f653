/**
 * What `src/publish` writes, after `decode.js` has unpacked it. This file holds only types.
 *
 * Places on the map are in pixels of layer 0, and all else is in pixels of the screen. Both have y down.
 *
 * @typedef {number[]} Point x and y
 * @typedef {number[]} Rect left, top, right and bottom
 * @typedef {number[]} Color 0xrrggbb in the light theme, and in the dark
 */

/**
 * What the page knows from the start. `levels` counts the directories, each of which lists the chunks of one step.
 *
 * @typedef {object} MapIndex
 * @property {string} title
 * @property {string} counts
 * @property {Record<string, Record<string, number>>} constants
 * @property {number} [theme]
 * @property {number} nodeCount
 * @property {boolean} isDirected
 * @property {boolean} isDiff
 * @property {boolean} fitsOneView
 * @property {number} nodeQuota
 * @property {number} railQuota
 * @property {number} lastLayer
 * @property {number} levels
 * @property {number} fullScale
 * @property {number[]} units the origin's x and y in the units of `export`, and the length of a pixel there
 * @property {Rect} extent
 * @property {Point} reach how far a label or a figure can reach from its node
 * @property {number[][]} openings for a screen's width and height: the opening view's x, y and scale
 * @property {Record<string, Color>} colors
 * @property {Color[]} changeColors
 * @property {LegendSection[]} legend
 * @property {boolean} hasKey whether that tells what colours or sizes stand for
 * @property {boolean} hasSizes whether a style gives the sizes of dots
 * @property {string} edition it differs between builds in which a place means something else
 * @property {Record<string, string>} start the parts of the address that the page opens on
 * @property {boolean} hasSelection whether it has the chunk of a published selection
 * @property {number} figureScale
 * @property {number} [diagramFrom]
 * @property {number} [edgesFrom]
 * @property {{at: Point, offset: Point, scale: number, marks: Mark[]}} [caption]
 * @property {number[]} linkStarts the number of the first node in each chunk of links
 * @property {SearchIndex} [search] a live page has it in a chunk of its own
 * @property {number} regionCount
 * @property {{points: Point[], widths: number[], until: number}[]} trunkRoads `widths` are of its casing and its band
 */

/**
 * @typedef {object} SearchIndex
 * @property {number} nameChunks
 * @property {string[]} wordStarts no word in a chunk of words sorts before its start
 */

/**
 * @typedef {object} LegendSection
 * @property {string} title
 * @property {[Color, string, string][]} [rows] each with what its colour stands for, and a count
 * @property {{stops: Color[], ends: string[], isLogarithmic: boolean}} [ramp]
 * @property {[number, string][]} [sizes] radii of dots, or widths of lines
 * @property {string} [remark]
 * @property {boolean} [isOfEdges]
 * @property {boolean} [isOfChanges]
 */

/**
 * @typedef {object} Label
 * @property {string} text
 * @property {number} width
 * @property {boolean} [isBold]
 * @property {number} [side] in eighths of a turn from the right of its node
 * @property {number} [from] the scale from which it shows
 * @property {Label} [grown]
 */

/**
 * An area if it has no `width`, else a line or, with `text`, a run of text.
 *
 * @typedef {object} Mark
 * @property {Color} color
 * @property {string} [path]
 * @property {Path2D} [shape]
 * @property {number} [width]
 * @property {number} [dashes] 1 is dashed and 2 dotted
 * @property {string} [text]
 * @property {string} [font]
 * @property {number[]} [place] of text: x and y of its start, its size, and the share of spare room before it
 * @property {{to: Color, line: Point[], isRadial: boolean}} [gradient] of an area, from its `color` on
 * @property {string} [image] its chunk. `place` is then its box, and a `path` its ground in the dark theme.
 */

/**
 * A node's `outline` is its distance from the centre in each of some equal turns.
 *
 * @typedef {{bounds: Rect, marks: Mark[], backing?: Rect, outline: number[]}} Figure
 */

/**
 * @typedef {object} MapNode
 * @property {number} number its place in the chunks of links
 * @property {string} id
 * @property {string} name its whole title. In the chunks of layers, only what its label has of that.
 * @property {Point} at
 * @property {number} rank
 * @property {number} [radius] under a style
 * @property {number} layer
 * @property {Color} color
 * @property {Label} label
 * @property {number} [region] the innermost
 * @property {boolean} [isInvisible]
 * @property {boolean} [isChosen] in the selection that was published
 * @property {number} [change] 0 is added, 1 removed and 2 changed
 * @property {string} [note] how it has changed
 * @property {number} [opensFrom]
 * @property {Figure} [figure]
 * @property {Facts} [facts]
 */

/**
 * @typedef {object} Facts
 * @property {string} [text] the file's whole label, unless that is the name
 * @property {number} edges
 * @property {number[]} [foremost] if it has many neighbours, those whose edges are drawn in full
 * @property {Label} label the one that it has while it is chosen
 * @property {[number, string][]} regions their numbers and names, from the outside in
 * @property {number} [readableFrom] in a small graph: the scale at which it is open and easy to read
 * @property {[string, string][]} [attributes]
 * @property {string} [link]
 * @property {string} [tooltip]
 */

/**
 * @typedef {object} Edge
 * @property {MapNode[]} ends
 * @property {boolean} isDirected
 * @property {number} [change]
 * @property {Point[]} route
 * @property {string} [text]
 * @property {number} [weight]
 * @property {{isIn?: boolean, isOut?: boolean, isMarked?: boolean, isFaint?: boolean}} [role] in the published selection
 * @property {Single} [single] if it is drawn by itself
 */

/**
 * All lengths are in points of a figure.
 *
 * @typedef {object} Single
 * @property {Mark[]} strands
 * @property {boolean} isPlain
 * @property {boolean} isVivid
 * @property {number} aside
 * @property {{marks: Mark[], length: number}[]} arrows each has its tip at the origin, and its edge to the right
 * @property {(Figure | null)[]} labels
 * @property {{corners: Point[], label?: Point}[]} [loop] at a dot, and at a figure
 */

/**
 * The changes and the published selection have more to say. Their groups have places among the nodes.
 *
 * @typedef {object} Links
 * @property {MapNode[]} nodes
 * @property {Edge[]} edges
 * @property {{title?: string, remark: string, groups?: {heading: string, nodes: number[]}[]}} [about]
 */

/**
 * A rail, or a piece of highlighted routes. Lines with the same `style` are drawn in one stroke.
 *
 * @template Style
 * @typedef {{ends: Point[], traffic: number, style: Style, arms?: Arm[]}} Line
 */

/**
 * @template T
 * @typedef {{places: Float64Array, lineAt: (index: number) => T}} Lines `places` has both ends of each
 */

/** @typedef {Line<number> & {flow: number}} Piece */

/**
 * A line as seen from one of its ends.
 *
 * @typedef {object} Arm
 * @property {Point} corner
 * @property {number} key of the corner
 * @property {number} x of its direction
 * @property {number} y
 * @property {number} half of its length on the map
 * @property {number} pull
 * @property {Arm | undefined} earlier another at the same corner
 * @property {Arm | undefined} next the one that it curves into
 */

/**
 * Its `strands` lie side by side, and rails with a later `turn` lie on top.
 *
 * @typedef {{traffic: number, turn: number, width: number, strands: {width: number, color: Color}[], opacity: number}} RailStyle
 */
/** @typedef {Line<RailStyle> & {arrowsUntil: number[]}} Rail */

/**
 * @typedef {object} NamedRegion
 * @property {number} number
 * @property {Color} tint
 * @property {Color} ink
 * @property {RegionLabel} [regionLabel]
 */

/** @typedef {NamedRegion & {bounds: Rect, rings: Float64Array[]}} Region */

/**
 * @typedef {object} RegionLabel
 * @property {Point} at
 * @property {string[]} lines
 * @property {number} size
 * @property {number} width
 * @property {number[]} steps the first in which it shows, and the first in which it does not
 * @property {number} from
 * @property {{turn: number, labels: (Label & {change: number})[]}} [counts]
 */

/** @typedef {{regions: Region[], borders: {points: Float64Array, bounds: Rect, width: number, isCoast: boolean}[]}} Land */

/**
 * @template T
 * @typedef {{values: T[], places: string[]}} Palette
 */

/**
 * As `src/publish/hints.rs` writes them.
 *
 * @typedef {{unit: number, starts: string[], lines: string[], colors: Palette<Color>, opacities: Palette<number>}} HintShapes
 */

/**
 * As `src/publish/haze.rs` writes it.
 *
 * @typedef {{bounds: Rect, size: Point, block: number, opacityStep: number, opacities: string[], colorStep: number, colors: string[][][]}} Haze
 */

/**
 * A node or an edge of a diagram. Its marks are in points from `at`.
 *
 * @typedef {object} DiagramItem
 * @property {number} turn
 * @property {Point} at
 * @property {Rect} bounds
 * @property {number} layer
 * @property {number[]} ends the number of the node, or those of the edge's ends
 * @property {Mark[]} marks
 * @property {Mark[]} labels
 * @property {boolean} [isDirected]
 * @property {boolean} [isVivid]
 * @property {number} [change]
 */

/**
 * @typedef {object} Paper
 * @property {Point} at
 * @property {Mark[]} sheet
 * @property {{bounds: Rect, marks: Mark[], title: Mark[], name?: Label}[]} clusters
 * @property {Mark[]} title
 */

/**
 * What a search finds: a node or, with a negative rank, a region. Its `place` tells it from its namesakes.
 *
 * @typedef {{number: number, rank: number, color: Color, names: string[], place?: string, folded?: string[], letters?: string}} Entry
 */

/**
 * @typedef {object} RegionFacts
 * @property {number} number
 * @property {string} name
 * @property {RegionLabel} [regionLabel]
 * @property {number} size
 * @property {Rect} bounds
 * @property {[number, string][]} around from the outside in
 * @property {number[]} within itself, and the regions inside it
 * @property {string[][]} traits each in words, with its share inside and outside
 * @property {Entry[]} top
 * @property {number} innerEdges
 * @property {{regions: number, edges: number, strongest: [number, number, boolean][]}[]} links as `region_facts.rs` says
 * @property {Record<number, NamedRegion & {name: string}>} others the regions that it is linked with, by number
 */

/**
 * A chunk that meets the view.
 *
 * @template T
 * @typedef {{name: string, isDue: boolean, chunk: T}} Part
 */

/**
 * @typedef {object} Parts
 * @property {Part<{nodes: MapNode[]}>[]} nodes
 * @property {Part<Lines<Rail> & {styles: RailStyle[]}>[]} rails
 * @property {Part<Land>[]} land
 * @property {Part<string>[]} hints
 * @property {Part<{items: DiagramItem[]}>[]} diagram
 * @property {boolean} isWhole whether all that is due has come
 */

/**
 * The edges at a `chosen` node or, without one, the published selection or the changes of a diff.
 *
 * @typedef {object} Highlight
 * @property {MapNode} [chosen]
 * @property {Set<number>} chosenNumbers
 * @property {Map<string, number>} [flows] of the published selection, by the numbers of an edge's ends
 * @property {Links} links
 * @property {Edge[]} edges
 * @property {MapNode[]} nodes in the order in which they get their labels
 * @property {Set<number>} numbers
 * @property {Lines<Piece>} pieces
 * @property {{from: Point, node: MapNode, flow: number}[]} arrows
 * @property {Edge[]} singles
 */

/**
 * @typedef {object} Camera
 * @property {Point} center
 * @property {number} scale screen pixels for each pixel of layer 0
 * @property {number} zoom
 * @property {number} step
 * @property {number} layer
 * @property {Rect} viewport
 */

/**
 * @typedef {object} Scene
 * @property {boolean} isMoving whether the last frame had another view. One more frame then follows.
 * @property {number} strength what is left of things that no highlight concerns
 * @property {number} diagram how far it has opened
 * @property {number} edges how far single edges, or a diagram's, have taken the place of rails
 * @property {Map<number, number>} opened by node, outside a diagram: how far it has opened
 * @property {Map<number, {node: MapNode, opacity: number}>} visible the nodes near the view, by rank
 * @property {Highlight[]} highlights from the bottom up
 * @property {{number: number, center: Point, radius: number, isHighlighted: boolean, figure?: Rect}[]} nodes
 * @property {{number: number, text: string, rect: Rect}[]} labels
 * @property {{number: number, text: string, rect: Rect}[]} names
 * @property {{region: number, points: Point[], width: number}[]} arrows from or to the selected region, each with the other
 */

export {};
