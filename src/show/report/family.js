// Shows the steps of a family's run, which the program has computed. Names are only ever set as text.

const { document } = globalThis;
const byId = (id) => document.getElementById(id);
const { roles, steps } = JSON.parse(byId("data").textContent);
const slider = byId("slider");

/** @param {number} number The step, from 1. */
function show(number) {
  slider.value = number;
  const step = steps[slider.value - 1];
  document.querySelectorAll(".picture .edge").forEach((edge, index) => {
    edge.setAttribute("class", `edge ${roles[step.roles[index]]}`);
  });
  const choice = `Improving: ${step.improving.join(", ")}. The rule takes ${step.switch}.`;
  const text = step.switch ? choice : "No edge improves, so the run ends.";
  byId("state").textContent = `Step ${slider.value}. ${text}`;
}

slider.max = steps.length;
slider.addEventListener("input", () => show(Number(slider.value)));
byId("back").addEventListener("click", () => show(Number(slider.value) - 1));
byId("forward").addEventListener("click", () => show(Number(slider.value) + 1));
show(1);
