const http = require("node:http");
const https = require("node:https");
const sirv = require("sirv");

/** Serves a folder on this machine alone, over HTTPS if given a key and certificate. Port 0 takes any free port. */
function serve(folder, { port = 0, tls } = {}) {
  const files = sirv(folder, {
    dev: true,
    etag: true,
    // Excel on the web registers no function unless functions.json has this header.
    setHeaders: (response) => response.setHeader("Access-Control-Allow-Origin", "*"),
  });
  const server = tls ? https.createServer(tls, files) : http.createServer(files);
  return new Promise((resolve, reject) => {
    server.once("error", reject);
    server.listen(port, "127.0.0.1", () =>
      resolve({
        address: `${tls ? "https" : "http"}://localhost:${server.address().port}`,
        close: () => new Promise((closed) => server.close(closed).closeAllConnections()),
      }),
    );
  });
}

module.exports = { serve };
