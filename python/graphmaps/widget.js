/**
 * Puts the published page into a frame of a notebook's cell, and passes its messages on to `_widget.py`.
 *
 * A new style is a new page. It loads unseen, at the same view, and takes the old one's place once it is drawn.
 */

/**
 * @typedef {object} Model
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(message: object) => void} send
 * @property {(event: string, listener: (message: any) => void) => void} on
 * @property {(event: string, listener: (message: any) => void) => void} off
 */

/** @typedef {{element: HTMLIFrameElement, page: number, id: string, isShown?: boolean}} Frame */

/** A page that has trouble never says that it is drawn, but must be seen to tell of that. */
const PATIENCE_MILLISECONDS = 8000;

const newId = () => Math.random().toString(36).slice(2);

/** Front ends have no common way to say this, but all make their text light on a dark theme. @type {(element: Element) => boolean} */
function isOnDark(element) {
  const [red = 0, green = 0, blue = 0] = (getComputedStyle(element).color.match(/[\d.]+/g) ?? []).map(Number);
  return red + green + blue > 384;
}

/** @type {(context: {model: Model, el: HTMLElement}) => () => void} */
function render({ model, el }) {
  const viewId = newId();
  /** By the number of a request, what takes its reply. @type {Map<number, (reply: any) => void>} */
  const unanswered = new Map();
  let requests = 0;
  /** The oldest first. @type {Frame[]} */
  let frames = [];
  /** Where the reader looks. @type {number[] | undefined} */
  let view;

  // It takes no room until a kernel has answered.
  const box = el.appendChild(document.createElement("div"));
  box.style.cssText = "position:relative;width:100%;background:center/contain no-repeat";
  const pictureHider = document.createElement("style");
  pictureHider.textContent = `.${model.get("picture_class")} { display: none !important }`;

  /** @type {(question: object) => Promise<{answer?: any, error?: string}>} */
  function askKernel(question) {
    const request = ++requests;
    model.send({ ...question, view: viewId, request });
    return new Promise(answered => unanswered.set(request, answered));
  }

  /** All views of a widget get all its messages. @type {(reply: any) => void} */
  function takeReply(reply) {
    if (reply.view !== viewId) return;
    unanswered.get(reply.request)?.(reply);
    unanswered.delete(reply.request);
  }

  /** @type {(frame: Frame, message: object) => void} */
  const tell = (frame, message) => frame.element.contentWindow?.postMessage(message, "*");

  function fitHeight() {
    if (frames.length) box.style.height = `${model.get("height")}px`;
  }

  async function loadPage() {
    const { answer } = await askKernel({ wants: "page" });
    if (!answer || frames.some(frame => frame.page >= answer.number)) return;
    const element = Object.assign(document.createElement("iframe"), { title: "Map", srcdoc: answer.html });
    // Without the notebook's origin, nothing in a graph could reach the kernel.
    element.setAttribute("sandbox", "allow-scripts allow-popups allow-popups-to-escape-sandbox");
    element.style.cssText = "position:absolute;inset:0;width:100%;height:100%;border:0;pointer-events:none";
    // Chromium gives a frame that is wholly transparent only one animation frame a second.
    element.style.opacity = "0.01";
    const frame = { element, page: answer.number, id: newId() };
    const picture = document.querySelector(`img.${model.get("picture_class")}`);
    if (!frames.length && picture instanceof HTMLImageElement) box.style.backgroundImage = `url("${picture.src}")`;
    // One that has not been seen yet never need be.
    for (const outdated of frames.filter(({ isShown }) => !isShown)) outdated.element.remove();
    frames = [...frames.filter(({ isShown }) => isShown), frame];
    box.append(element);
    document.head.append(pictureHider);
    fitHeight();
    setTimeout(() => reveal(frame), PATIENCE_MILLISECONDS);
  }

  /** @type {(frame: Frame) => void} */
  function reveal(frame) {
    const place = frames.indexOf(frame);
    if (place < 0) return;
    frame.isShown = true;
    Object.assign(frame.element.style, { opacity: "1", pointerEvents: "auto" });
    for (const older of frames.slice(0, place)) older.element.remove();
    frames = frames.slice(place);
    box.style.backgroundImage = "";
  }

  /** The frame that a pick has come from may be showing a later one by now. */
  function followSelection() {
    for (const frame of frames) {
      askKernel({ wants: "selection", page: frame.page }).then(({ answer }) => {
        if (answer && answer.frame !== frame.id) tell(frame, { select: answer.selected });
      });
    }
  }

  /** @type {(event: MessageEvent) => Promise<void>} */
  async function takeFromPage({ source, data }) {
    const frame = frames.find(({ element }) => element.contentWindow === source);
    if (!frame) return;
    const { page } = frame;
    const { request } = data;
    if (data.view && frame === frames[0]) view = data.view;
    if (data.drawn) reveal(frame);
    if (data.picked) {
      // The turn makes the same pick a change, after Python has selected something else.
      model.set("picked", { what: JSON.parse(JSON.stringify(data.picked)), page, frame: frame.id, turn: newId() });
      model.save_changes();
    }
    if (data.chunk) {
      const reply = await askKernel({ wants: "chunk", page, name: data.chunk });
      // The kernel forgets a page that is about to be replaced, which is nothing to alarm the reader with.
      if (reply.answer || page >= model.get("page_number")) tell(frame, { ...reply, request });
    }
    // A frame also starts anew when a front end moves its cell.
    if (data.start) {
      const { answer } = await askKernel({ wants: "selection", page });
      tell(frame, { request, answer: { view, isDark: isOnDark(el), selected: answer?.selected } });
    }
  }

  const listeners = Object.entries({
    "msg:custom": takeReply,
    "change:page_number": loadPage,
    "change:selection_number": followSelection,
    "change:height": fitHeight
  });
  for (const [event, listener] of listeners) model.on(event, listener);
  window.addEventListener("message", takeFromPage);
  loadPage();
  return () => {
    for (const [event, listener] of listeners) model.off(event, listener);
    window.removeEventListener("message", takeFromPage);
    pictureHider.remove();
  };
}

export default { render };
