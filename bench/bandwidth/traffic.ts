/** The bytes that some work went through, and the time that it took. */
export interface Traffic {
  bytes: number;
  seconds: number;
}

/** In bytes a second. */
export const rate = ({ bytes, seconds }: Traffic): number => bytes / seconds;
