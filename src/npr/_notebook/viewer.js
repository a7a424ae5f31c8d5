// The browser's half of npr.explore. Python keeps the state and draws; see viewer.py.

const POLL_MS = 400;
const REST_MS = 160; // without movement, after which the full picture is drawn
const WHEEL_PIXELS = 600; // that double the subject's size
const WHEEL_LINE = 33; // pixels, where a wheel counts in lines
const LEAST_WIDTH = 384; // of the picture on screen
const COPIED_MS = 1200;
const CLICK_PIXELS = 4; // that the pointer may move, and still have clicked
const HIGHLIGHT_MS = 1100;

/** Text is only ever set as text, since names come from users' files. */
function make(tag, properties = {}, ...children) {
  const { label, ...rest } = properties;
  const element = Object.assign(document.createElement(tag), rest);
  if (label) element.setAttribute("aria-label", label);
  element.append(...children.filter(Boolean));
  return element;
}

/** Keeps one request in flight. What happens meanwhile is summed into the next one, so that no
 * frame is drawn for a state that the user has already left. */
class Link {
  constructor(model) {
    this.model = model;
    this.onask = null;
    this.prefix = Math.random().toString(36).slice(2);
    this.count = 0;
    this.pending = this.awaited = this.timer = null;
    this.held = false; // while a drag or an animation goes on
  }

  get idle() {
    return !this.pending && !this.awaited && !this.timer;
  }

  ask(change = {}, moving = false) {
    const { turn, pan, zoom, options, parts, ...latest } = change;
    const pending = (this.pending ??= {});
    Object.assign(pending, latest, { moving });
    for (const [name, step] of Object.entries({ turn, pan })) {
      if (step) pending[name] = step.map((part, i) => part + (pending[name]?.[i] ?? 0));
    }
    if (zoom) pending.zoom = zoom + (pending.zoom ?? 0);
    if (options) pending.options = { ...pending.options, ...options };
    for (const [selector, own] of Object.entries(parts ?? {})) {
      (pending.parts ??= {})[selector] = { ...pending.parts[selector], ...own };
    }
    clearTimeout(this.timer);
    this.timer = moving ? setTimeout(() => this.ask(), REST_MS) : null;
    this.onask?.();
    this.flush();
  }

  /** Sends what is waiting, or else uses the pause to fetch a thumbnail. */
  flush() {
    if (this.awaited) return;
    const drawn = this.model.get("_thumbnails");
    const missing = this.model.get("_layout").styles.find(([name]) => !(name in drawn));
    const spare = missing && this.idle && !this.held ? { thumbnail: missing[0] } : null;
    const request = this.pending ?? spare;
    if (!request) return;
    this.pending = null;
    this.awaited = `${this.prefix}-${this.count++}`;
    this.model.send({ ...request, id: this.awaited });
  }

  /** Asks whether a shader's file has been saved. A busy kernel is not asked twice. */
  poll() {
    if (!this.idle || this.held || document.hidden) return;
    this.pending = { poll: true };
    this.flush();
  }

  answered() {
    if (this.model.get("_answered") === this.awaited) this.awaited = null;
  }

  release() {
    this.held = false;
    if (this.timer) this.ask();
    else this.flush();
  }
}

/** Calls `moved` with each event of a drag and the step since the last, in CSS pixels. If there is
 * a `clicked`, a press that hardly moves goes to that instead. */
function onDrag(element, link, moved, clicked = null) {
  let [last, dragging] = [null, false];
  element.onpointerdown = (event) => {
    event.stopPropagation();
    event.preventDefault();
    element.setPointerCapture(event.pointerId);
    [last, dragging] = [event, !clicked];
    if (link) link.held = true;
    if (dragging) moved(event, [0, 0]);
  };
  element.onpointermove = (event) => {
    if (!last) return;
    const step = [event.clientX - last.clientX, event.clientY - last.clientY];
    dragging ||= Math.hypot(...step) > CLICK_PIXELS;
    if (!dragging) return;
    moved(event, step);
    last = event;
  };
  element.onpointerup = (event) => last && !dragging && event.button === 0 && clicked(event);
  element.onlostpointercapture = () => {
    last = null;
    link?.release();
  };
}

