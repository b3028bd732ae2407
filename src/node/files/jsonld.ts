/** JSON-LD: batches of nodes, put into streaming order for jsonld-streaming-parser. */
import type { DataFactory, Quad } from '@rdfjs/types';
import { JsonLdParser } from 'jsonld-streaming-parser';
import { drain } from '../../support/collections.js';
import { Contexts } from './contexts.js';
import { Flaw, flawAt } from './failures.js';
import { isJsonObject, JsonBatches, type Json } from './json-batches.js';
import type { Resolver } from './resolver.js';
import type { Source } from './source.js';
import { labellingFactory, type ChunkParser, type Target } from './target.js';

/**
 * Writes `@context` and then `@type` first in each object. In any other order the library has to buffer,
 * and then takes time quadratic in the number of typed nodes.
 */
function inStreamingOrder(value: Json, typeKeys: ReadonlySet<string>): string {
  // The recursion is bounded by the limit on nesting.
  if (Array.isArray(value)) return `[${value.map((member) => inStreamingOrder(member, typeKeys)).join()}]`;
  if (!isJsonObject(value)) return JSON.stringify(value);
  const rank = (key: string): number => (key === '@context' ? 0 : typeKeys.has(key) ? 1 : 2);
  const keys = Object.keys(value).sort((a, b) => rank(a) - rank(b));
  return `{${keys.map((key) => `${JSON.stringify(key)}:${inStreamingOrder(value[key], typeKeys)}`).join()}}`;
}

export class JsonLdReader implements ChunkParser {
  private readonly batches: JsonBatches;
  private readonly contexts: Contexts;
  private readonly factory: DataFactory;
  private sawKeyword = false;
  private sawContent = false;
  private sawTriple = false;

  constructor(
    private readonly target: Target,
    source: Source,
    resolver: Resolver,
  ) {
    this.batches = new JsonBatches(target.limits.jsonNesting);
    this.contexts = new Contexts(source, resolver, target.builder, target.limits);
    this.factory = labellingFactory(target.scope);
  }

  async write(chunk: Buffer): Promise<void> {
    for (const document of this.batches.write(chunk.toString())) await this.read(document);
  }

  async end(): Promise<void> {
    await this.read(this.batches.end());
    // JSON-LD drops what it does not understand, so any JSON would pass for an empty graph.
    if (!this.sawContent || (this.sawKeyword && this.sawTriple)) return;
    const reason = this.sawKeyword ? 'no "@context" maps its keys to IRIs' : 'it has no "@context" and no "@id"';
    throw new Flaw('unsupported-syntax', `This JSON is not JSON-LD: ${reason}.`);
  }

  private async read(document: Json): Promise<void> {
    for (const context of this.survey(document)) await this.contexts.prepare(context);
    try {
      await this.parse(inStreamingOrder(document, this.contexts.typeKeys));
    } catch (error) {
      throw flawAt(error, 'JSON-LD');
    }
  }

  /** Notes what kinds of key the document has, and gives its contexts. */
  private survey(document: Json): Json[] {
    const contexts: Json[] = [];
    const stack = [document];
    drain(stack, (value) => {
      if (Array.isArray(value)) {
        for (const member of value.toReversed()) stack.push(member);
        this.sawContent ||= value.some((member) => !isJsonObject(member));
      } else if (isJsonObject(value)) {
        for (const [key, member] of Object.entries(value)) {
          if (key.startsWith('@')) this.sawKeyword = true;
          else this.sawContent = true;
          (key === '@context' ? contexts : stack).push(member);
        }
      }
    });
    return contexts;
  }

  private parse(text: string): Promise<void> {
    return new Promise((resolve, reject) => {
      // Failures here reject directly: the library would reword them, or leave them uncaught.
      const guarded = <T>(step: () => T): T | undefined => {
        try {
          return step();
        } catch (error) {
          reject(error);
          return undefined;
        }
      };
      const parser = new JsonLdParser({
        baseIRI: this.target.base,
        dataFactory: this.factory,
        documentLoader: { load: async (url) => guarded(() => this.contexts.document(url)) ?? {} },
        streamingProfile: true,
        streamingProfileAllowOutOfOrderPlainType: true,
        rdfstar: false,
      });
      parser.on('data', (quad: Quad) => {
        this.sawTriple = true;
        guarded(() => this.target.builder.addQuad(quad));
      });
      parser.on('error', reject).on('end', resolve).end(text);
    });
  }
}
