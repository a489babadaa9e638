import { dirname, parse, resolve } from 'node:path';
import type { PatchPick } from '../mesh/pick.js';
import { InputError, SettingError, type KeyPath } from '../support/errors.js';
import { withEarlierResult } from './earlier-result.js';
import { placeMesh } from './geometry.js';
import { applyOverride, parseOverride, type Override } from './overrides.js';
import { CaseParameters } from './parameters.js';
import { readTextFile } from './read-file.js';
import { leadingKeys, schemaFor, type AnyCaseInput, type Case } from './schema.js';
import { TableFiles, type Reference } from './tables.js';
import { validate } from './validate.js';
import { entryOf, existingPart, isMap, normalised, placedError, showValue } from './values.js';
import { YamlSource } from './yaml.js';

export interface LoadedCase {
  settings: Case;
  /** The file's name without its extension, or "case". */
  name: string;
  /** The absolute path of the file's folder, or of the working directory. */
  directory: string;
  references: Reference[];
  /** The paths of the case file, its tables and its mesh file. */
  inputs: string[];
  /** Set if parameters may change during the run. For each that may not, it has the key of a value that fixes it. */
  fixedIn?: ReadonlyMap<string, string>;
  /** Gives an error found after loading its place: `sphere.yaml:12: boundaries.surfce: …`. */
  locate(error: SettingError): InputError;
}

/** A case as it was given, before overrides and validation. */
interface Origin {
  data: unknown;
  placeOf(key: KeyPath): string;
  offsetOf?(key: KeyPath): number | undefined;
}

/**
 * Reads a case from a YAML file or an object, and validates it. Each override is
 * `path.to.key=value`, as given to `--set`. Throws an InputError for the first fault.
 */
export function loadCase(
  source: string | AnyCaseInput,
  overrides: readonly string[] = [],
  mayChange = false,
): LoadedCase {
  const fromFile = typeof source === 'string';
  const origin: Origin = fromFile ? readOrigin(source) : { data: source, placeOf: () => '' };
  if (!isMap(origin.data)) {
    const problem = `A case is a map of keys, but this is ${showValue(origin.data)}.`;
    throw placedError(origin.placeOf([]), [], `${problem} "haloflow init" lists examples.`);
  }
  const changes = overrides.map(parseOverride);
  const locate = ({ key, message }: SettingError): InputError =>
    placedError(findPlace(key, origin, changes), key, message);

  try {
    origin.data = normalised(origin.data);
    const named = changes.flatMap(({ key }) => (key[0] === 'parameters' ? key.slice(1, 2) : []));
    CaseParameters.refuseUnknown(named, entryOf(origin.data, 'parameters') ?? {});
    const directory = resolve(fromFile ? dirname(source) : '.');
    const parameters = new CaseParameters(
      withEarlierResult(normalised(changes.reduce(applyOverride, origin.data)), directory),
    );
    let settings = validateCase(parameters.substituted());
    const isValid = (data: unknown): boolean => schemaFor(settings.physics).safeParse(data).success;
    const { data, fixedIn } = mayChange && settings.time ? parameters.changeable(isValid) : {};
    if (data) settings = validateCase(data);
    keepOrderOfPicks(settings.mesh.patches ?? {}, origin);

    const tables = new TableFiles(directory);
    tables.fillIn(settings);
    const references = tables.referencesOf(settings);
    const inputs = [...(fromFile ? [resolve(source)] : []), ...tables.paths];
    if ('geometry' in settings.mesh) {
      placeMesh(settings.mesh, directory);
      inputs.push(resolve(directory, settings.mesh.geometry));
    } else if ('file' in settings.mesh) inputs.push(resolve(directory, settings.mesh.file));
    const name = fromFile ? parse(source).name : 'case';
    return { settings, name, directory, references, inputs, fixedIn, locate };
  } catch (error) {
    throw error instanceof SettingError ? locate(error) : error;
  }
}

function readOrigin(path: string): Origin {
  const origin = new YamlSource(readTextFile(path, 'case'), (line) => `${path}:${line}`);
  if (origin.data === null) {
    throw new InputError(`${path}: The file is empty. "haloflow init" lists examples to copy.`);
  }
  return origin;
}

/** An object puts names that are whole numbers first, but the first pick in the file has first choice. */
function keepOrderOfPicks(picks: Readonly<Record<string, PatchPick>>, origin: Origin): void {
  const names = Object.keys(picks);
  const offsetOf = (name: string): number =>
    origin.offsetOf?.(['mesh', 'patches', name]) ?? Number.MAX_VALUE;
  const written = names.toSorted((a, b) => offsetOf(a) - offsetOf(b));
  if (written.some((name, k) => name !== names[k]))
    written.forEach((name, k) => (picks[name].order = k));
}

function validateCase(data: unknown): Case {
  for (const [name, schema] of Object.entries(leadingKeys)) {
    validate(schema, entryOf(data, name), [name]);
  }
  return validate(schemaFor(entryOf(data, 'physics')), data, []) as Case;
}

/** The last override that set the key or came nearer to it than the file does, or else the line. */
function findPlace(key: KeyPath, origin: Origin, overrides: readonly Override[]): string {
  const written = existingPart(origin.data, key);
  const culprit = overrides.findLast((override) => {
    const parting = override.key.findIndex((name, depth) => name !== String(key[depth]));
    return parting < 0 || parting > written.length;
  });
  return culprit?.place ?? origin.placeOf(written);
}
