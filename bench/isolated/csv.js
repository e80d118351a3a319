// The process of one size of the suite `science`'s CSV: csv.js FILE. Its memory counts from before the file is read.
import { readFileSync } from "node:fs";
import { readCsv } from "rankwise/csv";
import { checksum } from "../harness.js";

const before = process.memoryUsage.rss();
const bytes = readFileSync(process.argv[2]);
const start = performance.now();
const { data } = readCsv(bytes);
const ms = performance.now() - start;
// The system's own count of the peak would include the process that this one was forked from.
const peak = 1024 * /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1];
process.send({ ms, bytes: bytes.length, peak: peak - before, total: checksum(data.data) });
