// Shows the steps that the program has computed. Nothing here compares two values.

/* global all, byId, document, followAddresses, location, setAddress */

const { roles, names, runs, shared } = JSON.parse(byId("data").textContent);

const MILLISECONDS_A_STEP = 450;
/** A longer list of edges is only counted. */
const MOST_LISTED = 8;
const IN_USE = ["chosen", "response", "forced", "chance"];

// `stepper/mod.rs` makes a Run and an Edge, and `stepper/step.rs` a Step.
/** @typedef {{from: string, to: string, action: ?number, name: ?string}} Edge */
/** @typedef {{roles: string, switches: number[], place: ?number, counter: ?string}} Step */
/** @typedef {{n: number, key: string, model: string, edges: number, order: ?number[], steps: Step[]}} Run */
/** @typedef {{run: Run, step: number, edge: ?number}} View */
/** @typedef {{plays: {kind: string, first: number}[], nodes: string[], html: string}} Reason */

/** @type {View} `step` counts from 1. `edge` is an index into the run's edges, or null for the switch. */
export const view = { run: runs[0], step: 1, edge: null };
/** What the page adds to each step. @type {(selected: Edge) => void} */
let showAdditions;
/** @type {() => void} */
let stopPlaying;

export const currentStep = () => view.run.steps[view.step - 1];
/** @param {Run} run @returns {Edge[]} */
export const edgesOf = (run = view.run) => shared[run.edges];
/** @param {number} index @param {Step} step @returns {string} */
export const roleOf = (index, step = currentStep()) => roles[step.roles[index]];
/** @param {number} n @param {?string} key @returns {Run | undefined} */
export const findRun = (n, key) => runs.find((run) => run.n === n && run.key === key);
/** The number that goes with an edge of player 0 in an MDP or LP. @param {Edge} edge @returns {string} */
export const numberOf = (edge) => shared[currentStep().values[edge.action]];

/** An edge as MathML. @param {Edge} edge @returns {string} */
export function edgeName(edge) {
  return edge.name ? names[edge.name] : `${names[edge.from]} → ${names[edge.to]}`;
}

/** @param {number[]} indices @param {Run} run @returns {string} */
function listOf(indices, run = view.run) {
  if (indices.length > MOST_LISTED) return `${indices.length} edges`;
  return indices.map((index) => edgeName(edgesOf(run)[index])).join(", ");
}

/** The indices of the edges that pass a test. @param {(edge: Edge, index: number) => boolean} test */
export function edgesWhere(test) {
  return edgesOf().flatMap((edge, index) => (test(edge, index) ? [index] : []));
}

/** The edge that player 0 has chosen at a node. @param {string} node @returns {number} */
export function chosenAt(node) {
  return edgesWhere((edge, index) => edge.from === node && IN_USE.includes(roleOf(index)))[0];
}

/** Gives each edge of a picture its role, and each layer its bit. @param {Element} picture @param {Step} step */
export function paint(picture, step) {
  all(".edge", picture).forEach((edge, index) => edge.setAttribute("class", `edge ${roleOf(index, step)}`));
  all(".bit", picture).forEach((bit, index) => (bit.textContent = step.counter?.at(-1 - index) ?? ""));
}

/** @param {Run} run @param {Step} step @returns {string} */
export function describe(run, step) {
  if (!step.switches.length) return step.counter ? "the terminal strategy" : "no switch improves";
  const hasPhases = run.steps[0].phase !== null;
  const phase = step.phase ? `phase ${step.phase}, ` : "outside the paper's phases, ";
  return `${hasPhases ? phase : ""}switch ${listOf(step.switches, run)}`;
}

/**
 * Makes `button` play and pause, and returns what stops it.
 * @param {HTMLElement} button @param {() => boolean} advance Returns whether there is a further step.
 * @returns {() => void}
 */
export function player(button, advance) {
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
  return stop;
}

