"use strict";
// Users' text only ever enters the page as text nodes.
const SIGNS = { matched: "►", current: "►", rewritten: "=", new: "+", different: "≠" };
const LINE = 18, MARGIN = 24, SMALLEST = 0.6, LARGEST = 1.4;
const byId = (id) => document.getElementById(id);
let run, position = 0, chosen = null, fullSize = false;

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children) element.append(child);
  return element;
}
const html = (tag, attributes, children = []) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes, children = []) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// A wide, shallow tree gets taller levels, or its edges would lie flat.
function spread({ parents, boxes }) {
  const depths = [];
  for (const parent of parents) depths.push(parent < 0 ? 0 : depths[parent] + 1);
  const most = (numbers) => numbers.reduce((a, b) => Math.max(a, b), 1);
  const spare = most(boxes.map(([x]) => x)) / 3 - most(boxes.map(([, y]) => y));
  const gap = Math.max(0, Math.min(50, spare / most(depths)));
  return boxes.map(([x, y, width, height], point) => [x, y + depths[point] * gap, width, height]);
}

function drawTree(step, dimension) {
  const [shape, labelling] = step.trees[dimension];
  const { parents, captions } = run.shapes[shape], boxes = spread(run.shapes[shape]);
  const marks = new Map(step.marks.filter((mark) => mark[0] === dimension).map((mark) => [mark[1], mark]));
  let edges = "", right = 0, bottom = 0;
  const points = boxes.map(([x, y, width, height], point) => {
    const middle = x + width / 2, [label, content] = run.labels[labelling][point];
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
    if (parents[point] >= 0) {
      const [left, top, across, down] = boxes[parents[point]];
      edges += `M${left + across / 2} ${top + down + 1}L${middle} ${y - 1}`;
    }
    const [, , name, role] = marks.get(point) ?? [];
    const group = svg("g", { class: `${role ?? ""} ${label === chosen?.label ? "chosen" : ""}`.trim() }, [
      svg("rect", { x: x - 4, y, width: width + 8, height, rx: 4 }),
      ...run.captions[captions[point]].map((text, line) =>
        svg("text", { x: middle, y: y + line * LINE + 14 }, [text])),
    ]);
    if (role) group.append(svg("text", { class: "name", x: middle, y: y - 4 }, [(SIGNS[role] ?? "") + name]));
    group.onclick = () => {
      chosen = { point, label, content };
      drawTrees();
    };
    return group;
  });
  const viewBox = `${-MARGIN} ${-MARGIN} ${right + 2 * MARGIN} ${bottom + 2 * MARGIN}`;
  const title = step.word !== null ? `Search for “${step.word}”` : `Dimension ${dimension + 1}`;
  return html("figure", { style: `flex-basis: ${right + 120}px` }, [
    html("figcaption", { class: "heading" }, step.word !== null || step.trees.length > 1 ? [title] : []),
    html("div", { class: "frame" }, [svg("svg", { viewBox }, [svg("path", { d: edges }), ...points])]),
  ]);
}

// A tree shrinks to fit for as long as it can be read; beyond that, it scrolls to what matters.
function fit(frame) {
  const drawing = frame.firstChild, { width, height } = drawing.viewBox.baseVal;
  const room = Math.min((frame.clientWidth - 2) / width, (frame.clientHeight - 2) / height);
  const scale = Math.min(LARGEST, Math.max(fullSize ? 1.1 : SMALLEST, room));
  filled(drawing, { width: width * scale, height: height * scale }, []);
  const focus = drawing.querySelector(".chosen") ?? drawing.querySelector(".name") ?? drawing.querySelector("g");
  if (!focus) return;
  const { x, y } = focus.getBBox();
  frame.scrollTo((x + MARGIN) * scale - frame.clientWidth / 2, (y + MARGIN) * scale - frame.clientHeight / 3);
}

function drawTrees() {
  const step = run.steps[position];
  byId("trees").replaceChildren(...step.trees.map((_, dimension) => drawTree(step, dimension)));
  const values = chosen && run.contents[chosen.content].map(([name, value]) => `${name} = ${value}`).join(" · ");
  byId("label").textContent = chosen ? `Point ${chosen.point + 1}, label ${chosen.label}: ${values || "empty"}` : "";
  document.querySelectorAll(".frame").forEach(fit);
}

