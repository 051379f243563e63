import { CANCEL_ATTRIBUTE, LIVE_FIELD, PROGRESS_ATTRIBUTE, REPLY_HEADER } from "../src/protocol.ts";
import { CANCELLED, checkOurs, Failure } from "./requests.ts";
import { link } from "./status.ts";

/** A browser won't send a file that was saved again after it was chosen, and reports that as a network error. */
async function failureOf(files: File[]): Promise<Failure> {
  for (const file of files) {
    try {
      await file.slice(0, 1).arrayBuffer();
    } catch {
      return new Failure(0, `“${file.name}” has changed or moved. Choose it again.`);
    }
  }
  return new Failure(0);
}

/** A progress bar or a cancel button may name its picker by id, and is left hidden when that is empty. */
function isInUse(part: Element): boolean {
  const id = part.getAttribute(PROGRESS_ATTRIBUTE) ?? part.getAttribute(CANCEL_ATTRIBUTE) ?? "";
  return (document.getElementById(id) as HTMLInputElement | null)?.files?.length !== 0;
}

/** Sends an action with files. `fetch` can't report an upload's progress. */
export function upload(request: unknown, files: File[], within: Element): Promise<Response> {
  const body = new FormData();
  body.append(LIVE_FIELD, JSON.stringify(request));
  files.forEach((file, index) => {
    body.append(String(index), file);
  });
  const xhr = new XMLHttpRequest();
  const parts = [
    ...within.querySelectorAll<HTMLElement>(`[${PROGRESS_ATTRIBUTE}],[${CANCEL_ATTRIBUTE}]`),
  ].filter(isInUse);
  const cancel = (): void => xhr.abort();
  const show = (uploading: boolean): void => {
    for (const part of parts) {
      part.hidden = !uploading;
      if (part.hasAttribute(CANCEL_ATTRIBUTE))
        part[uploading ? "addEventListener" : "removeEventListener"]("click", cancel);
      else part.removeAttribute("value");
    }
  };
  xhr.upload.onprogress = ({ loaded, total }) => {
    for (const part of parts) {
      if (part instanceof HTMLProgressElement && total) part.value = (part.max * loaded) / total;
    }
  };
  // From here the action runs whatever the browser does, so a cancel would only hide its result.
  xhr.upload.onload = () => {
    for (const part of parts) part.hidden = part.hasAttribute(CANCEL_ATTRIBUTE);
  };
  show(true);
  return new Promise<Response>((resolve, reject) => {
    xhr.onload = () => {
      const headers = xhr.getResponseHeader(REPLY_HEADER) ? { [REPLY_HEADER]: "1" } : undefined;
      resolve(new Response(xhr.responseText || null, { status: xhr.status, headers }));
    };
    xhr.onerror = () => failureOf(files).then(reject);
    xhr.onabort = () => reject(new Failure(CANCELLED));
    xhr.open("POST", `${link.path}/action`);
    xhr.send(body);
  })
    .finally(() => show(false))
    .then(checkOurs);
}
