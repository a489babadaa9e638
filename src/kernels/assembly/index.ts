// Compiled twice, with Real as f32 and as f64. ../contracts.ts gives each kernel's contract.
export * from './aggregates';
export * from './basis';
export * from './block-pivots';
export {
  addHaloBlocks,
  backwardBlockSweep,
  blockProduct,
  findRowStarts,
  forwardBlockSweep,
  multiplyBlocks,
} from './blocks';
export * from './fields';
export * from './scaling';
export * from './flow-blocks';
export * from './slicing';
export * from './sparse';
export * from './transfer';
export * from './vectors';
