import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { OPTIONS } from "../../generator/config/options.ts";
import { version } from "../../package.json";
import { bytesOf, cli, importer, plant, project } from "./support.ts";

describe("a run", () => {
  test("ends with the files, the counts, the time and a line to paste", () => {
    const { status, stdout, stderr } = project().comgen(plant(1));
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout.replace(/[\d.]+ m?s\./, "no time.").split("\n")).toEqual([
      "created  com/Plant.ts  Plant 1.0: 9 types, 1 coclass, 2 source interfaces",
      "1 file written in no time.",
      "",
      'import { Pump } from "./com/Plant.js";',
      "",
    ]);
  });

  test.each([
    ["js", '"./Imported.js"', '"./src/gen/Importer.js"'],
    ["ts", '"./Imported.ts"', '"./src/gen/Importer.ts"'],
    ["none", '"./Imported"', '"./src/gen/Importer"'],
  ])("with --import-extension %s spells every import so", (extension, between, pasted) => {
    const app = project();
    expect(app.comgen(importer, "-o", "src/gen", "--import-extension", extension).stdout).toContain(pasted);
    expect(app.read("src/gen/Importer.ts")).toContain(`from ${between};`);
  });

  test("turns Node's compile cache on before it loads the generator, which the cache would otherwise miss", () => {
    const app = project({
      "watch.cjs": `require("node:module").enableCompileCache = () =>
        console.error(Object.keys(require.cache).map((path) => require("node:path").basename(path)).join());`,
    });
    const { status, stderr } = app.node(["--require", "./watch.cjs", cli, plant(1)]);
    expect([status, stderr]).toEqual([0, "watch.cjs,cli.js\n"]);
  });

  test("with --strict-null lets object results be null", () => {
    const app = project();
    app.comgen(importer);
    expect(app.read("com/Importer.ts")).toMatch(/Main: Imported\.Part;/);
    app.comgen(importer, "--strict-null");
    expect(app.read("com/Importer.ts")).toMatch(/Main: Imported\.Part \| null;/);
  });

  test("warns of a missing import, fails on it with --strict, and finds it with --reference", () => {
    const app = project({ "importer.tlb": bytesOf(importer) });
    const strict = app.comgen("importer.tlb", "--strict");
    expect(strict).toMatchObject({ status: 1, stdout: "Nothing was written.\n" });
    expect(strict.stderr).toMatch(/^error: .*imported\.tlb/);
    expect(app.list(".")).toEqual(["importer.tlb"]);
    expect(app.comgen("importer.tlb")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^warning: .*imported/),
    });
    expect(app.comgen("importer.tlb", "--strict", "--reference", `${importer}/..`).status).toBe(0);
    expect(app.list()).toEqual(["Imported.ts", "Importer.ts"]);
  });

  test("with --quiet prints errors only", () => {
    const app = project({ "importer.tlb": bytesOf(importer) });
    expect(app.comgen("importer.tlb", "--quiet")).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(app.comgen("absent.tlb", "-q").stderr).toContain("absent.tlb");
  });

  test("with --json prints one document and nothing else, whatever happens", () => {
    const app = project({ "importer.tlb": bytesOf(importer) });
    expect(app.json("importer.tlb")).toMatchObject({
      status: 0,
      stderr: "",
      ok: true,
      libraries: [{ name: "Importer", input: "importer.tlb", version: { major: 1, minor: 0 } }],
      files: [{ path: app.path("com/Importer.ts"), status: "created" }],
      diagnostics: expect.arrayContaining([expect.objectContaining({ severity: "warning", code: "missing-import" })]),
    });
    const failure = (code: string) => ({ stderr: "", ok: false, diagnostics: [{ severity: "error", code }] });
    expect(app.json("absent.tlb")).toMatchObject({ status: 1, ...failure("file-not-found") });
    expect(app.json("--nonsense")).toMatchObject({ status: 2, ...failure("usage") });
  });

  test("takes a flag's last value, and names that look like numbers, flags or commands", () => {
    const app = project({ "007": bytesOf(plant(1)), "-x": bytesOf(plant(1)), list: bytesOf(plant(1)) });
    expect(app.comgen("-o", "a", "--strict", "007", "--out", "1e3").status).toBe(0);
    expect(app.comgen("--out=b", "--", "-x", "list").status).toBe(0);
    expect(app.list(".")).toEqual(["-x", "007", "1e3", "b", "list"]);
  });

  test("ends quietly when nobody reads its output", async () => {
    const app = project();
    const child = spawn(process.execPath, [cli, plant(1)], { cwd: app.folder });
    child.stdout.destroy();
    let stderr = "";
    child.stderr.on("data", (text) => (stderr += text));
    expect([(await once(child, "close"))[0], stderr]).toEqual([0, ""]);
    expect(app.list()).toEqual(["Plant.ts"]);
  });

  test("prints where process.stdout throws, as it does on a pipe under Wine", () => {
    const app = project({
      "trap.cjs": `for (const name of ["stdout", "stderr"]) Object.defineProperty(process, name, { get() { throw new Error("EBADF"); } });`,
    });
    const run = (...args: string[]) => app.node(["--require", "./trap.cjs", cli, ...args]);
    expect(run(plant(1)).stdout).toContain("1 file written");
    expect(run("--help").stdout).toContain("Usage:");
    expect(run("absent.tlb").stderr).toMatch(/^error: absent.tlb/);
  });

  test.runIf(process.platform === "linux")("shows its steps on a terminal, and clears them", () => {
    const app = project();
    const onTerminal = (flags: string) => {
      const line = `"${process.execPath}" "${cli}" "${plant(1)}" ${flags}`;
      const env = { ...process.env, TERM: "xterm" };
      return execFileSync("script", ["-qec", line, "/dev/null"], { cwd: app.folder, env, encoding: "utf8" });
    };
    expect(onTerminal("")).toContain("Generating Plant…\r\x1b[Kcreated");
    expect(onTerminal("--quiet")).toBe("");
  });

  test("loads no heavy package unless a flag asks for it", () => {
    const app = project({ "report.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache)));' });
    const loaded = (...flags: string[]) => app.node(["--require", "./report.cjs", cli, plant(1), ...flags]).stderr;
    expect(loaded()).not.toMatch(/ts-morph|prettier|koffi|handlebars|yargs|spy/);
    expect(loaded("--typecheck")).toContain("ts-morph");
    expect(loaded("--help")).toContain("yargs");
  });
});

