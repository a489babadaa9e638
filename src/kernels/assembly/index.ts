// Compiled twice, with Real as f32 and as f64. Outputs come first, and sums are local to the thread.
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
export * from './coarse-levels';
export * from './cuts';
export * from './eisenstat';
export * from './fields';
export * from './pivots';
export * from './saddle-levels';
export * from './scaling';
export * from './flow-blocks';
export { layOutSlices, markRuns, measureSlices, moveEntries, placeColumns } from './slicing';
export * from './sparse';
export * from './transfer';
export * from './vectors';
