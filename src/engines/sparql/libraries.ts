/** The SPARQL parser and Oxigraph, loaded on first use. */
import type { Store } from 'oxigraph';
import type { Parser } from 'sparqljs';
import { messageOf, ShaclOwlError } from '../../support/errors.js';

/** Oxigraph's typings leave out `free`. */
export type OxigraphStore = Store & { free(): void };

export interface Libraries {
  Parser: typeof Parser;
  createStore(): OxigraphStore;
}

export async function loadLibraries(): Promise<Libraries> {
  try {
    const [sparqljs, oxigraph] = await Promise.all([import('sparqljs'), import('oxigraph')]);
    // The web build's default export fetches the WebAssembly module, unless the application has called it already.
    const initialise: unknown = oxigraph.default;
    if (typeof initialise === 'function') await initialise();
    return { Parser: sparqljs.default.Parser, createStore: () => new oxigraph.Store() as OxigraphStore };
  } catch (cause) {
    throw new ShaclOwlError(
      'unsupported-constraint',
      `The shapes use SPARQL, but the SPARQL engine did not load: ${messageOf(cause)}. ` +
        "In a browser, serve oxigraph/web_bg.wasm beside the bundle, or call oxigraph's init() first.",
      { cause },
    );
  }
}
