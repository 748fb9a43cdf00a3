// The paper's page: its opening, its tour, and what it adds to the stepper.

/* global all, byId, document */
/* global chosenAt, currentStep, describe, edgeName, edgesOf, edgesWhere, findRun, go, paint, player */
/* global roleOf, search, shared, startStepper, numberOf, view */

/** The radius of the arrow on the ring. */
const SWEEP = 106;
const leastGame = findRun(3, "game");

function startHero() {
  const { steps } = leastGame;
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
    const number = button.dataset.step;
    const step = leastGame.steps[number - 1];
    buttons.forEach((other) => other.setAttribute("aria-pressed", other === button));
    paint(byId("tour-picture"), step);
    byId("tour-state").innerHTML = `Step ${number}: ${describe(leastGame, step)}.`;
    byId("tour-link").href = `#n=3&step=${number}`;
  };
  buttons.forEach((button) => button.addEventListener("click", () => select(button)));
  select(buttons[0]);
}

/** The index of the edge that a slot of the ring stands for. @param {Element} slot @returns {number} */
const edgeOfSlot = (slot) => edgesOf().findIndex((edge) => edge.name === slot.dataset.edge);

/** Marks the ring with the rule's search. @param {{name: ?string}} selected */
function showRing(selected) {
  all(".ring").forEach((ring) => ring.toggleAttribute("hidden", Number(ring.dataset.n) !== view.run.n));
  const ring = document.querySelector(".ring:not([hidden])");
  const slots = all(".slot", ring);
  const { from, passed } = search();
  for (const slot of slots) {
    const index = edgeOfSlot(slot);
    slot.dataset.role = roleOf(index);
    slot.classList.toggle("passed", passed.includes(index));
    slot.classList.toggle("selected", slot.dataset.edge === selected.name);
  }
  const point = (place) => {
    const angle = (2 * Math.PI * place) / slots.length;
    return [SWEEP * Math.sin(angle), -SWEEP * Math.cos(angle)];
  };
  // One arc cannot go all the way round, so there are two.
  const arcs = [0.5, 0.99].map((part) => `A${SWEEP} ${SWEEP} 0 0 1 ${point(from + part * passed.length)}`);
  ring.querySelector(".sweep").setAttribute("d", `M${point(from)}${arcs.join("")}`);
  ring.querySelector(".sweep").toggleAttribute("hidden", !passed.length);
  ring.querySelector(".place").setAttribute("transform", `translate(${point(from)})`);
}

/** @param {string[]} cells @returns {string} */
const tableRow = (cells) => `<tr>${cells.map((cell) => `<td>${cell}`).join("")}`;

function showFigures() {
  const tables = shared[currentStep().tables];
  byId("cells-part").hidden = !tables;
  byId("letters").innerHTML = shared[tables?.letters] ?? "";
  tables?.figures.forEach((rows, index) => {
    const cells = rows.map((row) => shared[row].map((cell) => shared[cell]));
    byId(`figure-${5 + index}`).innerHTML = cells.map(tableRow).join("");
  });
}

function showBasis() {
  const [edges, isLp] = [edgesOf(), view.run.model === "lp"];
  const row = (index) => {
    const pair = [edges[chosenAt(edges[index].from)], edges[index]];
    return tableRow(pair.flatMap((edge) => [edgeName(edge), numberOf(edge)]));
  };
  const notBasic = isLp ? edgesWhere((edge, index) => edge.name && roleOf(index) !== "chosen") : [];
  byId("basis-part").hidden = !isLp;
  byId("basis").innerHTML = notBasic.map(row).join("");
}

startHero();
startTour();
byId("n").addEventListener("change", (event) => {
  go({ run: findRun(Number(event.target.value), view.run.key), step: 1, edge: null });
});
for (const button of all("#models button")) {
  button.addEventListener("click", () => go({ run: findRun(view.run.n, button.dataset.model) }));
}
all(".slot").forEach((slot) => slot.addEventListener("click", () => go({ edge: edgeOfSlot(slot) })));
startStepper((selected) => {
  byId("n").value = view.run.n;
  all("#models button").forEach((it) => it.setAttribute("aria-pressed", it.dataset.model === view.run.key));
  showRing(selected);
  showFigures();
  showBasis();
});
