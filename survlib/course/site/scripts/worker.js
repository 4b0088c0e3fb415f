// Python, away from the page: start Pyodide, and hand it the cells.
import { DownloadError, download } from "./download.js";
import { Packages, PYODIDE } from "./packages.js";
import settings from "./settings.js";

const FOLDER = "/home/pyodide/caderno";
const NOT_FETCHED = "Não consegui baixar o Python. Confira a conexão e tente de novo.";
const NOT_STARTED =
  "O Python foi baixado, mas não iniciou. Feche outras abas, ou atualize o navegador.";
const CRASHED = "O Python parou, talvez por falta de memória. Ele recomeça na próxima execução.";

const progress = (...step) => postMessage({ progress: step });
const files = new Map();
let pyodide;
let kernel;

/** `linked` has the name and the address of each of the page's data files. */
async function start(linked) {
  const { load, packages, contents } = await fetchAll(linked.map(([, address]) => address));
  progress("Preparando o Python…");
  // Pyodide would wait for ever on a download that broke off, so it is given finished ones.
  const fetchFromNetwork = self.fetch;
  const headers = { "Content-Type": "application/wasm" };
  self.fetch = async address => new Response(contents.get(String(address)), { headers });
  pyodide = await load();
  self.fetch = fetchFromNetwork;

  packages.install(pyodide, contents);
  pyodide.FS.mkdirTree(FOLDER);
  pyodide.FS.chdir(FOLDER);
  for (const [name, address] of linked) files.set(name, contents.get(address));
  const { Kernel } = pyodide.pyimport("survlib.course.in_page.kernel");
  kernel = Kernel(send, packages.provide.bind(packages), settings.style);
  kernel.take_over();
  progress("");
}

async function fetchAll(data) {
  let received = 0;
  const percent = () => Math.floor(received / settings.megabytesUnpacked / 1e4);
  const count = bytes => {
    const before = percent();
    received += bytes;
    if (percent() > before) progress("Baixando o Python…", percent() / 100);
  };
  const [index, loader, glue, engine, library] = settings.core.map(name => PYODIDE + name);
  try {
    const lock = JSON.parse(new TextDecoder().decode(await download(index, count)));
    const packages = new Packages(lock, progress);
    const addresses = [loader, glue, engine, library, ...packages.atStart, ...data];
    const fetched = addresses.map(async address => [address, await download(address, count)]);
    const contents = new Map(await Promise.all(fetched));
    if (!WebAssembly.validate(contents.get(engine))) throw new Error(`${engine} is damaged`);
    const { loadPyodide } = await asModule(contents.get(loader));
    const { default: createPyodideModule } = await asModule(contents.get(glue));
    const options = { indexURL: PYODIDE, lockFileContents: lock, createPyodideModule };
    return { load: () => loadPyodide(options), packages, contents };
  } catch (cause) {
    throw new DownloadError("no runtime", { cause });
  }
}

/** Many servers do not know that `.mjs` is JavaScript, and a browser would not import it from them. */
const asModule = bytes =>
  import(URL.createObjectURL(new Blob([bytes], { type: "text/javascript" })));

function send(kind, content) {
  const file = kind === "file" && { name: content, bytes: pyodide.FS.readFile(content) };
  postMessage({ output: [kind, file || content] });
}

function run({ source, track, position, quiet }) {
  for (const [name, bytes] of files) {
    const path = pyodide.PATH.join(FOLDER, name);
    pyodide.FS.mkdirTree(pyodide.PATH.dirname(path));
    pyodide.FS.writeFile(path, bytes);
  }
  files.clear();
  return kernel.run(source, track, position, quiet);
}

self.onmessage = async ({ data }) => {
  if (data.write) return files.set(data.write.name, data.write.bytes);
  try {
    postMessage({ result: data.start ? await start(data.start) : run(data.run) });
  } catch (error) {
    const fault = data.run ? CRASHED : error instanceof DownloadError ? NOT_FETCHED : NOT_STARTED;
    if (fault !== NOT_FETCHED) console.error(error);
    postMessage({ fault });
  }
};
