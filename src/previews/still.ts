const SCRIPT = /<script\b.*?<\/script>/gis;
const TAG = /<[a-z](?:"[^"]*"|[^">])*>/gi;
const QUOTED_OR_AUTOFOCUS = /("[^"]*")|\sautofocus(?:="[^"]*")?(?=[\s/>])/gi;

/**
 * A page as a picture for the index. With scripts, each live one would hold one of the browser's six
 * connections. Its frame's sandbox would stop them and `autofocus` too, but with errors in the console.
 */
export function still(html: string): string {
  return html.replace(SCRIPT, "").replace(TAG, (tag) => tag.replace(QUOTED_OR_AUTOFOCUS, "$1"));
}
