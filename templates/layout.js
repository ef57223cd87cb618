// Graphviz lays a graph out. It gets sizes and numbers only, so no name can be taken for DOT.

async function loadGraphviz() {
  const text = atob(document.getElementById("graphviz").textContent);
  const packed = new Blob([Uint8Array.from(text, (character) => character.charCodeAt(0))]);
  const code = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  // Graphviz expects an operating system, so it gets a stub with no files and no environment.
  const BAD_FILE = 8;
  const words = () => new Uint32Array(program.memory.buffer);
  const calls = { environ_sizes_get: (count, size) => (words()[count / 4] = words()[size / 4] = 0), environ_get: () => 0, clock_time_get: () => 0, random_get: () => 0 };
  const system = new Proxy(calls, { get: (known, name) => known[name] ?? (() => BAD_FILE) });
  const program = (await WebAssembly.instantiate(code, { wasi_snapshot_preview1: system })).instance.exports;

  return (dot) => {
    const addresses = [dot, "json0", "dot", "size"].map((text) => {
      const bytes = new TextEncoder().encode(`${text}\0`);
      const address = program.malloc(bytes.length);
      new Uint8Array(program.memory.buffer).set(bytes, address);
      return address;
    });
    const result = program.graphviz_render(...addresses);
    if (!result) throw new Error("Graphviz could not lay the picture out");
    const answer = new TextDecoder().decode(new Uint8Array(program.memory.buffer, result, words()[addresses[3] / 4]));
    for (const address of [result, ...addresses]) program.graphviz_free(address);
    return JSON.parse(answer);
  };
}

// A text that takes as much room as a label will. At this size, Courier is 6 wide and 12 high.
function placeholder({ width, height }) {
  return Array(Math.ceil(height / 12)).fill("x".repeat(Math.ceil(width / 6))).join("\\n");
}

// The edges that close a cycle. They are laid out the other way round, and so lead upwards.
function backEdges({ edges }) {
  const [found, open, seen] = [new Set(), new Set(), new Set()];
  const visit = (node) => {
    open.add(node);
    seen.add(node);
    for (const edge of edges.filter(({ source }) => source === node)) {
      if (open.has(edge.target)) found.add(edge);
      else if (!seen.has(edge.target)) visit(edge.target);
    }
    open.delete(node);
  };
  visit(0);
  return found;
}

// An edge runs through its label, which is a node to Graphviz. A label beside its edge would often
// be nearer to another.
function asDot(graph) {
  const { nodes, edges, layers } = graph;
  const size = ({ width, height }) => `width=${(width / 72).toFixed(3)} height=${(height / 72).toFixed(3)}`;
  const font = 'fontname="Courier" fontsize=10';
  const back = backEdges(graph);
  const line = (edge, index) => {
    const [source, label, target] = [`n${edge.source}`, `l${index}`, `n${edge.target}`];
    if (source === target) return `${source} -> ${target} [id="${index} head" label="${placeholder(edge)}"]`;
    const half = (from, to, end, arrow) => {
      const [upper, lower] = back.has(edge) ? [to, from] : [from, to];
      return `${upper} -> ${lower} [id="${index} ${end}" dir=${arrow} weight=${edge.weight ?? 1}]`;
    };
    const arrow = back.has(edge) ? "back" : "forward";
    return `${label} [${size(edge)}] ${half(source, label, "tail", "none")} ${half(label, target, "head", arrow)}`;
  };
  const members = (name) => [
    ...nodes.flatMap((node, index) => (node.layer === name ? [`n${index}`] : [])),
    ...edges.flatMap(({ source, target }, index) => (source !== target && [source, target].every((end) => nodes[end].layer === name) ? [`l${index}`] : [])),
  ];
  return [
    `digraph { graph [nodesep=0.25 ranksep=0.27 newrank=true]`,
    `node [shape=box fixedsize=true label=""] edge [arrowsize=0.8 ${font}]`,
    ...nodes.map((node, index) => `n${index} [${size(node)}]`),
    ...edges.map(line),
    ...layers.map((layer, index) => `subgraph cluster${index} { ${members(layer.name).join(" ")} }`),
    "}",
  ].join("\n");
}

// Gives each node, edge and layer its place. Graphviz counts y upwards, and SVG downwards.
function layOut(graphviz, graph) {
  const done = graphviz(asDot(graph));
  const [, , width, height] = done.bb.split(",").map(Number);
  const point = (text) => text.split(",").slice(-2).map((number, axis) => (axis ? height - number : Number(number)));
  const named = new Map(done.objects.map((object) => [object.name, object]));
  graph.nodes.forEach((node, index) => (node.centre = point(named.get(`n${index}`).pos)));
  graph.layers.forEach((layer, index) => {
    const [left, bottom, right, top] = named.get(`cluster${index}`).bb.split(",").map(Number);
    layer.box = { x: left, y: height - top, width: right - left, height: top - bottom };
  });
  for (const { id, pos, lp } of done.edges ?? []) {
    const [index, end] = id.split(" ");
    const [edge, curve] = [graph.edges[index], pos.split(/\s+/).map(point)];
    // The point of the arrow comes first, marked `s` if it is at the start of the curve.
    if (end === "head") edge.tip = curve.shift();
    edge[end] = pos.startsWith("s") ? curve.reverse() : curve;
    edge.centre = point(lp ?? named.get(`l${index}`).pos);
  }
  return { width, height };
}