function showPng(image, bytes) {
  const old = image.src;
  image.src = URL.createObjectURL(new Blob([bytes], { type: "image/png" }));
  if (old) URL.revokeObjectURL(old);
}

/** Where an event is on an element, as shares of its sides. */
function placeOn(element, event) {
  const box = element.getBoundingClientRect();
  return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
}

function steer(stage, link, clicked) {
  stage.classList.add("npr-movable");
  const moved = (event, step) => {
    if (!step[0] && !step[1]) return;
    const gesture = event.shiftKey || event.buttons & 6 ? "pan" : "turn";
    link.ask({ [gesture]: step.map((part) => part / stage.clientHeight) }, true);
  };
  onDrag(stage, link, moved, clicked);
  stage.oncontextmenu = (event) => {
    event.preventDefault();
    event.stopPropagation();
  };
  const zoom = (event) => {
    event.preventDefault();
    link.ask({ zoom: (-event.deltaY * (event.deltaMode ? WHEEL_LINE : 1)) / WHEEL_PIXELS }, true);
  };
  stage.addEventListener("wheel", zoom, { passive: false });
}

function addWipe(stage, bytes, clicked) {
  const before = make("img", { className: "npr-before", alt: "The source", draggable: false });
  showPng(before, bytes);
  stage.append(before, make("div", { className: "npr-divider" }, make("span", {}, "↔")));
  const moved = (event) => {
    const share = Math.min(Math.max(placeOn(stage, event)[0], 0), 1);
    stage.style.setProperty("--wipe", `${100 * share}%`);
  };
  onDrag(stage, null, moved, clicked);
  stage.classList.add("npr-wiped");
}

/** The light is where its spot is on the ball. Past the rim, it goes round to the back. */
function lightBall(link) {
  const title = "Drag to move the light. Double-click to put it back.";
  const element = make("div", { className: "npr-light", title }, make("span"));
  const place = ([x, y, z]) => {
    element.style.setProperty("--x", `${50 + 50 * x}%`);
    element.style.setProperty("--y", `${50 - 50 * y}%`);
    element.classList.toggle("npr-behind", z < 0);
  };
  onDrag(element, link, (event) => {
    const box = element.getBoundingClientRect();
    const x = (2 * (event.clientX - box.left)) / box.width - 1;
    const y = 1 - (2 * (event.clientY - box.top)) / box.height;
    const reach = Math.max(Math.hypot(x, y), 1e-6);
    const angle = reach < 1 ? Math.asin(reach) : Math.min(Math.PI / 2 + (reach - 1) / 2, 2.8);
    const light = [(x / reach) * Math.sin(angle), (y / reach) * Math.sin(angle), Math.cos(angle)];
    place(light);
    link.ask({ light }, true);
  });
  element.ondblclick = () => link.ask({ light: null });
  const update = ({ light }) => {
    element.hidden = !light;
    if (light && link.idle) place(light);
  };
  return { element, update };
}

function menu(label, entries, picked) {
  const options = entries.map(([value, text]) => make("option", { value }, text));
  const select = make("select", { label }, ...options);
  select.onchange = () => picked(select.value);
  return select;
}

const numberOrNull = (text) => (text === "" ? null : Number(text));

