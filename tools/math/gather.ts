import { dtypeModel, type DtypeModel } from "../../generator/classes/dtype-model.js";
import { dtypes } from "../../src/runtime/dtype.js";

/** What `math/gather.hbs` reads. */
export interface GatherModel {
  readonly dtypes: readonly DtypeModel[];
}

export function gatherModel(): GatherModel {
  return { dtypes: dtypes.map(dtypeModel) };
}
