/** Expressions as text, rewritten to see through the disguises of the encoding. */
import type { Term } from '@rdfjs/types';
import type { AggregateExpression, Expression, OperationExpression, Pattern } from 'sparqljs';
import type { NodeTerm } from '../../rdf/terms.js';
import { BLANK, blankLabel, ODD, quote, VERBATIM, type Encoding } from './encoding.js';
import { isTerm, Refusal } from './syntax.js';

const INFIX: ReadonlySet<string> = new Set(['=', '!=', '<', '>', '<=', '>=', '+', '-', '*', '/']);
const PREFIX: ReadonlyMap<string, string> = new Map(Object.entries({ '!': '!', uplus: '+', uminus: '-' }));
/** Functions to which a disguise makes no difference, or which need it to tell terms apart. */
const ON_TERMS: ReadonlySet<string> = new Set(['sameterm', 'isliteral', 'lang']);
/** Functions whose result can be a disguised node. */
const GIVE_NODES: ReadonlySet<string> = new Set(['if', 'coalesce', 'datatype', 'iri', 'uri']);
/** A rewritten function repeats its argument, so nesting multiplies the text. */
const MAX_LENGTH = 2 ** 24;

export interface Scope {
  encoding: Encoding;
  /** The term itself, the value of a pre-bound variable, or undefined for any other variable. */
  constant(term: Term): NodeTerm | undefined;
  term(term: Term): string;
  /** The group that follows EXISTS. */
  exists(patterns: readonly Pattern[]): string;
}

export class ExpressionPrinter {
  constructor(private readonly scope: Scope) {}

  /** Evaluates to a term as the store has it, fit to be bound, joined and returned. */
  term(expression: Expression): string {
    return this.print(expression, false);
  }

  /** Evaluates to a term without disguise, fit for operators and functions. */
  value(expression: Expression): string {
    return this.print(expression, true);
  }

  private print(expression: Expression, asValue: boolean): string {
    if (Array.isArray(expression)) return `(${expression.map((item) => this.value(item)).join(', ')})`;
    if (isTerm(expression)) return asValue ? this.valueOfTerm(expression) : this.scope.term(expression);
    if (expression.type === 'aggregate') return this.aggregate(expression, asValue);
    if (expression.type === 'operation') {
      const text = this.operation(expression, asValue);
      if (text.length > MAX_LENGTH) throw new Refusal('an expression grows too long');
      return text;
    }
    const name = expression.function;
    return `<${typeof name === 'string' ? name : name.value}>${this.value(expression.args)}`;
  }

  private valueOfTerm(term: Term): string {
    const constant = this.scope.constant(term);
    if (!constant) return undisguised(this.scope.term(term));
    if (constant.termType === 'BlankNode') return `BNODE("${blankLabel(constant.value)}")`;
    return constant.termType === 'Literal' ? this.scope.encoding.literal(constant) : this.scope.term(constant);
  }

  private operation(expression: OperationExpression, asValue: boolean): string {
    const operator = expression.operator.toLowerCase();
    if (operator === 'exists' || operator === 'notexists') {
      return `(${operator === 'exists' ? '' : 'NOT '}EXISTS ${this.scope.exists(expression.args as Pattern[])})`;
    }
    const args = expression.args as Expression[];
    const [first, second] = args;
    // Oxigraph groups `1 - 2 - 3` to the right, so every operation gets its parentheses.
    if (INFIX.has(operator)) return `(${this.value(first)} ${operator} ${this.value(second)})`;
    if (PREFIX.has(operator)) return `(${PREFIX.get(operator)}${this.value(first)})`;
    if (ON_TERMS.has(operator)) return `${operator}(${args.map((arg) => this.term(arg)).join(', ')})`;
    switch (operator) {
      case '&&':
      case '||': {
        const operands = operandsOf(expression, operator).map((operand) => this.value(operand));
        return `(${operands.join(` ${operator} `)})`;
      }
      case 'in':
      case 'notin':
        return `(${this.value(first)} ${operator === 'in' ? 'IN' : 'NOT IN'} ${this.value(second)})`;
      case 'bound':
        return this.scope.constant(first as Term) ? 'true' : `BOUND(${this.term(first)})`;
      case 'if':
        return `IF(${args.map((arg, index) => this.print(arg, asValue || index === 0)).join(', ')})`;
      case 'coalesce':
        return `COALESCE(${args.map((arg) => this.print(arg, asValue)).join(', ')})`;
      case 'str':
        return this.lexicalForm(first);
      case 'datatype':
        return realDatatype(this.term(first));
      case 'strdt':
        return asValue ? `STRDT${this.value(args)}` : typedVerbatim(this.value(first), this.value(second));
      default:
        return operator + this.value(args);
    }
  }

