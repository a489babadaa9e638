/** What a mesh reader tells its caller along the way. */
export interface MeshReading {
  /** Something that the user should know, but that does not stop the reading. */
  notice(message: string): void;
  /**
   * To be called as early as a count is known and is plausible for the file's size.
   * It may be that of the cells so far. Throws if the mesh will not fit in memory.
   */
  expectCells(count: number): void;
}
