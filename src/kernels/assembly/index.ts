// Compiled twice, with Real as f32 and as f64. ../kernels.ts gives each kernel's contract.
export * from './basis';
export * from './faces';
export * from './fields';
export * from './sparse';
export * from './vectors';
