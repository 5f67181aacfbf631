import { svg } from './dom.js';

const margin = { left: 52, right: 26, top: 30, bottom: 44 };
const maxLabels = 40;

/** The half axes of the ellipse that holds the target with 95 % probability, and the direction of the longer. */
export function ellipseOf({ varX, covXy, varY }) {
  const chiSquare = 5.991;
  const mean = (varX + varY) / 2;
  const half = Math.hypot((varX - varY) / 2, covXy);
  return {
    long: Math.sqrt(chiSquare * (mean + half)),
    short: Math.sqrt(chiSquare * Math.max(mean - half, 0)),
    degrees: Math.atan2(2 * covXy, varX - varY) * 90 / Math.PI,
  };
}

/** Round numbers from min to max, no closer than a spacing. */
function ticks(min, max, spacing) {
  const power = 10 ** Math.floor(Math.log10(spacing));
  const step = [1, 2, 5, 10].map(factor => factor * power).find(candidate => candidate >= spacing);
  const first = Math.ceil(min / step - 1e-9);
  return Array.from({ length: Math.floor(max / step + 1e-9) - first + 1 }, (_, i) => +((first + i) * step).toPrecision(12));
}

/** The field to scale, with y upwards. It is drawn in pixels, so that marks and text keep their size on any screen. */
export class FieldMap {
  constructor(element, field) {
    this.element = element;
    this.field = field;
    const positions = field.motes.map(({ x, y }) => ({ minX: x, maxX: x, minY: y, maxY: y }));
    const boxes = [field.area, field.planBox ?? field.area, ...positions];
    const edge = (name, pick) => boxes.map(box => box[name]).reduce((a, b) => pick(a, b));
    this.box = {
      minX: edge('minX', Math.min), maxX: edge('maxX', Math.max), minY: edge('minY', Math.min), maxY: edge('maxY', Math.max),
    };
    const shape = (this.box.maxX - this.box.minX) / (this.box.maxY - this.box.minY);
    element.style.setProperty('--shape', Math.min(Math.max(0.9 * shape, 0.6), 1.6));
    new ResizeObserver(() => this.layOut()).observe(element);
    this.layOut();
  }

  layOut() {
    const { box, field, element } = this;
    const width = Math.max(element.clientWidth - margin.left - margin.right, 1);
    const height = Math.max(element.clientHeight - margin.top - margin.bottom, 1);
    this.scale = Math.min(width / (box.maxX - box.minX), height / (box.maxY - box.minY));
    this.x = x => margin.left + width / 2 + (x - (box.minX + box.maxX) / 2) * this.scale;
    this.y = y => margin.top + height / 2 - (y - (box.minY + box.maxY) / 2) * this.scale;
    const radius = Math.min(Math.max(Math.sqrt(width * height / field.motes.length) / 14, 2.5), 7);
    this.motes = field.motes.map(mote => this.mote(mote, radius));
    this.targets = svg('g');
    element.replaceChildren(
      svg('rect', { class: 'floor', ...this.rectangle(field.area) }),
      ...this.grid(),
      ...(field.planBox ? [svg('image', { href: 'plan', preserveAspectRatio: 'none', ...this.rectangle(field.planBox) })] : []),
      svg('rect', { class: 'edge', ...this.rectangle(field.area) }),
      ...['sensor', 'leader', 'gateway'].map(role => svg('g', {}, ...this.motes.filter((_, i) => field.motes[i].role === role))),
      this.targets);
    if (this.snapshot) {
      this.draw(this.snapshot);
    }
  }

  draw(snapshot) {
    this.snapshot = snapshot;
    const troubled = new Set(snapshot.troubles.map(trouble => trouble.mote));
    snapshot.motes.forEach((mote, i) =>
      this.motes[i].setAttribute('class', `mote ${mote.state} ${troubled.has(mote.id) ? 'troubled' : ''}`));
    this.targets.replaceChildren(...snapshot.targets.map(target => this.target(target, snapshot.targets.length > 1)));
  }

  rectangle({ minX, minY, maxX, maxY }) {
    return { x: this.x(minX), y: this.y(maxY), width: (maxX - minX) * this.scale, height: (maxY - minY) * this.scale };
  }

  grid() {
    const { minX, minY, maxX, maxY } = this.box;
    const [left, right, top, bottom] = [this.x(minX), this.x(maxX), this.y(maxY), this.y(minY)];
    const spacing = 56 / this.scale;
    return [
      ...ticks(minX, maxX, spacing).flatMap(x => [
        svg('line', { class: 'grid', x1: this.x(x), x2: this.x(x), y1: top, y2: bottom }),
        svg('text', { x: this.x(x), y: bottom + 28, 'text-anchor': 'middle' }, `${x} m`)]),
      ...ticks(minY, maxY, spacing).flatMap(y => [
        svg('line', { class: 'grid', x1: left, x2: right, y1: this.y(y), y2: this.y(y) }),
        svg('text', { x: left - 18, y: this.y(y) + 4, 'text-anchor': 'end' }, `${y}`)]),
    ];
  }

  mote({ id, x, y, role }, radius) {
    const half = radius + 1;
    const body = role === 'sensor'
      ? svg('circle', { class: 'body', r: radius })
      : svg('rect', { class: 'body', x: -half, y: -half, width: 2 * half, height: 2 * half, rx: half / 4 });
    const short = id.length > 14 ? `${id.slice(0, 6)}…${id.slice(-6)}` : id;
    const isLabelled = this.field.motes.length <= maxLabels || role === 'gateway';
    const label = svg('text', { class: 'label', y: -radius - 9, 'text-anchor': 'middle' },
      role === 'gateway' ? `${short} (gateway)` : short);
    return svg('g', { class: 'mote unknown', transform: `translate(${this.x(x)} ${this.y(y)})` },
      svg('title', {}, `${id}, ${role}`), svg('circle', { class: 'halo', r: radius + 6 }), body, ...(isLabelled ? [label] : []));
  }

  target({ point, trail }, isNumbered) {
    const lines = trail.flatMap(stretch => stretch.slice(1).map((to, i) => [stretch[i], to]));
    const { long, short, degrees } = ellipseOf(point);
    const [x, y] = [this.x(point.x), this.y(point.y)];
    return svg('g', { class: `target ${point.status}` },
      ...lines.map(([from, to], i) => svg('line', {
        class: 'trail', x1: this.x(from[0]), y1: this.y(from[1]), x2: this.x(to[0]), y2: this.y(to[1]),
        opacity: 0.06 + 0.7 * ((i + 1) / lines.length) ** 2,
      })),
      svg('ellipse', {
        class: 'ellipse', rx: long * this.scale, ry: short * this.scale, transform: `translate(${x} ${y}) rotate(${-degrees})`,
      }),
      svg('circle', { class: 'dot', cx: x, cy: y, r: 5.5 }),
      ...(isNumbered ? [svg('text', { class: 'label', x: x + 9, y: y - 9 }, `${point.target}`)] : []));
  }
}
