"use strict";
// The report's map: its controls, its key, and the values under the pointer.
(() => {
  const part = name => document.getElementById(`map-${name}`);
  const scene = JSON.parse(part("scene").textContent);
  const canvas = part("canvas"), context = canvas.getContext("2d");
  const mesh = {
    points: decode("points", Float32Array), slivers: decode("slivers", Int32Array), coloured: decode("coloured", Uint8Array),
    triangles: decode("triangles", Int32Array), regions: decode("regions", Int32Array),
    coils: scene.regions.map(region => region.coil),
  };
  const outlines = decode("outlines", Float32Array), fluxLines = decode("flux-lines", Float32Array);
  const layers = Object.fromEntries(
    scene.layers.map(layer => [layer.key, { ...layer, values: decode(`layer-${layer.key}`, Float32Array) }]));
  const palettes = {
    ...scene.palettes,
    signed: blend([0x08468b, 0x5fa5d1, 0xefefef, 0xee8a62, 0x9e0f22]),
    cyclic: blend([0x3b6fb6, 0x3fb39a, 0xefd867, 0xd1588a, 0x3b6fb6]),
  };
  const renderer = new MapRenderer(mesh);

  // The centre is in the drawing's unit, and a zoom of 1 fits the core into the canvas.
  const view = { x: 0, y: 0, zoom: 1, scale: 1 }, style = {}, pointers = new Map();
  let pending = false;

  function decode(name, Type) {
    const text = atob(part(name).textContent), bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return new Type(bytes.buffer);
  }

  function blend(stops) {
    return Array.from({ length: 256 }, (_, i) => {
      const place = i / 256 * (stops.length - 1), from = Math.floor(place), share = place - from;
      const channel = shift =>
        Math.round((stops[from] >> shift & 255) * (1 - share) + (stops[from + 1] >> shift & 255) * share) << shift;
      return channel(16) | channel(8) | channel(0);
    });
  }

  function figure(value, digits = 4) {
    const size = Math.abs(value);
    return size !== 0 && (size < 1e-3 || size >= 1e7)
      ? value.toExponential(digits - 1)
      : String(Number(value.toPrecision(digits)));
  }

  function element(tag, text) {
    return Object.assign(document.createElement(tag), { textContent: text });
  }

  function chooseLayer() {
    const layer = layers[part("layer").value], colours = palettes[layer.palette];

    // An angle that wraps round has no mean.
    const corners = renderer.cornerValues(layer.values, part("smooth").checked && layer.palette !== "cyclic");
    Object.assign(style, { corners, low: layer.low, top: layer.top, colours: Int32Array.from(colours, MapRenderer.pixel) });
    part("title").textContent = layer.unit ? `${layer.label} [${layer.unit}]` : layer.label;
    part("bar").style.background = `linear-gradient(to right, ${colours.map(rgb => "#" + rgb.toString(16).padStart(6, "0"))})`;
    part("ticks").replaceChildren(
      ...[0, 0.5, 1].map(share => element("span", figure(layer.low + share * (layer.top - layer.low)))));
    part("clipped").textContent = layer.highest > layer.top
      ? `The highest element has ${figure(layer.highest, 3)} ${layer.unit}.`
      : "";
    redraw();
  }

  function redraw() {
    if (!pending) requestAnimationFrame(draw);
    pending = true;
  }

  function draw() {
    pending = false;
    const ratio = Math.min(devicePixelRatio, 2);
    canvas.width = Math.max(1, Math.round(canvas.clientWidth * ratio));
    canvas.height = Math.max(1, Math.round(canvas.clientHeight * ratio));
    view.scale = view.zoom * 0.44 * Math.min(canvas.width / scene.halfSize[0], canvas.height / scene.halfSize[1]);
    renderer.draw(context, view, Object.assign(style, { mesh: part("mesh").checked, air: part("air").checked }));
    context.lineWidth = ratio;
    if (part("flux").checked) strokePieces(fluxLines, "#1f2933aa");
    strokePieces(outlines, "#1f2933");
    context.font = `${12 * ratio}px sans-serif`;
    scene.probes.forEach(probe => drawProbe(probe, ratio));
    drawRuler(ratio);
  }

  function toCanvas(points, i) {
    return [canvas.width / 2 + (points[2 * i] - view.x) * view.scale,
      canvas.height / 2 - (points[2 * i + 1] - view.y) * view.scale];
  }

  function strokePieces(ends, colour) {
    context.beginPath();
    for (let i = 0; i < ends.length / 2; i += 2) {
      context.moveTo(...toCanvas(ends, i));
      context.lineTo(...toCanvas(ends, i + 1));
    }
    context.strokeStyle = colour;
    context.stroke();
  }

  function drawLabel(text, x, y, ratio) {
    context.fillStyle = "#ffffffd9";
    context.fillRect(x - 3 * ratio, y - 12 * ratio, context.measureText(text).width + 6 * ratio, 16 * ratio);
    context.fillStyle = "#1f2933";
    context.fillText(text, x, y);
  }

  function drawProbe(probe, ratio) {
    const [x, y] = toCanvas(probe.at, 0);
    context.beginPath();
    context.arc(x, y, 3.5 * ratio, 0, 2 * Math.PI);
    context.fillStyle = "#fff";
    context.fill();
    context.stroke();
    drawLabel(probe.name, x + 9 * ratio, y + 4 * ratio, ratio);
  }

  function drawRuler(ratio) {
    const most = 150 * ratio / view.scale, decade = 10 ** Math.floor(Math.log10(most));
    const length = decade * [5, 2, 1].find(step => step * decade <= most * 1.001), y = canvas.height - 10 * ratio;
    drawLabel(`${figure(length)} ${scene.unit}`, 16 * ratio + length * view.scale, y + 3 * ratio, ratio);
    context.fillRect(10 * ratio, y - 2 * ratio, length * view.scale, 2 * ratio);
  }

  // Where an event lies, in the canvas's pixels and in the drawing.
  function locate(event) {
    const box = canvas.getBoundingClientRect();
    const px = (event.clientX - box.left) * canvas.width / box.width, py = (event.clientY - box.top) * canvas.height / box.height;
    return { px, py, x: view.x + (px - canvas.width / 2) / view.scale, y: view.y - (py - canvas.height / 2) / view.scale };
  }

  function pan(dx, dy) {
    view.x -= dx / view.scale;
    view.y += dy / view.scale;
    redraw();
  }

  function zoom(factor, about) {
    const applied = Math.min(Math.max(view.zoom * factor, 0.01), 1e4) / view.zoom;
    view.zoom *= applied;
    view.scale *= applied;
    view.x = about.x + (view.x - about.x) / applied;
    view.y = about.y + (view.y - about.y) / applied;
    redraw();
  }

  function showValues(at) {
    const t = renderer.ownerAt(at.px, at.py);
    if (t < 0) return showHint();
    const region = scene.regions[mesh.regions[t]], decimals = Math.min(Math.max(Math.ceil(Math.log10(view.scale)), 0), 12);
    const place = [at.x, at.y].map((value, axis) => (value + scene.origin[axis]).toFixed(decimals)).join(", ");
    const rows = [
      ["Position", `${place} ${scene.unit}`], ["Region", region.name || "-"], ["Material", region.material ?? "air"],
      ...Object.values(layers).map(layer => [layer.label, `${figure(layer.values[t])} ${layer.unit}`]),
    ];
    part("values").replaceChildren(...rows.map(([label, value]) => {
      const row = element("tr", "");
      row.append(element("th", label), element("td", value));
      return row;
    }));
    showEllipse(layers.b_max.values[t], layers.theta.values[t], layers.alpha?.values[t] ?? 0);
  }

  function showHint() {
    part("values").replaceChildren(element("caption", "Point at the map for an element's values."));
    showEllipse(0, 0, 0);
  }

  // SVG's y runs down, so angles change sign. The arrowhead shows the sense in which B turns.
  function showEllipse(bMax, theta, alpha) {
    const radius = Math.max(layers.b_max.top, bMax), a = 76 * bMax / radius, b = a * alpha;
    const [curve, arrow] = part("ellipse").children;
    const points = Array.from({ length: 64 }, (_, i) => `${a * Math.cos(i * Math.PI / 32)} ${b * Math.sin(i * Math.PI / 32)}`);
    part("ellipse").setAttribute("transform", `rotate(${-theta})`);
    part("locus-radius").textContent = `${figure(radius, 3)} T`;
    curve.setAttribute("d", bMax > 0 ? `M${points.join("L")}Z` : "");
    arrow.setAttribute("d", Math.abs(b) > 2 ? `M4 ${-b - 5}l-8 5l8 5` : "");
  }

  function drag(event) {
    const before = pointers.get(event.pointerId), now = locate(event);
    const other = [...pointers.values()].find(pointer => pointer !== before);
    pointers.set(event.pointerId, now);
    pan((now.px - before.px) / pointers.size, (now.py - before.py) / pointers.size);
    const gap = to => Math.max(Math.hypot(to.px - other.px, to.py - other.py), 1);
    if (other) zoom(gap(now) / gap(before), { x: (now.x + other.x) / 2, y: (now.y + other.y) / 2 });
  }

  function press(event) {
    const step = canvas.width / 10, centre = { ...view };
    const action = {
      ArrowLeft: () => pan(step, 0), ArrowRight: () => pan(-step, 0), ArrowUp: () => pan(0, step), ArrowDown: () => pan(0, -step),
      "+": () => zoom(1.5, centre), "=": () => zoom(1.5, centre), "-": () => zoom(1 / 1.5, centre),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  canvas.addEventListener("pointerdown", event => {
    pointers.set(event.pointerId, locate(event));
    showValues(locate(event));
  });
  addEventListener("pointermove", event => pointers.has(event.pointerId) && drag(event));
  canvas.addEventListener("pointermove", event => pointers.size === 0 && showValues(locate(event)));
  ["pointerup", "pointercancel"].forEach(type => addEventListener(type, event => pointers.delete(event.pointerId)));
  canvas.addEventListener("keydown", press);
  canvas.addEventListener("wheel", event => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 0.002 : 0.06)), locate(event));
  }, { passive: false });
  part("reset").addEventListener("click", () => {
    Object.assign(view, { x: 0, y: 0, zoom: 1 });
    redraw();
  });
  ["layer", "smooth"].forEach(name => part(name).addEventListener("change", chooseLayer));
  ["flux", "mesh", "air"].forEach(name => part(name).addEventListener("change", redraw));
  addEventListener("resize", redraw);

  part("layer").append(...scene.layers.map(layer => new Option(layer.label, layer.key)));
  part("flux-name").textContent = scene.fluxLines;
  part("flux").checked = scene.isStatic;
  chooseLayer();
  showHint();
  draw();
})();
