/** LUBM(1,0) as N-Triples, copied with renamed universities. */
import { createReadStream } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Writer } from 'n3';
import { published } from './corpora.js';
import { corpus, filesIn, generated } from './files.js';

async function originalLines() {
  const { RdfXmlParser } = await import('rdfxml-streaming-parser');
  const writer = new Writer({ format: 'N-Triples' });
  const lines = new Set();
  for (const path of filesIn(corpus('lubm', 'data'), /\.rdf$/)) {
    const parser = new RdfXmlParser({ baseIRI: pathToFileURL(path).href });
    for await (const { subject, predicate, object } of createReadStream(path).pipe(parser)) {
      // Leaves out the header of each file.
      if (!subject.value.startsWith('file:')) lines.add(writer.quadToString(subject, predicate, object));
    }
  }
  return [...lines].join('').trimEnd();
}

export async function lubm(copies) {
  const [[, files]] = published(['lubm']);
  const original = await originalLines();
  const data = generated(import.meta.url, `lubm-${copies}.nt`, function* () {
    // LUBM(1,0) mentions universities 0 to 999, so no two copies share a node.
    for (let copy = 0; copy < copies; copy++)
      yield original.replace(/University(\d+)/g, (_, university) => `University${copy * 1000 + Number(university)}`);
  });
  return { ...files, data };
}
