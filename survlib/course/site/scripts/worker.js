// Python, away from the page: start Pyodide, and hand it the cells.
import { DownloadError, downloadAll } from "./download.js";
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

async function start(linked) {
  let received = 0;
  const percent = () => Math.floor(received / settings.megabytesUnpacked / 1e4);
  const download = addresses =>
    downloadAll(addresses, bytes => {
      const before = percent();
      received += bytes;
      if (percent() > before) progress("Baixando o Python…", percent() / 100);
    });

  // The wheels come while the runtime starts.
  const [lockName, loaderName, engineName, ...binaries] = settings.core.map(name => PYODIDE + name);
  const lock = download([lockName]).then(([bytes]) => JSON.parse(new TextDecoder().decode(bytes)));
  const packages = lock.then(content => new Packages(content, progress));
  const archives = packages.then(({ atStart }) => download(atStart));
  const data = download(linked.map(([, address]) => address));
  const modules = Promise.all([import(loaderName), import(engineName)]).catch(() => {
    throw new DownloadError();
  });
  const booted = Promise.all([modules, lock, download(binaries)]).then(
    ([[loader], lock, contents]) =>
      boot(loader, lock, new Map(binaries.map((address, i) => [address, contents[i]]))),
  );
  await Promise.all([booted, archives, data]);

  progress("Preparando o Python…");
  pyodide = await booted;
  (await packages).install(pyodide, await archives);
  pyodide.FS.mkdirTree(FOLDER);
  pyodide.FS.chdir(FOLDER);
  for (const [i, bytes] of (await data).entries()) files.set(linked[i][0], bytes);
  const provide = (await packages).provide.bind(await packages);
  kernel = pyodide.pyimport("survlib.course.in_page.kernel").Kernel(send, provide, settings.style);
  kernel.take_over();
  progress("");
}

/** Pyodide would wait for ever on a download that broke off, so it is given finished ones. */
function boot({ loadPyodide }, lock, contents) {
  const fetchFromNetwork = self.fetch;
  const headers = { "Content-Type": "application/wasm" };
  self.fetch = async address => new Response(contents.get(String(address)), { headers });
  const started = loadPyodide({
    indexURL: PYODIDE,
    packageBaseUrl: PYODIDE,
    lockFileContents: lock,
  });
  return started.finally(() => {
    self.fetch = fetchFromNetwork;
  });
}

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
