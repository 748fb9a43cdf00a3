// Shows the steps that the program has computed. Nothing here compares two values.

const { document, history, location } = globalThis;
const byId = (id) => document.getElementById(id);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const { roles, names, runs, shared } = JSON.parse(byId("data").textContent);

const MILLISECONDS_A_STEP = 450;
const IN_USE = ["chosen", "response", "forced", "chance"];

/** @typedef {{n: number, step: number, model: string, edge: ?number}} View */
/** @typedef {{from: string, to: string, name: ?string}} Edge */

/** @type {View} `edge` is an index into the graph's edges, or null for the switch. */
const view = { n: 3, step: 1, model: "game", edge: null };
const currentState = () => runs[view.n][view.model][view.step - 1];
const roleOf = (state, index) => roles[state.roles[index]];

/** MathML for a node or an edge, such as `F2` or `e2^1`. @param {string} name @returns {string} */
const math = (name) => names[name];

/** Gives each edge of a picture its role, and each layer its bit. @param {Element} picture @param {object} state */
function paint(picture, state) {
  all(".edge", picture).forEach((edge, index) => edge.setAttribute("class", `edge ${roleOf(state, index)}`));
  all(".bit", picture).forEach((bit, index) => (bit.textContent = state.counter?.at(-1 - index) ?? ""));
}

/** @param {object} state @returns {string} */
function describe(state) {
  const phase = state.phase ? `phase ${state.phase}` : "outside the paper's phases";
  return state.switch ? `${phase}, switch ${math(state.switch)}` : "no switch improves";
}

/**
 * Makes `button` play and pause. `advance` returns whether there is a further step.
 * @param {HTMLElement} button @param {() => boolean} advance
 */
function player(button, advance) {
  let timer = null;
  const stop = () => {
    globalThis.clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  };
  button.addEventListener("click", () => {
    if (timer !== null) return stop();
    button.textContent = "Pause";
    timer = globalThis.setInterval(() => advance() || stop(), MILLISECONDS_A_STEP);
  });
}

function startHero() {
  const steps = runs[3].game;
  let index = -1;
  const advance = () => {
    index = (index + 1) % steps.length;
    paint(byId("hero"), steps[index]);
    byId("hero-counter").textContent = steps[index].counter;
    byId("hero-state").textContent = `${index} of ${steps.length - 1} switches made`;
    return index + 1 < steps.length;
  };
  advance();
  player(byId("hero-play"), advance);
}

function startTour() {
  const buttons = all("#tour-text button");
  const select = (button) => {
    const { step } = button.dataset;
    const state = runs[3].game[step - 1];
    buttons.forEach((other) => other.setAttribute("aria-pressed", other === button));
    paint(byId("tour-picture"), state);
    byId("tour-state").innerHTML = `Step ${step}: ${describe(state)}.`;
    byId("tour-link").href = `#n=3&step=${step}`;
  };
  buttons.forEach((button) => button.addEventListener("click", () => select(button)));
  select(buttons[0]);
}

/** The edges in use that a play from `node` can take, in order. @param {string} node @returns {number[]} */
function playFrom(node) {
  const { edges } = runs[view.n];
  const [seen, taken] = [new Set([node]), []];
  for (const at of seen) {
    edges.forEach((edge, index) => {
      if (edge.from === at && edge.to !== at && IN_USE.includes(roleOf(currentState(), index))) {
        seen.add(edge.to);
        taken.push(index);
      }
    });
  }
  return taken;
}

/** Lights up plays, each beginning with an edge, and rings some nodes. @param {Element} picture */
function light(picture, plays, nodes) {
  const paths = all(".edge", picture);
  all(".glow", picture).forEach((glow) => glow.remove());
  for (const [kind, first] of Object.entries(plays)) {
    for (const index of [first, ...playFrom(runs[view.n].edges[first].to)]) {
      const glow = paths[index].cloneNode();
      glow.setAttribute("class", `glow ${kind}`);
      paths[0].before(glow);
    }
  }
  all(".node", picture).forEach((node) => node.classList.toggle("decides", nodes.includes(node.dataset.name)));
}

