/** Axioms as Turtle. */
export const restriction = (subject: string, property: string, rest: string) =>
  `${subject} rdfs:subClassOf [ owl:onProperty ${property} ; ${rest} ] .`;
export const some = (subject: string, property: string, filler = 'owl:Thing') =>
  restriction(subject, property, `owl:someValuesFrom ${filler}`);
export const only = (subject: string, property: string, filler: string) =>
  restriction(subject, property, `owl:allValuesFrom ${filler}`);
