export const SIZE = 256;

/** Asks the worker for the next picture. */
export interface Request {
  feed: number;
}

export interface Frame {
  picture: ImageData;
  /** What ran the steps, and how many milliseconds each took. */
  backend: string | undefined;
  stepMs: number;
}
