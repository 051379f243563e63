import type { Files } from "../files.ts";
import { paragraphs } from "../text.ts";

const TSCONFIG = `{
  "compilerOptions": {
    "target": "ES2023",
    "module": "NodeNext",
    "types": ["node"],
    "jsx": "react-jsx",
    "jsxImportSource": "preact",
    "strict": true,
    "noUncheckedIndexedAccess": true,
    "verbatimModuleSyntax": true,
    "allowImportingTsExtensions": true,
    "skipLibCheck": true,
    "noEmit": true
  }
}`;

const BIOME = `{
  "files": { "includes": ["**", "!drizzle/meta", "!package-lock.json"] },
  "formatter": { "indentStyle": "space", "lineWidth": 110 },
  "linter": { "rules": { "correctness": { "useJsxKeyInIterable": "off" } } }
}`;

const VITEST = `import { defineConfig } from "vitest/config";

// Each test file gets an empty database of its own.
export default defineConfig({ test: { env: { DATABASE_FILE: ":memory:" }, testTimeout: 30_000 } });`;

const README = `An app on Hono, Drizzle, SQLite and hono-live.

\`\`\`sh
npm install
npm run dev
\`\`\`

Open http://localhost:3000 in two windows and add a task. The gallery of components is at \`/previews\`.

- \`npm run dev\`: serves the app, and reloads it and its open pages when you save.
- \`npm test\`, \`npm run typecheck\`, \`npm run lint\`: check it.
- \`npm run db:generate\`: writes a migration, after you change \`src/db/schema.ts\`.
- \`npm run db:migrate\`: applies migrations. Starting the app does too.
- \`npx hono-live generate component <Name>\`: writes a component, its test and its preview.
- \`npm start\`: serves the app.

The app has no sign-in: whoever reaches it can change the tasks. It reads these variables:

- \`NODE_ENV\`: set it to \`production\` when you deploy. That hides the gallery and errors' text.
- \`LIVE_SECRET\`: 32 random characters or more. Production needs it.
- \`APP_VERSION\`: change it with each deploy, and open pages reload.
- \`HOST\`, \`PORT\`: \`127.0.0.1\` and \`3000\` unless set. In a container, set \`HOST=0.0.0.0\`.
- \`DATABASE_FILE\`: \`app.db\` unless set.`;

export function configFiles(name: string, tarball: string | undefined): Files {
  const vendored = tarball && `hono-live is installed from \`${tarball}\`, so commit that file.`;
  return {
    "README.md": paragraphs(`# ${name}`, README, vendored),
    ".gitignore": ["node_modules", ".env", "*.db", "*.db-shm", "*.db-wal"].join("\n"),
    "tsconfig.json": TSCONFIG,
    "biome.json": BIOME,
    "vitest.config.ts": VITEST,
  };
}