function timeline(names, link) {
  let [duration, started] = [0, null];
  const entries = [["", "No animation"], ...names.map((name, i) => [i, name])];
  const clips = menu("Animation", entries, (value) => {
    stop();
    link.ask({ animation: numberOrNull(value), time: 0 });
  });
  const slider = make("input", { type: "range", max: 1, step: "any", value: 0, label: "Time" });
  const clock = make("output");
  const play = make("button", { label: "Play" }, "▶");
  const seek = (time) => {
    clips.value ||= "0";
    link.ask({ animation: Number(clips.value), time }, true);
  };
  const stop = () => {
    [started, play.textContent] = [null, "▶"];
    link.release();
  };
  slider.oninput = () => seek(slider.value * duration);
  play.onclick = () => {
    if (started !== null) return stop();
    [started, play.textContent] = [performance.now() - 1000 * slider.value * duration, "■"];
    link.held = true;
    seek(slider.value * duration);
  };
  const update = (state) => {
    const learnt = !duration && state.duration && started === null && slider.value > 0;
    duration = state.duration;
    if (learnt && !state.time) return seek(slider.value * duration);
    clock.textContent = `${state.time.toFixed(2)} s`;
    if (link.idle || started !== null) {
      [clips.value, slider.value] = [state.animation ?? "", duration && state.time / duration];
    }
    if (started === null) return;
    if (duration && !state.problem) seek(((performance.now() - started) / 1000) % duration);
    else if (!link.pending) stop();
  };
  return { element: make("div", { className: "npr-bar" }, play, clips, slider, clock), update };
}

/** Each makes the inputs of one kind of control. `set` takes the value as Python text. */
const INPUTS = {
  number({ name, value, low, high, step, automatic }, set) {
    const shown = value === null ? "" : Number(value.toPrecision(value < 100 ? 3 : 15));
    const range = { min: low, max: Math.max(high, value ?? 0), step, value: value ?? low };
    const slider = make("input", { type: "range", label: name, ...range });
    const box = make("input", { type: "number", step: "any", value: shown, placeholder: "auto" });
    box.setAttribute("aria-label", `${name} value`);
    slider.classList.toggle("npr-unset", value === null);
    box.classList.toggle("npr-automatic", automatic);
    slider.oninput = () => set((box.value = slider.value), true);
    slider.onchange = () => set(slider.value);
    box.onchange = () => set(box.value || null);
    return [slider, box];
  },
  flag({ name, value }, set) {
    const box = make("input", { type: "checkbox", checked: value, label: name });
    box.onchange = () => set(box.checked ? "True" : "False");
    return [box];
  },
  choice({ name, value, choices }, set) {
    return [Object.assign(menu(name, choices, set), { value })];
  },
  subset({ value, choices }, set) {
    const boxes = choices.map((choice) =>
      make("input", { type: "checkbox", checked: value.includes(choice), label: choice }),
    );
    const labels = boxes.map((box, i) => make("label", {}, box, choices[i]));
    const onchange = () => set(JSON.stringify(choices.filter((_, i) => boxes[i].checked)));
    return [make("div", { className: "npr-subset", onchange }, ...labels)];
  },
  color({ name, value, transparent }, set) {
    const picker = make("input", { type: "color", value: value ?? "#ffffff", label: name });
    picker.classList.toggle("npr-unset", value === null);
    picker.oninput = () => set(JSON.stringify(picker.value), true);
    if (transparent === undefined) return [picker];
    const clear = make("input", { type: "checkbox", checked: transparent, label: "transparent" });
    clear.onchange = () => set(clear.checked ? '"transparent"' : null);
    return [picker, make("label", {}, clear, "transparent")];
  },
  text({ name, value }, set) {
    const box = make("input", { type: "text", value, label: name, spellcheck: false });
    box.onchange = () => set(box.value.trim() || null);
    return [box];
  },
};

function controlRow(control, ask) {
  const { name, help, given, automatic } = control;
  const set = (text, moving = false) => ask({ [name]: text }, moving);
  const mark = given
    ? make("button", { title: "Back to the default", label: `Reset ${name}` }, "↺")
    : make("small", {}, automatic ? "auto" : "");
  if (given) mark.onclick = () => set(null);
  const inputs = make("div", { className: "npr-inputs" }, ...INPUTS[control.kind](control, set));
  const row = [make("code", {}, name), inputs, mark, make("p", {}, help)];
  return make("div", { className: "npr-control" }, ...row);
}

