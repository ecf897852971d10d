import { select, type Selection } from 'd3-selection';
import { zoom, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from 'd3-zoom';
import { centerX, intersects, type Rect } from './layout.ts';

const MARGIN_PX = 24;
/** Below this zoom a card's text is too small to read. */
const READABLE_SCALE = 0.62;
const CLOSE_UP_SCALE = 0.85;
const MAX_SCALE = 2;

/** Pan and zoom of one element, outside React: a drag changes a transform and renders nothing. */
export class Camera {
  readonly #selection: Selection<HTMLElement, unknown, null, undefined>;
  readonly #zoom = zoom<HTMLElement, unknown>().clickDistance(4);
  readonly #listeners = new Set<() => void>();
  readonly #observer: ResizeObserver;
  /** What was last revealed, and stays in sight through a resize. */
  #focus: Rect | undefined;
  transform: ZoomTransform = zoomIdentity;
  width: number;
  height: number;

  constructor(element: HTMLElement) {
    this.width = element.clientWidth;
    this.height = element.clientHeight;
    this.#zoom.on('zoom', ({ transform }: D3ZoomEvent<HTMLElement, unknown>) => {
      this.transform = transform;
      this.#notify();
    });
    this.#selection = select(element).call(this.#zoom).on('dblclick.zoom', null);
    this.#observer = new ResizeObserver(() => {
      const wasInSight = this.#focus && intersects(this.#focus, this.visible);
      const grewBy = element.clientWidth - this.width;
      this.width = element.clientWidth;
      this.height = element.clientHeight;
      this.#selection.call(this.#zoom.translateBy, grewBy / 2 / this.transform.k, 0);
      if (wasInSight) this.reveal(this.#focus!);
    });
    this.#observer.observe(element);
  }

  dispose(): void {
    this.#observer.disconnect();
    this.#selection.on('.zoom', null);
  }

  /** Calls the listener now and after every move. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    listener();
    return () => this.#listeners.delete(listener);
  }

  #notify(): void {
    for (const listener of this.#listeners) listener();
  }

  /** What is on screen, in layout space. */
  get visible(): Rect {
    const [left, top] = this.transform.invert([0, 0]);
    const [right, bottom] = this.transform.invert([this.width, this.height]);
    return { left, top, right, bottom };
  }

  #scaleToFit({ left, top, right, bottom }: Rect): number {
    const scale = Math.min(
      1,
      (this.width - 2 * MARGIN_PX) / (right - left),
      (this.height - 2 * MARGIN_PX) / (bottom - top),
    );
    return Math.max(scale, 1e-6);
  }

  /** Lets the person zoom out until all of `bounds` fits, and a little more. */
  limitTo(bounds: Rect): void {
    this.#zoom.scaleExtent([Math.min(0.3, this.#scaleToFit(bounds) / 2), MAX_SCALE]);
  }

  centerOn(x: number, y: number, scale = this.transform.k): void {
    const transform = zoomIdentity.translate(
      Math.round(this.width / 2 - x * scale),
      Math.round(this.height / 2 - y * scale),
    );
    this.#selection.call(this.#zoom.transform, transform.scale(scale));
  }

  fit(bounds: Rect): void {
    this.centerOn(centerX(bounds), (bounds.top + bounds.bottom) / 2, this.#scaleToFit(bounds));
  }

  /** All of `bounds` when that is readable, else a close-up of `focus` that wastes no room outside of them. */
  frame(bounds: Rect, focus: Rect): void {
    if (this.#scaleToFit(bounds) >= READABLE_SCALE) return this.fit(bounds);
    const center = (wanted: number, from: number, to: number, sizePx: number): number => {
      const half = (sizePx / 2 - MARGIN_PX) / CLOSE_UP_SCALE;
      return to - from < 2 * half ? (from + to) / 2 : Math.max(from + half, Math.min(to - half, wanted));
    };
    this.centerOn(
      center(centerX(focus), bounds.left, bounds.right, this.width),
      center(focus.top, bounds.top, bounds.bottom, this.height),
      CLOSE_UP_SCALE,
    );
  }

  /** Moves as little as it takes to have `rect` on screen. */
  reveal(rect: Rect): void {
    this.#focus = rect;
    const { left, top, right, bottom } = this.visible;
    const margin = MARGIN_PX / this.transform.k;
    const shift = (before: number, after: number): number =>
      before > 0 ? before + margin : after < 0 ? after - margin : 0;
    this.panBy(shift(left - rect.left, right - rect.right), shift(top - rect.top, bottom - rect.bottom));
  }

  /** By a distance in layout space. */
  panBy(x: number, y: number): void {
    this.#selection.call(this.#zoom.translateBy, x, y);
  }

  zoomBy(factor: number): void {
    this.#selection.call(this.#zoom.scaleBy, factor);
  }
}
