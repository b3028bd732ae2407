/** The queries that SHACL forbids (Appendix A), and those that would leave the two graphs. */
import {
  isTerm,
  mentionedVariables,
  nodesOf,
  projectedNames,
  projectionOf,
  Refusal,
  valuesVariables,
  type Node,
  type Query,
} from './syntax.js';
import type { QueryUse } from './types.js';

/** Pre-bound in every query, and exempt from the rule on sub-selects. */
const AMBIENT = ['shapesGraph', 'currentShape'];

/** The pre-bound variables whose values change from one run of the query to the next. */
export function focusVariables({ query, role }: QueryUse): string[] {
  if (role === 'target') return [];
  return query.form === 'ask' ? ['this', 'value'] : ['this'];
}

export function checkRestrictions(tree: Query, use: QueryUse): void {
  const { form, bindings } = use.query;
  if (tree.queryType !== form.toUpperCase())
    throw new Refusal(`sh:${form} holds a query of the form ${tree.queryType}`);
  if (use.role === 'target' && !projectedNames(tree).includes('this')) throw new Refusal('it does not select ?this');
  if (tree.from) throw new Refusal('FROM is not allowed: a query reads the data graph and $shapesGraph only');
  const nodes = nodesOf(tree);
  if (nodes.some(({ type }) => type === 'service')) throw new Refusal('SERVICE is not allowed');

  const preBound = [...bindings.keys(), ...focusVariables(use)];
  for (const node of nodes) {
    if (preBound.length > 0) checkUnderPreBinding(node, preBound, node !== tree);
    const rebound = assignedBy(node).find((name) => preBound.includes(name) || AMBIENT.includes(name));
    if (rebound !== undefined) throw new Refusal(`it assigns to the pre-bound variable $${rebound}`);
  }
}

function checkUnderPreBinding(node: Node, preBound: readonly string[], nested: boolean): void {
  if (node.type === 'minus') throw new Refusal('MINUS is not allowed with pre-bound variables');
  if (node.type === 'values' || (node.type === 'query' && node.values)) {
    throw new Refusal('VALUES is not allowed with pre-bound variables');
  }
  if (node.type !== 'query' || !nested) return;
  // A parameter that the sub-select never mentions cannot change its solutions.
  const needed = ['this', ...mentionedVariables(node)];
  const projected = projectedNames(node);
  const hidden = preBound.find((name) => needed.includes(name) && !projected.includes(name));
  if (hidden !== undefined) throw new Refusal(`a sub-select does not project the pre-bound variable $${hidden}`);
}

function assignedBy(node: Node): string[] {
  if (node.type === 'bind') return [node.variable.value];
  if (node.type === 'values') return valuesVariables(node.values);
  if (node.type !== 'query') return [];
  return [
    ...projectionOf(node).flatMap((item) => (isTerm(item) ? [] : [item.variable.value])),
    ...(node.group ?? []).flatMap(({ variable }) => (variable ? [variable.value] : [])),
    ...valuesVariables(node.values ?? []),
  ];
}