/** @param {Edge} edge @returns {string} */
function edgeName(edge) {
  return edge.name ? math(edge.name) : `${math(edge.from)} → ${math(edge.to)}`;
}

/** Why an edge of the game is better or worse than its rival. @param {number} index */
function compareInGame(index) {
  const [{ edges }, state] = [runs[view.n], currentState()];
  const { rival, order, reason, nodes } = shared[state.comparisons[index]];
  const line = (kind, first) => {
    const play = [first, ...playFrom(edges[first].to)].map((it) => edges[it].to);
    const steps = play.map((node) => (nodes.includes(node) ? `<mark>${math(node)}</mark>` : math(node)));
    return `<p class="play ${kind}">By ${edgeName(edges[first])}: ${steps.join(" ")}</p>`;
  };
  const worth = ["worse", "no better", "better"][order + 1];
  const text = `<p>The first play is ${worth} for player 0, as ${shared[reason]}.</p>`;
  return { plays: { old: rival, new: index }, nodes, html: line("new", index) + line("old", rival) + text };
}

/** The same for player 0's edges in the MDP or the LP. They come first, two to a node. @param {number} index */
function compareValues(index) {
  const [{ edges }, state, node] = [runs[view.n], currentState(), index >> 1];
  const [chosen, other] = roleOf(state, index) === "chosen" ? [index, index ^ 1] : [index ^ 1, index];
  const [value, gain] = [shared[state.values[node]], shared[state.gains[node]]];
  const [kept, offered] = [edges[chosen], edges[other]];
  const lines = {
    mdp: [
      `By ${edgeName(kept)}, the expected total reward is ${value}.`,
      `Taking ${edgeName(offered)} once would change it by ${gain}.`,
    ],
    lp: [
      `The variable ${edgeName(kept)} is basic, with the value ${value}.`,
      `The reduced cost of ${edgeName(offered)} is ${gain}.`,
    ],
  }[view.model === "lp" ? "lp" : "mdp"];
  const html = `<p class="play old">${lines[0]}</p><p class="play new">${lines[1]}</p>`;
  return { plays: { old: chosen, new: other }, nodes: [], html };
}

/** @param {Element} picture @param {number} index */
function showComparison(picture, index) {
  const [edge, state] = [runs[view.n].edges[index], currentState()];
  const verdict = {
    switch: "improves, and is the switch",
    improving: "improves, but it is not its turn",
    chosen: "is chosen",
    response: "is player 1's best response",
    unused: edge.name ? "does not improve" : "is not player 1's response",
    forced: "is the only edge of its node",
    chance: "is taken by chance",
  }[roleOf(state, index)];
  let found = { plays: { new: index }, nodes: [], html: "" };
  if (view.model === "game" && state.comparisons[index] !== null) found = compareInGame(index);
  else if (edge.name) found = compareValues(index);
  light(picture, found.plays, found.nodes);
  byId("why").innerHTML = `<p><b>${edgeName(edge)} ${verdict}.</b></p>${found.html}`;
}

/** Marks the ring, and says what the rule passes over. @param {?string} selected */
function showTurn(selected) {
  const [{ edges }, state] = [runs[view.n], currentState()];
  all(".ring").forEach((ring) => ring.toggleAttribute("hidden", Number(ring.dataset.n) !== view.n));
  const ring = document.querySelector(".ring:not([hidden])");
  const slots = all(".slot", ring);
  const order = slots.map((slot) => slot.dataset.edge);
  const from = order.indexOf(state.place);
  const length = state.switch ? (order.indexOf(state.switch) - from + order.length) % order.length : order.length;
  const passed = [...order, ...order].slice(from, from + length);
  for (const slot of slots) {
    slot.dataset.role = roleOf(state, edges.findIndex((edge) => edge.name === slot.dataset.edge));
    slot.classList.toggle("passed", passed.includes(slot.dataset.edge));
    slot.classList.toggle("selected", slot.dataset.edge === selected);
  }
  const point = (place) => [Math.sin, (it) => -Math.cos(it)].map((f) => 106 * f((2 * Math.PI * place) / order.length));
  const arcs = [0.5, 0.99].map((part) => `A106 106 0 0 1 ${point(from + part * length)}`);
  ring.querySelector(".sweep").setAttribute("d", length ? `M${point(from)}${arcs.join("")}` : "M0 0");
  ring.querySelector(".sweep").toggleAttribute("hidden", !length);
  ring.querySelector(".place").setAttribute("transform", `translate(${point(from)})`);
  const list = passed.length > 8 ? `${passed.length} edges` : passed.map(math).join(" ");
  const reason = length === 1 ? "which does not improve" : "none of which improves";
  const search = length ? `passes over ${list}, ${reason}, and` : "at once";
  const end = state.switch ? `takes ${math(state.switch)}` : "stops";
  byId("turn").innerHTML = `From its place at ${math(state.place)}, the rule ${search} ${end}.`;
}

