// Kernels on fields, which are always doubles. Every run would pay for compiling them twice.
export * from './boundaries';
export * from './bounds';
export * from './coefficients';
export * from './convection';
export * from './differences';
export * from './elementary';
export * from './faces';
export * from './flow';
export * from './flow-cells';
export * from './geometry';
export * from './gradient-limiters';
export * from './limiters';
export * from './moments';
export * from './phases';
export { findRanges } from './ranges';
export * from './single-fluxes';
export * from './smoothing';
