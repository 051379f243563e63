/** `firstName` and `first_name` give "First name"; `homeURL` gives "Home URL". "New York" is words already, and stays. */
export function humanise(name: string): string {
  const text = /\s/.test(name) ? name : spaced(name);
  return text.trim().replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
}

function spaced(name: string): string {
  const shouting = name.includes("_") && name === name.toUpperCase();
  return (shouting ? name.toLowerCase() : name)
    .replace(/([\p{Ll}\d])(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1 $2")
    .replace(/_+|(?<=\p{L})-(?=\p{Ll})/gu, " ")
    .replace(/(?<= )\p{Lu}(?=\p{Ll})/gu, (letter) => letter.toLowerCase());
}
