"use strict";

const byId = (id) => document.getElementById(id);
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const numbers = (list) => (list ? list.split(" ") : []);

/** Calls back when the page goes to print, and when it returns. Browsers differ in which of these events they send. */
function onPrint(callback) {
  addEventListener("beforeprint", () => callback(true));
  addEventListener("afterprint", () => callback(false));
  matchMedia("print").addEventListener("change", (event) => callback(event.matches));
}

/** The drawing of the network: what part of it is in view, which labels have room, and what is marked. */
class NetworkMap {
  static PRINTED = { width: 680, height: 520 };

  constructor(svg, onPick, onMove) {
    this.svg = svg;
    this.onMove = onMove;
    this.nodes = [...byId("nodes").children].map((node) => ({ x: node.cx.baseVal.value, y: node.cy.baseVal.value, name: node.textContent }));
    this.isCrowded = this.nodes.length > 100;
    const order = this.isCrowded ? [".tariff:not(.idle)", ".names text"] : [".names text", ".tariff:not(.idle)"];
    this.labels = [...order, ".tariff.idle"].flatMap((kind) => [...svg.querySelectorAll(kind)]).map((text) => ({
      text, x: Number(text.getAttribute("x")), y: Number(text.getAttribute("y")), isName: !text.dataset.arc,
    }));
    this.pen = document.createElement("canvas").getContext("2d");
    this.pen.font = "bold 12px " + getComputedStyle(svg).fontFamily;
    this.marked = { points: [], ends: [], arc: null, labels: [] };
    this.measure();
    this.fit();
    this.listen(onPick);
  }

  measure(size = this.svg.getBoundingClientRect()) {
    this.size = { width: Math.max(size.width, 100), height: Math.max(size.height, 100) };
  }

  /** Returns the view that shows some points with a margin for their names. Its scale is in pixels for each unit. */
  around(points, margin) {
    const [xs, ys] = [points.map((point) => point.x), points.map((point) => point.y)];
    const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    const room = (length) => Math.max(length - 2 * margin, length / 3);
    const scale = Math.min(room(this.size.width) / (right - left), room(this.size.height) / (bottom - top));
    return { x: (left + right) / 2 || 0, y: (top + bottom) / 2 || 0, scale: Number.isFinite(scale) && scale > 0 ? scale : 1 };
  }

  fit() {
    this.show(this.around(this.nodes, 36));
  }

  show(view) {
    const whole = this.around(this.nodes, 36);
    const scale = clamp(view.scale, whole.scale / 2, whole.scale * 2000);
    const [reachX, reachY] = [this.size.width / whole.scale / 2, this.size.height / whole.scale / 2];
    this.view = { scale, x: clamp(view.x, whole.x - reachX, whole.x + reachX), y: clamp(view.y, whole.y - reachY, whole.y + reachY) };
    this.isWhole = Math.abs(scale / whole.scale - 1) < 1e-3;
    const [width, height] = [this.size.width / scale, this.size.height / scale];
    this.svg.setAttribute("viewBox", `${this.view.x - width / 2} ${this.view.y - height / 2} ${width} ${height}`);
    this.svg.style.setProperty("--shrink", 1 / scale);
    this.svg.style.setProperty("--dots", Math.min(1, scale) / scale);
    this.svg.classList.toggle("zoomed", !this.isWhole);
    this.placeLabels();
  }

  move(view) {
    this.show(view);
    this.onMove();
  }

  pixel({ x, y }) {
    return { x: (x - this.view.x) * this.view.scale + this.size.width / 2, y: (y - this.view.y) * this.view.scale + this.size.height / 2 };
  }

  zoomBy(factor, fixed = this.view) {
    this.move({ scale: this.view.scale * factor, x: fixed.x + (this.view.x - fixed.x) / factor, y: fixed.y + (this.view.y - fixed.y) / factor });
  }

