import type * as zarr from "zarrita";

export type Stored = zarr.Array<zarr.DataType>;
export type Settings = Readonly<Record<string, unknown>>;
