// Which archives provide an import, and their unpacking.
// Pyodide's own loader is asynchronous, so no import could call it; it also compiles each of SciPy's
// hundred libraries, of which a page uses a few.
import { DownloadError, downloadNow } from "./download.js";
import settings from "./settings.js";

const here = address => new URL(address, import.meta.url).href;
export const PYODIDE = here(settings.pyodide);

export class Packages {
  #installed = new Set();

  constructor(lock, progress) {
    this.lock = lock.packages;
    this.progress = progress;
    this.atStart = [...this.#addresses(settings.atStart), ...settings.own.map(here)];
  }

  /** `contents` has the bytes at each address of `atStart`. */
  install(pyodide, contents) {
    this.pyodide = pyodide;
    this.folder = pyodide.pyimport("site").getsitepackages()[0];
    try {
      for (const address of this.atStart) this.#unpack(address, contents.get(address));
    } catch (cause) {
      throw new DownloadError("damaged archive", { cause });
    }
  }

  /** Install what provides a module, if anything does. Return what went wrong, or "". */
  provide(module, isWritten) {
    const addresses = this.#providers(module, isWritten).filter(
      address => !this.#installed.has(address),
    );
    if (!addresses.length) return "";
    try {
      for (const [i, address] of addresses.entries()) {
        this.progress(`Baixando o pacote ${module}…`, (i + 0.5) / addresses.length);
        const bytes = downloadNow(address);
        if (!bytes) return `O pacote ${module} não está disponível neste site.`;
        this.#unpack(address, bytes);
      }
      return "";
    } catch {
      return `Não consegui baixar o pacote ${module}. Confira a conexão e execute de novo.`;
    } finally {
      this.progress("");
    }
  }

  #providers(module, isWritten) {
    if (settings.bundles.includes(module)) return [here(`${module}.zip`)];
    const name = Object.keys(this.lock).find(name => this.lock[name].imports.includes(module));
    const addresses =
      name && (isWritten || settings.onDemand.includes(name)) ? this.#addresses([name]) : [];
    return addresses.every(address => address.endsWith(".whl")) ? addresses : [];
  }

  /** A package comes after all that it needs, so a failure leaves none half installed. */
  #addresses(names) {
    const ordered = new Map();
    const visit = (name, seen) => {
      const { depends, file_name } = this.lock[name];
      for (const needed of depends)
        if (!seen.includes(needed))
          visit(needed.toLowerCase().replaceAll("_", "-"), [...seen, name]);
      ordered.set(name, PYODIDE + file_name);
    };
    for (const name of names) visit(name, []);
    return [...ordered.values()];
  }

  #unpack(address, bytes) {
    this.pyodide.unpackArchive(bytes, "zip", { extractDir: this.folder });
    this.#installed.add(address);
  }
}
