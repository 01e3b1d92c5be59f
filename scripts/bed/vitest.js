import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { run } from "./install.js";
import { cache } from "./paths.js";

/**
 * A command line that runs with Linux's address randomization off, as its descendants then do. Debian's Wine 8 has no
 * preloader, so about one program in 6,000 gets its heap where Windows has its shared user data, and does not start.
 * A container may forbid turning it off.
 * @param {string[]} command
 */
function atFixedAddresses(command) {
  const isAllowed = process.platform === "linux" && spawnSync("setarch", ["-R", "true"]).status === 0;
  return isAllowed ? ["setarch", "-R", ...command] : command;
}

/**
 * Runs vitest, with its output shown. Gives its exit code and a line that counts the results, in which a file that
 * fails outside its cases is one failure.
 * @param {string[]} args
 * @param {{ report?: string, env?: Record<string, string> }} [options] `report` names the JSON file in `.cache/`.
 */
export function runVitest(args, { report = "report.json", env } = {}) {
  const file = join(cache, report);
  mkdirSync(dirname(file), { recursive: true });
  rmSync(file, { force: true });
  // Ctrl+C reaches vitest too. This process stays, so that it can end Wine.
  process.once("SIGINT", () => {});
  const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${file}`];
  const vitest = [process.execPath, "node_modules/vitest/vitest.mjs", "run", ...reporters, ...args];
  const [program = "", ...words] = atFixedAddresses(vitest);
  const status = run(program, words, { env: { ...process.env, ...env } });
  if (!existsSync(file)) return { status, tally: undefined };

  /** @type {import("vitest/node").JsonTestResults} */
  const { numPassedTests, numFailedTests, numPendingTests, testResults } = JSON.parse(readFileSync(file, "utf8"));
  const broken = testResults.filter(
    (each) => each.status === "failed" && !each.assertionResults.some((result) => result.status === "failed"),
  );
  return {
    status,
    tally: `${numPassedTests} passed, ${numFailedTests + broken.length} failed, ${numPendingTests} skipped`,
  };
}
