import { chromium } from '@playwright/test';
import { launchOptions } from '../browser.js';
import { startServer } from '../cli.js';
import { median, printTable, repeat } from './measure.js';
import { PEER, servePeer } from './peer.js';
import { SHAPES } from './plans.js';

const RUNS = Number(process.env.PLANSCOPE_RUNS ?? 5);
const FRAMES = 120;

/** Runs in the page: hands over the text, and times until the frame that has the graph in it was painted. */
async function timeToPaint({ viewer, text, nodes }) {
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const clipboardData = new DataTransfer();
  clipboardData.setData('text/plain', text);
  const isDrawn = {
    planscope: () =>
      document.querySelector('.summary dl')?.textContent.endsWith(nodes.toLocaleString('en-US')) &&
      document.querySelector('[role=treeitem]'),
    peer: () => document.querySelectorAll('#app svg foreignObject').length >= nodes,
  }[viewer];

  await painted();
  const start = performance.now();
  if (viewer === 'peer')
    window.Vue.createApp(window.pev2.Plan, { planSource: text, planQuery: '' }).mount('#app');
  else
    document
      .querySelector('.inputarea')
      .dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  // Both libraries render in a microtask.
  await Promise.resolve();
  while (!isDrawn()) await painted();
  await painted();
  return performance.now() - start;
}

/** Runs in the page: one drag or wheel event a frame, and the frames a second that result. */
async function frameRate({ gesture, frames }) {
  const viewport = document.querySelector('.viewport');
  const { left, top, width, height } = viewport.getBoundingClientRect();
  const at = (x) => ({
    clientX: left + width / 2 + x,
    clientY: top + height / 2,
    bubbles: true,
    cancelable: true,
    view: window,
  });
  if (gesture === 'pan') viewport.dispatchEvent(new MouseEvent('mousedown', at(0)));
  const start = await new Promise(requestAnimationFrame);
  let end = start;
  for (let frame = 1; frame <= frames; frame++) {
    const direction = frame <= frames / 2 ? 1 : -1;
    if (gesture === 'pan')
      window.dispatchEvent(
        new MouseEvent('mousemove', at(direction > 0 ? -20 * frame : -20 * (frames - frame))),
      );
    else viewport.dispatchEvent(new WheelEvent('wheel', { ...at(0), deltaY: 100 * direction }));
    end = await new Promise(requestAnimationFrame);
  }
  if (gesture === 'pan') window.dispatchEvent(new MouseEvent('mouseup', at(0)));
  return (1000 * frames) / (end - start);
}

export async function benchDrawing() {
  const [ours, peer, browser] = await Promise.all([
    startServer(),
    servePeer(),
    chromium.launch(launchOptions),
  ]);

  /** Each measurement has a new page, loaded and idle, on which no plan of that size was drawn before. */
  async function withPlan(viewer, shape, nodes, then = () => ({})) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: 'block' });
    await page.goto(viewer === 'peer' ? peer.url : ours.url);
    // Loading goes on after the first plan: the editor comes, and the clock is measured.
    if (viewer === 'planscope')
      for (const part of ['.monaco-editor:visible', '.summary >> text=≈'])
        await page.locator(part).first().waitFor();
    await page.waitForTimeout(1500);
    const ms = await page.evaluate(timeToPaint, { viewer, nodes, text: SHAPES[shape](nodes) });
    const result = { ms, ...(await then(page)) };
    await page.close();
    return result;
  }

  async function explore(page) {
    await page.waitForTimeout(2000);
    const unfold = page.getByRole('button', { name: 'Unfold' });
    if (await unfold.count()) await unfold.click();
    await page.waitForTimeout(500);
    const pan = await page.evaluate(frameRate, { gesture: 'pan', frames: FRAMES });
    const zoom = await page.evaluate(frameRate, { gesture: 'zoom', frames: FRAMES });
    const session = await page.context().newCDPSession(page);
    await session.send('HeapProfiler.collectGarbage');
    return { pan, zoom, heap: (await session.send('Runtime.getHeapUsage')).usedSize };
  }

  const [drawing, exploring] = [[], []];
  for (const shape of Object.keys(SHAPES)) {
    const runs = await repeat(RUNS, async () => ({
      peer: await withPlan('peer', shape, 1000),
      20: await withPlan('planscope', shape, 20, explore),
      1000: await withPlan('planscope', shape, 1000),
      10_000: await withPlan('planscope', shape, 10_000, explore),
    }));
    const of = (size, key = 'ms') => median(runs.map((run) => run[size][key]));
    const fps = (key) => `${of(10_000, key).toFixed(0)} against ${of(20, key).toFixed(0)} fps`;
    drawing.push({
      Plan: shape,
      [`${PEER}, 1,000 nodes`]: `${of('peer').toFixed(0)} ms`,
      'Planscope, 1,000': `${of(1000).toFixed(0)} ms`,
      Faster: `${(of('peer') / of(1000)).toFixed(1)}×`,
      'Planscope, 10,000': `${of(10_000).toFixed(0)} ms`,
      Growth: `${(of(10_000) / of(1000)).toFixed(1)}×`,
    });
    exploring.push({
      Plan: shape,
      Heap: `${(of(10_000, 'heap') / 1e6).toFixed(0)} MB`,
      Pan: fps('pan'),
      Zoom: fps('zoom'),
    });
  }
  printTable(`Text to painted graph, Chromium ${browser.version()}`, drawing);
  printTable('10,000 nodes, unfolded, against 20', exploring);
  await browser.close();
  ours.stop();
  peer.stop();
}
