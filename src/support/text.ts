/** Text for messages. */

export function shortened(text: string, length: number): string {
  // A cut must not split a surrogate pair.
  return text.length > length ? `${text.slice(0, length).replace(/\p{Cs}$/u, '')}…` : text;
}
