import { editors, type EditorOptions } from "./editor";
import { localServer } from "./servers";

/** A virtual environment in the workspace, with these files installed. */
export function installed(files) {
  const entries = Object.entries(files).map(([file, text]) => [`.venv/lib/python3.12/site-packages/${file}`, text]);
  return { ".venv/pyvenv.cfg": "version = 3.12.1\n", ...Object.fromEntries(entries) };
}

/** Takes away the indentation of a template literal. */
export function python(text) {
  const indent = /^\n( *)/.exec(text)?.[1];
  return indent === undefined
    ? text
    : text
        .slice(1)
        .replaceAll(new RegExp(`^${indent}`, "gm"), "")
        .replace(/ +$/, "");
}

/**
 * Call it inside `describe`. Returns a way to start an editor on files in which `$0` marks the cursor and `«…»` the
 * expected answers. A string stands for `main.py` alone.
 */
export function projects() {
  const start = editors(localServer);
  return async (given, options: EditorOptions = {}) => {
    const marked = Object.entries(typeof given === "string" ? { "main.py": given } : given).map(([file, text]) => [
      file,
      python(text),
    ]);
    const files = Object.fromEntries(marked.map(([file, text]) => [file, text.replace(/\$0|[«»]/g, "")]));
    const editor = await start({ files, ...options });
    const [file, text] = marked.find(([, text]) => text.includes("$0")) ?? marked[0];
    const cursor = editor.type(file, text.replace(/[«»]/g, ""));
    const expected = Object.fromEntries(
      marked.filter(([, text]) => text.includes("«")).map(([file, text]) => [file, text.replace("$0", "")]),
    );
    /** The files that have any of the locations, with those marked as the expected ones are. */
    const mark = (locations) => {
      const changes = {};
      for (const location of locations)
        (changes[location.uri] ??= []).push({ range: location.range, newText: `«${editor.textAt(location)}»` });
      return editor.afterWorkspaceEdit({ changes });
    };
    return { editor, cursor, expected, mark };
  };
}