function showTables() {
  const [{ edges }, state] = [runs[view.n], currentState()];
  const row = (cells) => `<tr>${cells.map((cell) => `<td>${cell}`).join("")}`;
  const tables = shared[state.tables];
  byId("cells-part").hidden = !tables;
  byId("letters").innerHTML = shared[tables?.letters] ?? "";
  tables?.figures.forEach((rows, index) => {
    byId(`figure-${5 + index}`).innerHTML = rows.map((it) => row(shared[it].map((cell) => shared[cell]))).join("");
  });
  byId("basis-part").hidden = view.model !== "lp";
  const pair = (value, node) => {
    const basic = 2 * node + Number(roleOf(state, 2 * node) !== "chosen");
    return row([math(edges[basic].name), shared[value], math(edges[basic ^ 1].name), shared[state.gains[node]]]);
  };
  byId("basis").innerHTML = view.model === "lp" ? state.values.map(pair).join("") : "";
}

/** @returns {string} */
function address() {
  const edge = runs[view.n].edges[view.edge];
  const model = view.model === "game" ? "" : `&model=${view.model}`;
  return `#n=${view.n}&step=${view.step}${model}${edge ? `&edge=${edge.name ?? `${edge.from}-${edge.to}`}` : ""}`;
}

/** @param {Partial<View>} change */
function show(change) {
  Object.assign(view, change);
  const { edges, [view.model]: steps } = runs[view.n];
  view.step = Math.min(Math.max(view.step, 1), steps.length);
  const state = currentState();
  const selected = view.edge ?? edges.findIndex((edge) => edge.name === (state.switch ?? state.place));
  if (byId("edge").length !== edges.length) {
    const option = (edge) => `<option>${edge.name ? `${edge.name}: ` : ""}${edge.from} → ${edge.to}`;
    byId("edge").innerHTML = edges.map(option).join("");
  }
  byId("edge").selectedIndex = selected;
  byId("n").value = view.n;
  all("#models button").forEach((it) => it.setAttribute("aria-pressed", it.dataset.model === view.model));
  Object.assign(byId("slider"), { max: steps.length, value: view.step });
  Object.assign(byId("link"), { href: address(), textContent: `Step ${view.step}` });
  byId("counter").textContent = state.counter;
  const objective = state.objective === null ? "" : ` The objective is ${shared[state.objective]}.`;
  const end = state.counter ? ": the terminal strategy" : ": no switch improves";
  const summary = state.switch ? ` of ${steps.length - 1}: ${describe(state)}` : end;
  byId("switch").innerHTML = `${summary}.${objective}`;
  const shown = `${view.model === "game" ? "game" : "mdp"}${view.n}`;
  all("[data-shows]").forEach((it) => (it.hidden = it.dataset.shows !== shown));
  byId("legend").classList.toggle("for-game", view.model === "game");
  const picture = document.querySelector(`[data-shows="${shown}"]`);
  paint(picture, state);
  showComparison(picture, selected);
  showTurn(edges[selected].name);
  showTables();
}

/** @param {Partial<View>} change */
function go(change) {
  show(change);
  history.replaceState(null, "", address());
}

