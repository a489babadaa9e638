// An array arrives as its address. These names say what it holds, and give the kernels' signatures.

/** In the precision that the module is compiled for. A kernel may run on into its zero padding. */
export type Reals = usize;
export type Doubles = usize;
export type Singles = usize;
export type Indices = usize;
/** A list of the addresses of other arrays. */
export type Addresses = usize;
export type Bytes = usize;
export type AnyArray = usize;
/** The address is 0 where the caller gives no array. */
export type Optional<Kind> = Kind;
