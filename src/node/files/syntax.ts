/** Tells the syntax of a document from how it starts. */
import { Flaw } from './failures.js';

/** `turtle` covers TriG, N-Triples and N-Quads. */
export type Syntax = 'turtle' | 'rdfxml' | 'jsonld';

export const SNIFFED_BYTES: number = 16_384;

const OTHER_OWL_SYNTAXES: readonly (readonly [start: RegExp, name: string])[] = [
  [/^(?:Prefix|Ontology)\s*\(/, 'OWL functional syntax'],
  [/^(?:Prefix|Ontology|Class|ObjectProperty|DataProperty|Individual):\s/, 'Manchester syntax'],
  [/^format-version:\s/, 'the OBO format'],
];
const HTML = /^<(?:!doctype\s+html|html[\s>]|head>|body>)/i;
// An IRI holds no white space, so a name and a space are the start of a tag.
const XML = /^<(?:\?xml|\?[\w-]+\s|!|[\p{L}_][\p{L}\p{N}_.:-]*(?:\s|\/>\s*$))/u;
const BARE_TAG = /^<([\p{L}_][\p{L}\p{N}_.:-]*)>/u;
// TriG may start with a brace and Turtle with a bracket, but they go on differently.
const JSON_START = /^(?:\{\s*(?:"|\}\s*$|$)|\[\s*(?:[[{"\d-]|true|false|null|\]\s*$|$))/;
const TURTLE_BRACKET = /^[[{][\s[\]]*(?:[<#]|a\s|_:)/;

export function notRdfOwl(syntax: string): Flaw {
  const how = 'Save it as Turtle or RDF/XML in Protégé, or run "robot convert --input FILE --output FILE.ttl"';
  return new Flaw('unsupported-syntax', `This ontology is in ${syntax}, which is not an RDF syntax. ${how}.`);
}

export function htmlPage(): Flaw {
  return new Flaw('unsupported-syntax', 'This is an HTML page, not RDF. If it was downloaded, get the raw file.');
}

/** In lower case, and without a final `.gz`. */
export function extensionOf(name: string): string {
  return /\.(\w+)(?:\.gz)?$/.exec(name.toLowerCase())?.[1] ?? '';
}

/** The extension decides only where the text is valid in no syntax, so that the error speaks of the intended one. */
export function detectSyntax(head: string, extension: string): Syntax {
  const text = head.trimStart();
  if (HTML.test(text)) throw htmlPage();
  if (XML.test(text)) return 'rdfxml';
  const tag = BARE_TAG.exec(text)?.[1];
  if (tag !== undefined && (text.trimEnd().endsWith(`</${tag}>`) || (extension === 'xml' && text.includes('</')))) {
    return 'rdfxml';
  }
  if (JSON_START.test(text)) return 'jsonld';
  if (extension.startsWith('json') && /^[[{]/.test(text) && !TURTLE_BRACKET.test(text)) return 'jsonld';
  const statements = text.replace(/^(?:#.*\s*)*/, '');
  for (const [start, name] of OTHER_OWL_SYNTAXES) if (start.test(statements)) throw notRdfOwl(name);
  return 'turtle';
}
