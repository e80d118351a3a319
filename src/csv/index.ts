export { RowBuilder } from "./builder.js";
export { readCsv, type Csv, type ReadCsvOptions } from "./read.js";
export { writeCsv, type WriteCsvOptions } from "./write.js";