  private lexicalForm(expression: Expression): string {
    const constant = isTerm(expression) ? this.scope.constant(expression) : undefined;
    if (constant && constant.termType !== 'BlankNode') return quote(constant.value);
    const term = this.term(expression);
    if ('operator' in expression && !GIVE_NODES.has(expression.operator.toLowerCase())) return `STR(${term})`;
    // The percent sign comes last, or what follows it would be taken for another escape.
    const characters = [...this.scope.encoding.escaped].sort((a, b) => Number(a === '%') - Number(b === '%'));
    const unescaped = characters.reduce(
      (text, character) => `REPLACE(${text}, "${encodeURIComponent(character)}", ${quote(character)}, "q")`,
      `STRAFTER(STR(${term}), "${ODD}")`,
    );
    const plain = `STR(IF(${startsWith(term, BLANK)}, BNODE(), ${term}))`;
    return `IF(${startsWith(term, ODD)}, ${unescaped}, ${plain})`;
  }

  private aggregate({ aggregation, distinct, expression, separator }: AggregateExpression, asValue: boolean): string {
    const call = (argument: string): string => `${aggregation}(${distinct ? 'DISTINCT ' : ''}${argument})`;
    if ('termType' in expression && expression.termType === 'Wildcard') return call('*');
    const argument = expression as Expression;
    switch (aggregation) {
      case 'count':
        return call(this.term(argument));
      case 'sample':
        return call(this.print(argument, asValue));
      case 'group_concat':
        return call(`${this.value(argument)}; SEPARATOR=${quote(separator ?? ' ')}`);
      case 'min':
      case 'max':
        return asValue ? call(this.value(argument)) : memberWithValue(call(this.value(argument)), this.term(argument));
      default:
        return call(this.value(argument));
    }
  }
}

/** Flattens a chain of one operator, because deep parentheses are slow to parse. */
function operandsOf(expression: Expression, operator: string): Expression[] {
  if (!('operator' in expression) || expression.operator !== operator) return [expression];
  return (expression.args as Expression[]).flatMap((arg) => operandsOf(arg, operator));
}

function startsWith(term: string, namespace: string): string {
  return `isIRI(${term}) && STRSTARTS(STR(${term}), "${namespace}")`;
}

function isVerbatim(term: string): string {
  return `STRSTARTS(STR(DATATYPE(${term})), "${VERBATIM}")`;
}

function realDatatype(term: string): string {
  return `IF(${isVerbatim(term)}, IRI(STRAFTER(STR(DATATYPE(${term})), "${VERBATIM}")), DATATYPE(${term}))`;
}

function undisguised(term: string): string {
  const literal = `STRDT(STR(${term}), IRI(STRAFTER(STR(DATATYPE(${term})), "${VERBATIM}")))`;
  const node = `IF(${startsWith(term, BLANK)}, BNODE(STRAFTER(STR(${term}), "${BLANK}")), ${term})`;
  return `IF(isLiteral(${term}) && ${isVerbatim(term)}, ${literal}, ${node})`;
}

function typedVerbatim(lexical: string, datatype: string): string {
  const typed = `STRDT(${lexical}, ${datatype})`;
  const verbatim = `STRDT(${lexical}, IRI(CONCAT("${VERBATIM}", STR(${datatype}))))`;
  return `IF(STR(${typed}) = ${lexical} && DATATYPE(${typed}) = ${datatype}, ${typed}, ${verbatim})`;
}

/**
 * MIN and MAX choose by value, but must return a member of the group. So the group also lists its verbatim
 * literals as `|value=literal|`, and the winner is looked up there. No number or date contains a separator.
 */
function memberWithValue(winner: string, member: string): string {
  const spell = (term: string): string => `STR(${term}), " ", STR(DATATYPE(${term}))`;
  const entry = `CONCAT("|", ${spell(undisguised(member))}, "=", ${spell(member)}, "|")`;
  const table = `GROUP_CONCAT(COALESCE(IF(${isVerbatim(member)}, ${entry}, ""), ""))`;
  const found = `STRBEFORE(STRAFTER(${table}, CONCAT("|", ${spell(winner)}, "=")), "|")`;
  const literal = `STRDT(STRBEFORE(${found}, " "), IRI(STRAFTER(${found}, " ")))`;
  // Blank nodes have no order among themselves, so any one will do.
  const blank = `IRI(MAX(IF(${startsWith(member, BLANK)}, STR(${member}), "")))`;
  return `COALESCE(IF(isBlank(${winner}), ${blank}, ${literal}), ${winner})`;
}
