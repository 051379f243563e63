interface Cookie {
  pair: string;
  path: string;
  expires: number;
  httpOnly: boolean;
}

const covers = (path: string, pathname: string): boolean =>
  pathname === path || pathname.startsWith(path.endsWith("/") ? path : `${path}/`);

/** The cookies of one origin. `Secure` ones are sent too, as browsers do for localhost. */
export class CookieJar {
  readonly #cookies = new Map<string, Cookie>();

  /** Takes a `Set-Cookie` line that came from `url`. */
  set(line: string, url: URL): void {
    const [pair = "", ...rest] = line.split(";").map((part) => part.trim());
    const attributes = new Map(
      rest.map((part) => {
        const [name = "", ...value] = part.split("=");
        return [name.toLowerCase(), value.join("=")];
      }),
    );
    const given = attributes.get("path");
    const path = given?.startsWith("/") ? given : url.pathname.replace(/\/[^/]*$/, "") || "/";
    const expires = attributes.has("max-age")
      ? Date.now() + 1000 * Number(attributes.get("max-age"))
      : Date.parse(attributes.get("expires") ?? "");
    this.#cookies.set(`${pair.split("=")[0]};${path}`, {
      pair,
      path,
      expires: Number.isNaN(expires) ? Number.POSITIVE_INFINITY : expires,
      httpOnly: attributes.has("httponly"),
    });
  }

  /** The `Cookie` header for `url`, or with `forScript`, its `document.cookie`. */
  get(url: URL, forScript = false): string {
    return [...this.#cookies.values()]
      .filter(({ path, expires }) => expires > Date.now() && covers(path, url.pathname))
      .filter(({ httpOnly }) => !(forScript && httpOnly))
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ pair }) => pair)
      .join("; ");
  }
}
