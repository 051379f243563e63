import { LiveError } from "../errors.ts";

export function badScenario(where: string): LiveError {
  return new LiveError(
    "preview-scenario",
    `The preview ${where} is not in the form that previews() takes. Write { Button: { primary: () => <Button /> } }.`,
  );
}

export function badPreviewName(name: string): LiveError {
  return new LiveError(
    "preview-name",
    `${JSON.stringify(name)} can't name a preview, because its URL would clash. Use a name that doesn't start with "_" or ".".`,
  );
}