/** The first step of the next counter value, or of this or the previous one. @param {number} direction */
function roundStart(direction) {
  const steps = runs[view.n][view.model];
  const starts = steps.flatMap((state, index) => (state.counter === steps[index - 1]?.counter ? [] : [index + 1]));
  return (direction > 0 ? starts.find((it) => it > view.step) : starts.findLast((it) => it < view.step)) ?? view.step;
}

/** Shows the step that the address names, or unfolds the part of the page that it names. */
function followAddress() {
  const asked = new globalThis.URLSearchParams(location.hash.slice(1));
  const n = Number(asked.get("n"));
  if (n in runs) {
    const keys = runs[n].edges.map((it) => it.name ?? `${it.from}-${it.to}`);
    const edge = keys.indexOf(asked.get("edge"));
    const model = ["mdp", "lp", "printed"].find((it) => it === asked.get("model")) ?? "game";
    show({ n, model, step: Math.trunc(asked.get("step")) || 1, edge: edge < 0 ? null : edge });
    byId("slider").focus({ preventScroll: true });
    byId("stepper").scrollIntoView();
    return;
  }
  const target = byId(location.hash.slice(1));
  if (target?.closest("#ledger")) filterLedger("", "");
  for (let part = target?.closest("details"); part; part = part.parentElement.closest("details")) part.open = true;
  target?.scrollIntoView();
}

/** @param {string} words @param {string} verdict */
function filterLedger(words, verdict) {
  [byId("find").value, byId("verdict").value] = [words, verdict];
  const plain = (text) => text.toLowerCase().replaceAll("-", " ");
  const items = all("#ledger li");
  for (const item of items) {
    item.hidden = !plain(item.textContent).includes(plain(words)) || !["", item.dataset.verdict].includes(verdict);
  }
  all("#ledger .part").forEach((part) => (part.hidden = !part.querySelector("li:not([hidden])")));
  byId("found").value = `${items.filter((item) => !item.hidden).length} of ${items.length}`;
}

function startStepper() {
  const toStep = (step) => go({ step, edge: null });
  byId("n").addEventListener("change", (event) => go({ n: Number(event.target.value), step: 1, edge: null }));
  byId("edge").addEventListener("change", (event) => go({ edge: event.target.selectedIndex }));
  byId("slider").addEventListener("input", (event) => toStep(Number(event.target.value)));
  byId("back").addEventListener("click", () => toStep(view.step - 1));
  byId("forward").addEventListener("click", () => toStep(view.step + 1));
  all("#models button").forEach((it) => it.addEventListener("click", () => go({ model: it.dataset.model })));
  for (const slot of all(".slot")) {
    const isMeant = (edge) => edge.name === slot.dataset.edge;
    slot.addEventListener("click", () => go({ edge: runs[view.n].edges.findIndex(isMeant) }));
  }
  // An edge is too thin to hit, so each gets a wide twin that cannot be seen.
  for (const picture of all("[data-shows] svg")) {
    all(".edge", picture).forEach((edge, index) => {
      const grip = edge.cloneNode(true);
      grip.setAttribute("class", "grip");
      grip.addEventListener("click", () => go({ edge: index }));
      picture.append(grip);
    });
  }
  player(byId("play"), () => {
    show({ step: currentState().switch ? view.step + 1 : 1, edge: null });
    return currentState().switch !== null;
  });
  byId("stepper").tabIndex = -1;
  byId("stepper").addEventListener("keydown", (event) => {
    const moves = { ArrowLeft: view.step - 1, ArrowRight: view.step + 1, "[": roundStart(-1), "]": roundStart(1) };
    // An arrow also moves within a list, and with Alt or Meta through the browser's history.
    const isTaken = event.key.startsWith("Arrow") && (event.altKey || event.metaKey || event.target.matches("select"));
    if (event.key in moves && !isTaken) {
      event.preventDefault();
      toStep(moves[event.key]);
    }
  });
  show({});
}

startHero();
startTour();
startStepper();
byId("ledger").addEventListener("input", () => filterLedger(byId("find").value, byId("verdict").value));
filterLedger("", "");
globalThis.addEventListener("hashchange", followAddress);
// A link to the address that the page already has fires no event of its own.
document.addEventListener("click", (event) => event.target.closest("a")?.hash === location.hash && followAddress());
followAddress();
