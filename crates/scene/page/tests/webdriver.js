/**
 * Firefox and WebKit as the system has them, which Playwright cannot drive. Both take WebDriver's commands: WebKit over
 * HTTP, and Firefox over its Marionette socket. Each gives a page with the few methods of Playwright's that the tests use.
 */

/** @import { ChildProcess } from "node:child_process" */
/** @import { AddressInfo } from "node:net" */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { findProgram } from "./browser.js";

/** @typedef {{send: (command: keyof typeof PATHS, body?: object) => Promise<any>, close: () => Promise<void>}} Session */

const WINDOW = { width: 1280, height: 880 };
/** Marionette's names of the commands, with their paths in HTTP. */
const PATHS = {
  Navigate: "url",
  Back: "back",
  Refresh: "refresh",
  ExecuteScript: "execute/sync",
  PerformActions: "actions"
};
/** @type {Record<string, string>} */
const KEYS = { Enter: "\ue007", Escape: "\ue00c", Tab: "\ue004", ArrowLeft: "\ue012", ArrowDown: "\ue015" };

/** Tries until a program has started. @type {<T>(attempt: () => Promise<T>) => Promise<T>} */
async function patiently(attempt) {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (tries === 300) throw error;
      await sleep(200);
    }
  }
}

/** Ends it with all that it has started. @type {(program: ChildProcess) => Promise<unknown>} */
async function stop(program) {
  if (program.exitCode !== null || program.signalCode || !program.pid) return;
  process.kill(-program.pid, "SIGKILL");
  return once(program, "exit");
}

/** @returns {Promise<Session>} */
async function startFirefox() {
  const program = findProgram("FIREFOX", "firefox-esr", "firefox");
  const profile = mkdtempSync(join(tmpdir(), "graphmaps-firefox-"));
  writeFileSync(join(profile, "user.js"), 'user_pref("marionette.port", 0);');
  const firefox = spawn(program, ["--headless", "--marionette", "--no-remote", "--profile", profile], {
    env: {
      ...process.env,
      MOZ_HEADLESS_WIDTH: "1600",
      MOZ_HEADLESS_HEIGHT: "1000",
      MOZ_DISABLE_NONLOCAL_CONNECTIONS: "1"
    },
    stdio: "ignore",
    detached: true
  });
  const socket = await patiently(async () => {
    const socket = connect(Number(readFileSync(join(profile, "MarionetteActivePort"), "utf8")), "127.0.0.1");
    return once(socket, "connect").then(() => socket);
  });
  let received = Buffer.alloc(0);
  socket.on("data", data => {
    received = Buffer.concat([received, data]);
  });
  /** A message is its length, a colon and JSON. */
  const nextMessage = async () => {
    for (;;) {
      const start = received.indexOf(":") + 1;
      const end = start + Number(received.subarray(0, start - 1).toString());
      if (start && end <= received.length) {
        const message = JSON.parse(received.subarray(start, end).toString());
        received = received.subarray(end);
        return message;
      }
      await once(socket, "data");
    }
  };
  /** @type {(command: string, body?: object) => Promise<any>} */
  const send = async (command, body = {}) => {
    const message = JSON.stringify([0, 1, `WebDriver:${command}`, body]);
    socket.write(`${Buffer.byteLength(message)}:${message}`);
    const [, , error, result] = await nextMessage();
    if (error) throw new Error(`${command}: ${error.message}`);
    return result?.value;
  };
  await nextMessage();
  await send("NewSession");
  await send("SetWindowRect", WINDOW);
  const close = async () => {
    socket.destroy();
    await stop(firefox);
    rmSync(profile, { recursive: true, maxRetries: 5 });
  };
  return { send, close };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {AddressInfo} */ (server.address());
  await new Promise(closed => server.close(closed));
  return port;
}

/** It needs a display, so it gets one of its own. @returns {Promise<Session>} */
async function startWebKit() {
  const program = findProgram("WEBKIT_DRIVER", "WebKitWebDriver");
  const display = spawn(findProgram("XVFB", "Xvfb"), ["-displayfd", "1", "-screen", "0", "1600x1000x24"], {
    stdio: ["ignore", "pipe", "ignore"],
    detached: true
  });
  const [number] = await once(display.stdout, "data");
  const port = await freePort();
  const env = { ...process.env, DISPLAY: `:${Number(number)}`, GDK_BACKEND: "x11", NO_AT_BRIDGE: "1" };
  const driver = spawn(program, [`--port=${port}`], { env, stdio: "ignore", detached: true });
  /** @type {(path: string, body: object) => Promise<any>} */
  const post = async (path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  };
  await patiently(() => fetch(`http://127.0.0.1:${port}/status`));
  const { sessionId } = await post("session", { capabilities: {} });
  await post(`session/${sessionId}/window/rect`, WINDOW);
  return {
    send: (command, body = {}) => post(`session/${sessionId}/${PATHS[command]}`, body),
    close: () => Promise.all([driver, display].map(stop)).then(() => {})
  };
}

/** @param {"firefox" | "webkit"} engine */
export async function openPage(engine) {
  const { send, close } = await (engine === "firefox" ? startFirefox() : startWebKit());
  /** @type {(code: (argument: any) => unknown, argument?: unknown) => Promise<any>} */
  const evaluate = async (code, argument = null) => {
    // As JSON, all engines return the same.
    const script = `return Promise.resolve((${code})(arguments[0])).then(value => JSON.stringify([value]))`;
    return JSON.parse(await send("ExecuteScript", { script, args: [argument] }))[0];
  };
  /** @type {(type: string, actions: object[]) => Promise<void>} */
  const perform = (type, actions) => send("PerformActions", { actions: [{ type, id: type, actions }] });
  /** @type {(point: number[]) => {x: number, y: number}} */
  const at = ([x, y]) => ({ x: Math.round(x), y: Math.round(y) });
  /** @type {(point: number[]) => object} */
  const moveTo = point => ({ type: "pointerMove", ...at(point) });
  const [down, up] = ["pointerDown", "pointerUp"].map(type => ({ type, button: 0 }));
  /** @type {(key: string) => object[]} */
  const strokes = key => ["keyDown", "keyUp"].map(type => ({ type, value: KEYS[key] ?? key }));
  return {
    close,
    evaluate,
    /** @type {(url: string) => Promise<void>} */
    goto: url => send("Navigate", { url }),
    goBack: () => send("Back"),
    reload: () => send("Refresh"),
    mouse: {
      /** @type {(...point: number[]) => Promise<void>} */
      move: (...point) => perform("pointer", [moveTo(point)]),
      /** @type {(...point: number[]) => Promise<void>} */
      click: (...point) => perform("pointer", [moveTo(point), down, up]),
      /** @type {(...point: number[]) => Promise<void>} */
      dblclick: (...point) => perform("pointer", [moveTo(point), down, up, down, up]),
      /** @type {(from: number[], to: number[]) => Promise<void>} */
      drag: (from, to) => perform("pointer", [moveTo(from), down, moveTo(to), up]),
      /** @type {(point: number[], deltaY: number) => Promise<void>} */
      wheelAt: (point, deltaY) => perform("wheel", [{ type: "scroll", ...at(point), deltaX: 0, deltaY }])
    },
    keyboard: {
      /** @type {(key: string) => Promise<void>} */
      press: key => perform("key", strokes(key)),
      /** @type {(text: string) => Promise<void>} */
      type: text => perform("key", [...text].flatMap(strokes))
    }
  };
}
