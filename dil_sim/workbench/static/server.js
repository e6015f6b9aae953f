// Calls to the server. Every address starts with the token, as this script's own does.

export const address = (path) => new URL(`../${path}`, import.meta.url);

const trouble = (message, fix = "") => ({ problems: [{ message, fix }] });

// Each reply to a call, as it arrives. Aborting `signal` cancels the work, and ends the replies.
export async function* replies(name, body = {}, signal = undefined) {
  try {
    const response = await fetch(address(`api/${name}`), { method: "POST", body: JSON.stringify(body), signal });
    if (!response.ok) return yield trouble(await response.text());
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = "", piece; !(piece = await reader.read()).done;) {
      const lines = (rest + piece.value).split("\n");
      rest = lines.pop();
      for (const line of lines) if (!signal?.aborted) yield JSON.parse(line);
    }
  } catch {
    if (!signal?.aborted) yield trouble("The workbench does not answer.", "If it has stopped, copy your YAML from this page, and run `dil-sim serve` again.");
  }
}

// The last reply to a call. One that failed has `problems`.
export async function call(name, body, signal) {
  let last = trouble("The work was cancelled.");
  for await (const reply of replies(name, body, signal)) if (!("progress" in reply)) last = reply;
  return last;
}

const LARGEST_FILE_BYTES = 7e6; // in base 64, it fits the server's limit

export async function fileContent(file) {
  if (file.size > LARGEST_FILE_BYTES) return trouble(`${file.name} is larger than the limit of 7 MB.`, "Keep only the parts list, or use `dil-sim catalog import`.");
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, content: reader.result.split(",").at(-1).replace("data:", "") });
    reader.onerror = () => resolve(trouble(`${file.name} cannot be read.`, "Drop a file, not a folder."));
    reader.readAsDataURL(file);
  });
}
