// Lambda's memory limit, kept from inside an instance.
import { writeSync } from "node:fs";

const LOOK_MILLIS = 20;
const STANDARD_ERROR = 2;

/** Kills the process once it has held more than this. The function returned looks at once. */
export function limitMemory(megabytes: number, die: () => void): () => void {
  // On Linux a process begins with its parent's peak, so only a higher one is its own.
  const inherited = process.resourceUsage().maxRSS;
  function look(): void {
    const { maxRSS } = process.resourceUsage();
    const peak = (maxRSS > inherited ? maxRSS : process.memoryUsage.rss() / 1024) / 1024;
    if (peak <= megabytes) return;
    writeSync(STANDARD_ERROR, `Runtime.OutOfMemory: it used ${Math.ceil(peak)} MB, and has ${megabytes}.\n`);
    die();
  }
  setInterval(look, LOOK_MILLIS).unref();
  return look;
}
