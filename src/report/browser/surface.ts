// Runs in the page: draws the boundary with three.js, which the build joins to this script.
import {
  AmbientLight,
  BufferAttribute,
  BufferGeometry,
  Color,
  DirectionalLight,
  DoubleSide,
  Mesh,
  MeshLambertMaterial,
  PerspectiveCamera,
  Scene,
  WebGLRenderer,
  type Sphere,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { SurfaceData } from './surface-data.js';

const find = <T extends Element = HTMLElement>(id: string): T =>
  document.querySelector(`#surface-${id}`) as T;
const data = JSON.parse(find('data').textContent ?? '') as SurfaceData;

function inflate(packed: string): Promise<ArrayBuffer> {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')),
  ).arrayBuffer();
}

async function draw(canvas: HTMLCanvasElement, context: WebGL2RenderingContext): Promise<void> {
  const corners = Float32Array.from(
    new Uint16Array(await inflate(data.corners)),
    (share) => share / 65535,
  );
  const colours = new BufferAttribute(new Float32Array(corners.length), 3);
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(corners, 3))
    .setAttribute('color', colours)
    .center();
  geometry.computeVertexNormals();
  geometry.computeBoundingSphere();
  const { radius } = geometry.boundingSphere as Sphere;

  const camera = new PerspectiveCamera(
    30,
    canvas.width / canvas.height,
    radius / 100,
    100 * radius,
  );
  camera.up.set(0, 0, 1);
  camera.position.set(1, -1.6, 1.2).setLength(4 * radius);
  const lamp = new DirectionalLight(0xffffff, 1.5);
  lamp.position.set(radius, 2 * radius, 0);
  const material = new MeshLambertMaterial({ vertexColors: true, side: DoubleSide });
  const scene = new Scene().add(
    new Mesh(geometry, material),
    new AmbientLight(0xffffff, 1.9),
    camera.add(lamp),
  );
  scene.background = new Color(0xffffff);
  const renderer = new WebGLRenderer({ canvas, context });
  const render = (): void => renderer.render(scene, camera);
  new OrbitControls(camera, canvas).addEventListener('change', render);

  const palette = data.colours.map((colour) => new Color(colour));
  async function paint(): Promise<void> {
    const { levels, range } = data.layers[find<HTMLSelectElement>('quantity').selectedIndex];
    const shown: number[] = [];
    new Uint8Array(await inflate(levels)).forEach((level, triangle) => {
      for (let corner = 3 * triangle; corner < 3 * triangle + 3 && level < 255; corner++) {
        palette[level].toArray(colours.array, 3 * corner);
        shown.push(corner);
      }
    });
    geometry.setIndex(shown);
    colours.needsUpdate = true;
    [find('low').textContent, find('high').textContent] = range;
    render();
  }
  find('quantity').addEventListener('input', paint);
  await paint();
}

const canvas = find<HTMLCanvasElement>('view');
const context = canvas.getContext('webgl2', { preserveDrawingBuffer: true });
if (context) await draw(canvas, context);
else canvas.replaceWith('This view needs WebGL 2, which the browser has turned off.');
