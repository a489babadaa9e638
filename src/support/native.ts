// Calls into the system's libraries, through the optional package koffi.
import { createRequire } from 'node:module';

export type Address = number | bigint;
export type NativeCall = (...values: (Address | ArrayBufferView | string | null)[]) => number;

export interface SharedLibrary {
  func(declaration: string): NativeCall;
  symbol(name: string): unknown;
}

/** As much of it as is used. The build cannot count on an optional package's own types. */
export interface Koffi {
  /** Without a name, the process itself. */
  load(name: string | null, options?: { global: boolean }): SharedLibrary;
  address(symbolOrArray: unknown): bigint;
}

/** Gives nothing if it is not installed, or not made for this system. */
export function loadKoffi(): Koffi | undefined {
  try {
    return createRequire(import.meta.url)('koffi');
  } catch {
    return undefined;
  }
}
