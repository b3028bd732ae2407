/** A dataset that the library returned, as Turtle. */
import type { DatasetCore } from '@rdfjs/types';
import { escapeControls } from '../../rdf/display.js';
import { toGraph } from '../../rdf/input.js';
import { writeTurtle } from '../../rdf/turtle.js';

/** Turtle lets a string hold characters that a terminal obeys. Their escapes mean the same. */
export function* turtleOf(dataset: DatasetCore): Iterable<string> {
  for (const chunk of writeTurtle(toGraph(dataset, 'output'))) yield chunk.split('\n').map(escapeControls).join('\n');
}