describe("a usage error exits with 2", () => {
  test.each([
    [[], "No input was given, and there is no comgen.config.json"],
    [["a.tlb", "--outt", "x"], "Unknown option --outt. Did you mean --out?"],
    [["a.tlb", "--strictNull"], "Did you mean --strict-null?"],
    [["a.tlb", "-z"], "Unknown option -z."],
    [["a.tlb", "--out"], "--out needs a value"],
    [["a.tlb", "--no-out"], "--out needs a value"],
    [["a.tlb", "--emit", "jsx"], '--emit must be one of ts, js, not "jsx". Did you mean js?'],
    [["a.tlb", "--codepage", "gbk"], "--codepage must be a whole number from 1 to 65535"],
    [["a.tlb", "--check=yes"], "--check takes no value"],
    [["a.tlb", "--check", "--watch"], "cannot go with --check"],
    [["a.tlb", "--emit", "js", "--import-extension", "ts"], "cannot go with --emit js"],
    [["a.tlb", "--include", ","], "--include must be some text"],
    [["--config", "absent.json"], "absent.json: no such file"],
    [["inspect"], "<input> is missing"],
    [["diff", "a.tlb"], "<new> is missing"],
    [["diff", "a", "b", "c"], "One argument too many: c."],
    [["inspect", "a.tlb", "--out", "x"], "Unknown option --out."],
    [["inpsect", "a.tlb"], "Did you mean inspect?"],
    [["--codepage", "1251", "inspect", "a.tlb"], "The command comes first"],
    [["--quiet", "register", "a.js"], "--clsid is missing"],
  ])("comgen %j", (args, message) => {
    const app = project();
    const { status, stdout, stderr } = app.comgen(...args);
    expect(stderr).toContain(message);
    expect(stderr).toMatch(/^error: .*\nSee comgen .*--help\.\n$/);
    expect([status, stdout, app.list(".")]).toEqual([2, "", []]);
  });
});

describe("help", () => {
  test("has every option, every command, examples and the exit codes", () => {
    const { status, stdout } = project().comgen("--help");
    expect(status).toBe(0);
    for (const { summary } of Object.values(OPTIONS)) expect(stdout).toContain(summary);
    for (const name of ["inspect", "diff", "list", "spy", "register", "unregister"]) {
      expect(stdout).toMatch(new RegExp(`^  comgen ${name} [<[]`, "m"));
    }
    expect(stdout).toMatch(/Examples:\n {2}comgen MSOUTL\.OLB[^]*Exit codes/);
  });

  test("of a command has its own flags and examples", () => {
    const app = project();
    const { stdout } = app.comgen("register", "--help");
    expect(stdout).toMatch(/^Usage: comgen register <script>[^]*--office-addin APP[^]*Examples:/);
    expect(stdout).not.toContain("--strict");
    expect(app.comgen("help", "register").stdout).toBe(stdout);
  });

  test("--version prints the package's", () => {
    expect(project().comgen("--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  });
});

test("register takes its flags, also values that start with dashes", () => {
  const clsid = "6b1d4c52-90f3-4a7e-8d21-3c5e7f0a9b14";
  const flags = ["--clsid", clsid, "--progid", "Acme.Addin", "--office-addin", "Word", "--node-arg=--no-warnings"];
  const { status, stdout } = project({ "addin.js": "" }).comgen("register", "addin.js", ...flags, "--dry-run");
  expect(status).toBe(0);
  expect(stdout).toMatch(/--no-warnings.*addin\.js[^]*Word.Addins.Acme\.Addin/);
});