  /** Shows each label that lies inside the drawing and touches no earlier one. Those of what is marked come first. */
  placeLabels() {
    const taken = [{ left: this.size.width - 125, right: this.size.width, top: 0, bottom: 40 }];
    if (byId("before")) {
      taken.push({ left: 0, right: byId("before").offsetWidth + 6, top: 0, bottom: 40 });
    }
    const box = ({ x, y }, width) => ({ left: x - width / 2, right: x + width / 2, top: y - 8, bottom: y + 8 });
    const ends = this.marked.ends.map((index) => this.pixel(this.nodes[index]));
    const middle = ends.reduce((sum, end) => sum + end.y, 0) / ends.length;
    byId("ends").querySelectorAll("text").forEach((text, i) => {
      const width = this.pen.measureText(text.textContent).width;
      const below = ends[i].y > middle || (ends[i].y === middle && i % 2 === 1);
      const inside = ends[i].x >= 0 && ends[i].x <= this.size.width;
      const at = { x: inside ? clamp(ends[i].x, width / 2 + 2, this.size.width - width / 2 - 2) : ends[i].x, y: ends[i].y + (below ? 21 : -21) };
      text.setAttribute("x", this.view.x + (at.x - this.size.width / 2) / this.view.scale);
      text.setAttribute("y", this.view.y + (at.y - this.size.height / 2) / this.view.scale);
      taken.push(box(at, width), box(ends[i], 20));
    });
    if (this.marked.arc) {
      taken.push(...this.along(this.marked.arc).map((point) => box(this.pixel(point), 4)));
    }
    const first = new Set(this.marked.labels);
    for (const label of new Set([...first, ...this.labels])) {
      label.width ??= this.pen.measureText(label.text.textContent).width;
      const isSelected = !label.isName && label.text.dataset.arc === this.marked.arc;
      const at = isSelected ? this.beside(label) : this.pixel(label);
      const own = box({ x: at.x, y: at.y - (label.isName ? 14 : 0) }, label.width);
      const gap = this.isCrowded && !first.has(label) ? 12 : 2;
      const shown = own.left >= 0 && own.right <= this.size.width && own.top >= 0 && own.bottom <= this.size.height
        && ((isSelected && this.marked.isAlone) || taken.every((other) => own.left > other.right + gap || other.left > own.right + gap || own.top > other.bottom + gap || other.top > own.bottom + gap));
      label.text.classList.toggle("shown", shown);
      if (shown) {
        taken.push(own);
      }
    }
  }

  /** Moves an arc's label to its right, where it does not hide the arc, and returns that pixel. */
  beside(label) {
    const [tail, head] = this.along(label.text.dataset.arc, 1);
    const angle = Math.atan2(head.y - tail.y, head.x - tail.x);
    const [dx, dy] = [-Math.sin(angle) * (label.width / 2 + 12), Math.cos(angle) * 18];
    label.text.style.translate = `${dx / this.view.scale}px ${dy / this.view.scale}px`;
    const at = this.pixel(label);
    return { x: at.x + dx, y: at.y + dy };
  }

  /** Returns the labels of some arcs, and then those of their nodes. */
  labelsOf(arcs) {
    const place = ({ x, y }) => x.toFixed(1) + " " + y.toFixed(1);
    const places = new Set(arcs.flatMap((arc) => numbers(byId("arc-" + arc).dataset.ends)).map((index) => place(this.nodes[index])));
    const byArc = new Map(this.labels.map((label) => [label.text.dataset.arc, label]));
    return [...arcs.flatMap((arc) => byArc.get(arc) ?? []), ...this.labels.filter((label) => label.isName && places.has(place(label)))];
  }

  /** Returns points along an arc, without its arrowhead. */
  along(arc, count = 12) {
    const [x0, y0, x1, y1, x2, y2] = byId("arc-" + arc).getAttribute("d").match(/-?[\d.]+/g).map(Number);
    return Array.from({ length: count + 1 }, (_, i) => {
      const [t, s] = [i / count, 1 - i / count];
      return { x: s * s * x0 + 2 * s * t * x1 + t * t * x2, y: s * s * y0 + 2 * s * t * y1 + t * t * y2 };
    });
  }

  /** Draws arcs again on top of the faded network, and rings nodes. Both are lists of numbers in a string. */
  mark(arcsByClass, ends) {
    const add = (group, tag, attributes) => {
      const shape = document.createElementNS(this.svg.namespaceURI, tag);
      Object.entries(attributes).forEach(([name, value]) => shape.setAttribute(name, value));
      return byId(group).appendChild(shape);
    };
    byId("picked").replaceChildren();
    byId("ends").replaceChildren();
    this.marked.labels.forEach((label) => label.text.style.removeProperty("translate"));
    const chosen = arcsByClass.selected ?? arcsByClass.explained;
    this.marked = {
      ends: [...new Set(numbers(ends))],
      arc: chosen,
      isAlone: !arcsByClass.route,
      points: numbers(ends).map((index) => this.nodes[index]),
      labels: this.labelsOf([chosen, ...Object.values(arcsByClass)].flatMap(numbers)),
    };
    for (const [name, arcs] of Object.entries(arcsByClass)) {
      for (const arc of numbers(arcs)) {
        add("picked", "path", { class: name, "data-arc": arc, d: byId("arc-" + arc).getAttribute("d") });
        this.marked.points.push(...this.along(arc));
      }
    }
    for (const node of this.marked.ends.map((index) => this.nodes[index])) {
      add("ends", "circle", { cx: node.x, cy: node.y, r: 8 });
      add("ends", "text", {}).textContent = node.name;
    }
    this.svg.classList.toggle("picking", this.marked.points.length > 0);
    this.placeLabels();
  }