function quote(step) {
  const [path, first, lines] = run.excerpts[step.excerpt] ?? ["", 0, []];
  const place = [step.grammar, path && `${path}, line ${first}`].filter(Boolean).join(" · ");
  byId("place").textContent = step.text === null ? place : "Written by this stage";
  byId("source").replaceChildren(step.text ?? "", ...lines.flatMap((line, index) => [
    html("span", { class: "line" }, [String(first + index)]),
    ...line.map(([text, role]) => html("span", { class: role }, [text])),
    "\n",
  ]));
}

function drawView([title, numbers]) {
  const lines = numbers.map((number) => {
    const [cells, target, wraps] = run.lines[number];
    const line = html("div", { class: `${wraps ? "prose" : ""} ${target === null ? "" : "link"}` },
      cells.map(([text, tone]) => html("span", { class: `tone-${tone}` }, [text])));
    if (target !== null) line.onclick = () => goTo(target);
    return line;
  });
  return html("section", {}, [html("p", { class: "heading" }, [title]), ...lines]);
}

function goTo(target) {
  const trace = byId("trace");
  trace.children[position].removeAttribute("aria-current");
  position = Math.max(0, Math.min(target, run.steps.length - 1));
  chosen = null;
  const step = run.steps[position], row = trace.children[position];
  row.setAttribute("aria-current", "step");
  trace.scrollTop = row.offsetTop - trace.clientHeight / 2;
  byId("says").textContent = step.says;
  byId("count").textContent = `${position + 1} / ${run.steps.length}`;
  byId("timeline").value = position;
  [...byId("stages").children].forEach((button, stage) => button.setAttribute("aria-pressed", stage === step.stage));
  const roles = [...new Set(step.marks.map((mark) => mark[3]))];
  byId("legend").replaceChildren(...roles.map((role) => html("span", { class: role }, [`${SIGNS[role] ?? ""} ${role}`])));
  byId("views").replaceChildren(...step.views.map(drawView));
  quote(step);
  drawTrees();
}

function seek(way, wanted) {
  let index = position + way;
  while (run.steps[index] && !wanted(index)) index += way;
  goTo(index);
}

const isRule = (index) => run.steps[index].isRule;
const endsStage = (index) => run.stages.some(([, , end]) => end === index);
const ACTIONS = [  // a button, its keys, and what they do
  ["start", ["Home", "s"], () => goTo(0)],
  ["end", ["End", "e"], () => goTo(Infinity)],
  ["previous", ["ArrowLeft"], () => goTo(position - 1)],
  ["next", ["ArrowRight"], () => goTo(position + 1)],
  ["previous-rule", ["ArrowUp", "b"], () => seek(-1, isRule)],
  ["next-rule", ["ArrowDown", "n"], () => seek(1, isRule)],
  [null, ["PageUp", "A"], () => seek(-1, endsStage)],
  [null, ["PageDown", "a"], () => seek(1, endsStage)],
  ["zoom", ["z"], () => {
    byId("zoom").setAttribute("aria-pressed", fullSize = !fullSize);
    drawTrees();
  }],
];

function listen() {
  for (const [id, , act] of ACTIONS) if (id) byId(id).onclick = act;
  document.onkeydown = (event) => {
    const action = ACTIONS.find(([, keys]) => keys.includes(event.key));
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action[2]();
  };
  byId("timeline").oninput = (event) => goTo(Number(event.target.value));
  window.onresize = drawTrees;
  window.onhashchange = () => goTo((parseInt(location.hash.slice(1)) || 1) - 1);
}

async function start() {
  const packed = Uint8Array.from(atob(byId("data").textContent), (character) => character.charCodeAt(0));
  run = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
  const output = run.output.trimEnd();
  byId("ending").textContent = run.fault ? "Stopped by an error" : "Output";
  filled(byId("output"), { class: run.fault ? "fault" : /\n|^.{200}/.test(output) ? "long" : "" }, [run.fault || output]);
  byId("timeline").max = run.steps.length - 1;
  run.steps.forEach((step, index) => {
    const style = `margin-left: ${Math.min(step.depth, 10) * 10}px`;
    const row = html("div", { class: step.isRule ? "rule" : "", style, title: step.says }, [step.says]);
    byId("trace").appendChild(row).onclick = () => goTo(index);
  });
  for (const [title, first, end] of run.stages) {
    byId("stages").appendChild(html("button", { title: "Its result" }, [title])).onclick = () => goTo(end ?? first);
  }
  listen();
  window.onhashchange();
}

const ready = start();
