// The boundary of a 3D mesh, as a picture that can be turned.
import { type Surface, readVtp } from '../../formats/vtp.js';
import { escapeXml } from '../../formats/xml.js';
import { FILES } from '../../results/files.js';
import { extentOf, widened } from '../axes.js';
import type { SurfaceData } from '../browser/surface-data.js';
import type { Widget } from '../page.js';
import { pack } from './film.js';
import { show, labelOf } from './quantities.js';
import type { Results } from './results.js';
import { COLOURS } from './slice-figure.js';

const MOST_TRIANGLES = 60_000;
const FULL = 65535;
const ORDER = ['temperature', 'pressure', 'wallShearStress', 'heatFlux', 'yPlus', 'patch'];

/** Corners move to a grid, which is made coarser until so many triangles have collapsed that the rest fit. */
function trianglesOf({ points, offsets }: Surface): { corners: number[]; faces: number[] } {
  const spans = [0, 1, 2].map(
    (axis) => extentOf(points.filter((_, k) => k % 3 === axis)) ?? [0, 1],
  );
  const size = Math.max(...spans.map(([low, high]) => high - low));
  for (let steps = FULL; ; steps = Math.min(1024, steps / 1.4)) {
    const snapped = points.map((part, k) =>
      Math.min(
        FULL,
        Math.round((FULL / steps) * Math.round((steps * (part - spans[k % 3][0])) / size)),
      ),
    );
    const isSame = (a: number, b: number): boolean =>
      [0, 1, 2].every((axis) => snapped[3 * a + axis] === snapped[3 * b + axis]);
    const [corners, faces]: number[][] = [[], []];
    offsets.forEach((end, face) => {
      const first = offsets[face - 1] ?? 0;
      for (let k = first + 1; k + 1 < end; k++) {
        if (isSame(first, k) || isSame(k, k + 1) || isSame(first, k + 1)) continue;
        for (const corner of [first, k, k + 1])
          corners.push(...snapped.subarray(3 * corner, 3 * corner + 3));
        faces.push(face);
      }
    });
    if (faces.length <= MOST_TRIANGLES) return { corners, faces };
  }
}

export function surfaceViewOf(results: Results): Widget | undefined {
  const surface = results.has(FILES.surfaces)
    ? results.attempt(() => readVtp(results.pathOf(FILES.surfaces)))
    : undefined;
  if (!surface?.offsets.length) return undefined;
  const { corners, faces } = trianglesOf(surface);
  const names = ORDER.filter((name) => surface.arrays.has(name));
  const valuesOf = (name: string): number[] => {
    const all = surface.arrays.get(name) ?? new Float64Array();
    return faces.map((face) =>
      all.length > surface.offsets.length
        ? Math.hypot(...all.subarray(3 * face, 3 * face + 3))
        : all[face],
    );
  };
  // The outside of a solid has nothing of the flow's, and the walls within have no temperature of their own.
  const isWet = valuesOf('pressure').map((pressure) => pressure !== 0);
  const shears = valuesOf('wallShearStress');
  const layers = names.map((name) => {
    const isOfFlow =
      ['pressure', 'wallShearStress', 'yPlus'].includes(name) && isWet.includes(true);
    const values = valuesOf(name).map((value, k) =>
      (isOfFlow ? !isWet[k] && !shears[k] : name === 'temperature' && value === 0 && shears[k] > 0)
        ? NaN
        : value,
    );
    const [low, high] = widened(extentOf(values) ?? [0, 0]);
    const levels = Uint8Array.from(values, (value) =>
      Number.isFinite(value) ? Math.round((254 * (value - low)) / (high - low)) : 255,
    );
    return { levels: pack(levels), range: [show(low, 4), show(high, 4)] as const };
  });
  const data: SurfaceData = { corners: pack(Uint16Array.from(corners)), colours: COLOURS, layers };
  const ramp = COLOURS.slice(0, -1)
    .filter((_, level) => level % 23 === 0)
    .join();
  const html = [
    '<canvas id="surface-view" width="1120" height="760"></canvas><div class="controls">',
    `<label>Field <select id="surface-quantity">${names.map((name) => `<option>${escapeXml(labelOf(name))}</option>`).join('')}</select></label>`,
    `<span><span id="surface-low"></span> <span class="ramp" style="background: linear-gradient(to right, ${ramp})"></span> <span id="surface-high"></span></span></div>`,
    `<script type="application/json" id="surface-data">${JSON.stringify(data)}</script>`,
  ].join('');
  return {
    kind: 'widget',
    script: 'surface',
    title: 'The surface',
    caption: 'Drag to turn it, and scroll or pinch to zoom. z points up.',
    html,
  };
}