  /** Brings what is marked into view. The zoom stays unless that would be too large to fit or too small to see. */
  reveal() {
    if (this.marked.points.length > 0) {
      const fitted = this.around(this.marked.points, 48);
      const scale = this.marked.points.length === 1 ? this.view.scale : clamp(this.view.scale, fitted.scale / 4, fitted.scale);
      const inside = this.marked.points.map((point) => this.pixel(point))
        .every(({ x, y }) => x > 47 && y > 47 && x < this.size.width - 47 && y < this.size.height - 47);
      this.show(inside && scale === this.view.scale ? this.view : { ...fitted, scale });
    }
  }

  /** Returns the arc under a label, or else the one that passes nearest to a click. */
  arcAt(event) {
    const label = document.elementFromPoint(event.clientX, event.clientY)?.closest("text[data-arc]");
    const at = this.under(event);
    let [best, least] = [null, 12 / this.view.scale];
    for (const path of label ? [] : byId("arcs").children) {
      const points = this.along(path.id.slice(4), 8);
      for (let i = 1; i < points.length; i++) {
        const [from, dx, dy] = [points[i - 1], points[i].x - points[i - 1].x, points[i].y - points[i - 1].y];
        const part = clamp(((at.x - from.x) * dx + (at.y - from.y) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
        const distance = Math.hypot(from.x + part * dx - at.x, from.y + part * dy - at.y);
        [best, least] = distance <= least ? [path.id.slice(4), distance] : [best, least];
      }
    }
    return label?.dataset.arc ?? best;
  }

  under(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  /** Takes a new size. A view of the whole stays one, and any other keeps its zoom. */
  resize(size) {
    const wasWhole = this.isWhole;
    this.measure(size);
    this.show(wasWhole ? this.around(this.nodes, 36) : this.view);
  }

  /** Follows a change of the window: the same part of the network fills the new size, and what is marked stays in view. */
  refit(size) {
    const zoom = this.view.scale / this.around(this.nodes, 36).scale;
    this.resize(size);
    this.show({ ...this.view, scale: zoom * this.around(this.nodes, 36).scale });
    this.reveal();
  }

  listen(onPick) {
    const { svg } = this;
    let press = null;
    byId("zoom-in").onclick = () => this.zoomBy(2);
    byId("zoom-out").onclick = () => this.zoomBy(0.5);
    byId("zoom-fit").onclick = () => this.move(this.around(this.nodes, 36));
    // The plain wheel keeps scrolling the page. A pinch on a touchpad arrives with ctrlKey set.
    svg.addEventListener("wheel", (event) => {
      if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        this.zoomBy(2 ** clamp(-event.deltaY / 100, -0.5, 0.5), this.under(event));
      }
    }, { passive: false });
    svg.onpointerdown = (event) => {
      press = { at: this.under(event), x: event.clientX, y: event.clientY, dragged: false };
      svg.setPointerCapture(event.pointerId);
    };
    svg.onpointermove = (event) => {
      if (press && (press.dragged ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > 4)) {
        const now = this.under(event);
        this.show({ scale: this.view.scale, x: this.view.x + press.at.x - now.x, y: this.view.y + press.at.y - now.y });
      }
    };
    svg.onpointerup = (event) => {
      if (press?.dragged) {
        this.onMove();
      } else if (press) {
        onPick(this.arcAt(event));
      }
      press = null;
    };
    svg.onpointercancel = () => { press = null; };
    svg.onkeydown = (event) => {
      const pan = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key];
      if ((pan || factor) && !event.altKey && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        const [right, down] = (pan ?? [0, 0]).map((sign) => sign * 60 / this.view.scale);
        this.move({ scale: this.view.scale * (factor ?? 1), x: this.view.x + right, y: this.view.y + down });
      }
    };
    let shape = `${innerWidth} ${innerHeight}`;
    new ResizeObserver(() => {
      const before = shape;
      shape = `${innerWidth} ${innerHeight}`;
      if (!matchMedia("print").matches) {
        before === shape ? this.resize() : this.refit();
      }
    }).observe(svg);
    onPrint((printing) => this.refit(printing ? NetworkMap.PRINTED : undefined));
  }
}

