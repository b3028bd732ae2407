/** The options and limits of reading, and their checks. */
import { checkOptions, FLAG, FUNCTION, isPlainObject, OBJECT, refuse, type Rule } from '../../api/option-rules.js';
import { resolveLimits } from '../../support/limits.js';
import type { ProgressListener } from '../../support/progress.js';

export interface ReadLimits {
  /** Characters that XML entities may expand to, beyond ten for each character of the file. Default 10,000,000. */
  entityExpansion: number;
  /** Bytes that one gzipped file may expand to. Default 16,000,000,000. */
  decompressedBytes: number;
  /** Depth of nested XML elements. Default 10,000. */
  xmlNesting: number;
  /** Depth of nested JSON objects and arrays. Default 250. */
  jsonNesting: number;
  /** Documents that one call may download. Default 1,000. */
  downloads: number;
  /** Bytes of one download. Default 250,000,000. */
  downloadBytes: number;
  /** Milliseconds that one download may take. Default 60,000. */
  timeout: number;
}

export interface ReadOptions {
  /** Follow `owl:imports`. Default false. */
  imports?: boolean;
  /** The file that stands for an imported IRI or a JSON-LD context. */
  mappings?: Readonly<Record<string, string>>;
  /** XML catalogs. A `catalog-v001.xml` beside an importing file is found without this. */
  catalogs?: readonly string[];
  /** Files that are read only if they supply an import or a JSON-LD context. */
  available?: readonly string[];
  /** Download the imports and contexts that no file supplies. Default false. */
  network?: boolean;
  limits?: Partial<ReadLimits>;
  /** Told the number of triples read so far, under the stage `reading`. */
  onProgress?: ProgressListener;
}

export type ReadSettings = Required<Omit<ReadOptions, 'limits'>> & { limits: ReadLimits };

export const DEFAULT_READ_LIMITS: Readonly<ReadLimits> = Object.freeze({
  entityExpansion: 10_000_000,
  decompressedBytes: 16_000_000_000,
  xmlNesting: 10_000,
  jsonNesting: 250,
  downloads: 1_000,
  downloadBytes: 250_000_000,
  timeout: 60_000,
});

const isPathList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((path) => typeof path === 'string' && path !== '');

const PATHS: Rule = ['an array of paths', isPathList];
const RULES: Readonly<Record<keyof ReadOptions, Rule>> = {
  imports: FLAG,
  mappings: ['an object from IRIs to paths', (value) => isPlainObject(value) && isPathList(Object.values(value))],
  catalogs: PATHS,
  available: PATHS,
  network: FLAG,
  limits: OBJECT,
  onProgress: FUNCTION,
};

export function resolvePaths(paths: string | readonly string[]): readonly string[] {
  const list = typeof paths === 'string' ? [paths] : paths;
  return isPathList(list) ? list : refuse('The files to read must be a path or an array of paths, none of them empty.');
}

export function resolveOptions(options: ReadOptions = {}): ReadSettings {
  checkOptions(options, RULES);
  return {
    imports: options.imports ?? false,
    mappings: options.mappings ?? {},
    catalogs: options.catalogs ?? [],
    available: options.available ?? [],
    network: options.network ?? false,
    limits: resolveLimits(DEFAULT_READ_LIMITS, options.limits),
    onProgress: options.onProgress ?? (() => {}),
  };
}
