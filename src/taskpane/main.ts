// The interface loads only after functions.js has registered the functions, so that cells never wait for it.
import("./start").then(
  ({ start }) => start(),
  () => (document.body.textContent = "The pane could not be loaded. Check the connection and open it again."),
);
