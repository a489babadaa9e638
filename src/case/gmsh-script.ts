// What Gmsh is told about a geometry. It holds only numbers, and never a name of the user's.

import type { GeometrySettings } from './mesh-schema.js';

export type GeometryKind = 'step' | 'stl' | 'geo';

export const kindOf = ({ geometry }: GeometrySettings): GeometryKind =>
  /\.stl$/i.test(geometry) ? 'stl' : /\.geo$/i.test(geometry) ? 'geo' : 'step';

/** Stands for the k-th of the case's names until the mesh has been read. */
export const standIn = (k: number): string => `named${k}`;

/** Makes the solids. Those of a STEP file come to share the surfaces where they touch, and an STL file is split at its edges. */
function solidsScript(kind: GeometryKind): string[] {
  if (kind === 'step')
    return [
      'SetFactory("OpenCASCADE");',
      'solids() = Volume{:};',
      'If (#solids() > 1)',
      'BooleanFragments{ Volume{:}; Delete; }{}',
      'EndIf',
    ];
  return kind === 'stl' ? ['ClassifySurfaces{40 * Pi / 180, 1, 1, Pi};', 'CreateGeometry;'] : [];
}

/** Prints the sides of the bounding box, the solids' volume where that is known, and the numbers of the solids and the surfaces. */
export function surveyScript(kind: GeometryKind): string {
  return [
    ...solidsScript(kind),
    'solids() = Volume{:}; sheets() = Surface{:}; content = 0;',
    'For k In {0 : #solids() - 1}',
    'Printf("haloflow volume %g", solids(k));',
    kind === 'step' ? 'content += Mass Volume{solids(k)};' : '',
    'EndFor',
    'For k In {0 : #sheets() - 1}',
    'Printf("haloflow surface %g", sheets(k));',
    'EndFor',
    'BoundingBox;',
    'Printf("haloflow extent %g %g %g %g", General.MaxX - General.MinX, General.MaxY - General.MinY, General.MaxZ - General.MinZ, content);',
    '',
  ].join('\n');
}

function sizeScript({ refine = [] }: GeometrySettings, size?: number): string[] {
  const boxes = refine.flatMap((place) => ('within' in place ? [place] : []));
  // High numbers keep clear of any fields that a .geo file has.
  const fields = boxes.map((_, k) => 9001 + k);
  return [
    size ? `Mesh.MeshSizeMax = ${size};` : '',
    ...refine.map((place) =>
      'near' in place ? `MeshSize{ PointsOf{ Surface{${place.near}}; } } = ${place.size};` : '',
    ),
    ...boxes.map(({ within: [low, high], size: inside }, k) => {
      const field = `Field[${fields[k]}]`;
      const sides = ['X', 'Y', 'Z'].map(
        (axis, i) =>
          `${field}.${axis}Min = ${Math.min(low[i], high[i])}; ${field}.${axis}Max = ${Math.max(low[i], high[i])};`,
      );
      return `${field} = Box; ${field}.VIn = ${inside}; ${field}.VOut = 1e22; ${sides.join(' ')}`;
    }),
    boxes.length > 0
      ? `Field[9000] = Min; Field[9000].FieldsList = {${fields}}; Background Field = 9000;`
      : '',
  ];
}

/** Fills the surfaces of an STL file, whose normals point outwards. */
function fillScript({ prisms }: GeometrySettings): string[] {
  if (!prisms) return ['outer() = Surface{:};', 'Surface Loop(1) = {outer()}; Volume(1) = {1};'];
  const { firstCell, count, growth } = prisms;
  let depth = 0;
  const depths = Array.from({ length: count }, (_, k) => -(depth += firstCell * growth ** k));
  return [
    'outer() = Surface{:}; Geometry.ExtrudeReturnLateralEntities = 0;',
    `made() = Extrude{ Surface{outer()}; Layers{ {${depths.map(() => 1)}}, {${depths}} }; Recombine; };`,
    'loop = newsl; Surface Loop(loop) = {made({0 : #made() - 1 : 2})}; Volume(newv) = {loop};',
  ];
}

/** Gives the case's groups their stand-ins, and each other item of `list` a group of its own. */
function groupScript(
  kind: 'Surface' | 'Volume',
  list: string,
  groups: Readonly<Record<string, number[]>> = {},
): string[] {
  return [
    ...Object.values(groups).map(
      (items, k) => `Physical ${kind}("${standIn(k)}") = {${items}}; ${list}() -= {${items}};`,
    ),
    `For k In {0 : #${list}() - 1}`,
    `Physical ${kind}(Sprintf("${kind.toLowerCase()}%g", ${list}(k))) = {${list}(k)};`,
    'EndFor',
  ];
}

/** `hasGroups` says that a .geo file names its own patches and zones. */
export function meshScript(
  settings: GeometrySettings,
  size: number | undefined,
  hasGroups: boolean,
): string {
  const kind = kindOf(settings);
  const ofStl = [...fillScript(settings), 'Physical Volume("volume1") = Volume{:};'];
  const ofSolids = [
    'solids() = Volume{:}; outer() = Abs(CombinedBoundary{ Volume{solids()}; });',
    ...groupScript('Volume', 'solids', settings.volumes),
  ];
  return [
    ...solidsScript(kind),
    kind === 'step'
      ? `Mesh.MeshSizeFromCurvature = 12; Mesh.MeshSizeMin = ${Math.min(size ?? 0, ...(settings.refine ?? []).map((place) => place.size)) / 10};`
      : '',
    // Gmsh would otherwise keep the cells below a tenth of the part.
    kind === 'geo' || !size ? '' : `MeshSize{ Point{:} } = ${size};`,
    ...sizeScript(settings, size),
    ...(hasGroups
      ? []
      : [
          ...(kind === 'stl' ? ofStl : ofSolids),
          ...groupScript('Surface', 'outer', settings.surfaces),
        ]),
    '',
  ].join('\n');
}