/** The picture's options, or those of the picked parts. */
function optionPanel(model, link) {
  const [main, more] = [make("div"), make("div", { className: "npr-more" })];
  const folded = make("details", {}, make("summary", {}, "More options"), more);
  const element = make("div", {}, main, folded);
  let [shown, pressed] = [null, false];
  // Rows are made anew, which would take a slider or a colour picker from under the pointer.
  const update = ({ style, refusal, picked }) => {
    const controls = model.get(picked ? "_part_controls" : "_controls");
    const ask = (options, moving) =>
      link.ask(picked ? { parts: { [picked.selector]: options } } : { options }, moving);
    const key = JSON.stringify([style, picked, controls, refusal]);
    const focused = element.contains(document.activeElement) ? document.activeElement : null;
    const picking = focused?.type === "color" && !document.hasFocus();
    if (key === shown || pressed || picking || (shown && (link.pending || link.timer))) return;
    shown = key;
    const scrolled = more.scrollTop;
    main.replaceChildren(...controls.filter((c) => c.main).map((c) => controlRow(c, ask)));
    more.replaceChildren(...controls.filter((c) => !c.main).map((c) => controlRow(c, ask)));
    more.scrollTop = scrolled;
    const label = CSS.escape(focused?.getAttribute("aria-label") ?? "");
    if (label) element.querySelector(`[aria-label="${label}"]`)?.focus({ preventScroll: true });
  };
  element.onpointerdown = (event) => (pressed = event.target.type === "range");
  element.onpointerup = element.onpointercancel = () => (pressed = false);
  element.onkeydown = (event) => event.stopPropagation(); // or the notebook takes it as a command
  return { element, update };
}

/** Says whose options are on show. Its values are selectors, as Python. */
function partPicker(model, link, highlight) {
  const select = menu("Part", [["", "The whole picture"]], (value) => pick(value || null));
  for (const [label, entries] of model.get("_layout").parts) {
    const options = entries.map(([value, text]) => make("option", { value }, text));
    select.append(Object.assign(make("optgroup", {}, ...options), { label }));
  }
  const placeholder = "or a pattern: *Hat";
  const pattern = make("input", { type: "text", label: "Pattern", placeholder, spellcheck: false });
  pattern.hidden = !model.get("_layout").movable;
  pattern.onchange = () => pattern.value.trim() && pick(JSON.stringify(pattern.value.trim()));
  pattern.onkeydown = (event) => event.stopPropagation();
  let awaited = false;
  function pick(what) {
    awaited = true;
    link.ask({ pick: what });
  }
  const update = ({ picked }) => {
    if (link.pending || link.awaited) return;
    const value = picked?.listed ?? "";
    if (![...select.options].some((option) => option.value === value)) {
      select.insertBefore(make("option", { value }, value), select.children[1]);
    }
    select.value = value;
    if (awaited && picked) {
      pattern.value = "";
      showPng(highlight, model.get("_highlight"));
      highlight.animate({ opacity: [1, 1, 0] }, HIGHLIGHT_MS);
    }
    awaited = false;
  };
  return { element: make("div", { className: "npr-parts" }, select, pattern), update, pick };
}

function stylePicker(model, link) {
  const buttons = model.get("_layout").styles.map(([name, summary, label]) => {
    const button = make("button", { title: summary, value: name }, make("div"), label);
    button.onclick = () => link.ask({ style: name });
    return button;
  });
  const update = ({ style }) => {
    for (const button of buttons) {
      const { image, problem } = model.get("_thumbnails")[button.value] ?? {};
      button.setAttribute("aria-pressed", button.value === style);
      if (image) button.firstChild.style.backgroundImage ||= `url(${image})`;
      if (problem) [button.disabled, button.title] = [true, problem];
    }
  };
  return { element: make("div", { className: "npr-styles" }, ...buttons), update };
}

