/** An OWL ontology in RDF, read into a normalised TBox and facts. */
import { namerOf } from '../rdf/display.js';
import type { Graph } from '../rdf/graph.js';
import { owl, rdf } from '../rdf/vocabulary.js';
import { Diagnostics, type Diagnostic } from '../support/diagnostics.js';
import type { Limits } from '../support/limits.js';
import { findDataProperties } from './datatypes.js';
import { separateFacts, type Facts } from './facts.js';
import { impliedReach, reportDataOnlyRules, type ImpliedReach } from './implied-reach.js';
import { normalise, type Reporter } from './normalise.js';
import { readAxioms } from './read-axioms.js';
import { ExpressionReader } from './read-expressions.js';
import { RoleHierarchy } from './role-hierarchy.js';
import type { TBox } from './tbox.js';
import { withTransitiveUniversals } from './transitivity.js';

export interface Ontology extends Facts {
  graph: Graph;
  tbox: TBox;
  roles: RoleHierarchy;
  reach: ImpliedReach;
  diagnostics: Diagnostic[];
}

export function readOntology(graph: Graph, limits: Limits): Ontology {
  const { terms } = graph;
  const name = namerOf(graph);
  const diagnostics = new Diagnostics();
  const report: Reporter = (code, source, reason) =>
    diagnostics.add(
      code,
      `${reason}, in ${source.text}`,
      source.terms.map((id) => terms.term(id)),
    );

  const reader = new ExpressionReader(graph, name, limits);
  const signature = { terms, expressions: reader.expressions, dataProperties: findDataProperties(graph) };
  const normal = normalise(readAxioms(graph, reader, name), signature, report);
  // With no ontology at all this is plain SHACL, where owl:Nothing is a class like any other.
  if (graph.size > 0) {
    const text = 'owl:Nothing has no instances';
    normal.clashes.set(owl.Nothing, { triple: [owl.Nothing, rdf.type, owl.Class], text, terms: [owl.Nothing] });
  }
  const roles = new RoleHierarchy(normal.roleInclusions);
  const tbox = withTransitiveUniversals(normal, roles);
  const reach = impliedReach(tbox, roles);
  reportDataOnlyRules(tbox, reach, report);
  return { graph, tbox, roles, reach, ...separateFacts(graph, tbox), diagnostics: diagnostics.list() };
}
