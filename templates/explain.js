// Runs the original and the compiled task side by side. Names only ever go into textContent.
"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const holds = (state, facts) => facts.every(([variable, value]) => state[variable] === value);
const NO_ACTION = -1;

function derive(task, state) {
  state = state.map((value, variable) => (task.layers[variable] < 0 ? value : task.init[variable]));
  for (const layer of new Set(task.axioms.map(([, variable]) => task.layers[variable]))) {
    for (let changed = true; changed; ) {
      changed = false;
      for (const [condition, variable, value] of task.axioms) {
        if (task.layers[variable] === layer && state[variable] !== value && holds(state, condition)) {
          state[variable] = value;
          changed = true;
        }
      }
    }
  }
  return state;
}

// Every way to take the action from one of the states, as the operator's index and the next state.
function steps(task, states, wanted) {
  const found = [];
  task.operators.forEach(([action, pre, effects, conditional], index) => {
    for (const state of action === wanted ? states.filter((state) => holds(state, pre)) : []) {
      const after = [...state];
      for (const [variable, value] of effects) after[variable] = value;
      for (const [when, variable, value] of conditional) if (holds(state, when)) after[variable] = value;
      found.push([index, derive(task, after)]);
    }
  });
  return found;
}

// The states, and those that steps of bookkeeping lead to from them.
function closure(task, states) {
  const seen = new Map(states.map((state) => [state.join(), state]));
  for (const state of seen.values()) {
    for (const [, after] of steps(task, [state], NO_ACTION)) seen.set(after.join(), after);
  }
  return [...seen.values()];
}

const settled = (states) => states.filter((state) => data.busy.every((variable) => state[variable] === 0));
const stateKey = (point) => point.original[0].slice(0, data.ours).join();

function start() {
  const [original, compiled] = [data.original, data.compiled].map((task) => closure(task, [derive(task, task.init)]));
  return { original, compiled, cost: 0 };
}

function take(point, action) {
  const [[operator, after]] = steps(data.original, point.original, action);
  const copies = steps(data.compiled, point.compiled, action);
  const compiled = closure(data.compiled, copies.map(([, state]) => state));
  const copy = settled(compiled).length ? copies[0][0] : null;
  const cost = point.cost + data.original.operators[operator][4];
  return { action, copy, cost, original: closure(data.original, [after]), compiled };
}

let trail = [start()];
let script = [];

function describe(point) {
  const kind = point.copy == null ? "" : data.compiled.operators[point.copy][5];
  const looped = trail.slice(0, -1).some((earlier) => stateKey(earlier) === stateKey(point));
  const loop = looped ? " This step closes a loop." : "";
  const pruned = data.pruned && !looped ? " The path may not be covered: this obligation keeps only one cheapest way into each state." : "";
  if (point.copy === null) return ["bad", "Rejected: no copy of the action allows this step." + loop + pruned];
  if (kind.startsWith("red-")) return ["bad", "Rejected: the path is in the error layer." + loop];
  if (point.original.some((state) => holds(state, data.original.goal))) {
    const plan = `A plan of cost ${point.cost / data.scale}`;
    if (!point.compiled.some((state) => holds(state, data.compiled.goal))) {
      return ["bad", `${plan}, but forbidden: it cannot end here.${loop}`];
    }
    const over = data.escape !== null && point.cost >= data.escape;
    return over ? ["", `${plan}, which is over the bound.${loop}`] : ["good", `${plan}, and the compiled task allows it.${loop}`];
  }
  if (!kind) return ["", "At the start."];
  if (kind.endsWith("follow")) return ["", "Following: the path could still be forbidden." + loop];
  const counting = ["count", "counted", "spend", "unlimited"].includes(kind);
  const diverged = data.variables.some(([name]) => /^topq-(at|diverged|counting)/.test(name));
  return ["", (counting || !diverged ? "Counting the listed actions." : "Diverged from the listed plans.") + loop];
}

function element(tag, text, onclick) {
  return Object.assign(document.createElement(tag), { textContent: text, onclick });
}

function highlight(point, state) {
  const mark = (selector, test) => {
    for (const node of document.querySelectorAll(`${selector} .node`)) node.classList.toggle("here", test(node.dataset.key));
  };
  const keys = settled(point.compiled).map((each) => each.join());
  const paperNode = () => data.variables.filter(([name]) => name.startsWith("topq-state")).findIndex((variable) => state[data.variables.indexOf(variable)] === 2);
  const node = !state ? null : data.position.length ? state[data.position[0]] - 1 : paperNode();
  mark("#before", (key) => key === stateKey(point));
  mark("#after", (key) => keys.includes(key));
  mark("#monitor", (key) => key === String(node));
  mark("figure", (key) => Boolean(state) && state[key.split("=")[0]] === Number(key.split("=")[1]));
}

function show() {
  const point = trail.at(-1);
  const [mood, message] = describe(point);
  const state = settled(point.compiled).at(-1);
  const stuck = message.startsWith("Rejected");
  Object.assign(byId("status"), { className: mood, textContent: message });
  const kind = point.copy == null ? null : data.compiled.operators[point.copy][5];
  byId("reason").textContent = kind ? document.querySelector(`[data-reason="${kind}"]`).textContent : "";

  const applies = ([action, pre]) => action !== NO_ACTION && point.original.some((each) => holds(each, pre));
  const actions = stuck ? [] : [...new Set(data.original.operators.filter(applies).map(([action]) => action))];
  byId("choices").replaceChildren(...actions.map((action) => element("button", data.actions[action], () => go(action))));
  if (!actions.length) byId("choices").textContent = "None is possible here.";
  byId("trail").replaceChildren(
    ...trail.slice(1).map(({ action, copy }) => {
      const item = element("li", data.actions[action]);
      item.append(element("br"), element("small", copy === null ? "no copy" : data.names[copy]));
      return item;
    }),
  );
  const values = data.variables.map(([name, names], variable) => state && `${name} = ${names[state[variable]]}`);
  byId("values").replaceChildren(...(state ? values.slice(data.ours, data.ours + 24) : []).map((text) => element("li", text)));
  const onScript = trail.slice(1).every(({ action }, step) => action === script[step]);
  byId("next").disabled = stuck || !onScript || trail.length > script.length;
  byId("back").disabled = byId("restart").disabled = trail.length === 1;
  highlight(point, state);
}

function go(action) {
  trail.push(take(trail.at(-1), action));
  show();
}

function rewind(length) {
  trail = trail.slice(0, length);
  show();
}

function load(button) {
  script = button ? JSON.parse(button.dataset.plan).map((name) => data.actions.indexOf(name)) : [];
  rewind(1);
}

byId("next").onclick = () => go(script[trail.length - 1]);
byId("back").onclick = () => rewind(trail.length - 1);
byId("restart").onclick = () => rewind(1);
for (const button of document.querySelectorAll(".load")) button.onclick = () => load(button);
load(document.querySelector(".load"));