/** An edge, and the edges in use that a play can take after it, in order. @param {number} first */
function playBy(first) {
  const edges = edgesOf();
  const [seen, taken] = [new Set([edges[first].to]), [first]];
  for (const at of seen) {
    for (const index of edgesWhere((edge, it) => edge.from === at && edge.to !== at && IN_USE.includes(roleOf(it)))) {
      seen.add(edges[index].to);
      taken.push(index);
    }
  }
  return taken;
}

/** Lights up the plays of a reason, and rings its nodes. @param {Element} picture @param {Reason} reason */
function light(picture, { plays, nodes }) {
  const paths = all(".edge", picture);
  all(".glow", picture).forEach((glow) => glow.remove());
  for (const { kind, first } of plays) {
    for (const index of playBy(first)) {
      const glow = paths[index].cloneNode();
      glow.setAttribute("class", `glow ${kind}`);
      paths[0].before(glow);
    }
  }
  all(".node", picture).forEach((node) => node.classList.toggle("decides", nodes.includes(node.dataset.name)));
}

/** Why an edge of a game is better or worse than its rival. @param {number} index @returns {Reason} */
function compareInGame(index) {
  const edges = edgesOf();
  const { rival, order, reason, nodes } = shared[currentStep().comparisons[index]];
  const line = (kind, first) => {
    const play = playBy(first).map((it) => edges[it].to);
    const steps = play.map((node) => (nodes.includes(node) ? `<mark>${names[node]}</mark>` : names[node]));
    return `<p class="play ${kind}">By ${edgeName(edges[first])}: ${steps.join(" ")}</p>`;
  };
  const worth = ["worse", "no better", "better"][order + 1];
  const text = `<p>The first play is ${worth} for player 0, as ${shared[reason]}.</p>`;
  const plays = [{ kind: "old", first: rival }, { kind: "new", first: index }];
  return { plays, nodes, html: line("new", index) + line("old", rival) + text };
}

/**
 * The same for an edge of player 0 in an MDP or LP. The chosen one is set against all others of its node.
 * @param {number} index @returns {Reason}
 */
function compareValues(index) {
  const edges = edgesOf();
  const node = edges[index].from;
  const chosen = chosenAt(node);
  const others = index === chosen ? edgesWhere((edge, it) => edge.from === node && it !== chosen) : [index];
  const plays = [{ kind: "old", first: chosen }, ...others.map((first) => ({ kind: "new", first }))];
  const line = ({ kind, first }) => {
    const [name, value] = [edgeName(edges[first]), numberOf(edges[first])];
    const inMdp = {
      old: `By ${name}, the expected total reward is ${value}.`,
      new: `Taking ${name} once would change it by ${value}.`,
    };
    const inLp = {
      old: `The variable ${name} is basic, with the value ${value}.`,
      new: `The reduced cost of ${name} is ${value}.`,
    };
    return `<p class="play ${kind}">${(view.run.model === "lp" ? inLp : inMdp)[kind]}</p>`;
  };
  return { plays, nodes: [], html: plays.map(line).join("") };
}

/** @param {Element} picture @param {number} index */
function showReason(picture, index) {
  const [edge, step] = [edgesOf()[index], currentStep()];
  const verdict = {
    switch: `improves, and is ${step.switches.length > 1 ? "one of the switches" : "the switch"}`,
    improving: `improves, but ${view.run.order ? "it is not its turn" : "the rule does not take it"}`,
    chosen: "is chosen",
    response: "is player 1's best response",
    unused: edge.name ? "does not improve" : "is not player 1's response",
    forced: "is the only edge of its node",
    chance: "is taken by chance",
  }[roleOf(index)];
  let reason = { plays: [{ kind: "new", first: index }], nodes: [], html: "" };
  if (step.comparisons && step.comparisons[index] !== null) reason = compareInGame(index);
  else if (step.values && edge.name) reason = compareValues(index);
  light(picture, reason);
  byId("why").innerHTML = `<p><b>${edgeName(edge)} ${verdict}.</b></p>${reason.html}`;
}

