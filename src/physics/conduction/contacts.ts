import type { Medium } from '../../fv/diffusion/diffusivity.js';
import type { ScalarField } from '../../fv/fields/scalar-field.js';
import { type Property, type Dependence, property, dependenceOf } from '../../fv/property.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { countFrom } from '../../support/count-from.js';
import { type KeyPath, SettingError } from '../../support/errors.js';
import { forEachZoneCell } from '../zones.js';
import { STEFAN_BOLTZMANN } from './boundaries.js';
import type { ConductionSettings } from './schema.js';

interface Contact {
  readonly resistance?: Property;
  /** σ / (1/ε₁ + 1/ε₂ − 1), or 0 [W/(m² K⁴)]. */
  readonly exchange: number;
}

/** A gap's radiation is taken at no less than this, since at 0 K it would cut the body in two [K]. */
const COLDEST = 1;
const MOST_PASSES = 100;

/** The resistance of imperfect contacts and thin gaps between zones. Collective. */
export function contactsOf(
  T: ScalarField,
  settings: ConductionSettings['contacts'],
): Pick<Medium, 'contactResistance' | 'contactDependence'> {
  if (settings.length === 0) return {};
  const { mesh } = T;
  const { owner, neighbour } = mesh.inner;
  const byFace = new Map<number, Contact[]>();
  const dependences = settings.flatMap(
    ({ between, resistance, emissivities }, index): Dependence[] => {
      const key = ['contacts', index];
      const contact = {
        resistance:
          resistance === undefined
            ? undefined
            : property(resistance, [...key, 'resistance'], 'nonNegative'),
        exchange: emissivities
          ? STEFAN_BOLTZMANN / (1 / emissivities[0] + 1 / emissivities[1] - 1)
          : 0,
      };
      for (const f of facesBetween(mesh, between, [...key, 'between']))
        if (resistance !== 0) byFace.set(f, [...(byFace.get(f) ?? []), contact]);
      return [
        { variesInTime: false, variesWithField: !!emissivities },
        ...(contact.resistance ? [contact.resistance] : []),
      ];
    },
  );
  const contactDependence = dependenceOf(dependences);

  return {
    contactDependence,
    contactResistance(f, sides) {
      const contacts = byFace.get(f);
      if (!contacts || !sides) return contacts ? 1 : 0;
      const sites = { points: mesh.innerGeometry.centres, time: sides.time, isTrial: T.isTrial };
      const [own, other] = [T.values[owner[f]], T.values[neighbour[f]]];
      // The temperatures of the two surfaces follow from the flux, which follows from the resistance.
      let [flux, total] = [0, 0];
      for (let pass = 0; pass < MOST_PASSES; pass++) {
        const [a, b] = [own + flux * sides.own, other - flux * sides.other];
        const [hot, cold] = [Math.max(a, COLDEST), Math.max(b, COLDEST)];
        const before = total;
        total = 0;
        for (const { resistance, exchange } of contacts)
          total +=
            1 /
            (1 / (resistance?.at(sites, f, 0.5 * (a + b)) ?? Infinity) +
              exchange * (hot ** 2 + cold ** 2) * (hot + cold));
        if (!contactDependence.variesWithField || !(Math.abs(total - before) > 1e-12 * total))
          break;
        flux = (other - own) / (sides.own + total + sides.other);
      }
      return total;
    },
  };
}

/** The inner faces that lead out of the first zone, and into the second if there is one. Collective. */
function facesBetween(mesh: Subdomain, zones: readonly string[], key: KeyPath): Int32Array {
  const { owner, neighbour, count } = mesh.inner;
  const [first, second] = zones.map((name) => {
    const isInside = new Float64Array(mesh.cellCount + mesh.haloCount);
    forEachZoneCell(mesh, name, key, (cell) => (isInside[cell] = 1));
    mesh.exchange(isInside);
    return isInside;
  });
  const leaves = (from: number, to: number): boolean =>
    first[from] > 0 && first[to] === 0 && (!second || second[to] > 0);
  const faces = countFrom(0, count).filter(
    (f) => leaves(owner[f], neighbour[f]) || leaves(neighbour[f], owner[f]),
  );
  if (mesh.comm.sum(faces.length) > 0) return faces;
  throw new SettingError(
    key,
    'No face lies between these zones. Check that they share their nodes in the mesh.',
  );
}
