/** Opens a notebook whose code cells have these texts. Returns the cells' URIs, and a way to send a change of cells. */
export function openNotebook(editor, texts) {
  const uri = editor.uri("book.ipynb");
  const cells = texts.map((_, index) => `vscode-notebook-cell:/book.ipynb#${index}`);
  let version = 1;
  editor.notify("notebookDocument/didOpen", {
    notebookDocument: {
      uri,
      notebookType: "jupyter-notebook",
      version,
      cells: cells.map((document) => ({ kind: 2, document })),
    },
    cellTextDocuments: texts.map((text, index) => ({ uri: cells[index], languageId: "python", version, text })),
  });
  return {
    cells,
    change: (change) =>
      editor.notify("notebookDocument/didChange", {
        notebookDocument: { uri, version: ++version },
        change: { cells: change },
      }),
    close: () =>
      editor.notify("notebookDocument/didClose", {
        notebookDocument: { uri },
        cellTextDocuments: cells.map((uri) => ({ uri })),
      }),
  };
}
