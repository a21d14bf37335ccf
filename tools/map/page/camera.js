// Pan and zoom: which part of the layout is on the screen.

const MARGIN = 60;
const LEGEND_HEIGHT = 30;
const MAX_SCALE = 12;
const MAX_FITTED_SCALE = 1.5;
const MIN_SCALE = 0.005;
const DRAG_THRESHOLD = 4;

export class Camera {
  x = 0;
  y = 0;
  scale = 1;
  /** Whether the last press moved the map, and so was no click. */
  dragged = false;
  /** @type {Map<number, Point>} */
  #pointers = new Map();
  #travel = 0;
  #pending = false;

  /**
   * @param {HTMLElement} surface
   * @param {() => void} redraw
   */
  constructor(surface, redraw) {
    this.surface = surface;
    this.redraw = redraw;
    surface.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    surface.addEventListener("pointerdown", (event) => this.#press(event));
    addEventListener("pointermove", (event) => this.#move(event));
    addEventListener("pointerup", (event) => this.#pointers.delete(event.pointerId));
    addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
    new ResizeObserver(() => this.changed()).observe(surface);
  }

  get width() {
    return this.surface.clientWidth;
  }

  get height() {
    return this.surface.clientHeight;
  }

  /** @param {Point} point */
  toScreen(point) {
    return { x: point.x * this.scale + this.x, y: point.y * this.scale + this.y };
  }

  changed() {
    if (this.#pending) return;
    this.#pending = true;
    requestAnimationFrame(() => {
      this.#pending = false;
      this.redraw();
    });
  }

  /**
   * @param {number} factor
   * @param {Point} about stays where it is on the screen
   */
  zoom(factor, about = { x: this.width / 2, y: this.height / 2 }) {
    const scale = Math.min(Math.max(this.scale * factor, MIN_SCALE), MAX_SCALE);
    this.x = about.x - ((about.x - this.x) * scale) / this.scale;
    this.y = about.y - ((about.y - this.y) * scale) / this.scale;
    this.scale = scale;
    this.changed();
  }

  /** @param {Point[]} points */
  fit(points) {
    if (!points.length) return;
    const xs = points.map((point) => point.x);
    const ys = points.map((point) => point.y);
    const [left, right] = [Math.min(...xs), Math.max(...xs)];
    const [top, bottom] = [Math.min(...ys), Math.max(...ys)];
    const room = (/** @type {number} */ size) => Math.max(size - 2 * MARGIN, size / 2);
    this.scale = Math.min(
      room(this.width) / (right - left),
      room(this.height - LEGEND_HEIGHT) / (bottom - top),
      MAX_FITTED_SCALE,
    );
    this.x = (this.width - (left + right) * this.scale) / 2;
    this.y = (this.height - (top + bottom) * this.scale - LEGEND_HEIGHT) / 2;
    this.changed();
  }

  /** @param {Point} point */
  shows(point) {
    const { x, y } = this.toScreen(point);
    return x > 0 && y > 0 && x < this.width && y < this.height;
  }

  /** @param {MouseEvent} event */
  #place(event) {
    const box = this.surface.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    this.zoom(Math.exp(-pixels / (event.ctrlKey ? 150 : 450)), this.#place(event));
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (event.button) return;
    this.#pointers.set(event.pointerId, this.#place(event));
    this.#travel = 0;
    this.dragged = false;
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    const now = this.#place(event);
    const other = [...this.#pointers.values()].find((point) => point !== before);
    this.#pointers.set(event.pointerId, now);
    this.#travel += Math.hypot(now.x - before.x, now.y - before.y);
    this.dragged = this.#travel > DRAG_THRESHOLD;
    if (other) {
      const apart = (/** @type {Point} */ point) =>
        Math.hypot(point.x - other.x, point.y - other.y);
      this.zoom(apart(now) / (apart(before) || 1), other);
    } else {
      this.x += now.x - before.x;
      this.y += now.y - before.y;
      this.changed();
    }
  }
}
