/** The address that manifest.xml is written for. */
const LOCAL_ADDRESS = "https://localhost:3000";

/** The folder's address on a static host, without a trailing slash. */
function siteAddress(text) {
  const example = "such as https://tools.example.com/seqs";
  if (!URL.canParse(text)) throw new Error(`"${text}" is not an address. Give the folder's full address, ${example}.`);
  const url = new URL(text);
  if (url.protocol !== "https:") throw new Error(`Excel loads add-ins over HTTPS only. Give an address ${example}.`);
  if (url.search || url.hash || url.username || url.password || /\.(html|xml)$/.test(url.pathname)) {
    throw new Error(`Give the folder's address alone, with no file name, query or password, ${example}.`);
  }
  return url.origin + url.pathname.replace(/\/+$/, "");
}

module.exports = { LOCAL_ADDRESS, siteAddress };
