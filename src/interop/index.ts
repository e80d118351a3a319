export { fromImageData, toImageData } from "./image.js";
export { fromJson } from "./json.js";
export { fromMessage, toMessage, type ViewMessage } from "./messages.js";
export { fromNdarray, toNdarray } from "./ndarray.js";
export { fromOnnx, fromTfjs, toOnnx, toTfjs } from "./tensors.js";