function toolbar(model, link, picture, call) {
  const { movable, cameras } = model.get("_layout");
  const copy = make("button", {}, "Copy call");
  copy.onclick = async () => {
    try {
      await navigator.clipboard.writeText(call.textContent);
    } catch {
      // A page that is served without TLS has only the older way.
      getSelection().selectAllChildren(call);
      if (!document.execCommand("copy")) return;
    }
    copy.textContent = "Copied";
    setTimeout(() => (copy.textContent = "Copy call"), COPIED_MS);
  };
  const download = (href, suffix) =>
    make("a", { href, download: `${model.get("_state").style}.${suffix}` }).click();
  const save = make("button", { onclick: () => download(picture.src, "png") }, "Save picture");
  const look = make("button", {}, "Save look");
  look.onclick = () =>
    download(`data:application/toml,${encodeURIComponent(model.get("_state").look.text)}`, "toml");
  const own = Array.from({ length: cameras }, (_, i) => [i, `Camera ${i}`]);
  const picked = (value) => link.ask({ camera: numberOrNull(value) });
  const views = menu("Camera", [["", "First view"], ...own], picked);
  const reset = make("button", { onclick: () => picked(views.value) }, "Reset view");
  const hint = movable ? "Drag to turn, shift-drag to pan, scroll to zoom." : "Drag to compare.";
  const more = model.get("_layout").parts.length ? " Click a part to direct it." : "";
  const parts = [copy, save, look, movable && reset, cameras > 0 && views];
  parts.push(make("small", {}, hint + more));
  const update = ({ draft, look: { problem } }) => {
    [save.disabled, look.disabled] = [draft, draft || Boolean(problem)];
    look.title = problem ?? "The style, its options and its parts, as a file for --style";
  };
  return { element: make("div", { className: "npr-bar" }, ...parts), update };
}

function render({ model, el }) {
  const { size, movable, animations, parts } = model.get("_layout");
  const link = new Link(model);
  const picture = make("img", { className: "npr-picture", alt: "The picture", draggable: false });
  const stage = make("div", { className: "npr-stage" }, picture);
  stage.style.aspectRatio = size.join(" / ");
  const highlight = make("img", { className: "npr-highlight", alt: "", draggable: false });
  const picker = partPicker(model, link, highlight);
  picker.element.hidden = !parts.length;
  const clicked = parts.length ? (event) => picker.pick(placeOn(stage, event)) : null;
  if (movable) steer(stage, link, clicked);
  else if (model.get("_before")?.byteLength) addWipe(stage, model.get("_before"), clicked);

  const call = make("pre", { className: "npr-call" });
  const problem = make("p", { className: "npr-problem", role: "alert" });
  const [light, styles] = [lightBall(link), stylePicker(model, link)];
  const [options, tools] = [optionPanel(model, link), toolbar(model, link, picture, call)];
  const time = animations.length > 0 && timeline(animations, link);
  stage.append(highlight, light.element);
  const left = make("div", { className: "npr-view" }, stage, time.element, tools.element);
  left.append(problem, call);
  left.style.maxWidth = `${Math.max(size[0], LEAST_WIDTH)}px`;
  const right = make("div", { className: "npr-panel" }, styles.element, picker.element);
  right.append(options.element);
  const root = make("div", { className: "npr-viewer" }, left, right);
  el.append(root);
  link.onask = () => (root.dataset.idle = false);

  let [bytes, state] = [null, null];
  const refresh = () => {
    link.answered();
    if (bytes !== model.get("_picture")) showPng(picture, (bytes = model.get("_picture")));
    const isNew = state !== model.get("_state");
    state = model.get("_state");
    if (call.textContent !== state.call) call.textContent = state.call;
    problem.textContent = state.problem;
    root.dataset.draft = state.draft;
    for (const part of [light, styles, picker, options, tools]) part.update(state);
    if (time && (isNew || link.held)) time.update(state);
    link.flush();
    root.dataset.idle = link.idle;
  };
  model.on("change:_answered", refresh);
  refresh();
  const watch = setInterval(() => state.watching && link.poll(), POLL_MS);
  return () => {
    clearInterval(watch);
    model.off("change:_answered", refresh);
    clearTimeout(link.timer);
    for (const image of stage.querySelectorAll("img")) URL.revokeObjectURL(image.src);
  };
}

export default { render };