/**
 * The search of Cunningham's rule: the place in the ordering at which it begins, and the edges that it passes over.
 * @returns {{from: number, start: number, passed: number[]}} `start` is the edge at that place.
 */
export function search() {
  const { place, switches } = currentStep();
  const indexOfAction = new Map(edgesOf().map((edge, index) => [edge.action, index]));
  const from = view.run.order.indexOf(place);
  const ahead = [...view.run.order.slice(from), ...view.run.order.slice(0, from)].map((it) => indexOfAction.get(it));
  return { from, start: ahead[0], passed: switches.length ? ahead.slice(0, ahead.indexOf(switches[0])) : ahead };
}

/** How the rule comes to its choice. @returns {string} */
function turn() {
  const { switches } = currentStep();
  const end = switches.length ? `takes ${listOf(switches)}` : "stops";
  if (view.run.order?.length) {
    const { start, passed } = search();
    const reason = passed.length === 1 ? "which does not improve" : "none of which improves";
    const way = passed.length ? `passes over ${listOf(passed)}, ${reason}, and` : "at once";
    return `From its place at ${listOf([start])}, the rule ${way} ${end}.`;
  }
  const improving = edgesWhere((_, index) => ["switch", "improving"].includes(roleOf(index)));
  if (!improving.length) return "No edge improves, so the rule stops.";
  return `${listOf(improving)} ${improving.length === 1 ? "improves" : "improve"}, and the rule ${end}.`;
}

/** What an address calls an edge. @param {Edge} edge @returns {string} */
const edgeKey = (edge) => edge.name ?? `${edge.from}-${edge.to}`;

/** @returns {string} */
function address() {
  const { run, step, edge } = view;
  const model = run.key === runs[0].key ? "" : `&model=${run.key}`;
  return `#n=${run.n}&step=${step}${model}${edge === null ? "" : `&edge=${edgeKey(edgesOf()[edge])}`}`;
}

/** The controls, and the line that says where the run is. @param {number} selected */
function showState(selected) {
  const [{ run }, step] = [view, currentStep()];
  if (byId("edge").dataset.edges !== String(run.edges)) {
    const option = (edge) => new globalThis.Option(`${edge.name ? `${edge.name}: ` : ""}${edge.from} → ${edge.to}`);
    byId("edge").replaceChildren(...edgesOf().map(option));
    byId("edge").dataset.edges = run.edges;
  }
  byId("edge").selectedIndex = selected;
  Object.assign(byId("slider"), { max: run.steps.length, value: view.step });
  Object.assign(byId("link"), { href: address(), textContent: `Step ${view.step}` });
  byId("counter").textContent = step.counter;
  const isCut = run.steps.at(-1).switches.length > 0;
  const total = step.switches.length && !isCut ? ` of ${run.steps.length - 1}` : "";
  const parameters = run.parameters ? ` ${run.parameters}` : "";
  const objective = step.objective === null ? "" : ` The objective is ${shared[step.objective]}.`;
  byId("switch").innerHTML = `${total}: ${describe(run, step)}.${parameters}${objective}`;
}

/** @param {Partial<View>} change */
function show(change) {
  Object.assign(view, change);
  const { run } = view;
  view.step = Math.min(Math.max(view.step, 1), run.steps.length);
  const step = currentStep();
  const selected = view.edge ?? step.switches[0] ?? (run.order?.length ? search().start : 0);
  showState(selected);
  all("[data-shows]").forEach((it) => (it.hidden = it.dataset.shows !== run.picture));
  document.querySelector("#key .legend").classList.toggle("for-game", run.model === "game");
  const picture = document.querySelector("[data-shows]:not([hidden])");
  paint(picture, step);
  showReason(picture, selected);
  byId("turn").innerHTML = turn();
  showAdditions(edgesOf()[selected]);
}

