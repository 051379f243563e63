import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { findProgram } from "../../scripts/system-packages.js";
import { HOST, makeFolder, startService } from "../services/server.ts";

/** A self-signed certificate for loopback, in files that last until the test ends. */
export function makeCertificate() {
  const folder = makeFolder("certificate");
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [key, cert] = [join(folder, "key.pem"), join(folder, "cert.pem")];
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=${HOST}`;
  execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert], { stdio: "pipe" });
  // nginx may run as another account.
  chmodSync(key, 0o644);
  return { key, cert };
}

/** nginx in front of an app, with nothing set for the proxy but `proxy_pass` and what `location` adds. */
export async function startNginx(upstream: string, { http2 = false, location = "" } = {}) {
  const program = findProgram("nginx");
  if (!program) throw new Error("nginx is not installed. Run `npm run test:surroundings`.");
  const folder = makeFolder("nginx");
  const tls = http2 && makeCertificate();
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
  // `sendfile`, `tcp_nopush` and `gzip` are as in Debian's nginx.conf.
  const config = (port: number) => `
    daemon off;
    pid ${folder}/nginx.pid;
    error_log stderr notice;
    events {}
    http {
      sendfile on;
      tcp_nopush on;
      gzip on;
      access_log off;
      ${temporary.map((name) => `${name}_temp_path ${folder}/${name};`).join("\n")}
      server {
        listen ${HOST}:${port} ${tls ? "ssl http2" : ""};
        ${tls ? `ssl_certificate ${tls.cert}; ssl_certificate_key ${tls.key};` : ""}
        location / {
          proxy_pass ${upstream};
          ${location}
        }
      }
    }`;
  const nginx = await startService({
    folder,
    program,
    args(port) {
      const file = join(folder, "nginx.conf");
      writeFileSync(file, config(port), { mode: 0o644 });
      return ["-p", folder, "-e", "stderr", "-c", file];
    },
    url: (port) => `${tls ? "https" : "http"}://${HOST}:${port}`,
    ready: /start worker process \d+/,
    signal: "SIGTERM",
  });
  onTestFinished(() => nginx.stop());
  return nginx;
}
