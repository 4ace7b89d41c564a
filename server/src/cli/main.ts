if (process.argv[2] === "server") {
  try {
    (require("../lsp/server") as { startServer(): void }).startServer();
  } catch (error) {
    console.error(error);
  }
}