/** Shows what the reader has chosen, which Play must not take away again. @param {Partial<View>} change */
export function go(change) {
  stopPlaying();
  show(change);
  setAddress(address());
}

/** One step of Play, which begins again after the last. @returns {boolean} Whether there is a further step. */
function playStep() {
  const last = view.run.steps.length;
  show({ step: view.step < last ? view.step + 1 : 1, edge: null });
  setAddress(address());
  return view.step < last;
}

/** The first step of the next counter value, or of this or the previous one. @param {number} direction */
function roundStart(direction) {
  const { steps } = view.run;
  const starts = steps.flatMap((step, index) => (step.counter === steps[index - 1]?.counter ? [] : [index + 1]));
  return (direction > 0 ? starts.find((it) => it > view.step) : starts.findLast((it) => it < view.step)) ?? view.step;
}

/** Shows the step that the address names. @returns {boolean} Whether it names one. */
function showStep() {
  const asked = new globalThis.URLSearchParams(location.hash.slice(1));
  if (!asked.has("n") && !asked.has("step")) return false;
  const n = Number(asked.get("n") ?? runs[0].n);
  const run = findRun(n, asked.get("model")) ?? findRun(n, runs[0].key);
  if (!run) return false;
  const edge = edgesOf(run).map(edgeKey).indexOf(asked.get("edge"));
  show({ run, step: Math.trunc(asked.get("step")) || 1, edge: edge < 0 ? null : edge });
  return true;
}

function goToStep() {
  byId("slider").focus({ preventScroll: true });
  byId("stepper").scrollIntoView();
  // On a narrow screen the reason is below the picture.
  byId("why").lastElementChild.scrollIntoView({ block: "nearest" });
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  // The keys are the stepper's if it has the focus, or if nothing has and it is on the screen.
  const { top, bottom } = byId("stepper").getBoundingClientRect();
  const isInView = event.target === document.body && top < globalThis.innerHeight && bottom > 0;
  if (!isInView && !byId("stepper").contains(event.target)) return;
  // An arrow also moves within a list, and with Alt or Meta through the browser's history.
  if (event.key.startsWith("Arrow") && (event.altKey || event.metaKey || event.target.matches("select"))) return;
  const moves = { ArrowLeft: view.step - 1, ArrowRight: view.step + 1 };
  if (view.run.steps[0].counter) Object.assign(moves, { "[": roundStart(-1), "]": roundStart(1) });
  if (event.key in moves) {
    event.preventDefault();
    go({ step: moves[event.key], edge: null });
  }
}

/** @param {(selected: Edge) => void} additions Shows the page's own parts of a step. */
export function startStepper(additions = () => {}) {
  showAdditions = additions;
  stopPlaying = player(byId("play"), playStep);
  const toStep = (step) => go({ step, edge: null });
  // Play would change the list while the reader looks through it.
  byId("edge").addEventListener("focus", stopPlaying);
  byId("edge").addEventListener("change", (event) => go({ edge: event.target.selectedIndex }));
  byId("slider").addEventListener("input", (event) => toStep(Number(event.target.value)));
  byId("back").addEventListener("click", () => toStep(view.step - 1));
  byId("forward").addEventListener("click", () => toStep(view.step + 1));
  document.addEventListener("keydown", pressKey);
  byId("round-keys").hidden = !runs[0].steps[0].counter;
  // An edge is too thin to hit, so each gets a wide twin that cannot be seen.
  for (const picture of all("[data-shows] svg")) {
    all(".edge", picture).forEach((edge, index) => {
      const grip = edge.cloneNode(true);
      grip.setAttribute("class", "grip");
      grip.addEventListener("click", () => go({ edge: index }));
      picture.append(grip);
    });
  }
  show({});
  followAddresses({ leave: stopPlaying, showStep, goToStep });
}
